#pragma once

#include <unleft/support/buffer.hpp>

#include <cstddef>
#include <string_view>

namespace unleft {

/// A string that can be a template argument. `N` counts the closing null character.
template <std::size_t N>
struct fixed_string {
    char chars[N];

    // NOLINTNEXTLINE(*-explicit-*): a string literal converts to it
    constexpr fixed_string(const char (&text)[N]) noexcept
#ifdef __clang__
        : chars{} {
        __builtin_memcpy(chars, text, N);
    }
#else
        // One operation for g++, where a loop would be slow and stop at 262,144 characters.
        : fixed_string(__builtin_bit_cast(fixed_string, text)) {
    }
#endif

    /// From `N - 1` characters.
    constexpr explicit fixed_string(std::string_view text) noexcept : chars{} {
        detail::copy_elements(chars, text.data(), static_cast<int>(N - 1));
        chars[N - 1] = '\0'; // clang prints an array as text only if its last element has been set
    }

    constexpr std::string_view view() const noexcept { return {chars, N - 1}; }
};

} // namespace unleft
