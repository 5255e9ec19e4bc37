#pragma once

#include <unleft/parse/engine/input.hpp>
#include <unleft/support/buffer.hpp>

#include <cassert>

namespace unleft::detail {

/// Set in a position at which a thread of GLL acts as if the input ended.
inline constexpr position closed = position{1} << ((8 * sizeof(position)) - 2);

/// GLL's hash table, from a position and three numbers to a number.
///
/// Each stretch of the input has a small table of its own. GLL works at one place at a time, so its lookups stay
/// in the cache however long the input is. With one `sequence_table`, GLL takes a third more instructions.
template <class = void>
class basic_memo_table {
public:
    struct key {
        position at;
        int first;
        int second;
        int third;
        int variant; // of the position
    };

    /// Nothing is looked up before `origin`.
    constexpr explicit basic_memo_table(position origin) : origin_(origin) {}
    basic_memo_table(const basic_memo_table&) = delete;
    basic_memo_table(basic_memo_table&&) = delete;
    basic_memo_table& operator=(const basic_memo_table&) = delete;
    basic_memo_table& operator=(basic_memo_table&&) = delete;
    constexpr ~basic_memo_table() { clear(); }

    constexpr long long size() const { return size_; }

    constexpr void clear() {
        for (const stretch& part : stretches_) delete[] part.slots;
        stretches_.size = 0;
        size_ = 0;
    }

    /// The key's value, or `none` if it is new. A new key gets `value` if it is `worth_keeping`.
    constexpr int find_or_add(const key& wanted, int value, bool worth_keeping) {
        assert((wanted.at & ~closed) >= origin_ && "nothing is looked up before the origin");
        const position offset = (wanted.at & ~closed) - origin_;
        const auto index = static_cast<int>(offset / stretch_length);
        if (!worth_keeping && (index >= stretches_.size || stretches_.data[index].count == 0)) return none;
        if (index >= stretches_.size) stretches_.resize(index + 1, {nullptr, 0, 0});
        stretch& part = stretches_.data[index];
        if (4 * part.count >= 3 * part.capacity) grow(part, index == 0 ? 0 : stretches_.data[index - 1].count);

        const position in_stretch =
            (static_cast<position>(wanted.variant) * stretch_length) + (offset % stretch_length);
        const auto spot = static_cast<int>((2 * in_stretch) + ((wanted.at & closed) != 0 ? 1 : 0));
        const entry added{spot, wanted.first, wanted.second, wanted.third, value};
        entry& slot = slot_for(part, added);
        if (slot.value != none || !worth_keeping) return slot.value;
        slot = added;
        ++part.count;
        ++size_;
        return none;
    }

private:
    static constexpr position stretch_length = 128; // positions; the table for so few fits the cache

    struct entry {
        int spot; // the position within the stretch, and its variant
        int first;
        int second;
        int third;
        int value;
    };

    struct stretch {
        entry* slots;
        unsigned capacity;
        unsigned count;
    };

    static constexpr entry& slot_for(const stretch& part, const entry& wanted) {
        constexpr unsigned long long odd = 0x9E3779B97F4A7C15ULL;
        unsigned long long hash =
            ((static_cast<unsigned>(wanted.spot) * odd) + static_cast<unsigned>(wanted.first)) * odd;
        hash = (hash + static_cast<unsigned>(wanted.second)) * odd;
        hash = (hash + static_cast<unsigned>(wanted.third)) * odd;
        for (auto index = static_cast<unsigned>(((hash >> 32U) * part.capacity) >> 32U);;
             index = index + 1 == part.capacity ? 0 : index + 1) {
            entry& slot = part.slots[index];
            if (slot.value == none || (slot.spot == wanted.spot && slot.first == wanted.first &&
                                       slot.second == wanted.second && slot.third == wanted.third))
                return slot;
        }
    }

    /// A new stretch is likely to need about as many entries as the one before it.
    static constexpr void grow(stretch& part, unsigned count_before) {
        constexpr unsigned most_guessed = 4096; // one crowded stretch must not make all later ones large
        constexpr unsigned least_slots = 16;    // so that a first stretch does not grow at once
        const unsigned guess =
            least_slots + (count_before < most_guessed ? count_before + (count_before / 2) : most_guessed);
        const unsigned capacity = part.capacity == 0 ? guess : 2 * part.capacity;
        const stretch larger{.slots = new entry[capacity], .capacity = capacity, .count = part.count};
        for (unsigned index = 0; index != capacity; ++index) larger.slots[index] = {0, 0, 0, 0, none};
        for (unsigned index = 0; index != part.capacity; ++index)
            if (part.slots[index].value != none) slot_for(larger, part.slots[index]) = part.slots[index];
        delete[] part.slots;
        part = larger;
    }

    position origin_;
    buffer<stretch> stretches_;
    long long size_ = 0;
};
using memo_table = basic_memo_table<>;

} // namespace unleft::detail
