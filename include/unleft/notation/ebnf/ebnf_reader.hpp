#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/grammar/limits.hpp>
#include <unleft/notation/common/count_reader.hpp>
#include <unleft/notation/common/declarations.hpp>
#include <unleft/notation/common/empty_words.hpp>
#include <unleft/notation/ebnf/ebnf_differences.hpp>
#include <unleft/notation/plain/spelling.hpp>

#include <string_view>
#include <utility>

namespace unleft::detail {

/// Reads EBNF as the Lua manual, the W3C, ISO 14977, Wirth and Go write it. See docs/reference/other-notations.md.
///
/// `State` is `reader_state`. It is a parameter so that only a program that reads EBNF compiles this.
template <class State>
class ebnf_reader : public count_reader<ebnf_differences<State>> {
    using base = count_reader<ebnf_differences<State>>;

    /// A count such as `3 * x` that is being read.
    struct repetition {
        int copies_left;
        int operand; // its first lexeme
        int depth;   // in brackets
    };

public:
    using base::build;
    using base::next;
    using base::scan;

    static constexpr int cost_per_lexeme = 120;

    /// `pattern` is for the text of one production of a known grammar, where nothing is doubtful.
    constexpr explicit ebnf_reader(bool pattern = false) { this->is_pattern = pattern; }

    constexpr bool survey() {
        const bool has_iso_names =
            (style.has_commas && commas_separate()) ||
            (style.has_spaced_head && style.arrow == '=' && (style.has_terminators || is_pattern));
        const bool escapes = decide_on_escapes();
        if ((has_iso_names && !this->joins_words) || (!escapes && this->has_escapes)) {
            this->joins_words = this->joins_words || has_iso_names;
            this->has_escapes = this->has_escapes && escapes;
            this->heads = {};
            this->first_comments = {};
            build.g.warnings = {};
            style.arrow = 0;
            return false;
        }
        this->note_heads();
        if (style.has_backquotes) this->decide_on_backquotes();
        return true;
    }

    constexpr bool read_some() {
        if (this->catch_up()) return true;
        if (!counts_.empty() && has_read_counted())
            repeat_counted();
        else if (this->head() != none)
            read_in_rule(scan.lexemes.data[next]);
        else if (scan.lexemes.data[next].kind == lexeme_kind::end)
            return false;
        else if (is_declaration(next) && describes_terminals(text_of(this->current())))
            terminals_.read_line(*this, declarations_);
        else if (is_declaration(next))
            declarations_.read_line(*this);
        else
            read_head();
        return true;
    }

    constexpr void check() {
        declarations_.check(*this);
        this->doubt_layout();
        if (!is_pattern) empty_word_search(build, declarations_.terminals()).warn();
        // The builder would make one terminal of `[a-z]` and `'[a-z]'`.
        for (const name_id name : described_)
            if (const symbol_id literal = build.known_literal(name); literal != none)
                build.g.problem.report(fault::two_readings, build.g.symbols[literal].where,
                                       "`{0}` stands in the grammar both with quotes and without",
                                       "write it in one way, or split the quoted one in two", {build.g.names[name]});
    }

    constexpr void review() { terminals_.apply(*this); }

    constexpr auto stored(auto& keep) {
        return keep(static_cast<base&>(*this), described_, counts_, declarations_, terminals_);
    }

private:
    using base::is_pattern;
    using base::refuse_at;
    using base::sign_at;
    using base::style;
    using base::text_of;
    using lookalikes = typename base::lookalikes;

    /// Bytes of a comment that are searched for a word such as "empty".
    static constexpr int longest_prose = 200;

    constexpr bool commas_separate() const {
        return style.arrow == '=' || (style.has_terminators && style.quotes_punctuation);
    }

    /// Neither the W3C nor ISO 14977 has escapes, but many authors use them.
    constexpr bool decide_on_escapes() {
        const bool is_ordinary = style.ordinary_backslash.offset != none;
        if (style.doubtful_backslash.offset == none) return true;
        if (is_ordinary && style.escape.offset != none)
            build.g.problem.report(fault::two_readings, style.doubtful_backslash,
                                   "this backslash may be an escape or a character, as the grammar has both",
                                   R"(write '\\' for every backslash, or use no escapes)", {"\\"});
        return style.escape.offset != none || (!is_ordinary && !style.has_codes);
    }

    constexpr bool is_head(int index) const {
        return scan.lexemes.data[index].kind == lexeme_kind::word &&
               scan.lexemes.data[index + 1].kind == lexeme_kind::arrow;
    }

    constexpr bool is_declaration(int index) const {
        const lexeme& l = scan.lexemes.data[index];
        return l.kind == lexeme_kind::directive && text_of(l) != "%prec";
    }

    constexpr void read_head() {
        if (!is_head(next)) return refuse_line();
        const lexeme& name = scan.lexemes.data[next];
        if (always_means_empty(text_of(name)))
            refuse_at(next, fault::unexpected_text, "`{0}` means empty, so it cannot head a rule",
                      "give the rule another name");
        this->doubt_head(next);
        head_at_ = next;
        next += 2;
        if (!is_pattern && this->is_layout_bar(next)) ++next;
        body_at_ = next;
        this->begin_rule(name);
    }

    constexpr void refuse_line() {
        if (next != 0 && scan.lexemes[next - 1].kind == lexeme_kind::punctuation && !this->starts_line(next))
            refuse_at(next - 1, fault::two_readings, "this `{0}` may be a terminal, or may end the rule",
                      "write '{0}' for the terminal; a new rule begins with a name and an arrow");
        else if (scan.lexemes[next].kind == lexeme_kind::punctuation)
            this->refuse_sign(next);
        else if (is_one_of(scan.source(this->ahead(1)), {"<", "<-", "←"}))
            this->refuse_sign(next + 1);
        else
            refuse_at(next, fault::not_a_rule,
                      "this line is not a rule: it begins with `{0}`, not with a name and an arrow",
                      "write a rule as `name ::= a [b] | {c}`, and put a title between `/*` and `*/`");
    }

    constexpr void read_in_rule(const lexeme& l) {
        if (l.kind == lexeme_kind::bar) {
            if (!is_pattern) this->doubt_bar(next, body_at_);
            this->read_bar();
        } else if (l.kind == lexeme_kind::directive && !is_declaration(next)) {
            read_prec();
        } else if (l.kind == lexeme_kind::directive && !this->starts_line(next)) {
            refuse_at(next, fault::bad_declaration, "`{0}` stands inside a rule", "give it a line of its own");
        } else if (l.kind == lexeme_kind::punctuation && this->opens_count(l.where.offset, next)) {
            this->read_braced_count();
        } else if (this->begins_operand(next)) {
            this->begin_operand();
            if (!is_pattern && this->ends_operand(next - 1)) this->doubt_sequence(next, head_at_, this->depth() != 0);
            read_operand(l);
        } else if (l.kind == lexeme_kind::punctuation) {
            read_sign(sign_at(next));
        } else if (l.kind == lexeme_kind::arrow || (l.kind == lexeme_kind::word && !this->starts_line(next))) {
            refuse_at(l.kind == lexeme_kind::arrow ? next : next + 1, fault::two_readings,
                      "this `{0}` may be a terminal, or may begin another rule",
                      "end the rule before it and give each rule a line of its own, or write '{0}' for the terminal");
        } else {
            read_end_of_rule();
            if (style.has_terminators)
                refuse_at(head_at_, fault::two_readings,
                          "`{0}` does not end in `;` or `.`, so where other rules have one it may be a terminal",
                          "end every rule in the same way, and write ';' or '.' for the terminal");
        }
    }

    constexpr void read_sign(char sign) {
        if (sign == ')' || sign == ']' || sign == '}') {
            read_closing(sign);
        } else if ((sign == ';' || sign == '.') && (this->depth() == 0 || !this->begins_operand(next + 1))) {
            read_end_of_rule();
            ++next;
        } else if (sign != ',') {
            this->refuse_sign(next);
        } else if (this->joins_words && this->ends_operand(next - 1) && this->begins_operand(next + 1)) {
            ++next;
        } else {
            refuse_at(next, fault::two_readings,
                      "this `{0}` may be a terminal, or may separate symbols as in ISO 14977",
                      "write '{0}' for the terminal; otherwise remove it");
        }
    }

    constexpr void read_end_of_rule() {
        if (next == head_at_ + 2) read_body_in_prose(scan.lexemes[next - 1]);
        this->end_rule();
    }

    constexpr void read_prec() {
        if (this->depth() != 0)
            return refuse_at(next, fault::bad_declaration, "`{0}` stands inside brackets",
                             "put it at the end of one of the rule's own alternatives");
        const bool is_last = this->ahead(1).kind != lexeme_kind::end && !this->starts_line(next + 1) &&
                             !this->begins_operand(next + 2) &&
                             (this->ahead(2).kind != lexeme_kind::directive || is_declaration(next + 2));
        this->set_precedence(declarations_.read_prec(*this, is_last));
    }

    /// Go's specification has rules such as `letter = /* a Unicode letter */ .`, which are not empty.
    constexpr void read_body_in_prose(const lexeme& arrow) {
        const slice<lexeme> comments = this->first_comments.all();
        while (next_comment_ != comments.size && comments.data[next_comment_].end <= arrow.end) ++next_comment_;
        if (next_comment_ == comments.size) return;
        const lexeme& comment = comments[next_comment_];
        scan.surcharge += costs::byte_of_ebnf_prose * smaller(comment.end - comment.where.offset, longest_prose);
        if (comment.end > this->current().where.offset ||
            lookalikes::says_empty(scan.source(comment).substr(0, longest_prose)))
            return;
        if (comment.where.line != arrow.where.line && !style.has_terminators) return;
        const text_buffer name = filled_in("? {0} ?", {build.g.name(this->head())});
        build.pending.push(described(build.g.names.intern(view(name)), comment.where));
        this->warn(comment.where,
                   "this comment is all of its rule, so it is read as the terminal `{0}`; "
                   "write ε if the rule is empty",
                   {view(name)});
    }

    // Operands

    constexpr void read_operand(const lexeme& l) {
        if (style.has_hyphens && !is_pattern && read_difference()) return;
        switch (l.kind) {
            case lexeme_kind::word: return read_word(l);
            case lexeme_kind::quoted: return read_literal(l);
            case lexeme_kind::other: return read_described(l);
            case lexeme_kind::count: return read_count(l);
            default: break;
        }
        if (!is_pattern) this->doubt_opener(next);
        this->open_bracket();
    }

    /// `[a-z] - [q]` is the terminal `[a-pr-z]`. Returns false if no such difference is next.
    constexpr bool read_difference() {
        int end = next;
        const text_buffer members = this->difference_at(end);
        if (members.empty()) return false;
        const name_id name = build.g.names.intern(view(members));
        add_class(token_form::pattern_class, name, name, end - next);
        return true;
    }

    constexpr role read_one_suffix() {
        const role suffix = this->read_suffix();
        if (suffix == role::group) return suffix;
        if (!is_pattern) this->doubt_suffix(next - 1);
        if (this->suffix_at(next) != role::group)
            refuse_at(next, fault::two_readings, "dialects differ on a second suffix such as this `{0}`",
                      "put brackets around the first, as in `(x+)?`, or write '{0}' for the terminal");
        return suffix;
    }

    constexpr void add_with_suffix(symbol_id symbol, int lexemes) {
        const int first = next;
        next += lexemes;
        this->add_operand(symbol, first, read_one_suffix());
    }

    constexpr void read_word(const lexeme& l) {
        const symbol_id known = build.known_word(l.name);
        if (known != none || this->has_rule(l.name)) return add_with_suffix(build.word(l.name, l.where), 1);
        const std::string_view word = text_of(l);
        scan.surcharge += costs::ebnf_special_word;
        if (is_empty_sign(word)) return read_empty_sign(word);
        if (!is_pattern) this->doubt_undefined(next, word);
        add_with_suffix(build.word(l.name, l.where), 1);
    }

    constexpr void read_empty_sign(std::string_view word) {
        const bool is_alone = !this->ends_operand(next - 1) && sign_at(next - 1) != ',' &&
                              !this->begins_operand(next + 1) && sign_at(next + 1) != ',';
        if (!is_alone && (word == "λ" || word.front() == 'e'))
            refuse_at(next, fault::two_readings, "`{0}` may mean empty here, or may be a terminal",
                      "remove it, or write '{0}' for the terminal");
        ++next;
    }

    constexpr void read_literal(const lexeme& l) {
        const lexeme& after = scan.lexemes.data[next + 1];
        if (after.kind == lexeme_kind::punctuation && after.name != none &&
            is_one_of(text_of(after), {"…", "..", "..."}) && this->ahead(2).kind == lexeme_kind::quoted)
            read_range(l, this->ahead(2));
        else if (build.g.names.characters(l.name).size == 0)
            ++next;
        else
            add_with_suffix(build.literal(l.name, l.where), 1);
    }

    /// `"a" … "z"` is the terminal `[a-z]`.
    constexpr void read_range(const lexeme& low, const lexeme& high) {
        const auto is_character = [](std::string_view text) {
            return !text.empty() && first_character(text).size == length(text);
        };
        if (!is_character(text_of(low)) || !is_character(text_of(high)) ||
            first_character(text_of(low)).code > first_character(text_of(high)).code)
            return refuse_at(next + 1, fault::unsupported, "`{0}` does not lead from one character up to another",
                             "write a range as in 'a' {0} 'z', and a repetition as `x+`");
        scan.surcharge += costs::ebnf_range;
        const text_buffer name = filled_in("[{0}-{1}]", {text_of(low), text_of(high)});
        const text_buffer ends = filled_in("{0}{1}", {text_of(low), text_of(high)});
        add_class(token_form::range, build.g.names.intern(view(name)), build.g.names.intern(view(ends)), 3);
    }

    constexpr void read_described(const lexeme& l) {
        if (scan.text[l.where.offset] != '[' || is_pattern) return add_described(l.name, 1);
        const text_buffer held(build.g.names.characters(l.name)); // the table of names may move
        scan.surcharge += costs::described_terminal + (costs::byte_of_described_terminal * held.size);
        const std::string_view inside = part(view(held), 1, held.size - 1);
        if (!this->is_option(next, inside)) return add_class(this->form_of_classes(), l.name, l.name, 1);
        const int first = next++;
        const role kind = read_suffix_of_bracket(role::option);
        const name_id name = build.g.names.intern(inside);
        if (!this->has_rule(name) && build.known_word(name) == none) {
            if (is_empty_sign(inside)) return;
            this->doubt_undefined(first, inside);
        }
        this->add_operand(build.word(name, l.where), first, kind);
    }

    constexpr void add_described(name_id name, int lexemes) {
        add_with_suffix(described(name, this->current().where), lexemes);
    }

    constexpr void add_class(token_form form, name_id name, name_id text, int lexemes) {
        const place where = this->current().where;
        const int known = described_.size;
        const symbol_id terminal = described(name, where);
        if (described_.size != known) build.g.token_rules.push({form, terminal, name, text, where, 0});
        add_with_suffix(terminal, lexemes);
    }

    /// The terminal `name`, which describes text and does not spell it.
    constexpr symbol_id described(name_id name, place where) {
        const symbol_id terminal = build.word(name, where);
        if (std::exchange(build.g.symbols[terminal].nature, trait::character_class) == trait::ordinary)
            described_.push(name);
        return terminal;
    }

    constexpr void read_closing(char closer) {
        if (!this->read_closer()) return;
        this->begin_bracket_operand();
        if (closer == ')' && this->bracket_has_one_alternative() && this->suffix_at(next) == role::group)
            this->doubt_idle_brackets(this->opener_of_bracket(), next - 1);
        if (closer == ')') return this->close_bracket(read_one_suffix());
        this->close_bracket(read_suffix_of_bracket(closer == ']' ? role::option : role::star));
    }

    /// Some authors put a suffix after `[…]` or `{…}` as if they only grouped. With `*` that makes no difference.
    constexpr role read_suffix_of_bracket(role kind) {
        if (sign_at(next) == '*') return read_one_suffix();
        if (kind == role::star && sign_at(next) == '-' && !this->begins_operand(next + 1)) {
            ++next; // ISO 14977 writes one or more as a repetition less the empty sequence
            return role::plus;
        }
        if (this->suffix_at(next) != role::group)
            refuse_at(next, fault::two_readings, "the brackets before this `{0}` may only group, or may mean more",
                      "use round brackets before a suffix");
        return kind;
    }

    // Counts: `3 * x` reads its operand three times.

    constexpr void read_count(const lexeme& l) {
        int count = 0;
        for (const char digit : text_of(l)) count = smaller((10 * count) + (digit - '0'), limits::repeated_bytes + 2);
        const bool is_suffix = scan.text[l.end - 2] > ' ' && !this->touches_next(next);
        if ((!style.has_terminators && !is_pattern) || is_suffix || count == 0 || !this->begins_operand(next + 1) ||
            this->ahead(1).kind == lexeme_kind::count)
            return refuse_at(
                next, fault::unsupported, "`{0}` is not a count as in ISO 14977; it may be ABNF's",
                "write `x+` or `x*`, or `3 * x` in a rule that ends in `;`; quote a digit that is a terminal");
        counts_.push({count, ++next, this->depth()});
    }

    constexpr bool has_read_counted() const {
        return counts_.back().depth == this->depth() && next != counts_.back().operand;
    }

    constexpr void repeat_counted() {
        repetition count = counts_.pop();
        if (--count.copies_left == 0) return;
        counts_.push(count);
        repeated_ += scan.lexemes[next - 1].end - scan.lexemes[count.operand].where.offset;
        next = count.operand;
        if (repeated_ > limits::repeated_bytes)
            refuse_at(next - 1, fault::unsupported, "the count `{0}` makes the grammar too large",
                      "use a repetition, and check the number afterwards");
    }

    int head_at_ = 0;
    int body_at_ = 0;
    int next_comment_ = 0;
    buffer<name_id> described_;
    declarations declarations_;
    terminal_declarations terminals_;

    buffer<repetition> counts_;
    int repeated_ = 0;
};

/// Reads the text of one production, as in `on<"list -> item (',' item)*">`. A null character must follow it.
template <class State = reader_state>
constexpr flat_grammar read_ebnf_pattern(std::string_view text) {
    return std::move(finished(reading<ebnf_reader<State>>(text, /*pattern=*/true)).grammar());
}

} // namespace unleft::detail
