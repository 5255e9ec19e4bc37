#pragma once

#include <unleft/ext/pegtl/rule_hooks.hpp>
#include <unleft/ext/pegtl_rules/errors.hpp>
#include <unleft/ext/pegtl_rules/input.hpp>

#include <type_traits>

// Runs a rule with other code in place of its `match`, and with its Control and action as ever.
namespace unleft::detail {

template <int Side, class Base>
struct side_of : Base {};

/// A name is ambiguous in this class if `Derived` does not simply inherit it from `Base`.
template <class Derived, class Base>
struct beside_base : side_of<0, std::conditional_t<std::is_final_v<Derived>, Base, Derived>>, side_of<1, Base> {};

template <class Rule, peg::apply_mode Apply, template <class...> class Action, template <class...> class Control,
          class Input, class... States>
struct peg_stand_in : peg_hooks<Rule, Apply, Action, Control, Input, States...> {
    using hooks = peg_hooks<Rule, Apply, Action, Control, Input, States...>;

    static constexpr bool has_plain_match = !hooks::has_match && requires(Input& in, States&... states) {
        beside_base<Rule, typename Rule::rule_t>::template match<Apply, caller_rewinds, Action, Control>(in, states...);
    };
    static_assert(sizeof(std::conditional_t<has_plain_match, char, rewritten_rule_with_own_match<Rule>>) != 0);
    static_assert(sizeof(std::conditional_t<hooks::is_well_formed(), char, rewritten_rule_without_apply<Rule>>) != 0);

    static constexpr bool has_start = Control<Rule>::enable && !requires(const Input& in, States&... states) {
        beside_base<Control<Rule>, peg::normal<Rule>>::start(in, states...);
    };

    /// Calls `body`, and tells the Control if it throws.
    UNLEFT_DETAIL_INLINE static bool watch(const auto& body, [[maybe_unused]] const Input& in,
                                           [[maybe_unused]] States&... states) {
#ifdef __cpp_exceptions
        if constexpr (hooks::has_unwind) {
            try {
                return body();
            } catch (...) {
                hooks::unwind(in, states...);
                throw;
            }
        }
#endif
        return body();
    }

    UNLEFT_DETAIL_INLINE static bool finish(bool has_matched, const peg_mark<Input>& begin, const Input& in,
                                            States&... states) {
        has_matched = has_matched && hooks::apply(begin, in, states...);
        hooks::end(has_matched, in, states...);
        return has_matched;
    }

    template <peg::rewind_mode Rewind>
    static bool match(const auto& body, Input& in, States&... states) {
        auto guard = peg_guard < hooks::has_apply || Rewind == peg::rewind_mode::required, Rule, Apply, Action,
             Control > (in, states...);
        const peg_mark<Input> begin = peg_mark_of(in);
        hooks::start(in, states...);
        return guard(finish(watch(body, in, states...), begin, in, states...));
    }
};

} // namespace unleft::detail
