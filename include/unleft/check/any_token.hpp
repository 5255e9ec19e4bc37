#pragma once

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/parse/plan/wildcards.hpp>

#include <string_view>

namespace unleft::detail {

/// The terminal that stands for every token which a grammar with wildcards does not name.
inline constexpr std::string_view any_other_token = "<other token>";

/// Writes out ANTLR's `.` and `~x` over all the terminals, and `any_other_token`.
template <class Grammar>
constexpr void write_out_over_all_tokens(Grammar& g) {
    if (!has_wildcards(g)) return;
    if (find_symbol(g, any_other_token, true) == none)
        g.add_symbol(g.names.intern(any_other_token), role::bare, nowhere);
    buffer<symbol_id> tokens;
    for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
        if (g.is_terminal(symbol) && !is_wildcard(g, symbol)) tokens.push(symbol);
    write_out_wildcards(g, tokens.all());
}

} // namespace unleft::detail
