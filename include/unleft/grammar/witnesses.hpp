#pragma once

#include <unleft/grammar/flat_grammar.hpp>

#include <utility>

// Which rules derive the empty sentence, and which derive any.
namespace unleft::detail {

/// For each symbol, the production that proves something about it, or `none`.
using witnesses = buffer<production_id>;

/// Finds the rules that have an alternative in which every symbol is good; such a rule is then good itself.
///
/// Each production waits at its first symbol that is not yet known to be good, so every item is looked at once.
/// Rules are found breadth first, so the witnesses make the lowest trees.
class good_rule_search {
public:
    constexpr good_rule_search(const flat_grammar& g, bool terminals_are_good)
        : g_(g), terminals_are_good_(terminals_are_good), found_(g.symbols.size, none), first_waiting_(found_),
          is_good_(g.symbols.size, 0) {
        for (const symbol_id rule : g.rules)
            for (int id = g.symbols.data[rule].first, end = id + g.symbols.data[rule].count; id != end; ++id)
                move_on(id, g.productions.data[id].begin);
        for (int next = 0; next != queue_.size; ++next) {
            is_good_.data[queue_.data[next]] = 1;
            for (int entry = first_waiting_.data[queue_.data[next]]; entry != none; entry = waiting_.data[entry].next)
                move_on(waiting_.data[entry].id, waiting_.data[entry].position + 1);
        }
    }

    constexpr witnesses take() { return std::move(found_); }

private:
    struct waiting_production {
        production_id id;
        int position;
        int next;
    };

    constexpr void move_on(production_id id, int position) {
        for (const int end = g_.productions.data[id].end; position != end; ++position) {
            const item it = g_.items.data[position];
            if (it < 0) continue;
            if (g_.symbols.data[it].kind < role::rule) {
                if (!terminals_are_good_) return;
            } else if (is_good_.data[it] == 0) {
                waiting_.push({id, position, first_waiting_.data[it]});
                first_waiting_.data[it] = waiting_.size - 1;
                return;
            }
        }
        const symbol_id head = g_.productions.data[id].head;
        if (found_.data[head] != none) return;
        found_.data[head] = id;
        queue_.push(head);
    }

    const flat_grammar& g_;
    bool terminals_are_good_;
    witnesses found_;
    buffer<int> first_waiting_;
    buffer<int> is_good_;
    buffer<waiting_production> waiting_;
    buffer<symbol_id> queue_;
};

/// The rules that derive the empty sentence.
constexpr witnesses find_nullable(const flat_grammar& g) {
    return good_rule_search(g, false).take();
}

/// The rules that derive some sentence.
constexpr witnesses find_productive(const flat_grammar& g) {
    return good_rule_search(g, true).take();
}

} // namespace unleft::detail
