#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/notation/antlr/antlr_precedence.hpp>
#include <unleft/notation/antlr/antlr_vocabulary.hpp>
#include <unleft/notation/common/bracket_reader.hpp>
#include <unleft/notation/common/namesakes.hpp>
#include <unleft/support/stored_types.hpp>

#include <string_view>

namespace unleft::detail {

/// Reads the parser rules of an ANTLR 4 file, or of several that follow each other, and notes where its lexer rules
/// are. See docs/reference/other-notations.md.
///
/// `State` is `reader_state`. It is a parameter so that only a program that reads ANTLR compiles this.
template <class State>
class antlr_reader : public bracket_reader<antlr_vocabulary<State>> {
    using base = bracket_reader<antlr_vocabulary<State>>;

public:
    using base::build;
    using base::next;
    using base::scan;

    static constexpr int cost_per_lexeme = 100;

    constexpr bool survey() {
        this->refuse_open_code();
        this->begin_vocabulary();
        return true;
    }

    constexpr bool read_some() {
        const lexeme& l = scan.lexemes.data[next];
        if (this->is_writing())
            this->write_some();
        else if (this->head() != none)
            read_in_rule(l);
        else if (!this->is_complete())
            this->note_next_rule();
        else if (precedence_.has_unranked())
            precedence_.rank_next(build);
        else if (is_skipping_)
            skip_in_rule(l);
        else if (l.kind == lexeme_kind::end)
            return false;
        else
            read_statement(l);
        return true;
    }

    constexpr void check() {
        if (build.g.rules.empty() && !this->rules.empty())
            build.g.problem.report(fault::no_rules, scan.lexemes[this->rules[0].name].where,
                                   "there are only lexer rules",
                                   "give the parser grammar; the name of a parser rule begins with a small letter");
        build.g.is_ordered = true;
        note_missing_import();
        build.g.end = build.known_word(build.g.names.find("EOF"));
        build.g.token_rules.own();
        for (token_rule& rule : build.g.token_rules)
            if (rule.form != token_form::fragment) rule.terminal = build.known_word(rule.name);
        namesakes<decltype(build.g)>::keep_apart(build.g, build.g.end);
    }

    constexpr auto stored(auto& keep) {
        return keep(static_cast<base&>(*this), precedence_, imports_, imported_, grammars_);
    }

private:
    using base::current;
    using base::is_code;
    using base::is_word;
    using base::refuse;
    using base::sign_at;
    using base::text_of;

    constexpr lexeme_kind kind_at(int index) const { return scan.lexemes.data[index].kind; }

    // Statements

    constexpr void read_statement(const lexeme& l) {
        const std::string_view first = scan.source(l);
        scan.surcharge += costs::antlr_statement;
        const bool has_name = l.kind == lexeme_kind::word && kind_at(next + 1) == lexeme_kind::word;
        if (has_name &&
            (first == "grammar" || (is_word(next + 1, "grammar") && is_one_of(first, {"parser", "lexer"})))) {
            begin_part(first);
            skip_names();
            grammars_.push(scan.lexemes[next - 2].name);
        } else if (has_name && first == "import") {
            read_import();
        } else if (has_name && first == "mode") {
            mode_ = is_word(next + 1, "DEFAULT_MODE") ? none : scan.lexemes[next + 1].name;
            skip_names();
        } else if (first == "@") {
            skip_named_action();
        } else if (is_one_of(first, {"options", "tokens", "channels", "finally"}) && is_code(next + 1, '{')) {
            scan.surcharge += costs::antlr_options;
            if (part_ == lexer_part_ && this->option_at(next + 1, "caseInsensitive") == "true")
                build.g.ignores_case = true;
            next += 2;
        } else if (first == "catch" && is_code(next + 1, '[') && is_code(next + 2, '{')) {
            next += 3;
        } else if (next_rule_ != this->rules.size && this->rules[next_rule_].name == this->after_modifiers(next)) {
            read_head();
        } else {
            refuse_statement(l);
        }
    }

    constexpr void read_import() {
        const int first = next + 1;
        skip_names();
        if (build.g.problem) return;
        for (int name = first; name != next; ++name)
            if (kind_at(name) == lexeme_kind::word && sign_at(name + 1) != '=') imported_.push(name);
        const int begin = scan.lexemes[first].where.offset;
        if (imports_.empty()) imports_ << view(scan.text + begin, scan.lexemes[next - 2].end - begin);
    }

    constexpr void note_missing_import() {
        if (imported_.empty()) return;
        buffer<int> is_there(build.g.names.size(), 0);
        for (const name_id name : grammars_)
            if (name != none) is_there[name] = 1;
        for (const int index : imported_)
            if (is_there[scan.lexemes[index].name] == 0) build.g.missing_import = scan.lexemes[index].where;
    }

    /// Only the options of the first grammar that may have lexer rules count for them, not those of its imports.
    constexpr void begin_part(std::string_view first_word) {
        if (next == 0 && first_word == "parser") lexer_part_ = none;
        if (lexer_part_ == none && first_word != "parser") lexer_part_ = next;
        part_ = next;
        mode_ = none;
    }

    constexpr void refuse_statement(const lexeme& l) {
        if (sign_at(next) == '%')
            refuse(fault::looks_like_yacc, l, "this looks like a yacc file", "choose the notation `yacc`");
        else
            refuse(fault::not_a_rule, l, "this is not a rule: it begins with `{0}`, not with a name and a colon",
                   "write a rule as `name : a b | c ;`, and put a title between `/*` and `*/`");
    }

    /// `grammar X;`, `import A, B = C;`, `mode M;`
    constexpr void skip_names() {
        const lexeme& first = current();
        while (kind_at(next) == lexeme_kind::word || sign_at(next) == ',' || sign_at(next) == '=') ++next;
        if (sign_at(next) == ';')
            ++next;
        else
            refuse(fault::bad_declaration, first, "this `{0}` does not end in `;`", "put a `;` after its names");
    }

    /// `@parser::members {…}`
    constexpr void skip_named_action() {
        const lexeme& first = scan.lexemes[next++];
        while (kind_at(next) == lexeme_kind::word || scan.source(current()) == "::") ++next;
        if (is_code(next, '{'))
            ++next;
        else
            refuse(fault::unexpected_text, first, "no action follows this `{0}`", "write it as in `@header {…}`");
    }

    constexpr void read_head() {
        const auto [name, colon] = this->rules[next_rule_++];
        const lexeme& head = scan.lexemes[name];
        if (name + 1 != colon) refuse_unless_prequel(name, colon);
        const int definition = this->definition_of(head.name);
        if (definition != name && definition >= part_)
            refuse(fault::bad_declaration, head, "`{0}` is defined twice", "join the two with `|`, or rename one");
        next = colon + 1;
        is_skipping_ = definition != name || this->names_token(head);
        is_in_lexer_rule_ = definition == name && is_skipping_;
        if (is_in_lexer_rule_) note_lexer_rule(name, colon);
        if (!is_skipping_) this->begin_rule(head);
        head_at_ = name;
    }

    constexpr void note_lexer_rule(int name, int colon) {
        const lexeme& head = scan.lexemes[name];
        const token_form form =
            name != 0 && is_word(name - 1, "fragment") ? token_form::fragment : token_form::lexer_rule;
        build.g.token_rules.push({form, none, head.name, mode_, head.where, build.g.lexer_lexemes.size});
        build.g.lexer_text << (form == token_form::fragment ? "fragment " : "") << text_of(head);
        for (int index = name + 1; index <= colon; ++index) note_lexer_lexeme(index);
    }

    /// Of code, the printer needs only that it is there, and the one option that a lexer heeds.
    constexpr void note_lexer_lexeme(int index) {
        const lexeme& l = scan.lexemes.data[index];
        text_buffer& out = build.g.lexer_text;
        scan.surcharge += costs::antlr_lexer_lexeme + (costs::byte_of_antlr_lexer_lexeme * (l.end - l.where.offset));
        build.g.lexer_lexemes.push(l.where.offset);
        if (scan.lexemes.data[index - 1].end != l.where.offset && scan.text[l.where.offset] != '?') out.push(' ');
        if (l.kind == lexeme_kind::quoted && !contains(scan.source(l), '\''))
            out << '\'' << view(scan.text + l.where.offset + length("‘"), l.end - l.where.offset - length("‘’"))
                << '\'';
        else if (l.kind != lexeme_kind::other || scan.text[l.where.offset] != '{')
            out << scan.source(l);
        else if (const std::string_view value = this->option_at(index, "caseInsensitive"); !value.empty())
            out << "{caseInsensitive=" << value << ";}";
        else
            out << "{...}";
        if (scan.text[l.where.offset] == ';') out.push('\n');
    }

    /// Between a rule's name and its colon: `[…] returns […] throws A, B locals […] options {…} @init {…}`.
    constexpr void refuse_unless_prequel(int name, int colon) {
        for (int index = name + 1; index != colon; ++index) {
            scan.surcharge += costs::antlr_prequel_lexeme;
            const bool is_expected =
                kind_at(index) == lexeme_kind::other || contains("@,.", sign_at(index)) ||
                is_word(index - 1, "throws") || contains("@,.", sign_at(index - 1)) ||
                is_one_of(scan.source(scan.lexemes[index]), {"returns", "throws", "locals", "options"});
            if (!is_expected) return refuse_statement(scan.lexemes[name]);
        }
    }

    /// In a lexer rule, one that an earlier grammar overrides, or one that only lends its tokens.
    constexpr void skip_in_rule(const lexeme& l) {
        if (l.kind == lexeme_kind::end) this->refuse_unended(head_at_);
        if (is_in_lexer_rule_) note_lexer_lexeme(next);
        if (l.kind == lexeme_kind::quoted && this->only_lends_tokens(head_at_)) this->note_implicit_token(l);
        const char sign = sign_at(next++);
        if (sign == ';') is_skipping_ = false;
        if (sign == '(' && is_in_lexer_rule_ && is_word(next - 2, "type"))
            build.g.token_rules.push({token_form::retyped, none, current().name, none, l.where, 0});
    }

    // Alternatives

    constexpr void read_in_rule(const lexeme& l) {
        switch (l.kind) {
            case lexeme_kind::word: return read_word(l);
            case lexeme_kind::quoted: return read_literal(l);
            case lexeme_kind::bar: return read_bar();
            case lexeme_kind::other: return read_action(l);
            case lexeme_kind::punctuation: return read_sign(l, sign_at(next));
            default: break;
        }
        if (l.kind == lexeme_kind::end || this->depth() == 0) return this->refuse_unended(head_at_);
        ++next; // the colon after a bracket's options
    }

    constexpr void read_bar() {
        const bool ends_alternative = this->depth() == 0;
        this->base::read_bar();
        if (ends_alternative) note_alternative();
    }

    /// ANTLR takes left recursion only where the rule's name itself comes first, without arguments.
    constexpr void note_disguise() {
        if (build.pending.size == 0) is_disguised_ = true;
    }

    constexpr void note_alternative() {
        const production& ended = build.g.productions.back();
        if ((is_disguised_ || is_code(head_at_ + 1, '[')) && build.g.left_edge(ended) == ended.head)
            build.g.disguised_recursion.push(ended.begin);
        is_disguised_ = false;
        precedence_.note_alternative(build, grouping_, ends_in_brackets_);
        grouping_ = grouping::left;
        ends_in_brackets_ = false;
    }

    constexpr void read_sign(const lexeme& l, char sign) {
        if (sign == '(') {
            note_disguise();
            this->open_bracket();
        } else if (sign == ')') {
            if (this->read_closer()) this->close_bracket(read_suffix());
            mark_if_lazy();
            ends_in_brackets_ = true;
        } else if (sign == ';') {
            this->end_rule();
            note_alternative();
            ++next;
        } else if (sign == '#' && kind_at(next + 1) == lexeme_kind::word) {
            next += 2;
        } else if (sign == '<') {
            read_options(kind_at(next - 1) == lexeme_kind::bar || kind_at(next - 1) == lexeme_kind::arrow);
        } else if (sign == '.') {
            add_element(wildcard(".", l.where, {}), next++);
        } else if (sign == '~') {
            read_complement(l);
        } else if (sign == '@' && this->depth() != 0) {
            skip_named_action();
        } else {
            refuse_sign(l);
        }
    }

    constexpr void refuse_sign(const lexeme& l) {
        const std::string_view sign = scan.source(l);
        if (sign == ".." || sign == "[")
            refuse(fault::unsupported, l, "a set of characters, as with `{0}`, cannot stand in a parser rule",
                   "give it a lexer rule, whose name begins with a capital");
        else if (is_one_of(sign, {"->", "=>", "^", "!"}))
            refuse(fault::unsupported, l, "`{0}` in a parser rule belongs to ANTLR 3",
                   "remove it and what it builds or tests, or write '{0}' for the terminal");
        else
            refuse(fault::unexpected_text, l, "`{0}` cannot stand here", "remove it, or write '{0}' for the terminal");
    }

    constexpr void read_action(const lexeme& l) {
        if (!is_code(next, '{')) return refuse_sign(l);
        note_disguise();
        if (sign_at(++next) != '?') return;
        ++next;
        this->note_ignored_code(l.where, "this predicate is dropped, so its rule may accept more", "{...}?");
    }

    /// `<assoc = right, fail = '…'>`
    constexpr void read_options(bool begins_alternative) {
        const lexeme& opener = scan.lexemes[next++];
        for (; sign_at(next) != '>'; ++next) {
            if (kind_at(next) == lexeme_kind::end || kind_at(next) == lexeme_kind::bar || sign_at(next) == ';')
                return refuse(fault::unclosed, opener, "this `{0}` is never closed",
                              "end the options with `>`, or write '<' for the terminal");
            scan.surcharge += costs::antlr_element_option;
            if (!is_word(next, "assoc")) continue;
            const std::string_view value = sign_at(next + 1) == '=' ? text_of(this->ahead(2)) : std::string_view();
            if (value != "left" && value != "right")
                return refuse(fault::bad_declaration, current(), "`{0}` is neither left nor right",
                              "write <assoc=left> or <assoc=right>");
            if (value == "left") continue;
            if (grouping_ != grouping::right && (!begins_alternative || this->depth() != 0))
                this->note_guess(opener.where,
                                 "ANTLR 4.1 heeds `{0}` here, as this reader does, but later versions ignore it",
                                 "move it to the start of the alternative, or remove it", "<assoc=right>");
            grouping_ = grouping::right;
        }
        ++next;
    }

    // Elements

    constexpr role read_suffix() {
        const role suffix = this->base::read_suffix();
        first_lazy_ = suffix != role::group && sign_at(next) == '?' ? build.g.symbols.size : none;
        if (first_lazy_ != none) ++next;
        return suffix;
    }

    /// For the helper rules of a suffix such as `*?`, which has just been read.
    constexpr void mark_if_lazy() {
        for (; first_lazy_ != none && first_lazy_ != build.g.symbols.size; ++first_lazy_)
            build.g.symbols[first_lazy_].nature = trait::lazy;
        first_lazy_ = none;
    }

    constexpr symbol_id wildcard(std::string_view name, place where, slice<symbol_id> excluded) {
        const symbol_id symbol = build.word(build.g.names.intern(name), where);
        if (build.g.symbols[symbol].nature == trait::wildcard) return symbol;
        build.g.symbols[symbol].nature = trait::wildcard;
        for (const symbol_id terminal : excluded) build.g.exclusions.push({symbol, terminal});
        return symbol;
    }

    constexpr void add_element(symbol_id symbol, int first) {
        if (sign_at(next) == '<') read_options(false);
        this->add_operand(symbol, first, read_suffix());
        mark_if_lazy();
        ends_in_brackets_ = false;
    }

    constexpr void read_word(const lexeme& l) {
        const int first = next++;
        if (kind_at(next) == lexeme_kind::punctuation && scan.text[current().end - 1] == '=') {
            ++next; // a label, with `=` or `+=`
        } else if (this->names_token(l)) {
            add_element(this->terminal_of(l), first);
        } else if (this->definition_of(l.name) != none) {
            if (is_code(next, '[') || sign_at(next) == '<') note_disguise();
            if (is_code(next, '[')) ++next;
            add_element(build.word(l.name, l.where), first);
        } else if (!is_word(first, "options") || !is_code(next, '{')) { // options are then skipped like an action
            refuse_undefined(l);
        }
    }

    constexpr void refuse_undefined(const lexeme& l) {
        for (const auto& rule : this->rules) // to be among the nearest matches
            build.define(scan.lexemes.data[rule.name].name, l.where);
        const text_buffer fix =
            filled_in(imports_.empty() ? "give it a rule; the name of a token begins with a capital"
                                       : "give it a rule; if it comes from `import {0}`, append the imported text",
                      {view(imports_)});
        build.refuse_undefined(text_of(l), l.where, view(fix));
    }

    constexpr void read_literal(const lexeme& l) {
        if (text_of(l).empty())
            return refuse(fault::unexpected_text, l, "{0} is not a terminal", "leave an empty alternative blank");
        add_element(this->terminal_of(l), next++);
    }

    /// `~x` and `~(x | y)` are one terminal each, named by their text without spaces.
    constexpr void read_complement(const lexeme& tilde) {
        const int first = next++;
        const bool is_list = sign_at(next) == '(';
        text_buffer name;
        buffer<symbol_id> excluded;
        name << (is_list ? "~(" : "~");
        for (next += is_list ? 1 : 0;; ++next) {
            const lexeme& member = current();
            scan.surcharge += costs::antlr_complement_member;
            if (member.kind != lexeme_kind::quoted && (member.kind != lexeme_kind::word || !this->names_token(member)))
                return refuse_complement(tilde);
            name << view(filled_in(member.kind == lexeme_kind::quoted ? "'{0}'" : "{0}", {text_of(member)}));
            excluded.push(this->terminal_of(member));
            if (sign_at(++next) == '<' && is_list) read_options(false);
            if (!is_list || kind_at(next) != lexeme_kind::bar) break;
            name << '|';
        }
        if (is_list && sign_at(next) != ')') return refuse_complement(tilde);
        if (is_list) name << scan.source(scan.lexemes[next++]);
        add_element(wildcard(view(name), tilde.where, excluded.all()), first);
    }

    constexpr void refuse_complement(const lexeme& tilde) {
        refuse(fault::unsupported, tilde, "this `{0}` applies to more than tokens",
               "write it before one token, or before a list such as (A | 'b')");
    }

    int next_rule_ = 0;        // in `rules`
    int part_ = 0;             // the first lexeme of the grammar that is being read, where several follow each other
    text_buffer imports_;      // the names in the first `import`
    buffer<int> imported_;     // the lexemes of the names in every `import`
    buffer<name_id> grammars_; // those whose headers are in the text
    int head_at_ = 0;
    bool is_skipping_ = false;
    bool is_in_lexer_rule_ = false;
    int lexer_part_ = 0;
    name_id mode_ = none;

    antlr_precedence<decltype(State::build)> precedence_;
    grouping grouping_ = grouping::left;
    bool ends_in_brackets_ = false;
    bool is_disguised_ = false;
    symbol_id first_lazy_ = none;
};

} // namespace unleft::detail
