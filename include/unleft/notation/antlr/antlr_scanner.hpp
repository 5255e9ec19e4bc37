#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/notation/antlr/antlr_options.hpp>
#include <unleft/notation/common/code_scanner.hpp>

#include <string_view>

namespace unleft::detail {

/// Scans an ANTLR 4 file. A colon is an `arrow`; actions, arguments and sets of characters are `other`.
///
/// Square brackets hold code in a parser rule and characters in a lexer rule, so the scanner follows the file's
/// statements: its rules, and what stands between them.
template <class State>
class antlr_scanner : public code_scanner<State> {
    using base = code_scanner<State>;

    /// The lexemes of a rule's name and of its colon.
    struct rule_head {
        int name;
        int colon;
    };

public:
    using base::build;
    using base::scan;

    static constexpr int cost_per_byte = 25;

    constexpr void scan_lexeme() {
        const char c = scan.text[scan.at];
        if (this->is_in_code()) return this->skip_code();
        if (ascii.is_word[static_cast<unsigned char>(c)]) return scan.scan_word(build.g);
        if (c == '\'') return scan_literal();
        if (c == '|') return scan.lexemes.push({lexeme_kind::bar, none, {scan.at, scan.line}, ++scan.at});
        if (c == '(' || c == ')' || c == '?' || c == '*') return scan.take_sign();
        if (c == ';') return end_statement();
        if (c == ':') return scan_colon();
        if (c == '{') return scan_action();
        if (c == '[') return is_in_lexer_rule_ ? scan_set() : this->open_code();
        if (!this->skip_comment()) scan_rarer();
    }

    /// The value of `name` if the lexeme `index` is the block of `options {…}`. Empty if it is not there.
    constexpr std::string_view option_at(int index, std::string_view name) const {
        if (index == 0 || !is_word(index - 1, "options") || !this->is_code(index, '{')) return {};
        return antlr_option(part(view(scan.text, scan.size), scan.lexemes[index].end, scan.size), name);
    }

    /// Only for a scanner that has not reached the rules.
    constexpr bool has_met_rule() const { return is_in_rule_ || !rules.empty(); }

    constexpr auto stored(auto& keep) { return keep(static_cast<base&>(*this), rules); }

protected:
    buffer<rule_head> rules;

    /// Whether the rule with this lexeme as its name is a parser rule of the grammar that `tokenVocab` names.
    constexpr bool only_lends_tokens(int name) const {
        return vocabulary_at_ != none && name > vocabulary_at_ && !names_token(scan.lexemes[name]);
    }

    /// ANTLR asks whether the first letter is a capital. This knows those of Latin-1, Greek and Cyrillic.
    constexpr bool names_token(const lexeme& l) const {
        const char first = scan.text[l.where.offset];
        if (static_cast<unsigned char>(first) < 0x80) return first >= 'A' && first <= 'Z';
        const char32_t c = first_character(scan.source(l)).code;
        return (c >= 0xC0 && c <= 0xDE) || (c >= 0x391 && c <= 0x3A9) || (c >= 0x400 && c <= 0x42F);
    }

    constexpr bool is_word(int index, std::string_view word) const {
        return scan.lexemes.data[index].kind == lexeme_kind::word && scan.source(scan.lexemes.data[index]) == word;
    }

    /// The lexeme of a rule's name, given the rule's first.
    constexpr int after_modifiers(int index) const {
        while (index + 1 < scan.lexemes.size && scan.lexemes.data[index + 1].kind == lexeme_kind::word &&
               is_one_of(scan.source(scan.lexemes[index]), {"fragment", "public", "private", "protected"}))
            ++index;
        return index;
    }

    constexpr void refuse_unended(int name) {
        this->refuse(fault::unclosed, scan.lexemes[name], "the rule `{0}` does not end in `;`",
                     "put a `;` after its last alternative; write ':' for the terminal");
    }

private:
    constexpr void scan_rarer() {
        scan.surcharge += costs::antlr_rare_sign;
        const character sign = scan.peek();
        if (!scan.at_text()) return scan.refuse_character(build.g);
        if (is_letter(sign.code)) return scan.scan_word(build.g);
        if (is_single_quote(sign.code)) return scan_literal();
        const char first = scan.text[scan.at];
        const char second = scan.text[scan.at + 1];
        const bool is_pair = (first == '+' && second == '=') || (first == '.' && second == '.') ||
                             ((first == '-' || first == '=') && second == '>');
        if (!is_pair && sign.size == 1) return scan.take_sign();
        scan.take(build.g, lexeme_kind::punctuation, is_pair ? 2 : sign.size);
    }

    constexpr void end_statement() {
        scan.take_sign();
        if (!is_in_rule_ && !rules.empty() && is_word(statement_, "grammar")) note_appended_grammar();
        statement_ = scan.lexemes.size;
        is_in_rule_ = is_in_lexer_rule_ = false;
    }

    constexpr void note_appended_grammar() {
        scan.surcharge += costs::antlr_options;
        for (int index = 0; index != rules[0].name; ++index)
            if (is_word(statement_ + 1, option_at(index, "tokenVocab"))) vocabulary_at_ = statement_;
    }

    constexpr void scan_colon() {
        if (scan.text[scan.at + 1] == ':') return scan.take(build.g, lexeme_kind::punctuation, 2);
        scan.lexemes.push({lexeme_kind::arrow, none, {scan.at, scan.line}, ++scan.at});
        if (is_in_rule_) {
            // Only `( options {…} : a | b )` has a second colon.
            const int before = scan.lexemes.size - 2;
            if (this->sign_at(before) != '(' && !this->is_code(before, '{')) refuse_unended(rules.back().name);
            return;
        }
        const int name = after_modifiers(statement_);
        if (scan.lexemes[name].kind != lexeme_kind::word) return;
        is_in_rule_ = true;
        is_in_lexer_rule_ = names_token(scan.lexemes[name]);
        rules.push({name, scan.lexemes.size - 1});
    }

    /// Some statements end with their action: `options {…}`, `@header {…}`, `catch […] {…}`.
    constexpr void scan_action() {
        scan.surcharge += is_in_rule_ ? 0 : costs::antlr_action_outside_rule;
        this->open_code();
        if (!is_in_rule_ && is_one_of(scan.source(scan.lexemes[statement_]),
                                      {"@", "options", "tokens", "channels", "catch", "finally"}))
            statement_ = scan.lexemes.size;
    }

    constexpr void scan_set() {
        const place from = scan.here();
        const char* const text = scan.text;
        int end = scan.at;
        while (end < scan.size && text[end] != ']' && text[end] != '\n' && text[end] != '\r')
            end += text[end] == '\\' ? 2 : 1;
        if (end >= scan.size || text[end] != ']')
            return build.g.problem.report(fault::unclosed, from, "this `{0}` is not closed on its line",
                                          "end the set with `]`, or write '[' for the character", {"["});
        scan.pass_characters(build.g, end + 1);
        scan.emit(lexeme_kind::other, none, from);
    }

    /// A lexer rule may list any characters, curly quotes and controls among them, and only its end matters.
    constexpr void scan_literal() {
        if (!is_in_lexer_rule_ || scan.text[scan.at] != '\'' || scan.lexemes.back().kind == lexeme_kind::arrow)
            return scan.scan_quoted(build.g, read_escape);
        const place from = scan.here();
        const char* const text = scan.text;
        int end = scan.at + 1;
        while (end < scan.size && text[end] != '\'' && text[end] != '\n' && text[end] != '\r')
            end += text[end] == '\\' ? 2 : 1;
        if (end >= scan.size || text[end] != '\'') return scan.scan_quoted(build.g, read_escape);
        scan.pass_characters(build.g, end + 1);
        scan.emit(lexeme_kind::quoted, none, from);
    }

    /// Reads `uHHHH` or `u{H…}`.
    static constexpr bool read_code(scanner& s, char32_t& code) {
        if (s.text[s.at] != 'u') return false;
        const bool has_braces = s.text[++s.at] == '{';
        const int digits = s.at += has_braces ? 1 : 0;
        code = s.read_hex(has_braces ? 8 : 4);
        if (!has_braces) return s.at == digits + 4;
        if (s.at == digits || s.text[s.at] != '}' || code > 0x10FFFF) return false;
        ++s.at;
        return true;
    }

    static constexpr void read_escape(scanner& s, flat_grammar& g, text_buffer& out) {
        if (s.read_letter_escape(R"(bfnrt\'")", "\b\f\n\r\t\\'\"", out)) return;
        const place from{.offset = s.at - 1, .line = s.line};
        if (char32_t code = 0; read_code(s, code)) {
            // Java writes a character beyond U+FFFF as two halves.
            const int after_first = s.at++;
            if (char32_t low = 0; code >= 0xD800 && code < 0xDC00 && s.text[after_first] == '\\' && read_code(s, low) &&
                                  low >= 0xDC00 && low < 0xE000)
                return append_utf8(out, 0x10000 + ((code - 0xD800) << 10U) + (low - 0xDC00));
            s.at = after_first;
            return append_utf8(out, code);
        }
        const char c = s.text[from.offset + 1];
        g.problem.report(fault::unexpected_text, from, "`\\{0}` does not begin an escape",
                         R"(the escapes are \\ \' \b \f \n \r \t, \uHHHH and \u{H…})",
                         {view(s.text + from.offset + 1, c >= ' ' && c <= '~' ? 1 : 0)});
    }

    int statement_ = 0; // its first lexeme
    int vocabulary_at_ = none;
    bool is_in_rule_ = false;
    bool is_in_lexer_rule_ = false;
};

} // namespace unleft::detail
