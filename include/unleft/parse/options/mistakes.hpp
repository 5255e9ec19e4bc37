#pragma once

#include <unleft/support/fixed_string.hpp>

#include <cstddef>
#include <type_traits>

// The compile errors of a parser. As with those of a grammar, the compiler prints the template's arguments.
// Text among them is made by `shown`.
namespace unleft::detail {

template <auto... Texts>
inline constexpr bool is_right = false;

template <auto Pattern, auto... Nearest>
struct no_such_production {
    static_assert(is_right<Pattern, Nearest...>,
                  "unleft: on<...> names a production that the grammar does not have; a second one shown is the "
                  "nearest match. Write one alternative as the grammar does, with its head: on<\"E -> E + T\">.");
};

template <auto Name, auto... Nearest>
struct no_such_terminal {
    static_assert(is_right<Name, Nearest...>, "unleft: token<...> names something that is no terminal of the grammar; "
                                              "a second name shown is the nearest match. Correct it.");
};

template <auto Name, auto... Nearest>
struct no_such_rule {
    static_assert(
        is_right<Name, Nearest...>,
        "unleft: the first name shown heads no rule of the grammar; a second one is the nearest match. Correct it.");
};

template <auto Name>
struct given_twice {
    static_assert(is_right<Name>, "unleft: two options of the parser are for the same thing. Remove one.");
};

template <auto Names>
struct missing_token {
    static_assert(
        is_right<Names>,
        "unleft: each terminal shown is a bare name without a token or a token rule. Add token<\"name\">(...) "
        "or a %pattern, quote it in the grammar to make it a keyword, or pass bare_keywords. If a filter makes "
        "it, add filter_token<\"name\">.");
};

template <auto Name>
struct no_lexer_rule {
    static_assert(is_right<Name>,
                  "unleft: no lexer rule gives the terminal shown, so no text has it. Pass the tokens of a filter, as "
                  "in parse(text, tokens), or add token<\"name\">(...). With filter_token<\"name\">, text is "
                  "parsed without it.");
};

template <auto Name, auto... Nearest>
struct no_token_to_make {
    static_assert(is_right<Name, Nearest...>, "unleft: token_of<...> names something that is no terminal of the "
                                              "grammar; a second name shown is the nearest match. Correct it.");
};

template <auto Name>
struct token_for_the_end {
    static_assert(is_right<Name>, "unleft: the terminal shown is the end of the input, which needs no token. Leave it "
                                  "out: the input ends where the tokens do.");
};

template <auto... Nothing>
struct characters_are_no_tokens {
    static_assert(is_right<Nothing...>,
                  "unleft: this grammar is parsed by characters, so only a parse can cut its text into terminals, and "
                  "there are no tokens to filter. Call parse(text), or give each class a token or a %pattern.");
};

template <auto Names>
struct class_without_token {
    static_assert(is_right<Names>,
                  "unleft: each terminal shown describes characters in a way that this parser cannot match by "
                  "itself. Give it a token with a matcher, under the name shown.");
};

template <auto Names>
struct case_is_not_ignored {
    static_assert(
        is_right<Names>,
        "unleft: case is to be ignored, but that is up to your own lexer or leaves, and each literal shown would match "
        "only its own spelling. Give each a token, or remove the option that ignores case.");
};

template <auto Name>
struct kind_for_text {
    static_assert(is_right<Name>, "unleft: to parse text, the token shown needs a matcher that takes a "
                                  "std::string_view. For kinds, call parse_tokens.");
};

template <auto Names>
struct terminal_without_kind {
    static_assert(is_right<Names>,
                  "unleft: parse_tokens does not know the kind of the terminal shown, or of several. Add "
                  "token<\"...\">(kind) for each, or let kind_of return the terminal's text as a string.");
};

template <auto Names>
struct rule_for_kind {
    static_assert(is_right<Names>, "unleft: a token rule, or ignoring case, matches each terminal shown in text, but "
                                   "parse_tokens needs its kind. Add token<\"...\">(kind) for each, or call parse.");
};

template <auto Name>
struct matcher_for_kind {
    static_assert(is_right<Name>, "unleft: the terminal shown has a matcher for text, but parse_tokens needs its kind. "
                                  "Write token<\"...\">(kind), or call parse.");
};

template <auto Production, class... Arguments>
struct wrong_arguments {
    static_assert(is_right<Production>,
                  "unleft: the action for this production cannot be called with the types shown. It gets the values of "
                  "the rules and tokens in order, as rvalues, and none for a literal. It must be callable as const.");
};

template <auto Production>
struct no_state_given {
    static_assert(is_right<Production>, "unleft: the action for this production takes a context with a state. Pass a "
                                        "state, as in parse(text, state).");
};

template <auto Production, class State>
struct wrong_state {
    static_assert(is_right<Production>,
                  "unleft: the action for this production takes a context for another state than the one that the "
                  "call passes, whose type is shown. Make the two agree, const included.");
};

template <auto Production>
struct wrong_context_parameter {
    static_assert(is_right<Production>,
                  "unleft: with_context passes a context first, and the action for this production does not take it. "
                  "Let its first parameter be auto& or unleft::context<State>&, whose state() is the state.");
};

template <auto Production>
struct context_without_with_context {
    static_assert(is_right<Production>,
                  "unleft: the action for this production takes a context. Write it as with_context(action).");
};

template <auto Production, class Returned, class Wanted>
struct dangling_view {
    static_assert(is_right<Production>,
                  "unleft: this production gives a temporary of the first type shown, and its rule would keep only a "
                  "view of it, of the second. Give the rule a type that owns its value, with value<\"rule\", T>.");
};

template <auto Production>
struct operator_without_action {
    static_assert(is_right<Production>,
                  "unleft: this production has no action, so its operator would do nothing to the value. Add "
                  "on<\"...\">(...); if nothing is what it should do, the action is std::identity{}.");
};

template <auto Production, class Returned, class Wanted>
struct wrong_result {
    static_assert(is_right<Production>,
                  "unleft: this production gives the first type shown, but its rule has the second. Convert it in an "
                  "action, or give the rule its own type with value<\"rule\", T>.");
};

template <auto Production, class... Values>
struct missing_action {
    static_assert(is_right<Production>,
                  "unleft: this production needs an action, because it does not have exactly one value to pass on. Add "
                  "on<\"...\">(...), or make its rule void with value<\"rule\", void>.");
};

template <auto Bracket, class One, class Other>
struct mixed_values {
    static_assert(is_right<Bracket>, "unleft: the alternatives of this bracket have values of different types. Give "
                                     "them a rule of their own, with an action for each.");
};

// An action that asks for a state which was not passed. Only its body tells, so the error is raised in there.

/// `was_missed` gets its definition with the error, so that the action is not reported a second time as not callable.
struct state_of_call {
    friend constexpr auto was_missed(state_of_call);
};

template <class State>
struct note_missing_state {
    friend constexpr auto was_missed(state_of_call /*state*/) { return true; }
};

template <class Asker, class State = state_of_call>
concept follows_missing_state = requires(State state) { was_missed(state); };

// An expression of this type is invalid, so the compiler says nothing of what the action does with it.
#ifdef __clang__
template <class State>
struct missing_state : note_missing_state<State> {
    static_assert(std::is_void_v<State>, "unleft: this action uses state(). Pass a state, as in parse(text, state).");
};
#else // g++ goes on after a `static_assert`, but not with an incomplete type
template <fixed_string Message, std::size_t>
struct forgotten_state;

template <class State>
using missing_state = forgotten_state<"unleft: this action uses state(). Pass a state, as in parse(text, state).",
                                      sizeof(note_missing_state<State>)>;
#endif

/// In place of an error that has been raised already.
struct reported {};

} // namespace unleft::detail
