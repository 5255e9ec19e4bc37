#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/notation/common/declarations.hpp>
#include <unleft/notation/common/indentation.hpp>

#include <string_view>

namespace unleft::detail {

/// Scans the starts of lines in the indented notation: heads, and what the indentation says. A colon after a head is an
/// `arrow`, and an empty `bar` stands between two alternatives.
template <class State>
class indented_layout : public State {
public:
    using State::build;
    using State::scan;

protected:
    /// What the rest of the line holds.
    enum class content : unsigned char { symbols, one_of, declared };

    constexpr content line_content() const { return is_declaration_ ? content::declared : rule_content_; }
    constexpr bool is_line_begun() const { return line_ == scan.line; }
    constexpr bool is_on_head_line() const { return head_line_ == scan.line; }

    /// The scanner stands at the line's first character.
    constexpr void begin_line() {
        line_ = scan.line;
        scan.surcharge += costs::indented_line;
        const std::string_view margin = margin_at(scan, scan.at, 0);
        const int indentation = width_of(margin);
        const bool is_outside = head_indentation_ == none || indentation <= head_indentation_;
        const std::string_view directive = view(scan.text + scan.at, 1 + word_length(scan.rest().substr(1)));
        is_declaration_ = is_declaration_name(directive);
        if (declares_tokens(directive)) {
            head_indentation_ = none;
            token_declaration_scanner(scan, build.g).scan_line(directive);
        } else if (is_declaration_) {
            head_indentation_ = none;
            scan.take(build.g, lexeme_kind::directive, length(directive));
        } else if (is_outside && (scan.text[scan.at] == '#' || scan.looking_at("//") || at_section_title())) {
            scan.skip_line();
        } else if (is_outside || at_indented_head(indentation)) {
            scan_head(indentation);
        } else if (rule_content_ == content::symbols && (has_alternative_ || !skip_one_of())) {
            begin_line_of_symbols(margin);
        }
    }

    constexpr void begin_alternative() {
        if (has_alternative_) scan.emit(lexeme_kind::bar, none, scan.here());
        has_alternative_ = true;
    }

    /// Letters, digits and underscores, with single hyphens between them.
    constexpr int name_end(int from) const {
        int end = word_end(from);
        while (end != from && scan.text[end] == '-' && word_end(end + 1) != end + 1) end = word_end(end + 1);
        return end;
    }

    /// Whether a space, a line break or the end of the text is at `at`.
    constexpr bool is_gap(int at) const {
        if (static_cast<unsigned char>(scan.text[at]) < 0x80) return scan.text[at] <= ' ';
        const character next = first_character(view(scan.text + at, scan.size - at));
        return next.size == 0 || is_wide_space(next.code) || is_wide_line_break(next.code);
    }

    /// Where the next gap is, looking at no more than about `most` bytes.
    constexpr int chunk_end(int from, int most = longest_lookahead) const {
        int end = from;
        while (end - from < most && !is_gap(end)) end += first_character(view(scan.text + end, scan.size - end)).size;
        return end;
    }

    constexpr bool ends_line(int from) const { return is_gap(scan.after_blanks(from)); }

    constexpr void refuse_here(fault kind, int size, std::string_view problem, std::string_view fix) {
        build.g.problem.report(kind, scan.here(), problem, fix, {view(scan.text + scan.at, size)});
    }

    constexpr void refuse_parameters(int size) {
        refuse_here(fault::unsupported, size, "`{0}` has grammar parameters, which are not read",
                    "write a rule for each setting of the parameters; put spaces around brackets that are terminals");
    }

    /// From the scanner to the first `]`, or to the end of the line.
    constexpr int size_to_bracket() const {
        int end = scan.at;
        while (end - scan.at < longest_lookahead && scan.text[end] != ']' &&
               static_cast<unsigned char>(scan.text[end]) >= ' ')
            ++end;
        return end - scan.at + (scan.text[end] == ']' ? 1 : 0);
    }

private:
    /// Without a bound, a line of quotes or brackets would take quadratic time.
    static constexpr int longest_lookahead = 200; // bytes; keeps reading linear on a very long line

    constexpr int word_end(int from) const { return from + word_length(view(scan.text + from, scan.size - from)); }

    /// Past a number such as `6.5.1` or `A.2`, if there is one.
    constexpr int after_section_number(int from) const {
        int end = from + (is_capital(static_cast<unsigned char>(scan.text[from])) ? 1 : 0);
        bool has_dot = false;
        for (; scan.text[end] == '.' || is_digit(static_cast<unsigned char>(scan.text[end])); ++end)
            has_dot = has_dot || scan.text[end] == '.';
        return has_dot && scan.text[end - 1] != '.' ? end : from;
    }

    /// `A.2.1 Expressions`
    constexpr bool at_section_title() const {
        const int end = after_section_number(scan.at);
        const int title = scan.after_blanks(end);
        return end != scan.at && title != end && after_colon(name_end(title)) == none;
    }

    /// C prints the number of a section before each head, as in `(6.5.1)`.
    constexpr int head_begin() const {
        const int bracket = scan.text[scan.at] == '(' ? 1 : 0;
        const int end = after_section_number(scan.at + bracket);
        if (end == scan.at + bracket || (bracket != 0 && scan.text[end] != ')')) return scan.at;
        return scan.after_blanks(end + bracket);
    }

    /// Past the colon that follows, or `none`. ECMAScript has up to three.
    constexpr int after_colon(int from) const {
        const int colon = scan.after_blanks(from);
        int end = colon;
        while (scan.text[end] == ':' && end != colon + 3) ++end;
        return end == colon || scan.text[end] == '=' ? none : end;
    }

    /// Past `one of` or Java's `(one of)`, or `none`.
    constexpr int after_one_of(int from) const {
        int at = scan.after_blanks(from);
        const bool has_brackets = scan.text[at] == '(';
        at += has_brackets ? 1 : 0;
        for (const std::string_view word : {"one", "of"}) {
            at = scan.after_blanks(at);
            if (view(scan.text + at, word_end(at) - at) != word) return none;
            at += length(word);
        }
        if (has_brackets) return scan.text[at] == ')' ? at + 1 : none;
        return at;
    }

    constexpr bool skip_one_of() {
        const int end = after_one_of(scan.at);
        if (end == none) return false;
        scan.at = end;
        rule_content_ = content::one_of;
        return true;
    }

    /// Whether a line that stands deeper than the last head is a head too. By itself it may be an alternative, as
    /// `default :` is, so it must have lines under it.
    constexpr bool at_indented_head(int indentation) const {
        const int name = head_begin();
        const int end = name_end(name) == name ? none : after_colon(name_end(name));
        if (end == none) return false;
        if (after_one_of(end) != none) return true;
        if (!ends_line(end)) return false;
        scanner probe{.text = scan.text, .size = scan.size, .at = end, .line = scan.line, .lexemes = {}};
        probe.skip_space();
        return probe.at != scan.size && width_of(margin_at(scan, probe.at, end)) > indentation;
    }

    constexpr void scan_head(int indentation) {
        if (!scan.at_text()) return scan.refuse_character(build.g);
        scan.at = head_begin();
        const int name = name_end(scan.at);
        if (name != scan.at && scan.text[name] == '[') return refuse_parameters(size_to_bracket());
        const int end = name == scan.at ? none : after_colon(name);
        if (end == none)
            return refuse_here(fault::not_a_rule, chunk_end(scan.at) - scan.at,
                               "this line is not a rule: it begins with `{0}`, not with a name and a colon",
                               "indent an alternative under its `name:`, and begin a title or a comment with `#`");
        scan.take(build.g, lexeme_kind::word, name - scan.at);
        scan.at = scan.after_blanks(scan.at);
        scan.take(build.g, lexeme_kind::arrow, end - scan.at);
        head_indentation_ = indentation;
        head_line_ = scan.line;
        alternative_margin_ = {};
        rule_content_ = content::symbols;
        has_alternative_ = !skip_one_of() && !ends_line(scan.at);
    }

    /// A line begins an alternative if it stands as deep as the rule's first, and continues one if it is clearly
    /// deeper.
    constexpr void begin_line_of_symbols(std::string_view margin) {
        if (!has_alternative_) alternative_margin_ = margin;
        const int further = width_of(margin) - width_of(alternative_margin_);
        if (further == 0) return begin_alternative();
        if (alternative_margin_.empty() || further < 2 || !margin.starts_with(alternative_margin_))
            refuse_here(fault::two_readings, chunk_end(scan.at) - scan.at,
                        "the line of `{0}` may continue an alternative, or may be a new one",
                        "give each alternative a line under the head and indent them alike; indent a line that "
                        "continues one by at least two more spaces");
    }

    int line_ = 0;
    bool is_declaration_ = false;

    // Of the rule that is being scanned.
    int head_indentation_ = none;
    int head_line_ = 0;
    std::string_view alternative_margin_;
    content rule_content_ = content::symbols;
    bool has_alternative_ = false;
};

} // namespace unleft::detail
