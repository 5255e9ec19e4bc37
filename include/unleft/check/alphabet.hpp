#pragma once

#include <unleft/analysis/derivable.hpp>
#include <unleft/grammar/flat_grammar.hpp>

#include <initializer_list>

namespace unleft::detail {

/// A terminal as two grammars have it. Either may lack it.
struct letter {
    symbol_id in[2];
};

/// Pairs the terminals of two grammars that have a spelling in common: a name, or an alias such as the `'+'` of
/// ANTLR's `PLUS : '+'`. Quotes are no part of a name.
template <class Grammar>
class alphabet {
public:
    buffer<int> partner[2]; // by symbol: the terminal of the other grammar, or `none`

    constexpr alphabet(const Grammar& one, const Grammar& other) : g_{&one, &other} {
        for (const int side : {0, 1}) partner[side] = buffer<int>(g_[side]->symbols.size, none);
    }

    /// Returns false if one of them is paired already.
    constexpr bool pair(symbol_id one, symbol_id other) {
        if (partner[0][one] != none || partner[1][other] != none) return false;
        partner[0][one] = other;
        partner[1][other] = one;
        return true;
    }

    /// Two names go before a name and an alias, and those before two aliases.
    constexpr void pair_by_spelling() {
        for (const bool alias_of_one : {false, true})
            for (const bool alias_of_other : {false, true}) pair_by(alias_of_one, alias_of_other);
    }

    /// The terminal that stands for the end of the input. A grammar that has none takes the other's word for it, as
    /// the plain notation prints ANTLR's `EOF` like any terminal.
    constexpr symbol_id end_in(int side) const {
        const symbol_id others = g_[1 - side]->end;
        return g_[side]->end != none || others == none ? g_[side]->end : partner[1 - side][others];
    }

    /// The terminals that a sentence of either grammar may hold.
    constexpr buffer<letter> letters() const {
        buffer<letter> found;
        buffer<int> is_used[2] = {find_reachable(*g_[0]), find_reachable(*g_[1])};
        for (const int side : {0, 1}) {
            for (symbol_id symbol = 0; symbol != g_[side]->symbols.size; ++symbol) {
                if (is_used[side][symbol] == 0 || !g_[side]->is_terminal(symbol) || symbol == end_in(side)) continue;
                const symbol_id other = partner[side][symbol];
                if (other != none) is_used[1 - side][other] = 0;
                found.push(side == 0 ? letter{{symbol, other}} : letter{{other, symbol}});
            }
        }
        return found;
    }

    constexpr auto stored(auto& keep) { return keep(partner[0], partner[1]); }

private:
    constexpr name_id spelling(int side, symbol_id symbol, bool is_alias) const {
        const symbol_entry& entry = g_[side]->symbols.data[symbol];
        if (entry.kind >= role::rule || partner[side].data[symbol] != none) return none;
        return is_alias ? entry.alias : entry.name;
    }

    constexpr void pair_by(bool alias_of_one, bool alias_of_other) {
        buffer<symbol_id> by_name(g_[1]->names.size(), none);
        for (symbol_id other = g_[1]->symbols.size - 1; other >= 0; --other)
            if (const name_id name = spelling(1, other, alias_of_other); name != none) by_name[name] = other;
        for (symbol_id one = 0; one != g_[0]->symbols.size; ++one) {
            const name_id own = spelling(0, one, alias_of_one);
            const name_id name = own == none ? none : g_[1]->names.find(g_[0]->names[own]);
            if (name != none && by_name[name] != none) pair(one, by_name[name]);
        }
    }

    const Grammar* g_[2];
};

} // namespace unleft::detail
