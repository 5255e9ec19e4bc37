#pragma once

#include <unleft/parse/recovery/completion.hpp>
#include <unleft/parse/recovery/repair_search.hpp>

namespace unleft::detail {

/// A token of the mended input. Those of the input that none stands for have been skipped.
struct taken_token {
    token_kind kind;
    int input; // its index in the input; or, if it has been put in, that of the next token there
    bool is_inserted;
};

/// Makes a sentence of any tokens, and notes the errors on the way.
template <class OnUse = void>
class mender {
public:
    buffer<taken_token> taken; // without the end of the input
    buffer<int> errors;        // indices in the input
    buffer<set_word> expected; // a set for each error
    bool has_given_up = false; // what it has not read is skipped

    /// `input` ends with the end of the input.
    mender(const program& p, automaton& moves, const punctuation<OnUse>& marks, token_kind error_kind,
           slice<token_kind> input)
        : marks_(marks), error_kind_(error_kind), input_(input), graph_(p, moves, input.size),
          completion_(p, moves, graph_, error_kind), history_(1, graph_.start()) {}

    void run() {
        while (!read_on()) {
            has_given_up = graph_.is_exhausted() || (is_news() && errors.size == limits::recovery_errors);
            if (has_given_up) break;
            if (is_news()) {
                errors.push(next_);
                expected.append(graph_.expected(history_.back()).all());
            }
            const bool is_mended = use_error_production() || (!is_at_end() && repair());
            read_since_error_ = 0;
            if (!is_mended) {
                has_given_up = graph_.is_exhausted();
                break;
            }
        }
        for (const token_kind kind : completion_.tokens_for(history_.back(), longest_completion(input_.size)))
            taken.push({kind, next_, true});
    }

private:
    bool is_at_end() const { return input_[next_] == end_token; }

    bool take(token_kind kind, bool is_inserted) {
        const stacks_id stacks = graph_.after(history_.back(), kind);
        if (stacks == none) return false;
        taken.push({kind, is_inserted ? next_ : next_++, is_inserted});
        history_.push(stacks);
        return true;
    }

    /// Returns false at an error.
    bool read_on() {
        for (; !is_at_end(); ++read_since_error_)
            if (!take(input_[next_], false)) return false;
        return graph_.can_end(history_.back());
    }

    /// Takes back all but the first `count` tokens.
    void go_back_to(int count) {
        if (count != taken.size) next_ = taken[count].input;
        taken.size = count;
        history_.size = count + 1;
    }

    bool repair() {
        const int error = next_;
        const int back = read_since_error_ < limits::repair_look_back ? read_since_error_ : limits::repair_look_back;
        repair_search<OnUse> search(graph_, marks_, input_, error, error_kind_);
        if (!search.by_few_edits(history_.part(history_.size - 1 - back, history_.size)) &&
            !search.by_skipping(history_.back(),
                                completion_.tokens_for(history_.back(), limits::skip_insertions).all()))
            return false;

        const buffer<token_edit> edits = search.best();
        go_back_to(taken.size - (error - edits[0].at));
        for (const token_edit& edit : edits) {
            while (next_ < edit.at)
                if (!take(input_[next_], false)) return false;
            if (edit.inserted != none && !take(edit.inserted, true)) return false;
            next_ += edit.deleted;
        }
        quiet_for_ = 0;
        return true;
    }

    /// As in yacc, an error just after an `error` that may have ended too soon is still the same one.
    bool is_news() const { return read_since_error_ >= quiet_for_; }

    /// As yacc does: goes back to where `error` could have come, and then skips to a token that can follow it.
    bool use_error_production() {
        const int count = error_kind_ == none ? none : tokens_before_error_symbol();
        if (count == none) return false;
        const int error = next_;
        go_back_to(count);
        if (!take(error_kind_, true)) return false;
        const stacks_id waiting = history_.back();
        stacks_id resumed = none;
        for (next_ = error; !is_at_end() && (resumed = graph_.after(waiting, input_[next_])) == none;) ++next_;
        if (resumed == none) return false;
        const bool has_met_its_end = completion_.length_of(resumed) < completion_.length_of(waiting);
        quiet_for_ = has_met_its_end ? 0 : limits::repair_least_reach;
        return true;
    }

    /// yacc pops its stack, so it never goes back into a construct that has been closed. Closing one shortens the
    /// completion, which tells them here.
    int tokens_before_error_symbol() {
        int shortest_since = completion<OnUse>::endless;
        for (int count = taken.size; count >= 0 && !graph_.is_exhausted(); --count) {
            const int length = completion_.length_of(history_[count]);
            if (length < shortest_since) shortest_since = length;
            const stacks_id stacks = graph_.after(history_[count], error_kind_);
            if (stacks != none && (length == shortest_since || completion_.length_of(stacks) <= shortest_since))
                return count;
        }
        return none;
    }

    const punctuation<OnUse>& marks_;
    token_kind error_kind_;
    slice<token_kind> input_;
    stack_graph<OnUse> graph_;
    completion<OnUse> completion_;
    buffer<stacks_id> history_; // before each token that has been taken, and after the last
    int next_ = 0;              // in the input
    int read_since_error_ = 0;
    int quiet_for_ = 0;
};

} // namespace unleft::detail
