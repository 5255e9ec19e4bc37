#pragma once

#include <unleft/ext/leaves/real_stack.hpp>
#include <unleft/ext/pegtl/errors.hpp>
#include <unleft/ext/pegtl/structure.hpp>
#include <unleft/ext/pegtl/versions.hpp>
#include <unleft/parse/misuse/checks.hpp>

#include <type_traits>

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

/// What `tao::pegtl::match` does around a rule, in pieces.
template <class Head, peg::apply_mode Apply, template <class...> class Action, template <class...> class Control,
          class Input, class... States>
struct peg_hooks {
    using iterator = peg_mark<Input>;
    using control = Control<Head>;

    static constexpr bool acts = Apply == with_actions;
    static constexpr bool has_apply = acts && requires(const iterator& begin, const Input& in, States&... states) {
        control::template apply<Action>(begin, in, states...);
    };
    static constexpr bool has_apply0 =
        acts && requires(const Input& in, States&... states) { control::template apply0<Action>(in, states...); };
    static constexpr bool has_match = requires(Input& in, States&... states) {
        Action<Head>::template match<Head, Apply, caller_rewinds, Action, Control>(in, states...);
    };

    /// As in PEGTL, a mistyped `apply` is no silent miss.
    static constexpr bool is_well_formed() {
        constexpr bool is_nothing = std::is_base_of_v<peg::nothing<Head>, Action<Head>>;
        if (has_apply || has_apply0) return has_apply != has_apply0 && !is_nothing;
        if (std::is_base_of_v<peg::require_apply, Action<Head>> || std::is_base_of_v<peg::require_apply0, Action<Head>>)
            return !acts;
        return !acts || is_nothing || std::is_base_of_v<peg::maybe_nothing, Action<Head>> ||
               !std::is_base_of_v<peg::maybe_nothing, Action<void>>;
    }
    using error = std::conditional_t<has_match, action_with_match<Head>,
                                     std::conditional_t<is_well_formed(), no_error, action_without_apply<Head>>>;

    static void start([[maybe_unused]] const Input& in, [[maybe_unused]] States&... states) {
        if constexpr (control::enable) control::start(in, states...);
    }

    static bool apply([[maybe_unused]] const iterator& begin, [[maybe_unused]] const Input& in,
                      [[maybe_unused]] States&... states) {
        if constexpr (control::enable && has_apply)
            return verdict([&] { return control::template apply<Action>(begin, in, states...); });
        else if constexpr (control::enable && has_apply0)
            return verdict([&] { return control::template apply0<Action>(in, states...); });
        else
            return true;
    }

    static void end([[maybe_unused]] bool succeeded, [[maybe_unused]] const Input& in,
                    [[maybe_unused]] States&... states) {
        if constexpr (control::enable) {
            if (succeeded)
                control::success(in, states...);
            else
                control::failure(in, states...);
        }
    }

    static void unwind([[maybe_unused]] const Input& in, [[maybe_unused]] States&... states) {
        if constexpr (control::enable && requires { control::unwind(in, states...); }) control::unwind(in, states...);
    }

    static constexpr bool does_something = control::enable && (has_apply || has_apply0);

private:
    template <class Call>
    static bool verdict(const Call& call) {
        if constexpr (std::is_void_v<decltype(call())>) {
            call();
            return true;
        } else {
            return call();
        }
    }
};

template <class Source, peg::apply_mode Apply, template <class...> class Action, template <class...> class Control,
          class Input, class... States>
struct peg_match_check {
    template <symbol_id Symbol>
    static constexpr auto error_for() {
        if constexpr (Source::value.symbols[Symbol].kind == role::rule)
            return std::type_identity<
                typename peg_hooks<type_of_item<Source, Symbol>, Apply, Action, Control, Input, States...>::error>{};
        else
            return std::type_identity<no_error>{};
    }

    template <symbol_id... Symbol>
    static constexpr auto first_error(std::integer_sequence<symbol_id, Symbol...> /*all symbols*/) {
        if constexpr (rewindable_peg_input<Input>)
            return std::type_identity<typename findings<typename decltype(error_for<Symbol>())::type...>::error>{};
        else
            return std::type_identity<input_cannot_rewind<>>{};
    }

    using error = typename decltype(first_error(indices<Source::value.symbols.size>{}))::type;

    using bool_or_error = std::conditional_t<std::is_same_v<error, no_error>, bool, error>;
};

} // namespace unleft::detail
