#pragma once

#include <unleft/ext/pegtl_rules/steps.hpp>

#if TAO_PEGTL_VERSION_MAJOR >= 4
#include <tao/pegtl/action/change_control.hpp>
#endif

#include <type_traits>

// The Control by which a call of a left-recursive rule reaches its rewrite.
namespace unleft::detail {

/// An action whose `match` is the rewrite. So a `match` of the user's Control still stands around the call.
template <class Plan, template <class...> class Action, template <class...> class Control>
struct peg_rewrite_as_action {
    static constexpr bool is_rewrite = true;

    template <class Rule, peg::apply_mode Apply, peg::rewind_mode Rewind, template <class...> class,
              template <class...> class, class Input, class... States>
    UNLEFT_DETAIL_INLINE static bool match(Input& in, States&&... states) {
        using steps = peg_steps<Plan, Apply, Action, Control, Input, std::remove_reference_t<States>...>;
        return steps::template match<Rewind>(in, states...);
    }

    template <class Rule>
    using type = std::conditional_t<std::is_same_v<Rule, typename Plan::goal>, peg_rewrite_as_action,
                                    control_without_normal_match<typename Plan::goal>>;
};

template <class Analysis, template <class...> class Host>
struct peg_interception;

/// The two ways in which PEGTL's rules change to another Control, which must then be wrapped in turn.
template <class Analysis, template <class...> class Host>
peg_interception<Analysis, Host> changed_by_action(const peg::change_control<Host>*);
template <class Analysis, template <class...> class Host, class Part>
peg_interception<Analysis, Host> changed_by_rule(const peg::internal::control<Host, Part>*);

// g++ overlooks that this class is as local as a Control from an unnamed namespace.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wsubobject-linkage"
#endif
template <class Analysis, template <class...> class Host>
struct peg_interception {
    template <class Rule>
    struct control : Host<Rule> {
        static constexpr bool intercepts_left_recursion = true;

        template <peg::apply_mode Apply, peg::rewind_mode Rewind, template <class...> class Action,
                  template <class...> class Control, class Input, class... States>
        [[nodiscard]] UNLEFT_DETAIL_INLINE static bool match(Input& in, States&&... states) {
            constexpr symbol_id symbol = Analysis::template number<Rule>();
            if constexpr (Analysis::is_free_of_groups(symbol) && std::is_same_v<Control<Rule>, control>)
                return Host<Rule>::template match<Apply, Rewind, Action, Host>(in, states...);
            else if constexpr (Analysis::is_goal(symbol))
                return run_rewrite<false, Apply, Rewind, Action, Control>(in, states...);
            else
                return pass_on<Apply, Rewind, Action, Control>(in, states...);
        }

        template <bool IsRightOperand, peg::apply_mode Apply, peg::rewind_mode Rewind, template <class...> class Action,
                  template <class...> class Control, class Input, class... States>
        UNLEFT_DETAIL_INLINE static bool run_rewrite(Input& in, States&... states) {
            constexpr symbol_id goal = Analysis::template number<Rule>();
            if constexpr (requires { Action<Rule>::is_rewrite; }) {
                return false; // after `control_without_normal_match`
            } else if constexpr (fits<peg_rewrite_task<Analysis, goal, IsRightOperand>>()) {
                using action = peg_rewrite_as_action<peg_plan<Analysis, goal, IsRightOperand>, Action, Control>;
                return Host<Rule>::template match<Apply, Rewind, action::template type, Control>(in, states...);
            } else {
                return sizeof(cannot_rewrite<peg_refusal::too_large, Rule>) == 0;
            }
        }

    private:
        template <class Task>
        static constexpr bool fits() {
            if constexpr (completes<Task>)
                return !outcome<Task>.value.is_too_large;
            else
                return false;
        }

        template <peg::apply_mode Apply, peg::rewind_mode Rewind, template <class...> class Action,
                  template <class...> class Control, class Input, class... States>
        UNLEFT_DETAIL_INLINE static bool pass_on(Input& in, States&... states) {
            if constexpr (requires(Action<Rule>* action) { detail::changed_by_action<Analysis>(action); }) {
                using next = decltype(detail::changed_by_action<Analysis>(static_cast<Action<Rule>*>(nullptr)));
                return peg::match<Rule, Apply, Rewind, Action, next::template control>(in, states...);
            } else if constexpr (requires(Rule* rule) { detail::changed_by_rule<Analysis>(rule); }) {
                using next = decltype(detail::changed_by_rule<Analysis>(static_cast<Rule*>(nullptr)));
                const auto body = [&] {
                    return next::template enter<Apply, caller_rewinds, Action>(typename Rule::subs_t{}, in, states...);
                };
                return peg_stand_in<Rule, Apply, Action, Control, Input, States...>::template match<Rewind>(body, in,
                                                                                                            states...);
            } else {
                return Host<Rule>::template match<Apply, Rewind, Action, Control>(in, states...);
            }
        }
    };

    template <peg::apply_mode Apply, peg::rewind_mode Rewind, template <class...> class Action, class Rule>
    UNLEFT_DETAIL_INLINE static bool enter(peg::type_list<Rule> /*rule*/, auto& in, auto&... states) {
        return control<Rule>::template match<Apply, Rewind, Action, control>(in, states...);
    }
};
#pragma GCC diagnostic pop

template <class Rule>
struct peg_rewritten {
    using rule_t = peg_rewritten;
    using subs_t = peg::type_list<Rule>;

    template <peg::apply_mode Apply, peg::rewind_mode Rewind, template <class...> class Action,
              template <class...> class Control, class Input, class... States>
    [[nodiscard]] static bool match([[maybe_unused]] Input& in, [[maybe_unused]] States&&... states) {
        if constexpr (requires { Control<Rule>::intercepts_left_recursion; }) {
            return Control<Rule>::template match<Apply, Rewind, Action, Control>(in, states...);
        } else if constexpr (constexpr peg_problem problem = peg_analysis<Rule>::problem();
                             problem.kind != peg_refusal::no_refusal) {
            return sizeof(cannot_rewrite<problem.kind, typename peg_analysis<Rule>::template rule<problem.rule>>) == 0;
        } else {
            return peg_interception<peg_analysis<Rule>, Control>::template enter<Apply, Rewind, Action>(subs_t{}, in,
                                                                                                        states...);
        }
    }
};

} // namespace unleft::detail
