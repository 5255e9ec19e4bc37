#pragma once

#include <unleft/parse/actions/action_call.hpp>
#include <unleft/parse/results/narrowing.hpp>

#include <optional>
#include <tuple>
#include <type_traits>
#include <utility>

// Finds the parameters of an action, also of a lambda with `auto` among them, and whether its arguments fit those.
namespace unleft::detail {

struct any_number {
    template <number Number>
    operator Number() const; // NOLINT(*-explicit-*)
};

/// An argument in braces deduces nothing, so only a parameter with a type of its own takes it.
template <class Callable, class Argument, class... Before, class... After>
constexpr bool has_typed_parameter(value_list<Before...> /*before*/, value_list<After...> /*after*/) {
    using probe = std::conditional_t<number<std::remove_cvref_t<Argument>>, any_number, Argument>;
    return requires(const Callable& action) {
        action(std::declval<Before>()..., {std::declval<probe>()}, std::declval<After>()...);
    };
}

/// `type` is the arguments for a lambda's `auto` parameters.
template <class Callable, class Before, class Rest, class... Deduced>
struct deduced_arguments {
    using type = value_list<Deduced...>;
};

template <class Callable, class... Before, class Next, class... After, class... Deduced>
struct deduced_arguments<Callable, value_list<Before...>, value_list<Next, After...>, Deduced...>
    : std::conditional_t<
          detail::has_typed_parameter<Callable, Next>(value_list<Before...>{}, value_list<After...>{}),
          deduced_arguments<Callable, value_list<Before..., Next>, value_list<After...>, Deduced...>,
          deduced_arguments<Callable, value_list<Before..., Next>, value_list<After...>, Deduced..., Next>> {};

/// The call comes first, because to take an address instantiates a body.
template <class Callable, class... Arguments, class... Deduced>
constexpr auto parameters_once_deduced(value_list<Arguments...> /*all*/, value_list<Deduced...> /*some*/) {
    if constexpr (sizeof...(Deduced) == sizeof...(Arguments))
        return value_list<>{};
    else if constexpr (requires(const Callable& action) {
                           action.template operator()<Deduced...>(std::declval<Arguments>()...);
                           detail::parameters_in(&Callable::template operator()<Deduced...>);
                       })
        return decltype(detail::parameters_in(&Callable::template operator()<Deduced...>)) {};
    else
        return value_list<>{};
}

template <class T>
inline constexpr bool holds_number = number<T>;
template <class T>
inline constexpr bool holds_number<std::optional<T>> = holds_number<T>;
template <class... Ts>
inline constexpr bool holds_number<std::tuple<Ts...>> = (holds_number<Ts> || ...);
template <class First, class Second>
inline constexpr bool holds_number<std::pair<First, Second>> = holds_number<First> || holds_number<Second>;

/// An aggregate is no lambda, and may be a set of overloads.
template <class Callable, class... Arguments>
constexpr auto find_parameters(value_list<Arguments...> arguments) {
    if constexpr (has_one_signature<Callable>)
        return parameters_of<Callable>{};
    else if constexpr (std::is_aggregate_v<Callable> || !(holds_number<std::remove_cvref_t<Arguments>> || ...))
        return value_list<>{};
    else
        return detail::parameters_once_deduced<Callable>(
            arguments, typename deduced_arguments<Callable, value_list<>, value_list<Arguments...>>::type{});
}

/// Empty if they are unknown, or cannot narrow.
template <class Callable, class Arguments>
using parameters_for = decltype(detail::find_parameters<Callable>(Arguments{}));

template <class Parameters, class Arguments>
inline constexpr bool may_not_fit_parameters = false;

template <class First, class... Parameters, class Argument, class... Arguments>
inline constexpr bool may_not_fit_parameters<value_list<First, Parameters...>, value_list<Argument, Arguments...>> =
    may_not_fit<Argument, First> || may_not_fit_parameters<value_list<Parameters...>, value_list<Arguments...>>;

/// An action may have more parameters than arguments, with defaults.
template <class First, class... Parameters, class Argument, class... Arguments>
constexpr bool fit_parameters(value_list<First, Parameters...> /*parameters*/, const Argument& first,
                              const Arguments&... rest) {
    if (!detail::fits<First>(first)) return false;
    if constexpr (sizeof...(Arguments) == 0)
        return true;
    else
        return detail::fit_parameters(value_list<Parameters...>{}, rest...);
}

} // namespace unleft::detail
