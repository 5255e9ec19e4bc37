// A list of sums in Spirit X3. X3 has the list, the numbers and the names; unleft has the left recursion.
#include <unleft/ext/x3.hpp>

#include <functional>
#include <iostream>
#include <string_view>
#include <vector>

namespace x3 = boost::spirit::x3;
using unleft::on, unleft::token;

struct arithmetic : unleft::grammar<R"(
    E -> E + T | E - T | T
    T -> T * F | F
    F -> ( E ) | number | constant
)"> {};

int main() try {
    const x3::symbols<int> constants{{"dozen", 12}, {"gross", 144}};
    const auto sum = unleft::x3::parser<arithmetic, int>(token<"number">(x3::int_), token<"constant">(constants),
                                                         on<"E -> E + T">(std::plus{}), on<"E -> E - T">(std::minus{}),
                                                         on<"T -> T * F">(std::multiplies{}));

    const std::string_view text = "[10 - 3 - 2, gross - 2 * (dozen + -2)]";
    const auto* first = text.data();
    std::vector<int> values;
    if (!x3::phrase_parse(first, first + text.size(), '[' >> sum % ',' >> ']', x3::space, values)) return 1;
    for (const int value : values) std::cout << value << '\n';
    return values == std::vector{5, 124} ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
