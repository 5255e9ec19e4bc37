#pragma once

#include <unleft/analysis/first_follow.hpp>
#include <unleft/rewrite/naming.hpp>
#include <unleft/rewrite/substitution.hpp>
#include <unleft/rewrite/working_grammar.hpp>
#include <unleft/support/pair_map.hpp>
#include <unleft/support/sequence_table.hpp>
#include <unleft/support/steps.hpp>
#include <unleft/top_down/deferred_markers.hpp>
#include <unleft/top_down/greedy_ends.hpp>
#include <unleft/top_down/helper_table.hpp>

#include <cassert>
#include <utility>

namespace unleft::detail {

/// The job that moves what follows a rule into it, where the rule may take too much:
///
///     s → l id . class,  l → id . l | ε   gives   s → l',  l' → id . l' | id . class
///
/// Ordered choice never comes back into `l`, but in `l'` it gives up a turn after which the rest does not match.
///
/// The rest is the *continuation* K of the rule X. The new rule for X K has the alternatives δ K for each X → δ, and
/// the rules that end δ get K in turn. Every rule keeps its language, and the markers take effect in the same order.
template <class Grammar>
class continuation_passing {
public:
    /// `apart` is `g` without terminals that overlap, and `sets` are its own. An alternative stays as it is if its new
    /// rules would take the grammar past `size_limit`.
    constexpr continuation_passing(Grammar g, const Grammar& apart, const first_follow& sets,
                                   buffer<greedy_choice> choices, int size_limit, buffer<logged_step>* log)
        : g_(std::move(g)), old_(&apart), sets_(&sets), ends_(apart, sets, std::move(choices)), names_(g_),
          first_sets_(0, sets.terminals.size), first_keyed_(g_.symbols.size), next_new_(g_.symbols.size),
          room_(size_limit - g_.size_of(g_.rules.all())), waste_left_(most_waste * size_limit), log_(log) {
        g_.symbols.own();
        for (const marker& m : g_.split_markers) had_deferred_ = had_deferred_ || timing_of(m) != timing::now;
    }

    constexpr Grammar& grammar() { return g_; }
    constexpr const Grammar& grammar() const { return g_; }
    constexpr bool changed_anything() const { return changed_anything_; }

    /// A continuation has been passed into the rule that it comes from, as in s → a s a. If that has not mended the
    /// loss, passing again would only move it to longer sentences.
    constexpr bool has_unrolled() const { return has_unrolled_; }

    constexpr bool done() const { return steps_.done(); }
    constexpr long long next_cost() const { return steps_.next_cost(*this, steps); }
    constexpr void advance() { steps_.advance(*this, steps); }

    constexpr void resume() {
        own_all(g_.symbols, first_sets_.bits);
        ends_.resume();
        names_.resume();
        keys_.resume();
        markers_.resume();
    }

    constexpr auto stored(auto& keep) { return keep(g_, ends_, names_, keys_, first_sets_, markers_); }

private:
    /// Alternatives that are given up may build this many times the size limit. With a rule that is recursive in the
    /// middle, continuations grow without end.
    static constexpr int most_waste = 4;
    static constexpr int most_written = 1000; // items for writing out in one rule, so that it fits in a stage

    constexpr after_step find_greedy_ends() {
        ends_.advance();
        return ends_.done() ? after_step::go_on : after_step::repeat;
    }

    /// For each rule, for each alternative, for each new rule that it leads to.
    constexpr after_step pass_in_each_alternative() {
        if (next_new_ != g_.symbols.size && growth_ <= room_) {
            build(next_new_++);
        } else if (first_of_trial_ != none) {
            keep_or_give_up();
        } else if (next_rule_ == g_.rules.size || waste_left_ < 0) {
            return after_step::go_on;
        } else if (const symbol_id rule = g_.rules[next_rule_];
                   next_alternative_ == g_.symbols[rule].count || !ends_.has_conflict_in(rule)) {
            ++next_rule_;
            next_alternative_ = 0;
        } else {
            first_of_trial_ = g_.symbols.size;
            trial_ = followed_by(g_.alternatives_of(rule)[next_alternative_], {}, set_table(1, sets_->terminals.size));
        }
        return after_step::repeat;
    }

    constexpr void keep_or_give_up() {
        const symbol_id rule = g_.rules[next_rule_];
        if (growth_ > room_) {
            for (symbol_id added = first_of_trial_; added != g_.symbols.size; ++added) g_.symbols[added].count = 0;
            forget_keys();
            waste_left_ -= growth_;
        } else if (g_.length(trial_) != g_.length(g_.alternatives_of(rule)[next_alternative_])) {
            alternatives bodies(g_.alternatives_of(rule));
            bodies[next_alternative_] = trial_;
            g_.replace(rule, bodies.all());
            room_ -= growth_;
            for (int key = first_of_trial_ - first_keyed_; key != keys_.size(); ++key)
                has_unrolled_ = has_unrolled_ || keys_[key][0] == rule;
            buffer<symbol_id> written_out;
            for (const item it : g_.body(trial_))
                if (it >= first_keyed_) written_out.push(keys_[it - first_keyed_][0]);
            note_change(rule, written_out, first_of_trial_);
        }
        ++next_alternative_;
        first_of_trial_ = none;
        growth_ = 0;
    }

    constexpr void forget_keys() {
        first_keyed_ = next_new_ = g_.symbols.size;
        keys_ = {};
        first_sets_ = set_table(0, sets_->terminals.size);
    }

    constexpr void build(symbol_id rule) {
        const int key = rule - first_keyed_;
        const symbol_id source = keys_[key][0];
        const buffer<item> continuation(slice<item>{keys_[key].data + 1, keys_[key].size - 1});
        set_table first(1, sets_->terminals.size);
        first.unite(0, first_sets_[key]);
        alternatives bodies;
        for (const production& p : old_->alternatives_of(source)) bodies.push(followed_by(p, continuation, first));
        g_.replace(rule, bodies.all());
        growth_ += g_.size_of(rule);
    }

    /// The body of `p` and then `rest`, with a new rule for each symbol that may take what follows it. `rest` is
    /// backwards, as the body is read from the right, and `first` is its FIRST set.
    constexpr production followed_by(const production& p, buffer<item> rest, set_table first) {
        int given = rest.size; // the items that hold the continuation, in `rest`
        bool is_shielded = given == 0;
        for (int at = p.end - 1; at >= p.begin; --at) {
            const item it = g_.items.data[at];
            if (!g_.is_rule(it) || !ends_.may_take(it, first[0])) {
                rest.push(it);
                is_shielded = is_shielded || !sets_->corners.is_nullable(it);
            } else if (is_shielded) {
                // What the body has itself will do. More would grow with each turn of a rule that is inside itself.
                int from = given;
                while (rest[from] < 0) ++from;
                pass(it, rest, from, first[0]);
            } else {
                pass(it, rest, 0, first[0]);
                given = rest.size;
            }
            if (!sets_->corners.is_nullable(it)) first.clear(0);
            sets_->add_first(g_, at, at + 1, first, 0);
        }
        const int begin = g_.items.size;
        while (!rest.empty()) g_.items.push(rest.pop());
        return g_.body_since(begin, p);
    }

    /// Puts the rule for `rule` and its continuation in the place of the latter, which is `rest` from `from` on.
    constexpr void pass(symbol_id rule, buffer<item>& rest, int from, const set_word* first) {
        buffer<item> before; // the markers that go before the new rule
        for (defer_markers(rule, rest, before); is_alias(rule); defer_markers(rule, rest, before)) {
            const production& only = old_->alternatives_of(rule)[0];
            const int at = first_symbol_position(g_, only);
            before.append(g_.items.part(only.begin, at));
            for (int after_it = only.end - 1; after_it != at; --after_it) rest.push(g_.items[after_it]);
            rule = g_.items[at];
        }
        buffer<item> key(1, rule);
        key.append(rest.part(from, rest.size));
        const int index = keys_.intern(key.all());
        assert(first_keyed_ + index <= g_.symbols.size && "each key has a rule");
        if (first_keyed_ + index == g_.symbols.size) {
            g_.add_primed(rule, role::piece);
            first_sets_.unite(first_sets_.add_row(), first);
        }
        rest.size = from;
        rest.push(first_keyed_ + index);
        while (!before.empty()) rest.push(before.pop());
    }

    /// Whether all that the rule has, besides markers, is one other rule. Then it needs no new rule of its own.
    constexpr bool is_alias(symbol_id rule) const {
        const slice<production> bodies = old_->alternatives_of(rule);
        return bodies.size == 1 && g_.length(bodies[0]) == 1 &&
               g_.is_rule(g_.items[first_symbol_position(g_, bodies[0])]);
    }

    /// Keeps markers from piling up at the front of the continuation, so that a loop comes back to the same one.
    /// Adds the markers that must stand `before` the rule instead.
    constexpr void defer_markers(symbol_id rule, buffer<item>& rest, buffer<item>& before) {
        // A helper of an earlier round may end a deferring that has begun outside it.
        if (had_deferred_ && g_.symbols[rule].kind > role::whole) return;
        int next = rest.size - 1;
        while (rest[next] < 0 && timing_of(g_.marker_of(rest[next])) == timing::now) --next;
        if (rest[next] < 0 && timing_of(g_.marker_of(rest[next])) == timing::end_deferring) {
            for (const item it : rest.part(next + 1, rest.size))
                before.push(item_for(with_other_timing(g_.marker_of(it))));
            rest.size = next + 1;
        } else if (const production_id recursive = ends_.right_recursion_of(rule); recursive != none) {
            before.push(item_for({recursive, static_cast<int>(timing::begin_deferring)}));
            rest.push(item_for({recursive, static_cast<int>(timing::end_deferring)}));
        }
    }

    /// Equal markers must be equal items, for the keys.
    constexpr item item_for(marker m) {
        assert(timing_of(m) != timing::now);
        if (markers_.find(m.production, -m.skipped) == none) markers_.add(m.production, -m.skipped, ~g_.add_marker(m));
        return ~markers_.find(m.production, -m.skipped);
    }

    constexpr void note_change(symbol_id rule, const buffer<symbol_id>& written_out, symbol_id first_helper) {
        changed_anything_ = true;
        if (log_ != nullptr) log_writing_out(g_, step_kind::substitute, rule, written_out.all(), first_helper, *log_);
    }

    /// The end of the input is no continuation. Where a rule stops too early before it, only the order of its
    /// alternatives can help, and they are easier to order once they begin with two terminals. More gains nothing.
    constexpr after_step write_out_before_end() {
        if (next_choice_ == ends_.choices().size) return after_step::go_on;
        const auto [rule, taken] = ends_.choices()[next_choice_++];
        if (taken != none || !has(sets_->follow(rule), first_follow::end_of_input)) return after_step::repeat;
        const int first_item = g_.items.size;
        alternatives result;
        alternatives pending(g_.alternatives_of(rule));
        buffer<symbol_id> written_out;
        for (pending.reverse(); !pending.empty();) {
            const production p = pending.pop();
            int at = first_symbol_position(g_, p);
            if (at != p.end && g_.is_terminal(g_.items[at])) at = first_symbol_position(g_, after(p, at + 1 - p.begin));
            if (at != p.end && g_.is_rule(g_.items[at]) && g_.items.size - first_item < smaller(room_, most_written) &&
                result.size + pending.size + g_.symbols[g_.items[at]].count <= widest_written_out) {
                written_out.push(g_.items[at]);
                push_substituted(g_, p, at - p.begin, pending);
            } else {
                result.push(p);
            }
        }
        if (written_out.empty()) return after_step::repeat;
        room_ += g_.size_of(rule);
        g_.replace(rule, result.all());
        room_ -= g_.size_of(rule);
        note_change(rule, written_out, g_.symbols.size);
        return after_step::repeat;
    }

    constexpr after_step name_new_rules() {
        if (!names_.advance(g_)) return after_step::repeat;
        forget_keys(); // a finished job is stored element by element
        ends_ = greedy_ends<Grammar>(*old_, *sets_, {});
        return after_step::go_on;
    }

    constexpr long long cost_of_ends() const { return ends_.next_cost(); }
    constexpr long long cost_of_naming() const { return naming::cost_of_step(g_); }
    constexpr long long cost_of_writing_out() const {
        constexpr long long per_item = 40; // statements
        return next_choice_ != ends_.choices().size && ends_.choices()[next_choice_].taken == none
                   ? per_item * most_written
                   : 0;
    }
    constexpr long long cost_of_passing() const {
        constexpr long long per_body = 600; // statements, for about five items
        constexpr long long per_word = 40;  // of the sets that those are compared with
        constexpr long long per_copy = 10;  // of an alternative that stays
        const long long per_alternative = per_body + (per_word * first_sets_.width);
        if (next_new_ != g_.symbols.size)
            return per_alternative * old_->symbols[keys_[next_new_ - first_keyed_][0]].count;
        if (next_rule_ == g_.rules.size || !ends_.has_conflict_in(g_.rules[next_rule_])) return 0;
        return per_alternative + (per_copy * g_.symbols[g_.rules[next_rule_]].count);
    }

    Grammar g_;
    const Grammar* old_; // new rules are built from its alternatives
    const first_follow* sets_;
    greedy_ends<Grammar> ends_;
    naming names_;
    sequence_table<> keys_; // of the rules from `first_keyed_` on: X, and K backwards
    set_table first_sets_;  // by key: FIRST(K)
    pair_map markers_;
    symbol_id first_keyed_;
    symbol_id next_new_;

    // The alternative at hand.
    int next_rule_ = 0;
    int next_alternative_ = 0;
    production trial_{};
    symbol_id first_of_trial_ = none;
    int growth_ = 0;

    int next_choice_ = 0;
    int room_;
    int waste_left_;
    bool had_deferred_ = false;
    bool changed_anything_ = false;
    bool has_unrolled_ = false;
    buffer<logged_step>* log_;
    step_counter steps_;

    using self = continuation_passing;
    static constexpr job_step<self> steps[] = {
        {&self::find_greedy_ends, &self::cost_of_ends},
        {&self::pass_in_each_alternative, &self::cost_of_passing},
        {&self::write_out_before_end, &self::cost_of_writing_out},
        {&self::name_new_rules, &self::cost_of_naming},
    };
};

} // namespace unleft::detail
