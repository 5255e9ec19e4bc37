#pragma once

#include <cassert>
#include <optional>
#include <type_traits>
#include <utility>

namespace unleft::detail {

/// Room for a value that comes later.
template <class T>
class slot {
public:
    constexpr void put(T&& value) { held_.emplace(std::move(value)); }
    constexpr T&& take() {
        assert(held_.has_value() && "a slot is read only after put()");
        return std::move(*held_);
    }

private:
    std::optional<T> held_;
};

/// A simple value needs no flag, and so stays in a register.
template <class T>
    requires std::is_trivially_copyable_v<T> && std::is_trivially_copy_assignable_v<T> &&
             std::is_nothrow_default_constructible_v<T>
class slot<T> {
public:
    constexpr void put(T&& value) { held_ = std::move(value); }
    constexpr T&& take() { return std::move(held_); }

private:
    T held_ = T();
};

template <>
class slot<void> {};

} // namespace unleft::detail
