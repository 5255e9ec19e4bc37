#pragma once

#include <unleft/parse/engine/automaton.hpp>
#include <unleft/support/job.hpp>
#include <unleft/support/pair_map.hpp>

#include <cassert>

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
        int least;     // the depth of the shallowest
        int visit;     // the last one that came here
    };

    /// The stacks that have `state` on top of one of `below`.
    struct head {
        state_id state;
        set_id below;
    };

    static constexpr int usual_reach = 6; // it bounds the cost of one union

    /// Holds only the empty stack.
    static constexpr set_id bottom = 0;

    long long work = 0;      // the frames that have been looked at
    long long most_work = 0; // past this, unions are left incomplete

    void clear() {
        frames_.size = visit_ = 0;
        frames_.push({none, none, none, 0, 0, 0, 0});
        forget_shortcuts();
        work = 0;
        has_walked_far_ = false;
        collect_at_ = least_collected;
    }

    int depth_of(set_id set) const { return set == none ? 0 : frames_[set].depth; }

    int least_depth_of(set_id set) const { return set == none ? 0 : frames_[set].least; }

    set_id push(set_id below, state_id state, int levels, set_id others = none) {
        assert(below < frames_.size && others < frames_.size && "a frame refers only to older ones");
        const int own = depth_of(below) + levels;
        const int depth = own > depth_of(others) ? own : depth_of(others);
        const int own_least = least_depth_of(below) + levels;
        const int least = others == none ? own_least : smaller(own_least, least_depth_of(others));
        frames_.push({state, below, others, levels, depth, least, 0});
        return frames_.size - 1;
    }

    /// The union. Frames of one state become one, down to `reach` frames from the top.
    set_id join(set_id set, set_id added, int reach = usual_reach) { // NOLINT(misc-no-recursion): `reach` bounds it
        for (; added != none && added != set && work <= most_work; added = frames_[added].others)
            set = with(set, added, reach);
        return set;
    }

    /// What a state does with a token.
    struct reaction {
        bool pops = false;
        bool has_choice = true;
    };

    /// Calls `react` for each head, and where that can pop for the frames below, once for each. Returns whether that
    /// has emptied a stack. With a `kind` of token, it may leave out frames that only pop before it.
    template <class Function>
    bool visit(const buffer<head>& heads, Function react, token_kind kind = none) {
        ++visit_;
        work += heads.size;
        int walked = 0;
        for (const head& top : heads)
            if (react(top).pops) uncovered_.push(top.below);
        bool is_emptied = false;
        while (!uncovered_.empty()) {
            for (set_id at = shortened(uncovered_.pop(), kind); at != none && frames_[at].visit != visit_; ++work) {
                frames_[at].visit = visit_;
                const head top{frames_[at].state, frames_[at].below};
                const reaction found = top.state == none ? reaction{} : react(top);
                if (has_walked_far_) visited_.push({at, found.pops && !found.has_choice});
                at = frames_[at].others;
                ++walked;
                is_emptied = is_emptied || top.state == none;
                if (found.pops) uncovered_.push(top.below);
            }
        }
        if (walked > longest_walk && kind != none) [[unlikely]]
            add_shortcuts(kind);
        visited_.size = 0;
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
        forget_shortcuts();
    }

private:
    static constexpr int least_collected = 512; // frames; fewer are not worth a collection
    static constexpr int longest_walk = 64;     // frames; real programs need far fewer

    struct visited_frame {
        set_id at;
        bool only_pops;
    };

    void forget_shortcuts() {
        if (shortcuts_.size() != 0) shortcuts_ = {};
    }

    /// A set that reacts to the token as this one does.
    set_id shortened(set_id set, token_kind kind) const {
        if (!has_walked_far_ || set == none || kind == none) return set;
        const set_id known = shortcuts_.find(set, kind);
        return known == none ? set : known;
    }

    /// Each of n operators may have to look through n frames that only pop, if they can be read as prefixes too.
    /// So the sets that a long walk has met get a copy without those frames.
    void add_shortcuts(token_kind kind) {
        has_walked_far_ = true;
        const int frames_before = frames_.size;
        for (int next = visited_.size - 1; next >= 0 && work <= most_work; --next) { // the lower ones mostly come later
            const auto [at, only_pops] = visited_[next];
            const frame first = frames_[at];
            if (shortcuts_.find(at, kind) != none) continue;
            const set_id others = shortened(first.others, kind);
            const set_id rest = only_pops ? join(others, shortened(first.below, kind)) : with(others, at, usual_reach);
            shortcuts_.add(at, kind, rest);
        }
        collect_at_ += frames_.size - frames_before; // a collection would drop them before they have paid
    }

    /// The set with the stacks of one more frame.
    set_id with(set_id set, int added, int reach) { // NOLINT(misc-no-recursion)
        const frame wanted = frames_[added];
        int namesake = none;
        for (set_id at = set; at != none; at = frames_[at].others) {
            ++work;
            if (frames_[at].state != wanted.state) continue;
            if (frames_[at].below == wanted.below) return set;
            namesake = at;
        }
        if (namesake == none || reach == 0) return push(wanted.below, wanted.state, wanted.levels, set);

        const set_id below = join(frames_[namesake].below, wanted.below, reach - 1);
        if (below == frames_[namesake].below) return set;
        set_id changed = push(below, wanted.state, wanted.levels, frames_[namesake].others);
        for (set_id at = set; at != namesake; at = frames_[at].others)
            changed = push(frames_[at].below, frames_[at].state, frames_[at].levels, changed);
        return changed;
    }

    buffer<frame> frames_;
    buffer<set_id> uncovered_;
    buffer<visited_frame> visited_;
    bool has_walked_far_ = false; // until then the walks are not recorded
    pair_map shortcuts_;          // by set and kind of token
    int visit_ = 0;
    int collect_at_ = least_collected;
};
using stack_sets = basic_stack_sets<>;

} // namespace unleft::detail
