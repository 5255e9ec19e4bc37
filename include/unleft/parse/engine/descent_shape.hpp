#pragma once

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/parse/plan/program.hpp>

// Questions that the direct code asks about its program, at compile time.
namespace unleft::detail {

/// Larger programs would take long to compile, and longer productions would nest templates too deeply.
constexpr bool is_worth_direct_code(const program& p) {
    constexpr int most_instructions = 6000;
    constexpr int longest_production = 60;
    if (!p.is_predictive || !p.fits_direct_code || p.code.size > most_instructions) return false;
    for (production_id id = 0; id != p.head.size; ++id)
        if (p.child_count(id) > longest_production) return false;
    return true;
}

/// In a large program, rules and the lexer are called and never copied. That makes it a little slower, and it compiles
/// in less than half the time.
constexpr bool is_large(const program& p) {
    constexpr int most_instructions = 300;
    return p.code.size > most_instructions;
}

/// The tails that a whole rule's loop runs.
constexpr buffer<int> tails_of(const program& p, int whole) {
    buffer<int> reached(1, whole);
    buffer<int> tails;
    for (int next = 0; next != reached.size; ++next) {
        for (const instruction& step : p.code.part(p.code_of(reached[next]), p.code_of(reached[next] + 1))) {
            if (step.what != operation::jump || p.rules[step.operand].kind == role::whole) continue;
            bool is_new = true;
            for (const int tail : tails) is_new = is_new && tail != step.operand;
            if (is_new) reached.push(step.operand);
            if (is_new && p.rules[step.operand].kind == role::tail) tails.push(step.operand);
        }
    }
    return tails;
}

/// Whether a rule is so short, with its tails and the rules that it would copy too, that a copy is better than a call.
constexpr bool is_worth_copying(const program& p, int rule) {
    constexpr int longest_copied = 32; // instructions; each copy is compiled anew
    int room = longest_copied;
    for (buffer<int> pending(1, rule); !pending.empty() && room >= 0;) {
        const int next = pending.pop();
        if (p.rules[next].kind == role::whole) pending.append(tails_of(p, next).all());
        room -= p.code_of(next + 1) - p.code_of(next);
        for (int at = p.code_of(next); at != p.code_of(next + 1) && room >= 0; ++at) {
            const instruction& step = p.code[at];
            if (step.is_call() && !step.is_recursive && p.rules[step.operand].kind != role::tail)
                pending.push(step.operand);
        }
    }
    return room >= 0;
}

/// A set of tokens that is a constant of the generated code.
template <int Width>
struct token_set {
    set_word words[static_cast<unsigned>(Width)] = {};
    int size = 0;
    token_kind last = none;

    /// The tokens that predict the alternatives from `first` up to `end`.
    constexpr token_set(const program& p, int first, int end) {
        for (; first != end; ++first)
            for (int word = 0; word != Width; ++word) words[word] |= p.predict[first][word];
        for (int word = 0; word != Width; ++word) {
            size += __builtin_popcountll(words[word]);
            if (words[word] != 0) last = (word * bits_per_word) + __builtin_ctzll(words[word]);
        }
    }
};

} // namespace unleft::detail
