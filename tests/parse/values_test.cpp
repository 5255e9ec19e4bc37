// `unleft::parser` loses nothing of a value, and words its errors as the grammar does.

#include <unleft/unleft.hpp>

#include <doctest/doctest.h>

#include <any>
#include <array>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <variant>
#include <vector>

namespace unleft::test::values_test {

// Numbers

struct count {
    int value;
    constexpr count(int given) : value(given) {} // NOLINT(*-explicit-*)
};

struct any_count {
    constexpr any_count(std::integral auto /*value*/) {} // NOLINT(*-explicit-*)
    constexpr any_count(char /*letter*/) {}              // NOLINT(*-explicit-*)
};

using detail::fits;
constexpr long long too_large = 4294967297;
static_assert(fits<count>(7LL) && !fits<count>(too_large) && !fits<count>(2.5) && fits<any_count>(too_large));
static_assert(!fits<std::optional<count>>(too_large) && !fits<std::variant<count, std::string>>(too_large));
static_assert(fits<std::variant<count, long long>>(too_large) && fits<std::any>(too_large));
static_assert(!fits<std::pair<char, count>>(std::pair{1, too_large}) && fits<std::tuple<int, int>>(std::pair{1L, 2L}));

struct pairs : grammar<"s ::= ('a' n n)? | 'b' n | 'c' n n", notation::ebnf> {};

TEST_CASE("a number must fit inside a tuple, a constructor, and the typed parameter of a generic lambda") {
    const auto p = parser<pairs, count>(
        token<"n">(integer<long long>), on<"s -> ('a' n n)?">([](std::optional<std::tuple<int, int>> both) {
            return std::get<1>(both.value_or(std::tuple{0, 0}));
        }),
        on<"s -> c n n">(with_context([](auto& /*c*/, auto wide, short narrow) { return wide > 0 ? narrow : 0; })));
    CHECK(p.parse("a 1 2")->value == 2);
    CHECK(p.parse("a 1 4294967297").error().message() ==
          "1:1: the value does not fit the type that it is converted to");
    CHECK(p.parse("b 2147483647")->value == 2147483647);
    CHECK_FALSE(p.parse("b 4294967297"));
    CHECK(p.parse("c 4294967297 3")->value == 3);
    CHECK_FALSE(p.parse("c 1 65537"));
}

// Views. tests/compile_errors/values.cpp has what a parser makes of these.

template <class From, class To>
constexpr bool dangles = detail::would_dangle<From, To>::value;

using view = std::string_view;
static_assert(dangles<std::string, view> && !dangles<std::string&, view> && !dangles<const char*, view>);
static_assert(dangles<std::vector<int>, std::span<const int>> && dangles<std::array<int, 2>, std::span<const int>>);
static_assert(dangles<std::string, std::optional<view>> && dangles<std::pair<int, std::string>, std::tuple<int, view>>);
static_assert(dangles<std::string, std::variant<int, view>> && !dangles<std::string, std::variant<std::string, view>>);

template <class Text>
struct syntax {
    int line;
    std::vector<std::unique_ptr<syntax>> children;
    std::optional<Text> name;
};

struct viewing_node : std::type_identity<int> {
    syntax<view>* root;
};

struct owning_node {
    std::any anything;
    std::map<std::string, int, std::less<view>> counts;
    std::shared_ptr<struct never_defined> secret;
    std::unique_ptr<syntax<std::string>> root;
};

using detail::holds_view;
static_assert(holds_view<view>() && holds_view<std::unique_ptr<syntax<view>>>() && holds_view<viewing_node>());
static_assert(!holds_view<std::string>() && !holds_view<owning_node>() && !holds_view<tree>() && !holds_view<void>());

// Operators. Only the twins of compile errors are here.

struct statements : grammar<R"(
    line ::= statement | statement ';' | 'print' e ','?
    statement ::= 'let' e
    e ::= '(' e ')' | 'begin' e 'end' | '+' e | n
)",
                            notation::ebnf> {};

static_assert(*parser<statements, int>(token<"n">(integer<int>), on<"e -> + e">(std::identity{}))
                   .parse("let (begin + 7 end);") == 7);

// Messages

struct aliased : grammar<"%token IF \"if\" NUM \"number\"\n%%\ns : IF NUM ;", notation::yacc> {};

TEST_CASE("a message shows a token by its alias") {
    const auto p = parser<aliased>(token<"IF">(1), token<"NUM">(2));
    const int kinds[] = {2};
    CHECK(p.parse_tokens(kinds, std::identity{}).error().message() == "1:1: expected if, found number");
}

struct operators : grammar<"e -> e a | e b | e c | e d | e f | e g | e h | e i | e j | n"> {};

TEST_CASE("a message lists at most 8 terminals, and names no rule that a rewrite has added") {
    const auto p = parser<remove_left_recursion_t<operators>>(bare_keywords);
    static_assert(p.is_predictive);
    CHECK(p.parse("n ?").error().message() == "1:3: expected a, b, c, d, f, g, h, i or 2 more, found ?");
}

} // namespace unleft::test::values_test
