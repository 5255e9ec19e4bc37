#pragma once

#include <unleft/analysis/declared_precedence.hpp>
#include <unleft/analysis/left_corners.hpp>
#include <unleft/rewrite/empty_parts.hpp>
#include <unleft/rewrite/workbench.hpp>

namespace unleft::detail {

/// How the productions of a grammar as written end. An operator's last operand may stand in a further rule, as in
/// `E → fn body`, `body → = E`, or before an option.
///
/// `Bench` is `workbench`. It is a parameter, here and in the rest of this folder, so that only a program that makes
/// levels compiles this.
template <class Bench>
class production_endings {
public:
    constexpr production_endings() = default;

    constexpr production_endings(const Bench& w, const left_corners& corners)
        : nullable_(corners.nullable), only_use_(nullable_.size, unused), is_recursive_(nullable_.size, 0) {
        only_use_[w.g.start] = none;
        edge_list ends_in;
        for (production_id id = 0; id != w.g.written; ++id) {
            const production& p = w.g.productions.data[id];
            bool can_be_last = true;
            for (int at = p.end - 2; at >= p.begin; --at) {
                const symbol_id symbol = w.g.items.data[at];
                if (can_be_last && w.g.symbols.data[symbol].count != 0) ends_in.add(p.head, symbol, 0);
                only_use_.data[symbol] = can_be_last && only_use_.data[symbol] == unused ? id : none;
                can_be_last = can_be_last && nullable_.data[symbol] != none;
            }
        }
        right_groups_ = strongly_connected(ends_in.to_graph(nullable_.size));
        for (const int group : right_groups_.cyclic)
            for (const symbol_id rule : right_groups_.members(group)) is_recursive_.data[rule] = 1;
    }

    /// Whether the rule can end in itself.
    constexpr bool is_right_recursive(symbol_id rule) const { return is_recursive_.data[rule] != 0; }

    /// Whether the symbol stands only once in the grammar, where it can end a production.
    constexpr bool is_used_once(symbol_id symbol) const { return only_use_[symbol] >= 0; }

    /// For a production that can itself end a `root`.
    constexpr bool can_end_in(const Bench& w, const production& p, symbol_id root) const {
        for (int at = end_of_symbols(w.g, p) - 1; at >= p.begin && w.g.items.data[at] < nullable_.size; --at) {
            if (right_groups_.of.data[w.g.items.data[at]] == right_groups_.of.data[root]) return true;
            if (nullable_.data[w.g.items.data[at]] == none) break;
        }
        return false;
    }

    /// In `E → R opt`, `opt → E | ε`, the productions of `opt` only spell out how the operator ends, and have its
    /// level.
    constexpr int level_of(const Bench& w, production_id id) const {
        for (int step = 0; step != most_written_out; ++step) {
            const production& p = w.g.productions.data[id];
            if (const int level = level_of_production(w.g, p); level != 0) return level;
            if (p.end - p.begin > 2 || w.g.is_terminal(w.g.items.data[p.begin]) || !is_used_once(p.head)) break;
            id = only_use_[p.head];
            if (!can_end_in(w, w.g.productions[id], w.g.productions[id].head)) break;
        }
        return 0;
    }

    /// `p` with the rules at its end written out, if that shows a `root` as the last symbol of some result, and makes
    /// only a few. Otherwise just `p`. The first marker of each result is that of the innermost production.
    constexpr alternatives written_out(Bench& w, const left_corners& corners, const production& p,
                                       symbol_id root) const {
        alternatives results;
        bool shows_root = false;
        int steps = 0;
        for (alternatives pending(1, p); !pending.empty();) {
            const production next = pending.pop();
            const int last = end_of_symbols(w.g, next) - 1 - next.begin;
            const symbol_id symbol = last < 0 ? none : w.g.items[next.begin + last];
            if (last == 0 && symbol == root) return {1, p};
            if (last < 1 || !can_write_out(w, corners, symbol) || !can_end_in(w, next, root)) {
                shows_root = shows_root || symbol == root;
                results.push(next);
                continue;
            }
            if (++steps > most_written_out) return {1, p};
            for (int index = w.g.symbols[symbol].count - 1; index >= 0; --index)
                pending.push(w.g.joined(w.g.joined(prefix(next, last), w.g.alternatives_of(symbol)[index]),
                                        after(next, last + 1)));
        }
        if (!shows_root) return {1, p};
        return results;
    }

    template <class Visitor>
    constexpr void visit_buffers(Visitor& visit) {
        visit(nullable_);
        visit(only_use_);
        visit(is_recursive_);
        right_groups_.visit_buffers(visit);
    }

private:
    static constexpr production_id unused = -2;
    static constexpr int most_written_out = 5;
    static constexpr int widest = 12;

    static constexpr bool can_write_out(const Bench& w, const left_corners& corners, symbol_id symbol) {
        const symbol_entry& rule = w.g.symbols[symbol];
        return rule.count != 0 && rule.count <= widest && !w.is_replaced(symbol) && !corners.is_in_group(symbol);
    }

    witnesses nullable_;
    buffer<production_id> only_use_; // by symbol
    buffer<int> is_recursive_;
    components right_groups_; // of the graph from each rule to those that can end it
};

} // namespace unleft::detail
