#pragma once

#include <unleft/lex/decimal.hpp>
#include <unleft/lex/matchers.hpp>

#include <charconv>
#include <concepts>
#include <cstddef>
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

    /// `from_chars` is not `constexpr` for floating point, and libc++ 19 lacks it. Some versions of it refuse
    /// subnormals.
    static constexpr bool convert(std::string_view number, T& value) {
#ifdef __cpp_lib_to_chars
        if (!std::is_constant_evaluated() &&
            std::from_chars(number.data(), number.data() + number.size(), value).ec == std::errc{})
            return true;
#endif
        return round_decimal(number, value);
    }
};

} // namespace detail

/// `12`, `1.5`, `.5`, `2e-3`, without a sign. A number that `T` cannot hold is an error.
template <std::floating_point T>
inline constexpr detail::real_matcher<T> real{};

} // namespace unleft
