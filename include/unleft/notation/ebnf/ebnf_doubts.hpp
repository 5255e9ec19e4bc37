#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/notation/common/indentation.hpp>
#include <unleft/notation/common/lookalikes.hpp>
#include <unleft/notation/ebnf/ebnf_scanner.hpp>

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

    constexpr auto stored(auto& keep) { return keep(static_cast<base&>(*this), has_rule_, is_word_); }

protected:
    using base::ends_operand;
    using base::starts_line;
    using base::style;
    using lookalikes = typename base::lookalikes;

    constexpr void note_heads() {
        has_rule_.resize(build.g.names.size(), 0);
        for (const name_id head : this->heads) has_rule_.data[head] = 1;
        if (style.quotes_punctuation || style.has_classes) return;
        quotes_nothing_ = !this->is_pattern;
        for (int index = 0; index != scan.lexemes.size && quotes_nothing_; ++index)
            quotes_nothing_ =
                scan.lexemes.data[index].kind != lexeme_kind::quoted || this->text_of(scan.lexemes.data[index]).empty();
        for (char letter = 'A'; letter <= 'Z'; ++letter)
            if (has_rule(view(&letter, 1))) head_letters_ |= 1U << static_cast<unsigned>(letter - 'A');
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
        return kind == lexeme_kind::quoted || kind == lexeme_kind::other || kind == lexeme_kind::count || sign == '(' ||
               sign == '[' || sign == '{';
    }

    constexpr bool touches_next(int index) const {
        return scan.lexemes.data[index].end == scan.lexemes.data[index + 1].where.offset;
    }

    /// A word without a rule is a terminal, unless it may be something else.
    constexpr void doubt_undefined(int index, std::string_view word) {
        const char* const letters = word.data();
        int cut = 0;
        while (cut != length(word) && letters[cut] != '-' && letters[cut] != ' ') ++cut;
        if (word.front() == '<') {
            if (has_rule(word.substr(1, word.size() - 2)))
                refuse_at(index, fault::two_readings, "`{0}` heads no rule, but the name without brackets does",
                          "write it in one way, or write '{0}' for a terminal");
        } else if (cut != length(word)) {
            doubt_compound(index, word, cut);
        } else if (word.back() == '\'') {
            refuse_at(index, fault::two_readings, "`{0}` heads no rule, so its `'` may be a prime or may open a quote",
                      "give it a rule, or put a space before the quote");
        }
        if (word.front() == 'E' || word.front() == '<' || static_cast<unsigned char>(word.front()) >= 0x80)
            if (resembles_empty(word))
                refuse_at(index, fault::two_readings, "`{0}` may be a terminal, or may mean empty",
                          "write ε for empty, or '{0}' for the terminal");
        if (is_run_of_symbols(word, head_letters_))
            refuse_at(index, fault::looks_like_compact,
                      "`{0}` heads no rule, and looks like several symbols without spaces",
                      "put spaces between them or choose the notation `compact`; write '{0}' for one terminal");
    }

    constexpr void doubt_head(int index) {
        const std::string_view name = this->text_of(scan.lexemes[index]);
        if (name.front() == '<' && has_rule(name.substr(1, name.size() - 2)))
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

    constexpr void doubt_opener(int index) {
        const lexeme& inside = scan.lexemes.data[index + 1];
        const char first = scan.text[inside.where.offset];
        const char opener = this->sign_at(index);
        if (first == ')' || first == ']' || first == '}')
            refuse_at(index, fault::two_readings, "this `{0}` encloses nothing, so the brackets may be terminals",
                      "quote them, or write ε for empty");
        else if (opener == '[' && first == '#')
            refuse_at(index, fault::two_readings, "this `{0}` may open an option, or a class of characters",
                      "write a class without spaces, and an option with `?`");
    }

    /// About round brackets from `opener` to `closer` that hold one alternative and have no suffix, so that as a group
    /// they do nothing. Only `(a b)` as a whole alternative is a common habit.
    constexpr void doubt_idle_brackets(int opener, int closer) {
        if (!quotes_nothing_ || scan.lexemes[opener - 1].kind == lexeme_kind::count ||
            this->opens_count(scan.lexemes[closer].end, closer + 1))
            return;
        const bool is_alternative = !ends_operand(opener - 1) && !begins_operand(closer + 1) &&
                                    this->sign_at(opener - 1) != ',' && this->sign_at(closer + 1) != ',';
        if (!is_alternative || closer - opener < 3 || !touches_next(opener))
            refuse_at(opener, fault::two_readings,
                      "this `{0}` may be a terminal, or may only group, as the grammar quotes nothing",
                      "quote the brackets that are terminals, as in '(' and ')'; otherwise remove these two");
    }

    /// Whether a bar on the line after the arrow is only layout, as in Python's grammar. With `;` at the end of its
    /// rules, or with no second bar like it, a grammar more likely means an empty alternative, and `doubt_bar` refuses
    /// it.
    constexpr bool is_layout_bar(int index) {
        if (scan.lexemes.data[index].kind != lexeme_kind::bar || !starts_line(index) || !begins_operand(index + 1))
            return false;
        if (style.arrow == ':') return !style.has_terminators;
        int second = index + 1;
        while (!starts_line(second) && scan.lexemes.data[second].kind != lexeme_kind::end) ++second;
        if (scan.lexemes.data[second].kind != lexeme_kind::bar) return false;
        if (first_layout_bar_ == none) first_layout_bar_ = index;
        return true;
    }

    /// Where other rules of several lines have no bar before their first alternative, one there may mean more.
    constexpr void doubt_layout() {
        if (first_layout_bar_ != none && has_lines_without_layout_)
            this->note_guess(scan.lexemes[first_layout_bar_].where,
                             "this `{0}` is read as layout, which other rules do not have",
                             "remove it, or write ε before it for an empty alternative", "|");
    }

    /// Go writes terminals in backquotes, and Python's manual names. They hold names if one is a rule's, and none holds
    /// punctuation, unless the grammar names its rules without them and has no other quotes.
    constexpr void decide_on_backquotes() {
        const lexeme* rule_name = nullptr;
        bool holds_terminal = false;
        bool has_other_quotes = false;
        bool has_bare_rule = false;
        for (int index = 0; index != scan.lexemes.size; ++index) {
            const lexeme& l = scan.lexemes.data[index];
            if (l.kind == lexeme_kind::word)
                has_bare_rule = has_bare_rule || (has_rule(l.name) && begins_operand(index));
            if (l.kind != lexeme_kind::quoted) continue;
            if (scan.text[l.end - 1] != '`')
                has_other_quotes = true;
            else if (!this->is_backquoted_name(l) || is_all_of_its_rule(index))
                holds_terminal = true;
            else if (rule_name == nullptr && has_rule(l.name))
                rule_name = &l;
        }
        if (style.has_backquoted_head ||
            (rule_name != nullptr && !holds_terminal && (has_other_quotes || !has_bare_rule))) {
            scan.lexemes.own();
            for (lexeme& l : scan.lexemes)
                if (this->is_backquoted_name(l)) l.kind = lexeme_kind::word;
        } else if (rule_name != nullptr && !has_bare_rule) {
            this->note_guess(rule_name->where, "{0} is read as a terminal, so that no rule uses another",
                             "remove the backquotes if it means the rule, and use other quotes if not",
                             scan.source(*rule_name));
        }
    }

    /// About a bar; `first` is the first lexeme of the rule's body.
    constexpr void doubt_bar(int index, int first) {
        if (!starts_line(index)) return;
        if (scan.lexemes.data[first - 1].kind == lexeme_kind::arrow) has_lines_without_layout_ = true;
        if (scan.lexemes.data[first].kind == lexeme_kind::bar)
            refuse_at(first, fault::two_readings, "this `{0}` may follow an empty alternative, or may only be layout",
                      "remove it, or write ε before it for an empty alternative");
        else if (scan.lexemes.data[index - 1].kind == lexeme_kind::bar && !starts_line(index - 1))
            refuse_at(index, fault::two_readings, "one line ends in `{0}` and the next begins with it",
                      "remove one of the two, or write ε between them for an empty alternative");
    }

    /// Whether the `[word]` or `[+-]` at `index` is an option and not a class, by the rest of the grammar.
    constexpr bool is_option(int index, std::string_view inside) {
        const char suffix = this->sign_at(index + 1);
        const bool has_suffix = contains("?*+", suffix);
        if (has_rule(inside)) return true;
        square kind = lookalikes::classify_square(inside, ' ');
        if (kind == square::word) kind = judge_word(inside, suffix);
        if (kind == square::word && shows_class(inside, suffix)) kind = square::character_class;
        if (kind == square::signs && (style.has_classes || style.is_w3c || (has_suffix && !style.has_options)))
            kind = square::character_class;
        if (kind != square::word && kind != square::signs) return kind == square::option;
        refuse_at(index, fault::two_readings, "`{0}` may be an option, or may be a class of characters",
                  "write an option with `?` or with spaces inside the brackets, and a class as ('a' | 'b')");
        return false;
    }

    /// About punctuation that has no meaning at its place.
    constexpr void refuse_sign(int index) {
        const std::string_view sign = scan.source(scan.lexemes[index]);
        if (sign == "-" || sign == "−" || sign == "–")
            refuse_at(index, fault::unsupported,
                      "the difference `A {0} B` is not context-free, unless both are sets of characters",
                      "write out what is left, or let a terminal stand for it; write '{0}' for the terminal");
        else if (is_one_of(sign, {"...", "..", "…"}))
            refuse_at(index, fault::unsupported, "a bare `{0}` belongs to another dialect, such as the SQL standard's",
                      "write `x+` for a repetition, 'a' {0} 'z' for a range, or '{0}' for the terminal");
        else if (is_one_of(sign, {"/", "=/", "!", "&", "~", "^", "<-", "←", "#", "||", "&&"}) || sign.starts_with("%x"))
            refuse_at(index, fault::unsupported, "`{0}` belongs to another dialect, such as PEG or ABNF",
                      "separate alternatives with `|`, and write '{0}' for the terminal");
        else if (sign.size() > 1 && sign.front() == '%')
            refuse_at(index, fault::unsupported, "`{0}` is not a declaration of EBNF",
                      "it has %start, %token, %left, %right, %nonassoc, %precedence and %prec; for others choose the "
                      "notation `yacc`");
        else
            refuse_at(index, fault::unexpected_text, "`{0}` cannot stand here",
                      "remove it, or write '{0}' for the terminal");
    }

private:
    /// As in null = `null`.
    constexpr bool is_all_of_its_rule(int index) const {
        return index >= 2 && scan.lexemes[index - 1].kind == lexeme_kind::arrow &&
               scan.lexemes[index - 2].name == scan.lexemes[index].name && !begins_operand(index + 1);
    }

    /// About `[word]`, where the word heads no rule.
    constexpr square judge_word(std::string_view word, char suffix) const {
        const bool has_suffix = contains("?*+", suffix);
        const bool is_known = build.g.names.find(word) != none;
        const bool has_classes = style.has_classes || style.is_w3c;
        if (style.is_w3c && !style.has_options) return is_known ? square::word : square::character_class;
        if (!is_known && lookalikes::is_typical_class(word))
            return has_classes || has_suffix ? square::character_class : square::word;
        // Whoever writes options with `?` has no other use for square brackets.
        const bool may_be_class = has_classes || (style.has_question_marks && !style.has_options && word.size() > 1);
        if (has_suffix && (!is_known || (has_classes && suffix != '*'))) return square::word;
        return is_known || !may_be_class ? square::option : square::word;
    }

    /// Beside other classes: no option takes `?` or `+`, and whoever writes options with `?` needs no brackets for
    /// them.
    constexpr bool shows_class(std::string_view word, char suffix) {
        if (!style.has_classes && !style.is_w3c) return false;
        if (suffix == '?' || suffix == '+') return true;
        if (style.has_options || (!style.has_question_marks && !style.is_w3c && suffix != '*')) return false;
        if (is_word_.empty()) {
            scan.surcharge += costs::lexeme_to_mark_as_word * scan.lexemes.size;
            is_word_.resize(build.g.names.size(), 0);
            for (const lexeme& l : scan.lexemes)
                if (l.kind == lexeme_kind::word) is_word_.data[l.name] = 1;
        }
        const name_id name = build.g.names.find(word);
        return name == none || name >= is_word_.size || is_word_[name] == 0;
    }

    constexpr bool is_between_words(int index) const {
        return touches_next(index) && scan.lexemes[index - 1].kind == lexeme_kind::word &&
               scan.lexemes[index + 1].kind == lexeme_kind::word;
    }

    /// `word` has its first hyphen or space at `cut`.
    constexpr void doubt_compound(int index, std::string_view word, int cut) {
        const bool has_hyphen = word[static_cast<unsigned>(cut)] == '-';
        const bool has_rules = has_rule(part(word, 0, cut)) || has_rule(part(word, cut + 1, length(word)));
        if (has_rules && has_hyphen)
            refuse_at(index, fault::two_readings,
                      "`{0}` heads no rule, so it may be a difference, which is not context-free",
                      "give it a rule, or write '{0}' for a terminal");
        else if (has_rules)
            refuse_at(index, fault::two_readings, "`{0}` heads no rule, so it may be several names",
                      "put commas between them, give it a rule, or write ? {0} ? for a terminal");
        else if (has_hyphen && lookalikes::is_ranges(word))
            refuse_at(index, fault::two_readings, "`{0}` may be a terminal, or may be a range of characters",
                      "write [{0}] without spaces for the range, or '{0}' for the terminal");
    }

    constexpr int head_indentation(int head) {
        if (head != measured_head_) head_indentation_ = indentation(measured_head_ = head);
        return head_indentation_;
    }

    constexpr int indentation(int index) const {
        return width_of(
            margin_at(scan, scan.lexemes[index].where.offset, index == 0 ? 0 : scan.lexemes[index - 1].end));
    }

    buffer<int> is_word_; // by name, once it is needed
    bool quotes_nothing_ = false;
    buffer<int> has_rule_;      // by name
    unsigned head_letters_ = 0; // as `one_letter_heads` gives them; none if the grammar is far from a blackboard's
    int first_layout_bar_ = none;
    bool has_lines_without_layout_ = false;
    int loose_question_line_ = 0;
    int measured_head_ = none;
    int head_indentation_ = 0;
};

} // namespace unleft::detail
