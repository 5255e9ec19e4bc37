#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/notation/common/empty_words.hpp>
#include <unleft/notation/common/namesakes.hpp>
#include <unleft/notation/yacc/yacc_scanner.hpp>

#include <string_view>

namespace unleft::detail {

/// Reads yacc and Bison files. See docs/reference/other-notations.md.
///
/// `State` is `reader_state`. It is a parameter so that only a program that reads yacc compiles this.
template <class State>
class yacc_reader : public yacc_scanner<State> {
    using base = yacc_scanner<State>;

public:
    using base::build;
    using base::next;
    using base::scan;

    static constexpr int cost_per_lexeme = 70;

    constexpr bool survey() {
        this->refuse_open_code();
        build.g.prefers_shift = true;
        characters_.resize(build.g.names.size(), none);
        is_token_.resize(build.g.names.size(), 0);
        return true;
    }

    constexpr bool read_some() {
        const lexeme& l = scan.lexemes.data[next];
        if (next_alias_ != this->aliases.size) {
            read_alias();
        } else if (is_in_alternative_) {
            read_in_alternative(l);
        } else if (l.kind == lexeme_kind::end) {
            return false;
        } else if (is_head(next)) {
            read_head(l);
        } else if (l.kind == lexeme_kind::bar && head_ != none) {
            begin_alternative();
        } else if (l.kind == lexeme_kind::directive) {
            read_directive(scan.source(l));
        } else if (sign_at(next) == ';' || this->is_code(next, '%')) {
            list_ = list::nothing;
            ++next;
        } else {
            read_in_declaration(l);
        }
        return true;
    }

    constexpr void check() {
        if (build.g.end == none) build.g.end = build.known_word(build.g.names.find("YYEOF"));
        if (build.g.is_rule(build.g.end)) build.g.end = none;
        if (has_tokens_)
            refuse_undeclared();
        else
            empty_word_search(build, {}).warn();
        build.g.error = build.known_word(build.g.names.find("error"));
        namesakes<decltype(build.g)>::keep_apart(build.g);
        if (!has_default_precedence_) cancel_default_precedence();
    }

    constexpr auto stored(auto& keep) { return keep(static_cast<base&>(*this), characters_, is_token_); }

private:
    using base::current;
    using base::refuse;
    using base::sign_at;
    using base::text_of;

    /// What the lexemes after a directive are.
    enum class list : unsigned char { nothing, tokens, precedence, starts, skipped };

    constexpr bool is_head(int index) const {
        return scan.lexemes.data[index].kind == lexeme_kind::word &&
               scan.lexemes.data[index + 1].kind == lexeme_kind::arrow;
    }

    constexpr bool is_symbol(const lexeme& l) const {
        return l.kind == lexeme_kind::quoted || (l.kind == lexeme_kind::word && !this->is_number(l));
    }

    // Symbols

    constexpr symbol_id symbol_of(const lexeme& l) {
        if (l.kind == lexeme_kind::word) {
            const bool is_error = scan.text[l.where.offset] == 'Y' && text_of(l) == "YYerror";
            return build.word(is_error ? build.g.names.intern("error") : l.name, l.where);
        }
        if (text_of(l).empty())
            refuse(fault::unexpected_text, l, "{0} is not a terminal", "write %empty for an empty alternative");
        if (this->is_string(l)) return build.literal(l.name, l.where);
        // '+' and "+" are two terminals, so only strings go by the builder's table.
        characters_.own();
        symbol_id& known = characters_.data[l.name];
        return known != none ? known : known = build.g.add_symbol(l.name, role::quoted, l.where);
    }

    constexpr symbol_id declare_token(const lexeme& l) {
        const symbol_id token = symbol_of(l);
        if (l.kind != lexeme_kind::word) return token;
        if (build.g.is_rule(token)) refuse_token_with_rule(l);
        is_token_.own();
        is_token_.data[l.name] = 1;
        return token;
    }

    constexpr void refuse_token_with_rule(const lexeme& l) {
        refuse(fault::bad_declaration, l, "`{0}` is a token, and also heads a rule", "rename one of the two");
    }

    /// All aliases are read first, since a string may be used before the `%token` that declares it.
    constexpr void read_alias() {
        const auto alias = this->aliases[next_alias_++];
        const symbol_id token = symbol_of(scan.lexemes[alias.token]);
        const lexeme& string = scan.lexemes[alias.string];
        const symbol_id owner = build.known_literal(string.name);
        if (owner == token || text_of(string).empty()) return;
        if (owner == none && build.g.symbols[token].alias == none) return build.add_alias(token, string.name);
        this->warn(string.where, "{0} is no alias of `{1}`: as in Bison, only the first one counts",
                   {scan.source(string), build.g.name(token)});
    }

    /// As in Bison, a grammar that names its own end token has no `YYEOF`.
    constexpr bool is_predefined(symbol_id token) const {
        return token == build.g.end || is_one_of(build.g.name(token), {"error", "YYUNDEF"});
    }

    constexpr void refuse_undeclared() {
        for (symbol_id symbol = 0; symbol != build.g.symbols.size; ++symbol) {
            const symbol_entry& entry = build.g.symbols.data[symbol];
            if (entry.kind != role::bare || (entry.name < is_token_.size && is_token_.data[entry.name] != 0) ||
                is_predefined(symbol))
                continue;
            buffer<symbol_id> declared;
            for (name_id name = 0; name != is_token_.size; ++name)
                if (is_token_.data[name] != 0 && build.known_word(name) != none) declared.push(build.known_word(name));
            return build.refuse_undefined(build.g.name(symbol), entry.where, "give it a rule, or add it to `%token`",
                                          declared.all());
        }
    }

    // Declarations

    constexpr void read_directive(std::string_view name) {
        scan.surcharge += costs::yacc_directive;
        head_ = none;
        if (declares_tokens(name)) {
            list_ = list::nothing;
            if (read_token_declaration(*this) != none) declare_token(scan.lexemes[next - 2]);
            return;
        }
        const lexeme& directive = scan.lexemes[next++];
        list_ = list::skipped;
        if (name == "%%") {
            list_ = list::nothing;
        } else if (name == "%token" || name == "%term") {
            list_ = list::tokens;
            has_tokens_ = true;
        } else if (is_one_of(name, {"%left", "%right", "%nonassoc", "%precedence", "%binary"})) {
            list_ = list::precedence;
            level_ = build.add_level(name == "%binary" ? grouping::nonassoc : grouping_of(name));
        } else if (name == "%start") {
            list_ = list::starts;
        } else if (is_spelled(name, "%no-default-prec") || is_spelled(name, "%default-prec")) {
            has_default_precedence_ = name[1] == 'd';
        } else if (!concerns_only_code(name)) {
            refuse(fault::bad_declaration, directive, "`{0}` is not a declaration of yacc or Bison",
                   "correct or remove it; %prec, %empty, %dprec and %merge belong inside a rule");
        }
        if (list_ != list::nothing && list_ != list::skipped && !is_symbol(current()))
            refuse(fault::bad_declaration, directive, "`{0}` names nothing", "write the names after it");
    }

    /// With `%no-default-prec`, only `%prec` gives an alternative a precedence.
    constexpr void cancel_default_precedence() {
        build.g.productions.own();
        for (production& p : build.g.productions)
            for (const item it : build.g.body(p))
                if (p.precedence_of == none && it >= 0 && build.g.symbols[it].level != 0)
                    p.precedence_of = build.no_precedence();
    }

    /// Old files write `_` for `-`.
    static constexpr bool is_spelled(std::string_view written, std::string_view name) {
        if (written.size() != name.size()) return false;
        for (std::size_t at = 0; at != name.size(); ++at)
            if (written[at] != name[at] && (written[at] != '_' || name[at] != '-')) return false;
        return true;
    }

    constexpr bool concerns_only_code(std::string_view written) {
        if (written == "%type") return true;
        scan.surcharge += costs::yacc_code_directive;
        for (const std::string_view name : {"%define",
                                            "%code",
                                            "%nterm",
                                            "%destructor",
                                            "%printer",
                                            "%union",
                                            "%debug",
                                            "%defines",
                                            "%error-verbose",
                                            "%expect",
                                            "%expect-rr",
                                            "%file-prefix",
                                            "%fixed-output-files",
                                            "%glr-parser",
                                            "%header",
                                            "%ident",
                                            "%initial-action",
                                            "%language",
                                            "%lex-param",
                                            "%locations",
                                            "%name-prefix",
                                            "%no-lines",
                                            "%nondeterministic-parser",
                                            "%output",
                                            "%param",
                                            "%parse-param",
                                            "%pure-parser",
                                            "%require",
                                            "%skeleton",
                                            "%token-table",
                                            "%verbose",
                                            "%yacc"})
            if (is_spelled(written, name)) return true;
        return false;
    }

    constexpr void read_in_declaration(const lexeme& l) {
        const bool is_number = this->is_number(l);
        const bool is_value = l.kind == lexeme_kind::other || sign_at(next) == '=';
        if (list_ == list::nothing || (!is_symbol(l) && !is_number && (list_ != list::skipped || !is_value)))
            refuse_outside_rule(l);
        else if (list_ == list::starts)
            read_start(l);
        else if (is_number && list_ != list::skipped)
            read_token_number(l);
        else if (list_ == list::precedence)
            build.set_level(declare_token(l), level_, l.where);
        else if (list_ == list::tokens && (l.kind == lexeme_kind::word || !this->is_string(l)))
            declare_token(l);
        ++next;
    }

    /// The token with the number 0 is the end of the input.
    constexpr void read_token_number(const lexeme& number) {
        for (const char digit : text_of(number))
            if (digit != '0' && digit != 'x' && digit != 'X') return;
        if (is_symbol(scan.lexemes[next - 1])) build.g.end = symbol_of(scan.lexemes[next - 1]);
    }

    constexpr void refuse_outside_rule(const lexeme& l) {
        if (list_ != list::nothing)
            refuse(fault::bad_declaration, l, "`{0}` cannot stand in this declaration",
                   "list only names and quoted terminals");
        else if (text_of(l) == "grammar" || text_of(this->ahead(1)) == "grammar")
            refuse(fault::looks_like_antlr, l, "this looks like an ANTLR file", "choose the notation `antlr`");
        else
            refuse(fault::not_a_rule, l, "this is not a rule: it begins with `{0}`, not with a name and a colon",
                   "write a rule as `name : a b | c ;`, and put a title between `/*` and `*/`");
    }

    constexpr void read_start(const lexeme& l) {
        if (l.kind != lexeme_kind::word)
            refuse(fault::bad_declaration, l, "the start symbol cannot be {0}", "name a rule, as in `%start program`");
        else if (start_ == none)
            build.set_start(start_ = l.name, l.where);
        else if (start_ != l.name)
            this->warn(l.where, "`{0}` is no start symbol, as only the first one counts", {text_of(l)});
    }

    // Rules

    constexpr void read_head(const lexeme& l) {
        if (is_token_.data[l.name] != 0 || (scan.text[l.where.offset] == 'e' && text_of(l) == "error"))
            refuse_token_with_rule(l);
        if (this->is_number(l)) refuse(fault::unexpected_text, l, "`{0}` is not a name", "begin it with a letter");
        head_ = build.define(l.name, l.where);
        list_ = list::nothing;
        ++next;
        begin_alternative();
    }

    constexpr void begin_alternative() {
        where_ = scan.lexemes.data[next++].where;
        precedence_of_ = empty_at_ = none;
        is_in_alternative_ = true;
    }

    constexpr void end_alternative() {
        if (empty_at_ != none && build.pending.size != 0)
            refuse(fault::unexpected_text, scan.lexemes[empty_at_], "`{0}` stands in an alternative that is not empty",
                   "remove it, or put a `|` between it and the symbols");
        build.end_alternative(head_, 0, where_, precedence_of_);
        is_in_alternative_ = false;
    }

    constexpr void read_in_alternative(const lexeme& l) {
        if (l.kind == lexeme_kind::bar || l.kind == lexeme_kind::end || is_head(next) || sign_at(next) == ';')
            return end_alternative();
        ++next;
        if (is_symbol(l)) {
            if (build.pending.size == 0) where_ = l.where;
            build.pending.push(symbol_of(l));
        } else if (l.kind == lexeme_kind::directive) {
            read_directive_in_alternative(l, scan.source(l));
        } else if (!this->is_code(next - 1, '{') && (sign_at(next - 1) != '=' || !this->is_code(next, '{'))) {
            refuse_in_alternative(l); // old files write `= { … }`
        }
    }

    constexpr void refuse_in_alternative(const lexeme& l) {
        if (contains("?*+()[]", sign_at(next - 1)))
            refuse(fault::unsupported, l, "yacc has no `{0}`",
                   "write '{0}' for the terminal, or choose the notation `ebnf` or `antlr`");
        else
            refuse(fault::unexpected_text, l, "`{0}` cannot stand in a rule",
                   "remove it, or write '{0}' for the terminal");
    }

    constexpr void read_directive_in_alternative(const lexeme& l, std::string_view name) {
        scan.surcharge += costs::yacc_directive_in_alternative;
        if (name == "%prec") {
            if (!is_symbol(current()) || is_head(next) || precedence_of_ != none)
                return refuse(fault::bad_declaration, l, "`{0}` takes one terminal, once in an alternative",
                              "write it as in `e : '-' e %prec NEGATE`");
            precedence_of_ = declare_token(scan.lexemes[next++]);
        } else if (name == "%empty") {
            empty_at_ = next - 1;
        } else if (name == "%?") {
            this->note_ignored_code(l.where, "this predicate is dropped, so its alternative always applies", "%?{...}");
        } else if (name == "%merge" && view(scan.text + l.end, scan.size - l.end).starts_with(" <yyeither>")) {
            return; // the function that the writer of yacc gives a GLR parser, which prefers no tree
        } else if (name == "%dprec" || name == "%merge") {
            this->note_ignored_code(l.where, "`{0}` is dropped, so an ambiguous sentence may get another tree", name);
            if (this->is_number(current())) ++next;
        } else if ((name == "%expect" || is_spelled(name, "%expect-rr")) && this->is_number(current())) {
            ++next;
        } else {
            --next;
            end_alternative();
        }
    }

    buffer<symbol_id> characters_; // by name
    buffer<int> is_token_;         // by name
    int next_alias_ = 0;
    list list_ = list::nothing;
    int level_ = 0;
    name_id start_ = none;
    bool has_default_precedence_ = true;
    bool has_tokens_ = false; // without any `%token`, every name without a rule is a terminal

    symbol_id head_ = none;
    bool is_in_alternative_ = false;
    place where_ = nowhere;
    symbol_id precedence_of_ = none;
    int empty_at_ = none; // the lexeme `%empty`
};

} // namespace unleft::detail
