#pragma once

#include <command/limits.hpp>
#include <unleft/analysis/earley.hpp>

#include <algorithm>
#include <cstddef>
#include <deque>
#include <optional>
#include <vector>

namespace unleft::detail {

/// A tree as an LR parser builds it: its terminals, and the marker of each production after its children.
using derivation = std::vector<item>;

/// Gives the trees of the sentence that a recogniser has just accepted, with one set for each position.
///
/// A tree is the list of its choices. Choice 0 is always the way in which the recogniser first found something, so
/// taking only that ends, even where rules derive each other in a cycle. Each tree leads on to those that differ from
/// it in one later choice.
class all_trees {
public:
    long long work = 0;

    all_trees(const flat_grammar& g, const earley_sets<flat_grammar>& sets) : g_(g), sets_(sets) {}

    /// False if some tree has been left out for its size, or for their number.
    bool is_complete() const { return is_complete_; }

    std::optional<derivation> next() {
        while (!waiting_.empty()) {
            choices_ = std::move(waiting_.front());
            waiting_.pop_front();
            if (build()) return tree_;
            is_complete_ = false;
        }
        return std::nullopt;
    }

private:
    static constexpr long long most_work = 10'000'000; // a short sentence can have a vast tree

    struct span {
        symbol_id symbol;
        int from;
        int to;
    };

    /// From right to left, which gives the derivation backwards.
    bool build() {
        tree_.clear();
        choices_made_ = 0;
        for (pending_.assign(1, {g_.start, 0, sets_.size() - 1}); !pending_.empty(); ++work) {
            if (work > most_work) return false;
            const span next = pending_.back();
            pending_.pop_back();
            if (g_.is_terminal(next.symbol))
                tree_.push_back(next.symbol);
            else if (next.from == next.to)
                expand_empty(next);
            else
                expand(next);
        }
        std::ranges::reverse(tree_);
        return true;
    }

    /// One of `options_`.
    int choose() {
        if (options_.size() == 1) return options_[0];
        if (choices_made_ == choices_.size()) {
            for (choices_.push_back(1); choices_.back() != options_.size(); ++choices_.back()) {
                if (++planned_ > command::limits::trees_of_a_sentence) {
                    is_complete_ = false;
                    break;
                }
                waiting_.push_back(choices_);
            }
            choices_.back() = 0;
        }
        return options_[choices_[choices_made_++]];
    }

    bool is_nullable(symbol_id symbol) const { return sets_.nullable()[symbol] != none; }

    void expand_empty(const span& node) {
        const symbol_entry& rule = g_.symbols[node.symbol];
        options_.assign(1, sets_.nullable()[node.symbol]);
        for (production_id id = rule.first; id != rule.first + rule.count; ++id, ++work)
            if (id != options_[0] && std::ranges::all_of(g_.written_body(id), [&](item it) { return is_nullable(it); }))
                options_.push_back(id);
        const production_id chosen = choose();
        tree_.push_back(~chosen);
        for (const symbol_id child : g_.written_body(chosen)) pending_.push_back({child, node.from, node.to});
    }

    void expand(const span& node) {
        options_.clear();
        for (const auto& it : items_of(node.to))
            if (it.origin == node.from && ends(it.dot, node.symbol)) options_.push_back(it.dot);
        int dot = choose();
        const production_id chosen = sets_.dot(dot).production;
        tree_.push_back(~chosen);

        const slice<item> body = g_.written_body(chosen);
        const std::size_t first = pending_.size();
        pending_.resize(first + static_cast<std::size_t>(body.size));
        for (int child = body.size - 1, to = node.to; child >= 0; --child, --dot) {
            const int from = child == 0 || to == node.from ? node.from : split(dot, child, node.from, to);
            pending_[first + static_cast<std::size_t>(child)] = {body[child], from, to};
            to = from;
        }
    }

    /// Where the symbol before `dot` begins, given that the production has been read from `from` up to `to`.
    int split(int dot, int symbols_before, int from, int to) {
        const symbol_id symbol = sets_.dot(dot - 1).next;
        if (g_.is_terminal(symbol)) return to - 1;
        bool can_be_first = true;
        for (int back = 1; back <= symbols_before; ++back)
            can_be_first = can_be_first && is_nullable(sets_.dot(dot - 1 - back).next);
        const auto is_before = [&](const auto& it) { return it.dot == dot - 1 && it.origin == from; };

        options_.clear();
        for (const auto& it : items_of(to)) {
            if (is_before(it) && is_nullable(symbol)) options_.push_back(to);
            if (!ends(it.dot, symbol) || it.origin < from || std::ranges::count(options_, it.origin) != 0) continue;
            if (it.origin == from ? can_be_first : std::ranges::any_of(items_of(it.origin), is_before))
                options_.push_back(it.origin);
        }
        return choose();
    }

    bool ends(int dot, symbol_id rule) const { return sets_.dot(dot).next == none && sets_.dot(dot).head == rule; }

    slice<earley_sets<flat_grammar>::earley_item> items_of(int set) {
        work += 4 + (sets_.items_of(set).size / 2);
        return sets_.items_of(set);
    }

    const flat_grammar& g_;
    const earley_sets<flat_grammar>& sets_;
    std::deque<std::vector<std::size_t>> waiting_{1}; // for each tree, its choices up to the last that is not 0
    std::size_t planned_ = 1;
    bool is_complete_ = true;

    derivation tree_;
    std::vector<std::size_t> choices_;
    std::size_t choices_made_ = 0;
    std::vector<span> pending_;
    std::vector<int> options_;
};

/// Whether `tree` derives `sentence` from the start symbol.
inline bool is_tree_of(const flat_grammar& g, const derivation& tree, const std::vector<symbol_id>& sentence) {
    std::vector<symbol_id> stack;
    std::vector<symbol_id> leaves;
    for (const item step : tree) {
        if (step >= 0) {
            leaves.push_back(step);
        } else {
            const slice<item> body = g.written_body(~step);
            if (std::ssize(stack) < body.size || !std::equal(body.begin(), body.end(), stack.end() - body.size))
                return false;
            stack.erase(stack.end() - body.size, stack.end());
        }
        stack.push_back(step >= 0 ? step : g.productions[~step].head);
    }
    return leaves == sentence && stack == std::vector{g.start};
}

} // namespace unleft::detail
