// A calculator with variables: precedence declarations, state, and actions that can fail.

#include <unleft/unleft.hpp>

#include <cmath>
#include <functional>
#include <iostream>
#include <map>
#include <string>
#include <string_view>
#include <utility>

struct arithmetic : unleft::grammar<R"(
    %left  + -
    %left  * /
    %right NEGATE
    %right ^

    line -> 'let' name = e | e
    e    -> e + e | e - e | e * e | e / e | e ^ e
          | - e %prec NEGATE
          | ( e ) | number | name
)"> {};

using variables = std::map<std::string, double, std::less<>>;
using context = unleft::context<variables>;

namespace {

double assign(context& c, std::string_view name, double value) {
    return c.state()[std::string(name)] = value;
}

unleft::result<double> look_up(context& c, std::string_view name) {
    const auto found = c.state().find(name);
    if (found == c.state().end()) return c.fail("`" + std::string(name) + "` has no value");
    return found->second;
}

unleft::result<double> divide(context& c, double left, double right) {
    if (right == 0) return c.fail("division by zero");
    return left / right;
}

using unleft::on, unleft::token, unleft::with_context;

// clang-format off
constexpr auto calculator = unleft::parser<arithmetic, double>(
    token<"number">(unleft::real<double>),
    token<"name">(unleft::identifier),
    on<"line -> let name = e">(with_context(assign)),
    on<"e -> name">(with_context(look_up)),
    on<"e -> e + e">(std::plus{}),
    on<"e -> e - e">(std::minus{}),
    on<"e -> e * e">(std::multiplies{}),
    on<"e -> e / e">(with_context(divide)),
    on<"e -> e ^ e">([](double base, double power) { return std::pow(base, power); }),
    on<"e -> - e">(std::negate{}));
// clang-format on

static_assert(calculator.is_predictive);

} // namespace

int main() { // NOLINT(bugprone-exception-escape)
    const std::pair<std::string_view, std::string_view> lines[] = {
        {"10 - 3 - 2", "5"},
        {"let x = -2 ^ 2", "-4"},
        {"2 ^ 3 ^ 2 / (x + 20)", "32"},
        {"1 + y", "1:5: `y` has no value"},
        {"1 + 2 / (x + 4)", "1:5: division by zero"},
        {"1 + * 2", "1:5: expected -, name, ( or number, found *"}};

    variables known;
    for (const auto& [line, expected] : lines) {
        const auto result = calculator.parse(line, known);
        const std::string answer = result ? std::to_string(std::lround(*result)) : result.error().message();
        std::cout << line << "\n    " << answer << '\n';
        if (answer != expected) return 1;
    }
}
