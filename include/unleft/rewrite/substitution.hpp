#pragma once

#include <unleft/rewrite/direct_recursion.hpp>
#include <unleft/rewrite/group_numbering.hpp>
#include <unleft/rewrite/working_grammar.hpp>

#include <cassert>

// Writing one rule out in another.
namespace unleft::detail {

/// A → α X γ with X at `position`, and the body δ, give A → α δ γ.
constexpr production substituted(flat_grammar& g, const production& outer, int position, const production& delta) {
    const int begin = g.items.size;
    g.append_body(prefix(outer, position));
    g.append_body(delta);
    g.append_body(after(outer, position + 1));
    return g.body_since(begin, outer);
}

/// Pushes A → α δ γ for each X → δ, so that they come off the stack in the order of the alternatives of X.
constexpr void push_substituted(flat_grammar& g, const production& outer, int position, alternatives& stack) {
    const slice<production> deltas = g.alternatives_of(g.items[outer.begin + position]);
    assert(!deltas.empty() && "only a rule is written out");
    for (int index = deltas.size; index-- != 0;) stack.push(substituted(g, outer, position, deltas[index]));
}

/// How large a grammar may become: its size, and the number of items, which counts markers and old bodies too.
struct size_bound {
    int symbols;
    int items;
};

/// The alternatives of Ai while the rules A1, …, Ai−1 are substituted at their left edge.
///
/// The book makes a pass over all alternatives for each j. This takes one alternative through all passes, with the same
/// result. It copies a body only once no pass changes it any more: with `substituted`, a ring of n rules would take n²
/// items. It also stops as soon as the rule is too large.
class left_edge_substitution {
public:
    constexpr left_edge_substitution(working_grammar& w, symbol_id rule, size_bound bound)
        : w_(w), g_(w.g), rule_(rule), i_(w.member_number[rule]), most_items_(bound.items),
          changes_rule_(begins_with_member_below(w, rule, i_)) {
        assert(i_ != none && "the rules are numbered");
        if (!changes_rule_) return;
        room_ = bound.symbols - w.size + g_.size_of(rule) - 1;
        expand(rule, g_.empty_production(rule), g_.empty_production(rule), 0, 0);
    }

    /// Goes to the next alternative Ai → Aj γ with j < i, and keeps those before it. Returns Aj, or `none` at the end.
    constexpr symbol_id next_earlier_rule() {
        while (open_.size != 0 && room_ >= 0 && g_.items.size <= most_items_) {
            expansion& top = open_.data[open_.size - 1];
            if (top.next == top.end) {
                --open_.size;
                continue;
            }
            const production p = g_.productions.data[top.next++];
            const int first = first_symbol_position(g_, p);
            const int j = first == p.end ? none : w_.member_number[g_.items.data[first]];
            if (j >= top.least_j && j < i_) return g_.items.data[first];
            if (first == p.end && open_.size - 1 != top.base) {
                look_again(in_place(p), top.least_j); // δ is empty, so γ comes to the left edge
            } else {
                result_.push(in_place(p));
                room_ -= g_.length(result_.back());
            }
        }
        return none;
    }

    /// Puts the alternatives of Aj in its place, in the alternative that `next_earlier_rule` has stopped at.
    constexpr void substitute(symbol_id a_j) {
        const production& p = g_.productions[open_.back().next - 1];
        const int position = first_symbol_position(g_, p) - p.begin;
        if (w_.log != nullptr) used_.push(a_j);
        expand(a_j, prefix(p, position), after(p, position + 1), open_.back().base, w_.member_number[a_j] + 1);
    }

    /// Returns false, and leaves the rule as it was, if the grammar would outgrow the bound.
    constexpr bool commit() {
        if (!changes_rule_) return true;
        if (open_.size != 0) return false;
        w_.note(step_kind::substitute, rule_, used_.all());
        w_.replace(rule_, result_);
        return true;
    }

private:
    /// The alternatives of a rule that is being substituted between `before` (markers only) and `behind`.
    struct expansion {
        production_id next;
        production_id end;
        production before;
        production behind;
        int base;    // the expansion that holds the alternative of Ai
        int least_j; // the passes for earlier rules are over
    };

    constexpr void expand(symbol_id rule, const production& before, const production& behind, int base, int least_j) {
        const symbol_entry& entry = g_.symbols[rule];
        open_.push({entry.first, entry.first + entry.count, before, behind, base, least_j});
    }

    constexpr void look_again(const production& p, int least_j) {
        g_.productions.push(p);
        open_.push({g_.productions.size - 1, g_.productions.size, prefix(p, 0), prefix(p, 0), open_.size, least_j});
    }

    /// `p` with all that surrounds it.
    constexpr production in_place(const production& p) {
        const int base = open_.back().base;
        if (base == open_.size - 1) return p;
        const int begin = g_.items.size;
        for (int depth = base + 1; depth != open_.size; ++depth)
            if (open_.data[depth].before.begin != open_.data[depth].before.end) g_.append_body(open_[depth].before);
        g_.append_body(p);
        for (int depth = open_.size - 1; depth != base; --depth) g_.append_body(open_.data[depth].behind);
        return g_.body_since(begin, g_.productions[open_[base].next - 1]);
    }

    working_grammar& w_;
    flat_grammar& g_;
    symbol_id rule_;
    int i_;
    int most_items_;
    bool changes_rule_;
    int room_ = 0;           // for further symbols
    buffer<expansion> open_; // a stack, with the alternatives of Ai at the bottom
    alternatives result_;
    buffer<symbol_id> used_;
};

} // namespace unleft::detail
