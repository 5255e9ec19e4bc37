#pragma once

#include <unleft/parse/actions/action_runner.hpp>
#include <unleft/parse/actions/value_stack.hpp>
#include <unleft/parse/engine/descent_frame.hpp>
#include <unleft/parse/engine/descent_shape.hpp>
#include <unleft/parse/engine/walk.hpp>

#include <cstddef>
#include <type_traits>
#include <utility>

namespace unleft::detail {

// NOLINTBEGIN(misc-no-recursion): `depth_left_` and `waiting_` bound it

/// A predictive program as recursive descent: a function for each whole rule, with its tails as a loop in it.
///
/// Values are the arguments that one instruction passes to the next, so they live on the machine's stack.
/// The next token goes into each function and comes back out of it by value, so it stays in registers.
template <class Lexer, class State, class Plan>
class direct_code {
    static constexpr const program& p = Plan::get();
    static constexpr int width = p.first.width;

    template <int Rule>
    using slot_of = slot_of_rule<Lexer, Plan, Rule>;

public:
    direct_code(const Lexer& lexer, action_runner<Lexer, State>& actions, progress& state)
        : lexer_(lexer), actions_(actions), state_(state), depth_left_(state.depth_left) {}

    bool run(slot_of<0>& out) {
        name_every_rule(indices<p.rule_count()>{});
        constexpr int context = p.start_context;
        const peeked last = call<0>(lexer_.peek(0), out, context);
        if (last.kind != none) expected_[0] |= bit_for(end_token);
        if (last.kind != end_token && state_.reason == stop_reason::no_failure) state_.fail(stop_reason::syntax);
        state_.at = at_;
        for (int word = 0; word != width; ++word) state_.expected[word] = expected_[word];
        return last.kind == end_token;
    }

private:
    // What a piece of code ends with, unless it is the number of a tail to run next.
    static constexpr int finished = -1;
    static constexpr int failed = -2;

    /// Calls in last position that keep values waiting on the machine's stack. Any more are run on the heap.
    static constexpr int most_waiting = 256;

    static constexpr int whole_or_start(int rule) { return role_of(p, rule) == role::whole ? rule : 0; }

    /// Rules that were named from each other would be instantiated inside each other, up to the compiler's limit.
    template <int... Rule>
    static void name_every_rule(std::integer_sequence<int, Rule...> /*rules*/) {
        [[maybe_unused]] const bool each[] = {(static_cast<void>(&direct_code::call<whole_or_start(Rule)>), true)...};
    }

    /// Returns the token after the rule, or one of no kind if the rule fails.
    template <int Rule>
    peeked call(peeked next, slot_of<Rule>& out, int context) {
        return inlined_call<Rule>(next, out, context);
    }

    template <int Rule>
    [[gnu::always_inline]] peeked inlined_call(peeked next, slot_of<Rule>& out, int context) {
        using frame = direct_frame<Lexer, Plan, Rule>;
        frame f{.next = next, .out = out, .begin = next.begin, .context = context};
        int then = choose<Rule>(f);
        if constexpr (frame::tail_count != 0)
            while (then >= 0) then = run_tail<0, frame::tail_count>(f, then);
        if (then == failed) return {.begin = 0, .kind = none, .length = 0};
        return f.next;
    }

    template <int First, int End, class Frame>
    [[gnu::always_inline]] int run_tail(Frame& f, [[maybe_unused]] int index) {
        constexpr int tail = Frame::tails[First];
        constexpr int middle = (First + End) / 2;
        if constexpr (End - First > 1)
            return index < middle ? run_tail<First, middle>(f, index) : run_tail<middle, End>(f, index);
        else if constexpr (std::is_same_v<slot_of<tail>, slot<void>>)
            return choose<tail>(f);
        else
            return choose<tail>(f, f.template input_of<tail>().take());
    }

    /// Whether a token predicts one of these alternatives.
    template <int First, int End>
    [[gnu::always_inline]] static bool predicts(token_kind kind) {
        static constexpr token_set<width> set(p, First, End);
        if constexpr (set.size <= 1)
            return kind == set.last;
        else if constexpr (width == 1)
            return (set.words[0] >> static_cast<unsigned>(kind) & 1U) != 0;
        else
            return has(set.words, kind);
    }

    /// As `walk::predict` does, it takes the nullable alternative at any token that begins no other.
    template <int Rule, class Frame, class... Values>
    [[gnu::always_inline]] int choose(Frame& f, Values&&... values) {
        constexpr int first = p.first_alternative[Rule];
        constexpr int end = p.first_alternative[Rule + 1];
        constexpr int guarded = end_of_guarded(p, Rule);
        constexpr bool is_own_tail = p.stop_alternative[Rule] != none;
        if constexpr (first + 1 == end && !is_own_tail) {
            return run<p.code_begin[first]>(f, static_cast<Values&&>(values)...);
        } else {
            bool is_refused = guarded == end;
            if constexpr (guarded != first && is_own_tail && uses_contexts(p)) {
                if (predicts<first, guarded>(f.next.kind)) {
                    if (!has(Plan::tables().no_go[f.context], f.next.kind))
                        return pick<first, guarded>(f, static_cast<Values&&>(values)...);
                    is_refused = has(Plan::tables().no_stop[f.context], f.next.kind);
                }
            } else if constexpr (guarded != first) {
                if (predicts<first, guarded>(f.next.kind))
                    return pick<first, guarded>(f, static_cast<Values&&>(values)...);
            }
            expect_first_of<Rule>();
            if constexpr (guarded == end || is_own_tail)
                return is_refused ? failed : finished;
            else
                return run<p.code_begin[end - 1]>(f, static_cast<Values&&>(values)...);
        }
    }

    template <int Rule>
    [[gnu::always_inline]] void expect_first_of() {
        if constexpr (width == 1) {
            constexpr set_word first = p.first[Rule][0];
            expected_[0] |= first;
        } else {
            for (int word = 0; word != width; ++word) expected_[word] |= Plan::tables().first[Rule][word];
        }
    }

    /// One of the alternatives is known to be predicted.
    template <int First, int End, class Frame, class... Values>
    [[gnu::always_inline]] int pick(Frame& f, Values&&... values) {
        constexpr int middle = (First + End) / 2;
        if constexpr (End - First == 1)
            return run<p.code_begin[First], true>(f, static_cast<Values&&>(values)...);
        else if (predicts<First, middle>(f.next.kind))
            return pick<First, middle>(f, static_cast<Values&&>(values)...);
        else
            return pick<middle, End>(f, static_cast<Values&&>(values)...);
    }

    /// Runs the instructions from `At` on.
    template <int At, bool IsPredicted = false, class Frame, class... Values>
    [[gnu::always_inline]] int run(Frame& f, Values&&... values) {
        constexpr operation what = p.operation_at(At);
        constexpr int operand = p.operand[At];
        if constexpr (what == operation::reduce) {
            const source_range range{.begin = f.begin, .end = at_ > f.begin ? at_ : f.begin};
            constexpr int tail = p.operation_at(At + 1) == operation::end ? none : p.operand[At + 1];
            constexpr int then = tail == none ? finished : Frame::index_of(tail);
            if (actions_.template reduce<operand>(range, f.template input_of<tail>(), static_cast<Values&&>(values)...))
                return then;
            state_.fail(stop_reason::action);
            return failed;
        } else if constexpr (what != operation::shift && role_of(p, operand) == role::piece) {
            return choose<operand>(f, static_cast<Values&&>(values)...);
        } else {
            constexpr symbol_id symbol = what == operation::shift ? p.terminal[operand] : p.rule_symbol[operand];
            using type = typename std::conditional_t<symbol == none, std::type_identity<void>,
                                                     value_type_of<Lexer, symbol>>::type;
            slot<type> value;
            if constexpr (what == operation::shift) {
                if (!shift<operand, IsPredicted>(f.next, value)) return failed;
            } else if (f.next = call_at<At>(f.next, value); f.next.kind == none) [[unlikely]] {
                return failed;
            }
            if constexpr (std::is_void_v<type>)
                return run<At + 1>(f, static_cast<Values&&>(values)...);
            else
                return run<At + 1>(f, static_cast<Values&&>(values)..., value.take());
        }
    }

    template <int At, class Slot>
    [[gnu::always_inline]] peeked call_at(peeked next, Slot& value) {
        constexpr int rule = p.operand[At];
        constexpr int context = p.extra[At];
        if constexpr (p.is_recursive[At] == 0 && is_worth_copying(p, rule)) {
            return inlined_call<rule>(next, value, context);
        } else if constexpr (p.is_recursive[At] == 0) {
            return call<rule>(next, value, context);
        } else if constexpr (p.operation_at(At) == operation::call) {
            if (depth_left_ == 0) [[unlikely]]
                return give_up(stop_reason::too_deep);
            --depth_left_;
            next = call<rule>(next, value, context);
            ++depth_left_;
            return next;
        } else {
            if (waiting_ == most_waiting) [[unlikely]]
                return call_on_heap<rule>(value, context);
            ++waiting_;
            next = call<rule>(next, value, context);
            --waiting_;
            return next;
        }
    }

    template <token_kind Kind, bool IsPredicted, class Slot>
    [[gnu::always_inline]] bool shift(peeked& next, [[maybe_unused]] Slot& value) {
        if (!IsPredicted && next.kind != Kind) [[unlikely]] {
            expected_[Kind / bits_per_word] |= bit_for(Kind);
            return false;
        }
        if constexpr (Kind != end_token) {
            position end = 0;
            if (!lexer_.template take<p.terminal[Kind]>(next, end, value)) [[unlikely]]
                return false;
            next = lexer_.peek(end);
            at_ = end;
            for (set_word& word : expected_) word = 0;
        }
        return true;
    }

    template <int Rule>
    [[gnu::cold, gnu::noinline]] peeked call_on_heap(slot_of<Rule>& out, int context) {
        token_stream input(lexer_);
        value_stack<Lexer, State, Plan> values(lexer_, actions_);
        progress inner{.expected = expected_, .at = at_, .depth_left = depth_left_};
        const bool succeeded = walk(Plan::tables(), input, values, inner).run(Rule, context);
        at_ = inner.at;
        if (!succeeded) return give_up(inner.reason);
        values.template take<p.rule_symbol[Rule]>(out);
        return lexer_.peek(at_);
    }

    peeked give_up(stop_reason why) {
        state_.fail(why);
        return {.begin = 0, .kind = none, .length = 0};
    }

    Lexer lexer_;
    action_runner<Lexer, State>& actions_;
    progress& state_;
    position at_ = 0;
    int depth_left_;
    int waiting_ = 0;
    set_word expected_[static_cast<unsigned>(width)] = {}; // the tokens that were passed over since the last shift
};

// NOLINTEND(misc-no-recursion)

} // namespace unleft::detail
