#pragma once

#include <unleft/rewrite/group_numbering.hpp>
#include <unleft/rewrite/working_grammar.hpp>
#include <unleft/support/digraph.hpp>

namespace unleft::detail {

/// Collapses rules that derive each other through unit productions, and so have one language.
///
/// The first member takes every other alternative, followed by the markers of the unit productions that lead down
/// to it. Each other member keeps one unit production, on a shortest way to the first.
class cycle_collapse {
public:
    constexpr cycle_collapse(working_grammar& w, slice<symbol_id> members)
        : w_(w), g_(w.g), members_(members), numbering_(w, members) {}

    constexpr void run() {
        w_.note(step_kind::collapse, none, members_);
        const digraph leads_back = unit_graph(true);
        gather_into_first(unit_graph(false));
        for (const visit& step : breadth_first(leads_back))
            if (step.member != 0) w_.replace(members_[step.member], alternatives(1, g_.productions[step.by]));
    }

private:
    /// A longer way down goes through a helper rule, or a ring of n rules would need n² markers.
    static constexpr int longest_way = 8;

    struct visit {
        int member;
        int from; // an earlier visit
        production_id by;
    };

    constexpr bool is_unit(const production& p) const {
        return member_at_left_edge(w_, p) != none && g_.length(p) == 1;
    }

    constexpr digraph unit_graph(bool reversed) const {
        edge_list edges;
        for (int member = 0; member != members_.size; ++member) {
            const symbol_entry& rule = g_.symbols[members_[member]];
            for (production_id id = rule.first; id != rule.first + rule.count; ++id) {
                if (!is_unit(g_.productions[id])) continue;
                const int target = member_at_left_edge(w_, g_.productions[id]);
                edges.add(reversed ? target : member, reversed ? member : target, id);
            }
        }
        return edges.to_graph(members_.size);
    }

    static constexpr buffer<visit> breadth_first(const digraph& graph) {
        buffer<visit> visits(1, {.member = 0, .from = none, .by = none});
        buffer<int> seen(graph.size(), 0);
        seen[0] = 1;
        for (int next = 0; next != visits.size; ++next)
            for (int edge = graph.starts[visits[next].member]; edge != graph.starts[visits[next].member + 1]; ++edge)
                if (seen[graph.targets[edge]]++ == 0) visits.push({graph.targets[edge], next, graph.labels[edge]});
        return visits;
    }

    constexpr void gather_into_first(const digraph& leads_down) {
        buffer<symbol_id> owners(1, members_[0]);
        buffer<int> owner_of; // by visit
        alternatives way_up;  // by visit: the markers from the member up to its owner
        alternatives moved;
        edge_list moved_to;
        for (const visit& step : breadth_first(leads_down)) {
            int owner = step.from == none ? 0 : owner_of[step.from];
            production way = step.from == none ? g_.empty_production(members_[0])
                                               : g_.joined(after(g_.productions[step.by], 1), way_up[step.from]);
            if (way.end - way.begin > longest_way) {
                owners.push(g_.add_primed(members_[step.member], role::whole));
                moved_to.add(owner, moved.size, 0);
                moved.push(g_.joined(owners.back(), way));
                owner = owners.size - 1;
                way = prefix(way, 0);
            }
            owner_of.push(owner);
            way_up.push(way);
            for (const production& p : g_.alternatives_of(members_[step.member])) {
                if (is_unit(p)) continue;
                moved_to.add(owner, moved.size, 0);
                moved.push(g_.joined(p, way));
            }
        }
        define_owners(owners, moved, moved_to.to_graph(owners.size));
    }

    /// A helper that got no alternative is taken out again, with the alternative that leads to it.
    constexpr void define_owners(const buffer<symbol_id>& owners, const alternatives& moved, const digraph& moved_to) {
        for (int owner = owners.size - 1; owner >= 0; --owner) {
            alternatives kept;
            for (const int index : moved_to.successors(owner)) {
                const symbol_id first = g_.left_edge(moved[index]);
                if (!g_.is_rule(first) || g_.symbols[first].count != 0) kept.push(moved[index]);
            }
            if (!kept.empty()) w_.replace(owners[owner], kept);
        }
    }

    working_grammar& w_;
    flat_grammar& g_;
    slice<symbol_id> members_;
    group_numbering numbering_;
};

} // namespace unleft::detail
