#pragma once

#include <unleft/notation/antlr/antlr_scanner.hpp>

#include <string_view>

namespace unleft::detail {

/// What an ANTLR file defines: which definition of each rule counts, and which tokens are just one literal.
/// It is gathered before any rule is read, since lexer rules usually come last.
template <class State>
class antlr_vocabulary : public antlr_scanner<State> {
    using base = antlr_scanner<State>;

    /// What the file says of one name or literal text. Each may be `none`.
    struct name_entry {
        int definition;  // the lexeme of the name in the first rule that it heads
        name_id literal; // all that this token's rule holds
        name_id token;   // the token that is just this literal
    };

public:
    using base::build;
    using base::scan;

    constexpr auto stored(auto& keep) { return keep(static_cast<base&>(*this), entries_); }

protected:
    constexpr bool is_complete() const { return noted_ == this->rules.size; }

    constexpr void begin_vocabulary() { entries_.resize(build.g.names.size(), {none, none, none}); }

    constexpr void note_next_rule() {
        const auto [name, colon] = this->rules[noted_++];
        const name_id rule = scan.lexemes[name].name;
        if (entries_[rule].definition != none || this->only_lends_tokens(name)) return;
        entries_.own();
        entries_[rule].definition = name;
        const bool is_fragment = name != 0 && this->is_word(name - 1, "fragment");
        if (!this->names_token(scan.lexemes[name]) || is_fragment || !is_one_literal(colon + 1)) return;
        const name_id literal = scan.lexemes[colon + 1].name;
        entries_[rule].literal = literal;
        entries_[literal].token = entries_[literal].token == none ? rule : several;
    }

    /// The lexeme of the name in a rule's first definition, or `none`.
    constexpr int definition_of(name_id rule) const { return entries_.data[rule].definition; }

    /// The terminal that a token's name or a literal stands for.
    constexpr symbol_id terminal_of(const lexeme& l) {
        const bool is_literal = l.kind == lexeme_kind::quoted;
        const name_id literal = is_literal ? l.name : entries_.data[l.name].literal;
        if (literal == none || entries_.data[literal].token < 0)
            return is_literal ? build.literal(l.name, l.where) : build.word(l.name, l.where);
        const symbol_id token = build.word(entries_.data[literal].token, l.where);
        if (build.g.symbols.data[token].alias == none) build.add_alias(token, literal);
        return token;
    }

    /// A literal of a parser rule is a token even if that rule is not read.
    constexpr void note_implicit_token(const lexeme& literal) {
        if (entries_[literal.name].token != none || this->text_of(literal).empty()) return;
        entries_.own();
        entries_[literal.name].token = implicit;
        build.g.token_rules.push({token_form::implicit, none, literal.name, literal.name, literal.where, 0});
    }

private:
    /// As in ANTLR, a literal that several lexer rules have belongs to none of them.
    static constexpr name_id several = -2;
    static constexpr name_id implicit = -3;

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
    buffer<name_entry> entries_; // by name
};

} // namespace unleft::detail
