#pragma once

#include <unleft/rewrite/working_grammar.hpp>
#include <unleft/top_down/early_stop.hpp>
#include <unleft/top_down/overlaps.hpp>

#include <utility>

namespace unleft::detail {

/// The job that orders alternatives for a parser that takes the first that matches: what goes on comes before what
/// stops, and what can be empty is last. Otherwise the order stays. The grammar must have no left recursion.
template <class Grammar = flat_grammar>
class choice_ordering {
public:
    constexpr choice_ordering() = default;
    constexpr explicit choice_ordering(Grammar g, buffer<logged_step>* log = nullptr)
        : g_(std::move(g)), first_changed_(g_.productions.size), log_(log) {
        g_.symbols.own();
    }

    constexpr Grammar& grammar() { return g_; }
    constexpr const Grammar& grammar() const { return g_; }

    constexpr bool done() const { return next_ == g_.rules.size || g_.problem; }

    constexpr long long next_cost() const {
        if (!sets_.done()) return sets_.cost_for(g_);
        const long long members = overlaps_.count_members();
        if (members != 0) {
            constexpr long long units_per_pair = 150; // two searches that end early, as most do
            const long long units = units_per_pair * members * members;
            return statements_per_unit * (units < budget_per_rule ? units : budget_per_rule);
        }
        return sets_.cost_of_alternatives(2 * g_.symbols[g_.rules[next_]].count);
    }

    constexpr void advance() {
        if (!sets_.done()) return sets_.advance(g_);
        const symbol_id rule = g_.rules[next_];
        if (overlaps_.size() == 0 && !sets_.is_too_large()) {
            overlaps_ = overlaps<Grammar>(g_, sets_, rule);
            if (overlaps_.size() != 0) return; // the search is a step of its own
        }
        if (g_.symbols[rule].count > 1) order(rule);
        overlaps_ = {};
        if (++next_ == g_.rules.size) log_changed_rules(g_, step_kind::reorder, first_changed_, log_);
    }

    constexpr void resume() {
        g_.symbols.own();
        if (!sets_.done()) sets_.resume();
    }

    constexpr auto stored(auto& keep) { return keep(g_, sets_, overlaps_); }

private:
    static constexpr int statements_per_unit = 20; // a unit is about one push onto a stack
    static constexpr int budget_per_rule = 24'000; // units of `early_stop_search`, so that a rule fits in one stage
    static constexpr int largest_overlap = 64;     // alternatives; each is compared with all before it

    constexpr void order(symbol_id rule) {
        const symbol_entry entry = g_.symbols[rule];
        buffer<production_id> ids;
        for (int index = 0; index != entry.count; ++index) ids.push(entry.first + index);
        early_stop_search<Grammar> search(g_, sets_, budget_per_rule);
        for (int overlap = 0; overlap != overlaps_.size(); ++overlap) {
            const slice<production_id> places = overlaps_.members(overlap);
            if (places.size > largest_overlap) continue;
            const buffer<production_id> sorted = longer_first(places, search);
            for (int index = 0; index != places.size; ++index) ids[places[index] - entry.first] = sorted[index];
        }

        alternatives result;
        alternatives nullable;
        for (const production_id id : ids)
            (sets_.is_nullable(g_, g_.productions[id]) ? nullable : result).push(g_.productions[id]);
        result.append(nullable.all());
        for (int index = 0; index != entry.count; ++index)
            if (const production& old = g_.productions[entry.first + index];
                result[index].begin != old.begin || result[index].end != old.end) {
                g_.is_as_written = false;
                return g_.replace(rule, result.all());
            }
    }

    /// Each goes before the first of the earlier ones that could stop inside it, unless that holds both ways.
    constexpr buffer<production_id> longer_first(slice<production_id> ids, early_stop_search<Grammar>& search) const {
        buffer<production_id> sorted;
        for (const production_id id : ids) {
            const production& p = g_.productions[id];
            int place = 0;
            while (place != sorted.size && !(search.stops_inside(g_.productions[sorted[place]], p) &&
                                             !search.stops_inside(p, g_.productions[sorted[place]])))
                ++place;
            sorted.push(id);
            for (int at = sorted.size - 1; at != place; --at) sorted[at] = sorted[at - 1];
            sorted[place] = id;
        }
        return sorted;
    }

    Grammar g_;
    beginnings<Grammar> sets_;
    overlaps<Grammar> overlaps_; // of the rule at hand
    production_id first_changed_ = 0;
    buffer<logged_step>* log_ = nullptr;
    int next_ = 0;
};

} // namespace unleft::detail
