// The checks at compile time. The command's tests try the same algorithms on random and real grammars.
#include <unleft/unleft.hpp>

#include <doctest/doctest.h>

namespace checks {

using namespace unleft;

struct expr : grammar<"E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id"> {};
struct flat : grammar<"E ::= F (('+' | '*') F)*\nF ::= '(' E ')' | id", notation::ebnf> {};
struct no_products_of_brackets : grammar<"E -> E + T | T\nT -> T * id | F\nF -> ( E ) | id"> {};
struct in_antlr
    : grammar<"grammar G; s : e EOF; e : e (PLUS | '*') e | '(' e ')' | 'id'; PLUS : '+';", notation::antlr> {};
struct anything : grammar<"grammar G; s : 'a' . ~'a' | 'b c';", notation::antlr> {};

struct comparisons : grammar<"%nonassoc <\n%left +\ne -> e < e | e + e | n"> {};
struct chains : grammar<"e -> n | e < n | e + n"> {};
struct no_sums : grammar<"e -> n | n < n | n + n"> {};
struct letters : grammar<"s ::= [a-z] 'x' | 'ay'", notation::ebnf> {};
struct split_letters : grammar<"s ::= [b-z] 'x' | 'a' [x-y]", notation::ebnf> {};
struct palindromes : grammar<"S -> a S a | b S b | ε"> {};

// Left recursion, and what precedence settles, are no fault.
static_assert(assert_predictive<expr>() && assert_predictive<comparisons>() && assert_predictive<in_antlr>());
static_assert(assert_predictive<remove_left_recursion_t<expr>>());

} // namespace checks

using namespace checks;

TEST_CASE("accepts_v tells whether the parser takes a sentence of terminals") {
    CHECK(accepts_v<expr, " id + ( id '*' id )\n">);
    CHECK_FALSE(accepts_v<expr, "id +">);
    CHECK_FALSE(accepts_v<expr, "id + T">);
    CHECK_FALSE(accepts_v<expr, "">);
    CHECK(accepts_v<palindromes, "">);
    CHECK(accepts_v<palindromes, "a b b a">);
    CHECK(accepts_v<comparisons, "n < n + n">);
    CHECK_FALSE(accepts_v<comparisons, "n < n < n">);
    CHECK(accepts_v<in_antlr, "id PLUS id + id">);
    CHECK(accepts_v<in_antlr, "id EOF">);
    CHECK_FALSE(accepts_v<in_antlr, "id EOF + id">);
    CHECK(accepts_v<anything, "a a unnamed">);
    CHECK(accepts_v<anything, "'b c'">);
    CHECK_FALSE(accepts_v<anything, "a a a">);
}

TEST_CASE("same_sentences_v compares all sentences up to a length") {
    CHECK(same_sentences_v<expr, remove_left_recursion_t<expr>, 7>);
    CHECK(same_sentences_v<expr, flat, 5>);
    CHECK(same_sentences_v<in_antlr, expr, 5>);
    CHECK(same_sentences_v<expr, no_products_of_brackets, 4>);
    CHECK_FALSE(same_sentences_v<expr, no_products_of_brackets, 5>);
    CHECK_FALSE(same_sentences_v<expr, palindromes, 0>);
}

TEST_CASE("the checks know which terminals overlap") {
    CHECK_FALSE(is_ll1_v<letters>);
    CHECK_FALSE(is_ll1_v<grammar<"s : . A | B B ;", notation::antlr>>);
    static_assert(assert_ll1<split_letters>() && assert_predictive<split_letters>());
    CHECK(same_sentences_v<letters, split_letters, 2>);
    CHECK(same_sentences_v<grammar<"s : . ;", notation::antlr>, grammar<"s : ~B | B ;", notation::antlr>, 1>);
}

TEST_CASE("a sentence that precedence rules out is not in the language") {
    CHECK(same_sentences_v<comparisons, top_down_t<comparisons>, 5>);
    CHECK(same_sentences_v<comparisons, chains, 4>);
    CHECK_FALSE(same_sentences_v<comparisons, chains, 5>);
    CHECK_FALSE(same_sentences_v<comparisons, no_sums, 5>);
}
