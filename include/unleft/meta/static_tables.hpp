#pragma once

#include <unleft/support/buffer.hpp>
#include <unleft/support/stored_types.hpp>

// Tables that a running program reads must not drag the arenas of meta/constant.hpp in with them.
// So they are copied into arrays of the exact size, one for each type of element.
namespace unleft::detail {

template <class T>
struct element_counter {
    int count = 1; // an array cannot be empty

    template <class Other>
    constexpr void operator()(const buffer<Other>& /*elements*/) {}
    constexpr void operator()(const buffer<T>& elements) { count += elements.size; }
};

template <class T, class Tables>
constexpr int count_elements(Tables tables) {
    element_counter<T> counter;
    tables.visit_buffers(counter);
    return counter.count;
}

/// Visits the buffers of one type. Each is copied to `next`, or pointed to its copy there.
template <class T, bool Copies>
struct table_cursor {
    T* next;

    template <class Other>
    constexpr void operator()(buffer<Other>& /*elements*/) {}
    constexpr void operator()(buffer<T>& elements) {
        if constexpr (Copies)
            copy_elements(next, elements.data, elements.size);
        else
            elements.borrow(next);
        next += elements.size;
    }
};

template <class T, int Size>
struct table_array {
    T elements[static_cast<unsigned>(Size)] = {};

    template <class Tables>
    constexpr explicit table_array(Tables tables) {
        table_cursor<T, true> cursor{elements};
        tables.visit_buffers(cursor);
    }

    template <class Tables>
    constexpr void lend_to(Tables& tables) const {
        table_cursor<T, false> cursor{const_cast<T*>(elements)}; // a buffer that borrows is only read
        tables.visit_buffers(cursor);
    }
};

template <class Made, class T>
inline constexpr table_array<T, count_elements<T>(Made::get())> static_array{Made::get()};

template <class Made, class Tables, class... T>
constexpr Tables with_static_arrays(Tables tables, element_types<T...> /*types*/) {
    (static_array<Made, T>.lend_to(tables), ...);
    return tables;
}

/// `Made::get()` gives tables that borrow from a constant.
template <class Made>
struct static_tables {
    static constexpr auto value =
        with_static_arrays<Made>(Made::get(), stores<std::remove_cvref_t<decltype(Made::get())>>{});
};

} // namespace unleft::detail
