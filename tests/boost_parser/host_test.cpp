// What only Boost.Parser has. ext/attributed_test.cpp has the rest.
#include <unleft/ext/boost_parser.hpp>

#include <helpers/grammars.hpp>

#include <boost/parser/transcode_view.hpp>
#include <doctest/doctest.h>

#include <iostream>
#include <optional>
#include <sstream>
#include <string>
#include <type_traits>
#include <variant>

namespace unleft::test::with_boost_parser {

namespace bp = boost::parser;

struct products : grammar<"product -> product × factor | factor \n factor -> number | name"> {};

const bp::symbols<int> names = {{"π", 3}};
const auto positive = bp::int_[([](auto& c) {
    _pass(c) = _attr(c) >= 0;
    _val(c) = _attr(c);
})];
const bp::rule<struct number_id, int> number = "number";
const auto number_def = positive;
BOOST_PARSER_DEFINE_RULES(number)

const auto product = boost_parser::parser<products, int>(
    boost_parser::expect, token<"number">(number), token<"name">(names),
    on<"product -> product × factor">(with_context([](auto& c, int left, int right) {
        if (right == 1) bp::_report_warning(c.state(), "needless factor", c.where().begin());
        return left * right;
    })));

TEST_CASE("Unicode input, symbols, _pass, and an error handler") {
    std::string said;
    const auto note = [&](const std::string& message) { said = message; };
    bp::callback_error_handler handler(note, note);
    const auto value_of = [&](const std::string& text) {
        return bp::parse(text | bp::as_utf8, bp::with_error_handler('=' >> product, handler), bp::ws);
    };

    CHECK(value_of("= 2 × π\u2003× 7 ") == 42);
    CHECK(said.empty());
    CHECK(value_of("= π × 1") == 3);
    CHECK(said == "1:2: needless factor here:\n= π × 1\n  ^\n");
    CHECK(value_of("= π × -1") == std::nullopt);
    CHECK(said == "1:6: error: Expected number or name here:\n= π × -1\n      ^\n");
}

struct dotted : grammar<"path -> path . letter | letter"> {};

constexpr auto path = boost_parser::parser<dotted, std::string>(
    token<"letter">(bp::string("a") | bp::string("b")),
    on<"path -> path . letter">([](const std::string& left, const std::string& right) { return right + left; }));

static_assert(std::is_same_v<bp::attribute_t<std::string, decltype(-path >> (bp::int_ | path))>,
                             bp::tuple<std::optional<std::string>, std::variant<int, std::string>>>);

TEST_CASE("its attribute merges as a rule's does, and a trace names it") {
    std::ostringstream trace;
    std::streambuf* const console = std::cout.rdbuf(trace.rdbuf());
    const auto text = bp::parse("a.b/b", bp::merge[path >> '/' >> path], bp::trace::on);
    std::cout.rdbuf(console);

    CHECK(text == "bab");
    CHECK(trace.str() == holds("\n  [begin path; input=\"a.b/b\"]\n    [begin string(\"a\") | string(\"b\");"));
    CHECK(trace.str() == holds("\n    matched \"a.b\"\n    attribute: ba\n  [end path;"));
}

} // namespace unleft::test::with_boost_parser
