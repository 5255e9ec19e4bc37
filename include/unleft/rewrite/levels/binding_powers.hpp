#pragma once

#include <unleft/analysis/declared_precedence.hpp>
#include <unleft/analysis/first_follow.hpp>
#include <unleft/rewrite/levels/family.hpp>
#include <unleft/rewrite/levels/operator_rules.hpp>

#include <utility>

namespace unleft::detail {

/// The productions of a family with their binding powers, as in V. Pratt's "Top Down Operator Precedence" (POPL 1973).
///
/// A token of level n has the power 2n, which leaves room between two levels. With nothing declared a token has the
/// power 0 and an operand takes no operator, so that all group to the left.
template <class Bench>
class binding_powers {
public:
    static constexpr int closed = 1 << 29;     // the ceiling of a production that ends in no operand
    static constexpr int primary = closed + 1; // the left power of one that begins with none

    struct operation {
        production body;
        int member;
        int left;         // the power of the token after the left operand
        int last;         // the position of the last operand, or `none`
        int right;        // that operand takes the operators of at least this power
        int ceiling;      // only operators of at most this power can come after the production
        int level;        // of the production; 0 if none is declared
        int inner_powers; // in `inner_`
    };

    operator_family<Bench> family;
    buffer<operation> operations;

    constexpr binding_powers() = default;

    /// `sets` need hold only the left corners, unless the grammar `has_levels`.
    constexpr binding_powers(Bench& w, const first_follow& sets, bool has_levels, operator_family<Bench> found,
                             operator_rules<Bench>& parts)
        : family(std::move(found)) {
        add_members(w, sets, has_levels && !family.is_ranked, parts);
        for (const operation& op : operations) has_undeclared_token_ = has_undeclared_token_ || op.left == 0;
        for (operation& op : operations) set_right_power(w, sets.corners, op);
        for (operation& op : operations) set_inner_powers(w, op);
    }

    /// The least power of an operator that the E at `position` takes, for an E that is not the first symbol.
    constexpr int power_at(const operation& op, int position) const {
        if (position == op.last) return op.right;
        return op.inner_powers == none ? 0 : inner_[op.inner_powers + position];
    }

    constexpr bool is_declared() const {
        for (const operation& op : operations)
            if (op.level != 0 && op.last != none) return true;
        return false;
    }

    using stored = stores<operator_family<Bench>, operation>;

    template <class Visitor>
    constexpr void visit_buffers(Visitor& visit) {
        family.visit_buffers(visit);
        visit(operations);
        visit(inner_);
    }

private:
    using rules = operator_rules<Bench>;

    /// A member's productions take the place of the unit production that leads to it, so that the order is kept.
    constexpr void add_members(Bench& w, const first_follow& sets, bool has_levels, rules& parts) {
        buffer<int> done(family.members.size, 0);
        for (int member = 0; member != none;) {
            const symbol_entry rule = w.g.symbols[family.members[member].rule];
            if (done[member] == rule.count) {
                member = family.members[member].parent;
                continue;
            }
            const production_id id = rule.first + done[member]++;
            const production p = w.g.productions[id];
            if (family.is_link(id)) {
                while (family.members[member].unit != id) ++member;
                continue;
            }
            const int left = family.begins_with_operand(w, p) ? 2 * p.rank : primary;
            const operation op{p, member, left, family.last_operand(w, sets.corners, p), 0, closed, p.rank, none};
            if (has_levels)
                add_by_first_token(w, sets, parts, op);
            else
                operations.push(op);
        }
    }

    /// One operation for each level that the token after the left operand can have.
    constexpr void add_by_first_token(Bench& w, const first_follow& sets, rules& parts, operation op) {
        op.level = level_of_production(w.g, op.body);
        const int deciding = deciding_rule(w, sets, op);
        if (op.left == primary) return add_by_deciding_rule(w, sets, parts, op, deciding);

        const buffer<int> levels = rules::levels_at(w, sets, op.body.begin + 1, op.body.end);
        const symbol_id second = w.g.items[op.body.begin + 1];
        if (levels.size > 1 && !rules::can_split(w, sets, second)) {
            w.g.warnings.add(op.body.where,
                             "the tokens that can follow the first `{0}` have several precedences, which rules cannot "
                             "tell apart here; all get this alternative's. Write an alternative for each",
                             {w.g.name(family.root())});
            op.left = 2 * op.level;
            return add_by_deciding_rule(w, sets, parts, op, deciding);
        }
        if (levels.empty()) operations.push(op);
        for (const int level : levels) {
            operation variant = levels.size == 1 ? op : with_symbol(w, op, 1, parts.part(w, sets, second, level));
            variant.left = 2 * level;
            if (deciding == 1) variant.level = level;
            add_by_deciding_rule(w, sets, parts, variant, deciding == 1 ? none : deciding);
        }
    }

    /// Where a production without a terminal has its last rule of single terminals, or `none`.
    static constexpr int deciding_rule(const Bench& w, const first_follow& sets, const operation& op) {
        if (op.last == none || deciding_terminal(w.g, op.body) != none) return none;
        for (int position = op.last - 1; position >= 0; --position)
            if (rules::is_single_terminals(w, sets, w.g.items[op.body.begin + position])) return position;
        return none;
    }

    /// The production takes the precedence of the terminal that the rule at `position` matches.
    constexpr void add_by_deciding_rule(Bench& w, const first_follow& sets, rules& parts, operation op, int position) {
        if (position == none) return operations.push(op);
        const int at = op.body.begin + position;
        for (const int level : rules::levels_at(w, sets, at, at + 1)) {
            op.level = level;
            operations.push(with_symbol(w, op, position, parts.part(w, sets, w.g.items[at], level)));
        }
    }

    static constexpr operation with_symbol(Bench& w, operation op, int position, symbol_id symbol) {
        op.body = w.g.joined(w.g.joined(prefix(op.body, position), symbol), after(op.body, position + 1));
        return op;
    }

    constexpr void set_right_power(const Bench& w, const left_corners& corners, operation& op) const {
        if (family.is_ranked && op.level != 0 && w.g.levels[op.level - 1] == grouping::unspecified) op.last = none;
        if (op.last == none) return;
        bool is_surely_last = true;
        if (const item next = w.g.items[op.body.begin + op.last + 1]; next >= 0) {
            // Bison decides by the empty production, which it must reduce first.
            const production& empty = w.g.productions[corners.nullable[next]];
            op.level = level_of_production(w.g, empty);
            is_surely_last = w.g.symbols[next].count == 1 && w.g.length(empty) == 0;
        }
        if (!is_surely_last && (op.level == 0 || has_undeclared_token_)) {
            op.last = none; // nothing says that sentences may be lost
        } else if (op.level == 0) {
            op.right = primary;
        } else {
            const grouping how = w.g.levels[op.level - 1];
            const int power = 2 * op.level;
            op.right = how == grouping::right ? power : power + 1;
            if (is_surely_last) op.ceiling = how == grouping::right || how == grouping::nonassoc ? power - 1 : power;
        }
    }

    /// In `E like E escape E`, the second E may turn out to be the last operand of `E like E`, and is read as that.
    constexpr void set_inner_powers(const Bench& w, operation& op) {
        if (family.is_ranked || has_undeclared_token_) return;
        const slice<item> body = w.g.body(op.body);
        for (int position = 1; position < body.size - 2; ++position) {
            if (body[position] != family.root()) continue;
            for (const operation& shorter : operations) {
                if (shorter.last != position || shorter.level == 0 || !begin_alike(w, op, shorter)) continue;
                if (op.inner_powers == none) op.inner_powers = inner_.size;
                inner_.resize(op.inner_powers + body.size, 0);
                inner_[op.inner_powers + position] = shorter.right;
            }
        }
    }

    static constexpr bool begin_alike(const Bench& w, const operation& op, const operation& shorter) {
        for (int position = 0; position != shorter.last; ++position)
            if (w.g.items.data[op.body.begin + position] != w.g.items.data[shorter.body.begin + position]) return false;
        return true;
    }

    buffer<int> inner_;
    bool has_undeclared_token_ = false;
};

} // namespace unleft::detail
