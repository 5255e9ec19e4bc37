#pragma once

#include <unleft/support/buffer.hpp>

#include <cassert>
#include <utility>

namespace unleft::detail {

/// Maps pairs of numbers to numbers, none of them negative. A lookup mostly reads one line of the cache.
/// It is for inner loops, where a `sequence_table` costs the constant evaluator over twice as much.
template <class = void>
class basic_pair_map {
public:
    constexpr int size() const { return size_; }

    /// About how many four-byte entries it takes.
    constexpr long long entries() const { return entries_per_pair * size_; }

    /// The value, or `none`.
    constexpr int find(int first, int second) const { return slots_.data[slot_of(first, second) + 2] - 1; }

    /// Only for a pair that it does not have.
    constexpr void add(int first, int second, int value) {
        assert(first >= 0 && second >= 0 && value >= 0 && find(first, second) == none);
        if (2 * ++size_ > mask_) grow();
        put(first, second, value + 1);
    }

    constexpr void resume() { slots_.own(); }

    constexpr auto stored(auto& keep) { return keep(slots_); }

private:
    static constexpr long long entries_per_pair = 16; // it has from two to eight slots for each
    static constexpr int slot_size = 3;               // the pair, and one more than its value

    constexpr int slot_of(int first, int second) const {
        const unsigned long long key = (0ULL + static_cast<unsigned>(first)) << 32U | static_cast<unsigned>(second);
        for (int index = static_cast<int>((key * 0x9E3779B97F4A7C15ULL) >> 36U) & mask_;; index = (index + 1) & mask_)
            if (const int* const slot = &slots_.data[slot_size * index]; // NOLINT(*-widening-*)
                (slot[0] == first && slot[1] == second) || slot[2] == 0)
                return slot_size * index;
    }

    constexpr void put(int first, int second, int stored) {
        const int slot = slot_of(first, second);
        slots_.data[slot] = first;
        slots_.data[slot + 1] = second;
        slots_.data[slot + 2] = stored;
    }

    constexpr void grow() {
        mask_ = (4 * mask_) + 3;
        const buffer<int> old = std::exchange(slots_, buffer<int>(slot_size * (mask_ + 1), 0));
        for (int slot = 0; slot != old.size; slot += slot_size)
            if (old.data[slot + 2] != 0) put(old.data[slot], old.data[slot + 1], old.data[slot + 2]);
    }

    buffer<int> slots_ = buffer<int>(slot_size, 0);
    int mask_ = 0;
    int size_ = 0;
};
using pair_map = basic_pair_map<>;

} // namespace unleft::detail
