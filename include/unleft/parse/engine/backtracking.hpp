#pragma once

#include <unleft/parse/engine/input.hpp>
#include <unleft/parse/engine/workspace.hpp>

#include <type_traits>

namespace unleft::detail {

enum class verdict : unsigned char { accepted, refused, undecided };

/// Finds the derivation that the search would find, by trying the moves of an automaton depth first. It rereads only a
/// few times as many tokens as there are; past that budget, and at any doubt, its verdict is `undecided`.
///
/// A *quick* run only accepts. It looks one token further before it makes a choice point, and forgets old ones, so its
/// memory does not grow with the choices. A *thorough* run keeps them all, soon stops a way that has met an earlier
/// one, and notes how far it got and what could have come there.
template <class Lexer>
class backtracking {
public:
    backtracking(const Lexer& lexer, workspace& space, progress& state, int set_width, bool records_decisions)
        : lexer_(lexer), space_(space), moves_(space.recogniser), stack_(space.stack), state_(state),
          set_width_(set_width), records_(records_decisions) {
        space.tokens.clear(counts_tokens);
    }

    /// The number of tokens in the sentence, or else before the error.
    int length() const { return length_; }

    verdict parse_whole() {
        if (run<mode::quick>() == verdict::accepted) return verdict::accepted;
        return run<mode::thorough>();
    }

    verdict parse_prefix() {
        const verdict whole = run<mode::prefixes>();
        if (whole != verdict::refused || longest_ == none) return whole;
        length_ = longest_;
        if (!records_) return verdict::accepted;
        space_.tokens.kinds[longest_] = end_token;
        space_.tokens.kinds.size = longest_ + 1;
        is_cut_short_ = true;
        return parse_whole() == verdict::accepted ? verdict::accepted : verdict::undecided;
    }

private:
    enum class mode : unsigned char { quick, thorough, prefixes };

    static constexpr bool counts_tokens = requires { Lexer::counts_tokens; };
    static constexpr int most_open_choices = 2048; // in a quick run

    /// The search costs about this many times as much for a token.
    static constexpr long long rereads_per_token = 48;
    static constexpr long long rereads_at_least = 2048;

    /// One way through the input.
    struct thread {
        state_id state; // the segment on top of the stack
        int top;        // the frame below that
        int token;
        token_kind kind;
        bool is_too_deep;
    };

    token_kind kind_at(int token) {
        if (token == space_.tokens.kinds.size)
            space_.tokens.add<counts_tokens>(
                lexer_.look(counts_tokens ? static_cast<position>(token) : space_.tokens.end()));
        return space_.tokens.kinds.data[token];
    }

    template <mode How>
    verdict run() {
        stack_.clear();
        space_.decisions.size = 0;
        rereads_ = 0;
        has_been_too_deep_ = false;
        visited_.clear();
        const int depth_limit = state_.depth_left;
        thread t{moves_.start(), choice_stack::bottom, 0, kind_at(0), false};
        if constexpr (How != mode::quick) arrive<How>(t);

        for (int number = moves_.moves_for(t.state, t.kind);;) {
            if (moves_[number].what == move::look_further) number = narrow<How>(t, number);
            // A thorough run may add moves while it has this one.
            const std::conditional_t<How == mode::quick, const move&, move> m = moves_[number];
            const int depth = stack_.frames.data[t.top].depth;
            if (depth + m.peak > depth_limit) [[unlikely]]
                t.is_too_deep = has_been_too_deep_ = true;

            bool goes_on = m.what == move::shift || m.what == move::pop;
            if (m.ordinal != 0) decide<How>(t, number);
            if (goes_on && m.what == move::shift) {
                goes_on = shift<How>(t, m, depth);
            } else if (goes_on && t.top != choice_stack::bottom) {
                t.state = stack_.frames.data[t.top].state;
                t.top = stack_.frames.data[t.top].parent;
            } else if (goes_on && t.kind == end_token) {
                length_ = t.token;
                return t.is_too_deep ? verdict::undecided : verdict::accepted;
            } else if (m.what == move::give_up) {
                return verdict::undecided;
            } else {
                goes_on = false;
            }
            number = goes_on ? moves_.moves_for(t.state, t.kind) : go_back(t);
            if (number == none) return is_over_budget() || has_been_too_deep_ ? verdict::undecided : verdict::refused;
        }
    }

    /// Leaves out the moves that fail at the next token, unless that could be where the error is.
    template <mode How>
    int narrow(const thread& t, int number) {
        if (How == mode::prefixes || (How == mode::thorough && t.token + 1 >= furthest_)) return moves_[number].below;
        const token_kind next = kind_at(t.token + 1);
        return moves_.moves_before(number, next);
    }

    /// Takes one of several moves.
    template <mode How>
    void decide(thread& t, int number) {
        const move m = moves_[number];
        if (m.has_next && !(How == mode::thorough && is_hopeless_pop(t, number + 1))) {
            if (How == mode::quick && stack_.choices.size == most_open_choices)
                t.top = stack_.forget_old_choices(t.top);
            stack_.add_choice({number + 1, t.top, t.token, 0, space_.decisions.size, t.is_too_deep});
        }
        if (records_) space_.decisions.push(m.ordinal);
    }

    /// Whether the only move left is a pop after which the stack fails, at this token or the next, and before the place
    /// of the error. A long list would otherwise leave a choice point for each of its separators.
    bool is_hopeless_pop(const thread& t, int number) {
        if (moves_[number].what != move::pop || moves_[number].has_next || t.token + 1 >= furthest_) return false;
        for (int at = t.top; at != choice_stack::bottom; at = stack_.frames[at].parent) {
            const move then = moves_[moves_.moves_for(stack_.frames[at].state, t.kind)];
            int peak = then.peak;
            const bool fails = then.what == move::fail || (then.what == move::shift && then.ordinal == 0 &&
                                                           moves_.is_dead_end(then, kind_at(t.token + 1), peak));
            if (stack_.frames[stack_.frames[at].parent].depth + peak > state_.depth_left) return false;
            if (then.what != move::pop || then.ordinal != 0) return fails;
        }
        return true;
    }

    /// Depth first, a token is reached again with an equal stack only after everything from there has failed.
    bool is_known_to_fail(const thread& t) {
        constexpr int tokens_between_checks = 8;
        if (t.token % tokens_between_checks != 0) return false;
        const int stack = stack_.identity_of(t.top, stacks_);
        const auto at = static_cast<position>(t.token / tokens_between_checks);
        return visited_.find_or_add({at, t.state, stack, 0, 0}, 0, !stack_.choices.empty()) != none;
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
        if constexpr (How != mode::quick) arrive<How>(t);
        return true;
    }

    static constexpr long long no_budget_left = 1LL << 60;

    bool is_over_budget() const { return rereads_ > rereads_at_least + (rereads_per_token * space_.tokens.kinds.size); }

    /// Returns the move to try next, or `none`.
    int go_back(thread& t) {
        if (t.token > furthest_) furthest_ = t.token;
        if (stack_.choices.empty() || is_over_budget()) return none;
        const choice_stack::choice_point point = stack_.take_choice();
        rereads_ += t.token - point.token + 1;
        space_.decisions.size = point.decisions;
        t = {none, point.top, point.token, space_.tokens.kinds.data[point.token], point.was_too_deep};
        return point.move;
    }

    /// The thread has just come to a token.
    template <mode How>
    void arrive(const thread& t) {
        if (How == mode::prefixes && t.token > longest_ && can_end(t)) longest_ = t.token;
        if (t.token < furthest_ || longest_ != none) return;
        if (t.token != length_)
            for (int word = 0; word != set_width_; ++word) state_.expected[word] = 0;
        length_ = furthest_ = t.token;
        bool is_nullable = moves_.add_first(t.state, state_.expected);
        for (int at = t.top; is_nullable && at != choice_stack::bottom; at = stack_.frames[at].parent)
            is_nullable = moves_.add_first(stack_.frames[at].state, state_.expected);
        if (is_nullable) state_.expect(end_token);
    }

    bool can_end(const thread& t) {
        state_id state = t.state;
        for (int at = t.top;; at = stack_.frames[at].parent) {
            const move first = moves_[moves_.moves_for(state, end_token)];
            if (first.what == move::give_up) rereads_ = no_budget_left;
            if (stack_.frames[at].depth + first.peak > state_.depth_left) has_been_too_deep_ = true;
            if (moves_.pop_for(state, end_token) == none) return false;
            if (at == choice_stack::bottom) return true;
            state = stack_.frames[at].state;
        }
    }

    const Lexer& lexer_;
    workspace& space_;
    automaton& moves_;
    choice_stack& stack_;
    progress& state_;
    int set_width_;
    bool records_;
    bool is_cut_short_ = false; // the input is taken to end after a prefix
    bool has_been_too_deep_ = false;
    long long rereads_ = 0;
    int furthest_ = 0;
    int length_ = none;
    int longest_ = none; // of the prefixes that are sentences
    memo_table stacks_{0};
    memo_table visited_{0};
};

} // namespace unleft::detail
