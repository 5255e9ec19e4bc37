#pragma once

#include <unleft/rewrite/levels/precedence_levels.hpp>
#include <unleft/rewrite/remove_left_recursion.hpp>

#include <cassert>
#include <utility>

// Precedence belongs to the productions that it was declared for. So it becomes levels before those are rewritten.
namespace unleft::detail {

/// `g` must be as written.
template <class Bench = working_grammar>
constexpr levelling<Bench> start_levels(flat_grammar g, const left_corners& corners, const level_options& options) {
    assert(g.is_as_written);
    // Before there are levels, so that the error speaks of the author's rules.
    if (corners.is_left_recursive()) g.problem = check_base_cases(g, corners);
    return {std::move(g), options};
}

/// Whether the rewrite changes a grammar that declares precedence.
constexpr bool needs_levels(const flat_grammar& g, const left_corners& corners, const rewrite_options& options) {
    return !g.levels.empty() && (corners.is_left_recursive() || options.how == method::textbook);
}

/// Levels begin with each other where there is a loose postfix operator. Substitution would then spread one operand's
/// operators over several loops, where the left-corner transform gives it one.
template <class = void>
constexpr rewrite_options suited_to_levels(const flat_grammar& g, const left_corners& corners,
                                           rewrite_options options) {
    if (options.how != method::automatic || options.no_empty_tails) return options;
    for (const symbol_id rule : g.rules)
        if (g.symbols[rule].kind >= role::whole && corners.parts.members(corners.parts.of[rule]).size > 1)
            options.for_greedy_parser = true;
    return options;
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

/// What `remove_left_recursion_t` gives, at run time. `Grammar` is `flat_grammar`: a call that does not depend on a
/// template parameter would make every program compile the levels.
template <class Grammar>
constexpr Grammar without_left_recursion(Grammar g, rewrite_options options = {}) {
    if (g.problem) return g;
    if (!g.is_as_written) g = written_anew(g);
    left_corners corners = find_left_corners(g);
    if (needs_levels(g, corners, options)) {
        g = std::move(finished(start_levels(std::move(g), corners, declared_levels_only(options.log))).grammar());
        corners = find_left_corners(g);
        options = suited_to_levels(g, corners, options);
    }
    g = std::move(finished(rewriting(std::move(g), std::move(corners), options)).grammar());
    if (options.for_greedy_parser && !g.problem) return without_unused_helpers(std::move(g));
    return g;
}

} // namespace unleft::detail
