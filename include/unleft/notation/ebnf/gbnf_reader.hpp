#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/notation/common/count_reader.hpp>
#include <unleft/notation/common/namesakes.hpp>
#include <unleft/notation/common/words.hpp>

#include <string_view>

namespace unleft::detail {

/// Reads GBNF, the EBNF of llama.cpp. It leaves nothing in doubt: `[…]` is always a class, and `#` a comment.
/// `other` is a class, `.`, or one of a model's tokens.
///
/// `State` is `reader_state`. It is a parameter so that only a program that reads GBNF compiles this.
template <class State>
class gbnf_reader : public count_reader<State> {
    using base = count_reader<State>;

public:
    using base::build;
    using base::next;
    using base::scan;

    static constexpr int cost_per_byte = 60;
    static constexpr int cost_per_lexeme = 150;

    constexpr void scan_lexeme() {
        const char c = scan.text[scan.at];
        if (c == '#') return scan.skip_line();
        if (!scan.at_text()) return scan.refuse_character(build.g);
        if (c == '"') return scan.scan_quoted(build.g, read_escape);
        if (c == '|') return scan.take(build.g, lexeme_kind::bar, 1);
        if (c == '[') return scan_described(']');
        if (c == '<' || (c == '!' && scan.text[scan.at + 1] == '<')) return scan_described('>');
        if (c == '.') return scan.take(build.g, lexeme_kind::other, 1);
        if (c == ':' && scan.looking_at("::=")) return scan.take(build.g, lexeme_kind::arrow, 3);
        int end = scan.at;
        while (ascii.is_word[static_cast<unsigned char>(scan.text[end])] || scan.text[end] == '-') ++end;
        if (end == scan.at) return scan.take(build.g, lexeme_kind::punctuation, scan.peek().size);
        scan.take(build.g, lexeme_kind::word, end - scan.at);
    }

    constexpr bool survey() {
        described_.resize(build.g.names.size(), none);
        return true;
    }

    constexpr bool read_some() {
        if (this->catch_up()) return true;
        if (this->head() != none)
            read_in_rule(this->current());
        else if (this->current().kind == lexeme_kind::end)
            return false;
        else
            read_head(this->current());
        return true;
    }

    constexpr void check() {
        flat_grammar& g = build.g;
        g.is_of_characters = true;
        for (symbol_id symbol = 0; symbol != g.symbols.size && !g.problem; ++symbol)
            if (g.symbols.data[symbol].kind == role::bare && g.symbols.data[symbol].nature == trait::ordinary)
                build.refuse_undefined(g.name(symbol), g.symbols[symbol].where,
                                       "give it a rule, or put it in double quotes");
        if (const name_id root = g.names.find("root"); build.is_defined(root))
            build.set_start(root, nowhere);
        else if (!g.rules.empty())
            this->warn(g.symbols[g.rules[0]].where, "no rule is named `root`, so the first one is the start");
        namesakes<flat_grammar>::keep_apart(g);
    }

    constexpr auto stored(auto& keep) { return keep(static_cast<base&>(*this), described_); }

private:
    static constexpr void read_escape(scanner& s, flat_grammar& g, text_buffer& out) {
        if (s.read_letter_escape(R"(tnr\"[]-)", "\t\n\r\\\"[]-", out)) return;
        const place from{.offset = s.at - 1, .line = s.line};
        if (const char letter = s.text[s.at]; contains("xuU", letter)) {
            const int digits = digits_after_escape(letter);
            ++s.at;
            const char32_t code = s.read_hex(digits);
            if (s.at == from.offset + 2 + digits && code <= 0x10FFFF) return append_utf8(out, code);
        }
        g.problem.report(fault::unexpected_text, from, "this `{0}` does not begin an escape of GBNF",
                         R"(the escapes are \\ \" \[ \] \- \t \n \r, \xHH, \uHHHH and \UHHHHHHHH)", {"\\"});
    }

    constexpr void scan_described(char closer) {
        const place from = scan.here();
        text_buffer ignored;
        while (scan.text[scan.at] != closer && !build.g.problem) {
            if (!scan.at_text())
                return build.g.problem.report(fault::unclosed, from, "this `{0}` is not closed on its line",
                                              "close it, or write \"{0}\" for the character",
                                              {view(scan.text + from.offset, 1)});
            const bool is_escape = scan.text[scan.at] == '\\' && closer == ']';
            scan.at += scan.peek().size;
            if (is_escape) read_escape(scan, build.g, ignored);
        }
        if (build.g.problem) return;
        ++scan.at;
        scan.surcharge += costs::byte_of_described_terminal * (scan.at - from.offset);
        scan.emit(lexeme_kind::other, build.g.names.intern(view(scan.text + from.offset, scan.at - from.offset)), from);
    }

    constexpr bool is_head() const {
        return this->current().kind == lexeme_kind::word && this->ahead(1).kind == lexeme_kind::arrow;
    }

    constexpr void read_head(const lexeme& l) {
        if (!is_head())
            return this->refuse(fault::not_a_rule, l,
                                "this is not a rule: it begins with `{0}`, not with a name and `::=`",
                                "write a rule as `name ::= a \"b\" | [c-d]`, and put `#` before a title");
        if (build.is_defined(l.name))
            return this->refuse(fault::bad_declaration, l, "`{0}` is defined twice, and llama.cpp would drop the first",
                                "join the two with `|`, or rename one");
        next += 2;
        has_operand_ = false;
        this->begin_rule(l);
    }

    constexpr void read_in_rule(const lexeme& l) {
        if (l.kind == lexeme_kind::end || is_head()) return this->end_rule();
        if (l.kind == lexeme_kind::punctuation || l.kind == lexeme_kind::arrow)
            return read_sign(l, this->sign_at(next));
        has_operand_ = l.kind != lexeme_kind::bar;
        if (!has_operand_) return this->read_bar();
        this->begin_operand();
        const int first = next++;
        const role suffix = this->read_suffix();
        if (l.kind == lexeme_kind::word)
            this->add_operand(build.word(l.name, l.where), first, suffix);
        else if (l.kind == lexeme_kind::other)
            this->add_operand(described(l), first, suffix);
        else if (!this->text_of(l).empty())
            this->add_operand(build.literal(l.name, l.where), first, suffix);
    }

    constexpr void read_sign(const lexeme& l, char sign) {
        if (sign == '(') {
            has_operand_ = false;
            this->open_bracket();
        } else if (sign == ')') {
            if (!this->read_closer()) return;
            has_operand_ = true;
            this->begin_bracket_operand();
            this->close_bracket(this->read_suffix());
        } else if (sign == '{' && has_operand_) {
            this->read_braced_count();
        } else if (contains("?*+", sign) && has_operand_) { // a second suffix
            ++next;
            this->begin_copies(sign == '+' ? 1 : 0, sign == '?' ? 1 : base::unbounded, l);
        } else {
            this->refuse(fault::unexpected_text, l, "`{0}` cannot stand here",
                         "remove it, or put the terminal in double quotes");
        }
    }

    /// It has a table of its own, since the builder would make one terminal of `[a-z]` and `"[a-z]"`.
    constexpr symbol_id described(const lexeme& l) {
        if (described_[l.name] != none) return described_[l.name];
        const name_id name = this->text_of(l) == "." ? build.g.names.intern(R"([\x00-\U0010FFFF])") : l.name;
        const symbol_id terminal = build.g.add_symbol(name, role::bare, l.where);
        build.g.symbols[terminal].nature = trait::character_class;
        if (build.g.names[name].starts_with('['))
            build.g.token_rules.push({token_form::pattern_class, terminal, name, name, l.where, 0});
        described_.own();
        return described_[l.name] = terminal;
    }

    buffer<symbol_id> described_; // by name
    bool has_operand_ = false;
};

} // namespace unleft::detail
