#pragma once

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/parse/plan/marker_levels.hpp>
#include <unleft/support/sparse_map.hpp>

// An *operator rule* lists operators: `op → + | * | not in`. A production `e → e op e` without a precedence of its own
// takes that of the operator matched. So `op` is split into a rule for each level, and the production with it.
namespace unleft::detail {

// NOLINTBEGIN(misc-no-recursion): operator rules nest up to `deepest`

template <class = void>
class basic_operator_rule_split {
public:
    /// `g` is rewritten, and not yet factored.
    constexpr basic_operator_rule_split(flat_grammar& g, const witnesses& nullable, const right_corners& corners,
                                        marker_levels& levels)
        : g_(g), levels_(levels), operator_at_(g.written, none) {
        for (production_id id = 0; id != g.written; ++id) {
            if (levels[~id] != 0) continue;
            const slice<item> body = g.written_body(id);
            int at = last_operand(g, nullable, corners, id) - 1;
            while (at >= 0 && !has_parts(body[at])) --at;
            if (at >= 0) operator_at_[id] = body.size - at;
        }
    }

    constexpr void run() {
        for (int index = 0, count = g_.rules.size; index != count && !parts_.empty(); ++index) split(g_.rules[index]);
    }

private:
    static constexpr int deepest = 8;

    /// The alternatives of an operator rule that have one level.
    struct part {
        symbol_id whole;
        int level;
        symbol_id rule;
    };

    /// Adds the levels of the operators in `rule`, each once. Returns false if it is no operator rule.
    constexpr bool collect_levels(symbol_id rule, int depth, buffer<int>& found) const {
        if (!g_.is_rule(rule) || depth == deepest || g_.symbols[rule].count == 0) return false;
        for (const production& p : g_.alternatives_of(rule)) {
            const item first = g_.items[p.begin];
            if (g_.is_rule(first) && p.end - p.begin == 2 && g_.items[p.begin + 1] < 0) {
                if (!collect_levels(first, depth + 1, found)) return false;
                continue;
            }
            int at = p.begin;
            while (at != p.end && g_.is_terminal(g_.items[at])) ++at;
            if (at == p.begin || at + 1 != p.end || g_.items[at] >= 0) return false;
            const int level = levels_[g_.items[at]];
            bool is_new = true;
            for (const int known : found) is_new = is_new && known != level;
            if (is_new) found.push(level);
        }
        return true;
    }

    /// The rule with just the operators of one level, or `none` if it has no such.
    constexpr symbol_id restricted(symbol_id rule, int level) {
        const alternatives all(g_.alternatives_of(rule));
        alternatives kept;
        for (const production& p : all) {
            const item first = g_.items[p.begin];
            if (g_.is_terminal(first)) {
                if (levels_[g_.items[p.end - 1]] == level) kept.push(p);
            } else if (const symbol_id inner = restricted(first, level); inner != none) {
                kept.push(g_.joined(inner, after(p, 1)));
            }
        }
        if (kept.empty()) return none;
        const symbol_id added = g_.add_primed(rule, role::whole);
        g_.symbols[added].name = g_.symbols[rule].name;
        g_.replace(added, kept.all());
        g_.rules.push(added);
        return added;
    }

    /// Whether it is an operator rule in which some operator has a precedence. It is split when first asked about.
    constexpr bool has_parts(symbol_id rule) {
        if (first_part_[rule] == none) {
            first_part_.set(rule, parts_.size);
            buffer<int> found;
            if (!collect_levels(rule, 0, found) || (found.size == 1 && found[0] == 0)) return false;
            for (const int level : found) parts_.push({rule, level, found.size == 1 ? rule : restricted(rule, level)});
        }
        return first_part_[rule] != parts_.size && parts_[first_part_[rule]].whole == rule;
    }

    constexpr bool is_split(item it) { return it >= 0 && first_part_[it] != none && has_parts(it); }

    /// Where an alternative has an operator rule, and the marker that takes its level from it.
    struct use {
        int rule_at = none;
        int marker_at = none;
    };

    /// An alternative with a precedence of its own is split too, so that it can still be factored with the others.
    constexpr use find_use(const production& p) {
        use found;
        for (int at = p.begin; at != p.end; ++at) {
            const item it = g_.items[at];
            if (found.rule_at == none && is_split(it)) found.rule_at = at;
            const int distance = it < 0 ? operator_at_[g_.marker_of(it).production] : none;
            if (distance != none && at - distance >= p.begin && is_split(g_.items[at - distance]))
                return {.rule_at = at - distance, .marker_at = at};
        }
        return found;
    }

    constexpr void split(symbol_id rule) {
        const alternatives all(g_.alternatives_of(rule));
        bool takes_a_level = false;
        for (const production& p : all) takes_a_level = takes_a_level || find_use(p).marker_at != none;
        if (!takes_a_level) return;

        alternatives result;
        for (const production& p : all) {
            const use found = find_use(p);
            if (found.rule_at == none) {
                result.push(p);
                continue;
            }
            const symbol_id whole = g_.items[found.rule_at];
            for (int index = first_part_[whole]; index != parts_.size && parts_[index].whole == whole; ++index)
                result.push(with_part(p, found, parts_[index]));
        }
        g_.replace(rule, result.all());
    }

    constexpr production with_part(const production& p, const use& found, const part& chosen) {
        const int begin = g_.items.size;
        g_.append_body(p);
        g_.items[begin + found.rule_at - p.begin] = chosen.rule;
        if (found.marker_at != none)
            g_.items[begin + found.marker_at - p.begin] = levels_.add_copy(g_, g_.items[found.marker_at], chosen.level);
        return g_.body_since(begin, p);
    }

    flat_grammar& g_;
    marker_levels& levels_;
    buffer<int> operator_at_; // by written production: how far before its marker the operator rule stands
    buffer<part> parts_;
    sparse_map first_part_; // by symbol, once it has been looked at
};
using operator_rule_split = basic_operator_rule_split<>;

// NOLINTEND(misc-no-recursion)

} // namespace unleft::detail
