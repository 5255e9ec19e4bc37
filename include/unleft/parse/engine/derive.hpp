#pragma once

#include <unleft/parse/engine/search.hpp>
#include <unleft/parse/engine/walk.hpp>

#include <type_traits>

// From input to a derivation, by the tables alone.
namespace unleft::detail {

/// For a predictive program. The sink may get part of a derivation before an error is found.
template <parser_input Input, derivation_sink Sink>
constexpr bool derive_by_prediction(const program& p, Input& input, Sink& sink, progress& state) {
    if (!walk(p, input, sink, state).run(0, p.start_context)) return false;
    state.expect(end_token);
    return input.after(end_token, state.at) != no_position || state.fail(stop_reason::syntax);
}

/// For any program. The sink gets the chosen derivation only.
template <parser_input Input, derivation_sink Sink>
constexpr bool derive_by_search(const program& p, Input& input, Sink& sink, progress& state, extent how_far) {
    const position begin = state.at;
    buffer<int> choices;
    {
        constexpr bool wants_derivation = !std::is_same_v<Sink, ignore_derivation>;
        search<Input> all_ways(p, input, state, how_far, wants_derivation);
        if (!all_ways.run()) return false;
        if constexpr (!wants_derivation) return true;
        choices = all_ways.choices();
    }
    if (choices.empty()) return state.fail(stop_reason::too_ambiguous);
    state.at = begin;
    return walk(p, input, sink, state, choices.data).run(0, p.start_context);
}

} // namespace unleft::detail
