#pragma once

#include <unleft/ext/attributed/leaves.hpp>
#include <unleft/parse/calls/calls.hpp>
#include <unleft/parse/options/label.hpp>

#include <type_traits>
#include <utility>

// Finds an adapter's compile errors, where it can before the host has put its own templates into the trace.
//
// `Host` has the errors `token_without_parser<Name>` and `own_skipper`, and `attribute_in_advance<Parser, Iterator>`.
namespace unleft::detail {

template <class Matcher>
inline constexpr bool is_host_token = false;
template <class Parser, bool MayBeEmpty>
inline constexpr bool is_host_token<host_token<Parser, MayBeEmpty>> = true;

/// The types of the tokens' values, before a call tells the iterator and the context.
template <class Config, class Host>
struct values_in_advance {
    using configuration = Config;

    template <class Token>
    using value_for = typename Host::template attribute_in_advance<typename Token::parser_type, const char*>;
};

/// An attribute that only a call can tell.
template <class Iterator>
struct unknown_attribute;

/// Not so with that, or with `raw`, whose value holds iterators.
template <class Host, class Token>
concept has_value_in_advance =
    std::is_same_v<typename Host::template attribute_in_advance<typename Token::parser_type, const char*>,
                   typename Host::template attribute_in_advance<typename Token::parser_type, const wchar_t*>>;

template <class Leaves, class State>
using error_in_host_call = error_among<decltype(check_actions_from<Leaves, void, State>())>;

template <class Config, class Host, symbol_id... Terminal>
constexpr auto find_error_in_host_tokens(std::integer_sequence<symbol_id, Terminal...> /*terminals*/) {
    using values = values_in_advance<Config, Host>;
    constexpr symbol_id terminals[] = {none, Terminal...};
    constexpr symbol_id unfit = terminals[first_true({!is_host_token<matcher_of<Config, Terminal>>...}) + 1];
    if constexpr (unfit != none)
        return std::type_identity<
            typename Host::template token_without_parser<shown<name_in_grammar<values, unfit>>>>{};
    else if constexpr (all_of<has_value_in_advance<Host, matcher_of<Config, Terminal>>...>)
        return std::type_identity<error_in_host_call<values, any_state>>{};
    else
        return std::type_identity<no_error>{};
}

template <class Config, class Host>
constexpr auto find_error_in_adapter() {
    if constexpr (Config::options::template first_of<option_kind::skip> != none)
        return std::type_identity<typename Host::own_skipper>{};
    else if constexpr (!is_sound<Config>)
        return std::type_identity<error_in<Config>>{};
    else
        return error_with_labels<Config, typename decltype(find_error_in_host_tokens<Config, Host>(
                                             token_symbols<Config>{}))::type>{};
}

template <class Config, class Host>
using error_in_adapter = typename decltype(find_error_in_adapter<Config, Host>())::type;

template <class Config, class Host>
concept is_sound_adapter = std::is_same_v<error_in_adapter<Config, Host>, no_error>;

} // namespace unleft::detail
