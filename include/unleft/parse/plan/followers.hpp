#pragma once

#include <unleft/parse/plan/draft.hpp>
#include <unleft/support/digraph.hpp>
#include <unleft/support/sparse_map.hpp>

// FOLLOW says which tokens can come after a rule anywhere. Precedence must know what can come after it in the place
// from which it was called, as an LR(1) parser does: `else` conflicts with `if` only inside another `if`.
// Where that matters, a bit of the call's context tells it.
namespace unleft::detail {

template <class = void>
class basic_followers {
public:
    enum class answer : unsigned char { always, ask_the_context, unknown };

    constexpr bool is_ready() const { return callers_.size() != 0; }
    constexpr void prepare(const draft& d) {
        callers_ = d.find_callers();
        wanted_ = buffer<call_context>(d.out.rules.size, 0);
    }

    /// Whether a token of the rule's FOLLOW set can follow it. For `ask_the_context`, the token gets a bit.
    constexpr answer can_follow(const draft& d, int rule, token_kind kind) {
        buffer<int> enclosing(1, rule);
        if (always_follows(d, kind, enclosing)) return answer::always;
        const call_context bit = bit_of(d, kind);
        if (bit == 0) return answer::unknown;
        for (const int outer : enclosing) wanted_[outer] |= bit;
        return answer::ask_the_context;
    }

    /// Has a rule get a bit that its caller has.
    constexpr void hand_down(const draft& d, int rule, token_kind kind) { wanted_[rule] |= bit_of(d, kind); }

    /// Has each call set or pass on the bits that its callee wants.
    constexpr void write_into_calls(const draft& d) const {
        if (tokens_.empty()) return;
        d.out.loop_context_bits = lowest_bit() - 1;
        d.out.follower_bit = buffer<call_context>(d.out.terminal.size, 0);
        for (int index = 0; index != tokens_.size; ++index) d.out.follower_bit[tokens_[index]] = highest_bit >> index;
        for (int rule = 0; rule != wanted_.size; ++rule)
            for (int edge = callers_.starts.data[rule]; wanted_.data[rule] != 0 && edge != callers_.starts[rule + 1];
                 ++edge)
                write_into_call(d, callers_.targets[edge], wanted_[rule]);
        d.out.start_context |= d.out.follower_bit[end_token];
    }

    /// The tokens of a rule's loop that can follow the rule other than by way of that same loop in an enclosing call.
    constexpr set_table find_foreign(const draft& d, int rule) const {
        const int loop = d.loop_of(rule);
        set_table found = d.token_sets(1);
        struct point {
            int at;
            int owner;
        };
        buffer<point> pending;
        sparse_map has_ended;
        sparse_map is_entered;
        const auto end = [&](int ended) {
            if (has_ended[ended] != none) return;
            has_ended.set(ended, 1);
            for (int edge = callers_.starts[ended]; edge != callers_.starts[ended + 1]; ++edge)
                pending.push({callers_.targets[edge] + 1, callers_.labels[edge]});
        };
        for (end(rule); !pending.empty();) {
            const point next = pending.pop();
            const instruction& step = d.out.code.data[next.at];
            if (step.what == operation::end) {
                end(next.owner);
            } else if (step.what == operation::shift) {
                found.insert(0, step.operand);
            } else if (step.what == operation::reduce || step.operand == loop) {
                pending.push({next.at + 1, next.owner});
            } else if (const rule_entry& callee = d.out.rules[step.operand];
                       callee.kind == role::whole || d.entry(step.operand).origin != d.entry(rule).origin) {
                found.unite(0, d.out.first[step.operand]);
                if (d.out.is_nullable(step.operand)) pending.push({next.at + 1, next.owner});
            } else if (is_entered[step.operand] == none) { // a part of the rule itself, which may lead to its loop
                is_entered.set(step.operand, 1);
                for (int alternative = callee.first; alternative != callee.end; ++alternative)
                    pending.push({d.out.alternatives[alternative].code, step.operand});
            }
        }
        return found;
    }

    constexpr void resume() { wanted_.own(); }

    constexpr auto stored(auto& keep) { return keep(callers_, wanted_, tokens_); }

private:
    static constexpr call_context highest_bit = 1 << 30;

    constexpr call_context lowest_bit() const { return highest_bit >> (tokens_.size - 1); }

    /// 0 if no bit is left. Each call may need a loop context of its own, whose number takes the low bits.
    constexpr call_context bit_of(const draft& d, token_kind kind) {
        for (int index = 0; index != tokens_.size; ++index)
            if (tokens_[index] == kind) return highest_bit >> index;
        if ((highest_bit >> tokens_.size) <= d.out.code.size) return 0;
        tokens_.push(kind);
        return lowest_bit();
    }

    /// Adds to `rules` each rule in which the first one can stand last, without the token being able to come between.
    constexpr bool always_follows(const draft& d, token_kind kind, buffer<int>& rules) const {
        bool always = true;
        sparse_map is_listed;
        is_listed.set(rules[0], 1);
        for (int next = 0; next != rules.size; ++next) {
            const int rule = rules[next];
            always = always && (rule != 0 || kind == end_token);
            for (int edge = callers_.starts[rule]; edge != callers_.starts[rule + 1]; ++edge) {
                const comes_next verdict = look_behind(d, callers_.targets.data[edge], kind);
                const int caller = callers_.labels.data[edge];
                always = always && verdict != comes_next::no;
                if (verdict != comes_next::if_it_follows || is_listed[caller] != none) continue;
                is_listed.set(caller, 1);
                rules.push(caller);
            }
        }
        return always;
    }

    enum class comes_next : unsigned char { no, yes, if_it_follows };

    static constexpr comes_next look_behind(const draft& d, int call, token_kind kind) {
        for (const instruction* next = d.out.code.data + call + 1; next->what != operation::end; ++next) {
            if (next->what == operation::shift) return next->operand == kind ? comes_next::yes : comes_next::no;
            if (next->what == operation::reduce) continue;
            if (has(d.out.first[next->operand], kind)) return comes_next::yes;
            if (!d.out.is_nullable(next->operand)) return comes_next::no;
        }
        return comes_next::if_it_follows;
    }

    constexpr void write_into_call(const draft& d, int at, call_context wanted) const {
        instruction& call = d.out.code[at];
        for (const token_kind kind : tokens_) {
            const call_context bit = d.out.follower_bit[kind] & wanted;
            const comes_next verdict = look_behind(d, at, kind);
            if (verdict == comes_next::yes) call.extra |= bit;
            call.inherited = verdict == comes_next::if_it_follows ? call.inherited | bit : call.inherited & ~bit;
        }
    }

    digraph callers_;
    buffer<call_context> wanted_; // by rule
    buffer<token_kind> tokens_;   // those that have a bit, from the highest down
};
using followers = basic_followers<>;

} // namespace unleft::detail
