#pragma once

#include <unleft/support/buffer.hpp>

#include <type_traits>
#include <utility>

// Whatever is kept as a constant shows its buffers to a visitor, and declares the types of their elements:
//
//     using stored = stores<flat_grammar, task>;
//
// lists a member that has buffers of its own, and a record. `int` and `char` need no mention.
namespace unleft::detail {

template <class... Parts>
struct stores;

template <class... Elements>
struct element_types {
    using indices = std::index_sequence_for<Elements...>;
};

template <class Part>
concept has_buffers = requires(Part part, take_ownership visitor) { part.visit_buffers(visitor); };

/// Adds the elements of each part to the `Known` ones.
template <class Known, class... Parts>
struct with_elements {
    using type = Known;
};

template <class... Known, class Next, class... Rest>
struct with_elements<element_types<Known...>, Next, Rest...>
    : with_elements<std::conditional_t<(__is_same(Known, Next) || ...) || has_buffers<Next>, element_types<Known...>,
                                       element_types<Known..., Next>>,
                    Rest...> {};

template <class... Known, class Next, class... Rest>
    requires requires { typename Next::stored; }
struct with_elements<element_types<Known...>, Next, Rest...>
    : with_elements<element_types<Known...>, typename Next::stored*, Rest...> {};

template <class... Known, class... Parts, class... Rest>
struct with_elements<element_types<Known...>, stores<Parts...>*, Rest...>
    : with_elements<element_types<Known...>, Parts..., Rest...> {};

/// The types of the elements in all the buffers of `Whole`, each once.
template <class Whole>
using elements_in = typename with_elements<element_types<int, char>, Whole>::type;

} // namespace unleft::detail
