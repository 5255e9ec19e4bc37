#pragma once

#include "text_outline.hpp"

#include <unleft/grammar/diagnostic.hpp>

#include <string_view>

// Notations that no reader takes. Naming one tells more than the first place at which a reader stumbles.
namespace unleft::command {

/// What follows the name that begins a line, and the space after it. Empty if no name does.
inline std::string_view after_leading_name(std::string_view line) {
    if (detail::word_length(line) == 0) return {};
    for (;;) {
        line.remove_prefix(static_cast<std::size_t>(detail::word_length(line)));
        if (!line.starts_with('-') || detail::word_length(line.substr(1)) == 0) break;
        line.remove_prefix(1);
    }
    return line.substr(std::min(line.find_first_not_of(' '), line.size()));
}

/// `%ignore " "`, `?sum: …` or `NAME: /[a-z]+/`.
inline bool is_lark(std::string_view line) {
    if (line.starts_with('%'))
        return detail::is_one_of(line.substr(0, line.find(' ')),
                                 {"%ignore", "%import", "%declare", "%override", "%extend"});
    if (line.starts_with('?')) return after_leading_name(line.substr(1)).starts_with(':');
    const std::string_view rest = after_leading_name(line);
    return rest.starts_with(": /") && rest.size() > 4 && rest[3] != ' ' && rest.ends_with('/');
}

/// After `name =`: a `/`, a repetition such as `1*x` or `*(x)`, or a code such as `%x41`.
inline bool is_abnf(std::string_view line) {
    const std::string_view body = after_leading_name(line);
    if (!body.starts_with('=') || body.ends_with(';')) return false; // ISO 14977 has `2*x` too
    for (std::size_t at = 1; at != body.size(); ++at) {
        const std::string_view rest = body.substr(at);
        const bool begins_piece = detail::contains(" =([0123456789", body[at - 1]);
        const bool is_repetition = rest.starts_with('*') && rest.size() > 1 && !detail::contains(" )];,", rest[1]);
        if (rest.starts_with('/') ||
            (begins_piece && (is_repetition || rest.starts_with("%x") || rest.starts_with("%d"))))
            return true;
    }
    return false;
}

inline bool is_peg(std::string_view line) {
    const std::string_view rest = after_leading_name(line);
    return rest.starts_with("<-") || rest.starts_with("←");
}

/// An error that names the text's notation, or no error.
inline detail::diagnostic name_foreign_notation(const text_outline& outline) {
    detail::diagnostic found;
    const auto refuse = [&](const outline_line& line, std::string_view name, std::string_view advice) {
        found.report(detail::fault::unsupported, line.where, "this looks like {0}, a notation that is not read",
                     "write it as EBNF: {1}", {name, advice});
    };
    constexpr std::string_view for_lark =
        "keep the rules, and remove `?` before a head, `-> aliases`, patterns and `%` lines";
    for (const outline_line& line : outline.declarations())
        if (is_lark(line.text)) refuse(line, "Lark", for_lark);
    const bool has_bar = outline.has_sign('|');
    for (const outline_line& line : outline.lines()) {
        if (is_lark(line.text)) refuse(line, "Lark", for_lark);
        if (is_peg(line.text)) refuse(line, "a PEG", "`::=` for the arrow and `|` for `/`, which then has no order");
        if (!has_bar && is_abnf(line.text)) refuse(line, "ABNF", "`|` for `/`, `x*` for `*x`, and `x+` for `1*x`");
    }
    return found;
}

} // namespace unleft::command
