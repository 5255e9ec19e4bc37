#pragma once

#include <cassert>
#include <climits>
#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace unleft::detail {

/// The index that stands for "no such thing".
inline constexpr int none = -1;

/// A view of consecutive elements. `std::span` would bring in a large part of `<ranges>`.
template <class T>
struct slice {
    const T* data = nullptr;
    int size = 0;

    constexpr const T* begin() const { return data; }
    constexpr const T* end() const { return data + size; }
    constexpr bool empty() const { return size == 0; }
    constexpr const T& operator[](int index) const { return data[index]; }
};

/// g++ stops a loop in a constant expression at 262,144 turns.
inline constexpr int most_turns = 200'000;

template <class T>
constexpr void copy_elements(T* to, const T* from, int count) {
#ifndef __clang__
    if (__builtin_is_constant_evaluated()) { // g++ has no constant memcpy
        for (int done = 0; done < count;) {
            const int stop = count - done < most_turns ? count : done + most_turns;
            for (; done != stop; ++done) to[done] = from[done];
        }
        return;
    }
#endif
    // One step for clang's evaluator, whatever the count.
    // NOLINTNEXTLINE(bugprone-multi-level-implicit-pointer-conversion, bugprone-sizeof-expression): T may be a pointer
    if (count > 0) __builtin_memcpy(to, from, sizeof(T) * static_cast<unsigned>(count));
}

/// The evaluator of g++ stores only the elements that are set, and copies a whole object at a twentieth of the cost of
/// a loop. So there a buffer lives in a block: it never has to grow, and it is copied, stored and resumed in one step.
template <class T>
struct block {
    static constexpr int capacity = 1'000'000; // more than one constant expression can fill
    T items[capacity];
};

template <class T>
inline constexpr bool lives_in_blocks =
#ifdef __clang__
    false;
#else
    __is_trivial(T) && sizeof(void*) >= 8; // an array of blocks is larger than a smaller address space
#endif

/// So that a small buffer does not grow at each of its first elements.
inline constexpr long long least_growth = 8;

/// Sizes are `int`.
constexpr int capacity_for(int size, long long wanted) {
    return wanted < INT_MAX - size ? size + static_cast<int>(wanted) : INT_MAX;
}

/// How buffers of plain bytes grow at run time, so that each type of element needs no code of its own.
[[gnu::noinline]] inline void* regrown(void* elements, std::size_t element_size, int size, int& capacity, int needed,
                                       long long wanted) {
    const int larger = capacity_for(size, wanted);
    void* const moved =
        ::operator new[](needed <= larger - size && static_cast<std::size_t>(larger) <= PTRDIFF_MAX / element_size
                             ? element_size * static_cast<std::size_t>(larger)
                             : PTRDIFF_MAX);
    if (size > 0) __builtin_memcpy(moved, elements, element_size * static_cast<std::size_t>(size));
    if (capacity > 0) ::operator delete[](elements);
    capacity = larger;
    return moved;
}

/// What a buffer that owns nothing has in place of a capacity. A flag would be one more store for the evaluator in each
/// copy, and with -fsanitize=null, g++ cannot compare the address of a constant to null.
namespace unowned {
inline constexpr int blank = 0; // it points nowhere, as most buffers of a job do
inline constexpr int borrows = -1;
inline constexpr int borrows_block = -2;
inline constexpr int first_offset = -3; // this and all below it: it is only an offset into an arena
} // namespace unowned

/// A growing array of trivial elements. `std::vector` costs the constant evaluator many times as much.
///
/// A buffer may also borrow the storage of a compile-time constant. It can then be read and appended to as it is,
/// but must `own()` its elements before one is changed in place. So must a copy of it, which borrows too.
///
/// `data` and `size` are public because the evaluator bills each call: the hottest loops index `data` directly.
template <class T>
class buffer {
public:
    T* data = nullptr;
    int size = 0;

    constexpr buffer() = default;
    constexpr buffer(int count, T value) {
        if constexpr (std::is_integral_v<T>)
            if (value == 0) append_zeros(count);
        if (size != count) resize(count, value);
    }
    constexpr explicit buffer(slice<T> elements) { append(elements); }

    constexpr buffer(const buffer& other)
        : data(other.data), size(other.size), capacity_(other.capacity_), block_(other.block_) {
        if (capacity_ <= 0) return;
        capacity_ = owns_block() ? unowned::borrows_block : unowned::borrows;
        reserve(0, 1);
    }
    constexpr buffer(buffer&& other) noexcept
        : data(other.data), size(other.size), capacity_(other.capacity_), block_(other.block_) {
        if (capacity_ != unowned::blank) other.forget();
    }
    constexpr buffer& operator=(const buffer& other) {
        if (this != &other) *this = buffer(other);
        return *this;
    }
    constexpr buffer& operator=(buffer&& other) noexcept {
        if (this == &other || (capacity_ == unowned::blank && other.capacity_ == unowned::blank)) return *this;
        if (capacity_ > 0) release();
        data = other.data;
        size = other.size;
        capacity_ = other.capacity_;
        block_ = other.block_;
        other.forget();
        return *this;
    }
    constexpr ~buffer() {
        if (capacity_ > 0) release();
    }

    constexpr T& operator[](int index) { return data[index]; }
    constexpr const T& operator[](int index) const { return data[index]; }
    constexpr T* begin() { return data; }
    constexpr T* end() { return data + size; }
    constexpr const T* begin() const { return data; }
    constexpr const T* end() const { return data + size; }
    constexpr T& back() { return data[size - 1]; }
    constexpr const T& back() const { return data[size - 1]; }
    constexpr bool empty() const { return size == 0; }
    constexpr slice<T> all() const { return {data, size}; }
    constexpr slice<T> part(int from, int to) const { return {data + from, to - from}; }

    constexpr void push(T value) {
        if (size >= capacity_) [[unlikely]]
            reserve(1, size + least_growth);
        data[size++] = value;
    }
    constexpr T pop() {
        assert(size > 0);
        return data[--size];
    }

    /// `elements` may lie in this buffer only if `make_room` has been called for them.
    constexpr void append(slice<T> elements) {
        if (elements.size == 0) return;
        if (elements.size > capacity_ - size) make_room(elements.size);
        copy_elements(data + size, elements.data, elements.size);
        size += elements.size;
    }

    constexpr void resize(int count, T value) {
        int index = size;
        if (count > index) make_room(count - index);
        for (T* const elements = data; index < count;) {
            const int stop = count - index < most_turns ? count : index + most_turns;
            for (; index != stop; ++index) elements[index] = value;
        }
        size = count;
    }

    /// Whatever was cut off the end of this buffer before must have been zeros, because a block is not written to.
    constexpr void append_zeros(int count) {
        if (count > capacity_ - size) make_room(count);
        if (owns_block())
            size += count;
        else
            resize(size + count, 0);
    }

    constexpr void reverse(int from = 0) {
        assert(from >= size || is_owner());
        for (int low = from, high = size - 1; low < high; ++low, --high) {
            const T held = data[low];
            data[low] = data[high];
            data[high] = held;
        }
    }

    constexpr void make_room(int more) {
        if (more > capacity_ - size) reserve(more, (more > size ? more : size) + (least_growth / 2));
    }
    constexpr void own() {
        assert(capacity_ > unowned::first_offset && "a buffer that is an offset has no elements");
        if (capacity_ <= 0 && size > 0) make_room(0);
    }

    // The calls below move a buffer into a constant: see meta/constant.hpp.
    constexpr void stored(auto& keep) {
        if (capacity_ != unowned::blank) keep.take(*this);
    }
    constexpr bool is_owner() const { return capacity_ > 0; }
    constexpr bool is_offset_or_in_block() const { return capacity_ <= unowned::borrows_block; }
    constexpr const block<T>& whole_block() const { return *block_; }
    constexpr void become_offset(int position) {
        if (capacity_ > 0) release();
        if (capacity_ > unowned::first_offset) {
            data = nullptr;
            block_ = nullptr;
        }
        capacity_ = unowned::first_offset - position;
    }
    constexpr void resolve_offset(const T* storage) {
        if (capacity_ > unowned::first_offset) return;
        data = const_cast<T*>(storage + (unowned::first_offset - capacity_)); // a buffer that borrows is only read
        capacity_ = unowned::borrows;
    }
    constexpr void resolve_offset(const block<T>* storage) {
        if (capacity_ > unowned::first_offset) return;
        block_ = storage + (unowned::first_offset - capacity_);
        data = const_cast<T*>(block_->items);
        capacity_ = unowned::borrows_block;
    }
    constexpr void borrow(const T* elements) {
        assert(!is_owner());
        data = const_cast<T*>(elements);
        block_ = nullptr;
        capacity_ = unowned::borrows;
    }

private:
    static constexpr bool is_plain_bytes = __is_trivial(T) && alignof(T) <= alignof(std::max_align_t);

    // The builtin, because behind `std::is_constant_evaluated` g++ would first generate code for blocks.
    constexpr bool owns_block() const {
        return __builtin_is_constant_evaluated() && lives_in_blocks<T> && capacity_ == block<T>::capacity;
    }

    constexpr void forget() {
        data = nullptr;
        block_ = nullptr;
        size = 0;
        capacity_ = unowned::blank;
    }

    constexpr void release() {
        if (!__builtin_is_constant_evaluated() && is_plain_bytes)
            ::operator delete[](static_cast<void*>(data));
        else if (__builtin_is_constant_evaluated() && owns_block())
            delete block_;
        else
            delete[] data;
    }

    /// If the elements that are `needed` go past what an `int` counts, `new` is made to throw a `std::bad_alloc`.
    constexpr void reserve(int needed, long long wanted) {
        constexpr std::size_t element_size = sizeof(T); // NOLINT(*-sizeof-expression): T may be a pointer
        if (!__builtin_is_constant_evaluated() && is_plain_bytes) {
            data = static_cast<T*>(regrown(static_cast<void*>(data), element_size, size, capacity_, needed, wanted));
            return;
        }
        if constexpr (lives_in_blocks<T>) {
            if (__builtin_is_constant_evaluated() && needed <= block<T>::capacity - size) {
                block<T>* const own = capacity_ == unowned::borrows_block ? new block<T>(*block_) : new block<T>{};
                if (capacity_ != unowned::borrows_block && size != 0) copy_elements(own->items, data, size);
                data = own->items;
                block_ = own;
                capacity_ = block<T>::capacity;
                return;
            }
        }
        const int capacity = capacity_for(size, wanted);
        T* const larger =
            new T[needed <= capacity - size ? static_cast<std::size_t>(capacity) : PTRDIFF_MAX / element_size];
        copy_elements(larger, data, size);
        if (capacity_ > 0) release();
        data = larger;
        block_ = nullptr;
        capacity_ = capacity;
    }

    int capacity_ = unowned::blank;
    const block<T>* block_ = nullptr;
};

} // namespace unleft::detail
