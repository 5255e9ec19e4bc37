#pragma once

#include <unleft/parse/engine/automaton.hpp>
#include <unleft/support/sequence_table.hpp>

#include <cassert>

namespace unleft::detail {

/// The stack of a parser that backtracks, with its choice points.
///
/// A frame names its parent, and is never overwritten while a choice point can return to it. So a choice point need
/// not copy the stack.
template <class = void>
class basic_choice_stack {
public:
    struct frame {
        state_id state;
        int parent;
        int depth;    // the levels of nesting in it and below it
        int identity; // equal for equal stacks; `none` until it is asked for
    };

    struct choice_point {
        int move; // the next to try
        int top;
        int token;
        int protected_frames;
        int moves_taken; // how many had been recorded
        bool was_too_deep;
    };

    /// It stands below the first segment, and is never popped.
    static constexpr int bottom = 0;

    buffer<frame> frames;
    buffer<choice_point> choices;

    void clear() {
        frames.size = choices.size = 0;
        frames.push({none, none, 0, 0});
        protected_ = 1;
    }

    /// Returns the new top.
    int push(int top, state_id state, int depth) {
        assert((choices.empty() || choices.back().top < protected_) && "a choice point keeps its frames");
        frames.size = top < protected_ ? protected_ : top + 1;
        frames.push({state, top, depth, none});
        return frames.size - 1;
    }

    void add_choice(choice_point point) {
        if (point.top >= protected_) protected_ = point.top + 1;
        point.protected_frames = protected_;
        choices.push(point);
    }

    choice_point take_choice() {
        const choice_point point = choices.pop();
        protected_ = choices.empty() ? 1 : choices.back().protected_frames;
        return point;
    }

    /// Drops the older half of the choice points, and the frames that only they need. Returns the new number of `top`.
    int forget_old_choices(int top) {
        const buffer<choice_point> kept(choices.part(choices.size / 2, choices.size));
        buffer<int> moved_to(top < protected_ ? protected_ : top + 1, none);
        const auto keep = [&](int at) {
            for (; at != none && moved_to[at] == none; at = frames[at].parent) moved_to[at] = 0;
        };
        keep(top);
        for (const choice_point& point : kept) keep(point.top);

        int count = 0;
        for (int at = 0; at != moved_to.size; ++at) {
            if (moved_to[at] == none) continue;
            frame& moved = frames[moved_to[at] = count++] = frames[at];
            if (moved.parent != none) moved.parent = moved_to[moved.parent];
        }
        choices.size = 0;
        protected_ = 1;
        for (choice_point point : kept) {
            point.top = moved_to[point.top];
            add_choice(point);
        }
        return moved_to[top];
    }

    /// `known` numbers the stacks that have been seen.
    int identity_of(int top, sequence_table<>& known) {
        path_.size = 0;
        for (int at = top; frames[at].identity == none; at = frames[at].parent) path_.push(at);
        while (!path_.empty()) {
            frame& next = frames[path_.pop()];
            next.identity = 1 + known.intern({next.state, frames[next.parent].identity});
        }
        return frames[top].identity;
    }

private:
    int protected_ = 1;
    buffer<int> path_;
};
using choice_stack = basic_choice_stack<>;

} // namespace unleft::detail
