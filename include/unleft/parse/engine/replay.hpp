#pragma once

#include <unleft/parse/engine/reducer.hpp>
#include <unleft/parse/engine/workspace.hpp>

#include <cassert>
#include <utility>

namespace unleft::detail {

/// Replaces the recogniser's moves that have been taken by the transducer's. Both have the same choices.
template <class = void>
void retrace_with_reductions(workspace& space) {
    buffer<unsigned char> decisions;
    for (const int number : space.taken)
        if (space.recogniser[number].ordinal != 0) decisions.push(space.recogniser[number].ordinal);
    space.taken.size = 0;

    automaton& moves = space.transducer;
    const token_log::small_kind* kind = space.tokens.kinds.data;
    const unsigned char* decision = decisions.data;
    for (buffer<state_id> stack(1, moves.start()); !stack.empty();) {
        int number = moves.retraced_moves_for(stack.pop(), *kind);
        if (moves[number].ordinal != 0) number += *decision++ - 1;
        space.taken.push(number);
        const move& m = moves[number];
        assert((m.what == move::shift || m.what == move::pop) && "both automata have the same moves");
        if (m.what == move::pop) continue;
        if (m.below != none) stack.push(m.below);
        stack.push(m.top);
        kind += *kind == end_token ? 0 : 1;
    }
}

/// Appends the steps of some moves, and returns the first move that is left. Most moves are copied in one piece of a
/// fixed size, because a processor could not predict their lengths.
template <class = void>
const int* append_steps(buffer<move_step>& steps, const automaton& moves, const int* next, const int* end) {
    constexpr int enough = 1024; // they stay in the cache
    constexpr int piece = automaton::steps_at_once;
    for (; next != end && steps.size < enough; ++next) {
        const slice<move_step> more = moves.steps_of(*next);
        steps.make_room(more.size + piece);
        copy_elements(steps.end(), more.data, piece);
        if (more.size > piece) copy_elements(steps.end(), more.data, more.size);
        steps.size += more.size;
    }
    return next;
}

/// The second pass, which gives the sink the derivation.
template <derivation_sink Sink>
[[gnu::noinline]] bool replay(const program& p, const workspace& space, Sink& sink, progress& state) {
    const automaton& moves = space.transducer;
    // Counting takes less time than a large tree needs to grow.
    if constexpr (requires { sink.expect(0LL); }) {
        long long nodes = 1;
        for (const int number : space.taken) nodes += moves.steps_of(number).size;
        sink.expect(nodes);
    }

    reducer<Sink> out(p, sink, state);
    token_log::reader ranges(space.tokens);
    source_range next = ranges.next();
    buffer<move_step> steps;
    int skipped = 0;
    for (const int* move = space.taken.begin(); move != space.taken.end(); steps.size = 0) {
        move = append_steps(steps, moves, move, space.taken.end());
        steps.push(end_token); // it ends any row of reductions
        for (const move_step *at = steps.begin(), *const end = steps.end() - 1;; ++at) {
            if (skipped == 0) at = out.reduce_in_a_row(at);
            if (at == nullptr) return false;
            if (at == end) break;
            const move_step step = *at;
            if (step < 0) {
                if (!out.reduce({~step, skipped, p.child_count(~step) - skipped}, next.begin)) return false;
                skipped = 0;
            } else if (features_for<Sink>.skipped_children && step >= skipping) {
                skipped = step - skipping;
            } else if (!out.shift(step, step == end_token ? source_range{.begin = state.at, .end = state.at}
                                                          : std::exchange(next, ranges.next()))) {
                return false;
            }
        }
    }
    return true;
}

} // namespace unleft::detail
