#pragma once

#include <unleft/support/buffer.hpp>

#include <cassert>
#include <cstdint>

namespace unleft::detail {

/// A natural number of any size, at first 0. Boost.Multiprecision would cost every user seconds to compile.
template <class = void>
class basic_big_number {
public:
    constexpr int bit_count() const {
        return limbs_.empty() ? 0 : (limb_bits * limbs_.size) - __builtin_clz(limbs_.back());
    }

    /// Negative, zero or positive.
    constexpr int compare(const basic_big_number& other) const {
        if (limbs_.size != other.limbs_.size) return limbs_.size - other.limbs_.size;
        for (int at = limbs_.size - 1; at >= 0; --at)
            if (limbs_.data[at] != other.limbs_.data[at]) return limbs_.data[at] < other.limbs_.data[at] ? -1 : 1;
        return 0;
    }

    constexpr void multiply_and_add(std::uint32_t factor, std::uint32_t addend) {
        std::uint64_t carry = addend;
        for (std::uint32_t& limb : limbs_) {
            carry += std::uint64_t{limb} * factor;
            limb = static_cast<std::uint32_t>(carry);
            carry >>= limb_bits;
        }
        if (carry != 0) limbs_.push(static_cast<std::uint32_t>(carry));
    }

    constexpr void shift_left(int bits) {
        multiply_and_add(std::uint32_t{1} << (bits % limb_bits), 0);
        if (bits < limb_bits || limbs_.empty()) return;
        buffer<std::uint32_t> shifted(bits / limb_bits, 0);
        shifted.append(limbs_.all());
        limbs_ = shifted;
    }

    constexpr void subtract(const basic_big_number& other) {
        assert(compare(other) >= 0);
        std::uint64_t taken = 0;
        for (int at = 0; at != limbs_.size; ++at) {
            taken += at < other.limbs_.size ? other.limbs_.data[at] : 0;
            const bool borrows = taken > limbs_.data[at];
            limbs_.data[at] -= static_cast<std::uint32_t>(taken);
            taken = borrows ? 1 : 0;
        }
        while (!limbs_.empty() && limbs_.back() == 0) --limbs_.size;
    }

private:
    static constexpr int limb_bits = 32;

    buffer<std::uint32_t> limbs_; // the lowest first; the highest is not 0
};
using big_number = basic_big_number<>;

} // namespace unleft::detail
