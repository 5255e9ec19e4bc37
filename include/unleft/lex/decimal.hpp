#pragma once

#include <unleft/support/big_number.hpp>

#include <cstddef>
#include <initializer_list>
#include <limits>
#include <string_view>

// The floating-point number that is nearest to a decimal one, by exact arithmetic. A tie goes to the even one.
namespace unleft::detail {

/// `digits` times ten to the power of `exponent`.
template <class = void>
struct basic_decimal_number {
    big_number digits;
    long long digit_count = 0;
    long long exponent = 0;

    /// Digits after the first `most_digits` count only by whether they are all zero.
    constexpr basic_decimal_number(std::string_view text, int most_digits) {
        bool has_more = false;
        std::size_t at = 0;
        for (bool is_in_fraction = false; at != text.size() && text[at] != 'e' && text[at] != 'E'; ++at) {
            if (text[at] == '.') {
                is_in_fraction = true;
                continue;
            }
            exponent -= is_in_fraction ? 1 : 0;
            if (digit_count == most_digits) {
                has_more = has_more || text[at] != '0';
                ++exponent;
            } else if (digit_count != 0 || text[at] != '0') {
                add_digit(static_cast<unsigned>(text[at] - '0'));
            }
        }
        if (has_more) {
            add_digit(1);
            --exponent;
        }
        if (at != text.size()) exponent += written_exponent(text.substr(at + 1));
    }

private:
    constexpr void add_digit(unsigned digit) {
        digits.multiply_and_add(10, digit);
        ++digit_count;
    }

    static constexpr long long written_exponent(std::string_view text) {
        constexpr long long far_out_of_range = 1LL << 56;
        long long size = 0;
        for (const char c : text)
            if (c != '+' && c != '-' && size < far_out_of_range) size = (10 * size) + (c - '0');
        return text.front() == '-' ? -size : size;
    }
};
using decimal_number = basic_decimal_number<>;

template <class = void>
constexpr void multiply_by_power_of_five(big_number& number, int exponent) {
    constexpr unsigned five_to_the_13th = 1'220'703'125;
    for (; exponent >= 13; exponent -= 13) number.multiply_and_add(five_to_the_13th, 0);
    for (; exponent != 0; --exponent) number.multiply_and_add(5, 0);
}

/// Exact if `T` can hold the result.
template <class T>
constexpr T times_power_of_two(T value, int exponent) {
    for (const int step : {30, 1}) {
        const auto factor = static_cast<T>(1U << static_cast<unsigned>(step));
        for (; exponent >= step; exponent -= step) value *= factor;
        for (; exponent <= -step; exponent += step) value /= factor;
    }
    return value;
}

/// Sets `value` to `top` / `bottom` times two to the power of `exponent`, by long division.
template <class T>
constexpr bool round_quotient(big_number top, big_number bottom, int exponent, T& value) {
    using limits = std::numeric_limits<T>;
    const int gap = top.bit_count() - bottom.bit_count();
    (gap < 0 ? top : bottom).shift_left(gap < 0 ? -gap : gap);
    exponent += gap;
    if (top.compare(bottom) < 0) {
        top.shift_left(1);
        --exponent;
    }
    // The quotient now lies in [1, 2). A subnormal number has fewer bits.
    const int missing = limits::min_exponent - 1 - exponent;
    const int bits = limits::digits - (missing > 0 ? missing : 0);
    if (bits < 0 || exponent >= limits::max_exponent) return false;

    T mantissa = 0;
    bool is_odd = false;
    bool is_all_ones = true;
    for (int bit = 0; bit != bits; ++bit) {
        is_odd = top.compare(bottom) >= 0;
        is_all_ones = is_all_ones && is_odd;
        if (is_odd) top.subtract(bottom);
        top.shift_left(1);
        mantissa = (2 * mantissa) + static_cast<T>(is_odd ? 1 : 0);
    }
    if (const int rest = top.compare(bottom); rest > 0 || (rest == 0 && is_odd)) {
        if (is_all_ones && exponent + 1 == limits::max_exponent) return false;
        mantissa += 1;
    }
    value = times_power_of_two(mantissa, exponent + 1 - bits);
    return value != 0;
}

/// `text` is a number without a sign. Returns false if it rounds to infinity, or to zero without being zero.
template <class T>
[[gnu::cold]] constexpr bool round_decimal(std::string_view text, T& value) {
    using limits = std::numeric_limits<T>;
    // No number halfway between two of `T` has more digits than this.
    decimal_number number(text, limits::digits - limits::min_exponent + 2);
    value = 0;
    if (number.digit_count == 0) return true;
    const long long magnitude = number.digit_count + number.exponent;
    if (magnitude > limits::max_exponent10 + 1 || magnitude < limits::min_exponent10 - limits::max_digits10 - 2)
        return false;

    const int exponent = static_cast<int>(number.exponent);
    big_number bottom;
    bottom.multiply_and_add(0, 1);
    multiply_by_power_of_five(exponent < 0 ? bottom : number.digits, exponent < 0 ? -exponent : exponent);
    return round_quotient(static_cast<big_number&&>(number.digits), static_cast<big_number&&>(bottom), exponent, value);
}

} // namespace unleft::detail
