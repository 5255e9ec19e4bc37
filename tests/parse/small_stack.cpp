// Input within the limits fits a small stack. This is built both with and without optimisation.

#include <helpers/grammars.hpp>
#include <helpers/small_stack.hpp>

#include <unleft/unleft.hpp>

#include <doctest/doctest.h>

#include <string>

namespace unleft::test::small_stack {

static std::string nested(int depth, const std::string& open, const std::string& inside, const std::string& close) {
    return repeated(open, 1, depth) + inside + repeated(close, 1, depth);
}

struct expr : grammar<"E -> E + T | T \n T -> T * F | F \n F -> ( E ) | id"> {};

TEST_CASE("the calculator at the limit of nesting, and with a limit far beyond it") {
    static constexpr auto calc = parser<expr, int>(token<"id">(integer<int>), max_depth<100'000>,
                                                   on<"E -> E + T">([](int left, int right) { return left + right; }),
                                                   on<"T -> T * F">([](int left, int right) { return left * right; }));
    on_small_stack([] {
        for (const int depth : {511, 512, 100'000})
            CHECK(*calc.parse(nested(depth, "1 + (", "2", ") * 1")) == depth + 2);
        CHECK(calc.parse(nested(100'001, "(", "2", ")")).error().message() == holds("nested too deeply"));
        CHECK(calc.parse(nested(90'000, "(", "2 2", ")")).error().message() == "1:90003: expected +, * or ), found 2");
        CHECK(calc.tree(nested(100'000, "(", "2", ")"))->to_string().size() > 100'000);
        CHECK(calc.parse_prefix(nested(100'000, "(", "2", ")") + ")").consumed() == 200'001);
    });
}

struct large_value {
    int count = 0;
    char padding[2000] = {};
};

struct chain : grammar<"list -> x list | ( list ) | y"> {};

TEST_CASE("large values that wait in a right-recursive list") {
    static constexpr auto counter =
        parser<chain, large_value>(on<"list -> y">([] { return large_value{}; }), bare_keywords,
                                   on<"list -> x list">([](large_value rest) { return ++rest.count, rest; }));
    on_small_stack([] { CHECK(counter.parse(nested(512, "x x x (", "y", ")"))->count == 3 * 512); });
}

struct ladder_text {
    static constexpr detail::text_buffer text() {
        constexpr int levels = 40;
        detail::text_buffer out;
        for (int level = 0; level != levels; ++level)
            out << 'e' << level << " -> e" << level << " op" << level << " e" << level + 1 << " | e" << level + 1
                << '\n';
        return out << 'e' << levels << " -> ( e0 ) | n";
    }
};

struct ladder : grammar<detail::text_constant<ladder_text>> {};

TEST_CASE("many rules between one bracket and the next") {
    static constexpr auto checker = parser<ladder>(bare_keywords);
    static_assert(checker.is_predictive);
    on_small_stack([] {
        CHECK(checker.parse(nested(512, "n op7 (", "n", ") op30 n")));
        CHECK(checker.parse(nested(513, "(", "n", ")")).error().message() == holds("nested too deeply"));
    });
}

} // namespace unleft::test::small_stack
