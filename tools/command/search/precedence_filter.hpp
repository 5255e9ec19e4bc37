#pragma once

#include <command/search/all_trees.hpp>
#include <unleft/analysis/antlr_ranks.hpp>
#include <unleft/analysis/lr/lr_stack.hpp>

namespace unleft::detail {

/// Tells whether declared precedence allows a tree. How the parser groups by default plays no part.
class precedence_filter {
public:
    explicit precedence_filter(const flat_grammar& g) : g_(g) {}

    long long work() const { return automaton_.work; }

    bool allows(const derivation& tree) {
        if (g_.levels.empty()) return true;
        const slice<item> steps{.data = tree.data(), .size = static_cast<int>(tree.size())};
        automaton_.work += 4LL * steps.size;
        if (g_.is_ordered) return find_rank_violation(g_, steps) == none;
        return judge_derivation(rules_, automaton_, steps) != standing::ruled_out;
    }

private:
    const flat_grammar& g_;
    rule_table rules_ = rule_table_of(g_);
    lr0_automaton automaton_{rules_};
};

} // namespace unleft::detail
