#pragma once

#include <unleft/analysis/lr/lr0_automaton.hpp>

#include <cassert>

namespace unleft::detail {

/// A derivation as an LR parser makes it: a terminal for each shift, and ~production for each reduction.
/// It has no links or ranges, and so takes an eighth of the memory of a tree.
using lr_steps = buffer<item>;

/// What the grammar says of a step, where the parser could take another.
enum class standing : unsigned char {
    chosen,
    passed_over, // by a default, such as yacc's, or for a lazy bracket
    ruled_out,   // by declared precedence
};

/// The stack of an LR parser, which judges each step as Bison does. A token counts only where it can follow in the
/// input at hand, as in canonical LR(1). An LALR(1) parser without conflicts gives the same tree to all that it
/// accepts.
template <class = void>
class basic_lr_stack {
public:
    /// The next token, after the last.
    static constexpr symbol_id no_token = none;

    struct entry {
        int state;
        int below;
        int level; // of the operator, if it is an operator rule
        int end;   // the tokens up to here
    };

    /// Whether a judgement has depended on more than the state on top.
    bool has_looked_down = false;

    /// `automaton` is that of `rules`.
    constexpr basic_lr_stack(const rule_table& rules, lr0_automaton& automaton) : rules_(rules), automaton_(automaton) {
        entries_.push({0, none, 0, 0});
    }

    constexpr slice<production_id> reductions() const { return reductions_at(top_); }
    constexpr bool can_shift(symbol_id token) { return can_shift_at(top_, token); }

    /// The number of tokens before the children of a production that can be reduced.
    constexpr int begin_of(production_id id) const { return entries_.data[below(top_, rules_.child_count(id))].end; }
    constexpr int shifted() const { return entries_.data[top_].end; }

    /// Returns false if the step cannot come here.
    constexpr bool take(item step) {
        top_ = step >= 0 ? pushed(top_, step, 0, entries_.data[top_].end + 1) : reduced(top_, ~step);
        return top_ != none;
    }

    constexpr standing judge(item step, symbol_id token) {
        return step >= 0 ? judge_shift(token) : judge_reduction(~step, token);
    }

    /// Whether some reductions, of which this is the first, lead to a state that takes the token.
    constexpr bool can_follow(production_id first, symbol_id token) {
        constexpr int most_reductions = 200; // empty rules and cycles could go on for ever
        has_looked_down = true;
        const int kept_before = kept_;
        const int first_tried = entries_.size;
        try_reduction(top_, first);
        bool found = false;
        for (int next = first_tried; !found && next != entries_.size; ++next) {
            found = can_shift_at(next, token) || next - first_tried == most_reductions;
            for (int index = 0; !found && index != reductions_at(next).size; ++index)
                try_reduction(next, reductions_at(next)[index]);
        }
        entries_.size = first_tried;
        kept_ = kept_before;
        return found;
    }

    /// A stack to come back to. Its entries are not overwritten from now on.
    constexpr int keep() {
        if (top_ >= kept_) kept_ = top_ + 1;
        return top_;
    }
    constexpr void return_to(int kept) { top_ = kept; }

    // While no stack is kept, the entries lie in order from the bottom up.

    constexpr slice<entry> entries() const { return entries_.part(0, top_ + 1); }

    /// Repeats what some steps have done before. It leaves `begin_of` and `shifted` without meaning.
    constexpr void replace_top(int count, slice<entry> with) {
        assert(kept_ == 1);
        top_ -= count;
        entries_.size = top_ + 1;
        for (const entry& next : with) entries_.push({next.state, top_++, next.level, 0});
    }

private:
    constexpr slice<production_id> reductions_at(int at) const {
        return automaton_.reductions(entries_.data[at].state);
    }

    /// Adds an entry, and overwrites none.
    constexpr void try_reduction(int at, production_id id) {
        kept_ = entries_.size;
        reduced(at, id);
    }

    constexpr bool can_shift_at(int at, symbol_id token) {
        const int state = entries_.data[at].state;
        return token == no_token ? automaton_.accepts(state) : automaton_.go(state, token) != none;
    }

    constexpr int below(int at, int count) const {
        for (; count != 0; --count) at = entries_.data[at].below;
        return at;
    }

    constexpr int pushed(int onto, symbol_id symbol, int level, int end) {
        const int state = automaton_.go(entries_.data[onto].state, symbol);
        if (state == none) return none;
        entries_.size = onto < kept_ ? kept_ : onto + 1;
        entries_.push({state, onto, level, end});
        return entries_.size - 1;
    }

    constexpr int reduced(int at, production_id id) {
        const entry last = entries_.data[at];
        const int count = rules_.child_count(id);
        const int level = count == 1 && last.level != 0 ? last.level : rules_.production_levels.data[id];
        return pushed(below(at, count), rules_.head.data[id], level, last.end);
    }

    constexpr winner compare(production_id id, symbol_id token) {
        if (token == no_token || rules_.symbol_levels.data[token] == 0) return winner::undecided;
        const int child = rules_.operator_rules.data[id];
        has_looked_down = has_looked_down || child != none;
        const int level = child == none ? rules_.production_levels.data[id]
                                        : entries_.data[below(top_, rules_.child_count(id) - 1 - child)].level;
        return compare_precedence(rules_.groupings, level, rules_.symbol_levels.data[token]);
    }

    constexpr standing judge_shift(symbol_id token) {
        standing found = standing::chosen;
        for (int index = 0; index != reductions().size; ++index) {
            const production_id id = reductions()[index];
            if (forbids_shift(compare(id, token)) && can_follow(id, token)) return standing::ruled_out;
            if (rules_.tendencies.data[id] == rule_table::wins && can_follow(id, token)) found = standing::passed_over;
        }
        return found;
    }

    /// Of two reductions. Where both are operators, as `e between e and e` and `e and e` are, yacc takes the earlier.
    /// Otherwise the longer ends, so that its middle operand does not take the next operator too.
    constexpr bool goes_before(production_id one, production_id other) const {
        if (rules_.tendencies.data[other] == rule_table::yields) return one < other;
        return rules_.tendencies.data[one] == rule_table::wins ||
               (rules_.production_levels.data[one] != 0 && rules_.production_levels.data[other] != 0 &&
                rules_.child_count(one) > rules_.child_count(other));
    }

    constexpr standing judge_reduction(production_id id, symbol_id token) {
        const winner against_shift = compare(id, token);
        const bool yields = rules_.tendencies.data[id] == rule_table::yields;
        if ((yields || forbids_reduction(against_shift)) && against_shift != winner::reduce && can_shift(token)) {
            if (against_shift != winner::undecided) return standing::ruled_out;
            if (judge_shift(token) == standing::chosen) return standing::passed_over;
        }
        for (int index = 0; reductions().size > 1 && index != reductions().size; ++index) {
            const production_id other = reductions()[index];
            if (other == id || !goes_before(other, id)) continue;
            if (!(forbids_reduction(compare(other, token)) && can_shift(token)) && can_follow(other, token))
                return standing::passed_over;
        }
        return standing::chosen;
    }

    const rule_table& rules_;
    lr0_automaton& automaton_;
    buffer<entry> entries_; // stacks share their lower parts
    int top_ = 0;
    int kept_ = 1; // the entries before it are not overwritten
};
using lr_stack = basic_lr_stack<>;

/// The worst standing of any step. One that an LR parser cannot take counts as passed over.
template <class = void>
constexpr standing judge_derivation(const rule_table& rules, lr0_automaton& automaton, slice<item> steps) {
    lr_stack stack(rules, automaton);
    standing worst = standing::chosen;
    for (int at = 0, next = 0; at != steps.size && worst != standing::ruled_out; ++at) {
        while (next != steps.size && (next < at || steps.data[next] < 0)) ++next;
        const standing found = stack.judge(steps.data[at], next == steps.size ? lr_stack::no_token : steps.data[next]);
        if (found > worst) worst = found;
        if (!stack.take(steps.data[at])) return standing::passed_over;
    }
    return worst;
}

} // namespace unleft::detail
