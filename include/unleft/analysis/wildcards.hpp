#pragma once

#include <unleft/grammar/flat_grammar.hpp>

#include <string_view>

namespace unleft::detail {

constexpr bool is_wildcard(const flat_grammar& g, symbol_id symbol) {
    return g.symbols.data[symbol].nature == trait::wildcard && g.is_terminal(symbol);
}

constexpr bool has_wildcards(const flat_grammar& g) {
    for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
        if (is_wildcard(g, symbol)) return true;
    return false;
}

/// The terminal that stands for every token which a grammar with wildcards does not name.
inline constexpr std::string_view any_other_token = "<other token>";

/// Adds an alternative to a terminal that is becoming a group. Like any bracket, that does not show in a tree. In a
/// grammar as written the alternative counts as written too, and has a marker.
constexpr void add_to_group(flat_grammar& g, symbol_id group, slice<item> body) {
    symbol_entry& entry = g.symbols[group];
    if (entry.kind != role::group) {
        entry.kind = role::group;
        entry.level = 0;
        entry.first = g.productions.size;
        g.rules.push(group);
    }
    const int begin = g.items.size;
    g.items.append(body);
    if (g.is_as_written && g.written == g.productions.size) g.items.push(~g.written++);
    g.productions.push({group, begin, g.items.size, entry.where, none, 0});
    ++entry.count;
}

/// Makes each of ANTLR's `.` and `~x` a group with an alternative for each of `tokens` that it matches. A wildcard that
/// matches none, or is itself among the tokens, stays a terminal.
constexpr void write_out_wildcards(flat_grammar& g, slice<symbol_id> tokens) {
    g.symbols.own();
    buffer<symbol_id> excluded_from(g.symbols.size, none);
    buffer<int> is_token(g.symbols.size, 0);
    for (const symbol_id token : tokens) is_token[token] = 1;
    for (symbol_id wildcard = 0; wildcard != g.symbols.size; ++wildcard) {
        if (!is_wildcard(g, wildcard) || is_token[wildcard] != 0) continue;
        for (const exclusion& e : g.exclusions)
            if (e.wildcard == wildcard) excluded_from[e.terminal] = wildcard;
        for (const symbol_id& token : tokens)
            if (token != g.end && excluded_from[token] != wildcard)
                add_to_group(g, wildcard, {.data = &token, .size = 1});
    }
}

/// The same for input that has tokens beyond those that the grammar's rules name. `g.other` then stands for them.
constexpr void write_out_wildcards_for_any_token(flat_grammar& g, std::string_view other = "any other token") {
    g.other = find_symbol(g, other, true);
    if (g.other == none) g.other = g.add_symbol(g.names.intern(other), role::bare, nowhere);
    buffer<symbol_id> tokens;
    for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
        if (g.is_terminal(symbol) && !is_wildcard(g, symbol) && !g.name(symbol).empty()) tokens.push(symbol);
    write_out_wildcards(g, tokens.all());
}

/// For the checks, whose sentences name that terminal.
template <class Grammar>
constexpr void write_out_over_all_tokens(Grammar& g) {
    if (has_wildcards(g)) write_out_wildcards_for_any_token(g, any_other_token);
}

template <class = void>
constexpr flat_grammar with_wildcards_written_out(flat_grammar g) {
    if (has_wildcards(g)) write_out_wildcards_for_any_token(g);
    return g;
}

} // namespace unleft::detail
