#pragma once

#include <unleft/parse/actions/arguments.hpp>
#include <unleft/parse/actions/brackets.hpp>
#include <unleft/parse/actions/value_types.hpp>
#include <unleft/parse/options.hpp>
#include <unleft/parse/result.hpp>

#include <optional>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>

// What happens when a written production is reduced.
namespace unleft::detail {

template <class Lexer, production_id Id>
struct production_text {
    static constexpr text_buffer text() {
        const flat_grammar& g = grammar_of<Lexer>;
        text_buffer out;
        out << g.name(g.productions[Id].head) << " ->";
        for (const symbol_id symbol : g.written_body(Id)) out << ' ' << g.name(symbol);
        return out;
    }
};

/// Calls an action, with the context if it wants one.
template <class Action>
struct action_call {
    static constexpr bool has_context = false;

    template <class Context, class... Arguments>
    static constexpr auto call(const Action& action, Context& /*context*/, Arguments&&... arguments)
        -> decltype(action(std::forward<Arguments>(arguments)...)) {
        return action(std::forward<Arguments>(arguments)...);
    }
};

template <class Action>
struct action_call<wants_context<Action>> {
    static constexpr bool has_context = true;

    template <class Context, class... Arguments>
    static constexpr auto call(const wants_context<Action>& wrapped, Context& context, Arguments&&... arguments)
        -> decltype(wrapped.action(context, std::forward<Arguments>(arguments)...)) {
        return wrapped.action(context, std::forward<Arguments>(arguments)...);
    }
};

/// Text also becomes a `std::string`, but a number does not become a vector of that size.
template <class From, class To>
concept becomes =
    std::is_void_v<To> || std::is_convertible_v<From, To> ||
    (std::is_same_v<std::remove_cvref_t<From>, std::string_view> && std::is_constructible_v<To, std::string_view>);

/// Runs the actions of one parse. With `Lexer` and `State` it knows all the types.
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
    [[gnu::always_inline]] constexpr bool reduce([[maybe_unused]] source_range range,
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
        } else if constexpr (sizeof...(Values) == 1) {
            return store<Id, type>(range, out, std::forward<Values>(values)...);
        } else {
            return sizeof(checked<missing_action<text_constant<production_text<Lexer, Id>>, Values...>>) == 0;
        }
    }

private:
    template <production_id Id>
    using action_for = decltype(config::template option<binding_of<Lexer>.action_of.data[Id]>::action);

    template <production_id Id, class... Arguments>
    static constexpr bool takes = requires(const action_for<Id>& action, context<State>& c) {
        action_call<action_for<Id>>::call(action, c, std::declval<Arguments>()...);
    };

    template <production_id Id, class Tuple, int... Source>
    static constexpr bool takes_from(std::integer_sequence<int, Source...> /*sources*/) {
        return takes<Id, decltype(argument_from<Lexer, Source>(std::declval<Tuple&>()))...>;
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
    [[gnu::always_inline]] constexpr bool act([[maybe_unused]] source_range range,
                                              [[maybe_unused]] slot<head_value<Id>>& out,
                                              [[maybe_unused]] Arguments&&... arguments) {
        if constexpr (takes<Id, Arguments...>) {
            using caller = action_call<action_for<Id>>;
            const auto& action = config::template get<binding_of<Lexer>.action_of.data[Id]>(options_).action;
            context<State> c(state_, range);
            if constexpr (std::is_void_v<decltype(caller::call(action, c, std::forward<Arguments>(arguments)...))>) {
                caller::call(action, c, std::forward<Arguments>(arguments)...);
                return check_result<Id, void>();
            } else {
                return store<Id, head_value<Id>>(range, out,
                                                 caller::call(action, c, std::forward<Arguments>(arguments)...));
            }
        } else {
            return sizeof(checked<wrong_arguments<text_constant<production_text<Lexer, Id>>, Arguments...>>) == 0;
        }
    }

    template <production_id Id, class Given>
    static constexpr bool check_result() {
        if constexpr (becomes<Given, head_value<Id>>)
            return true;
        else
            return sizeof(checked<wrong_result<text_constant<production_text<Lexer, Id>>, std::remove_cvref_t<Given>,
                                               head_value<Id>>>) == 0;
    }

    template <production_id Id, class T, class Given>
    [[gnu::always_inline]] constexpr bool store([[maybe_unused]] source_range range, [[maybe_unused]] slot<T>& out,
                                                [[maybe_unused]] Given&& given) {
        using plain = std::remove_cvref_t<Given>;
        if constexpr (is_result<plain> && !std::is_same_v<plain, T>) {
            if (!given) return fail(range, std::forward<Given>(given).error());
            if constexpr (std::is_void_v<typename plain::value_type>)
                return check_result<Id, void>();
            else
                return store<Id, T>(range, out, std::move(*given));
        } else if constexpr (std::is_same_v<plain, parse_error> && !std::is_same_v<plain, T>) {
            return fail(range, std::forward<Given>(given));
        } else {
            // Through a temporary, because `given` may refer to what `out` holds.
            if constexpr (becomes<Given, T> && !std::is_void_v<T>) out.put(static_cast<T>(std::forward<Given>(given)));
            return check_result<Id, Given>();
        }
    }

    constexpr bool fail(source_range range, parse_error error) {
        failure.emplace(std::move(error));
        failure_at = range.begin;
        return false;
    }

    const typename config::options::tuple& options_;
    State& state_;
};

template <class Lexer, production_id Id, class... Values>
constexpr int check_action(value_list<Values...> /*values*/) {
    static_cast<void>(&action_runner<Lexer, no_state>::template reduce<Id, Values...>);
    return 0;
}

/// Has the compiler look at an action even if nothing is parsed. One with a context must wait for the state's type.
template <class Lexer, production_id Id>
constexpr int check_action() {
    constexpr int option = binding_of<Lexer>.action_of.data[Id];
    constexpr production written = grammar_of<Lexer>.productions.data[Id];
    if constexpr (option != none) {
        if constexpr (!action_call<decltype(Lexer::configuration::template option<option>::action)>::has_context)
            check_action<Lexer, Id>(
                typename values_at<Lexer, written.begin, indices<written.end - written.begin - 1>>::type{});
    }
    return 0;
}

} // namespace unleft::detail
