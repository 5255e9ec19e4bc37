#pragma once

#include <unleft/meta/compile_errors.hpp>
#include <unleft/meta/types_source.hpp>
#include <unleft/parse/actions/binding.hpp>
#include <unleft/support/fixed_string.hpp>

// The compile errors of a parser. As with those of a grammar, the compiler prints the template's arguments.
namespace unleft::detail {

template <fixed_string Name, class... Types>
inline constexpr bool is_right = false;

template <fixed_string Pattern>
struct no_such_production {
    static_assert(is_right<Pattern>,
                  "unleft: on<...> names a production that the grammar does not have. Write one alternative "
                  "as the grammar does, with its head: on<\"E -> E + T\">.");
};

template <fixed_string Name>
struct no_such_terminal {
    static_assert(is_right<Name>,
                  "unleft: token<...> names something that is no terminal of the grammar. Correct the name.");
};

template <fixed_string Name>
struct no_such_rule {
    static_assert(is_right<Name>, "unleft: the name shown heads no rule of the grammar. Correct it.");
};

template <fixed_string Name>
struct given_twice {
    static_assert(is_right<Name>, "unleft: two options of the parser are for the same thing. Remove one.");
};

template <fixed_string Name>
struct missing_token {
    static_assert(is_right<Name>,
                  "unleft: the terminal shown is a bare name without a token. Add token<\"name\">(...), quote it "
                  "in the grammar to make it a keyword, or pass bare_keywords.");
};

template <fixed_string Name>
struct terminal_without_kind {
    static_assert(is_right<Name>,
                  "unleft: parse_tokens does not know the kind of the terminal shown. Add token<\"...\">(kind) "
                  "for it, or let kind_of return the terminal's text as a string.");
};

template <fixed_string Name>
struct matcher_for_kind {
    static_assert(is_right<Name>, "unleft: the terminal shown has a matcher for text, but parse_tokens needs its kind. "
                                  "Write token<\"...\">(kind), or call parse.");
};

template <fixed_string Production, class... Arguments>
struct wrong_arguments {
    static_assert(
        is_right<Production, Arguments...>,
        "unleft: the action for this production cannot be called with the types shown. It gets the values of the "
        "rules and tokens in order, as rvalues, and none for a literal. It must be callable as const.");
};

template <fixed_string Production, class Returned, class Wanted>
struct wrong_result {
    static_assert(
        is_right<Production, Returned, Wanted>,
        "unleft: this production gives the first type shown, but its rule has the second. Convert it in an action, "
        "or give the rule its own type with value<\"rule\", T>.");
};

template <fixed_string Production, class... Values>
struct missing_action {
    static_assert(is_right<Production, Values...>,
                  "unleft: this production needs an action, because it does not have exactly one value to pass on. Add "
                  "on<\"...\">(...), or make its rule void with value<\"rule\", void>.");
};

template <fixed_string Bracket, class... Types>
struct mixed_values {
    static_assert(is_right<Bracket, Types...>,
                  "unleft: the alternatives of this bracket have values of different types. Give "
                  "them a rule of their own, with an action for each.");
};

template <mistake What, fixed_string Name>
using error_for_mistake =
    typename type_list<no_error, no_such_production<Name>, no_such_terminal<Name>, no_such_rule<Name>,
                       given_twice<Name>, missing_token<Name>>::template at<static_cast<int>(What)>;

} // namespace unleft::detail
