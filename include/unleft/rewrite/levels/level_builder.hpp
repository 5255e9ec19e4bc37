#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/rewrite/levels/binding_powers.hpp>

#include <utility>

namespace unleft::detail {

/// Builds the rules for the levels of one expression, a rule at a time.
///
/// A *level rule* R(k, c) derives the expressions that an operand with the right power k takes whole, and that an
/// operator of power c can follow. For each operation with a left power l ≥ k, the right power r and the ceiling c:
///
///     R(k, c) → R(k, l) op R(r, 0) | R(k, the next higher ceiling)
///
/// Level rules with the same operations are one rule. That leaves the usual rule for each level; only a loose postfix
/// operator, which tighter ones may follow, needs a second level rule for those.
template <class Bench>
class level_builder {
    using table = binding_powers<Bench>;
    using operation = typename table::operation;

public:
    table powers;

    constexpr level_builder() = default;

    constexpr level_builder(const Bench& w, table found, const operator_table& operators) : powers(std::move(found)) {
        place_operations(w);
        for (int member = 0; member != powers.expression.members.size; ++member)
            is_kept_.push(member != 0 && operators.endings.only_use(powers.expression.members[member].rule) == none &&
                                  is_in_one_level_rule(member)
                              ? 1
                              : 0);
        rules_.push(simplest(0, 0));
        rules_[0].rule = powers.expression.root();
    }

    constexpr bool done() const { return next_member_ >= powers.expression.members.size && next_rule_ == rules_.size; }
    constexpr long long next_cost() const {
        return costs::level_to_build + (costs::operator_per_level * (powers.operations.size + kinds_.size)) +
               (costs::rule_per_level * rules_.size);
    }

    constexpr void advance(Bench& w) {
        if (next_rule_ != rules_.size)
            define_level_rule(w, rules_[next_rule_++]);
        else
            define_member(w, next_member_++);
    }

    constexpr auto stored(auto& keep) { return keep(powers, rules_, kinds_, is_kept_); }

private:
    struct level_rule {
        int least_left;
        int ceiling;
        symbol_id rule;
    };

    /// All that the level rules ask of an operation. Many operations are of one kind.
    struct kind {
        int left;
        int before;
        int ceiling;
    };

    /// An operation may stand higher than its ceiling. The grammar is then ambiguous, and a greedy parser groups
    /// rightly. Any operand can begin with a prefix operator, so those stand in the level rule of the tightest operand.
    constexpr void place_operations(const Bench& w) {
        int most_right = 0;
        for (operation& op : powers.operations) {
            op.placed = powers.is_hidden_by_shorter(w, op) ? op.left : op.ceiling;
            if (op.left != table::primary) add_kind(op);
            if (op.last != none && op.right > most_right) most_right = op.right;
        }
        const int tightest = least_of(&kind::left, most_right, 0);
        for (operation& op : powers.operations) {
            if (op.left != table::primary) continue;
            op.placed = op.last == none || tightest == table::primary ? table::primary : tightest - 1;
            if (op.placed < op.ceiling && op.right == 0) op.placed = op.ceiling; // it keeps both its trees
            add_kind(op);
        }
    }

    constexpr void add_kind(const operation& op) {
        const kind wanted{op.left, op.before, op.placed};
        for (const kind& known : kinds_)
            if (known.left == wanted.left && known.before == wanted.before && known.ceiling == wanted.ceiling) return;
        kinds_.push(wanted);
    }

    /// The least of a power among the operations with at least this left power and this ceiling.
    constexpr int least_of(int kind::* power, int left, int ceiling) const {
        int least = table::primary;
        for (const kind& op : kinds_)
            if (op.left >= left && op.ceiling >= ceiling && op.*power < least) least = op.*power;
        return least;
    }

    /// R(left, ceiling) with both numbers raised as far as that leaves out no operation.
    constexpr level_rule simplest(int left, int ceiling) const {
        int lowest = ceiling; // that a left operand can have
        while (least_of(&kind::before, left, lowest) < lowest) lowest = least_of(&kind::before, left, lowest);
        return {least_of(&kind::left, left, lowest), least_of(&kind::ceiling, left, ceiling), none};
    }

    constexpr symbol_id rule_for(Bench& w, int left, int ceiling) {
        level_rule wanted = simplest(left, ceiling);
        for (const level_rule& known : rules_)
            if (known.least_left == wanted.least_left && known.ceiling == wanted.ceiling) return known.rule;
        wanted.rule = w.g.add_primed(powers.expression.root(), role::whole);
        rules_.push(wanted);
        return wanted.rule;
    }

    /// A member that is also used elsewhere stays in the recursion if it can. Outside it, `call -> E ( )` would fail
    /// under a greedy parser, whose E takes the brackets.
    constexpr bool is_in_one_level_rule(int member) const {
        for (const auto& other : powers.expression.members)
            if (other.parent == member) return false;
        int ceiling = none;
        for (const operation& op : powers.operations) {
            if (op.member != member) continue;
            if (op.left == table::primary || (op.last != none && op.level == 0)) return false;
            if (ceiling != none && ceiling != op.placed) return false;
            ceiling = op.placed;
        }
        return true;
    }

    constexpr void define_level_rule(Bench& w, level_rule at) {
        const bool is_outermost = simplest(0, at.ceiling).least_left == at.least_left;
        alternatives bodies;
        int last_kept = none;
        for (const operation& op : powers.operations) {
            if (op.left < at.least_left || op.placed != at.ceiling || op.member == last_kept) continue;
            if (is_outermost && is_kept_[op.member] != 0) last_kept = op.member;
            production body = op.member == last_kept
                                  ? w.g.joined(prefix(op.body, 0), powers.expression.members[op.member].rule)
                                  : with_operands(w, op, at.least_left, true);
            for (int member = op.member; member != 0; member = powers.expression.members[member].parent)
                body = w.g.joined(body, after(w.g.productions[powers.expression.members[member].unit], 1));
            bodies.push(body);
        }
        if (at.ceiling != table::primary)
            bodies.push(w.g.joined(w.g.empty_production(at.rule), rule_for(w, at.least_left, at.ceiling + 1)));
        w.replace(at.rule, bodies);
    }

    /// A member keeps its name, and loses only the sentences that a declaration rules out. That is none for a prefix
    /// operator: where the member is called for itself, no other operator may be able to follow it.
    constexpr void define_member(Bench& w, int member) {
        alternatives bodies;
        for (const operation& op : powers.operations)
            if (op.member == member) bodies.push(with_operands(w, op, 0, op.level != 0 && op.left != table::primary));
        for (const auto& child : powers.expression.members)
            if (child.parent == member) bodies.push(w.g.productions[child.unit]);
        w.replace(powers.expression.members[member].rule, bodies);
    }

    constexpr production with_operands(Bench& w, const operation& op, int least_left, bool limits_last) {
        const int begin = w.g.items.size;
        for (int position = 0; position != op.body.end - op.body.begin; ++position) {
            item it = w.g.items[op.body.begin + position];
            if (position == 0 && op.left != table::primary)
                it = rule_for(w, least_left, op.before);
            else if (it == powers.expression.root() && (limits_last || position != op.last))
                it = rule_for(w, powers.power_at(op, position), 0);
            w.g.items.push(it);
        }
        production result = w.g.body_since(begin, op.body);
        result.rank = 0;
        return result;
    }

    buffer<level_rule> rules_;
    buffer<kind> kinds_;
    buffer<int> is_kept_; // by member: whether a level rule calls it, and does not hold its productions
    int next_rule_ = 0;
    int next_member_ = 1;
};

} // namespace unleft::detail
