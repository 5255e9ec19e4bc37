#pragma once

#include <unleft/analysis/declared_precedence.hpp>
#include <unleft/analysis/first_follow.hpp>
#include <unleft/rewrite/levels/expression_rules.hpp>
#include <unleft/rewrite/levels/operator_parts.hpp>

#include <utility>

namespace unleft::detail {

/// What becomes of an operator whose precedence the declarations do not give.
enum class undeclared_operators : unsigned char {
    group_left,
    take_next_token, // as in Bison
    keep_both_trees,
};

/// The productions of an expression with their binding powers, as in V. Pratt's "Top Down Operator Precedence" (POPL
/// 1973).
///
/// A token of level n has the power 2n, which leaves room between two levels.
template <class Bench>
class binding_powers {
public:
    static constexpr int closed = 1 << 29;     // the ceiling of a production that ends in no operand
    static constexpr int primary = closed + 1; // the left power of one that begins with none

    struct operation {
        production body;
        int member;
        int left;         // the power of the token after the left operand
        int before;       // the ceiling that the left operand needs; the same, unless both trees are kept
        int last;         // the position of the last operand, or `none`
        int right;        // that operand takes the operators of at least this power
        int ceiling;      // only operators of at most this power can come after the production
        int placed;       // the ceiling of the rule that holds it: see level_builder.hpp
        int level;        // of the production; 0 if none is declared
        int inner_powers; // in `inner_`
    };

    expression_rules<Bench> expression;
    buffer<operation> operations;
    alternatives unsplit; // those in which tokens of several precedences can follow the left operand

    constexpr binding_powers() = default;

    /// `sets` need hold only the left corners, unless the grammar declares precedence.
    constexpr binding_powers(Bench& w, const first_follow& sets, const operator_table& operators,
                             expression_rules<Bench> found, operator_parts<Bench>& parts, undeclared_operators others)
        : expression(std::move(found)), others_(others) {
        add_members(w, sets.corners, operators);
        if (declares_precedence(w.g)) split_by_precedence(w, sets, operators, parts);
        for (operation& op : operations) set_powers(w, op);
        for (operation& op : operations) set_inner_powers(w, op);
    }

    /// The least power of an operator that the E at `position` takes, for an E that is not the first symbol.
    constexpr int power_at(const operation& op, int position) const {
        if (position == op.last) return op.right;
        return op.inner_powers == none ? 0 : inner_[op.inner_powers + position];
    }

    /// Whether `op` begins with all of a shorter operation that its own left operand can end in. A greedy operand
    /// would then never leave the operator to `op`.
    constexpr bool is_hidden_by_shorter(const Bench& w, const operation& op) const {
        if (op.left == primary || op.ceiling >= op.left) return false;
        const int length = w.g.length(op.body);
        for (const operation& other : operations)
            if (other.left == op.left && other.ceiling >= op.left && w.g.length(other.body) < length &&
                begin_alike(w, op, other, w.g.length(other.body)))
                return true;
        return false;
    }

    constexpr bool is_declared() const {
        for (const operation& op : operations)
            if (op.level != 0 && op.last != none) return true;
        return false;
    }

    constexpr auto stored(auto& keep) { return keep(expression, operations, unsplit, inner_); }

private:
    using rules = operator_parts<Bench>;

    static constexpr int unknown = -1; // the left power of an operation in `unsplit`, until it is set

    /// A member's productions take the place of the unit production that leads to it, so that the order is kept.
    constexpr void add_members(Bench& w, const left_corners& corners, const operator_table& operators) {
        buffer<int> done(expression.members.size, 0);
        for (int member = 0; member != none;) {
            const symbol_entry rule = w.g.symbols[expression.members[member].rule];
            if (done[member] == rule.count) {
                member = expression.members[member].parent;
                continue;
            }
            const production_id id = rule.first + done[member]++;
            const production p = w.g.productions[id];
            if (expression.is_link(id)) {
                while (expression.members[member].unit != id) ++member;
                continue;
            }
            for (const production& form : expression.forms_of(w, corners, operators, p)) {
                const int left = expression.begins_with_operand(w, form) ? 2 * p.rank : primary;
                const int last = expression.last_operand(w, form);
                operations.push({form, member, left, left, last, 0, closed, closed, p.rank, none});
            }
        }
    }

    constexpr void split_by_precedence(Bench& w, const first_follow& sets, const operator_table& operators,
                                       rules& parts) {
        for (operation op : std::exchange(operations, {})) {
            op.level = operators.level_of(~w.g.items[end_of_symbols(w.g, op.body)]);
            if (op.left == primary || find_operator_rule(w, sets, op) == 1)
                add_by_operator_rule(w, sets, parts, op);
            else
                add_by_first_token(w, sets, parts, op);
        }
    }

    /// One operation for each level that the token after the left operand can have.
    constexpr void add_by_first_token(Bench& w, const first_follow& sets, rules& parts, operation op) {
        auto found = rules::by_first_token(w, sets, op.body.begin + 1, op.body.end);
        const symbol_id second = w.g.items[op.body.begin + 1];
        if (found.size > 1 && !rules::can_split(w, sets, second)) {
            unsplit.push(op.body);
            op.left = unknown;
            return add_by_operator_rule(w, sets, parts, op);
        }
        if (found.empty()) found.push({op.level, none});
        for (const auto& each : found) {
            op.left = 2 * each.first_token;
            add_by_operator_rule(w, sets, parts,
                                 found.size == 1 ? op : with_symbol(w, op, 1, parts.part(w, sets, second, each)));
        }
    }

    /// Where a production without a precedence has its last rule that lists operators, or `none`.
    static constexpr int find_operator_rule(const Bench& w, const first_follow& sets, const operation& op) {
        if (op.last == none || op.level != 0) return none;
        for (int position = op.last - 1; position >= 0; --position)
            if (!rules::by_operator(w, sets, w.g.items[op.body.begin + position]).empty()) return position;
        return none;
    }

    /// Such a production takes the precedence of the operator matched.
    constexpr void add_by_operator_rule(Bench& w, const first_follow& sets, rules& parts, operation op) {
        const int position = find_operator_rule(w, sets, op);
        if (position == none) return operations.push(op);
        const symbol_id rule = w.g.items[op.body.begin + position];
        for (const auto& each : rules::by_operator(w, sets, rule)) {
            op.level = each.own;
            if (position == 1 && op.left != primary) op.left = 2 * each.first_token;
            operations.push(with_symbol(w, op, position, parts.part(w, sets, rule, each)));
        }
    }

    static constexpr operation with_symbol(Bench& w, operation op, int position, symbol_id symbol) {
        op.body = w.g.joined(w.g.joined(prefix(op.body, position), symbol), after(op.body, position + 1));
        return op;
    }

    constexpr void set_powers(const Bench& w, operation& op) {
        const bool keeps_both =
            op.left == unknown || (op.left == 0 && others_ == undeclared_operators::keep_both_trees);
        if (keeps_both || (op.left == 0 && others_ == undeclared_operators::take_next_token))
            op.left = 2 * (w.g.levels.size + 1);
        op.before = keeps_both ? 0 : op.left;
        has_loosest_token_ = has_loosest_token_ || op.left == 0;
        if (op.last == none) return;
        if (op.level == 0) {
            op.right = others_ == undeclared_operators::group_left ? primary : 0;
            if (others_ == undeclared_operators::take_next_token) op.ceiling = 0;
            return;
        }
        const grouping how = w.g.levels[op.level - 1];
        const bool takes_own_level = how == grouping::right || (how == grouping::unspecified && w.g.prefers_shift);
        const int power = 2 * op.level;
        if (expression.is_ranked && how == grouping::unspecified) { // ANTLR's operand in brackets takes all
            op.last = none;
        } else {
            op.right = takes_own_level ? power : power + 1;
            op.ceiling = takes_own_level || how == grouping::nonassoc ? power - 1 : power;
        }
    }

    /// In `E like E escape E`, the second E may turn out to be the last operand of `E like E`, and is read as that.
    constexpr void set_inner_powers(const Bench& w, operation& op) {
        if (expression.is_ranked || has_loosest_token_) return;
        const slice<item> body = w.g.body(op.body);
        for (int position = 1; position < w.g.length(op.body) - 1; ++position) {
            if (body[position] != expression.root()) continue;
            for (const operation& shorter : operations) {
                if (shorter.last != position || shorter.level == 0 || !begin_alike(w, op, shorter, position)) continue;
                if (op.inner_powers == none) op.inner_powers = inner_.size;
                inner_.resize(op.inner_powers + body.size, 0);
                // `%precedence` rules out nothing on its own level.
                const bool takes_own_level = w.g.levels[shorter.level - 1] == grouping::unspecified;
                inner_[op.inner_powers + position] = takes_own_level ? 2 * shorter.level : shorter.right;
            }
        }
    }

    static constexpr bool begin_alike(const Bench& w, const operation& op, const operation& shorter, int length) {
        for (int position = 0; position != length; ++position)
            if (w.g.items.data[op.body.begin + position] != w.g.items.data[shorter.body.begin + position]) return false;
        return true;
    }

    buffer<int> inner_;
    undeclared_operators others_ = undeclared_operators::group_left;
    bool has_loosest_token_ = false; // one without a precedence, which no operand takes
};

} // namespace unleft::detail
