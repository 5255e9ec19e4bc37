#pragma once

#include <unleft/meta/rule_types.hpp>
#include <unleft/meta/traits.hpp>

#include <type_traits>
#include <utility>

// FIRST and FOLLOW as types.
namespace unleft {
namespace detail {

template <class Source, symbol_id Terminal>
struct type_of_token {
    using type = type_of_item<Source, Terminal>;
};

template <class Source>
struct type_of_token<Source, none> {
    using type = end_of_input;
};

template <class Source, class Symbol, bool IsFirst>
struct set_query {
    static constexpr buffer<int> elements() {
        const first_follow& sets = outcome<first_follow_task<Source>>;
        constexpr symbol_id id = rule_id<Source, Symbol>::value;
        return sets.first_sets.elements(IsFirst ? sets.first(id) : sets.follow(id));
    }

    // Functions, because clang 14 does not free a temporary in a template argument.
    static constexpr int count() { return elements().size; }
    static constexpr int element(int index) { return elements()[index]; }

    template <int... Index>
    static auto as_types(std::integer_sequence<int, Index...>)
        -> seq<typename type_of_token<Source, outcome<first_follow_task<Source>>.terminals[element(Index)]>::type...>;
};

template <class Source, class Symbol, bool IsFirst>
struct set_type {
    using query = set_query<Source, Symbol, IsFirst>;
    using type = decltype(query::as_types(indices<query::count()>{}));
};

template <class G, class Symbol, bool IsFirst>
using set_of =
    typename type_unless_failed<sets_report<source_of<G>>, set_type<source_of<G>, Symbol, IsFirst>, seq<>>::type;

template <class Source, class Symbol>
struct nullable_question {
    using report = task_report<Source, left_corners_task<Source>>;
    using fallback = after_error;
    static constexpr bool answer() {
        return id_of<Source, Symbol> != none && outcome<left_corners_task<Source>>.is_nullable(id_of<Source, Symbol>);
    }
};

} // namespace detail

/// Whether `Symbol` derives the empty sentence.
template <any_grammar G, class Symbol>
inline constexpr auto is_nullable_v = detail::answer_to<detail::nullable_question<detail::source_of<G>, Symbol>>::value;

/// The terminals that the rule `Symbol` can begin with, as a `seq`, in the order of their first use in the grammar.
template <any_grammar G, class Symbol>
using first_t = detail::set_of<G, Symbol, true>;

/// The terminals that can follow the rule `Symbol`, in the same order, after `end_of_input` if that can.
template <any_grammar G, class Symbol>
using follow_t = detail::set_of<G, Symbol, false>;

} // namespace unleft
