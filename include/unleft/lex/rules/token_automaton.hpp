#pragma once

#include <unleft/grammar/limits.hpp>
#include <unleft/lex/rules/token_program.hpp>
#include <unleft/notation/classes/character_set.hpp>
#include <unleft/support/sequence_table.hpp>

#include <utility>

namespace unleft::detail {

/// The deterministic automaton of a token program, by the subset construction. It is filled as it is used, because
/// text reaches a small part of it, and recursive rules make it infinite.
///
/// A state is a list of threads in the order of preference. That order gives lazy loops the meaning that they have in
/// ANTLR: once a way through a rule has matched, its later ways that passed a lazy loop are dropped.
///
/// In `'/*' (C | .)*? '*/'` the dot can take any opener, so there is a way for each depth, and time would be quadratic.
/// But the preferred way nearly always matches and drops the others. So lazy ways that are nested very differently
/// from it are replaced by one *stand-in*, which takes any character. If that is left at the end of the text, they were
/// needed, and the automaton counts as full. One that `keeps_all_ways` has no stand-ins.
template <class Table = sequence_table<>>
class token_automaton {
public:
    /// Where a state's row begins in the table, plus 1 if it accepts.
    using state = int;
    static constexpr int row_size = 128; // an entry for each ASCII character
    static constexpr state not_worked_out = 0;
    static constexpr state dead = -1;

    /// The actions of a state that accepts. Each may be `none`.
    struct acceptance {
        int action;
        int unless_keyword; // for where a character of an identifier follows
    };

    constexpr explicit token_automaton(const token_program& p, bool keeps_all_ways = false)
        : p_(&p), starts_(p.modes, not_worked_out), keeps_all_ways_(keeps_all_ways) {
        table_.append_zeros(row_size);
        acceptances_.push({none, none});
        states_.intern({none});
    }

    /// Then every new state is `dead`, and the automaton is of no further use.
    constexpr bool is_full() const { return is_full_; }

    /// Also true of one that is full because it should have.
    constexpr bool keeps_all_ways() const { return keeps_all_ways_; }
    constexpr long long entries() const {
        constexpr int work_per_entry = 8; // work counts too, so that the limit also bounds time
        return table_.size + states_.entries() + threads_.entries() + stacks_.entries() + (work_ / work_per_entry);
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
        constexpr int spread = 1021; // a prime, so that neighbouring states do not share their places
        wide_move& known = recent_[(((from / row_size) * spread) + code) % recent_size];
        if (known.from != from || known.code != code) known = {from, code, work_out(from, code)};
        return known.to;
    }

private:
    static constexpr int recent_size = 8192; // cached moves on other characters
    static constexpr int depths_kept = 8;    // around the leading way; every depth would multiply the states

    /// One way through a rule.
    struct thread {
        int at;    // in the code, or `none` for a stand-in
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
        matched_start_ = leading_start_ = replaced_start_ = none;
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
            const int at = threads_[sources.data[index]].data[0];
            if (at != none && !takes(p_->code.data[at], code)) continue;
            thread t = thread_with(sources.data[index]);
            if (is_dropped(t)) continue;
            if (at == none) {
                add_stand_in(t.start);
                if (code == end_of_text) is_full_ = keeps_all_ways_ = true;
            } else {
                ++t.at;
                follow(t);
            }
        }
        return end_state();
    }

    constexpr bool takes(const pattern_step& step, code_point code) const {
        if (step.what == pattern_operation::character) return code == step.first || code == step.second;
        return step.what == pattern_operation::set &&
               rank_among(p_->bounds.part(step.first, step.second), code) % 2 != 0;
    }

    constexpr bool is_dropped(const thread& t) const {
        return t.is_lazy && (t.start == matched_start_ || t.start == replaced_start_);
    }

    constexpr int depth_of(int stack) const { return stack == none ? 0 : stacks_[stack].data[2]; }

    /// For this rule's lazy ways from here on.
    constexpr void add_stand_in(int start) {
        replaced_start_ = start;
        found_.push(id_of({none, none, start, true}));
    }

    constexpr int id_of(const thread& t) {
        const int id = threads_.intern({t.at, t.stack, (2 * t.start) + (t.is_lazy ? 1 : 0)});
        if (id == seen_in_.size) seen_in_.push(0);
        return id;
    }

    constexpr void add_way(const thread& t, int id) {
        if (std::exchange(leading_start_, t.start) != t.start) leading_depth_ = depth_of(t.stack);
        const int distance = depth_of(t.stack) - leading_depth_;
        if (t.is_lazy && !keeps_all_ways_ && (distance > depths_kept || distance < -depths_kept))
            add_stand_in(t.start);
        else
            found_.push(id);
    }

    /// Adds the ε-closure of a thread to the new state, depth first.
    constexpr void follow(thread first) {
        for (pending_.push(first); !pending_.empty();) {
            thread t = pending_.pop();
            constexpr int visits_per_check = 1024; // a check costs many visits
            if (++visits_ % visits_per_check == 0) note_size();
            if (is_full_) continue;
            const int id = id_of(t);
            if (seen_in_.data[id] == round_) continue;
            seen_in_.data[id] = round_;

            const pattern_step& step = p_->code.data[t.at];
            if (step.what == pattern_operation::done && t.stack == none) {
                matched_start_ = t.start;
                found_.push(id);
            } else if (step.what > pattern_operation::set) {
                go_through(step, t);
            } else if (!is_dropped(t)) {
                add_way(t, id);
            }
        }
    }

    constexpr void go_through(const pattern_step& step, thread t) {
        if (step.what == pattern_operation::done) {
            pending_.push({stacks_[t.stack].data[0], stacks_[t.stack].data[1], t.start, t.is_lazy});
        } else if (step.what == pattern_operation::call) {
            // A call in last position needs no frame, unless the caller's action is still to come.
            const bool is_last = t.stack != none && p_->code.data[t.at + 1].what == pattern_operation::done;
            const int stack = is_last ? t.stack : stacks_.intern({t.at + 1, t.stack, depth_of(t.stack) + 1});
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
            const int at = threads_[found_.data[index]].data[0];
            if (at == none || p_->code.data[at].what != pattern_operation::done) continue;
            const pattern_step& step = p_->code.data[at];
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
    Table stacks_; // a place to return to, the stack below, and the depth
    long long work_ = 0;
    bool is_full_ = false;
    bool keeps_all_ways_;

    // Of the state that is being worked out.
    buffer<int> found_;
    buffer<thread> pending_;
    buffer<long long> seen_in_; // by thread: the last round that has met it
    long long round_ = 0;
    int visits_ = 0;
    int matched_start_ = none;
    int replaced_start_ = none; // the rule that has a stand-in
    int leading_start_ = none;  // the rule whose preferred way has `leading_depth_`
    int leading_depth_ = 0;
};

} // namespace unleft::detail
