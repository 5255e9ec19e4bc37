#pragma once

#include <unleft/analysis/disjoint_terminals.hpp>
#include <unleft/rewrite/levels/levels_first.hpp>
#include <unleft/support/job.hpp>
#include <unleft/top_down/choice_order.hpp>
#include <unleft/top_down/lost_sentences.hpp>
#include <unleft/top_down/through_rules.hpp>

#include <utility>

// A grammar for parsers with ordered choice. docs/reference/top-down.md describes the four steps. Each is a job of its
// own; the functions here set them up for `top_down_t` and for the command alike.
namespace unleft::detail {

template <class Grammar>
constexpr rewriting start_loops(Grammar g, left_corners corners, buffer<logged_step>* log) {
    return {std::move(g), std::move(corners), {.log = log, .for_greedy_parser = true}};
}

/// Factoring may take the grammar to 2.5 times its size as written, and a small one further.
template <class Grammar>
constexpr factoring_through_rules<Grammar> start_factoring_through(Grammar g, buffer<logged_step>* log) {
    constexpr int always_small = 600; // symbols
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

template <class Grammar>
constexpr choice_ordering<Grammar> start_ordering(Grammar g, buffer<logged_step>* log) {
    return choice_ordering<Grammar>(without_unused_helpers(std::move(g)), log);
}

/// `g` is `written` after the four steps.
template <class Grammar>
constexpr warning_list find_losses(const Grammar& written, const Grammar& g) {
    const Grammar apart = terminals_may_overlap(g) ? with_disjoint_terminals(g) : g;
    const first_follow sets = find_first_follow(apart);
    if (const diagnostic& problem = apart.problem ? apart.problem : sets.problem) {
        warning_list unknown;
        unknown.add_loss(fault::lost_sentence, problem.where, "ordered choice cannot be checked, as {0}", "{1}",
                         {view(problem.message), view(problem.fix)});
        return unknown;
    }
    const auto lengths = finished(shortest_sentences<Grammar>(apart, apart.end));
    return finished(loss_search(written, apart, sets, lengths)).losses;
}

/// All four steps and the search, at run time.
template <class Grammar>
constexpr Grammar for_top_down(Grammar written, bool is_lossy, buffer<logged_step>* log = nullptr) {
    const auto result_of = [](auto work) { return std::move(finished(std::move(work)).grammar()); };
    if (!written.problem && !written.is_as_written) written = written_anew(written);
    Grammar g = written;
    if (!g.problem) g = result_of(start_levels(g, find_left_corners(g), {.log = log, .is_lossy = is_lossy}));
    if (!g.problem) g = result_of(start_loops(g, find_left_corners(g), log));
    if (!g.problem) g = result_of(start_factoring_through(std::move(g), log));
    if (!g.problem) g = result_of(start_ordering(std::move(g), log));
    if (!g.problem) refuse_or_warn(g, find_losses(written, g), is_lossy);
    return g;
}

} // namespace unleft::detail
