#pragma once

#include <unleft/parse/errors/error.hpp>
#include <unleft/parse/results/views.hpp>

#include <concepts>
#include <cstddef>
#include <optional>
#include <type_traits>
#include <utility>

namespace unleft {

template <class T>
class result;

namespace detail {

template <class T>
inline constexpr bool is_result = false;
template <class T>
inline constexpr bool is_result<result<T>> = true;

/// What a result has whatever its value.
class result_base {
public:
    constexpr bool has_value() const { return !error_.has_value(); }
    constexpr explicit operator bool() const { return has_value(); }

    // NOLINTBEGIN(*-unchecked-optional-access): with a value they throw `std::bad_optional_access`
    constexpr const parse_error& error() const& { return error_.value(); }
    constexpr parse_error error() && { return std::move(error_).value(); }
    // NOLINTEND(*-unchecked-optional-access)

    /// How much of the input the sentence took, up to the end of its last token.
    constexpr std::size_t consumed() const { return consumed_; }

protected:
    constexpr explicit result_base(std::size_t length = 0) : consumed_(length) {}
    constexpr explicit result_base(parse_error&& error) : error_(std::move(error)) {}

private:
    std::optional<parse_error> error_;
    std::size_t consumed_ = 0;
};

/// How much of the input a sentence took.
struct sentence_length {
    std::size_t value;
};

} // namespace detail

/// A value, or the error that took its place. A parser returns one, and so may an action.
template <class T>
class [[nodiscard]] result : public detail::result_base {
public:
    using value_type = T;

    // NOLINTBEGIN(*-explicit-*): an action returns a value or `c.fail(…)`
    template <std::convertible_to<T> Value = T>
        requires(!detail::is_result<std::remove_cvref_t<Value>> &&
                 !std::same_as<std::remove_cvref_t<Value>, parse_error>)
    constexpr result(Value&& value) : value_(std::in_place, std::forward<Value>(value)) {
        static_assert(!detail::would_dangle<Value, T>::value,
                      "unleft: this result would keep only a view of a temporary. Give it a type that owns its value.");
    }
    constexpr result(parse_error error) : result_base(std::move(error)) {}
    // NOLINTEND(*-explicit-*)
    constexpr result(detail::sentence_length length, T&& value)
        : result_base(length.value), value_(std::in_place, std::move(value)) {}

    // NOLINTBEGIN(*-unchecked-optional-access): without a value they throw `std::bad_optional_access`
    constexpr T& value() & { return value_.value(); }
    constexpr const T& value() const& { return value_.value(); }
    constexpr T value() && { return std::move(value_).value(); }
    // NOLINTEND(*-unchecked-optional-access)

    constexpr T& operator*() & { return value(); }
    constexpr const T& operator*() const& { return value(); }
    constexpr T operator*() && { return std::move(*this).value(); }
    constexpr T* operator->() { return __builtin_addressof(value()); }
    constexpr const T* operator->() const { return __builtin_addressof(value()); }

private:
    std::optional<T> value_;
};

template <>
class [[nodiscard]] result<void> : public detail::result_base {
public:
    using value_type = void;

    constexpr result() = default;
    constexpr explicit result(detail::sentence_length length) : result_base(length.value) {}
    constexpr result(parse_error error) : result_base(std::move(error)) {} // NOLINT(*-explicit-*): from `c.fail(…)`
};

} // namespace unleft
