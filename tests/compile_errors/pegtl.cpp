#include <unleft/ext/pegtl.hpp>

#include <helpers/pegtl_versions.hpp>

namespace unleft::test {

struct digits : grammar<"list -> list digit | digit"> {};

#ifdef FAIL_NAME_WITHOUT_A_RULE
// expect: a bare name without a PEGTL rule
// expect: "digit, letter"
struct list : pegtl::rule_for<grammar<"list -> list digit | letter">> {};
#else
struct list : pegtl::rule_for<digits, pegtl::token<"digit", peg::digit>> {};
#endif

#ifdef FAIL_WITHOUT_EXCEPTIONS
// flag: -fno-exceptions
// expect: Leave out -fno-exceptions
#endif

struct guarded : grammar<"%%\ns : 'a' %dprec 1 ;", notation::yacc> {};

#ifdef FAIL_IGNORED_CODE
// expect: a parser would ignore what is shown
// expect: "%dprec"
// expect in C++26: `%dprec` is dropped
struct unguarded : pegtl::rule_for<guarded> {};
#elif !defined(UNLEFT_ONE_CASE)
static_assert(pegtl::rule_for<guarded, pegtl::lossy>::warnings().starts_with("line 2: `%dprec` is dropped"));
#endif

template <class Rule>
struct action : peg::nothing<Rule> {};

#ifdef FAIL_ACTION_WITH_A_MATCH
// expect: Move the action to a leaf
// clang's trace ends: in PEGTL, which calls a rule from a function that is instantiated later
template <>
struct action<symbol<"list">> : peg::disable_action {};
#elif !defined(UNLEFT_ONE_CASE)
template <>
struct action<peg::digit> : peg::disable_action {};
#endif

#ifdef FAIL_ACTION_FOR_OTHER_STATES
// expect: an apply0() that takes these states
// clang's trace ends: in PEGTL, which calls a rule from a function that is instantiated later
template <>
struct action<symbol<"list">> {
    static void apply0(long& /*count*/) {}
};
#elif !defined(UNLEFT_ONE_CASE)
template <>
struct action<symbol<"list">> {
    static void apply0(int& count) { ++count; }
};
#endif

#ifdef FAIL_ACTION_FOR_A_MISSING_PRODUCTION
// expect: a production<...> that the grammar does not have
// expect: "list -> list digits"
// expect: "list -> list digit"
// with a later g++: 3500
// clang's trace ends: in PEGTL, which calls a rule from a function that is instantiated later
using longer_list = pegtl::production<"list -> list digits">;
#else
using longer_list = pegtl::production<"list -> list digit">;
#endif

template <>
struct action<longer_list> {
    static void apply0(int& count) { ++count; }
};

#ifdef FAIL_ACTION_ON_A_TERMINAL
// expect: it is a terminal and no head
// clang's trace ends: in PEGTL, which calls a rule from a function that is instantiated later
template <>
struct action<symbol<"digit">> : action<longer_list> {};
#endif

#ifdef FAIL_BUFFER_INPUT
// expect: Use memory_input, string_input or file_input
// clang's trace ends: in PEGTL, which calls a rule from a function that is instantiated later
using input = stream_input;
#else
using input = eager_input;
#endif

struct reader {
    static bool parse(input& in, int& count) { return peg::parse<list, action>(in, count); }
};

} // namespace unleft::test
