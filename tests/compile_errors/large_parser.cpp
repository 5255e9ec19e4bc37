// An error stays short however large the parser is. The grammar is not even wrapped in a struct.
#include <unleft/unleft.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace large_parser {

using unleft::on, unleft::token, unleft::with_context;

// NOLINTBEGIN(*-macro-*)
#define TEN(each, tens)                                                                                                \
    each(tens##0) each(tens##1) each(tens##2) each(tens##3) each(tens##4) each(tens##5) each(tens##6) each(tens##7)    \
        each(tens##8) each(tens##9)
#define SIXTY(each) TEN(each, 1) TEN(each, 2) TEN(each, 3) TEN(each, 4) TEN(each, 5) TEN(each, 6)

#define PRODUCTION(n) "expression -> expression '@" #n "' operand\n"
#define ACTION(n)                                                                                                      \
    on<"expression -> expression @" #n " operand">([](int left, int right) { return left + right + (n); }),
#define ACTION_WITH_STATE(n)                                                                                           \
    on<"expression -> expression @" #n " operand">(                                                                    \
        with_context([](auto& c, int left, int right) { return left + right + c.state().base; })),
#define BARE_NAME(n) "expression -> forgotten_" #n "\n"
#define STEP_OF_CYCLE(n) "a_rule_with_a_rather_long_name_" #n " x\na_rule_with_a_rather_long_name_" #n " -> "
// NOLINTEND(*-macro-*)

using expressions = unleft::grammar<SIXTY(PRODUCTION) R"(
    expression -> operand
    operand -> number | 'length' '(' a_rather_long_name_for_a_list_of_arguments ')'
    a_rather_long_name_for_a_list_of_arguments -> größe
)">;

struct settings {
    int base;
};

using names = std::vector<std::string>;

constexpr auto number = token<"number">(unleft::integer<int>);
constexpr auto size = token<"größe">(unleft::integer<int>);

#ifdef FAIL_WRONG_SIGNATURE
// expect: cannot be called with the types shown
// expect: "operand -> number"
constexpr auto p = unleft::parser<expressions, int>(SIXTY(ACTION) number, size,
                                                    on<"operand -> number">([](const names& /*all*/) { return 0; }));
const bool accepted = p.parse("1").has_value();
#endif

#ifdef FAIL_WRONG_SIGNATURE_OF_A_TEMPLATE
// expect: cannot be called with the types shown
// expect: "operand -> number"
constexpr auto p = unleft::parser<expressions, int>(
    SIXTY(ACTION) number, size, on<"operand -> number">([](auto one, auto other) { return one + other; }));
const bool accepted = p.parse("1").has_value();
#endif

#ifdef FAIL_EVERY_SIGNATURE_WRONG
// expect: cannot be called with the types shown
// expect: expression -> expression @10
constexpr auto p = unleft::parser<expressions, names>(SIXTY(ACTION) number, size);
#endif

#ifdef FAIL_EVERY_ACTION_MISSING
// expect: this production needs an action
// expect: expression -> expression @10
constexpr auto p = unleft::parser<expressions, int>(number, size);
const bool accepted = p.parse("1").has_value();
#endif

#ifdef FAIL_STATE_FORGOTTEN
// expect: Pass a state
constexpr auto p = unleft::parser<expressions, int>(SIXTY(ACTION_WITH_STATE) number, size);
const bool accepted = p.parse("1").has_value();
#endif

#ifdef FAIL_STATE_FORGOTTEN_WITH_A_RETURN_TYPE
// expect: Pass a state
constexpr auto add_base = with_context([](auto& c, int n) -> int { return c.state().base + n; });
constexpr auto p = unleft::parser<expressions, int>(SIXTY(ACTION) number, size, on<"operand -> number">(add_base));
const bool accepted = p.parse("1").has_value();
#endif

#ifdef FAIL_STATE_OF_A_NAMED_TYPE_FORGOTTEN
// expect: Pass a state
// expect: "operand -> number"
constexpr auto p = unleft::parser<expressions, int>(
    SIXTY(ACTION) number, size,
    on<"operand -> number">(with_context([](unleft::context<settings>& c, int n) { return c.state().base + n; })));
const bool accepted = p.parse("1").has_value();
#endif

#ifdef FAIL_TYPO_IN_A_PATTERN
// expect: the nearest match
// expect: "operand -> length ( arguments )"
// expect: a_rather_long_name_for_a_list_of_ar
constexpr auto p = unleft::parser<expressions, int>(SIXTY(ACTION) number, size,
                                                    on<"operand -> length ( arguments )">([](int n) { return n; }));
#endif

#ifdef FAIL_TYPO_IN_A_TOKEN
// expect: "numbre"
// expect: "number"
constexpr auto p = unleft::parser<expressions, int>(SIXTY(ACTION) token<"numbre">(unleft::integer<int>), size);
#endif

#ifdef FAIL_TYPO_IN_THE_START
// expect: "expresion"
// expect: "expression"
constexpr auto p = unleft::parser<expressions, int>(SIXTY(ACTION) number, size);
const bool accepted = p.tree<"expresion">("1").has_value();
#endif

#ifdef FAIL_TWO_TOKENS_FORGOTTEN
// expect: "number, gr<U+00F6><U+00DF>e"
constexpr auto p = unleft::parser<expressions, int>(SIXTY(ACTION) unleft::max_depth<9>);
#endif

#ifdef FAIL_SIXTY_TOKENS_FORGOTTEN
// expect: forgotten_10, forgotten_11,
// expect: more
constexpr auto p = unleft::parser<unleft::grammar<SIXTY(BARE_NAME)>>();
#endif

#ifdef FAIL_CYCLE_OF_SIXTY_RULES
// expect: "a_rule_with_a_rather_long_name_11"
// expect: "..."
// expect in C++26: a_rule_with_a_rather_long_name_11
struct cycle : unleft::grammar<"start -> " SIXTY(STEP_OF_CYCLE) "start y | z"> {};
static_assert(unleft::assert_no_left_recursion<cycle>());
#endif

#ifdef FAIL_CHECK_OF_A_LONG_TEXT
// expect: "expression"
// expect in C++26: expression
static_assert(unleft::assert_no_left_recursion<expressions>());
#endif

#ifndef UNLEFT_ONE_CASE
constexpr auto p = unleft::parser<expressions, int>(SIXTY(ACTION_WITH_STATE) number, size);
static_assert(*p.parse("1 @42 length(2)", settings{.base = 100}) == 103);
#endif

} // namespace large_parser
