#pragma once

#include <unleft/rewrite/working_grammar.hpp>
#include <unleft/top_down/helper_table.hpp>
#include <unleft/top_down/overlap_editor.hpp>
#include <unleft/top_down/overlaps.hpp>

#include <cassert>

namespace unleft::detail {

/// Tries to remove one overlap of a rule's alternatives.
///
/// An *attempt* writes out an overlap and factors it. That may move conflicts into new helpers, whose overlaps get
/// attempts of their own, breadth first, as far as the budget goes. Then, from the leaves up, an attempt is kept
/// only if it leaves fewer conflicts than it found. No rule is changed before that.
template <class Grammar>
class factoring_trial {
public:
    constexpr bool is_open() const { return !attempts_.empty(); }
    constexpr bool has_attempts_left() const { return next_ != attempts_.size; }

    /// The items that all trials have built, those that were thrown away included.
    constexpr long long work() const { return work_; }

    constexpr long long next_cost(const beginnings<Grammar>& sets) const {
        constexpr long long to_close = 500; // statements
        constexpr long long to_apply_attempt = 1000;
        constexpr int looks_per_alternative = 100; // each rule that is written out has all looked at again
        if (!has_attempts_left()) return to_close + (to_apply_attempt * attempts_.size);
        return sets.cost_of_alternatives(looks_per_alternative *
                                         (attempts_[next_].old_end - attempts_[next_].old_begin + 2));
    }

    /// The trial may build `most_items`.
    constexpr void open(const Grammar& g, symbol_id rule, slice<production_id> members, int conflicts, int most_items) {
        assert(!is_open() && "one overlap is tried at a time");
        item_limit_ = g.items.size + most_items;
        before_ = {g.symbols.size, g.productions.size, g.items.size, helpers_.helpers.size};
        add_attempt(g, rule, none, members, conflicts);
    }

    constexpr void attempt_next(Grammar& g, beginnings<Grammar>& sets) {
        const int index = next_++;
        const attempt now = attempts_[index];
        if (now.depth > deepest || g.items.size > item_limit_) return;

        const int first_helper = helpers_.helpers.size;
        overlap_editor<Grammar> c(g, sets, helpers_, now.rule, alternatives(pool_.part(now.old_begin, now.old_end)));
        const int conflicts = c.write_out(item_limit_);
        if (conflicts == none) return;
        c.factor();
        if (index == 0) written_out_ = c.written_out;
        attempts_[index].new_begin = pool_.size;
        pool_.append(c.bodies.all());
        attempts_[index].new_end = pool_.size;
        attempts_[index].conflicts_left = conflicts;
        for (int next = first_helper; next != helpers_.helpers.size; ++next)
            if (helpers_.helpers[next].is_new_choice) take_up(g, sets, helpers_.helpers[next].rule, index);
    }

    /// Applies what is worth keeping, if that adds at most `room` symbols. Returns how many it adds.
    constexpr int close(Grammar& g, beginnings<Grammar>& sets, int room, buffer<logged_step>* log) {
        assert(is_open() && !has_attempts_left());
        work_ += g.items.size - before_.items + pool_.size;
        for (int index = attempts_.size - 1; index != 0; --index) {
            const attempt& a = attempts_[index];
            attempts_[a.parent].conflicts_left += smaller(a.conflicts_left, a.conflicts);
            if (a.conflicts_left < a.conflicts) apply(g, a);
        }
        const attempt first = attempts_[0];
        int growth = first.conflicts_left < first.conflicts ? keep_used_helpers(g, first) : room + 1;
        if (growth <= room) {
            apply(g, first);
            if (log != nullptr)
                log_writing_out(g, step_kind::write_out, first.rule, written_out_.all(), before_.symbols, *log);
        } else {
            undo(g, sets);
            growth = 0;
        }
        attempts_ = {};
        pool_ = {};
        next_ = 0;
        return growth;
    }

    constexpr void resume() {
        helpers_.resume();
        attempts_.own();
    }

    constexpr auto stored(auto& keep) { return keep(helpers_, attempts_, pool_, written_out_); }

private:
    static constexpr int deepest = 8; // helpers inside each other

    struct attempt {
        symbol_id rule;
        int parent;
        int depth;
        int old_begin; // the alternatives before and after, in `pool_`
        int old_end;
        int new_begin;
        int new_end;
        int conflicts;
        int conflicts_left;
    };

    struct sizes {
        int symbols;
        int productions;
        int items;
        int helpers;
    };

    constexpr void add_attempt(const Grammar& g, symbol_id rule, int parent, slice<production_id> members,
                               int conflicts) {
        const int begin = pool_.size;
        for (const production_id id : members) pool_.push(g.productions[id]);
        const int depth = parent == none ? 0 : attempts_[parent].depth + 1;
        attempts_.push({rule, parent, depth, begin, pool_.size, 0, 0, conflicts, conflicts});
    }

    /// Factors a new helper, and adds an attempt for each overlap that is left in it.
    constexpr void take_up(Grammar& g, beginnings<Grammar>& sets, symbol_id helper, int parent) {
        overlap_editor<Grammar> c(g, sets, helpers_, helper, alternatives(g.alternatives_of(helper)));
        c.factor();
        if (c.bodies.size != g.symbols[helper].count) g.replace(helper, c.bodies.all());
        const overlaps<Grammar> found(g, sets, helper);
        for (int overlap = 0; overlap != found.size(); ++overlap)
            add_attempt(g, helper, parent, found.members(overlap), found.conflicts(overlap));
    }

    /// The new alternatives take the place of the first of the old ones.
    constexpr void apply(Grammar& g, const attempt& a) const {
        alternatives result;
        int old = a.old_begin;
        for (const production& p : g.alternatives_of(a.rule)) {
            if (old == a.old_end || p.begin != pool_[old].begin || p.end != pool_[old].end)
                result.push(p);
            else if (old++ == a.old_begin)
                result.append(pool_.part(a.new_begin, a.new_end));
        }
        assert(old == a.old_end && "no rule is changed while a trial is open");
        g.replace(a.rule, result.all());
    }

    /// Empties the new helpers that the attempt does not reach. Returns the symbols that it adds with the others.
    constexpr int keep_used_helpers(Grammar& g, const attempt& a) const {
        int growth = 0;
        for (const production& p : pool_.part(a.old_begin, a.old_end)) growth -= g.length(p);
        buffer<int> is_used(g.symbols.size - before_.symbols, 0);
        for (alternatives pending(pool_.part(a.new_begin, a.new_end)); !pending.empty();) {
            for (const item it : g.body(pending.pop())) {
                growth += it >= 0 ? 1 : 0;
                if (it < before_.symbols || is_used[it - before_.symbols]++ != 0) continue;
                ++growth;
                pending.append(g.alternatives_of(it));
            }
        }
        for (int index = 0; index != is_used.size; ++index)
            if (is_used[index] == 0) g.symbols[before_.symbols + index].count = 0;
        return growth;
    }

    constexpr void undo(Grammar& g, beginnings<Grammar>& sets) {
        g.symbols.size = before_.symbols;
        g.productions.size = before_.productions;
        g.items.size = before_.items;
        sets.forget_from(before_.symbols);
        helpers_.forget_from(before_.helpers);
    }

    helper_table<Grammar> helpers_;
    buffer<attempt> attempts_;
    alternatives pool_;
    buffer<symbol_id> written_out_; // by the first attempt
    sizes before_{};
    long long work_ = 0;
    int item_limit_ = 0;
    int next_ = 0;
};

} // namespace unleft::detail
