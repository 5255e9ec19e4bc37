#pragma once

#include <unleft/analysis/first_follow.hpp>
#include <unleft/support/digraph.hpp>
#include <unleft/support/steps.hpp>
#include <unleft/top_down/found_losses.hpp>

#include <utility>

namespace unleft::detail {

/// The job that finds, for each rule, the tokens that a greedy choice at its end may take from what follows it.
template <class Grammar>
class greedy_ends {
public:
    constexpr greedy_ends(const Grammar& g, const first_follow& sets, buffer<greedy_choice> choices)
        : g_(&g), sets_(&sets), choices_(std::move(choices)) {}

    constexpr slice<greedy_choice> choices() const { return choices_.all(); }

    constexpr bool may_take(symbol_id rule, const set_word* tokens) const {
        return row_of_.data[rule] != none && taken_.first_common(taken_[row_of_.data[rule]], tokens) != none;
    }

    /// False only if no symbol in the rule may take anything.
    constexpr bool has_conflict_in(symbol_id rule) const { return has_conflict_[rule] != 0; }

    /// If the rule can end in itself and then a marker: the production of such a marker. Otherwise `none`.
    constexpr production_id right_recursion_of(symbol_id rule) const { return recursion_[parts_.of[rule]]; }

    constexpr bool done() const { return steps_.done(); }
    constexpr long long next_cost() const { return steps_.next_cost(*this, steps); }
    constexpr void advance() { steps_.advance(*this, steps); }
    constexpr void resume() { taken_.bits.own(); }

    constexpr auto stored(auto& keep) {
        return keep(choices_, ends_in_, parts_, row_of_, taken_, recursion_, has_conflict_);
    }

private:
    /// An edge from A to each rule B in A → α B β with β nullable. Its label is the production of the marker after B if
    /// β has no symbol, and otherwise `none`.
    constexpr after_step link_right_ends() {
        const Grammar& g = *g_;
        for (symbol_id symbol = 0; symbol != g.symbols.size; ends_in_.end_node(), ++symbol) {
            for (const production& p : g.alternatives_of(symbol)) {
                production_id reduced = none;
                for (int at = p.end - 1, symbols = 0; at >= p.begin; --at) {
                    const item it = g.items.data[at];
                    if (it < 0) {
                        reduced = g.marker_of(it).production;
                        continue;
                    }
                    if (g.is_rule(it)) ends_in_.add_edge(it, symbols++ == 0 ? reduced : none);
                    if (!sets_->corners.is_nullable(it)) break;
                }
            }
        }
        return after_step::go_on;
    }

    constexpr after_step find_right_recursion() {
        parts_ = strongly_connected(ends_in_);
        recursion_ = buffer<production_id>(parts_.size(), none);
        for (const int part : parts_.cyclic)
            for (const symbol_id rule : parts_.nodes.part(parts_.starts[part], parts_.starts[part + 1]))
                for (int edge = ends_in_.starts[rule]; edge != ends_in_.starts[rule + 1]; ++edge)
                    if (parts_.of[ends_in_.targets[edge]] == part && ends_in_.labels[edge] != none)
                        recursion_[part] = ends_in_.labels[edge];
        return after_step::go_on;
    }

    constexpr after_step gather_tokens() {
        row_of_ = buffer<int>(g_->symbols.size, none);
        for (int row = 0; row != g_->rules.size; ++row) row_of_.data[g_->rules.data[row]] = row;
        taken_ = set_table(g_->rules.size, sets_->terminals.size);
        for (const auto [rule, taken] : choices_) {
            if (g_->is_terminal(taken))
                taken_.insert(row_of_[rule], sets_->element_of[taken]);
            else
                taken_.unite(row_of_[rule], taken == none ? sets_->follow(rule) : sets_->first(taken));
        }
        close_over(taken_, row_of_, ends_in_, parts_);
        return after_step::go_on;
    }

    constexpr after_step find_conflicts() {
        buffer<int> is_greedy(g_->symbols.size, 0);
        for (const symbol_id rule : g_->rules)
            if (may_take(rule, sets_->follow(rule))) is_greedy.data[rule] = 1;
        has_conflict_ = buffer<int>(g_->symbols.size, 0);
        for (const symbol_id rule : g_->rules)
            if (sets_->reachable.data[rule] != 0)
                for (const production& p : g_->alternatives_of(rule))
                    for (int at = p.begin; at != p.end; ++at)
                        if (g_->items.data[at] >= 0 && is_greedy.data[g_->items.data[at]] != 0)
                            has_conflict_.data[rule] = 1;
        return after_step::go_on;
    }

    /// Each step is a pass over the grammar, like those of FIRST and FOLLOW.
    constexpr long long cost_of_pass() const { return sets_->cost_for(*g_); }

    const Grammar* g_;
    const first_follow* sets_;
    buffer<greedy_choice> choices_;
    digraph ends_in_;
    components parts_;
    buffer<int> row_of_; // by symbol; `none` for a terminal
    set_table taken_;
    buffer<production_id> recursion_; // by component
    buffer<int> has_conflict_;        // by symbol
    step_counter steps_;

    using self = greedy_ends;
    static constexpr job_step<self> steps[] = {
        {&self::link_right_ends, &self::cost_of_pass},
        {&self::find_right_recursion, &self::cost_of_pass},
        {&self::gather_tokens, &self::cost_of_pass},
        {&self::find_conflicts, &self::cost_of_pass},
    };
};

} // namespace unleft::detail
