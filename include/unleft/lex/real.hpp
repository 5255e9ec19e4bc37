#pragma once

#include <unleft/lex/matchers.hpp>

#include <charconv>
#include <concepts>
#include <cstddef>
#include <limits>
#include <string_view>
#include <type_traits>

namespace unleft {
namespace detail {

template <class T>
struct real_matcher {
    /// `3` is an integer if the grammar has both.
    static constexpr bool loses_ties = true;

    static constexpr begins_here begins(unsigned char byte) {
        if (byte == '.') return begins_here::maybe;
        return is_digit(byte) ? begins_here::surely : begins_here::no;
    }

    constexpr matched<T> operator()(std::string_view text) const {
        matched<T> found;
        found.length = length_of_number(text);
        if (found.length == 0) return found;
        if (!convert({text.data(), found.length}, found.value)) found.error = "the number is out of range";
        return found;
    }

private:
    static constexpr std::size_t after_digits(std::string_view text, std::size_t at) {
        while (at < text.size() && is_decimal_digit(text[at])) ++at;
        return at;
    }

    /// A point or an `e` counts only with digits after it, so that `1..2` and `2em` keep their other tokens.
    static constexpr std::size_t length_of_number(std::string_view text) {
        std::size_t end = after_digits(text, 0);
        if (end != text.size() && text[end] == '.' && after_digits(text, end + 1) != end + 1)
            end = after_digits(text, end + 1);
        if (end == 0 || end + 1 >= text.size() || (text[end] != 'e' && text[end] != 'E')) return end;
        const std::size_t digits = end + (text[end + 1] == '+' || text[end + 1] == '-' ? 2 : 1);
        return after_digits(text, digits) == digits ? end : after_digits(text, digits);
    }

    static constexpr bool convert(std::string_view number, T& value) {
        if (std::is_constant_evaluated()) return convert_in_constant(number, value);
        return std::from_chars(number.data(), number.data() + number.size(), value).ec == std::errc{};
    }

    /// `from_chars` is not `constexpr` for floating point. This computes in `long double`, so it can differ from the
    /// nearest value in the last place.
    static constexpr bool convert_in_constant(std::string_view text, T& value) {
        constexpr long double most_digits = 1e19L;
        long double digits = 0;
        int exponent = 0;
        std::size_t at = 0;
        for (bool in_fraction = false; at != text.size() && text[at] != 'e' && text[at] != 'E'; ++at) {
            if (text[at] == '.') {
                in_fraction = true;
            } else if (digits < most_digits) {
                digits = (10 * digits) + (text[at] - '0');
                exponent -= in_fraction ? 1 : 0;
            } else {
                exponent += in_fraction ? 0 : 1;
            }
        }
        if (at != text.size()) exponent += written_exponent(text.substr(at + 1));
        return scale(digits, exponent, value);
    }

    static constexpr int written_exponent(std::string_view text) {
        constexpr int far_out_of_range = 100'000;
        int size = 0;
        for (const char c : text)
            if (is_decimal_digit(c) && size < far_out_of_range) size = (10 * size) + (c - '0');
        return text.front() == '-' ? -size : size;
    }

    /// In steps of powers of ten that are exact.
    static constexpr bool scale(long double number, int exponent, T& value) {
        constexpr int most_exact = 22;
        constexpr auto largest = static_cast<long double>(std::numeric_limits<T>::max());
        for (const bool is_zero = number == 0; exponent != 0 && !is_zero;) {
            const bool grows = exponent > 0;
            long double power = 1;
            for (int step = 0; step != most_exact && exponent != 0; ++step, exponent += grows ? -1 : 1) power *= 10;
            if (grows && number > largest / power) return false;
            number = grows ? number * power : number / power;
            if (number < static_cast<long double>(std::numeric_limits<T>::denorm_min())) return false;
        }
        value = static_cast<T>(number);
        return true;
    }
};

} // namespace detail

/// `12`, `1.5`, `.5`, `2e-3`, without a sign. A number that `T` cannot hold is an error.
template <std::floating_point T>
inline constexpr detail::real_matcher<T> real{};

} // namespace unleft
