#pragma once

#include <unleft/analysis/left_corners.hpp>
#include <unleft/grammar/costs.hpp>
#include <unleft/rewrite/corner_transform.hpp>
#include <unleft/rewrite/large_groups.hpp>
#include <unleft/rewrite/rewrite_options.hpp>
#include <unleft/rewrite/textbook.hpp>
#include <unleft/rewrite/textbook_growth.hpp>
#include <unleft/support/stored_types.hpp>

namespace unleft::detail {

/// Not 0 for the start symbol, and for each rule that is used other than at the left edge of its own group.
constexpr buffer<int> find_entries(const flat_grammar& g, const left_corners& corners) {
    buffer<int> is_entry(g.symbols.size, 0);
    is_entry[g.start] = 1;
    for (const symbol_id rule : g.rules)
        for (const production& p : g.alternatives_of(rule))
            for (int at = p.begin; at != p.end; ++at)
                if (const item it = g.items.data[at];
                    it >= 0 && (at != p.begin || corners.parts.of.data[it] != corners.parts.of.data[rule]))
                    is_entry.data[it] = 1;
    return is_entry;
}

/// Rewrites the groups of a grammar in which nothing hides recursion, one task at a time.
///
/// A group of one rule gets the direct step, and a larger one the book's algorithm. If that answer is too large, the
/// group is made small, one member gets the left-corner transform, and so does one of each group that is left.
class group_agenda {
    enum class action : unsigned char {
        try_textbook,
        factor,
        gather_exits,
        choose_goal,
        transform_goal,
        regroup,
        transform_all
    };

    struct task {
        action what;
        int begin; // in `members_`
        int end;
        symbol_id goal;
    };

public:
    constexpr group_agenda() = default;

    constexpr group_agenda(const flat_grammar& g, const left_corners& corners, slice<symbol_id> order, method how,
                           bool only_entries) {
        if (only_entries) is_entry_ = find_entries(g, corners);
        const digraph groups = members_in_order(order, corners);
        members_ = groups.targets;
        for (int index = order.size - 1; index >= 0; --index) {
            const int group = corners.parts.of.data[order.data[index]];
            const int begin = groups.starts.data[group];
            if (begin != groups.starts.data[group + 1] && members_.data[begin] == order.data[index])
                tasks_.push({how == method::left_corner ? action::transform_all : action::try_textbook, begin,
                             groups.starts.data[group + 1], none});
        }
    }

    /// After the left-corner transform, one loop sees all that can follow the beginning of a rule. Substitution spreads
    /// that over several loops, of which a greedy one takes what the next needs. So groups get the transform for as
    /// long as that no more than doubles the grammar.
    constexpr void prefer_left_corners(const working_grammar& w, const left_corners& corners) {
        is_entry_ = find_entries(w.g, corners);
        for (const symbol_id member : members_)
            if (w.g.symbols[member].kind < role::whole) is_entry_[member] = 1;
        constexpr int always_small = 500; // symbols, so that a small grammar always gets the transform
        long long room = always_small + w.size;
        for (task& next : tasks_) {
            const slice<symbol_id> group = members_.part(next.begin, next.end);
            if (group.size == 1) continue;
            long long goals = 0;
            for (const symbol_id member : group) goals += is_entry_[member] != 0 ? 1 : 0;
            long long size_for_goal = 0;
            for (const symbol_id member : group) size_for_goal += w.g.size_of(member) + w.g.symbols[member].count;
            const long long growth = (goals * size_for_goal) - w.g.size_of(group);
            if (growth > room) continue;
            room -= growth;
            next.what = action::transform_all;
        }
    }

    constexpr long long next_cost(const flat_grammar& g) const {
        if (tasks_.empty()) return 0;
        const task next = tasks_.back();
        long long productions = 0;
        for (int index = next.begin; index != next.end; ++index)
            productions += g.symbols.data[members_.data[index]].count;
        const int members = next.end - next.begin;
        if (members == 1) return costs::single_rule + (costs::production_of_single_rule * productions);
        return costs::task_of_group +
               (productions * (next.what == action::transform_all ? costs::production_per_member * members
                                                                  : costs::production_of_group));
    }

    /// Returns true when nothing is left to do.
    constexpr bool advance(working_grammar& w) {
        if (tasks_.empty()) return true;
        const task next = tasks_.pop();
        const slice<symbol_id> group = members_.part(next.begin, next.end);
        const symbol_id first = group[0];
        if (group.size == 1)
            remove_direct_recursion(w, first);
        else
            perform(w, next, group);
        w.require_room(first);
        return false;
    }

    constexpr void resume() { tasks_.own(); }

    constexpr auto stored(auto& keep) { return keep(members_, tasks_, is_entry_); }

private:
    constexpr void perform(working_grammar& w, const task& now, slice<symbol_id> group) {
        const auto schedule = [&](action what, symbol_id goal = none) {
            tasks_.push({what, now.begin, now.end, goal});
        };
        switch (now.what) {
            case action::try_textbook:
                if (!try_textbook(w, group)) schedule(action::factor);
                return;
            case action::factor: factor_group(w, group); return schedule(action::gather_exits);
            case action::gather_exits: gather_exits(w, group); return schedule(action::choose_goal);
            case action::choose_goal: return schedule(action::transform_goal, choose_goal(w, group));
            case action::transform_goal:
                left_corner_transform(w, group).apply_to(now.goal);
                return schedule(action::regroup);
            case action::regroup: return regroup(w, group);
            case action::transform_all: return transform_all(w, group);
        }
    }

    /// The goal now begins with no member, so the rest falls into smaller groups.
    constexpr void regroup(working_grammar& w, slice<symbol_id> group) {
        const components parts = strongly_connected(graph_of_group(w, group));
        const buffer<symbol_id> held(group); // `members_` is about to move
        for (const int part : parts.cyclic) {
            const int begin = members_.size;
            for (const int index : parts.members(part)) members_.push(held[index]);
            members_.reverse(begin);
            tasks_.push({action::choose_goal, begin, members_.size, none});
        }
    }

    constexpr void transform_all(working_grammar& w, slice<symbol_id> group) const {
        buffer<symbol_id> goals;
        for (const symbol_id member : group)
            if (is_entry_.empty() || is_entry_[member] != 0) goals.push(member);
        // Each goal adds at least a rule and a symbol for every member, so the worst is known before the work.
        if (!w.require_room(group[0], (2LL * goals.size * group.size) - w.g.size_of(group))) return;
        left_corner_transform transform(w, group);
        for (int index = 0; index != goals.size && !w.g.problem; ++index) transform.apply_to(goals[index]);
    }

    buffer<symbol_id> members_;
    buffer<task> tasks_; // a stack
    buffer<int> is_entry_;
};

} // namespace unleft::detail
