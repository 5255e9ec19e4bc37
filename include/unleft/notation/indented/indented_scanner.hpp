#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/notation/indented/indented_layout.hpp>

#include <string_view>

namespace unleft::detail {

/// Scans the symbols of the indented notation. Punctuation with a name is a terminal; without one it is a bracket of
/// Java's `{x}` and `[x]`. `other` is a suffix that makes the symbol before it optional.
template <class State>
class indented_scanner : public indented_layout<State> {
    using base = indented_layout<State>;

public:
    using base::build;
    using base::scan;

    static constexpr int cost_per_byte = 30;

    constexpr void scan_lexeme() {
        if (!this->is_line_begun()) return this->begin_line();
        scan.surcharge += costs::indented_lexeme;
        if (!scan.at_text()) return scan.refuse_character(build.g);
        if (this->line_content() == base::content::symbols) return scan_symbol();
        if (this->line_content() == base::content::one_of) this->begin_alternative();
        if (!scan_quoted()) scan_listed();
    }

protected:
    /// The size of the mark for "optional" that ends `text`, or 0.
    static constexpr int optional_mark_size(std::string_view text) {
        if (!text.ends_with('t') && !text.ends_with('\x9C')) return 0;
        for (const std::string_view mark : {"_opt", "-opt", "opt", "ₒₚₜ"})
            if (text.ends_with(mark)) return length(mark);
        return 0;
    }

private:
    using base::chunk_end;
    using base::name_end;
    using base::refuse_here;

    /// In a list, only spaces part the terminals. After `one of` none is a `word`, which might mean more than itself.
    constexpr void scan_listed() {
        const int end = chunk_end(scan.at, scan.size);
        const bool is_word = name_end(scan.at) == end && this->line_content() == base::content::declared;
        scan.take_phrase(build.g, is_word ? lexeme_kind::word : lexeme_kind::punctuation, end - scan.at);
    }

    constexpr bool touches_left() const {
        return scan.lexemes.back().end == scan.at && scan.lexemes.back().kind != lexeme_kind::bar &&
               scan.lexemes.back().kind != lexeme_kind::arrow;
    }

    /// Whether a terminal or a name ends just where the scanner stands.
    constexpr bool follows_symbol() const {
        return touches_left() && scan.lexemes.back().name != none && scan.lexemes.back().kind != lexeme_kind::directive;
    }

    constexpr bool follows_name() const {
        return follows_symbol() && scan.lexemes.back().kind != lexeme_kind::punctuation;
    }

    constexpr void scan_symbol() {
        const char c = scan.text[scan.at];
        if (follows_symbol() && scan_optional_mark()) return;
        if (const int end = name_end(scan.at); end != scan.at)
            return scan.take(build.g, lexeme_kind::word, end - scan.at);
        scan.surcharge += costs::indented_sign;
        if (scan_quoted() || scan.take_latex_sign(build.g) || (c == '%' && scan_directive())) return;
        if (c == '[' || c == '{') return scan_opener(c);
        if ((c == ']' || c == '}') && touches_left() && open_brackets_ != 0) {
            --open_brackets_;
            return scan.take_sign();
        }
        if (c == '<' && !touches_left() && at_named_character())
            return scan.take(build.g, lexeme_kind::word, bracketed_length(scan.rest()));
        scan_punctuation(c);
    }

    /// The mark after a name is scanned with it, since `adopt` may be a word of its own.
    constexpr bool scan_optional_mark() {
        int size = name_end(scan.at) - scan.at;
        if (size != optional_mark_size(view(scan.text + scan.at, size))) return false;
        if (scan.looking_at("(opt)") || scan.looking_at("[opt]")) size = length("(opt)");
        if (scan.text[scan.at] == '?' && follows_name() && name_end(scan.at + 1) == scan.at + 1) size = 1;
        if (size == 0) return false;
        scan.at += size;
        scan.emit(lexeme_kind::other, none, {.offset = scan.at - size, .line = scan.line});
        return true;
    }

    /// A quote that is not closed before the next space is a terminal, as in C's `' c-char-sequence '`. Backquotes may
    /// hold spaces. There are no escapes.
    constexpr bool scan_quoted() {
        const character open = scan.peek();
        const bool is_backquote = open.code == '`';
        if (!is_backquote && !is_single_quote(open.code) && !is_double_quote(open.code)) return false;
        const int begin = scan.at + open.size;
        const std::string_view after = view(scan.text + begin, chunk_end(begin) - begin);
        scan.surcharge += costs::byte_after_indented_quote * length(after);
        if (length(after) == optional_mark_size(after)) return false; // alone, or C++'s `'opt`
        if (open.code == '"' && after == R"("")") {                   // Java's text block
            scan.take(build.g, lexeme_kind::quoted, 3);
            return true;
        }
        const auto closes = [&](char32_t code) {
            if (is_backquote) return code == '`';
            return is_single_quote(open.code) ? is_single_quote(code) : is_double_quote(code);
        };
        const place from = scan.here();
        const int stop = is_backquote ? scan.size : begin + length(after);
        for (scan.at = begin; scan.at != stop && scan.at_text(); scan.at += scan.peek().size) {
            if (scan.at == begin || !closes(scan.peek().code)) continue;
            const name_id name = build.g.names.intern(view(scan.text + begin, scan.at - begin));
            scan.at += scan.peek().size;
            scan.surcharge += costs::byte_of_indented_literal * (scan.at - begin);
            scan.emit(lexeme_kind::quoted, name, from);
            return true;
        }
        scan.at = from.offset;
        if (is_backquote || (length(after) > 2 && !touches_left()))
            refuse_here(
                fault::unclosed, open.size, "this {0} is not closed",
                "close it; put a terminal with spaces in backquotes, and spaces around a {0} that is a terminal");
        return false;
    }

    constexpr bool scan_directive() {
        const std::string_view directive = view(scan.text + scan.at, name_end(scan.at + 1) - scan.at);
        if (directive == "%empty") scan_empty(length(directive));
        if (directive == "%prec") scan.take(build.g, lexeme_kind::directive, length(directive));
        return directive == "%empty" || directive == "%prec";
    }

    constexpr void scan_empty(int size) {
        scan.at += size;
        scan.emit(lexeme_kind::word, build.g.names.intern("ε"), {.offset = scan.at - size, .line = scan.line});
    }

    /// ECMAScript's `<TAB>`.
    constexpr bool at_named_character() const {
        int end = scan.at + 1;
        while (is_capital(static_cast<unsigned char>(scan.text[end]))) ++end;
        return end > scan.at + 2 && scan.text[end] == '>';
    }

    /// Java writes a repetition as `{x}`, and braces that are terminals as `{ x }`.
    constexpr void scan_opener(char opener) {
        if (opener == '[' && scan_annotation()) return;
        const char after = scan.text[scan.at + 1];
        if (scan.looking_at("[:") && this->is_gap(scan.at + 2) &&
            view(scan.text + scan.at, this->size_to_bracket()).ends_with(":]"))
            return scan.take(build.g, lexeme_kind::punctuation, 2); // C++'s `[: x :]`
        const int inside = scan.at + (after == opener ? 2 : 1);     // `[[ x ]]` is four terminals
        if (this->is_gap(inside) || after == ']' || after == '}')
            return scan.take(build.g, lexeme_kind::punctuation, 1);
        ++open_brackets_;
        scan.take_sign();
    }

    /// What ECMAScript puts in square brackets. Returns false if this is none of it.
    constexpr bool scan_annotation() {
        const char first = scan.text[scan.at + 1];
        const std::string_view word = view(scan.text + scan.at + 1, name_end(scan.at + 1) - scan.at - 1);
        if (scan.looking_at("[empty]")) {
            scan_empty(length("[empty]"));
        } else if (word == "lookahead" || word == "no" || first == '>') {
            refuse_here(fault::unsupported, this->size_to_bracket(),
                        word == "lookahead" ? "the lookahead condition `{0}` is not context-free"
                                            : "the condition `{0}` is not context-free",
                        "remove it, and check it in the lexer or in an action");
        } else if (follows_name() && first != ']' && !this->is_gap(scan.at + 1)) {
            scan.at = scan.lexemes.back().where.offset;
            this->refuse_parameters(this->size_to_bracket());
        } else if (contains("+~?", first) && name_end(scan.at + 2) != scan.at + 2) {
            this->refuse_parameters(this->size_to_bracket());
        } else {
            return false;
        }
        return true;
    }

    constexpr void scan_punctuation(char c) {
        const auto joins = [](char sign) { return sign == '|' || (sign != '`' && is_operator_sign(sign)); };
        int size = scan.peek().size;
        while (joins(c) && joins(scan.text[scan.at + size])) ++size;
        if (scan.looking_at(":]") && open_brackets_ == 0) size = 2;
        const std::string_view sign = view(scan.text + scan.at, size);
        const bool clings = touches_left() && (follows_name() || contains(")]}", scan.text[scan.at - 1])) &&
                            name_end(scan.at + size) == scan.at + size;
        if (clings && is_one_of(sign, {"*", "+", "?"}))
            refuse_here(fault::looks_like_ebnf, size, "`{0}` clings to the symbol before it, so it looks like EBNF",
                        "put a space before a terminal, or choose the notation `ebnf`");
        else if (sign.starts_with("//") || sign.starts_with("/*"))
            refuse_here(fault::two_readings, size, "`{0}` may be a terminal, or may begin a comment",
                        "put the terminal in backquotes, and a comment after `#` on a line that is not indented");
        else if (sign == "|" && (this->is_on_head_line() || is_at_edge_of_line(size)))
            refuse_here(fault::two_readings, size, "`{0}` may be a terminal, or may separate alternatives",
                        "put the terminal in backquotes; otherwise remove it, or choose the notation `ebnf`");
        scan.take(build.g, lexeme_kind::punctuation, size);
    }

    /// Whether the sign that is next begins or ends a line that holds more.
    constexpr bool is_at_edge_of_line(int size) const {
        const lexeme& before = scan.lexemes.back();
        return (before.kind == lexeme_kind::bar || before.where.line != scan.line) != this->ends_line(scan.at + size);
    }

    int open_brackets_ = 0;
};

} // namespace unleft::detail
