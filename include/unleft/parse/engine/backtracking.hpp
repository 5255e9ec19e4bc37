#pragma once

#include <unleft/parse/engine/erased.hpp>
#include <unleft/parse/engine/input.hpp>
#include <unleft/parse/engine/sweep.hpp>
#include <unleft/parse/engine/workspace.hpp>

#include <type_traits>

namespace unleft::detail {

/// Finds the derivation that GLL would find, by trying the moves of an automaton depth first. It rereads only a
/// few times as many tokens as there are; past that budget, and at any doubt, its verdict is `undecided`.
///
/// It looks one token further before it makes a choice point. A *quick* run forgets old ones, so its memory does not
/// grow with the choices. A *thorough* run keeps them all, and soon stops a way that has met an earlier one. Both only
/// accept: to refuse, every way has to fail, and a `sweep` finds that out sooner.
///
/// If it `records`, it leaves the moves of the derivation in the workspace. The first run, which nearly
/// always succeeds, takes the transducer's. Later ones use the recogniser, in which more ways meet.
template <class Lexer>
class backtracking {
public:
    backtracking(const Lexer& lexer, workspace& space, progress& state, int set_width, bool records)
        : lexer_(lexer), space_(space), stack_(space.stack), state_(state), set_width_(set_width), records_(records) {
        space.tokens.clear(counts_tokens);
    }

    /// The number of tokens in the sentence, or else before the error.
    int length() const { return length_; }

    /// Whether the moves that it has recorded are the recogniser's.
    bool has_used_recogniser() const { return has_used_recogniser_; }

    verdict parse_whole() {
        if (accepts<mode::quick>(records_ ? space_.transducer : space_.recogniser, patience::little))
            return verdict::accepted;
        const verdict found = sweep_to(extent::whole_input).found;
        if (found == verdict::refused || (found == verdict::accepted && !records_)) return found;
        return find_derivation();
    }

    verdict parse_prefix() {
        const sweep_outcome swept = sweep_to(extent::longest_prefix);
        if (swept.found == verdict::refused || (swept.found == verdict::accepted && !records_)) return swept.found;
        if (swept.is_cut_short) {
            space_.tokens.kinds[length_] = end_token;
            space_.tokens.kinds.size = length_ + 1;
            is_cut_short_ = true;
        }
        return find_derivation();
    }

private:
    enum class mode : unsigned char { quick, thorough };

    /// With little, a run ends when it has long failed to get further, which is nearly always for an error.
    enum class patience : unsigned char { little, full };

    static constexpr bool counts_tokens = requires { Lexer::counts_tokens; };
    static constexpr int most_open_choices = 2048; // in a quick run

    /// GLL costs about this many times as much for a token.
    static constexpr long long rereads_per_token = 48;
    static constexpr long long rereads_at_least = 2048;  // so that a short input is not given up at once
    static constexpr long long rereads_when_stuck = 256; // an error is then likely, which a sweep finds sooner

    /// One way through the input.
    struct thread {
        state_id state; // the segment on top of the stack
        int top;        // the frame below that
        int token;
        token_kind kind;
        bool is_too_deep;
    };

    token_kind kind_at(int token) { return space_.tokens.kind_at(token, lexer_); }

    sweep_outcome sweep_to(extent how_far) {
        for (int word = 0; word != set_width_; ++word) state_.expected[word] = 0;
        const erased_lexer<Lexer> tokens(&lexer_);
        const sweep_outcome swept = sweep(tokens, space_, state_).run(how_far, furthest_);
        length_ = swept.length;
        return swept;
    }

    verdict find_derivation() {
        has_used_recogniser_ = true;
        const bool is_found = accepts<mode::quick>(space_.recogniser, patience::full) ||
                              accepts<mode::thorough>(space_.recogniser, patience::full);
        return is_found ? verdict::accepted : verdict::undecided;
    }

    template <mode How>
    [[gnu::noinline]] bool accepts(automaton& moves, patience given) {
        patience_ = given;
        stack_.clear();
        space_.taken.size = 0;
        rereads_ = 0;
        const int depth_limit = state_.depth_left;
        thread t{moves.start(), choice_stack::bottom, 0, kind_at(0), false};

        for (int number = moves.moves_for(t.state, t.kind);;) {
            if (moves[number].what == move::look_further) number = moves.moves_before(number, kind_at(t.token + 1));
            // A thorough run may add moves while it has this one.
            const std::conditional_t<How == mode::quick, const move&, move> m = moves[number];
            const int depth = stack_.frames[t.top].depth;
            if (depth + m.peak > depth_limit) [[unlikely]]
                t.is_too_deep = true;

            bool goes_on = m.what == move::shift || m.what == move::pop;
            if (m.has_next) leave_choice<How>(t, number + 1);
            if (records_) space_.taken.push(number);
            if (goes_on && m.what == move::shift) {
                goes_on = shift<How>(t, m, depth);
            } else if (goes_on && t.top != choice_stack::bottom) {
                t.state = stack_.frames[t.top].state;
                t.top = stack_.frames[t.top].parent;
            } else if (goes_on && t.kind == end_token) {
                length_ = t.token;
                return !t.is_too_deep;
            } else if (m.what == move::give_up) {
                return false;
            } else {
                goes_on = false;
            }
            number = goes_on ? moves.moves_for(t.state, t.kind) : go_back(t);
            if (number == none) return false;
        }
    }

    /// `next` is the move to try if the one before it fails.
    template <mode How>
    void leave_choice(thread& t, int next) {
        if (How == mode::thorough && is_hopeless_pop(t, next)) return;
        if (How == mode::quick && stack_.choices.size == most_open_choices) t.top = stack_.forget_old_choices(t.top);
        stack_.add_choice({next, t.top, t.token, 0, space_.taken.size, t.is_too_deep});
    }

    /// Whether the only move left is a pop after which the stack fails, at this token or the next. A long list would
    /// otherwise leave a choice point for each of its separators.
    bool is_hopeless_pop(const thread& t, int number) {
        automaton& moves = space_.recogniser;
        if (moves[number].what != move::pop || moves[number].has_next || t.kind == end_token) return false;
        for (int at = t.top; at != choice_stack::bottom; at = stack_.frames[at].parent) {
            const move then = moves[moves.moves_for(stack_.frames[at].state, t.kind)];
            int peak = then.peak;
            const bool fails = then.what == move::fail || (then.what == move::shift && then.ordinal == 0 &&
                                                           moves.is_dead_end(then, kind_at(t.token + 1), peak));
            if (stack_.frames[stack_.frames[at].parent].depth + peak > state_.depth_left) return false;
            if (then.what != move::pop || then.ordinal != 0) return fails;
        }
        return true;
    }

    /// Depth first, a token is reached again with an equal stack only after everything from there has failed.
    bool is_known_to_fail(const thread& t) {
        constexpr int tokens_between_checks = 8; // a check costs far more than a shift
        if (t.token % tokens_between_checks != 0) return false;
        const int stack = stack_.identity_of(t.top, stacks_);
        if (visited_.find({t.token, t.state, stack}) != none) return true;
        if (!stack_.choices.empty()) visited_.intern({t.token, t.state, stack});
        return false;
    }

    template <mode How>
    bool shift(thread& t, const move& m, int depth) {
        if (m.below != none) t.top = stack_.push(t.top, m.below, depth + m.below_depth);
        t.state = m.top;
        if (t.kind == end_token) [[unlikely]] { // it is never used up, so a loop over it must count as rereading
            ++rereads_;
            if (is_cut_short_ || is_over_budget()) return false;
        } else if (++t.token == token_log::most_tokens) [[unlikely]] {
            rereads_ = no_budget_left;
            return false;
        } else {
            t.kind = kind_at(t.token);
            if (How != mode::quick && is_known_to_fail(t)) return false;
        }
        return true;
    }

    static constexpr long long no_budget_left = 1LL << 60;

    bool is_over_budget() const { return rereads_ > rereads_at_least + (rereads_per_token * space_.tokens.kinds.size); }

    bool is_stuck() const {
        return patience_ == patience::little &&
               rereads_ - rereads_until_furthest_ > rereads_when_stuck + (furthest_ / 4);
    }

    /// Returns the move to try next, or `none`.
    int go_back(thread& t) {
        if (t.token > furthest_) {
            furthest_ = t.token;
            rereads_until_furthest_ = rereads_;
        }
        if (stack_.choices.empty() || is_over_budget() || is_stuck()) return none;
        const choice_stack::choice_point point = stack_.take_choice();
        rereads_ += t.token - point.token + 1;
        space_.taken.size = point.moves_taken;
        t = {none, point.top, point.token, space_.tokens.kinds[point.token], point.was_too_deep};
        return point.move;
    }

    const Lexer& lexer_;
    workspace& space_;
    choice_stack& stack_;
    progress& state_;
    int set_width_;
    bool records_;
    bool has_used_recogniser_ = false;
    bool is_cut_short_ = false; // the input is taken to end after a prefix
    patience patience_ = patience::little;
    long long rereads_ = 0;
    long long rereads_until_furthest_ = 0;
    int furthest_ = 0; // the last token at which a way has failed
    int length_ = none;
    sequence_table<> stacks_;
    sequence_table<> visited_;
};

} // namespace unleft::detail
