#pragma once

#include <unleft/analysis/first_follow.hpp>
#include <unleft/grammar/costs.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/support/digraph.hpp>
#include <unleft/support/min_heap.hpp>

// The shortest sentence of each rule, and the shortest way to it from the start symbol.
// These are templates so that only a check that uses them pays for compiling them.
namespace unleft::detail {

/// The length of what does not exist. Real lengths stop growing just below it, as they can be exponential.
inline constexpr int endless = 1 << 29;

constexpr int add_lengths(int one, int other) {
    return one == endless || other == endless ? endless : smaller(one + other, endless - 1);
}

/// A symbol in a body.
struct occurrence {
    production_id production;
    int position; // in the grammar's items
};

/// The job that finds each rule's shortest sentence, by Knuth's generalisation of Dijkstra's algorithm.
template <class Grammar>
class shortest_sentences {
public:
    buffer<int> length;        // by symbol
    buffer<production_id> via; // by rule: the production at the root
    digraph uses;              // from each symbol to its positions in the items, labelled with their productions

    /// The terminal `end` counts as no text.
    constexpr explicit shortest_sentences(const Grammar& g, symbol_id end = none) : g_(&g), end_(end) {}

    /// Of the items from `from` up to `to`.
    constexpr int length_of(int from, int to) const {
        int total = 0;
        for (; from != to; ++from)
            if (const item it = g_->items.data[from]; it >= 0) total = add_lengths(total, length.data[it]);
        return total;
    }

    constexpr int length_of(production_id id) const {
        return length_of(g_->productions.data[id].begin, g_->productions.data[id].end);
    }

    /// Adds the terminals of the shortest sentence of some items, last one first, until `backwards` has `most`.
    constexpr void spell_backwards(slice<item> items, buffer<symbol_id>& backwards, int most) const {
        for (buffer<item> pending(items); !pending.empty() && backwards.size < most;) {
            const item it = pending.pop();
            if (it < 0 || length.data[it] == 0) continue;
            if (g_->is_terminal(it))
                backwards.push(it);
            else
                pending.append(g_->body(g_->productions.data[via.data[it]]));
        }
    }

    constexpr bool done() const { return !length.empty() && next_rule_ == g_->rules.size && ready_.empty(); }

    constexpr long long next_cost() const {
        if (length.empty())
            return (costs::entry_for_shortest * g_->items.size) + (costs::entry_for_shortest * g_->symbols.size);
        if (next_rule_ != g_->rules.size)
            return costs::rule_for_shortest +
                   (costs::alternative_for_shortest * g_->symbols[g_->rules[next_rule_]].count);
        return costs::heap_step +
               (costs::use_for_shortest * uses.successors(g_->productions[ready_.top().node].head).size);
    }

    constexpr void advance() {
        if (length.empty()) return find_uses();
        if (next_rule_ == g_->rules.size) return settle(ready_.pop());
        const symbol_entry& rule = g_->symbols[g_->rules[next_rule_++]];
        for (production_id id = rule.first; id != rule.first + rule.count; ++id)
            if (unsettled_.data[id] == 0) offer(id);
    }

    constexpr void resume() { own_all(length, via, unsettled_, offered_, ready_); }

    constexpr auto stored(auto& keep) { return keep(length, via, unsettled_, offered_, uses, ready_); }

private:
    constexpr void find_uses() {
        const Grammar& g = *g_;
        length = offered_ = buffer<int>(g.symbols.size, endless);
        via = buffer<int>(g.symbols.size, none);
        unsettled_ = buffer<int>(g.productions.size, 0);
        for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
            if (g.symbols.data[symbol].kind < role::rule) length.data[symbol] = symbol == end_ ? 0 : 1;
        edge_list found;
        for (const symbol_id rule : g.rules) {
            for (int id = g.symbols.data[rule].first, end = id + g.symbols.data[rule].count; id != end; ++id) {
                for (int at = g.productions.data[id].begin, stop = g.productions.data[id].end; at != stop; ++at) {
                    const item it = g.items.data[at];
                    if (it < 0 || length.data[it] != endless) continue;
                    found.add(it, at, id);
                    ++unsettled_.data[id];
                }
            }
        }
        uses = found.to_graph(g.symbols.size);
    }

    constexpr void offer(production_id id) {
        int& best = offered_.data[g_->productions.data[id].head];
        if (const int total = length_of(id); total < best) ready_.push({best = total, id});
    }

    constexpr void settle(weighted_node shortest) {
        const symbol_id rule = g_->productions.data[shortest.node].head;
        if (via.data[rule] != none) return;
        via.data[rule] = shortest.node;
        length.data[rule] = shortest.weight;
        for (int edge = uses.starts.data[rule], end = uses.starts.data[rule + 1]; edge != end; ++edge)
            if (--unsettled_.data[uses.labels.data[edge]] == 0) offer(uses.labels.data[edge]);
    }

    const Grammar* g_;
    symbol_id end_;
    buffer<int> unsettled_;         // by production: its rules whose length is not known yet
    buffer<int> offered_;           // by rule: the least length in `ready_`
    min_heap<weighted_node> ready_; // productions
    int next_rule_ = 0;
};

/// Which text around a rule is to be short.
enum class context_sides : unsigned char { before, both };

/// The job that finds the shortest context of each rule, by Dijkstra's algorithm. Given a token, it also finds the
/// shortest in which that token can come right after the rule. So a *site* is a rule, and whether the token follows.
template <class Grammar>
class shortest_contexts {
public:
    /// The last step on the way to a site.
    struct step {
        int length; // of the whole way
        occurrence at;
        int outer_site; // `none` at the start symbol
    };

    constexpr shortest_contexts(const Grammar& g, const shortest_sentences<Grammar>& sentences, context_sides sides,
                                const first_follow* sets = nullptr, int token = none)
        : g_(&g), sentences_(&sentences), sets_(sets), token_(token), sides_(sides),
          steps_(2 * g.symbols.size, {endless, {none, none}, none}) {
        reach(site_of(g.start, token == first_follow::end_of_input), {0, {none, none}, none});
    }

    static constexpr int site_of(symbol_id rule, bool is_followed) { return (2 * rule) + (is_followed ? 1 : 0); }
    constexpr const step& way_to(int site) const { return steps_.data[site]; }

    constexpr bool done() const { return open_.empty(); }
    constexpr long long next_cost() const {
        const symbol_entry& rule = g_->symbols[open_.top().node / 2];
        return costs::heap_step + (costs::alternative_for_context * rule.count);
    }

    constexpr void advance() {
        const weighted_node next = open_.pop();
        if (next.weight != steps_.data[next.node].length) return;
        const symbol_entry& rule = g_->symbols[next.node / 2];
        for (production_id id = rule.first; id != rule.first + rule.count; ++id) enter(id, next);
    }

    constexpr void resume() { own_all(steps_, open_); }

    constexpr auto stored(auto& keep) { return keep(steps_, open_); }

private:
    /// From right to left, as what can follow a symbol is known from the one after it.
    constexpr void enter(production_id id, weighted_node outer) {
        const production& p = g_->productions.data[id];
        const int* const lengths = sentences_->length.data;
        long long total = 0;
        for (int at = p.begin; at != p.end; ++at) {
            const item it = g_->items.data[at];
            if (it >= 0 && lengths[it] == endless) return;
            if (it >= 0) total += lengths[it];
        }
        long long before = total;
        bool is_followed = outer.node % 2 != 0;
        for (int at = p.end - 1; at >= p.begin; --at) {
            const item it = g_->items.data[at];
            if (it < 0) continue;
            before -= lengths[it];
            const bool is_rule = g_->symbols.data[it].kind >= role::rule;
            const long long length = outer.weight + (sides_ == context_sides::both ? total - lengths[it] : before);
            if (is_rule)
                reach(site_of(it, is_followed),
                      {length < endless ? static_cast<int>(length) : endless - 1, {id, at}, outer.node});
            if (token_ == none) continue;
            const bool begins = is_rule ? has(sets_->first(it), token_) : sets_->element_of.data[it] == token_;
            is_followed = begins || (is_followed && lengths[it] == 0);
        }
    }

    constexpr void reach(int site, const step& way) {
        if (way.length >= steps_.data[site].length) return;
        steps_.data[site] = way;
        open_.push({way.length, site});
    }

    const Grammar* g_;
    const shortest_sentences<Grammar>* sentences_;
    const first_follow* sets_;
    int token_;
    context_sides sides_;
    buffer<step> steps_; // by site
    min_heap<weighted_node> open_;
};

} // namespace unleft::detail
