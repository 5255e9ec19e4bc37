#pragma once

#include <unleft/parse/engine/input.hpp>
#include <unleft/parse/plan/program.hpp>
#include <unleft/support/buffer.hpp>

#include <concepts>

namespace unleft::detail {

/// Gets a derivation of the grammar as written, bottom up; returning false ends the walk.
/// The first `skipped` children of a production come last, just before it.
template <class Sink>
concept derivation_sink = requires(Sink sink, int number, source_range range) {
    { sink.shift(number, range) } -> std::same_as<bool>;          // a token kind
    { sink.reduce(number, number, range) } -> std::same_as<bool>; // a production, and `skipped`
};

struct ignore_derivation {
    static constexpr bool shift(token_kind /*kind*/, source_range /*range*/) { return true; }
    static constexpr bool reduce(int /*production*/, int /*skipped*/, source_range /*range*/) { return true; }
};

/// Runs a program on a stack of its own, so that no list is too long for it. It takes the alternatives that a search
/// has chosen, or else those that the next token predicts.
template <parser_input Input, derivation_sink Sink>
class walk {
public:
    constexpr walk(const program& p, Input& input, Sink& sink, progress& state, const int* choices = nullptr)
        : p_(p), input_(input), sink_(sink), state_(state), choices_(choices) {}

    constexpr bool run(int rule, int context) {
        if (!enter(rule, context)) return false;
        while (!frames_.empty()) {
            const int at = frames_.back().next++;
            if (!execute(at)) return false;
            if (is_past_entry_limit(++steps_ / steps_per_entry, state_.at))
                return state_.fail(stop_reason::too_ambiguous);
        }
        return true;
    }

private:
    // Empty rules can make a tree exponentially larger than its input, so their nodes weigh more against the limit.
    static constexpr int steps_per_entry = 8;
    static constexpr int steps_per_empty_node = 32;

    struct frame {
        int next; // instruction
        int context;
    };

    constexpr bool execute(int at) {
        const int operand = p_.operand.data[at];
        const int extra = p_.extra.data[at];
        const int context = extra == none ? frames_.back().context : extra;
        switch (p_.operation_at(at)) {
            case operation::shift: return shift(operand);
            case operation::reduce: return reduce(operand, extra);
            case operation::end: leave(); return true;
            case operation::call:
                state_.depth_left -= p_.is_recursive.data[at];
                return state_.depth_left < 0 && choices_ == nullptr ? state_.fail(stop_reason::too_deep)
                                                                    : enter(operand, context);
            default:
                if (p_.operation_at(at + 1) == operation::end) frames_.pop();
                return enter(operand, context);
        }
    }

    constexpr bool enter(int rule, int context) {
        const int alternative = choices_ != nullptr ? *choices_++ : predict(rule, context);
        if (alternative == none) return state_.fail(stop_reason::syntax);
        frames_.push({p_.code_begin.data[alternative], context});
        return true;
    }

    constexpr void leave() {
        frames_.pop();
        if (frames_.empty()) return;
        const int call = frames_.back().next - 1;
        if (p_.operation_at(call) == operation::call) state_.depth_left += p_.is_recursive.data[call];
    }

    /// A nullable alternative is taken at any token that begins no other. What follows then finds the error, and
    /// the expected tokens of both add up.
    constexpr int predict(int rule, int context) {
        const int last = p_.first_alternative.data[rule + 1] - 1;
        for (int alternative = p_.first_alternative.data[rule];
             alternative <= last && p_.is_nullable.data[alternative] == 0; ++alternative)
            if (input_.sees(p_.predict[alternative], p_.forbidden(rule, alternative, context), state_.at))
                return alternative;
        state_.expect_first_of(p_, rule);
        const bool is_refused = p_.stop_alternative.data[rule] != none &&
                                input_.sees(p_.first[rule], p_.no_go[0], state_.at) &&
                                !input_.sees(p_.first[rule], p_.no_stop[context], state_.at);
        return p_.is_nullable.data[last] == 0 || is_refused ? none : last;
    }

    constexpr bool shift(token_kind kind) {
        const position end = input_.after(kind, state_.at);
        if (end == no_position) {
            state_.expect(kind);
            return state_.fail(stop_reason::syntax);
        }
        const position begin = kind == end_token ? end : input_.begin_of_next(state_.at);
        begins_.push(begin);
        state_.at = end;
        for (int word = 0; word != p_.first.width; ++word) state_.expected[word] = 0;
        return sink_.shift(kind, {.begin = begin, .end = end}) || state_.fail(stop_reason::action);
    }

    constexpr bool reduce(int production, int skipped) {
        const int present = p_.child_count(production) - skipped;
        if (present == 0) {
            begins_.push(input_.begin_of_next(state_.at));
            steps_ += steps_per_empty_node;
        }
        if (present > 1) begins_.size -= present - 1;
        const position begin = begins_.back();
        for (int child = 0; child != skipped; ++child)
            if (!make_empty_tree(p_.children[p_.first_child[production] + child], begin)) return false;
        return sink_.reduce(production, skipped, {.begin = begin, .end = state_.at > begin ? state_.at : begin}) ||
               state_.fail(stop_reason::action);
    }

    constexpr bool make_empty_tree(int symbol, position at) {
        struct node {
            int production;
            int children_done;
        };
        for (buffer<node> path(1, {p_.empty_tree[symbol], 0}); !path.empty();) {
            node& top = path.back();
            steps_ += steps_per_empty_node;
            if (is_past_entry_limit(steps_ / steps_per_entry, state_.at))
                return state_.fail(stop_reason::too_ambiguous);
            if (top.children_done != p_.child_count(top.production))
                path.push({p_.empty_tree[p_.children[p_.first_child[top.production] + top.children_done++]], 0});
            else if (!sink_.reduce(path.pop().production, 0, {.begin = at, .end = at}))
                return state_.fail(stop_reason::action);
        }
        return true;
    }

    const program& p_;
    Input& input_;
    Sink& sink_;
    progress& state_;
    const int* choices_;
    buffer<frame> frames_;
    buffer<position> begins_; // of the symbols that wait for their parent
    long long steps_ = 0;
};

} // namespace unleft::detail
