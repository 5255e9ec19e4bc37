#pragma once

#include <unleft/parse/recovery/completion.hpp>
#include <unleft/parse/recovery/repair_search.hpp>

#include <cassert>

namespace unleft::detail {

/// A token of the repaired input. Those of the input that none stands for have been skipped.
struct taken_token {
    token_kind kind;
    int input; // its index in the input; or, if it has been put in, that of the next token there
    bool is_inserted;
};

/// How far the input has been repaired.
template <class OnUse = void>
struct repair_progress {
    buffer<taken_token> taken; // without the end of the input
    buffer<int> errors;        // indices in the input
    buffer<set_word> expected; // a set for each error
    bool has_given_up = false; // what has not been read is skipped
    int next = 0;              // in the input
    int read_since_error = 0;
    int quiet_for = 0;
};

/// Makes a sentence of any tokens, and notes the errors on the way.
template <class OnUse = void>
class repairer {
public:
    /// `input` ends with the end of the input.
    repairer(const program& p, automaton& moves, const punctuation<OnUse>& marks, token_kind error_kind,
             slice<token_kind> input, repair_progress<OnUse>& work)
        : moves_(moves), marks_(marks), error_kind_(error_kind), input_(input), work_(work),
          graph_(p, moves, input.size), completion_(p, moves, graph_, error_kind), history_(1, graph_.start()) {
        assert(input[input.size - 1] == end_token);
    }

    /// Trying hundreds of keywords in many places can fill the automaton's table. Then it returns false, and a repairer
    /// with a new automaton can go on. With a new table, it does so only after it has met a further error.
    bool run(bool has_new_table) {
        const int errors_before = work_.errors.size;
        if (catch_up())
            while (!read_on() && repair_error()) work_.read_since_error = 0;
        if (graph_.is_exhausted() && moves_.is_full() && (!has_new_table || work_.errors.size != errors_before))
            return false;
        work_.has_given_up = work_.has_given_up || graph_.is_exhausted();
        go_back_to(history_.size - 1);
        for (const token_kind kind : completion_.tokens_for(history_.back(), longest_completion(input_.size)))
            work_.taken.push({kind, work_.next, true});
        return true;
    }

private:
    bool is_at_end() const { return input_[work_.next] == end_token; }

    bool take(token_kind kind, bool is_inserted) {
        const stacks_id stacks = graph_.after(history_.back(), kind);
        if (stacks == none) return false;
        work_.taken.push({kind, is_inserted ? work_.next : work_.next++, is_inserted});
        history_.push(stacks);
        return true;
    }

    /// Reads what an earlier repairer has taken.
    bool catch_up() {
        for (const taken_token& token : work_.taken) {
            const stacks_id stacks = graph_.after(history_.back(), token.kind);
            if (stacks == none) return false;
            history_.push(stacks);
        }
        return true;
    }

    /// Returns false if nothing more is to be read. If the graph is exhausted, the tokens stay as they were.
    bool repair_error() {
        if (graph_.is_exhausted()) return false;
        if (is_news() && (work_.errors.empty() || work_.errors.back() != work_.next)) {
            work_.has_given_up = work_.errors.size == limits::recovery_errors;
            if (work_.has_given_up) return false;
            work_.errors.push(work_.next);
            work_.expected.append(graph_.expected(history_.back()).all());
        }
        return use_error_production() || (!is_at_end() && repair());
    }

    /// Returns false at an error.
    bool read_on() {
        for (; !is_at_end(); ++work_.read_since_error)
            if (!take(input_[work_.next], false)) return false;
        return graph_.can_end(history_.back());
    }

    /// Takes back all but the first `count` tokens.
    void go_back_to(int count) {
        if (count != work_.taken.size) work_.next = work_.taken[count].input;
        work_.taken.size = count;
        history_.size = count + 1;
    }

    bool repair() {
        const int error = work_.next;
        const int back =
            work_.read_since_error < limits::repair_look_back ? work_.read_since_error : limits::repair_look_back;
        repair_search<OnUse> search(graph_, marks_, input_, error, error_kind_);
        if (!search.by_few_edits(history_.part(history_.size - 1 - back, history_.size)) &&
            !search.by_skipping(history_.back(),
                                completion_.tokens_for(history_.back(), limits::skip_insertions).all()))
            return false;
        if (graph_.is_exhausted()) return false;

        const buffer<token_edit> edits = search.best();
        go_back_to(work_.taken.size - (error - edits[0].at));
        for (const token_edit& edit : edits) {
            while (work_.next < edit.at)
                if (!take(input_[work_.next], false)) return false;
            if (edit.inserted != none && !take(edit.inserted, true)) return false;
            work_.next += edit.deleted;
        }
        work_.quiet_for = 0;
        return true;
    }

    /// As in yacc, an error just after an `error` that may have ended too soon is still the same one.
    bool is_news() const { return work_.read_since_error >= work_.quiet_for; }

    /// As yacc does: goes back to where `error` could have come, and then skips to a token that can follow it.
    bool use_error_production() {
        const int count = error_kind_ == none ? none : tokens_before_error_symbol();
        if (count == none) return false;
        const stacks_id waiting = graph_.after(history_[count], error_kind_);
        stacks_id resumed = none;
        int at = work_.next;
        while (waiting != none && input_[at] != end_token && (resumed = graph_.after(waiting, input_[at])) == none)
            ++at;
        if (graph_.is_exhausted()) return false;
        go_back_to(count);
        const bool is_taken = take(error_kind_, true);
        work_.next = at;
        if (!is_taken || resumed == none) return false;
        const bool has_met_its_end = completion_.length_of(resumed) < completion_.length_of(waiting);
        work_.quiet_for = has_met_its_end ? 0 : limits::repair_least_reach;
        return true;
    }

    /// yacc pops its stack, so it never goes back into a construct that has been closed. Closing one shortens the
    /// completion, which tells them here.
    int tokens_before_error_symbol() {
        int shortest_since = completion<OnUse>::endless;
        for (int count = work_.taken.size; count >= 0 && !graph_.is_exhausted(); --count) {
            const int length = completion_.length_of(history_[count]);
            if (length < shortest_since) shortest_since = length;
            const stacks_id stacks = graph_.after(history_[count], error_kind_);
            if (stacks != none && (length == shortest_since || completion_.length_of(stacks) <= shortest_since))
                return count;
        }
        return none;
    }

    const automaton& moves_;
    const punctuation<OnUse>& marks_;
    token_kind error_kind_;
    slice<token_kind> input_;
    repair_progress<OnUse>& work_;
    stack_graph<OnUse> graph_;
    completion<OnUse> completion_;
    buffer<stacks_id> history_; // before each token that has been taken, and after the last
};

} // namespace unleft::detail
