#pragma once

#include <unleft/analysis/derivable.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/support/digraph.hpp>

#include <utility>

namespace unleft::detail {

/// How the rules as written end. A production is an *operator* of A if it can end in an A, and can itself end an A.
class right_corners {
public:
    constexpr right_corners() = default;
    constexpr right_corners(const flat_grammar& g, const witnesses& nullable) : only_use_(nullable.size, unused) {
        edge_list ends_in;
        only_use_[g.start] = none;
        for (production_id id = 0; id != g.written; ++id) {
            const production& p = g.productions.data[id];
            bool is_at_end = true;
            for (int at = p.end - 2; at >= p.begin; --at) {
                const symbol_id symbol = g.items.data[at];
                const bool is_rule = g.symbols.data[symbol].kind >= role::rule;
                if (is_at_end && is_rule) ends_in.add(p.head, symbol, 0);
                only_use_.data[symbol] = is_at_end && only_use_.data[symbol] == unused ? id : none;
                is_at_end = is_at_end && nullable.data[symbol] != none;
            }
        }
        components parts = strongly_connected(ends_in.to_graph(nullable.size));
        is_cyclic_ = buffer<int>(parts.size(), 0);
        for (const int part : parts.cyclic) is_cyclic_.data[part] = 1;
        cycles_ = std::move(parts.of);
    }

    constexpr bool is_known() const { return !only_use_.empty(); }
    constexpr bool end_in_each_other(symbol_id one, symbol_id other) const { return cycles_[one] == cycles_[other]; }
    constexpr bool is_right_recursive(symbol_id rule) const { return is_cyclic_[cycles_[rule]] != 0; }

    /// Equal for rules that end in each other, and less than the number of symbols.
    constexpr int group_of(symbol_id rule) const { return cycles_.data[rule]; }

    /// The production that the symbol can end, if it occurs nowhere else; otherwise `none`.
    constexpr production_id only_use(symbol_id symbol) const {
        return only_use_[symbol] == unused ? none : only_use_[symbol];
    }

    /// Whether `rule` is only ever used to make a `whole`, through unit productions. Saying no only costs time.
    constexpr bool is_always_a(const flat_grammar& g, symbol_id rule, symbol_id whole) const {
        constexpr int longest_chain = 16; // unit productions can form a cycle
        for (int step = 0; step != longest_chain && rule != whole; ++step) {
            const production_id use = only_use(rule);
            if (use == none || g.written_body(use).size != 1) return false;
            rule = g.productions[use].head;
        }
        return rule == whole;
    }

    constexpr auto stored(auto& keep) { return keep(only_use_, cycles_, is_cyclic_); }

private:
    static constexpr production_id unused = -2;

    buffer<production_id> only_use_; // by symbol
    buffer<int> cycles_;             // by symbol: its strongly connected component
    buffer<int> is_cyclic_;          // by component
};

} // namespace unleft::detail
