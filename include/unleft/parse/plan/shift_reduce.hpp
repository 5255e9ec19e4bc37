#pragma once

#include <unleft/analysis/declared_precedence.hpp>
#include <unleft/parse/plan/draft.hpp>
#include <unleft/parse/plan/followers.hpp>

// Wherever the parser can either end a production or take a token, and both have a precedence, they are compared as
// Bison does. The ways that the parser could go at such a place are the *sides* of the conflict.
namespace unleft::detail {

/// For each symbol, whether a marker can come before its first token.
class leading_markers {
public:
    enum kind : unsigned char { never, without_level, with_level };

    constexpr leading_markers() = default;
    constexpr explicit leading_markers(const draft& d) : by_rule_(d.out.rules.size, never) {
        for (const symbol_id symbol : d.sets.corners.parts.nodes) { // each after those that it can begin with
            const int rule = d.sources.rule_of.data[symbol];
            if (rule == none) continue;
            for (int index = d.out.rules.data[rule].first; index != d.out.rules.data[rule].end; ++index)
                if (const kind found = at(d, d.out.alternatives.data[index].code); found > by_rule_.data[rule])
                    by_rule_.data[rule] = found;
        }
    }

    constexpr kind of(int rule) const { return by_rule_.empty() ? never : by_rule_.data[rule]; }

    constexpr kind at(const draft& d, int instruction_number) const {
        const instruction& first = d.out.code.data[instruction_number];
        if (first.what == operation::reduce)
            return d.level_of_marker(instruction_number) != 0 ? with_level : without_level;
        return first.is_call() ? of(first.operand) : never;
    }

    constexpr auto stored(auto& keep) { return keep(by_rule_); }

private:
    buffer<kind> by_rule_;
};

/// The shifts and reductions that can come next at one place in a rule: what an LR parser has in one state.
template <class = void>
class basic_lr_state {
public:
    constexpr basic_lr_state(const draft& d, const leading_markers& leading, int rule, int sides)
        : d_(d), leading_(leading), rule_(rule), sides_(sides), shifts_(d.token_sets(sides + 1)),
          lookaheads_(d.token_sets(1)) {}

    constexpr void add_shifts(int side, const set_word* tokens) {
        shifts_.unite(side, tokens);
        shifts_.unite(sides_, tokens);
    }

    /// Adds what the code from `at` on can do first. A reduction without a precedence gets `default_level`.
    constexpr void add_code(int side, int at, int default_level = 0) {
        // Rules that begin with each other in many ways could have exponentially many paths.
        constexpr int most_paths = 2000;
        for (buffer<path> pending(1, {at, 0, true}); !pending.empty();) {
            const path next = pending.pop();
            const instruction& first = d_.out.code.data[next.at];
            if (first.what == operation::shift) {
                shifts_.insert(side, first.operand);
                shifts_.insert(sides_, first.operand);
            } else if (first.what == operation::reduce) {
                const int level = d_.level_of_marker(next.at);
                reductions_.push({side, level != 0 ? level : default_level, behind(next)});
            } else if (first.is_call() && leading_.of(first.operand) == leading_markers::never) {
                add_shifts(side, d_.out.first[first.operand]);
            } else if (first.is_call() && ++paths_ > most_paths) {
                reductions_.push({side, 0, behind(next)});
                lookaheads_.unite(reductions_.back().lookahead.row, d_.out.first[first.operand]);
            } else if (first.is_call()) {
                const path outer = behind(next);
                for (int index = d_.out.rules[first.operand].first; index != d_.out.rules[first.operand].end; ++index)
                    pending.push({d_.out.alternatives.data[index].code, outer.row, outer.is_open});
            }
        }
    }

    /// The tokens with a precedence that can be shifted, and also be the lookahead of a reduction with one.
    constexpr buffer<token_kind> contested_tokens() const {
        set_table tokens = d_.token_sets(1);
        for (const reduction& r : reductions_) {
            if (r.level == 0) continue;
            tokens.unite(0, lookaheads_[r.lookahead.row]);
            if (r.lookahead.is_open) tokens.unite(0, d_.follow(rule_));
        }
        for (int word = 0; word != tokens.width; ++word) tokens.bits.data[word] &= shifts_[sides_][word];
        buffer<token_kind> found;
        for (const token_kind kind : tokens.elements(tokens[0]))
            if (d_.level_of_token(kind) != 0) found.push(kind);
        return found;
    }

    constexpr bool shifts(int side, token_kind kind) const { return has(shifts_[side], kind); }

    /// `follows` says whether the token can follow the rule.
    constexpr bool drops_shift(token_kind kind, bool follows) const {
        for (const reduction& r : reductions_) {
            const winner w = compare_precedence(d_.g, r.level, d_.level_of_token(kind));
            if (forbids_shift(w) && applies(r, kind, follows)) return true;
        }
        return false;
    }

    /// Whether the side could have acted on the token, and precedence leaves it no way to.
    constexpr bool rules_out(int side, token_kind kind, bool follows) const {
        bool could_act = has(shifts_[side], kind);
        if (could_act && !drops_shift(kind, follows)) return false;
        for (const reduction& r : reductions_) {
            if (r.side != side || !applies(r, kind, true)) continue;
            const winner w = compare_precedence(d_.g, r.level, d_.level_of_token(kind));
            if (!forbids_reduction(w) && applies(r, kind, follows)) return false;
            could_act = true;
        }
        return could_act;
    }

private:
    /// A place in the code, with the tokens that can come after its alternative. If it `is_open`, so can those that
    /// follow the rule.
    struct path {
        int at;
        int row;
        bool is_open;
    };

    struct reduction {
        int side;
        int level;
        path lookahead;
    };

    /// What can come after the path's instruction.
    constexpr path behind(const path& way) {
        const int row = lookaheads_.add_row();
        const bool is_nullable = d_.add_first(way.at + 1, lookaheads_, row);
        if (is_nullable) lookaheads_.unite(row, lookaheads_[way.row]);
        return {.at = way.at + 1, .row = row, .is_open = is_nullable && way.is_open};
    }

    constexpr bool applies(const reduction& r, token_kind kind, bool follows) const {
        return has(lookaheads_[r.lookahead.row], kind) ||
               (follows && r.lookahead.is_open && has(d_.follow(rule_), kind));
    }

    const draft& d_;
    const leading_markers& leading_;
    int rule_;
    int sides_;
    set_table shifts_; // by side, and last for all of them
    set_table lookaheads_;
    buffer<reduction> reductions_;
    int paths_ = 0;
};
using lr_state = basic_lr_state<>;

/// How a contested token is settled: once, or in two ways between which the context decides.
template <class = void>
struct basic_settlement {
    bool is_possible = true;
    bool depends_on_context;

    constexpr basic_settlement(const draft& d, const lr_state& state, followers& known, int rule, token_kind kind)
        : depends_on_context(state.drops_shift(kind, true) != state.drops_shift(kind, false)) {
        if (!depends_on_context) return;
        const followers::answer found = known.can_follow(d, rule, kind);
        depends_on_context = found == followers::answer::ask_the_context;
        is_possible = found != followers::answer::unknown;
    }

    /// Rules out the token for a side, if that loses. Returns whether it does, in any context.
    constexpr bool apply(const draft& d, const lr_state& state, int side, token_kind kind,
                         restriction_id& restriction) const {
        const bool if_it_follows = is_possible && state.rules_out(side, kind, true);
        const bool otherwise = depends_on_context ? state.rules_out(side, kind, false) : if_it_follows;
        if (!if_it_follows && !otherwise) return false;
        if (restriction == no_restriction) restriction = d.add_restriction();
        if (otherwise) d.out.restrictions.insert(restriction, kind);
        if (if_it_follows) d.out.restrictions.insert(restriction + 1, kind);
        return true;
    }
};
using settlement = basic_settlement<>;

/// Settles the conflicts between the alternatives of one rule.
template <class = void>
constexpr void settle_choice(const draft& d, const leading_markers& leading, followers& known, int rule) {
    rule_entry& entry = d.out.rules[rule];
    const int count = entry.end - entry.first;
    lr_state state(d, leading, rule, count);
    for (int side = 0; side != count; ++side) state.add_code(side, d.out.alternatives[entry.first + side].code);
    for (const token_kind kind : state.contested_tokens()) {
        const settlement how(d, state, known, rule, kind);
        for (int side = 0; side != count; ++side)
            if (has(d.out.predict[entry.first + side], kind) &&
                how.apply(d, state, side, kind, d.out.alternatives[entry.first + side].restriction))
                entry.has_restrictions = true;
    }
}

} // namespace unleft::detail
