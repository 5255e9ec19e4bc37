#pragma once

#include <unleft/analysis/disjoint_terminals.hpp>
#include <unleft/rewrite/levels/levels_first.hpp>
#include <unleft/support/job.hpp>
#include <unleft/top_down/choice_order.hpp>
#include <unleft/top_down/continuations.hpp>
#include <unleft/top_down/lost_sentences.hpp>
#include <unleft/top_down/through_rules.hpp>

#include <climits>
#include <utility>

// A grammar for parsers with ordered choice. docs/reference/top-down.md describes the five steps. Each is a job of its
// own; the functions here set them up for `top_down_t` and for the command alike.
namespace unleft::detail {

/// The steps may take a grammar to 2.5 times its size as written, and a small one further.
template <class Grammar>
constexpr int top_down_size_limit(const Grammar& g) {
    constexpr int always_small = 600; // symbols
    int written_size = 0;
    for (production_id id = 0; id != g.written; ++id)
        written_size += g.productions.data[id].end - g.productions.data[id].begin - 1 +
                        (id == 0 || g.productions.data[id].head != g.productions.data[id - 1].head ? 1 : 0);
    return written_size * 5 / 2 > always_small ? written_size * 5 / 2 : always_small;
}

template <class Grammar>
constexpr rewriting start_loops(Grammar g, left_corners corners, buffer<logged_step>* log) {
    return {std::move(g), std::move(corners), {.log = log, .for_greedy_parser = true}};
}

template <class Grammar>
constexpr factoring_through_rules<Grammar> start_factoring_through(Grammar g, buffer<logged_step>* log) {
    const int size_limit = top_down_size_limit(g);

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

/// In what round 0 has found, choices that stop too early wait if any takes too much. In a large grammar they often
/// only seem to lose, and they conflict with whatever follows, so mending them is dear.
template <class Grammar>
constexpr continuation_passing<Grammar> start_passing(const Grammar& g, const Grammar& apart, const first_follow& sets,
                                                      const found_losses& found, int round, buffer<logged_step>* log) {
    const bool only_takers = round == 0 && found.count_takers() != 0;
    buffer<greedy_choice> choices;
    for (const greedy_choice& choice : found.culprits)
        if (choice.taken != none || !only_takers) choices.push(choice);
    return {g, apart, sets, std::move(choices), top_down_size_limit(g), log};
}

// A *round* mends the choices that the search blames, and then factors, orders and searches again. Round 0 has nothing
// to mend. The searches that steer the rounds have the compiler's budget at run time too, so both give the same result.

/// Mending can leave a loss that only longer sentences show, so the later searches look further. What that adds takes
/// the compiler a few seconds.
constexpr search_effort effort_in_round(int round) {
    constexpr search_effort first{.budget = limits::compile_time_loss_search, .for_longer = 0, .for_variations = 2000};
    constexpr search_effort later{.budget = first.budget, .for_longer = 20'000, .for_variations = 20'000};
    return round == 0 ? first : later;
}

/// At run time there is time for a longer search of the result. What it adds takes some milliseconds.
constexpr search_effort last_effort(int round) {
    constexpr search_effort first{.budget = limits::loss_search, .for_longer = 40'000, .for_variations = 30'000};
    constexpr search_effort later{.budget = first.budget, .for_longer = 200'000, .for_variations = 200'000};
    return round == 0 ? first : later;
}

/// Of two rounds, the one with less gives the better result.
constexpr int severity_in_round(int round, const found_losses& found) {
    // Each round can move a loss to longer sentences, so after a few the search must show that none is left.
    constexpr int last_trusted = 2;
    if (found.losses.size() == 0 && round > last_trusted && !found.is_certain) return INT_MAX;
    return found.losses.size() + found.count_takers();
}

/// `work` is that of all searches so far. They share one budget, but a large grammar too is mended once.
constexpr bool has_round_after(int round, const found_losses& found, long long work) {
    constexpr int most_rounds = 6; // each lets a loop see past the end of one more rule around it
    return !found.culprits.empty() && round < most_rounds && (round == 0 || work < limits::compile_time_loss_search);
}

/// One round's result at run time, with what the search and the next round need of it.
template <class Grammar>
struct searchable {
    Grammar apart;
    first_follow sets;

    constexpr explicit searchable(const Grammar& g)
        : apart(terminals_may_overlap(g) ? with_disjoint_terminals(g) : g), sets(find_first_follow(apart)) {}

    constexpr found_losses search(const Grammar& written, search_effort effort) const {
        if (const diagnostic& problem = apart.problem ? apart.problem : sets.problem) {
            found_losses unknown;
            unknown.losses.add_loss(fault::lost_sentence, problem.where, "ordered choice cannot be checked, as {0}",
                                    "{1}", {view(problem.message), view(problem.fix)});
            return unknown;
        }
        const auto lengths = finished(shortest_sentences<Grammar>(apart, apart.end));
        return finished(loss_search(written, apart, sets, lengths, effort)).found;
    }
};

template <class Job>
constexpr auto grammar_after(Job work) {
    return std::move(finished(std::move(work)).grammar());
}

/// Makes `g`, which has been through the first two steps, the result of the earliest round that loses least. Returns
/// what that still loses.
template <class Grammar>
constexpr warning_list run_rounds(const Grammar& written, Grammar& g, buffer<logged_step>* log) {
    found_losses best;
    int best_round = 0;
    int logged = 0;
    long long work = 0;
    bool is_last = false;
    Grammar next = g;
    for (int round = 0;; ++round) {
        next = grammar_after(start_ordering(grammar_after(start_factoring_through(std::move(next), log)), log));
        const searchable<Grammar> form(next);
        const found_losses found = form.search(written, effort_in_round(round));
        if (round == 0 || severity_in_round(round, found) < severity_in_round(best_round, best)) {
            g = next;
            best = found;
            best_round = round;
            logged = log == nullptr ? 0 : log->size;
        }
        if (is_last || !has_round_after(round, found, work += found.work)) break;
        auto passing = finished(start_passing(next, form.apart, form.sets, found, round, log));
        if (!passing.changed_anything()) break;
        is_last = passing.has_unrolled();
        next = std::move(passing.grammar());
    }
    if (log != nullptr) log->size = logged;
    if (best.losses.size() != 0 || best.is_certain) return best.losses;
    return searchable<Grammar>(g).search(written, last_effort(best_round)).losses;
}

/// All the steps and the search, at run time.
template <class Grammar>
constexpr Grammar for_top_down(Grammar written, bool is_lossy, buffer<logged_step>* log = nullptr) {
    if (!written.problem && !written.is_as_written) written = written_anew(written);
    Grammar g = written;
    if (!g.problem) g = grammar_after(start_levels(g, find_left_corners(g), {.log = log, .is_lossy = is_lossy}));
    if (!g.problem) g = grammar_after(start_loops(g, find_left_corners(g), log));
    if (g.problem) return g;
    const warning_list losses = run_rounds(written, g, log);
    refuse_or_warn(g, losses, is_lossy);
    return g;
}

} // namespace unleft::detail
