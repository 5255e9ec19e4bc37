#include <workloads.hpp>

#include <unleft/unleft.hpp>

namespace calculator {

struct arithmetic : unleft::grammar<R"(
    E -> E + T | E - T | T
    T -> T * F | F
    F -> ( E ) | number
)"> {};

constexpr auto parser = unleft::parser<arithmetic, std::uint64_t>(
    unleft::token<"number">(unleft::integer<std::uint64_t>),
    unleft::on<"E -> E + T">([](std::uint64_t left, std::uint64_t right) { return left + right; }),
    unleft::on<"E -> E - T">([](std::uint64_t left, std::uint64_t right) { return left - right; }),
    unleft::on<"T -> T * F">([](std::uint64_t left, std::uint64_t right) { return left * right; }));

bool by_unleft(std::string_view text, std::uint64_t& value) {
    const auto result = parser.parse(text);
    if (result) value = *result;
    return result.has_value();
}

} // namespace calculator
