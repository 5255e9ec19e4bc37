#pragma once

#include <unleft/rewrite/direct_recursion.hpp>
#include <unleft/rewrite/group_numbering.hpp>
#include <unleft/rewrite/working_grammar.hpp>
#include <unleft/support/digraph.hpp>

namespace unleft::detail {

/// The left-corner transform, kept to one group (R. Moore, "Removing Left Recursion from Context-Free Grammars",
/// NAACL 2000). For a goal A and each member B, the tail A-B derives what is left of an A once a B has been read:
///
///     A   → β A-B   for each B → β that begins with no member
///     A-C → γ A-B   for each B → C γ
///     A-A → ε
class left_corner_transform {
public:
    constexpr left_corner_transform(working_grammar& w, slice<symbol_id> group)
        : w_(w), g_(w.g), group_(group), numbering_(w, group) {
        edge_list by_corner;
        for (const symbol_id member : group) {
            for (int id = g_.symbols.data[member].first, end = id + g_.symbols.data[member].count; id != end; ++id) {
                const int corner = member_at_left_edge(w_, g_.productions.data[id]);
                if (corner == none)
                    exits_.push(id);
                else if (group.data[corner] != member || g_.length(g_.productions.data[id]) != 1)
                    by_corner.add(corner, id, 0);
            }
        }
        beginning_with_ = by_corner.to_graph(group.size);
    }

    /// Every goal is built from the productions that the group had at first.
    constexpr void apply_to(symbol_id goal) {
        w_.note(step_kind::left_corner, goal);
        const int goal_number = w_.member_number[goal];
        first_tail_ = g_.symbols.size;
        goal_number_ = goal_number;
        g_.symbols.make_room(group_.size);
        for (int member = 0; member != group_.size; ++member) g_.add_primed(goal, role::tail);
        g_.symbols[goal].own_tail = tail(goal_number);
        if (w_.no_empty_tails) find_ways_to_stop();

        alternatives bodies;
        for (const production_id id : exits_) add_with_tail(bodies, g_.productions.data[id], true);
        w_.replace(goal, bodies);
        for (int member = 0; member != group_.size && w_.require_room(goal); ++member) {
            bodies.size = 0;
            for (int edge = beginning_with_.starts.data[member]; edge != beginning_with_.starts.data[member + 1];
                 ++edge)
                add_with_tail(bodies, after(g_.productions.data[beginning_with_.targets.data[edge]], 1), false);
            if (member == goal_number && !w_.no_empty_tails) bodies.push(g_.empty_production(goal));
            w_.replace(tail(member), bodies);
        }
    }

private:
    /// The goal's own tail comes first, so that it gets the name A'.
    constexpr symbol_id tail(int member) const {
        return first_tail_ + (member == goal_number_ ? 0 : member + (member < goal_number_ ? 1 : 0));
    }

    constexpr void add_with_tail(alternatives& bodies, const production& p, bool may_be_empty) {
        const int member = w_.member_number[p.head];
        if (w_.no_empty_tails && can_stop_[member] != 0 && (may_be_empty || g_.length(p) != 0))
            bodies.push(g_.joined(p, way_to_stop_[member]));
        bodies.push(g_.joined(p, tail(member)));
        if (member != goal_number_) bodies.back().rank = 0; // ranks compare only within one rule
    }

    /// Without A-A → ε, a body may also end at each B that the goal derives by unit productions, with their markers.
    constexpr void find_ways_to_stop() {
        edge_list units;
        for (int corner = 0; corner != group_.size; ++corner)
            for (const production_id id : beginning_with_.successors(corner))
                if (g_.length(g_.productions[id]) == 1)
                    units.add(w_.member_number[g_.productions[id].head], corner, id);
        const digraph graph = units.to_graph(group_.size);
        can_stop_ = buffer<int>(group_.size, 0);
        way_to_stop_ = alternatives(group_.size, g_.empty_production(group_[goal_number_]));
        can_stop_[goal_number_] = 1;
        for (buffer<int> pending(1, goal_number_); !pending.empty() && w_.has_room();) {
            const int member = pending.pop();
            for (int edge = graph.starts[member]; edge != graph.starts[member + 1]; ++edge) {
                if (can_stop_[graph.targets[edge]]++ != 0) continue;
                way_to_stop_[graph.targets[edge]] =
                    g_.joined(after(g_.productions[graph.labels[edge]], 1), way_to_stop_[member]);
                pending.push(graph.targets[edge]);
            }
        }
    }

    working_grammar& w_;
    flat_grammar& g_;
    slice<symbol_id> group_;
    group_numbering numbering_;
    buffer<production_id> exits_;
    digraph beginning_with_; // from each member to the productions that begin with it
    symbol_id first_tail_ = none;
    int goal_number_ = none;
    buffer<int> can_stop_;
    alternatives way_to_stop_;
};

} // namespace unleft::detail
