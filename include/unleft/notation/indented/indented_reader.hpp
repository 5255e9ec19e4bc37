#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/notation/common/bracket_reader.hpp>
#include <unleft/notation/common/declarations.hpp>
#include <unleft/notation/common/empty_words.hpp>
#include <unleft/notation/indented/indented_scanner.hpp>

#include <string_view>

namespace unleft::detail {

/// Reads the layout of the C, C++, Java and ECMAScript standards: a head with its colon, and an alternative on each
/// indented line under it. See docs/reference/other-notations.md.
///
/// `State` is `reader_state`. It is a parameter so that only a program that reads this notation compiles it.
template <class State>
class indented_reader : public bracket_reader<indented_scanner<State>> {
    using base = bracket_reader<indented_scanner<State>>;

public:
    using base::build;
    using base::next;
    using base::scan;

    static constexpr int cost_per_lexeme = 250;

    constexpr bool survey() {
        is_head_.resize(build.g.names.size(), 0);
        for (int index = 1; index != scan.lexemes.size; ++index) {
            const lexeme& l = scan.lexemes.data[index];
            if (l.kind == lexeme_kind::arrow) is_head_.data[scan.lexemes.data[index - 1].name] = 1;
            if (l.kind == lexeme_kind::quoted && scan.text[l.where.offset] != '`') has_straight_quotes_ = true;
        }
        return true;
    }

    constexpr bool read_some() {
        const lexeme& l = scan.lexemes.data[next];
        if (this->is_writing())
            this->write_some();
        else if (this->head() != none)
            read_in_rule(l);
        else if (l.kind == lexeme_kind::end)
            return false;
        else if (l.kind == lexeme_kind::directive)
            declarations_.read_line(*this);
        else
            read_head(l);
        return true;
    }

    constexpr void check() {
        if (first_bracket_ != none && has_optional_marks_)
            refuse(fault::two_readings, scan.lexemes[first_bracket_],
                   "this `{0}` may be a terminal, or may be Java's bracket, as the grammar also has `opt` or `?`",
                   "put spaces inside brackets that are terminals, and mark options in one way");
        declarations_.check(*this);
        empty_word_search(build, declarations_.terminals()).warn();
    }

    constexpr auto stored(auto& keep) { return keep(static_cast<base&>(*this), is_head_, declarations_); }

private:
    using base::refuse;
    using base::text_of;

    constexpr bool has_rule(name_id name) const {
        return name >= 0 && name < is_head_.size && is_head_.data[name] != 0;
    }

    constexpr bool ends_alternative(int index) const {
        const lexeme& l = scan.lexemes.data[index];
        if (l.kind == lexeme_kind::word) return scan.lexemes.data[index + 1].kind == lexeme_kind::arrow;
        return l.kind == lexeme_kind::bar || l.kind == lexeme_kind::end ||
               (l.kind == lexeme_kind::directive && text_of(l) != "%prec");
    }

    constexpr bool begins_alternative(int index) const {
        const lexeme_kind before = scan.lexemes.data[index - 1].kind;
        return before == lexeme_kind::bar || before == lexeme_kind::arrow;
    }

    constexpr bool is_undefined_word(const lexeme& l) const { return l.kind == lexeme_kind::word && !has_rule(l.name); }

    constexpr void read_head(const lexeme& name) {
        next += 2;
        if (always_means_empty(text_of(name)))
            refuse(fault::unexpected_text, name, "`{0}` means empty, so it cannot head a rule",
                   "give the rule another name");
        if (ends_alternative(next))
            refuse(fault::rule_without_alternatives, name, "`{0}` has no alternative",
                   "indent each on a line under it; an empty one is `[empty]`");
        this->begin_rule(name);
    }

    constexpr void read_in_rule(const lexeme& l) {
        if (ends_alternative(next)) return end_alternative(l);
        if (l.kind == lexeme_kind::directive) {
            const bool is_last = !ends_alternative(next + 1) && ends_alternative(next + 2);
            this->set_precedence(declarations_.read_prec(*this, is_last));
        } else if (l.name == none) {
            read_bracket(l);
        } else if (l.kind == lexeme_kind::quoted) {
            if (has_rule(l.name) && scan.text[l.where.offset] == '`') doubt_backquoted_rule(l);
            add_symbol(build.literal(l.name, l.where));
        } else if (has_rule(l.name)) {
            add_symbol(build.word(l.name, l.where));
        } else if (l.kind == lexeme_kind::word) {
            read_undefined_word(l);
        } else {
            doubt_sign(l);
            add_symbol(build.word(l.name, l.where));
        }
    }

    constexpr void end_alternative(const lexeme& l) {
        if (l.kind == lexeme_kind::bar && this->depth() == 0)
            this->read_bar();
        else
            this->end_rule(); // which reports a bracket that is still open
    }

    constexpr void read_bracket(const lexeme& l) {
        const char sign = scan.text[l.where.offset];
        if (l.kind == lexeme_kind::other) {
            refuse(fault::unexpected_text, l, "`{0}` follows no symbol that could be optional", "remove it");
        } else if (sign == '[' || sign == '{') {
            if (first_bracket_ == none) first_bracket_ = next;
            this->open_bracket();
        } else if (this->read_closer()) {
            this->close_bracket(sign == ']' ? role::option : role::star);
        }
    }

    /// Adds the symbol that the next lexeme stands for, with the mark after it if there is one.
    constexpr void add_symbol(symbol_id symbol, bool is_optional = false) {
        const int first = next++;
        if (scan.lexemes.data[next].kind == lexeme_kind::other) {
            is_optional = true;
            ++next;
        }
        has_optional_marks_ = has_optional_marks_ || is_optional;
        this->add_operand(symbol, first, is_optional ? role::option : role::group);
    }

    constexpr void read_undefined_word(const lexeme& l) {
        scan.surcharge += costs::indented_undefined_word;
        const std::string_view word = scan.source(l);
        const bool is_alone = begins_alternative(next) && ends_alternative(next + 1);
        if (is_empty_sign(text_of(l)) && (is_alone || (always_means_empty(text_of(l)) && text_of(l) != "λ"))) {
            ++next;
            return;
        }
        if (const int mark = base::optional_mark_size(word); mark != 0 && mark != length(word)) {
            // Even `getopt` might be meant as it stands, so a plain `opt` counts only after a known word.
            const std::string_view stem = part(word, 0, length(word) - mark);
            if (mark != length("opt") || build.g.names.find(stem) != none)
                return add_symbol(build.word(build.g.names.intern(stem), l.where), true);
            if (length(stem) > 3 && build.known_word(l.name) == none)
                this->warn(l.where, "`{0}` is read as one terminal; write `{1}_opt` if it means an optional `{1}`",
                           {word, stem});
        }
        doubt_word(l, word, is_alone);
        add_symbol(build.word(l.name, l.where));
    }

    constexpr void doubt_word(const lexeme& l, std::string_view word, bool is_alone) {
        const lexeme& after = this->ahead(1);
        if (word == "but" && text_of(after) == "not")
            refuse(fault::unsupported, l, "the difference `A {0} not B` is not context-free",
                   "write out what is left, or let a terminal stand for it");
        else if (word == "opt" && !begins_alternative(next))
            refuse(fault::two_readings, l, "`{0}` may be a terminal, or may make the symbol before it optional",
                   "remove the space before it, or put the terminal in backquotes");
        else if (is_alone && resembles_empty(word))
            refuse(fault::two_readings, l, "`{0}` may be a terminal, or may mean empty",
                   "write [empty] for empty, or put the terminal in backquotes");
        else if (is_one_of(word, {"any", "Any", "the", "each", "other"}) && !ends_alternative(next + 1) &&
                 !ends_alternative(next + 2) && (is_undefined_word(after) || is_undefined_word(this->ahead(2))) &&
                 (begins_alternative(next) || text_of(scan.lexemes[next - 1]) == ">"))
            this->note_guess(l.where, "this line looks like prose, but each word is read as a symbol",
                             "name a terminal for it, or quote `{0}`", word);
    }

    /// Where terminals have other quotes, backquotes more likely mark names, as in Python's manual.
    constexpr void doubt_backquoted_rule(const lexeme& l) {
        if (has_straight_quotes_)
            refuse(fault::two_readings, l, "{0} may be a terminal, or may name the rule",
                   "remove the backquotes around a rule's name, and use one kind of quotes for terminals");
        else
            this->warn(l.where, "{0} is read as a terminal; remove the backquotes if it means the rule",
                       {scan.source(l)});
    }

    constexpr void doubt_sign(const lexeme& l) {
        const char sign = this->sign_at(next);
        if (sign == '|' && has_straight_quotes_ && !begins_alternative(next))
            refuse(fault::looks_like_ebnf, l, "`{0}` is bare in a grammar that quotes terminals, so it looks like EBNF",
                   "choose the notation `ebnf`, or write '{0}' for the terminal");
        if (sign != '#') return;
        // A directive of C's preprocessor ends in a rule, and a comment does not.
        int end = next + 1;
        while (!ends_alternative(end) && is_undefined_word(scan.lexemes[end])) ++end;
        if (end != next + 1 && ends_alternative(end))
            this->warn(l.where, "`#` is read as a terminal; a comment needs a line that is not indented");
    }

    buffer<int> is_head_; // by name
    declarations declarations_;
    int first_bracket_ = none;
    bool has_optional_marks_ = false;
    bool has_straight_quotes_ = false;
};

} // namespace unleft::detail
