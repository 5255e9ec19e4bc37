#pragma once

#include <concepts>
#include <limits>
#include <optional>
#include <tuple>
#include <type_traits>
#include <utility>

// Whether a number keeps its value in another type. A parser converts values out of the user's sight, where no
// compiler warns of a loss.
namespace unleft::detail {

/// Not `bool`, which anything converts to by a test.
template <class T>
concept number = std::is_arithmetic_v<T> && !std::is_same_v<T, bool>;

/// A plain `char` is a byte of text, which any number can hold.
template <class From, class To>
concept always_fits = std::same_as<From, char> || (std::integral<From> && std::floating_point<To>);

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

/// `may_lose` tells whether `fits` can be false. It is specialised for each way in which a conversion passes numbers
/// on.
template <class From, class To>
struct conversion {
    static constexpr bool may_lose = false;
};

template <class From, class To>
inline constexpr bool may_not_fit = conversion<std::remove_cvref_t<From>, std::remove_cvref_t<To>>::may_lose;

template <class To, class From>
constexpr bool fits([[maybe_unused]] const From& value) {
    if constexpr (may_not_fit<From, To>)
        return conversion<From, std::remove_cvref_t<To>>::fits(value);
    else
        return true;
}

template <number From, number To>
struct conversion<From, To> {
    static constexpr bool may_lose = !std::is_same_v<From, To> && !always_fits<From, To>;

    static constexpr bool fits(From value) {
        if constexpr (std::is_floating_point_v<To>)
            return rounds_to_number_of<To>(value);
        else if constexpr (std::is_floating_point_v<From>)
            return is_whole_number_of<To>(value);
        else if constexpr (std::is_same_v<To, char>)
            return integer_fits<signed char>(value) || integer_fits<unsigned char>(value);
        else
            return integer_fits<To>(value);
    }
};

template <class From, class To>
struct conversion<From, std::optional<To>> : conversion<From, To> {};

template <class From, class To>
struct conversion<std::optional<From>, std::optional<To>> {
    static constexpr bool may_lose = may_not_fit<From, To>;
    static constexpr bool fits(const std::optional<From>& value) { return !value || detail::fits<To>(*value); }
};

template <class... From, class... To>
    requires(sizeof...(From) == sizeof...(To))
struct conversion<std::tuple<From...>, std::tuple<To...>> {
    static constexpr bool may_lose = (may_not_fit<From, To> || ...);

    static constexpr bool fits(const auto& values) {
        return std::apply([](const auto&... each) { return (detail::fits<To>(each) && ...); }, values);
    }
};

template <class First, class Second, class... To>
struct conversion<std::pair<First, Second>, std::tuple<To...>>
    : conversion<std::tuple<First, Second>, std::tuple<To...>> {};

template <class First, class Second, class... To>
struct conversion<std::pair<First, Second>, std::pair<To...>>
    : conversion<std::tuple<First, Second>, std::tuple<To...>> {};

/// Braces refuse what may narrow.
template <class To, class From>
concept takes_in_braces = requires(From value) { To{value}; };

/// Its header is left to those who use it.
template <class T>
concept is_variant = requires(T variant) { variant.valueless_by_exception(); };

/// A variant takes no number that may narrow, unless a constructor of an alternative does.
template <number From, template <class...> class Variant, class... To>
    requires(is_variant<Variant<To...>> && !((number<To> && takes_in_braces<To, From>) || ...))
struct conversion<From, Variant<To...>> {
    static constexpr bool may_lose = ((std::is_class_v<To> && may_not_fit<From, To>) || ...);
    static constexpr bool fits(From value) { return ((!std::is_class_v<To> || detail::fits<To>(value)) && ...); }
};

// A constructor's parameter shows in which one type of number it takes as it is.

template <class Number>
struct exactly {
    template <std::same_as<Number> Same>
    operator Same() const; // NOLINT(*-explicit-*)
};

template <class To, class... Numbers>
struct parameter_among {
    using type = void;
};

template <class To, class Number, class... Others>
struct parameter_among<To, Number, Others...>
    : std::conditional_t<std::is_constructible_v<To, exactly<Number>>, std::type_identity<Number>,
                         parameter_among<To, Others...>> {};

template <class T>
inline constexpr bool is_optional = false;
template <class T>
inline constexpr bool is_optional<std::optional<T>> = true;

template <class To, class From>
concept narrows_in_constructor =
    std::is_class_v<To> && !is_optional<To> && std::is_convertible_v<From, To> && !takes_in_braces<To, From>;

template <number From, narrows_in_constructor<From> To>
struct conversion<From, To>
    : conversion<From,
                 typename parameter_among<To, From, int, unsigned, long, unsigned long, long long, unsigned long long,
                                          double, float, long double, short, unsigned short, char, signed char,
                                          unsigned char, wchar_t, char8_t, char16_t, char32_t>::type> {};

} // namespace unleft::detail
