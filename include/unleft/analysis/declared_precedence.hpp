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

/// `groupings` has an element for each level.
template <class Grouping>
constexpr winner compare_precedence(const buffer<Grouping>& groupings, int production_level, int token_level) {
    if (production_level == 0 || token_level == 0) return winner::undecided;
    if (token_level != production_level) return token_level > production_level ? winner::shift : winner::reduce;
    switch (static_cast<grouping>(groupings.data[token_level - 1])) {
        case grouping::left: return winner::reduce;
        case grouping::right: return winner::shift;
        case grouping::nonassoc: return winner::neither;
        default: return winner::undecided;
    }
}

constexpr winner compare_precedence(const flat_grammar& g, int production_level, int token_level) {
    return compare_precedence(g.levels, production_level, token_level);
}

constexpr bool forbids_shift(winner found) {
    return found == winner::reduce || found == winner::neither;
}

constexpr bool forbids_reduction(winner found) {
    return found == winner::shift || found == winner::neither;
}

/// Whether the grammar has lines such as `%left`. ANTLR's levels belong to productions instead.
constexpr bool declares_precedence(const flat_grammar& g) {
    return !g.levels.empty() && !g.is_ordered;
}

/// Whether an operator without a precedence takes the next token, as in Bison, and does not group to the left.
constexpr bool shifts_by_default(const flat_grammar& g) {
    return g.prefers_shift && !g.levels.empty();
}

/// In ANTLR, the least rank of an operator that the last operand of `p` takes. 0 if it takes all.
constexpr int least_rank_after(const flat_grammar& g, const production& p) {
    if (p.rank == 0 || g.levels.data[p.rank - 1] == grouping::unspecified) return 0;
    return g.levels.data[p.rank - 1] == grouping::right ? p.rank : p.rank + 1;
}

constexpr bool declares_levels(const flat_grammar& g) {
    for (symbol_id symbol = 0; !g.levels.empty() && symbol != g.symbols.size; ++symbol)
        if (g.symbols.data[symbol].level != 0) return true;
    return false;
}

} // namespace unleft::detail
