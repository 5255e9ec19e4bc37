// A home-made parser that walks a rewritten grammar, rule by rule, and evaluates 10 - 3 - 2 to 5.
//
// The rewrite turns `sum -> sum - number` into a loop. Its markers still come in the order of the grammar as
// written, so the subtraction gets its left operand from a value stack and groups to the left.
#include <unleft/unleft.hpp>

#include <cstdio>
#include <optional>
#include <string_view>
#include <vector>

namespace {

using unleft::reduce, unleft::rule, unleft::seq, unleft::symbol;

struct arithmetic : unleft::grammar<R"(
    sum  -> sum + term | sum - term | term
    term -> ( sum ) | number
)"> {};

using ready = unleft::remove_left_recursion_t<arithmetic>;

// The parser below takes the first alternative that matches, which is sound when one token decides.
static_assert(unleft::assert_ll1<ready>());

struct state {
    std::string_view input;
    std::vector<double> values;
};

constexpr void skip_spaces(state& s) {
    while (s.input.starts_with(' ')) s.input.remove_prefix(1);
}

/// What to do when a production of the grammar as written is complete.
template <class Production>
constexpr void act(std::vector<double>& /*values*/, Production /*production*/) {}

template <unleft::fixed_string Sign>
constexpr void act(std::vector<double>& values,
                   rule<symbol<"sum">, seq<symbol<"sum">, symbol<Sign>, symbol<"term">>> /*production*/) {
    const double right = values.back();
    values.pop_back();
    values.back() += Sign.view() == "+" ? right : -right;
}

// NOLINTBEGIN(misc-no-recursion): recursive descent

/// A terminal matches its own name; any other symbol matches its rule.
template <class Symbol>
struct parser {
    static constexpr bool match(state& s) {
        if constexpr (unleft::is_terminal_v<ready, Symbol>) {
            if (!s.input.starts_with(unleft::name_v<Symbol>)) return false;
            s.input.remove_prefix(unleft::name_v<Symbol>.size());
            skip_spaces(s);
            return true;
        } else {
            return parser<unleft::marked_rule_t<ready, Symbol>>::match(s);
        }
    }
};

template <>
struct parser<symbol<"number">> {
    static constexpr bool match(state& s) {
        const auto at_digit = [&] { return !s.input.empty() && s.input[0] >= '0' && s.input[0] <= '9'; };
        if (!at_digit()) return false;
        double value = 0;
        for (; at_digit(); s.input.remove_prefix(1)) value = (10 * value) + (s.input[0] - '0');
        s.values.push_back(value);
        skip_spaces(s);
        return true;
    }
};

template <int Production>
struct parser<reduce<Production>> {
    static constexpr bool match(state& s) {
        act(s.values, unleft::original_t<ready, Production>{});
        return true;
    }
};

template <class... Symbols>
struct parser<seq<Symbols...>> {
    static constexpr bool match([[maybe_unused]] state& s) { return (parser<Symbols>::match(s) && ...); }
};

/// The next alternative is tried only if this one has failed without reading anything.
template <class Head, class... Alternatives>
struct parser<rule<Head, Alternatives...>> {
    static constexpr bool match(state& s) {
        const std::size_t left = s.input.size();
        return ((s.input.size() == left && parser<Alternatives>::match(s)) || ...);
    }
};

// NOLINTEND(misc-no-recursion)

constexpr std::optional<double> evaluate(std::string_view text) {
    state s{.input = text, .values = {}};
    skip_spaces(s);
    if (!parser<unleft::start_t<ready>>::match(s) || !s.input.empty()) return std::nullopt;
    return s.values.back();
}

static_assert(evaluate("10 - 3 - 2") == 5);
static_assert(evaluate("10 - (3 - 2) + 1") == 10);
static_assert(!evaluate("10 -"));

} // namespace

int main() {
    const double value = evaluate("10 - 3 - 2").value_or(0);
    std::printf("10 - 3 - 2 = %g\n", value);
    return value == 5 ? 0 : 1;
}
