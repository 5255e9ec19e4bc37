#pragma once

#include <unleft/analysis/declared_precedence.hpp>
#include <unleft/analysis/first_follow.hpp>
#include <unleft/check/search/lr_automaton.hpp>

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
    lalr_conflicts(const flat_grammar& g, const first_follow& sets, lr_automaton& states)
        : g_(g), sets_(sets), states_(states) {}

    /// Nothing if the automaton takes more work than `budget`.
    std::optional<contested_reductions> find(long long budget) {
        if (!number_sets(budget)) return std::nullopt;
        after_.insert(after_rule(0, g_.start), first_follow::end_of_input);
        for (int state = 0; state != states_.size(); ++state) {
            for (const lr_automaton::transition& step : states_[state].transitions) {
                const symbol_entry& rule = g_.symbols[step.symbol];
                for (production_id id = rule.first; id != rule.first + rule.count; ++id)
                    if (states_.is_used(id)) trace(state, id);
            }
            if (states_.work > 2 * budget) return std::nullopt;
        }
        const digraph graph = inherits_.to_graph(rows_.size);
        close_over(after_, rows_, graph, strongly_connected(graph));

        contested_reductions found;
        for (int state = 0; state != states_.size(); ++state) add_conflicts(state, found);
        return found;
    }

    /// A token at which a state has several actions, whatever precedence says.
    struct competition {
        symbol_id token;
        std::vector<production_id> reductions;
    };

    /// For after `find` has succeeded. The end of the input is left out.
    std::vector<competition> competitions_in(int state) {
        std::vector<production_id> reductions = states_[state].reductions;
        std::ranges::sort(reductions);
        std::map<symbol_id, std::vector<production_id>> by_token;
        for (const production_id id : reductions)
            for (const int token : after_.elements(after_[after_reduction(state, id)]))
                if (const symbol_id terminal = sets_.terminals[token];
                    terminal != none && (reductions.size() > 1 || states_.find(state, terminal) != none))
                    by_token[terminal].push_back(id);
        std::vector<competition> found;
        for (auto& [token, reduced] : by_token)
            if (reduced.size() > 1 || states_.find(state, token) != none) found.push_back({token, std::move(reduced)});
        return found;
    }

private:
    bool number_sets(long long budget) {
        for (int state = 0; state != states_.size(); ++state) {
            first_transition_.push(row_of_transition_.size);
            for (const lr_automaton::transition& step : states_[state].transitions)
                row_of_transition_.push(g_.is_rule(step.symbol) ? add_row() : none);
            first_reduction_.push(rows_.size);
            for (std::size_t count = states_[state].reductions.size(); count != 0; --count) add_row();
            if (states_.work + (static_cast<long long>(rows_.size) * sets_.first_sets.width) > budget) return false;
        }
        after_ = set_table(rows_.size, sets_.terminals.size);
        return true;
    }

    int add_row() {
        rows_.push(rows_.size);
        return rows_.back();
    }

    int after_rule(int state, symbol_id rule) {
        return row_of_transition_[first_transition_[state] + states_.find(state, rule)];
    }

    int after_reduction(int state, production_id id) {
        const std::vector<production_id>& all = states_[state].reductions;
        return first_reduction_[state] + static_cast<int>(std::ranges::find(all, id) - all.begin());
    }

    /// Follows a production from a state that predicts it.
    void trace(int state, production_id id) {
        const production& p = g_.productions[id];
        const int whole = after_rule(state, p.head);
        for (int at = p.begin; at != p.end - 1; ++at, ++states_.work) {
            if (g_.is_rule(g_.items[at])) {
                const int inner = after_rule(state, g_.items[at]);
                if (sets_.add_first(g_, at + 1, p.end, after_, inner)) inherits_.add(inner, whole, 0);
            }
            state = states_.go(state, g_.items[at]);
        }
        inherits_.add(after_reduction(state, id), whole, 0);
    }

    void add_conflicts(int state, contested_reductions& found) {
        const std::vector<production_id>& reductions = states_[state].reductions;
        set_table wanted(2, sets_.terminals.size); // by one reduction, and by several
        for (const production_id id : reductions) {
            const set_word* const tokens = after_[after_reduction(state, id)];
            for (int word = 0; word != wanted.width; ++word)
                wanted.bits[wanted.width + word] |= wanted.bits[word] & tokens[word];
            wanted.unite(0, tokens);
        }
        for (const production_id id : reductions) {
            const int level = level_of_production(g_, g_.productions[id]);
            for (const int token : after_.elements(after_[after_reduction(state, id)])) {
                const symbol_id terminal = sets_.terminals[token];
                const bool is_shifted = terminal != none && states_.find(state, terminal) != none &&
                                        compare_precedence(g_, level, g_.symbols[terminal].level) == winner::undecided;
                if (is_shifted || has(wanted[1], token)) found[id].insert(token);
            }
        }
    }

    const flat_grammar& g_;
    const first_follow& sets_;
    lr_automaton& states_;
    set_table after_;
    buffer<int> rows_;             // each holds its own number
    buffer<int> first_transition_; // by state
    buffer<int> row_of_transition_;
    buffer<int> first_reduction_; // by state: a row
    edge_list inherits_;
};

} // namespace unleft::detail
