#pragma once

#include <unleft/parse/derivation/sink.hpp>

#include <type_traits>

namespace unleft::detail {

/// The ranges of the symbols that wait for their parent, for `context::range(i)`.
template <class Range = source_range>
class range_stack {
public:
    constexpr void shift(Range token) { ranges_.push(token); }

    /// Those of the production that is to be reduced, in their written order.
    constexpr slice<Range> symbols(int count, int skipped) {
        put_skipped_first(ranges_, count, skipped);
        return ranges_.part(ranges_.size - count, ranges_.size);
    }

    constexpr void reduce(int count, Range whole) {
        ranges_.size -= count;
        ranges_.push(whole);
    }

private:
    buffer<Range> ranges_;
};

struct no_ranges {};

template <bool IsWanted>
using range_stack_if = std::conditional_t<IsWanted, range_stack<>, no_ranges>;

} // namespace unleft::detail
