#pragma once

#include <unleft/parse/engine/automaton.hpp>
#include <unleft/support/sequence_table.hpp>
#include <unleft/support/set_table.hpp>

#include <cstddef>
#include <cstdint>
#include <utility>

// The automaton's moves, in the form in which an adapter reads them at every leaf.
namespace unleft::detail {

/// A bit for each kind of leaf, and `doubt`.
using leaf_set = set_word;
inline constexpr int most_scanned_kinds = bits_per_word - 1;
inline constexpr leaf_set all_leaves = ~leaf_set{0};
inline constexpr leaf_set doubt = bit_for(most_scanned_kinds); // only GLL can tell what comes here

/// What a replay does: it shifts a leaf of this kind, or reduces the production `step - first_reduction`.
using replay_step = std::uint16_t;
inline constexpr int first_reduction = bits_per_word;
inline constexpr int steps_at_once = 4;

struct scan_move;

struct scan_state {
    leaf_set shifts = 0;              // the leaves that it can take
    leaf_set pops = 0;                // those that it can end before
    const scan_move* moves = nullptr; // by kind
};

/// The alignment rounds its size up to a power of two, which is quicker to index.
struct alignas(std::max_align_t) scan_move {
    enum kind : unsigned char { undecided, shift, pop };

    kind what = undecided;
    int below_depth = 0;
    scan_state top;                    // after a shift; a copy, because each leaf would wait for one more load
    const scan_state* below = nullptr; // to push, if any
    slice<replay_step> steps;          // its reductions and then its shift, as far as they are wanted
};

/// Is filled at once and then only read, so threads and nested calls share it without a lock.
///
/// A state joins a few segments that do not nest. So an expression needs no stack outside its brackets.
class scan_table {
public:
    /// The shifts and reductions that a replay does not want are left out of the moves.
    scan_table(const program& p, leaf_set wanted_leaves, bool (*is_wanted)(int production))
        : kinds_(p.unknown_token()), wanted_leaves_(wanted_leaves), states_(1, {.shifts = doubt}) {
        if (kinds_ > most_scanned_kinds || first_reduction + p.head.size > UINT16_MAX) return;
        automaton source(p, automaton::purpose::reduce);
        if (!filler(*this, source, is_wanted, most_joined).fill()) filler(*this, source, is_wanted, 1).fill();
    }
    scan_table(const scan_table&) = delete;
    scan_table(scan_table&&) = delete;
    scan_table& operator=(const scan_table&) = delete;
    scan_table& operator=(scan_table&&) = delete;
    ~scan_table() = default;

    const scan_state* start() const { return states_.data; }

    /// The most levels of nesting that a state or a move adds to those on the stack.
    int peak() const { return peak_; }

private:
    static constexpr int most_joined = 4;
    static constexpr int most_moves = 32'768; // the states past that are in doubt

    class filler {
    public:
        filler(scan_table& table, automaton& source, bool (*is_wanted)(int), int joins)
            : out_(table), source_(source), is_wanted_(is_wanted), joins_(joins) {}

        /// Returns whether every state has its moves.
        bool fill() {
            out_.steps_.size = 0;
            buffer<scan_state> states;
            number_of(joined{}.with(source_.start()));
            while (states.size != known_.size && ways_.size + out_.kinds_ <= most_moves)
                states.push(add_row(known_[states.size]));
            const int complete = states.size;
            states.resize(known_.size, {.shifts = doubt});
            out_.states_ = std::move(states);

            out_.steps_.resize(out_.steps_.size + steps_at_once, 0);
            out_.moves_ = buffer<scan_move>(ways_.size, {});
            for (int state = 0; state != complete; ++state)
                out_.states_[state].moves = &out_.moves_[state * out_.kinds_];
            for (int index = 0; const way& w : ways_)
                out_.moves_[index++] = {.what = w.what,
                                        .below_depth = w.below_depth,
                                        .top = w.top == none ? scan_state{} : out_.states_[w.top],
                                        .below = w.below == none ? nullptr : &out_.states_[w.below],
                                        .steps = out_.steps_.part(w.first_step, w.end_step)};
            return complete == known_.size;
        }

    private:
        /// States of the automaton, the innermost last. Only that one can hold levels of nesting.
        struct joined {
            state_id parts[most_joined + 2] = {};
            int size = 0;

            joined with(state_id part) const {
                joined longer = *this;
                longer.parts[longer.size++] = part;
                return longer;
            }
            joined without_innermost() const {
                joined shorter = *this;
                shorter.parts[--shorter.size] = 0;
                return shorter;
            }
        };

        /// A move, while the tables that it will point into still grow.
        struct way {
            scan_move::kind what = scan_move::undecided;
            int below_depth = 0;
            int top = none;
            int below = none;
            int first_step = 0;
            int end_step = 0;
        };

        int number_of(const joined& state) {
            const int id = numbers_.intern(slice<state_id>{.data = state.parts, .size = most_joined});
            if (id == known_.size) known_.push(state);
            return id;
        }

        scan_state add_row(const joined state) {
            row_ = {};
            for (token_kind kind = 0; kind != out_.kinds_; ++kind) {
                found_ = 0;
                has_skipped_children_ = false;
                ways_.push({});
                follow(state, kind);
                if (found_ != 1 || has_skipped_children_) ways_.back() = {};
            }
            // The end of the input is never used up, so a grammar that names it needs GLL there.
            if ((row_.shifts & bit_for(end_token)) != 0) row_.shifts |= doubt;
            if (row_.pops != 0) row_.pops |= doubt;
            return row_;
        }

        /// Counts the ways in which the state takes the leaf or ends before it, and keeps the first.
        void follow(const joined& state, token_kind kind) { // NOLINT(misc-no-recursion): at most `most_joined` deep
            if (state.size == 0) {
                row_.pops |= bit_for(kind);
                if (++found_ == 1) keep({.what = scan_move::pop}, kind);
                return;
            }
            const joined rest = state.without_innermost();
            bool has_next = true;
            for (int number = source_.retraced_moves_for(state.parts[rest.size], kind); has_next; ++number) {
                const move m = source_[number];
                has_next = m.has_next;
                if (m.peak > out_.peak_) out_.peak_ = m.peak;
                path_.push(number);
                if (m.what == move::pop && !has_popped_twice(state, kind, number)) follow(rest, kind);
                if (m.what == move::give_up) row_.shifts |= doubt;
                if (m.what == move::shift) row_.shifts |= bit_for(kind);
                if (m.what == move::shift && ++found_ == 1) keep(shifted(rest, m), kind);
                path_.pop();
            }
        }

        /// Further ways to end lead where the first has, and are ambiguous if that leads anywhere.
        bool has_popped_twice(const joined& state, token_kind kind, int number) {
            if (source_.pop_for(state.parts[state.size - 1], kind) == number) return false;
            found_ += 2;
            return true;
        }

        way shifted(joined rest, const move& m) {
            if (m.below != none) rest = rest.with(m.below);
            if (m.below_depth == 0 && rest.size < joins_)
                return {.what = scan_move::shift, .top = number_of(rest.with(m.top))};
            return {.what = scan_move::shift,
                    .below_depth = m.below_depth,
                    .top = number_of(joined{}.with(m.top)),
                    .below = number_of(rest)};
        }

        void keep(way w, token_kind kind) {
            w.first_step = out_.steps_.size;
            for (const int number : path_) {
                for (const move_step step : source_.steps_of(number)) {
                    has_skipped_children_ = has_skipped_children_ || step >= skipping;
                    if (step < 0 && is_wanted_(~step))
                        out_.steps_.push(static_cast<replay_step>(first_reduction + ~step));
                }
            }
            if (w.what == scan_move::shift && (out_.wanted_leaves_ & bit_for(kind)) != 0)
                out_.steps_.push(static_cast<replay_step>(kind));
            w.end_step = out_.steps_.size;
            ways_.back() = w;
        }

        scan_table& out_;
        automaton& source_;
        bool (*is_wanted_)(int);
        int joins_;
        buffer<joined> known_;
        sequence_table<> numbers_;
        buffer<way> ways_; // by state and kind
        buffer<int> path_; // the automaton's moves that `follow` has taken
        scan_state row_;
        int found_ = 0;
        bool has_skipped_children_ = false;
    };

    int kinds_;
    leaf_set wanted_leaves_;
    int peak_ = 0;
    buffer<scan_state> states_;
    buffer<scan_move> moves_;
    buffer<replay_step> steps_;
};

/// It is never destroyed, because a parser may run in the destructor of another static object.
template <class Plan, leaf_set WantedLeaves, bool (*IsWanted)(int)>
const scan_table& scan_table_for() {
    static const auto* const table = new scan_table(Plan::tables(), WantedLeaves, IsWanted);
    return *table;
}

} // namespace unleft::detail
