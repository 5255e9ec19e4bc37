#pragma once

#include <unleft/parse/engine/input.hpp>
#include <unleft/parse/engine/sink.hpp>
#include <unleft/parse/plan/program.hpp>
#include <unleft/support/buffer.hpp>

namespace unleft::detail {

/// Runs a program on a stack of its own, so that no list is too long for it. It takes the alternatives that a search
/// has chosen, or else those that the next token predicts.
template <parser_input Input, derivation_sink Sink>
class walk {
public:
    constexpr walk(const program& p, Input& input, Sink& sink, progress& state, const int* choices = nullptr)
        : p_(p), input_(input), sink_(sink), state_(state), choices_(choices) {}

    constexpr bool run(int rule, call_context context) {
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
        call_context context;
    };

    constexpr bool execute(int at) {
        const instruction& now = p_.code.data[at];
        const call_context callers = frames_.back().context;
        switch (now.what) {
            case operation::shift: return shift(now.operand);
            case operation::reduce: return reduce(now.operand, now.extra);
            case operation::end: leave(); return true;
            case operation::call:
                if (now.is_recursive && --state_.depth_left < 0) return state_.fail(stop_reason::too_deep);
                return enter(now.operand, now.context_from(callers));
            default:
                if (p_.code.data[at + 1].what == operation::end) frames_.pop();
                return enter(now.operand, now.context_from(callers));
        }
    }

    constexpr bool enter(int rule, call_context context) {
        const int alternative = choices_ != nullptr ? *choices_++ : predict(rule, context);
        if (alternative == none) return state_.fail(stop_reason::syntax);
        frames_.push({p_.alternatives.data[alternative].code, context});
        return true;
    }

    constexpr void leave() {
        frames_.pop();
        if (frames_.empty()) return;
        const instruction& call = p_.code.data[frames_.back().next - 1];
        if (call.what == operation::call && call.is_recursive) ++state_.depth_left;
    }

    constexpr int predict([[maybe_unused]] int rule, [[maybe_unused]] call_context context) {
        if constexpr (!scannerless_input<Input>) {
            const choice among(p_, rule, context);
            const token_kind kind = input_.kind_at(state_.at);
            if (const int alternative = among.predicted(kind); alternative != none) return alternative;
            state_.expect_first_of(p_, rule);
            if (among.falls_back_on_last(kind)) return among.last();
        }
        return none;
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
