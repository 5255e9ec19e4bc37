#pragma once

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/grammar/witnesses.hpp>

// Which alternatives derive a sentence, and which symbols are reached from the start.
namespace unleft::detail {

constexpr bool is_productive(const flat_grammar& g, const witnesses& productive, const production& p) {
    for (int at = p.begin, end = p.end; at != end; ++at)
        if (const item it = g.items.data[at];
            it >= 0 && productive.data[it] == none && g.symbols.data[it].kind >= role::rule)
            return false;
    return true;
}

/// Not 0 for each symbol that the rules in `pending` lead to. With `productive`, dead alternatives lead nowhere.
constexpr buffer<int> find_reachable_from(const flat_grammar& g, buffer<symbol_id> pending,
                                          const witnesses* productive = nullptr) {
    buffer<int> reached(g.symbols.size, 0);
    for (const symbol_id rule : pending) reached.data[rule] = 1;
    while (pending.size != 0) {
        const symbol_id rule = pending.data[--pending.size];
        for (int id = g.symbols.data[rule].first, end = id + g.symbols.data[rule].count; id != end; ++id) {
            if (productive != nullptr && !is_productive(g, *productive, g.productions.data[id])) continue;
            for (int at = g.productions.data[id].begin, stop = g.productions.data[id].end; at != stop; ++at) {
                const item it = g.items.data[at];
                if (it < 0 || reached.data[it] != 0) continue;
                reached.data[it] = 1;
                pending.push(it);
            }
        }
    }
    return reached;
}

/// Not 0 for each symbol that occurs in a sentential form.
constexpr buffer<int> find_reachable(const flat_grammar& g, const witnesses* productive = nullptr) {
    return find_reachable_from(g, buffer<symbol_id>(1, g.start), productive);
}

} // namespace unleft::detail
