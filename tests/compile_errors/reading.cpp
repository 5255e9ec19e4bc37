// A grammar's text cannot be read. Each case goes through another entry of the library.
#include <unleft/meta/hana.hpp>

namespace {

using namespace unleft;

#ifdef FAIL_NOT_TEXT
// expect: not_text<unleft::detail::line<2>
// expect: Give the grammar as UTF-8 text
// expect in C++26: grammar:2:6: error: this is not text
struct not_text_case : grammar<"A -> B\nB -> \x01"> {};
#else
struct not_text_case : grammar<"A -> B\nB -> b"> {};
#endif
static_assert(!is_left_recursive_v<not_text_case>);

#ifdef FAIL_NO_RULES
// expect: the grammar has no rule
// expect in C++26: there is no rule
struct no_rules_case : grammar<"# nothing"> {};
#else
struct no_rules_case : grammar<"A -> a"> {};
#endif
static_assert(is_ll1_v<no_rules_case>);

#ifdef FAIL_NOT_A_RULE
// expect: not_a_rule<unleft::detail::line<1>
// expect: "Title"
// expect: Begin a rule with a name and an arrow
// expect in C++26: grammar:1:1: error: this line is not a rule
// absent: unechoed
struct not_a_rule_case : grammar<"Title\nA -> unechoed"> {};
#else
struct not_a_rule_case : grammar<"# Title\nA -> unechoed"> {};
#endif
static_assert(assert_no_left_recursion<not_a_rule_case>());

#ifdef FAIL_UNEXPECTED_TEXT
// expect: syntax error
// expect in C++26: is not an escape
struct unexpected_text_case : grammar<"A -> '\\q'"> {};
#else
struct unexpected_text_case : grammar<"A -> '\\n'"> {};
#endif
static_assert(assert_ll1<unexpected_text_case>());

#ifdef FAIL_UNCLOSED
// expect: unclosed<unleft::detail::line<2>
// expect: Close it
// expect in C++26: this quote is not closed
// absent: unechoed
struct unclosed_case : grammar<"A -> unechoed\n| 'b"> {};
#else
struct unclosed_case : grammar<"A -> unechoed\n| 'b'"> {};
#endif
static_assert(!is_left_recursive_v<left_factor_t<remove_left_recursion_t<unclosed_case>>>);

#ifdef FAIL_BAD_DECLARATION
// expect: "%lefft"
// expect: this declaration is wrong
// expect in C++26: `%lefft` is not a declaration
struct bad_declaration_case : grammar<"%lefft +\nA -> a + a"> {};
#else
struct bad_declaration_case : grammar<"%left +\nA -> a + a"> {};
#endif
[[maybe_unused]] constexpr auto declared = text_v<bad_declaration_case>;

#ifdef FAIL_UNDEFINED_NAME
// expect: "numbr"
// expect: "number"
// expect: a second one is the nearest match
// expect in C++26: did you mean `number`?
struct undefined_name_case : grammar<"%token number\nA -> numbr"> {};
#else
struct undefined_name_case : grammar<"%token number\nA -> number"> {};
#endif
using as_types = rules_t<undefined_name_case>;

#ifdef FAIL_TWO_READINGS
// expect: "||"
// expect: can be read in two ways
// expect in C++26: `||` may be a terminal
struct two_readings_case : grammar<"A -> a || b"> {};
#else
struct two_readings_case : grammar<"A -> a '||' b"> {};
#endif
[[maybe_unused]] constexpr auto as_values = productions_v<two_readings_case>;

#ifdef FAIL_LOOKS_LIKE_COMPACT
// expect: "Sa"
// expect: use notation::compact
// expect in C++26: `Sa` heads no rule
struct looks_like_compact_case : grammar<"S -> Sa | b"> {};
#else
struct looks_like_compact_case : grammar<"S -> S a | b"> {};
#endif
static_assert(is_left_recursive_v<looks_like_compact_case>);

#ifdef FAIL_LOOKS_LIKE_EBNF
// expect: Use notation::ebnf
// expect in C++26: looks like EBNF
struct looks_like_ebnf_case : grammar<"list -> item* end"> {};
#else
struct looks_like_ebnf_case : grammar<"list -> item * end"> {};
#endif
using as_start = start_t<looks_like_ebnf_case>;

#ifdef FAIL_LOOKS_LIKE_YACC
// expect: Use notation::yacc
// expect in C++26: as in yacc
struct looks_like_yacc_case : grammar<"a : b ;"> {};
#else
struct looks_like_yacc_case : grammar<"a -> b"> {};
#endif
static_assert(same_rules_v<grammar<"a -> b">, looks_like_yacc_case>);

#ifdef FAIL_LOOKS_LIKE_ANTLR
// expect: Use notation::antlr
// expect in C++26: looks like an ANTLR file
struct looks_like_antlr_case : grammar<"grammar G;\na : b ;"> {};
#else
struct looks_like_antlr_case : grammar<"a -> b"> {};
#endif
using as_set = first_t<trim_t<looks_like_antlr_case>, symbol<"a">>;

#ifdef FAIL_UNSUPPORTED
// expect: not context-free
// expect in C++26: grammar:1:9: error:
struct unsupported_case : grammar<"a ::= b - c", notation::ebnf> {};
#else
struct unsupported_case : grammar<"a ::= b '-' c", notation::ebnf> {};
#endif
static_assert(!is_left_recursive_v<unsupported_case>);

#define TIMES_10(text) text text text text text text text text text text
#define NESTED_100(text) TIMES_10(TIMES_10("(")) text TIMES_10(TIMES_10(")"))
#ifdef FAIL_NESTED_TOO_DEEP
// expect: Give the inner part a rule of its own
// expect in C++26: grammar:1:107: error:
struct nested_case : grammar<"a ::= " NESTED_100("('b')"), notation::ebnf> {};
#else
struct nested_case : grammar<"a ::= " NESTED_100("'b'"), notation::ebnf> {};
#endif
static_assert(!is_left_recursive_v<nested_case>);

} // namespace
