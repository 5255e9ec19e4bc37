#pragma once

#include <unleft/top_down/beginnings.hpp>

namespace unleft::detail {

/// Looks for a sentence of one alternative with which a longer sentence of another begins. Ordered choice that tries
/// the first would stop there, and never try the second.
///
/// It derives both from the left, side by side and breadth first. That is undecidable in general, so it has a budget.
///
/// `conflict_sentences` derives in the same way, but goes on into the callers and spells what it finds. That takes
/// FOLLOW sets and shortest sentences, which a grammar that comes out LL(1) should not pay for.
template <class Grammar>
class early_stop_search {
public:
    /// The budget counts the alternatives and the symbols that it looks at.
    constexpr early_stop_search(const Grammar& g, const beginnings<Grammar>& sets, int budget)
        : g_(g), sets_(sets), budget_(budget) {}

    /// False also if it finds none within the budget, which all calls share.
    constexpr bool stops_inside(const production& shorter, const production& longer) {
        if (budget_ <= 0) return false;
        cells_.size = 0;
        pairs_.size = 0;
        pairs_.push({pushed(shorter, none), pushed(longer, none)});
        for (int next = 0; next != pairs_.size && next != most_pairs && budget_ > 0; ++next, budget_ -= work_per_pair) {
            auto [a, b] = pairs_.data[next];
            for (; a != none && b != none && cells_.data[a].symbol == cells_.data[b].symbol; b = cells_.data[b].below)
                a = cells_.data[a].below;
            if (b == none) continue;
            if (a == none || cells_.data[a].is_nullable) return true;
            expand_higher(a, b);
        }
        return false;
    }

private:
    static constexpr int most_pairs = 64;   // for one call, so that the others get their share of the budget
    static constexpr int work_per_pair = 4; // it costs as much as four symbols

    /// The top of a stack of symbols. Stacks share their lower cells.
    struct cell {
        symbol_id symbol;
        int below;
        bool is_nullable; // the whole stack
    };

    struct stack_pair {
        int shorter;
        int longer;
    };

    constexpr int pushed(const production& p, int stack) {
        budget_ -= p.end - p.begin;
        for (int at = p.end - 1; at >= p.begin; --at) {
            const item it = g_.items.data[at];
            if (it < 0) continue;
            cells_.push({it, stack, sets_.is_nullable(it) && (stack == none || cells_.data[stack].is_nullable)});
            stack = cells_.size - 1;
        }
        return stack;
    }

    constexpr void expand_higher(int a, int b) {
        const bool expands_shorter = sets_.height(cells_[a].symbol) >= sets_.height(cells_[b].symbol);
        const cell top = cells_[expands_shorter ? a : b];
        const symbol_id opposite = cells_[expands_shorter ? b : a].symbol;
        for (const production& p : g_.alternatives_of(top.symbol)) {
            if (pairs_.size == most_pairs || --budget_ < 0) return;
            if (const symbol_id first = g_.left_edge(p); first != none && !sets_.may_begin_alike(first, opposite))
                continue;
            const int stack = pushed(p, top.below);
            pairs_.push(expands_shorter ? stack_pair{stack, b} : stack_pair{a, stack});
        }
    }

    const Grammar& g_;
    const beginnings<Grammar>& sets_;
    int budget_;
    buffer<cell> cells_;
    buffer<stack_pair> pairs_;
};

} // namespace unleft::detail
