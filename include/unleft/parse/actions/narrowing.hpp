#pragma once

#include <concepts>
#include <limits>
#include <optional>
#include <type_traits>

// Whether a number keeps its value in another type. A parser converts values out of the user's sight, where no
// compiler warns of a loss.
namespace unleft::detail {

/// Not `bool`, which anything converts to by a test.
template <class T>
concept number = std::is_arithmetic_v<T> && !std::is_same_v<T, bool>;

/// A plain `char` is a byte of text, which any number can hold.
template <class From, class To>
concept always_fits = std::same_as<From, char> || (std::integral<From> && std::floating_point<To>);

template <class From, class To>
inline constexpr bool may_not_fit = !std::is_same_v<From, To> && number<From> && number<To> && !always_fits<From, To>;

template <class From, class To>
inline constexpr bool may_not_fit<From, std::optional<To>> = may_not_fit<From, To>;
template <class From, class To>
inline constexpr bool may_not_fit<std::optional<From>, std::optional<To>> = may_not_fit<From, To>;

template <class To, class From>
constexpr bool integer_fits(From value) {
    if constexpr (std::is_signed_v<From> && !std::is_signed_v<To>)
        if (value < 0) return false;
    const auto converted = static_cast<To>(value);
    if constexpr (!std::is_signed_v<From> && std::is_signed_v<To>)
        if (converted < 0) return false;
    return static_cast<From>(converted) == value;
}

/// The bounds are powers of two, so they are exact.
template <class To, class From>
constexpr bool is_whole_number_of(From value) {
    constexpr To half = (std::numeric_limits<To>::max() / 2) + 1;
    const bool is_in_range =
        value >= static_cast<From>(std::numeric_limits<To>::min()) && value / 2 < static_cast<From>(half);
    return is_in_range && static_cast<From>(static_cast<To>(value)) == value;
}

/// As for `real<To>`: rounding is no loss, unless it gives infinity or zero.
template <class To, class From>
constexpr bool rounds_to_number_of(From value) {
    using limits = std::numeric_limits<To>;
    if constexpr (std::numeric_limits<From>::max_exponent <= limits::max_exponent) {
        return true;
    } else {
        constexpr auto largest = static_cast<From>(limits::max());
        constexpr auto epsilon = static_cast<From>(limits::epsilon());
        constexpr From too_large = largest + (largest / (2 - epsilon) * (epsilon / 2));
        const From size = value < 0 ? -value : value;
        if (size >= too_large) return size > std::numeric_limits<From>::max(); // infinity stays what it is
        return !(size > 0 && size <= static_cast<From>(limits::denorm_min()) / 2);
    }
}

template <class To, class From>
constexpr bool fits([[maybe_unused]] const From& value) {
    if constexpr (!may_not_fit<From, To>)
        return true;
    else if constexpr (!number<From>)
        return !value.has_value() || detail::fits<To>(*value);
    else if constexpr (!number<To>)
        return detail::fits<typename To::value_type>(value);
    else if constexpr (std::is_floating_point_v<To>)
        return rounds_to_number_of<To>(value);
    else if constexpr (std::is_floating_point_v<From>)
        return is_whole_number_of<To>(value);
    else if constexpr (std::is_same_v<To, char>)
        return integer_fits<signed char>(value) || integer_fits<unsigned char>(value);
    else
        return integer_fits<To>(value);
}

} // namespace unleft::detail
