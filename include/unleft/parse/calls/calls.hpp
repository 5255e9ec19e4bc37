#pragma once

#include <unleft/lex/range_lexer.hpp>
#include <unleft/lex/text_lexer.hpp>
#include <unleft/parse/calls/character_entry.hpp>
#include <unleft/parse/calls/entry.hpp>
#include <unleft/parse/lexers/filtered_lexer.hpp>
#include <unleft/parse/lexers/kind_lookup.hpp>
#include <unleft/parse/misuse/checks.hpp>
#include <unleft/parse/options/configuration.hpp>
#include <unleft/parse/options/token_tables.hpp>

#include <type_traits>
#include <utility>
#include <vector>

// The lexer for each call of a parser, and the findings on that call.
namespace unleft::detail {

template <class Config>
using lexer_for_text =
    std::conditional_t<!uses_automaton<Config>(), text_lexer<tokens_of<Config>>,
                       std::conditional_t<bound<Config>.is_by_characters, character_lexer<Config>, rule_lexer<Config>>>;

template <class Range>
concept indexed_range = requires(Range& tokens) { std::begin(tokens)[std::end(tokens) - std::begin(tokens)]; };

/// The parser goes back in the input, so tokens without random access are copied first.
template <class Range>
using copied_tokens = std::vector<std::remove_cvref_t<decltype(*std::begin(std::declval<Range&>()))>>;

template <class Config, class Range, class KindOf>
using lexer_for_range =
    range_lexer<tokens_of<Config>, kind_lookup<Config>,
                decltype(std::begin(
                    std::declval<std::conditional_t<indexed_range<Range>, Range, copied_tokens<Range>>&>())),
                KindOf>;

/// With `void` as the state, no action will run.
template <class Lexer, class Key, class State>
constexpr auto check_actions_from() {
    using config = typename Lexer::configuration;
    if constexpr (!std::is_void_v<State> && has_values_or_actions<config>())
        return findings_on_actions<Lexer, State, plan<config, entry_rule<config, Key>::value>>{};
    else
        return findings<>{};
}

/// `IsFiltered` if the call has tokens besides the text, or makes them.
template <class Config, class Key, class State, bool IsFiltered = false>
constexpr auto check_call_on_text() {
    using lexer = lexer_for_text<Config>;
    if constexpr (!std::is_same_v<error_in_entry<Config, Key>, no_error>)
        return findings<error_in_entry<Config, Key>>{};
    else if constexpr (!matches_text<Config>)
        return findings<kind_for_text<shown<name_in_grammar<lexer, first_token<Config>(false)>>>>{};
    else if constexpr (IsFiltered && bound<Config>.is_by_characters)
        return findings<characters_are_no_tokens<>>{};
    else if constexpr (!IsFiltered && !bound<Config>.without_lexer_rule.empty())
        return findings<no_lexer_rule<shown<name_in_grammar<lexer, bound<Config>.without_lexer_rule[0]>>>>{};
    else
        return check_actions_from<lexer, Key, State>();
}

template <class Config, class Key>
constexpr auto check_token_to_make() {
    using name = key_text<Config, Key>;
    using nearest = symbol_like<typename Config::source, name, true>;
    if constexpr (!terminal_to_make<Config, Key>::exists)
        return findings<typename decltype(error_for_typo<no_token_to_make, name, nearest>())::type>{};
    else if constexpr (terminal_to_make<Config, Key>::value == Config::source::value.end)
        return findings<token_for_the_end<shown<name>>>{};
    else
        return check_call_on_text<Config, void, void, true>();
}

template <class Lexer, class Key, class State>
constexpr auto check_call_on_tokens() {
    using config = typename Lexer::configuration;
    constexpr symbol_id matched = first_token<config>(true);
    if constexpr (!std::is_same_v<error_in_entry<config, Key>, no_error>)
        return findings<error_in_entry<config, Key>>{};
    else if constexpr (bound<config>.needs_automaton && size_of_text<terminals_for_text<config>>() != 0)
        return findings<rule_for_kind<shown<terminals_for_text<config>>>>{};
    else if constexpr (!Lexer::kinds_are_text && size_of_text<literals_of<config>>() != 0)
        return findings<terminal_without_kind<shown<literals_of<config>>>>{};
    else if constexpr (matched != none)
        return findings<matcher_for_kind<shown<name_in_grammar<Lexer, matched>>>>{};
    else
        return check_actions_from<Lexer, Key, State>();
}

/// `no_error`, or the class whose instantiation is the first error in the token rules of a sound parser.
template <class Config>
constexpr auto find_error_in_token_rules() {
    if constexpr (!bound<Config>.is_by_characters)
        return error_of<token_rules_of<Config>>{};
    else if constexpr (has_failed<spelled_source<Config>>)
        return error_of<spelled_source<Config>>{};
    else if constexpr (has_failed<token_rules_of<Config>>)
        return error_of<token_rules_of<Config>>{};
    else
        return error_of<spelled_plan<Config, none>>{};
}

template <class Config>
concept has_wrong_token_rules = bound<Config>.needs_automaton &&
                                !std::is_same_v<typename decltype(find_error_in_token_rules<Config>())::type, no_error>;

template <class Config>
concept ignores_code_in_token_rules =
    !Config::is_lossy && follows_token_rules<Config> && has_failed<loss_in_token_rules<Config>>;

/// Actions are checked as far as they can be even if nothing is parsed.
template <class Config>
constexpr auto find_error_in_parser() {
    if constexpr (!is_sound<Config>)
        return std::type_identity<error_in<Config>>{};
    else if constexpr (has_wrong_token_rules<Config>)
        return find_error_in_token_rules<Config>();
    else if constexpr (ignores_code_in_token_rules<Config>)
        return error_of<loss_in_token_rules<Config>>{};
    else if constexpr (matches_text<Config> && Config::options::template first_of<option_kind::action> != none)
        return std::type_identity<
            typename findings_on_actions<lexer_for_text<Config>, any_state_and_no_trials, void>::error>{};
    else
        return std::type_identity<no_error>{};
}

template <class Config>
using error_in_parser = typename decltype(find_error_in_parser<Config>())::type;

} // namespace unleft::detail
