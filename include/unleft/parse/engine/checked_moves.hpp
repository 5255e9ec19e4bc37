#pragma once

#include <unleft/analysis/lr/contested_steps.hpp>
#include <unleft/analysis/lr/lr_stack.hpp>
#include <unleft/parse/engine/automaton.hpp>

namespace unleft::detail {

/// Has an LR parser judge the moves of the automaton, and remembers those that pass.
///
/// The symbols that a move pops are known from its reductions. So the LR state below them determines all that happens,
/// and a move that has passed on that state once costs one lookup from then on. Once that has cost about as much as
/// finding the grammar's conflicts would, they are found, and a derivation that touches none needs no LR parser.
template <class = void>
class basic_checked_moves {
public:
    lr0_automaton states; // empty until it is first needed

    long long entries() const { return states.entries() + results_.entries() + popped_.size; }

    /// Whether an LR parser would make the same derivation, or there was no choice.
    bool all_pass(const program& p, const automaton& moves, slice<int> taken) {
        if (!has_choice(moves, taken)) return true;
        if (moves_until_analysis_ > 0 && (moves_until_analysis_ -= taken.size) <= 0) contested_ = contested_steps(p);
        if (contested_.are_known() && !has_contested(p, moves, taken)) return true;

        if (states.size() == 0) states = lr0_automaton(p);
        lr_stack stack(p, states);
        for (const int number : taken) {
            const token_kind kind = moves.token_of(number);
            const bool is_after_last = kind == end_token && moves[number].what == move::pop;
            if (!take(p, stack, number, moves.steps_of(number), is_after_last ? lr_stack::no_token : p.terminal[kind]))
                return false;
        }
        return true;
    }

private:
    static bool has_choice(const automaton& moves, slice<int> taken) {
        for (const int number : taken)
            if (moves[number].ordinal != 0) return true;
        return false;
    }

    bool has_contested(const program& p, const automaton& moves, slice<int> taken) {
        while (is_contested_.size != moves.size()) is_contested_.push(is_contested(p, moves, is_contested_.size));
        for (const int number : taken)
            if (is_contested_[number]) return true;
        return false;
    }

    bool is_contested(const program& p, const automaton& moves, int number) const {
        const symbol_id token = p.terminal[moves.token_of(number)];
        // If the grammar names the end of the input, a pop does not tell whether that is shifted next.
        if (moves.token_of(number) == end_token && token != none) return true;
        for (const move_step step : moves.steps_of(number))
            if (step >= skipping || contested_.has_step(step, token)) return true;
        return false;
    }

    /// Takes the move if an LR parser would. `token` comes next.
    bool take(const program& p, lr_stack& stack, int move, slice<move_step> steps, symbol_id token) {
        if (move < popped_.size && popped_[move] != none) {
            const int popped = popped_[move];
            const slice<lr_stack::entry> entries = stack.entries();
            if (const int result = results_.find(move, entries[entries.size - 1 - popped].state); result != none) {
                stack.replace_top(popped, pushed_.part(pushed_begins_[result], pushed_begins_[result + 1]));
                return true;
            }
        }
        return judge(p, stack, move, steps, token);
    }

    [[gnu::noinline]] bool judge(const program& p, lr_stack& stack, int move, slice<move_step> steps, symbol_id token) {
        stack.has_looked_down = false;
        const int height = stack.entries().size;
        int untouched = height;
        for (const move_step step : steps) {
            if (step >= skipping) return false;
            const int below = stack.entries().size - (step < 0 ? p.child_count(~step) : 0);
            if (below < untouched) untouched = below;
            const item taken = step < 0 ? step : token;
            if (stack.judge(taken, token) != standing::chosen || !stack.take(taken)) return false;
        }
        if (stack.has_looked_down) return true;

        if (move >= popped_.size) popped_.resize(move + 1, none);
        popped_[move] = height - untouched;
        const slice<lr_stack::entry> entries = stack.entries();
        results_.add(move, entries[untouched - 1].state, pushed_begins_.size - 1);
        pushed_.append({.data = entries.data + untouched, .size = entries.size - untouched});
        pushed_begins_.push(pushed_.size);
        return true;
    }

    int moves_until_analysis_ = 250'000;
    contested_steps contested_;
    buffer<bool> is_contested_; // by move

    buffer<int> popped_;                            // by move: the entries that it takes off the stack
    pair_map results_;                              // by move and the state below those
    buffer<int> pushed_begins_ = buffer<int>(1, 0); // by result, and one more
    buffer<lr_stack::entry> pushed_;
};
using checked_moves = basic_checked_moves<>;

} // namespace unleft::detail
