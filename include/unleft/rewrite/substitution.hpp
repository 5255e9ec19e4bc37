#pragma once

#include <unleft/rewrite/direct_recursion.hpp>
#include <unleft/rewrite/group_numbering.hpp>
#include <unleft/rewrite/workbench.hpp>

namespace unleft::detail {

/// For j = 1 … i − 1, replaces each Ai → Aj γ by Ai → δ γ for every Aj → δ. The rules are numbered in their order.
///
/// The book makes a pass for each j. This goes depth first instead, with the same result: it builds no alternative
/// that a later pass would replace, and it can stop as soon as the rule is too large.
class substitution {
public:
    constexpr substitution(workbench& w, symbol_id rule, int item_limit)
        : w_(w), g_(w.g), rule_(rule), i_(w.member_number[rule]), item_limit_(item_limit) {}

    /// Returns false, and leaves the rule as it was, if the grammar would outgrow `size_limit`.
    constexpr bool run(int size_limit) {
        int room = size_limit - w_.size + g_.size_of(rule_) - 1;
        descend(rule_, g_.empty_production(rule_), g_.empty_production(rule_), 0, 0);
        while (levels_.size != 0) {
            level& top = levels_.data[levels_.size - 1];
            if (top.next == top.end) {
                --levels_.size;
                continue;
            }
            const production p = g_.productions.data[top.next++];
            const int first = first_symbol_position(g_, p);
            const int j = first == p.end ? none : w_.member_number[g_.items.data[first]];
            if (j >= top.least_j && j < i_) {
                if (w_.log != nullptr) used_.push(g_.items[first]);
                descend(g_.items.data[first], prefix(p, first - p.begin), after(p, first - p.begin + 1), top.base,
                        j + 1);
            } else if (first == p.end && levels_.size - 1 != top.base) {
                look_again(in_place(p), top.least_j); // δ is empty, so γ comes to the left edge
            } else {
                result_.push(in_place(p));
                room -= g_.length(result_.back());
            }
            if (room < 0 || g_.items.size > item_limit_) return false;
        }
        w_.note(step_kind::substitute, rule_, used_.all());
        w_.replace(rule_, result_);
        return true;
    }

private:
    /// The alternatives of a rule that is being substituted between `before` (markers only) and `behind`.
    struct level {
        production_id next;
        production_id end;
        production before;
        production behind;
        int base;    // the level that holds the alternative being expanded
        int least_j; // the passes for earlier rules are over
    };

    constexpr void descend(symbol_id rule, const production& before, const production& behind, int base, int least_j) {
        const symbol_entry& entry = g_.symbols.data[rule];
        levels_.push({entry.first, entry.first + entry.count, before, behind, base, least_j});
    }

    constexpr void look_again(const production& p, int least_j) {
        g_.productions.push(p);
        levels_.push({g_.productions.size - 1, g_.productions.size, prefix(p, 0), prefix(p, 0), levels_.size, least_j});
    }

    /// `p` with all that surrounds it.
    constexpr production in_place(const production& p) {
        const int base = levels_.back().base;
        if (base == levels_.size - 1) return p;
        const int begin = g_.items.size;
        for (int depth = base + 1; depth != levels_.size; ++depth)
            if (levels_.data[depth].before.begin != levels_.data[depth].before.end)
                g_.append_body(levels_.data[depth].before);
        g_.append_body(p);
        for (int depth = levels_.size - 1; depth != base; --depth) g_.append_body(levels_.data[depth].behind);
        return g_.body_since(begin, g_.productions[levels_[base].next - 1]);
    }

    workbench& w_;
    flat_grammar& g_;
    symbol_id rule_;
    int i_;
    int item_limit_;
    buffer<level> levels_;
    alternatives result_;
    buffer<symbol_id> used_;
};

/// One turn of the outer loop of the Dragon Book's algorithm. Returns false once the grammar is past a limit.
constexpr bool textbook_step(workbench& w, symbol_id rule, int size_limit, int item_limit) {
    const flat_grammar& g = w.g;
    const symbol_entry& entry = g.symbols.data[rule];
    const int i = w.member_number[rule];
    bool begins_with_earlier = false;
    bool begins_with_itself = false;
    for (int id = entry.first; id != entry.first + entry.count; ++id) {
        const int j = member_at_left_edge(w, g.productions.data[id]);
        begins_with_earlier = begins_with_earlier || (j != none && j < i);
        begins_with_itself = begins_with_itself || j == i;
    }
    if (begins_with_earlier && !substitution(w, rule, item_limit).run(size_limit)) return false;
    if (begins_with_earlier || begins_with_itself) remove_direct_recursion(w, rule);
    return w.size <= size_limit;
}

/// The rule at which the book's algorithm is sure to be past the size limit, or `none`. The rules are numbered.
/// It counts only the alternatives that will begin with a terminal, and so finds an explosion without building it.
constexpr symbol_id find_explosion(const workbench& w, slice<symbol_id> order) {
    const flat_grammar& g = w.g;
    buffer<int> counts(order.size, 0);
    for (int i = 0, total = 0; i != order.size; ++i) {
        for (int id = g.symbols.data[order.data[i]].first, end = id + g.symbols.data[order.data[i]].count; id != end;
             ++id) {
            const symbol_id first = g.left_edge(g.productions.data[id]);
            if (first == none || w.member_number[first] >= i) continue;
            const int more = w.member_number[first] == none ? 1 : counts.data[w.member_number[first]];
            counts.data[i] += more;
            if ((total += more) > w.size_limit) return order[i];
        }
    }
    return none;
}

/// Runs the book's algorithm inside a group, and keeps the answer only if it is small.
constexpr bool try_textbook(workbench& w, slice<symbol_id> group) {
    constexpr int always_small = 64;
    const int before = w.g.size_of(group);
    const int allowed = before + (before / 2) > always_small ? before + (before / 2) : always_small;
    const int size_limit = w.size - before + allowed;
    const int item_limit = w.g.items.size + (limits::items_per_symbol * (allowed + always_small));

    const group_numbering in_order(w, group);
    const checkpoint untouched(w, group);
    w.note(step_kind::order, none, group);
    for (const symbol_id rule : group) {
        if (textbook_step(w, rule, size_limit, item_limit)) continue;
        untouched.restore(w);
        w.note(step_kind::too_large, none, group);
        return false;
    }
    return true;
}

} // namespace unleft::detail
