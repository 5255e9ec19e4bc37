// Combinators with ordered choice, over a flat calculator: 2^3^2 is 512, and 10-3-2 is 5.
//
// `top_down_t` turns the declarations into rules, so the combinators know nothing of precedence. The markers still
// name the productions as written, so neither do the actions.
#include <unleft/rewriting.hpp>

#include <cstdio>
#include <optional>
#include <string_view>
#include <vector>

namespace {

using unleft::reduce, unleft::rule, unleft::seq, unleft::symbol;

struct calculator : unleft::grammar<R"(
    %left + -
    %left *
    %right NEGATIVE
    %right ^
    e -> e + e | e - e | e * e | e ^ e | - e %prec NEGATIVE | ( e ) | number
)"> {};

using ready = unleft::top_down_t<calculator>;

static_assert(unleft::assert_ll1<ready>());       // so ordered choice loses no sentence
static_assert(unleft::warnings_v<ready>.empty()); // and every declaration is honoured

using values = std::vector<long>;
using e = symbol<"e">;

/// What to do when a production as written is complete.
template <class Production>
constexpr void act(values& /*stack*/, Production /*production*/) {}

constexpr void act(values& stack, rule<e, seq<symbol<"-">, e>> /*production*/) {
    stack.back() = -stack.back();
}

template <unleft::fixed_string Sign>
constexpr void act(values& stack, rule<e, seq<e, symbol<Sign>, e>> /*production*/) {
    const long right = stack.back();
    stack.pop_back();
    const long left = stack.back();
    long power = 1;
    for (long count = 0; Sign.view() == "^" && count < right; ++count) power *= left;
    switch (Sign.view()[0]) {
        case '+': stack.back() = left + right; break;
        case '-': stack.back() = left - right; break;
        case '*': stack.back() = left * right; break;
        default: stack.back() = power; break;
    }
}

struct state {
    std::string_view input;
    values stack;

    constexpr bool take(std::string_view text) {
        if (!input.starts_with(text)) return false;
        input.remove_prefix(text.size());
        return true;
    }
};

// NOLINTBEGIN(misc-no-recursion): recursive descent

template <class Symbol>
struct walker {
    static constexpr bool match(state& s) {
        if constexpr (unleft::is_terminal_v<ready, Symbol>)
            return s.take(unleft::name_v<Symbol>);
        else
            return walker<unleft::marked_rule_t<ready, Symbol>>::match(s);
    }
};

template <>
struct walker<symbol<"number">> {
    static constexpr bool match(state& s) {
        const std::string_view digits = s.input.substr(0, s.input.find_first_not_of("0123456789"));
        s.stack.push_back(0);
        for (const char digit : digits) s.stack.back() = (10 * s.stack.back()) + (digit - '0');
        return !digits.empty() && s.take(digits);
    }
};

template <int Production>
struct walker<reduce<Production>> {
    static constexpr bool match(state& s) {
        act(s.stack, unleft::original_t<ready, Production>{});
        return true;
    }
};

/// An alternative that fails leaves the state as it was.
template <class... Symbols>
struct walker<seq<Symbols...>> {
    static constexpr bool match(state& s) {
        state trial = s;
        const bool matches = (walker<Symbols>::match(trial) && ...);
        if (matches) s = trial;
        return matches;
    }
};

/// Ordered choice: the first alternative that matches is final.
template <class Head, class... Alternatives>
struct walker<rule<Head, Alternatives...>> {
    static constexpr bool match(state& s) { return (walker<Alternatives>::match(s) || ...); }
};

// NOLINTEND(misc-no-recursion)

constexpr std::optional<long> evaluate(std::string_view text) {
    state s{.input = text, .stack = {}};
    if (!walker<unleft::start_t<ready>>::match(s) || !s.input.empty()) return std::nullopt;
    return s.stack.back();
}

static_assert(evaluate("2^3^2") == 512);
static_assert(evaluate("10-3-2") == 5);
static_assert(evaluate("-2^2*(1+2)") == -12);
static_assert(!evaluate("10-"));

} // namespace

int main() {
    const long value = evaluate("2^3^2-10-3").value_or(0);
    std::printf("2^3^2-10-3 = %ld\n", value);
    return value == 499 ? 0 : 1;
}
