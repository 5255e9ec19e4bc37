#pragma once

#include <unleft/parse/engine/input.hpp>
#include <unleft/parse/engine/reducer.hpp>
#include <unleft/parse/plan/program.hpp>
#include <unleft/support/buffer.hpp>

namespace unleft::detail {

/// Runs a program on a stack of its own, so that no list is too long for it. It takes the alternatives that GLL
/// has chosen, or else those that the next token predicts.
template <parser_input Input, derivation_sink Sink>
class walk {
public:
    constexpr walk(const program& p, Input& input, Sink& sink, progress& state, const int* choices = nullptr)
        : p_(p), input_(input), out_(p, sink, state), state_(state), choices_(choices) {}

    constexpr bool run(int rule, call_context context) {
        while (enter(rule, context)) {
            const int at = run_to_call();
            if (at == none) return frames_.empty();
            const instruction& call = p_.code.data[at];
            rule = call.operand;
            context = call.context_from(frames_.back().context);
            if (call.what == operation::jump && p_.code.data[at + 1].what == operation::end) --frames_.size;
            if (call.nests && --state_.depth_left < 0) return state_.fail(stop_reason::too_deep);
        }
        return false;
    }

private:
    /// Returns the call's instruction, or `none` at the end, and after a failure.
    constexpr int run_to_call() {
        while (!frames_.empty()) {
            const int at = frames_.back().next++;
            const instruction& now = p_.code.data[at];
            if (now.is_call()) return at;
            if (now.what == operation::end)
                leave();
            else if (now.what == operation::shift ? !shift(now.operand)
                                                  : !out_.reduce(p_.reduction_by(now), input_.begin_of_next(state_.at)))
                break;
        }
        return none;
    }

    constexpr bool enter(int rule, call_context context) {
        const int alternative = choices_ != nullptr ? *choices_++ : predict(rule, context);
        if (alternative == none) return state_.fail(stop_reason::syntax);
        frames_.push({p_.alternatives.data[alternative].code, context});
        return true;
    }

    constexpr void leave() {
        if (--frames_.size == 0) return;
        const instruction& call = p_.code.data[frames_.back().next - 1];
        if (call.nests) ++state_.depth_left;
    }

    constexpr int predict([[maybe_unused]] int rule, [[maybe_unused]] call_context context) {
        if constexpr (!scannerless_input<Input>) {
            constexpr bool has_precedence = features_for<Sink>.precedence;
            const choice among(p_, rule, context);
            const token_kind kind = input_.kind_at(state_.at);
            if (const int alternative = among.predicted<has_precedence>(kind); alternative != none) return alternative;
            state_.expect_first_of(p_, rule);
            if (among.falls_back_on_last<has_precedence>(kind)) return among.last();
        }
        return none;
    }

    constexpr bool shift(token_kind kind) {
        const position end = input_.after(kind, state_.at);
        if (end == no_position) {
            state_.expect(kind);
            return state_.fail(stop_reason::syntax);
        }
        for (int word = 0; word != p_.first.width; ++word) state_.expected[word] = 0;
        return out_.shift(kind, {.begin = kind == end_token ? end : input_.begin_of_next(state_.at), .end = end});
    }

    const program& p_;
    Input& input_;
    reducer<Sink> out_;
    progress& state_;
    const int* choices_;
    buffer<activation> frames_;
};

} // namespace unleft::detail
