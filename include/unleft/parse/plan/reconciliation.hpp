#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/parse/plan/conflicts.hpp>
#include <unleft/parse/plan/draft.hpp>
#include <unleft/rewrite/substitution.hpp>

namespace unleft::detail {

/// Where two alternatives of a rule lead to conflicting productions, writes out the rules that they begin with, so that
/// factoring brings those together. Where it cannot, the program is not predictive, and engine/bison_trees.hpp chooses.
template <class = void>
class basic_reconciliation {
public:
    bool needs_factoring = false;

    constexpr bool done(const flat_grammar& g) const { return next_rule_ == g.rules.size; }
    constexpr long long next_cost(const flat_grammar& g) const {
        const long long per_alternative =
            costs::alternative_to_reconcile + (costs::word_to_reconcile * leads_to_.width);
        return leads_to_.bits.empty()
                   ? costs::production_for_reconciliation * g.productions.size
                   : costs::rule_to_reconcile + (per_alternative * g.symbols[g.rules[next_rule_]].count);
    }

    constexpr void advance(flat_grammar& g, const first_follow& sets, slice<production_conflict> conflicts) {
        if (leads_to_.bits.empty()) return find_ways(g, sets, conflicts);
        const symbol_id rule = g.rules.data[next_rule_++];
        if (g.symbols.data[rule].count > 1 && sets.reachable.data[rule] != 0) reconcile(g, rule);
    }

    constexpr auto stored(auto& keep) { return keep(leads_to_, row_of_); }

private:
    static constexpr int widest = 32; // a rule with more alternatives, such as a list of keywords, is not written out
    static constexpr int most_alternatives = 1000; // written out in all, which could grow exponentially

    // Conflict n has the elements 2n, for its shorter production, and 2n + 1.

    constexpr int row_for(int key) {
        if (row_of_.data[key] == none) row_of_.data[key] = leads_to_.add_row();
        return row_of_.data[key];
    }

    /// Finds the conflicting productions that each alternative and each rule can begin with. Few have any, so only
    /// those get a row.
    constexpr void find_ways(const flat_grammar& g, const first_follow& sets, slice<production_conflict> conflicts) {
        first_alternative_key_ = g.symbols.size;
        row_of_ = buffer<int>(g.symbols.size + g.productions.size, none);
        leads_to_ = set_table(0, 2 * conflicts.size);
        for (int index = 0; index != conflicts.size; ++index) {
            leads_to_.insert(row_for(first_alternative_key_ + conflicts[index].shorter.alternative), 2 * index);
            leads_to_.insert(row_for(first_alternative_key_ + conflicts[index].longer.alternative), (2 * index) + 1);
        }
        for (const symbol_id rule : sets.corners.parts.nodes) { // each after those that it can begin with
            for (int id = g.symbols.data[rule].first, end = id + g.symbols.data[rule].count; id != end; ++id) {
                int own = row_of_.data[first_alternative_key_ + id];
                const symbol_id first = g.left_edge(id);
                if (const int inner = first == none ? none : row_of_.data[first]; inner != none && own == none)
                    own = row_of_.data[first_alternative_key_ + id] = inner;
                else if (inner != none)
                    leads_to_.unite_rows(own, inner);
                if (own != none) leads_to_.unite_rows(row_for(rule), own);
            }
        }
    }

    constexpr bool leads_to(int key, int element) const {
        return row_of_.data[key] != none && has(leads_to_[row_of_.data[key]], element);
    }

    /// The conflicts of which one alternative of `rule` leads to the shorter, and another to the longer.
    constexpr buffer<int> contests_in(const flat_grammar& g, symbol_id rule) const {
        constexpr set_word shorter_ones = 0x5555555555555555ULL;
        constexpr int seen = 0;
        constexpr int contested = 1;
        set_table sets(2, bits_per_word * leads_to_.width);
        for (int id = g.symbols.data[rule].first, end = id + g.symbols.data[rule].count; id != end; ++id) {
            const int row = row_of_.data[first_alternative_key_ + id];
            for (int word = 0; row != none && word != sets.width; ++word) {
                const set_word own = leads_to_.bits.data[(row * sets.width) + word];
                if (own == 0) continue;
                set_word& earlier = sets.bits.data[(seen * sets.width) + word];
                // An alternative that leads to both has the contest further down.
                const set_word lone = own & ~(((own & (own >> 1U)) & shorter_ones) * 3U);
                sets.bits.data[(contested * sets.width) + word] |=
                    ((lone & (earlier >> 1U)) | ((lone >> 1U) & earlier)) & shorter_ones;
                earlier |= lone;
            }
        }
        return sets.elements(sets[contested]);
    }

    constexpr void reconcile(flat_grammar& g, symbol_id rule) {
        if (row_of_.data[rule] == none) return;
        buffer<int> to_write_out;
        for (const int element : contests_in(g, rule))
            if (can_write_out(g, rule, element)) to_write_out.push(element);
        if (to_write_out.empty()) return;
        const alternatives result = written_out(g, alternatives(g.alternatives_of(rule)), to_write_out.all());
        g.symbols.own();
        g.replace(rule, result.all());
        needs_factoring = true;
    }

    /// Whether `p` begins with a rule that leads to either side of one of these conflicts.
    constexpr bool hides(const flat_grammar& g, const production& p, slice<int> elements) const {
        const symbol_id first = g.left_edge(p);
        for (const int element : elements)
            if (first != none && (leads_to(first, element) || leads_to(first, element + 1))) return true;
        return false;
    }

    /// A rule with a loop needs a context of its own, so it must stay a call.
    constexpr bool can_write_out(const flat_grammar& g, symbol_id rule, int element) const {
        int total = 0;
        for (buffer<symbol_id> pending(1, rule); !pending.empty();) {
            for (const production& p : g.alternatives_of(pending.pop())) {
                if (!hides(g, p, {.data = &element, .size = 1})) continue;
                const symbol_entry& inner = g.symbols[g.left_edge(p)];
                if (inner.own_tail != none || inner.count > widest || (total += inner.count) > most_alternatives)
                    return false;
                pending.push(g.left_edge(p));
            }
        }
        return true;
    }

    /// Undoes factoring too, so that the next factoring sees whole alternatives.
    constexpr alternatives written_out(flat_grammar& g, alternatives pending, slice<int> elements) const {
        alternatives result;
        for (pending.reverse(); !pending.empty();) {
            const production p = pending.pop();
            const item last = p.begin == p.end ? none : g.items[p.end - 1];
            const bool is_factored = last >= 0 && g.symbols[last].kind == role::piece;
            if (is_factored)
                push_substituted(g, p, p.end - p.begin - 1, pending);
            else if (hides(g, p, elements))
                push_substituted(g, p, 0, pending);
            else
                result.push(p);
        }
        return result;
    }

    set_table leads_to_;
    buffer<int> row_of_; // by symbol, and then by alternative
    int first_alternative_key_ = 0;
    int next_rule_ = 0;
};
using reconciliation = basic_reconciliation<>;

} // namespace unleft::detail
