#pragma once

#include <unleft/lex/matchers.hpp>
#include <unleft/lex/range_lexer.hpp>
#include <unleft/lex/real.hpp>
#include <unleft/lex/skippers.hpp>
#include <unleft/lex/text_lexer.hpp>
#include <unleft/meta/grammar.hpp>
#include <unleft/parse/actions/configuration.hpp>
#include <unleft/parse/actions/entry.hpp>
#include <unleft/parse/actions/token_tables.hpp>
#include <unleft/parse/options.hpp>
#include <unleft/parse/result.hpp>
#include <unleft/parse/tree.hpp>

#include <cstddef>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace unleft {
namespace detail {

template <class Rule>
using key_for = std::conditional_t<std::is_void_v<Rule>, void, type_key<Rule>>;

/// The rule that a key names, or `none` for the grammar's own start.
template <class Config, class Key>
struct entry_rule {
    static constexpr const flat_grammar& g = Config::source::value;
    static constexpr option_facts key = facts_of_key<typename Config::source, Key>;
    static constexpr symbol_id found = key.symbols.empty() ? find_rule(g, key.text) : key.symbols[0];
    static constexpr bool exists = g.is_rule(found) && !g.is_bracket(found);
    static constexpr symbol_id value = exists && found != g.start ? found : none;

    static constexpr text_buffer text() { return filled_in("{0}", {key.text}); }
    static_assert(sizeof(std::conditional_t<exists, no_error, no_such_rule<text_constant<entry_rule>>>) != 0);
};

template <class Config>
struct entry_rule<Config, void> {
    static constexpr symbol_id value = none;
};

template <class Range>
concept token_range = requires(Range& range) { std::begin(range) != std::end(range); };

template <class Config>
constexpr bool is_predictive_parser() {
    if constexpr (is_sound<Config>)
        return plan<Config, none>::get().is_predictive;
    else
        return true;
}

/// What `parser<…>(…)` returns. It holds its options and nothing else, so threads can share one.
///
/// Each call takes an optional state after the input, for actions `with_context`. A rule's name or type as a template
/// argument makes that rule the start.
template <class Config>
class basic_parser : checked<error_in<Config>> {
public:
    /// Whether one token always decides. Then nothing is searched or remembered.
    static constexpr bool is_predictive = is_predictive_parser<Config>();

    constexpr explicit basic_parser(typename Config::options::tuple options) : options_(std::move(options)) {
        if constexpr (is_sound<Config>) {
            if constexpr (lexicon_task<Config>::matches_text &&
                          Config::options::template first_of<option_kind::action> != none)
                check_actions(indices<Config::source::value.written>{});
        }
    }

    /// The whole text as one sentence.
    template <class Rule = void, class State = no_state>
    constexpr auto parse(std::string_view text, State&& state = {}) const {
        return from_text<key_for<Rule>, extent::whole_input>(text, state);
    }
    template <fixed_string Rule, class State = no_state>
    constexpr auto parse(std::string_view text, State&& state = {}) const {
        return from_text<text_key<Rule>, extent::whole_input>(text, state);
    }

    /// The longest sentence at the start of the text. `consumed()` tells how long it is.
    template <class Rule = void, class State = no_state>
    constexpr auto parse_prefix(std::string_view text, State&& state = {}) const {
        return from_text<key_for<Rule>, extent::longest_prefix>(text, state);
    }
    template <fixed_string Rule, class State = no_state>
    constexpr auto parse_prefix(std::string_view text, State&& state = {}) const {
        return from_text<text_key<Rule>, extent::longest_prefix>(text, state);
    }

    /// The tokens of the user's own lexer. `kind_of` gives what `token<…>(kind)` compares with.
    template <class Rule = void, token_range Range, class KindOf, class State = no_state>
    constexpr auto parse_tokens(Range&& tokens, const KindOf& kind_of, State&& state = {}) const {
        return from_range<key_for<Rule>>(tokens, kind_of, state);
    }
    template <fixed_string Rule, token_range Range, class KindOf, class State = no_state>
    constexpr auto parse_tokens(Range&& tokens, const KindOf& kind_of, State&& state = {}) const {
        return from_range<text_key<Rule>>(tokens, kind_of, state);
    }

    /// The derivation, without running any action.
    template <class Rule = void>
    constexpr result<unleft::tree> tree(std::string_view text) const {
        return tree_from<key_for<Rule>>(text);
    }
    template <fixed_string Rule>
    constexpr result<unleft::tree> tree(std::string_view text) const {
        return tree_from<text_key<Rule>>(text);
    }

private:
    template <int... Id>
    static constexpr void check_actions(std::integer_sequence<int, Id...> /*productions*/) {
        [[maybe_unused]] const int each[] = {check_action<text_lexer<tokens_of<Config>>, Id>()...};
    }

    /// After an error, nothing more is instantiated.
    template <class Key>
    static constexpr bool can_enter() {
        if constexpr (is_sound<Config>)
            return sizeof(error_in<Config, entry_rule<Config, Key>::value>) != 0 &&
                   is_sound<Config, entry_rule<Config, Key>::value>;
        else
            return false;
    }

    template <class Key>
    static constexpr bool can_read_text() {
        if constexpr (can_enter<Key>()) {
            static_assert(lexicon_task<Config>::matches_text,
                          "unleft: to parse text, each token needs a matcher that takes a std::string_view. For kinds, "
                          "call parse_tokens.");
            return lexicon_task<Config>::matches_text;
        } else {
            return false;
        }
    }

    template <class Key, extent HowFar, class State>
    constexpr auto from_text([[maybe_unused]] std::string_view text, [[maybe_unused]] State& state) const {
        if constexpr (can_read_text<Key>()) {
            const text_lexer<tokens_of<Config>> lexer(options_, text);
            return entry<text_lexer<tokens_of<Config>>, entry_rule<Config, Key>::value>(lexer)
                .template evaluate<HowFar>(options_, state);
        } else {
            return result<typename Config::default_type>(parse_error{});
        }
    }

    template <class Key>
    constexpr result<unleft::tree> tree_from([[maybe_unused]] std::string_view text) const {
        if constexpr (can_read_text<Key>()) {
            const text_lexer<tokens_of<Config>> lexer(options_, text);
            return entry<text_lexer<tokens_of<Config>>, entry_rule<Config, Key>::value>(lexer).make_tree();
        } else {
            return parse_error{};
        }
    }

    /// The search goes back in the input, so tokens without random access are copied first.
    template <class Key, class Range, class KindOf, class State>
    constexpr auto from_range([[maybe_unused]] Range& tokens, [[maybe_unused]] const KindOf& kind_of,
                              [[maybe_unused]] State& state) const {
        if constexpr (!can_enter<Key>()) {
            return result<typename Config::default_type>(parse_error{});
        } else if constexpr (requires { std::begin(tokens)[std::end(tokens) - std::begin(tokens)]; }) {
            using lexer_type = range_lexer<tokens_of<Config>, decltype(std::begin(tokens)), KindOf>;
            constexpr symbol_id literal = lexer_type::kinds_are_text ? none : first_with_own_text(bound<Config>);
            constexpr symbol_id matched = first_with_text_matcher<Config>(token_symbols<Config>{});
            if constexpr (literal != none) {
                using error [[maybe_unused]] =
                    checked<terminal_without_kind<text_constant<name_in_grammar<lexer_type, literal>>>>;
                return result<typename Config::default_type>(parse_error{});
            } else if constexpr (matched != none) {
                using error [[maybe_unused]] =
                    checked<matcher_for_kind<text_constant<name_in_grammar<lexer_type, matched>>>>;
                return result<typename Config::default_type>(parse_error{});
            } else {
                const lexer_type lexer(options_, std::begin(tokens),
                                       static_cast<std::size_t>(std::end(tokens) - std::begin(tokens)), kind_of);
                return entry<lexer_type, entry_rule<Config, Key>::value>(lexer).template evaluate<extent::whole_input>(
                    options_, state);
            }
        } else {
            std::vector<std::remove_cvref_t<decltype(*std::begin(tokens))>> copies;
            for (auto&& next : tokens) copies.push_back(next);
            return from_range<Key>(copies, kind_of, state);
        }
    }

    typename Config::options::tuple options_;
};

} // namespace detail

/// A parser for `G` as it is written, left recursion included. `Default` is the type of a rule's value unless `value`
/// says otherwise; with `void` and no actions, it only accepts or refuses.
template <any_grammar G, class Default = void, parser_option... Options>
    requires(std::is_void_v<Default> || std::is_object_v<Default>)
constexpr auto parser(Options... options) {
    using config = detail::configuration<G, Default, detail::option_from<Options>...>;
    return detail::basic_parser<config>(typename config::options::tuple(detail::as_option(std::move(options))...));
}

} // namespace unleft
