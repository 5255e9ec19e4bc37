#pragma once

#include <unleft/support/buffer.hpp>

#include <initializer_list>

namespace unleft::detail {

/// Gives each distinct sequence of numbers a small number, from 0 on. The standard's hash tables are not `constexpr`.
template <class Number = int>
class sequence_table {
public:
    constexpr int size() const { return ends_.size; }

    /// The four-byte entries that it takes.
    constexpr long long entries() const { return 0LL + numbers_.size + ends_.size + slots_.size; }

    /// Valid until a sequence is added.
    constexpr slice<Number> operator[](int id) const {
        return numbers_.part(id == 0 ? 0 : ends_.data[id - 1], ends_.data[id]);
    }

    /// The sequence's number, or `none`.
    constexpr int find(std::initializer_list<Number> sequence) const {
        return slots_.empty() ? none : slots_.data[slot_of(as_slice(sequence))] - 1;
    }

    constexpr int intern(std::initializer_list<Number> sequence) { return intern(as_slice(sequence)); }

    constexpr int intern(slice<Number> sequence) {
        if (2 * ends_.size >= slots_.size) grow();
        int& slot = slots_.data[slot_of(sequence)];
        if (slot != 0) return slot - 1;
        numbers_.append(sequence);
        ends_.push(numbers_.size);
        return (slot = ends_.size) - 1;
    }

    constexpr void resume() { slots_.own(); }

    constexpr auto stored(auto& keep) { return keep(numbers_, ends_, slots_); }

private:
    static constexpr slice<Number> as_slice(std::initializer_list<Number> sequence) {
        return {.data = sequence.begin(), .size = static_cast<int>(sequence.size())};
    }

    constexpr int slot_of(slice<Number> sequence) const {
        unsigned long long hash = 0;
        for (int at = 0; at != sequence.size; ++at)
            hash = (hash + static_cast<unsigned>(sequence.data[at]) + 1) * 0x9E3779B97F4A7C15ULL;
        const int mask = slots_.size - 1;
        int slot = static_cast<int>(hash >> 33U) & mask;
        while (slots_.data[slot] != 0 && !holds(slots_.data[slot] - 1, sequence)) slot = (slot + 1) & mask;
        return slot;
    }

    constexpr bool holds(int id, slice<Number> sequence) const {
        const int begin = id == 0 ? 0 : ends_.data[id - 1];
        if (ends_.data[id] - begin != sequence.size) return false;
        int at = 0;
        while (at != sequence.size && numbers_.data[begin + at] == sequence.data[at]) ++at;
        return at == sequence.size;
    }

    constexpr void grow() {
        slots_ = buffer<int>(slots_.empty() ? 64 : 4 * slots_.size, 0);
        for (int id = 0; id != ends_.size; ++id) slots_.data[slot_of((*this)[id])] = id + 1;
    }

    buffer<Number> numbers_;
    buffer<int> ends_;
    buffer<int> slots_; // one more than a sequence's number
};

} // namespace unleft::detail
