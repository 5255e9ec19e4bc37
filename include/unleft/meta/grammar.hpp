#pragma once

#include <unleft/notation/notations.hpp>
#include <unleft/support/fixed_string.hpp>

#include <boost/hana/pair.hpp>
#include <boost/hana/tuple.hpp>
#include <boost/hana/type.hpp>

#include <string_view>
#include <type_traits>

// The ways to write a grammar. Each has a *source*: a class whose `value` is the flat grammar, computed when named.
namespace unleft {

// Hana's tags for the three. meta/foldable.hpp makes them Foldable.
struct seq_tag {};
struct rule_tag {};
struct rules_tag {};

template <class... Symbols>
struct seq {
    using hana_tag = seq_tag;
};

template <class Head, class... Alternatives>
struct rule {
    using hana_tag = rule_tag;
    using head = Head;
};

namespace detail {

template <class T>
inline constexpr bool is_seq = false;
template <class... Symbols>
inline constexpr bool is_seq<seq<Symbols...>> = true;

template <bool... Values>
inline constexpr bool all_of =
    std::is_same_v<std::integer_sequence<bool, true, Values...>,
                   std::integer_sequence<bool, Values..., true>>; // clang stops a fold at 256 terms

template <class T>
inline constexpr bool is_rule_type = false;
template <class Head, class... Alternatives>
inline constexpr bool is_rule_type<rule<Head, Alternatives...>> = all_of<is_seq<Alternatives>...>;

template <class G>
struct text_source;

template <class... Rules>
struct types_source;

/// The result of a metafunction.
template <class Source>
struct computed_grammar {
    using unleft_source = Source;
};

} // namespace detail

/// A grammar as text. Derive a `struct` from it, so that errors and mangled names hold its name and not the text.
template <fixed_string Text, notation Notation = notation::plain>
struct grammar {
    static constexpr std::string_view unleft_text{Text.chars, sizeof(Text.chars) - 1};
    static constexpr notation unleft_notation = Notation;
};

/// A grammar as types. The first head is the start symbol; a type that heads no rule is a terminal.
template <class... Rules>
    requires detail::all_of<detail::is_rule_type<Rules>...>
struct rules {
    using hana_tag = rules_tag;
    using unleft_source = detail::types_source<Rules...>;
};

namespace detail {

template <class G>
struct source_for {};

template <class G>
    requires requires { G::unleft_notation; }
struct source_for<G> {
    using type = text_source<G>;
};

template <class G>
    requires requires { typename G::unleft_source; }
struct source_for<G> {
    using type = typename G::unleft_source;
};

template <class Production>
struct rule_for_pair {};

template <class Head, class... Body>
struct rule_for_pair<boost::hana::pair<Head, boost::hana::tuple<Body...>>> {
    using type = rule<typename Head::type, seq<typename Body::type...>>;
};

template <class... Productions>
    requires requires { typename types_source<typename rule_for_pair<Productions>::type...>; }
struct source_for<boost::hana::tuple<Productions...>> {
    using type = types_source<typename rule_for_pair<Productions>::type...>;
};

template <class G>
using source_of = typename source_for<std::remove_cv_t<G>>::type;

} // namespace detail

/// `grammar<…>`, `rules<…>`, a metafunction's result, a class derived from one of them, or a Hana tuple of productions.
template <class G>
concept any_grammar = requires { typename detail::source_for<std::remove_cv_t<G>>::type; };

} // namespace unleft
