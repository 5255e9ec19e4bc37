#pragma once

#include <command/writing/yacc/bison_conflicts.hpp>

#include <command/writing/rule_shapes.hpp>
#include <unleft/analysis/first_follow.hpp>

#include <algorithm>
#include <map>
#include <set>
#include <vector>

namespace unleft::command {

/// Proves for some conflicts that Bison's choice, the shift, loses no sentence, as with the dangling `else`.
///
/// After the reduction, an enclosing alternative would take the token. If what it takes can always move inwards, to
/// the place of the reduction, then each sentence has a derivation that shifts.
class safe_shifts {
public:
    explicit safe_shifts(const detail::flat_grammar& g) : g_(g), sets_(find_first_follow(g)), uses_(g.symbols.size) {
        for (const detail::symbol_id rule : g.rules)
            for (const detail::production& p : g.alternatives_of(rule)) {
                if (sets_.problem || sets_.reachable[rule] == 0) continue;
                bison_conflict::rule_text& text = texts_.emplace_back(symbols_in(g, p));
                text.insert(text.begin(), rule);
                for (std::size_t at = 1; at != text.size(); ++at) uses_[text[at]].push_back({texts_.size() - 1, at});
            }
    }

    bool holds_for(const bison_conflict& conflict) {
        if (sets_.problem || conflict.shifts.empty() || conflict.loses_shift || conflict.token == detail::none)
            return false;
        return std::ranges::none_of(conflict.reductions, [&](const auto& reduction) {
            const auto [known, is_new] = needed_.try_emplace(reduction.first);
            if (is_new) known->second = tokens_that_need(reduction.first);
            return detail::has(known->second[0], sets_.element_of[conflict.token]);
        });
    }

private:
    struct use {
        std::size_t text;
        std::size_t position;
    };

    /// Whether the rest of `outer` after `position` can move: in `E → E • α` to an E at the end of `reduced`, and in
    /// `A → γ • α` to a `reduced` that is `A → γ`.
    static bool can_move_rest(const bison_conflict::rule_text& outer, std::size_t position,
                              const bison_conflict::rule_text& reduced) {
        if (position == 1 && outer[1] == outer[0] && reduced.size() > 1 && reduced.back() == outer[0]) return true;
        return reduced.size() == position + 1 && std::equal(reduced.begin(), reduced.end(), outer.begin());
    }

    /// Those that can follow the reduction in a part which cannot move, as one row.
    detail::set_table tokens_that_need(const bison_conflict::rule_text& reduced) const {
        detail::set_table tokens(1, sets_.terminals.size);
        std::set<detail::symbol_id> ended{reduced[0]};
        for (detail::symbol_list pending{reduced[0]}; !pending.empty();) {
            const detail::symbol_id inner = pending.back();
            pending.pop_back();
            for (const auto [index, position] : uses_[inner]) {
                const bison_conflict::rule_text& outer = texts_[index];
                const bool can_move = can_move_rest(outer, position, reduced);
                bool is_at_end = true;
                for (std::size_t at = position + 1; at != outer.size() && is_at_end; ++at) {
                    // The sentence of a rule can also move to where the same rule was empty.
                    if (!can_move && (reduced.size() != 1 || outer[at] != reduced[0])) add_first(outer[at], tokens);
                    is_at_end = sets_.corners.is_nullable(outer[at]);
                }
                if (is_at_end && ended.insert(outer[0]).second) pending.push_back(outer[0]);
            }
        }
        return tokens;
    }

    void add_first(detail::symbol_id symbol, detail::set_table& tokens) const {
        if (g_.is_terminal(symbol))
            tokens.insert(0, sets_.element_of[symbol]);
        else
            tokens.unite(0, sets_.first(symbol));
    }

    const detail::flat_grammar& g_;
    detail::first_follow sets_;
    std::vector<bison_conflict::rule_text> texts_;
    detail::numbered<std::vector<use>> uses_;
    std::map<bison_conflict::rule_text, detail::set_table> needed_;
};

} // namespace unleft::command
