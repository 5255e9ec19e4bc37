#pragma once

#include <unleft/rewrite/working_grammar.hpp>

// The parts of A → Aα | β, for the direct step in rewrite/textbook.hpp. Most of this keeps the markers right.
namespace unleft::detail {

/// Where the first symbol of `p` is, or `p.end`.
constexpr int first_symbol_position(const flat_grammar& g, const production& p) {
    int at = p.begin;
    while (at != p.end && g.items.data[at] < 0) ++at;
    return at;
}

/// The marker, with the children that are not among the `values` on the stack counted as skipped. Updates `values`.
constexpr item skipping_missing(flat_grammar& g, item marker_item, int& values) {
    const marker m = g.marker_of(marker_item);
    const int missing = g.written_body(m.production).size - m.skipped - values;
    values = missing > 0 ? 1 : 1 - missing;
    return missing > 0 ? g.add_marker({.production = m.production, .skipped = m.skipped + missing}) : marker_item;
}

/// Substituting an empty rule leaves its markers before the first symbol, where they would hide a left edge.
/// They build empty trees that later markers take as first children, so those markers count them as skipped instead.
constexpr production without_leading_markers(flat_grammar& g, const production& p) {
    const int first = first_symbol_position(g, p);
    const int begin = g.items.size;
    int values = 0; // on the stack, since the first symbol
    for (int at = first; at != p.end; ++at) {
        item it = g.items[at];
        if (it < 0) {
            it = skipping_missing(g, it, values);
        } else if (g.symbols[it].kind != role::tail) {
            ++values;
        }
        g.items.push(it);
    }
    return g.body_since(begin, p);
}

struct recursive_and_other {
    alternatives alphas; // of A → Aα, where α has a symbol
    alternatives betas;  // of A → β
};

constexpr recursive_and_other split_by_left_recursion(flat_grammar& g, symbol_id a) {
    recursive_and_other parts;
    for (production p : g.alternatives_of(a)) {
        const int first = first_symbol_position(g, p);
        if (first == p.end || g.items.data[first] != a) {
            parts.betas.push(p);
            continue;
        }
        if (first != p.begin) p = without_leading_markers(g, p);
        ++p.begin;
        if (first_symbol_position(g, p) != p.end) parts.alphas.push(p);
    }
    return parts;
}

/// Each body followed by `tail`. With `no_empty_tails`, each body also comes alone, first.
constexpr alternatives append_to_each(working_grammar& w, const alternatives& bodies, symbol_id tail) {
    alternatives result;
    if (w.no_empty_tails) result = bodies;
    result.make_room(bodies.size + 1);
    for (const production& p : bodies) result.push(w.g.joined(p, tail));
    return result;
}

/// Whether `p` is A → A.
constexpr bool is_self_loop(const flat_grammar& g, const production& p) {
    return g.left_edge(p) == p.head && g.length(p) == 1;
}

} // namespace unleft::detail
