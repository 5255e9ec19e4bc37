#pragma once

#include <command/reading/text_outline.hpp>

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

/// `PARSER_BEGIN(P)`, `TOKEN : {`, or `void Sum() :`.
inline bool is_javacc(std::string_view line) {
    if (line.starts_with("PARSER_BEGIN")) return after_leading_name(line).starts_with('(');
    const std::string_view rest = after_leading_name(line);
    if (detail::is_one_of(detail::part(line, 0, detail::word_length(line)), {"TOKEN", "SKIP", "SPECIAL_TOKEN"}))
        return rest.starts_with(':') && rest.find('{') < rest.find('<') && rest.find('<') != std::string_view::npos &&
               rest.find_first_not_of(": ") == rest.find('{');
    const std::size_t colon = rest.find(':');
    return after_leading_name(rest).starts_with('(') && colon != std::string_view::npos &&
           rest.rfind(')', colon) != std::string_view::npos &&
           detail::is_one_of(rest.substr(std::min(rest.find_first_not_of(": ", colon), rest.size()), 1), {"", "{"});
}

/// Whether a line begins with the keyword, a name, and a colon or `returns`.
inline bool declares(std::string_view line, std::string_view keyword) {
    if (!line.starts_with(keyword) || !line.substr(keyword.size()).starts_with(' ')) return false;
    const std::string_view rest = after_leading_name(line.substr(keyword.size() + 1));
    return rest.starts_with(':') || rest.starts_with("returns ") || rest.starts_with("infers ");
}

inline bool is_langium(std::string_view line) {
    return declares(line, "entry") || declares(line, "hidden terminal") ||
           after_leading_name(line).starts_with("infers ") || line.find("{infer ") != std::string_view::npos ||
           (declares(line, "terminal") && line.find(": /") != std::string_view::npos);
}

/// `grammar org.example.Dsl with …`, `generate dsl "…"`, or `terminal ID:`.
inline bool is_xtext(std::string_view line) {
    return (line.starts_with("grammar ") && after_leading_name(line.substr(8)).starts_with('.')) ||
           (line.starts_with("generate ") && after_leading_name(line.substr(9)) == "'") || declares(line, "terminal");
}

/// `name=ID` or `items+=Item`. ANTLR has them too, but not in a rule whose name has a capital.
inline bool has_assignment(std::string_view line) {
    for (std::size_t at = 1; at + 1 < line.size(); ++at) {
        const std::size_t before = at - (at > 1 && detail::contains("+?", line[at - 1]) ? 2 : 1);
        if (line[at] == '=' && line[before] >= 'a' && line[before] <= 'z' &&
            detail::is_capital(static_cast<unsigned char>(line[at + 1])))
            return true;
    }
    return false;
}

/// The same as `name_foreign_notation` for parser generators whose files a reader might take for its own.
inline detail::diagnostic name_foreign_generator(const text_outline& outline) {
    detail::diagnostic found;
    const auto refuse = [&](auto shows, std::string_view name, std::string_view advice) {
        for (const outline_line& line : outline.lines())
            if (shows(line.text))
                found.report(detail::fault::unsupported, line.where, "this looks like {0}, a notation that is not read",
                             "write it as EBNF: {1}", {name, advice});
    };
    constexpr std::string_view for_xtext = "keep the rules, and remove the header, `returns`, `name=` and `{…}`";
    refuse(is_javacc, "JavaCC",
           "`Sum ::= Sum PLUS Term | Term` for each method, without its Java code and the brackets of `Term()` and "
           "`<PLUS>`");
    refuse(is_langium, "Langium", for_xtext);
    refuse(is_xtext, "Xtext", for_xtext);
    refuse([](std::string_view line) { return line.starts_with("module.exports = grammar("); }, "Tree-sitter",
           "`a b` for `seq(a, b)`, `a | b` for `choice(a, b)`, and `a*` for `repeat(a)`");
    if (outline.lines().empty() || !outline.lines().back().text.ends_with(';')) return found;
    const std::string_view first = outline.lines().front().text;
    const std::string_view after_head = after_leading_name(first);
    if (detail::is_capital(static_cast<unsigned char>(first[0])) && !after_head.starts_with("::") &&
        !after_head.starts_with(":=") && (after_head.starts_with(':') || after_head.starts_with("returns ")))
        refuse(has_assignment, "Xtext or Langium", for_xtext);
    return found;
}

/// An error that names the text's notation, or no error.
inline detail::diagnostic name_foreign_notation(const text_outline& outline) {
    detail::diagnostic found = name_foreign_generator(outline);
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
