// What the adapters for X3 and for Boost.Parser have in common. It is compiled once for each.
#include <ext/attributed_host.hpp>
#include <helpers/grammars.hpp>
#include <helpers/small_stack.hpp>

#include <doctest/doctest.h>

#include <forward_list>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace unleft::test::with_attributes {

struct arithmetic : grammar<R"(
    E -> E + T | E - T | T
    T -> T / F | F
    F -> ( E ) | number
)"> {};

const auto sum = adapter::parser<arithmetic, int>(
    token<"number">(host::int_), on<"E -> E + T">(std::plus{}), on<"E -> E - T">(std::minus{}), max_depth<3>,
    on<"T -> T / F">(with_context([](auto& c, int left, int right) -> result<int> {
        if (right == 0) return c.fail("division by zero");
        return left / right;
    })));

TEST_CASE("the parser composes with sequences, lists, alternatives and a skipper") {
    CHECK(numbers_from('[' >> sum % ',' >> ']', " [ 10 - 3 - 2, 48/6/2 , (1) ] ") == "5 4 1| ");
    CHECK(numbers_from(*(sum | '?' >> host::attr(7)), "1-1 ? 2+") == "0 7 2|+");
    CHECK(numbers_from(*(sum - '0'), "1+1 0") == "2| 0");
    CHECK(numbers_from(*host::lexeme[sum], "1+2 -3") == "3 -3|");

    int seen = 0;
    CHECK(numbers_from(host::omit[sum[([&](auto& c) { seen += _attr(c); })]] >> ';' >> *sum, "9-1;") == "|");
    CHECK(seen == 8);
}

TEST_CASE("an operator that could be a sign loses no sentence") {
    CHECK(number_from(sum, "10 -3 - -2") == "9|");
}

TEST_CASE("a failure consumes nothing, not even what the skipper takes") {
    CHECK(number_from(sum, " (1") == "no| (1");
    CHECK(number_from(sum, " 1 + 1/0") == "no| 1 + 1/0");
    CHECK(number_from(sum, "(((1)))") == "1|");
    CHECK(number_from(sum, "((((1))))") ==
          "4: " + in_hosts_words("unleft: the input is nested too deeply; see max_depth"));
    CHECK(number_from('=' > sum, "=x") == "1: E");
}

struct calls : grammar<R"(
    %left +
    %left *
    e -> e + e | e * e | name ( list ) | name | number
    list -> list , e | e
)"> {};

TEST_CASE("with expect, an error is at the furthest token, and says what could stand there") {
    const auto strict = adapter::parser<calls, int>(
        adapter::expect, token<"name">(host::omit[letters]), token<"number">(host::long_long),
        label<"number", "a number">, on<"e -> e + e">(std::plus{}), on<"e -> e * e">(std::multiplies{}),
        on<"list -> list , e">(std::plus{}),
        on<"e -> name ( list )">(with_context([](auto& c, int total) -> result<int> {
            if (total == 0) return c.fail(c.range(2), "nothing to do");
            return total;
        })),
        on<"e -> name">(with_context([](auto& c) -> result<int> {
            if (*c.where().begin() == 'z') return c.fail("no such name");
            return 1;
        })));

    CHECK(number_from(strict, "a + f(x, y + 3 * 2) + c") == "10|");
    CHECK(number_from(strict, "a + f(x, y + * 2) + c") == "13: name or a number");
    CHECK(number_from(strict, "f(1 2)") == "4: +, *, ) or ,");
    CHECK(number_from(strict, "1 + ") == "4: name or a number");
    CHECK(number_from(strict, " ;") == "1: name or a number");
    CHECK(number_from(strict, "1 + 2 ; 3") == "3| ; 3");
    CHECK(number_from(strict, "1 + z") == "4: " + in_hosts_words("no such name"));
    CHECK(number_from(strict, "1 + f(  0, 0)") == "8: " + in_hosts_words("nothing to do"));
    CHECK(number_from(strict, "1 + 4294967297") == holds("the value does not fit"));
}

TEST_CASE("forward iterators suffice, and a long chain needs no stack and finds each of its ranges quickly") {
    std::string text = "x,0";
    for (int count = 0; count != 30'000; ++count) text += "-1";
    for (int count = 0; count != 3'000; ++count) text += ",7";
    const std::forward_list<char32_t> input(text.begin(), text.end());
    const auto second = std::next(input.begin(), 2);
    const auto chain = adapter::parser<grammar<"e -> e - n | n">, int>(
        token<"n">(host::int_), on<"e -> e - n">(with_context([&](auto& c, int left, int right) {
            const bool is_in_place =
                c.where().begin() == second && (*c.where().end() == U'-' || *c.where().end() == U',');
            return is_in_place ? left - right : 0;
        })));
    std::vector<int> values;
    auto next = input.begin();
    CHECK(parse_prefix(next, input.end(), wide('x') >> wide(',') >> chain % wide(','), values));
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

const host::rule<struct pad_id, std::string> pad = "pad";
const auto pad_def = host::string("p") | host::attr(std::string("long enough to be moved from;"));
UNLEFT_TEST_DEFINE_RULE(pad)

const auto rows = adapter::parser<faults, std::string>(
    bare_keywords, token<"name">(letters), token<"letter">(host::string("k")), token<"pad">(adapter::nullable(pad)),
    on<"any -> t">([] { return "t"; }), on<"pair -> any & t">([](const std::string& any) { return "(" + any + "&t)"; }),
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
    const auto value = adapter::parser<split_operands, int>(
        token<"n">(host::int_), on<"x -> v + v">(std::plus{}), on<"x -> v + x">(std::plus{}),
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

using tree = std::unique_ptr<std::string>;

const host::rule<struct group_id, std::string> group = "group";
const auto count_try = host::eps[([](auto& c) { ++counter_in(c); })];

const auto joined = [](const std::string& text) { return std::make_unique<std::string>("(" + text + ")"); };

const auto operation = adapter::parser<operators, tree>(
    token<"name">(host::raw[count_try >> letters]), token<"group">(group),
    on<"e -> name">([](auto name) { return std::make_unique<std::string>(name.begin(), name.end()); }),
    on<"e -> group">([](const std::string& text) { return std::make_unique<std::string>(text); }),
    on<"e -> e _ e">(
        [](tree left, std::string_view op, tree right) { return joined(*left + std::string(op) + *right); }),
    on<"e -> e --">([](tree /*operand*/) -> tree { throw std::domain_error("decrement"); }),
    on<"e -> 'not' e">([](tree operand) { return joined("!" + *operand); }),
    on<"e -> 'list' < e >">(with_context([](auto& c, tree element) {
        counter_in(c.state()) = 1000;
        return joined(*element + "@" + std::to_string(c.range().begin));
    })));

const auto shown = operation[([](auto& c) { _val(c) = *_attr(c); })];
const auto group_def = ('(' > shown) > ')';
UNLEFT_TEST_DEFINE_RULE(group)

TEST_CASE("operators, keywords and nested calls") {
    int count = 0;
    const auto parser = with_counter(count, group);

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
    const auto narrow = adapter::parser<one, int>(token<"number">(host::long_long));
    CHECK(number_from(narrow, "2147483647") == "2147483647|");
    CHECK(number_from(narrow, "4294967297") == "no|4294967297");

    const auto large = adapter::parser<one, long long>(token<"number">(host::long_long));
    CHECK(number_from(large, "-7") == "-7|");
    CHECK(number_from(large, "4294967297") == "no|4294967297");
}

TEST_CASE("a failed expectation in a leaf is an error only if no reading gets past it") {
    const auto compared = adapter::parser<grammar<"e -> e < name | e arguments | name">>(
        token<"name">(host::omit[letters]), token<"arguments">(host::omit[('<' > letters) > '>']));
    const auto parser = compared >> host::attr(1);
    CHECK(number_from(parser, "a<b> < c;") == "1|;");
    CHECK(number_from(parser, "a < b < ;").starts_with("8: "));
}

struct words : grammar<"list -> list 'und' word | list × word | word"> {};

TEST_CASE("a recogniser, no_case, and a leaf that matches nothing without being declared so") {
    const auto list = adapter::parser<words>(token<"word">(host::lexeme[host::omit[*host::char_('0', '9')]]));
    const auto parser = host::no_case[list] >> host::attr(std::string("yes"));
    CHECK(text_from(parser, "1 UND 2 × 3undé") == "yes|undé");
    CHECK(text_from(host::no_case[adapter::parser<grammar<"s -> 'und'">>()] >> host::attr(std::string("yes")),
                    "und；") == "yes|；");
    CHECK(text_from(parser, "1 und x") ==
          "6: " +
              in_hosts_words("unleft: the leaf `word` matched nothing; make it consume input, or declare it nullable"));
}

struct labelled : grammar<R"(
    list -> list , item | item
    item -> gap number | gap name : item | ( list ) | ( ! name ) | ( !! number )
    gap  -> ε
)"> {};

TEST_CASE("values and ranges are the same before and after the place where the search takes over") {
    const auto range = [](const auto& c) {
        CHECK(static_cast<std::size_t>(c.where().end() - c.where().begin()) == c.range().end - c.range().begin);
        return "@" + std::to_string(c.range().begin) + "-" + std::to_string(c.range().end);
    };
    const auto list = adapter::parser<labelled, std::string>(
        token<"number">(host::int_), token<"name">(host::lexeme[+host::char_("abcn0")]),
        on<"gap -> ε">(with_context(range)),
        on<"item -> gap number">(with_context([&](auto& c, const std::string& gap, int number) {
            return gap + " " + std::to_string(number) + range(c);
        })),
        on<"item -> gap name : item">(
            [](const auto& /*gap*/, const std::string& name, const std::string& item) { return name + item; }),
        on<"item -> ( !! number )">([](int number) { return std::to_string(-number); }),
        on<"list -> list , item">(with_context([&](auto& c, const std::string& left, const std::string& right) {
            CHECK(c.range(0).begin == c.range().begin);
            CHECK(std::string(c.where(1).begin(), c.where(1).end()) == ",");
            CHECK(c.range(2).end == c.range().end);
            return left + "," + right + range(c);
        })));

    const std::string start = "@0-0 1@1-2,ab@8-8 2@9-10@1-10";
    CHECK(text_from(list, " 1 , ab: 2 ") == start + "| ");
    CHECK(text_from(list, " 1 , ab: 2, c:") == start + "|, c:");
    CHECK(text_from(list, " 1 , ab: 2,0:3") == start + ",0@13-13 3@13-14@1-14|"); // 0 is a number and a name
    CHECK(text_from(list, " 1 , ab: 2,(!!4) ") == start + ",-4@1-16| ");
    CHECK(text_from(list, repeated("n:(", 1, 100) + "5" + repeated(")", 1, 100)) ==
          repeated("n", 1, 100) + "@300-300 5@300-301|");
    CHECK(text_from(list, "1," + std::string(1'100, 'a') + ":2,").ends_with("2@1103-1104@0-1104|,"));
    CHECK(text_from(list, "(" + std::string(70'000, ' ') + "6)") == "@1-1 6@70001-70002|");
}

} // namespace unleft::test::with_attributes
