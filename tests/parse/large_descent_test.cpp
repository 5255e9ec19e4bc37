// Direct code for a large program, which shares its calls and its lexer.

#include <helpers/sentences.hpp>

#include <unleft/unleft.hpp>

#include <doctest/doctest.h>

#include <cstddef>
#include <string>
#include <string_view>

namespace unleft::test::large_descent {

struct padded_text {
    static constexpr detail::text_buffer text() {
        detail::text_buffer out;
        out << "sum -> sum + term | term\nterm -> ( sum ) | number | ! row\nrow ->";
        for (const char letter : std::string_view("abcdefgh")) {
            for (int count = 0; count != 36; ++count) out << " '" << letter << '\'';
            out << (letter == 'h' ? "\n" : " |");
        }
        return out;
    }
};

struct padded : grammar<detail::text_constant<padded_text>> {};

constexpr auto adder = parser<padded, int>(token<"number">(integer<int>), value<"row", void>, max_depth<100'000>,
                                           on<"sum -> sum + term">([](int left, int right) { return left + right; }),
                                           on<"term -> ! row">([] { return 100; }));

static std::string nested(std::size_t depth) {
    return std::string(depth, '(') + "1 + 2" + std::string(depth, ')');
}

TEST_CASE("a large predictive parser gives the values and the errors of the tables") {
    const detail::flat_grammar& g = detail::source_of<padded>::value;
    const detail::sentence_parser tables(g);
    REQUIRE(detail::is_worth_direct_code(tables.tables()));
    REQUIRE(detail::is_large(tables.tables()));

    std::string row = "!";
    for (int count = 0; count != 36; ++count) row += " c";
    CHECK(*adder.parse("1 + (20 + " + row + ")") == 121);
    CHECK(*adder.parse(nested(100'000)) == 3); // far more than the machine's stack is allowed

    for (const std::string& wrong :
         {std::string("1 + (2"), std::string("1 + 99999999999"), row + " c", std::string("! c c d"), nested(100'001)}) {
        const result<int> found = adder.parse(wrong);
        const result<tree> by_tables = adder.tree(wrong);
        REQUIRE(!found);
        REQUIRE(!by_tables);
        CHECK(found.error().message() == by_tables.error().message());
    }
}

} // namespace unleft::test::large_descent
