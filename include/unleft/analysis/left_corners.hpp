#pragma once

#include <unleft/analysis/derivable.hpp>
#include <unleft/grammar/costs.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/support/digraph.hpp>
#include <unleft/support/job.hpp>

namespace unleft::detail {

/// An edge from A to each rule B in A → α B β with α nullable, labelled with the production.
constexpr digraph left_corner_graph(const flat_grammar& g, const witnesses& nullable) {
    digraph graph;
    for (symbol_id symbol = 0; symbol != g.symbols.size; graph.end_node(), ++symbol) {
        for (int id = g.symbols.data[symbol].first, end = id + g.symbols.data[symbol].count; id != end; ++id) {
            for (int at = g.productions.data[id].begin, stop = g.productions.data[id].end; at != stop; ++at) {
                const item it = g.items.data[at];
                if (it < 0) continue;
                if (g.symbols.data[it].kind < role::rule) break;
                graph.add_edge(it, id);
                if (nullable.data[it] == none) break;
            }
        }
    }
    return graph;
}

/// The job that finds a grammar's left recursion. A group is a component of the graph that holds a cycle.
class left_corners {
public:
    witnesses nullable;
    digraph graph;
    components parts;

    constexpr left_corners() = default;
    constexpr explicit left_corners(const flat_grammar& g) : g_(&g) {}

    constexpr bool is_left_recursive() const { return !parts.cyclic.empty(); }
    constexpr slice<int> groups() const { return parts.cyclic.all(); }
    constexpr bool is_nullable(item it) const { return it < 0 || nullable.data[it] != none; }

    /// Whether the symbol is left-recursive.
    constexpr bool is_in_group(symbol_id symbol) const {
        for (const symbol_id corner : graph.successors(symbol))
            if (parts.of.data[corner] == parts.of.data[symbol]) return true;
        return false;
    }

    constexpr bool done() const { return steps_done_ == 3; }
    constexpr long long next_cost() const { return cost_for(*g_); }
    constexpr void advance() { advance(*g_); }
    constexpr void resume() {}

    // For a job that holds this one, and the grammar with it.

    static constexpr long long cost_for(const flat_grammar& g) {
        return (costs::production_for_left_corners * g.productions.size) +
               (costs::symbol_for_left_corners * g.symbols.size);
    }

    constexpr void advance(const flat_grammar& g) {
        if (steps_done_ == 0) nullable = find_nullable(g);
        if (steps_done_ == 1) graph = left_corner_graph(g, nullable);
        if (steps_done_ == 2) parts = strongly_connected(graph);
        ++steps_done_;
    }

    constexpr auto stored(auto& keep) { return keep(nullable, graph, parts); }

private:
    const flat_grammar* g_ = nullptr;
    int steps_done_ = 0;
};

constexpr left_corners find_left_corners(const flat_grammar& g) {
    return finished(left_corners(g));
}

/// The members of each group in the order of the grammar's rules, as the successors of the group's component.
constexpr digraph members_in_order(slice<symbol_id> order, const left_corners& corners) {
    buffer<int> is_group(corners.parts.size(), 0);
    for (const int group : corners.groups()) is_group.data[group] = 1;
    edge_list members;
    for (int index = 0; index != order.size; ++index)
        if (const int part = corners.parts.of.data[order.data[index]]; is_group.data[part] != 0)
            members.add(part, order.data[index], 0);
    return members.to_graph(corners.parts.size());
}

} // namespace unleft::detail
