#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/notation/common/code_scanner.hpp>
#include <unleft/notation/common/token_declarations.hpp>

#include <string_view>

namespace unleft::detail {

/// Scans a yacc or Bison file, up to its epilogue. Types such as `<int>` and names such as `[left]` say nothing of
/// the grammar, so they make no lexeme. A colon is an `arrow`.
template <class State>
class yacc_scanner : public code_scanner<State> {
    using base = code_scanner<State>;

    /// The lexemes of `%token PLUS "+"`.
    struct alias {
        int token;
        int string;
    };

public:
    using base::build;
    using base::scan;

    static constexpr int cost_per_byte = 16;

    constexpr yacc_scanner() { this->is_c_code = true; }

    constexpr void scan_lexeme() {
        const char c = scan.text[scan.at];
        if (this->is_in_code()) return this->skip_code();
        if (ascii.is_word[static_cast<unsigned char>(c)] || c == '.') return scan_name();
        if (c == '|') return scan.lexemes.push({lexeme_kind::bar, none, {scan.at, scan.line}, ++scan.at});
        if (c == '{') return this->open_code();
        if (c == '\'' || c == '"') return scan_literal();
        if (c == ':') return scan_colon();
        if (c == ';' || c == '=') return scan.take_sign();
        if (!this->skip_comment()) scan_rarer(c);
    }

    constexpr auto stored(auto& keep) { return keep(static_cast<base&>(*this), aliases); }

protected:
    buffer<alias> aliases;

    constexpr bool is_number(const lexeme& l) const {
        return l.kind == lexeme_kind::word && scan.text[l.where.offset] >= '0' && scan.text[l.where.offset] <= '9';
    }

    /// Whether a quoted lexeme has double quotes.
    constexpr bool is_string(const lexeme& l) const {
        const char quote = scan.text[l.where.offset];
        return quote == '"' || (quote != '\'' && is_double_quote(first_character(scan.source(l)).code));
    }

private:
    constexpr void scan_rarer(char c) {
        scan.surcharge += costs::yacc_rare_sign;
        const character sign = scan.peek();
        if (!scan.at_text()) return scan.refuse_character(build.g);
        if (is_letter(sign.code)) return scan_name();
        if (is_single_quote(sign.code) || is_double_quote(sign.code)) return scan_literal();
        if (c == '%') return scan_directive();
        if (c == '<') return skip_type();
        if (c == '[') return skip_named_reference();
        if (c == ',') return scan.step(); // old files have commas in their lists, and Bison ignores them
        if (scan.looking_at("#line")) return scan.skip_line();
        scan.take(build.g, lexeme_kind::punctuation, sign.size);
    }

    constexpr int name_length(int from) const {
        int end = from;
        for (;; ++end) {
            end += word_length(view(scan.text + end, scan.size - end));
            if (scan.text[end] != '.' && (scan.text[end] != '-' || scan.text[end + 1] == '>')) return end - from;
        }
    }

    constexpr void scan_name() {
        if (scan.text[scan.at] == '_' && scan.text[scan.at + 1] == '(') return scan_translated();
        scan.scan_word(build.g);
        if (scan.text[scan.at] != '-' && scan.text[scan.at] != '.') return;
        scan.surcharge += costs::yacc_dashed_name;
        scan.at = scan.lexemes.pop().where.offset;
        scan.take(build.g, lexeme_kind::word, name_length(scan.at));
    }

    constexpr void scan_colon() {
        has_rules_ = true;
        lists_tokens_ = false;
        scan.lexemes.push({lexeme_kind::arrow, none, {scan.at, scan.line}, ++scan.at});
    }

    constexpr void scan_literal() {
        scan.surcharge += lists_tokens_ ? costs::yacc_alias : costs::yacc_literal;
        scan.scan_quoted(build.g, read_escape);
        if (!lists_tokens_ || !is_string(scan.lexemes.back())) return;
        int token = scan.lexemes.size - 2;
        if (is_number(scan.lexemes[token])) --token;
        const lexeme& named = scan.lexemes[token];
        if (named.kind != lexeme_kind::word && (named.kind != lexeme_kind::quoted || is_string(named))) return;
        aliases.push({token, scan.lexemes.size - 1});
    }

    /// `_("number")`
    constexpr void scan_translated() {
        const place from = scan.here();
        scan.at += 2;
        if (is_double_quote(scan.peek().code)) scan_literal();
        if (scan.text[scan.at] == ')' && scan.at != from.offset + 2) return scan.step();
        build.g.problem.report(fault::unexpected_text, from, "`{0}` does not hold one string",
                               "write it as in `_(\"number\")`", {"_("});
    }

    /// C's escapes.
    static constexpr void read_escape(scanner& s, flat_grammar& g, text_buffer& out) {
        const place from{.offset = s.at - 1, .line = s.line};
        const char c = s.text[s.at];
        if (s.read_letter_escape(R"(abfnrtv\'"?)", "\a\b\f\n\r\t\v\\'\"?", out)) return;
        char32_t code = 0;
        if (c == 'x' || c == 'u' || c == 'U') {
            ++s.at;
            code = s.read_hex(c == 'u' ? 4 : 8);
        }
        while (s.at < from.offset + 4 && c <= '7' && s.text[s.at] >= '0' && s.text[s.at] <= '7')
            code = (8 * code) + static_cast<char32_t>(s.text[s.at++] - '0');
        const bool is_byte = c != 'u' && c != 'U';
        if (code == 0 || code > (is_byte ? 0xFFU : 0x10FFFFU))
            g.problem.report(fault::unexpected_text, from, "`\\{0}` does not begin the escape of a character",
                             R"(use C's escapes, for any character but null; write \\ for a backslash)",
                             {view(s.text + from.offset + 1, c >= ' ' && c <= '~' ? 1 : 0)});
        else if (is_byte)
            out << static_cast<char>(code);
        else
            append_utf8(out, code);
    }

    constexpr void scan_directive() {
        const char second = scan.text[scan.at + 1];
        if (second == '{') return this->open_code();
        if (second == '%' && (has_rules_ || has_separator_)) {
            scan.at = scan.size; // the epilogue is code
            return;
        }
        has_separator_ = has_separator_ || second == '%';
        const std::string_view directive =
            view(scan.text + scan.at, 1 + (second == '%' || second == '?' ? 1 : name_length(scan.at + 1)));
        lists_tokens_ = is_one_of(directive, {"%token", "%term"});
        if (declares_tokens(directive))
            token_declaration_scanner(scan, build.g).scan_line(directive);
        else
            scan.take(build.g, lexeme_kind::directive, length(directive));
    }

    /// Types nest, as in `<std::vector<int>>`, and may hold `->`.
    constexpr void skip_type() {
        const place from = scan.here();
        for (int depth = 0; scan.at != scan.size;) {
            const char c = scan.text[scan.at];
            depth += c == '<' ? 1 : 0;
            depth -= c == '>' && scan.text[scan.at - 1] != '-' ? 1 : 0;
            scan.step();
            if (depth != 0) continue;
            if (has_rules_ || has_separator_) refuse_type_in_rule(from);
            return;
        }
        build.g.problem.report(fault::unclosed, from, "this `{0}` is never closed",
                               "end the type with `>`, or write '<' for the terminal", {"<"});
    }

    /// In a rule, a type stands only before an action and after `%merge`. Any other may be a name, as in BNF.
    constexpr void refuse_type_in_rule(place from) {
        const std::string_view type = view(scan.text + from.offset, scan.at - from.offset);
        for (; looked_at_ != scan.lexemes.size; ++looked_at_) {
            const lexeme& l = scan.lexemes.data[looked_at_];
            if (l.kind == lexeme_kind::arrow || l.kind == lexeme_kind::bar) takes_types_ = false;
            if (l.kind == lexeme_kind::directive)
                takes_types_ = !is_one_of(scan.source(l), {"%%", "%prec", "%empty", "%dprec"});
        }
        do scan.skip_space();
        while (!build.g.problem && this->skip_comment());
        if (!takes_types_ && scan.text[scan.at] != '{')
            build.g.problem.report(fault::unexpected_text, from, "`{0}` is a type, but no action follows it",
                                   "write a name without `<` and `>`, and quote them where they are terminals", {type});
    }

    /// `exp[left]`. In a text without `%%`, one that stands apart is more likely an option of EBNF.
    constexpr void skip_named_reference() {
        const int name = scan.after_blanks(scan.at + 1);
        const int end = scan.after_blanks(name + name_length(name));
        const bool is_doubtful = !has_separator_ && (scan.lexemes.empty() || scan.text[scan.at - 1] == ' ');
        if (end == name || scan.text[end] != ']' || is_doubtful) return scan.take_sign();
        scan.at = end + 1;
    }

    bool has_separator_ = false; // `%%`
    bool has_rules_ = false;
    bool lists_tokens_ = false;
    bool takes_types_ = false; // by the lexemes before `looked_at_`
    int looked_at_ = 0;
};

} // namespace unleft::detail
