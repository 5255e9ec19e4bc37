#pragma once

#include <unleft/parse/engine/input.hpp>
#include <unleft/parse/engine/memo_table.hpp>
#include <unleft/parse/plan/program.hpp>
#include <unleft/support/buffer.hpp>

namespace unleft::detail {

/// What GLL keeps. These are no members of its template, so that their buffers are compiled once.
struct gll_records {
    struct thread {
        position at;
        int next; // an instruction, or ~r to enter the rule r
        int node;
        call_context context;
        int trail; // its last step in this node
    };

    /// An alternative that was chosen, or ~t for a call whose own trail is t.
    struct step {
        int before;
        int what;
    };

    struct node {
        position begin;
        int callers; // both lists have the newest first
        int ends;
        int depth;
        int successor;      // the node that has taken its place
        int pending_before; // how many threads were pending when it began
        bool is_unfinished; // it has ended empty, and has threads pending still
    };

    struct caller {
        int next;
        int node;
        call_context context;
        int trail;
        int earlier;
    };

    struct ending {
        position at;
        int trail;
        int earlier;
    };
};

/// Finds a derivation by GLL parsing (E. Scott and A. Johnstone, 2010), depth first and in the order of preference.
///
/// A *node* of the graph-structured stack is one rule called at one position. It is explored once, and hands
/// each position where it can end to every caller. A call in last position stays in its node, so lists cost no more
/// than loops. A *thread*, or descriptor, is one way through a node; of two that meet in the same state, the later is
/// dropped. That bounds the work by a cubic.
template <parser_input Input>
class gll_parser : gll_records {
public:
    /// Without `keeps_trail` there are no `choices`, and less memory is used.
    constexpr gll_parser(const program& p, Input& input, progress& state, extent how_far, bool keeps_trail)
        : p_(p), input_(input), state_(state), takes_prefix_(how_far == extent::longest_prefix),
          keeps_trail_(keeps_trail), memo_(state.at), furthest_(state.at) {}

    /// On success, `state.at` is where the sentence ends.
    constexpr bool run() {
        nodes_.push({state_.at, none, none, 0, none, 0, false});
        const thread first{.at = state_.at, .next = ~0, .node = 0, .context = p_.start_context, .trail = none};
        arrivals_.push(first);
        pending_.push(first);
        explore();
        if (state_.reason != stop_reason::no_failure) return false;
        if (best_end_ != no_position) {
            state_.at = best_end_;
            return true;
        }
        if (too_deep_at_ != no_position) return give_up(stop_reason::too_deep, too_deep_at_);
        if constexpr (!is_scannerless) collect_expected();
        return state_.fail(stop_reason::syntax);
    }

    /// Whether a reading that would have been preferred was dropped for its depth.
    constexpr bool has_dropped_a_reading() const { return too_deep_at_ != no_position; }

    /// Whether one of those that came furthest was.
    constexpr bool has_ended_too_deep() const { return is_scannerless || last_too_deep_at_ == furthest_; }

    /// The alternatives of the derivation, in the order in which a walk needs them. Empty if they are too many.
    constexpr buffer<int> choices() const {
        buffer<int> found;
        for (buffer<int> trails(1, best_trail_); !trails.empty();) {
            const int last = trails.pop();
            if (last == none) continue;
            trails.push(steps_.data[last].before);
            const int what = steps_.data[last].what;
            if (what < 0) trails.push(~what);
            if (what >= 0) found.push(what);
            if (is_past_entry_limit(found.size, best_end_)) return {};
        }
        found.reverse();
        return found;
    }

private:
    static constexpr bool is_scannerless = scannerless_input<Input>;

    constexpr void explore() {
        while (!pending_.empty() && !is_over_) {
            while (!unfinished_.empty() && nodes_.data[unfinished_.back()].pending_before >= pending_.size)
                nodes_.data[unfinished_.pop()].is_unfinished = false;
            thread t = pending_.pop();
            if (t.next >= 0 && !is_first_here(t)) continue;
            while (t.next < 0 ? enter(t) : execute(t)) {}
        }
    }

    /// With no other thread pending, none can come here later, unless by way of an empty token.
    constexpr bool is_worth_keeping() const { return is_scannerless || !pending_.empty(); }

    constexpr bool is_first_here(const thread& t) {
        return memo_.find_or_add(key_for(t.at, t.node, t.next, t.context), 0, is_worth_keeping()) == none;
    }

    constexpr position plain(position at) const {
        if constexpr (is_scannerless)
            return input_.plain(at);
        else
            return at & ~closed;
    }

    /// The memo takes real positions only, so the variant of a narrowed one is part of the key.
    constexpr memo_table::key key_for(position at, int first, int second, call_context context) const {
        if constexpr (is_scannerless)
            return {input_.plain(at), first, second, context, input_.variant(at)};
        else
            return {at, first, second, context, 0};
    }

    constexpr int add_step(int before, int what) {
        if (keeps_trail_) steps_.push({before, what});
        return step_count_++;
    }

    constexpr bool give_up(stop_reason why, position at) {
        is_over_ = true;
        state_.at = plain(at);
        return state_.fail(why);
    }

    /// Another reading may nest less. But an adapter's leaves may throw, so they are not tried for a shorter sentence.
    constexpr bool drop_too_deep(const thread& t) {
        if (too_deep_at_ == no_position) too_deep_at_ = t.at;
        if (plain(t.at) == furthest_) last_too_deep_at_ = furthest_;
        return is_scannerless && give_up(stop_reason::too_deep, t.at);
    }

    /// Goes on with the most preferred live alternative, and leaves the others pending.
    constexpr bool enter(thread& t) {
        if (is_past_entry_limit(step_count_ + memo_.size() + callers_.size, furthest_))
            return give_up(stop_reason::too_ambiguous, furthest_);
        const int rule = ~t.next;
        if (is_collecting_) state_.expect_first_of(p_, rule);
        const choice among(p_, rule, t.context);
        const int before = pending_.size;
        if ((t.at & closed) == 0) {
            for (int index = among.rule().end - among.rule().first; index-- != 0;) {
                const int alternative = among.nth_preferred(index);
                if (const position at = input_.enter(among, alternative, t.at); at != no_position)
                    offer(t, alternative, at);
            }
        }
        if (is_collecting_ || may_close_at(t.at)) offer_to_close(t, among);
        if (pending_.size == before) return false;
        t = pending_.pop();
        return true;
    }

    constexpr bool may_close_at(position at) {
        return takes_prefix_ && !is_scannerless && ((at & closed) != 0 || input_.after(end_token, at) == no_position);
    }

    /// These are tried first, so that a prefix gets the tree that it would have as a whole input.
    constexpr void offer_to_close(const thread& t, const choice& among) {
        for (int index = among.rule().end - among.rule().first; index-- != 0;)
            if (const int alternative = among.nth_preferred(index);
                alternative >= among.rule().guarded_end && (is_collecting_ || among.is_live(alternative, end_token)))
                offer(t, alternative, t.at | closed);
    }

    constexpr void offer(const thread& t, int alternative, position at) {
        pending_.push({at, p_.alternatives.data[alternative].code, t.node, t.context, add_step(t.trail, alternative)});
    }

    /// Returns false when the thread ends.
    constexpr bool execute(thread& t) {
        const instruction& now = p_.code.data[t.next++];
        switch (now.what) {
            case operation::shift: return shift(t, now.operand);
            case operation::call: return call(t, now.operand, now.context_from(t.context), now.nests ? 1 : 0);
            case operation::jump:
                t.next = ~now.operand;
                t.context = now.context_from(t.context);
                return is_first_here(t);
            case operation::reduce: return true;
            default: return end(t);
        }
    }

    constexpr bool shift(thread& t, token_kind kind) {
        if (is_collecting_) state_.expect(kind);
        if ((t.at & closed) != 0) return false;
        t.at = input_.after(kind, t.at);
        if (t.at == no_position) return false;
        if (t.at > furthest_) {
            furthest_ = t.at;
            arrivals_.size = 0;
        }
        if (t.at == furthest_) arrivals_.push(t);
        return true;
    }

    /// `none` if the node that is added next must be explored. A deeper one may have lost readings to the limit, and
    /// an unfinished one would give its endings to its earlier callers first.
    constexpr int reusable_node(const memo_table::key& wanted, int depth) {
        int known = memo_.find_or_add(wanted, nodes_.size, is_worth_keeping() || is_collecting_);
        if (known == none) return none;
        constexpr int most_copies = 32; // a rule can call itself by way of an empty token, and then needs the sharing
        int copies = 0;
        for (; nodes_[known].successor != none; ++copies) known = nodes_[known].successor;
        const bool is_out_of_order = !is_scannerless && nodes_[known].is_unfinished && copies < most_copies;
        if (!is_out_of_order && (too_deep_at_ == no_position || nodes_[known].depth <= depth)) return known;
        nodes_[known].successor = nodes_.size;
        return none;
    }

    constexpr bool call(thread& t, int rule, call_context context, int nesting) {
        const int depth = nodes_.data[t.node].depth + nesting;
        if (depth > state_.depth_left && !is_collecting_) return drop_too_deep(t);
        const int known = reusable_node(key_for(t.at, none, rule, context), depth);
        if (known == none) nodes_.push({plain(t.at), none, none, depth, none, pending_.size, false});
        const int callee = known == none ? nodes_.size - 1 : known;
        callers_.push({t.next, t.node, t.context, t.trail, nodes_.data[callee].callers});
        nodes_.data[callee].callers = callers_.size - 1;
        for (int found = nodes_.data[callee].ends; found != none; found = endings_.data[found].earlier)
            resume(callers_.back(), endings_.data[found]);
        t = {.at = t.at, .next = ~rule, .node = callee, .context = context, .trail = none};
        return known == none;
    }

    constexpr bool end(thread& t) {
        if (t.node == 0) return accept(t);
        node& ended = nodes_.data[t.node];
        // Most nodes end once, so the first ending is not kept. The callers drop it if it comes again.
        if (ended.ends != none &&
            !is_first_here({.at = t.at, .next = p_.code.size, .node = t.node, .context = 0, .trail = none}))
            return false;
        if (plain(t.at) == ended.begin && pending_.size > ended.pending_before && !ended.is_unfinished)
            note_unfinished(t.node);
        endings_.push({t.at, t.trail, ended.ends});
        ended.ends = endings_.size - 1;
        for (int waiting = ended.callers; waiting != none; waiting = callers_.data[waiting].earlier)
            resume(callers_.data[waiting], endings_.back());
        return false;
    }

    /// The list stays in the order in which the nodes began, so that the last is the first to finish.
    constexpr void note_unfinished(int ended) {
        nodes_.data[ended].is_unfinished = true;
        unfinished_.push(ended);
        for (int at = unfinished_.size - 1; at != 0 && unfinished_.data[at - 1] > ended; --at) {
            unfinished_.data[at] = unfinished_.data[at - 1];
            unfinished_.data[at - 1] = ended;
        }
    }

    constexpr void resume(const caller& waiting, const ending& found) {
        // Asking now whether the thread will be dropped saves the memory of a step.
        if (memo_.find_or_add(key_for(found.at, waiting.node, waiting.next, waiting.context), 0, false) == none)
            pending_.push(
                {found.at, waiting.next, waiting.node, waiting.context, add_step(waiting.trail, ~found.trail)});
    }

    constexpr bool accept(const thread& t) {
        const position at = plain(t.at);
        if (is_collecting_) {
            state_.expect(end_token);
            return false;
        }
        is_over_ = input_.after(end_token, at) != no_position;
        if (is_over_ || (takes_prefix_ && (best_end_ == no_position || at > best_end_))) {
            best_end_ = at;
            best_trail_ = t.trail;
        }
        return false;
    }

    /// Takes the threads that came furthest through every nullable alternative, and notes the tokens that they meet.
    constexpr void collect_expected() {
        is_collecting_ = true;
        memo_.clear();
        state_.at = furthest_;
        for (thread t : arrivals_) {
            t.at |= closed;
            pending_.push(t);
        }
        explore();
    }

    const program& p_;
    Input& input_;
    progress& state_;
    bool takes_prefix_;
    bool keeps_trail_;
    bool is_collecting_ = false;
    bool is_over_ = false;
    buffer<thread> pending_;
    buffer<thread> arrivals_; // the threads that shifted the furthest token
    buffer<step> steps_;
    buffer<node> nodes_;
    buffer<int> unfinished_;
    buffer<caller> callers_;
    buffer<ending> endings_;
    memo_table memo_;
    int step_count_ = 0;
    position furthest_;
    position too_deep_at_ = no_position;
    position last_too_deep_at_ = no_position;
    position best_end_ = no_position;
    int best_trail_ = none;
};

} // namespace unleft::detail
