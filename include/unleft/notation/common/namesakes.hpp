#pragma once

#include <unleft/grammar/flat_grammar.hpp>

namespace unleft::detail {

/// In yacc and ANTLR, `'a'` and a token `a` are two terminals; in the plain notation they are one. So that they
/// print as two, the token is renamed `<a>`. Of two literals with one text, the later is renamed with its quotes.
///
/// `Grammar` is `flat_grammar`. It is a parameter so that only a program that reads such files compiles this.
template <class Grammar>
class namesakes {
public:
    /// `fixed` is a token that keeps its name whatever else has it, or `none`.
    static constexpr void keep_apart(Grammar& g, symbol_id fixed = none) {
        buffer<symbol_id> owners(g.names.size(), none);
        if (fixed != none) owners[g.symbols[fixed].name] = fixed;
        for (const role kind : {role::quoted, role::bare})
            for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
                if (g.symbols.data[symbol].kind == kind) claim(g, owners.data[g.symbols.data[symbol].name], symbol);
    }

private:
    static constexpr void claim(Grammar& g, symbol_id& owner, symbol_id symbol) {
        if (owner == none) owner = symbol;
        if (owner == symbol) return;
        symbol_entry& entry = g.symbols[symbol];
        const name_id old = entry.name;
        const bool is_literal = entry.kind == role::quoted;
        text_buffer name = filled_in(is_literal ? "\"{0}\"" : "<{0}>", {g.names[old]});
        while (g.names.find(view(name)) != none) name << '\'';
        entry.name = g.names.intern(view(name));
        if (is_literal && entry.alias == none) entry.alias = old; // it still matches its text
    }
};

} // namespace unleft::detail
