#pragma once

#include <unleft/parse/options/configuration.hpp>
#include <unleft/parse/plan/program.hpp>

// Which stacks a `value_stack` has, and which productions it must be able to reduce.
namespace unleft::detail {

/// The symbols whose values share a stack: all rules of the default type, and all terminals of one token.
/// Returns the first of them.
constexpr symbol_id stack_owner(const flat_grammar& g, const binding& bindings, symbol_id symbol) {
    if (g.symbols.data[symbol].kind != role::rule || bindings.option_of.data[symbol] != none)
        return bindings.same_as.data[symbol];
    symbol_id first = 0;
    while (g.symbols.data[first].kind != role::rule || bindings.option_of.data[first] != none) ++first;
    return first;
}

/// Where the value of a production's child is when the production is reduced.
struct valued_child {
    int stack;
    int from_top;         // of its stack, from 1
    int symbols_from_end; // of the production, from 1
};

struct stack_layout {
    buffer<symbol_id> owners;
    buffer<int> stack_of;    // by symbol; `none` if it can have no value
    buffer<int> is_reduced;  // by production: whether the program has it
    buffer<int> productions; // those that it has
    bool has_skipped_children = false;

    constexpr stack_layout(const flat_grammar& g, const binding& bindings, const program& p)
        : stack_of(g.symbols.size, none), is_reduced(g.written, 0) {
        for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol) {
            const bool is_terminal = g.symbols.data[symbol].kind < role::rule;
            if (is_terminal ? bindings.is_literal[symbol] != 0 || bindings.option_of[symbol] == none
                            : g.is_bracket(symbol) && bindings.is_wanted[symbol] == 0)
                continue;
            const symbol_id owner = stack_owner(g, bindings, symbol);
            if (stack_of[owner] == none) {
                stack_of[owner] = owners.size;
                owners.push(owner);
            }
            stack_of[symbol] = stack_of[owner];
        }
        for (const instruction& step : p.code)
            if (step.what == operation::reduce) include(p, step.operand, step.extra);
        for (int next = 0; next != empty_trees_.size; ++next)
            include(p, empty_trees_[next], p.child_count(empty_trees_[next]));
        empty_trees_ = {};
    }

    /// Owners of one type have one stack in the end: `merged` gives it for each, or `none` for `void`.
    constexpr buffer<valued_child> valued_children(const program& p, production_id id, const int* merged) const {
        buffer<valued_child> found;
        for (int from_end = 1; from_end <= p.child_count(id); ++from_end) {
            const int own = stack_of.data[p.children.data[p.first_child.data[id + 1] - from_end]];
            if (own == none || merged[own] == none) continue;
            valued_child child{.stack = merged[own], .from_top = 1, .symbols_from_end = from_end};
            for (const valued_child& later : found) child.from_top += later.stack == child.stack ? 1 : 0;
            found.push(child);
        }
        found.reverse();
        return found;
    }

    /// Whether the stacks stay as they are if the production has no action: it has no value, or passes its one on.
    constexpr bool changes_nothing(const program& p, production_id id, const int* merged) const {
        const buffer<valued_child> children = valued_children(p, id, merged);
        const int own = stack_of[p.head[id]];
        if (own == none || merged[own] == none) return children.empty();
        return p.is_bracket[p.head[id]] == 0 && children.size == 1 && children[0].stack == merged[own];
    }

    constexpr auto stored(auto& keep) { return keep(owners, stack_of, is_reduced, productions); }

private:
    /// Bit 1 marks a production that is there, and bit 2 one that is known as the root of an empty tree.
    constexpr void include(const program& p, production_id id, int skipped) {
        if ((is_reduced[id] & 1) == 0) productions.push(id);
        is_reduced[id] |= 1;
        has_skipped_children = has_skipped_children || skipped != 0;
        for (int child = 0; child != skipped; ++child) {
            const production_id root = p.empty_tree[p.children[p.first_child[id] + child]];
            if ((is_reduced[root] & 2) == 0) empty_trees_.push(root);
            is_reduced[root] |= 2;
        }
    }

    buffer<production_id> empty_trees_;
};

template <class Config, class Plan>
struct layout_task {
    static constexpr ready<stack_layout> start() { return {{Config::source::value, bound<Config>, Plan::get()}}; }
};

} // namespace unleft::detail
