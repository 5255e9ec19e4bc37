#pragma once

#include <unleft/rewrite/common_prefixes.hpp>
#include <unleft/rewrite/direct_recursion.hpp>
#include <unleft/rewrite/group_numbering.hpp>
#include <unleft/rewrite/working_grammar.hpp>
#include <unleft/support/digraph.hpp>

// For a group that the textbook's substitution would blow up. The left-corner transform copies the whole group for
// each goal, so the group is first made small, and then as few goals as possible are chosen.
namespace unleft::detail {

constexpr void drop_self_loops(working_grammar& w, symbol_id rule) {
    bool has_one = false;
    for (const production& p : w.g.alternatives_of(rule)) has_one = has_one || is_self_loop(w.g, p);
    if (!has_one) return;
    alternatives kept;
    for (const production& p : w.g.alternatives_of(rule))
        if (!is_self_loop(w.g, p)) kept.push(p);
    w.note(step_kind::drop_self, rule);
    w.replace(rule, kept);
}

constexpr void factor_group(working_grammar& w, slice<symbol_id> group) {
    for (const symbol_id member : group) drop_self_loops(w, member);
    if (w.no_empty_tails) return; // factoring makes empty alternatives
    w.note(step_kind::factor, none);
    const symbol_id first_helper = w.g.symbols.size;
    {
        const group_numbering members(w, group);
        for (const symbol_id member : group) factor_rule(w, member, factor_when::it_pays);
    }
    for (symbol_id helper = first_helper; helper != w.g.symbols.size; ++helper)
        factor_rule(w, helper, factor_when::it_pays);
}

/// Puts each member's alternatives that begin with no member into one helper rule.
constexpr void gather_exits(working_grammar& w, slice<symbol_id> group) {
    w.note(step_kind::gather, none);
    const group_numbering members(w, group);
    for (const symbol_id member : group) {
        int exit_count = 0;
        for (const production& p : w.g.alternatives_of(member)) exit_count += member_at_left_edge(w, p) == none ? 1 : 0;
        if (exit_count < 2) continue;

        alternatives recursive;
        alternatives exits;
        for (const production& p : w.g.alternatives_of(member))
            (member_at_left_edge(w, p) == none ? exits : recursive).push(p);
        const symbol_id helper = w.g.add_primed(member, role::whole);
        recursive.push(w.g.joined(prefix(exits[0], 0), helper));
        w.replace(member, recursive);
        w.replace(helper, exits);
    }
}

/// The left-corner graph among the members of a group, by their numbers, with each edge once.
constexpr digraph graph_of_group(working_grammar& w, slice<symbol_id> group) {
    const flat_grammar& g = w.g;
    const group_numbering members(w, group);
    digraph graph;
    buffer<int> last_source(group.size, none);
    for (int member = 0; member != group.size; graph.end_node(), ++member) {
        for (int id = g.symbols.data[group.data[member]].first, end = id + g.symbols.data[group.data[member]].count;
             id != end; ++id) {
            const int corner = member_at_left_edge(w, g.productions.data[id]);
            if (corner == none || last_source.data[corner] == member) continue;
            last_source.data[corner] = member;
            graph.add_edge(corner, id);
        }
    }
    return graph;
}

/// The member that the most ways lead through, self-loops aside. Of equals it is the first in a plain ring,
/// and otherwise the middle one, which cuts a chain of mutual recursion in half.
constexpr symbol_id choose_goal(working_grammar& w, slice<symbol_id> group) {
    const digraph graph = graph_of_group(w, group);
    buffer<int> in(group.size, 0);
    buffer<int> out(group.size, 0);
    for (int member = 0; member != group.size; ++member) {
        for (int edge = graph.starts.data[member]; edge != graph.starts.data[member + 1]; ++edge) {
            const int step = graph.targets.data[edge] == member ? 0 : 1;
            out.data[member] += step;
            in.data[graph.targets.data[edge]] += step;
        }
    }
    long long most = 0;
    buffer<int> best;
    for (int member = 0; member != group.size; ++member) {
        const long long ways = static_cast<long long>(in.data[member]) * out.data[member];
        if (ways > most) best.size = 0;
        if (ways >= most) best.push(member);
        if (ways > most) most = ways;
    }
    return group[best[most == 1 ? 0 : best.size / 2]];
}

} // namespace unleft::detail
