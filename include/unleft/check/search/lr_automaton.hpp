#pragma once

#include <unleft/analysis/derivable.hpp>

#include <algorithm>
#include <cstddef>
#include <deque>
#include <map>
#include <utility>
#include <vector>

namespace unleft::detail {

/// The LR(0) automaton of a grammar as written, built as far as it is asked about. An item is a position in the
/// grammar's items, and state 0 is the start.
class lr_automaton {
public:
    struct transition {
        symbol_id symbol;
        int target;
    };

    struct state {
        std::vector<int> kernel;
        std::vector<transition> transitions; // in the order of their symbols
        std::vector<production_id> reductions;
        bool is_expanded = false;
    };

    long long work = 0;

    explicit lr_automaton(const flat_grammar& g)
        : g_(g), productive_(find_productive(g)), states_(1), with_one_item_(g.items.size, none),
          predicted_in_(g.symbols.size, none) {}

    int size() const { return static_cast<int>(states_.size()); }
    bool is_used(production_id id) const { return is_productive(g_, productive_, g_.productions[id]); }

    const state& operator[](int number) {
        state& found = states_[static_cast<std::size_t>(number)];
        if (!found.is_expanded) expand(number, found);
        return found;
    }

    /// Its index among the state's transitions, or `none`.
    int find(int from, symbol_id symbol) {
        const std::vector<transition>& all = (*this)[from].transitions;
        const auto at = std::ranges::lower_bound(all, symbol, {}, &transition::symbol);
        return at == all.end() || at->symbol != symbol ? none : static_cast<int>(at - all.begin());
    }

    /// Only for a symbol that can come there.
    int go(int from, symbol_id symbol) {
        return (*this)[from].transitions[static_cast<std::size_t>(find(from, symbol))].target;
    }

private:
    void expand(int number, state& expanded) {
        expanded.is_expanded = true;
        std::vector<int> closure = expanded.kernel;
        std::vector<std::pair<symbol_id, int>> moves; // with the item that each gives
        const auto predict = [&](symbol_id rule) {
            if (std::exchange(predicted_in_[rule], number) == number) return;
            for (production_id id = g_.symbols[rule].first; id != g_.symbols[rule].first + g_.symbols[rule].count; ++id)
                if (is_used(id)) closure.push_back(g_.productions[id].begin);
        };
        if (number == 0) {
            predict(g_.start);
            moves.emplace_back(g_.start, accepted);
        }
        for (std::size_t next = 0; next != closure.size(); ++next, ++work) {
            const int at = closure[next];
            if (at == accepted) continue;
            if (g_.items[at] < 0) {
                expanded.reductions.push_back(~g_.items[at]);
                continue;
            }
            moves.emplace_back(g_.items[at], at + 1);
            predict(g_.items[at]);
        }
        std::ranges::sort(moves);
        std::vector<int> kernel;
        for (std::size_t at = 0; at != moves.size(); ++at) {
            kernel.push_back(moves[at].second);
            if (at + 1 != moves.size() && moves[at + 1].first == moves[at].first) continue;
            expanded.transitions.push_back({moves[at].first, number_of(kernel)});
            kernel.clear();
        }
    }

    /// Most kernels have one item, and need no search.
    int number_of(const std::vector<int>& kernel) {
        int& number = kernel.size() == 1 && kernel[0] != accepted ? with_one_item_[kernel[0]]
                                                                  : numbers_.try_emplace(kernel, none).first->second;
        if (number == none) {
            number = size();
            states_.emplace_back().kernel = kernel;
        }
        return number;
    }

    static constexpr int accepted = none; // the item S' → S •

    const flat_grammar& g_;
    witnesses productive_;
    std::deque<state> states_;
    std::map<std::vector<int>, int> numbers_;
    buffer<int> with_one_item_; // by item
    buffer<int> predicted_in_;  // by rule: the latest state
};

} // namespace unleft::detail
