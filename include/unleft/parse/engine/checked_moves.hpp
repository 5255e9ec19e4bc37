#pragma once

#include <unleft/analysis/lr/lr_stack.hpp>
#include <unleft/parse/plan/program.hpp>

namespace unleft::detail {

/// Has an LR parser judge the moves of the automaton, and remembers those that pass.
///
/// The symbols that a move pops are known from its reductions. So the LR state below them determines all that happens,
/// and a move that has passed on that state once costs one lookup from then on.
template <class = void>
class basic_checked_moves {
public:
    lr0_automaton states; // empty until it is first needed

    long long entries() const { return states.entries() + results_.entries() + popped_.size; }

    /// Takes the move if an LR parser would. `token` comes next, and the move `shifts` it or not.
    bool take(lr_stack& stack, int move, slice<reduction> reductions, symbol_id token, bool shifts) {
        if (move < popped_.size && popped_[move] != none) {
            const int popped = popped_[move];
            const slice<lr_stack::entry> entries = stack.entries();
            if (const int result = results_.find(move, entries[entries.size - 1 - popped].state); result != none) {
                stack.replace_top(popped, pushed_.part(pushed_begins_[result], pushed_begins_[result + 1]));
                return true;
            }
        }
        return judge(stack, move, reductions, token, shifts);
    }

private:
    [[gnu::noinline]] bool judge(lr_stack& stack, int move, slice<reduction> reductions, symbol_id token, bool shifts) {
        stack.has_looked_down = false;
        const int height = stack.entries().size;
        int untouched = height;
        for (const reduction& r : reductions) {
            if (stack.entries().size - r.present < untouched) untouched = stack.entries().size - r.present;
            if (r.skipped != 0 || stack.judge(~r.production, token) != standing::chosen || !stack.take(~r.production))
                return false;
        }
        if (shifts && (stack.judge(token, token) != standing::chosen || !stack.take(token))) return false;
        if (stack.has_looked_down) return true;

        if (move >= popped_.size) popped_.resize(move + 1, none);
        popped_[move] = height - untouched;
        const slice<lr_stack::entry> entries = stack.entries();
        results_.add(move, entries[untouched - 1].state, pushed_begins_.size - 1);
        pushed_.append({.data = entries.data + untouched, .size = entries.size - untouched});
        pushed_begins_.push(pushed_.size);
        return true;
    }

    buffer<int> popped_;                            // by move: the entries that it takes off the stack
    pair_map results_;                              // by move and the state below those
    buffer<int> pushed_begins_ = buffer<int>(1, 0); // by result, and one more
    buffer<lr_stack::entry> pushed_;
};
using checked_moves = basic_checked_moves<>;

} // namespace unleft::detail
