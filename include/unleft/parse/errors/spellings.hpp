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

} // namespace unleft::detail
