// A small query language that builds a syntax tree: keywords, strings, comments, and a type for each rule.

#include <unleft/unleft.hpp>

#include <iostream>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

struct query_language : unleft::grammar<R"(
    query     ::= 'select' columns 'from' name ('where' condition)?
    columns   ::= columns ',' name | name
    condition ::= condition 'or' both | both
    both      ::= both 'and' test | test
    test      ::= name ('=' | '<' | '<=') constant | 'not' test | '(' condition ')'
    constant  ::= string | number
)",
                                        unleft::notation::ebnf> {};

namespace {

struct condition;
using node = std::unique_ptr<condition>;

struct condition {
    std::string label;
    std::vector<node> operands;
};

using names = std::vector<std::string>;

struct query {
    names columns;
    std::string table;
    node filter;
};

template <class... Operands>
node make(std::string_view label, Operands... operands) {
    auto made = std::make_unique<condition>();
    made->label = label;
    (made->operands.push_back(std::move(operands)), ...);
    return made;
}

query make_query(names columns, std::string_view table, std::optional<node> filter) {
    return {.columns = std::move(columns), .table = std::string(table), .filter = std::move(filter).value_or(nullptr)};
}

names append(names list, std::string_view name) {
    list.emplace_back(name);
    return list;
}

node combine(node left, std::string_view sign, node right) {
    return make(sign, std::move(left), std::move(right));
}

using unleft::on, unleft::token, unleft::value;

// clang-format off
constexpr auto queries = unleft::parser<query_language, node>(
    token<"name">(unleft::identifier),
    token<"number">(unleft::integer<int>),
    token<"string">(unleft::quoted<'\'', '\''>),
    unleft::skip(unleft::space, unleft::line_comment<"--">),
    value<"query", query>,
    value<"columns", names>,
    on<"query -> 'select' columns 'from' name ('where' condition)?">(make_query),
    on<"columns -> name">([](std::string_view name) { return append({}, name); }),
    on<"columns -> columns , name">(append),
    on<"condition -> condition _ both">(combine),
    on<"both -> both _ test">(combine),
    on<"test -> name _ constant">([](std::string_view name, std::string_view sign, node right) {
        return make(sign, make(name), std::move(right));
    }),
    on<"test -> not test">([](node inner) { return make("not", std::move(inner)); }),
    on<"constant -> string">([](std::string_view inside) { return make(unleft::unescaped(inside, '\'')); }),
    on<"constant -> number">([](int number) { return make(std::to_string(number)); }));
// clang-format on

std::string shown(const condition& c) { // NOLINT(misc-no-recursion)
    std::string text = c.label;
    for (const node& operand : c.operands) text += " " + shown(*operand);
    return c.operands.empty() ? text : "(" + text + ")";
}

} // namespace

int main() { // NOLINT(bugprone-exception-escape)
    const auto good = queries.parse("select title, year from films -- a comment\n"
                                    "where year <= 1960 and not title = 'Monsieur Hulot''s Holiday' or rating = 10");
    const auto bad = queries.parse("select title\nfrom where");
    if (!good || bad) return 1;
    std::cout << shown(*good->filter) << '\n' << bad.error().message() << '\n';

    const bool is_as_expected =
        good->columns == names{"title", "year"} && good->table == "films" &&
        shown(*good->filter) == "(or (and (<= year 1960) (not (= title Monsieur Hulot's Holiday))) (= rating 10))" &&
        bad.error().message() == "2:6: expected name, found where";
    return is_as_expected ? 0 : 1;
}
