#pragma once

#include <unleft/analysis/antlr_ranks.hpp>
#include <unleft/analysis/lr/regrouping.hpp>
#include <unleft/top_down/deferred_markers.hpp>

namespace unleft::detail {

/// Answers what the declarations of a grammar as written say of a tree.
template <class Grammar>
class declared_trees {
public:
    static constexpr bool declares_any(const Grammar& g) { return !g.levels.empty() || has_lazy_bracket(g); }

    constexpr long long work() const { return automaton_.work; }

    // It is made in steps.

    constexpr bool done() const { return automaton_.size() != 0; }

    /// The dearest step reads the table of operators, and makes one of the same size.
    static constexpr long long cost_for(const Grammar& g) { return 2 * operator_table::cost_for(g); }

    constexpr void advance(const Grammar& g) {
        if (nullable_.empty()) {
            nullable_ = find_nullable(g);
        } else if (!operators_.done()) {
            operators_.advance(g, nullable_);
        } else if (!rules_.settles_conflicts()) {
            rules_ = rule_table_of(g, operators_);
            for (int& tendency : rules_.tendencies) // yacc's defaults are no declarations
                if (tendency == rule_table::yields) tendency = rule_table::open;
        } else {
            automaton_ = lr0_automaton(rules_);
        }
    }

    /// A production that `trace` should have reduced sooner or later than it does, or `none`. It has the terminals and
    /// markers of a derivation in `rewritten`.
    constexpr production_id find_wrong_grouping(const Grammar& g, const Grammar& rewritten, slice<item> trace) {
        buffer<item> steps;
        bool skips_children = false; // no LR parser reduces in that order
        deferred_markers<> deferred;
        for (const item it : trace) {
            if (it >= 0)
                steps.push(it);
            else
                deferred.meet(rewritten.marker_of(it), [&](marker m) {
                    steps.push(~m.production);
                    skips_children = skips_children || m.skipped != 0;
                });
        }
        return skips_children ? none : find_misplaced_reduction(g, steps.all());
    }

    constexpr void resume() { automaton_.resume(); }

    constexpr auto stored(auto& keep) { return keep(nullable_, operators_, rules_, automaton_); }

private:
    constexpr production_id find_misplaced_reduction(const Grammar& g, slice<item> steps) {
        constexpr long long work_per_step = 3; // it is traced, put in order and judged
        automaton_.work += work_per_step * steps.size;
        if (g.is_ordered) {
            const production_id outranked = find_rank_violation(g, steps);
            if (outranked != none || !has_lazy_bracket(g)) return outranked;
        }
        if (judge_derivation(rules_, automaton_, steps) == standing::chosen) return none;
        regrouping declared(rules_, automaton_, steps);
        if (!declared.run()) return none;
        if (g.is_ordered && find_rank_violation(g, declared.steps.all()) != none) return none;
        for (int at = 0; at != steps.size && at != declared.steps.size; ++at)
            if (steps[at] != declared.steps[at]) return ~(steps[at] < 0 ? steps[at] : declared.steps[at]);
        return none;
    }

    static constexpr bool has_lazy_bracket(const Grammar& g) {
        for (const symbol_id rule : g.rules)
            if (g.symbols[rule].nature == trait::lazy) return true;
        return false;
    }

    witnesses nullable_;
    operator_table operators_;
    rule_table rules_;
    lr0_automaton automaton_;
};

} // namespace unleft::detail
