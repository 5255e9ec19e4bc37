#pragma once

#include <unleft/support/digraph.hpp>
#include <unleft/support/sparse_map.hpp>
#include <unleft/top_down/beginnings.hpp>

namespace unleft::detail {

/// A token is *contested* if two alternatives of a rule can begin with it; ε counts as a token. An *overlap* is a set
/// of alternatives that such tokens link. This finds the overlaps of one rule.
template <class Grammar>
class overlaps {
public:
    constexpr overlaps() = default;

    constexpr overlaps(const Grammar& g, const beginnings<Grammar>& sets, symbol_id rule) {
        if (g.symbols.data[rule].count < 2) return;
        set_table rows = sets.new_sets(3);
        for (const production& p : g.alternatives_of(rule)) {
            if (const int token = sets.leading_token(g, p); token != none) {
                rows.insert(has(rows[seen], token) ? contested : seen, token);
            } else {
                rows.clear(scratch);
                sets.add_first(g, p, rows, scratch);
                count_twice(rows, rows[scratch]);
            }
        }
        if (rows.first_common(rows[contested], rows[contested]) != none) group(g, sets, rule, rows);
    }

    constexpr int size() const { return conflicts_.size; }
    constexpr int count_members() const { return members_.size; }

    /// In the order of the rule.
    constexpr slice<production_id> members(int overlap) const {
        return members_.part(overlap == 0 ? 0 : ends_[overlap - 1], ends_[overlap]);
    }

    /// The number of its contested tokens.
    constexpr int conflicts(int overlap) const { return conflicts_[overlap]; }

    // Rows for `count_twice`.
    static constexpr int seen = 0;
    static constexpr int contested = 1;

    constexpr auto stored(auto& keep) { return keep(members_, ends_, conflicts_); }

private:
    static constexpr int scratch = 2;

    static constexpr buffer<int> contested_in(const Grammar& g, const beginnings<Grammar>& sets, const production& p,
                                              set_table& rows) {
        if (const int token = sets.leading_token(g, p); token != none)
            return {has(rows[contested], token) ? 1 : 0, token};
        rows.clear(scratch);
        sets.add_first(g, p, rows, scratch);
        for (int word = 0; word != rows.width; ++word)
            rows.bits.data[(scratch * rows.width) + word] &= rows.bits.data[(contested * rows.width) + word];
        return rows.elements(rows[scratch]);
    }

    /// The connected parts of the graph that joins each alternative with the first that has one of its tokens.
    constexpr void group(const Grammar& g, const beginnings<Grammar>& sets, symbol_id rule, set_table& rows) {
        buffer<production_id> nodes;
        buffer<int> tokens_begun; // by node
        sparse_map first_with;
        edge_list links;
        for (production_id id = g.symbols[rule].first, end = id + g.symbols[rule].count; id != end; ++id) {
            const buffer<int> tokens = contested_in(g, sets, g.productions.data[id], rows);
            if (tokens.size == 0) continue;
            tokens_begun.push(0);
            int linked = none;
            for (const int token : tokens) {
                if (const int other = first_with[token]; other == none) {
                    first_with.set(token, nodes.size);
                    ++tokens_begun.data[nodes.size];
                } else if (other != linked) {
                    links.add(nodes.size, linked = other, 0);
                    links.add(other, nodes.size, 0);
                }
            }
            nodes.push(id);
        }
        const components parts = strongly_connected(links.to_graph(nodes.size));
        conflicts_.resize(parts.size(), 0);
        edge_list by_part;
        for (int node = 0; node != nodes.size; ++node) {
            by_part.add(parts.of.data[node], nodes.data[node], 0);
            conflicts_.data[parts.of.data[node]] += tokens_begun.data[node];
        }
        const digraph sorted = by_part.to_graph(parts.size());
        members_ = sorted.targets;
        ends_.append(sorted.starts.part(1, sorted.starts.size));
    }

    buffer<production_id> members_;
    buffer<int> ends_;
    buffer<int> conflicts_;
};

} // namespace unleft::detail
