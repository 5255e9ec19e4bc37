#pragma once

#include <unleft/rewrite/remove_left_recursion.hpp>
#include <unleft/rewrite/substitution.hpp>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

// A rewrite that leaves the direct left recursion that ANTLR accepts. It is for text, not for a parser: the markers of
// an inlined alternative only say where it came from. For use at run time.
namespace unleft::detail {

/// Removes all left recursion from a grammar that is as written or has got its levels, and keeps its roles.
inline flat_grammar with_recursion_removed(flat_grammar g, const rewrite_options& options) {
    left_corners corners = find_left_corners(g);
    return std::move(finished(rewriting(std::move(g), std::move(corners), options)).grammar());
}

/// `none` if the body has no symbol.
inline symbol_id last_symbol(const flat_grammar& g, const production& p) {
    const int end = end_of_symbols(g, p);
    return end == p.begin ? none : g.items[end - 1];
}

/// The member of a group in which most of its operators end, or `none`. ANTLR groups by precedence only where an
/// alternative ends in its own rule; any other operand takes all that it can.
inline symbol_id usual_operand(const flat_grammar& g, const left_corners& corners, slice<symbol_id> group) {
    const auto is_member = [&](symbol_id symbol) { return corners.parts.of[symbol] == corners.parts.of[group[0]]; };
    std::map<symbol_id, int> uses;
    symbol_id best = none;
    for (const symbol_id member : group)
        for (const production& p : g.alternatives_of(member)) {
            if (g.length(p) < 2 || g.left_edge(p) == none || !is_member(g.left_edge(p))) continue;
            const symbol_id last = last_symbol(g, p);
            if (is_member(last) && !g.is_bracket(last) && ++uses[last] > uses[best]) best = last;
        }
    return best;
}

/// Makes the recursion of a group direct, where all its cycles pass through one rule: the hub.
/// The other members are written out at the hub's left edge, and stay as they are.
class hub_inlining {
public:
    hub_inlining(flat_grammar& g, const left_corners& corners, slice<symbol_id> group)
        : g_(g), corners_(corners), group_(group) {}

    /// Returns the hub, or `none` if nothing was changed.
    symbol_id run() {
        if (!is_possible()) return none;
        if (const symbol_id operand = usual_operand(g_, corners_, group_);
            operand != none && lies_on_every_cycle(operand) && write_out_in(operand))
            return operand;
        for (const symbol_id hub : group_)
            if (!g_.is_bracket(hub) && lies_on_every_cycle(hub) && write_out_in(hub)) return hub;
        return none;
    }

    /// The rule that should be the hub for the sake of its operators, if some cycle goes past it; else `none`.
    symbol_id bypassed_operand() const {
        const symbol_id operand = is_possible() ? usual_operand(g_, corners_, group_) : none;
        const bool has_empty =
            std::ranges::any_of(group_, [&](symbol_id member) { return corners_.is_nullable(member); });
        return operand == none || has_empty || lies_on_every_cycle(operand) ? none : operand;
    }

private:
    static constexpr int largest_group = 500; // finding the hub takes quadratic time

    bool is_possible() const { return group_.size <= largest_group && !has_open_levels(); }

    bool is_member(symbol_id symbol) const {
        return symbol >= 0 && corners_.parts.of[symbol] == corners_.parts.of[group_[0]];
    }

    /// Whether the group has levels of precedence with a last operand in the group. After inlining, the order of
    /// alternatives would decide where that operand ends, and not the levels.
    bool has_open_levels() const {
        bool has_levels = false;
        bool is_open = false;
        for (const symbol_id member : group_) {
            has_levels = has_levels || g_.symbols[member].kind >= role::whole;
            for (const production& p : g_.alternatives_of(member))
                is_open = is_open || (g_.length(p) > 1 && is_member(last_symbol(g_, p)));
        }
        return has_levels && is_open;
    }

    bool lies_on_every_cycle(symbol_id hub) const {
        digraph rest;
        for (const symbol_id member : group_) {
            for (const symbol_id corner : corners_.graph.successors(member))
                if (corner != hub && is_member(corner))
                    rest.add_edge(static_cast<int>(std::ranges::find(group_, corner) - group_.begin()), 0);
            rest.end_node();
        }
        return strongly_connected(rest).cyclic.empty();
    }

    /// Substitution leaves markers between the symbols, where they would hide a left edge.
    void move_markers_to_end(const production& p) {
        std::vector<item> markers;
        int next = p.begin;
        for (const item it : g_.body(p)) {
            if (it < 0)
                markers.push_back(it);
            else
                g_.items[next++] = it;
        }
        for (const item it : markers) g_.items[next++] = it;
    }

    /// In place, so that the hub's own operators keep their order.
    bool write_out_in(symbol_id hub) {
        // A group that grows more than this is left to the ordinary rewrite, whose result is then far smaller.
        constexpr int always_small = 2000;
        constexpr long long most_growth = 40;
        const int first_new_item = g_.items.size;
        const long long most_items = first_new_item + always_small + (most_growth * g_.size_of(group_));
        alternatives pending(g_.alternatives_of(hub));
        pending.reverse();
        alternatives result;
        std::set<std::vector<item>> seen;
        while (!pending.empty()) {
            production p = pending.pop();
            if (p.begin >= first_new_item) {
                move_markers_to_end(p);
                p.rank = 0;
            }
            const symbol_id first = g_.left_edge(p);
            if (g_.items.size > most_items) return false;
            if (first != hub && is_member(first)) {
                push_substituted(g_, p, 0, pending);
            } else if (const item* body = g_.body(p).begin();
                       !is_self_loop(g_, p) && seen.emplace(body, body + g_.length(p)).second) {
                result.push(p);
            }
        }
        g_.replace(hub, result.all());
        return true;
    }

    flat_grammar& g_;
    const left_corners& corners_;
    slice<symbol_id> group_;
};

/// The left-recursive rules that ANTLR accepts as they are.
inline std::vector<symbol_id> accepted_direct_rules(const flat_grammar& g) {
    const left_corners corners = find_left_corners(g);
    direct_recursion_check check(g, corners);
    std::vector<symbol_id> rules;
    for (const int group : corners.groups())
        if (const slice<symbol_id> members = corners.parts.members(group);
            members.size == 1 && check.first_refused(members[0]) == none)
            rules.push_back(members[0]);
    std::ranges::sort(rules);
    return rules;
}

/// ANTLR gives such an alternative a precedence.
inline bool ends_in_its_head(const flat_grammar& g, const production& p) {
    return g.length(p) > 1 && last_symbol(g, p) == p.head;
}

/// Warns of the operators that inlining has brought into `hub`.
inline void warn_of_new_operators(flat_grammar& g, symbol_id hub, int first_new_item) {
    const auto is_open = [&](const production& p) { return ends_in_its_head(g, p); };
    const auto is_operator = [&](const production& p) { return g.left_edge(p) == hub || is_open(p); };
    if (std::ranges::none_of(g.alternatives_of(hub), is_open) ||
        std::ranges::count_if(g.alternatives_of(hub), is_operator) == 1)
        return;
    int last_warned = none;
    for (const production& p : g.alternatives_of(hub))
        if (p.begin >= first_new_item && is_operator(p) && std::exchange(last_warned, p.where.offset) != p.where.offset)
            g.warnings.add(
                p.where,
                "this alternative is now an operator of `{0}`, and ANTLR binds it by its place: tighter than "
                "those after it; move it if that is not meant",
                {g.name(hub)});
}

/// Inlines each group that then is one rule that ANTLR accepts, but for those of the rules `left_alone`.
inline void make_recursion_direct(flat_grammar& g, const left_corners& corners,
                                  const std::vector<symbol_id>& left_alone = {}) {
    std::set<int> skipped;
    for (const symbol_id rule : left_alone) skipped.insert(corners.parts.of[rule]);
    const buffer<symbol_entry> untouched = g.symbols;
    const int first_new_item = g.items.size;
    const digraph groups = members_in_order(g.rules.all(), corners);
    std::vector<symbol_id> hubs;
    for (const int group : corners.groups())
        if (groups.successors(group).size > 1 && !skipped.contains(group))
            hubs.push_back(hub_inlining(g, corners, groups.successors(group)).run());
    std::erase(hubs, none);
    const std::vector<symbol_id> accepted = accepted_direct_rules(g);
    const left_corners now = find_left_corners(g);
    for (const symbol_id hub : hubs) {
        if (now.is_in_group(hub) && !std::ranges::binary_search(accepted, hub)) {
            g.symbols[hub] = untouched[hub];
            continue;
        }
        g.is_as_written = false;
        warn_of_new_operators(g, hub, first_new_item);
    }
}

/// Adds a last rule that calls all that the `spared` rules of `g` call, since a rewrite may leave alone what nothing
/// calls. It begins with the symbol before it, a terminal, so no rewrite changes it.
inline symbol_id add_caller(flat_grammar& masked, const flat_grammar& g, const std::vector<symbol_id>& spared) {
    const symbol_id caller = masked.add_symbol(masked.names.intern(""), role::piece, nowhere);
    const int begin = masked.items.size;
    masked.items.push(caller - 1);
    for (const symbol_id rule : spared)
        for (const production& p : g.alternatives_of(rule))
            for (const item it : g.body(p))
                if (g.is_rule(it)) masked.items.push(it);
    masked.replace(caller, alternatives(1, masked.body_since(begin, masked.empty_production(caller))).all());
    masked.rules.push(caller);
    return caller;
}

/// Replaces the terminals from `first_terminal` on by the `rules` that they stand for. Returns those that it has met.
inline std::set<symbol_id> put_back(flat_grammar& g, const std::vector<symbol_id>& rules, symbol_id first_terminal) {
    std::set<symbol_id> met;
    for (const symbol_id rule : g.rules)
        for (const production& p : g.alternatives_of(rule))
            for (int at = p.begin; at != p.end; ++at)
                if (const auto index = static_cast<std::size_t>(g.items[at] - first_terminal); index < rules.size())
                    met.insert(g.items[at] = rules[index]);
    return met;
}

/// The marker that ends the empty derivation of `rule`. The rewrite needs one in each empty alternative.
inline item empty_marker(const flat_grammar& g, const witnesses& nullable, symbol_id rule) {
    item last = rule;
    while (last >= 0) last = g.items[g.productions[nullable[last]].end - 1];
    return last;
}

/// Removes the left recursion of all rules but the `spared`.
///
/// While the others are rewritten, a terminal stands for the sentences of a spared rule that are not empty. If the rule
/// can be empty and that terminal is needed elsewhere, no symbol can take its place, and the rule is not spared.
inline flat_grammar with_other_recursion_removed(const flat_grammar& g, std::vector<symbol_id> spared,
                                                 const rewrite_options& options) {
    const witnesses nullable = find_nullable(g);
    const symbol_id first_terminal = g.symbols.size;
    for (;;) {
        flat_grammar masked = g;
        for (const symbol_id rule : spared) {
            const symbol_id terminal = masked.add_symbol(masked.names.intern(""), role::bare, g.symbols[rule].where);
            alternatives bodies(1, masked.joined(terminal, masked.empty_production(rule)));
            if (nullable[rule] != none)
                bodies.push(masked.joined(masked.empty_production(rule), empty_marker(g, nullable, rule)));
            masked.replace(rule, bodies.all());
        }
        const symbol_id caller = spared.empty() ? none : add_caller(masked, g, spared);
        flat_grammar result = with_recursion_removed(std::move(masked), options);
        if (result.problem) return result;
        for (const symbol_id rule : spared) result.symbols[rule] = g.symbols[rule];
        if (caller != none) result.symbols[result.rules.pop()].count = 0;

        std::set<symbol_id> needed = put_back(result, spared, first_terminal);
        std::erase_if(needed, [&](symbol_id rule) { return nullable[rule] == none; });
        if (needed.empty()) return result;
        std::erase_if(spared, [&](symbol_id rule) { return needed.contains(rule); });
    }
}

/// Whether an alternative of `hub` ends in `hub` and then only tails.
inline bool has_tail_after_operand(const flat_grammar& g, symbol_id hub) {
    return std::ranges::any_of(g.alternatives_of(hub), [&](const production& whole) {
        production p = whole;
        while (last_symbol(g, p) != none && g.symbols[last_symbol(g, p)].kind == role::tail)
            p.end = end_of_symbols(g, p) - 1;
        return p.end != whole.end && ends_in_its_head(g, p);
    });
}

/// Spares the `operands` while the cycles that go past them are removed, and then makes them hubs. Nothing if ANTLR
/// would refuse one of them.
inline std::optional<flat_grammar> with_operands_as_hubs(flat_grammar g, const left_corners& corners,
                                                         const std::vector<symbol_id>& operands,
                                                         rewrite_options options) {
    make_recursion_direct(g, corners, operands);
    std::vector<symbol_id> spared = accepted_direct_rules(g);
    spared.insert(spared.end(), operands.begin(), operands.end());
    for (;; options.no_empty_tails = true) {
        flat_grammar result = with_other_recursion_removed(g, spared, options);
        if (result.problem) return std::nullopt;
        make_recursion_direct(result, find_left_corners(result));
        if (!first_cycle(result, find_left_corners(result), recursion::indirect).empty()) return std::nullopt;
        // After an operand, a tail that can be empty would keep ANTLR from seeing an operator.
        const auto hides_operator = [&](symbol_id hub) { return has_tail_after_operand(result, hub); };
        if (options.no_empty_tails || std::ranges::none_of(operands, hides_operator)) return result;
    }
}

/// `g` must be as written or have got its levels.
inline flat_grammar with_only_direct_recursion(flat_grammar g, const rewrite_options& options = {}) {
    const left_corners corners = find_left_corners(g);
    if (!g.problem) g.problem = check_base_cases(g, corners);
    if (g.problem) return g;
    const digraph groups = members_in_order(g.rules.all(), corners);
    std::vector<symbol_id> operands;
    for (const int group : corners.groups())
        operands.push_back(hub_inlining(g, corners, groups.successors(group)).bypassed_operand());
    std::erase(operands, none);
    if (!operands.empty())
        if (std::optional<flat_grammar> result = with_operands_as_hubs(g, corners, operands, options))
            return std::move(*result);
    make_recursion_direct(g, corners);
    return with_other_recursion_removed(g, accepted_direct_rules(g), options);
}

} // namespace unleft::detail
