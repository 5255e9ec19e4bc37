#pragma once

#include <unleft/meta/foldable.hpp>
#include <unleft/meta/metafunctions.hpp>
#include <unleft/meta/rule_types.hpp>
#include <unleft/meta/set_types.hpp>
#include <unleft/meta/top_down.hpp>
#include <unleft/meta/traits.hpp>

#include <boost/hana/bool.hpp>
#include <boost/hana/equal.hpp>
#include <boost/hana/integral_constant.hpp>
#include <boost/hana/length.hpp>
#include <boost/hana/pair.hpp>
#include <boost/hana/tuple.hpp>
#include <boost/hana/type.hpp>

#include <utility>

// Grammars as Hana values. A production is a pair of the head's type and a tuple of the body's.
namespace unleft {
namespace detail {

template <class Head, class Body>
struct hana_production;

template <class Head, class... Symbols>
struct hana_production<Head, seq<Symbols...>> {
    using type = boost::hana::pair<boost::hana::type<Head>, boost::hana::tuple<boost::hana::type<Symbols>...>>;
};

template <class = void>
constexpr int count_productions(const flat_grammar& g) {
    int count = 0;
    for (const symbol_id rule : g.rules) count += g.symbols[rule].count;
    return count;
}

/// The start symbol's come first.
template <class = void>
constexpr production_id nth_production_from_start(const flat_grammar& g, int index) {
    const symbol_entry* rule = &g.symbols[g.start];
    for (int next = 0; index >= rule->count; rule = g.symbols.data + g.rules.data[next++]) {
        index -= rule->count;
        next += g.rules.data[next] == g.start ? 1 : 0;
    }
    return rule->first + index;
}

template <class Source, production_id Id, bool Marked>
using hana_production_at = typename hana_production<type_of_item<Source, Source::value.productions.data[Id].head>,
                                                    typename body_type<Source, Id, Marked>::type>::type;

template <class Source, bool Marked, class Productions = indices<count_productions(Source::value)>>
struct all_productions;

template <class Source, bool Marked, int... Index>
struct all_productions<Source, Marked, std::integer_sequence<int, Index...>> {
    using type =
        boost::hana::tuple<hana_production_at<Source, nth_production_from_start(Source::value, Index), Marked>...>;
};

template <class G, bool Marked>
using productions_of =
    typename type_unless_failed<source_of<G>, all_productions<source_of<G>, Marked>, boost::hana::tuple<>>::type;

} // namespace detail

/// The whole grammar as a Hana tuple of productions. Meant for up to some hundreds of them.
template <any_grammar G>
inline constexpr auto productions_v = detail::productions_of<G, false>{};

/// The same, with a `reduce<…>` wherever the grammar as written would reduce.
template <any_grammar G>
inline constexpr auto marked_productions_v = detail::productions_of<G, true>{};

/// A `method` as an argument of a function object. A plain one cannot choose the type of the result.
template <method How>
inline constexpr boost::hana::integral_constant<method, How> method_c{};

namespace detail {

template <class T>
concept grammar_type_value =
    any_grammar<typename T::type> && std::is_base_of_v<boost::hana::basic_type<typename T::type>, T>;

/// What the function objects take: a grammar's value or its `hana::type`, or any Sequence of productions.
template <class T>
concept grammar_argument = any_grammar<T> || grammar_type_value<T> || any_grammar<rules_of_sequence<T>>;

template <class T>
constexpr auto grammar_for_argument() {
    if constexpr (any_grammar<T>)
        return std::type_identity<T>{};
    else if constexpr (grammar_type_value<T>)
        return std::type_identity<typename T::type>{};
    else
        return std::type_identity<rules_of_sequence<T>>{};
}

template <class T>
using grammar_in = typename decltype(grammar_for_argument<T>())::type;

/// A result in the form that the argument had.
template <class Argument, class Result>
constexpr auto result_like() {
    if constexpr (grammar_type_value<Argument>)
        return boost::hana::type_c<Result>;
    else
        return productions_v<Result>;
}

template <class Option>
concept method_constant = std::is_same_v<decltype(Option::value), const method>;

template <class Option>
constexpr auto value_of_option() {
    static_assert(!std::is_same_v<Option, method>,
                  "unleft: a function object takes a method as a constant: write method_c<method::textbook>.");
    if constexpr (method_constant<Option>)
        return Option::value;
    else
        return Option{};
}

struct rewrite_function {
    template <grammar_argument G, class... Options>
        requires((rewrite_option<Options> || method_constant<Options>) && ...)
    constexpr auto operator()(const G& /*grammar*/, Options... /*options*/) const {
        return result_like<G, remove_left_recursion_t<grammar_in<G>, value_of_option<Options>()...>>();
    }
};

template <template <class, lossy_option...> class Metafunction>
struct grammar_function {
    template <grammar_argument G, std::same_as<lossy_option>... Lossy>
    constexpr auto operator()(const G& /*grammar*/, Lossy... /*lossy*/) const {
        return result_like<G, Metafunction<grammar_in<G>, Lossy{}...>>();
    }
};

template <template <class> class Question>
struct grammar_predicate {
    template <grammar_argument G>
    constexpr auto operator()(const G& /*grammar*/) const {
        return boost::hana::bool_c<static_cast<bool>(answer_to<Question<source_of<grammar_in<G>>>>::value)>;
    }
};

struct nullable_predicate {
    template <grammar_argument G, class Symbol>
    constexpr auto operator()(const G& /*grammar*/, boost::hana::basic_type<Symbol> /*symbol*/) const {
        return boost::hana::bool_c<static_cast<bool>(is_nullable_v<grammar_in<G>, Symbol>)>;
    }
};

template <bool IsFirst>
struct set_function {
    template <grammar_argument G, class Rule>
    constexpr auto operator()(const G& /*grammar*/, boost::hana::basic_type<Rule> /*rule*/) const {
        return as_tuple(set_of<grammar_in<G>, Rule, IsFirst>{});
    }

private:
    template <class... Symbols>
    static constexpr auto as_tuple(seq<Symbols...> /*set*/) {
        return boost::hana::tuple_t<Symbols...>;
    }
};

// A template template parameter takes neither constraints nor further parameters.
template <class G, lossy_option... Lossy>
using default_factor = left_factor_t<G, Lossy...>;
template <class G, lossy_option... Lossy>
using default_top_down = top_down_t<G, Lossy...>;
template <class G, lossy_option... Lossy>
using default_trim = trim_t<G, Lossy...>;
template <class Source>
using default_ll1_question = ll1_question<without_overlaps<Source>>;

} // namespace detail

/// A Sequence of productions gives a tuple of them; `hana::type_c<G>` gives a `hana::type`.
/// Each takes `lossy`, and `remove_left_recursion` also `method_c<…>`, `order<…>` and `no_empty_tails`.
inline constexpr detail::rewrite_function remove_left_recursion{};
inline constexpr detail::grammar_function<detail::default_factor> left_factor{};
inline constexpr detail::grammar_function<detail::default_top_down> top_down{};
inline constexpr detail::grammar_function<detail::default_trim> trim{};

/// A Sequence of productions or `hana::type_c<G>` gives a `hana::bool_`.
inline constexpr detail::grammar_predicate<detail::left_recursion_question> is_left_recursive{};
inline constexpr detail::grammar_predicate<detail::default_ll1_question> is_ll1{};

/// A grammar as above and a symbol's `hana::type` give a `hana::bool_`.
inline constexpr detail::nullable_predicate is_nullable{};

/// A grammar as above and a rule's `hana::type` give a tuple of `hana::type`s, in the order of `first_t`.
inline constexpr detail::set_function<true> first{};
inline constexpr detail::set_function<false> follow{};

} // namespace unleft
