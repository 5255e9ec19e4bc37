#pragma once

#include <unleft/lex/token.hpp>
#include <unleft/support/buffer.hpp>

#include <cassert>
#include <concepts>

namespace unleft::detail {

/// Gets a derivation of the grammar as written, bottom up; returning false ends the parse.
/// The first `skipped` children of a production come last, just before it.
template <class Sink>
concept derivation_sink = requires(Sink sink, int number, source_range range) {
    { sink.shift(number, range) } -> std::same_as<bool>;          // a token kind
    { sink.reduce(number, number, range) } -> std::same_as<bool>; // a production, and `skipped`
};

/// What a program may have. A sink that serves one program tells it as `features`, which spares the walk the rest.
struct program_features {
    bool skipped_children = true;
    bool precedence = true;
};

template <class Sink>
inline constexpr program_features features_for{};

template <class Sink>
    requires requires { Sink::features; }
inline constexpr program_features features_for<Sink> = Sink::features;

struct ignore_derivation {
    static constexpr bool shift(token_kind /*kind*/, source_range /*range*/) { return true; }
    static constexpr bool reduce(int /*production*/, int /*skipped*/, source_range /*range*/) { return true; }
};

/// Puts a production's children, the last `count` of a sink's stack, into their written order.
template <class T>
constexpr void put_skipped_first(buffer<T>& stack, int count, int skipped) {
    if (skipped == 0) return;
    assert(skipped <= count && count <= stack.size && "all the children are on the stack");
    const buffer<T> children(stack.part(stack.size - count, stack.size));
    stack.size -= count;
    stack.append(children.part(count - skipped, count));
    stack.append(children.part(0, count - skipped));
}

} // namespace unleft::detail
