#pragma once

#include <unleft/parse/engine/automaton.hpp>
#include <unleft/parse/engine/checked_moves.hpp>
#include <unleft/parse/engine/choice_stack.hpp>
#include <unleft/parse/engine/stack_sets.hpp>
#include <unleft/parse/engine/token_log.hpp>
#include <unleft/support/pool.hpp>

namespace unleft::detail {

/// What one parse by backtracking works with. The automata are worth keeping for the next.
template <class = void>
struct basic_workspace {
    automaton recogniser;
    automaton transducer; // the same with the reductions
    checked_moves checked;
    token_log tokens;
    choice_stack stack;
    stack_sets all_stacks;
    buffer<stack_sets::head> heads;
    buffer<stack_sets::head> next_heads;
    buffer<int> taken; // the moves of the derivation

    [[gnu::cold]] explicit basic_workspace(const program& p)
        : recogniser(p, automaton::purpose::recognise), transducer(p, automaton::purpose::reduce) {}

    basic_workspace(const basic_workspace&) = delete;
    basic_workspace(basic_workspace&&) = delete;
    basic_workspace& operator=(const basic_workspace&) = delete;
    basic_workspace& operator=(basic_workspace&&) = delete;
    [[gnu::cold, gnu::noinline]] ~basic_workspace() = default;

    /// A long input's memory is given back. A full table begins anew, so that one strange input does not slow all
    /// later ones.
    bool tidy() {
        constexpr int most_kept = 16'384; // tokens; beside parsing more, allocating costs little
        if (tokens.kinds.size > most_kept) release_input();
        return !recogniser.is_full() && !transducer.is_full() && checked.entries() < limits::automaton_entries;
    }

private:
    [[gnu::cold, gnu::noinline]] void release_input() {
        tokens = {};
        stack = {};
        all_stacks = {};
        taken = {};
    }
};
using workspace = basic_workspace<>;

using workspace_pool = pool<workspace>;

/// Stands for the pool of all parsers with one plan. No workspace is compiled until it is converted.
template <class Plan>
struct shared_pool {
    // NOLINTNEXTLINE(*-explicit-*): it is passed in place of a pool
    operator workspace_pool&() const { return *workspace_pool::shared<Plan>(); }
};

} // namespace unleft::detail
