#pragma once

#include <unleft/parse/actions/action_call.hpp>
#include <unleft/parse/actions/arguments.hpp>
#include <unleft/parse/actions/brackets.hpp>
#include <unleft/parse/actions/parameters.hpp>
#include <unleft/parse/actions/value_types.hpp>
#include <unleft/parse/options/options.hpp>
#include <unleft/parse/results/narrowing.hpp>
#include <unleft/parse/results/result.hpp>
#include <unleft/support/inlining.hpp>

#include <optional>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>

// What happens when a written production is reduced.
namespace unleft::detail {

// How a production makes its value. Besides these there are `picked_arguments` and `bracket_maker`.
struct plain_arguments {};
struct no_value {};
struct passing_on {};

struct no_action {};

/// All that a reduction depends on. It does not name the parser, because g++ takes a tenth of a second to mangle the
/// name of one with hundreds of options, for each function that has it among its template arguments.
template <class How, class Action = no_action>
struct semantic_rule {
    using how = How;
    using action = Action;
};

template <class Lexer, class State, production_id Id>
constexpr auto find_semantic_rule() {
    constexpr symbol_id head = grammar_of<Lexer>.productions[Id].head;
    if constexpr (constexpr int option = binding_of<Lexer>.action_of[Id]; option != none) {
        using action = decltype(option_at<typename Lexer::configuration, option>::action);
        if constexpr (has_special_arguments(grammar_of<Lexer>, binding_of<Lexer>, Id))
            return semantic_rule<decltype(find_special_arguments<Lexer, State, Id, action>()), action>{};
        else
            return semantic_rule<plain_arguments, action>{};
    } else if constexpr (std::is_void_v<value_t<Lexer, head>>) {
        return semantic_rule<no_value>{};
    } else if constexpr (grammar_of<Lexer>.is_bracket(head)) {
        return semantic_rule<decltype(find_bracket_maker<Lexer, Id>())>{};
    } else {
        return semantic_rule<passing_on>{};
    }
}

/// An action that can be made anew for each call, such as a lambda without captures.
template <class Action>
concept stateless_action =
    std::is_empty_v<typename action_call<Action>::callable> && std::is_trivially_default_constructible_v<Action>;

/// Applies semantic rules, whose types misuse/checks.hpp has found to be right.
template <class State>
class semantic_rule_runner {
public:
    std::optional<parse_error> failure; // of an action
    position failure_at = 0;
    surroundings around; // an engine sets its `symbols` before it runs an action with a context

    constexpr explicit semantic_rule_runner(State& state) : state_(state) {}

    /// `values` are those of the children that have one. Returns false if the action fails.
    template <class How, class Action, class T, class... Values>
    UNLEFT_DETAIL_INLINE constexpr bool run(How /*how*/, [[maybe_unused]] const Action& action,
                                            [[maybe_unused]] source_range range, [[maybe_unused]] slot<T>& out,
                                            [[maybe_unused]] Values&&... values) {
        if constexpr (std::is_same_v<How, passing_on>)
            return store<T>(range, out, std::forward<Values>(values)...);
        else if constexpr (!std::is_same_v<How, no_value>)
            out.put(How::make(std::forward<Values>(values)...));
        return true;
    }

    template <class... Pickers, class Action, class T, class... Values>
    constexpr bool run(picked_arguments<Pickers...> /*how*/, const Action& action, source_range range, slot<T>& out,
                       Values&&... values) {
        [[maybe_unused]] auto all = std::forward_as_tuple(std::forward<Values>(values)...);
        return run(plain_arguments{}, action, range, out, Pickers::from(all)...);
    }

    template <class Action, class T, class... Arguments>
    UNLEFT_DETAIL_INLINE constexpr bool run(plain_arguments /*how*/, const Action& action, source_range range,
                                            [[maybe_unused]] slot<T>& out, Arguments&&... arguments) {
        using caller = action_call<Action>;
        context<State> c(state_, range, around);
        using all_arguments = call_arguments<Action, State, Arguments...>;
        using parameters = parameters_for<typename caller::callable, all_arguments>;
        if constexpr (may_not_fit_parameters<parameters, all_arguments>) {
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
            return store<T>(range, out, caller::call(action, c, std::forward<Arguments>(arguments)...));
        }
    }

private:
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

    State& state_;
};

constexpr bool takes_context(const binding& bindings, const option_facts* options, production_id id) {
    return bindings.action_of.data[id] != none && options[bindings.action_of.data[id]].has_context;
}

constexpr int most_symbols_in_context(const flat_grammar& g, const binding& bindings, const option_facts* options) {
    int most = 0;
    for (production_id id = 0; id != g.written; ++id)
        if (takes_context(bindings, options, id) && g.written_body(id).size > most) most = g.written_body(id).size;
    return most;
}

struct no_locator {
    constexpr explicit no_locator(const auto& /*lexer*/) {}
};

template <class Lexer>
constexpr auto find_locator() {
    if constexpr (!Lexer::configuration::has_context || !Lexer::configuration::has_lexer)
        return std::type_identity<no_locator>{};
    else if constexpr (requires { Lexer::counts_tokens; })
        return std::type_identity<token_locator<Lexer>>{};
    else
        return std::type_identity<text_locator<>>{};
}

/// Runs the actions of one parse. With `Lexer` and `State` it knows all the types.
template <class Lexer, class State>
class action_runner : public semantic_rule_runner<State> {
    using config = typename Lexer::configuration;

public:
    using state_type = State;

    /// An engine keeps the ranges of this many symbols of a production.
    static constexpr int wanted_ranges =
        config::has_context ? most_symbols_in_context(grammar_of<Lexer>, bound<config>, config::facts) : 0;

    const typename config::held_options& options;

    constexpr action_runner(const typename config::held_options& given, State& state, const Lexer& lexer)
        : semantic_rule_runner<State>(state), options(given), locator_(lexer) {
        if constexpr (!std::is_same_v<decltype(locator_), no_locator>) this->around.input = &locator_;
    }

    static constexpr bool has_context(production_id id) { return takes_context(bound<config>, config::facts, id); }

    /// `values` are those of the children that have one. Returns false if the action fails.
    template <production_id Id, class Slot, class... Values>
    UNLEFT_DETAIL_INLINE constexpr bool reduce(source_range range, Slot& out, Values&&... values) {
        using own = decltype(find_semantic_rule<Lexer, State, Id>());
        if constexpr (stateless_action<typename own::action>) {
            return this->run(typename own::how{}, typename own::action{}, range, out, std::forward<Values>(values)...);
        } else {
            constexpr int option = binding_of<Lexer>.action_of[Id];
            return this->run(typename own::how{}, option_value<config, option>(options).action, range, out,
                             std::forward<Values>(values)...);
        }
    }

private:
    typename decltype(find_locator<Lexer>())::type locator_;
};

} // namespace unleft::detail
