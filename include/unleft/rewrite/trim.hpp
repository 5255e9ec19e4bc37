#pragma once

#include <unleft/analysis/derivable.hpp>
#include <unleft/grammar/costs.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/support/job.hpp>
#include <unleft/support/stored_types.hpp>

#include <utility>

namespace unleft::detail {

/// The job that removes what derives no sentence, and then what the start symbol does not reach.
class trimming {
public:
    constexpr explicit trimming(flat_grammar g) : g_(std::move(g)) {}

    constexpr flat_grammar& grammar() { return g_; }
    constexpr const flat_grammar& grammar() const { return g_; }

    constexpr bool done() const { return steps_done_ == 3 || g_.problem; }
    constexpr long long next_cost() const {
        return (costs::production_to_trim * g_.productions.size) + (costs::item_to_trim * g_.items.size);
    }

    constexpr void advance() {
        if (steps_done_ == 0) productive_ = find_productive(g_);
        if (steps_done_ == 1) reachable_ = find_reachable(g_, &productive_);
        if (steps_done_ == 2) keep_useful();
        ++steps_done_;
    }

    constexpr void resume() {}

    constexpr auto stored(auto& keep) { return keep(g_, productive_, reachable_); }

private:
    constexpr void keep_useful() {
        if (productive_[g_.start] == none)
            return g_.problem.report(fault::empty_language, g_.symbols[g_.start].where,
                                     "the start symbol `{0}` derives no sentence, so nothing would be left",
                                     "give it an alternative that ends in terminals", {g_.name(g_.start)});
        g_.symbols.own();
        buffer<symbol_id> kept_rules;
        alternatives kept;
        for (const symbol_id rule : g_.rules) {
            if (reachable_.data[rule] == 0) {
                g_.symbols[rule].count = 0;
                continue;
            }
            kept_rules.push(rule);
            kept.size = 0;
            for (const production& p : g_.alternatives_of(rule))
                if (is_productive(g_, productive_, p)) kept.push(p);
            if (kept.size != g_.symbols.data[rule].count) g_.replace(rule, kept.all());
        }
        g_.rules = std::move(kept_rules);
    }

    flat_grammar g_;
    witnesses productive_;
    buffer<int> reachable_;
    int steps_done_ = 0;
};

template <class = void>
constexpr flat_grammar trimmed(flat_grammar g) {
    return std::move(finished(trimming(std::move(g))).grammar());
}

} // namespace unleft::detail
