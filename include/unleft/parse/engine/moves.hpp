#pragma once

#include <unleft/parse/engine/choice.hpp>
#include <unleft/parse/engine/segments.hpp>

// Between two tokens a top-down parser returns from some rules, and enters others. What it does depends only on the
// top of its stack and on the token, so it can be worked out once and then be done in one *move*.
namespace unleft::detail {

/// What a move gives the sink, step by step: ~production for a reduction, and the token's kind for a shift. Before a
/// reduction that skips n children stands `skipping + n`.
using move_step = int;
inline constexpr move_step skipping = 1 << 30;

/// One way for a segment to take a token, or to end before it.
struct outcome_of_token {
    bool shifts;
    segment_id kept;    // what is left of the segment
    segment_id entered; // the rules that have been entered on top of that
    int first_step;
    int end_step;
};

/// Runs a program from a segment up to the next shift, along every live alternative in the order of preference.
template <class = void>
class basic_move_finder {
public:
    buffer<outcome_of_token> found;
    int peak = 0; // the deepest nesting on any way, counted from below the segment

    /// Without `steps` to fill, an activation that has nothing left to do but reduce is dropped.
    basic_move_finder(const program& p, segment_table& segments, buffer<move_step>* steps)
        : p_(p), segments_(segments), steps_(steps) {}

    /// Returns false if there are too many ways. A run that `retraces` ways which were not too many has no limit.
    bool run(segment_id segment, token_kind kind, bool retraces) {
        // Only ambiguity gets past these, and GLL then does better.
        constexpr int most_steps = 20'000;
        constexpr int most_ways = 200;
        peak = segments_[segment].depth;
        pending_.push(resumed({.now = {}, .entered = none, .kept = segment, .depth = peak, .noted = none}));
        for (int count = 0; !pending_.empty();) {
            for (way current = pending_.pop(); step(current, kind);)
                if (!retraces && (++count > most_steps || found.size > most_ways)) return false;
        }
        return found.size <= most_ways;
    }

private:
    /// Lists that share their tails, so that a way is cheap to copy.
    template <class T>
    struct link {
        T value;
        int earlier;
    };

    struct way {
        activation now;
        int entered;     // the callers of `now`, in `callers_`, back to one of the segment's own; or `none`
        segment_id kept; // the callers of that one
        int depth;
        int noted; // its last step, in `noted_`
    };

    bool is_after_nesting_call(const activation& a) const { return a.next > 0 && p_.code[a.next - 1].nests; }

    /// Returns to the innermost caller.
    way resumed(way w) const {
        if (w.entered != none) {
            w.now = callers_[w.entered].value;
            w.entered = callers_[w.entered].earlier;
        } else {
            w.now = segments_[w.kept].innermost;
            w.kept = segments_[w.kept].rest;
        }
        w.depth -= is_after_nesting_call(w.now) ? 1 : 0;
        return w;
    }

    /// Returns false when the way ends.
    bool step(way& w, token_kind kind) {
        if (w.now.next < 0) return enter(w, kind);
        const instruction& now = p_.code[w.now.next++];
        switch (now.what) {
            case operation::shift:
                if (now.operand != kind) return false;
                note(w, kind);
                finish(w, true);
                return false;
            case operation::reduce:
                if (now.extra != 0) note(w, skipping + now.extra);
                note(w, ~now.operand);
                return true;
            case operation::end:
                if (w.entered == none && w.kept == empty_segment) {
                    finish(w, false);
                    return false;
                }
                w = resumed(w);
                return true;
            default: call(w, now); return true;
        }
    }

    void note(way& w, move_step taken) {
        noted_.push({taken, w.noted});
        w.noted = noted_.size - 1;
    }

    void call(way& w, const instruction& now) {
        if (p_.code[w.now.next].what != operation::end) {
            callers_.push({w.now, w.entered});
            w.entered = callers_.size - 1;
        }
        w.depth += now.nests ? 1 : 0;
        if (w.depth > peak) peak = w.depth;
        w.now = {.next = ~now.operand, .context = now.context_from(w.now.context)};
    }

    bool enter(const way& w, token_kind kind) {
        const choice among(p_, ~w.now.next, w.now.context);
        for (int index = among.rule().end - among.rule().first; index-- != 0;) {
            if (const int alternative = among.nth_preferred(index); among.is_live(alternative, kind)) {
                pending_.push(w);
                pending_.back().now.next = p_.alternatives[alternative].code;
            }
        }
        return false;
    }

    segment_id prepend(const activation& a, segment_id rest) {
        int next = a.next;
        while (steps_ == nullptr && p_.code[next].what == operation::reduce) ++next;
        return p_.code[next].what == operation::end ? rest : segments_.prepend(a, rest);
    }

    void finish(const way& w, bool shifts) {
        outcome_of_token outcome{shifts, empty_segment, empty_segment, 0, 0};
        if (shifts) {
            buffer<activation> active(1, w.now);
            for (int at = w.entered; at != none; at = callers_[at].earlier) active.push(callers_[at].value);
            outcome.kept = prepend(active.pop(), w.kept);
            while (!active.empty()) outcome.entered = prepend(active.pop(), outcome.entered);
        }
        if (steps_ != nullptr) {
            outcome.first_step = steps_->size;
            for (int at = w.noted; at != none; at = noted_[at].earlier) steps_->push(noted_[at].value);
            steps_->reverse(outcome.first_step);
            outcome.end_step = steps_->size;
        }
        found.push(outcome);
    }

    const program& p_;
    segment_table& segments_;
    buffer<move_step>* steps_;
    buffer<way> pending_;
    buffer<link<activation>> callers_;
    buffer<link<move_step>> noted_;
};
using move_finder = basic_move_finder<>;

} // namespace unleft::detail
