#pragma once

#include <unleft/ext/pegtl_rules/calls.hpp>

namespace unleft::detail {

/// Finds the production of a group that is recursive on both sides, as E → E - E is, and the calls that lead from it to
/// its right operand. That operand is matched without this production, which groups it to the left.
class right_operands {
public:
    production_id two_sided = none;
    buffer<int> leads_to_operand; // by item
    peg_problem problem = no_peg_problem;

    constexpr right_operands(const peg_calls& calls, int group)
        : leads_to_operand(calls.g.items.size, 0), calls_(calls), g_(calls.g), group_(group) {
        find_left_corners();
        for (const symbol_id member : calls.corners.parts.members(group))
            for (production_id id = g_.symbols[member].first; id != g_.symbols[member].first + g_.symbols[member].count;
                 ++id)
                if (const int call = calls.left_call(g_.productions[id]); call != none) look_behind(id, call);
    }

private:
    enum visit : unsigned char { unseen, leads_elsewhere, leads_there };

    constexpr bool is_named_member(symbol_id symbol) const {
        return calls_.group_of(symbol) == group_ && calls_.symbols[symbol].has_name;
    }

    /// What a member can begin with is a tighter level, and another left-recursive rule may be a looser one. If such a
    /// rule ends in the member, as the prefix operator `- E` does, it takes all that it can.
    constexpr bool is_other_level(symbol_id symbol) const {
        return is_left_corner_[symbol] != 0 || calls_.corners.is_in_group(symbol);
    }

    constexpr void find_left_corners() {
        is_left_corner_ = buffer<int>(g_.symbols.size, 0);
        for (buffer<symbol_id> pending(1, calls_.corners.parts.members(group_)[0]); !pending.empty();)
            for (const symbol_id corner : calls_.corners.graph.successors(pending.pop()))
                if (is_left_corner_[corner]++ == 0) pending.push(corner);
    }

    constexpr void look_behind(production_id id, int call) {
        const production& p = g_.productions[id];
        head_ = p.head;
        visits_ = buffer<int>(g_.symbols.size, unseen);
        if (!mark_right_edge(after(p, call + 1 - p.begin))) return;
        if (two_sided != none) refuse(peg_refusal::several_operators, first_named_member());
        two_sided = id;
        visits_in_left_operand_ = buffer<int>(g_.symbols.size, 0);
        if (has_other_left_operand(g_.items[call])) refuse(peg_refusal::two_kinds_of_left_operand, p.head);
    }

    // NOLINTBEGIN(misc-no-recursion): as deep as the rules are nested
    constexpr bool mark_right_edge(const production& p) {
        bool found = false;
        for (int at = p.end; at-- != p.begin;) {
            if (ends_in_operand(g_.items[at])) found = (leads_to_operand[at] = 1) != 0;
            if (!calls_.corners.is_nullable(g_.items[at])) break;
        }
        return found;
    }

    constexpr bool ends_in_operand(symbol_id symbol) {
        if (visits_[symbol] != unseen) return visits_[symbol] == leads_there;
        visits_[symbol] = leads_elsewhere;
        const peg_form form = calls_.symbols[symbol].form;
        bool found = false;
        if (is_named_member(symbol)) {
            buffer<int> seen(g_.symbols.size, 0);
            found = can_be_head(symbol, seen);
        } else if (calls_.group_of(symbol) == group_ || (form != peg_form::lookahead && !is_other_level(symbol))) {
            for (const production& p : g_.alternatives_of(symbol)) found = mark_right_edge(p) || found;
            if (found && form == peg_form::opaque) refuse(peg_refusal::hidden_right_operand, symbol);
        }
        if (found) visits_[symbol] = leads_there;
        return found;
    }

    /// Whether a match of `member` can be nothing but a match of the production's head.
    constexpr bool can_be_head(symbol_id member, buffer<int>& seen) const {
        if (member == head_) return true;
        if (seen[member]++ != 0) return false;
        for (const production& p : g_.alternatives_of(member))
            if (const int call = calls_.left_call(p);
                call != none && calls_.is_nullable_from(p, call + 1) && can_be_head(g_.items[call], seen))
                return true;
        return false;
    }

    /// A right operand that began with such a left operand could not be read as part of the chain.
    constexpr bool has_other_left_operand(symbol_id member) {
        if (visits_[member] == leads_there || visits_in_left_operand_[member]++ != 0) return false;
        for (const production& p : g_.alternatives_of(member))
            if (const int call = calls_.left_call(p); call == none || has_other_left_operand(g_.items[call]))
                return true;
        return false;
    }
    // NOLINTEND(misc-no-recursion)

    constexpr symbol_id first_named_member() const {
        symbol_id first = g_.symbols.size;
        for (const symbol_id member : calls_.corners.parts.members(group_))
            if (is_named_member(member)) first = smaller(first, member);
        return first;
    }

    constexpr void refuse(peg_refusal kind, symbol_id rule) {
        if (problem.kind == peg_refusal::no_refusal) problem = {.kind = kind, .rule = rule};
    }

    const peg_calls& calls_;
    const flat_grammar& g_;
    int group_;
    symbol_id head_ = none;
    buffer<int> is_left_corner_;
    buffer<int> visits_;
    buffer<int> visits_in_left_operand_;
};

} // namespace unleft::detail
