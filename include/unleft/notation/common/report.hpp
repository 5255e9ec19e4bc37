#pragma once

#include <unleft/grammar/diagnostic.hpp>
#include <unleft/support/characters.hpp>
#include <unleft/support/job.hpp>

#include <string_view>

namespace unleft::detail {

/// The line of `text` that holds `offset`, and the column of that offset, in characters from 1.
template <class = void>
struct basic_source_line {
    std::string_view before;
    std::string_view after;
    int column = 1;

    constexpr basic_source_line(std::string_view text, int offset) {
        if (offset == none || offset > length(text)) return;
        const char* const bytes = text.data();
        int begin = offset;
        for (; begin != 0 && bytes[begin - 1] != '\n' && bytes[begin - 1] != '\r'; --begin)
            column += (static_cast<unsigned char>(bytes[begin - 1]) & 0xC0U) != 0x80 ? 1 : 0;
        if (begin == 0 && offset >= 3 && text.starts_with("\xEF\xBB\xBF")) {
            begin = 3;
            --column;
        }
        int end = offset;
        while (end != smaller(length(text), offset + most_shown + 1) && bytes[end] != '\n' && bytes[end] != '\r') ++end;
        before = part(text, begin, offset);
        after = part(text, offset, end);
    }

    /// Without its indentation, cut if it is long, and with `?` for what a terminal should not be sent.
    constexpr void write(text_buffer& out) const {
        std::string_view left = before;
        while (left.starts_with(' ') || left.starts_with('\t')) left.remove_prefix(1);
        if (length(left) > most_shown) {
            out << "... ";
            left = part(left, length(left) - most_shown, length(left));
            while (!left.empty() && first_character(left).size == 0) left.remove_prefix(1);
        }
        write_visible(out, left);
        write_visible(out, after);
        if (length(after) > most_shown) out << " ...";
    }

    static constexpr void write_visible(text_buffer& out, std::string_view text) {
        while (!text.empty()) {
            const character next = first_character(text);
            const bool is_visible = next.code == '\t' || (next.code >= ' ' && (next.code < 0x7F || next.code >= 0xA0));
            out << (is_visible ? part(text, 0, next.size) : "?");
            text.remove_prefix(next.size == 0 ? 1 : static_cast<unsigned>(next.size));
        }
    }

private:
    static constexpr int most_shown = 100; // bytes on each side of an error, so that the line fits a screen
};
using source_line = basic_source_line<>;

/// `file:line:column: severity: message`, without a line break.
template <class = void>
constexpr void write_heading(text_buffer& out, std::string_view file, int line, int column, std::string_view severity,
                             std::string_view message) {
    source_line::write_visible(out, file);
    out << ':' << (line > 0 ? line : 1) << ':' << column << ": " << severity << ": ";
    source_line::write_visible(out, message);
}

/// What follows the heading of an error: the line and the fix.
template <class = void>
constexpr void write_details(text_buffer& out, const source_line& at, std::string_view fix) {
    text_buffer line;
    at.write(line);
    if (!line.empty()) out << "\n    " << view(line);
    out << "\n  ";
    source_line::write_visible(out, fix);
}

/// An error as C++26's `static_assert` shows it.
template <class = void>
constexpr text_buffer rendered(const diagnostic& problem, std::string_view file, std::string_view text) {
    const source_line at(text, problem.where.offset);
    text_buffer out;
    write_heading(out, file, problem.where.line, at.column, "error", view(problem.message));
    write_details(out, at, view(problem.fix));
    return out;
}

} // namespace unleft::detail
