#pragma once

#include <unleft/analysis/lr/lr_stack.hpp>

namespace unleft::detail {

/// Finds the tree that the declarations give to a sentence, by running an LR parser over its tokens.
///
/// It has a *guide*: some derivation of the sentence. Where nothing decides a conflict it does as
/// the guide does. It backtracks where that fails, so the grammar need not be LR(1).
template <class = void>
class basic_regrouping {
public:
    lr_steps steps;

    constexpr basic_regrouping(const rule_table& rules, lr0_automaton& automaton, slice<item> guide)
        : stack_(rules, automaton), budget_(steps_at_least + (steps_per_step * guide.size)) {
        buffer<int> begins; // of the symbols that wait for their parent
        for (const item step : guide) {
            const int count = step >= 0 ? 0 : rules.child_count(~step);
            if (count == 0) begins.push(tokens_.size);
            if (count > 1) begins.size -= count - 1;
            if (step >= 0)
                tokens_.push(step);
            else
                guide_nodes_.intern({~step, begins.back(), tokens_.size});
        }
    }

    /// Returns false if precedence leaves the sentence no tree, or if finding one takes too long.
    constexpr bool run() {
        for (; budget_ > 0; --budget_) {
            const symbol_id token = stack_.shifted() == tokens_.size ? lr_stack::no_token : tokens_[stack_.shifted()];
            if (token == lr_stack::no_token && stack_.can_shift(token)) return true;
            const int untried = choices_.size;
            offer_steps(token);
            if (choices_.empty()) return false;
            const choice next = choices_.pop();
            if (choices_.size < untried) stack_.return_to(next.stack);
            steps.size = next.steps;
            steps.push(next.step);
            stack_.take(next.step);
        }
        return false;
    }

private:
    // Backtracking can take exponential time, so it gets a budget that is linear in the steps of the guide.
    static constexpr long long steps_at_least = 1000;
    static constexpr long long steps_per_step = 24;

    // What the guide does is tried first, and what the declarations pass over is tried last.
    static constexpr int doubt_of_shift = 1;
    static constexpr int doubt_of_other_reduction = 2;
    static constexpr int doubt_if_passed_over = 3;

    struct choice {
        item step;
        int doubt; // the least is tried first
        int stack;
        int steps;
    };

    /// Adds the steps that can come next to `choices_`, the best one last.
    constexpr void offer_steps(symbol_id token) {
        const int first = choices_.size;
        const bool can_shift = stack_.can_shift(token);
        const int count = stack_.reductions().size;
        for (int index = count - 1; index >= 0; --index) {
            const production_id id = stack_.reductions()[index];
            if ((count == 1 && !can_shift) || stack_.can_follow(id, token))
                offer(first, ~id, token,
                      guide_nodes_.find({id, stack_.begin_of(id), stack_.shifted()}) != none
                          ? 0
                          : doubt_of_other_reduction);
        }
        if (can_shift) offer(first, token, token, doubt_of_shift);
        for (int at = first; at < choices_.size - 1; ++at) choices_[at].stack = stack_.keep();
    }

    constexpr void offer(int first, item step, symbol_id token, int doubt) {
        const standing found = stack_.judge(step, token);
        if (found == standing::ruled_out) return;
        const choice added{step, doubt + (found == standing::passed_over ? doubt_if_passed_over : 0), none, steps.size};
        int at = choices_.size;
        for (choices_.push(added); at != first && choices_[at - 1].doubt < added.doubt; --at)
            choices_[at] = choices_[at - 1];
        choices_[at] = added;
    }

    lr_stack stack_;
    long long budget_;
    buffer<symbol_id> tokens_;
    sequence_table<> guide_nodes_; // a production, and the tokens before its begin and its end
    buffer<choice> choices_;
};
using regrouping = basic_regrouping<>;

} // namespace unleft::detail
