#pragma once

#include <unleft/analysis/first_follow.hpp>
#include <unleft/rewrite/workbench.hpp>

namespace unleft::detail {

/// Splits a rule that stands for operators, such as `op -> + | *`, by the level of the token that it begins with.
///
/// `Bench` is `workbench`. It is a parameter, here and in the rest of this folder, so that only a program that makes
/// levels compiles this.
template <class Bench>
class operator_rules {
public:
    /// The levels of the tokens that the items from `from` up to `to` can begin with, each once.
    static constexpr buffer<int> levels_at(const Bench& w, const first_follow& sets, int from, int to) {
        if (w.g.is_terminal(w.g.items[from])) return {1, w.g.symbols[w.g.items[from]].level};
        set_table first(1, sets.terminals.size);
        sets.add_first(w.g, from, to, first, 0);
        return levels_in(w, sets, first[0]);
    }

    /// Whether the first token of `rule` is always that of its first symbol, all the way down.
    static constexpr bool can_split(const Bench& w, const first_follow& sets, symbol_id rule) {
        return holds_for_corners(w, sets, rule, [](const auto& /*p*/) { return true; });
    }

    static constexpr bool is_single_terminals(const Bench& w, const first_follow& sets, symbol_id rule) {
        return holds_for_corners(w, sets, rule, [&](const auto& p) { return w.g.length(p) == 1; });
    }

    /// The symbol for those sentences of `symbol` that begin with a token of `level`.
    constexpr symbol_id part(Bench& w, const first_follow& sets, symbol_id symbol, int level) {
        const int first_new = parts_.size;
        const symbol_id result = find_or_add(w, sets, symbol, level);
        for (int next = first_new; next != parts_.size; ++next) define(w, sets, parts_[next]);
        return result;
    }

private:
    struct rule_part {
        symbol_id whole;
        int level;
        symbol_id rule;
    };

public:
    using stored = stores<rule_part>;

    template <class Visitor>
    constexpr void visit_buffers(Visitor& visit) {
        visit(parts_);
    }

private:
    static constexpr buffer<int> levels_in(const Bench& w, const first_follow& sets, const set_word* tokens) {
        buffer<int> levels;
        buffer<int> is_seen(w.g.levels.size + 1, 0);
        for (const int token : sets.first_sets.elements(tokens))
            if (const int level = w.g.symbols[sets.terminals[token]].level; is_seen[level]++ == 0) levels.push(level);
        return levels;
    }

    /// Over the productions of `rule` and of the rules that it begins with. They must be as written, and not empty.
    template <class Test>
    static constexpr bool holds_for_corners(const Bench& w, const first_follow& sets, symbol_id rule, Test test) {
        sparse_map is_seen;
        for (buffer<symbol_id> pending(1, rule); !pending.empty();) {
            const symbol_id next = pending.pop();
            if (sets.corners.is_nullable(next) || w.g.symbols[next].first >= w.g.written) return false;
            for (const production& p : w.g.alternatives_of(next)) {
                const symbol_id corner = w.g.left_edge(p);
                if (!test(p)) return false;
                if (w.g.is_terminal(corner)) continue;
                if (sets.corners.parts.of[corner] == sets.corners.parts.of[next]) return false;
                if (is_seen[corner] == none) pending.push(corner);
                is_seen.set(corner, 1);
            }
        }
        return true;
    }

    /// `none` if no sentence of `symbol` begins so.
    constexpr symbol_id find_or_add(Bench& w, const first_follow& sets, symbol_id symbol, int level) {
        if (w.g.is_terminal(symbol)) return w.g.symbols[symbol].level == level ? symbol : none;
        for (const rule_part& known : parts_)
            if (known.whole == symbol && known.level == level) return known.rule;
        const buffer<int> levels = levels_in(w, sets, sets.first(symbol));
        for (const int found : levels) {
            if (found != level) continue;
            if (levels.size == 1) return symbol;
            parts_.push({symbol, level, w.g.add_primed(symbol, role::whole)});
            return parts_.back().rule;
        }
        return none;
    }

    constexpr void define(Bench& w, const first_follow& sets, rule_part wanted) {
        alternatives kept;
        for (const production& p : w.g.alternatives_of(wanted.whole))
            if (const symbol_id first = find_or_add(w, sets, w.g.left_edge(p), wanted.level); first != none)
                kept.push(first == w.g.left_edge(p) ? p : w.g.joined(first, after(p, 1)));
        w.replace(wanted.rule, kept);
    }

    buffer<rule_part> parts_;
};

} // namespace unleft::detail
