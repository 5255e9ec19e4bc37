#pragma once

#include <unleft/grammar/flat_grammar.hpp>

#include <cassert>

// Markers that take effect later than they stand.
//
// In L → α L ⟨1⟩ | ⟨2⟩, every ⟨1⟩ must take effect before what follows L is read. Once that has moved into the
// innermost L, no place in the rules is left for them. So each turn puts its marker on a stack, and the innermost L
// takes them off:  begin L',  L' → α defer⟨1⟩ L' | ⟨2⟩ end γ.
namespace unleft::detail {

/// A marker that does not reduce at once keeps its timing as a negative `skipped`.
enum class timing : signed char { now = 0, begin_deferring = -1, end_deferring = -2, deferred = -3 };

constexpr timing timing_of(marker m) {
    if (m.skipped >= 0) return timing::now;
    return m.skipped < static_cast<int>(timing::deferred) ? timing::deferred : static_cast<timing>(m.skipped);
}

/// Turns a marker that reduces at once into a deferred one, and back.
constexpr marker with_other_timing(marker m) {
    return {.production = m.production, .skipped = static_cast<int>(timing::deferred) - m.skipped};
}

/// Gives `reduce` the markers of a derivation when they take effect, as a parser must.
template <class Marker = marker>
class deferred_markers {
public:
    constexpr void meet(Marker m, auto reduce) {
        if (timing_of(m) == timing::now) return reduce(m);
        if (timing_of(m) != timing::end_deferring) return waiting_.push(m);
        while (timing_of(m = waiting_.pop()) == timing::deferred) reduce(with_other_timing(m));
        assert(timing_of(m) == timing::begin_deferring);
    }

private:
    buffer<Marker> waiting_;
};

} // namespace unleft::detail
