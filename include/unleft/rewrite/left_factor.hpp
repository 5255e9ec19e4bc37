#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/rewrite/common_prefixes.hpp>
#include <unleft/rewrite/naming.hpp>
#include <unleft/rewrite/working_grammar.hpp>
#include <unleft/support/job.hpp>
#include <unleft/support/stored_types.hpp>

#include <utility>

namespace unleft::detail {

enum class markers : unsigned char { drop, keep };

/// The job that factors every rule, until no two alternatives of one begin with the same symbol.
class left_factoring {
public:
    constexpr left_factoring() = default;
    constexpr left_factoring(flat_grammar g, markers treatment)
        : w_(std::move(g)), names_(w_.g), first_helper_(w_.g.symbols.size), next_helper_(first_helper_),
          drops_markers_(treatment == markers::drop && w_.g.is_marked) {
        w_.g.is_marked = w_.g.is_marked && treatment == markers::keep;
        w_.g.is_as_written = false;
    }

    constexpr flat_grammar& grammar() { return w_.g; }
    constexpr const flat_grammar& grammar() const { return w_.g; }

    constexpr bool done() const { return is_done_ || w_.g.problem; }

    constexpr long long next_cost() const {
        const symbol_id rule = next_rule();
        if (rule == none) return naming::cost_of_step(w_.g);
        return costs::rule_to_factor + (w_.g.symbols.data[rule].count * costs::alternative_to_factor);
    }

    constexpr void advance() {
        const symbol_id rule = next_rule();
        if (rule == none) {
            is_done_ = names_.advance(w_.g);
            return;
        }
        ++(rule >= first_helper_ ? next_helper_ : next_rule_);
        if (rule < first_helper_ && drops_markers_) drop_markers(rule);
        factor_rule(w_, rule, factor_when::always);
    }

    constexpr void resume() {
        w_.g.symbols.own();
        names_.resume();
    }

    constexpr auto stored(auto& keep) { return keep(w_, names_); }

private:
    /// A rule's helpers come before the next rule.
    constexpr symbol_id next_rule() const {
        if (next_helper_ != w_.g.symbols.size) return next_helper_;
        return is_done_ || next_rule_ == rule_count_ ? none : w_.g.rules.data[next_rule_];
    }

    constexpr void drop_markers(symbol_id rule) {
        flat_grammar& g = w_.g;
        alternatives bodies(g.alternatives_of(rule));
        for (production& p : bodies) {
            p.rank = 0; // it would keep alternatives apart for a parser, which needs the markers too
            while (p.end != p.begin && g.items.data[p.end - 1] < 0) --p.end;
            if (g.length(p) == p.end - p.begin) continue;
            const int begin = g.items.size;
            for (int at = p.begin; at != p.end; ++at)
                if (g.items.data[at] >= 0) g.items.push(g.items.data[at]);
            p = g.body_since(begin, p);
        }
        g.replace(rule, bodies.all());
    }

    working_grammar w_;
    naming names_;
    symbol_id first_helper_ = 0;
    symbol_id next_helper_ = 0;
    int rule_count_ = w_.g.rules.size;
    int next_rule_ = 0;
    bool drops_markers_ = false;
    bool is_done_ = false;
};

template <class = void>
constexpr flat_grammar left_factored(flat_grammar g, markers treatment = markers::drop) {
    return std::move(finished(left_factoring(std::move(g), treatment)).grammar());
}

} // namespace unleft::detail
