#pragma once

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/parse/plan/marker_levels.hpp>
#include <unleft/support/sparse_map.hpp>

// A production `e → e op e` without a precedence of its own takes that of the operator matched. So the operator rule
// `op` is split into a rule for each level, and the production with it.
namespace unleft::detail {

// NOLINTBEGIN(misc-no-recursion): operator rules nest only a few deep

template <class = void>
class basic_operator_rule_split {
public:
    /// `g` is rewritten, and not yet factored.
    constexpr basic_operator_rule_split(flat_grammar& g, const operator_table& operators, marker_levels& levels)
        : g_(g), operators_(operators), levels_(levels) {
        for (production_id id = 0; id != g.written; ++id)
            if (operators.operator_rule(id) != none) add_parts(g.written_body(id)[operators.operator_rule(id)]);
    }

    constexpr void run() {
        for (int index = 0, count = g_.rules.size; index != count && !parts_.empty(); ++index) split(g_.rules[index]);
    }

private:
    /// The alternatives of an operator rule that have one level.
    struct part {
        symbol_id whole;
        int level;
        symbol_id rule;
    };

    /// The rule with just the operators of one level, or `none` if it has no such.
    constexpr symbol_id restricted(symbol_id rule, int level) {
        const alternatives all(g_.alternatives_of(rule));
        alternatives kept;
        for (const production& p : all) {
            const item first = g_.items[p.begin];
            if (g_.is_terminal(first)) {
                if (level_of_production(g_, p) == level) kept.push(p);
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

    constexpr void add_parts(symbol_id rule) {
        if (is_split(rule)) return;
        buffer<int> found;
        for (const production& p : operator_table::declared_operators(g_, rule)) {
            bool is_new = true;
            for (const int known : found) is_new = is_new && known != level_of_production(g_, p);
            if (is_new) found.push(level_of_production(g_, p));
        }
        if (!found.empty()) first_part_.set(rule, parts_.size);
        for (const int level : found) parts_.push({rule, level, found.size == 1 ? rule : restricted(rule, level)});
    }

    constexpr bool is_split(item it) const { return it >= 0 && first_part_[it] != none; }

    /// How far before a marker its operator rule stands, or `none`.
    constexpr int distance_to_operator(item it) const {
        const production_id id = g_.marker_of(it).production;
        return operators_.operator_rule(id) == none ? none : g_.written_body(id).size - operators_.operator_rule(id);
    }

    /// Where an alternative has an operator rule, and the marker that takes its level from it.
    struct use {
        int rule_at = none;
        int marker_at = none;
    };

    /// An alternative with a precedence of its own is split too, so that it can still be factored with the others.
    constexpr use find_use(const production& p) const {
        use found;
        for (int at = p.begin; at != p.end; ++at) {
            const item it = g_.items[at];
            if (found.rule_at == none && is_split(it)) found.rule_at = at;
            const int distance = it < 0 ? distance_to_operator(it) : none;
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
    const operator_table& operators_;
    marker_levels& levels_;
    buffer<part> parts_;
    sparse_map first_part_; // by symbol
};
using operator_rule_split = basic_operator_rule_split<>;

// NOLINTEND(misc-no-recursion)

} // namespace unleft::detail
