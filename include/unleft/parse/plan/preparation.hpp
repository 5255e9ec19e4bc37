#pragma once

#include <unleft/analysis/derivable.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/parse/plan/program.hpp>

// What the planner does with the grammar as written, before it is rewritten.
namespace unleft::detail {

struct plan_options {
    symbol_id start = none;       // the grammar's own if `none`
    symbol_id end = none;         // a terminal that stands for the end of the input, such as ANTLR's EOF
    slice<symbol_id> same_as{};   // by symbol: the terminal that a lexer gives in its place
    bool keeps_factoring = false; // even where that changes ANTLR's trees, to show which conflicts factoring leaves
};

/// S → α S becomes S → S α, so that a repetition is a loop that appends to its list.
constexpr void turn_repetitions_left(flat_grammar& g) {
    for (const symbol_id rule : g.rules) {
        if (g.symbols.data[rule].kind != role::star) continue;
        g.items.own();
        for (const production& p : g.alternatives_of(rule)) {
            for (int at = p.end - 2; at > p.begin; --at) g.items[at] = g.items[at - 1];
            if (p.end - p.begin > 1) g.items[p.begin] = rule;
        }
    }
}

constexpr flat_grammar prepared(flat_grammar g, const plan_options& options) {
    g.symbols.own();
    if (options.start != none) g.start = options.start;
    g.end = options.end;
    g.warnings = {};                                       // the reader's
    g.add_symbol(g.names.intern(""), role::bare, nowhere); // the last terminal, for text that is no token
    for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol) g.symbols.data[symbol].origin = symbol;
    turn_repetitions_left(g);
    if (options.same_as.empty()) return g;
    g.items.own();
    for (item& it : g.items) it = it < 0 ? it : options.same_as[it];
    return g;
}

/// Fills in the tables that values and trees are built from.
constexpr void describe_written_grammar(const flat_grammar& g, const witnesses& nullable, program& out) {
    out.add_productions(g);
    for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol) {
        const production_id witness = nullable.data[symbol];
        out.empty_tree.push(witness == none ? none : ~g.items[g.productions[witness].end - 1]);
        out.is_bracket.push(g.is_bracket(symbol) ? 1 : 0);
        out.name_begin.push(out.name_characters.size);
        out.name_characters.append(g.names.characters(g.symbols.data[symbol].name));
    }
    out.name_begin.push(out.name_characters.size);
}

} // namespace unleft::detail
