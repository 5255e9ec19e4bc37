#pragma once

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/notation/common/lookalikes.hpp>
#include <unleft/notation/plain/plain_scanner.hpp>

#include <string_view>

// How single names are written in the plain notation.
namespace unleft::detail {

/// Whether the plain reader takes `name` as one word, and as that name.
constexpr bool is_plain_name(std::string_view name) {
    const std::string_view stem = without_primes(name);
    if (stem.empty()) return false;
    if (stem.front() != '<') return word_length(stem) == length(stem);
    if (bracketed_length(stem) != length(stem)) return false;
    for (int at = 1; at != length(stem); ++at) {
        const char32_t code = first_character(part(stem, at, length(stem))).code;
        if (code == '\t' || is_wide_space(code) || (code == ' ' && stem.data()[at - 1] == ' ')) return false;
    }
    return true;
}

constexpr bool is_plain_rule_name(std::string_view name) {
    return is_plain_name(name) && !always_means_empty(name);
}

/// A rule's name from another notation or from a type goes in angle brackets if it must: `<arg-list>`.
constexpr void write_rule_name(text_buffer& out, std::string_view name) {
    if (is_plain_rule_name(name)) {
        out << name;
        return;
    }
    const std::string_view stem = without_primes(name);
    out << '<';
    if (stem.empty() || !is_letter(first_character(stem).code)) out << "rule ";
    for (const char c : stem) {
        if (c == '<' || c == '>')
            out << (c == '<' ? '[' : ']');
        else if (c != ' ' || out.back() != ' ')
            out << (c == '|' ? '/' : c);
    }
    out << '>' << name.substr(stem.size());
}

constexpr void write_quoted(text_buffer& out, std::string_view text) {
    const char quote = contains(text, '\'') && !contains(text, '"') ? '"' : '\'';
    out << quote;
    while (!text.empty()) {
        const character next = first_character(text);
        const bool is_control = next.size == 0 || next.code < ' ' || (next.code >= 0x7F && next.code < 0xA0) ||
                                is_wide_line_break(next.code);
        int size = is_control ? 1 : word_length(text);
        if (size == 0) size = next.size;
        const auto byte = static_cast<unsigned char>(text.front());
        if (byte == '\n' || byte == '\t' || byte == '\r')
            out << '\\' << "tn--r"[byte - '\t'];
        else if (is_control)
            write_hexadecimal(out << "\\x", byte, 2);
        else if (byte == '\\' || text.front() == quote)
            out << '\\' << text.front();
        else
            out << part(text, 0, size);
        text.remove_prefix(static_cast<unsigned>(size));
    }
    out << quote;
}

/// Whether the plain reader takes `text`, between spaces, as one bare terminal and nothing else.
constexpr bool is_safe_punctuation(std::string_view text) {
    const character first = first_character(text);
    if (first.size > 1)
        return first.size == length(text) && first.code > 0xA0 && !is_wide_space(first.code) &&
               !is_wide_line_break(first.code) && !is_single_quote(first.code) && !is_double_quote(first.code) &&
               arrow_length(text) == 0 && !resembles_empty(text) && !is_one_of(text, {"…", "∣", "│", "｜"});
    if (text.size() == 1 && contains("()[]{},;", text.front())) return true;
    if (arrow_length(text) != 0 || text.starts_with("..") || text.starts_with("/*")) return false;
    char before = 0;
    for (const char c : text) {
        if (!is_operator_sign(c) || c == '#' || (c == '/' && before == '/')) return false;
        before = c;
    }
    return true;
}

} // namespace unleft::detail
