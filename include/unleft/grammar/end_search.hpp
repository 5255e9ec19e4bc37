#pragma once

#include <unleft/grammar/witnesses.hpp>

namespace unleft::detail {

/// Finds what can begin with the end of the input. ANTLR refuses a loop over that.
class end_search {
public:
    constexpr end_search(const flat_grammar& g, const witnesses& nullable) : g_(g), nullable_(nullable) {}

    /// Whether the body of `p` can.
    constexpr bool finds_end_in(const production& p) {
        if (g_.end == none) return false;
        is_seen_.resize(g_.symbols.size, 0);
        buffer<symbol_id> reached;
        add_first_symbols(p, reached);
        for (int next = 0; next != reached.size && is_seen_.data[g_.end] == 0; ++next)
            for (const production& inner : g_.alternatives_of(reached.data[next])) add_first_symbols(inner, reached);
        if (is_seen_.data[g_.end] == 0) return false; // so later searches can pass over what this one has seen
        for (const symbol_id symbol : reached) is_seen_.data[symbol] = 0;
        return true;
    }

private:
    constexpr void add_first_symbols(const production& p, buffer<symbol_id>& reached) {
        for (int at = p.begin; at != p.end; ++at) {
            const item it = g_.items.data[at];
            if (it < 0) continue;
            if (is_seen_.data[it] == 0) reached.push(it);
            is_seen_.data[it] = 1;
            if (nullable_.data[it] == none) return;
        }
    }

    const flat_grammar& g_;
    const witnesses& nullable_;
    buffer<int> is_seen_; // by symbol
};

} // namespace unleft::detail
