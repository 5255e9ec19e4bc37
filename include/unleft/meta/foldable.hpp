#pragma once

#include <unleft/meta/grammar.hpp>

#include <boost/hana/concept/foldable.hpp>
#include <boost/hana/concept/product.hpp>
#include <boost/hana/concept/sequence.hpp>
#include <boost/hana/first.hpp>
#include <boost/hana/for_each.hpp>
#include <boost/hana/length.hpp>
#include <boost/hana/second.hpp>
#include <boost/hana/type.hpp>
#include <boost/hana/unpack.hpp>

#include <type_traits>
#include <utility>

// From `rules`, `rule` and `seq` to Hana's algorithms, and from Hana's Sequences to `rules`.

/// The elements of `rules` are its rules.
template <>
struct boost::hana::unpack_impl<unleft::rules_tag> {
    template <class... Rules, class Function>
    static constexpr decltype(auto) apply(const unleft::rules<Rules...>& /*rules*/, Function&& function) {
        return std::forward<Function>(function)(Rules{}...);
    }
};

/// The elements of a `rule` are its alternatives. Its head is the member type `head`.
template <>
struct boost::hana::unpack_impl<unleft::rule_tag> {
    template <class Head, class... Alternatives, class Function>
    static constexpr decltype(auto) apply(const unleft::rule<Head, Alternatives...>& /*rule*/, Function&& function) {
        return std::forward<Function>(function)(Alternatives{}...);
    }
};

/// The elements of a `seq` are `hana::type`s, because a symbol may be incomplete.
template <>
struct boost::hana::unpack_impl<unleft::seq_tag> {
    template <class... Symbols, class Function>
    static constexpr decltype(auto) apply(const unleft::seq<Symbols...>& /*seq*/, Function&& function) {
        return std::forward<Function>(function)(boost::hana::type_c<Symbols>...);
    }
};

namespace unleft::detail {

struct as_type_list {
    template <class... Elements>
    constexpr seq<Elements...> operator()(const Elements&... /*elements*/) const {
        return {};
    }
};

/// The types of the elements of a Foldable, as a `seq`.
template <class Foldable>
    requires(boost::hana::Foldable<Foldable>::value)
using elements_of = decltype(boost::hana::unpack(std::declval<const Foldable&>(), as_type_list{}));

template <class Head, class... Symbols>
auto rule_of_types(const Head&, seq<Symbols...>) -> rule<typename Head::type, seq<typename Symbols::type...>>;

template <class Production>
    requires(boost::hana::Product<Production>::value)
using rule_of_product = decltype(detail::rule_of_types(
    boost::hana::first(std::declval<Production>()),
    elements_of<std::remove_cvref_t<decltype(boost::hana::second(std::declval<Production>()))>>{}));

template <class... Productions>
auto rules_of_products(seq<Productions...>) -> rules<rule_of_product<Productions>...>;

/// For a Sequence of productions, each a Product of the head's `hana::type` and a Foldable of the body's.
template <class Sequence>
    requires(boost::hana::Sequence<Sequence>::value)
using rules_of_sequence = decltype(detail::rules_of_products(elements_of<Sequence>{}));

} // namespace unleft::detail
