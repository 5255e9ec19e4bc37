#pragma once

#include <unleft/grammar/limits.hpp>
#include <unleft/parse/engine/moves.hpp>

#include <cassert>

namespace unleft::detail {

/// A row in the table of an automaton.
using state_id = int;

struct move {
    enum kind : unsigned char {
        unknown, // not worked out yet
        shift,   // push `below` unless it is `none`, and go to `top`
        pop,     // the segment ends before the token
        fail,
        look_further, // there are several moves, from `below` on; the row `top` has those that the next token allows
        give_up,      // there are too many, or the table is full
    };

    kind what;
    bool has_next;         // the move after it is the next to try
    unsigned char ordinal; // from 1 among the moves for one token, or 0 if it is the only one
    state_id top;
    state_id below;
    int peak;        // the deepest nesting that trying the token can reach, counted from below the segment
    int below_depth; // the levels of nesting in `below`
};

/// For a state and a token, the number of the first move, or 0. It is kept by columns, because a few tokens make up
/// most of any input: their columns stay in the cache, and those of the others stay short.
template <class = void>
class basic_move_table {
public:
    explicit basic_move_table(int kinds) : columns_(kinds, {nullptr, 0}) {}
    basic_move_table(const basic_move_table&) = delete;
    basic_move_table(basic_move_table&&) = delete;
    basic_move_table& operator=(const basic_move_table&) = delete;
    basic_move_table& operator=(basic_move_table&&) = delete;
    ~basic_move_table() {
        for (const column& c : columns_) delete[] c.entries;
    }

    long long size() const { return size_; }

    int at(state_id state, token_kind kind) const {
        const column& c = columns_[kind];
        return state < c.size ? c.entries[state] : 0;
    }

    int set(state_id state, token_kind kind, int number) {
        column& c = columns_[kind];
        if (state >= c.size) {
            constexpr int least_size = 16; // a line of the cache
            const int size = state + (state / 2) + least_size;
            int* const longer = new int[static_cast<unsigned>(size)]();
            copy_elements(longer, c.entries, c.size);
            delete[] c.entries;
            size_ += size - c.size;
            c = {longer, size};
        }
        return c.entries[state] = number;
    }

private:
    struct column {
        int* entries;
        int size;
    };

    buffer<column> columns_;
    long long size_ = 0;
};
using move_table = basic_move_table<>;

/// A program as a pushdown automaton whose stack symbols are segments. Its table has a row for each, with the moves for
/// each token, and is filled as it is used: a real language reaches a small part of it.
template <class = void>
class basic_automaton {
public:
    enum class purpose : unsigned char { recognise, reduce };

    static constexpr int steps_at_once = 16;

    [[gnu::cold]] basic_automaton(const program& p, purpose use)
        : p_(p), segments_(p), reduces_(use == purpose::reduce), table_(p.terminal.size) {
        moves_.push({});
        scripts_.push({});
        state_of(empty_segment);
        start_ = state_of(segments_.prepend({~0, p.start_context}, empty_segment));
    }

    state_id start() const { return start_; }
    bool is_full() const {
        constexpr long long entries_each = 8; // of four bytes, for a move with its script or a segment with its key
        return table_.size() + (entries_each * (moves_.size + segments_.size())) > limits::automaton_entries;
    }

    const move& operator[](int number) const { return moves_[number]; }

    /// The number of the first move.
    int moves_for(state_id state, token_kind kind) {
        const int known = table_.at(state, kind);
        return known != 0 ? known : work_out(state, kind);
    }

    /// The first of all the moves, where the automaton without reductions has not given up. Then this one must not.
    int retraced_moves_for(state_id state, token_kind kind) {
        const int known = table_.at(state, kind);
        return all_moves(known != 0 && moves_[known].what != move::give_up ? known : work_out(state, kind, true));
    }

    /// For a `look_further` move.
    int moves_before(int number, token_kind next) {
        assert(moves_[number].what == move::look_further);
        const int known = table_.at(moves_[number].top, next);
        return known != 0 ? known : filter(number, next);
    }

    /// Only for the purpose `reduce`. It is safe to read `steps_at_once` more.
    slice<move_step> steps_of(int number) const {
        assert(reduces_);
        return steps_.part(scripts_[number].begin, scripts_[number].end);
    }

    /// The token that a shift takes, or that comes after a pop.
    token_kind token_of(int number) const { return scripts_[number].token; }

    int size() const { return moves_.size; }

    /// What a state stands for.
    segment_id segment_of(state_id state) const { return segment_of_[state]; }
    const segment_table& segments() const { return segments_; }

    bool add_first(state_id state, set_word* tokens) const { return segments_.add_first(segment_of(state), tokens); }

    /// The number of the move by which the segment ends before the token, or `none`.
    int pop_for(state_id state, token_kind kind) {
        for (int number = all_moves(moves_for(state, kind));; ++number) {
            if (moves_[number].what == move::pop) return number;
            if (!moves_[number].has_next) return none;
        }
    }

    /// Whether the token after a shift is sure to fail. Raises `peak` to what finding that out could reach.
    bool is_dead_end(const move shifted, token_kind next, int& peak) {
        int depth = shifted.below_depth;
        for (const state_id state : {shifted.top, shifted.below}) {
            if (state == none) return false;
            const int number = moves_for(state, next);
            const move then = moves_[number];
            if (depth + then.peak > peak) peak = depth + then.peak;
            if (then.what != move::pop || then.ordinal != 0) return then.what == move::fail;
            depth = 0;
        }
        return false;
    }

    /// The first of the moves that `number` stands for.
    int all_moves(int number) const {
        return moves_[number].what == move::look_further ? moves_[number].below : number;
    }

private:
    struct script {
        int begin;
        int end;
        token_kind token;
    };

    state_id add_row(segment_id segment) {
        segment_of_.push(segment);
        return segment_of_.size - 1;
    }

    state_id state_of(segment_id segment) {
        if (segment >= states_.size) states_.resize(segment + 1, none);
        if (states_[segment] == none) states_[segment] = add_row(segment);
        return states_[segment];
    }

    int add(const move& m, script steps = {}) {
        moves_.push(m);
        scripts_.push(steps);
        return moves_.size - 1;
    }

    int add_only(move::kind what, int peak) { return add({what, false, 0, none, none, peak, 0}); }

    void add_outcome(const outcome_of_token& way, token_kind kind, int peak, int index, int count) {
        const bool pushes = way.kept != empty_segment && way.entered != empty_segment;
        const segment_id top = way.entered != empty_segment ? way.entered : way.kept;
        add({.what = way.shifts ? move::shift : move::pop,
             .has_next = index + 1 != count,
             .ordinal = static_cast<unsigned char>(count == 1 ? 0 : index + 1),
             .top = state_of(top),
             .below = pushes ? state_of(way.kept) : none,
             .peak = peak,
             .below_depth = pushes ? segments_[way.kept].depth : 0},
            {way.first_step, way.end_step, kind});
    }

    [[gnu::noinline]] int work_out(state_id state, token_kind kind, bool retraces = false) {
        int number = moves_.size;
        move_finder finder(p_, segments_, reduces_ ? &steps_ : nullptr);
        if (segment_of(state) == empty_segment) {
            add({move::pop, false, 0, none, none, 0, 0}, {0, 0, kind});
        } else if ((is_full() && !retraces) || !finder.run(segment_of(state), kind, retraces)) {
            add_only(move::give_up, 0);
        } else if (finder.found.empty()) {
            add_only(move::fail, finder.peak);
        } else {
            for (int index = 0; index != finder.found.size; ++index)
                add_outcome(finder.found[index], kind, finder.peak, index, finder.found.size);
            if (finder.found.size > 1 && kind != end_token)
                number = add({move::look_further, false, 0, add_row(empty_segment), number, finder.peak, 0});
        }
        if (reduces_) steps_.make_room(steps_at_once);
        return table_.set(state, kind, number);
    }

    [[gnu::noinline]] int filter(int number, token_kind next) {
        buffer<int> kept;
        int peak = moves_[number].peak;
        for (int at = moves_[number].below, more = 1; more != 0; more = moves_[at++].has_next ? 1 : 0)
            if (moves_[at].what != move::shift || !is_dead_end(moves_[at], next, peak)) kept.push(at);
        const int first = kept.empty() ? add_only(move::fail, peak) : moves_.size;
        for (const int original : kept) {
            move m = moves_[original];
            m.has_next = moves_.size + 1 != first + kept.size;
            m.peak = peak;
            add(m, scripts_[original]);
        }
        return table_.set(moves_[number].top, next, first);
    }

    const program& p_;
    segment_table segments_;
    bool reduces_;
    move_table table_;
    buffer<segment_id> segment_of_; // by state
    buffer<move> moves_;
    buffer<state_id> states_; // by segment
    buffer<script> scripts_;  // by move
    buffer<move_step> steps_;
    state_id start_ = 0;
};
using automaton = basic_automaton<>;

} // namespace unleft::detail
