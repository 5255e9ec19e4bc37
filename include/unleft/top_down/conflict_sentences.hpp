#pragma once

#include <unleft/analysis/first_follow.hpp>
#include <unleft/analysis/shortest.hpp>
#include <unleft/support/sequence_table.hpp>

#include <cassert>

namespace unleft::detail {

/// Finds sentences that need the later of two alternatives at a place where the earlier one matches too. Ordered choice
/// can go wrong only on such a sentence.
///
/// It derives both from the left, side by side and breadth first. Where the later one ends, it goes on with whatever
/// can follow its rule. A symbol that both have next is passed over, as ordered choice gives it the same length in
/// both.
template <class Grammar>
class conflict_sentences {
public:
    struct grammar_facts {
        const Grammar& g; // without left recursion
        const first_follow& sets;
        const shortest_sentences<Grammar>& lengths;
        const shortest_contexts<Grammar>& contexts;
    };

    struct example {
        int form;        // for `symbols_of`
        symbol_id taken; // the first symbol of the earlier alternative that is past the later one's end, or `none`

        /// The later alternative is empty, and the same rule comes next. If the first call takes what the second would
        /// have, the sentence is not lost, though it gets another tree. So it is with a dangling `else`.
        bool only_regroups;
    };

    buffer<example> examples;
    bool is_complete = true; // there are no others, apart from longer sentences of the same forms
    int work = 0;

    constexpr conflict_sentences(const grammar_facts& facts, production_id earlier, production_id later, int most_forms)
        : f_(facts), rule_(facts.g.productions[later].head), earlier_(earlier), most_forms_(most_forms) {
        assert(!facts.sets.corners.is_left_recursive() && facts.g.productions[earlier].head == rule_);
        add({pushed(facts.g.productions[earlier], none), pushed(facts.g.productions[later], none), rule_, none, none,
             none, false});
        for (int next = 0; next != forms_.size && is_complete; ++next) derive(next);
    }

    /// The rule that holds the whole example, and then a sentential form of that rule.
    constexpr buffer<item> symbols_of(const example& found) const {
        const form& last = forms_[found.form];
        buffer<item> symbols(1, last.outer);
        buffer<item> passed;
        for (int at = last.history; at != none; at = events_[at].earlier) {
            if (events_[at].caller.production == none)
                passed.push(events_[at].passed);
            else
                append_before(events_[at].caller, symbols);
        }
        passed.reverse();
        symbols.append(passed.all());
        int rest = last.later;
        if (found.only_regroups) {
            symbols.append(f_.g.body(f_.g.productions[earlier_]));
            rest = below(rest);
        }
        for (; rest != none; rest = below(rest)) symbols.push(top(rest));
        return symbols;
    }

private:
    // Each is a look-up in a hash table, with a key of about so many numbers.
    static constexpr int work_per_symbol = 2;
    static constexpr int work_per_form = 4;

    /// What is left of both, as stacks of symbols.
    struct form {
        int earlier;
        int later;
        symbol_id outer; // the rule that ends with `later`
        int call;        // the item by which it was last left, so that each caller gets an example
        int history;
        symbol_id taken;
        bool has_passed;
    };

    /// A symbol has been passed over, or a rule has been left for a caller.
    struct event {
        int earlier;
        symbol_id passed;
        occurrence caller;
    };

    constexpr symbol_id top(int stack) const { return stacks_[stack][0]; }
    constexpr int below(int stack) const { return stacks_[stack][1]; }

    constexpr int pushed(const production& p, int stack) {
        for (int at = p.end - 1; at >= p.begin; --at, work += work_per_symbol)
            if (f_.g.items.data[at] >= 0) stack = stacks_.intern({f_.g.items.data[at], stack});
        return stack;
    }

    constexpr void append_before(occurrence at, buffer<item>& symbols) const {
        symbols.append(f_.g.items.part(f_.g.productions[at.production].begin, at.position));
    }

    constexpr void add(const form& next) {
        work += work_per_form;
        if (seen_.intern({next.earlier, next.later, next.outer, next.call, next.has_passed ? 1 : 0}) != forms_.size)
            return;
        forms_.push(next);
        is_complete = is_complete && forms_.size < most_forms_;
    }

    constexpr int add_event(int history, symbol_id passed, occurrence caller) {
        events_.push({history, passed, caller});
        return events_.size - 1;
    }

    constexpr void derive(int number) {
        form now = forms_[number];
        if (now.earlier == none) {
            examples.push({number, now.taken, false});
            // The shortest ending may be one that the earlier alternative gets right.
            if (now.later != none && f_.sets.corners.is_nullable(top(now.later))) expand(now, &form::later, none);
        } else if (now.later == none) {
            if (f_.sets.corners.is_nullable(top(now.earlier))) expand(now, &form::earlier, none);
            leave(now);
        } else if (top(now.later) == rule_ && !now.has_passed && now.call != none) {
            examples.push({number, now.taken, true});
            now.later = below(now.later);
            add(now);
        } else if (top(now.earlier) == top(now.later)) {
            add({below(now.earlier), below(now.later), now.outer, now.call,
                 add_event(now.history, top(now.later), {none, none}), now.taken, true});
        } else if (height(top(now.earlier)) > height(top(now.later))) {
            expand(now, &form::earlier, top(now.later));
        } else if (f_.g.is_rule(top(now.later))) {
            expand(now, &form::later, top(now.earlier));
        }
    }

    /// A rule is higher than those that it begins with.
    constexpr int height(symbol_id symbol) const {
        return f_.g.is_terminal(symbol) ? none : f_.sets.corners.parts.of.data[symbol];
    }

    constexpr bool may_begin_alike(symbol_id one, symbol_id other) const {
        if (one == none || other == none || f_.sets.corners.is_nullable(one) || f_.sets.corners.is_nullable(other))
            return true;
        if (f_.g.is_rule(one)) return may_begin(other, f_.sets.first(one));
        return f_.g.is_rule(other) ? may_begin(one, f_.sets.first(other)) : one == other;
    }

    constexpr bool may_begin(symbol_id symbol, const set_word* tokens) const {
        if (f_.g.is_terminal(symbol)) return has(tokens, f_.sets.element_of.data[symbol]);
        return f_.sets.corners.is_nullable(symbol) ||
               f_.sets.first_sets.first_common(f_.sets.first(symbol), tokens) != none;
    }

    constexpr void expand(form now, int form::* side, symbol_id opposite) {
        const int stack = now.*side;
        for (const production& p : f_.g.alternatives_of(top(stack))) {
            ++work;
            if (!is_complete || !may_begin_alike(f_.g.left_edge(p), opposite)) continue;
            if (f_.lengths.length_of(p.begin, p.end) == endless) continue;
            now.*side = pushed(p, below(stack));
            add(now);
        }
    }

    constexpr void leave(const form& now) {
        if (!may_begin(top(now.earlier), f_.sets.follow(now.outer))) return;
        const digraph& uses = f_.lengths.uses;
        for (int edge = uses.starts[now.outer]; edge != uses.starts[now.outer + 1] && is_complete; ++edge, ++work) {
            const occurrence call{uses.labels.data[edge], uses.targets.data[edge]};
            const production& p = f_.g.productions.data[call.production];
            const production rest = after(p, call.position + 1 - p.begin);
            if (f_.contexts.way_to(2 * p.head).length == endless || f_.lengths.length_of(call.production) == endless ||
                !may_begin_alike(f_.g.left_edge(rest), top(now.earlier)))
                continue;
            add({now.earlier, pushed(rest, none), p.head, call.position, add_event(now.history, none, call),
                 now.taken == none ? top(now.earlier) : now.taken, now.has_passed});
        }
    }

    grammar_facts f_;
    symbol_id rule_;
    production_id earlier_;
    int most_forms_;
    sequence_table<> stacks_; // the top symbol, and the stack below it
    sequence_table<> seen_;
    buffer<form> forms_;
    buffer<event> events_;
};

} // namespace unleft::detail
