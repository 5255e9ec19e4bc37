#pragma once

#include <unleft/rewrite/group_numbering.hpp>
#include <unleft/rewrite/working_grammar.hpp>

namespace unleft::detail {

enum class factor_when : unsigned char {
    always,
    it_pays, // the grammar gets smaller, or the shared symbol is a member of the numbered group
};

/// A → αβ1 | αβ2 | γ  becomes  A → αA' | γ,  A' → β1 | β2. A marker counts as a symbol in α.
class rule_factoring {
public:
    constexpr rule_factoring(working_grammar& w, symbol_id rule)
        : w_(w), g_(w.g), rule_(rule), bodies_(w.g.alternatives_of(rule)) {}

    /// The new rules are not factored yet.
    constexpr void run(factor_when when) {
        if (!link_by_first_symbol()) return;
        alternatives result;
        for (int index = 0; index != bodies_.size; ++index) {
            if (leader_[index] == index && next_[index] != none) factor_set(index, when);
            if (leader_[index] != none) result.push(bodies_[index]);
        }
        if (result.size != bodies_.size) replace(rule_, result, when);
    }

private:
    /// Factoring on its own has no limit on size to watch, so it need not measure the rests again at each level of
    /// helpers.
    constexpr void replace(symbol_id rule, const alternatives& replacement, factor_when when) {
        if (when == factor_when::always)
            g_.replace(rule, replacement.all());
        else
            w_.replace(rule, replacement);
    }

    /// Chains the alternatives that begin alike. Returns false if there are none.
    constexpr bool link_by_first_symbol() {
        next_ = leader_ = buffer<int>(bodies_.size, none);
        bool any = false;
        int last_empty = none;
        for (int index = 0; index != bodies_.size; ++index) {
            const production& p = bodies_.data[index];
            leader_.data[index] = index;
            if (p.begin != p.end && g_.items.data[p.begin] < 0) continue;
            const int last = p.begin == p.end ? last_empty : w_.last_beginning_with[g_.items.data[p.begin]];
            if (last != none && bodies_.data[last].rank != p.rank) continue; // a parser must still tell them apart
            if (last != none) {
                next_.data[last] = index;
                leader_.data[index] = leader_.data[last];
                any = true;
            }
            if (p.begin == p.end)
                last_empty = index;
            else
                w_.last_beginning_with.set(g_.items.data[p.begin], index);
        }
        for (const production& p : bodies_)
            if (p.begin != p.end && g_.items.data[p.begin] >= 0) w_.last_beginning_with.erase(g_.items.data[p.begin]);
        return any;
    }

    /// Compares column by column, so that the work is no more than the symbols that are factored out.
    constexpr int common_prefix(int leader) const {
        const production& first = bodies_[leader];
        for (int length = 0;; ++length) {
            if (first.begin + length == first.end) return length;
            for (int index = next_.data[leader]; index != none; index = next_.data[index])
                if (const production& p = bodies_.data[index];
                    p.begin + length == p.end || g_.items.data[p.begin + length] != g_.items.data[first.begin + length])
                    return length;
        }
    }

    constexpr void factor_set(int leader, factor_when when) {
        const int length = common_prefix(leader);
        const production shared = prefix(bodies_[leader], length);
        alternatives rests;
        bool all_equal = true;
        for (int index = leader; index != none; index = next_[index]) {
            rests.push(after(bodies_[index], length));
            all_equal = all_equal && rests.back().begin == rests.back().end;
        }
        const bool pays = (rests.size - 1LL) * g_.length(shared) > 2 || member_at_left_edge(w_, shared) != none;
        if (when == factor_when::it_pays && !pays) return;

        for (int index = next_[leader]; index != none; index = next_[index]) leader_[index] = none;
        if (all_equal) return;
        const symbol_id helper = g_.add_primed(rule_, role::piece);
        replace(helper, rests, when);
        bodies_[leader] = g_.joined(shared, helper);
    }

    working_grammar& w_;
    flat_grammar& g_;
    symbol_id rule_;
    alternatives bodies_;
    buffer<int> next_;   // the next alternative that begins alike
    buffer<int> leader_; // the first that does; `none` once the alternative has moved into a helper
};

/// Whether two alternatives begin with the same symbol, or are both empty. Most rules have no such two, and this tells
/// it without copying anything.
constexpr bool has_common_beginning(working_grammar& w, symbol_id rule) {
    const int first = w.g.symbols.data[rule].first;
    const int end = first + w.g.symbols.data[rule].count;
    if (end - first < 2) return false;
    const int walk = ++w.walks;
    int empty_ones = 0;
    for (int id = first; id != end; ++id) {
        const int begin = w.g.productions.data[id].begin;
        if (begin == w.g.productions.data[id].end) {
            ++empty_ones;
        } else if (const item it = w.g.items.data[begin]; it >= 0 && w.last_walk_at.exchange(it, walk) == walk) {
            return true;
        }
    }
    return empty_ones > 1;
}

constexpr void factor_rule(working_grammar& w, symbol_id rule, factor_when when) {
    if (has_common_beginning(w, rule)) rule_factoring(w, rule).run(when);
}

} // namespace unleft::detail
