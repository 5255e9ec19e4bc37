#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/notation/common/declarations.hpp>
#include <unleft/notation/common/lexer_lines.hpp>
#include <unleft/notation/common/terminals.hpp>

#include <string_view>

namespace unleft::detail {

/// Whether `directive` begins a line that `terminal_declarations` reads.
constexpr bool describes_terminals(std::string_view directive) {
    return is_one_of(directive,
                     {"%class", "%wildcard", "%alias", "%end", "%error", "%characters", "%prefer_shift", "%lexer"});
}

/// The declarations with which the plain notation and EBNF say what other notations have syntax for. They are applied
/// to the finished grammar, in which the two spellings of a terminal have become one.
class terminal_declarations {
public:
    /// `directive` is next. Its operands stand between spaces, with or without quotes. The rule after `%lexer` becomes
    /// one `other`.
    static constexpr void scan_line(scanner& scan, flat_grammar& g, std::string_view directive) {
        if (directive == "%class") return token_declaration_scanner(scan, g).scan_line(directive);
        scan.take(g, lexeme_kind::directive, length(directive));
        if (directive != "%lexer") {
            while (!g.problem && scan_operand(scan, g)) {}
            return;
        }
        if (contains("'\"<", scan.text[scan.after_blanks(scan.at)])) scan_operand(scan, g);
        const place from = scan.here();
        int end = scan.at;
        while (end != scan.size && scan.text[end] != '\n' && scan.text[end] != '\r') ++end;
        scan.pass_characters(g, end);
        scan.surcharge += costs::byte_of_terminal_declaration * (end - from.offset);
        scan.emit(lexeme_kind::other, none, from);
    }

    /// Reads the line whose directive is next.
    constexpr void read_line(reader_state& text, declarations& known) {
        if (text.scan.source(text.current()) == "%lexer") return lexer_.read_line(text);
        const int at = text.next++;
        const lexeme& directive = text.scan.lexemes[at];
        const std::string_view name = text.scan.source(directive);
        for (; is_operand(text, at, text.next); ++text.next)
            if (text.next == at + 1 || (name != "%alias" && name != "%class")) known.declare(text, text.current());
        const int count = text.next - at - 1;
        bool fits = count != 0;
        if (name == "%characters" || name == "%prefer_shift") fits = count == 0;
        if (name == "%end" || name == "%error") fits = count == 1;
        if (name == "%alias") fits = count == 2 && text.scan.lexemes[at + 2].kind == lexeme_kind::quoted;
        if (name == "%class" && count == 2) fits = text.text_of(text.scan.lexemes[at + 2]).starts_with('[');
        if (!fits)
            text.refuse(fault::bad_declaration, directive, "this `{0}` is malformed",
                        "the forms are `%class digit /[0-9]/`, `%wildcard other a b`, `%alias PLUS '+'`, "
                        "`%end EOF`, `%error error`, `%characters` and `%prefer_shift`");
        lines_.push(at);
    }

    constexpr void apply(reader_state& text) const {
        for (const int at : lines_) apply(text, at);
        lexer_.find_terminals(text.build);
    }

    constexpr auto stored(auto& keep) { return keep(lines_, lexer_); }

private:
    static constexpr bool scan_operand(scanner& scan, flat_grammar& g) {
        scan.at = scan.after_blanks(scan.at);
        if (!scan.at_text()) return false;
        if (is_single_quote(scan.peek().code) || is_double_quote(scan.peek().code)) {
            scan.scan_quoted(g, read_plain_escape);
            return true;
        }
        int end = scan.at + bracketed_length(scan.rest());
        while (static_cast<unsigned char>(scan.text[end]) > ' ' && scan.after_blanks(end) == end) ++end;
        scan.take_phrase(g, lexeme_kind::word, end - scan.at);
        return true;
    }

    static constexpr bool is_operand(const reader_state& text, int directive, int index) {
        const lexeme& l = text.scan.lexemes.data[index];
        return l.kind != lexeme_kind::end && l.where.line == text.scan.lexemes.data[directive].where.line;
    }

    static constexpr symbol_id terminal_named(const builder& build, name_id name) {
        const symbol_id word = build.known_word(name);
        return build.g.is_terminal(word) ? word : build.known_literal(name);
    }

    static constexpr void apply(reader_state& text, int at) {
        flat_grammar& g = text.build.g;
        const lexeme* const line = text.scan.lexemes.data + at;
        const std::string_view name = text.scan.source(line[0]);
        if (!is_operand(text, at, at + 1)) {
            (name == "%characters" ? g.is_of_characters : g.prefers_shift) = true;
            return;
        }
        const symbol_id terminal = terminal_named(text.build, line[1].name);
        symbol_entry& entry = g.symbols[terminal];
        if (entry.nature != trait::ordinary || entry.alias != none || terminal == g.end || terminal == g.error ||
            (name == "%end" && g.end != none) || (name == "%error" && g.error != none))
            return text.refuse(fault::bad_declaration, line[0], "this `{0}` contradicts an earlier line",
                               "keep one of the two");
        entry.kind = role::bare; // it no longer stands for its own text
        if (name == "%alias") {
            add_alias(text, terminal, line[2]);
        } else if (name == "%class") {
            entry.nature = trait::character_class;
            if (is_operand(text, at, at + 2))
                g.token_rules.push({token_form::pattern_class, terminal, entry.name, line[2].name, line[2].where, 0});
        } else if (name == "%wildcard") {
            entry.nature = trait::wildcard;
            for (int index = 2; is_operand(text, at, at + index); ++index)
                g.exclusions.push({terminal, terminal_named(text.build, line[index].name)});
        } else {
            (name == "%end" ? g.end : g.error) = terminal;
        }
    }

    static constexpr void add_alias(reader_state& text, symbol_id terminal, const lexeme& alias) {
        flat_grammar& g = text.build.g;
        const symbol_id other = terminal_named(text.build, alias.name);
        if (other != none && other != terminal && is_written_as_literal(g, other))
            g.problem.report(fault::two_readings, g.symbols[other].where,
                             "'{0}' is a terminal, and also the text of `{1}`", "write `{1}` in the rules",
                             {text.text_of(alias), g.name(terminal)});
        g.symbols[terminal].alias = alias.name;
    }

    buffer<int> lines_; // the lexemes of their directives
    lexer_lines lexer_;
};

} // namespace unleft::detail
