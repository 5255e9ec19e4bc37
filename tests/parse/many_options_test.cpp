#include <unleft/parser.hpp>

#include <doctest/doctest.h>

#include <cstddef>
#include <string_view>
#include <utility>

namespace unleft::test::many_options {
namespace {

constexpr int token_count = 1000;
constexpr std::size_t name_size = 4;

/// T000, T001, …
constexpr fixed_string<name_size + 1> name_of(int number) {
    const auto digit = [&](int place) { return static_cast<char>('0' + (number / place % 10)); };
    const char name[] = {'T', digit(100), digit(10), digit(1), '\0'};
    return name;
}

struct grammar_text {
    static constexpr detail::text_buffer text() {
        detail::text_buffer out;
        out << "%token";
        for (int number = 0; number != token_count; ++number) out << ' ' << name_of(number).view();
        out << "\nsum -> sum T500 T999 | T001\n";
        return out;
    }
};

struct sums : grammar<detail::text_constant<grammar_text>> {};

template <int... Number>
constexpr auto make_parser(int factor, std::integer_sequence<int, Number...> /*tokens*/) {
    return parser<sums, int>(
        token<name_of(Number)>(Number)..., label<"sum", "a sum">,
        on<"sum -> sum T500 T999">([factor](int a, int b, int c) { return (a * factor) + b + c; }));
}

TEST_CASE("a parser takes a thousand options") {
    const auto p = make_parser(2, std::make_integer_sequence<int, token_count>{});
    const auto same = [](int token) { return token; };
    const int good[] = {1, 500, 999};
    const int bad[] = {1, 500, 998};
    CHECK(*p.parse_tokens(good, same) == 1501);
    CHECK(p.parse_tokens(bad, same).error().message().find("T999") != std::string_view::npos);
}

} // namespace
} // namespace unleft::test::many_options
