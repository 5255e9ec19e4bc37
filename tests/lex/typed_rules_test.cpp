// Token rules in the parser templates. token_rules_test.cpp tries the rules themselves, at run time.
#include <unleft/unleft.hpp>

#include <doctest/doctest.h>

#include <string>
#include <string_view>
#include <thread>
#include <vector>

namespace typed_rules {

using namespace unleft;

struct sums : grammar<R"(
    %pattern number /[0-9]+/
    %skip /\s+|#[^\n]*/
    %left +
    e -> e + e | number | 'twice' ( e )
)"> {};

static constexpr int value_of(std::string_view digits) {
    int value = 0;
    for (const char digit : digits) value = (10 * value) + (digit - '0');
    return value;
}

constexpr auto adder =
    parser<sums, int>(on<"e -> number">(value_of), on<"e -> twice ( e )">([](int e) { return 2 * e; }),
                      on<"e -> e + e">([](int left, int right) { return left + right; }));

static_assert(*adder.parse("1 + twice(20) # the rest\n + 1") == 42);
static_assert(adder.parse("1 +\n  $").error().column() == 3);

TEST_CASE("a token with a pattern gives its text to the action") {
    CHECK(*adder.parse("1 + twice(20) # the rest\n + 1") == 42);
    CHECK(adder.parse("1 +\n  $").error().message() == "2:3: expected number or twice, found $");
    CHECK(adder.parse_prefix("1 + 2 $").consumed() == 5);
    CHECK(adder.recover("1 $ + 2 + + 3").errors().size() == 2);
}

TEST_CASE("threads share a parser with token rules") {
    int results[4] = {};
    std::vector<std::thread> threads;
    for (int& total : results)
        threads.emplace_back([&total] {
            for (int round = 0; round != 500; ++round) total += *adder.parse(std::to_string(round) + " + 1 # one");
        });
    for (std::thread& thread : threads) thread.join();
    for (const int total : results) CHECK(total == 125'250);
}

struct query : grammar<"q -> 'select' name | q ',' name"> {};

constexpr auto selection =
    parser<query>(token<"name">(pattern<R"(\p{Ll}+\d?)">), skip(space, pattern<R"(/\*(.|\n)*?\*/)">), ignore_case);

static_assert(selection.parse("SeLeCt a1, /* x */ é /* y */"));
static_assert(!selection.parse("select A")); // only literals ignore case
static_assert(!selection.parse("selectA"));
static_assert(pattern<"[a-c]+|x{2,3}">("abcd") == 3 && pattern<"[a-c]+|x{2,3}">("x") == 0);

TEST_CASE("patterns in options make one automaton with the keywords") {
    CHECK(selection.tree("SELECT selected , b")->to_string() == "(q (q SELECT selected) , b)");
    CHECK(selection.parse("select select").error().column() == 8);
    CHECK(selection.parse("select a /* b").error().is_incomplete());
    CHECK(pattern<"[a-c]+|x{2,3}">("xxxx") == 3);
}

struct tags : grammar<R"(
    grammar Tags;
    options { caseInsensitive = true; }
    page : (TEXT | '<' (IF | NAME | NUMBER | ~('>' | IF | NAME | NUMBER))* '>')* EOF ;
    OPEN : '<' -> pushMode(TAG) ;
    TEXT : ~'<'+ ;
    mode TAG;
    CLOSE : '>' -> popMode ;
    IF : 'if' ;
    NAME : LETTER+ ;
    NUMBER : [0-9]+ {is_small()}? ;
    SIGN : [=!] ;
    COMMENT : '(' (COMMENT | .)*? ')' -> channel(HIDDEN) ;
    SPACE : ' ' -> skip ;
    fragment LETTER : 'a'..'z' ;
)",
                      notation::antlr> {};

constexpr auto tag_parser = parser<tags>(lossy);

static_assert(tag_parser.parse("a b <IF x = (a (b) >) 1> c"));
static_assert(tag_parser.parse("a <$>").error().offset() == 3);
static_assert(tag_parser.warnings() ==
              "line 11: this predicate is dropped, so its lexer rule may match more; let the rule say it instead\n");

// Nothing is lost in a lexer rule that a token replaces.
static_assert(parser<tags>(token<"NUMBER">(integer<int>)).warnings().empty());

TEST_CASE("ANTLR's lexer rules need no option") {
    CHECK(tag_parser.tree("a b<If iffy=(>)1>")->to_string() == "(page 'a b' < If iffy = 1 > EOF)");
    CHECK(tag_parser.tree("<If iffy>")->root()[1].name() == "IF");
}

struct assignments : grammar<R"(
    s : NAME '=' (NUMBER | FLAG) ;
    FLAG : 'on' | 'off' ;
    NAME : [a-z]+ ;
    NUMBER : [0-9] ;
    COMMENT : '#' ~'\n'* -> skip ;
    BLANK : '_' -> skip ;
)",
                             notation::antlr> {};

TEST_CASE("a user's token takes the place of the rule that it overrides") {
    const auto p = parser<assignments>(token<"NAME">(identifier), token<"NUMBER">(integer<signed char>));
    CHECK(p.parse("Name1=127# c"));
    CHECK(p.parse("a=on")); // FLAG is the earlier rule
    CHECK_FALSE(p.parse("on=on"));
    CHECK_FALSE(p.parse("a = 1"));
    CHECK(p.parse("a=128").error().message() == "1:3: the number is too large");
}

TEST_CASE("with a token for each name, spaces are skipped as they are without lexer rules") {
    const auto p =
        parser<assignments>(token<"NAME">(identifier), token<"NUMBER">(integer<int>), token<"FLAG">(quoted<'"'>));
    CHECK(p.parse("on = \"x\" # c"));
    const auto own_skip = parser<assignments>(skip(space));
    CHECK(own_skip.parse("a = on"));
    CHECK_FALSE(own_skip.parse("a = on # c"));
}

struct numbers : grammar<R"(
    value  ::= 'true' | word | number
    word   ::= [a-z] [a-z#x2D]* '!'
    number ::= '0' | '0x' [0-9a-f]+ | [1-9] [0-9]*
)",
                         notation::ebnf> {};

constexpr auto hex_digits = parser<numbers>(
    value<"number", std::size_t>, on<"number -> '0'">([] { return std::size_t{0}; }),
    on<"number -> '0x' [0-9a-f]+">([](const std::vector<std::string_view>& digits) { return digits.size(); }),
    on<"number -> [1-9] [0-9]*">([](std::string_view first, const auto& /*rest*/) { return first.size(); }));

static_assert(hex_digits.parse("true") && hex_digits.parse("true!") && !hex_digits.parse("true !"));
static_assert(*hex_digits.parse<"number">("0x0f0") == 3);

TEST_CASE("classes and literals may overlap, and a literal stays one leaf") {
    CHECK(hex_digits.tree("true")->to_string() == "(value true)");
    CHECK(hex_digits.tree("true-!")->to_string() == "(value (word t r u e - !))");
    CHECK(hex_digits.tree("0x0")->root()[0][1].name() == "[0-9a-f]");
    CHECK(*hex_digits.parse<"number">("0xabcd") == 4);
    CHECK(hex_digits.parse_prefix("120x").consumed() == 3);
    CHECK(hex_digits.parse("0y").error().message() == "1:2: expected x or end of input, found y");
    CHECK(hex_digits.recover("0y").errors().size() == 1);
}

} // namespace typed_rules
