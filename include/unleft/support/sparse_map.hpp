#pragma once

#include <unleft/support/buffer.hpp>

namespace unleft::detail {

/// Maps small numbers to numbers, and all others to `none`. It is meant to be used again and again by algorithms that
/// each set a few entries and erase them afterwards, so that none of them pays for a table of the whole range.
class sparse_map {
public:
    constexpr int operator[](int key) const { return key < values_.size ? values_.data[key] : none; }

    constexpr void set(int key, int value) {
        if (key >= values_.size) values_.resize(key + 1, none);
        values_.data[key] = value;
    }

    constexpr void erase(int key) {
        if (key < values_.size) values_.data[key] = none;
    }

private:
    buffer<int> values_;
};

} // namespace unleft::detail
