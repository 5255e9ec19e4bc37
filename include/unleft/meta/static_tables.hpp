#pragma once

#include <unleft/support/buffer.hpp>
#include <unleft/support/set_table.hpp>

// Tables that a running program reads must not drag the shelves of meta/constant.hpp in with them.
// So they are copied into arrays of the exact size.
namespace unleft::detail {

struct table_sizes {
    int ints = 1; // an array cannot be empty
    int chars = 1;
    int words = 1;

    constexpr void operator()(const buffer<int>& elements) { ints += elements.size; }
    constexpr void operator()(const buffer<char>& elements) { chars += elements.size; }
    constexpr void operator()(const buffer<set_word>& elements) { words += elements.size; }
};

template <class Tables>
constexpr table_sizes sizes_of(Tables tables) {
    table_sizes sizes;
    tables.visit_buffers(sizes);
    return sizes;
}

struct table_writer {
    int* ints;
    char* chars;
    set_word* words;

    template <class T>
    static constexpr void write(T*& to, const buffer<T>& elements) {
        copy_elements(to, elements.data, elements.size);
        to += elements.size;
    }
    constexpr void operator()(const buffer<int>& elements) { write(ints, elements); }
    constexpr void operator()(const buffer<char>& elements) { write(chars, elements); }
    constexpr void operator()(const buffer<set_word>& elements) { write(words, elements); }
};

struct table_pointer {
    const int* ints;
    const char* chars;
    const set_word* words;

    /// The buffer only borrows, so nothing is written through it.
    template <class T>
    static constexpr void point(const T*& from, buffer<T>& elements) {
        elements.data = const_cast<T*>(from); // NOLINT(*-const-cast)
        from += elements.size;
    }
    constexpr void operator()(buffer<int>& elements) { point(ints, elements); }
    constexpr void operator()(buffer<char>& elements) { point(chars, elements); }
    constexpr void operator()(buffer<set_word>& elements) { point(words, elements); }
};

template <int Ints, int Chars, int Words>
struct table_arrays {
    int ints[static_cast<unsigned>(Ints)] = {};
    char chars[static_cast<unsigned>(Chars)] = {};
    set_word words[static_cast<unsigned>(Words)] = {};

    template <class Tables>
    constexpr explicit table_arrays(Tables tables) {
        table_writer writer{.ints = ints, .chars = chars, .words = words};
        tables.visit_buffers(writer);
    }

    template <class Tables>
    constexpr Tables pointed_here(Tables tables) const {
        table_pointer pointer{.ints = ints, .chars = chars, .words = words};
        tables.visit_buffers(pointer);
        return tables;
    }
};

/// `Made::get()` gives tables that borrow from a constant.
template <class Made>
struct static_tables {
    static constexpr table_sizes sizes = sizes_of(Made::get());
    static constexpr table_arrays<sizes.ints, sizes.chars, sizes.words> arrays{Made::get()};
    static constexpr auto value = arrays.pointed_here(Made::get());
};

} // namespace unleft::detail
