#pragma once

#include <unleft/notation/common/declarations.hpp>
#include <unleft/notation/common/lookalikes.hpp>
#include <unleft/notation/common/reader_job.hpp>
#include <unleft/notation/common/terminal_declarations.hpp>

#include <string_view>

namespace unleft::detail {

/// The size of the arrow that `text` begins with, or 0.
constexpr int arrow_length(std::string_view text) {
    for (const std::string_view arrow : {"->", "::=", "→", "-->", "⟶"})
        if (text.starts_with(arrow)) return length(arrow);
    return 0;
}

/// Scans the plain and the compact notation.
struct plain_scanner : reader_state {
    static constexpr int cost_per_byte = 4;

    bool is_compact = false;
    bool marks_end_lines = true;  // whether `#` and `//` begin a comment after other text
    buffer<lexeme> line_comments; // those that did

    constexpr void scan_lexeme() {
        if (scan.lexemes.size == 0) reserve_empty_signs();
        const char c = scan.text[scan.at];
        if (ascii.is_word[static_cast<unsigned char>(c)]) return scan_name();
        if (c == '\'') return scan.scan_quoted(build.g, read_plain_escape);
        if (c == '|' && scan.text[scan.at + 1] != '|' && scan.text[scan.at + 1] != '=')
            return scan.lexemes.push({lexeme_kind::bar, none, {scan.at, scan.line}, ++scan.at});
        if (c == '-' && scan.text[scan.at + 1] == '>')
            return scan.lexemes.push({lexeme_kind::arrow, none, {scan.at, scan.line}, scan.at += 2});
        scan_rarer(c);
    }

    /// Their numbers are then their positions in `empty_signs`.
    constexpr void reserve_empty_signs() {
        for (const std::string_view sign : empty_signs) build.g.names.intern(sign);
    }

    constexpr auto stored(auto& keep) { return keep(static_cast<reader_state&>(*this), line_comments); }

private:
    constexpr void scan_rarer(char c) {
        const character sign = scan.peek();
        if (!scan.at_text()) return scan.refuse_character(build.g);
        if (is_letter(sign.code)) return scan_name();
        if (is_single_quote(sign.code) || is_double_quote(sign.code))
            return scan.scan_quoted(build.g, read_plain_escape);
        if (const int size = arrow_length(scan.rest())) return scan.take(build.g, lexeme_kind::arrow, size);
        if (sign.code == 0x2223 || sign.code == 0x2502 || sign.code == 0xFF5C)
            return scan.take(build.g, lexeme_kind::bar, sign.size);
        if (c == '|') return scan_doubtful_bar();
        if (at_comment()) return skip_comment();
        if (c == '%' && scan_directive()) return;
        if ((c == '\\' || c == '$') && scan.take_latex_sign(build.g)) return;
        if (c == '`') refuse_backquoted_name();
        if (at_bracketed_name()) return scan_bracketed_name();
        if (scan.looking_at("/*"))
            return build.g.problem.report(fault::looks_like_yacc, scan.here(),
                                          "`/*` does not begin a comment in the plain notation",
                                          "begin comment lines with `#`, or choose the notation `yacc`, `antlr` or "
                                          "`ebnf`; as a terminal, write '/*'");
        scan_punctuation(sign.size);
    }

    constexpr void scan_name() {
        scan.scan_word(build.g);
        if (scan.text[scan.at] == '\'' || static_cast<unsigned char>(scan.text[scan.at]) >= 0x80) scan_primes();
    }

    constexpr void scan_primes() {
        if (primes_in(scan.peek().code) == 0) return;
        text_buffer name(build.g.names.characters(scan.lexemes.back().name));
        for (character sign = scan.peek(); primes_in(sign.code) != 0; sign = scan.peek()) {
            name.resize(name.size + primes_in(sign.code), '\'');
            scan.at += sign.size;
        }
        scan.lexemes.back().name = build.g.names.intern(view(name));
        scan.lexemes.back().end = scan.at;
    }

    constexpr void refuse_backquoted_name() {
        if (const int quoted = accent_quoted_length(scan.rest());
            quoted != 0 && part(scan.rest(), 0, quoted).ends_with("´"))
            return build.g.problem.report(fault::looks_like_ebnf, scan.here(), "{0} has quotes that only EBNF takes",
                                          "write straight quotes, or choose the notation `ebnf`",
                                          {part(scan.rest(), 0, quoted)});
        const int size = word_length(scan.rest().substr(1));
        if (size != 0 && scan.text[scan.at + 1 + size] == '`')
            build.g.problem.report(fault::looks_like_ebnf, scan.here(),
                                   "`{0}` stands in backquotes, which are no quotes in the plain notation",
                                   "remove them, write '{0}' for a terminal, or choose the notation `ebnf`",
                                   {view(scan.text + scan.at + 1, size)});
    }

    constexpr bool at_bracketed_name() const { return !is_compact && bracketed_length(scan.rest()) != 0; }

    /// Any run of spaces inside the brackets counts as one.
    constexpr void scan_bracketed_name() {
        const place from = scan.here();
        const int end = scan.at + bracketed_length(scan.rest());
        text_buffer name;
        while (scan.at != end) {
            const int before = scan.at;
            scan.skip_space();
            if (scan.at != before) name << ' ';
            name << view(scan.text + scan.at, scan.peek().size);
            scan.at += scan.peek().size;
        }
        scan.emit(lexeme_kind::word, build.g.names.intern(view(name)), from);
        scan_primes();
    }

    constexpr void scan_doubtful_bar() {
        const bool stands_apart = scan.at > 0 && static_cast<unsigned char>(scan.text[scan.at - 1]) <= ' ' &&
                                  static_cast<unsigned char>(scan.text[scan.at + 2]) <= ' ';
        if (scan.looking_at("|=") && !stands_apart) return scan.take(build.g, lexeme_kind::bar, 1);
        build.g.problem.report(
            fault::two_readings, scan.here(), "`{0}` may be a terminal, or may separate alternatives",
            "write '{0}' for the terminal; otherwise put a space after the bar, and ε for an empty alternative",
            {view(scan.text + scan.at, 2)});
    }

    constexpr bool at_mark() const { return scan.text[scan.at] == '#' || scan.looking_at("//"); }
    constexpr bool at_comment() const { return at_mark() && (marks_end_lines || scan.starts_line()); }

    constexpr void skip_comment() {
        const place from = scan.here();
        scan.skip_line();
        if (!scan.starts_line()) line_comments.push({lexeme_kind::other, none, from, scan.at});
    }

    /// Returns false if the `%` is a terminal, as in `E%T`.
    constexpr bool scan_directive() {
        const std::string_view text = scan.rest();
        const std::string_view directive = part(text, 0, 1 + word_length(text.substr(1)));
        if (declares_tokens(directive) && scan.starts_line()) {
            token_declaration_scanner(scan, build.g).scan_line(directive);
        } else if (scan.starts_line() && describes_terminals(directive)) {
            terminal_declarations::scan_line(scan, build.g, directive);
        } else if (is_declaration_name(directive) || is_one_of(directive, {"%empty", "%prec"})) {
            scan.take(build.g, lexeme_kind::directive, length(directive));
        } else if (scan.starts_line() && (text.starts_with("%%") || text.starts_with("%{") ||
                                          is_one_of(directive, {"%union", "%type", "%define", "%code", "%require",
                                                                "%expect", "%language", "%skeleton"}))) {
            build.g.problem.report(fault::looks_like_yacc, scan.here(), "this looks like a yacc file",
                                   "choose the notation `yacc`");
        } else if (directive.size() > 3 && (scan.starts_line() || scan.lexemes.back().end != scan.at)) {
            build.g.problem.report(
                fault::bad_declaration, scan.here(), "`{0}` is not a declaration of the plain notation",
                "it has %start, %token, %left, %right, %nonassoc, %precedence, %prec and %empty, and "
                "lines that begin with %pattern, %skip, %ignore_case, %class, %wildcard, %alias, %end, "
                "%error, %characters, %prefer_shift or %lexer; put a space after a `%` that is a terminal",
                {directive});
        } else {
            return false;
        }
        return true;
    }

    constexpr void scan_punctuation(int first_size) {
        const int begin = scan.at;
        scan.at += first_size;
        if (is_operator_sign(scan.text[begin]))
            while (is_operator_sign(scan.text[scan.at]) && !at_bracketed_name() && !(marks_end_lines && at_mark()) &&
                   (scan.text[scan.at] != '\\' || latex_sign(scan.rest()).size == 0))
                ++scan.at;
        scan.emit(lexeme_kind::punctuation, build.g.names.intern(view(scan.text + begin, scan.at - begin)),
                  {.offset = begin, .line = scan.line});
    }
};

} // namespace unleft::detail
