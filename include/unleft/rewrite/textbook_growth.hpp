#pragma once

#include <unleft/rewrite/group_numbering.hpp>
#include <unleft/rewrite/textbook.hpp>

// The book's algorithm can make a grammar exponentially larger. These functions keep that in bounds.
namespace unleft::detail {

/// The rule at which the book's algorithm is sure to be past the size limit, or `none`. The rules are numbered.
/// It counts only the alternatives that will begin with a terminal, and so finds an explosion without building it.
constexpr symbol_id find_explosion(const working_grammar& w, slice<symbol_id> order) {
    buffer<int> counts(order.size, 0);
    for (int i = 0, total = 0; i != order.size; ++i) {
        for (const production& p : w.g.alternatives_of(order[i])) {
            const symbol_id first = w.g.left_edge(p);
            if (first == none) continue;
            const int j = w.member_number[first];
            if (j >= i) continue;
            const int more = j == none ? 1 : counts[j];
            counts[i] += more;
            if ((total += more) > w.size_limit) return order[i];
        }
    }
    return none;
}

/// Runs the book's algorithm inside a group. Its answer is the one that people expect, so it is kept unless it is more
/// than half as large again as the group.
constexpr bool try_textbook(working_grammar& w, slice<symbol_id> group) {
    constexpr int always_small = 64; // symbols, so that an exercise gets the book's answer however much it grows
    const int before = w.g.size_of(group);
    const int allowed = before + (before / 2) > always_small ? before + (before / 2) : always_small;
    const size_bound bound{.symbols = w.size - before + allowed,
                           .items = w.g.items.size + (limits::items_per_symbol * (allowed + always_small))};

    const group_numbering in_order(w, group);
    const checkpoint untouched(w, group);
    w.note(step_kind::order, none, group);
    if (textbook_algorithm(w, group, bound) == none) return true;
    untouched.restore(w);
    w.note(step_kind::too_large, none, group);
    return false;
}

} // namespace unleft::detail
