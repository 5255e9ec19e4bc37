#pragma once

#include <unleft/rewrite/left_factor.hpp>
#include <unleft/rewrite/naming.hpp>
#include <unleft/support/job.hpp>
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

    constexpr bool done() const { return phase_ == phase::done || g_.problem; }

    constexpr long long next_cost() const {
        switch (phase_) {
            case phase::factor: return plain_.done() ? left_corners::cost_for(plain_.grammar()) : plain_.next_cost();
            case phase::analyse: return sets_.cost_for(g_);
            case phase::find_overlaps:
                return next_ == sets_.from_the_lowest().size
                           ? 0
                           : sets_.cost_of_alternatives(g_.symbols[sets_.from_the_lowest()[next_]].count);
            case phase::try_overlaps: return trial_.is_open() ? trial_.next_cost(sets_) : 200;
            default: return naming::cost_of_step(g_);
        }
    }

    constexpr void advance() {
        switch (phase_) {
            case phase::factor: phase_ = factor(); break;
            case phase::analyse: phase_ = analyse(); break;
            case phase::find_overlaps: phase_ = find_overlaps(); break;
            case phase::try_overlaps: phase_ = try_overlaps(); break;
            default: phase_ = names_.advance(g_) ? phase::done : phase_; break;
        }
    }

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
    enum class phase : unsigned char { factor, analyse, find_overlaps, try_overlaps, name_rules, done };

    /// Most of what trials build is thrown away. Once they have built much, they go on only with what is easy.
    constexpr int items_for_trial() const {
        constexpr int full_trial = 1000;
        constexpr int short_trial = 100;
        return trial_.work() < (8LL * full_trial) + size_limit_ ? full_trial : short_trial;
    }

    constexpr phase factor() {
        if (!plain_.done()) {
            plain_.advance();
            return phase::factor;
        }
        g_ = std::move(plain_.grammar());
        plain_ = {};
        log_changed_rules(g_, step_kind::factor, first_changed_, log_);
        names_ = naming(g_);
        size_ = g_.size_of(g_.rules.all());
        return phase::analyse;
    }

    constexpr phase analyse() {
        sets_.advance(g_);
        if (sets_.is_too_large()) return phase::done;
        return sets_.done() ? phase::find_overlaps : phase::analyse;
    }

    /// From the lowest rule up, so that what is written out has been factored itself.
    constexpr phase find_overlaps() {
        if (next_ == sets_.from_the_lowest().size) return phase::name_rules;
        overlaps_ = overlaps<Grammar>(g_, sets_, sets_.from_the_lowest()[next_++]);
        next_overlap_ = 0;
        return overlaps_.size() == 0 ? phase::find_overlaps : phase::try_overlaps;
    }

    constexpr phase try_overlaps() {
        if (trial_.has_attempts_left()) {
            trial_.attempt_next(g_, sets_);
        } else if (trial_.is_open()) {
            size_ += trial_.close(g_, sets_, size_ < size_limit_ ? size_limit_ - size_ : 0, log_);
        } else if (next_overlap_ == overlaps_.size()) {
            return phase::find_overlaps;
        } else {
            open_trial(next_overlap_++);
        }
        return phase::try_overlaps;
    }

    constexpr void open_trial(int overlap) {
        const slice<production_id> members = overlaps_.members(overlap);
        for (const production_id id : members)
            if (g_.productions[id].rank != 0) return;
        trial_.open(g_, g_.productions[members[0]].head, members, overlaps_.conflicts(overlap), items_for_trial());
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
    phase phase_ = phase::factor;
    int next_ = 0;
    int next_overlap_ = 0;
};

} // namespace unleft::detail
