#include <unleft/unleft.hpp>

#include <string>
#include <string_view>

namespace parser_errors {

using unleft::on, unleft::token, unleft::value;

struct sums : unleft::grammar<"sum -> sum + number | number"> {};

constexpr auto number = token<"number">(unleft::integer<int>);
constexpr auto add = [](int left, int right) { return left + right; };

#ifdef FAIL_NO_SUCH_PRODUCTION
// expect: names a production that the grammar does not have
// expect: sum -> sum - number
constexpr auto p = unleft::parser<sums, int>(number, on<"sum -> sum - number">(add));
#endif

#ifdef FAIL_NO_SUCH_TERMINAL
// expect: no terminal of the grammar
// expect: numbre
constexpr auto p = unleft::parser<sums>(token<"numbre">(unleft::integer<int>));
#endif

#ifdef FAIL_NO_SUCH_RULE
// expect: heads no rule
// expect: product
constexpr auto p = unleft::parser<sums>(number, value<"product", int>);
#endif

#ifdef FAIL_GIVEN_TWICE
// expect: for the same thing
constexpr auto p = unleft::parser<sums, int>(number, on<"sum -> sum + number">(add), on<"sum->sum+number">(add));
#endif

#ifdef FAIL_MISSING_TOKEN
// expect: bare name without a token
// expect: "number"
constexpr auto p = unleft::parser<sums>();
#endif

#ifdef FAIL_WRONG_ARGUMENTS
// expect: cannot be called with the types shown
// expect: sum -> sum + number
constexpr auto p = unleft::parser<sums, int>(
    number, on<"sum -> sum + number">([](int left, char /*plus*/, int right) { return left + right; }));
#endif

#ifdef FAIL_WRONG_RESULT
// expect: but its rule has the second
constexpr auto p =
    unleft::parser<sums, int>(number, on<"sum -> sum + number">([](int /*left*/, int /*right*/) { return "text"; }));
#endif

#ifdef FAIL_MISSING_ACTION
// expect: this production needs an action
// expect: sum -> sum + number
const bool accepted = unleft::parser<sums, int>(number).parse("1").has_value();
#endif

#ifdef FAIL_NO_SUCH_ENTRY
// expect: heads no rule
// expect: total
const bool accepted = unleft::parser<sums>(number).parse<"total">("1").has_value();
#endif

#ifdef FAIL_NO_BASE_CASE_IN_PARSER
// expect: Add a base case
// expect in C++26: `list` derives no sentence
struct endless : unleft::grammar<"list -> list ','"> {};
constexpr auto p = unleft::parser<endless>();
#endif

#ifdef FAIL_KIND_FOR_TEXT
// expect: For kinds, call parse_tokens
const bool accepted = unleft::parser<sums>(token<"number">(1), token<"+">(2)).parse("1").has_value();
#endif

#ifdef FAIL_TERMINAL_WITHOUT_KIND
// expect: does not know the kind of the terminal shown
// expect: "+"
constexpr int kinds[] = {1};
const bool accepted =
    unleft::parser<sums>(token<"number">(1)).parse_tokens(kinds, [](int kind) { return kind; }).has_value();
#endif

#ifdef FAIL_MATCHER_FOR_KIND
// expect: parse_tokens needs its kind
// expect: "number"
constexpr int kinds[] = {1};
const bool accepted =
    unleft::parser<sums>(number, token<"+">(2)).parse_tokens(kinds, [](int kind) { return kind; }).has_value();
#endif

#ifdef FAIL_NO_STATE
// expect: Pass a state
const bool accepted =
    unleft::parser<sums>(number, on<"sum -> number">(unleft::with_context([](auto& c, int /*first*/) { c.state(); })))
        .parse("1")
        .has_value();
#endif

#ifdef FAIL_MIXED_VALUES
// expect: values of different types
struct mixed : unleft::grammar<"s ::= (number | name)", unleft::notation::ebnf> {};
constexpr auto p = unleft::parser<mixed>(number, token<"name">(unleft::identifier),
                                         on<"s -> (number | name)">([](auto /*either*/) {}));
#endif

#ifdef FAIL_MIXED_VALUES_WITHOUT_AN_ACTION
// expect: values of different types
struct mixed : unleft::grammar<"s ::= (number | name)", unleft::notation::ebnf> {};
const bool accepted = unleft::parser<mixed, int>(number, token<"name">(unleft::identifier)).parse("1").has_value();
#endif

#ifdef FAIL_WRONG_ARGUMENTS_FOR_TOKENS
// expect: cannot be called with the types shown
constexpr int kinds[] = {1};
const bool accepted =
    unleft::parser<sums>(token<"number">(1), token<"+">(2), on<"sum -> number">([](std::string_view /*text*/) {}))
        .parse_tokens(kinds, [](int kind) { return kind; })
        .has_value();
#endif

struct letters : unleft::grammar<"word ::= [a-z] [0-9]?", unleft::notation::ebnf> {};
struct query : unleft::grammar<"grammar Q; options { caseInsensitive = true; } s : 'select' '*' 'from' ;",
                               unleft::notation::antlr> {};

#ifdef FAIL_DESCRIBED_TERMINAL
// expect: describes characters
// expect: "? any letter ?"
struct prose : unleft::grammar<"word = ? any letter ? ;", unleft::notation::ebnf> {};
constexpr auto p = unleft::parser<prose>(unleft::bare_keywords);
#endif

#ifdef FAIL_CASE_INSENSITIVE_KINDS
// expect: would match only its own spelling
// expect: "select, from"
constexpr auto p = unleft::parser<query>(token<"*">("*"));
#endif

#ifdef FAIL_TOKEN_RULE_FOR_KINDS
// expect: parse_tokens needs its kind
// expect: "[a-z], [0-9]"
constexpr const char* words[] = {"a"};
const bool accepted = unleft::parser<letters>().parse_tokens(words, [](const char* word) { return word; }).has_value();
#endif

#ifdef FAIL_MALFORMED_PATTERN
// expect: malformed
// expect: line<2>
// expect: "[9-0]+"
// expect in C++26: grammar:2:13: error: the range `9-0` does not lead
struct backwards : unleft::grammar<"s -> n\n%pattern n /[9-0]+/"> {};
constexpr auto p = unleft::parser<backwards>();
#endif

#ifdef FAIL_EMPTY_PATTERN
// expect: matches the empty text
// expect: "[0-9]*"
// expect in C++26: the pattern /[0-9]*/ matches the empty text
constexpr auto p = unleft::parser<sums>(token<"number">(unleft::pattern<"[0-9]*">));
#endif

#ifdef FAIL_MISSPELT_LABEL
// expect: label<...> names something that is no rule or terminal
// expect: "numbr"
// expect: "number"
constexpr auto p = unleft::parser<sums>(number, unleft::label<"numbr", "a number">);
inline bool is_mended() {
    return p.recover("1 +").has_value() && p.recover_tree("1 +").has_value();
}
#endif

#ifdef FAIL_TWO_LABELS
// expect: two options of the parser are for the same thing
// expect: "sum"
constexpr auto p = unleft::parser<sums>(number, unleft::label<"sum", "a sum">, unleft::label<"sum", "a total">);
#endif

struct guarded : unleft::grammar<"s : 'n'\n | {isType()}? 'word' ;", unleft::notation::antlr> {};

#ifdef FAIL_IGNORED_PREDICATE
// expect: ignored_code<unleft::detail::line<2>
// expect: give the option unleft::lossy
// expect in C++26: grammar:2:4: error: this predicate is dropped
constexpr auto p = unleft::parser<guarded>();
#endif

#ifdef FAIL_IGNORED_ACTION_OF_A_LEXER_RULE
// expect: ignored_code<unleft::detail::line<2>
// expect: "{...}"
// expect in C++26: this action is dropped
struct retyping : unleft::grammar<"s : N ;\nN : [0-9] {setType(M);} ;", unleft::notation::antlr> {};
constexpr auto p = unleft::parser<retyping>();
#endif

#ifdef FAIL_OPERATOR_WITHOUT_A_PRECEDENCE
// expect: the operator shown first has no precedence
// expect: "."
// expect in C++26: `.` has no precedence
constexpr auto p = unleft::parser<unleft::grammar<"%left %\ne -> e % e | e . n | n">>(unleft::bare_keywords);
#endif

struct layout : unleft::grammar<"tokens { INDENT }\ns : INDENT? WORD EOF ;\nWORD : [a-z]+ ;", unleft::notation::antlr> {
};

#ifdef FAIL_TEXT_WITHOUT_THE_FILTER
// expect: no lexer rule gives the terminal shown
// expect: "INDENT"
const bool accepted = unleft::parser<layout>().parse("a").has_value();
#endif

#ifdef FAIL_NO_TOKEN_TO_MAKE
// expect: token_of<...> names something that is no terminal
// expect: "INDNET"
// expect: "INDENT"
const auto made = unleft::parser<layout>().token_of<"INDNET">(0);
#endif

#ifdef FAIL_TOKEN_FOR_THE_END
// expect: the input ends where the tokens do
// expect: "EOF"
const auto made = unleft::parser<layout>().token_of<"EOF">(0);
#endif

#ifdef FAIL_TOKENS_OF_CHARACTERS
// expect: there are no tokens to filter
const auto cut = unleft::parser<letters>().tokens("a1");
#endif

// The twins of all the cases above.
#ifndef UNLEFT_ONE_CASE
constexpr auto laid_out = unleft::parser<layout>(unleft::filter_token<"INDENT">);
static_assert(laid_out.parse("a") && laid_out.token_of<"INDENT">(0).name() == "INDENT");

constexpr auto p = unleft::parser<sums, void>(number, value<"sum", int>, on<"sum -> sum + number">(add));
static_assert(*p.parse<"sum">("1 + 2") == 3);

static_assert(
    unleft::parser<sums>(number, unleft::label<"number", "a number">, unleft::label<"sum", "a sum">).parse("1"));

constexpr auto unguarded = unleft::parser<guarded>(unleft::lossy);
static_assert(unguarded.parse("word") && unguarded.warnings().starts_with("line 2: this predicate is dropped"));

constexpr int kinds[] = {1, 2, 1};
static_assert(unleft::parser<sums>(token<"number">(1), token<"+">(2)).parse_tokens(kinds, [](int kind) {
    return kind;
}));

struct alike : unleft::grammar<"s ::= (number | count)", unleft::notation::ebnf> {};
constexpr auto counted = [](int total) {
    const auto count = unleft::with_context([](auto& c, int found) { c.state() += found; });
    return unleft::parser<alike>(number, token<"count">(unleft::integer<int>), on<"s -> (number | count)">(count))
                   .parse("2", total)
               ? total
               : 0;
};
static_assert(counted(1) == 3);

static_assert(
    unleft::parser<letters>(token<"[a-z]">(unleft::identifier), token<"[0-9]">(unleft::integer<int>)).parse("a 1"));
static_assert(unleft::parser<query>(token<"select">(unleft::identifier), token<"from">(unleft::identifier))
                  .parse("SELECT * From"));
#endif

} // namespace parser_errors
