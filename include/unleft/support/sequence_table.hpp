#pragma once

#include <unleft/support/buffer.hpp>

#include <cassert>
#include <initializer_list>
#include <type_traits>

namespace unleft::detail {

/// The general hash table: it gives each distinct sequence of numbers a small number, from 0 on. Whatever belongs to
/// a sequence goes into a buffer beside it. The standard's hash tables are not `constexpr`.
template <class Number = int>
class sequence_table {
public:
    static constexpr unsigned hash_factor = 0x9E3779B1U; // large, so that small numbers cannot make up for each other

    /// The scanner computes the same while it looks for the end of a word.
    static constexpr unsigned hash(const Number* numbers, int size) {
        unsigned value = 0;
        for (int at = 0; at != size; ++at)
            value = (value * hash_factor) + static_cast<std::make_unsigned_t<Number>>(numbers[at]);
        return value;
    }

    constexpr int size() const { return keys_.size; }

    /// About how many four-byte entries it takes.
    constexpr long long entries() const { return 0LL + numbers_.size + keys_.size + slots_.size; }

    /// Valid until a sequence is added.
    constexpr slice<Number> operator[](int id) const {
        return {.data = numbers_.data + starts_.data[id], .size = starts_.data[id + 1] - starts_.data[id]};
    }

    /// The sequence's number, or `none`.
    constexpr int find(std::initializer_list<Number> sequence) const {
        return find(sequence.begin(), static_cast<int>(sequence.size()));
    }
    constexpr int find(const Number* numbers, int size) const {
        if (slots_.size == 0) return none;
        return slots_.data[slot_of(numbers, size, static_cast<int>((hash(numbers, size) * scrambler) >> poor_bits))] -
               1;
    }

    /// The sequence's number, which is `size()` if it is new.
    constexpr int intern(std::initializer_list<Number> sequence) {
        return intern(slice<Number>{sequence.begin(), static_cast<int>(sequence.size())});
    }
    constexpr int intern(slice<Number> sequence) {
        return intern(sequence.data, sequence.size, hash(sequence.data, sequence.size));
    }
    constexpr int intern(const Number* numbers, int size, unsigned their_hash) {
        if (2 * keys_.size >= slots_.size) grow();
        const auto key = static_cast<int>((their_hash * scrambler) >> poor_bits);
        const int slot = slot_of(numbers, size, key);
        return slots_.data[slot] != 0 ? slots_.data[slot] - 1 : add(numbers, size, key, slot);
    }

    constexpr void resume() { slots_.own(); }

    constexpr auto stored(auto& keep) { return keep(numbers_, starts_, keys_, slots_); }

protected:
    buffer<Number> numbers_;
    buffer<int> starts_; // by sequence, and one more

private:
    /// Sequences such as `k1`, `k2`, … have neighbouring hashes, which would pile up in the table.
    static constexpr unsigned long long scrambler = 0x9E3779B97F4A7C15ULL;
    static constexpr unsigned poor_bits = 33; // the high bits of a product are mixed best, and 31 fit an `int`
    static constexpr int first_slots = 64;    // a small grammar never outgrows them
    static constexpr int growth = 4;          // moving an entry costs the evaluator far more than an empty slot does

    constexpr int slot_of(const Number* numbers, int size, int key) const {
        const int mask = slots_.size - 1;
        int slot = key & mask;
        for (int id = none; (id = slots_.data[slot] - 1) != none; slot = (slot + 1) & mask)
            if (keys_.data[id] == key && starts_.data[id + 1] - starts_.data[id] == size &&
                are_equal(numbers_.data + starts_.data[id], numbers, size))
                break;
        return slot;
    }

    static constexpr bool are_equal(const Number* left, const Number* right, int size) {
#ifdef __clang__
        if constexpr (std::is_same_v<Number, char>) // one step for its evaluator
            return size == 0 || __builtin_memcmp(left, right, static_cast<unsigned>(size)) == 0;
#endif
        while (size-- != 0 && left[size] == right[size]) {}
        return size < 0;
    }

    constexpr int add(const Number* numbers, int size, int key, int slot) {
        slots_.own();
        numbers_.append({.data = numbers, .size = size});
        starts_.push(numbers_.size);
        keys_.push(key);
        return (slots_.data[slot] = keys_.size) - 1;
    }

    constexpr void grow() {
        if (starts_.empty()) starts_.push(0);
        slots_ = buffer<int>(slots_.empty() ? first_slots : growth * slots_.size, 0);
        const int mask = slots_.size - 1;
        assert((slots_.size & mask) == 0 && "the number of slots is a power of two");
        for (int id = 0; id != keys_.size; ++id) {
            int slot = keys_.data[id] & mask;
            while (slots_.data[slot] != 0) slot = (slot + 1) & mask;
            slots_.data[slot] = id + 1;
        }
    }

    buffer<int> keys_;  // by sequence: its scrambled hash
    buffer<int> slots_; // one more than a sequence's number, as zeros cost least to fill in
};

} // namespace unleft::detail
