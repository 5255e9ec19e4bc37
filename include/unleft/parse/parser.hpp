#pragma once

#include <unleft/lex/matchers.hpp>
#include <unleft/lex/real.hpp>
#include <unleft/lex/skippers.hpp>
#include <unleft/lex/unescaped.hpp>
#include <unleft/meta/grammar.hpp>
#include <unleft/parse/calls/calls.hpp>
#include <unleft/parse/calls/entry.hpp>
#include <unleft/parse/calls/recovering.hpp>
#include <unleft/parse/calls/text_argument.hpp>
#include <unleft/parse/misuse/refusal.hpp>
#include <unleft/parse/options/abridged.hpp>
#include <unleft/parse/options/configuration.hpp>
#include <unleft/parse/options/label.hpp>
#include <unleft/parse/options/options.hpp>
#include <unleft/parse/recovery/marked_lines.hpp>
#include <unleft/parse/results/result.hpp>
#include <unleft/parse/results/tree.hpp>

#include <cstddef>
#include <string_view>
#include <type_traits>
#include <utility>

namespace unleft {
namespace detail {

template <class Rule>
using key_for = std::conditional_t<std::is_void_v<Rule>, void, type_key<Rule>>;

template <class Range>
concept token_range = requires(Range& range) { std::begin(range) != std::end(range); };

/// What `parser<…>(…)` returns. No call changes it, so threads can share one.
///
/// Each call takes an optional state after the input, for actions `with_context`. A rule's name or type as a template
/// argument makes that rule the start.
template <class Given>
class basic_parser {
    using Config = typename abridged<Given>::type;

    template <class Key, class State>
    using text_call = decltype(check_call_on_text<Config, Key, std::remove_reference_t<State>>());

    template <class Key, class Range, class KindOf, class State>
    using tokens_call = decltype(check_call_on_tokens<lexer_for_range<Config, std::remove_reference_t<Range>, KindOf>,
                                                      Key, std::remove_reference_t<State>>());

public:
    /// Whether one token always decides. Then nothing is tried twice or remembered.
    static constexpr bool is_predictive = plan<Config, none>::get().is_predictive;

    /// What the option `lossy` has let pass, and other remarks on the grammar, one line each.
    static constexpr std::string_view warnings() { return text_constant<warnings_of_parser<Config>>.view(); }

    constexpr explicit basic_parser(typename Config::held_options options)
        : options_(static_cast<decltype(options)&&>(options)), kinds_(kind_lookup<Config>::make(options_)) {}

    /// The whole text as one sentence.
    template <class Rule = void, class State = no_state>
    constexpr auto parse(text_argument<Config, key_for<Rule>> input, State&& state = {},
                         call_check<text_call<key_for<Rule>, State>> /*check*/ = {}) const {
        return from_text<key_for<Rule>, extent::whole_input>(input.text, state);
    }
    template <fixed_string Rule, class State = no_state>
    constexpr auto parse(text_argument<Config, text_key<Rule>> input, State&& state = {},
                         call_check<text_call<text_key<Rule>, State>> /*check*/ = {}) const {
        return from_text<text_key<Rule>, extent::whole_input>(input.text, state);
    }

    /// The longest sentence at the start of the text. `consumed()` tells how long it is.
    template <class Rule = void, class State = no_state>
    constexpr auto parse_prefix(text_argument<Config, key_for<Rule>> input, State&& state = {},
                                call_check<text_call<key_for<Rule>, State>> /*check*/ = {}) const {
        return from_text<key_for<Rule>, extent::longest_prefix>(input.text, state);
    }
    template <fixed_string Rule, class State = no_state>
    constexpr auto parse_prefix(text_argument<Config, text_key<Rule>> input, State&& state = {},
                                call_check<text_call<text_key<Rule>, State>> /*check*/ = {}) const {
        return from_text<text_key<Rule>, extent::longest_prefix>(input.text, state);
    }

    /// The tokens of the user's own lexer. `kind_of` gives what `token<…>(kind)` compares with.
    template <class Rule = void, token_range Range, class KindOf, class State = no_state>
    constexpr auto parse_tokens(Range&& tokens, const KindOf& kind_of, State&& state = {},
                                call_check<tokens_call<key_for<Rule>, Range, KindOf, State>> /*check*/ = {}) const {
        return from_range<key_for<Rule>>(tokens, kind_of, state);
    }
    template <fixed_string Rule, token_range Range, class KindOf, class State = no_state>
    constexpr auto parse_tokens(Range&& tokens, const KindOf& kind_of, State&& state = {},
                                call_check<tokens_call<text_key<Rule>, Range, KindOf, State>> /*check*/ = {}) const {
        return from_range<text_key<Rule>>(tokens, kind_of, state);
    }

    /// The derivation, without running any action.
    template <class Rule = void>
    constexpr result<unleft::tree> tree(std::string_view text,
                                        call_check<text_call<key_for<Rule>, void>> /*check*/ = {}) const {
        return tree_from<key_for<Rule>>(text);
    }
    template <fixed_string Rule>
    constexpr result<unleft::tree> tree(std::string_view text,
                                        call_check<text_call<text_key<Rule>, void>> /*check*/ = {}) const {
        return tree_from<text_key<Rule>>(text);
    }

    /// As `parse`, but it goes on after an error. Actions run for all that needs no value that was made up.
    template <class Rule = void, class State = no_state>
    auto recover(text_argument<Config, key_for<Rule>> input, State&& state = {},
                 call_check<text_call<key_for<Rule>, State>> /*check*/ = {}) const {
        return recovered_from<key_for<Rule>>(input.text, state);
    }
    template <fixed_string Rule, class State = no_state>
    auto recover(text_argument<Config, text_key<Rule>> input, State&& state = {},
                 call_check<text_call<text_key<Rule>, State>> /*check*/ = {}) const {
        return recovered_from<text_key<Rule>>(input.text, state);
    }

    /// As `tree`, but it goes on after an error. The tree marks what was put in or skipped.
    template <class Rule = void>
    recovered<unleft::tree> recover_tree(std::string_view text,
                                         call_check<text_call<key_for<Rule>, void>> /*check*/ = {}) const {
        return recovered_tree_from<key_for<Rule>>(text);
    }
    template <fixed_string Rule>
    recovered<unleft::tree> recover_tree(std::string_view text,
                                         call_check<text_call<text_key<Rule>, void>> /*check*/ = {}) const {
        return recovered_tree_from<text_key<Rule>>(text);
    }

private:
    static constexpr bool is_by_characters = bound<Config>.is_by_characters;

    /// After an error, nothing more is instantiated.
    template <class Findings>
    static constexpr bool can_run = std::is_same_v<error_among<Findings>, no_error>;

    template <class Key, extent HowFar, class State>
    constexpr auto from_text([[maybe_unused]] std::string_view text, [[maybe_unused]] State& state) const {
        if constexpr (can_run<text_call<Key, State>> && is_by_characters) {
            return character_entry<Config, entry_rule<Config, Key>::value>(options_, text)
                .template evaluate<HowFar>(state);
        } else if constexpr (can_run<text_call<Key, State>>) {
            const lexer_for_text<Config> lexer(options_, text);
            return entry<lexer_for_text<Config>, entry_rule<Config, Key>::value>(lexer).template evaluate<HowFar>(
                options_, state);
        } else {
            return result<start_value<Config>>(parse_error{});
        }
    }

    template <class Key>
    constexpr result<unleft::tree> tree_from([[maybe_unused]] std::string_view text) const {
        if constexpr (can_run<text_call<Key, void>> && is_by_characters) {
            return character_entry<Config, entry_rule<Config, Key>::value>(options_, text).make_tree();
        } else if constexpr (can_run<text_call<Key, void>>) {
            const lexer_for_text<Config> lexer(options_, text);
            return entry<lexer_for_text<Config>, entry_rule<Config, Key>::value>(lexer).make_tree();
        } else {
            return parse_error{};
        }
    }

    template <class Key, class State>
    auto recovered_from([[maybe_unused]] std::string_view text, [[maybe_unused]] State& state) const {
        if constexpr (is_by_characters) {
            return detail::first_error_only(from_text<Key, extent::whole_input>(text, state));
        } else if constexpr (can_run<text_call<Key, State>>) {
            const lexer_for_text<Config> lexer(options_, text);
            return recovering_entry<lexer_for_text<Config>, entry_rule<Config, Key>::value>::evaluate(lexer, options_,
                                                                                                      state);
        } else {
            return recovered<start_value<Config>>();
        }
    }

    template <class Key>
    auto recovered_tree_from([[maybe_unused]] std::string_view text) const {
        if constexpr (is_by_characters) {
            return detail::first_error_only(tree_from<Key>(text));
        } else if constexpr (can_run<text_call<Key, void>>) {
            const lexer_for_text<Config> lexer(options_, text);
            return recovering_entry<lexer_for_text<Config>, entry_rule<Config, Key>::value>::make_tree(lexer);
        } else {
            return recovered<std::conditional_t<true, unleft::tree, Key>>();
        }
    }

    template <class Key, class Range, class KindOf, class State>
    constexpr auto from_range([[maybe_unused]] Range& tokens, [[maybe_unused]] const KindOf& kind_of,
                              [[maybe_unused]] State& state) const {
        if constexpr (!can_run<tokens_call<Key, Range, KindOf, State>>) {
            return result<start_value<Config>>(parse_error{});
        } else if constexpr (indexed_range<Range>) {
            using lexer_type = lexer_for_range<Config, Range, KindOf>;
            const lexer_type lexer(options_, kinds_, std::begin(tokens),
                                   static_cast<std::size_t>(std::end(tokens) - std::begin(tokens)), kind_of);
            return entry<lexer_type, entry_rule<Config, Key>::value>(lexer).template evaluate<extent::whole_input>(
                options_, state);
        } else {
            copied_tokens<Range> copies;
            for (auto&& next : tokens) copies.push_back(next);
            return from_range<Key>(copies, kind_of, state);
        }
    }

    typename Config::held_options options_;
    [[no_unique_address]] typename kind_lookup<Config>::table kinds_;
};

template <class G, class Default, class... Options>
using configuration_from = configuration<G, Default, option_from<Options>...>;

template <class Given, class Config = typename abridged<Given>::type>
using mistake_in = typename error_with_labels<Config, error_in_parser<Config>>::type;

template <class Config>
concept has_mistake = !std::is_same_v<mistake_in<Config>, no_error>;

} // namespace detail

/// A parser for `G` as it is written, left recursion included. `Default` is the type of a rule's value unless `value`
/// says otherwise; with `void` and no actions, it only accepts or refuses.
template <any_grammar G, detail::value_or_void Default = void, class... Options>
    requires detail::parser_options<Options...> &&
             (!detail::has_mistake<detail::configuration_from<G, Default, Options...>>)
constexpr auto parser(Options... options) {
    using config = detail::configuration_from<G, Default, Options...>;
    return detail::basic_parser<config>({typename config::held_options{{static_cast<Options&&>(options)}...}});
}

/// With a mistake in the grammar or the options, the type of the result is the compile error.
template <any_grammar G, detail::value_or_void Default = void, class... Options>
    requires detail::parser_options<Options...> &&
             detail::has_mistake<detail::configuration_from<G, Default, Options...>>
UNLEFT_DETAIL_REFUSING auto parser(Options... /*options*/) -> detail::refused_parser<
    detail::mistake_in<detail::configuration_from<G, Default, Options...>>,
    detail::start_value<typename detail::abridged<detail::configuration_from<G, Default, Options...>>::type>> {
    return {};
}

} // namespace unleft
