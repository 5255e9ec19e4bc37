// A program of its own, because it counts what `operator new` gives. Its plans are also stopped and resumed often.
#define UNLEFT_DETAIL_STAGE_BUDGET 4000 // NOLINT(*-macro-to-enum)

#include <helpers/files.hpp>
#include <helpers/grammars.hpp>

#include <command/parsing/sentence_parser.hpp>
#include <unleft/unleft.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <functional>
#include <new>
#include <sstream>
#include <string>
#include <vector>

namespace {

int allocations = 0;
std::size_t bytes_in_use = 0;
std::size_t most_bytes_in_use = 0;

/// Each block begins with its size.
constexpr std::size_t header = alignof(std::max_align_t);

/// Gives the kinds of some tokens.
struct listed_tokens {
    std::vector<unleft::detail::token_kind> kinds;

    unleft::detail::lookahead look(std::size_t at) const {
        return {.kind = at == kinds.size() ? 0 : kinds[at], .begin = at, .end = at + (at == kinds.size() ? 0 : 1)};
    }
};

/// The second pass runs, and builds nothing.
struct idle_sink : unleft::detail::ignore_derivation {};

/// The most memory in use while `front`, many copies of `middle` and `back` are parsed.
double bytes_per_token(const unleft::detail::flat_grammar& g, const std::string& front, const std::string& middle,
                       int copies, const std::string& back, bool is_sentence) {
    using namespace unleft::detail;
    const buffer<token_kind> kinds = token_kinds(g);
    const auto kinds_of = [&](const std::string& text) {
        std::vector<token_kind> found;
        std::istringstream words(text);
        for (std::string word; words >> word;) found.push_back(kinds[find_symbol(g, word, true)]);
        return found;
    };
    listed_tokens input{kinds_of(front)};
    for (const std::vector<token_kind> part = kinds_of(middle); copies != 0; --copies)
        for (const token_kind kind : part) input.kinds.push_back(kind);
    for (const token_kind kind : kinds_of(back)) input.kinds.push_back(kind);

    const sentence_parser parser(g);
    buffer<set_word> expected(parser.tables().first.width, 0);
    progress state{.expected = expected.data};
    workspace_pool pool;
    idle_sink sink;
    const std::size_t before = most_bytes_in_use = bytes_in_use;
    CHECK(derive_quickly<true>(parser.tables(), pool, input, sink, state, extent::whole_input) == is_sentence);
    return static_cast<double>(most_bytes_in_use - before) / static_cast<double>(input.kinds.size());
}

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
[[gnu::noinline]] void* operator new(std::size_t size) {
    ++allocations;
    void* const block = std::malloc(header + size);
    if (block == nullptr) throw std::bad_alloc();
    *static_cast<std::size_t*>(block) = size;
    most_bytes_in_use = std::max(most_bytes_in_use, bytes_in_use += size);
    return static_cast<char*>(block) + header;
}
void* operator new[](std::size_t size) {
    return operator new(size);
}
[[gnu::noinline]] void operator delete(void* memory) noexcept {
    if (memory == nullptr) return;
    void* const block = static_cast<char*>(memory) - header;
    bytes_in_use -= *static_cast<std::size_t*>(block);
    std::free(block);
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
    CHECK(allocations > after); // backtracking does, so the counter works
}

TEST_CASE("a long list of choices takes at most 32 bytes a token, also if it is refused") {
    const auto g = unleft::test::grammar_of("list -> list , item | item\nitem -> sum | atom = item\n"
                                            "sum -> sum + atom | atom\natom -> n | ( item )");
    for (const char* const item : {", n", ", ( n + n )", ", ( n ) = n"}) {
        CHECK_MESSAGE(bytes_per_token(g, "n", item, 50'000, "", true) <= 32, item);
        CHECK_MESSAGE(bytes_per_token(g, "n", item, 50'000, ")", false) <= 32, item);
    }
}

TEST_CASE("so does a C initialiser of a million constants" * doctest::skip(unleft::test::lacks_shared())) {
    const auto g = unleft::test::grammar_of(unleft::test::read_file(unleft::test::shared_path("grammars/c11.y")),
                                            unleft::notation::yacc);
    CHECK(bytes_per_token(g, "INT IDENTIFIER [ ] = {", "I_CONSTANT ,", 1'000'000, "} ;", true) <= 32);
    CHECK(bytes_per_token(g, "INT IDENTIFIER [ ] = {", "I_CONSTANT ,", 100'000, "} }", false) <= 32);
}
