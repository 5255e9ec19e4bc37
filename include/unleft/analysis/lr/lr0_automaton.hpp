#pragma once

#include <unleft/analysis/lr/rule_table.hpp>
#include <unleft/support/digraph.hpp>
#include <unleft/support/pair_map.hpp>
#include <unleft/support/sequence_table.hpp>

namespace unleft::detail {

/// The LR(0) automaton of a grammar as written. A state and a transition are made when first asked for, as an input
/// reaches a small part of them. State 0 is the start.
template <class = void>
class basic_lr0_automaton {
public:
    long long work = 0; // roughly the items that it has made

    constexpr basic_lr0_automaton() = default;

    constexpr explicit basic_lr0_automaton(const rule_table& rules) {
        edge_list beginnings;
        edge_list alternatives_of;
        items_.push(rules.start); // S' → S
        items_.push(accept);
        for (production_id id = 0; id != rules.head.size; ++id) {
            if (rules.tendencies.data[id] == rule_table::unproductive) continue;
            const int first = items_.size;
            items_.append(rules.children.part(rules.first_child.data[id], rules.first_child.data[id + 1]));
            items_.push(~id);
            if (items_.data[first] >= 0) beginnings.add(items_.data[first], first + 1, rules.head.data[id]);
            alternatives_of.add(rules.head.data[id], items_.data[first], 0);
        }
        beginning_with_ = beginnings.to_graph(rules.symbol_levels.size);
        first_items_ = alternatives_of.to_graph(rules.symbol_levels.size);
        state_with(buffer<int>(1, 0));
    }

    constexpr int size() const { return kernels_.size(); }

    /// Roughly the four-byte entries that it takes.
    constexpr long long entries() const { return kernels_.entries() + transitions_.entries() + corners_.entries(); }

    /// In the order of the productions. Valid until the next call of `go`.
    constexpr slice<production_id> reductions(int state) const { return reductions_.successors(state); }

    struct kernel_item {
        production_id id; // `none` for S' → S
        int symbols_left;
    };

    constexpr buffer<kernel_item> kernel(int state) const {
        buffer<kernel_item> found;
        for (const int at : kernels_[state]) {
            int end = at;
            while (items_.data[end] >= 0) ++end;
            found.push({items_.data[end] == accept ? none : ~items_.data[end], end - at});
        }
        return found;
    }

    /// Whether the start symbol has been read.
    constexpr bool accepts(int state) const { return kernels_[state][0] == 1; }

    /// The state after a symbol, or `none` if that cannot come.
    constexpr int go(int state, symbol_id symbol) {
        const int known = transitions_.find(state, symbol);
        return (known != none ? known : add_transition(state, symbol)) - 1;
    }

    /// The symbols that can come, in no order and some more than once.
    constexpr buffer<symbol_id> next_symbols(int state) {
        buffer<symbol_id> found;
        for (const int at : kernels_[state])
            if (items_.data[at] >= 0) found.push(items_.data[at]);
        for (const symbol_id called : calls_.successors(state))
            for (const symbol_id rule : closures_.successors(corners_.find(called, called)))
                for (const item first : first_items_.successors(rule))
                    if (first >= 0) found.push(first);
        work += found.size;
        return found;
    }

    constexpr void resume() {
        kernels_.resume();
        transitions_.resume();
        corners_.resume();
    }

    constexpr auto stored(auto& keep) {
        return keep(items_, beginning_with_, first_items_, closures_, empty_, calls_, reductions_, kernels_,
                    transitions_, corners_);
    }

private:
    static constexpr item accept = -(1 << 30);

    static constexpr void insert_sorted(buffer<int>& numbers, int from, int number) {
        int at = numbers.size;
        while (at != from && numbers.data[at - 1] > number) --at;
        if (at != from && numbers.data[at - 1] == number) return;
        numbers.push(number);
        for (int moved = numbers.size - 1; moved != at; --moved) numbers.data[moved] = numbers.data[moved - 1];
        numbers.data[at] = number;
    }

    /// Returns one more than the state.
    [[gnu::noinline]] constexpr int add_transition(int state, symbol_id symbol) {
        buffer<int> kernel;
        for (int edge = beginning_with_.starts.data[symbol]; edge != beginning_with_.starts.data[symbol + 1]; ++edge)
            if (predicts(state, beginning_with_.labels.data[edge])) kernel.push(beginning_with_.targets.data[edge]);
        for (const int at : kernels_[state])
            if (items_.data[at] == symbol) insert_sorted(kernel, 0, at + 1);
        constexpr int items_per_work = 8; // most are only compared with the symbol
        work += 1 + ((kernels_[state].size + beginning_with_.successors(symbol).size) / items_per_work);
        const int stored = kernel.empty() ? 0 : state_with(kernel) + 1;
        transitions_.add(state, symbol, stored);
        return stored;
    }

    constexpr bool predicts(int state, symbol_id rule) const {
        for (const symbol_id called : calls_.successors(state))
            if (corners_.find(called, rule) != none) return true;
        return false;
    }

    constexpr int state_with(const buffer<int>& kernel) {
        const int state = kernels_.intern(kernel.all());
        if (state != calls_.size()) return state;
        for (const int at : kernel) {
            const item next = items_.data[at];
            if (next >= 0 && !first_items_.successors(next).empty())
                insert_sorted(calls_.targets, calls_.starts.back(), next);
            if (next < 0 && next != accept) insert_sorted(reductions_.targets, reductions_.starts.back(), ~next);
        }
        calls_.end_node();
        for (const symbol_id called : calls_.successors(state))
            for (const production_id id : empty_.successors(closure_of(called)))
                insert_sorted(reductions_.targets, reductions_.starts.back(), id);
        reductions_.end_node();
        return state;
    }

    /// The rules that a call of this one predicts, as a node of `closures_`.
    constexpr int closure_of(symbol_id called) {
        if (const int known = corners_.find(called, called); known != none) return known;
        const int closure = closures_.size();
        corners_.add(called, called, closure);
        closures_.add_edge(called, none);
        for (int edge = closures_.starts.back(); edge != closures_.targets.size; ++edge) {
            for (const item corner : first_items_.successors(closures_.targets.data[edge])) {
                ++work;
                if (corner < 0) empty_.add_edge(~corner, 0);
                if (corner < 0 || first_items_.successors(corner).empty() || corners_.find(called, corner) != none)
                    continue;
                corners_.add(called, corner, closure);
                closures_.add_edge(corner, none);
            }
        }
        closures_.end_node();
        empty_.end_node();
        return closure;
    }

    buffer<item> items_;     // each body, and then ~ its production; an LR item is a position in here
    digraph beginning_with_; // from a symbol to the items just after it, where it is first; labelled with the head
    digraph first_items_;    // from a rule to the first element of each alternative
    digraph closures_;       // to rules
    digraph empty_;          // from a closure to the empty productions of its rules
    pair_map corners_;       // a rule that is called and one that it predicts: the closure
    sequence_table<> kernels_;
    digraph calls_;      // from a state to the rules that its kernel has next
    digraph reductions_; // from a state to productions
    pair_map transitions_;
};
using lr0_automaton = basic_lr0_automaton<>;

} // namespace unleft::detail
