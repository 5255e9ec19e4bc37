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

#ifdef FAIL_NO_BASE_CASE
// expect: Add a base case
// expect in C++26: `items` derives no sentence
struct items : grammar<"items -> items , item"> {};
#else
struct items : grammar<"items -> items , item | item"> {};
#endif
static_assert(accepts_v<items, "item , item"> && same_sentences_v<items, items, 1>);
