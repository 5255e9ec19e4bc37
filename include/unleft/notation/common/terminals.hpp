#pragma once

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/notation/common/words.hpp>

#include <string_view>

namespace unleft::detail {

constexpr bool is_all_digits(std::string_view text) {
    for (const char c : text)
        if (!is_digit(static_cast<unsigned char>(c))) return false;
    return true;
}

/// Whether a terminal is written so that it stands for its own text: quoted, or punctuation, or a number.
constexpr bool is_written_as_literal(const flat_grammar& g, symbol_id terminal) {
    const symbol_entry& entry = g.symbols[terminal];
    return entry.kind != role::bare || !is_wordlike(g.name(terminal)) || is_all_digits(g.name(terminal)) ||
           (entry.alias != none && !g.names[entry.alias].empty() && !is_wordlike(g.names[entry.alias]));
}

/// For `%token PLUS "+"` that is the alias. So it is for a literal that has been renamed with its quotes.
constexpr std::string_view own_text(const flat_grammar& g, symbol_id terminal) {
    const symbol_entry& entry = g.symbols[terminal];
    return entry.alias != none && (entry.kind == role::bare ||
                                   g.name(terminal).starts_with(view(filled_in("\"{0}\"", {g.names[entry.alias]}))))
               ? g.names[entry.alias]
               : g.name(terminal);
}

constexpr bool is_class(token_form form) {
    return form >= token_form::plain_class;
}

constexpr bool has_token_rule(const flat_grammar& g, token_form form) {
    for (const token_rule& rule : g.token_rules)
        if (rule.form == form) return true;
    return false;
}

/// By symbol: 1 for those that stand in a production, and for the literals that a wildcard excludes.
constexpr buffer<int> symbols_in_use(const flat_grammar& g) {
    buffer<int> marks(g.symbols.size, 0);
    for (int at = 0; at != g.items.size; ++at)
        if (g.items.data[at] >= 0) marks.data[g.items.data[at]] = 1;
    for (const exclusion& e : g.exclusions)
        if (g.symbols[e.terminal].kind == role::quoted) marks[e.terminal] = 1;
    return marks;
}

/// By symbol: 1 for the terminals that the grammar's own rules match.
constexpr buffer<int> terminals_with_rules(const flat_grammar& g) {
    buffer<int> marks(g.symbols.size, 0);
    for (const token_rule& rule : g.token_rules)
        if (rule.terminal != none) marks[rule.terminal] = 1;
    return marks;
}

/// Whether a name without a lexer rule matches nothing, and a `%pattern` replaces a lexer rule.
constexpr bool has_antlr_tokens(const flat_grammar& g) {
    return g.is_ordered || !g.lexer_lexemes.empty();
}

/// Whether the grammar's literals and classes are matched character by character, with nothing skipped between them.
constexpr bool is_parsed_by_characters(const flat_grammar& g) {
    for (const token_rule& rule : g.token_rules)
        if (is_class(rule.form)) return true;
    return g.is_of_characters;
}

} // namespace unleft::detail
