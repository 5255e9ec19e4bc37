#pragma once

#include <unleft/meta/rule_types.hpp>
#include <unleft/parse/options/configuration.hpp>
#include <unleft/support/slot.hpp>

#include <optional>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

// The type of each symbol's value. `void` means that it has none.
//
// `Lexer::configuration` is the parser's, and `Lexer::value_for<Matcher>` is the value of a token.
namespace unleft::detail {

template <class Lexer, symbol_id Symbol>
constexpr auto find_value_type();

template <class Lexer, symbol_id Symbol>
struct value_type_of {
    using type = typename decltype(find_value_type<Lexer, Symbol>())::type;
};

template <class Lexer, symbol_id Symbol>
using value_t = typename value_type_of<Lexer, Symbol>::type;

template <class Lexer>
inline constexpr const flat_grammar& grammar_of = Lexer::configuration::source::value;

template <class Lexer>
inline constexpr const binding& binding_of = bound<typename Lexer::configuration>;

template <class... Values>
struct value_list {
    static constexpr int size = sizeof...(Values);
};

template <class Kept, class... Values>
struct without_void {
    using type = Kept;
};

template <class... Kept, class First, class... Rest>
struct without_void<value_list<Kept...>, First, Rest...>
    : without_void<std::conditional_t<std::is_void_v<First>, value_list<Kept...>, value_list<Kept..., First>>,
                   Rest...> {};

/// The values of the grammar's items from `Begin` on.
template <class Lexer, int Begin, class Positions>
struct values_at;

template <class Lexer, int Begin, int... Position>
struct values_at<Lexer, Begin, std::integer_sequence<int, Position...>>
    : without_void<value_list<>, value_t<Lexer, grammar_of<Lexer>.items[Begin + Position]>...> {};

template <class... Values>
auto bundle(value_list<Values...>) -> std::type_identity<std::tuple<Values...>>;
template <class Value>
auto bundle(value_list<Value>) -> std::type_identity<Value>;
auto bundle(value_list<>) -> std::type_identity<void>;

/// What one alternative of a bracket gives: nothing, its one value, or a tuple.
template <class Lexer, production_id Id>
struct element_type_of {
    static constexpr production element = element_of(grammar_of<Lexer>, grammar_of<Lexer>.productions[Id]);
    using type = typename decltype(detail::bundle(
        typename values_at<Lexer, element.begin, indices<element.end - element.begin>>::type{}))::type;
};

template <class Lexer, symbol_id Symbol>
struct name_in_grammar {
    static constexpr text_buffer text() { return filled_in("{0}", {grammar_of<Lexer>.name(Symbol)}); }
};

template <class Lexer, symbol_id Bracket, class Alternatives = indices<grammar_of<Lexer>.symbols[Bracket].count>>
struct common_element;

template <class Lexer, symbol_id Bracket, int... Index>
struct common_element<Lexer, Bracket, std::integer_sequence<int, Index...>> {
    template <int At>
    using of = typename element_type_of<Lexer, grammar_of<Lexer>.symbols[Bracket].first + At>::type;

    static constexpr int first = first_true({!std::is_void_v<of<Index>>...});
    using type = of<first == none ? 0 : first>;
    static constexpr bool is_sometimes_missing = first_true({std::is_void_v<of<Index>>...}) != none;
    static constexpr int other = first_true({(!std::is_void_v<of<Index>> && !std::is_same_v<of<Index>, type>)...});
    using other_type = of<other == none ? 0 : other>; // an error, if there is one
};

template <role Kind, class Element, bool IsSometimesMissing>
constexpr auto wrap_element() {
    if constexpr (std::is_void_v<Element>)
        return std::type_identity<void>{};
    else if constexpr (Kind == role::star || Kind == role::plus)
        return std::type_identity<std::vector<Element>>{};
    else
        return std::conditional<Kind == role::option || IsSometimesMissing, std::optional<Element>, Element>{};
}

template <class Lexer, symbol_id Symbol>
constexpr auto find_value_type() {
    using config = typename Lexer::configuration;
    constexpr role kind = grammar_of<Lexer>.symbols[Symbol].kind;
    constexpr int option = binding_of<Lexer>.option_of[Symbol];
    constexpr bool is_literal = binding_of<Lexer>.is_literal[Symbol] != 0;
    if constexpr (kind == role::rule && option == none)
        return std::type_identity<typename config::default_type>{};
    else if constexpr (kind == role::rule)
        return std::type_identity<typename option_at<config, option>::type>{};
    else if constexpr (kind < role::rule ? is_literal || option == none : binding_of<Lexer>.is_wanted[Symbol] == 0)
        return std::type_identity<void>{};
    else if constexpr (kind < role::rule)
        return std::type_identity<typename Lexer::template value_for<matcher_of_option<config, option>>>{};
    else if constexpr (is_literal)
        return wrap_element<kind, std::string_view, false>();
    else
        return wrap_element<kind, typename common_element<Lexer, Symbol>::type,
                            common_element<Lexer, Symbol>::is_sometimes_missing>();
}

} // namespace unleft::detail
