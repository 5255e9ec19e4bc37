#pragma once

#include <unleft/support/buffer.hpp>

#include <type_traits>
#include <utility>

// Whatever is kept as a constant names the members that have buffers, in one line:
//
//     constexpr auto stored(auto& keep) { return keep(grammar_, pending_); }
//
// From that come both the walk over its buffers and the types of their elements.
namespace unleft::detail {

/// In place of a member that only some uses of a template have.
struct nothing_stored {
    static constexpr auto stored(auto& keep) { return keep(); }
};

template <class... Elements>
struct element_types {
    using indices = std::index_sequence_for<Elements...>;
};

template <class... Parts>
struct stored_parts {};

/// As `keep`, it makes `stored` return the types of the members.
struct part_lister {
    template <class... Parts>
    constexpr stored_parts<Parts...> operator()(Parts&... /*parts*/) const {
        return {};
    }
};

template <class Whole>
using parts_of = decltype(std::declval<Whole&>().stored(std::declval<const part_lister&>()));

/// Adds the elements of `Part` to the `Known` ones. It takes one part at a time, so that the compiler can reuse what it
/// has found for another job.
template <class Known, class Part>
struct with_elements {
    using type = typename with_elements<Known, parts_of<Part>>::type;
};

template <class... Known, class T>
struct with_elements<element_types<Known...>, buffer<T>> {
    using type = std::conditional_t<(__is_same(Known, T) || ...), element_types<Known...>, element_types<Known..., T>>;
};

template <class Known>
struct with_elements<Known, stored_parts<>> {
    using type = Known;
};

template <class Known, class Next, class... Rest>
struct with_elements<Known, stored_parts<Next, Rest...>> {
    using type = typename with_elements<typename with_elements<Known, Next>::type, stored_parts<Rest...>>::type;
};

/// The types of the elements in all the buffers of `Whole`, each once.
template <class Whole>
using elements_in = typename with_elements<element_types<int, char>, Whole>::type;

/// As `keep`, it hands every buffer to `Derived::take`.
template <class Derived>
struct buffer_walk {
    template <class... Parts>
    constexpr void operator()(Parts&... parts) {
        (parts.stored(static_cast<Derived&>(*this)), ...);
    }

private:
    friend Derived;
    constexpr buffer_walk() = default;
};

struct ownership_walk : buffer_walk<ownership_walk> {
    static constexpr void take(auto& elements) { elements.own(); }
};

/// Makes every buffer of the parts writable.
constexpr void own_all(auto&... parts) {
    ownership_walk walk;
    walk(parts...);
}

} // namespace unleft::detail
