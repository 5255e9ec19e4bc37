#pragma once

#include <unleft/check/search/all_trees.hpp>
#include <unleft/check/search/lr_automaton.hpp>
#include <unleft/parse/plan/marker_levels.hpp>

#include <algorithm>
#include <cstddef>
#include <set>
#include <utility>
#include <vector>

namespace unleft::detail {

/// Tells whether declared precedence allows a tree. How the parser groups by default plays no part.
///
/// Under yacc's declarations, an LR(1) parser must be able to build the tree: no step may be one that loses to
/// another that is possible there. Under ANTLR's ranks, each operand must take just the operators that bind tighter.
class precedence_filter {
public:
    precedence_filter(const flat_grammar& g, lr_automaton& states)
        : g_(g), states_(states), nullable_(find_nullable(g)), corners_(g, nullable_), levels_(g, nullable_, corners_) {
    }

    bool allows(const derivation& tree) {
        if (g_.levels.empty()) return true;
        states_.work += 4 * std::ssize(tree);
        return g_.is_ordered ? ranks_allow(tree) : levels_allow(tree);
    }

private:
    // yacc

    struct lr_entry {
        int state;
        int operator_level; // of a rule that has matched just an operator
    };

    bool levels_allow(const derivation& tree) {
        stack_.assign(1, {0, 0});
        auto next_token = tree.begin();
        for (auto step = tree.begin(); step != tree.end(); ++step) {
            next_token = std::find_if(std::max(step, next_token), tree.end(), [](item it) { return it >= 0; });
            const bool is_contested = next_token != tree.end() && g_.symbols[*next_token].level != 0;
            if (*step >= 0) {
                if (is_contested && shift_loses(*step)) return false;
                stack_.push_back({states_.go(stack_.back().state, *step), 0});
            } else {
                if (is_contested && reduction_loses(~*step, *next_token)) return false;
                reduce(~*step);
            }
        }
        return true;
    }

    bool shift_loses(symbol_id token) {
        return std::ranges::any_of(states_[stack_.back().state].reductions, [&](production_id id) {
            return forbids_shift(g_, level_of(id), g_.symbols[token].level) && can_follow(id, token);
        });
    }

    bool reduction_loses(production_id id, symbol_id token) {
        const winner found = compare_precedence(g_, level_of(id), g_.symbols[token].level);
        return (found == winner::shift || found == winner::neither) && states_.find(stack_.back().state, token) != none;
    }

    /// Of a production whose children are on top of the stack. `e → e op e` has that of the operator matched.
    int level_of(production_id id) const {
        int level = levels_[~id];
        const auto children = stack_.end() - g_.written_body(id).size;
        for (int at = last_operand(g_, nullable_, corners_, id) - 1; level == 0 && at >= 0; --at)
            level = children[at].operator_level;
        return level;
    }

    void reduce(production_id id) {
        const slice<item> body = g_.written_body(id);
        int operator_level = body.size == 1 ? stack_.back().operator_level : 0;
        if (!body.empty() && std::ranges::all_of(body, [&](item it) { return g_.is_terminal(it); }))
            operator_level = levels_[~id];
        stack_.erase(stack_.end() - body.size, stack_.end());
        stack_.push_back({states_.go(stack_.back().state, g_.productions[id].head), operator_level});
    }

    /// Whether some reductions, of which this is the first, lead to a state that can shift the token.
    bool can_follow(production_id first, symbol_id token) {
        constexpr std::size_t most_stacks = 200; // empty rules could make them grow for ever
        std::vector<int> whole;
        whole.reserve(stack_.size());
        for (const lr_entry& entry : stack_) whole.push_back(entry.state);
        std::set<std::vector<int>> seen;
        std::deque<std::pair<std::vector<int>, production_id>> pending{{whole, first}};
        for (; !pending.empty() && seen.size() != most_stacks; pending.pop_front(), states_.work += 30) {
            auto& [stack, id] = pending.front();
            stack.erase(stack.end() - g_.written_body(id).size, stack.end());
            stack.push_back(states_.go(stack.back(), g_.productions[id].head));
            if (states_.find(stack.back(), token) != none) return true;
            if (!seen.insert(stack).second) continue;
            for (const production_id next : states_[stack.back()].reductions) pending.emplace_back(stack, next);
        }
        return false;
    }

    // ANTLR

    struct ranked_entry {
        int loosest_at_left = endless;  // the least rank among the operators on its left edge
        int loosest_at_right = endless; // the least rank that an operand on its right edge would take
    };

    bool ranks_allow(const derivation& tree) const {
        std::vector<ranked_entry> stack;
        for (const item step : tree) {
            ranked_entry made;
            const int count = step < 0 ? g_.written_body(~step).size : 0;
            if (count > 1 && !join(~step, *(stack.end() - count), stack.back(), made)) return false;
            stack.erase(stack.end() - count, stack.end());
            stack.push_back(made);
        }
        return true;
    }

    bool join(production_id id, const ranked_entry& first, const ranked_entry& last, ranked_entry& made) const {
        const production& p = g_.productions[id];
        const slice<item> body = g_.written_body(id);
        if (p.rank == 0) return true;
        if (body[0] == p.head) {
            if (first.loosest_at_right <= p.rank) return false;
            made.loosest_at_left = std::min(p.rank, first.loosest_at_left);
        }
        const grouping how = g_.levels[p.rank - 1];
        if (body[body.size - 1] != p.head || how == grouping::unspecified) return true;
        const int least = how == grouping::right ? p.rank : p.rank + 1;
        made.loosest_at_right = std::min(least, last.loosest_at_right);
        return last.loosest_at_left >= least;
    }

    const flat_grammar& g_;
    lr_automaton& states_;
    witnesses nullable_;
    right_corners corners_;
    marker_levels levels_;
    std::vector<lr_entry> stack_;
};

} // namespace unleft::detail
