#pragma once

#include <unleft/parse/engine/backtracking.hpp>
#include <unleft/parse/engine/bison_trees.hpp>
#include <unleft/parse/engine/erased.hpp>
#include <unleft/parse/engine/gll.hpp>
#include <unleft/parse/engine/replay.hpp>
#include <unleft/parse/engine/walk.hpp>

#include <cassert>
#include <type_traits>

// From input to a derivation, by the tables alone. `derive`, at the end, chooses the engine.
namespace unleft::detail {

/// For a predictive program. The sink may get part of a derivation before an error is found.
template <parser_input Input, derivation_sink Sink>
constexpr bool derive_by_prediction(const program& p, Input& input, Sink& sink, progress& state) {
    assert(p.is_predictive);
    if (!walk(p, input, sink, state).run(0, p.start_context)) return false;
    state.expect(end_token);
    return input.after(end_token, state.at) != no_position || state.fail(stop_reason::syntax);
}

struct gll_outcome {
    bool succeeded = false;
    bool has_dropped_a_reading = false;
    bool has_ended_too_deep = false;
    buffer<int> choices;
};

/// Its own memory is free again when this returns.
template <parser_input Input>
constexpr gll_outcome run_gll(const program& p, Input& input, progress& state, extent how_far, bool wants_choices) {
    gll_parser<Input> all_ways(p, input, state, how_far, wants_choices);
    gll_outcome found;
    found.succeeded = all_ways.run();
    found.has_dropped_a_reading = all_ways.has_dropped_a_reading();
    found.has_ended_too_deep = all_ways.has_ended_too_deep();
    if (!found.succeeded || !wants_choices) return found;
    found.choices = all_ways.choices();
    if (found.choices.empty()) found.succeeded = state.fail(stop_reason::too_ambiguous);
    return found;
}

/// For any program. The sink gets the chosen derivation only.
///
/// The limit on nesting must not choose the tree. So if a reading has been dropped for its depth and a later one
/// succeeds, the run is repeated without the limit, and the input is too deep if the derivation that wins is.
/// Nor must the limit hide a syntax error that a shallow reading has met.
template <bool MaySettleConflicts, parser_input Input, derivation_sink Sink>
constexpr bool derive_by_gll(const program& p, Input& input, Sink& sink, progress& state, extent how_far) {
    constexpr bool wants_derivation = !std::is_same_v<Sink, ignore_derivation>;
    const progress limited = state;
    const progress unlimited{.expected = state.expected, .at = state.at, .depth_left = unlimited_depth};

    gll_outcome found = run_gll(p, input, state, how_far, wants_derivation);
    if (state.reason == stop_reason::too_deep && !found.has_ended_too_deep) {
        progress without_limit = unlimited;
        run_gll(p, input, without_limit, how_far, false);
        if (without_limit.reason == stop_reason::syntax) state = without_limit;
    } else if (found.succeeded && found.has_dropped_a_reading) {
        found = run_gll(p, input, state = unlimited, how_far, true);
        ignore_derivation nothing;
        found.succeeded =
            found.succeeded && walk(p, input, nothing, state = limited, found.choices.data).run(0, p.start_context);
    }
    if (!found.succeeded || !wants_derivation) return found.succeeded;
    if constexpr (MaySettleConflicts && wants_derivation) {
        if (p.settles_conflicts()) {
            lr0_automaton states(p);
            bison_tree tree(p, states);
            if (!walk(p, input, tree, state = unlimited, found.choices.data).run(0, p.start_context)) return false;
            const position end = input.begin_of_next(state.at);
            if (tree.regroup()) return tree.deliver(sink, state = unlimited, end);
        }
    }
    return walk(p, input, sink, state = unlimited, found.choices.data).run(0, p.start_context);
}

/// The same answer as GLL's, nearly always much sooner, or else `undecided`. Not for constant expressions.
template <bool MaySettleConflicts, token_lexer Lexer, derivation_sink Sink>
verdict derive_by_backtracking(const program& p, workspace_pool& pool, const Lexer& lexer, Sink& sink, progress& state,
                               extent how_far) {
    constexpr bool wants_derivation = !std::is_same_v<Sink, ignore_derivation>;
    if (p.terminal.size > token_log::most_kinds) return verdict::undecided;
    const workspace_pool::lease lease(&pool, p);
    workspace& space = *lease;
    backtracking<Lexer> attempt(lexer, space, state, p.first.width, wants_derivation);
    const verdict found = how_far == extent::whole_input ? attempt.parse_whole() : attempt.parse_prefix();
    if (found == verdict::undecided) {
        for (int word = 0; word != p.first.width; ++word) state.expected[word] = 0;
    } else if (found == verdict::refused || !wants_derivation) {
        state.at = space.tokens.end_of(attempt.length());
        if (found == verdict::refused) state.fail(stop_reason::syntax);
    } else if constexpr (wants_derivation) {
        if (attempt.has_used_recogniser()) retrace_with_reductions(space);
        if constexpr (MaySettleConflicts)
            if (p.settles_conflicts() && !space.checked.all_pass(p, space.transducer, space.taken.all()))
                return replay_bisons_tree(p, space, any_sink(&sink), state) ? found : verdict::refused;
        if (!replay(p, space, sink, state)) return verdict::refused;
    }
    return found;
}

template <bool MaySettleConflicts, token_lexer Lexer, derivation_sink Sink>
[[gnu::cold, gnu::noinline]] bool derive_as_last_resort(const program& p, const Lexer& lexer, Sink sink,
                                                        progress& state, extent how_far) {
    token_stream input(lexer);
    return derive_by_gll<MaySettleConflicts>(p, input, sink, state, how_far);
}

/// For any program, at run time.
template <bool MaySettleConflicts, token_lexer Lexer, derivation_sink Sink>
bool derive_quickly(const program& p, workspace_pool& pool, const Lexer& lexer, Sink& sink, progress& state,
                    extent how_far) {
    const verdict found = derive_by_backtracking<MaySettleConflicts>(p, pool, lexer, sink, state, how_far);
    if (found != verdict::undecided) return found == verdict::accepted;
    const erased_lexer<Lexer> tokens(&lexer);
    if constexpr (std::is_same_v<Sink, ignore_derivation>)
        return derive_as_last_resort<MaySettleConflicts>(p, tokens, sink, state, how_far);
    else
        return derive_as_last_resort<MaySettleConflicts>(p, tokens, any_sink(&sink), state, how_far);
}

/// What a parse may need. The rest is not compiled.
struct engine_set {
    bool prediction = true;
    bool gll = true; // and backtracking before it, if there is a pool
    bool lr_check = true;
};

/// For a program that is known only at run time.
inline constexpr engine_set all_engines{};

constexpr engine_set engines_for(const program& p, extent how_far) {
    const bool predicts = p.is_predictive && how_far == extent::whole_input;
    return {.prediction = predicts, .gll = !predicts, .lr_check = !predicts && p.settles_conflicts()};
}

/// In place of a `workspace_pool`, for a parse that is to do without backtracking.
struct no_pool {};

/// Gives the sink the derivation of the lexer's tokens, by the fastest engine that suits the program.
/// If there is none, it returns false and `state` says why.
template <engine_set Engines, class Pool, token_lexer Lexer, derivation_sink Sink>
constexpr bool derive(const program& p, [[maybe_unused]] Pool&& pool, const Lexer& lexer, Sink& sink, progress& state,
                      [[maybe_unused]] extent how_far) {
    token_stream input(lexer);
    if constexpr (!Engines.gll) {
        return derive_by_prediction(p, input, sink, state);
    } else {
        if constexpr (Engines.prediction)
            if (engines_for(p, how_far).prediction) return derive_by_prediction(p, input, sink, state);
        if constexpr (!std::is_same_v<Pool, no_pool>)
            if (!__builtin_is_constant_evaluated())
                return derive_quickly<Engines.lr_check>(p, pool, lexer, sink, state, how_far);
        return derive_by_gll<Engines.lr_check>(p, input, sink, state, how_far);
    }
}

} // namespace unleft::detail
