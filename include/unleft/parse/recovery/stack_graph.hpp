#pragma once

#include <unleft/grammar/limits.hpp>
#include <unleft/parse/engine/automaton.hpp>
#include <unleft/support/sequence_table.hpp>

namespace unleft::detail {

/// All the stacks that an automaton can have after some tokens, or `none` if the tokens begin no sentence.
using stacks_id = int;

/// Steps an automaton token by token, with all its stacks at once.
///
/// Like the engine's `stack_sets` it is a graph-structured stack. But here no set is ever dropped, and sets that are
/// built alike have one number. So recovery can go back to any token, and sees when two repairs have met.
/// Numbering the sets so would cost the engine 14% on C programs with an error, and keep it from freeing memory.
template <class OnUse = void>
class stack_graph {
public:
    /// A set is a list of frames, each of which tops all the stacks of an older set.
    struct frame {
        state_id state; // `none` for the empty stack
        stacks_id below;
        stacks_id others;
    };

    stack_graph(const program& p, automaton& moves, int tokens)
        : p_(p), moves_(moves), work_left_(limits::recovery_work + (limits::recovery_work_per_token * tokens)),
          most_frames_(limits::recovery_frames + (limits::recovery_frames_per_token * tokens)),
          start_(number_of({moves.start(), number_of({none, none, none}), none})) {}

    stacks_id start() const { return start_; }
    const frame& operator[](stacks_id stacks) const { return frames_[stacks]; }

    /// After that, no step succeeds.
    bool is_exhausted() const { return work_left_ < 0 || frames_.size > most_frames_; }

    stacks_id after(stacks_id stacks, token_kind kind) {
        if (kind == p_.unknown_token() || is_exhausted()) return none;
        take(stacks, kind);
        return is_exhausted() ? none : merged();
    }

    /// ANTLR's `EOF` is shifted without being used up.
    bool can_end(stacks_id stacks) {
        constexpr int most_shifts = 64; // a loop over it would never end
        for (int shifts = 0; stacks != none && shifts != most_shifts && !is_exhausted(); ++shifts) {
            if (take(stacks, end_token)) return true;
            stacks = merged();
        }
        return false;
    }

    /// The tokens that could come next, whatever precedence says.
    buffer<set_word> expected(stacks_id stacks) {
        buffer<set_word> tokens(p_.first.width, 0);
        if (visit(stacks, [&](const frame& top) { return moves_.add_first(top.state, tokens.data); }))
            tokens[0] |= bit_for(end_token);
        return tokens;
    }

private:
    struct head {
        state_id state;
        stacks_id below;

        bool goes_before(const head& other) const {
            return state != other.state ? state < other.state : below < other.below;
        }
    };

    stacks_id number_of(frame wanted) {
        const stacks_id id = numbers_.intern({wanted.state, wanted.below, wanted.others});
        if (id != frames_.size) return id;
        frames_.push(wanted);
        visits_.push(0);
        return id;
    }

    /// Goes down wherever `can_pop` says so, to each frame once. Returns whether that has emptied a stack.
    template <class Function>
    bool visit(stacks_id stacks, Function can_pop) {
        bool is_emptied = false;
        ++visit_;
        for (pending_.push(stacks); !pending_.empty();) {
            for (stacks_id at = pending_.pop(); at != none && visits_[at] != visit_; --work_left_) {
                visits_[at] = visit_;
                const frame top = frames_[at];
                at = top.others;
                if (top.state == none)
                    is_emptied = true;
                else if (can_pop(top))
                    pending_.push(top.below);
            }
        }
        return is_emptied;
    }

    /// Fills `shifted_`. Returns whether a stack can be emptied before the token.
    bool take(stacks_id stacks, token_kind kind) {
        shifted_.size = 0;
        return visit(stacks, [&](const frame& top) {
            bool pops = false;
            for (int number = moves_.all_moves(moves_.moves_for(top.state, kind));; ++number) {
                const move m = moves_[number];
                if (m.what == move::give_up) work_left_ = -1;
                if (m.what == move::shift)
                    insert(shifted_, {m.top, m.below == none ? top.below : number_of({m.below, top.below, none})});
                pops = pops || m.what == move::pop;
                if (!m.has_next) return pops;
            }
        });
    }

    /// Keeps the heads sorted, and each only once.
    void insert(buffer<head>& heads, head added) {
        if (work_left_ < 0) return;
        int place = heads.size;
        for (; place != 0 && added.goes_before(heads[place - 1]); --place) --work_left_;
        if (place != 0 && !heads[place - 1].goes_before(added)) return;
        heads.push(added);
        for (int at = heads.size - 1; at != place; --at) heads[at] = heads[at - 1];
        heads[place] = added;
    }

    /// The shifted stacks. Those with one top go on as one, whatever lies below.
    stacks_id merged() {
        stacks_id list = none;
        for (int first = 0, end = 0; first != shifted_.size; first = end) {
            while (end != shifted_.size && shifted_[end].state == shifted_[first].state) ++end;
            list = number_of({shifted_[first].state, joined(shifted_.part(first, end)), list});
        }
        return list;
    }

    stacks_id joined(slice<head> namesakes) {
        if (namesakes.size == 1) return namesakes[0].below;
        joined_.size = 0;
        for (const head& top : namesakes)
            for (stacks_id at = top.below; at != none && --work_left_ >= 0; at = frames_[at].others)
                insert(joined_, {frames_[at].state, frames_[at].below});
        stacks_id list = none;
        for (const head& top : joined_) list = number_of({top.state, top.below, list});
        return list;
    }

    const program& p_;
    automaton& moves_;
    long long work_left_;
    int most_frames_;
    buffer<frame> frames_;
    sequence_table<> numbers_;
    buffer<unsigned> visits_; // by frame: the last that came there
    unsigned visit_ = 0;
    buffer<stacks_id> pending_;
    buffer<head> shifted_;
    buffer<head> joined_;
    stacks_id start_;
};

} // namespace unleft::detail
