#pragma once

#include <unleft/parse/engine/descent_frame.hpp>
#include <unleft/parse/engine/descent_shape.hpp>
#include <unleft/parse/engine/walk.hpp>
#include <unleft/support/inlining.hpp>

#include <cstdint>
#include <type_traits>
#include <utility>

namespace unleft::detail {

// NOLINTBEGIN(misc-no-recursion): it goes on on the heap once its share of the stack is used

/// A predictive program as recursive descent: a function for each whole rule, with its tails as a loop in it.
///
/// Values are the arguments that one instruction passes to the next, so they live on the machine's stack.
/// The next token goes into each function and comes back out of it by value, so it stays in registers.
///
/// `Typed` has the program, as `get()` and `tables()`, and the types of its `lexer`, `actions`, `value_stack` and
/// values.
template <class Typed>
class direct_code {
    static constexpr const program& p = Typed::get();
    static constexpr int width = p.first.width;
    static constexpr bool shares_code = is_large(p);
    static constexpr int wanted_ranges = Typed::actions::wanted_ranges;

    template <int Rule>
    using slot_of = slot_of_rule<Typed, Rule>;

public:
    // NOLINTNEXTLINE(modernize-pass-by-value): a lexer has nothing to move
    direct_code(const typename Typed::lexer& lexer, typename Typed::actions& actions, progress& state)
        : lexer_(lexer), actions_(actions), state_(state), depth_left_(state.depth_left) {}

    bool run(slot_of<0>& out) {
        name_every_rule(std::make_integer_sequence<int, p.rules.size>{});
        constexpr call_context context = p.start_context;
        position first = 0;
        if constexpr (requires { lexer_.after_byte_order_mark(); }) first = lexer_.after_byte_order_mark();
        peeked last = lexer_.peek(first);
        if constexpr (shares_code)
            last = shared_call<0>(last, out, context, 0);
        else
            last = call<0>(last, out, context);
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

    /// So few rules cannot use much of the stack without recursion.
    static constexpr int most_rules_unwatched = 32;

    /// `Seen` counts the symbols of a production so far, but only those whose ranges are wanted.
    template <int Seen>
    static constexpr int one_more = Seen == wanted_ranges ? Seen : Seen + 1;

    UNLEFT_DETAIL_INLINE source_range range_from(position begin) const {
        return {.begin = begin, .end = at_ > begin ? at_ : begin};
    }

    static constexpr int whole_or_start(int rule) { return p.rules[rule].kind == role::whole ? rule : 0; }

    /// Rules that were named from each other would be instantiated inside each other, up to the compiler's limit.
    template <int... Rule>
    static void name_every_rule(std::integer_sequence<int, Rule...> /*rules*/) {
        if constexpr (shares_code) {
            [[maybe_unused]] const bool each[] = {
                (static_cast<void>(&direct_code::shared_call<whole_or_start(Rule)>), true)...};
        } else {
            [[maybe_unused]] const bool each[] = {
                (static_cast<void>(&direct_code::call<whole_or_start(Rule)>), true)...};
        }
    }

    /// Returns the token after the rule, or one of no kind if the rule fails.
    template <int Rule>
    peeked call(peeked next, slot_of<Rule>& out, call_context context) {
        return inlined_call<Rule>(next, out, context);
    }

    /// With the checks that each caller would otherwise make.
    template <int Rule>
    [[gnu::noinline]] peeked shared_call(peeked next, slot_of<Rule>& out, call_context context, int nesting) {
        if (nesting > depth_left_) [[unlikely]]
            return give_up(stop_reason::too_deep);
        depth_left_ -= nesting;
        next = is_stack_used_up() ? call_on_heap(Rule, out, context) : inlined_call<Rule>(next, out, context);
        depth_left_ += nesting;
        return next;
    }

    template <int Rule>
    UNLEFT_DETAIL_INLINE peeked inlined_call(peeked next, slot_of<Rule>& out, call_context context) {
        using frame = direct_frame<Typed, Rule>;
        frame f{.next = next, .out = out, .begin = next.begin, .context = context};
        int then = choose<Rule, 0>(f);
        if constexpr (frame::tail_count != 0) {
            while (then >= 0) {
                if constexpr (wanted_ranges != 0) f.symbols.at[0] = range_from(f.begin);
                then = run_tail<0, frame::tail_count>(f, then);
            }
        }
        if (then == failed) return {.begin = 0, .kind = none, .length = 0};
        return f.next;
    }

    template <int First, int End, class Frame>
    UNLEFT_DETAIL_INLINE int run_tail(Frame& f, [[maybe_unused]] int index) {
        constexpr int tail = Frame::tails[First];
        constexpr int middle = (First + End) / 2;
        if constexpr (End - First > 1)
            return index < middle ? run_tail<First, middle>(f, index) : run_tail<middle, End>(f, index);
        else if constexpr (std::is_same_v<slot_of<tail>, slot<void>>)
            return choose<tail, one_more<0>>(f);
        else
            return choose<tail, one_more<0>>(f, f.template input_of<tail>().take());
    }

    /// Whether a token predicts one of these alternatives.
    template <int First, int End>
    UNLEFT_DETAIL_INLINE static bool predicts(token_kind kind) {
        static constexpr token_set<width> set(p, First, End);
        if constexpr (set.size <= 1)
            return kind == set.last;
        else if constexpr (width == 1)
            return (set.words[0] >> static_cast<unsigned>(kind) & 1U) != 0;
        else
            return has(set.words, kind);
    }

    /// `choice::predicted` with the sets as constants, wherever the alternatives have no restrictions of their own.
    template <int Rule, int Seen, class Frame, class... Values>
    UNLEFT_DETAIL_INLINE int choose(Frame& f, Values&&... values) {
        constexpr rule_entry rule = p.rules[Rule];
        if constexpr (rule.first + 1 == rule.end && !rule.is_loop) {
            return run<p.alternatives[rule.first].code, Seen>(f, static_cast<Values&&>(values)...);
        } else {
            constexpr bool is_restricted = rule.has_restrictions || (rule.is_loop && p.loop_contexts.size > 1);
            const token_kind kind = f.next.kind;
            if constexpr (rule.guarded_end != rule.first && rule.has_restrictions) {
                if (const int chosen = among<Rule>(f).predicted(kind); chosen != none)
                    return take<rule.first, rule.guarded_end, Seen>(chosen, f, static_cast<Values&&>(values)...);
            } else if constexpr (rule.guarded_end != rule.first) {
                if (predicts<rule.first, rule.guarded_end>(kind) && (!is_restricted || among<Rule>(f).may_go_on(kind)))
                    return take<rule.first, rule.guarded_end, Seen>(none, f, static_cast<Values&&>(values)...);
            }
            expect_first_of<Rule>();
            if constexpr (is_restricted)
                if (!among<Rule>(f).falls_back_on_last(kind)) return failed;
            if constexpr (rule.is_loop || rule.guarded_end == rule.end)
                return rule.is_loop ? finished : failed;
            else
                return run<p.alternatives[rule.end - 1].code, Seen>(f, static_cast<Values&&>(values)...);
        }
    }

    template <int Rule, class Frame>
    UNLEFT_DETAIL_INLINE static choice among(const Frame& f) {
        return {Typed::tables(), Rule, f.context};
    }

    template <int Rule>
    UNLEFT_DETAIL_INLINE void expect_first_of() {
        if constexpr (width == 1) {
            constexpr set_word first = p.first[Rule][0];
            expected_[0] |= first;
        } else {
            for (int word = 0; word != width; ++word) expected_[word] |= Typed::tables().first[Rule][word];
        }
    }

    /// Runs the alternative `chosen`; with `none`, the one of these that the token predicts.
    template <int First, int End, int Seen, class Frame, class... Values>
    UNLEFT_DETAIL_INLINE int take([[maybe_unused]] int chosen, Frame& f, Values&&... values) {
        constexpr int middle = (First + End) / 2;
        if constexpr (End - First == 1)
            return run<p.alternatives[First].code, Seen, true>(f, static_cast<Values&&>(values)...);
        else if (chosen == none ? predicts<First, middle>(f.next.kind) : chosen < middle)
            return take<First, middle, Seen>(chosen, f, static_cast<Values&&>(values)...);
        else
            return take<middle, End, Seen>(chosen, f, static_cast<Values&&>(values)...);
    }

    /// Runs the instructions from `At` on.
    template <int At, int Seen, bool IsPredicted = false, class Frame, class... Values>
    UNLEFT_DETAIL_INLINE int run(Frame& f, Values&&... values) {
        constexpr operation what = p.code[At].what;
        constexpr int operand = p.code[At].operand;
        if constexpr (what == operation::reduce) {
            constexpr int tail = p.code[At + 1].what == operation::end ? none : p.code[At + 1].operand;
            constexpr int then = tail == none ? finished : Frame::index_of(tail);
            if constexpr (wanted_ranges != 0 && Typed::actions::has_context(operand)) {
                symbols_ = f.symbols;
                actions_.around.symbols = {.data = symbols_.at, .size = Seen};
            }
            if (actions_.template reduce<operand>(range_from(f.begin), f.template input_of<tail>(),
                                                  static_cast<Values&&>(values)...))
                return then;
            state_.fail(stop_reason::action);
            return failed;
        } else if constexpr (what != operation::shift && p.rules[operand].kind == role::piece) {
            return choose<operand, Seen>(f, static_cast<Values&&>(values)...);
        } else {
            constexpr symbol_id symbol = what == operation::shift ? p.terminal[operand] : p.rules[operand].symbol;
            using type = typename Typed::template value<symbol>;
            slot<type> value;
            [[maybe_unused]] const position begin =
                what == operation::shift && operand == end_token ? at_ : f.next.begin;
            if constexpr (what == operation::shift) {
                if (!shift<operand, IsPredicted>(f.next, value)) return failed;
            } else if (f.next = call_at<At>(f.next, value, f.context); f.next.kind == none) [[unlikely]] {
                return failed;
            }
            if constexpr (Seen != wanted_ranges) f.symbols.at[Seen] = range_from(begin);
            if constexpr (std::is_void_v<type>)
                return run<At + 1, one_more<Seen>>(f, static_cast<Values&&>(values)...);
            else
                return run<At + 1, one_more<Seen>>(f, static_cast<Values&&>(values)..., value.take());
        }
    }

    template <int At, class Slot>
    UNLEFT_DETAIL_INLINE peeked call_at(peeked next, Slot& value, call_context callers) {
        constexpr instruction now = p.code[At];
        const call_context context = now.extra | (callers & now.inherited);
        if constexpr (shares_code) {
            return shared_call<now.operand>(next, value, context, now.nests ? 1 : 0);
        } else if constexpr (!now.is_recursive && is_worth_copying(p, now.operand)) {
            return inlined_call<now.operand>(next, value, context);
        } else {
            constexpr int nesting = now.nests ? 1 : 0;
            if (nesting != 0 && depth_left_ == 0) [[unlikely]]
                return give_up(stop_reason::too_deep);
            depth_left_ -= nesting;
            if constexpr (now.is_recursive || p.rules.size > most_rules_unwatched)
                next = is_stack_used_up() ? call_on_heap(now.operand, value, context)
                                          : call<now.operand>(next, value, context);
            else
                next = call<now.operand>(next, value, context);
            depth_left_ += nesting;
            return next;
        }
    }

    /// Not the address of a variable, which AddressSanitizer may move to the heap.
    UNLEFT_DETAIL_INLINE static std::uintptr_t stack_pointer() {
        return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
    }

    UNLEFT_DETAIL_INLINE bool is_stack_used_up() const { return stack_pointer() < stack_end_; }

    template <token_kind Kind, bool IsPredicted, class Slot>
    UNLEFT_DETAIL_INLINE bool shift(peeked& next, [[maybe_unused]] Slot& value) {
        if (!IsPredicted && next.kind != Kind) [[unlikely]] {
            expected_[Kind / bits_per_word] |= bit_for(Kind);
            return false;
        }
        if constexpr (Kind != end_token) {
            position end = 0;
            bool is_taken = false;
            if constexpr (shares_code && !std::is_same_v<Slot, slot<void>>)
                is_taken = shared_take<p.terminal[Kind]>(next, end, value);
            else
                is_taken = lexer_.template take<p.terminal[Kind]>(next, end, value);
            if (!is_taken) [[unlikely]] {
                expected_[Kind / bits_per_word] |= bit_for(Kind);
                return false;
            }
            if constexpr (shares_code)
                next = shared_advance(end);
            else
                next = advance(end);
        }
        return true;
    }

    template <symbol_id Terminal, class T>
    [[gnu::noinline]] bool shared_take(peeked next, position& end, slot<T>& value) const {
        return lexer_.template take<Terminal>(next, end, value);
    }

    /// Returns the token after the one that ends there.
    UNLEFT_DETAIL_INLINE peeked advance(position end) {
        const peeked next = lexer_.peek(end);
        at_ = end;
        for (set_word& word : expected_) word = 0;
        return next;
    }

    [[gnu::noinline]] peeked shared_advance(position end) { return advance(end); }

    template <class T>
    [[gnu::cold, gnu::noinline]] peeked call_on_heap(int rule, slot<T>& out, call_context context) {
        token_stream input(lexer_);
        typename Typed::value_stack values(lexer_, actions_);
        progress inner{.expected = expected_, .at = at_, .depth_left = depth_left_};
        const bool succeeded = walk(Typed::tables(), input, values, inner).run(rule, context);
        at_ = inner.at;
        if (!succeeded) return give_up(inner.reason);
        values.take(out);
        return lexer_.peek(at_);
    }

    peeked give_up(stop_reason why) {
        state_.fail(why);
        return {.begin = 0, .kind = none, .length = 0};
    }

    // A copy spares an indirection for each token.
    std::conditional_t<std::is_copy_constructible_v<typename Typed::lexer>, typename Typed::lexer,
                       const typename Typed::lexer&>
        lexer_;
    typename Typed::actions& actions_;
    progress& state_;
    symbol_ranges<wanted_ranges> symbols_; // a copy for an action, so that frames can stay in registers
    position at_ = 0;
    int depth_left_;
    std::uintptr_t stack_end_ = stack_pointer() - limits::machine_stack;
    set_word expected_[static_cast<unsigned>(width)] = {}; // the tokens that were passed over since the last shift
};

// NOLINTEND(misc-no-recursion)

} // namespace unleft::detail
