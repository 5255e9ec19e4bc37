#pragma once

#include <unleft/parse/plan/program.hpp>

namespace unleft::detail {

/// The rules that a program may have been about to call, given the terminals that it expected.
///
/// Wherever it stood, it expected all that could have continued the rules before that place, and all that could have
/// come after it. That rules out nearly every call whose FIRST set fits only by chance.
template <class OnUse = void>
class possible_calls {
public:
    constexpr possible_calls(const program& p, const set_word* expected)
        : p_(p), expected_(expected), facts_(p.rules.size, 0), goes_on_(p.code.size, 0) {
        for (int rule = 0; rule != p.rules.size; ++rule) {
            set_word unexpected = 0;
            for (int word = 0; word != p.first.width; ++word) unexpected |= p.first[rule][word] & ~expected[word];
            if (unexpected == 0) facts_[rule] = fits;
        }
        if (is(0, fits)) add(0, entered);
        if (has(expected, end_token)) add(0, followed);
        for (has_grown_ = true; has_grown_;) {
            has_grown_ = false;
            for (int rule = 0; rule != p.rules.size; ++rule) {
                look_ahead_in(rule);
                look_back_in(rule);
            }
        }
    }

    constexpr bool includes(int rule) const { return is(rule, entered); }

private:
    // What may be true of a rule at the error.
    static constexpr int fits = 1;     // all that begins it is expected
    static constexpr int followed = 2; // so is all that follows one of its calls
    static constexpr int ended = 4;    // it has taken the last token, and all that could continue it is expected
    static constexpr int entered = 8;

    constexpr bool is(int rule, int fact) const { return (facts_[rule] & fact) != 0; }

    constexpr void add(int rule, int fact) {
        has_grown_ = has_grown_ || !is(rule, fact);
        facts_[rule] |= fact;
    }

    constexpr void look_ahead_in(int rule) {
        bool goes_on = false;
        for (int at = p_.code_of(rule + 1), first = p_.code_of(rule); at-- != first;) {
            const instruction& step = p_.code[at];
            if (step.what == operation::end) goes_on = is(rule, followed);
            if (step.what == operation::shift) goes_on = has(expected_, step.operand);
            if (!step.is_call()) continue;
            if (goes_on) add(step.operand, followed);
            goes_on = is(step.operand, fits) && (goes_on || !p_.is_nullable(step.operand));
            goes_on_[at] = goes_on ? 1 : 0;
        }
    }

    constexpr void look_back_in(int rule) {
        bool is_at_begin = is(rule, entered);
        bool is_after_token = false;
        for (int at = p_.code_of(rule), end = p_.code_of(rule + 1); at != end; ++at) {
            const instruction& step = p_.code[at];
            if (step.is_call()) {
                if ((is_at_begin || is_after_token) && goes_on_[at] != 0) add(step.operand, entered);
                const bool may_pass = is(step.operand, fits) && p_.is_nullable(step.operand);
                is_at_begin = is_at_begin && may_pass;
                is_after_token = (is_after_token && may_pass) || is(step.operand, ended);
            } else if (step.what != operation::reduce) {
                if (step.what == operation::end && is_after_token) add(rule, ended);
                is_at_begin = step.what == operation::end && is(rule, entered);
                is_after_token = step.what == operation::shift;
            }
        }
    }

    const program& p_;
    const set_word* expected_;
    buffer<int> facts_;   // by rule
    buffer<int> goes_on_; // by call: all that can come from there on is expected
    bool has_grown_ = false;
};

} // namespace unleft::detail
