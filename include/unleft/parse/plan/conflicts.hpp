#pragma once

#include <unleft/analysis/first_follow.hpp>
#include <unleft/grammar/costs.hpp>
#include <unleft/parse/plan/marker_levels.hpp>
#include <unleft/parse/plan/shift_reduce.hpp>
#include <unleft/support/digraph.hpp>

// Precedence is applied where one rule has the choice between ending a production and going on. With `short → if s`
// and `long → if s else s` in rules of their own, that choice is made too early, between the two rules. Such
// productions are in a shift/reduce *conflict*.
namespace unleft::detail {

/// An alternative of a factored grammar, and the written production that it finishes first.
struct continuation {
    production_id alternative;
    item marker_item;
    production_id written;
    int from;   // the item of the written production at which the alternative begins
    int length; // the symbols from there on
};

/// The shorter is how the longer begins, and precedence has something to say where it ends.
struct production_conflict {
    continuation shorter;
    continuation longer;
};

/// Finds the conflicts of a factored grammar, a few at a time.
template <class = void>
class basic_conflict_finder {
public:
    buffer<production_conflict> found;

    constexpr bool done() const { return by_symbol_.size() != 0 && next_ == continuations_.size; }
    constexpr long long next_cost(const flat_grammar& g) const {
        return by_symbol_.size() == 0
                   ? costs::entry_for_conflicts * smaller(per_step, g.rules.size) * costs::entries_per_rule
                   : costs::conflict_search_step * per_step;
    }

    constexpr void advance(const flat_grammar& g, const first_follow& sets, const marker_levels& levels) {
        if (next_rule_ != g.rules.size) {
            buffer<way> pending;
            for (const int stop = smaller(next_rule_ + per_step, g.rules.size); next_rule_ != stop; ++next_rule_)
                list_continuations(g, g.rules.data[next_rule_], pending);
        } else if (by_symbol_.size() == 0) {
            edge_list index;
            for (int at = 0; at != continuations_.size; ++at) {
                const continuation& each = continuations_.data[at];
                index.add(g.items.data[g.productions.data[each.alternative].begin], at, each.length);
            }
            by_symbol_ = index.to_graph(g.symbols.size);
        } else {
            for (int work = 0; work < per_step && next_ != continuations_.size; ++next_, ++work)
                if (const int level = levels[continuations_.data[next_].marker_item]; level != 0)
                    work += find_longer(g, sets, continuations_[next_], level);
        }
    }

    constexpr auto stored(auto& keep) { return keep(found, continuations_, by_symbol_); }

private:
    static constexpr int per_step = 256; // rules or comparisons, so that a step fits a stage

    // These two keep the work linear.
    static constexpr int most_compared = 1000;
    static constexpr int most_conflicts = 1000;

    struct way {
        production_id id;
        int symbols_before;
    };

    /// An alternative that begins with an operand is left out: the operand's loop already holds its conflicts.
    constexpr void list_continuations(const flat_grammar& g, symbol_id rule, buffer<way>& pending) {
        for (int id = g.symbols.data[rule].first, end = id + g.symbols.data[rule].count; id != end; ++id) {
            const symbol_id first = g.left_edge(id);
            if (first == none || g.symbols.data[first].own_tail != none) continue;
            follow(g, id, {.id = id, .symbols_before = 0}, pending);
            while (pending.size != 0) follow(g, id, pending.data[--pending.size], pending);
        }
    }

    /// Goes to the first marker, or else into the piece that factoring has put last.
    constexpr void follow(const flat_grammar& g, production_id alternative, way next, buffer<way>& pending) {
        const int begin = g.productions.data[next.id].begin;
        const int end = g.productions.data[next.id].end;
        if (begin == end) return;
        int at = begin;
        item it = 0;
        while ((it = g.items.data[at]) >= 0 && at + 1 != end) ++at;
        const int before = next.symbols_before + at - begin;
        if (it < 0) return add_continuation(g, alternative, it, before);
        if (g.symbols.data[it].kind != role::piece) return;
        for (int inner = g.symbols.data[it].first, stop = inner + g.symbols.data[it].count; inner != stop; ++inner)
            pending.push({inner, before});
    }

    constexpr void add_continuation(const flat_grammar& g, production_id id, item marker_item, int symbols_before) {
        const production_id written = g.marker_of(marker_item).production;
        const int from = g.productions.data[written].end - 1 - symbols_before;
        if (from >= g.productions.data[written].begin)
            continuations_.push({id, marker_item, written, from, symbols_before});
    }

    /// Returns the number of comparisons.
    constexpr int find_longer(const flat_grammar& g, const first_follow& sets, const continuation& shorter, int level) {
        const item* const items = g.items.data;
        const symbol_id first = items[g.productions.data[shorter.alternative].begin];
        const int begin = by_symbol_.starts.data[first];
        const int count = smaller(by_symbol_.starts.data[first + 1] - begin, most_compared);
        const int from = shorter.from;
        const int length = shorter.length;
        for (int edge = begin; edge != begin + count && found.size != most_conflicts; ++edge) {
            if (by_symbol_.labels.data[edge] <= length) continue;
            const int other_from = continuations_.data[by_symbol_.targets.data[edge]].from;
            int left = length; // from the end, where they are likelier to differ
            while (left != 0 && items[from + left - 1] == items[other_from + left - 1]) --left;
            if (left != 0) continue;
            const continuation& longer = continuations_.data[by_symbol_.targets.data[edge]];
            if (longer.alternative == shorter.alternative) continue;
            if (is_decided_at_end(g, sets, shorter, level, other_from + length, longer.written))
                found.push({shorter, longer});
        }
        return count;
    }

    /// The longer production goes on at the item `rest`. After an operand, the operand's loop competes too.
    static constexpr bool is_decided_at_end(const flat_grammar& g, const first_follow& sets,
                                            const continuation& shorter, int level, int rest, production_id longer) {
        set_table tokens(1, sets.terminals.size);
        sets.add_first(g, rest, g.productions.data[longer].end, tokens, 0);
        const symbol_id head = g.productions.data[shorter.written].head;
        const symbol_id loop = g.symbols.data[g.items.data[rest - 1]].own_tail;
        if (loop != none) tokens.unite(0, sets.first(loop));
        return decides_on_any(g, sets, tokens[0], head, level);
    }

    /// On those of the tokens that can follow `head`. A rule that the rewrite has dissolved has no FOLLOW set, so any
    /// token may follow it.
    static constexpr bool decides_on_any(const flat_grammar& g, const first_follow& sets, const set_word* tokens,
                                         symbol_id head, int level) {
        const bool is_dissolved = g.symbols.data[head].count == 0 || sets.reachable.data[head] == 0;
        for (int word = 0; word != sets.first_sets.width; ++word) {
            set_word both = tokens[word];
            if (both != 0 && !is_dissolved) both &= sets.follow(head)[word];
            for (; both != 0; both &= both - 1) {
                const symbol_id token = sets.terminals.data[(word * bits_per_word) + __builtin_ctzll(both)];
                if (token != none && compare_precedence(g, level, g.symbols.data[token].level) != winner::undecided)
                    return true;
            }
        }
        return false;
    }

    buffer<continuation> continuations_;
    digraph by_symbol_; // from each symbol to the continuations that begin with it, labelled with their lengths
    int next_rule_ = 0;
    int next_ = 0;
};
using conflict_finder = basic_conflict_finder<>;

} // namespace unleft::detail
