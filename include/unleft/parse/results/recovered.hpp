#pragma once

#include <unleft/parse/results/result.hpp>

#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

namespace unleft {

/// What a parse that goes on after errors has found, and what it could build. It has no conversion to `bool`, because
/// it can have both errors and a value.
template <class T>
class [[nodiscard]] recovered {
    struct nothing {};

public:
    using value_type = T;
    using held_type = std::conditional_t<std::is_void_v<T>, nothing, T>;
    using error_list = std::vector<std::conditional_t<true, parse_error, T>>;

    recovered() = default;
    recovered(std::optional<held_type>&& built, error_list&& found, bool has_given_up)
        : value_(std::move(built)), errors_(std::move(found)), has_given_up_(has_given_up) {}

    /// In the order of the text. There are none exactly if `parse` would have succeeded.
    const error_list& errors() const& { return errors_; }
    error_list errors() && { return std::move(errors_); }

    /// Whether a limit has ended recovery, so that the rest of the text may have more errors.
    bool gave_up() const { return has_given_up_; }

    bool has_value() const { return value_.has_value(); }

    // NOLINTBEGIN(*-unchecked-optional-access): without a value they throw `std::bad_optional_access`
    held_type& value() & { return value_.value(); }
    const held_type& value() const& { return value_.value(); }
    held_type value() && { return std::move(value_).value(); }
    // NOLINTEND(*-unchecked-optional-access)

    held_type& operator*() & { return value(); }
    const held_type& operator*() const& { return value(); }
    held_type operator*() && { return std::move(*this).value(); }
    held_type* operator->() { return __builtin_addressof(value()); }
    const held_type* operator->() const { return __builtin_addressof(value()); }

private:
    std::optional<held_type> value_;
    error_list errors_;
    bool has_given_up_ = false;
};

namespace detail {

/// The outcome of a parse that does not go on after an error, in the form of one that does.
template <class T>
recovered<T> first_error_only(result<T> found) {
    if (!found) return {std::nullopt, {std::move(found).error()}, true};
    if constexpr (std::is_void_v<T>)
        return {typename recovered<T>::held_type{}, {}, false};
    else
        return {std::move(found).value(), {}, false};
}

} // namespace detail
} // namespace unleft
