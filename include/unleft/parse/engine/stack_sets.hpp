#pragma once

#include <unleft/parse/engine/automaton.hpp>

namespace unleft::detail {

/// Sets of an automaton's stacks, which share what they have in common: a graph-structured stack.
///
/// A set is a list of frames, each of which tops all the stacks of another set. Frames never change, and refer only
/// to older ones.
template <class = void>
class basic_stack_sets {
public:
    using set_id = int; // its first frame, or `none`

    struct frame {
        state_id state; // `none` for the empty stack
        set_id below;
        set_id others; // the rest of the list
        int levels;    // of nesting, in `state`
        int depth;     // of the deepest stack from here to the end of the list
        int visit;     // the last one that came here
    };

    /// The stacks that have `state` on top of one of `below`.
    struct head {
        state_id state;
        set_id below;
    };

    /// Holds only the empty stack.
    static constexpr set_id bottom = 0;

    long long work = 0;      // the frames that have been looked at
    long long most_work = 0; // past this, unions are left incomplete

    void clear() {
        frames_.size = visit_ = 0;
        frames_.push({none, none, none, 0, 0, 0});
        work = 0;
        collect_at_ = least_collected;
    }

    int depth_of(set_id set) const { return set == none ? 0 : frames_.data[set].depth; }

    set_id push(set_id below, state_id state, int levels, set_id others = none) {
        const int own = depth_of(below) + levels;
        frames_.push({state, below, others, levels, own > depth_of(others) ? own : depth_of(others), 0});
        return frames_.size - 1;
    }

    /// The union. Frames of one state become one, down to `reach` frames from the top.
    set_id join(set_id set, set_id added, int reach = 6) { // NOLINT(misc-no-recursion): `reach` bounds it
        for (; added != none && added != set && work <= most_work; added = frames_.data[added].others)
            set = with(set, added, reach);
        return set;
    }

    /// Calls `can_pop` for each head, and where it says so for the frames below, once for each. Returns whether that
    /// has emptied a stack.
    template <class Function>
    bool visit(const buffer<head>& heads, Function can_pop) {
        ++visit_;
        work += heads.size;
        for (const head& top : heads)
            if (can_pop(top)) uncovered_.push(top.below);
        bool is_emptied = false;
        while (!uncovered_.empty()) {
            for (set_id at = uncovered_.pop(); at != none && frames_.data[at].visit != visit_; ++work) {
                frames_.data[at].visit = visit_;
                const head top{frames_.data[at].state, frames_.data[at].below};
                at = frames_.data[at].others;
                if (top.state == none)
                    is_emptied = true;
                else if (can_pop(top))
                    uncovered_.push(top.below);
            }
        }
        return is_emptied;
    }

    /// From time to time, drops the frames that the heads do not need, and renumbers the others.
    void collect_garbage(buffer<head>& heads) {
        if (frames_.size < collect_at_) return;
        buffer<int> moved_to(frames_.size, none);
        moved_to[bottom] = 0;
        for (const head& top : heads) moved_to[top.below] = 0;
        for (int at = frames_.size - 1; at != bottom; --at) {
            if (moved_to[at] == none) continue;
            for (const set_id needed : {frames_[at].below, frames_[at].others})
                if (needed != none) moved_to[needed] = 0;
        }
        int count = 0;
        for (int at = 0; at != moved_to.size; ++at) {
            if (moved_to[at] == none) continue;
            frame& moved = frames_[moved_to[at] = count++] = frames_[at];
            if (moved.below != none) moved.below = moved_to[moved.below];
            if (moved.others != none) moved.others = moved_to[moved.others];
            moved.visit = 0;
        }
        for (head& top : heads) top.below = moved_to[top.below];
        frames_.size = count;
        collect_at_ = least_collected + (2 * count);
        visit_ = 0;
    }

private:
    static constexpr int least_collected = 512;

    /// The set with the stacks of one more frame.
    set_id with(set_id set, int added, int reach) { // NOLINT(misc-no-recursion)
        const frame wanted = frames_.data[added];
        int namesake = none;
        for (set_id at = set; at != none; at = frames_.data[at].others) {
            ++work;
            if (frames_.data[at].state != wanted.state) continue;
            if (frames_.data[at].below == wanted.below) return set;
            namesake = at;
        }
        if (namesake == none || reach == 0) return push(wanted.below, wanted.state, wanted.levels, set);

        const set_id below = join(frames_.data[namesake].below, wanted.below, reach - 1);
        if (below == frames_.data[namesake].below) return set;
        set_id changed = push(below, wanted.state, wanted.levels, frames_.data[namesake].others);
        for (set_id at = set; at != namesake; at = frames_.data[at].others)
            changed = push(frames_.data[at].below, frames_.data[at].state, frames_.data[at].levels, changed);
        return changed;
    }

    buffer<frame> frames_;
    buffer<set_id> uncovered_;
    int visit_ = 0;
    int collect_at_ = least_collected;
};
using stack_sets = basic_stack_sets<>;

} // namespace unleft::detail
