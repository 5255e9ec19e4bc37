#pragma once

#include <unleft/analysis/declared_precedence.hpp>
#include <unleft/analysis/first_follow.hpp>
#include <unleft/rewrite/levels/ladder.hpp>

// Warnings for the declarations that levels cannot honour.
namespace unleft::detail {

/// What is left open in a family that has got its levels.
template <class Bench>
class family_doubts {
    using table = binding_powers<Bench>;
    using operation = typename table::operation;

public:
    constexpr family_doubts(Bench& w, const left_corners& corners, const production_endings<Bench>& endings,
                            const ladder<Bench>& levels)
        : w_(w), corners_(corners), endings_(endings), levels_(levels), root_(levels.powers.family.root()) {}

    constexpr void warn() {
        if (!levels_.powers.is_declared()) return;
        for (const operation& op : levels_.powers.operations)
            if (op.left == table::primary && can_begin_with_root(op.body))
                w_.g.warnings.add(op.body.where,
                                  "this alternative can begin with `{0}` by way of another rule or an empty one, where "
                                  "precedence is not honoured; let it begin with `{0}` itself",
                                  {w_.g.name(root_)});
        const buffer<int> powers = refused_powers();
        if (powers.empty()) return;
        for (const operation& op : levels_.powers.operations) {
            if (op.last != none && op.level == 0)
                w_.g.warnings.add(op.body.where,
                                  "this alternative has no precedence and groups to the left, where `%nonassoc` then "
                                  "refuses some sentences; give it one with `%prec`");
            else if (lets_through(op, powers))
                w_.g.warnings.add(
                    op.body.where,
                    "`%nonassoc` is not enforced at the end of this alternative: after its last operand, a "
                    "chain such as `a < b < c` stays in the language");
        }
    }

private:
    constexpr bool can_begin_with_root(const production& p) const {
        for (const item it : w_.g.body(p)) {
            if (it < 0 || it >= corners_.parts.of.size) return false;
            if (corners_.parts.of[it] == corners_.parts.of[root_]) return true;
            if (!corners_.is_nullable(it)) return false;
        }
        return false;
    }

    /// The powers of the operators that an operand neither takes nor stops at.
    constexpr buffer<int> refused_powers() const {
        buffer<int> is_refused(w_.g.levels.size + 1, 0);
        for (const operation& op : levels_.powers.operations)
            if (op.last != none && op.level != 0 && w_.g.levels[op.level - 1] == grouping::nonassoc)
                is_refused[op.level] = 1;
        buffer<int> powers;
        for (const operation& op : levels_.powers.operations)
            if (op.left != table::primary && is_refused[op.left / 2] != 0) {
                is_refused[op.left / 2] = 0;
                powers.push(op.left);
            }
        return powers;
    }

    /// Whether the operand of `op` can refuse an operator that a rung around `op` then takes.
    constexpr bool lets_through(const operation& op, const buffer<int>& powers) const {
        if (op.last == none) return endings_.can_end_in(w_, op.body, root_);
        const int taken_around = op.left == table::primary || op.placed >= op.left ? op.placed : op.left - 1;
        for (const int power : powers)
            if (op.ceiling < power && power <= taken_around) return true;
        return false;
    }

    Bench& w_;
    const left_corners& corners_;
    const production_endings<Bench>& endings_;
    const ladder<Bench>& levels_;
    symbol_id root_;
};

/// Looks for the places where a production is declared to end before a token, and rules cannot say so.
/// There a greedy parser takes the token.
template <class Bench>
class ending_doubts {
public:
    constexpr ending_doubts() = default;

    constexpr ending_doubts(const Bench& w, const first_follow& sets)
        : goes_on_(sets.corners.groups().size, sets.terminals.size), row_of_group_(sets.corners.parts.size(), none) {
        for (int row = 0; row != sets.corners.groups().size; ++row) row_of_group_[sets.corners.groups()[row]] = row;
        edge_list by_first;
        for (production_id id = 0; id != w.g.written; ++id) {
            const production& p = w.g.productions.data[id];
            const symbol_id first = w.g.left_edge(p);
            if (first == none) continue;
            if (p.end - p.begin > 2) by_first.add(first, id, 0);
            const int group = sets.corners.parts.of.data[first];
            if (group == sets.corners.parts.of.data[p.head] && row_of_group_.data[group] != none)
                sets.add_first(w.g, p.begin + 1, p.end, goes_on_, row_of_group_[group]);
        }
        beginning_with_ = by_first.to_graph(w.g.symbols.size);
    }

    constexpr long long cost_of(const Bench& w, production_id id) const {
        const production& p = w.g.productions.data[id];
        if (p.end - p.begin > 2 && level_of_production(w.g, p) == 0) return 80;
        return 600 + (40LL * (w.g.left_edge(p) == none ? w.g.symbols[p.head].count
                                                       : beginning_with_.successors(w.g.left_edge(p)).size));
    }

    /// `is_levelled` says that the production's last operand is taken care of.
    constexpr void warn(Bench& w, const first_follow& sets, production_id id, int level, bool is_levelled) const {
        const production p = w.g.productions[id];
        if (level == 0) return;
        set_table next(1, sets.terminals.size);
        const slice<item> body = w.g.written_body(id);
        if (body.empty()) {
            next.unite(0, sets.first(p.head));
        } else {
            add_longer_productions(w, sets, id, next);
            const int row = row_of_group_[sets.corners.parts.of[body[body.size - 1]]];
            if (!is_levelled && row != none) next.unite(0, goes_on_[row]);
        }
        for (const int token : next.elements(next[0])) {
            const symbol_id terminal = sets.terminals[token];
            if (!has(sets.follow(p.head), token) || !forbids_shift(w.g, level, w.g.symbols[terminal].level)) continue;
            return w.g.warnings.add(
                p.where,
                "precedence says that `{0}` does not go on where this alternative of `{1}` can end, "
                "which rules cannot say here; a greedy parser takes the `{0}`",
                {w.g.name(terminal), w.g.name(p.head)});
        }
    }

    using stored = stores<set_table>;

    template <class Visitor>
    constexpr void visit_buffers(Visitor& visit) {
        goes_on_.visit_buffers(visit);
        visit(row_of_group_);
        beginning_with_.visit_buffers(visit);
    }

private:
    /// The tokens with which other productions go on after the whole body of this one.
    constexpr void add_longer_productions(const Bench& w, const first_follow& sets, production_id id,
                                          set_table& next) const {
        const slice<item> body = w.g.written_body(id);
        for (const production_id other : beginning_with_.successors(body[0])) {
            const production& longer = w.g.productions.data[other];
            if (longer.end - longer.begin - 1 <= body.size) continue;
            if (body.size == 1 && longer.head != w.g.productions[id].head) continue;
            int same = 1;
            while (same != body.size && w.g.items.data[longer.begin + same] == body.data[same]) ++same;
            if (same == body.size) sets.add_first(w.g, longer.begin + same, longer.end, next, 0);
        }
    }

    set_table goes_on_; // for each left-recursive group, the tokens that can follow a member at its left edge
    buffer<int> row_of_group_;
    digraph beginning_with_; // from a symbol to the productions that begin with it and go on
};

} // namespace unleft::detail
