#pragma once

#include <unleft/notation/ebnf_scanner.hpp>
#include <unleft/notation/lookalikes.hpp>

#include <string_view>

namespace unleft::detail {

/// Refuses EBNF that has a second reading, or that belongs to another notation. Each function is one kind of doubt,
/// about the lexeme at `index`.
template <class State>
class ebnf_doubts : public ebnf_scanner<State> {
    using base = ebnf_scanner<State>;

public:
    using base::build;
    using base::scan;

    template <class Visitor>
    constexpr void visit_buffers(Visitor& visit) {
        base::visit_buffers(visit);
        visit(has_rule_);
    }

protected:
    using base::ends_operand;
    using base::starts_line;
    using base::style;
    using lookalikes = typename base::lookalikes;

    constexpr void note_heads() {
        has_rule_.resize(build.g.names.size(), 0);
        for (const name_id head : this->heads) has_rule_.data[head] = 1;
    }

    constexpr bool has_rule(name_id name) const {
        return name >= 0 && name < has_rule_.size && has_rule_.data[name] != 0;
    }
    constexpr bool has_rule(std::string_view name) const { return has_rule(build.g.names.find(name)); }

    constexpr void refuse_at(int index, fault kind, std::string_view problem, std::string_view fix) {
        this->refuse(kind, scan.lexemes[index], problem, fix);
    }

    constexpr bool begins_operand(int index) const {
        const lexeme_kind kind = scan.lexemes.data[index].kind;
        if (kind == lexeme_kind::word) return scan.lexemes.data[index + 1].kind != lexeme_kind::arrow;
        const char sign = this->sign_at(index);
        return kind == lexeme_kind::quoted || kind == lexeme_kind::other || kind == lexeme_kind::directive ||
               sign == '(' || sign == '[' || sign == '{';
    }

    constexpr bool touches_next(int index) const {
        return scan.lexemes.data[index].end == scan.lexemes.data[index + 1].where.offset;
    }

    /// A word without a rule is a terminal, unless it may be something else.
    constexpr void doubt_undefined(int index, std::string_view word) {
        int cut = 0;
        while (cut != length(word) && word.data()[cut] != '-' && word.data()[cut] != ' ') ++cut;
        if (word.front() == '<') {
            if (has_rule(word.substr(1, word.size() - 2)))
                refuse_at(index, fault::two_readings, "`{0}` heads no rule, but the name without brackets does",
                          "write it in one way, or write '{0}' for a terminal");
        } else if (cut != length(word)) {
            doubt_compound(index, word, cut);
        } else if (word.back() == '\'') {
            refuse_at(index, fault::two_readings, "`{0}` heads no rule, so its `'` may be a prime or may open a quote",
                      "give it a rule, or put a space before the quote");
        } else if (has_brackets_ && has_rule(view(filled_in("<{0}>", {word}))) && !style.quotes_punctuation) {
            build.g.warnings.add(scan.lexemes[index].where, "`{0}` is read as a terminal, not as the rule `<{0}>`",
                                 {word});
        }
        if (word.front() == 'E' || word.front() == '<' || static_cast<unsigned char>(word.front()) >= 0x80)
            if (resembles_empty(word))
                refuse_at(index, fault::two_readings, "`{0}` may be a terminal, or may mean empty",
                          "write ε for empty, or '{0}' for the terminal");
        if (word.size() > 1 && word.size() <= longest_run && is_run_of_heads(word))
            refuse_at(index, fault::looks_like_compact,
                      "`{0}` heads no rule, and looks like several symbols without spaces",
                      "put spaces between them, or write '{0}' for one terminal");
    }

    constexpr void doubt_head(int index) {
        const std::string_view name = this->text_of(scan.lexemes[index]);
        if (name.front() != '<') return;
        has_brackets_ = true;
        if (has_rule(name.substr(1, name.size() - 2)))
            refuse_at(index, fault::two_readings, "`{0}` heads a rule both with its brackets and without",
                      "write it in one way, or rename one of the rules");
    }

    /// About an operand that directly follows another.
    constexpr void doubt_sequence(int index, int head, bool is_in_brackets) {
        if (this->joins_words)
            return refuse_at(index, fault::two_readings,
                             "no comma stands before `{0}`, though the grammar separates symbols with commas",
                             "add the comma, or end the rule before it; a comma that is a terminal is written ','");
        if (scan.text[scan.lexemes.data[index].where.offset] == '\'' && touches_next(index - 1) &&
            has_rule(view(filled_in("{0}'", {this->text_of(scan.lexemes[index - 1])}))))
            return refuse_at(index - 1, fault::two_readings, "the `'` after `{0}` may be a prime, or may open a quote",
                             "put a space before the quote, or after the prime");
        if (style.has_terminators || is_in_brackets || !starts_line(index)) return;
        if (style.arrow == ':')
            refuse_at(index, fault::two_readings, "the line of `{0}` may continue an alternative, or may be a new one",
                      "put `|` between alternatives, and brackets around one that takes several lines");
        else if (indentation(index) <= head_indentation(head))
            refuse_at(index, fault::not_a_rule, "this line is not a rule: it begins with `{0}`, and has no arrow",
                      "indent it if it continues the rule above; make it a comment if it is a title");
    }

    /// `E + T` is plain notation, not one or more `E` before a `T`.
    constexpr void doubt_suffix(int index) {
        const bool is_between = begins_operand(index + 1) && !starts_line(index + 1);
        const bool clings_left = touches_next(index - 1);
        const bool is_number = scan.text[scan.lexemes.data[index - 1].where.offset] <= '9' &&
                               scan.lexemes.data[index - 1].kind == lexeme_kind::word;
        if (is_between && !clings_left && (touches_next(index) || is_number))
            return refuse_at(index, fault::unsupported, "`{0}` before a symbol belongs to another dialect",
                             "write it directly after what it repeats, or write '{0}' for the terminal");
        if (is_between && !style.quotes_punctuation && (!clings_left || is_between_words(index)))
            return refuse_at(index, fault::two_readings,
                             "`{0}` may be a terminal, or may apply to the symbol before it",
                             "write '{0}' for the terminal, or choose the notation `plain`; a suffix has a space "
                             "after it and none before it");
        if (clings_left || this->sign_at(index) != '?' || style.arrow != '=') return;
        if (loose_question_line_ == scan.lexemes[index].where.line)
            refuse_at(index, fault::two_readings,
                      "each `{0}` may be a suffix, or the two may enclose a special sequence",
                      "write a suffix without a space before it, and a comma before a special sequence");
        loose_question_line_ = scan.lexemes[index].where.line;
    }

    /// About a bar; `first` is the first lexeme of the rule's body.
    constexpr void doubt_bar(int index, int first) {
        if (!starts_line(index)) return;
        if (scan.lexemes.data[first].kind == lexeme_kind::bar)
            refuse_at(first, fault::two_readings, "this `{0}` may follow an empty alternative, or may only be layout",
                      "remove it, or write ε before it for an empty alternative");
        else if (scan.lexemes.data[index - 1].kind == lexeme_kind::bar && !starts_line(index - 1))
            refuse_at(index, fault::two_readings, "one line ends in `{0}` and the next begins with it",
                      "remove one of the two, or write ε between them for an empty alternative");
    }

    /// Whether the `[word]` or `[+-]` at `index` is an option and not a class, by the rest of the grammar.
    constexpr bool is_option(int index, std::string_view inside, bool has_suffix) {
        const square kind = lookalikes::classify_square(inside, ' ');
        const bool has_only_classes = style.has_classes && !style.has_options;
        if (has_rule(inside)) {
            if (!has_only_classes && !has_suffix) return true;
        } else if (kind == square::character_class || has_only_classes || (has_suffix && !style.has_options)) {
            return false;
        } else if (kind == square::word && !has_suffix) {
            const bool is_known = build.g.names.find(inside) != none;
            const bool may_have_classes = style.has_classes || (style.has_question_marks && !style.has_options);
            if (is_known || (!lookalikes::is_typical_class(inside) && (!may_have_classes || is_short(inside))))
                return true;
        }
        refuse_at(index, fault::two_readings, "`{0}` may be an option, or may be a class of characters",
                  "write an option with `?` or with spaces inside the brackets, and a class as ('a' | 'b')");
        return false;
    }

    /// About punctuation that has no meaning at its place.
    constexpr void refuse_sign(int index) {
        const std::string_view sign = scan.source(scan.lexemes[index]);
        if (sign == "-" || sign == "−" || sign == "–")
            refuse_at(index, fault::unsupported, "the difference `A {0} B` is not context-free",
                      "write out what is left, or let a terminal stand for it; write '{0}' for the terminal");
        else if (is_one_of(sign, {"...", "..", "…"}))
            refuse_at(index, fault::unsupported, "a bare `{0}` belongs to another dialect, such as the SQL standard's",
                      "write `x+` for a repetition, 'a' {0} 'z' for a range, or '{0}' for the terminal");
        else if (is_one_of(sign, {"/", "=/", "!", "&", "~", "^", "<-", "←", "#", "||", "&&"}) || sign.starts_with("%x"))
            refuse_at(index, fault::unsupported, "`{0}` belongs to another dialect, such as PEG or ABNF",
                      "separate alternatives with `|`, and write '{0}' for the terminal");
        else if (sign.size() > 1 && sign.front() == '%')
            refuse_at(index, fault::unsupported, "EBNF has no declarations such as `{0}`",
                      "remove it, or choose the notation `plain` or `yacc`");
        else
            refuse_at(index, fault::unexpected_text, "`{0}` cannot stand here",
                      "remove it, or write '{0}' for the terminal");
    }

private:
    static constexpr std::size_t longest_run = 8;

    /// Nobody writes a class of one letter, unless the grammar has classes.
    constexpr bool is_short(std::string_view word) const { return word.size() == 1 && !style.has_classes; }

    /// `Aa`: it has capitals, and each is a head.
    constexpr bool is_run_of_heads(std::string_view word) const {
        if (style.quotes_punctuation || style.has_classes) return false;
        bool has_capital = false;
        for (const char& c : word) {
            if (c < 'A' || c > 'Z') continue;
            if (!has_rule(view(&c, 1))) return false;
            has_capital = true;
        }
        return has_capital;
    }

    constexpr bool is_between_words(int index) const {
        return touches_next(index) && scan.lexemes[index - 1].kind == lexeme_kind::word &&
               scan.lexemes[index + 1].kind == lexeme_kind::word;
    }

    /// `word` has its first hyphen or space at `cut`.
    constexpr void doubt_compound(int index, std::string_view word, int cut) {
        const bool has_hyphen = word.data()[cut] == '-';
        if (has_hyphen && lookalikes::is_ranges(word))
            refuse_at(index, fault::two_readings, "`{0}` may be a terminal, or may be a range of characters",
                      "write [{0}] without spaces for the range, or '{0}' for the terminal");
        const bool has_rules = has_rule(part(word, 0, cut)) || has_rule(part(word, cut + 1, length(word)));
        if (has_rules && has_hyphen)
            refuse_at(index, fault::two_readings,
                      "`{0}` heads no rule, so it may be a difference, which is not context-free",
                      "give it a rule, or write '{0}' for a terminal");
        else if (has_rules)
            refuse_at(index, fault::two_readings, "`{0}` heads no rule, so it may be several names",
                      "put commas between them, give it a rule, or write ? {0} ? for a terminal");
    }

    constexpr int head_indentation(int head) {
        if (head != measured_head_) head_indentation_ = indentation(measured_head_ = head);
        return head_indentation_;
    }

    /// The width of the space that begins the lexeme's line.
    constexpr int indentation(int index) const {
        constexpr int tab = 8;
        int at = scan.lexemes[index].where.offset;
        while (at != 0 && scan.text[at - 1] != '\n' && scan.text[at - 1] != '\r') --at;
        int width = 0;
        for (const int end = scan.after_blanks(at); at != end;) {
            const character blank = first_character(view(scan.text + at, end - at));
            if (blank.code != 0xFEFF) width += blank.code == '\t' ? tab - (width % tab) : 1;
            at += blank.size;
        }
        return width;
    }

    buffer<int> has_rule_; // by name
    bool has_brackets_ = false;
    int loose_question_line_ = 0;
    int measured_head_ = none;
    int head_indentation_ = 0;
};

} // namespace unleft::detail
