#pragma once

#include <unleft/support/characters.hpp>

#include <cassert>
#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>

namespace unleft {
namespace detail {

/// The number in an escape, and how many bytes spell it: 0 if it is malformed.
struct escaped_number {
    char32_t value = 0;
    std::size_t size = 0;
};

/// `text` begins with the digits.
constexpr escaped_number read_digits(std::string_view text, int base, std::size_t fewest, std::size_t most) {
    escaped_number found;
    for (const char c : text.substr(0, most)) {
        if (hex_value(c) == none || hex_value(c) >= base) break;
        found = {(found.value * static_cast<char32_t>(base)) + static_cast<char32_t>(hex_value(c)), found.size + 1};
    }
    return found.size < fewest ? escaped_number{} : found;
}

/// `text` begins with `u` or `U`. JSON and Java spell a code point above U+FFFF as two surrogates.
constexpr escaped_number read_code_point(std::string_view text) {
    const bool has_braces = text.starts_with("u{");
    const std::size_t digits = text.front() == 'u' ? 4 : 8;
    escaped_number code =
        has_braces ? read_digits(text.substr(2), 16, 1, 8) : read_digits(text.substr(1), 16, digits, digits);
    if (code.size == 0 || (has_braces && !text.substr(2 + code.size).starts_with('}'))) return {};
    code.size += has_braces ? 3 : 1;
    if (code.value >> 10U == 0xD800U >> 10U && text.substr(code.size).starts_with("\\u"))
        if (const char32_t low = read_digits(text.substr(code.size + 2), 16, 4, 4).value; low >> 10U == 0xDC00U >> 10U)
            return {0x10000 + ((code.value - 0xD800) << 10U) + (low - 0xDC00), code.size + 6};
    return (code.value >= 0xD800 && code.value <= 0xDFFF) || code.value > 0x10FFFF ? escaped_number{} : code;
}

/// `text` follows a backslash, and is not empty. Returns how many of its bytes the escape takes, or 0 if it is
/// malformed.
template <class String>
constexpr std::size_t append_escaped(String& out, std::string_view text) {
    assert(!text.empty());
    const char c = text.front();
    if (c == 'u' || c == 'U') {
        const escaped_number code = read_code_point(text);
        text_buffer bytes;
        if (code.size != 0) append_utf8(bytes, code.value);
        out += view(bytes);
        return code.size;
    }
    if (c == 'x' || (c >= '0' && c <= '7')) {
        const escaped_number byte = c == 'x' ? read_digits(text.substr(1), 16, 1, 2) : read_digits(text, 8, 1, 3);
        if (byte.size == 0 || byte.value > 0xFF) return 0;
        out.push_back(static_cast<char>(byte.value));
        return byte.size + (c == 'x' ? 1 : 0);
    }
    constexpr std::string_view letters = "abefnrtv";
    std::size_t index = 0;
    while (index != letters.size() && letters[index] != c) ++index;
    out.push_back(index == letters.size() ? c : "\a\b\x1B\f\n\r\t\v"[index]);
    return 1;
}

} // namespace detail

/// The value of a `quoted` token with its escapes resolved. After a backslash they are those of C and JSON, and one
/// whose number is malformed stays as it is written. Any other escape stands for the character after it.
template <std::same_as<std::string> String = std::string>
constexpr String unescaped(std::string_view text, char escape = '\\') {
    String plain;
    for (std::size_t at = 0; at != text.size(); ++at) {
        if (text[at] != escape || at + 1 == text.size())
            plain.push_back(text[at]);
        else if (escape != '\\')
            plain.push_back(text[++at]);
        else if (const std::size_t size = detail::append_escaped(plain, text.substr(at + 1)); size != 0)
            at += size;
        else
            plain.push_back(escape);
    }
    return plain;
}

} // namespace unleft
