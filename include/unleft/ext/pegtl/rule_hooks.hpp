#pragma once

#include <unleft/ext/pegtl/versions.hpp>

#include <type_traits>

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

    static constexpr bool has_unwind =
        control::enable && requires(const Input& in, States&... states) { control::unwind(in, states...); };

    static void unwind([[maybe_unused]] const Input& in, [[maybe_unused]] States&... states) {
        if constexpr (has_unwind) control::unwind(in, states...);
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

} // namespace unleft::detail
