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
#elif !defined(UNLEFT_ONE_CASE)
struct dangling : grammar<"%nonassoc c\n%nonassoc else\nS -> if c S | if c S else S | L\nL -> L , unechoed | x"> {};
#endif
#if defined(FAIL_NOT_PREDICTIVE) || !defined(UNLEFT_ONE_CASE)
static_assert(assert_predictive<dangling>());
#endif

#ifdef FAIL_NO_BASE_CASE
// expect: Add a base case
// expect in C++26: `items` derives no sentence
struct items : grammar<"items -> items , item"> {};
#else
struct items : grammar<"items -> items , item | item"> {};
#endif
#if defined(FAIL_NO_BASE_CASE) || !defined(UNLEFT_ONE_CASE)
static_assert(accepts_v<items, "item , item">);
#endif
