#pragma once

#include <unleft/lex/matchers.hpp>
#include <unleft/lex/real.hpp>
#include <unleft/lex/skippers.hpp>
#include <unleft/lex/unescaped.hpp>
#include <unleft/meta/grammar.hpp>
#include <unleft/parse/calls/calls.hpp>
#include <unleft/parse/calls/goal.hpp>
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
#include <vector>

namespace unleft {
namespace detail {

template <class Rule>
using key_for = std::conditional_t<std::is_void_v<Rule>, void, type_key<Rule>>;

template <class Range>
concept token_range = requires(Range& range) { std::begin(range) != std::end(range); };

/// The result of `tokens`, or any other range of its elements.
template <class Range>
concept text_tokens =
    requires(Range& range) { requires std::is_same_v<std::remove_cvref_t<decltype(*std::begin(range))>, text_token>; };

template <class State>
concept call_state = !text_tokens<State>;

/// What `parser<…>(…)` returns. No call changes it, so threads can share one.
///
/// Each call takes an optional state after the input, for actions `with_context`. A rule's name or type as a template
/// argument makes that rule the start.
template <class Given>
class basic_parser {
    using Config = typename abridged<Given>::type;

    // clang works on a signature before it looks at the constraints, and would raise the errors of the wrong overload.
    template <bool IsMeant, class State>
    using state_if = std::enable_if_t<IsMeant, std::remove_reference_t<State>>;

    template <class Key, class State>
    using text_call = decltype(check_call_on_text<Config, Key, state_if<call_state<State>, State>>());

    template <class Key, class Tokens, class State>
    using filtered_call = decltype(check_call_on_text<Config, Key, state_if<text_tokens<Tokens>, State>, true>());

    template <class Own>
    using lexer_call = decltype(check_call_on_text<Own, void, void, true>());

    template <class Key>
    using making = decltype(check_token_to_make<Config, Key>());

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
    template <class Rule = void, call_state State = no_state>
    constexpr auto parse(text_argument<Config, key_for<Rule>> input, State&& state = {},
                         call_check<text_call<key_for<Rule>, State>> /*check*/ = {}) const {
        return from_text<goal::value, key_for<Rule>>(input.text, state);
    }
    template <fixed_string Rule, call_state State = no_state>
    constexpr auto parse(text_argument<Config, text_key<Rule>> input, State&& state = {},
                         call_check<text_call<text_key<Rule>, State>> /*check*/ = {}) const {
        return from_text<goal::value, text_key<Rule>>(input.text, state);
    }

    /// The longest sentence at the start of the text. `consumed()` tells how long it is.
    template <class Rule = void, call_state State = no_state>
    constexpr auto parse_prefix(text_argument<Config, key_for<Rule>> input, State&& state = {},
                                call_check<text_call<key_for<Rule>, State>> /*check*/ = {}) const {
        return from_text<goal::prefix_value, key_for<Rule>>(input.text, state);
    }
    template <fixed_string Rule, call_state State = no_state>
    constexpr auto parse_prefix(text_argument<Config, text_key<Rule>> input, State&& state = {},
                                call_check<text_call<text_key<Rule>, State>> /*check*/ = {}) const {
        return from_text<goal::prefix_value, text_key<Rule>>(input.text, state);
    }

    /// The derivation, without running any action.
    template <class Rule = void>
    constexpr result<unleft::tree> tree(std::string_view text,
                                        call_check<text_call<key_for<Rule>, void>> /*check*/ = {}) const {
        return from_text<goal::tree, key_for<Rule>>(text, no_actions);
    }
    template <fixed_string Rule>
    constexpr result<unleft::tree> tree(std::string_view text,
                                        call_check<text_call<text_key<Rule>, void>> /*check*/ = {}) const {
        return from_text<goal::tree, text_key<Rule>>(text, no_actions);
    }

    /// As `parse`, but it goes on after an error. Actions run for all that needs no value that was made up.
    template <class Rule = void, call_state State = no_state>
    auto recover(text_argument<Config, key_for<Rule>> input, State&& state = {},
                 call_check<text_call<key_for<Rule>, State>> /*check*/ = {}) const {
        return from_text<goal::recovered_value, key_for<Rule>>(input.text, state);
    }
    template <fixed_string Rule, call_state State = no_state>
    auto recover(text_argument<Config, text_key<Rule>> input, State&& state = {},
                 call_check<text_call<text_key<Rule>, State>> /*check*/ = {}) const {
        return from_text<goal::recovered_value, text_key<Rule>>(input.text, state);
    }

    /// As `tree`, but it goes on after an error. The tree marks what was put in or skipped.
    template <class Rule = void>
    recovered<unleft::tree> recover_tree(std::string_view text,
                                         call_check<text_call<key_for<Rule>, void>> /*check*/ = {}) const {
        return from_text<goal::recovered_tree, key_for<Rule>>(text, no_actions);
    }
    template <fixed_string Rule>
    recovered<unleft::tree> recover_tree(std::string_view text,
                                         call_check<text_call<text_key<Rule>, void>> /*check*/ = {}) const {
        return from_text<goal::recovered_tree, text_key<Rule>>(text, no_actions);
    }

    // The same calls with a filter between the lexer and the parser.

    /// All of the text in order, with what is skipped and what is no token.
    template <class Own = Config>
    constexpr auto tokens(text_for<std::string_view> input, call_check<lexer_call<Own>> /*check*/ = {}) const {
        if constexpr (can_run<lexer_call<Own>>)
            return token_maker<Own>::cut(lexer_for_text<Own>(options_, input.text));
        else
            return std::vector<std::conditional_t<true, text_token, Own>>();
    }

    /// A token without text at an offset, or one with the place and the text of another.
    template <class Terminal>
    static constexpr text_token token_of(token_place place, call_check<making<type_key<Terminal>>> /*check*/ = {}) {
        return make_token<type_key<Terminal>>(place);
    }
    template <fixed_string Terminal>
    static constexpr text_token token_of(token_place place, call_check<making<text_key<Terminal>>> /*check*/ = {}) {
        return make_token<text_key<Terminal>>(place);
    }

    /// A token at which a parse fails with this message. The message must outlive the parse.
    template <class Own = Config>
    static constexpr text_token error_token(token_place place, const char* message) {
        return token_maker<Own>::make_error(place, message);
    }

    template <class Rule = void, text_tokens Tokens, class State = no_state>
    constexpr auto parse(text_argument<Config, key_for<Rule>> input, Tokens&& tokens, State&& state = {},
                         call_check<filtered_call<key_for<Rule>, Tokens, State>> /*check*/ = {}) const {
        return from_filter<goal::value, key_for<Rule>>(input.text, tokens, state);
    }
    template <fixed_string Rule, text_tokens Tokens, class State = no_state>
    constexpr auto parse(text_argument<Config, text_key<Rule>> input, Tokens&& tokens, State&& state = {},
                         call_check<filtered_call<text_key<Rule>, Tokens, State>> /*check*/ = {}) const {
        return from_filter<goal::value, text_key<Rule>>(input.text, tokens, state);
    }

    template <class Rule = void, text_tokens Tokens, class State = no_state>
    constexpr auto parse_prefix(text_argument<Config, key_for<Rule>> input, Tokens&& tokens, State&& state = {},
                                call_check<filtered_call<key_for<Rule>, Tokens, State>> /*check*/ = {}) const {
        return from_filter<goal::prefix_value, key_for<Rule>>(input.text, tokens, state);
    }
    template <fixed_string Rule, text_tokens Tokens, class State = no_state>
    constexpr auto parse_prefix(text_argument<Config, text_key<Rule>> input, Tokens&& tokens, State&& state = {},
                                call_check<filtered_call<text_key<Rule>, Tokens, State>> /*check*/ = {}) const {
        return from_filter<goal::prefix_value, text_key<Rule>>(input.text, tokens, state);
    }

    template <class Rule = void, text_tokens Tokens>
    constexpr result<unleft::tree> tree(std::string_view text, Tokens&& tokens,
                                        call_check<filtered_call<key_for<Rule>, Tokens, void>> /*check*/ = {}) const {
        return from_filter<goal::tree, key_for<Rule>>(text, tokens, no_actions);
    }
    template <fixed_string Rule, text_tokens Tokens>
    constexpr result<unleft::tree> tree(std::string_view text, Tokens&& tokens,
                                        call_check<filtered_call<text_key<Rule>, Tokens, void>> /*check*/ = {}) const {
        return from_filter<goal::tree, text_key<Rule>>(text, tokens, no_actions);
    }

    template <class Rule = void, text_tokens Tokens, class State = no_state>
    auto recover(text_argument<Config, key_for<Rule>> input, Tokens&& tokens, State&& state = {},
                 call_check<filtered_call<key_for<Rule>, Tokens, State>> /*check*/ = {}) const {
        return from_filter<goal::recovered_value, key_for<Rule>>(input.text, tokens, state);
    }
    template <fixed_string Rule, text_tokens Tokens, class State = no_state>
    auto recover(text_argument<Config, text_key<Rule>> input, Tokens&& tokens, State&& state = {},
                 call_check<filtered_call<text_key<Rule>, Tokens, State>> /*check*/ = {}) const {
        return from_filter<goal::recovered_value, text_key<Rule>>(input.text, tokens, state);
    }

    template <class Rule = void, text_tokens Tokens>
    recovered<unleft::tree> recover_tree(std::string_view text, Tokens&& tokens,
                                         call_check<filtered_call<key_for<Rule>, Tokens, void>> /*check*/ = {}) const {
        return from_filter<goal::recovered_tree, key_for<Rule>>(text, tokens, no_actions);
    }
    template <fixed_string Rule, text_tokens Tokens>
    recovered<unleft::tree> recover_tree(std::string_view text, Tokens&& tokens,
                                         call_check<filtered_call<text_key<Rule>, Tokens, void>> /*check*/ = {}) const {
        return from_filter<goal::recovered_tree, text_key<Rule>>(text, tokens, no_actions);
    }

    // The same for the tokens of the user's own lexer. `kind_of` gives what `token<…>(kind)` compares with.

    template <class Rule = void, token_range Range, class KindOf, class State = no_state>
    constexpr auto parse_tokens(Range&& tokens, const KindOf& kind_of, State&& state = {},
                                call_check<tokens_call<key_for<Rule>, Range, KindOf, State>> /*check*/ = {}) const {
        return from_range<goal::value, key_for<Rule>>(tokens, kind_of, state);
    }
    template <fixed_string Rule, token_range Range, class KindOf, class State = no_state>
    constexpr auto parse_tokens(Range&& tokens, const KindOf& kind_of, State&& state = {},
                                call_check<tokens_call<text_key<Rule>, Range, KindOf, State>> /*check*/ = {}) const {
        return from_range<goal::value, text_key<Rule>>(tokens, kind_of, state);
    }

    template <class Rule = void, token_range Range, class KindOf>
    constexpr result<unleft::tree>
    tree_tokens(Range&& tokens, const KindOf& kind_of,
                call_check<tokens_call<key_for<Rule>, Range, KindOf, void>> /*check*/ = {}) const {
        return from_range<goal::tree, key_for<Rule>>(tokens, kind_of, no_actions);
    }
    template <fixed_string Rule, token_range Range, class KindOf>
    constexpr result<unleft::tree>
    tree_tokens(Range&& tokens, const KindOf& kind_of,
                call_check<tokens_call<text_key<Rule>, Range, KindOf, void>> /*check*/ = {}) const {
        return from_range<goal::tree, text_key<Rule>>(tokens, kind_of, no_actions);
    }

    template <class Rule = void, token_range Range, class KindOf, class State = no_state>
    auto recover_tokens(Range&& tokens, const KindOf& kind_of, State&& state = {},
                        call_check<tokens_call<key_for<Rule>, Range, KindOf, State>> /*check*/ = {}) const {
        return from_range<goal::recovered_value, key_for<Rule>>(tokens, kind_of, state);
    }
    template <fixed_string Rule, token_range Range, class KindOf, class State = no_state>
    auto recover_tokens(Range&& tokens, const KindOf& kind_of, State&& state = {},
                        call_check<tokens_call<text_key<Rule>, Range, KindOf, State>> /*check*/ = {}) const {
        return from_range<goal::recovered_value, text_key<Rule>>(tokens, kind_of, state);
    }

    template <class Rule = void, token_range Range, class KindOf>
    recovered<unleft::tree>
    recover_tree_tokens(Range&& tokens, const KindOf& kind_of,
                        call_check<tokens_call<key_for<Rule>, Range, KindOf, void>> /*check*/ = {}) const {
        return from_range<goal::recovered_tree, key_for<Rule>>(tokens, kind_of, no_actions);
    }
    template <fixed_string Rule, token_range Range, class KindOf>
    recovered<unleft::tree>
    recover_tree_tokens(Range&& tokens, const KindOf& kind_of,
                        call_check<tokens_call<text_key<Rule>, Range, KindOf, void>> /*check*/ = {}) const {
        return from_range<goal::recovered_tree, text_key<Rule>>(tokens, kind_of, no_actions);
    }

private:
    /// After an error, nothing more is instantiated.
    template <class Findings>
    static constexpr bool can_run = std::is_same_v<error_among<Findings>, no_error>;

    template <goal Goal, class Key, class State>
    constexpr auto from_text([[maybe_unused]] std::string_view text, [[maybe_unused]] State& state) const {
        if constexpr (!can_run<text_call<Key, state_for<Goal, State>>>)
            return refused_call<Goal, start_value<Config>>();
        else if constexpr (bound<Config>.is_by_characters)
            return detail::reach_by_characters<Goal, Config, entry_rule<Config, Key>::value>(options_, text, state);
        else
            return detail::reach<Goal, entry_rule<Config, Key>::value>(lexer_for_text<Config>(options_, text), options_,
                                                                       state);
    }

    template <goal Goal, class Key, class Tokens, class State>
    constexpr auto from_filter([[maybe_unused]] std::string_view text, [[maybe_unused]] Tokens& tokens,
                               [[maybe_unused]] State& state) const {
        if constexpr (!can_run<filtered_call<Key, Tokens, state_for<Goal, State>>>)
            return refused_call<Goal, start_value<Config>>();
        else
            return detail::reach<Goal, entry_rule<Config, Key>::value>(filtered_lexer<Config>(options_, text, tokens),
                                                                       options_, state);
    }

    template <goal Goal, class Key, class Range, class KindOf, class State>
    constexpr auto from_range([[maybe_unused]] Range& tokens, [[maybe_unused]] const KindOf& kind_of,
                              [[maybe_unused]] State& state) const {
        if constexpr (!can_run<tokens_call<Key, Range, KindOf, state_for<Goal, State>>>) {
            return refused_call<Goal, start_value<Config>>();
        } else if constexpr (indexed_range<Range>) {
            const auto size = static_cast<std::size_t>(std::end(tokens) - std::begin(tokens));
            const lexer_for_range<Config, Range, KindOf> lexer(options_, kinds_, std::begin(tokens), size, kind_of);
            return detail::reach<Goal, entry_rule<Config, Key>::value>(lexer, options_, state);
        } else {
            copied_tokens<Range> copies;
            for (auto&& next : tokens) copies.push_back(next);
            return from_range<Goal, Key>(copies, kind_of, state);
        }
    }

    template <class Key>
    static constexpr text_token make_token([[maybe_unused]] token_place place) {
        if constexpr (can_run<making<Key>>)
            return token_maker<Config>::template make<terminal_to_make<Config, Key>::value>(place);
        else
            return {};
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
