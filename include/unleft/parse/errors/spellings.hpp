#pragma once

#include <unleft/lex/lexicon.hpp>
#include <unleft/lex/token_kinds.hpp>
#include <unleft/parse/errors/wording.hpp>

// The part of a `wording` that the grammar itself gives.
namespace unleft::detail {

template <class IsSpelt>
constexpr wording_table spellings_of(const flat_grammar& g, IsSpelt is_spelt) {
    wording_table table;
    table.add(""); // the end of the input
    for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
        if (g.is_terminal(symbol))
            table.add(g.symbols[symbol].nature == trait::ordinary && is_spelt(symbol) ? own_text(g, symbol) : "");
    table.kinds = table.begins.size - 1;
    return table;
}

/// For a grammar in yacc's notation. `none` if it has no `error`.
template <class OnUse = void>
constexpr symbol_id error_terminal(const flat_grammar& g) {
    for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
        if (g.symbols.data[symbol].kind == role::bare && g.name(symbol) == "error") return symbol;
    return none;
}

} // namespace unleft::detail
