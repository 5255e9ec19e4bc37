#include <unleft/ext/pegtl_rules.hpp>

#include <helpers/pegtl_versions.hpp>

namespace unleft::test::refused_rules {

using peg::one, peg::opt, peg::seq, peg::sor;

struct x : one<'x'> {};
struct expr;
struct call : seq<expr, one<'('>, one<')'>> {};

template <class Rule>
struct action : peg::nothing<Rule> {};
template <class Rule>
struct control : peg::normal<Rule> {};

#ifdef FAIL_LEFT_RECURSIVE
// expect: left-recursive
// expect: "expr"
// expect: "call"
// expect in C++26: expr -> call -> expr
struct expr : sor<call, x> {};
static_assert(assert_no_left_recursion<pegtl::grammar_of<expr>>());
#endif

#ifdef FAIL_NOT_YET_DEFINED
// expect: the first name shown is not defined
// expect: "later"
// expect in C++26: `later` is declared, but not yet defined
struct later;
static_assert(!is_left_recursive_v<pegtl::grammar_of<opt<later>>>);
struct expr : x {};
#endif

#ifdef FAIL_SEVERAL_OPERATORS
// with the host's trace: 4500
// clang's trace ends: in PEGTL's match, which it compiles last
// expect: Write a rule for each level of precedence, or use rule_for with %left
// expect: refused_rules::expr
struct expr : sor<seq<expr, one<'+'>, expr>, seq<expr, one<'*'>, expr>, x> {};
#endif

#ifdef FAIL_OTHER_COMBINATOR
// with the host's trace: 4500
// clang's trace ends: in PEGTL's match, which it compiles last
// expect: goes through the rule shown, which cannot be rewritten
// expect: refused_rules::ahead
struct ahead : peg::at<expr> {};
struct expr : sor<seq<ahead, x>, x> {};
#endif

#ifdef FAIL_TWO_CALLS_AT_ONE_PLACE
// with the host's trace: 4500
// clang's trace ends: in PEGTL's match, which it compiles last
// expect: a left-recursive call that can match nothing, and then makes another
struct expr : seq<opt<call>, opt<expr, one<'!'>>, x> {};
#endif

#ifdef FAIL_NO_BASE_CASE
// with the host's trace: 4500
// clang's trace ends: in PEGTL's match, which it compiles last
// expect: Add a base case
struct expr : sor<call> {};
#endif

#ifdef FAIL_OTHER_LEFT_OPERAND
// with the host's trace: 4500
// clang's trace ends: in PEGTL's match, which it compiles last
// expect: takes other operands on its left than on its right
struct expr : sor<seq<opt<expr>, one<'-'>, expr>, x> {};
#endif

#ifdef FAIL_HIDDEN_RIGHT_OPERAND
// with the host's trace: 4500
// clang's trace ends: in PEGTL's match, which it compiles last
// expect: holds the right operand
// expect: refused_rules::silent
struct silent : peg::disable<expr> {};
struct expr : sor<seq<expr, one<'-'>, silent>, x> {};
#endif

#ifdef FAIL_TOO_LARGE
// with the host's trace: 9000
// clang's trace ends: in PEGTL's match, which it compiles last
// expect: too large to rewrite
template <int Depth>
struct doubling : sor<seq<doubling<Depth - 1>, x>, seq<doubling<Depth - 1>, one<'y'>>> {};
template <>
struct doubling<0> : sor<expr, x> {};
struct expr : doubling<10> {};
#endif

#ifdef FAIL_ACTION_WITH_MATCH
// with the host's trace: 9000
// clang's trace ends: in PEGTL's match, which it compiles last
// expect: a match() of its own or of its action
// expect: refused_rules::call
struct expr : sor<call, x> {};
template <>
struct action<call> : peg::disable_action {};
#endif

#ifdef FAIL_RULE_WITH_MATCH
// with the host's trace: 9000
// clang's trace ends: in PEGTL's match, which it compiles last
// expect: a match() of its own or of its action
struct expr : sor<call, x> {
    static bool match(auto& in) { return in.empty(); }
};
#endif

#ifdef FAIL_MISTYPED_APPLY
// with the host's trace: 9000
// clang's trace ends: in PEGTL's match, which it compiles last
// expect: needs either an apply() or an apply0()
struct expr : sor<call, x> {};
template <>
struct action<call> {
    static void apply0(int& /*state*/) {}
};
#endif

#ifdef FAIL_CONTROL_WITH_MATCH
// with the host's trace: 9000
// clang's trace ends: in PEGTL's match, which it compiles last
// expect: Let it call normal<Rule>::match
struct expr : sor<call, x> {};
template <>
struct control<expr> : peg::normal<expr> {
    template <peg::apply_mode Apply, peg::rewind_mode Rewind, template <class...> class Action,
              template <class...> class Control>
    static bool match(auto& in) {
        return peg::match<expr, Apply, Rewind, Action, Control>(in);
    }
};
#endif

#ifndef UNLEFT_ONE_CASE
struct expr : sor<call, seq<expr, one<'-'>, expr>, x> {};
#endif

[[maybe_unused]] static bool is_expression(eager_input& in) {
    return peg::parse<pegtl::rewritten<expr>, action, control>(in);
}

} // namespace unleft::test::refused_rules
