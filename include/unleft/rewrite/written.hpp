#pragma once

#include <unleft/grammar/flat_grammar.hpp>

namespace unleft::detail {

/// The rules of `g` as if an author had written them: older markers go, and each production gets its own.
template <class = void>
constexpr flat_grammar written_anew(const flat_grammar& g) {
    flat_grammar fresh = g;
    fresh.symbols.own();
    fresh.productions = {};
    fresh.items = {};
    fresh.split_markers = {};
    fresh.items.make_room(g.items.size + g.productions.size);
    for (const symbol_id rule : g.rules) {
        symbol_entry& entry = fresh.symbols.data[rule];
        entry.first = fresh.productions.size;
        entry.kind = role::rule;
        entry.own_tail = none;
        for (const production& p : g.alternatives_of(rule)) {
            const int begin = fresh.items.size;
            for (int at = p.begin; at != p.end; ++at)
                if (g.items.data[at] >= 0) fresh.items.push(g.items.data[at]);
            fresh.items.push(~fresh.productions.size);
            fresh.productions.push({rule, begin, fresh.items.size, p.where, none, 0});
        }
    }
    // Precedence belongs to the productions that it was declared for.
    fresh.levels = {};
    for (symbol_entry& entry : fresh.symbols) entry.level = 0;
    fresh.written = fresh.productions.size;
    fresh.is_marked = fresh.is_as_written = true;
    return fresh;
}

/// `g` with its rules pointed back to the written productions that its markers refer to.
template <class = void>
constexpr flat_grammar original_of(const flat_grammar& g) {
    flat_grammar original = g;
    original.symbols.own();
    original.rules = {};
    for (symbol_entry& entry : original.symbols) entry.count = 0;
    for (production_id id = 0; id != g.written; ++id) {
        symbol_entry& head = original.symbols.data[g.productions.data[id].head];
        if (head.count++ != 0) continue;
        head.first = id;
        original.rules.push(g.productions[id].head);
    }
    original.is_marked = original.is_as_written = true;
    return original;
}

} // namespace unleft::detail
