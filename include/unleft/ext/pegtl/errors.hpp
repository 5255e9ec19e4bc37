#pragma once

#include <unleft/parse/options/mistakes.hpp>

// The compile errors of `rule_for`, beyond those of any parser.
namespace unleft::detail {

template <auto Names>
struct missing_peg_leaf {
    static_assert(is_right<Names>, "unleft: each terminal shown is a bare name without a PEGTL rule. Give rule_for the "
                                   "option pegtl::token<\"name\", rule>, or quote the name to make it a keyword.");
};

template <auto... Nothing>
struct peg_rule_needs_exceptions {
    static_assert(is_right<Nothing...>,
                  "unleft: rule_for reports its errors by exceptions. Leave out -fno-exceptions.");
};

#ifdef __cpp_exceptions
inline constexpr bool has_exceptions = true;
#else
inline constexpr bool has_exceptions = false;
#endif

/// The errors below are what `match` returns in place of `bool`. They come when PEGTL needs that type, so the grammar
/// and its leaves stay out of the trace.
struct refused_match {
    constexpr operator bool() const { return false; } // NOLINT(*-explicit-*)
};

template <class Head, auto... Nothing>
struct action_with_match : refused_match {
    static_assert(is_right<Nothing...>,
                  "unleft: the action of the rule shown has a match(), as change_state has, but PEGTL does "
                  "not match this rule. Move the action to a leaf, or to the rule around rule_for.");
};

template <class Head, auto... Nothing>
struct action_without_apply : refused_match {
    static_assert(is_right<Nothing...>,
                  "unleft: the action of the rule shown needs either an apply() or an apply0() that takes "
                  "these states, or else must derive from nothing<rule> and have neither.");
};

template <class Name, auto... Nothing>
struct action_on_terminal : refused_match {
    static_assert(is_right<Nothing...>,
                  "unleft: the symbol shown has an action, but it is a terminal and no head. Give "
                  "the action to its leaf, the PEGTL rule in its pegtl::token<...>.");
};

template <auto Pattern, auto... Nearest>
struct no_such_peg_production : refused_match {
    static_assert(is_right<Pattern, Nearest...>,
                  "unleft: there is an action for a production<...> that the grammar does not have; a second one shown "
                  "is the nearest match. Write one alternative as the grammar does: production<\"E -> E + T\">.");
};

template <auto Pattern>
struct two_actions_for_production : refused_match {
    static_assert(is_right<Pattern>, "unleft: the production shown has an action in another spelling too. Remove one.");
};

template <auto... Nothing>
struct input_cannot_rewind : refused_match {
    static_assert(is_right<Nothing...>,
                  "unleft: rule_for goes back in its input, which a stream's buffer may have discarded. Use "
                  "memory_input, string_input or file_input; in PEGTL 4, view_input, copy_input or file_input.");
};

} // namespace unleft::detail
