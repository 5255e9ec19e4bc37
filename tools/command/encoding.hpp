#pragma once

#include <unleft/support/characters.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

// From a file's bytes to UTF-8. What is none of these encodings is passed on, for the reader to refuse at its place.
namespace unleft::command {

enum class encoding : unsigned char { utf8, utf16_little, utf16_big, windows_1252 };

/// Without a byte-order mark, UTF-16 shows in its null bytes: they are many, and nearly all on one side.
inline std::optional<encoding> utf16_order(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE")) return encoding::utf16_little;
    if (bytes.starts_with("\xFE\xFF")) return encoding::utf16_big;
    std::size_t nulls[2] = {};
    for (std::size_t at = 0; at != bytes.size(); ++at) nulls[at % 2] += bytes[at] == '\0' ? 1U : 0U;
    const std::size_t side = nulls[0] > nulls[1] ? 0 : 1;
    if (bytes.size() % 2 != 0 || 16 * nulls[side] <= bytes.size() || 4 * nulls[1 - side] > nulls[side]) return {};
    return side == 0 ? encoding::utf16_big : encoding::utf16_little;
}

inline encoding encoding_of(std::string_view bytes) {
    if (const std::optional<encoding> order = utf16_order(bytes)) return *order;
    // To take damaged UTF-8 for Latin-1 would turn each ε into a terminal. Latin-1 has pairs that pass for UTF-8,
    // such as ß”, but they are outnumbered, and they are hardly ever Latin, Greek or a sign.
    std::size_t pairs = 0;
    std::size_t strays = 0;
    for (std::size_t at = 0; at != bytes.size();) {
        const auto [code, size] = detail::first_character(bytes.substr(at, 4));
        const bool is_telling = size > 2 || (size == 2 && (code < 0x100 || (code >= 0x370 && code < 0x400)));
        if (is_telling || bytes[at] == '\0') return encoding::utf8;
        pairs += size == 2 ? 1 : 0;
        strays += size == 0 ? 1 : 0;
        at += size == 2 ? 2 : 1;
    }
    return strays > pairs ? encoding::windows_1252 : encoding::utf8;
}

inline std::string from_utf16(std::string_view bytes, encoding order) {
    const auto unit = [&](std::size_t at) -> char32_t {
        if (at + 1 >= bytes.size()) return 0; // half a unit is not text
        const std::size_t high = order == encoding::utf16_big ? 0 : 1;
        return (256U * static_cast<unsigned char>(bytes[at + high])) + static_cast<unsigned char>(bytes[at + 1 - high]);
    };
    detail::text_buffer out;
    for (std::size_t at = 0; at < bytes.size(); at += 2) {
        char32_t code = unit(at);
        if ((code & 0xFC00U) == 0xD800 && (unit(at + 2) & 0xFC00U) == 0xDC00) {
            at += 2;
            code = 0x10000 + ((code - 0xD800) << 10U) + (unit(at) - 0xDC00);
        }
        detail::append_utf8(out, code);
    }
    return std::string(view(out));
}

/// Windows-1252 is Latin-1 with quotes and dashes in place of the control characters from 0x80 to 0x9F.
inline constexpr std::u32string_view from_0x80 = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
static_assert(from_0x80.size() == 0x20);

inline std::string from_windows_1252(std::string_view bytes) {
    detail::text_buffer out;
    for (const char c : bytes) {
        const auto byte = static_cast<unsigned char>(c);
        detail::append_utf8(out, byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80U] : byte);
    }
    return std::string(view(out));
}

inline std::string to_utf8(std::string bytes, encoding from) {
    if (from == encoding::utf8) return bytes;
    return from == encoding::windows_1252 ? from_windows_1252(bytes) : from_utf16(bytes, from);
}

inline void append_utf16(std::string& bytes, char32_t code, encoding order) {
    const auto append_unit = [&](char32_t unit) {
        const auto high = static_cast<char>(unit >> 8U);
        const auto low = static_cast<char>(unit & 0xFFU);
        bytes += order == encoding::utf16_big ? std::string{high, low} : std::string{low, high};
    };
    if (code > 0xFFFF) append_unit(0xD800 + ((code - 0x10000) >> 10U));
    append_unit(code > 0xFFFF ? 0xDC00 + (code & 0x3FFU) : code);
}

/// Undoes `to_utf8`. Gives nothing if the encoding lacks a character.
inline std::optional<std::string> from_utf8(std::string_view text, encoding to) {
    if (to == encoding::utf8) return std::string(text);
    std::string bytes;
    while (!text.empty()) {
        auto [code, size] = detail::first_character(text);
        if (size == 0) { // half of a UTF-16 pair, which a comment may hold
            if (text.size() < 3) return {};
            size = 3;
            code = 0xD000 + ((static_cast<char32_t>(text[1]) & 0x3FU) << 6U) + (static_cast<char32_t>(text[2]) & 0x3FU);
        }
        text.remove_prefix(static_cast<std::size_t>(size));
        if (to != encoding::windows_1252)
            append_utf16(bytes, code, to);
        else if (const std::size_t at = from_0x80.find(code); at != std::u32string_view::npos || code <= 0xFF)
            bytes += static_cast<char>(at == std::u32string_view::npos ? code : 0x80 + at);
        else
            return {};
    }
    return bytes;
}

} // namespace unleft::command
