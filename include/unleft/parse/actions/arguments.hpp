#pragma once

#include <unleft/parse/actions/action_call.hpp>
#include <unleft/parse/actions/brackets.hpp>
#include <unleft/parse/actions/value_types.hpp>

#include <cstddef>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>

// The arguments of an action whose pattern has a `_`, or whose production has a bracket of literals.
namespace unleft::detail {

/// Where an argument of an action comes from: the production's value with this index, or else the text of the
/// literal at the position ~index in the grammar's items.
using argument_source = int;

/// `has_value` tells for each child whether it has one.
constexpr buffer<argument_source> plan_arguments(const flat_grammar& g, const binding& bindings, production_id id,
                                                 const bool* has_value, bool with_literal_brackets) {
    buffer<argument_source> sources;
    const production& p = g.productions[id];
    for (int at = p.begin, values = 0; at != p.end - 1; ++at) {
        if (has_value[at - p.begin]) {
            if (bindings.is_literal[g.items[at]] == 0 || bindings.has_wildcard_at(at) || with_literal_brackets)
                sources.push(values);
            ++values;
        } else if (bindings.has_wildcard_at(at)) {
            sources.push(~at);
        }
    }
    return sources;
}

/// Whether an action gets anything but just the production's values.
constexpr bool has_special_arguments(const flat_grammar& g, const binding& bindings, production_id id) {
    for (int at = g.productions[id].begin; at != g.productions[id].end - 1; ++at)
        if (bindings.has_wildcard_at(at) || (g.is_bracket(g.items[at]) && bindings.is_literal[g.items[at]] != 0))
            return true;
    return false;
}

template <class Lexer, production_id Id, bool WithLiteralBrackets,
          class Children = indices<grammar_of<Lexer>.written_body(Id).size>>
struct argument_plan;

template <class Lexer, production_id Id, bool WithLiteralBrackets, int... Child>
struct argument_plan<Lexer, Id, WithLiteralBrackets, std::integer_sequence<int, Child...>> {
    static constexpr bool has_value[sizeof...(Child)] = {
        !std::is_void_v<value_t<Lexer, grammar_of<Lexer>.written_body(Id)[Child]>>...};
    static constexpr buffer<argument_source> sources() {
        return plan_arguments(grammar_of<Lexer>, binding_of<Lexer>, Id, has_value, WithLiteralBrackets);
    }

    // Functions, because clang 14 does not free a temporary in a template argument.
    static constexpr int count() { return sources().size; }
    static constexpr argument_source source(int index) { return sources()[index]; }

    template <int... Index>
    static auto as_sequence(std::integer_sequence<int, Index...>) -> std::integer_sequence<int, source(Index)...>;
};

template <class Plan>
using argument_sources = decltype(Plan::as_sequence(indices<Plan::count()>{}));

template <class Values, argument_source Source>
struct argument_type {
    using type = std::string_view;
};

template <class... Values, argument_source Source>
    requires(Source >= 0)
struct argument_type<value_list<Values...>, Source> {
    using type = typename type_list<Values...>::template at<Source>;
};

template <class Action, class State, class Values, int... Source>
auto special_arguments(std::integer_sequence<int, Source...>)
    -> call_arguments<Action, State, typename argument_type<Values, Source>::type...>;

/// Each of the `Pickers` gives one argument, from a tuple of the production's values.
template <class... Pickers>
struct picked_arguments {};

template <int Index>
struct pick_value {
    template <class Tuple>
    static constexpr decltype(auto) from(Tuple& values) {
        return std::move(std::get<static_cast<std::size_t>(Index)>(values));
    }
};

template <class Literal>
struct pick_literal {
    template <class Tuple>
    static constexpr std::string_view from(Tuple& /*values*/) {
        return Literal::text();
    }
};

template <class Lexer, argument_source Source>
constexpr auto find_picker() {
    if constexpr (Source < 0)
        return pick_literal<literal_between<Lexer, ~Source, ~Source + 1>>{};
    else
        return pick_value<Source>{};
}

template <class Lexer, int... Source>
auto pickers_for(std::integer_sequence<int, Source...>) -> picked_arguments<decltype(find_picker<Lexer, Source>())...>;

/// A bracket that holds only literals is passed only to an action that has a parameter for it.
template <class Lexer, class State, production_id Id, class Action>
constexpr auto find_special_arguments() {
    constexpr production written = grammar_of<Lexer>.productions[Id];
    using values = typename values_at<Lexer, written.begin, indices<written.end - written.begin - 1>>::type;
    using fewer = argument_sources<argument_plan<Lexer, Id, false>>;
    using returned = typename call_result<typename action_call<Action>::callable,
                                          decltype(special_arguments<Action, State, values>(fewer{}))>::type;
    if constexpr (std::is_same_v<returned, not_callable>)
        return decltype(pickers_for<Lexer>(argument_sources<argument_plan<Lexer, Id, true>>{})){};
    else
        return decltype(pickers_for<Lexer>(fewer{})){};
}

} // namespace unleft::detail
