// A list of sums in Boost.Parser, which has the list, the numbers and the names; unleft has the left recursion.
#include <unleft/ext/boost_parser.hpp>

#include <functional>
#include <iostream>
#include <string_view>
#include <vector>

namespace bp = boost::parser;
using unleft::on, unleft::token;

struct arithmetic : unleft::grammar<R"(
    E -> E + T | E - T | T
    T -> T * F | F
    F -> ( E ) | number | constant
)"> {};

int main() try {
    const bp::symbols<int> constants{{"dozen", 12}, {"gross", 144}};
    const auto sum = unleft::boost_parser::parser<arithmetic, int>(
        unleft::boost_parser::expect, token<"number">(bp::int_), token<"constant">(constants),
        on<"E -> E + T">(std::plus{}), on<"E -> E - T">(std::minus{}), on<"T -> T * F">(std::multiplies{}));
    const auto values_in = [&](std::string_view text) { return bp::parse(text, '[' >> sum % ',' >> ']', bp::ws); };

    const auto values = values_in("[10 - 3 - 2, gross - 2 * (dozen + -2)]");
    if (!values) return 1;
    for (const int value : *values) std::cout << value << '\n';

    // Prints "1:10: error: Expected (, number or constant here", and marks the place.
    const auto mistyped = values_in("[1 + (2 * )]");
    return *values == std::vector{5, 124} && !mistyped ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
