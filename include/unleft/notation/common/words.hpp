#pragma once

#include <unleft/support/characters.hpp>

#include <string_view>

// The shapes of names, operators and the empty alternative that several notations share.
namespace unleft::detail {

/// The size of the `<name with spaces>` that `text` begins with, or 0.
constexpr int bracketed_length(std::string_view text) {
    if (text.size() < 3 || text[0] != '<' || !is_letter(first_character(text.substr(1)).code)) return 0;
    for (int at = 1; at != length(text);) {
        const character next = first_character(part(text, at, length(text)));
        if (next.code == '>') return at + 1;
        if (next.code == '<' || next.code == '|' || (next.code < ' ' && next.code != '\t') ||
            is_wide_line_break(next.code))
            break;
        at += next.size;
    }
    return 0;
}

/// Whether a terminal begins like a name. Any other is punctuation.
constexpr bool is_wordlike(std::string_view text) {
    return !text.empty() && (is_word_character(first_character(text).code) || bracketed_length(text) != 0);
}

/// The size of the `;´ or `;' that `text` begins with, or 0. Typesetting leaves quotes so, as in Lua 5.1's manual.
constexpr int accent_quoted_length(std::string_view text) {
    constexpr int longest = 40; // bytes; keeps a line of many `<` linear
    int found = 0;
    for (int at = 1; at < length(text) && at < longest && static_cast<unsigned char>(text.data()[at]) > ' ';) {
        const character next = next_code_point(part(text, at, length(text)));
        if (next.code == '`') return 0;
        const bool has_content = at != 1;
        at += next.size;
        if (!has_content || (next.code != U'´' && !is_single_quote(next.code))) continue;
        const std::string_view rest = part(text, at, length(text));
        if (next.code == U'´' && (!rest.starts_with('`') || (rest.size() > 1 && rest[1] != ' ' && rest[1] != '\n')))
            return at;
        found = at;
    }
    return found;
}

/// Signs that join their neighbours into one terminal, as in `<=` and `++`.
constexpr bool is_operator_sign(char c) {
    return c != '\0' && contains("!#$%&*+-./:<=>?@\\^`~", c);
}

/// The hexadecimal digits after `\x`, `\u` or `\U`.
constexpr int digits_after_escape(char letter) {
    if (letter == 'x') return 2;
    return letter == 'u' ? 4 : 8;
}

/// Spellings of the empty alternative. `epsilon` and `eps` count only alone, and only if no rule has that name.
inline constexpr std::string_view empty_signs[] = {"ε", "ϵ", "ɛ", "𝜀", "𝜖", "λ", "epsilon", "eps"};

constexpr bool is_empty_sign(std::string_view name) {
    if (name.empty() || (name.front() != 'e' && static_cast<unsigned char>(name.front()) < 0x80)) return false;
    for (const std::string_view sign : empty_signs)
        if (sign == name) return true;
    return false;
}

/// Whether `name` is a sign for empty that can be no rule's name.
constexpr bool always_means_empty(std::string_view name) {
    return is_empty_sign(name) && name.front() != 'e';
}

/// LaTeX for an empty sign at the start of a text, such as `\epsilon` or `$\lambda$`. `size` is 0 if there is none.
struct latex_sign {
    int size = 0;
    std::string_view meaning;

    constexpr explicit latex_sign(std::string_view text) {
        const int dollars = text.starts_with("$\\") ? 1 : 0;
        if (dollars == 0 && !text.starts_with('\\')) return;
        text = part(text, dollars + 1, length(text));
        const std::string_view command = part(text, 0, word_length(text));
        if (!is_one_of(command, {"epsilon", "varepsilon", "eps", "lambda"})) return;
        if (dollars != 0 && !text.substr(command.size()).starts_with('$')) return;
        size = 1 + length(command) + (2 * dollars);
        meaning = command == "lambda" ? "λ" : "ε";
    }
};

} // namespace unleft::detail
