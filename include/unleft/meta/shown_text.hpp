#pragma once

#include <unleft/meta/constant.hpp>
#include <unleft/support/characters.hpp>
#include <unleft/support/fixed_string.hpp>

#include <cstddef>
#include <string_view>

// Text as a template argument of a compile error, in a form that the compilers print legibly.
namespace unleft::detail {

/// A compiler repeats an error's arguments up to four times, so longer text is cut.
inline constexpr int longest_shown = 240;

/// Both compilers garble all but ASCII, so other characters are written as `<U+03B1>`.
template <class = void>
constexpr text_buffer legible(std::string_view text, int longest) {
    text_buffer out;
    while (!text.empty() && out.size < longest) {
        const character next = first_character(text);
        if (next.size == 1 && next.code != 0) {
            out << text.front();
        } else {
            write_hexadecimal(out << "<U+", next.size == 0 ? 0xFFFD : next.code, 4);
            out << '>';
        }
        text.remove_prefix(next.size == 0 ? 1 : static_cast<unsigned>(next.size));
    }
    if (!text.empty()) out << "...";
    return out;
}

/// clang cuts a string short after this many characters, and an array after 10 elements.
inline constexpr int longest_row = 35;

/// Where the first row of `text` ends: after a space, unless that leaves a row so short that 10 may not do.
template <class = void>
constexpr int end_of_row(std::string_view text) {
    if (length(text) <= longest_row) return length(text);
    constexpr int shortest_of_many = 26; // so that 10 rows hold `longest_shown`
    constexpr int shortest_of_few = 12;
    constexpr int few_rows = 5;
    const int shortest = length(text) > few_rows * longest_row ? shortest_of_many : shortest_of_few;
    for (int end = longest_row; end >= shortest; --end)
        if (text[static_cast<std::size_t>(end - 1)] == ' ') return end;
    return longest_row;
}

template <class = void>
constexpr std::size_t count_rows(std::string_view text) {
    std::size_t count = 0;
    for (; !text.empty(); ++count) text = part(text, end_of_row(text), length(text));
    return count;
}

template <std::size_t Rows>
struct long_text {
    char rows[Rows][longest_row + 1] = {};

    constexpr explicit long_text(std::string_view text) {
        for (char* const row : rows) {
            // Padded with spaces, because clang would print the nulls.
            for (int at = 0; at != longest_row; ++at) row[at] = ' ';
            row[longest_row] = '\0';
            copy_elements(row, text.data(), end_of_row(text));
            text = part(text, end_of_row(text), length(text));
        }
    }
};

#ifdef __clang__
inline constexpr bool cuts_long_strings = true;
#else
inline constexpr bool cuts_long_strings = false;
#endif

/// Its own function, because clang prints a constant's type as it was written.
template <std::size_t Size, std::size_t Rows>
constexpr auto hold_text(std::string_view text) {
    if constexpr (Rows > 1 && cuts_long_strings)
        return long_text<Rows>(text);
    else
        return fixed_string<Size>(text);
}

template <class Make, int Longest>
struct legible_text {
    static constexpr text_buffer text() { return legible(view(Make::text()), Longest); }
    static constexpr std::size_t rows() { return count_rows(view(text())); }
};

/// `Make::text()`, for an `auto` parameter of an error.
template <class Make, int Longest = longest_shown, class Text = legible_text<Make, Longest>>
inline constexpr auto shown = hold_text<size_of_text<Text>() + 1, Text::rows()>(view(Text::text()));

} // namespace unleft::detail
