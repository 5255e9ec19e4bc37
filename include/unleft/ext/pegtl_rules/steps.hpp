#pragma once

#include <unleft/ext/pegtl_rules/bodies.hpp>
#include <unleft/ext/pegtl_rules/groups.hpp>
#include <unleft/ext/pegtl_rules/rewrite.hpp>
#include <unleft/ext/pegtl_rules/tree.hpp>

#include <algorithm>
#include <cstddef>
#include <type_traits>
#include <utility>

// Runs the steps of a rewritten rule.
namespace unleft::detail {

template <class Analysis, symbol_id Goal, bool IsRightOperand>
struct peg_rewrite_task {
    static constexpr ready<peg_rewrite> start() {
        return {peg_rewriter(outcome<typename Analysis::task>.calls, Goal, IsRightOperand).take()};
    }
};

/// Its constants are only for constant expressions. Any other use would put the compiler's arenas into the program.
template <class Analysis, symbol_id Goal, bool IsRightOperand>
struct peg_plan {
    using analysis = Analysis;
    using goal = typename Analysis::template rule<Goal>;
    static constexpr const peg_calls& calls = outcome<typename Analysis::task>.calls;
    static constexpr const peg_rewrite& rewrite = outcome<peg_rewrite_task<Analysis, Goal, IsRightOperand>>.value;
};

/// Which part of A → β α* a step belongs to.
enum class peg_phase : unsigned char {
    base,
    turn,
    end_of_turn, // nothing is matched after it
};

/// One call of a rewritten rule. All the rules along its left edge begin where the call does.
template <class Plan, peg::apply_mode Apply, template <class...> class Action, template <class...> class Control,
          class Input, class... States>
class peg_steps {
    using bodies = peg_bodies<Plan, Apply, Action, Control, Input, States...>;
    using progress = decltype(detail::peg_progress(std::declval<const Input&>()));
    using node = typename node_of_parse_tree<States...>::type;
    static constexpr bool makes_tree = !std::is_void_v<node>;
    static constexpr const peg_step* steps = Plan::rewrite.steps.data;

    template <int Step>
    using rule_of = typename bodies::template rule<steps[Step].subject>;
    template <int Step>
    using hooks_of = peg_stand_in<rule_of<Step>, Apply, Action, Control, Input, States...>;

public:
    template <peg::rewind_mode Rewind>
    UNLEFT_DETAIL_INLINE static bool match(Input& in, States&... states) {
        constexpr bool is_guarded =
            Rewind == peg::rewind_mode::required || looks_back(positions<0, Plan::rewrite.steps.size>{});
        auto guard = peg_guard<is_guarded, typename Plan::goal, Apply, Action, Control>(in, states...);
        peg_steps call(in);
        if (!call.template choice<Plan::rewrite.first, peg_phase::base>(call.progress_at_begin_, in, states...))
            return false;
        if constexpr (makes_tree) call.tree_.make_nodes(call.begin_, in, states...);
        return guard(true);
    }

private:
    explicit peg_steps(const Input& in) : begin_(peg_mark_of(in)), progress_at_begin_(peg_progress(in)) {}

    /// If nothing does, a stream may discard a long list while it is read.
    template <int... Step>
    static constexpr bool looks_back(std::integer_sequence<int, Step...> /*all steps*/) {
        return !Plan::rewrite.hidden.empty() || !all_of<!looks_back<Step>()...>;
    }

    template <int Step>
    static constexpr bool looks_back() {
        if constexpr (steps[Step].kind == peg_step::complete)
            return hooks_of<Step>::has_apply || hooks_of<Step>::has_start;
        else
            return false;
    }

    template <int Step, peg_phase Phase>
    UNLEFT_DETAIL_INLINE bool choice([[maybe_unused]] progress turn, [[maybe_unused]] Input& in,
                                     [[maybe_unused]] States&... states) {
        if constexpr (Step == none) {
            return false;
        } else if constexpr (steps[Step].otherwise == none) {
            return step<Step, Phase>(turn, in, states...);
        } else {
            return attempt<Step, Phase>(turn, in, states...) ||
                   choice<steps[Step].otherwise, Phase>(turn, in, states...);
        }
    }

    template <int Step, peg_phase Phase>
    UNLEFT_DETAIL_INLINE bool attempt(progress turn, Input& in, States&... states) {
        auto guard = peg_guard<true, typename Plan::goal, Apply, Action, Control>(in, states...);
        return guard(step<Step, Phase>(turn, in, states...));
    }

    template <int Step, peg_phase Phase>
    UNLEFT_DETAIL_INLINE bool step([[maybe_unused]] progress turn, [[maybe_unused]] Input& in,
                                   [[maybe_unused]] States&... states) {
        constexpr peg_step now = steps[Step];
        if constexpr (now.kind == peg_step::seed) {
            return true;
        } else if constexpr (now.kind == peg_step::base) {
            constexpr production p = Plan::calls.g.productions[now.subject];
            return bodies::template items<p.begin, p.end, false>(in, states...);
        } else if constexpr (now.kind == peg_step::rest) {
            return rest<Step, Phase>(turn, in, states...);
        } else if constexpr (now.kind == peg_step::complete && makes_tree) {
            return complete_in_tree<Step, Phase>(turn, in, states...);
        } else if constexpr (now.kind == peg_step::complete) {
            return complete<Step, Phase>(turn, in, states...);
        } else {
            if (!choice<now.inner, followed(Phase)>(turn, in, states...)) return false;
            loop<now.subject>(in, states...);
            return true;
        }
    }

    static constexpr peg_phase followed(peg_phase phase) { return phase == peg_phase::base ? phase : peg_phase::turn; }

    template <int Step>
    UNLEFT_DETAIL_INLINE void loop(Input& in, States&... states) {
        for (;;) {
            const progress turn = peg_progress(in);
            if (!attempt<Step, peg_phase::end_of_turn>(turn, in, states...)) return;
            if constexpr (steps[Step].may_be_empty)
                if (peg_progress(in) == turn) return;
        }
    }

    /// A turn that consumes nothing ends its loop, and makes no node.
    template <int Step, peg_phase Phase>
    static bool is_idle(progress turn, const Input& in) {
        constexpr bool may_be_idle = Phase == peg_phase::end_of_turn && steps[steps[Step].inner].may_be_empty;
        return may_be_idle && peg_progress(in) == turn;
    }

    // Productions

    template <int Step, peg_phase Phase>
    UNLEFT_DETAIL_INLINE bool rest(progress turn, Input& in, States&... states) {
        constexpr peg_step now = steps[Step];
        constexpr production p = Plan::calls.g.productions[now.subject];
        constexpr int call = Plan::calls.left_call(p);
        constexpr bool is_two_sided = now.subject == Plan::rewrite.two_sided;
        constexpr peg_phase inner_phase = call + 1 == p.end ? Phase : followed(Phase);

        if constexpr (call == p.begin) {
            return choice<now.inner, inner_phase>(turn, in, states...) &&
                   bodies::template items<call + 1, p.end, is_two_sided>(in, states...);
        } else if constexpr (Phase == peg_phase::base) {
            constexpr int inner_base = steps[now.inner].otherwise;
            // Without a base, only a prefix that consumes can help. The actions of an empty one would fire in vain.
            if (inner_base == none && Apply == with_actions && has_empty_prefix<now.subject>(in, states...))
                return false;
            if (!note_prefix<now.subject>(bodies::template items<p.begin, call, false>(in, states...), in))
                return false;
            if (peg_progress(in) != progress_at_begin_)
                return bodies::template items<call, call + 1, false>(in, states...) &&
                       bodies::template items<call + 1, p.end, is_two_sided>(in, states...);
            const std::ptrdiff_t before = count_children(states...);
            if (!choice<inner_base, Phase>(turn, in, states...) ||
                !bodies::template items<call + 1, p.end, is_two_sided>(in, states...))
                return false;
            if constexpr (makes_tree) tree_.children_before = before;
            return true;
        } else {
            return has_empty_prefix<now.subject>(in, states...) &&
                   choice<now.inner, inner_phase>(turn, in, states...) &&
                   bodies::template items<call + 1, p.end, is_two_sided>(in, states...) &&
                   ((Phase == peg_phase::end_of_turn && peg_progress(in) == turn) ||
                    match_empty_prefix<p.begin, call>(in, states...));
        }
    }

    // What stands before a left-recursive call is matched at the beginning. A turn needs it to be empty there.

    template <production_id Id>
    bool note_prefix(bool has_matched, const Input& in) {
        constexpr int index = Plan::rewrite.index_of_hidden(Id);
        prefixes_[index] =
            has_matched && peg_progress(in) == progress_at_begin_ ? prefix_match::empty : prefix_match::other;
        return has_matched;
    }

    template <production_id Id>
    bool has_empty_prefix(Input& in, States&... states) {
        constexpr production p = Plan::calls.g.productions[Id];
        constexpr int index = Plan::rewrite.index_of_hidden(Id);
        if (prefixes_[index] == prefix_match::unknown) {
            const peg_detour<Input> at_begin(in, begin_);
            [[maybe_unused]] const typename tree::collector dropped(states...);
            using silently = peg_bodies<Plan, without_actions, Action, Control, Input, States...>;
            note_prefix<Id>(silently::template items<p.begin, Plan::calls.left_call(p), false>(in, states...), in);
        }
        return prefixes_[index] == prefix_match::empty;
    }

    /// It comes last, so that its actions do not fire in the turn that ends the loop.
    template <int From, int To>
    bool match_empty_prefix(Input& in, States&... states) {
        const peg_detour<Input> at_begin(in, begin_);
        [[maybe_unused]] const std::ptrdiff_t behind = count_children(states...);
        if (!bodies::template items<From, To, false>(in, states...)) return false;
        if constexpr (makes_tree) {
            auto& children = tree::children(states...);
            std::rotate(children.begin(), children.begin() + behind, children.end());
            tree_.children_before = count_children(states...) - behind;
        }
        return true;
    }

    static std::ptrdiff_t count_children([[maybe_unused]] States&... states) {
        if constexpr (makes_tree)
            return std::ssize(tree::children(states...));
        else
            return 0;
    }

    // Rules

    template <int Step>
    UNLEFT_DETAIL_INLINE void start_at_begin([[maybe_unused]] Input& in, [[maybe_unused]] States&... states) {
        if constexpr (hooks_of<Step>::has_start) {
            const peg_detour<Input> at_begin(in, begin_);
            hooks_of<Step>::start(in, states...);
        }
    }

    /// A turn that does not match is no failure of the rule, for which `must_if` would raise. A Control that keeps a
    /// stack, as its `unwind` shows, gets that instead. Any other hears only of the turns that match.
    template <int Step, peg_phase Phase>
    UNLEFT_DETAIL_INLINE bool complete(progress turn, Input& in, States&... states) {
        using hooks = hooks_of<Step>;
        constexpr bool starts_first = Phase == peg_phase::base || hooks::has_unwind;
        if constexpr (starts_first) start_at_begin<Step>(in, states...);
        bool has_matched = false;
        if constexpr (hooks::has_unwind)
            has_matched =
                hooks::watch([&] { return choice<steps[Step].inner, Phase>(turn, in, states...); }, in, states...);
        else
            has_matched = choice<steps[Step].inner, Phase>(turn, in, states...);
        if (Phase != peg_phase::base && (!has_matched || is_idle<Step, Phase>(turn, in))) {
            hooks::unwind(in, states...);
            return has_matched;
        }
        if constexpr (!starts_first) start_at_begin<Step>(in, states...);
        return hooks::finish(has_matched, begin_, in, states...);
    }

    template <int Step, peg_phase Phase>
    bool complete_in_tree(progress turn, Input& in, States&... states) {
        using hooks = hooks_of<Step>;
        const std::size_t size = tree_.size();
        typename tree::collector children(states...);
        const bool has_matched = choice<steps[Step].inner, Phase>(turn, in, states...);
        const bool counts = has_matched && !is_idle<Step, Phase>(turn, in);
        if (counts && hooks::apply(begin_, in, states...)) {
            tree_.template add<Control<rule_of<Step>>>(children.take(), in);
            return true;
        }
        tree_.cut_to(size);
        if (counts || Phase == peg_phase::base) {
            start_at_begin<Step>(in, states...);
            hooks::end(false, in, states...);
        }
        return has_matched && !counts;
    }

    struct no_tree {
        struct collector {
            explicit collector(States&... /*states*/) {}
        };
    };
    using tree = std::conditional_t<makes_tree, peg_left_edge<node, Input, States...>, no_tree>;
    enum class prefix_match : unsigned char { unknown, empty, other };

    peg_mark<Input> begin_;
    progress progress_at_begin_;
    prefix_match prefixes_[static_cast<std::size_t>(Plan::rewrite.hidden.size) + 1] = {};
    [[no_unique_address]] tree tree_;
};

} // namespace unleft::detail
