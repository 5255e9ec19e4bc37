#pragma once

#include <unleft/parse/run/walk.hpp>
#include <unleft/parse/typed/actions.hpp>
#include <unleft/parse/typed/direct_plan.hpp>
#include <unleft/parse/typed/value_stack.hpp>

#include <boost/hana/basic_tuple.hpp>

#include <cstddef>
#include <type_traits>
#include <utility>

namespace unleft::detail {

/// A predictive program as recursive descent: a function for each whole rule, with its tails as a loop in it.
/// Values are the arguments that one instruction passes to the next, so they live on the machine's stack.
template <class Lexer, class State, class Plan>
class direct_code {
    static constexpr const program& p = Plan::get();
    static constexpr int width = p.first.width;

    template <int Rule>
    using slot_of = slot<value_t<Lexer, p.rule_symbol.data[Rule]>>;

public:
    direct_code(const Lexer& lexer, action_runner<Lexer, State>& actions, progress& state)
        : lexer_(lexer), actions_(actions), state_(state), next_(lexer.peek(0)), depth_left_(state.depth_left) {}

    bool run(slot_of<0>& out) {
        name_every_rule(indices<p.rule_count()>{});
        constexpr int context = p.start_context;
        if (call<0>(out, context)) {
            expected_[0] |= bit_for(end_token);
            if (next_.kind != end_token) state_.fail(stop_reason::syntax);
        } else if (state_.reason == stop_reason::no_failure) {
            state_.fail(stop_reason::syntax);
        }
        state_.at = at_;
        copy_elements(state_.expected, expected_, width);
        return state_.reason == stop_reason::no_failure;
    }

private:
    // What a piece of code ends with, unless it is the number of a tail to run next.
    static constexpr int finished = -1;
    static constexpr int failed = -2;

    /// Calls in last position that keep values waiting on the machine's stack. Any more are run on the heap.
    static constexpr int most_waiting = 256;

    template <int Rule, class Tails = indices<tails_of(p, Rule).size>>
    struct frame;

    template <int Rule, int... Index>
    struct frame<Rule, std::integer_sequence<int, Index...>> {
        static constexpr int tail_count = sizeof...(Index);
        static constexpr int tails[sizeof...(Index) + 1] = {tails_of(p, Rule)[Index]..., none};

        slot_of<Rule>& out;
        position begin;
        int context;
        boost::hana::basic_tuple<
            std::conditional_t<p.stop_alternative.data[tails[Index]] == none, slot_of<tails[Index]>, slot<void>>...>
            corners{};

        static constexpr int index_of(int tail) { return first_true({(tails[Index] == tail)...}); }

        /// The value that a tail takes. The rule's own tail takes the rule's value so far.
        template <int Tail>
        [[gnu::always_inline]] auto& input_of() {
            if constexpr (p.stop_alternative.data[Tail] != none)
                return out;
            else
                return boost::hana::at_c<static_cast<std::size_t>(index_of(Tail))>(corners);
        }
    };

    /// Rules that were named from each other would be instantiated inside each other, up to the compiler's limit.
    template <int... Rule>
    static void name_every_rule(std::integer_sequence<int, Rule...> /*rules*/) {
        [[maybe_unused]] const bool each[] = {
            (static_cast<void>(&direct_code::call < role_of(p, Rule) == role::whole ? Rule : 0 >), true)...};
    }

    template <int Rule>
    bool call(slot_of<Rule>& out, int context) {
        frame<Rule> f{.out = out, .begin = next_.begin, .context = context};
        int next = choose<Rule>(f);
        if constexpr (frame<Rule>::tail_count != 0)
            while (next >= 0) next = run_tail<0, frame<Rule>::tail_count>(f, next);
        return next == finished;
    }

    template <int First, int End, class Frame>
    [[gnu::always_inline]] int run_tail(Frame& f, [[maybe_unused]] int index) {
        constexpr int tail = Frame::tails[First];
        if constexpr (End - First > 1)
            return index < (First + End) / 2 ? run_tail<First, (First + End) / 2>(f, index)
                                             : run_tail<(First + End) / 2, End>(f, index);
        else if constexpr (std::is_same_v<slot_of<tail>, slot<void>>)
            return choose<tail>(f);
        else
            return choose<tail>(f, f.template input_of<tail>().take());
    }

    /// Whether the next token predicts one of these alternatives.
    template <int First, int End>
    [[gnu::always_inline]] bool predicts() const {
        static constexpr token_set<width> set(p, First, End);
        if constexpr (set.size <= 1)
            return next_.kind == set.last;
        else if constexpr (width == 1)
            return (set.words[0] >> static_cast<unsigned>(next_.kind) & 1U) != 0;
        else
            return has(set.words, next_.kind);
    }

    /// As `walk::predict` does, it takes the nullable alternative at any token that begins no other.
    template <int Rule, class Frame, class... Values>
    [[gnu::always_inline]] int choose(Frame& f, Values&&... values) {
        constexpr int first = p.first_alternative[Rule];
        constexpr int guarded = end_of_guarded(p, Rule);
        constexpr bool is_nullable = guarded != p.first_alternative[Rule + 1];
        if constexpr (first + 1 == p.first_alternative[Rule + 1]) {
            return run<p.code_begin[first]>(f, std::forward<Values>(values)...);
        } else {
            if constexpr (guarded != first) {
                if (predicts<first, guarded>()) {
                    if (may_go_on<Rule>(f)) return pick<first, guarded>(f, std::forward<Values>(values)...);
                    if (has(Plan::tables().no_stop[f.context], next_.kind)) return refuse_operator<Rule>();
                }
            }
            expect_first_of<Rule>();
            if constexpr (!is_nullable)
                return failed;
            else if constexpr (p.stop_alternative[Rule] != none)
                return finished;
            else
                return run<p.code_begin[p.first_alternative[Rule + 1] - 1]>(f, std::forward<Values>(values)...);
        }
    }

    template <int Rule, class Frame>
    [[gnu::always_inline]] bool may_go_on([[maybe_unused]] const Frame& f) const {
        if constexpr (p.stop_alternative[Rule] != none && uses_contexts(p))
            return !has(Plan::tables().no_go[f.context], next_.kind);
        else
            return true;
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

    template <int Rule>
    int refuse_operator() {
        expect_first_of<Rule>();
        return failed;
    }

    /// One of the alternatives is known to be predicted.
    template <int First, int End, class Frame, class... Values>
    [[gnu::always_inline]] int pick(Frame& f, Values&&... values) {
        constexpr int middle = (First + End) / 2;
        if constexpr (End - First == 1)
            return run<p.code_begin[First], true>(f, std::forward<Values>(values)...);
        else
            return predicts<First, middle>() ? pick<First, middle>(f, std::forward<Values>(values)...)
                                             : pick<middle, End>(f, std::forward<Values>(values)...);
    }

    /// Runs the instructions from `At` on.
    template <int At, bool IsPredicted = false, class Frame, class... Values>
    [[gnu::always_inline]] int run(Frame& f, Values&&... values) {
        constexpr operation what = p.operation_at(At);
        constexpr int operand = p.operand[At];
        if constexpr (what == operation::reduce) {
            const source_range range{.begin = f.begin, .end = at_ > f.begin ? at_ : f.begin};
            if constexpr (p.operation_at(At + 1) == operation::end)
                return actions_.template reduce<operand>(range, f.out, std::forward<Values>(values)...)
                           ? finished
                           : fail(stop_reason::action);
            else
                return actions_.template reduce<operand>(range, f.template input_of<p.operand[At + 1]>(),
                                                         std::forward<Values>(values)...)
                           ? std::integral_constant<int, Frame::index_of(p.operand[At + 1])>::value
                           : fail(stop_reason::action);
        } else if constexpr (what != operation::shift && role_of(p, operand) == role::piece) {
            return choose<operand>(f, std::forward<Values>(values)...);
        } else {
            constexpr symbol_id symbol = what == operation::shift ? p.terminal[operand] : p.rule_symbol[operand];
            using type = typename std::conditional_t<symbol == none, std::type_identity<void>,
                                                     value_type_of<Lexer, symbol>>::type;
            slot<type> value;
            if (!get<At, IsPredicted>(value)) return failed;
            if constexpr (std::is_void_v<type>)
                return run<At + 1>(f, std::forward<Values>(values)...);
            else
                return run<At + 1>(f, std::forward<Values>(values)..., value.take());
        }
    }

    /// Shifts a terminal or calls a whole rule.
    template <int At, bool IsPredicted, class Slot>
    [[gnu::always_inline]] bool get(Slot& value) {
        constexpr int operand = p.operand[At];
        constexpr int context = p.extra[At];
        if constexpr (p.operation_at(At) == operation::shift) {
            return shift<operand, IsPredicted>(value);
        } else if constexpr (p.is_recursive[At] == 0) {
            return call<operand>(value, context);
        } else if constexpr (p.operation_at(At) == operation::call) {
            if (depth_left_ == 0) [[unlikely]]
                return state_.fail(stop_reason::too_deep);
            --depth_left_;
            const bool succeeded = call<operand>(value, context);
            ++depth_left_;
            return succeeded;
        } else {
            if (waiting_ == most_waiting) [[unlikely]]
                return call_on_heap<operand>(value, context);
            ++waiting_;
            const bool succeeded = call<operand>(value, context);
            --waiting_;
            return succeeded;
        }
    }

    template <token_kind Kind, bool IsPredicted, class Slot>
    [[gnu::always_inline]] bool shift([[maybe_unused]] Slot& value) {
        if (!IsPredicted && next_.kind != Kind) [[unlikely]] {
            expected_[Kind / bits_per_word] |= bit_for(Kind);
            return false;
        }
        if constexpr (Kind != end_token) {
            const position end = lexer_.template take<p.terminal[Kind]>(next_, value);
            if (end == no_position) [[unlikely]]
                return false;
            at_ = end;
            next_ = lexer_.peek(end);
            for (set_word& word : expected_) word = 0;
        }
        return true;
    }

    template <int Rule>
    [[gnu::cold, gnu::noinline]] bool call_on_heap(slot_of<Rule>& out, int context) {
        token_stream input(lexer_);
        value_stack<Lexer, State, Plan> values(lexer_, actions_);
        progress inner{.expected = expected_, .at = at_, .depth_left = depth_left_};
        const bool succeeded = walk(Plan::tables(), input, values, inner).run(Rule, context);
        at_ = inner.at;
        next_ = lexer_.peek(at_);
        if (!succeeded) return state_.fail(inner.reason);
        values.template take<p.rule_symbol[Rule]>(out);
        return true;
    }

    int fail(stop_reason why) {
        state_.fail(why);
        return failed;
    }

    Lexer lexer_;
    action_runner<Lexer, State>& actions_;
    progress& state_;
    lookahead next_;
    position at_ = 0;
    int depth_left_;
    int waiting_ = 0;
    set_word expected_[static_cast<unsigned>(width)] = {}; // the tokens that were passed over since the last shift
};

} // namespace unleft::detail
