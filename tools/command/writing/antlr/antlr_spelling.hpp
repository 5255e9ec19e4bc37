#pragma once

#include <command/writing/character_syntax.hpp>

#include <string>

// How characters are written for ANTLR.
namespace unleft::detail {

inline std::string antlr_character(char32_t code, bool is_in_set) {
    if (code == '\n' || code == '\r' || code == '\t') return {'\\', "tn--r"[code - '\t']};
    if (code > 0xFFFF) return "\\u{" + hexadecimal(code, 1) + '}';
    if (code < ' ' || code >= 0x7F) return "\\u" + hexadecimal(code, 4);
    const auto c = static_cast<char>(code);
    return contains(is_in_set ? "\\]-" : "\\'", c) ? std::string{'\\', c} : std::string{c};
}

inline constexpr character_syntax antlr_syntax{.character = antlr_character, .quote = '\'', .inverted_opener = "~["};

} // namespace unleft::detail
