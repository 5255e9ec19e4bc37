#pragma once

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/lex/token.hpp>

namespace unleft::detail {

/// A terminal's kind in every parser of the grammar.
constexpr buffer<token_kind> token_kinds(const flat_grammar& g) {
    buffer<token_kind> kinds(g.symbols.size, none);
    token_kind last = end_token;
    for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
        if (g.symbols.data[symbol].kind < role::rule) kinds.data[symbol] = ++last;
    return kinds;
}

} // namespace unleft::detail
