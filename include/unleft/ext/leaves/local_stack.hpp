#pragma once

#include <unleft/support/inlining.hpp>

#include <cassert>
#include <cstddef>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <new>
#include <type_traits>
#include <utility>

namespace unleft::detail {

/// A stack whose first few hundred bytes are part of it, so that a short expression allocates nothing.
/// Boost's `small_vector` would add to the compile time of every PEGTL user, and needs more of Boost than Hana.
template <class T, std::size_t Bytes = 256>
class local_stack {
public:
    local_stack() {} // NOLINT(*-member-init, *-equals-default): the room stays as it is, even in a `local_stack{}`
    local_stack(const local_stack&) = delete;
    local_stack(local_stack&&) = delete;
    local_stack& operator=(const local_stack&) = delete;
    local_stack& operator=(local_stack&&) = delete;
    UNLEFT_DETAIL_INLINE ~local_stack() { release(); }

    T* begin() const { return begin_; }
    T* end() const { return end_; }
    T& back() const {
        assert(!empty());
        if (empty()) __builtin_unreachable(); // or g++ warns of a value that may not have been set
        return end_[-1];
    }
    T& operator[](std::size_t index) const { return begin_[index]; }
    bool empty() const { return begin_ == end_; }
    std::size_t size() const { return static_cast<std::size_t>(end_ - begin_); }

    /// The value is not one of the stack's own.
    template <class Value>
    UNLEFT_DETAIL_INLINE void push(Value&& value) {
        if (end_ == limit_) [[unlikely]]
            grow();
        T* const place = end_;
        std::construct_at(place, std::forward<Value>(value));
        end_ = place + 1;
    }

    /// Copies `Chunk` values at a time, so that a count up to that needs no branch. They must all be there to read.
    template <int Chunk>
    UNLEFT_DETAIL_INLINE void append(const T* values, int count) {
        static_assert(reallocates && Chunk <= local_count);
        for (;; values += Chunk, count -= Chunk) {
            if (limit_ - end_ < Chunk) [[unlikely]]
                grow();
            T* const place = end_;
            std::memcpy(place, values, Chunk * sizeof(T));
            if (count <= Chunk) [[likely]] {
                end_ = place + count;
                return;
            }
            end_ = place + Chunk;
        }
    }

    void clear() {
        std::destroy(begin_, end_);
        end_ = begin_;
    }

    UNLEFT_DETAIL_INLINE void drop(int count) {
        assert(count <= end_ - begin_);
        std::destroy(end_ - count, end_);
        end_ -= count;
    }

private:
    static constexpr std::size_t local_count = sizeof(T) < Bytes ? Bytes / sizeof(T) : 1; // NOLINT(*-sizeof-expression)

    T* local() { return reinterpret_cast<T*>(room_); }

    /// `realloc` can extend a long stack in place. Copies would touch three times as many fresh pages.
    static constexpr bool reallocates = std::is_trivially_copyable_v<T> && alignof(T) <= alignof(std::max_align_t);

    UNLEFT_DETAIL_INLINE void release() {
        std::destroy(begin_, end_);
        if (begin_ == local()) return;
        if constexpr (reallocates)
            std::free(begin_); // NOLINT(*-no-malloc, *-multi-level-implicit-pointer-conversion)
        else
            std::allocator<T>().deallocate(begin_, static_cast<std::size_t>(limit_ - begin_));
    }

    [[gnu::noinline]] void grow() {
        const std::size_t count = size();
        const std::size_t capacity = count + (count / 2) + local_count;
        begin_ = moved_to_room_for(capacity);
        end_ = begin_ + count;
        limit_ = begin_ + capacity;
    }

    T* moved_to_room_for(std::size_t capacity) {
        if constexpr (reallocates) {
            const bool is_local = begin_ == local();
            // NOLINTNEXTLINE(*-no-malloc, *-multi-level-implicit-pointer-conversion, *-sizeof-expression)
            void* const larger = std::realloc(is_local ? nullptr : begin_, capacity * sizeof(T));
#ifdef __cpp_exceptions
            if (larger == nullptr) throw std::bad_alloc();
#else
            if (larger == nullptr) std::abort();
#endif
            return static_cast<T*>(is_local ? std::memcpy(larger, room_, sizeof(room_)) : larger);
        } else {
            const auto give_back = [capacity](T* room) { std::allocator<T>().deallocate(room, capacity); };
            std::unique_ptr<T, decltype(give_back)> larger(std::allocator<T>().allocate(capacity), give_back);
            std::uninitialized_move(begin_, end_, larger.get());
            release();
            return larger.release();
        }
    }

    alignas(T) std::byte room_[local_count * sizeof(T)]; // NOLINT(*-sizeof-expression): T may be a pointer
    T* begin_ = local();
    T* end_ = begin_;
    T* limit_ = begin_ + local_count;
};

} // namespace unleft::detail
