#pragma once

#include <unleft/analysis/operator_table.hpp>

namespace unleft::detail {

/// A grammar as written, as no more than a running parser needs of it.
struct rule_table {
    /// How a reduction fares in a conflict that precedence does not decide.
    enum tendency : unsigned char {
        unproductive, // it derives no sentence, and takes no part
        open,
        yields, // to a shift and to earlier productions, as in yacc
        wins,   // it is the empty production of a lazy bracket
    };

    buffer<int> head;        // by production
    buffer<int> first_child; // by production, and one more
    buffer<int> children;
    symbol_id start = none;

    // What settles conflicts. All are empty unless an LR parser is to choose among trees.
    buffer<int> production_levels;
    buffer<int> operator_rules; // by production: the child whose operator gives it its level, or `none`
    buffer<int> tendencies;     // by production
    buffer<int> symbol_levels;
    buffer<int> groupings; // by level

    constexpr int child_count(production_id id) const { return first_child.data[id + 1] - first_child.data[id]; }
    constexpr bool settles_conflicts() const { return tendencies.size != 0; }

    template <class = void>
    constexpr void add_productions(const flat_grammar& g) {
        start = g.start;
        for (production_id id = 0; id != g.written; ++id) {
            head.push(g.productions.data[id].head);
            first_child.push(children.size);
            children.append(g.written_body(id));
        }
        first_child.push(children.size);
    }

    template <class = void>
    constexpr void add_precedence(const flat_grammar& g, const operator_table& operators) {
        const witnesses productive = find_productive(g);
        bool are_all_productive = true;
        for (const symbol_id rule : g.rules) are_all_productive = are_all_productive && productive.data[rule] != none;
        for (production_id id = 0; id != g.written; ++id) {
            const production& p = g.productions.data[id];
            production_levels.push(operators.level_of(id));
            operator_rules.push(operators.operator_rule(id));
            if (!are_all_productive && !is_productive(g, productive, p))
                tendencies.push(unproductive);
            else if (g.prefers_shift)
                tendencies.push(shifts_by_default(g) || operators.last_operand(id) == none ? yields : open);
            else
                tendencies.push(g.symbols.data[p.head].nature == trait::lazy && p.end - p.begin == 1 ? wins : open);
        }
        for (const symbol_entry& entry : g.symbols) symbol_levels.push(entry.level);
        for (const grouping how : g.levels) groupings.push(static_cast<int>(how));
    }

    constexpr void drop_precedence() {
        production_levels = operator_rules = tendencies = symbol_levels = groupings = {};
    }

    constexpr auto stored(auto& keep) {
        return keep(head, first_child, children, production_levels, operator_rules, tendencies, symbol_levels,
                    groupings);
    }
};

/// `g` is as written.
template <class = void>
constexpr rule_table rule_table_of(const flat_grammar& g, const operator_table& operators) {
    rule_table table;
    table.add_productions(g);
    table.add_precedence(g, operators);
    return table;
}

template <class = void>
constexpr rule_table rule_table_of(const flat_grammar& g) {
    return rule_table_of(g, find_operators(g, find_nullable(g)));
}

} // namespace unleft::detail
