// A grammar is read, but cannot be rewritten or fails a check.
#include <unleft/meta/hana.hpp>

namespace {

using namespace unleft;

#ifdef FAIL_NO_BASE_CASE
// expect: no_base_case<unleft::detail::line<3>
// expect: "A1"
// expect: Add a base case
// expect in C++26: grammar:3:1: error: `A1` derives no sentence
// absent: unechoed
struct no_base_case_case : grammar<"A3 -> A2 A1 unechoed\nA2 -> ε\nA1 -> A2 A1"> {};
#else
struct no_base_case_case : grammar<"A3 -> A2 A1 unechoed\nA2 -> ε\nA1 -> A2 A1 | a"> {};
#endif
// No later use of the result adds an error.
using ready = remove_left_recursion_t<no_base_case_case>;
static_assert(!is_left_recursive_v<ready> && is_ll1_v<ready> && assert_ll1<left_factor_t<ready>>());
[[maybe_unused]] constexpr auto printed = text_v<ready>;
[[maybe_unused]] constexpr marked_rule_t<ready, symbol<"A1">> walked;

#ifdef FAIL_EMPTY_LANGUAGE
// expect: "S"
// expect: trimming would leave nothing
// expect in C++26: `S` derives no sentence
struct empty_language_case : grammar<"S -> a S"> {};
#else
struct empty_language_case : grammar<"S -> a S | a"> {};
#endif
using trimmed = trim_t<empty_language_case>;

#ifdef FAIL_BAD_ORDER
// expect: "B"
// expect: it heads no rule
// expect in C++26: the order names `B`
struct bad_order_case : grammar<"A -> A a | B"> {};
#else
struct bad_order_case : grammar<"A -> A a | B\nB -> b"> {};
#endif
using ordered = remove_left_recursion_t<bad_order_case, order<"B", "A">>;

#ifdef FAIL_TEXTBOOK_LEAVES_RECURSION
// expect: "item"
// expect: does not see through empty rules and cycles. Use method::automatic
// expect in C++26: leaves `item` left-recursive
struct textbook_leaves_recursion_case : grammar<"item -> pad item z | k\npad -> p | ε"> {};
#else
struct textbook_leaves_recursion_case : grammar<"item -> pad item z | k\npad -> p"> {};
#endif
using by_the_book = remove_left_recursion_t<textbook_leaves_recursion_case, method::textbook>;

#ifdef FAIL_LEFT_RECURSIVE
// expect: "ty"
// expect: left_recursive_case
// expect: "ranged"
// expect: "base"
// expect: the rules shown are left-recursive
// expect in C++26: ty -> ranged -> base -> ty
// absent: unechoed
struct left_recursive_case : grammar<"ty -> plain | ranged\nplain -> unechoed\nranged -> base lim\nbase -> ty"> {};
#else
struct left_recursive_case : grammar<"ty -> plain | ranged\nplain -> unechoed\nranged -> lim base\nbase -> ty"> {};
#endif
static_assert(assert_no_left_recursion<left_recursive_case>());

#ifdef FAIL_INDIRECT
// expect: "A"
// expect: "B"
// expect: the rules shown are left-recursive
// expect in C++26: A -> B -> A
struct indirect_case : grammar<"A -> A a | B\nB -> A b | b"> {};
#else
struct indirect_case : grammar<"A -> A a | B\nB -> b A | b"> {};
#endif
static_assert(detail::assert_no_indirect_left_recursion<indirect_case>());

#ifdef FAIL_LL1_CONFLICT
// expect: "opt"
// expect: "stop"
// expect: "hi"
// expect: "lo"
// expect: "input: go go stop"
// expect: the grammar is not LL(1)
// expect in C++26: `opt` is not LL(1): on `stop`
// expect in C++26: input: go go stop
// absent: unechoed
struct ll1_conflict_case : grammar<"msg -> go go opt stop\nopt -> hi | lo\nhi -> h | ε\nlo -> unechoed | ε"> {};
#else
struct ll1_conflict_case : grammar<"msg -> go go opt stop\nopt -> hi | lo\nhi -> h | ε\nlo -> unechoed"> {};
#endif
static_assert(assert_ll1<ll1_conflict_case>());

struct E;
struct id;
using one_rule = rules<rule<E, seq<id>>>;

#ifdef FAIL_RULE_WITHOUT_ALTERNATIVES
// expect: "E"
// expect: an empty one is seq<>
// expect in C++26: `E` has no alternative
using bare_head = rules<rule<E>>;
#else
using bare_head = rules<rule<E, seq<>>>;
#endif
static_assert(!is_left_recursive_v<bare_head>);

#ifdef FAIL_SAME_TYPE_NAMES
// expect: the same full name. Rename one of them
// expect in C++26: two types are named
using alike = rules<rule<symbol<"S">, seq<int, symbol<"int">>>>;
#else
using alike = rules<rule<symbol<"S">, seq<int, symbol<"integer">>>>;
#endif
static_assert(!is_left_recursive_v<alike>);

#ifdef FAIL_OPTION_TWICE
// expect: give at most one method
using with_options = remove_left_recursion_t<one_rule, method::textbook, method::automatic>;
#else
using with_options = remove_left_recursion_t<one_rule, method::textbook, no_empty_tails>;
#endif

struct middle : grammar<"s -> a s a | a"> {};
#ifdef FAIL_LOST_SENTENCE
// expect: ordered choice would refuse the sentence shown
// expect: "s"
// expect in C++26: ordered choice would refuse the sentence `a a a a a`, by a choice in `s`
using greedy = top_down_t<middle>;
#elif !defined(UNLEFT_ONE_CASE)
using greedy = top_down_t<middle, lossy>;
#endif

struct forgetful : grammar<"%left % \n e -> e % e | e . n | n"> {};
#ifdef FAIL_NO_PRECEDENCE
// expect: the operator shown first has no precedence
// expect: "."
// expect in C++26: `.` has no precedence, though other operators of `e` have one
using grouped = top_down_t<forgetful>;
#elif !defined(UNLEFT_ONE_CASE)
using grouped = remove_left_recursion_t<forgetful>;
#endif

#ifdef FAIL_HEADS_NO_RULE
// expect: this symbol heads no rule of the grammar
using asked = rule_t<one_rule, id>;
#else
using asked = rule_t<one_rule, E>;
#endif
[[maybe_unused]] constexpr asked answer;

#ifdef FAIL_NO_SUCH_PRODUCTION
// expect: no production with this number
using written = original_t<one_rule, 1>;
#else
using written = original_t<one_rule, 0>;
#endif

} // namespace
