#pragma once

#include <unleft/grammar/limits.hpp>

#include <cstddef>
#include <cstdint>

#if defined(__GLIBC__) && defined(_GNU_SOURCE) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 34)
#define UNLEFT_DETAIL_KNOWS_STACK // earlier versions would need a library more to link
#include <pthread.h>
#endif

// A leaf that calls an adapter again nests on the machine's stack, which this keeps from overflowing.
namespace unleft::detail {

/// The calls of one adapter that are under way in this thread.
template <class Adapter>
inline thread_local int calls_under_way = 0;

/// Counts itself while it lives.
class counted_scope {
public:
    explicit counted_scope(int& count) : count_(count) { ++count_; }
    counted_scope(const counted_scope&) = delete;
    counted_scope(counted_scope&&) = delete;
    counted_scope& operator=(const counted_scope&) = delete;
    counted_scope& operator=(counted_scope&&) = delete;
    ~counted_scope() { --count_; }

private:
    int& count_;
};

struct stack_bounds {
    std::uintptr_t lowest = 0;
    std::uintptr_t highest = 0;
};

/// Empty if the system does not tell.
inline stack_bounds find_stack_of_thread() {
#ifdef UNLEFT_DETAIL_KNOWS_STACK
    pthread_attr_t attributes;
    if (pthread_getattr_np(pthread_self(), &attributes) != 0) return {};
    void* lowest = nullptr;
    std::size_t size = 0;
    pthread_attr_getstack(&attributes, &lowest, &size);
    pthread_attr_destroy(&attributes);
    return {.lowest = reinterpret_cast<std::uintptr_t>(lowest),
            .highest = reinterpret_cast<std::uintptr_t>(lowest) + size};
#else
    return {};
#endif
}

/// Lives as long as a call of any adapter, and knows how much stack those under way have taken.
class stack_watch {
public:
    stack_watch() : scope_(calls_) {
        if (calls_ == 1) outermost_ = stack_pointer();
    }

    static int calls() { return calls_; }

    /// Whether another level may begin. The stack grows downwards.
    static bool has_room() {
        const std::uintptr_t now = stack_pointer();
        const std::uintptr_t used = outermost_ - now;
        if (now > outermost_ || used < limits::adapter_stack_unchecked) return true;
        static thread_local const stack_bounds bounds = find_stack_of_thread();
        if (now > bounds.lowest && now < bounds.highest) return now - bounds.lowest > limits::adapter_stack_reserve;
        return used < limits::adapter_stack;
    }

private:
    /// Not the address of a variable, which AddressSanitizer may move to the heap.
    static std::uintptr_t stack_pointer() { return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)); }

    static inline thread_local int calls_ = 0;
    static inline thread_local std::uintptr_t outermost_ = 0;
    counted_scope scope_;
};

/// Lives as long as one call of an adapter.
class adapter_call {
public:
    adapter_call(int max_depth, int& calls) : depth_left_(max_depth - calls), scope_(calls) {}

    /// Negative if the call may not begin.
    int depth_left() const { return depth_left_; }
    bool has_room() const { return has_room_; }
    int depth_left_for_scan() const { return has_room_ ? depth_left_ : -1; }

private:
    int depth_left_;
    counted_scope scope_;
    stack_watch watch_;
    bool has_room_ = stack_watch::has_room();
};

} // namespace unleft::detail
