#pragma once

#include <unleft/analysis/first_follow.hpp>
#include <unleft/analysis/operator_table.hpp>
#include <unleft/rewrite/working_grammar.hpp>

namespace unleft::detail {

/// Splits a rule that stands for operators, such as `op → + | *`, into a part for each precedence.
template <class Bench>
class operator_parts {
public:
    struct precedence {
        int first_token; // its level, which decides whether an operand goes on
        int own;         // the level that the part gives to the production that uses it; `none` if that has its own

        constexpr bool operator==(const precedence&) const = default;
    };

    /// By the tokens that the items from `from` up to `to` can begin with, each once.
    static constexpr buffer<precedence> by_first_token(const Bench& w, const first_follow& sets, int from, int to) {
        if (w.g.is_terminal(w.g.items[from])) return {1, {w.g.symbols[w.g.items[from]].level, none}};
        set_table first(1, sets.terminals.size);
        sets.add_first(w.g, from, to, first, 0);
        return by_first_token(w, sets, first[0]);
    }

    /// For a rule that lists operators of terminals only, if one of them has a precedence. Otherwise none.
    static constexpr buffer<precedence> by_operator(const Bench& w, const first_follow& sets, symbol_id rule) {
        if (rule >= sets.corners.nullable.size || operator_table::declared_operators(w.g, rule).empty()) return {};
        return listed_in(w, rule);
    }

    /// Whether the first token of `rule` is always that of its first symbol, all the way down.
    static constexpr bool can_split(const Bench& w, const first_follow& sets, symbol_id rule) {
        sparse_map is_seen;
        for (buffer<symbol_id> pending(1, rule); !pending.empty();) {
            const symbol_id next = pending.pop();
            if (next >= sets.corners.nullable.size || w.is_replaced(next) || sets.corners.is_nullable(next) ||
                sets.corners.is_in_group(next))
                return false;
            for (const production& p : w.g.alternatives_of(next))
                if (const symbol_id corner = w.g.left_edge(p);
                    w.g.is_rule(corner) && is_seen.exchange(corner, 1) == none)
                    pending.push(corner);
        }
        return true;
    }

    /// The symbol for those sentences of `symbol` that have this precedence.
    constexpr symbol_id part(Bench& w, const first_follow& sets, symbol_id symbol, precedence wanted) {
        const int first_new = parts_.size;
        const symbol_id result = find_or_add(w, sets, symbol, wanted);
        for (int next = first_new; next != parts_.size; ++next) define(w, sets, parts_[next]);
        return result;
    }

    constexpr auto stored(auto& keep) { return keep(parts_); }

private:
    struct rule_part {
        symbol_id whole;
        precedence key;
        symbol_id rule;
    };

    static constexpr void add_once(buffer<precedence>& found, precedence next) {
        for (const precedence& known : found)
            if (known == next) return;
        found.push(next);
    }

    static constexpr buffer<precedence> by_first_token(const Bench& w, const first_follow& sets,
                                                       const set_word* tokens) {
        buffer<precedence> found;
        for (const int token : sets.first_sets.elements(tokens))
            add_once(found, {w.g.symbols[sets.terminals[token]].level, none});
        return found;
    }

    static constexpr precedence precedence_of(const Bench& w, const production& p, bool with_own) {
        return {w.g.symbols[w.g.left_edge(p)].level, with_own ? level_of_production(w.g, p) : none};
    }

    static constexpr buffer<precedence> listed_in(const Bench& w, symbol_id rule) {
        alternatives listed;
        list_operators(w.g, rule, listed);
        buffer<precedence> found;
        for (const production& p : listed) add_once(found, precedence_of(w, p, true));
        return found;
    }

    static constexpr buffer<precedence> precedences_in(const Bench& w, const first_follow& sets, symbol_id rule,
                                                       bool with_own) {
        if (with_own) return listed_in(w, rule);
        return by_first_token(w, sets, sets.first(rule));
    }

    /// `none` if no sentence of `rule` has that precedence.
    constexpr symbol_id find_or_add(Bench& w, const first_follow& sets, symbol_id rule, precedence key) {
        for (const rule_part& known : parts_)
            if (known.whole == rule && known.key == key) return known.rule;
        const buffer<precedence> all = precedences_in(w, sets, rule, key.own != none);
        for (const precedence& found : all) {
            if (found != key) continue;
            if (all.size == 1) return rule;
            parts_.push({rule, key, w.g.add_primed(rule, role::whole)});
            return parts_.back().rule;
        }
        return none;
    }

    constexpr void define(Bench& w, const first_follow& sets, rule_part wanted) {
        alternatives kept;
        for (const production& p : w.g.alternatives_of(wanted.whole)) {
            if (w.g.is_terminal(w.g.left_edge(p))) {
                if (precedence_of(w, p, wanted.key.own != none) == wanted.key) kept.push(p);
            } else if (const symbol_id first = find_or_add(w, sets, w.g.left_edge(p), wanted.key); first != none) {
                kept.push(w.g.joined(first, after(p, 1)));
            }
        }
        w.replace(wanted.rule, kept);
    }

    buffer<rule_part> parts_;
};

} // namespace unleft::detail
