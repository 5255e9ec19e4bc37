#pragma once

#include <unleft/analysis/left_corners.hpp>
#include <unleft/analysis/operator_table.hpp>
#include <unleft/rewrite/empty_parts.hpp>
#include <unleft/rewrite/substitution.hpp>
#include <unleft/rewrite/working_grammar.hpp>

// An operator's last operand may stand in a further rule, as in `E → fn body`, `body → = E`, or before an option.
//
// `Bench` is `working_grammar`. It is a parameter, here and in the rest of this folder, so that only a program that
// makes levels compiles this.
namespace unleft::detail {

/// For a production that can itself end a `root`.
template <class Bench>
constexpr bool can_end_in(const Bench& w, const left_corners& corners, const operator_table& table, const production& p,
                          symbol_id root) {
    for (int at = end_of_symbols(w.g, p) - 1; at >= p.begin && w.g.items[at] < corners.nullable.size; --at) {
        if (table.endings.end_in_each_other(w.g.items[at], root)) return true;
        if (!corners.is_nullable(w.g.items[at])) break;
    }
    return false;
}

/// `p` with the rules at its end written out, if that shows a `root` as the last symbol of some result, and makes
/// only a few. Otherwise just `p`. The first marker of each result is that of the innermost production.
template <class Bench>
constexpr alternatives with_last_operand_shown(Bench& w, const left_corners& corners, const operator_table& table,
                                               const production& p, symbol_id root) {
    // Each choice multiplies the results, and each result is copied into the levels.
    constexpr int most_choices = 5; // rules of several alternatives
    constexpr int widest = 12;      // alternatives of one of them
    constexpr int most_rules = 64;  // also ends the work on rules that end in each other
    alternatives results;
    bool shows_root = false;
    int choices = 0;
    int rules = 0;
    for (alternatives pending(1, p); !pending.empty();) {
        const production next = pending.pop();
        const int last = end_of_symbols(w.g, next) - 1 - next.begin;
        const symbol_id symbol = last < 0 ? none : w.g.items[next.begin + last];
        if (last == 0 && symbol == root) return {1, p};
        const int count = last < 1 ? 0 : w.g.symbols[symbol].count;
        if (count == 0 || count > widest || w.is_replaced(symbol) || corners.is_in_group(symbol) ||
            !can_end_in(w, corners, table, next, root)) {
            shows_root = shows_root || symbol == root;
            results.push(next);
            continue;
        }
        if (++rules > most_rules || (count > 1 && ++choices > most_choices)) return {1, p};
        push_substituted(w.g, next, last, pending);
    }
    if (!shows_root) return {1, p};
    return results;
}

} // namespace unleft::detail
