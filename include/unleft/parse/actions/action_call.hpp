#pragma once

#include <unleft/parse/actions/context.hpp>
#include <unleft/parse/actions/value_types.hpp>
#include <unleft/parse/options/options.hpp>
#include <unleft/parse/results/result.hpp>

#include <string_view>
#include <type_traits>
#include <utility>

// How an action is called, and what may become of its result. Nothing here depends on the rest of the parser.
namespace unleft::detail {

/// An action as it was written, and whether it wants a context.
template <class Action>
struct action_call {
    using callable = Action;
    static constexpr bool has_context = false;

    template <class Context, class... Arguments>
    static constexpr decltype(auto) call(const Action& action, Context& /*context*/, Arguments&&... arguments) {
        return action(std::forward<Arguments>(arguments)...);
    }
};

template <class Action>
struct action_call<wants_context<Action>> {
    using callable = Action;
    static constexpr bool has_context = true;

    template <class Context, class... Arguments>
    static constexpr decltype(auto) call(const wants_context<Action>& wrapped, Context& context,
                                         Arguments&&... arguments) {
        return wrapped.action(context, std::forward<Arguments>(arguments)...);
    }
};

/// What an action is passed, the context included.
template <class Action, class State, class... Values>
using call_arguments =
    std::conditional_t<action_call<Action>::has_context, value_list<context<State>&, Values...>, value_list<Values...>>;

struct not_callable {};

/// `type` is what the call returns, or `not_callable`.
template <class Callable, class Arguments, class = void>
struct call_result {
    using type = not_callable;
};

template <class Callable, class... Arguments>
struct call_result<Callable, value_list<Arguments...>,
                   decltype(void(std::declval<const Callable&>()(std::declval<Arguments>()...)))> {
    using type = decltype(std::declval<const Callable&>()(std::declval<Arguments>()...));
};

template <class Result, class... Parameters>
value_list<Parameters...> parameters_in(Result (*)(Parameters...));
template <class Result, class Class, class... Parameters>
value_list<Parameters...> parameters_in(Result (Class::*)(Parameters...) const);
template <class Callable>
auto parameters_in(const Callable& /*callable*/, int = 0) -> decltype(detail::parameters_in(&Callable::operator()));

/// Whether a callable has just one signature. Otherwise it may be a template, whose body can hold errors.
template <class Callable>
concept has_one_signature = requires(const Callable& callable) { detail::parameters_in(callable); };

template <has_one_signature Callable>
using parameters_of = decltype(detail::parameters_in(std::declval<const Callable&>()));

/// Text also becomes a `std::string`, but a number does not become a vector of that size.
template <class From, class To>
concept becomes =
    std::is_void_v<To> || std::is_convertible_v<From, To> ||
    (std::is_same_v<std::remove_cvref_t<From>, std::string_view> && std::is_constructible_v<To, std::string_view>);

/// The value in what a production gives for a rule of type `T`. An error stands in for any value.
template <class Given, class T>
constexpr auto find_value_given() {
    using plain = std::remove_cvref_t<Given>;
    if constexpr (is_result<plain> && !std::is_same_v<plain, T>)
        return find_value_given<typename plain::value_type, T>();
    else if constexpr (std::is_same_v<plain, parse_error> && !std::is_same_v<plain, T>)
        return std::type_identity<parse_error>{};
    else
        return std::type_identity<Given>{};
}

template <class Given, class T>
using value_given = typename decltype(find_value_given<Given, T>())::type;

template <class Given, class T>
concept suits =
    std::is_same_v<Given, T> || std::is_same_v<value_given<Given, T>, parse_error> || becomes<value_given<Given, T>, T>;

} // namespace unleft::detail
