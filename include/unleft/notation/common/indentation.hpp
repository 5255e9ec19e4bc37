#pragma once

#include <unleft/notation/common/scanner.hpp>

#include <string_view>

namespace unleft::detail {

/// The space that begins the line which holds `offset`. The search for that line's start stops at `floor`.
constexpr std::string_view margin_at(const scanner& scan, int offset, int floor) {
    const auto follows_line_break = [&](int at) {
        const char c = scan.text[at - 1];
        if (static_cast<unsigned char>(c) < 0x80) return c == '\n' || c == '\r';
        const std::string_view before = view(scan.text, at);
        return before.ends_with("\u0085") || before.ends_with("\u2028") || before.ends_with("\u2029");
    };
    while (offset != floor && !follows_line_break(offset)) --offset;
    return view(scan.text + offset, scan.after_blanks(offset) - offset);
}

/// In columns, with a tab stop at every eighth.
constexpr int width_of(std::string_view margin) {
    constexpr int tab = 8;
    int width = 0;
    while (!margin.empty()) {
        const character blank = first_character(margin);
        if (blank.code != 0xFEFF) width += blank.code == '\t' ? tab - (width % tab) : 1;
        margin.remove_prefix(static_cast<unsigned>(blank.size));
    }
    return width;
}

} // namespace unleft::detail
