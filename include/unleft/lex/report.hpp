#pragma once

#include <unleft/lex/token.hpp>

#include <cstddef>
#include <string_view>

namespace unleft::detail {

inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

/// What a lexer can say about the token at which a parse failed.
struct token_report {
    std::size_t offset = 0;
    std::size_t line = 1;
    std::size_t column = 1;
    token_kind kind = end_token;
    std::string_view text;
    const char* complaint = nullptr; // if the token itself is wrong
    bool is_cut_short = false;       // more text could make this unknown token a token
    std::size_t bytes_left = 0;      // from `offset` to the end of the text
};

/// Where a part of the text ends, given where it begins. A column counts characters, but no byte-order mark.
constexpr source_position position_after(std::string_view text, source_range part, source_position place) {
    const char* const bytes = text.data();
    if (part.begin == 0 && part.end >= 3 && text.starts_with(byte_order_mark)) part.begin = 3;
    for (std::size_t at = part.begin; at != part.end; ++at) {
        const bool breaks =
            bytes[at] == '\n' || (bytes[at] == '\r' && (at + 1 == text.size() || bytes[at + 1] != '\n'));
        place.line += breaks ? 1 : 0;
        place.column = breaks ? 1 : place.column + ((static_cast<unsigned char>(bytes[at]) & 0xC0U) != 0x80 ? 1 : 0);
    }
    return place;
}

constexpr token_report locate(std::string_view text, std::size_t offset) {
    const source_position place = position_after(text, {.begin = 0, .end = offset}, {});
    token_report found;
    found.offset = offset;
    found.line = place.line;
    found.column = place.column;
    found.bytes_left = text.size() - offset;
    return found;
}

} // namespace unleft::detail
