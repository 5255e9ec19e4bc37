#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/parse/plan/draft.hpp>
#include <unleft/parse/plan/operands.hpp>
#include <unleft/parse/plan/shift_reduce.hpp>

namespace unleft::detail {

/// Whether one token decides between the alternatives of a rule. The ε of a loop is for its context to decide.
constexpr bool is_decided(const program& p, int rule) {
    const rule_entry& entry = p.rules.data[rule];
    const int end = entry.end - (entry.is_loop ? 1 : 0);
    if (end - entry.first < 2) return true;
    if (entry.end - entry.guarded_end > 1) return false;
    set_table taken(1, p.terminal.size);
    for (int follows = 0; follows != (entry.has_restrictions ? 2 : 1); taken.clear(0), ++follows) {
        for (int index = entry.first; index != end; ++index) {
            const set_word* const predicted = p.predict[index];
            const set_word* const restricted = p.restrictions[p.alternatives.data[index].restriction + follows];
            for (int word = 0; word != taken.width; ++word) {
                const set_word live = predicted[word] & ~restricted[word];
                if ((taken.bits.data[word] & live) != 0) return false;
                taken.bits.data[word] |= live;
            }
        }
    }
    return true;
}

/// Settles the conflicts of a program by precedence, in steps, and finds out whether any are left.
template <bool HasLevels>
class resolution {
    struct given_context {
        int call;
        call_context context;
    };

public:
    constexpr bool done() const { return phase_ == phase::done; }

    constexpr long long next_cost(const program& p) const {
        if (phase_ == phase::choices)
            return costs::word_of_choice * (p.rules[rule_].end - p.rules[rule_].first) * (1 + p.first.width);
        if (phase_ == phase::operands) return costs::operand_context + (costs::terminal_per_context * p.terminal.size);
        return (phase_ == phase::find_operands ? costs::instruction_to_glance_at : costs::instruction_to_resolve) *
               p.code.size;
    }

    /// `corners` is computed if it is needed and not known yet.
    constexpr void advance(const draft& d, right_corners& corners) {
        switch (phase_) {
            case phase::find_contests: phase_ = find_contests(d); break;
            case phase::find_callers:
                if constexpr (HasLevels) followers_.prepare(d);
                phase_ = phase::find_endings;
                break;
            case phase::find_endings:
                if (!corners.is_known()) corners = right_corners(d.g, d.out.empty_tree);
                phase_ = phase::find_operands;
                break;
            case phase::find_operands: phase_ = begin_operands(d); break;
            case phase::operands: phase_ = settle_next_operand(d, corners); break;
            case phase::choices: phase_ = settle_next_choice(d); break;
            default: phase_ = write_contexts(d);
        }
    }

    constexpr void resume(program& p) {
        followers_.resume();
        operands_.resume();
        p.restrictions.bits.own();
    }

    constexpr auto stored(auto& keep) { return keep(leading_, followers_, operands_, contested_, contexts_); }

private:
    enum class phase : unsigned char {
        find_contests,
        find_callers,
        find_endings,
        find_operands,
        operands,
        choices,
        write_contexts,
        done
    };

    constexpr phase find_contests(const draft& d) {
        bool any = declares_precedence(d.g);
        if (any) leading_ = leading_markers(d);
        for (int rule = 0; rule != d.out.rules.size; ++rule) {
            contested_.push(has_contested_loop(d, rule) ? 1 : 0);
            any = any || contested_.data[rule] != 0;
        }
        return any ? phase::find_callers : phase::choices;
    }

    constexpr phase begin_operands(const draft& d) {
        operands_.prepare(d);
        if (contested_[0] != 0) d.out.start_context = operands_.for_start(d, followers_);
        return seek_operand(d.out);
    }

    /// Moves `at_` to the next call of a rule with a contested loop, and `rule_` to the rule that holds it.
    constexpr phase seek_operand(const program& p) {
        while (++at_ != p.code.size &&
               (!p.code.data[at_].is_call() || contested_.data[p.code.data[at_].operand] == 0)) {}
        if (at_ == p.code.size) {
            rule_ = 0;
            return phase::choices;
        }
        while (p.code_of(rule_ + 1) <= at_) ++rule_;
        return phase::operands;
    }

    constexpr phase settle_next_operand(const draft& d, const right_corners& corners) {
        contexts_.push({at_, operands_.for_call(d, corners, leading_, followers_, rule_, at_)});
        return seek_operand(d.out);
    }

    constexpr phase settle_next_choice(const draft& d) {
        if constexpr (HasLevels) {
            const rule_entry& entry = d.out.rules[rule_];
            if (entry.end - entry.first > 1 && leading_.of(rule_) == leading_markers::with_level) {
                d.out.rules.own();
                d.out.alternatives.own();
                settle_choice(d, leading_, followers_, rule_);
            }
        }
        d.out.is_predictive = d.out.is_predictive && is_decided(d.out, rule_);
        return ++rule_ == d.out.rules.size ? phase::write_contexts : phase::choices;
    }

    constexpr phase write_contexts(const draft& d) {
        d.out.code.own();
        for (const given_context& given : contexts_) d.out.code[given.call].extra = given.context;
        if constexpr (HasLevels) followers_.write_into_calls(d);
        d.out.is_predictive = d.out.is_predictive && operands_.all_decide(d);
        return phase::done;
    }

    leading_markers leading_;
    followers followers_;
    operand_contexts<HasLevels> operands_;
    buffer<int> contested_; // by rule
    buffer<given_context> contexts_;
    int rule_ = 0;
    int at_ = -1;
    phase phase_ = phase::find_contests;
};

} // namespace unleft::detail
