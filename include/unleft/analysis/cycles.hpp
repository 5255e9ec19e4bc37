#pragma once

#include <unleft/analysis/left_corners.hpp>
#include <unleft/grammar/end_search.hpp>
#include <unleft/grammar/flat_grammar.hpp>

#include <string_view>

// Reports of left recursion.
namespace unleft::detail {

/// The productions along a shortest cycle of left corners from `rule` back to itself, or none if there is no such
/// cycle. With `through_others`, the rule's own direct recursion does not count.
class cycle_search {
public:
    constexpr explicit cycle_search(const left_corners& corners)
        : corners_(corners), reached_by_(corners.graph.size(), none) {}

    /// At most once for each group.
    constexpr buffer<production_id> shortest(const flat_grammar& g, symbol_id rule, bool through_others) {
        const digraph& graph = corners_.graph;
        buffer<symbol_id> queue(1, rule);
        for (int next = 0; next != queue.size; ++next) {
            const symbol_id from = queue[next];
            for (int edge = graph.starts[from]; edge != graph.starts[from + 1]; ++edge) {
                const symbol_id to = graph.targets[edge];
                if (corners_.parts.of[to] != corners_.parts.of[rule] || reached_by_[to] != none ||
                    (through_others && to == from))
                    continue;
                reached_by_[to] = graph.labels[edge];
                if (to == rule) return path_to(g, rule);
                queue.push(to);
            }
        }
        return {};
    }

private:
    constexpr buffer<production_id> path_to(const flat_grammar& g, symbol_id rule) const {
        buffer<production_id> path(1, reached_by_[rule]);
        while (g.productions[path.back()].head != rule) path.push(reached_by_[g.productions[path.back()].head]);
        path.reverse();
        return path;
    }

    const left_corners& corners_;
    buffer<production_id> reached_by_;
};

/// A long cycle is shown up to this many rules.
inline constexpr int most_rules_shown = 12;

/// Reports the group as `problem`, whose `{0}` is its first rule and `{1}` a cycle through it.
constexpr diagnostic describe_cycle(const flat_grammar& g, slice<production_id> cycle, fault kind,
                                    std::string_view problem, std::string_view fix) {
    const production& first = g.productions[cycle[0]];
    text_buffer path;
    for (int step = 0; step != smaller(cycle.size, most_rules_shown); ++step)
        path << g.name(g.productions[cycle[step]].head) << " -> ";
    if (cycle.size > most_rules_shown) path << "... -> ";
    path << g.name(first.head);

    diagnostic report;
    report.report(kind, first.where, problem, fix, {g.name(first.head), view(path)});
    report.names = {};
    for (int step = 0; step != smaller(cycle.size, most_rules_shown); ++step)
        report.mention(g.name(g.productions[cycle[step]].head));
    return report;
}

/// Tells the direct left recursion that ANTLR accepts from the rest. It accepts A → Aα where α is not nullable and
/// cannot begin with the end of the input, A has another kind of alternative too, and A is written plainly.
class direct_recursion_check {
public:
    constexpr direct_recursion_check(const flat_grammar& g, const left_corners& corners)
        : g_(g), corners_(corners), ends_(g, corners.nullable),
          is_disguised_(g.disguised_recursion.empty() ? 0 : g.items.size, 0) {
        for (const int begin : g.disguised_recursion) is_disguised_[begin] = 1;
    }

    /// The first alternative of `rule` that ANTLR refuses, or `none`.
    constexpr production_id first_refused(symbol_id rule) {
        const symbol_entry& entry = g_.symbols[rule];
        bool has_base_case = false;
        for (production_id id = entry.first; id != entry.first + entry.count; ++id) {
            if (is_refused(g_.productions[id])) return id;
            has_base_case = has_base_case || g_.left_edge(g_.productions[id]) != rule;
        }
        return has_base_case ? none : entry.first;
    }

private:
    constexpr bool is_refused(const production& p) {
        bool in_reach = true; // of the left edge
        bool rest_is_nullable = true;
        for (int at = p.begin; at != p.end; ++at) {
            if (at != p.begin && in_reach && g_.items[at] == p.head) return true;
            in_reach = in_reach && corners_.is_nullable(g_.items[at]);
            rest_is_nullable = rest_is_nullable && (at == p.begin || corners_.is_nullable(g_.items[at]));
        }
        if (g_.left_edge(p) != p.head) return false;
        return rest_is_nullable || ends_.finds_end_in(after(p, 1)) ||
               (!is_disguised_.empty() && is_disguised_[p.begin] != 0);
    }

    const flat_grammar& g_;
    const left_corners& corners_;
    end_search ends_;
    buffer<int> is_disguised_; // by item
};

/// Which left recursion a check looks for.
enum class recursion : unsigned char { any, indirect };

/// One cycle for each of the first `most` groups, in the order of the rules, as the successors of a node.
constexpr digraph find_cycles(const flat_grammar& g, const left_corners& corners, recursion wanted, int most) {
    const digraph members = members_in_order(g.rules.all(), corners);
    cycle_search search(corners);
    direct_recursion_check direct(g, corners);
    digraph cycles;
    for (int index = 0; index != g.rules.size && cycles.size() != most; ++index) {
        const symbol_id rule = g.rules.data[index];
        const slice<symbol_id> group = members.successors(corners.parts.of.data[rule]);
        if (group.size == 0 || group[0] != rule) continue;
        if (group.size > 1 || wanted == recursion::any) {
            for (const production_id id : search.shortest(g, rule, group.size > 1)) cycles.add_edge(id, 0);
            cycles.end_node();
        } else if (const production_id id = direct.first_refused(rule); id != none) {
            cycles.add_edge(id, 0);
            cycles.end_node();
        }
    }
    return cycles;
}

/// A cycle through the first left-recursive rule, or none.
constexpr buffer<production_id> first_cycle(const flat_grammar& g, const left_corners& corners,
                                            recursion wanted = recursion::any) {
    return find_cycles(g, corners, wanted, 1).targets;
}

inline constexpr std::string_view left_recursion_found = "`{0}` is left-recursive: {1}";

/// The first left recursion of a grammar as an error, or no error.
constexpr diagnostic report_left_recursion(const flat_grammar& g, const left_corners& corners,
                                           recursion wanted = recursion::any) {
    const buffer<production_id> cycle = first_cycle(g, corners, wanted);
    if (cycle.empty()) return {};
    return describe_cycle(g, cycle.all(), fault::left_recursive, left_recursion_found,
                          "use `remove_left_recursion_t`, or begin one of these rules with something else");
}

} // namespace unleft::detail
