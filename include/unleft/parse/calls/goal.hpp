#pragma once

#include <unleft/parse/calls/character_entry.hpp>
#include <unleft/parse/calls/entry.hpp>
#include <unleft/parse/calls/recovering.hpp>

#include <string_view>
#include <type_traits>

// What a call of a parser is to give, whatever its input is.
namespace unleft::detail {

enum class goal : unsigned char { value, prefix_value, tree, recovered_value, recovered_tree };

template <goal Goal>
inline constexpr bool is_for_tree = Goal == goal::tree || Goal == goal::recovered_tree;

template <goal Goal>
inline constexpr extent extent_for = Goal == goal::prefix_value ? extent::longest_prefix : extent::whole_input;

/// In place of the state, for a tree.
inline constexpr no_state no_actions{};

/// The state that a call's actions are checked with; `void` if none runs.
template <goal Goal, class State>
using state_for = std::conditional_t<is_for_tree<Goal>, void, State>;

template <goal Goal, symbol_id Start, class Lexer, class State>
constexpr auto reach(const Lexer& lexer, [[maybe_unused]] const typename Lexer::configuration::held_options& options,
                     [[maybe_unused]] State& state) {
    if constexpr (Goal == goal::tree)
        return entry<Lexer, Start>(lexer).make_tree();
    else if constexpr (Goal == goal::recovered_tree)
        return recovering_entry<Lexer, Start>::make_tree(lexer);
    else if constexpr (Goal == goal::recovered_value)
        return recovering_entry<Lexer, Start>::evaluate(lexer, options, state);
    else
        return entry<Lexer, Start>(lexer).template evaluate<extent_for<Goal>>(options, state);
}

/// There are no tokens to put in or leave out, so recovery stops at the first error.
template <goal Goal, class Config, symbol_id Start, class State>
constexpr auto reach_by_characters(const typename Config::held_options& options, std::string_view text,
                                   [[maybe_unused]] State& state) {
    constexpr goal plain = is_for_tree<Goal> ? goal::tree : goal::value;
    if constexpr (Goal == goal::recovered_tree || Goal == goal::recovered_value)
        return detail::first_error_only(detail::reach_by_characters<plain, Config, Start>(options, text, state));
    else if constexpr (Goal == goal::tree)
        return character_entry<Config, Start>(options, text).make_tree();
    else
        return character_entry<Config, Start>(options, text).template evaluate<extent_for<Goal>>(state);
}

/// Stands in for the result of a call that is a compile error.
template <goal Goal, class Value>
constexpr auto refused_call() {
    using type = std::conditional_t<is_for_tree<Goal>, tree, Value>;
    if constexpr (Goal == goal::recovered_tree || Goal == goal::recovered_value)
        return recovered<type>();
    else
        return result<type>(parse_error{});
}

} // namespace unleft::detail
