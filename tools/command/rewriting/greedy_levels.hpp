#pragma once

#include <unleft/analysis/left_corners.hpp>
#include <unleft/rewrite/common_prefixes.hpp>
#include <unleft/rewrite/naming.hpp>
#include <unleft/rewrite/working_grammar.hpp>

#include <utility>

// With a loose prefix operator, levels of precedence are ambiguous, and only a greedy parser groups rightly. These
// functions keep a grammar for another tool fit for that.
namespace unleft::detail {

/// Whether two alternatives begin with the same symbol, other than the rule itself.
constexpr bool has_common_beginning(const flat_grammar& g, symbol_id rule) {
    sparse_map seen;
    for (const production& p : g.alternatives_of(rule)) {
        const symbol_id first = g.left_edge(p);
        if (first == none || first == rule) continue;
        if (seen[first] != none) return true;
        seen.set(first, 0);
    }
    return false;
}

/// In the rules that a rewrite has added, puts the alternatives that can be empty last. ANTLR prefers the earlier.
constexpr void put_empty_last(flat_grammar& g) {
    const witnesses nullable = find_nullable(g);
    for (const symbol_id rule : g.rules) {
        if (g.symbols[rule].kind < role::whole || nullable[rule] == none) continue;
        alternatives ordered;
        alternatives last;
        for (const production& p : g.alternatives_of(rule)) {
            bool can_be_empty = true;
            for (const item it : g.body(p)) can_be_empty = can_be_empty && (it < 0 || nullable[it] != none);
            (can_be_empty ? last : ordered).push(p);
        }
        ordered.append(last.all());
        g.replace(rule, ordered.all());
    }
}

/// Factors the rules that come from one for which `is_levelled` holds. Of `a ^ b | a`
/// ANTLR takes the first that fits the whole input, and so may end `a` early; in `a (^ b)?` it lets `a` go on.
template <class Predicate>
constexpr flat_grammar with_levels_factored(flat_grammar g, Predicate is_levelled) {
    g.productions.own();
    for (production& p : g.productions) p.rank = 0; // it would keep alternatives apart
    working_grammar w(std::move(g));
    naming names(w.g);
    const symbol_id first_helper = w.g.symbols.size;
    for (const symbol_id rule : w.g.rules)
        if (is_levelled(w.g.symbols[rule].origin) && has_common_beginning(w.g, rule))
            factor_rule(w, rule, factor_when::always);
    for (symbol_id helper = first_helper; helper != w.g.symbols.size; ++helper)
        factor_rule(w, helper, factor_when::always);
    while (!names.advance(w.g)) {}
    put_empty_last(w.g);
    return std::move(w.g);
}

} // namespace unleft::detail
