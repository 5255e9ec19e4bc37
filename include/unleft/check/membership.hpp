#pragma once

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/notation/plain/spelling.hpp>
#include <unleft/parse/engine/derive.hpp>
#include <unleft/parse/plan/program.hpp>

#include <string_view>

// Whether the parser takes a sentence of terminals. Unlike a derivation, that depends on declared precedence.
namespace unleft::detail {

/// A lexer whose positions are indices.
template <class Kinds>
struct kind_list {
    const Kinds& kinds;

    constexpr lookahead look(position at) const {
        const bool is_end = at == static_cast<position>(kinds.size);
        return {.kind = is_end ? end_token : kinds[at], .begin = at, .end = is_end ? at : at + 1};
    }
};

/// `none` in the sentence is a word that is no terminal. Gives why the parser stops, or `no_failure`.
template <class Program>
constexpr stop_reason run_parser(const Program& p, slice<symbol_id> sentence) {
    decltype(p.terminal) kinds; // a dependent type, so that the engines are instantiated only on use
    for (const symbol_id terminal : sentence) {
        token_kind kind = 0;
        while (kind != p.unknown_token() && (terminal == none || p.terminal[kind] != terminal)) ++kind;
        if (kind == end_token && kinds.size + 1 != sentence.size) kind = p.unknown_token();
        if (kind != end_token) kinds.push(kind);
    }
    const kind_list<decltype(kinds)> lexer{kinds};
    ignore_derivation nothing;
    buffer<set_word> expected(p.first.width, 0);
    progress state{.expected = expected.data, .at = 0, .depth_left = unlimited_depth};
    const bool succeeded = derive<all_engines>(p, no_pool{}, lexer, nothing, state, extent::whole_input);
    return succeeded ? stop_reason::no_failure : state.reason;
}

/// The terminal whose name or alias begins `text` in quotes, or in its own angle brackets. Removes it from `text`.
template <class Grammar>
constexpr symbol_id take_quoted_terminal(const Grammar& g, std::string_view& text) {
    for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol) {
        for (const name_id name : {g.symbols[symbol].name, g.symbols[symbol].alias}) {
            if (name == none || !g.is_terminal(symbol)) continue;
            text_buffer spellings[2];
            write_quoted(spellings[0], g.names[name]);
            if (text.front() == '<')
                spellings[1] << g.names[name];
            else
                spellings[1] << text.front() << g.names[name] << text.front();
            for (const text_buffer& spelling : spellings) {
                if (!text.starts_with(view(spelling)) || spelling.empty()) continue;
                const std::string_view rest = part(text, spelling.size, length(text));
                if (!rest.empty() && !contains(" \t\n\r", rest.front())) continue;
                text = rest;
                return symbol;
            }
        }
    }
    return none;
}

/// Terminals by name or alias, with spaces between them. Any other word gives `other`.
template <class Grammar>
constexpr buffer<symbol_id> read_terminals(const Grammar& g, std::string_view text, symbol_id other = none) {
    buffer<symbol_id> sentence;
    while (!text.empty()) {
        int size = 0;
        while (size != length(text) && !contains(" \t\n\r", text.data()[size])) ++size;
        const std::string_view word = part(text, 0, size);
        symbol_id found = size == 0 ? none : find_symbol(g, word, true);
        const int before = length(text);
        if (found == none && contains("'\"<", text.front())) found = take_quoted_terminal(g, text);
        if (length(text) == before) text = part(text, size == 0 ? 1 : size, before);
        if (size != 0) sentence.push(found == none ? other : found);
    }
    return sentence;
}

} // namespace unleft::detail
