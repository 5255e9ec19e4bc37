#pragma once

#include <array>
#include <cstdint>
#include <random>
#include <string>
#include <string_view>
#include <vector>

// Random grammars, and slow but plain answers about them. Nothing here uses the library.
namespace unleft::test {

inline std::size_t index(int number) {
    return static_cast<std::size_t>(number);
}

/// The same numbers with every standard library, which the standard's distributions do not give.
class dice {
public:
    explicit dice(std::uint32_t seed) : engine_(seed) {}

    /// From `low` to `high`, both included.
    int roll(int low, int high) { return low + static_cast<int>(engine_() % static_cast<unsigned>(high - low + 1)); }
    bool chance(int percent) { return roll(1, 100) <= percent; }

private:
    std::mt19937 engine_;
};

/// How often a property test repeats. `UNLEFT_ROUNDS=100` makes a long search of the same tests.
int rounds(int usual);

/// Rules are numbered from 0, which is the start. In a body the terminals a, b, c are -1, -2, -3.
struct simple_grammar {
    struct production {
        std::size_t head;
        std::vector<int> body;
    };

    std::vector<std::string> names;
    std::vector<production> productions; // rule after rule, so their numbers are those in markers

    /// In the plain notation.
    std::string text() const;
};

constexpr char letter_of(int terminal) {
    return static_cast<char>('a' + ~terminal);
}

struct grammar_shape {
    int rules = 5; // each of the first three is an upper bound
    int alternatives = 3;
    int length = 3;
    int terminals = 2;
    int empty_percent = 20;
    int rule_percent = 60; // of the symbols in a body
};

/// Rich in empty rules and cycles. The rules are A, B, C, …, and each derives some sentence.
simple_grammar random_grammar(dice& random, const grammar_shape& shape = {});

/// Whether `rule` derives `sentence`, which has a letter for each terminal. Tries every split of every span.
bool derives(const simple_grammar& g, std::size_t rule, std::string_view sentence);

/// Every string of up to `length` of the first `terminals` letters.
std::vector<std::string> all_strings(int terminals, int length);

/// The sentences over a and b of up to `longest` letters. A sentence of length n is a bit of `of_length[n]`.
struct short_language {
    static constexpr std::size_t longest = 6;
    std::array<std::uint64_t, longest + 1> of_length{};

    bool operator==(const short_language&) const = default;
};

/// By rule. Much faster than asking `derives` about each string.
std::vector<short_language> short_languages(const simple_grammar& g);

std::vector<bool> nullable_rules(const simple_grammar& g);

/// Whether some rule derives a form that begins with itself.
bool has_left_recursion(const simple_grammar& g);

} // namespace unleft::test
