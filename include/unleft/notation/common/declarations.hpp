#pragma once

#include <unleft/notation/common/lookalikes.hpp>
#include <unleft/notation/common/reader_job.hpp>
#include <unleft/notation/common/token_declarations.hpp>

#include <string_view>

namespace unleft::detail {

/// Whether `directive` begins a line that `declarations` reads.
constexpr bool is_declaration_name(std::string_view directive) {
    return is_one_of(directive, {"%start", "%token", "%left", "%right", "%nonassoc", "%precedence"});
}

/// The declarations that the plain, EBNF and indented notations share: a directive, with its operands on the same line.
class declarations {
public:
    /// The terminals of `%token` and of the lines of precedence.
    constexpr slice<symbol_id> terminals() const { return declared_.all(); }

    /// Reads the line whose directive is next.
    constexpr void read_line(reader_state& text) {
        const lexeme& directive = text.current();
        const std::string_view name = text.scan.source(directive);
        if (declares_tokens(name)) {
            if (const symbol_id terminal = read_token_declaration(text); terminal != none) declared_.push(terminal);
            return;
        }
        ++text.next;
        const auto has_operand = [&] {
            return text.current().where.line == directive.where.line && text.current().kind != lexeme_kind::end;
        };
        if (!has_operand())
            return text.refuse(fault::bad_declaration, directive, "`{0}` names nothing",
                               "write the names after it, on the same line");
        if (name == "%start") {
            const lexeme& start = text.scan.lexemes[text.next++];
            if (start.kind != lexeme_kind::word || has_operand())
                return text.refuse(fault::bad_declaration, directive, "`{0}` takes the name of one rule",
                                   "write it as in `%start program`");
            return text.build.set_start(start.name, start.where);
        }
        lists_tokens_ = lists_tokens_ || name == "%token";
        const int level = name == "%token" ? 0 : text.build.add_level(grouping_of(name));
        for (; has_operand(); ++text.next) {
            const symbol_id terminal = read_terminal(text, text.current());
            if (terminal == none) return;
            declared_.push(terminal);
            if (level != 0) text.build.set_level(terminal, level, text.current().where);
        }
    }

    /// Reads the `%prec` that is next, and returns its terminal. `is_last` says whether the alternative ends just after
    /// that terminal, as it must.
    constexpr symbol_id read_prec(reader_state& text, bool is_last) {
        const lexeme& directive = text.scan.lexemes[text.next++];
        if (!is_last) {
            text.refuse(fault::bad_declaration, directive, "`{0}` takes one terminal, at the end of the alternative",
                        "write it as in `e -> - e %prec NEGATE`");
            return none;
        }
        const lexeme& named = text.scan.lexemes[text.next++];
        if (named.kind == lexeme_kind::word && always_means_empty(text.text_of(named)))
            return text.build.no_precedence();
        has_prec_ = true;
        return read_terminal(text, named);
    }

    /// For another declaration that names a terminal.
    constexpr void declare(reader_state& text, const lexeme& named) {
        if (const symbol_id terminal = read_terminal(text, named); terminal != none) declared_.push(terminal);
    }

    /// For when all the rules have been read.
    constexpr void check(reader_state& text) const {
        for (const lexeme& word : words_)
            if (text.build.is_defined(word.name))
                text.refuse(fault::bad_declaration, word, "`{0}` heads a rule, so it is not a terminal",
                            "remove it here, or rename the rule");
        if (lists_tokens_) refuse_undeclared(text.build);
        if (has_prec_) refuse_prec_without_level(text.build);
    }

    constexpr auto stored(auto& keep) { return keep(declared_, words_); }

private:
    constexpr symbol_id read_terminal(reader_state& text, const lexeme& l) {
        const std::string_view name = text.text_of(l);
        if (l.kind == lexeme_kind::quoted && !name.empty()) return text.build.literal(l.name, l.where);
        if ((l.kind != lexeme_kind::word && l.kind != lexeme_kind::punctuation) || name.empty() ||
            always_means_empty(name)) {
            text.refuse(fault::bad_declaration, l, "expected a terminal, found `{0}`", "quote it if it is a terminal");
            return none;
        }
        words_.push(l);
        return text.build.word(l.name, l.where);
    }

    constexpr void refuse_undeclared(builder& build) const {
        buffer<int> is_declared(build.g.symbols.size, 0);
        for (const symbol_id terminal : declared_) {
            const symbol_id word = build.known_word(build.g.symbols[terminal].name);
            if (word != none) is_declared[word] = 1;
        }
        for (symbol_id symbol = 0; symbol != build.g.symbols.size && !build.g.problem; ++symbol) {
            if (build.g.symbols[symbol].kind == role::quoted || build.g.is_rule(symbol) || is_declared[symbol] != 0)
                continue;
            if (is_wordlike(build.g.name(symbol)) && !build.is_no_precedence(symbol))
                build.refuse_undefined(build.g.name(symbol), build.g.symbols[symbol].where,
                                       "give it a rule, add it to `%token`, or quote it", declared_.all());
        }
    }

    static constexpr void refuse_prec_without_level(builder& build) {
        const auto has_level = [&](symbol_id terminal) {
            return terminal != none && build.g.symbols[terminal].level != 0;
        };
        for (const production& p : build.g.productions) {
            if (p.precedence_of == none || build.is_no_precedence(p.precedence_of)) continue;
            const name_id name = build.g.symbols[p.precedence_of].name;
            if (!has_level(build.known_word(name)) && !has_level(build.known_literal(name)))
                build.g.problem.report(
                    fault::bad_declaration, p.where, "`%prec {0}` names a terminal without a precedence",
                    "give it one, as in `%left {0}`, or write `%prec ε` for none", {build.g.names[name]});
        }
    }

    buffer<symbol_id> declared_;
    buffer<lexeme> words_; // the unquoted operands, none of which may head a rule
    bool lists_tokens_ = false;
    bool has_prec_ = false;
};

} // namespace unleft::detail
