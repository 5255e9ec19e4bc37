#pragma once

#include <unleft/ext/leaves/real_stack.hpp>
#include <unleft/ext/pegtl/errors.hpp>
#include <unleft/ext/pegtl/rule_hooks.hpp>
#include <unleft/ext/pegtl/structure.hpp>
#include <unleft/ext/pegtl/versions.hpp>

#include <type_traits>
#include <utility>

// How a Control and the actions hear of the leaves and heads inside a `rule_for`.
namespace unleft::detail {

inline thread_local int peg_probes_under_way = 0;

/// Matches `Leaf` and then fails. So a Control sees an attempt that is given up, and `parse_tree` drops its nodes.
template <class Leaf>
struct peg_probe {
    using rule_t = peg_probe;
    using subs_t = peg::type_list<Leaf>;

    /// How the leaf did. It cannot travel as a state, because the leaf must get the user's states alone.
    static inline thread_local bool has_matched = false;

    template <peg::apply_mode, peg::rewind_mode, template <class...> class Action, template <class...> class Control,
              class Input, class... States>
    static bool match(Input& in, States&&... states) {
        const counted_scope scope(peg_probes_under_way);
        has_matched = Control<Leaf>::template match<without_actions, caller_rewinds, Action, Control>(in, states...);
        return false;
    }
};

} // namespace unleft::detail

template <class Leaf>
inline constexpr bool TAO_PEGTL_NAMESPACE::internal::enable_control<unleft::detail::peg_probe<Leaf>> = false;

namespace unleft::detail {

template <class Head, class Hooks>
using error_in_action =
    std::conditional_t<Hooks::has_match, action_with_match<Head>,
                       std::conditional_t<Hooks::is_well_formed(), no_error, action_without_apply<Head>>>;

/// Whether this Control of a rule is that of `must_if`, and raises when the rule fails. Many others merely omit the
/// `noexcept`.
template <class Control, class Input, class... States>
concept raises_on_failure = derives_from_must_if<Control> && Control::enable &&
                            !noexcept(Control::failure(std::declval<const Input&>(), std::declval<States&>()...));

} // namespace unleft::detail
