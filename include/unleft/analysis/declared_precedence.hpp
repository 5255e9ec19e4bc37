#pragma once

#include <unleft/grammar/flat_grammar.hpp>

// What yacc's declarations say of a production as written.
namespace unleft::detail {

/// The terminal that gives `p` its precedence: that of its `%prec`, else its last one, else `none`.
constexpr symbol_id deciding_terminal(const flat_grammar& g, const production& p) {
    if (p.precedence_of != none) return p.precedence_of;
    for (int at = p.end - 1; at >= p.begin; --at)
        if (g.is_terminal(g.items.data[at])) return g.items.data[at];
    return none;
}

/// 0 if `p` has none.
constexpr int level_of_production(const flat_grammar& g, const production& p) {
    const symbol_id terminal = deciding_terminal(g, p);
    return terminal == none ? 0 : g.symbols.data[terminal].level;
}

enum class winner : unsigned char { undecided, shift, reduce, neither };

constexpr winner compare_precedence(const flat_grammar& g, int production_level, int token_level) {
    if (production_level == 0 || token_level == 0) return winner::undecided;
    if (token_level != production_level) return token_level > production_level ? winner::shift : winner::reduce;
    switch (g.levels.data[token_level - 1]) {
        case grouping::left: return winner::reduce;
        case grouping::right: return winner::shift;
        case grouping::nonassoc: return winner::neither;
        default: return winner::undecided;
    }
}

/// Whether the declarations forbid a token of `token_level` to go on where a production of `level` can end.
constexpr bool forbids_shift(const flat_grammar& g, int level, int token_level) {
    const winner found = compare_precedence(g, level, token_level);
    return found == winner::reduce || found == winner::neither;
}

constexpr bool declares_levels(const flat_grammar& g) {
    for (symbol_id symbol = 0; !g.levels.empty() && symbol != g.symbols.size; ++symbol)
        if (g.symbols.data[symbol].level != 0) return true;
    return false;
}

} // namespace unleft::detail
