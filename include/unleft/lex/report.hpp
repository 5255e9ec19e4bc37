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

/// Counts lines, and columns in characters. A byte-order mark takes no column.
constexpr token_report locate(std::string_view text, std::size_t offset) {
    token_report found;
    found.offset = offset;
    found.bytes_left = text.size() - offset;
    const char* const bytes = text.data();
    for (std::size_t at = offset >= 3 && text.starts_with(byte_order_mark) ? 3 : 0; at != offset; ++at) {
        const bool breaks =
            bytes[at] == '\n' || (bytes[at] == '\r' && (at + 1 == text.size() || bytes[at + 1] != '\n'));
        found.line += breaks ? 1 : 0;
        found.column = breaks ? 1 : found.column + ((static_cast<unsigned char>(bytes[at]) & 0xC0U) != 0x80 ? 1 : 0);
    }
    return found;
}

} // namespace unleft::detail
