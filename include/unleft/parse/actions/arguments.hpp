#pragma once

#include <unleft/parse/actions/brackets.hpp>
#include <unleft/parse/actions/value_types.hpp>

#include <cstddef>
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

template <class Lexer, argument_source Source, class Tuple>
constexpr decltype(auto) argument_from([[maybe_unused]] Tuple& values) {
    if constexpr (Source < 0)
        return text_constant<literal_text<Lexer, ~Source, ~Source + 1>>.view();
    else
        return std::move(std::get<static_cast<std::size_t>(Source)>(values));
}

} // namespace unleft::detail
