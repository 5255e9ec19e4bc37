#pragma once

#include <unleft/support/buffer.hpp>
#include <unleft/support/text.hpp>

#include <string_view>

namespace unleft::detail {

using name_id = int;

/// Gives each distinct string a small number. The standard's hash tables are not `constexpr`.
class name_table {
public:
    static constexpr unsigned hash_factor = 131;

    /// The scanner computes the same while it looks for the end of a word.
    static constexpr unsigned hash(const char* text, int size) {
        unsigned value = 0;
        for (int at = 0; at != size; ++at) value = (value * hash_factor) + static_cast<unsigned char>(text[at]);
        return value;
    }

    constexpr int size() const { return hashes_.size; }

    constexpr slice<char> characters(name_id name) const {
        return {.data = chars_.data + starts_.data[name], .size = starts_.data[name + 1] - starts_.data[name]};
    }
    constexpr std::string_view operator[](name_id name) const {
        return view(chars_.data + starts_.data[name], starts_.data[name + 1] - starts_.data[name]);
    }

    /// The name's number, or `none`.
    constexpr name_id find(std::string_view text) const {
        if (slots_.empty()) return none;
        const auto key = static_cast<int>((hash(text.data(), length(text)) * scrambler) >> 33U);
        return slots_[slot_of(text.data(), length(text), key)];
    }

    constexpr name_id intern(std::string_view text) {
        return intern(text.data(), length(text), hash(text.data(), length(text)));
    }

    constexpr name_id intern(const char* text, int size, unsigned text_hash) {
        if (2 * hashes_.size >= slots_.size) grow();
        const auto key = static_cast<int>((text_hash * scrambler) >> 33U);
        const int slot = slot_of(text, size, key);
        return slots_.data[slot] != none ? slots_.data[slot] : add(text, size, key, slot);
    }

    constexpr auto stored(auto& keep) { return keep(chars_, starts_, hashes_, slots_); }

private:
    /// Names such as `k1`, `k2`, … have neighbouring hashes, which would pile up in the table.
    static constexpr unsigned long long scrambler = 0x9E3779B97F4A7C15ULL;

    constexpr int slot_of(const char* text, int size, int key) const {
        const int mask = slots_.size - 1;
        int slot = key & mask;
        for (name_id name = none; (name = slots_.data[slot]) != none; slot = (slot + 1) & mask)
            if (hashes_.data[name] == key && starts_.data[name + 1] - starts_.data[name] == size &&
                same_characters(chars_.data + starts_.data[name], text, size))
                break;
        return slot;
    }

    static constexpr bool same_characters(const char* left, const char* right, int size) {
#ifdef __clang__
        return size == 0 || __builtin_memcmp(left, right, static_cast<unsigned>(size)) == 0;
#else
        while (size-- != 0 && left[size] == right[size]) {}
        return size < 0;
#endif
    }

    constexpr name_id add(const char* text, int size, int key, int slot) {
        slots_.own();
        slots_.data[slot] = hashes_.size;
        chars_.append({.data = text, .size = size});
        starts_.push(chars_.size);
        hashes_.push(key);
        return hashes_.size - 1;
    }

    constexpr void grow() {
        if (starts_.empty()) starts_.push(0);
        slots_ = buffer<int>(slots_.empty() ? 32 : 4 * slots_.size, none);
        const int mask = slots_.size - 1;
        for (name_id name = 0; name != hashes_.size; ++name) {
            int slot = hashes_.data[name] & mask;
            while (slots_.data[slot] != none) slot = (slot + 1) & mask;
            slots_.data[slot] = name;
        }
    }

    text_buffer chars_;
    buffer<int> starts_;
    buffer<int> hashes_;
    buffer<name_id> slots_;
};

} // namespace unleft::detail
