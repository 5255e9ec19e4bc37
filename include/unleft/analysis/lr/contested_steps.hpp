#pragma once

#include <unleft/analysis/lr/lr0_automaton.hpp>
#include <unleft/support/set_table.hpp>

#include <utility>

namespace unleft::detail {

/// The steps that take part in a conflict in some LR state. In a derivation of a sentence, `lr_stack` judges every
/// other step as chosen, whatever is on the stack.
///
/// The lookaheads are DeRemer and Pennello's for LALR(1). Their relations *reads* and *includes* are followed as one,
/// which can only add tokens.
template <class = void>
class basic_contested_steps {
public:
    basic_contested_steps() = default;

    /// Finds nothing out if the grammar is too large.
    [[gnu::cold]] explicit basic_contested_steps(const rule_table& rules) : end_(rules.symbol_levels.size) {
        analysis found(rules);
        if (!found.explore() || !found.relate() || !found.propagate()) return;

        tokens_ = set_table(1 + rules.head.size, end_ + 1);
        for (const lookback& edge : found.lookbacks) {
            const bool has_rival = found.states.reductions(edge.state).size > 1;
            for (int word = 0; word != tokens_.width; ++word)
                tokens_.bits[((1 + edge.id) * tokens_.width) + word] |=
                    found.follow[edge.transition][word] & (has_rival ? ~set_word{0} : found.next[edge.state][word]);
        }
        for (int state = 0; state != found.states.size(); ++state)
            for (const production_id id : found.states.reductions(state))
                for (symbol_id token = 0; token != end_; ++token)
                    if (has(found.next[state], token) && may_beat_shift(rules, id, token)) tokens_.insert(0, token);
    }

    bool are_known() const { return tokens_.width != 0; }

    /// `token` is the next one, or `none` after the last.
    bool has_step(item step, symbol_id token) const {
        return has(tokens_[step >= 0 ? 0 : 1 + ~step], token == none ? end_ : token);
    }

private:
    /// Reducing a production in a state can lead to a transition on its head.
    struct lookback {
        int state;
        production_id id;
        int transition;
    };

    /// What can follow one transition can follow another.
    struct inclusion {
        int from;
        int into;
    };

    /// Each stage returns false when the work passes its limit.
    struct analysis {
        static constexpr long long most_work = 4'000'000; // some hundredths of a second

        const rule_table& rules;
        lr0_automaton states{rules};
        set_table next{0, rules.symbol_levels.size + 1}; // by state: the symbols that can come, and last the end
        set_table follow = next;                         // by transition on a rule
        pair_map transitions;                            // by state and rule
        buffer<int> is_nullable = buffer<int>(rules.symbol_levels.size, 0);
        buffer<lookback> lookbacks;
        buffer<inclusion> inclusions;

        explicit analysis(const rule_table& given) : rules(given) {}

        bool can_spend(long long work) { return (states.work += work) <= most_work; }

        [[gnu::cold]] bool explore() {
            for (int state = 0; state != states.size(); ++state) {
                next.add_row();
                if (states.accepts(state)) next.insert(state, rules.symbol_levels.size);
                for (const symbol_id symbol : states.next_symbols(state)) {
                    next.insert(state, symbol);
                    states.go(state, symbol);
                }
                if (!can_spend(rules.head.size + rules.symbol_levels.size)) return false;
            }
            for (bool has_grown = true; std::exchange(has_grown, false);) {
                for (production_id id = 0; id != rules.head.size; ++id)
                    if (is_nullable[rules.head[id]] == 0 && nullable_from(id) == rules.first_child[id]) {
                        is_nullable[rules.head[id]] = 1;
                        has_grown = true;
                    }
                if (!can_spend(rules.head.size)) return false;
            }
            return true;
        }

        /// Where the children begin that are all nullable.
        int nullable_from(production_id id) const {
            int child = rules.first_child[id + 1];
            while (child != rules.first_child[id] && is_nullable[rules.children[child - 1]] != 0) --child;
            return child;
        }

        [[gnu::cold]] int transition(int state, symbol_id symbol) {
            if (transitions.find(state, symbol) == none) {
                transitions.add(state, symbol, follow.add_row());
                follow.unite(transitions.size() - 1, next[states.go(state, symbol)]);
                can_spend(follow.width + 1);
            }
            return transitions.find(state, symbol);
        }

        [[gnu::cold]] bool relate() {
            for (int state = 0; state != states.size(); ++state) {
                for (production_id id = 0; id != rules.head.size; ++id) {
                    if (!has(next[state], rules.head[id]) || rules.tendencies[id] == rule_table::unproductive) continue;
                    const int own = transition(state, rules.head[id]);
                    const int last_needed = nullable_from(id) - 1;
                    int at = state;
                    for (int child = rules.first_child[id]; child != rules.first_child[id + 1]; ++child) {
                        if (child >= last_needed) inclusions.push({own, transition(at, rules.children[child])});
                        at = states.go(at, rules.children[child]);
                    }
                    lookbacks.push({at, id, own});
                    if (!can_spend(rules.child_count(id))) return false;
                }
                for (symbol_id symbol = 0; symbol != is_nullable.size; ++symbol)
                    if (has(next[state], symbol) && !add_reads(state, symbol)) return false;
            }
            return true;
        }

        [[gnu::cold]] bool add_reads(int state, symbol_id symbol) {
            const int after = states.go(state, symbol);
            for (symbol_id empty = 0; empty != is_nullable.size; ++empty)
                if (is_nullable[empty] != 0 && has(next[after], empty))
                    inclusions.push({transition(after, empty), transition(state, symbol)});
            return can_spend(is_nullable.size / 4);
        }

        [[gnu::cold]] bool propagate() {
            while (can_spend(1 + (1LL * inclusions.size * follow.width / 4))) {
                set_word added = 0;
                for (const inclusion& edge : inclusions) {
                    for (int word = 0; word != follow.width; ++word)
                        added |= follow[edge.from][word] & ~follow[edge.into][word];
                    follow.unite_rows(edge.into, edge.from);
                }
                if (added == 0) return true;
            }
            return false;
        }
    };

    static bool may_beat_shift(const rule_table& rules, production_id id, symbol_id token) {
        if (rules.tendencies[id] == rule_table::wins) return true;
        const int level = rules.symbol_levels[token];
        return level != 0 && (rules.operator_rules[id] != none ||
                              forbids_shift(compare_precedence(rules.groupings, rules.production_levels[id], level)));
    }

    int end_ = 0;      // stands for the end of the input in a set of symbols
    set_table tokens_; // those whose shift is contested; then by production, those before which its reduction is
};
using contested_steps = basic_contested_steps<>;

} // namespace unleft::detail
