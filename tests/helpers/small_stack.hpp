#pragma once

#include <pthread.h>

#include <cstddef>
#include <stdexcept>

namespace unleft::test {

/// Runs `work` in a thread with a stack of 512 KiB. An overflow ends the test program.
template <class Work>
void on_small_stack(Work work) {
    constexpr std::size_t size = std::size_t{512} * 1024;
    const auto start = [](void* argument) -> void* {
        (*static_cast<Work*>(argument))();
        return nullptr;
    };
    pthread_attr_t attributes;
    pthread_t thread{};
    if (pthread_attr_init(&attributes) != 0 || pthread_attr_setstacksize(&attributes, size) != 0 ||
        pthread_create(&thread, &attributes, start, &work) != 0)
        throw std::runtime_error("cannot start a thread");
    pthread_join(thread, nullptr);
    pthread_attr_destroy(&attributes);
}

} // namespace unleft::test
