#pragma once

#include <unleft/meta/metafunctions.hpp>
#include <unleft/meta/rule_types.hpp>
#include <unleft/meta/set_types.hpp>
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

constexpr int count_productions(const flat_grammar& g) {
    int count = 0;
    for (const symbol_id rule : g.rules) count += g.symbols[rule].count;
    return count;
}

/// The start symbol's come first.
constexpr production_id nth_production_from_start(const flat_grammar& g, int index) {
    const symbol_entry* rule = &g.symbols[g.start];
    for (int next = 0; index >= rule->count; rule = g.symbols.data + g.rules.data[next++]) {
        index -= rule->count;
        next += g.rules.data[next] == g.start ? 1 : 0;
    }
    return rule->first + index;
}

template <class Source, production_id Id>
using hana_production_at = typename hana_production<type_of_item<Source, Source::value.productions.data[Id].head>,
                                                    typename body_type<Source, Id, false>::type>::type;

template <class Source, class Productions = indices<count_productions(Source::value)>>
struct all_productions;

template <class Source, int... Index>
struct all_productions<Source, std::integer_sequence<int, Index...>> {
    using type = boost::hana::tuple<hana_production_at<Source, nth_production_from_start(Source::value, Index)>...>;
};

} // namespace detail

/// The whole grammar as a Hana tuple of productions. Meant for up to some hundreds of them.
template <any_grammar G>
inline constexpr
    typename detail::type_unless_failed<detail::source_of<G>, detail::all_productions<detail::source_of<G>>,
                                        boost::hana::tuple<>>::type productions_v{};

namespace detail {

template <class T>
concept grammar_type_value =
    any_grammar<typename T::type> && std::is_base_of_v<boost::hana::basic_type<typename T::type>, T>;

template <template <class> class Metafunction>
struct grammar_function {
    template <class... Productions>
        requires any_grammar<boost::hana::tuple<Productions...>>
    constexpr auto operator()(const boost::hana::tuple<Productions...>& /*productions*/) const {
        return productions_v<Metafunction<boost::hana::tuple<Productions...>>>;
    }

    template <grammar_type_value Type>
    constexpr auto operator()(const Type& /*type*/) const {
        return boost::hana::type_c<Metafunction<typename Type::type>>;
    }
};

template <template <class> class Question>
struct grammar_predicate {
    template <any_grammar G>
    constexpr auto operator()(const G& /*grammar*/) const {
        return boost::hana::bool_c<static_cast<bool>(answer_to<Question<source_of<G>>>::value)>;
    }

    template <grammar_type_value Type>
    constexpr auto operator()(const Type& /*type*/) const {
        return boost::hana::bool_c<static_cast<bool>(answer_to<Question<source_of<typename Type::type>>>::value)>;
    }
};

template <bool IsFirst>
struct set_function {
    template <any_grammar G, class Rule>
    constexpr auto operator()(const G& /*grammar*/, boost::hana::basic_type<Rule> /*rule*/) const {
        return as_tuple(set_of<G, Rule, IsFirst>{});
    }

    template <grammar_type_value Type, class Rule>
    constexpr auto operator()(const Type& /*type*/, boost::hana::basic_type<Rule> /*rule*/) const {
        return as_tuple(set_of<typename Type::type, Rule, IsFirst>{});
    }

private:
    template <class... Symbols>
    static constexpr auto as_tuple(seq<Symbols...> /*set*/) {
        return boost::hana::tuple_t<Symbols...>;
    }
};

// A template template parameter takes neither constraints nor further parameters.
template <class G>
using default_rewrite = remove_left_recursion_t<G>;
template <class G>
using default_factor = left_factor_t<G>;
template <class G>
using default_trim = trim_t<G>;
template <class Source>
using default_ll1_question = ll1_question<Source>;

} // namespace detail

/// A tuple of productions gives a tuple; `hana::type_c<G>` gives a `hana::type`.
inline constexpr detail::grammar_function<detail::default_rewrite> remove_left_recursion{};
inline constexpr detail::grammar_function<detail::default_factor> left_factor{};
inline constexpr detail::grammar_function<detail::default_trim> trim{};

/// A tuple of productions or `hana::type_c<G>` gives a `hana::bool_`.
inline constexpr detail::grammar_predicate<detail::left_recursion_question> is_left_recursive{};
inline constexpr detail::grammar_predicate<detail::default_ll1_question> is_ll1{};

/// A grammar as above and a rule's `hana::type` give a tuple of `hana::type`s, in the order of `first_t`.
inline constexpr detail::set_function<true> first{};
inline constexpr detail::set_function<false> follow{};

} // namespace unleft
