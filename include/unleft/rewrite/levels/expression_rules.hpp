#pragma once

#include <unleft/analysis/left_corners.hpp>
#include <unleft/rewrite/levels/last_operands.hpp>
#include <unleft/support/sparse_map.hpp>
#include <unleft/support/stored_types.hpp>

namespace unleft::detail {

/// A rule E, and the rules in which its operators stand: with `E -> sum` and `sum -> E + E`, `sum` is a member.
/// The members form a tree of unit productions, and E is its root.
template <class Bench>
class expression_rules {
public:
    struct member {
        symbol_id rule;
        int parent;
        production_id unit; // from the parent to this rule
    };

    buffer<member> members; // E is the first, and a parent comes before its children
    bool is_ranked = false; // as in ANTLR, where only E's own alternatives have a precedence

    constexpr expression_rules() = default;

    /// It has no members unless one operator begins with E and one ends in it, so that there is something to group.
    constexpr expression_rules(Bench& w, const left_corners& corners, const operator_table& operators, symbol_id root) {
        if (w.is_replaced(root)) return; // a member of an earlier expression
        is_ranked = w.g.is_ordered;
        members.push({root, none, none});
        if (!is_ranked) follow_units(w, corners);
        keep_those_with_operators(w, corners, operators);
    }

    constexpr symbol_id root() const { return members[0].rule; }

    /// Whether `id` is the unit production that leads to a member.
    constexpr bool is_link(production_id id) const {
        for (const member& m : members)
            if (m.unit == id) return true;
        return false;
    }

    constexpr bool begins_with_operand(const Bench& w, const production& p) const {
        return w.g.items[p.begin] == root() && w.g.length(p) > 1;
    }

    /// The position of the last symbol if that is an E after others, or `none`.
    constexpr int last_operand(const Bench& w, const production& p) const {
        const int last = end_of_symbols(w.g, p) - 1;
        return last > p.begin && w.g.items[last] == root() ? last - p.begin : none;
    }

    /// The forms of a production that each get binding powers.
    constexpr alternatives forms_of(Bench& w, const left_corners& corners, const operator_table& operators,
                                    const production& p) const {
        if (is_ranked) return {1, p}; // not `?:`, whose temporaries g++ 12 destroys twice in a constant
        return with_last_operand_shown(w, corners, operators, p, root());
    }

    constexpr auto stored(auto& keep) { return keep(members); }

private:
    constexpr void follow_units(const Bench& w, const left_corners& corners) {
        sparse_map is_seen;
        for (int next = 0; next != members.size; ++next) {
            const symbol_entry& rule = w.g.symbols[members[next].rule];
            for (production_id id = rule.first; id != rule.first + rule.count; ++id) {
                const slice<item> body = w.g.written_body(id);
                if (body.size != 1 || !w.g.is_rule(body[0]) || body[0] == root() || is_seen[body[0]] != none) continue;
                is_seen.set(body[0], 1);
                if (can_join(w, corners, body[0])) members.push({body[0], next, id});
            }
        }
    }

    /// A rule with a recursion of its own has its own operators.
    constexpr bool can_join(const Bench& w, const left_corners& corners, symbol_id rule) const {
        const int group = corners.parts.of[rule];
        if (w.is_replaced(rule)) return false;
        if (group != corners.parts.of[root()] && corners.parts.members(group).size > 1) return false;
        for (const symbol_id corner : corners.graph.successors(rule))
            if (corner == rule) return false;
        return true;
    }

    constexpr void keep_those_with_operators(Bench& w, const left_corners& corners, const operator_table& operators) {
        buffer<int> is_needed(members.size, 0);
        const int items_before = w.g.items.size;
        bool has_left_operand = false;
        bool has_last_operand = false;
        for (int index = members.size - 1; index >= 0; --index) {
            for (const production& p : w.g.alternatives_of(members[index].rule)) {
                const bool begins = begins_with_operand(w, p);
                bool ends = false;
                for (const production& form : forms_of(w, corners, operators, p))
                    ends = ends || last_operand(w, form) != none;
                has_left_operand = has_left_operand || begins;
                has_last_operand = has_last_operand || ends;
                if (begins || ends) is_needed[index] = 1;
            }
            if (index != 0 && is_needed[index] != 0) is_needed[members[index].parent] = 1;
        }
        w.g.items.size = items_before; // the forms were only looked at
        buffer<member> kept;
        buffer<int> new_index(members.size, none);
        for (int index = 0; has_left_operand && has_last_operand && index != members.size; ++index) {
            if (is_needed[index] == 0) continue;
            new_index[index] = kept.size;
            kept.push(members[index]);
            if (index != 0) kept.back().parent = new_index[members[index].parent];
        }
        members = kept;
    }
};

} // namespace unleft::detail
