#include <unleft/lex/matchers.hpp>
#include <unleft/lex/real.hpp>
#include <unleft/lex/unescaped.hpp>

#include <doctest/doctest.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <optional>
#include <random>
#include <string>
#include <string_view>
#include <vector>

namespace unleft::test {
namespace {

constexpr std::string_view identifier_in(std::string_view text) {
    return identifier(text).value;
}

template <class T>
constexpr std::optional<T> real_in(std::string_view text) {
    const auto match = real<T>(text);
    if (match.error != nullptr || match.length != text.size()) return std::nullopt;
    return match.value;
}

/// What the C library makes of a number, or nothing if that is infinity, or zero in place of something else.
template <class T>
std::optional<T> by_c_library(const std::string& text) {
    T value{};
    if constexpr (std::is_same_v<T, float>)
        value = std::strtof(text.c_str(), nullptr);
    else if constexpr (std::is_same_v<T, double>)
        value = std::strtod(text.c_str(), nullptr);
    else
        value = std::strtold(text.c_str(), nullptr);
    const bool is_zero = text.find_first_of("123456789") >= text.find('e');
    if (std::isinf(value) || (value == 0 && !is_zero)) return std::nullopt;
    return value;
}

template <class T>
void compare_with_c_library(const std::string& text) {
    INFO(text);
    T value{};
    const bool is_in_range = detail::round_decimal(text, value);
    REQUIRE((is_in_range ? std::optional(value) : std::nullopt) == by_c_library<T>(text));
    REQUIRE(real_in<T>(text) == by_c_library<T>(text));
}

/// Every digit of a number.
std::string exactly(long double value) {
    std::string text(900, '\0');
    text.resize(static_cast<std::size_t>(std::snprintf(text.data(), text.size(), "%.800Le", value)));
    return text;
}

const std::string unicode_properties = "/usr/share/unicode/DerivedCoreProperties.txt";

bool lacks_unicode_15() {
    std::string title;
    std::getline(std::ifstream(unicode_properties), title);
    return title != "# DerivedCoreProperties-15.0.0.txt";
}

} // namespace

static_assert(identifier_in("人々 x") == "人々" && identifier_in("a；b") == "a");

TEST_CASE("unescaped knows the escapes of C and of JSON") {
    CHECK(unescaped(R"(\u00e9\x41)") == "éA");
    CHECK(unescaped(R"(\a\b\f\n\r\t\v\e\\\"\/\q)") == "\a\b\f\n\r\t\v\x1B\\\"/q");
    CHECK(unescaped(R"(\101\0\x414\xe9)") == std::string("A\0A4\xE9", 5));
    CHECK(unescaped(R"(\ud83d\ude00 \U0001F600 \u{1F600})") == "😀 😀 😀");
    for (const std::string malformed :
         {R"(\u12)", R"(\ud83d.)", R"(\U00110000)", R"(\u{41)", R"(\xg)", R"(\400)", R"(\)"})
        CHECK(unescaped(malformed) == malformed);
    CHECK(unescaped("''n''u0041", '\'') == "'n'u0041");
}

TEST_CASE("an identifier is one of UAX 31") {
    CHECK(identifier_in("_größe2+") == "_größe2");
    CHECK(identifier_in("a；b") == "a");
    CHECK(identifier_in("人々") == "人々");
    CHECK(identifier_in("x３·e\u0301") == "x３·e\u0301");
    CHECK(identifier_in("𝒳😀") == "𝒳");
    CHECK(identifier_in("a\xE4\xBA") == "a");
    for (const std::string_view text : {"", "3a", "３", "😀", "\u0301e", "·", "+", "\xFF"})
        CHECK(identifier(text).length == 0);
}

TEST_CASE("the tables are those of Unicode 15" * doctest::skip(lacks_unicode_15())) {
    constexpr char32_t code_points = 0x110000;
    std::vector<bool> starts(code_points);
    std::vector<bool> continues(code_points);
    starts['_'] = true;
    std::ifstream file(unicode_properties);
    for (std::string line; std::getline(file, line);) {
        if (line.find("; XID_") == std::string::npos) continue;
        std::size_t end = 0;
        const auto first = std::stoul(line, &end, 16);
        const auto last = line[end] == '.' ? std::stoul(line.substr(end + 2), nullptr, 16) : first;
        std::vector<bool>& set = line.find("; XID_Start") != std::string::npos ? starts : continues;
        for (auto code = first; code <= last; ++code) set[code] = true;
    }
    int wrong = 0;
    for (char32_t code = 0; code != code_points; ++code)
        if (detail::starts_identifier(code) != starts[code] || detail::continues_identifier(code) != continues[code])
            ++wrong;
    CHECK(wrong == 0);
}

// In a constant, a real number is what the compiler makes of the same literal.
static_assert(real_in<float>("3.4028235e38") == std::numeric_limits<float>::max());
static_assert(real_in<float>("1.4e-45") == std::numeric_limits<float>::denorm_min());
static_assert(real_in<float>("7.1e-46") == std::numeric_limits<float>::denorm_min());
static_assert(!real_in<float>("3.4028236e38") && !real_in<float>("7e-46") &&
              !real_in<double>("1e99999999999999999999"));
static_assert(real_in<float>("1.00000017881393432617187499") == 1.00000017881393432617187499F);
static_assert(real_in<double>("9007199254740993") == 9007199254740992.0);
static_assert(real_in<double>("9007199254740993.0000000000000000000001") == 9007199254740994.0);
static_assert(real_in<double>("1.7976931348623158e308") == std::numeric_limits<double>::max());
static_assert(real_in<double>("2.2250738585072011e-308") == 2.2250738585072011e-308);
static_assert(real_in<double>("4.9e-324") == std::numeric_limits<double>::denorm_min());
static_assert(real_in<double>("0e999") == 0 && real_in<double>(".1") == 0.1 && real_in<long double>("0.1") == 0.1L);

TEST_CASE_TEMPLATE("random decimals are rounded as the C library rounds them", T, float, double, long double) {
    std::mt19937 random(1);
    const auto range = static_cast<unsigned>(std::numeric_limits<T>::max_exponent10) + 50;
    for (int round = 0; round != (range > 1000 ? 100 : 1000); ++round) {
        std::string text;
        for (auto digits = 1 + (random() % 25); digits != 0; --digits) text += static_cast<char>('0' + (random() % 10));
        text.insert(random() % text.size(), ".");
        compare_with_c_library<T>(text + (random() % 2 == 0 ? "e-" : "e") + std::to_string(random() % range));
    }
}

TEST_CASE_TEMPLATE("a tie goes to the even number, and a digit far behind it decides", T, float, double) {
    using limits = std::numeric_limits<T>;
    for (const T below : {T{0}, limits::denorm_min(), limits::min() - limits::denorm_min(), limits::min(), T{1},
                          1 + limits::epsilon(), limits::max()}) {
        const long double step =
            below == limits::max() ? below - std::nextafter(below, T{0}) : std::nextafter(below, limits::max()) - below;
        std::string tie = exactly(below + (step / 2));
        compare_with_c_library<T>(tie);
        compare_with_c_library<T>(tie.insert(tie.find('e'), std::string(500, '0') + "1"));
        compare_with_c_library<T>(exactly(std::nextafter(below + (step / 2), 0.0L)));
    }
}

} // namespace unleft::test
