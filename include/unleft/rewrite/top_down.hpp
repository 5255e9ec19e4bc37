#pragma once

#include <unleft/rewrite/choice_order.hpp>
#include <unleft/rewrite/precedence_levels.hpp>
#include <unleft/rewrite/remove_left_recursion.hpp>
#include <unleft/rewrite/through_rules.hpp>
#include <unleft/support/job.hpp>

#include <utility>

// A grammar for parsers with ordered choice. docs/combinators.md describes the four steps. Each is a job of its own;
// the functions here set them up for `top_down_t` and for the command alike.
namespace unleft::detail {

/// `g` must be as written.
template <class Bench = workbench>
constexpr levelling<Bench> start_levels(flat_grammar g, const left_corners& corners, buffer<logged_step>* log) {
    // Before there are levels, so that the error speaks of the author's rules.
    if (corners.is_left_recursive()) g.problem = check_base_cases(g, corners);
    return {std::move(g), {.groups_undeclared = true, .log = log}};
}

template <class Grammar>
constexpr rewriting start_loops(Grammar g, left_corners corners, buffer<logged_step>* log) {
    return {std::move(g), std::move(corners), {.log = log, .for_greedy_parser = true}};
}

/// Takes out the rules that a rewrite has added and that no written rule uses any more.
template <class Grammar>
constexpr Grammar without_unused_helpers(Grammar g) {
    buffer<symbol_id> written_rules;
    for (const symbol_id rule : g.rules)
        if (g.symbols.data[rule].kind < role::whole) written_rules.push(rule);
    const buffer<int> is_used = find_reachable_from(g, std::move(written_rules));
    g.symbols.own();
    buffer<symbol_id> kept;
    for (const symbol_id rule : g.rules) {
        if (is_used.data[rule] != 0)
            kept.push(rule);
        else
            g.symbols.data[rule].count = 0;
    }
    g.rules = std::move(kept);
    return g;
}

/// Factoring may take the grammar to 2.5 times its size as written, and a small one further.
template <class Grammar>
constexpr factoring_through_rules<Grammar> start_factoring_through(Grammar g, buffer<logged_step>* log) {
    constexpr int always_small = 600;
    int written_size = 0;
    for (production_id id = 0; id != g.written; ++id)
        written_size += g.productions.data[id].end - g.productions.data[id].begin - 1 +
                        (id == 0 || g.productions.data[id].head != g.productions.data[id - 1].head ? 1 : 0);
    const int size_limit = written_size * 5 / 2 > always_small ? written_size * 5 / 2 : always_small;

    // What is left of ANTLR's ranks would keep alternatives apart.
    if (!g.levels.empty()) {
        g.productions.own();
        for (production& p : g.productions) p.rank = 0;
    }
    return {without_unused_helpers(std::move(g)), size_limit, log};
}

/// An empty alternative that came first would hide the others from ordered choice, so a lazy one is last too.
template <class Grammar>
constexpr choice_ordering<Grammar> start_ordering(Grammar g, buffer<logged_step>* log) {
    for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
        if (g.symbols.data[symbol].nature == trait::lazy && g.symbols.data[symbol].kind != role::plus)
            g.warnings.add(g.symbols[symbol].where,
                           "ordered choice cannot say that a lazy suffix takes as little as it can, so this one takes "
                           "all that it can; write out what should end it");
    return choice_ordering<Grammar>(without_unused_helpers(std::move(g)), log);
}

/// All four steps, at run time.
template <class Grammar>
constexpr Grammar for_top_down(Grammar g, buffer<logged_step>* log = nullptr) {
    const auto result_of = [](auto work) { return std::move(finished(std::move(work)).grammar()); };
    if (!g.problem && !g.is_as_written) g = written_anew(g);
    if (!g.problem) g = result_of(start_levels(g, find_left_corners(g), log));
    if (!g.problem) g = result_of(start_loops(g, find_left_corners(g), log));
    if (!g.problem) g = result_of(start_factoring_through(std::move(g), log));
    if (!g.problem) g = result_of(start_ordering(std::move(g), log));
    return g;
}

} // namespace unleft::detail
