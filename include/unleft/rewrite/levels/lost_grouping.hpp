#pragma once

#include <unleft/analysis/declared_precedence.hpp>
#include <unleft/analysis/first_follow.hpp>
#include <unleft/grammar/costs.hpp>
#include <unleft/rewrite/levels/level_builder.hpp>

// Warnings for the declarations that levels cannot say. The rules then keep the trees that those rule out.
namespace unleft::detail {

/// What is left open in an expression that has got its levels.
template <class Bench>
class grouping_doubts {
    using table = binding_powers<Bench>;
    using operation = typename table::operation;

public:
    constexpr grouping_doubts(Bench& w, const left_corners& corners, const operator_table& operators,
                              const level_builder<Bench>& levels)
        : w_(w), corners_(corners), operators_(operators), levels_(levels), root_(levels.powers.expression.root()) {}

    /// With `is_greedy`, the parser is known to let an operand take all that it can.
    constexpr void warn(bool is_greedy) {
        if (!levels_.powers.is_declared()) return;
        for (const production& p : levels_.powers.unsplit)
            w_.g.warnings.add(p.where,
                              "the tokens that can follow the first `{0}` have several precedences, which rules cannot "
                              "tell apart here, so they keep both trees; write an alternative for each",
                              {w_.g.name(root_)});
        const buffer<int> powers = refused_powers();
        for (const operation& op : levels_.powers.operations) {
            if (op.left == table::primary && can_begin_with_root(op.body))
                w_.g.warnings.add(op.body.where,
                                  "this alternative can begin with `{0}` by way of another rule or an empty one, where "
                                  "the rules keep both trees; let it begin with `{0}` itself",
                                  {w_.g.name(root_)});
            else if (!is_greedy && op.level != 0 && can_end_early(op))
                w_.g.warnings.add(op.body.where,
                                  "an operator after this alternative's last operand gives two trees; a parser that "
                                  "lets the operand take all that it can picks the declared one");
            else if (op.level != 0 && lets_through(op, powers))
                w_.g.warnings.add(op.body.where,
                                  "`%nonassoc` is not enforced at the end of this alternative: after its last operand, "
                                  "a chain such as `a < b < c` stays in the language");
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

    /// Whether the level rule of `op` lets an operator follow that its last operand should take.
    constexpr bool can_end_early(const operation& op) const {
        for (const operation& next : levels_.powers.operations)
            if (op.last != none && next.left != table::primary && next.left >= op.right && next.left <= op.placed)
                return true;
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
            if (op.left / 2 < is_refused.size && is_refused[op.left / 2] != 0) {
                is_refused[op.left / 2] = 0;
                powers.push(op.left);
            }
        return powers;
    }

    /// Whether the operand of `op` can refuse an operator that a level rule around `op` then takes.
    constexpr bool lets_through(const operation& op, const buffer<int>& powers) const {
        if (op.last == none) return !powers.empty() && can_end_in(w_, corners_, operators_, op.body, root_);
        const int taken_around = op.left == table::primary || op.placed >= op.left ? op.placed : op.left - 1;
        for (const int power : powers)
            if (op.ceiling < power && power <= taken_around) return true;
        return false;
    }

    Bench& w_;
    const left_corners& corners_;
    const operator_table& operators_;
    const level_builder<Bench>& levels_;
    symbol_id root_;
};

/// Looks for the places where precedence decides whether a production ends before a token, and rules cannot say so.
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
        if (p.end - p.begin > 2 && level_of_production(w.g, p) == 0) return costs::production_without_level;
        return costs::production_to_check +
               (costs::other_production_to_check * (w.g.left_edge(p) == none
                                                        ? w.g.symbols[p.head].count
                                                        : beginning_with_.successors(w.g.left_edge(p)).size));
    }

    /// `is_levelled` says that the production's last operand is taken care of.
    constexpr void warn(Bench& w, const first_follow& sets, production_id id, int level, bool is_levelled,
                        bool is_greedy) const {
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
            const winner declared = compare_precedence(w.g, level, w.g.symbols[terminal].level);
            if (!has(sets.follow(p.head), token) || declared == winner::undecided) continue;
            if (is_greedy && !forbids_shift(declared)) continue;
            return w.g.warnings.add(
                p.where,
                "precedence says that `{0}` {2} where this alternative of `{1}` can end, which "
                "rules cannot say here, so they keep both trees",
                {w.g.name(terminal), w.g.name(p.head), forbids_shift(declared) ? "does not go on" : "goes on"});
        }
    }

    constexpr auto stored(auto& keep) { return keep(goes_on_, row_of_group_, beginning_with_); }

private:
    /// The tokens with which other productions go on after the whole body of this one.
    constexpr void add_longer_productions(const Bench& w, const first_follow& sets, production_id id,
                                          set_table& next) const {
        const slice<item> body = w.g.written_body(id);
        for (const production_id other : beginning_with_.successors(body[0])) {
            const production& longer = w.g.productions.data[other];
            if (longer.end - longer.begin - 1 < body.size) continue;
            if (body.size == 1 && longer.head != w.g.productions[id].head) continue;
            int same = 1;
            while (same != body.size && w.g.items.data[longer.begin + same] == body.data[same]) ++same;
            if (same == body.size) sets.add_first(w.g, longer.begin + same, longer.end, next, 0);
            if (same == body.size - 1)
                add_continuations(w, sets, body.data[same], w.g.items[longer.begin + same], next);
        }
    }

    /// The tokens that can follow `first` where it begins a `rule`.
    constexpr void add_continuations(const Bench& w, const first_follow& sets, symbol_id first, symbol_id rule,
                                     set_table& next) const {
        for (const production_id id : beginning_with_.successors(first))
            if (const production& p = w.g.productions.data[id];
                sets.corners.parts.of[p.head] == sets.corners.parts.of[rule])
                sets.add_first(w.g, p.begin + 1, p.end, next, 0);
    }

    set_table goes_on_; // for each left-recursive group, the tokens that can follow a member at its left edge
    buffer<int> row_of_group_;
    digraph beginning_with_; // from a symbol to the productions that begin with it and go on
};

} // namespace unleft::detail
