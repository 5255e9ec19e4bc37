#pragma once

#include <unleft/parse/engine/automaton.hpp>
#include <unleft/parse/engine/choice_stack.hpp>
#include <unleft/parse/engine/stack_sets.hpp>
#include <unleft/parse/engine/token_log.hpp>

namespace unleft::detail {

/// What one parse by backtracking works with. The automata are worth keeping for the next.
template <class = void>
struct basic_workspace {
    automaton recogniser;
    automaton transducer; // the same with the reductions, for the second pass
    token_log tokens;
    choice_stack stack;
    stack_sets all_stacks;
    buffer<stack_sets::head> heads;
    buffer<stack_sets::head> next_heads;
    buffer<unsigned char> decisions; // the ordinal of each move that was one of several
    buffer<state_id> replayed_stack;

    explicit basic_workspace(const program& p)
        : recogniser(p, automaton::purpose::recognise), transducer(p, automaton::purpose::reduce) {}

    /// A long input's memory is given back.
    void tidy() {
        constexpr int most_kept = 16'384;
        if (tokens.kinds.size <= most_kept) return;
        tokens = {};
        stack = {};
        all_stacks = {};
        decisions = {};
        replayed_stack = {};
    }
};
using workspace = basic_workspace<>;

/// Keeps the workspaces of one program between parses. A parse has its own while it runs, so threads can share a
/// parser, and an action can call it again. The builtins spare every user the compile time of `<atomic>`.
template <class = void>
class basic_workspace_pool {
public:
    basic_workspace_pool() = default;
    basic_workspace_pool(const basic_workspace_pool&) = delete;
    basic_workspace_pool(basic_workspace_pool&&) = delete;
    basic_workspace_pool& operator=(const basic_workspace_pool&) = delete;
    basic_workspace_pool& operator=(basic_workspace_pool&&) = delete;
    ~basic_workspace_pool() {
        for (const workspace* const idle : idle_) delete idle;
    }

    /// Has a workspace for as long as it lives.
    class lease {
    public:
        lease(basic_workspace_pool& pool, const program& p) : pool_(pool), space_(pool.take(p)) {}
        lease(const lease&) = delete;
        lease(lease&&) = delete;
        lease& operator=(const lease&) = delete;
        lease& operator=(lease&&) = delete;
        ~lease() { pool_.give_back(space_); }

        workspace& operator*() const { return *space_; }

    private:
        basic_workspace_pool& pool_;
        workspace* space_;
    };

private:
    static constexpr int most_idle = 64;

    workspace* take(const program& p) {
        for (workspace*& place : idle_)
            if (__atomic_load_n(&place, __ATOMIC_RELAXED) != nullptr)
                if (workspace* const found = __atomic_exchange_n(&place, nullptr, __ATOMIC_ACQUIRE)) return found;
        return new workspace(p);
    }

    /// A full table begins anew, so that one strange input does not slow all later ones.
    void give_back(workspace* used) {
        used->tidy();
        for (int index = 0; index != most_idle && !used->recogniser.is_full() && !used->transducer.is_full(); ++index)
            if (workspace* vacant = nullptr;
                __atomic_compare_exchange_n(idle_ + index, &vacant, used, false, __ATOMIC_RELEASE, __ATOMIC_RELAXED))
                return;
        delete used;
    }

    workspace* idle_[most_idle] = {};
};
using workspace_pool = basic_workspace_pool<>;

/// It is never destroyed, because a parser may run in the destructor of another static object.
template <class Plan>
workspace_pool& pool_for() {
    static auto* const pool = new workspace_pool;
    return *pool;
}

} // namespace unleft::detail
