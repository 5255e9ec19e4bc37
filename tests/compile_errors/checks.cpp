// A check that needs the parser fails.
#include <unleft/unleft.hpp>

using namespace unleft;

#ifdef FAIL_NOT_PREDICTIVE
// expect: "else"
// expect: "S -> if c S else S"
// expect: "S -> if c S"
// expect: the parser is not predictive
// expect in C++26: on `else`, `S -> if c S else S` can go on, or `S -> if c S` can end
// absent: unechoed
struct dangling : grammar<"S -> if c S | if c S else S | L\nL -> L , unechoed | x"> {};
#else
struct dangling : grammar<"%nonassoc c\n%nonassoc else\nS -> if c S | if c S else S | L\nL -> L , unechoed | x"> {};
#endif
static_assert(assert_predictive<dangling>());

#ifdef FAIL_OVERLAPPING_CLASS
// expect: [a-z]
// expect in C++26: on `a`, both
static_assert(assert_ll1<grammar<"s ::= [a-z] 'x' | 'a' 'y'", notation::ebnf>>());
#endif

#ifdef FAIL_NO_BASE_CASE
// expect: Add a base case
// expect in C++26: `items` derives no sentence
struct items : grammar<"items -> items , item"> {};
#else
struct items : grammar<"items -> items , item | item"> {};
#endif
static_assert(accepts_v<items, "item , item"> && same_sentences_v<items, items, 1>);

// With long names, the end of the input and of each production are what is kept.
struct long_names : grammar<R"(
    translation_unit -> first_keyword second_keyword third_keyword fourth_keyword fifth_keyword selection_statement
    selection_statement -> first_alternative with_many_symbols in_it one | second_alternative with_many_symbols in_it two
    first_alternative -> a_rather_long_token x
    second_alternative -> a_rather_long_token y
)"> {};

#ifdef FAIL_LONG_INPUT
// expect: input: ...
// expect: fifth_keyword
// expect in C++26: fourth_keyword fifth_keyword a_rather_long_token
static_assert(assert_ll1<long_names>());
#endif

#ifdef FAIL_LONG_PRODUCTIONS
// expect: "-> first_alternative ... in_it one"
// expect in C++26: `selection_statement -> second_alternative with_many_symbols in_it two` can go on
static_assert(assert_predictive<long_names>());
#endif
