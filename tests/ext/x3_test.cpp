#include <unleft/ext/x3.hpp>

#include <helpers/grammars.hpp>
#include <helpers/small_stack.hpp>

#include <doctest/doctest.h>

#include <forward_list>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace unleft::test::with_x3 {
namespace {

namespace spirit = boost::spirit::x3;
using failure = spirit::expectation_failure<const char*>;

/// The attribute, then the text that is left; or the error.
template <class Attribute = std::string>
std::string run(const auto& parser, const std::string& text, auto show) {
    const char* first = text.data();
    Attribute attribute{};
    try {
        const bool matched = spirit::phrase_parse(first, text.data() + text.size(), parser, spirit::lit(' '), attribute,
                                                  spirit::skip_flag::dont_post_skip);
        return (matched ? show(attribute) : "no") + "|" + first;
    } catch (const failure& error) {
        return std::to_string(error.where() - text.data()) + ": " + error.which();
    }
}

std::string text_from(const auto& parser, const std::string& text) {
    return run(parser, text, [](const std::string& value) { return value; });
}

std::string numbers_from(const auto& parser, const std::string& text) {
    return run<std::vector<int>>(parser, text, [](const std::vector<int>& values) {
        std::string shown;
        for (const int value : values) shown += (shown.empty() ? "" : " ") + std::to_string(value);
        return shown;
    });
}

} // namespace

struct arithmetic : grammar<R"(
    E -> E + T | E - T | T
    T -> T / F | F
    F -> ( E ) | number
)"> {};

const auto sum = x3::parser<arithmetic, int>(
    token<"number">(spirit::int_), on<"E -> E + T">(std::plus{}), on<"E -> E - T">(std::minus{}), max_depth<3>,
    on<"T -> T / F">(with_context([](auto& c, int left, int right) -> result<int> {
        if (right == 0) return c.fail("division by zero");
        return left / right;
    })));

TEST_CASE("the parser composes with sequences, lists, alternatives and a skipper") {
    CHECK(numbers_from('[' >> sum % ',' >> ']', " [ 10 - 3 - 2, 48/6/2 , (1) ] ") == "5 4 1| ");
    CHECK(numbers_from(*(sum | '?' >> spirit::attr(7)), "1-1 ? 2+") == "0 7 2|+");
    CHECK(numbers_from(*(sum - '0'), "1+1 0") == "2| 0");
    CHECK(numbers_from(sum >> -(';' >> sum), "1; (2") == "1|; (2");
    CHECK(numbers_from(*spirit::lexeme[sum], "1+2 -3") == "3 -3|");
    CHECK(numbers_from(*(spirit::rule<struct sum_id, int>{} = sum), "2-1") == "1|");

    int seen = 0;
    CHECK(numbers_from(spirit::omit[sum[([&](auto& c) { seen += spirit::_attr(c); })]] >> ';' >> *sum, "9-1;") == "|");
    CHECK(seen == 8);
}

TEST_CASE("an operator that could be a sign loses no sentence") {
    CHECK(numbers_from(*sum, "10 -3 - -2") == "9|");
}

TEST_CASE("a failure consumes nothing, not even what the skipper takes") {
    CHECK(numbers_from(+sum, " (1") == "no| (1");
    CHECK(numbers_from(+sum, " 1 + 1/0") == "no| 1 + 1/0");
    CHECK(numbers_from(+sum, "(((1)))") == "1|");
    CHECK(numbers_from(+sum, "((((1))))") == "4: unleft: the input is nested too deeply; see max_depth");
    CHECK(numbers_from('=' >> spirit::expect[sum] >> ';' >> *sum, "=x") == "1: E");
}

TEST_CASE("a long chain and a long list need no stack, and forward iterators suffice") {
    std::string text = "0";
    for (int count = 0; count != 30'000; ++count) text += "-1";
    for (int count = 0; count != 3'000; ++count) text += ",1+1";
    const std::forward_list<char32_t> letters(text.begin(), text.end());
    std::vector<int> values;
    CHECK(spirit::parse(letters.begin(), letters.end(), sum % spirit::standard_wide::lit(L','), values));
    CHECK(values.size() == 3'001);
    CHECK(values.front() == -30'000);
}

// The rows of the table of faults, and leaves that match nothing.

struct faults : grammar<R"(
    S     -> 1 pair | 2 value | 3 item
    pair  -> any & t
    any   -> pair | t
    value -> call | index | name
    call  -> value ( )
    index -> value [ value ]
    item  -> letter | pad pad item z
)"> {};

const auto pad = spirit::rule<struct pad_id, std::string>{} =
    spirit::string("p") | spirit::attr(std::string("long enough to be moved from;"));

const auto rows = x3::parser<faults, std::string>(
    bare_keywords, token<"name">(spirit::lexeme[+spirit::alpha]), token<"letter">(spirit::string("k")),
    token<"pad">(x3::nullable(pad)), on<"any -> t">([] { return "t"; }),
    on<"pair -> any & t">([](const std::string& any) { return "(" + any + "&t)"; }),
    on<"call -> value ( )">([](const std::string& value) { return "call(" + value + ")"; }),
    on<"index -> value [ value ]">(
        [](const auto& left, const auto& right) { return "index(" + left + "," + right + ")"; }),
    on<"item -> pad pad item z">(
        [](const auto& one, const auto& two, const auto& item) { return "(" + one + two + item + "z)"; }));

TEST_CASE("a greedy loop does not eat what follows, and chains of suffixes group to the left") {
    CHECK(text_from(rows, "1 t & t") == "(t&t)|");
    CHECK(text_from(rows, "1 t & t & t") == "((t&t)&t)|");
    CHECK(text_from(rows, "1 t") == "no|1 t");
    CHECK(text_from(rows, "1 t & to") == "no|1 t & to");
    CHECK(text_from(rows, "2 name ( ) [ t ] ( )") == "call(index(call(name),t))|");
}

TEST_CASE("a nullable leaf may hide left recursion, and has its value each time") {
    const std::string empty = "long enough to be moved from;";
    CHECK(text_from(rows, "3 p k z z") == "(p" + empty + "(" + empty + empty + "kz)z)|");
    CHECK(text_from(rows, "3 p p p k z") == "no|3 p p p k z");
}

struct split_operands : grammar<R"(
    %left +
    %left *
    top -> v | x
    v -> n
    x -> v + v | v + x | x * v | v * v | x + v
)"> {};

TEST_CASE("precedence holds where the operands stand in two rules") {
    const auto value = x3::parser<split_operands, int>(
        token<"n">(spirit::int_), on<"x -> v + v">(std::plus{}), on<"x -> v + x">(std::plus{}),
        on<"x -> x + v">(std::plus{}), on<"x -> x * v">(std::multiplies{}), on<"x -> v * v">(std::multiplies{}));
    CHECK(numbers_from(value % ',', "2+3*4, 2*3+4") == "14 10|");
}

// Precedence, literals that overlap, the context, and a leaf that calls the parser again.

struct operators : grammar<R"(
    %left --
    %left >
    %left >>
    %left -
    %right ^
    %right 'not'
    e -> e > e | e >> e | e - e | e ^ e | e -- | 'not' e | 'list' < e > | name | group
)"> {};

struct tries;
using tree = std::unique_ptr<std::string>;

const spirit::rule<struct group_id, std::string> group = "group";
const auto count_try = spirit::eps[([](auto& c) { ++spirit::get<tries>(c); })];

const auto joined = [](const std::string& text) { return std::make_unique<std::string>("(" + text + ")"); };

const auto operation = x3::parser<operators, tree>(
    token<"name">(spirit::raw[count_try >> spirit::lexeme[+spirit::alpha]]), token<"group">(group),
    on<"e -> name">([](auto name) { return std::make_unique<std::string>(name.begin(), name.end()); }),
    on<"e -> group">([](const std::string& text) { return std::make_unique<std::string>(text); }),
    on<"e -> e _ e">(
        [](tree left, std::string_view op, tree right) { return joined(*left + std::string(op) + *right); }),
    on<"e -> e --">([](tree /*operand*/) -> tree { throw std::domain_error("decrement"); }),
    on<"e -> 'not' e">([](tree operand) { return joined("!" + *operand); }),
    on<"e -> 'list' < e >">(with_context([](auto& c, tree element) {
        spirit::get<tries>(c.state()) = 1000;
        return joined(*element + "@" + std::to_string(c.range().begin));
    })));

const auto shown = operation[([](auto& c) { spirit::_val(c) = *spirit::_attr(c); })];
const auto group_def = '(' >> spirit::expect[shown] >> spirit::expect[')'];
BOOST_SPIRIT_DEFINE(group)

TEST_CASE("operators, keywords and nested calls") {
    int count = 0;
    const auto parser = spirit::with<tries>(count)[group];

    SUBCASE("precedence holds, and each leaf is tried once where it could stand") {
        CHECK(text_from(parser, "(a > b >> c - d ^ e ^ f - g)") == "(a>(b>>((c-(d^(e^f)))-g)))|");
        CHECK(count == 8); // also after the first half of >>
    }
    SUBCASE("a keyword ends at a word boundary, and is not reserved") {
        CHECK(text_from(parser, "(not nota)") == "(!nota)|");
        CHECK(text_from(parser, "(a - not)") == "(a-not)|");
    }
    SUBCASE("a shorter literal is taken where the longest loses a sentence") {
        CHECK(text_from(parser, "(list< list<a>>)") == "((a@6)@0)|");
        CHECK(count == 1000);
    }
    SUBCASE("exceptions from leaves and actions get out") {
        CHECK(text_from(parser, "(a - (b c))") == holds(": ')'"));
        CHECK_THROWS_AS(text_from(parser, "(a - b --)"), std::domain_error);
    }
    SUBCASE("nesting through a leaf is linear, and has a limit") {
        CHECK(text_from(parser, std::string(100, '(') + "a" + std::string(100, ')')) == "a|");
        CHECK(count == 100);
        CHECK(text_from(parser, std::string(100'000, '(')) == holds("nested too deeply"));
    }
    SUBCASE("it ends in an error before a small stack does") {
        const std::string deepest = std::string(512, '(') + "a" + std::string(512, ')');
        std::string outcome;
        on_small_stack([&] { outcome = text_from(parser, deepest); });
        CHECK((outcome == "a|" || outcome == holds("nested too deeply")));
        on_small_stack([&] { outcome = text_from(parser, std::string(100'000, '(')); });
        CHECK(outcome == holds("nested too deeply"));
    }
}

TEST_CASE("a value that does not fit makes the parser fail") {
    using one = grammar<"s -> number">;
    const auto narrow = x3::parser<one, int>(token<"number">(spirit::long_long));
    CHECK(numbers_from(+narrow, "2147483647 4294967297") == "2147483647| 4294967297");

    const auto wide = x3::parser<one, long long>(token<"number">(spirit::long_long));
    const auto shown_number = [](int value) { return std::to_string(value); };
    CHECK(run<int>(wide, "-7", shown_number) == "-7|");
    CHECK(run<int>(wide, "4294967297", shown_number) == "no|4294967297");
}

struct words : grammar<"list -> list 'und' word | list × word | word"> {};

TEST_CASE("a recogniser, no_case, and a leaf that matches nothing without being declared so") {
    const auto list = x3::parser<words>(token<"word">(spirit::lexeme[spirit::omit[*spirit::char_("0-9")]]));
    const auto parser = spirit::no_case[list] >> spirit::attr(std::string("yes"));
    CHECK(text_from(parser, "1 UND 2 × 3 undé") == "yes| undé");
    CHECK(text_from(spirit::no_case[x3::parser<grammar<"s -> 'und'">>()] >> spirit::attr(std::string("yes")),
                    "und；") == "yes|；");
    CHECK(text_from(parser, "1 und x") ==
          "6: unleft: the leaf `word` matched nothing; make it consume input, or declare it nullable");
}

struct labelled : grammar<R"(
    list -> list , item | item
    item -> gap number | gap name : item | ( list ) | ( ! name ) | ( !! number )
    gap  -> ε
)"> {};

TEST_CASE("values and ranges are the same before and after the place where the search takes over") {
    const auto range = [](const auto& c) {
        return "@" + std::to_string(c.range().begin) + "-" + std::to_string(c.range().end);
    };
    const auto list = x3::parser<labelled, std::string>(
        token<"number">(spirit::int_), token<"name">(spirit::lexeme[+spirit::char_("a-z0")]),
        on<"gap -> ε">(with_context(range)),
        on<"item -> gap number">(with_context([&](auto& c, const std::string& gap, int number) {
            return gap + " " + std::to_string(number) + range(c);
        })),
        on<"item -> gap name : item">(
            [](const auto& /*gap*/, const std::string& name, const std::string& item) { return name + item; }),
        on<"item -> ( !! number )">([](int number) { return std::to_string(-number); }),
        on<"list -> list , item">(with_context([&](auto& c, const std::string& left, const std::string& right) {
            return left + "," + right + range(c);
        })));

    const std::string start = "@0-0 1@1-2,ab@8-8 2@9-10@1-10";
    CHECK(text_from(list, " 1 , ab: 2 ") == start + "| ");
    CHECK(text_from(list, " 1 , ab: 2, c:") == start + "|, c:");
    CHECK(text_from(list, " 1 , ab: 2,0:3") == start + ",0@13-13 3@13-14@1-14|"); // 0 is a number and a name
    CHECK(text_from(list, " 1 , ab: 2,(!!4) ") == start + ",-4@1-16| ");
    CHECK(text_from(list, repeated("n:(", 1, 100) + "5" + repeated(")", 1, 100)) ==
          repeated("n", 1, 100) + "@300-300 5@300-301|");
    CHECK(text_from(list, "(" + std::string(70'000, ' ') + "6)") == "@1-1 6@70001-70002|");
}

} // namespace unleft::test::with_x3
