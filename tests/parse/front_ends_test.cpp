// What a front end needs beside `parse`: walking a tree, and tokens that come from elsewhere than the parser's lexer.

#include <unleft/parser.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <ranges>
#include <string>
#include <vector>

namespace unleft::test::front_ends_test {

struct statements : grammar<R"(
    list -> list statement | ε
    statement -> 'print' sum ';'
    sum -> sum '+' term | term
    term -> number | '(' sum ')'
)"> {};

constexpr auto printer = parser<statements>(token<"number">(integer<int>));

TEST_CASE("a description is the message without its place") {
    CHECK(printer.parse("print\n 1 + ;").error().message() == "2:6: expected number or (, found ;");
    CHECK(printer.parse("print\n 1 + ;").error().description() == "expected number or (, found ;");
    CHECK(printer.parse("print 99999999999;").error().description() == "the number is too large");
}

TEST_CASE("a node is a range of its children") {
    static_assert(std::ranges::random_access_range<tree::node> && std::ranges::sized_range<tree::node>);
    const tree found = *printer.tree("print 1 + 2;");
    const tree::node statement = found.root()[1];

    std::string names;
    for (const tree::node child : statement) (names += child.name()) += ' ';
    for (const tree::node child : statement[1] | std::views::reverse) (names += child.name()) += ' ';
    CHECK(names == "print sum ; term + sum ");
    CHECK(std::ranges::count_if(statement, &tree::node::is_terminal) == 2);
    CHECK(std::ranges::find(found.root()[1], "sum", &tree::node::name)->range() == source_range{6, 11});
    CHECK(statement.end() - statement.begin() == 3);
    CHECK(statement[0].begin() == statement[0].end());
    CHECK(found.root()[0].empty());
}

} // namespace unleft::test::front_ends_test
