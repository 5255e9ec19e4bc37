#pragma once

#include <unleft/rewrite/direct_recursion.hpp>
#include <unleft/rewrite/substitution.hpp>

// Algorithm 4.19 of Aho, Lam, Sethi and Ullman, "Compilers: Principles, Techniques, and Tools" (the Dragon Book).
// `method::textbook` runs it on the whole grammar, and `method::automatic` on each group of left-recursive rules.
namespace unleft::detail {

/// A → Aα | β  becomes  A → βA',  A' → αA' | ε.  A → A is dropped.
constexpr void remove_direct_recursion(working_grammar& w, symbol_id a) {
    const auto [alphas, betas] = split_by_left_recursion(w.g, a);
    if (betas.size == w.g.symbols[a].count) return;
    w.note(alphas.empty() ? step_kind::drop_self : step_kind::direct, a);
    if (alphas.empty()) return w.replace(a, betas);

    const symbol_id tail = w.g.add_primed(a, role::tail);
    w.g.symbols[a].own_tail = tail;
    w.replace(a, append_to_each(w, betas, tail));
    alternatives repeated = append_to_each(w, alphas, tail);
    if (!w.no_empty_tails) repeated.push(w.g.empty_production(tail));
    w.replace(tail, repeated);
}

/// The rules have been numbered A1, …, An. `rules` is all of them, or the next few if the work is done in stages.
/// Returns the rule at which the grammar outgrows `bound`, or `none`.
constexpr symbol_id textbook_algorithm(working_grammar& w, slice<symbol_id> rules, size_bound bound) {
    for (const symbol_id a_i : rules) {
        if (!begins_with_member_below(w, a_i, w.member_number[a_i] + 1)) continue;

        // Replace each Ai → Aj γ with j < i by Ai → δ1 γ | … | δk γ, where Aj → δ1 | … | δk.
        left_edge_substitution bodies(w, a_i, bound);
        for (symbol_id a_j = bodies.next_earlier_rule(); a_j != none; a_j = bodies.next_earlier_rule())
            bodies.substitute(a_j);
        if (!bodies.commit()) return a_i;

        remove_direct_recursion(w, a_i);
        if (w.size > bound.symbols) return a_i;
    }
    return none;
}

} // namespace unleft::detail
