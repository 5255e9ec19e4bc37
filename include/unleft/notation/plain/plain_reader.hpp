#pragma once

#include <unleft/notation/common/declarations.hpp>
#include <unleft/notation/common/empty_words.hpp>
#include <unleft/notation/plain/plain_doubts.hpp>
#include <unleft/notation/plain/plain_scanner.hpp>

#include <string_view>

namespace unleft::detail {

/// Reads the plain notation, and the compact one, which differs only in where a symbol ends.
class plain_reader : public plain_scanner {
public:
    static constexpr int cost_per_lexeme = 45;

    /// `is_pattern` is for the text of one production of a known grammar, where nothing is doubtful.
    constexpr explicit plain_reader(bool compact = false, bool is_pattern = false) : is_pattern_(is_pattern) {
        is_compact = compact;
        marks_end_lines = !is_pattern;
    }

    constexpr bool survey() {
        style_ = {.names_outside_marks = style_.names_outside_marks};
        const lexeme* const all = scan.lexemes.data;
        for (int index = 0, count = scan.lexemes.size - 1; index != count; ++index) {
            if (all[index].kind == lexeme_kind::punctuation)
                style_.has_bare_punctuation = true;
            else if (all[index].kind == lexeme_kind::quoted)
                note_quoted(all[index]);
            else if (all[index + 1].kind == lexeme_kind::arrow && is_head(index))
                define_head(all[index]);
        }
        if (line_comments.empty() || !marks_end_lines) return true;
        marks_end_lines = plain_doubts(*this, style_).marks_begin_comments();
        style_.names_outside_marks = build.g.names.size();
        return marks_end_lines;
    }

    constexpr bool read_some() {
        const lexeme& first = scan.lexemes.data[next];
        if (first.kind == lexeme_kind::bar && head_ != none) {
            ++next;
            read_alternative(first.where);
        } else if (first.kind == lexeme_kind::end) {
            return false;
        } else if (is_head(next)) {
            head_ = build.word(first.name, first.where);
            next += 2;
            read_alternative(scan.lexemes.data[next - 1].where);
        } else if (is_declaration(first)) {
            head_ = none;
            read_declaration(text_of(first));
        } else {
            refuse_line();
        }
        return true;
    }

    constexpr void check() {
        if (is_pattern_ || build.g.rules.empty()) return;
        plain_doubts doubts(*this, style_);
        if (!is_compact) doubts.about_undefined_words(declarations_.terminals());
        doubts.about_bars_in_brackets();
        doubts.about_terminators();
        declarations_.check(*this);
        empty_word_search(build, declarations_.terminals()).warn();
    }

    constexpr void review() {
        if (!is_pattern_) plain_doubts(*this, style_).about_slashes();
        terminals_.apply(*this);
    }

    constexpr auto stored(auto& keep) { return keep(static_cast<plain_scanner&>(*this), declarations_, terminals_); }

private:
    static constexpr name_id lambda = 5; // positions in `empty_signs`
    static constexpr name_id empty_sign_count = 8;

    constexpr bool starts_line(int index) const {
        return index == 0 || scan.lexemes.data[index - 1].where.line != scan.lexemes.data[index].where.line;
    }
    constexpr bool is_head(int index) const {
        return scan.lexemes.data[index].kind == lexeme_kind::word &&
               scan.lexemes.data[index + 1].kind == lexeme_kind::arrow && starts_line(index);
    }
    constexpr bool is_declaration(const lexeme& l) const {
        return l.kind == lexeme_kind::directive && !is_one_of(text_of(l), {"%empty", "%prec"});
    }

    constexpr void read_declaration(std::string_view directive) {
        if (describes_terminals(directive))
            terminals_.read_line(*this, declarations_);
        else
            declarations_.read_line(*this);
    }

    constexpr void note_quoted(const lexeme& l) {
        style_.has_quotes = true;
        if (style_.quotes_punctuation || ascii.is_word[static_cast<unsigned char>(scan.text[l.where.offset + 1])])
            return;
        style_.quotes_punctuation = !text_of(l).empty() && !is_wordlike(text_of(l));
    }

    constexpr void define_head(const lexeme& head) {
        ++style_.rule_count;
        build.define(head.name, head.where);
        if (head.name <= lambda)
            refuse(fault::unexpected_text, head, "`{0}` means empty, so it cannot head a rule",
                   "give the rule another name");
        if (is_compact && !is_one_symbol(text_of(head)))
            refuse(fault::unexpected_text, head, "`{0}` is too long for a head in the compact notation",
                   "a head is one letter, with primes or digits; for longer names choose the notation `plain`");
    }

    static constexpr bool is_one_symbol(std::string_view name) {
        for (const char c : without_primes(name).substr(static_cast<unsigned>(first_character(name).size)))
            if (c < '0' || c > '9') return false;
        return true;
    }

    constexpr void refuse_line() {
        const lexeme& first = current();
        if (is_one_of(text_of(first), {"grammar", "parser", "lexer"}) &&
            (text_of(ahead(2)) == ";" || text_of(ahead(3)) == ";"))
            return refuse(fault::looks_like_antlr, first, "this looks like an ANTLR file",
                          "choose the notation `antlr`");
        if (style_.rule_count == 0 && is(ahead(1), lexeme_kind::punctuation, ":"))
            return refuse(fault::looks_like_yacc, first, "`{0}` is followed by a colon, as in yacc",
                          "write `{0} -> ...`, or choose the notation `yacc`, `antlr`, `ebnf` or `indented`");
        if (style_.rule_count == 0 && is(ahead(1), lexeme_kind::punctuation, "="))
            return refuse(fault::looks_like_ebnf, first, "`{0}` is followed by `=`, as in EBNF",
                          "write `{0} -> ...`, or choose the notation `ebnf`");
        refuse(fault::not_a_rule, first, "this line is not a rule: it begins with `{0}`, not with a name and an arrow",
               head_ == none
                   ? "write a rule as `name -> a b | c`, and begin a title or a comment with `#`"
                   : "write a rule as `name -> a b | c`; begin a further alternative with `|`, and a comment with `#`");
    }

    /// The line that holds the alternative after the arrow or bar at `opener`.
    constexpr int line_of_alternative(place opener) {
        const lexeme& first = scan.lexemes.data[next];
        if (first.where.line == opener.line || scan.lexemes.data[next - 1].kind == lexeme_kind::arrow)
            return opener.line;
        if (first.kind == lexeme_kind::bar && !starts_line(next - 1))
            refuse(fault::two_readings, first, "one line ends in `|` and the next begins with it",
                   "remove one of the two, or write ε between them for an empty alternative");
        return is_head(next) || is_declaration(first) ? opener.line : first.where.line;
    }

    constexpr void read_alternative(place opener) {
        const lexeme* const all = scan.lexemes.data;
        const int line = all[next].where.line == opener.line ? opener.line : line_of_alternative(opener);
        const int first = next;
        int end = next;
        while (all[end].where.line == line && all[end].kind != lexeme_kind::bar && all[end].kind != lexeme_kind::end)
            ++end;
        precedence_of_ = none;
        alternative_size_ = end - first;
        if (alternative_size_ == 3 && all[first + 1].kind == lexeme_kind::directive)
            alternative_size_ = 1; // `ε %prec X`
        for (; next != end; ++next) {
            const lexeme& l = all[next];
            if (l.kind == lexeme_kind::word && l.name >= empty_sign_count && !is_compact)
                build.pending.push(build.word(l.name, l.where));
            else
                read_rarer_symbol(l, end);
        }
        if (end - first > 1 && !style_.has_spaces) note_spaces(first, end);
        if (build.pending.size == 1 && build.g.symbols.data[build.pending.data[0]].kind == role::bare)
            doubt_lone_word(all[first]);
        build.end_alternative(head_, 0, first == end ? opener : all[first].where, precedence_of_);
    }

    constexpr void note_spaces(int first, int end) {
        for (int index = first + 1; index != end; ++index)
            if (scan.lexemes[index - 1].end != scan.lexemes[index].where.offset) style_.has_spaces = true;
    }

    constexpr void doubt_lone_word(const lexeme& word) {
        const char first = scan.text[word.where.offset];
        if ((first == 'E' || first == '<' || static_cast<unsigned char>(first) >= 0x80) && !is_pattern_ &&
            resembles_empty(text_of(word)))
            refuse(fault::two_readings, word, "`{0}` may be a terminal, or may mean empty",
                   "write ε for empty, or '{0}' for the terminal");
    }

    constexpr void read_rarer_symbol(const lexeme& l, int end) {
        if (l.kind == lexeme_kind::quoted) {
            constexpr int longest_quotes = 6; // bytes, for a pair of typographic ones
            if (l.end - l.where.offset > longest_quotes || build.g.names.characters(l.name).size != 0)
                build.pending.push(build.literal(l.name, l.where));
        } else if (l.kind == lexeme_kind::arrow) {
            refuse(fault::two_readings, l, "this `{0}` may be a terminal, or may begin a second rule on the line",
                   "give each rule a line of its own, or write '{0}' for the terminal");
        } else if (l.kind == lexeme_kind::directive) {
            read_directive_in_alternative(end);
        } else {
            if (l.kind == lexeme_kind::punctuation && !is_pattern_) plain_doubts(*this, style_).about_punctuation(next);
            if (is_compact && (alternative_size_ != 1 || l.name >= empty_sign_count))
                read_characters(l);
            else
                read_word(l.name, l, alternative_size_ == 1);
        }
    }

    constexpr void read_word(name_id name, const lexeme& l, bool is_alone) {
        if (name == lambda && !is_alone)
            refuse(fault::two_readings, l, "`λ` may mean empty here, or may be a terminal",
                   "remove it, or write 'λ' for the terminal");
        const bool means_empty = name <= lambda || (name < empty_sign_count && is_alone && !build.is_defined(name));
        if (!means_empty) build.pending.push(build.word(name, l.where));
    }

    /// One symbol for each character, or for each head such as `A1` or `E'`.
    constexpr void read_characters(const lexeme& l) {
        const text_buffer held(build.g.names.characters(l.name)); // the table of names may move
        if (!is_pattern_) doubt_words(view(held), l.where);
        for (std::string_view rest = view(held); !rest.empty();) {
            const std::string_view name = part(rest, 0, first_symbol_size(rest));
            rest.remove_prefix(name.size());
            const int before = build.pending.size;
            read_word(build.g.names.intern(name), l, false);
            if (build.pending.size == before || !build.g.is_terminal(build.pending.back())) continue;
            if (alternative_size_ == 1 && resembles_empty(view(held))) return; // left bare, to be doubted
            build.g.symbols[build.pending.back()].kind = role::character;
        }
    }

    /// About each run of small letters that head no rule.
    constexpr void doubt_words(std::string_view text, place where) {
        for (int begin = 0, end = 0; begin < length(text); begin = ++end) {
            while (end != length(text) && text.data()[end] >= 'a' && text.data()[end] <= 'z' &&
                   !build.is_defined(build.g.names.find(part(text, end, end + 1))))
                ++end;
            const std::string_view word = part(text, begin, end);
            if (!reads_as_word(word)) continue;
            text_buffer apart;
            for (const char letter : word) apart << ' ' << letter;
            build.g.problem.report(fault::two_readings, where, "`{0}` may be one terminal, or one for each letter",
                                   "write `'{0}'` for one terminal, or `{1}` for several",
                                   {word, view(apart).substr(1)});
        }
    }

    constexpr int first_symbol_size(std::string_view text) const {
        constexpr int longest_head = 12; // bytes; a head of the compact notation is far shorter
        int size = first_character(text).size;
        for (int end = size + 1; end <= smaller(length(text), longest_head); ++end) {
            const int primed = part(text, 0, end) == without_primes(text) ? length(text) : end;
            if (build.is_defined(build.g.names.find(part(text, 0, primed)))) size = end;
        }
        return part(text, 0, size) == without_primes(text) ? length(text) : size;
    }

    constexpr void read_directive_in_alternative(int end) {
        const lexeme& directive = current();
        if (text_of(directive) == "%empty") return;
        if (text_of(directive) != "%prec")
            return refuse(fault::bad_declaration, directive, "`{0}` stands inside a rule", "give it a line of its own");
        precedence_of_ = declarations_.read_prec(*this, next + 2 == end);
        --next; // the loop over the alternative steps over its last lexeme
    }

    plain_style style_;
    declarations declarations_;
    terminal_declarations terminals_;
    symbol_id head_ = none;
    symbol_id precedence_of_ = none;
    int alternative_size_ = 0; // in lexemes
    bool is_pattern_;
};

} // namespace unleft::detail
