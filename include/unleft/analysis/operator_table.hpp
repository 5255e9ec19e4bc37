#pragma once

#include <unleft/analysis/declared_precedence.hpp>
#include <unleft/analysis/right_corners.hpp>
#include <unleft/grammar/costs.hpp>

// What the declarations say of each production as written. The parser, the levels and the checks all read it here.
namespace unleft::detail {

/// Also ends the search among rules that list each other.
inline constexpr int deepest_operator_rule = 8;

/// An *operator rule* lists operators: `op → + | * | not in`, or other such rules. Adds the alternatives that spell
/// them to `found`. Returns false if `rule` is no operator rule.
template <class = void> // NOLINTNEXTLINE(misc-no-recursion): `depth_left` bounds it
constexpr bool list_operators(const flat_grammar& g, symbol_id rule, alternatives& found,
                              int depth_left = deepest_operator_rule) {
    constexpr int most_operators = 10'000; // rules that list each other twice have exponentially many
    if (!g.is_rule(rule) || depth_left == 0 || g.symbols[rule].count == 0 || found.size > most_operators) return false;
    for (const production& p : g.alternatives_of(rule)) {
        int at = p.begin;
        while (at != p.end && g.is_terminal(g.items.data[at])) ++at;
        if (at != p.begin && at + 1 == p.end && g.items.data[at] < 0)
            found.push(p);
        else if (p.end - p.begin != 2 || g.items.data[p.begin + 1] >= 0 ||
                 !list_operators(g, g.items.data[p.begin], found, depth_left - 1))
            return false;
    }
    return true;
}

/// A production is an *operator* if it can end in a rule that can end in its head. That rule is its *last operand*.
///
/// A production has the level that Bison gives it. Where that is none, there are two further ways to one:
/// `e → e op e` takes that of the operator which the operator rule `op` has matched; and the productions of `opt` in
/// `e → R opt`, `opt → e | ε` only spell out how the operator ends, and have its level.
template <class = void>
class basic_operator_table {
public:
    right_corners endings;

    constexpr bool done() const { return !levels_.empty(); }
    static constexpr long long cost_for(const flat_grammar& g) {
        return (costs::production_for_operators * g.written) + (costs::symbol_for_operators * g.symbols.size);
    }

    /// `g` is as written.
    constexpr void advance(const flat_grammar& g, const witnesses& nullable) {
        if (!endings.is_known())
            endings = right_corners(g, nullable);
        else if (last_operands_.empty())
            find_last_operands(g, nullable);
        else
            find_levels(g);
    }

    /// 0 if it has none, or takes it from an operator rule.
    constexpr int level_of(production_id id) const { return levels_.data[id]; }

    /// Positions in the body, or `none`.
    constexpr int last_operand(production_id id) const { return last_operands_.data[id]; }
    constexpr int operator_rule(production_id id) const { return operator_rules_.data[id]; }

    constexpr bool has_precedence(production_id id) const { return level_of(id) != 0 || operator_rule(id) != none; }

    /// The alternatives of an operator rule, if one of them has a level. Otherwise none.
    static constexpr alternatives declared_operators(const flat_grammar& g, symbol_id rule) {
        alternatives found;
        if (list_operators(g, rule, found))
            for (const production& p : found)
                if (level_of_production(g, p) != 0) return found;
        return {};
    }

    constexpr auto stored(auto& keep) { return keep(endings, levels_, last_operands_, operator_rules_); }

private:
    constexpr void find_last_operands(const flat_grammar& g, const witnesses& nullable) {
        last_operands_ = buffer<int>(g.written, none);
        for (production_id id = 0; id != g.written; ++id) {
            const production& p = g.productions.data[id];
            for (int at = p.end - 2; at >= p.begin && g.symbols.data[g.items.data[at]].kind >= role::rule; --at) {
                if (endings.end_in_each_other(p.head, g.items.data[at])) last_operands_.data[id] = at - p.begin;
                if (last_operands_.data[id] != none || nullable.data[g.items.data[at]] == none) break;
            }
        }
    }

    constexpr void find_levels(const flat_grammar& g) {
        levels_ = buffer<int>(g.written, 0);
        operator_rules_ = buffer<int>(g.written, none);
        if (!declares_precedence(g)) return;
        for (production_id id = 0; id != g.written; ++id)
            levels_.data[id] = level_of_production(g, g.productions.data[id]);
        for (production_id id = 0; id != g.written; ++id) {
            if (last_operands_.data[id] == none) continue;
            const slice<item> body = g.written_body(id);
            if (levels_.data[id] != 0) hand_down(g, id);
            for (int at = last_operands_.data[id] - 1; at >= 0 && !has_precedence(id); --at)
                if (!declared_operators(g, body[at]).empty()) operator_rules_.data[id] = at;
        }
    }

    /// Gives the level of an operator to the unit and empty productions of the rules that only it ends in.
    constexpr void hand_down(const flat_grammar& g, production_id from) {
        for (buffer<production_id> pending(1, from); !pending.empty();) {
            const production_id outer = pending.pop();
            for (const symbol_id rule : g.written_body(outer)) {
                if (last_operands_.data[outer] == none || endings.only_use(rule) != outer) continue;
                for (production_id id = g.symbols[rule].first, end = id + g.symbols[rule].count; id != end; ++id) {
                    const slice<item> body = g.written_body(id);
                    if (levels_.data[id] != 0 || body.size > 1 || (body.size == 1 && g.is_terminal(body[0]))) continue;
                    levels_.data[id] = levels_.data[from];
                    pending.push(id);
                }
            }
        }
    }

    buffer<int> levels_;
    buffer<int> last_operands_;
    buffer<int> operator_rules_;
};
using operator_table = basic_operator_table<>;

template <class = void>
constexpr operator_table find_operators(const flat_grammar& g, const witnesses& nullable) {
    operator_table table;
    while (!table.done()) table.advance(g, nullable);
    return table;
}

} // namespace unleft::detail
