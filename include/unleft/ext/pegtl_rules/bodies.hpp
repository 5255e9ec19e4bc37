#pragma once

#include <unleft/ext/pegtl_rules/calling.hpp>
#include <unleft/ext/pegtl_rules/productions.hpp>

#include <utility>

namespace unleft::detail {

template <int From, int To>
using positions = std::make_integer_sequence<int, To - From>;

/// Matches parts of the user's rules as PEGTL does, except that a call can be made to lead to a right operand.
/// The caller rewinds. `Plan` is a `peg_plan`.
template <class Plan, peg::apply_mode Apply, template <class...> class Action, template <class...> class Control,
          class Input, class... States>
struct peg_bodies {
    template <int Symbol>
    using rule = typename Plan::analysis::template rule<Symbol>;

    UNLEFT_DETAIL_INLINE static bool attempt(const auto& body, Input& in, States&... states) {
        auto guard = peg_guard<true, typename Plan::goal, Apply, Action, Control>(in, states...);
        return guard(body());
    }

    /// The items of the flat grammar from `From` up to `To`.
    template <int From, int To, bool EndsInOperand>
    UNLEFT_DETAIL_INLINE static bool items(Input& in, States&... states) {
        return each_item<From, EndsInOperand>(positions<From, To>{}, in, states...);
    }

private:
    template <int From, bool EndsInOperand, int... Index>
    UNLEFT_DETAIL_INLINE static bool each_item(std::integer_sequence<int, Index...> /*items*/,
                                               [[maybe_unused]] Input& in, [[maybe_unused]] States&... states) {
        return (call<Plan::calls.g.items[From + Index],
                     (EndsInOperand && Plan::rewrite.leads_to_operand[From + Index] != 0)>(in, states...) &&
                ...);
    }

    template <int Symbol, bool EndsInOperand>
    UNLEFT_DETAIL_INLINE static bool call(Input& in, States&... states) {
        if constexpr (Plan::calls.symbols[Symbol].form == peg_form::repetition) {
            while (attempt([&] { return alternative<Symbol, 0, EndsInOperand>(in, states...); }, in, states...)) {}
            return true;
        } else if constexpr (EndsInOperand) {
            return operand<Symbol>(in, states...);
        } else {
            return Control<rule<Symbol>>::template match<Apply, caller_rewinds, Action, Control>(in, states...);
        }
    }

    template <int Symbol, int Index, bool EndsInOperand>
    static bool alternative(Input& in, States&... states) {
        constexpr auto body = Plan::calls.g.alternatives_of(Symbol)[Index];
        return items<body.begin, body.end, EndsInOperand>(in, states...);
    }

    template <int Symbol, int... Index>
    static bool operand_among(std::integer_sequence<int, Index...> /*alternatives*/, Input& in, States&... states) {
        if constexpr (Plan::calls.symbols[Symbol].form == peg_form::must) {
            using part = rule<Plan::calls.g.left_edge(Plan::calls.g.symbols[Symbol].first)>;
            if (!alternative<Symbol, 0, true>(in, states...)) Control<part>::raise(std::as_const(in), states...);
            return true;
        } else {
            return (attempt([&] { return alternative<Symbol, Index, true>(in, states...); }, in, states...) || ...);
        }
    }

    template <int Symbol>
    static bool operand(Input& in, States&... states) {
        if constexpr (Plan::analysis::is_goal(Symbol)) {
            return Control<rule<Symbol>>::template run_rewrite<true, Apply, caller_rewinds, Action, Control>(in,
                                                                                                             states...);
        } else {
            const auto body = [&] {
                return operand_among<Symbol>(positions<0, Plan::calls.g.symbols[Symbol].count>{}, in, states...);
            };
            return peg_stand_in<rule<Symbol>, Apply, Action, Control, Input, States...>::template match<caller_rewinds>(
                body, in, states...);
        }
    }
};

} // namespace unleft::detail
