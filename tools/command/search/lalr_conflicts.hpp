#pragma once

#include <unleft/analysis/declared_precedence.hpp>
#include <unleft/analysis/first_follow.hpp>
#include <unleft/analysis/lr/lr0_automaton.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

namespace unleft::detail {

/// For each production, the tokens at which an LALR(1) parser could both reduce it and do something else.
using contested_reductions = std::map<production_id, std::set<int>>;

/// Finds the conflicts that precedence does not settle, by DeRemer and Pennello's method. Two trees of one sentence
/// must part at one of them, so they tell a search for ambiguity where to look.
///
/// There is a set of tokens for each transition on a rule and for each reduction: those that can come after it.
class lalr_conflicts {
public:
    lr0_automaton states;
    digraph transitions; // between the states, labelled with symbols

    /// `g` is as written.
    lalr_conflicts(const flat_grammar& g, const first_follow& sets) : g_(g), sets_(sets), rules_(rule_table_of(g)) {
        states = lr0_automaton(rules_);
    }

    /// Nothing if the automaton takes more work than `budget`.
    std::optional<contested_reductions> find(long long budget) {
        if (!number_sets(budget)) return std::nullopt;
        after_.insert(after_rule(0, g_.start), first_follow::end_of_input);
        for (int state = 0; state != states.size(); ++state) {
            for (int edge = transitions.starts[state]; edge != transitions.starts[state + 1]; ++edge) {
                const symbol_entry& rule = g_.symbols[transitions.labels[edge]];
                for (production_id id = rule.first; id != rule.first + rule.count; ++id)
                    if (rules_.tendencies[id] != rule_table::unproductive) trace(state, id);
            }
            if (states.work > 2 * budget) return std::nullopt;
        }
        const digraph graph = inherits_.to_graph(rows_.size);
        close_over(after_, rows_, graph, strongly_connected(graph));

        contested_reductions found;
        for (int state = 0; state != states.size(); ++state) add_conflicts(state, found);
        return found;
    }

    /// A token at which a state has several actions, whatever precedence says.
    struct competition {
        symbol_id token;
        std::vector<production_id> reductions;
    };

    /// For after `find` has succeeded. The end of the input is left out.
    std::vector<competition> competitions_in(int state) {
        const buffer<production_id> reductions(states.reductions(state));
        std::map<symbol_id, std::vector<production_id>> by_token;
        for (const production_id id : reductions)
            for (const int token : after_.elements(after_[after_reduction(state, id)]))
                if (const symbol_id terminal = sets_.terminals[token];
                    terminal != none && (reductions.size > 1 || shifts(state, terminal)))
                    by_token[terminal].push_back(id);
        std::vector<competition> found;
        for (auto& [token, reduced] : by_token)
            if (reduced.size() > 1 || shifts(state, token)) found.push_back({token, std::move(reduced)});
        return found;
    }

private:
    bool shifts(int state, symbol_id token) const {
        const slice<symbol_id> next = transitions.labels.part(transitions.starts[state], transitions.starts[state + 1]);
        return std::ranges::binary_search(next, token);
    }

    /// Makes all states.
    bool number_sets(long long budget) {
        for (int state = 0; state != states.size(); transitions.end_node(), ++state) {
            buffer<symbol_id> next = states.next_symbols(state);
            std::ranges::sort(next);
            for (const symbol_id symbol : std::ranges::subrange(next.begin(), std::unique(next.begin(), next.end()))) {
                transitions.add_edge(states.go(state, symbol), symbol);
                if (g_.is_rule(symbol)) row_of_transition_.add(state, symbol, add_row());
            }
            first_reduction_.push(rows_.size);
            for (int count = states.reductions(state).size; count != 0; --count) add_row();
            if (states.work + (static_cast<long long>(rows_.size) * sets_.first_sets.width) > budget) return false;
        }
        after_ = set_table(rows_.size, sets_.terminals.size);
        return true;
    }

    int add_row() {
        rows_.push(rows_.size);
        return rows_.back();
    }

    int after_rule(int state, symbol_id rule) const { return row_of_transition_.find(state, rule); }

    int after_reduction(int state, production_id id) const {
        const slice<production_id> all = states.reductions(state);
        return first_reduction_[state] + static_cast<int>(std::ranges::find(all, id) - all.begin());
    }

    /// Follows a production from a state that predicts it.
    void trace(int state, production_id id) {
        const production& p = g_.productions[id];
        const int whole = after_rule(state, p.head);
        for (int at = p.begin; at != p.end - 1; ++at, ++states.work) {
            if (g_.is_rule(g_.items[at])) {
                const int inner = after_rule(state, g_.items[at]);
                if (sets_.add_first(g_, at + 1, p.end, after_, inner)) inherits_.add(inner, whole, 0);
            }
            state = states.go(state, g_.items[at]);
        }
        inherits_.add(after_reduction(state, id), whole, 0);
    }

    void add_conflicts(int state, contested_reductions& found) {
        const slice<production_id> reductions = states.reductions(state);
        set_table wanted(2, sets_.terminals.size); // by one reduction, and by several
        for (const production_id id : reductions) count_twice(wanted, after_[after_reduction(state, id)]);
        for (const production_id id : reductions) {
            const int level = level_of_production(g_, g_.productions[id]);
            for (const int token : after_.elements(after_[after_reduction(state, id)])) {
                const symbol_id terminal = sets_.terminals[token];
                const bool is_shifted = terminal != none && shifts(state, terminal) &&
                                        compare_precedence(g_, level, g_.symbols[terminal].level) == winner::undecided;
                if (is_shifted || has(wanted[1], token)) found[id].insert(token);
            }
        }
    }

    const flat_grammar& g_;
    const first_follow& sets_;
    rule_table rules_;
    set_table after_;
    buffer<int> rows_;            // each holds its own number
    pair_map row_of_transition_;  // by state and rule
    buffer<int> first_reduction_; // by state: a row
    edge_list inherits_;
};

} // namespace unleft::detail
