#pragma once

#include <unleft/core/buffer.hpp>
#include <unleft/parse/run/input.hpp>

#include <utility>

namespace unleft::detail {

/// A hash table from three numbers and a position to a number. The standard's are not `constexpr`.
class memo_table {
public:
    struct key {
        position at;
        int first;
        int second;
        int third;
    };

    constexpr int size() const { return size_; }

    /// The key's value, or `none` if it is new. A new key gets `value` if it is `worth_keeping`.
    constexpr int find_or_add(const key& wanted, int value, bool worth_keeping) {
        if (worth_keeping && 2 * size_ >= slots_.size) grow();
        if (slots_.size == 0) return none;
        entry& slot = slot_for(wanted);
        if (slot.value != none || !worth_keeping) return slot.value;
        slot = {wanted.at, wanted.first, wanted.second, wanted.third, value};
        ++size_;
        return none;
    }

private:
    struct entry {
        position at;
        int first;
        int second;
        int third;
        int value;
    };

    constexpr entry& slot_for(const key& wanted) {
        constexpr unsigned long long odd = 0x9E3779B97F4A7C15ULL;
        unsigned long long hash = wanted.at;
        hash = (hash * odd) + static_cast<unsigned>(wanted.first);
        hash = (hash * odd) + static_cast<unsigned>(wanted.second);
        hash = (hash * odd) + static_cast<unsigned>(wanted.third);
        const auto mask = static_cast<unsigned>(slots_.size - 1);
        for (auto index = static_cast<unsigned>(((hash ^ (hash >> 29U)) * odd) >> 32U);; ++index) {
            entry& slot = slots_.data[index & mask];
            if (slot.value == none || (slot.at == wanted.at && slot.first == wanted.first &&
                                       slot.second == wanted.second && slot.third == wanted.third))
                return slot;
        }
    }

    constexpr void grow() {
        const buffer<entry> old = std::move(slots_);
        slots_ = buffer<entry>(old.empty() ? 64 : 2 * old.size, {0, 0, 0, 0, none});
        for (const entry& kept : old)
            if (kept.value != none) slot_for({kept.at, kept.first, kept.second, kept.third}) = kept;
    }

    buffer<entry> slots_;
    int size_ = 0;
};

} // namespace unleft::detail
