#include <unleft/meta/hana.hpp>

#include <doctest/doctest.h>

#include <string>

namespace unleft::test {
namespace {

using std::is_same_v;

template <fixed_string Before, fixed_string After, auto... Options>
constexpr bool becomes =
    same_rules_v<remove_left_recursion_t<grammar<Before>, Options...>, grammar<After>> &&
    same_rules_v<remove_left_recursion_t<grammar<Before>, method::textbook, Options...>, grammar<After>>;

// The textbook's results, by the default method and by the book's.
static_assert(becomes<"E -> E + T | T \n T -> T * F | F \n F -> ( E ) | id",
                      "E -> T E' \n E' -> + T E' | ε \n T -> F T' \n T' -> * F T' | ε \n F -> ( E ) | id">);
static_assert(becomes<"S -> A a | b \n A -> A c | S d | ε", //
                      "S -> A a | b \n A -> b d A' | A' \n A' -> c A' | a d A' | ε">);
static_assert(becomes<"S -> A a \n A -> S b | c", "S -> A a \n A -> c A' \n A' -> a b A' | ε">);
static_assert(becomes<"S -> A a \n A -> S b | c", "S -> c a S' \n S' -> b a S' | ε \n A -> S b | c", order<"A", "S">>);
static_assert(becomes<"A -> A x | A y | b | c", //
                      "A -> b | c | b A' | c A' \n A' -> x | y | x A' | y A'", no_empty_tails>);
static_assert(becomes<"A -> A | A x | b", "A -> b A' \n A' -> x A' | ε">);
static_assert(is_left_recursive_v<grammar<"A3 -> A2 A1 \n A2 -> ε \n A1 -> A2 A1">>);
static_assert(!is_left_recursive_v<remove_left_recursion_t<grammar<"A3 -> A2 A1 \n A2 -> ε \n A1 -> A2 A1 | a">>>);

struct expr : grammar<R"(
    E -> E + T | T
    T -> T * F | F
    F -> ( E ) | id
)"> {};
using ready = remove_left_recursion_t<expr>;

// Traits
static_assert(is_left_recursive_v<expr> && !is_left_recursive_v<ready>);
static_assert(!is_ll1_v<expr> && is_ll1_v<ready>);
static_assert(assert_no_left_recursion<ready>() && assert_ll1<ready>());
static_assert(!same_rules_v<expr, ready>);
static_assert(is_same_v<remove_left_recursion_t<ready>, ready>);
static_assert(is_left_recursive_v<const expr>);
static_assert(any_grammar<expr> && any_grammar<ready> && !any_grammar<int>);
static_assert(warnings_v<expr>.empty());

// Rule by rule
using E = symbol<"E">;
using T = symbol<"T">;
using tail = symbol<"E'">;
using plus = symbol<"+">;
static_assert(is_same_v<start_t<ready>, E>);
static_assert(is_terminal_v<ready, plus> && !is_terminal_v<ready, tail> && !is_terminal_v<ready, reduce<0>>);
static_assert(name_v<tail> == "E'");
static_assert(is_same_v<rule_t<ready, tail>, rule<tail, seq<plus, T, tail>, seq<>>>);
static_assert(is_same_v<marked_rule_t<ready, E>, rule<E, seq<T, reduce<1>, tail>>>);
static_assert(is_same_v<marked_rule_t<ready, tail>, rule<tail, seq<plus, T, reduce<0>, tail>, seq<>>>);
static_assert(is_same_v<original_t<ready, 0>, rule<E, seq<E, plus, T>>>);
static_assert(same_rules_v<rules_t<ready>, ready>);

// A terminal with the name of a rule is another type.
using twins = grammar<"A -> A 'A' | b">;
static_assert(is_same_v<original_t<twins, 0>, rule<symbol<"A">, seq<symbol<"A">, symbol<"'A'">>>>);
static_assert(is_terminal_v<twins, symbol<"'A'">> && same_rules_v<rules_t<twins>, twins>);

// The start symbol comes first in `rules_t`.
using late_start = grammar<"%start B \n A -> a \n B -> A \n C -> c">;
static_assert(same_rules_v<rules_t<late_start>, late_start>);
static_assert(same_rules_v<decltype(productions_v<late_start>), late_start>);

// Skipped children
using padded = remove_left_recursion_t<grammar<"item -> pad item z | k \n pad -> p | ε">>;
static_assert(is_same_v<marked_rule_t<padded, symbol<"item'">>,
                        rule<symbol<"item'">, seq<symbol<"z">, reduce<0, 1>, symbol<"item'">>, seq<>>>);
static_assert(empty_production_v<padded, symbol<"pad">> == 3 && empty_production_v<padded, symbol<"item">> == -1);

// FIRST and FOLLOW
static_assert(is_same_v<first_t<ready, E>, seq<symbol<"(">, symbol<"id">>>);
static_assert(is_same_v<follow_t<ready, T>, seq<end_of_input, plus, symbol<")">>>);
static_assert(is_nullable_v<ready, tail> && !is_nullable_v<ready, E> && !is_nullable_v<ready, plus>);

// Factoring, trimming, and results as arguments
using dangling = left_factor_t<grammar<"S -> i E t S | i E t S e S | a \n E -> b">>;
static_assert(same_rules_v<dangling, grammar<"S -> i E t S S' | a \n S' -> ε | e S \n E -> b">>);
static_assert(!is_ll1_v<dangling>);
static_assert(text_v<left_factor_t<remove_left_recursion_t<grammar<"A -> A a b | A a c | d">>>> ==
              "A -> d A'\nA' -> a A'' | ε\nA'' -> b A' | c A'\n");
static_assert(text_v<remove_left_recursion_t<left_factor_t<grammar<"A -> A a b | A a c | d">>>> ==
              "A -> d A''\nA'' -> a A' A'' | ε\nA' -> b | c\n");
static_assert(text_v<remove_left_recursion_t<trim_t<grammar<"S -> D | S a | b \n D -> D d \n U -> u">>>> ==
              "S -> b S'\nS' -> a S' | ε\n");
static_assert(text_v<remove_left_recursion_t<grammar<"Q→Qx|ϵ", notation::compact>>> == "Q -> Q'\nQ' -> x Q' | ε\n");

} // namespace

TEST_CASE("a grammar's text is there at run time") {
    CHECK(std::string(text_v<ready>) == "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id\n");
}

} // namespace unleft::test
