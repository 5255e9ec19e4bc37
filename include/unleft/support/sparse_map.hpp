#pragma once

#include <unleft/support/buffer.hpp>

namespace unleft::detail {

/// Maps small numbers to numbers, and all others to `none`. It is meant to be used again and again by algorithms that
/// each set a few entries and erase them afterwards, so that none of them pays for a table of the whole range.
class sparse_map {
public:
    constexpr int operator[](int key) const { return key < inverted_.size ? ~inverted_.data[key] : none; }

    constexpr void set(int key, int value) {
        if (key >= inverted_.size) inverted_.append_zeros(key + 1 - inverted_.size);
        inverted_.data[key] = ~value;
    }

    /// Returns the old value.
    constexpr int exchange(int key, int value) {
        if (key >= inverted_.size) inverted_.append_zeros(key + 1 - inverted_.size);
        const int old = ~inverted_.data[key];
        inverted_.data[key] = ~value;
        return old;
    }

    constexpr void erase(int key) {
        if (key < inverted_.size) inverted_.data[key] = ~none;
    }

private:
    buffer<int> inverted_; // so that `none` is 0, which costs least to fill in
};

} // namespace unleft::detail
