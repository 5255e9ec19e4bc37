#pragma once

#include <unleft/notation/antlr/antlr_scanner.hpp>

#include <string_view>

namespace unleft::detail {

/// What an ANTLR file defines: which definition of each rule counts, and which tokens are just one literal.
/// It is gathered before any rule is read, since lexer rules usually come last.
template <class State>
class antlr_vocabulary : public antlr_scanner<State> {
    using base = antlr_scanner<State>;

public:
    using base::build;
    using base::scan;

    template <class Visitor>
    constexpr void visit_buffers(Visitor& visit) {
        base::visit_buffers(visit);
        visit(definitions_);
        visit(literal_of_);
        visit(token_of_);
    }

protected:
    constexpr bool is_complete() const { return noted_ == this->rules.size; }

    constexpr void begin_vocabulary() {
        definitions_.resize(build.g.names.size(), none);
        literal_of_.resize(build.g.names.size(), none);
        token_of_.resize(build.g.names.size(), none);
    }

    constexpr void note_next_rule() {
        const int name = this->rules[noted_++];
        const int colon = this->rules[noted_++];
        const name_id rule = scan.lexemes[name].name;
        if (definitions_[rule] != none) return;
        definitions_.own();
        definitions_[rule] = name;
        const bool is_fragment = name != 0 && this->is_word(name - 1, "fragment");
        if (!this->names_token(scan.lexemes[name]) || is_fragment || !is_one_literal(colon + 1)) return;
        const name_id literal = scan.lexemes[colon + 1].name;
        literal_of_.own();
        token_of_.own();
        literal_of_[rule] = literal;
        token_of_[literal] = token_of_[literal] == none ? rule : several;
    }

    /// The lexeme of the name in a rule's first definition, or `none`.
    constexpr int definition_of(name_id rule) const { return definitions_.data[rule]; }

    /// The terminal that a token's name or a literal stands for.
    constexpr symbol_id terminal_of(const lexeme& l) {
        const bool is_literal = l.kind == lexeme_kind::quoted;
        const name_id literal = is_literal ? l.name : literal_of_.data[l.name];
        if (literal == none || token_of_.data[literal] < 0)
            return is_literal ? build.literal(l.name, l.where) : build.word(l.name, l.where);
        const symbol_id token = build.word(token_of_.data[literal], l.where);
        if (build.g.symbols.data[token].alias == none) build.add_alias(token, literal);
        return token;
    }

private:
    /// As in ANTLR, a literal that several lexer rules have belongs to none of them.
    static constexpr name_id several = -2;

    /// An action, a predicate or commands such as `-> pushMode(M)` may follow it.
    constexpr bool is_one_literal(int index) const {
        if (scan.lexemes[index].kind != lexeme_kind::quoted || this->text_of(scan.lexemes[index]).empty()) return false;
        if (this->is_code(++index, '{')) index += this->sign_at(index + 1) == '?' ? 2 : 1;
        if (scan.source(scan.lexemes[index]) == "->")
            while (scan.lexemes[index].kind == lexeme_kind::word ||
                   (scan.lexemes[index].kind == lexeme_kind::punctuation && this->sign_at(index) != ';'))
                ++index;
        return this->sign_at(index) == ';';
    }

    int noted_ = 0;
    buffer<int> definitions_;    // by a rule's name
    buffer<name_id> literal_of_; // by a token's name
    buffer<name_id> token_of_;   // by a literal's text
};

} // namespace unleft::detail
