#pragma once

#include <unleft/support/buffer.hpp>
#include <unleft/support/stored_types.hpp>

#include <cassert>

namespace unleft::detail {

using set_word = unsigned long long;
inline constexpr int bits_per_word = 64;

constexpr int words_for(int elements) {
    return (elements + bits_per_word - 1) / bits_per_word;
}

constexpr set_word bit_for(int element) {
    return set_word{1} << static_cast<unsigned>(element % bits_per_word);
}

constexpr bool has(const set_word* set, int element) {
    return (set[element / bits_per_word] & bit_for(element)) != 0;
}

/// Sets of small numbers, one to a row. `std::bitset` has a fixed size and is not `constexpr` in C++20.
struct set_table {
    buffer<set_word> bits;
    int width = 0; // words in a row

    constexpr set_table() = default;
    constexpr set_table(int rows, int elements) : bits(rows * words_for(elements), 0), width(words_for(elements)) {}

    constexpr const set_word* operator[](int row) const { return bits.data + (row * width); } // NOLINT(*-widening-*)

    constexpr int add_row() {
        bits.append_zeros(width);
        return (bits.size / width) - 1;
    }

    constexpr void drop_rows_from(int row) {
        bits.own();
        for (; bits.size > row * width; bits.size -= width) clear((bits.size / width) - 1);
    }

    constexpr void insert(int row, int element) {
        bits.data[(row * width) + (element / bits_per_word)] |= bit_for(element);
    }

    constexpr void erase(int row, int element) {
        bits.data[(row * width) + (element / bits_per_word)] &= ~bit_for(element);
    }

    constexpr void unite(int row, const set_word* other) {
        for (int word = 0; word != width; ++word) // most words are 0, and a store costs the evaluator most
            if (const set_word more = other[word]; more != 0) bits.data[(row * width) + word] |= more;
    }

    constexpr void unite_rows(int row, int other) {
        for (int from = other * width, end = from + width; from != end; ++from)
            if (const set_word more = bits.data[from]; more != 0) bits.data[from + ((row - other) * width)] |= more;
    }

    constexpr void clear(int row) {
        assert(bits.is_owner() && "call own() before a buffer is changed in place");
        for (int word = 0, at = row * width; word != width; ++word) bits.data[at + word] = 0;
    }

    /// The least element of both sets, or `none`.
    constexpr int first_common(const set_word* left, const set_word* right) const {
        for (int word = 0; word != width; ++word)
            if ((left[word] & right[word]) != 0)
                return (word * bits_per_word) + __builtin_ctzll(left[word] & right[word]);
        return none;
    }

    constexpr buffer<int> elements(const set_word* set) const {
        buffer<int> found;
        for (int word = 0; word != width; ++word)
            for (set_word rest = set[word]; rest != 0; rest &= rest - 1)
                found.push((word * bits_per_word) + __builtin_ctzll(rest));
        return found;
    }

    constexpr auto stored(auto& keep) { return keep(bits); }
};

/// Row 0 gathers the elements of all the sets that are counted, and row 1 those that are in more than one.
constexpr void count_twice(set_table& rows, const set_word* set) {
    for (int word = 0; word != rows.width; ++word) {
        rows.bits.data[rows.width + word] |= rows.bits.data[word] & set[word];
        rows.bits.data[word] |= set[word];
    }
}

} // namespace unleft::detail
