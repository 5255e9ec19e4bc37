#pragma once

#include <unleft/rewrite/substitution.hpp>
#include <unleft/top_down/helper_table.hpp>
#include <unleft/top_down/overlaps.hpp>

#include <utility>

namespace unleft::detail {

/// In items, markers included.
template <class Grammar>
constexpr int common_prefix_length(const Grammar& g, const production& a, const production& b) {
    const int most = smaller(a.end - a.begin, b.end - b.begin);
    int length = 0;
    while (length != most && g.items.data[a.begin + length] == g.items.data[b.begin + length]) ++length;
    return length;
}

/// Some alternatives of a rule, while they are written out and factored. Every change keeps their language and their
/// markers; it adds helper rules to the grammar, and changes no other.
template <class Grammar>
class overlap_editor {
public:
    alternatives bodies;
    buffer<symbol_id> written_out;

    constexpr overlap_editor(Grammar& g, beginnings<Grammar>& sets, helper_table<Grammar>& helpers, symbol_id rule,
                             alternatives initial)
        : bodies(std::move(initial)), g_(g), sets_(sets), helpers_(helpers), rule_(rule) {}

    /// αβ1 | αβ2  becomes  αH,  H → β1 | β2. Markers count as symbols. H is not factored yet.
    constexpr void factor() {
        drop_repeats();
        for (int index = 0; index < bodies.size; ++index) factor_with_later(index);
    }

    /// Writes out leading rules, the highest first, until alternatives that begin differently share no token, or
    /// there is no such rule. Returns the number of tokens that they still share, or `none` if it gives up.
    constexpr int write_out(int item_limit) {
        constexpr int most_looked_at = 600; // keeps one call within the compiler's limit
        for (int looked_at = 0;
             g_.items.size <= item_limit && bodies.size <= 2 * widest_written_out && looked_at <= most_looked_at;
             looked_at += bodies.size) {
            drop_repeats();
            const set_table first = first_by_leading_item();
            set_table rows = sets_.new_sets(2);
            for (int index = 0; index != bodies.size; ++index) count_twice(rows, first[index]);
            const set_word* const contested = rows[overlaps<Grammar>::contested];
            const int index = highest_leader(first, contested);
            if (index == none) return rows.elements(contested).size;
            factor_with_later(index);
            write_out_leading_rule(index, contested);
        }
        return none;
    }

private:
    constexpr bool begin_with_same_item(const production& a, const production& b) const {
        return a.begin != a.end && b.begin != b.end && g_.items.data[a.begin] == g_.items.data[b.begin];
    }

    constexpr bool have_same_symbols(const production& a, const production& b) const {
        const item* const items = g_.items.data;
        for (int left = a.begin, right = b.begin;; ++left, ++right) {
            while (left != a.end && items[left] < 0) ++left;
            while (right != b.end && items[right] < 0) ++right;
            if (left == a.end || right == b.end) return left == a.end && right == b.end;
            if (items[left] != items[right]) return false;
        }
    }

    constexpr bool skips_children(const production& p) const {
        for (const item it : g_.body(p))
            if (it < 0 && g_.marker_of(it).skipped > 0) return true;
        return false;
    }

    /// Alternatives that differ only in markers are trees of the same sentences. The earlier wins, unless only it
    /// builds a node around empty children.
    constexpr void drop_repeats() {
        int kept = 0;
        for (const production p : bodies) {
            int same = 0;
            while (same != kept && !have_same_symbols(bodies.data[same], p)) ++same;
            if (same == kept)
                bodies.data[kept++] = p;
            else if (skips_children(bodies.data[same]) && !skips_children(p))
                bodies.data[same] = p;
        }
        bodies.size = kept;
    }

    constexpr void factor_with_later(int leader) {
        const production first = bodies.data[leader];
        alternatives rests(1, first);
        int shared = first.end - first.begin;
        int kept = leader + 1;
        for (int index = kept; index != bodies.size; ++index) {
            const production p = bodies.data[index];
            if (begin_with_same_item(first, p)) {
                shared = smaller(shared, common_prefix_length(g_, first, p));
                rests.push(p);
            } else {
                bodies.data[kept++] = p;
            }
        }
        bodies.size = kept;
        if (rests.size == 1) return;
        bool all_end = true;
        for (production& p : rests) {
            p.begin += shared;
            all_end = all_end && first_symbol_position(g_, p) == p.end;
        }
        if (!all_end)
            bodies[leader] = g_.joined(prefix(first, shared), helpers_.rule_for(g_, sets_, rests, rule_, true));
    }

    /// FIRST of all the alternatives that begin with one item, in the row of the first of them.
    constexpr set_table first_by_leading_item() const {
        set_table first = sets_.new_sets(bodies.size);
        for (int index = 0; index != bodies.size; ++index) {
            int leader = 0;
            while (leader != index && !begin_with_same_item(bodies.data[leader], bodies.data[index])) ++leader;
            sets_.add_first(g_, bodies.data[index], first, leader);
        }
        return first;
    }

    /// Nothing that is written out later can begin with the highest rule, so no two equal symbols pass each other by.
    constexpr int highest_leader(const set_table& first, const set_word* contested) const {
        int best = none;
        int best_height = 0;
        for (int index = 0; index != bodies.size; ++index) {
            const symbol_id leading = g_.left_edge(bodies.data[index]);
            if (leading == none || sets_.height(leading) <= best_height ||
                g_.symbols.data[leading].count > widest_written_out ||
                first.first_common(first[index], contested) == none)
                continue;
            best = index;
            best_height = sets_.height(leading);
        }
        return best;
    }

    /// Xγ  becomes  δγ for each X → δ that has a contested token, and Hγ with the other alternatives of X in H.
    constexpr void write_out_leading_rule(int index, const set_word* contested) {
        production outer = bodies[index];
        const symbol_id leading = g_.left_edge(outer);
        written_out.push(leading);

        alternatives fronts;
        alternatives nullable; // they go last, so that a loop still prefers to go on
        alternatives others;
        set_table first = sets_.new_sets(1);
        for (const production& p : g_.alternatives_of(leading)) {
            first.clear(0);
            sets_.add_first(g_, p, first, 0);
            if (has(first[0], sets_.empty))
                nullable.push(p);
            else
                (first.first_common(first[0], contested) == none ? others : fronts).push(p);
        }
        if (others.size == 1) fronts.push(others[0]);
        if (others.size > 1)
            fronts.push(g_.joined(prefix(outer, 0), helpers_.rule_for(g_, sets_, others, leading, false)));
        fronts.append(nullable.all());

        // A long γ gets a rule. Down a chain of precedence levels it would be copied at each, even for a single δ.
        constexpr int longest_to_copy = 3;
        constexpr int longest_to_move = 8;
        if (const production behind = after(outer, 1);
            g_.length(behind) > (fronts.size > 1 ? longest_to_copy : longest_to_move))
            outer = g_.joined(prefix(outer, 1), helpers_.rule_for(g_, sets_, alternatives(1, behind), rule_, false));

        alternatives result(bodies.part(0, index));
        for (const production& front : fronts) result.push(substituted(g_, outer, 0, front));
        result.append(bodies.part(index + 1, bodies.size));
        bodies = std::move(result);
    }

    Grammar& g_;
    beginnings<Grammar>& sets_;
    helper_table<Grammar>& helpers_;
    symbol_id rule_;
};

} // namespace unleft::detail
