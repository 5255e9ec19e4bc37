#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/grammar/limits.hpp>
#include <unleft/notation/common/declarations.hpp>
#include <unleft/notation/common/reader_job.hpp>
#include <unleft/notation/common/terminal_declarations.hpp>
#include <unleft/notation/ebnf/ebnf_lookalikes.hpp>
#include <unleft/notation/plain/plain_scanner.hpp>

#include <string_view>

namespace unleft::detail {

/// What a text shows of its dialect. The scanner gathers it, and it decides what some parts mean.
struct ebnf_style {
    char arrow = 0; // `=` or `:` if the first rule has that arrow, `>` for any other
    bool has_terminators = false;
    bool has_backquotes = false;
    bool has_backquoted_head = false;
    bool has_commas = false;
    bool has_spaced_head = false;
    bool quotes_punctuation = false;
    bool has_hyphens = false; // a `-` on its own
    bool has_question_marks = false;
    bool has_options = false; // `[a b]` or `{a}`
    bool has_classes = false; // `[a-z]`
    bool has_codes = false;   // `#x20`
    bool is_w3c = false;      // it has codes, numbered productions or constraints
    place escape = nowhere;   // the last quotes with each kind of `backslashes`
    place ordinary_backslash = nowhere;
    place doubtful_backslash = nowhere;
};

/// Scans EBNF. `other` is a terminal that the text describes, such as `[a-z]` or `? any letter ?`.
template <class State>
class ebnf_scanner : public State {
public:
    using State::build;
    using State::scan;

    static constexpr int cost_per_byte = 30;

    constexpr void scan_lexeme() {
        const char c = scan.text[scan.at];
        if (scan.line == declaration_line_ && scan_declared(c)) return;
        if (ascii.is_word[static_cast<unsigned char>(c)]) return scan_name();
        if (c == '\'' || c == '"') return scan_literal();
        if (c == '|' && scan.text[scan.at + 1] != '|' && scan.text[scan.at + 1] != '=')
            return scan.lexemes.push({lexeme_kind::bar, none, {scan.at, scan.line}, ++scan.at});
        if (c == ')' || c == ']' || c == '}' || c == '*' || c == '+') return scan.take_sign();
        if (c == '(' && (scan.text[scan.at + 1] != '*' || is_pattern)) return scan.take_sign();
        if (c == '[') return scan_square_bracket();
        if (c == '?') return scan_question_mark();
        if (c == ',' || c == '{') return scan_mark(c);
        if (is_pattern) return scan_rarer(c);
        if (c == ';') return scan_mark(c);
        if (c == '=' && style.arrow == '=') return scan_arrow(1);
        if (c == ':' && scan.text[scan.at + 1] == ':' && scan.text[scan.at + 2] == '=') return scan_arrow(3);
        scan_rarer(c);
    }

    constexpr auto stored(auto& keep) { return keep(static_cast<State&>(*this), heads, first_comments); }

protected:
    using lookalikes = ebnf_lookalikes<State>;

    ebnf_style style;
    buffer<name_id> heads;
    buffer<lexeme> first_comments; // those just after an arrow
    bool is_pattern = false;
    bool joins_words = false; // as ISO 14977 does, where only a comma parts two names
    bool has_escapes = true;

    /// Whether a suffix could follow the lexeme.
    constexpr bool ends_operand(int index) const {
        const lexeme_kind kind = scan.lexemes.data[index].kind;
        if (kind != lexeme_kind::punctuation)
            return kind == lexeme_kind::word || kind == lexeme_kind::quoted || kind == lexeme_kind::other;
        const char sign = this->sign_at(index);
        if (sign == '-') return index != 0 && this->sign_at(index - 1) == '}'; // `{x}-`
        return sign == ')' || sign == ']' || sign == '}' || sign == '?' || sign == '*' || sign == '+';
    }

    /// Whether the lexeme `index`, at `offset`, is the brace of `x{2}`. In other dialects `{2}` does not touch the `x`.
    constexpr bool opens_count(int offset, int index) const {
        return scan.text[offset] == '{' && scan.text[offset + 1] >= '0' && scan.text[offset + 1] <= '9' && index != 0 &&
               scan.lexemes.data[index - 1].end == offset && ends_operand(index - 1) && !is_pattern;
    }

    constexpr bool starts_line(int index) const {
        return index == 0 || scan.lexemes.data[index - 1].where.line != scan.lexemes.data[index].where.line;
    }

    constexpr bool is_backquoted_name(const lexeme& l) const {
        return l.kind == lexeme_kind::quoted && scan.text[l.where.offset] == '`' && scan.text[l.end - 1] == '`' &&
               lookalikes::is_name(this->text_of(l));
    }

private:
    constexpr void scan_rarer(char c) {
        scan.surcharge += costs::ebnf_rare_sign;
        const character sign = scan.peek();
        if (!scan.at_text()) return scan.refuse_character(build.g);
        if (is_letter(sign.code)) return scan_name();
        if (is_single_quote(sign.code) || is_double_quote(sign.code)) return scan_literal();
        if (const int size = arrow_size()) return scan_arrow(size);
        if (sign.code == 0x2223 || sign.code == 0x2502 || sign.code == 0xFF5C)
            return scan.take(build.g, lexeme_kind::bar, sign.size);
        if (c == '#' && lookalikes::begins_with_code(scan.rest())) return scan_code();
        if (c == '<' && bracketed_length(scan.rest()) != 0)
            return scan.take_phrase(build.g, lexeme_kind::word, bracketed_length(scan.rest()));
        if (scan.looking_at("%empty")) {
            scan.at += length("%empty");
            return scan.emit(lexeme_kind::quoted, build.g.names.intern(""), {scan.at - length("%empty"), scan.line});
        }
        if (c == '%' && !is_pattern && scan_directive()) return;
        if ((c == '\\' || c == '$') && scan.take_latex_sign(build.g)) return;
        if (!is_pattern && c == '`') return scan_raw_literal();
        if (!is_pattern && at_comment()) return skip_comment();
        scan_punctuation(c, sign.size);
    }

    // Declarations

    constexpr bool scan_directive() {
        const std::string_view directive = part(scan.rest(), 0, 1 + word_length(scan.rest().substr(1)));
        if (declares_tokens(directive) && scan.starts_line()) {
            token_declaration_scanner(scan, build.g).scan_line(directive);
            return true;
        }
        if (scan.starts_line() && describes_terminals(directive)) {
            terminal_declarations::scan_line(scan, build.g, directive);
            return true;
        }
        if (!is_declaration_name(directive) && directive != "%prec") return false;
        declaration_line_ = scan.line;
        directive_ = scan.lexemes.size;
        scan.take(build.g, lexeme_kind::directive, length(directive));
        return true;
    }

    /// Scans what is next on a directive's line, where signs are terminals and spaces part names. Returns false for
    /// what is scanned as it is elsewhere.
    constexpr bool scan_declared(char c) {
        if (directive_ >= scan.lexemes.size) return false; // the text is being scanned again
        const std::string_view directive = scan.source(scan.lexemes[directive_]);
        const bool is_first = directive_ == scan.lexemes.size - 1;
        const character sign = scan.peek();
        if ((directive == "%prec" && !is_first) || !scan.at_text() || c == '`' || is_single_quote(sign.code) ||
            is_double_quote(sign.code) || scan.looking_at("/*") || scan.looking_at("(*") ||
            bracketed_length(scan.rest()) != 0 || lookalikes::begins_with_code(scan.rest()))
            return false;
        scan.surcharge += costs::ebnf_declared_word;
        if (is_word_character(sign.code)) {
            scan.scan_word(build.g);
            extend_name(joins_words && directive == "%start");
        } else {
            scan_declared_sign(c, sign.size, !is_first && scan.lexemes.back().kind != lexeme_kind::punctuation);
        }
        return true;
    }

    /// After a name or a quoted terminal, a sign may also be a comment, a separator or the end of the line.
    constexpr void scan_declared_sign(char c, int size, bool follows_name) {
        if (is_operator_sign(c) || c == '|')
            while (is_operator_sign(scan.text[scan.at + size]) || scan.text[scan.at + size] == '|') ++size;
        const std::string_view sign = view(scan.text + scan.at, size);
        const int after = scan.after_blanks(scan.at + size);
        const bool is_mark = sign == "#" || sign == "//";
        if (follows_name && is_mark && word_length(view(scan.text + after, scan.size - after)) != 0)
            return scan.skip_line();
        const bool ends_line = static_cast<unsigned char>(scan.text[after]) < ' ' || contains("/(#", scan.text[after]);
        if (follows_name && (sign == ";" || sign == ".") && ends_line) return scan.step();
        scan.take(build.g, lexeme_kind::punctuation, size);
        if (is_mark || (sign == "," && follows_name) || sign == ";")
            this->refuse(fault::two_readings, scan.lexemes.back(),
                         "`{0}` may be a terminal, or may only be punctuation",
                         "write '{0}' for the terminal; otherwise remove it, and give a comment a line of its own");
    }

    // Names

    constexpr void scan_name() {
        scan.scan_word(build.g);
        const char c = scan.text[scan.at];
        if (c == '-' || c == '\'' || static_cast<unsigned char>(c) >= 0x80 || joins_words) extend_name(joins_words);
        const lexeme& name = scan.lexemes.data[scan.lexemes.size - 1];
        if (style.arrow == '=' && scan.text[name.where.offset] <= '9') scan_count(name);
    }

    /// Takes in `-more`, further words in ISO 14977, and primes.
    constexpr void extend_name(bool takes_spaces) {
        int end = scan.at;
        for (;;) {
            const int gap = scan.text[end] == '-' ? 1 : 0;
            const int word = gap == 0 && takes_spaces ? scan.after_blanks(end) : end + gap;
            const int size = word_length(view(scan.text + word, scan.size - word));
            if (size == 0) break;
            end = word + size;
        }
        int primes_end = end;
        while (scan.text[primes_end] == '\'') ++primes_end;
        if (primes_end != end && !quote_closes_after(primes_end)) end = primes_end;
        if (end == scan.at) return;
        scan.at = scan.lexemes.pop().where.offset;
        scan.take_phrase(build.g, lexeme_kind::word, end - scan.at);
    }

    /// Tells `a'+'b` from `a' b`.
    constexpr bool quote_closes_after(int from) const {
        while (static_cast<unsigned char>(scan.text[from]) > ' ' && scan.text[from] != '\'') ++from;
        return scan.text[from] == '\'';
    }

    constexpr void scan_count(lexeme number) {
        const int star = scan.after_blanks(scan.at);
        if (scan.text[star] != '*') return;
        for (const char c : scan.source(number))
            if (c < '0' || c > '9') return;
        scan.lexemes.pop();
        scan.at = star + 1;
        scan.emit(lexeme_kind::count, number.name, number.where);
    }

    // Arrows

    /// `=` and `:` are arrows only in a grammar whose first rule has them. A pattern has only one.
    constexpr int arrow_size() const {
        if (is_pattern && style.arrow != 0) return 0;
        if (const int size = arrow_length(scan.rest())) return size;
        if (scan.looking_at(":=")) return 2;
        const char c = scan.text[scan.at];
        return (c == '=' || c == ':') && (style.arrow == 0 || style.arrow == c) ? 1 : 0;
    }

    constexpr void scan_arrow(int size) {
        scan.surcharge += costs::ebnf_arrow;
        if (style.arrow == 0) style.arrow = size == 1 ? scan.text[scan.at] : '>';
        const int head = scan.lexemes.size - 1;
        if (head >= 0 && is_backquoted_name(scan.lexemes[head])) {
            scan.lexemes.own();
            scan.lexemes[head].kind = lexeme_kind::word;
            style.has_backquoted_head = true;
        }
        if (head >= 0 && scan.lexemes[head].kind == lexeme_kind::word) {
            heads.push(scan.lexemes[head].name);
            if (!starts_line(head)) look_before_head(head - 1);
        }
        scan.take(build.g, lexeme_kind::arrow, size);
    }

    constexpr void look_before_head(int index) {
        const lexeme& before = scan.lexemes[index];
        if (before.kind == lexeme_kind::word) style.has_spaced_head = true;
        const std::string_view text = scan.source(before);
        if (before.kind != lexeme_kind::other || !starts_line(index) || text[1] < '0' || text[1] > '9') return;
        // The W3C numbers its productions: `[4a] NameChar ::= …`
        const lexeme head = scan.lexemes.pop();
        scan.lexemes.pop();
        scan.lexemes.push(head);
        style.is_w3c = true;
    }

    // Terminals

    constexpr void scan_literal() {
        const char quote = scan.text[scan.at];
        if (scan.text[scan.at + 1] == quote && scan.text[scan.at + 2] == quote) return scan_quoted_quote(quote);
        const backslashes found = lookalikes::classify_backslashes(scan.rest());
        if (found == backslashes::escapes) style.escape = scan.here();
        if (found == backslashes::ordinary) style.ordinary_backslash = scan.here();
        if (found == backslashes::either) style.doubtful_backslash = scan.here();
        scan.scan_quoted(build.g, read_plain_escape, has_escapes && found != backslashes::ordinary);
        const lexeme& literal = scan.lexemes.back();
        scan.surcharge += costs::ebnf_literal;
        if (!style.quotes_punctuation && !this->text_of(literal).empty())
            style.quotes_punctuation = word_length(this->text_of(literal)) == 0;
        if (scan.text[scan.at] == quote && (quote == '\'' || quote == '"'))
            this->refuse(fault::two_readings, literal, "the doubled quote after {0} may stand for a quote",
                         "put a space between two terminals, or use the other kind of quote around a quote");
    }

    /// `'''`, and Wirth's `""""`.
    constexpr void scan_quoted_quote(char quote) {
        const place from = scan.here();
        scan.at += scan.text[scan.at + 3] == quote ? 4 : 3;
        scan.emit(lexeme_kind::quoted, build.g.names.intern(view(&quote, 1)), from);
    }

    /// Backquotes hold a terminal, unless the whole text shows that they hold names.
    constexpr void scan_raw_literal() {
        const place from = scan.here();
        if (const int size = accent_quoted_length(scan.rest()); size != 0) {
            std::string_view text = part(scan.rest(), 1, size);
            while ((static_cast<unsigned char>(text.back()) & 0xC0U) == 0x80) text.remove_suffix(1);
            text.remove_suffix(1);
            scan.pass_characters(build.g, scan.at + size);
            style.quotes_punctuation = style.quotes_punctuation || word_length(text) == 0;
            return scan.emit(lexeme_kind::quoted, build.g.names.intern(text), from);
        }
        style.has_backquotes = true;
        for (++scan.at; scan.text[scan.at] != '`' && scan.at_text();) scan.at += scan.peek().size;
        if (scan.text[scan.at] != '`')
            return build.g.problem.report(fault::unclosed, from, "this backquote is not closed on its line",
                                          "close it, or write '`' for the terminal");
        const name_id name = build.g.names.intern(view(scan.text + from.offset + 1, scan.at - from.offset - 1));
        ++scan.at;
        scan.emit(lexeme_kind::quoted, name, from);
    }

    constexpr void scan_code() {
        const place from = scan.here();
        scan.at += 2;
        const char32_t code = scan.read_hex(scan.size);
        text_buffer text;
        append_utf8(text, code);
        scan.emit(lexeme_kind::quoted, build.g.names.intern(view(text)), from);
        if (first_character(view(text)).size == 0 || word_length(scan.rest()) != 0)
            this->refuse(fault::unexpected_text, scan.lexemes.back(), "`{0}` is not the code of a character",
                         "write a hexadecimal number up to #x10FFFF, and a space after it");
        style.is_w3c = style.has_codes = true;
    }

    constexpr void scan_square_bracket() {
        const int stop = scan.at + limits::class_text_size;
        int end = scan.at + 1;
        while (end != stop && scan.text[end] != ']' && (scan.text[end] & 0xE0) != 0) ++end;
        scan.surcharge += costs::byte_of_ebnf_bracket * (end - scan.at);
        if (at_constraint()) return skip_constraint();
        const std::string_view inside = view(scan.text + scan.at + 1, end - scan.at - 1);
        const square kind =
            scan.text[end] == ']' ? lookalikes::classify_square(inside, scan.text[end + 1]) : square::option;
        if (kind == square::option || (is_pattern && kind != square::character_class)) return scan_mark('[');
        style.has_classes = style.has_classes || kind == square::character_class;
        style.is_w3c = style.is_w3c || lookalikes::begins_with_code(inside);
        scan.take_phrase(build.g, lexeme_kind::other, end + 1 - scan.at);
    }

    /// `[ wfc: Unique Att Spec ]`
    constexpr bool at_constraint() const {
        const int word = scan.after_blanks(scan.at + 1);
        const int size = word_length(view(scan.text + word, scan.size - word));
        return scan.text[word + size] == ':' &&
               is_one_of(view(scan.text + word, size), {"wfc", "WFC", "vc", "VC", "NSC"});
    }

    constexpr void skip_constraint() {
        const place from = scan.here();
        scan.skip_block(build.g, "[", "]");
        this->note_ignored_code(from, "the constraint `{0}` is skipped, so the grammar accepts more",
                                view(scan.text + from.offset, scan.at - from.offset));
        style.is_w3c = true;
    }

    /// A suffix after an operand; anywhere else it opens a special sequence of ISO 14977.
    constexpr void scan_question_mark() {
        if (!scan.lexemes.empty() && ends_operand(scan.lexemes.size - 1)) return scan_mark('?');
        int end = scan.at + 1;
        while (end != scan.size && scan.text[end] != '?' && scan.text[end] != '\n' && scan.text[end] != '\r') ++end;
        if (scan.text[end] != '?') return scan.take_sign();
        scan.take_phrase(build.g, lexeme_kind::other, end + 1 - scan.at);
    }

    // Punctuation

    constexpr bool follows_count_opener() const {
        const int opener = scan.lexemes.size - 2;
        return opener >= 0 && opens_count(scan.lexemes.data[opener].where.offset, opener);
    }

    constexpr void scan_mark(char c) {
        if (c == ',' && is_pattern && style.arrow != '=') return scan.take(build.g, lexeme_kind::word, 1);
        style.has_terminators = style.has_terminators || c == ';';
        // The signs of a count, `x{2,4}`, show nothing of the dialect.
        style.has_commas = style.has_commas || (c == ',' && !follows_count_opener());
        style.has_options = style.has_options || c == '[' || (c == '{' && !opens_count(scan.at, scan.lexemes.size));
        style.has_question_marks = style.has_question_marks || c == '?';
        scan.take_sign();
    }

    constexpr void scan_punctuation(char c, int size) {
        if (is_operator_sign(c) || c == '|')
            for (char more = 0; (is_operator_sign(more = scan.text[scan.at + size]) || (c == '|' && more == '|')) &&
                                !contains(is_pattern ? "?*+" : "?*+/#<`", more) && (c == '.') == (more == '.');)
                ++size;
        const std::string_view text = view(scan.text + scan.at, size);
        const bool is_terminator = text == ";" || text == ".";
        if (is_pattern && !is_operator_in_pattern(text, is_terminator))
            return scan.take(build.g, lexeme_kind::word, size);
        style.has_terminators = style.has_terminators || is_terminator;
        style.has_hyphens = style.has_hyphens || text == "-";
        if (c == '%') size += word_length(scan.rest().substr(static_cast<unsigned>(size)));
        scan.take(build.g, lexeme_kind::punctuation, size);
    }

    /// A pattern may end as the rules with its arrow do, and may hold a range.
    constexpr bool is_operator_in_pattern(std::string_view text, bool is_terminator) const {
        const int after = scan.after_blanks(scan.at + length(text));
        if (is_terminator) return after == scan.size && (style.arrow == '=' || (style.arrow == ':' && text == ";"));
        return is_one_of(text, {"…", "..", "..."}) && !scan.lexemes.empty() &&
               scan.lexemes.back().kind == lexeme_kind::quoted && contains("'\"", scan.text[after]);
    }

    // Comments

    /// After a bar or an arrow, or without a space before it, `#` or `//` is more likely a terminal without quotes.
    constexpr bool at_comment() const {
        if (scan.looking_at("/*") || scan.looking_at("(*")) return true;
        if (scan.text[scan.at] != '#' && !scan.looking_at("//")) return false;
        if (scan.starts_line()) return true;
        const lexeme& before = scan.lexemes.back();
        return before.end != scan.at && before.kind != lexeme_kind::bar && before.kind != lexeme_kind::arrow;
    }

    constexpr void skip_comment() {
        const place from = scan.here();
        if (scan.looking_at("/*"))
            scan.skip_block(build.g, "/*", "*/");
        else if (scan.looking_at("(*"))
            skip_nested_comment();
        else
            scan.skip_line();
        if (!scan.lexemes.empty() && scan.lexemes.back().kind == lexeme_kind::arrow)
            first_comments.push({lexeme_kind::other, none, from, scan.at});
    }

    constexpr void skip_nested_comment() {
        const place from = scan.here();
        int depth = 0;
        for (const char* const text = scan.text; scan.at != scan.size;) {
            const bool opens = text[scan.at] == '(' && text[scan.at + 1] == '*';
            if (!opens && (text[scan.at] != '*' || text[scan.at + 1] != ')')) {
                scan.step();
                continue;
            }
            scan.at += 2;
            depth += opens ? 1 : -1;
            if (depth == 0) return;
        }
        build.g.problem.report(fault::unclosed, from, "this `{0}` is never closed",
                               "add the `{1}` that ends it; such comments nest", {"(*", "*)"});
    }

    int declaration_line_ = 0;
    int directive_ = 0; // the lexeme of the last one
};

} // namespace unleft::detail
