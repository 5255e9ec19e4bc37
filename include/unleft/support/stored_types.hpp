#pragma once

#include <unleft/support/buffer.hpp>

#include <type_traits>

// Whatever is kept as a constant shows its buffers to a visitor, and declares the types of their elements:
//
//     using stored = stores<flat_grammar, task>;
//
// lists a member that has buffers of its own, and a record. `int` and `char` need no mention.
namespace unleft::detail {

template <class... Elements>
struct element_types {};

template <class... Known>
auto with_elements(element_types<Known...>, element_types<>) -> element_types<Known...>;

template <class... Known, class Next, class... Rest>
auto with_elements(element_types<Known...> known, element_types<Next, Rest...> /*more*/) {
    using next =
        std::conditional_t<(std::is_same_v<Known, Next> || ...), decltype(known), element_types<Known..., Next>>;
    return decltype(with_elements(next{}, element_types<Rest...>{})){};
}

template <class... Known, class... More>
auto operator+(element_types<Known...> known, element_types<More...> more) -> decltype(with_elements(known, more));

template <class Part>
concept has_buffers = requires(Part part, take_ownership visitor) { part.visit_buffers(visitor); };

template <class Part>
struct elements_in {
    using type = std::conditional_t<has_buffers<Part>, element_types<>, element_types<Part>>;
};

template <class Part>
    requires requires { typename Part::stored; }
struct elements_in<Part> {
    using type = typename Part::stored;
};

template <class... Parts>
using stores = decltype((element_types<int, char>{} + ... + typename elements_in<Parts>::type{}));

} // namespace unleft::detail
