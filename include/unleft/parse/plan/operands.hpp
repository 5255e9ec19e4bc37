#pragma once

#include <unleft/analysis/first_follow.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/support/digraph.hpp>

// The last operand of a production carries that production's precedence. Where that matters, the operand A is
// replaced by a stand-in rule that derives just A. Factoring then keeps it apart from a plain A, and its FOLLOW set
// is that of such operands alone.
namespace unleft::detail {

struct operand {
    symbol_id rule;
    int level;        // of precedence; 0 if none is declared
    bool is_ranked;   // the level compares with the ranks of alternatives, not with the levels of tokens
    bool is_operator; // the production can itself end an A, so that operators should group to the left
    bool can_yield;   // whatever the operand's tail could take, the tail of an enclosing A can take too
};

/// The stand-ins, which are consecutive symbols.
class operand_list {
public:
    constexpr operand_list() = default;
    constexpr explicit operand_list(const flat_grammar& g) : first_(g.symbols.size) {}

    constexpr bool has(symbol_id symbol) const { return symbol >= first_ && symbol < first_ + rules_.size; }

    constexpr operand operator[](symbol_id symbol) const {
        const auto traits = static_cast<unsigned>(traits_[symbol - first_]);
        return {.rule = rules_[symbol - first_],
                .level = static_cast<int>(traits >> 3U),
                .is_ranked = (traits & 4U) != 0,
                .is_operator = (traits & 2U) != 0,
                .can_yield = (traits & 1U) != 0};
    }

    constexpr symbol_id stand_in(flat_grammar& g, const operand& wanted) {
        const int traits =
            (8 * wanted.level) + (wanted.is_ranked ? 4 : 0) + (wanted.is_operator ? 2 : 0) + (wanted.can_yield ? 1 : 0);
        text_buffer key(1, '\n');
        const name_id name = g.names.intern(view(key << wanted.rule << ' ' << traits));
        if (rules_.empty()) first_name_ = name;
        if (name - first_name_ < rules_.size) return first_ + name - first_name_;

        const symbol_id added = g.add_symbol(name, role::whole, g.symbols[wanted.rule].where);
        const production only = g.joined(g.empty_production(added), wanted.rule);
        g.replace(added, {.data = &only, .size = 1});
        g.rules.push(added);
        rules_.push(wanted.rule);
        traits_.push(traits);
        return added;
    }

    template <class Visitor>
    constexpr void visit_buffers(Visitor& visit) {
        visit(rules_);
        visit(traits_);
    }

private:
    symbol_id first_ = 0;
    name_id first_name_ = 0;
    buffer<symbol_id> rules_;
    buffer<int> traits_;
};

/// Finds the last operands in a rewritten grammar. Each is a rule with a tail loop, just before its marker.
class operand_search {
public:
    constexpr explicit operand_search(flat_grammar& g) : g_(g), only_user_(g.symbols.size, unused) {
        edge_list ends_in;
        only_user_[g.start] = none;
        for (production_id id = 0; id != g.written; ++id) {
            const slice<item> body = g.written_body(id);
            const symbol_id head = g.productions.data[id].head;
            if (body.size != 0 && g.is_rule(body.data[body.size - 1])) ends_in.add(head, body.data[body.size - 1], 0);
            for (int at = 0; at != body.size; ++at)
                only_user_.data[body.data[at]] =
                    body.size == 1 && only_user_.data[body.data[at]] == unused ? head : none;
        }
        right_corners_ = strongly_connected(ends_in.to_graph(g.symbols.size));
    }

    constexpr bool finds_any() const {
        for (const symbol_id rule : g_.rules)
            for (const production& p : g_.alternatives_of(rule))
                for (int at = p.begin; at + 1 < p.end; ++at)
                    if (g_.items.data[at + 1] < 0 && operand_at(at).rule != none) return true;
        return false;
    }

    /// Only an operand whose tail could take a token that can also follow it needs a stand-in.
    constexpr operand_list replace_all(const first_follow& sets) {
        operand_list list(g_);
        set_table next(1, sets.terminals.size);
        for (int index = 0, count = g_.rules.size; index != count; ++index) {
            const symbol_id rule = g_.rules[index];
            alternatives bodies(g_.alternatives_of(rule));
            bool changed = false;
            for (production& p : bodies) {
                int at = p.begin;
                while (at + 1 < p.end && (g_.items.data[at + 1] >= 0 || operand_at(at).rule == none)) ++at;
                if (at + 1 >= p.end) continue;
                const operand found = operand_at(at);
                next.clear(0);
                sets.add_lookahead(g_, p, at + 1, next, 0);
                if (next.first_common(next[0], sets.first(g_.symbols[found.rule].own_tail)) == none) continue;
                const symbol_id stand_in = list.stand_in(g_, found);
                p = g_.joined(g_.joined(prefix(p, at - p.begin), stand_in), after(p, at - p.begin + 1));
                changed = true;
            }
            if (changed) g_.replace(rule, bodies.all());
        }
        return list;
    }

private:
    static constexpr symbol_id unused = -2;

    /// The item after `at` must be a marker. The result has no rule if this is no operand that precedence concerns.
    constexpr operand operand_at(int at) const {
        operand found{.rule = none, .level = 0, .is_ranked = false, .is_operator = false, .can_yield = false};
        const item rule = g_.items.data[at];
        if (rule < 0 || g_.symbols.data[rule].own_tail == none) return found;
        const marker m = g_.marker_of(g_.items.data[at + 1]);
        const slice<item> body = g_.written_body(m.production);
        if (m.skipped == body.size || body[body.size - 1] != rule) return found;

        const production& p = g_.productions[m.production];
        found.is_ranked = p.rank != 0 && p.head == rule;
        found.level = found.is_ranked ? p.rank : declared_level(p, body);
        found.is_operator = right_corners_.of[p.head] == right_corners_.of[rule];
        found.can_yield = is_always_a(p.head, rule);
        if (found.level != 0 || found.is_operator) found.rule = rule;
        return found;
    }

    /// That of `%prec`, else that of the last terminal.
    constexpr int declared_level(const production& p, slice<item> body) const {
        if (p.precedence_of != none) return g_.symbols[p.precedence_of].level;
        for (int at = body.size - 1; at >= 0; --at)
            if (g_.is_terminal(body[at])) return g_.symbols[body[at]].level;
        return 0;
    }

    /// Whether `rule` is only ever used to make a `whole`, through unit productions. Saying no only costs time.
    constexpr bool is_always_a(symbol_id rule, symbol_id whole) const {
        constexpr int longest_chain = 16;
        for (int step = 0; step != longest_chain && rule >= 0 && rule != whole; ++step) rule = only_user_[rule];
        return rule == whole;
    }

    flat_grammar& g_;
    buffer<symbol_id> only_user_; // B, if the symbol occurs nowhere but in B → it
    components right_corners_;
};

} // namespace unleft::detail
