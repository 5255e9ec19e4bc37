#pragma once

#include <unleft/parse/actions/action_call.hpp>
#include <unleft/parse/actions/arguments.hpp>
#include <unleft/parse/actions/brackets.hpp>
#include <unleft/parse/actions/narrowing.hpp>
#include <unleft/parse/actions/value_types.hpp>
#include <unleft/parse/options.hpp>
#include <unleft/parse/result.hpp>
#include <unleft/support/inlining.hpp>

#include <optional>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>

// What happens when a written production is reduced.
namespace unleft::detail {

/// Whether each argument fits its parameter. An action may have more of those, with defaults.
template <class First, class... Parameters, class Argument, class... Arguments>
constexpr bool fit_parameters(value_list<First, Parameters...> /*parameters*/, const Argument& first,
                              const Arguments&... rest) {
    if (!detail::fits<std::remove_cvref_t<First>>(first)) return false;
    if constexpr (sizeof...(Arguments) == 0)
        return true;
    else
        return detail::fit_parameters(value_list<Parameters...>{}, rest...);
}

template <class Parameters, class Arguments>
inline constexpr bool may_not_fit_parameters = false;

template <class First, class... Parameters, class Argument, class... Arguments>
inline constexpr bool may_not_fit_parameters<value_list<First, Parameters...>, value_list<Argument, Arguments...>> =
    may_not_fit<std::remove_cvref_t<Argument>, std::remove_cvref_t<First>> ||
    may_not_fit_parameters<value_list<Parameters...>, value_list<Arguments...>>;

template <class Callable, class Arguments>
concept may_narrow_arguments = may_not_fit_parameters<parameters_of<Callable>, Arguments>;

/// Runs the actions of one parse. With `Lexer` and `State` it knows all the types, which checks.hpp has found
/// to be right.
template <class Lexer, class State>
class action_runner {
    using config = typename Lexer::configuration;

    template <production_id Id>
    using head_value = value_t<Lexer, grammar_of<Lexer>.productions.data[Id].head>;

public:
    using state_type = State;

    std::optional<parse_error> failure; // of an action
    position failure_at = 0;

    constexpr action_runner(const typename config::options::tuple& options, State& state)
        : options_(options), state_(state) {}

    /// `values` are those of the children that have one. Returns false if the action fails.
    template <production_id Id, class... Values>
    UNLEFT_DETAIL_INLINE constexpr bool reduce([[maybe_unused]] source_range range,
                                               [[maybe_unused]] slot<head_value<Id>>& out,
                                               [[maybe_unused]] Values&&... values) {
        using type = head_value<Id>;
        if constexpr (binding_of<Lexer>.action_of.data[Id] != none) {
            if constexpr (has_special_arguments(grammar_of<Lexer>, binding_of<Lexer>, Id))
                return reduce_special<Id>(range, out, std::forward_as_tuple(std::forward<Values>(values)...));
            else
                return act<Id>(range, out, std::forward<Values>(values)...);
        } else if constexpr (std::is_void_v<type>) {
            return true;
        } else if constexpr (grammar_of<Lexer>.is_bracket(grammar_of<Lexer>.productions.data[Id].head)) {
            out.put(bracket_production<Lexer, Id>::make(std::forward<Values>(values)...));
            return true;
        } else {
            return store<type>(range, out, std::forward<Values>(values)...);
        }
    }

private:
    template <production_id Id>
    using action_for = decltype(config::template option<binding_of<Lexer>.action_of.data[Id]>::action);

    template <production_id Id, class Tuple, int... Source>
    static constexpr bool takes_from(std::integer_sequence<int, Source...> /*sources*/) {
        using arguments =
            call_arguments<action_for<Id>, State,
                           std::remove_reference_t<decltype(argument_from<Lexer, Source>(std::declval<Tuple&>()))>...>;
        return !std::is_same_v<typename call_result<typename action_call<action_for<Id>>::callable, arguments>::type,
                               not_callable>;
    }

    /// A bracket that holds only literals is passed only to an action that has a parameter for it.
    template <production_id Id, class Tuple>
    constexpr bool reduce_special(source_range range, slot<head_value<Id>>& out, Tuple values) {
        using fewer = argument_sources<argument_plan<Lexer, Id, false>>;
        using sources =
            std::conditional_t<takes_from<Id, Tuple>(fewer{}), fewer, argument_sources<argument_plan<Lexer, Id, true>>>;
        return [&]<int... Source>(std::integer_sequence<int, Source...>) {
            return this->template act<Id>(range, out, argument_from<Lexer, Source>(values)...);
        }(sources{});
    }

    template <production_id Id, class... Arguments>
    UNLEFT_DETAIL_INLINE constexpr bool act([[maybe_unused]] source_range range,
                                            [[maybe_unused]] slot<head_value<Id>>& out,
                                            [[maybe_unused]] Arguments&&... arguments) {
        using caller = action_call<action_for<Id>>;
        const auto& action =
            boost::hana::at_c<static_cast<std::size_t>(binding_of<Lexer>.action_of.data[Id])>(options_).action;
        context<State> c(state_, range);
        if constexpr (may_narrow_arguments<typename caller::callable,
                                           call_arguments<action_for<Id>, State, Arguments...>>) {
            using parameters = parameters_of<typename caller::callable>;
            if constexpr (caller::has_context) {
                if (!detail::fit_parameters(parameters{}, c, arguments...)) return refuse_value(range);
            } else {
                if (!detail::fit_parameters(parameters{}, arguments...)) return refuse_value(range);
            }
        }
        if constexpr (std::is_void_v<decltype(caller::call(action, c, std::forward<Arguments>(arguments)...))>) {
            caller::call(action, c, std::forward<Arguments>(arguments)...);
            return true;
        } else {
            return store<head_value<Id>>(range, out, caller::call(action, c, std::forward<Arguments>(arguments)...));
        }
    }

    template <class T, class Given>
    UNLEFT_DETAIL_INLINE constexpr bool store([[maybe_unused]] source_range range, [[maybe_unused]] slot<T>& out,
                                              [[maybe_unused]] Given&& given) {
        using plain = std::remove_cvref_t<Given>;
        if constexpr (is_result<plain> && !std::is_same_v<plain, T>) {
            if (!given) return fail(range, std::forward<Given>(given).error());
            if constexpr (std::is_void_v<typename plain::value_type>)
                return true;
            else
                return store<T>(range, out, std::move(*given));
        } else if constexpr (std::is_same_v<plain, parse_error> && !std::is_same_v<plain, T>) {
            return fail(range, std::forward<Given>(given));
        } else {
            if constexpr (may_not_fit<plain, T>)
                if (!detail::fits<T>(given)) return refuse_value(range);
            // Through a temporary, because `given` may refer to what `out` holds.
            if constexpr (!std::is_void_v<T>) out.put(static_cast<T>(std::forward<Given>(given)));
            return true;
        }
    }

    [[gnu::cold, gnu::noinline]] constexpr bool refuse_value(source_range range) {
        return fail(range, error_access::with_message("the value does not fit the type that it is converted to"));
    }

    constexpr bool fail(source_range range, parse_error error) {
        failure.emplace(std::move(error));
        failure_at = range.begin;
        return false;
    }

    const typename config::options::tuple& options_;
    State& state_;
};

} // namespace unleft::detail
