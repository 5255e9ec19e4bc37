#pragma once

#include <command/writing/class_members.hpp>
#include <command/writing/legal_names.hpp>

#include <string>
#include <string_view>

// How characters are written for ANTLR.
namespace unleft::detail {

/// The `special` signs get a backslash.
inline std::string antlr_character(char32_t code, std::string_view special = "\\'") {
    if (code == '\n' || code == '\r' || code == '\t') return {'\\', "tn--r"[code - '\t']};
    if (code > 0xFFFF) return "\\u{" + hexadecimal(code, 1) + '}';
    if (code < ' ' || code >= 0x7F) return "\\u" + hexadecimal(code, 4);
    const auto c = static_cast<char>(code);
    return contains(special, c) ? std::string{'\\', c} : std::string{c};
}

inline std::string antlr_literal(std::string_view text) {
    std::string literal = "'";
    while (!text.empty()) literal += antlr_character(take_character(text));
    return literal + '\'';
}

inline std::string antlr_set(const class_members& members) {
    if (members.ranges.empty()) return ".";
    std::string set = members.is_inverted ? "~[" : "[";
    for (const auto& [first, last] : members.ranges)
        set += antlr_character(first, "\\]-") + (first == last ? "" : '-' + antlr_character(last, "\\]-"));
    return set + ']';
}

} // namespace unleft::detail
