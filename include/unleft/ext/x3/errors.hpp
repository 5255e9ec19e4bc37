#pragma once

#include <unleft/ext/x3/leaves.hpp>
#include <unleft/parse/calls/calls.hpp>

#include <type_traits>
#include <utility>

// Finds the compile errors of an X3 parser, where it can before X3 has put its own templates into the trace.
namespace unleft::detail {

template <auto Name>
struct token_without_x3_parser {
    static_assert(is_right<Name>, "unleft: the token shown needs an X3 parser, as in token<\"number\">(x3::int_).");
};

template <auto... Nothing>
struct skip_in_x3_parser {
    static_assert(is_right<Nothing...>,
                  "unleft: x3::parser skips what X3 skips. Remove skip(...), and pass a skipper to phrase_parse.");
};

template <class Matcher>
inline constexpr bool is_x3_token = false;
template <class Parser, bool MayBeEmpty>
inline constexpr bool is_x3_token<x3_token<Parser, MayBeEmpty>> = true;

/// The types of the tokens' values, before a call tells the iterator and the context.
template <class Config, class Iterator = const char*>
struct x3_values_in_advance {
    using configuration = Config;

    template <class Token>
    using value_for =
        typename decltype(find_x3_value<typename Token::parser_type, Iterator, spirit::unused_type>())::type;
};

/// Not so with `x3::raw`, whose value holds iterators.
template <class Config, class Token>
concept has_value_in_advance =
    std::is_same_v<typename x3_values_in_advance<Config>::template value_for<Token>,
                   typename x3_values_in_advance<Config, const wchar_t*>::template value_for<Token>>;

template <class Host, class State>
using error_in_x3_call = error_among<decltype(check_actions_from<Host, void, State>())>;

template <class Config, symbol_id... Terminal>
constexpr auto find_error_in_x3_tokens(std::integer_sequence<symbol_id, Terminal...> /*terminals*/) {
    using values = x3_values_in_advance<Config>;
    constexpr symbol_id terminals[] = {none, Terminal...};
    constexpr symbol_id unfit = terminals[first_true({!is_x3_token<matcher_of<Config, Terminal>>...}) + 1];
    if constexpr (unfit != none)
        return std::type_identity<token_without_x3_parser<shown<name_in_grammar<values, unfit>>>>{};
    else if constexpr (all_of<has_value_in_advance<Config, matcher_of<Config, Terminal>>...>)
        return std::type_identity<error_in_x3_call<values, any_state>>{};
    else
        return std::type_identity<no_error>{};
}

template <class Config>
constexpr auto find_error_in_x3_parser() {
    if constexpr (Config::options::template first_of<option_kind::skip> != none)
        return std::type_identity<skip_in_x3_parser<>>{};
    else if constexpr (!is_sound<Config>)
        return std::type_identity<error_in<Config>>{};
    else
        return find_error_in_x3_tokens<Config>(token_symbols<Config>{});
}

template <class Config>
using error_in_x3_parser = typename decltype(find_error_in_x3_parser<Config>())::type;

template <class Config>
concept has_x3_mistake = !std::is_same_v<error_in_x3_parser<Config>, no_error>;

} // namespace unleft::detail
