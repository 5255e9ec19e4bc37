#pragma once

#include <unleft/notation/common/lookalikes.hpp>
#include <unleft/notation/plain/plain_scanner.hpp>

#include <string_view>

namespace unleft::detail {

/// How a plain text is written as a whole, which decides what some of its parts mean.
struct plain_style {
    bool has_quotes = false;
    bool quotes_punctuation = false;
    bool has_bare_punctuation = false;
    bool has_spaces = false;     // between the symbols of an alternative
    bool has_empty_pair = false; // `{}` as an alternative
    bool looked_for_runs = false;
    bool has_runs = false; // of symbols without spaces, such as `SS`
    int rule_count = 0;
    int names_outside_marks = 0; // the names below this number occur before any `#` or `//` on their line
};

/// Refuses plain text that has a second reading. Each function is one kind of doubt.
class plain_doubts {
public:
    constexpr plain_doubts(plain_scanner& text, plain_style& style)
        : text_(text), g_(text.build.g), lexemes_(text.scan.lexemes.all()), style_(style) {}

    /// Whether `#` and `//` after other text begin comments, as the first scan has assumed, or are terminals.
    constexpr bool marks_begin_comments() {
        const place first = text_.line_comments[0].where;
        if (style_.quotes_punctuation && style_.has_bare_punctuation)
            g_.problem.report(
                fault::two_readings, first,
                "this may be a terminal or a comment, as the grammar has both bare and quoted punctuation",
                "quote all punctuation, or move the comment to a line of its own");
        if (style_.quotes_punctuation) return true;
        if (!style_.has_quotes || style_.has_bare_punctuation) return false;
        for (const lexeme& comment : text_.line_comments)
            if (is_set_apart(comment) || has_new_word(text_.scan.source(comment))) return true;
        text_.warn(first, "this is read as a terminal; quote it, or give a comment a line of its own");
        return false;
    }

    /// About the bare punctuation at `index`, which stands in an alternative.
    constexpr void about_punctuation(int index) {
        const std::string_view sign = text_.text_of(lexemes_[index]);
        if (!text_.marks_end_lines && is_mark(lexemes_[index])) about_mark(index);
        if (sign == "/") about_slash_beside_empty(index);
        if (is_empty_pair(index)) return about_empty_pair(index);
        if (text_.is_compact || is_empty_pair(index - 1)) return;
        const bool is_suffix = is_one_of(sign, {"?", "*", "+", "*?", "+?"});
        if (style_.quotes_punctuation && (is_suffix || is_one_of(sign, {"(", ")", "[", "]", "{", "}"})))
            refuse_as_ebnf(index, "`{0}` is bare in a grammar that quotes other punctuation, so it looks like EBNF");
        else if (is_suffix && clings_to_the_left_only(index))
            refuse_as_ebnf(index, "`{0}` clings to the symbol before it, so it looks like EBNF");
        else if (sign == "[" && opens_range(index))
            refuse_as_ebnf(index, "this `{0}` looks like a range of characters in EBNF");
        else if ((sign == "..." || sign == "…" || sign == "..") && is_one_character_alternative(index - 2) &&
                 is_one_character_alternative(index + 2) && is_bar(index - 1) && is_bar(index + 1))
            text_.refuse(fault::two_readings, lexemes_[index],
                         "`{0}` may be a terminal, or may stand for alternatives left out",
                         "write every alternative out, or write '{0}' for the terminal");
    }

    /// `declared` are the terminals of `%token` and of precedence lines.
    constexpr void about_undefined_words(slice<symbol_id> declared) {
        const unsigned head_letters = one_letter_heads(g_);
        buffer<int> is_declared(declared.empty() ? 0 : g_.symbols.size, 0);
        for (const symbol_id terminal : declared) is_declared[terminal] = 1;
        const auto is_doubtful = [&](item it) {
            return it >= 0 && g_.symbols.data[it].kind == role::bare && (declared.empty() || is_declared[it] == 0);
        };
        for (symbol_id symbol = 0; symbol != g_.symbols.size; ++symbol) {
            if (g_.symbols.data[symbol].kind != role::bare || !is_doubtful(symbol)) continue;
            const std::string_view word = g_.name(symbol);
            if (is_run_of_symbols(word, head_letters) && !is_word_after_head(word))
                refuse_as_compact(symbol, g_.symbols[symbol].where);
            if (word.front() == '<' && word.size() > 2 && word.back() == '>' &&
                text_.build.is_defined(g_.names.find(word.substr(1, word.size() - 2))))
                g_.problem.report(fault::two_readings, g_.symbols[symbol].where, "`{0}` heads no rule, but `{1}` does",
                                  "write `{1}` for the rule, `< {1} >` for three symbols, or '{0}' for a terminal",
                                  {word, word.substr(1, word.size() - 2)});
        }
        if (style_.has_spaces) return;
        for (const production& p : g_.productions)
            for (int at = p.begin; at != p.end; ++at)
                if (const item it = g_.items.data[at];
                    is_doubtful(it) && begins_like_compact(g_.name(it), p.head) && !is_word_after_head(g_.name(it)))
                    refuse_as_compact(it, p.where);
    }

    constexpr void about_bars_in_brackets() {
        if (!style_.has_bare_punctuation || text_.is_compact) return;
        bracket_balance balance(g_);
        for (const production& p : g_.productions)
            if (balance.closes_earlier(p))
                g_.problem.report(
                    fault::looks_like_ebnf, p.where, "a `|` in `{0}` stands between brackets, so it looks like EBNF",
                    "choose the notation `ebnf`, or quote the brackets if they are terminals", {g_.name(p.head)});
    }

    /// A `;` or `.` at the end of every rule, and nowhere else, may be how the author ends rules.
    constexpr void about_terminators() {
        if (!style_.has_bare_punctuation || (style_.rule_count < 2 && !style_.quotes_punctuation)) return;
        const lexeme& last = lexemes_[lexemes_.size - 2];
        if (!text_.is(last, lexeme_kind::punctuation, ";") && !text_.is(last, lexeme_kind::punctuation, ".")) return;
        int count = 0;
        for (int index = 0; index != lexemes_.size - 1; ++index) {
            if (lexemes_[index].kind != lexeme_kind::punctuation || lexemes_[index].name != last.name) continue;
            if (index != lexemes_.size - 2 && lexemes_[index + 2].kind != lexeme_kind::arrow) return;
            ++count;
        }
        if (count == style_.rule_count)
            text_.refuse(fault::two_readings, last,
                         "every rule ends in `{0}`, which may be a terminal or the end of the rule",
                         "remove it, as a plain rule ends with its line; or write '{0}' for the terminal");
    }

    constexpr void about_slashes() {
        const symbol_id slash = text_.build.known_word(g_.names.find("/"));
        if (slash == none || g_.symbols[slash].kind == role::quoted) return;
        if (const symbol_id rule = find_dead_rule_with(g_, slash); rule != none)
            g_.problem.report(fault::two_readings, g_.alternatives_of(rule)[0].where,
                              "`{0}` is read as a terminal, and so `{1}` derives no sentence",
                              "write `|` between alternatives; if `{0}` is a terminal, give `{1}` a base case",
                              {"/", g_.name(rule)});
    }

private:
    /// `a / ε`
    constexpr void about_slash_beside_empty(int index) {
        for (const int step : {-1, 1}) {
            const lexeme& side = lexemes_[index + step];
            if (side.kind == lexeme_kind::word && always_means_empty(text_.text_of(side)) &&
                bounds_alternative(lexemes_[index + (2 * step)], side))
                text_.refuse(fault::two_readings, lexemes_[index],
                             "`{0}` may be a terminal, or may separate alternatives",
                             "write `|` between alternatives, or '{0}' for the terminal");
        }
    }

    /// Whether `l` lies outside the alternative that holds `inner`, given that it is next to that alternative.
    static constexpr bool bounds_alternative(const lexeme& l, const lexeme& inner) {
        return l.kind == lexeme_kind::bar || l.kind == lexeme_kind::arrow || l.kind == lexeme_kind::end ||
               l.where.line != inner.where.line;
    }

    /// Whether `{}` begins at `index` and is a whole alternative.
    constexpr bool is_empty_pair(int index) const {
        return text_.sign_at(index) == '{' && text_.sign_at(index + 1) == '}' && touches_next(index) &&
               bounds_alternative(lexemes_[index - 1], lexemes_[index]) &&
               bounds_alternative(lexemes_[index + 2], lexemes_[index]);
    }

    /// `{}` is an empty block where braces have another use, and may be the empty set where they have none.
    constexpr void about_empty_pair(int index) {
        if (style_.has_empty_pair) return;
        style_.has_empty_pair = true;
        for (int other = 0; other != lexemes_.size; ++other)
            if (lexemes_[other].name == lexemes_[index].name && (other == 0 || !is_empty_pair(other))) return;
        text_.warn(lexemes_[index].where,
                   "`{}` is read as two terminals; write ε if it means empty, and '{' '}' if not");
    }

    /// By more than the one space that parts symbols.
    constexpr bool is_set_apart(const lexeme& comment) const {
        const char* const before = text_.scan.text + comment.where.offset - 1;
        return *before == ' ' && before[-1] == ' ';
    }

    /// Whether the text has an unquoted word that occurs nowhere else in the grammar.
    constexpr bool has_new_word(std::string_view comment) const {
        for (bool is_quoted = false; !comment.empty();) {
            const int size = word_length(comment);
            if (size != 0 && !is_quoted && g_.names.find(part(comment, 0, size)) == none) return true;
            is_quoted = comment.front() == '\'' || comment.front() == '"';
            comment.remove_prefix(size == 0 ? 1 : static_cast<unsigned>(size));
        }
        return false;
    }

    /// `start` or `Stop`, which only happens to begin with a head.
    constexpr bool is_word_after_head(std::string_view word) const {
        if (word.size() < 4 || !reads_as_word(word.substr(1))) return false;
        for (int at = 1; at != length(word); ++at)
            if (!text_.build.is_defined(g_.names.find(part(word, at, at + 1))) && word.data()[at] >= 'i' &&
                word.data()[at] <= 'v')
                return true;
        return false;
    }

    /// `SS+` is no EBNF, which would not split `SS` either.
    constexpr bool has_run_of_symbols() {
        if (style_.looked_for_runs) return style_.has_runs;
        style_.looked_for_runs = true;
        const unsigned head_letters = one_letter_heads(g_);
        for (const lexeme& l : lexemes_) {
            if (l.kind == lexeme_kind::directive) return style_.has_runs = false; // it may declare the word
            if (l.kind != lexeme_kind::word || text_.build.is_defined(l.name)) continue;
            const std::string_view word = text_.text_of(l);
            if (is_run_of_symbols(word, head_letters) && !is_word_after_head(word)) style_.has_runs = true;
        }
        return style_.has_runs;
    }

    /// `s -> sa`; or `s -> ta`, with a short word that begins with another head.
    constexpr bool begins_like_compact(std::string_view word, symbol_id head) const {
        const std::string_view first = part(word, 0, first_character(word).size);
        return begins_with_head(word, g_.name(head)) ||
               (length(word) <= length(first) + 2 && begins_with_head(word, first) &&
                text_.build.is_defined(g_.names.find(first)));
    }

    /// A mark is a terminal in this grammar, unless words follow that occur nowhere else.
    constexpr void about_mark(int index) {
        for (int later = index + 1; lexemes_[later].where.line == lexemes_[index].where.line; ++later) {
            const lexeme& word = lexemes_[later];
            if (word.kind == lexeme_kind::end || is_mark(word)) return; // the next mark looks at the rest
            if (word.kind == lexeme_kind::word && word.name >= style_.names_outside_marks &&
                word.end - word.where.offset > 2)
                return text_.refuse(fault::two_readings, lexemes_[index],
                                    "`{0}` may be a terminal, or may begin a comment",
                                    "move the comment to a line of its own, or write '{0}' for the terminal");
        }
    }

    constexpr bool is_mark(const lexeme& l) const {
        return l.kind == lexeme_kind::punctuation &&
               (text_.text_of(l).starts_with('#') || text_.text_of(l).starts_with("//"));
    }
    constexpr bool touches_next(int index) const { return lexemes_[index].end == lexemes_[index + 1].where.offset; }
    constexpr bool is_bar(int index) const { return lexemes_[index].kind == lexeme_kind::bar; }
    constexpr bool is_closer(const lexeme& l) const {
        return l.kind == lexeme_kind::punctuation && is_one_of(text_.text_of(l), {")", "]", "}"});
    }
    constexpr bool is_one_character_alternative(int index) const {
        return index < lexemes_.size && text_.text_of(lexemes_[index]).size() == 1;
    }

    constexpr bool clings_to_the_left_only(int index) const {
        const lexeme& left = lexemes_[index - 1];
        const lexeme& right = lexemes_[index + 1];
        const bool left_is_operand =
            left.kind == lexeme_kind::word || left.kind == lexeme_kind::quoted || is_closer(left);
        const bool right_is_operand =
            right.kind != lexeme_kind::bar && right.kind != lexeme_kind::end && !is_closer(right);
        return left_is_operand && touches_next(index - 1) && !(right_is_operand && touches_next(index));
    }

    constexpr bool opens_range(int index) const {
        if (index + 3 >= lexemes_.size || lexemes_[index + 1].kind != lexeme_kind::word) return false;
        const bool is_subscript = touches_next(index - 1) && lexemes_[index - 1].kind == lexeme_kind::word;
        return !is_subscript && touches_next(index) && touches_next(index + 1) && touches_next(index + 2) &&
               !text_.build.is_defined(lexemes_[index + 1].name) &&
               text_.is(lexemes_[index + 2], lexeme_kind::punctuation, "-");
    }

    constexpr void refuse_as_ebnf(int index, std::string_view problem) {
        if (has_run_of_symbols()) return; // that is refused once all is read
        text_.refuse(fault::looks_like_ebnf, lexemes_[index], problem,
                     "choose the notation `ebnf`, or write '{0}' for the terminal");
    }

    constexpr void refuse_as_compact(symbol_id word, place where) {
        g_.problem.report(
            fault::looks_like_compact, where, "`{0}` heads no rule, and looks like several symbols without spaces",
            "put spaces between them or choose the notation `compact`; write '{0}' for one terminal", {g_.name(word)});
    }

    plain_scanner& text_;
    flat_grammar& g_;
    slice<lexeme> lexemes_;
    plain_style& style_;
};

} // namespace unleft::detail
