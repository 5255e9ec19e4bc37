#pragma once

#include <unleft/analysis/left_corners.hpp>
#include <unleft/grammar/limits.hpp>
#include <unleft/support/set_table.hpp>

#include <cassert>

namespace unleft::detail {

/// How the rules of a grammar without left recursion begin: their FIRST sets, with ε, and their heights in the
/// left-corner order. Unlike `first_follow`, it can go on to learn the rules that a rewrite adds.
///
/// `Grammar` is `flat_grammar`. It is a parameter so that only a program that uses this compiles it.
template <class Grammar>
class beginnings {
public:
    /// The element for ε.
    static constexpr int empty = 0;

    constexpr bool done() const { return is_too_large_ || (!entries_.empty() && learnt_ == corners_.parts.nodes.size); }
    constexpr bool is_too_large() const { return is_too_large_; }

    constexpr long long cost_for(const Grammar& g) const {
        return entries_.empty() ? left_corners::cost_for(g) : cost_of_alternatives(2 * per_step);
    }
    constexpr long long cost_of_alternatives(int count) const {
        constexpr long long per_call = 100; // statements
        constexpr long long per_alternative = 50;
        constexpr long long per_word = 12; // of a set, which is cleared, united and counted
        return per_call + ((per_alternative + (per_word * first_.width)) * count);
    }

    constexpr void advance(const Grammar& g) {
        if (!corners_.done()) return corners_.advance(g);
        if (entries_.empty()) return number_terminals(g);
        for (int seen = 0; seen < per_step && !done(); ++learnt_) {
            const symbol_id symbol = corners_.parts.nodes.data[learnt_];
            if (g.symbols.data[symbol].kind >= role::rule) learn(g, symbol);
            seen += g.symbols.data[symbol].count + 1;
        }
    }

    /// The symbols that the grammar had at first. A rule comes after those that it begins with.
    constexpr slice<symbol_id> from_the_lowest() const { return corners_.parts.nodes.all(); }

    /// The rules that `rule` begins with must be known.
    constexpr void learn(const Grammar& g, symbol_id rule) {
        if (rule >= entries_.size) entries_.resize(rule + 1, {});
        entry found{.index = first_.add_row(), .height = 1, .is_nullable = false};
        for (const production& p : g.alternatives_of(rule)) {
            add_first(g, p, first_, found.index);
            for (int at = p.begin; at != p.end; ++at) {
                if (g.items.data[at] < 0) continue;
                const entry& corner = entries_.data[g.items.data[at]];
                assert((corner.height != 0 || g.symbols.data[g.items.data[at]].kind < role::rule) && "it is known");
                if (corner.height >= found.height) found.height = corner.height + 1;
                if (!corner.is_nullable) break;
            }
        }
        found.is_nullable = has(first_[found.index], empty);
        entries_.data[rule] = found;
    }

    /// For the last symbols that were learnt.
    constexpr void forget_from(symbol_id symbol) {
        if (symbol >= entries_.size) return;
        assert(entries_.back().index - entries_[symbol].index == entries_.size - 1 - symbol && "they came last");
        first_.drop_rows_from(entries_[symbol].index);
        entries_.size = symbol;
    }

    /// 0 for a terminal. A rule is higher than those that it begins with.
    constexpr int height(symbol_id symbol) const { return entries_.data[symbol].height; }
    constexpr bool is_nullable(symbol_id symbol) const { return entries_.data[symbol].is_nullable; }

    constexpr bool is_nullable(const Grammar& g, const production& p) const {
        for (int at = p.begin; at != p.end; ++at)
            if (g.items.data[at] >= 0 && !entries_.data[g.items.data[at]].is_nullable) return false;
        return true;
    }

    /// Whether the two can begin with the same token, or one of them can be empty.
    constexpr bool may_begin_alike(symbol_id one, symbol_id other) const {
        const entry& a = entries_.data[one];
        const entry& b = entries_.data[other];
        if (a.is_nullable || b.is_nullable) return true;
        if (a.height == 0) return b.height == 0 ? one == other : has(first_[b.index], a.index);
        if (b.height == 0) return has(first_[a.index], b.index);
        return first_.first_common(first_[a.index], first_[b.index]) != none;
    }

    /// The element for the terminal that `p` begins with, or `none` if it begins otherwise.
    constexpr int leading_token(const Grammar& g, const production& p) const {
        if (p.begin == p.end || g.items.data[p.begin] < 0) return none;
        const entry& first = entries_.data[g.items.data[p.begin]];
        return first.height == 0 ? first.index : none;
    }

    /// Empty sets of the right width.
    constexpr set_table new_sets(int rows) const { return {rows, elements_}; }

    /// Adds FIRST of `p` to a row, with ε if all of `p` can be empty.
    constexpr void add_first(const Grammar& g, const production& p, set_table& sets, int row) const {
        const int first_word = row * sets.width;
        const set_word had_empty = sets.bits.data[first_word] & 1U;
        for (int at = p.begin; at != p.end; ++at) {
            if (g.items.data[at] < 0) continue;
            const entry& next = entries_.data[g.items.data[at]];
            if (next.height == 0)
                sets.insert(row, next.index);
            else
                sets.unite(row, first_[next.index]);
            if (next.is_nullable) continue;
            sets.bits.data[first_word] = (sets.bits.data[first_word] & ~set_word{1}) | had_empty;
            return;
        }
        sets.insert(row, empty);
    }

    constexpr void resume() {
        entries_.own();
        first_.bits.own();
    }

    constexpr auto stored(auto& keep) { return keep(corners_, first_, entries_); }

private:
    static constexpr int per_step = 256; // symbols and alternatives, so that a step fits in a stage
    /// Factoring adds rows, and can do without the sets, so it takes only a part of what an analysis may.
    static constexpr long long most_bits = limits::set_table_bits / 8;

    struct entry {
        int index; // a terminal's element, or a rule's row
        int height;
        bool is_nullable;
    };

    constexpr void number_terminals(const Grammar& g) {
        assert(!corners_.is_left_recursive() && "heights need a left-corner order");
        entries_.resize(g.symbols.size, {});
        for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
            if (g.symbols.data[symbol].kind < role::rule) entries_.data[symbol].index = elements_++;
        first_ = new_sets(0);
        is_too_large_ = static_cast<long long>(g.symbols.size - elements_) * elements_ > most_bits;
    }

    left_corners corners_;
    buffer<entry> entries_; // by symbol
    set_table first_;
    int elements_ = 1;
    int learnt_ = 0;
    bool is_too_large_ = false;
};

} // namespace unleft::detail
