// A program of its own, because it counts calls of `operator new`. Its plans are also stopped and resumed often.
#define UNLEFT_DETAIL_STAGE_BUDGET 4000 // NOLINT(*-macro-to-enum)

#include <unleft/unleft.hpp>

#include <doctest/doctest.h>

#include <cstdlib>
#include <functional>
#include <new>

namespace {

int allocations = 0;

struct comparisons : unleft::grammar<R"(
    %nonassoc <
    %left + -
    e -> e < e | sum | - e | ( e ) | number | name
    sum -> e + e | e - e
)"> {};

constexpr auto calc = unleft::parser<comparisons, int>(
    unleft::token<"number">(unleft::integer<int>), unleft::token<"name">(unleft::identifier),
    unleft::on<"e -> name">([](std::string_view name) { return static_cast<int>(name.size()); }),
    unleft::on<"e -> - e">(std::negate{}), unleft::on<"e -> e < e">(std::less{}),
    unleft::on<"sum -> e + e">(std::plus{}), unleft::on<"sum -> e - e">(std::minus{}));

} // namespace

// NOLINTBEGIN(misc-new-delete-overloads)
void* operator new(std::size_t size) {
    ++allocations;
    if (void* const memory = std::malloc(size + 1)) return memory;
    throw std::bad_alloc();
}
void* operator new[](std::size_t size) {
    return operator new(size);
}
[[gnu::noinline]] void operator delete(void* memory) noexcept {
    std::free(memory);
}
void operator delete[](void* memory) noexcept {
    operator delete(memory);
}
void operator delete(void* memory, std::size_t /*size*/) noexcept {
    operator delete(memory);
}
void operator delete[](void* memory, std::size_t /*size*/) noexcept {
    operator delete(memory);
}
// NOLINTEND(misc-new-delete-overloads)

TEST_CASE("the predictive path allocates nothing, even to fail") {
    static_assert(calc.is_predictive);
    const int before = allocations;
    const int value = *calc.parse("10 - three - -(2 - 1 < 2)");
    const std::size_t column = calc.parse("1 < 2 < 3").error().column();
    const int after = allocations;
    CHECK(value == 6);
    CHECK(column == 7);
    CHECK(after == before);

    CHECK(*calc.parse_prefix("1 + 2 +") == 3);
    CHECK(allocations > after); // the search does, so the counter works
}
