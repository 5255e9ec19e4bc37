// What a context says of places in the input, under each engine.

#include <unleft/unleft.hpp>

#include <doctest/doctest.h>

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace unleft::test::places_test {

constexpr auto divide = with_context([](auto& c, int left, int right) -> result<int> {
    if (right == 0) return c.fail(c.range(2), "division by zero");
    return left / right;
});

struct quotients : grammar<"e -> e / f | f \n f -> n | ( e )"> {};
constexpr auto predictive =
    parser<quotients, int>(max_depth<100'000>, token<"n">(integer<int>), on<"e -> e / f">(divide));

// Only what follows the bracket tells the alternatives of `s` apart.
struct undecided : grammar<"s -> a ! | e \n a -> ( e ) \n e -> e / f | f \n f -> n | ( e )"> {};
constexpr auto searching = parser<undecided, int>(token<"n">(integer<int>), on<"e -> e / f">(divide));

static std::string place_of(const parse_error& error) {
    return std::to_string(error.offset()) + "+" + std::to_string(error.length()) + " " + error.message();
}

TEST_CASE("an action reports an operand, in direct code, by tables, by backtracking and by the general search") {
    static_assert(predictive.is_predictive && !searching.is_predictive);
    static_assert(predictive.parse("8 / 2 / 0").error().column() == 9);
    static_assert(searching.parse("8 / 2 / 0").error().column() == 9);

    CHECK(place_of(predictive.parse("8 / 2 / 0").error()) == "8+1 1:9: division by zero");
    CHECK(place_of(searching.parse("8 / 2 / 0").error()) == "8+1 1:9: division by zero");
    CHECK(place_of(searching.parse("(8 /\n ( 1 / 2 ) ) !").error()) == "6+9 2:2: division by zero");
    CHECK(predictive.parse("8 / (1/2) ").error().report("8 / (1/2) ") ==
          "1:5: error: division by zero\n    8 / (1/2) \n        ^~~~~\n");

    const std::string deep = std::string(50'000, '(') + "8 / 2 / 0" + std::string(50'000, ')');
    CHECK(predictive.parse(deep).error().offset() == 50'008); // it has gone on on the heap
}

TEST_CASE("recovery keeps the place that an action has chosen") {
    const recovered<int> found = predictive.recover("8 / 2 / 0 )");
    REQUIRE(found.errors().size() == 2);
    CHECK(place_of(found.errors()[0]) == "8+1 1:9: division by zero");
}

struct own_token {
    std::string_view kind;
    int line;
    int column;
};

TEST_CASE("with one's own tokens a range counts tokens, and a position is the token's") {
    constexpr auto p = parser<grammar<"e -> e / n | n">>(
        token<"n">("n"), on<"e -> e / n">(with_context([](auto& c, const own_token& /*right*/) -> result<void> {
            if (c.position(c.range(2).begin).line == 1) return {};
            return c.fail({c.range(1).begin, c.range(2).end}, "one line only");
        })));
    const std::vector<own_token> tokens{{"n", 1, 1}, {"/", 1, 3}, {"n", 1, 5}, {"/", 1, 7}, {"n", 2, 4}};
    CHECK(place_of(p.parse_tokens(tokens, &own_token::kind).error()) == "3+2 1:7: one line only");
}

struct questions {
    source_range culprit;
    std::vector<source_position> answers;
};

TEST_CASE("any offset has a position, and any range can be blamed") {
    constexpr auto p = parser<grammar<"s -> text">>(
        token<"text">(quoted<'"'>), on<"s -> text">(with_context([](auto& c, auto /*text*/) -> result<void> {
            for (std::size_t at = c.state().answers.size(); at-- != 0;) c.state().answers[at] = c.position(at);
            return c.fail(c.state().culprit, "here");
        })));
    std::string text = "\xEF\xBB\xBF\"a  b\"";
    for (std::size_t line = 0; line != 90; ++line) text += std::string(line % 7, ' ') + (line % 3 == 0 ? "\n" : "\r\n");

    questions asked{.culprit = {5, 7}, .answers = std::vector<source_position>(text.size() + 2)};
    CHECK(place_of(p.parse(text, asked).error()) == "5+2 1:3: here"); // the blanks in the string are not skipped
    for (std::size_t at = 0; at <= text.size(); ++at) {
        const detail::token_report counted = detail::locate(text, at);
        REQUIRE(asked.answers[at] == source_position{counted.line, counted.column});
    }
    CHECK(asked.answers.back() == source_position{91, 1});

    asked.culprit = {text.size() + 9, 2};
    CHECK(place_of(p.parse(text, asked).error()) == std::to_string(text.size()) + "+0 91:1: here");
}

} // namespace unleft::test::places_test
