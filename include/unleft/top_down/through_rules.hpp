#pragma once

#include <unleft/rewrite/left_factor.hpp>
#include <unleft/rewrite/naming.hpp>
#include <unleft/support/job.hpp>
#include <unleft/support/steps.hpp>
#include <unleft/top_down/overlaps.hpp>
#include <unleft/top_down/trial.hpp>

#include <utility>

namespace unleft::detail {

/// The job that factors alternatives through the rules that they begin with:
///
///     cmd → key | pair,  pair → key = val   gives   cmd → key cmd',  cmd' → ε | = val
///
/// It takes any grammar without left recursion, and keeps each rule's language and the markers. Of two trees of one
/// sentence it may drop the later. Alternatives with a rank stay as they are, and rules may become unused.
template <class Grammar = flat_grammar>
class factoring_through_rules {
public:
    constexpr factoring_through_rules() = default;

    /// It writes nothing out that would take the grammar past `size_limit`.
    constexpr factoring_through_rules(Grammar g, int size_limit, buffer<logged_step>* log = nullptr)
        : first_changed_(g.productions.size), plain_(std::move(g), markers::keep), size_limit_(size_limit), log_(log) {}

    constexpr Grammar& grammar() { return g_; }
    constexpr const Grammar& grammar() const { return g_; }

    constexpr bool done() const { return steps_.done() || g_.problem; }
    constexpr long long next_cost() const { return steps_.next_cost(*this, steps); }
    constexpr void advance() { steps_.advance(*this, steps); }

    constexpr void resume() {
        g_.symbols.own();
        if (trial_.is_open()) { // it may cut these back
            g_.productions.own();
            g_.items.own();
        }
        plain_.resume();
        sets_.resume();
        trial_.resume();
        names_.resume();
    }

    constexpr auto stored(auto& keep) { return keep(plain_, g_, sets_, trial_, names_, overlaps_); }

private:
    /// Most of what trials build is thrown away. Once they have built much, they go on only with what is easy.
    constexpr int items_for_trial() const {
        constexpr int full_trial = 1000;     // items
        constexpr int short_trial = 100;     // enough to write out one small rule
        constexpr long long full_trials = 8; // for any grammar, however small
        return trial_.work() < (full_trials * full_trial) + size_limit_ ? full_trial : short_trial;
    }

    constexpr after_step factor_common_prefixes() {
        if (!plain_.done()) {
            plain_.advance();
            return after_step::repeat;
        }
        g_ = std::move(plain_.grammar());
        plain_ = {};
        log_changed_rules(g_, step_kind::factor, first_changed_, log_);
        names_ = naming(g_);
        size_ = g_.size_of(g_.rules.all());
        return after_step::go_on;
    }

    constexpr after_step analyse() {
        sets_.advance(g_);
        if (sets_.is_too_large()) return after_step::stop;
        return sets_.done() ? after_step::go_on : after_step::repeat;
    }

    /// From the lowest rule up, so that what is written out has been factored itself.
    constexpr after_step try_each_overlap() {
        if (trial_.has_attempts_left()) {
            trial_.attempt_next(g_, sets_);
        } else if (trial_.is_open()) {
            size_ += trial_.close(g_, sets_, size_ < size_limit_ ? size_limit_ - size_ : 0, log_);
        } else if (next_overlap_ != overlaps_.size()) {
            open_trial(next_overlap_++);
        } else if (next_rule_ != sets_.from_the_lowest().size) {
            overlaps_ = overlaps<Grammar>(g_, sets_, sets_.from_the_lowest()[next_rule_++]);
            next_overlap_ = 0;
        } else {
            return after_step::go_on;
        }
        return after_step::repeat;
    }

    constexpr void open_trial(int overlap) {
        const slice<production_id> members = overlaps_.members(overlap);
        for (const production_id id : members)
            if (g_.productions[id].rank != 0) return;
        trial_.open(g_, g_.productions[members[0]].head, members, overlaps_.conflicts(overlap), items_for_trial());
    }

    constexpr after_step name_new_rules() { return names_.advance(g_) ? after_step::go_on : after_step::repeat; }

    constexpr long long cost_of_analysis() const { return sets_.cost_for(g_); }
    constexpr long long cost_of_naming() const { return naming::cost_of_step(g_); }
    constexpr long long cost_of_prefixes() const {
        return plain_.done() ? left_corners::cost_for(plain_.grammar()) : plain_.next_cost();
    }
    constexpr long long cost_of_overlap() const {
        constexpr long long to_open_trial = 200; // statements
        if (trial_.is_open()) return trial_.next_cost(sets_);
        if (next_overlap_ != overlaps_.size() || next_rule_ == sets_.from_the_lowest().size) return to_open_trial;
        return sets_.cost_of_alternatives(g_.symbols[sets_.from_the_lowest()[next_rule_]].count);
    }

    production_id first_changed_ = 0;
    left_factoring plain_;
    Grammar g_; // empty while `plain_` holds it
    beginnings<Grammar> sets_;
    factoring_trial<Grammar> trial_;
    naming names_;
    overlaps<Grammar> overlaps_; // of the rule at hand
    int size_ = 0;
    int size_limit_ = 0;
    buffer<logged_step>* log_ = nullptr;
    step_counter steps_;
    int next_rule_ = 0;
    int next_overlap_ = 0;

    using self = factoring_through_rules;
    static constexpr job_step<self> steps[] = {
        {&self::factor_common_prefixes, &self::cost_of_prefixes},
        {&self::analyse, &self::cost_of_analysis},
        {&self::try_each_overlap, &self::cost_of_overlap},
        {&self::name_new_rules, &self::cost_of_naming},
    };
};

} // namespace unleft::detail
