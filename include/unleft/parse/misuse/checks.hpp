#pragma once

#include <unleft/parse/actions/action_call.hpp>
#include <unleft/parse/actions/arguments.hpp>
#include <unleft/parse/actions/stack_layout.hpp>
#include <unleft/parse/actions/value_types.hpp>
#include <unleft/parse/misuse/dropped_operators.hpp>
#include <unleft/parse/options/mistakes.hpp>
#include <unleft/parse/results/views.hpp>

#include <string_view>
#include <type_traits>
#include <utility>

// Finds out whether the actions and the types of values suit each other, without raising an error.
//
// The *finding* for a production is `no_error`, an error, or a `trial`. The last is for an action that is a template:
// to look at it can raise an error in its body, so that waits until refusal.hpp can keep the trace short.
namespace unleft::detail {

template <class Key>
struct pattern_text;

template <fixed_string Text>
struct pattern_text<text_key<Text>> {
    static constexpr text_buffer text() { return filled_in("{0}", {Text.view()}); }
};

template <class Head, class... Body>
struct pattern_text<type_key<Head, Body...>> {
    static constexpr text_buffer text() {
        text_buffer out;
        out << name_v<Head> << " ->";
        ((out << ' ' << name_v<Body>), ...);
        return out;
    }
};

template <class Source, production_id Id>
struct production_text {
    static constexpr text_buffer text() { return pattern_for(Source::value, Id); }
};

/// `Text::text()` names the production.
template <class Text, class Given, class T>
constexpr auto check_result() {
    using given = std::remove_cvref_t<value_given<Given, T>>;
    if constexpr (!suits<Given, T>)
        return std::type_identity<wrong_result<shown<Text, longest_shown / 2>, given, T>>{};
    else if constexpr (std::is_lvalue_reference_v<Given> || std::is_same_v<given, T>)
        return std::type_identity<no_error>{};
    else if constexpr (would_dangle<given, T>::value)
        return std::type_identity<dangling_view<shown<Text, longest_shown / 2>, given, T>>{};
    else
        return std::type_identity<no_error>{};
}

// These stand in for the first argument of an action that cannot be called, to find out whether that one is the cause.
// NOLINTBEGIN(*-explicit-*)
struct any_context {
    template <class State>
    operator context<State>&() const;
};

struct any_lvalue {
    template <class T>
    operator T&() const;
};

struct any_temporary {
    template <class T>
    operator T() const;
};
// NOLINTEND(*-explicit-*)

template <class Callable, class... Arguments>
concept takes = !std::is_same_v<typename call_result<Callable, value_list<Arguments...>>::type, not_callable>;

template <class State, class... Others>
void context_among(value_list<context<State>, Others...>);

template <class... Parameters>
auto without_references(value_list<Parameters...>) -> value_list<std::remove_cvref_t<Parameters>...>;

template <class Callable>
concept begins_with_context =
    requires { detail::context_among(detail::without_references(parameters_of<Callable>{})); };

template <class Callable, class... Arguments>
concept takes_temporary_context = has_one_signature<Callable> && !takes<Callable, any_lvalue, Arguments...> &&
                                  takes<Callable, any_temporary, Arguments...>;

template <class Callable>
concept lacks_context = has_one_signature<Callable> && !begins_with_context<Callable>;

template <class Text, class Callable, class... Arguments>
constexpr auto refuse_arguments(value_list<Arguments...> /*arguments*/) {
    constexpr auto production = shown<Text, longest_shown / 2>;
    if constexpr (begins_with_context<Callable>)
        return std::type_identity<context_without_with_context<production>>{};
    else
        return std::type_identity<wrong_arguments<production, Arguments...>>{};
}

template <class Text, class Callable, class State, class... Arguments>
constexpr auto refuse_arguments(value_list<context<State>&, Arguments...> /*arguments*/) {
    constexpr auto production = shown<Text, longest_shown / 2>;
    constexpr bool has_state = !std::is_same_v<State, no_state>;
    if constexpr (!has_state && follows_missing_state<Text>)
        return std::type_identity<reported>{};
    else if constexpr (lacks_context<Callable> || takes_temporary_context<Callable, Arguments...>)
        return std::type_identity<wrong_context_parameter<production>>{};
    else if constexpr (!takes<Callable, any_lvalue, Arguments...>)
        return std::type_identity<wrong_arguments<production, Arguments...>>{};
    else if constexpr (takes<Callable, any_context, Arguments...>)
        return std::conditional<has_state, wrong_state<production, State>, no_state_given<production>>{};
    else
        return std::type_identity<wrong_context_parameter<production>>{};
}

/// An action is passed the `Fewer` arguments if it takes them, and otherwise `All`. Its rule has the type `T`.
template <class Key, class Callable, class T, class Fewer, class All = Fewer>
struct trial {
    static constexpr auto find_error() {
        using first = typename call_result<Callable, Fewer>::type;
        using returned =
            typename call_result<Callable, std::conditional_t<std::is_same_v<first, not_callable>, All, Fewer>>::type;
        if constexpr (std::is_same_v<returned, not_callable>)
            return detail::refuse_arguments<pattern_text<Key>, Callable>(All{});
        else
            return check_result<pattern_text<Key>, returned, T>();
    }
};

template <class Finding>
inline constexpr bool is_trial = false;
template <class... Parts>
inline constexpr bool is_trial<trial<Parts...>> = true;

template <class Lexer, class State, production_id Id, class Option, class T, class... Values>
constexpr auto trial_for(value_list<Values...> /*values*/) {
    using action = decltype(Option::action);
    using callable = typename action_call<action>::callable;
    if constexpr (has_special_arguments(grammar_of<Lexer>, binding_of<Lexer>, Id)) {
        using fewer = argument_sources<argument_plan<Lexer, Id, false>>;
        using all = argument_sources<argument_plan<Lexer, Id, true>>;
        return trial<typename Option::key, callable, T,
                     decltype(special_arguments<action, State, value_list<Values...>>(fewer{})),
                     decltype(special_arguments<action, State, value_list<Values...>>(all{}))>{};
    } else {
        return trial<typename Option::key, callable, T, call_arguments<action, State, Values...>>{};
    }
}

template <class Text, class T, class... Values>
constexpr auto check_passing_on(value_list<Values...> /*values*/) {
    if constexpr (sizeof...(Values) == 1)
        return check_result<Text, Values..., T>();
    else
        return std::type_identity<missing_action<shown<Text, longest_shown / 2>, Values...>>{};
}

// In place of the state's type, before a call tells it. An action with a context must wait for that.
struct any_state {};
struct any_state_and_no_trials {};

template <class Action, class State>
inline constexpr bool must_wait = false;
template <class Action>
inline constexpr bool must_wait<Action, any_state> = action_call<Action>::has_context;
template <class Action>
inline constexpr bool must_wait<Action, any_state_and_no_trials> =
    action_call<Action>::has_context || !has_one_signature<Action>;

template <class Lexer, class State, production_id Id>
constexpr auto check_production() {
    using config = typename Lexer::configuration;
    constexpr production written = grammar_of<Lexer>.productions.data[Id];
    constexpr int action = binding_of<Lexer>.action_of.data[Id];
    using type = value_t<Lexer, written.head>;
    using values = values_at<Lexer, written.begin, indices<written.end - written.begin - 1>>;
    if constexpr (action != none) {
        using option = option_at<config, action>;
        using caller = action_call<decltype(option::action)>;
        if constexpr (must_wait<decltype(option::action), State>) {
            return std::type_identity<no_error>{};
        } else {
            using state = std::conditional_t<caller::has_context, State, no_state>;
            using planned = decltype(trial_for<Lexer, state, Id, option, type>(typename values::type{}));
            if constexpr (has_one_signature<typename caller::callable>)
                return planned::find_error();
            else
                return std::type_identity<planned>{};
        }
    } else if constexpr (std::is_void_v<type>) {
        return std::type_identity<no_error>{};
    } else if constexpr (drops_operator<Lexer, Id, typename values::type>()) {
        return std::type_identity<operator_without_action<shown<production_text<typename config::source, Id>>>>{};
    } else {
        return check_passing_on<production_text<typename config::source, Id>, type>(typename values::type{});
    }
}

template <class Lexer, symbol_id Bracket>
constexpr auto check_bracket() {
    using elements = common_element<Lexer, Bracket>;
    if constexpr (elements::other == none)
        return std::type_identity<no_error>{};
    else
        return std::type_identity<mixed_values<shown<name_in_grammar<Lexer, Bracket>, longest_shown / 2>,
                                               typename elements::type, typename elements::other_type>>{};
}

/// What is checked: the brackets whose values are wanted, as ~symbol, and then productions.
struct check_list {
    buffer<int> entries;

    /// A production without an action counts only if it is among those that a parse can reduce.
    constexpr check_list(const flat_grammar& g, const binding& bindings, slice<production_id> reduced) {
        buffer<int> is_reduced(g.written, 0);
        for (const production_id id : reduced) is_reduced.data[id] = 1;
        const int least_wanted = reduced.empty() ? binding::by_action : binding::by_rule;
        for (const symbol_id rule : g.rules)
            if (bindings.is_wanted.data[rule] >= least_wanted && bindings.is_literal[rule] == 0) entries.push(~rule);
        for (production_id id = 0; id != g.written; ++id)
            if (bindings.action_of.data[id] != none ||
                (is_reduced.data[id] != 0 && !g.is_bracket(g.productions.data[id].head)))
                entries.push(id);
    }

    constexpr auto stored(auto& keep) { return keep(entries); }
};

/// `Plan` is `void` while no rule has been chosen as the start.
template <class Config, class Plan>
struct check_list_task {
    static constexpr ready<check_list> start() {
        if constexpr (std::is_void_v<Plan>)
            return {{Config::source::value, bound<Config>, {}}};
        else
            return {{Config::source::value, bound<Config>, outcome<layout_task<Config, Plan>>.value.productions.all()}};
    }
};

template <class Lexer, class State, int Entry>
constexpr auto check_entry() {
    if constexpr (Entry < 0)
        return check_bracket<Lexer, ~Entry>();
    else
        return check_production<Lexer, State, Entry>();
}

template <class... Findings>
struct findings {
    static constexpr int first = first_true({(!std::is_same_v<Findings, no_error> && !is_trial<Findings>)...});

    /// The first that is known without a trial, or `no_error`.
    using error = typename type_list<no_error, Findings...>::template at<first + 1>;
};

template <class Lexer, class State, class Task, int... Index>
auto check_entries(std::integer_sequence<int, Index...>)
    -> findings<typename decltype(check_entry<Lexer, State, outcome<Task>.value.entries.data[Index]>())::type...>;

/// The findings on the actions of a parser whose grammar and options are sound.
template <class Lexer, class State, class Plan, class Task = check_list_task<typename Lexer::configuration, Plan>>
using findings_on_actions = decltype(check_entries<Lexer, State, Task>(indices<outcome<Task>.value.entries.size>{}));

template <class Finding>
struct settled {
    using type = Finding;
};

template <class... Parts>
struct settled<trial<Parts...>> : decltype(trial<Parts...>::find_error()){};

/// The first error, once the trials have been made.
template <class... Findings>
constexpr auto first_error(findings<Findings...> /*all*/) {
    using known = typename findings<Findings...>::error;
    if constexpr (!std::is_same_v<known, no_error> || all_of<!is_trial<Findings>...>)
        return std::type_identity<known>{};
    else
        return std::type_identity<typename findings<typename settled<Findings>::type...>::error>{};
}

template <class Findings>
using error_among = typename decltype(detail::first_error(Findings{}))::type;

} // namespace unleft::detail
