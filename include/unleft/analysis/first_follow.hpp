#pragma once

#include <unleft/analysis/left_corners.hpp>
#include <unleft/grammar/costs.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/grammar/limits.hpp>
#include <unleft/support/set_table.hpp>
#include <unleft/support/stored_types.hpp>

namespace unleft::detail {

/// Adds to each rule's set the sets of all the rules that it reaches (DeRemer and Pennello's "digraph").
/// `row_of` gives the row of a node, or `none` for a node without edges.
constexpr void close_over(set_table& sets, const buffer<int>& row_of, const digraph& graph, const components& parts) {
    for (int part = 0, count = parts.size(); part != count; ++part) {
        const int begin = parts.starts.data[part];
        const int end = parts.starts.data[part + 1];
        const int shared = row_of.data[parts.nodes.data[begin]];
        if (shared == none) continue;
        for (int member = begin; member != end; ++member) {
            const int node = parts.nodes.data[member];
            if (member != begin) sets.unite_rows(shared, row_of.data[node]);
            for (int edge = graph.starts.data[node], stop = graph.starts.data[node + 1]; edge != stop; ++edge)
                sets.unite_rows(shared, row_of.data[graph.targets.data[edge]]);
        }
        for (int member = begin + 1; member != end; ++member)
            sets.unite_rows(row_of.data[parts.nodes.data[member]], shared);
    }
}

/// The job that computes FIRST and FOLLOW. Their elements are numbers for the terminals, and `end_of_input`.
/// FIRST never holds ε: `corners.is_nullable` tells that. An unreachable rule adds nothing to a FOLLOW set.
class first_follow {
public:
    left_corners corners;
    buffer<symbol_id> terminals; // by element; the first is `none`, for the end of the input
    buffer<int> element_of;      // by symbol
    buffer<int> reachable;
    set_table first_sets;
    set_table follow_sets;
    diagnostic problem;

    static constexpr int end_of_input = 0;

    constexpr first_follow() = default;
    constexpr explicit first_follow(const flat_grammar& g) : g_(&g) {}

    constexpr const set_word* first(symbol_id rule) const { return first_sets[row_of_.data[rule]]; }
    constexpr const set_word* follow(symbol_id rule) const { return follow_sets[row_of_.data[rule]]; }

    /// Adds FIRST of the items from `from` up to `to` to a row. Returns whether they are all nullable.
    constexpr bool add_first(const flat_grammar& g, int from, int to, set_table& sets, int row) const {
        for (; from != to; ++from) {
            const item it = g.items.data[from];
            if (it < 0) continue;
            if (row_of_.data[it] == none)
                sets.insert(row, element_of.data[it]);
            else
                sets.unite(row, first(it));
            if (corners.nullable.data[it] == none) return false;
        }
        return true;
    }

    /// Adds the tokens that can come at `position` in `p`, or after `p` if the rest is nullable.
    constexpr void add_lookahead(const flat_grammar& g, const production& p, int position, set_table& sets,
                                 int row) const {
        if (add_first(g, position, p.end, sets, row)) sets.unite(row, follow(p.head));
    }

    constexpr bool done() const { return step_ == step::done || problem; }
    constexpr long long next_cost() const { return cost_for(*g_); }
    constexpr void advance() { advance(*g_); }
    constexpr void resume() {
        if (step_ == step::close_first) first_sets.bits.own();
        if (step_ == step::order_follow || step_ == step::close_follow) follow_sets.bits.own();
    }

    // For a job that holds this one, and the grammar with it.

    constexpr long long cost_for(const flat_grammar& g) const {
        return left_corners::cost_for(g) +
               ((costs::item_for_first_follow + (costs::word_for_first_follow * first_sets.width)) * g.items.size);
    }

    constexpr void advance(const flat_grammar& g) {
        if (!corners.done()) return corners.advance(g);
        switch (step_) {
            case step::number: number_symbols(g); break;
            case step::seed_first: seed_first(g); break;
            case step::close_first: close_over(first_sets, row_of_, corners.graph, corners.parts); break;
            case step::seed_follow: seed_follow(g); break;
            case step::order_follow: inheritance_parts_ = strongly_connected(inherits_); break;
            default: close_over(follow_sets, row_of_, inherits_, inheritance_parts_); break;
        }
        step_ = static_cast<step>(static_cast<int>(step_) + 1);
    }

    constexpr auto stored(auto& keep) {
        return keep(corners, terminals, element_of, reachable, first_sets, follow_sets, problem, row_of_, inherits_,
                    inheritance_parts_);
    }

private:
    enum class step : unsigned char { number, seed_first, close_first, seed_follow, order_follow, close_follow, done };

    constexpr void number_symbols(const flat_grammar& g) {
        row_of_ = element_of = buffer<int>(g.symbols.size, none);
        terminals.push(none);
        for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol) {
            if (g.symbols.data[symbol].kind >= role::rule) {
                row_of_.data[symbol] = rows_++;
            } else {
                element_of.data[symbol] = terminals.size;
                terminals.push(symbol);
            }
        }
        reachable = find_reachable(g);
        if (static_cast<long long>(rows_) * terminals.size > limits::set_table_bits)
            problem.report(fault::result_too_large, g.symbols[g.start].where,
                           "FIRST and FOLLOW are too large for {0} rules and {1} terminals",
                           "split the grammar, or let one terminal stand for a class of words",
                           {view(decimal(static_cast<unsigned>(rows_))),
                            view(decimal(static_cast<unsigned>(terminals.size - 1)))});
    }

    constexpr void seed_first(const flat_grammar& g) {
        first_sets = set_table(rows_, terminals.size);
        for (const symbol_id rule : g.rules) {
            for (int id = g.symbols.data[rule].first, end = id + g.symbols.data[rule].count; id != end; ++id) {
                int at = g.productions.data[id].begin;
                const int stop = g.productions.data[id].end;
                while (at != stop && (g.items.data[at] < 0 || corners.nullable.data[g.items.data[at]] != none)) ++at;
                if (at != stop && row_of_.data[g.items.data[at]] == none)
                    first_sets.insert(row_of_.data[rule], element_of.data[g.items.data[at]]);
            }
        }
    }

    /// In A → α B β, FOLLOW(B) holds FIRST(β), and inherits FOLLOW(A) if β is nullable.
    constexpr void seed_follow(const flat_grammar& g) {
        follow_sets = set_table(rows_, terminals.size);
        follow_sets.insert(row_of_[g.start], end_of_input);
        set_table run(1, terminals.size);
        edge_list inherits;
        for (const symbol_id rule : g.rules)
            if (reachable.data[rule] != 0)
                for (int id = g.symbols.data[rule].first, end = id + g.symbols.data[rule].count; id != end; ++id)
                    seed_follow(g, id, run, inherits);
        inherits_ = inherits.to_graph(g.symbols.size);
    }

    /// From right to left. FIRST(β) is that of `stopper`, the first symbol of β that is not nullable, and `run`.
    constexpr void seed_follow(const flat_grammar& g, production_id id, set_table& run, edge_list& inherits) {
        int stopper = none;
        bool has_run = false;
        for (int at = g.productions.data[id].end - 1, begin = g.productions.data[id].begin; at >= begin; --at) {
            const item it = g.items.data[at];
            if (it < 0) continue;
            if (const int row = row_of_.data[it]; row != none) {
                if (has_run) follow_sets.unite(row, run[0]);
                if (stopper == none)
                    inherits.add(it, g.productions.data[id].head, 0);
                else
                    add_first(g, stopper, stopper + 1, follow_sets, row);
            }
            if (corners.nullable.data[it] == none) {
                stopper = at;
                has_run = false;
            } else if (at != begin) {
                if (!has_run) run.clear(0);
                run.unite(0, first(it));
                has_run = true;
            }
        }
    }

    const flat_grammar* g_ = nullptr;
    step step_ = step::number;
    buffer<int> row_of_; // by symbol; `none` for a terminal
    int rows_ = 0;
    digraph inherits_;
    components inheritance_parts_;
};

constexpr first_follow find_first_follow(const flat_grammar& g) {
    return finished(first_follow(g));
}

} // namespace unleft::detail
