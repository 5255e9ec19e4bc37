#pragma once

#include <unleft/lex/unicode_tables.hpp>
#include <unleft/support/characters.hpp>
#include <unleft/support/inlining.hpp>

#include <cassert>
#include <cstddef>
#include <string_view>

// Where an identifier or a keyword ends, for the lexer and the adapters alike. Words follow Unicode's UAX 31.
namespace unleft::detail {

constexpr bool is_among(char32_t code, const code_point_set& set) {
    return rank_among({.data = set.bounds, .size = set.size}, code) % 2 != 0;
}

/// XID_Start, or an underscore.
constexpr bool starts_identifier(char32_t code) {
    return code < 0x80 ? ascii.is_word[code] && !is_digit(code) : is_among(code, xid_start);
}

/// XID_Continue.
constexpr bool continues_identifier(char32_t code) {
    return code < 0x80 ? ascii.is_word[code] : is_among(code, xid_start) || is_among(code, xid_continue);
}

/// `at` is before the end. The code is 0 for bytes that are not UTF-8.
constexpr character character_at(std::string_view text, std::size_t at) {
    assert(at < text.size());
    return first_character({text.data() + at, text.size() - at < 4 ? text.size() - at : 4});
}

[[gnu::cold]] constexpr std::size_t end_of_wide_word(std::string_view text, std::size_t at) {
    while (at != text.size()) {
        const character next = character_at(text, at);
        if (!continues_identifier(next.code)) break;
        at += static_cast<unsigned>(next.size);
    }
    return at;
}

/// Where the characters from `at` on that continue an identifier end.
UNLEFT_DETAIL_INLINE constexpr std::size_t end_of_word(std::string_view text, std::size_t at) {
    for (; at != text.size(); ++at)
        if (const auto byte = static_cast<unsigned char>(text.data()[at]); !ascii.is_word[byte])
            return byte < 0x80 ? at : end_of_wide_word(text, at);
    return at;
}

/// Whether a keyword can end at `at`: `if` does not match the start of `iffy`.
UNLEFT_DETAIL_INLINE constexpr bool is_word_boundary(std::string_view text, std::size_t at) {
    return end_of_word(text, at) == at;
}

} // namespace unleft::detail
