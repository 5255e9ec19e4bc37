#pragma once

#include <command/writing/rule_shapes.hpp>
#include <unleft/analysis/first_follow.hpp>

namespace unleft::command {

/// For each terminal, those that can come directly after it in a sentence. `sets` are those of `g`.
inline detail::numbered<detail::symbol_list> next_terminals(const detail::flat_grammar& g,
                                                            const detail::first_follow& sets) {
    detail::set_table after(sets.terminals.size, sets.terminals.size);
    for (const detail::symbol_id rule : g.rules)
        for (const detail::production& p : g.alternatives_of(rule))
            for (int at = p.begin; at != p.end && sets.reachable[rule] != 0; ++at)
                if (g.is_terminal(g.items[at])) sets.add_lookahead(g, p, at + 1, after, sets.element_of[g.items[at]]);
    detail::numbered<detail::symbol_list> next(g.symbols.size);
    for (int row = 1; row != sets.terminals.size; ++row)
        for (const int element : after.elements(after[row]))
            if (element != detail::first_follow::end_of_input)
                next[sets.terminals[row]].push_back(sets.terminals[element]);
    return next;
}

} // namespace unleft::command
