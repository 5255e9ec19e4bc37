#pragma once

#include <unleft/support/text.hpp>

#include <cassert>
#include <string_view>

namespace unleft::detail {

/// One character of UTF-8 text. `size` is 0 for bytes that are not UTF-8.
struct character {
    char32_t code;
    int size;
};

/// `text` must not be empty.
constexpr character first_character(std::string_view text) {
    assert(!text.empty());
    const auto lead = static_cast<unsigned char>(text[0]);
    if (lead < 0x80) return {.code = lead, .size = 1};
    const int size = 2 + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
    if (lead < 0xC2 || lead > 0xF4 || size > length(text)) return {.code = 0, .size = 0};
    char32_t code = lead & (0x7FU >> static_cast<unsigned>(size));
    for (const char c : part(text, 1, size)) {
        const auto byte = static_cast<unsigned char>(c);
        if ((byte & 0xC0U) != 0x80) return {.code = 0, .size = 0};
        code = (code << 6U) | (byte & 0x3FU);
    }
    const bool overlong = (size == 3 && code < 0x800) || (size == 4 && code < 0x10000);
    const bool reserved = (code >= 0xD800 && code <= 0xDFFF) || code > 0x10FFFF;
    if (overlong || reserved) return {.code = 0, .size = 0};
    return {.code = code, .size = size};
}

/// A code point, or `end_of_text`.
using code_point = int;
inline constexpr code_point end_of_text = 0x110000;

/// How many of the ascending `bounds` are at most `code`. That is odd for the members of a set of ranges.
template <class Code>
constexpr int rank_among(slice<Code> bounds, Code code) {
    int low = 0;
    for (int high = bounds.size; low != high;) {
        const int middle = (low + high) / 2;
        if (bounds.data[middle] <= code)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/// A byte that is not UTF-8 counts as a surrogate of its own, so `.` and `[^"]` match it. `text` is not empty.
constexpr character next_code_point(std::string_view text) {
    const character next = first_character({text.data(), text.size() < 4 ? text.size() : 4});
    return next.size != 0 ? next : character{.code = 0xDC00U + static_cast<unsigned char>(text[0]), .size = 1};
}

constexpr void append_utf8(text_buffer& out, char32_t code) {
    if (code < 0x80) {
        out.push(static_cast<char>(code));
        return;
    }
    const unsigned more = 1U + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
    out.push(static_cast<char>((0xFF80U >> more) | (code >> (6 * more))));
    for (unsigned left = more; left-- != 0;) out.push(static_cast<char>(0x80U | ((code >> (6 * left)) & 0x3FU)));
}

constexpr bool is_digit(char32_t c) {
    return c >= '0' && c <= '9';
}

/// The value of a hexadecimal digit, or `none`.
constexpr int hex_value(char c) {
    if (c >= '0' && c <= '9') return c - '0';
    if (c >= 'a' && c <= 'f') return c - 'a' + 10;
    return c >= 'A' && c <= 'F' ? c - 'A' + 10 : none;
}

constexpr bool is_capital(char32_t c) {
    return c >= 'A' && c <= 'Z';
}

/// Spaces that editors and web pages put in, and marks of no width, the byte-order mark among them.
constexpr bool is_wide_space(char32_t c) {
    return c == 0xA0 || c == 0xAD || c == 0x1680 || (c >= 0x2000 && c <= 0x200F) || (c >= 0x202A && c <= 0x202F) ||
           c == 0x205F || c == 0x2060 || c == 0x3000 || c == 0xFEFF;
}

constexpr bool is_wide_line_break(char32_t c) {
    return c == 0x85 || c == 0x2028 || c == 0x2029;
}

constexpr bool is_single_quote(char32_t c) {
    return c == '\'' || c == 0x2018 || c == 0x2019 || c == 0x201A;
}

constexpr bool is_double_quote(char32_t c) {
    return c == '"' || c == 0x201C || c == 0x201D || c == 0x201E;
}

/// How many primes the character is after a name.
constexpr int primes_in(char32_t c) {
    if (c == '\'' || c == 0x2019 || c == 0x2B9 || c == 0x2BC || c == 0xB4) return 1;
    return c >= 0x2032 && c <= 0x2034 ? static_cast<int>(c - 0x2031) : 0;
}

/// Without Unicode's tables: anything beyond ASCII is a letter unless it lies in a block of signs.
constexpr bool is_letter(char32_t c) {
    if (c < 0x80) return is_capital(c) || (c >= 'a' && c <= 'z');
    if (c < 0xC0) return c == 0xAA || c == 0xB5 || c == 0xBA;
    const bool subscript_or_letterlike = (c >= 0x2070 && c <= 0x209F) || (c >= 0x2100 && c <= 0x214F);
    const bool sign = c == 0xD7 || c == 0xF7 || (c >= 0x2000 && c <= 0x2BFF) || (c >= 0x2E00 && c <= 0x2E7F) ||
                      (c >= 0x3000 && c <= 0x303F) || (c >= 0xFF01 && c <= 0xFF0F) || c == 0xFF5C;
    return subscript_or_letterlike || (!sign && !is_wide_space(c) && primes_in(c) == 0);
}

constexpr bool is_word_character(char32_t c) {
    return is_letter(c) || is_digit(c) || c == '_';
}

/// Looks an ASCII byte up in one step, where a call would be three.
struct ascii_table {
    bool is_word[256] = {};

    constexpr ascii_table() {
        for (int c = 0; c != 26; ++c) is_word['a' + c] = is_word['A' + c] = is_word['0' + (c % 10)] = true;
        is_word[static_cast<int>('_')] = true;
    }
};

inline constexpr ascii_table ascii;

/// How many bytes at the start of `text` are letters, digits and underscores.
constexpr int word_length(std::string_view text) {
    const char* const bytes = text.data();
    const int size = length(text);
    int at = 0;
    for (;;) {
        while (at != size && ascii.is_word[static_cast<unsigned char>(bytes[at])]) ++at;
        if (at == size || static_cast<unsigned char>(bytes[at]) < 0x80) return at;
        const character next = first_character(part(text, at, size));
        if (next.size == 0 || !is_letter(next.code)) return at;
        at += next.size;
    }
}

constexpr std::string_view without_primes(std::string_view name) {
    while (name.ends_with('\'')) name.remove_suffix(1);
    return name;
}

} // namespace unleft::detail
