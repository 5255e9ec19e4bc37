#pragma once

#include <unleft/parse/plan/program.hpp>

namespace unleft::detail {

/// The choice among the alternatives of a rule in one context. Every engine asks here what a token allows.
class choice {
public:
    constexpr choice(const program& p, int rule, call_context context)
        : p_(p), number_(rule), rule_(p.rules.data[rule]), context_(context) {}

    constexpr const rule_entry& rule() const { return rule_; }
    constexpr const set_word* first() const { return p_.first[number_]; }
    constexpr int last() const { return rule_.end - 1; }

    /// The alternatives from the most preferred on.
    constexpr int nth_preferred(int index) const {
        if (!rule_.is_loop || !loop().prefers_stop) return p_.alternatives.data[rule_.first + index].preferred;
        return index == 0 ? last() : rule_.first + index - 1;
    }

    constexpr bool may_go_on(token_kind kind) const {
        return !rule_.is_loop || !is_restricted(loop().no_going_on, kind);
    }

    /// Whether precedence lets the alternative be taken before this token.
    constexpr bool allows(int alternative, token_kind kind) const {
        const alternative_entry& entry = p_.alternatives.data[alternative];
        if (rule_.has_restrictions && is_restricted(entry.restriction, kind)) return false;
        if (!rule_.is_loop) return true;
        if (alternative == last()) return !is_restricted(loop().no_stopping, kind);
        return may_go_on(kind) && (entry.rank == 0 || entry.rank >= loop().least_rank);
    }

    constexpr bool is_live(int alternative, token_kind kind) const {
        return has(p_.predict[alternative], kind) && allows(alternative, kind);
    }

    // In a predictive program:

    /// The live alternative that is not nullable, or `none`.
    template <bool HasPrecedence = true>
    constexpr int predicted(token_kind kind) const {
        for (int alternative = rule_.first; alternative != rule_.guarded_end; ++alternative)
            if (HasPrecedence ? is_live(alternative, kind) : has(p_.predict[alternative], kind)) return alternative;
        return none;
    }

    /// The nullable alternative is taken at any token that predicts no other, unless precedence objects. What follows
    /// then finds the error, and the expected tokens of both add up.
    template <bool HasPrecedence = true>
    constexpr bool falls_back_on_last(token_kind kind) const {
        return rule_.guarded_end != rule_.end && (!HasPrecedence || allows(last(), kind));
    }

private:
    constexpr const loop_context& loop() const { return p_.loop_contexts.data[context_ & p_.loop_context_bits]; }

    constexpr bool is_restricted(restriction_id restriction, token_kind kind) const {
        const bool can_follow = p_.follower_bit.size != 0 && (context_ & p_.follower_bit.data[kind]) != 0;
        return has(p_.restrictions[restriction + (can_follow ? 1 : 0)], kind);
    }

    const program& p_;
    int number_;
    const rule_entry& rule_;
    call_context context_;
};

} // namespace unleft::detail
