#pragma once

#include <unleft/parse/engine/reducer.hpp>
#include <unleft/parse/engine/workspace.hpp>

#include <cassert>
#include <utility>

namespace unleft::detail {

/// Takes the moves that backtracking has decided on, again. `visit` gets each one's number, and the kind of the
/// token that it shifts or `none`; returning false ends the run.
template <class Visitor>
bool for_each_move(workspace& space, Visitor visit) {
    automaton& moves = space.transducer;
    const token_log::small_kind* kind = space.tokens.kinds.data;
    const unsigned char* decision = space.decisions.data;
    buffer<state_id>& stack = space.replayed_stack;
    stack.size = 0;
    for (state_id top = moves.start();;) {
        int number = moves.moves_for(top, *kind);
        if (moves[number].ordinal != 0) number += *decision++ - 1;
        const move& m = moves[number];
        assert((m.what == move::shift || m.what == move::pop) && "both automata have the same moves");
        if (!visit(number, m.what == move::shift ? token_kind{*kind} : none)) return false;
        if (m.what == move::shift) {
            if (m.below != none) stack.push(m.below);
            top = m.top;
            kind += *kind == end_token ? 0 : 1;
        } else if (stack.empty()) {
            return true;
        } else {
            top = stack.pop();
        }
    }
}

/// The second pass, which gives the sink the derivation.
template <derivation_sink Sink>
bool replay(const program& p, workspace& space, Sink& sink, progress& state) {
    // Counting takes less time than a large tree needs to grow.
    if constexpr (requires { sink.expect(0LL); }) {
        long long nodes = space.tokens.kinds.size;
        for_each_move(space, [&](int move, token_kind /*shifted*/) {
            return (nodes += space.transducer.reductions_of(move).size) != 0;
        });
        sink.expect(nodes);
    }

    reducer<Sink> out(p, sink, state);
    token_log::reader ranges(space.tokens);
    source_range next = ranges.next();
    return for_each_move(space, [&](int move, token_kind shifted) {
        for (const reduction& r : space.transducer.reductions_of(move))
            if (!out.reduce(r, next.begin)) return false;
        if (shifted == none) return true;
        if (shifted == end_token) return out.shift(end_token, {.begin = state.at, .end = state.at});
        return out.shift(shifted, std::exchange(next, ranges.next()));
    });
}

} // namespace unleft::detail
