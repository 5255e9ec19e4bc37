#pragma once

#include <unleft/analysis/first_follow.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/parse/plan/program.hpp>

namespace unleft::detail {

/// Where the rules and instructions of a program come from. Only the planner needs this.
struct program_sources {
    buffer<symbol_id> symbol_of; // by rule
    buffer<int> rule_of;         // by symbol
    buffer<int> level_of;        // by instruction: a marker's precedence; empty if none is declared

    constexpr auto stored(auto& keep) { return keep(symbol_of, rule_of, level_of); }
};

/// A program whose code is written, with the grammar that it was made from. Its conflicts are yet to be settled.
struct draft {
    program& out;
    const program_sources& sources;
    const flat_grammar& g;
    const first_follow& sets;

    constexpr const set_word* follow(int rule) const { return sets.follow(sources.symbol_of.data[rule]); }
    constexpr const symbol_entry& entry(int rule) const { return g.symbols.data[sources.symbol_of.data[rule]]; }
    constexpr set_table token_sets(int rows) const { return {rows, out.terminal.size}; }

    /// The rule's A', or `none`.
    constexpr int loop_of(int rule) const {
        return entry(rule).own_tail == none ? none : sources.rule_of.data[entry(rule).own_tail];
    }

    constexpr int level_of_marker(int at) const { return sources.level_of.empty() ? 0 : sources.level_of.data[at]; }
    constexpr int level_of_token(token_kind kind) const {
        return out.terminal.data[kind] == none ? 0 : g.symbols.data[out.terminal.data[kind]].level;
    }

    /// Adds FIRST of an alternative from the instruction `at` on. Returns whether that rest is nullable.
    constexpr bool add_first(int at, set_table& tokens, int row) const {
        return out.add_first(at, &tokens.bits[row * tokens.width]);
    }

    constexpr restriction_id add_restriction() const {
        out.restrictions.add_row();
        return out.restrictions.add_row() - 1;
    }

    /// Whether or not the token can follow.
    constexpr void restriction(restriction_id id, token_kind kind) const {
        out.restrictions.insert(id, kind);
        out.restrictions.insert(id + 1, kind);
    }

    /// An edge from each rule to each instruction that calls it, labelled with the rule that holds the instruction.
    constexpr digraph find_callers() const {
        edge_list calls;
        for (int rule = 0, at = 0; rule != out.rules.size; ++rule)
            for (const int end = out.code_of(rule + 1); at != end; ++at)
                if (out.code.data[at].is_call()) calls.add(out.code.data[at].operand, at, rule);
        return calls.to_graph(out.rules.size);
    }
};

} // namespace unleft::detail
