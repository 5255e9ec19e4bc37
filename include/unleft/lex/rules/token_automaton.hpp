#pragma once

#include <unleft/grammar/limits.hpp>
#include <unleft/lex/rules/token_program.hpp>
#include <unleft/notation/classes/character_set.hpp>
#include <unleft/support/sequence_table.hpp>

namespace unleft::detail {

/// The deterministic automaton of a token program, by the subset construction. It is filled as it is used, because
/// text reaches a small part of it, and recursive rules make it infinite.
///
/// A state is a list of threads in the order of preference. That order gives lazy loops the meaning that they have in
/// ANTLR: once a way through a rule has matched, its later ways that passed a lazy loop are dropped.
template <class Table = sequence_table<>>
class token_automaton {
public:
    /// Where a state's row begins in the table, plus 1 if it accepts.
    using state = int;
    static constexpr int row_size = 128;
    static constexpr state not_worked_out = 0;
    static constexpr state dead = -1;

    /// The actions of a state that accepts. Each may be `none`.
    struct acceptance {
        int action;
        int unless_keyword; // for where a character of an identifier follows
    };

    constexpr explicit token_automaton(const token_program& p) : p_(&p), starts_(p.modes, not_worked_out) {
        table_.append_zeros(row_size);
        acceptances_.push({none, none});
        states_.intern({none});
    }

    /// Then every new state is `dead`, and the automaton is of no further use.
    constexpr bool is_full() const { return is_full_; }
    constexpr long long entries() const {
        return table_.size + states_.entries() + threads_.entries() + stacks_.entries() + (work_ / 8);
    }

    static constexpr bool accepts(state s) { return (s & 1) != 0; }
    constexpr const acceptance& accepted_by(state s) const { return acceptances_.data[s / row_size]; }

    /// By ASCII character. It is valid until a state is added.
    constexpr const state* row(state s) const { return table_.data + (s & ~1); }

    constexpr state start(mode_id mode) {
        return starts_.data[mode] != not_worked_out ? starts_.data[mode] : work_out_start(mode);
    }

    /// `from` is not dead.
    [[gnu::noinline]] constexpr state after(state from, code_point code) {
        if (code < row_size) {
            if (row(from)[code] != not_worked_out) return row(from)[code];
            const state next = work_out(from, code);
            work_ += visits_;
            return table_.data[(from & ~1) + code] = next;
        }
        if (__builtin_is_constant_evaluated()) return work_out(from, code);
        if (recent_.empty()) recent_.resize(recent_size, {not_worked_out, 0, dead});
        wide_move& known = recent_[(((from / row_size) * 1021) + code) % recent_size];
        if (known.from != from || known.code != code) known = {from, code, work_out(from, code)};
        return known.to;
    }

private:
    static constexpr int recent_size = 8192;

    /// One way through a rule.
    struct thread {
        int at;    // in the code
        int stack; // of calls, or `none`
        int start; // the rule that it began in
        bool is_lazy;
    };

    /// Beyond ASCII, only the latest moves are kept.
    struct wide_move {
        state from;
        code_point code;
        state to;
    };

    constexpr thread thread_with(int id) const {
        const int* const fields = threads_[id].data;
        return {fields[0], fields[1], fields[2] / 2, fields[2] % 2 != 0};
    }

    constexpr void begin_state() {
        found_.size = visits_ = 0;
        matched_start_ = none;
        ++round_;
    }

    [[gnu::noinline]] constexpr state work_out_start(mode_id mode) {
        begin_state();
        for (int start = 0; start != p_->starts.size; ++start)
            if (p_->starts.data[start].mode == mode || p_->starts.data[start].mode == any_mode)
                follow({p_->starts.data[start].code, none, start, false});
        return starts_[mode] = end_state();
    }

    constexpr state work_out(state from, code_point code) {
        begin_state();
        const slice<int> sources = states_[from / row_size];
        visits_ = sources.size;
        for (int index = 0; index != sources.size; ++index) {
            const pattern_step& step = p_->code.data[threads_[sources.data[index]].data[0]];
            if (!takes(step, code)) continue;
            thread t = thread_with(sources.data[index]);
            ++t.at;
            if (!is_dropped(t)) follow(t);
        }
        return end_state();
    }

    constexpr bool takes(const pattern_step& step, code_point code) const {
        if (step.what == pattern_operation::character) return code == step.first || code == step.second;
        return step.what == pattern_operation::set &&
               rank_among(p_->bounds.part(step.first, step.second), code) % 2 != 0;
    }

    constexpr bool is_dropped(const thread& t) const { return t.is_lazy && t.start == matched_start_; }

    /// Adds the ε-closure of a thread to the new state, depth first.
    constexpr void follow(thread first) {
        for (pending_.push(first); !pending_.empty();) {
            thread t = pending_.pop();
            if (++visits_ % 1024 == 0) note_size();
            if (is_full_) continue;
            const int id = threads_.intern({t.at, t.stack, (2 * t.start) + (t.is_lazy ? 1 : 0)});
            if (id == seen_in_.size) seen_in_.push(0);
            if (seen_in_.data[id] == round_) continue;
            seen_in_.data[id] = round_;

            const pattern_step& step = p_->code.data[t.at];
            if (step.what == pattern_operation::done && t.stack == none) {
                matched_start_ = t.start;
                found_.push(id);
            } else if (step.what > pattern_operation::set) {
                go_through(step, t);
            } else if (!is_dropped(t)) {
                found_.push(id);
            }
        }
    }

    constexpr void go_through(const pattern_step& step, thread t) {
        if (step.what == pattern_operation::done) {
            pending_.push({stacks_[t.stack].data[0], stacks_[t.stack].data[1], t.start, t.is_lazy});
        } else if (step.what == pattern_operation::call) {
            // A call in last position needs no frame, unless the caller's action is still to come.
            const bool is_last = t.stack != none && p_->code.data[t.at + 1].what == pattern_operation::done;
            const int stack = is_last ? t.stack : stacks_.intern({t.at + 1, t.stack});
            pending_.push({p_->entries.data[step.first], stack, t.start, t.is_lazy});
        } else {
            t.is_lazy = t.is_lazy || step.what == pattern_operation::lazy_split;
            if (step.what != pattern_operation::jump) pending_.push({t.at + step.second, t.stack, t.start, t.is_lazy});
            pending_.push({t.at + step.first, t.stack, t.start, t.is_lazy});
        }
    }

    constexpr void note_size() { is_full_ = is_full_ || entries() > limits::token_automaton_entries; }

    constexpr state end_state() {
        note_size();
        if (found_.empty() || is_full_) return dead;
        const int id = states_.intern(found_.all());
        if (id == acceptances_.size) {
            table_.append_zeros(row_size);
            acceptances_.push(acceptance_of_found());
        }
        return (id * row_size) + (acceptances_.data[id].action != none ? 1 : 0);
    }

    constexpr acceptance acceptance_of_found() const {
        acceptance first{none, none};
        for (int index = 0; index != found_.size && first.unless_keyword == none; ++index) {
            const pattern_step& step = p_->code.data[threads_[found_.data[index]].data[0]];
            if (step.what != pattern_operation::done) continue;
            if (first.action == none) first.action = step.first;
            if (!p_->actions.data[step.first].is_keyword) first.unless_keyword = step.first;
        }
        return first;
    }

    const token_program* p_;
    buffer<state> table_;
    buffer<acceptance> acceptances_; // by row
    buffer<state> starts_;           // by mode
    buffer<wide_move> recent_;
    Table states_;
    Table threads_;
    Table stacks_; // a place to return to, and the stack below
    long long work_ = 0;
    bool is_full_ = false;

    // Of the state that is being worked out.
    buffer<int> found_;
    buffer<thread> pending_;
    buffer<long long> seen_in_; // by thread: the last round that has met it
    long long round_ = 0;
    int visits_ = 0;
    int matched_start_ = none;
};

} // namespace unleft::detail
