#pragma once

#include <unleft/support/characters.hpp>

#include <cstddef>
#include <string_view>

// Where an identifier or a keyword ends, for the lexer and the adapters alike.
namespace unleft::detail {

[[gnu::cold]] constexpr std::size_t end_of_wide_word(std::string_view text, std::size_t at) {
    while (at != text.size()) {
        const character next = first_character({text.data() + at, text.size() - at < 4 ? text.size() - at : 4});
        if (next.size == 0 || !is_word_character(next.code)) break;
        at += static_cast<unsigned>(next.size);
    }
    return at;
}

/// Where the letters, digits and underscores from `at` on end.
[[gnu::always_inline]] constexpr std::size_t end_of_word(std::string_view text, std::size_t at) {
    for (; at != text.size(); ++at)
        if (const auto byte = static_cast<unsigned char>(text.data()[at]); !ascii.is_word[byte])
            return byte < 0x80 ? at : end_of_wide_word(text, at);
    return at;
}

/// Whether a keyword can end at `at`: `if` does not match the start of `iffy`.
[[gnu::always_inline]] constexpr bool is_word_boundary(std::string_view text, std::size_t at) {
    return end_of_word(text, at) == at;
}

} // namespace unleft::detail
