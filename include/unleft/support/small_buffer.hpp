#pragma once

#include <unleft/support/buffer.hpp>

#include <cassert>

namespace unleft::detail {

/// Holds up to `Inline` elements in itself, so that it can be part of a constant; more go to the heap.
template <class T, int Inline>
class small_buffer {
public:
    constexpr void assign(slice<T> elements) {
        assert(size_ == 0 && "it is assigned only once");
        size_ = elements.size;
        if (size_ > Inline)
            large_.append(elements);
        else
            copy_elements(small_, elements.data, size_);
    }

    constexpr slice<T> all() const { return {.data = size_ > Inline ? large_.data : small_, .size = size_}; }

private:
    T small_[static_cast<unsigned>(Inline)] = {};
    buffer<T> large_;
    int size_ = 0;
};

} // namespace unleft::detail
