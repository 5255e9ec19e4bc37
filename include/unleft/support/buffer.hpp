#pragma once

#include <cassert>
#include <climits>
#include <cstddef>
#include <cstdint>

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

template <class T>
constexpr void copy_elements(T* to, const T* from, int count) {
#ifdef __clang__
    // One step for clang's evaluator, whatever the count.
    // NOLINTNEXTLINE(bugprone-multi-level-implicit-pointer-conversion, bugprone-sizeof-expression): T may be a pointer
    if (count > 0) __builtin_memcpy(to, from, sizeof(T) * static_cast<unsigned>(count));
#else
    // g++ has no constant memcpy and stops a loop at 262,144 turns.
    for (int done = 0; done < count;) {
        const int stop = count - done < 200'000 ? count : done + 200'000;
        for (; done != stop; ++done) to[done] = from[done];
    }
#endif
}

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
    constexpr buffer(int count, const T& value) { resize(count, value); }
    constexpr explicit buffer(slice<T> elements) { append(elements); }

    constexpr buffer(const buffer& other) : data(other.data), size(other.size), capacity_(other.capacity_) {
        if (capacity_ <= 0) return;
        capacity_ = 0;
        reserve(0, 1);
    }
    constexpr buffer(buffer&& other) noexcept : data(other.data), size(other.size), capacity_(other.capacity_) {
        other.data = nullptr;
        other.size = other.capacity_ = 0;
    }
    constexpr buffer& operator=(const buffer& other) {
        if (this != &other) *this = buffer(other);
        return *this;
    }
    constexpr buffer& operator=(buffer&& other) noexcept {
        if (this == &other) return *this;
        if (capacity_ > 0) delete[] data;
        data = other.data;
        size = other.size;
        capacity_ = other.capacity_;
        other.data = nullptr;
        other.size = other.capacity_ = 0;
        return *this;
    }
    constexpr ~buffer() {
        if (capacity_ > 0) delete[] data;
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
        if (size >= capacity_) reserve(1, size + 8LL);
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

    constexpr void resize(int count, const T& value) {
        int index = size;
        if (count > index) make_room(count - index);
        for (T* const elements = data; index < count;) {
            const int stop = count - index < 200'000 ? count : index + 200'000;
            for (; index != stop; ++index) elements[index] = value;
        }
        size = count;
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
        if (more > capacity_ - size) reserve(more, (more > size ? more : size) + 4LL);
    }
    constexpr void own() {
        assert(capacity_ >= 0 && "a parked buffer has no elements");
        if (capacity_ <= 0 && size > 0) make_room(0);
    }

    // The three calls below move a buffer into a constant: see meta/constant.hpp.
    constexpr bool is_owner() const { return capacity_ > 0; }
    constexpr void park(int position) {
        delete[] data;
        data = nullptr;
        capacity_ = ~position;
    }
    constexpr void borrow_if_parked(const T* storage) {
        if (capacity_ >= 0) return;
        data = const_cast<T*>(storage + ~capacity_);
        capacity_ = 0;
    }

private:
    /// Sizes are `int`. If the elements that are `needed` go past that, `new` is made to throw a `std::bad_alloc`.
    [[gnu::noinline]] constexpr void reserve(int needed, long long wanted) {
        const int capacity = wanted < INT_MAX - size ? size + static_cast<int>(wanted) : INT_MAX;
        constexpr std::size_t too_many = PTRDIFF_MAX / sizeof(T); // NOLINT(*-sizeof-expression): T may be a pointer
        T* const larger = new T[needed <= capacity - size ? static_cast<std::size_t>(capacity) : too_many];
        copy_elements(larger, data, size);
        if (capacity_ > 0) delete[] data;
        data = larger;
        capacity_ = capacity;
    }

    int capacity_ = 0; // 0 while borrowing; negative while parked
};

/// Makes every buffer that it is shown writable.
struct take_ownership {
    template <class T>
    constexpr void operator()(buffer<T>& elements) const {
        elements.own();
    }
};

} // namespace unleft::detail
