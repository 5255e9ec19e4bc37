#pragma once

#include <concepts>
#include <utility>

namespace unleft::detail {

/// A long computation cut into steps.
///
/// A compiler allows only so much work in one constant expression. So meta/constant.hpp runs a few steps, stores
/// the job as a constant, and goes on in the next one. At run time `finished` loops over the same steps.
///
/// `next_cost` estimates the next step in the statements that clang counts. `resume` is called on a copy of a
/// stored job, and must `own()` the buffers that later steps change in place.
template <class Job>
concept job = requires(Job work) {
    { work.done() } -> std::same_as<bool>;
    { work.next_cost() } -> std::same_as<long long>;
    work.advance();
    work.resume();
};

template <job Job>
constexpr Job finished(Job work) {
    while (!work.done()) work.advance();
    return work;
}

constexpr int smaller(int left, int right) {
    return left < right ? left : right;
}

} // namespace unleft::detail
