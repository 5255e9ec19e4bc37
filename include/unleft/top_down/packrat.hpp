#pragma once

#include <unleft/analysis/first_follow.hpp>
#include <unleft/support/pair_map.hpp>

#include <cassert>

namespace unleft::detail {

/// What ordered choice makes of one sentence, by B. Ford's packrat parsing. The grammar must have no left
/// recursion.
template <class Grammar>
class packrat {
public:
    /// A rule at a position.
    struct attempt {
        symbol_id rule;
        production_id chosen; // `none` if it fails
        int end;
    };

    int work = 0;
    buffer<attempt> attempts; // in the order in which they ended

    constexpr packrat(const Grammar& g, const first_follow& sets, slice<symbol_id> sentence)
        : g_(g), sets_(sets), sentence_(sentence) {
        assert(!sets.corners.is_left_recursive());
        for (enter(g.start, 0); !calls_.empty(); ++work) step(calls_.back());
    }

    constexpr bool accepts() const { return attempts.back().end == sentence_.size; }

    /// The terminals and markers that it meets. A rule that is a terminal in `written` counts as that terminal.
    constexpr buffer<item> trace(const Grammar& written) const {
        buffer<item> found;
        int at = 0;
        for (buffer<item> pending(1, g_.start); !pending.empty();) {
            const item it = pending.pop();
            if (it < written.symbols.size && !written.is_rule(it)) found.push(it);
            if (it < 0) continue;
            if (g_.is_terminal(it) || (it < written.symbols.size && written.is_terminal(it))) {
                at = end_of(it, at);
                continue;
            }
            const int below = pending.size;
            pending.append(g_.body(g_.productions[attempts[known_.find(it, at)].chosen]));
            pending.reverse(below);
        }
        return found;
    }

private:
    static constexpr int fails = none;
    static constexpr int unknown = -2;

    struct call {
        production_id id;
        int next; // an item
        int begin;
        int at;
    };

    constexpr int end_of(symbol_id symbol, int at) const {
        const bool is_at_end = at == sentence_.size;
        if (symbol == g_.end) return is_at_end ? at : fails;
        if (g_.symbols.data[symbol].kind < role::rule)
            return !is_at_end && sentence_.data[at] == symbol ? at + 1 : fails;
        if (!is_at_end && !sets_.corners.is_nullable(symbol) &&
            !has(sets_.first(symbol), sets_.element_of.data[sentence_.data[at]]))
            return fails;
        const int known = known_.find(symbol, at);
        return known == none ? unknown : attempts.data[known].end;
    }

    constexpr void enter(symbol_id rule, int at) {
        const production_id first = g_.symbols.data[rule].first;
        calls_.push({first, g_.productions.data[first].begin, at, at});
    }

    constexpr void step(call& now) {
        const production& p = g_.productions.data[now.id];
        while (now.next != p.end && g_.items.data[now.next] < 0) ++now.next;
        if (now.next == p.end) return leave({p.head, now.id, now.at});
        const int end = end_of(g_.items.data[now.next], now.at);
        if (end == unknown) return enter(g_.items.data[now.next], now.at);
        if (end != fails)
            now = {now.id, now.next + 1, now.begin, end};
        else if (now.id + 1 != g_.symbols.data[p.head].first + g_.symbols.data[p.head].count)
            now = {now.id + 1, g_.productions.data[now.id + 1].begin, now.begin, now.begin};
        else
            leave({p.head, none, fails});
    }

    constexpr void leave(attempt ended) {
        known_.add(ended.rule, calls_.pop().begin, attempts.size);
        attempts.push(ended);
    }

    const Grammar& g_;
    const first_follow& sets_;
    slice<symbol_id> sentence_;
    buffer<call> calls_;
    pair_map known_; // a rule and a position: the attempt
};

} // namespace unleft::detail
