#pragma once

#include <unleft/parse/engine/reducer.hpp>
#include <unleft/parse/engine/workspace.hpp>

#include <cassert>

namespace unleft::detail {

/// The second pass: follows the decisions that backtracking has recorded, and gives the sink the derivation.
template <derivation_sink Sink>
bool replay(const program& p, workspace& space, Sink& sink, progress& state) {
    automaton& moves = space.transducer;
    reducer<Sink> out(p, sink, state);
    token_log::reader ranges(space.tokens);
    const token_log::small_kind* kind = space.tokens.kinds.data;
    const unsigned char* decision = space.decisions.data;
    source_range range = ranges.next();
    buffer<state_id> stack;
    for (state_id top = moves.start();;) {
        int number = moves.moves_for(top, *kind);
        if (moves[number].ordinal != 0) number += *decision++ - 1;
        const move& m = moves[number];
        assert((m.what == move::shift || m.what == move::pop) && "both automata have the same moves");
        for (const reduction& r : moves.reductions_of(number))
            if (!out.reduce(r.production, r.skipped, range.begin)) return false;
        if (m.what == move::pop) {
            if (stack.empty()) return true;
            top = stack.pop();
            continue;
        }
        if (m.below != none) stack.push(m.below);
        top = m.top;
        if (!out.shift(*kind, *kind == end_token ? source_range{state.at, state.at} : range)) return false;
        if (*kind == end_token) continue;
        ++kind;
        range = ranges.next();
    }
}

} // namespace unleft::detail
