#include <helpers/reference.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdlib>
#include <stdexcept>

namespace unleft::test {
namespace {

using flags = std::vector<bool>;

/// The rules with an alternative of good symbols only.
flags good_rules(const simple_grammar& g, bool terminals_are_good) {
    flags good(g.names.size());
    const auto is_good = [&](int symbol) { return symbol < 0 ? terminals_are_good : good[index(symbol)]; };
    for (bool changed = true; changed;) {
        changed = false;
        for (const auto& [head, body] : g.productions)
            if (!good[head] && std::ranges::all_of(body, is_good)) good[head] = changed = true;
    }
    return good;
}

simple_grammar any_grammar(dice& random, const grammar_shape& shape) {
    simple_grammar g;
    const int rules = random.roll(1, shape.rules);
    for (int rule = 0; rule != rules; ++rule) {
        g.names.emplace_back(1, static_cast<char>('A' + rule));
        for (int count = random.roll(1, shape.alternatives); count != 0; --count) {
            std::vector<int> body(random.chance(shape.empty_percent) ? 0 : index(random.roll(1, shape.length)));
            for (int& symbol : body)
                symbol =
                    random.chance(shape.rule_percent) ? random.roll(0, rules - 1) : -random.roll(1, shape.terminals);
            g.productions.push_back({.head = index(rule), .body = body});
        }
    }
    return g;
}

short_language concatenated(const short_language& left, const short_language& right) {
    short_language both;
    const std::uint64_t* const fronts = left.of_length.data();
    const std::uint64_t* const backs = right.of_length.data();
    std::uint64_t* const results = both.of_length.data();
    for (std::size_t front = 0; front <= short_language::longest; ++front)
        for (std::uint64_t rest = fronts[front]; rest != 0; rest &= rest - 1)
            for (std::size_t back = 0, word = index(std::countr_zero(rest)); front + back <= short_language::longest;
                 ++back)
                results[front + back] |= backs[back] << (word << back);
    return both;
}

/// Where a rule can end, as a bit for each position, by rule and by where it begins.
using span_table = std::vector<std::vector<std::uint64_t>>;

std::uint64_t ends_after(int symbol, std::uint64_t begins, std::string_view sentence, const span_table& spans) {
    std::uint64_t ends = 0;
    for (; begins != 0; begins &= begins - 1) {
        const std::size_t at = index(std::countr_zero(begins));
        if (symbol >= 0)
            ends |= spans[index(symbol)][at];
        else if (at != sentence.size() && sentence[at] == letter_of(symbol))
            ends |= std::uint64_t{2} << at;
    }
    return ends;
}

} // namespace

int rounds(int usual) {
    const char* const factor = std::getenv("UNLEFT_ROUNDS");
    return factor == nullptr ? usual : static_cast<int>(std::ceil(usual * std::stod(factor)));
}

std::string simple_grammar::text() const {
    std::string out;
    for (const auto& [head, body] : productions) {
        out += names[head] + " ->";
        for (const int symbol : body)
            out += ' ' + (symbol < 0 ? std::string(1, letter_of(symbol)) : names[index(symbol)]);
        out += body.empty() ? " ε\n" : "\n";
    }
    return out;
}

simple_grammar random_grammar(dice& random, const grammar_shape& shape) {
    for (;;) {
        simple_grammar g = any_grammar(random, shape);
        if (good_rules(g, true) == flags(g.names.size(), true)) return g;
    }
}

bool derives(const simple_grammar& g, std::size_t rule, std::string_view sentence) {
    if (sentence.size() > 63) throw std::length_error("the reference recogniser takes up to 63 terminals");
    span_table spans(g.names.size(), std::vector<std::uint64_t>(sentence.size() + 1));
    for (std::size_t begin = sentence.size() + 1; begin-- != 0;) {
        for (bool changed = true; changed;) {
            changed = false;
            for (const auto& [head, body] : g.productions) {
                std::uint64_t ends = std::uint64_t{1} << begin;
                for (const int symbol : body) ends = ends_after(symbol, ends, sentence, spans);
                changed = changed || (ends & ~spans[head][begin]) != 0;
                spans[head][begin] |= ends;
            }
        }
    }
    return ((spans[rule][0] >> sentence.size()) & 1U) != 0;
}

std::vector<std::string> all_strings(int terminals, int length) {
    std::vector<std::string> strings(1);
    for (std::size_t next = 0; strings[next].size() < index(length); ++next)
        for (int terminal = 1; terminal <= terminals; ++terminal)
            strings.push_back(strings[next] + letter_of(-terminal));
    return strings;
}

std::vector<short_language> short_languages(const simple_grammar& g) {
    static constexpr short_language empty{{1}};
    static constexpr std::array<short_language, 2> letters{{{{0, 1}}, {{0, 2}}}};
    std::vector<short_language> languages(g.names.size());
    for (bool changed = true; changed;) {
        const std::vector<short_language> before = languages;
        for (const auto& [head, body] : g.productions) {
            short_language made = empty;
            for (const int symbol : body)
                made = concatenated(made, symbol < 0 ? letters.at(index(~symbol)) : languages[index(symbol)]);
            for (std::size_t length = 0; length <= short_language::longest; ++length)
                languages[head].of_length[length] |= made.of_length[length];
        }
        changed = languages != before;
    }
    return languages;
}

std::vector<bool> nullable_rules(const simple_grammar& g) {
    return good_rules(g, false);
}

bool has_left_recursion(const simple_grammar& g) {
    // A rule is clear once every rule that it can begin with is. What is left lies on a cycle or leads to one.
    const flags nullable = nullable_rules(g);
    for (flags clear(g.names.size());;) {
        flags next(g.names.size(), true);
        for (const auto& [head, body] : g.productions) {
            for (const int symbol : body) {
                if (symbol >= 0 && !clear[index(symbol)]) next[head] = false;
                if (symbol < 0 || !nullable[index(symbol)]) break;
            }
        }
        if (next == clear) return clear != flags(g.names.size(), true);
        clear = next;
    }
}

} // namespace unleft::test
