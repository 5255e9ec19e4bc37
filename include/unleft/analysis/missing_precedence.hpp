#pragma once

#include <unleft/analysis/left_corners.hpp>
#include <unleft/analysis/operator_table.hpp>

namespace unleft::detail {

/// `head -> body`, for a message.
template <class = void>
constexpr text_buffer text_as_written(const flat_grammar& g, production_id id) {
    text_buffer out;
    out << g.name(g.productions[id].head) << " ->";
    for (const symbol_id symbol : g.written_body(id)) out << ' ' << g.name(symbol);
    return out;
}

/// Finds the operators that lack a precedence, where others of their rule have one.
///
/// After the last operand A of an operator, a parser can end the operator, or go on with a production that begins with
/// A. Bison reports a conflict unless the operator and the next token both have a precedence. So does this.
template <class = void>
class basic_missing_precedence {
public:
    /// `g` is as written.
    constexpr basic_missing_precedence(const flat_grammar& g, const left_corners& corners, const operator_table& table)
        : g_(g), corners_(corners), table_(table), can_go_on_(g.symbols.size, 0), is_declared_(can_go_on_),
          is_operand_(can_go_on_), is_seen_(can_go_on_) {}

    /// Adds a loss for each.
    constexpr void report(warning_list& warnings) {
        if (!declares_precedence(g_) || g_.prefers_shift) return;
        buffer<production_id> continuations;
        for (production_id id = 0; id != g_.written; ++id) {
            const production& p = g_.productions.data[id];
            const symbol_id first = g_.items.data[p.begin];
            if (table_.last_operand(id) != none && has_any_level(id)) declare(p.head);
            if (p.end - p.begin < 3 || corners_.parts.of.data[first] != corners_.parts.of.data[p.head]) continue;
            if (g_.is_bracket(first)) continue; // a repetition takes all that it can
            can_go_on_[first] = 1;
            continuations.push(id);
            if (has_any_level(id)) declare(first);
        }
        for (production_id id = 0; id != g_.written; ++id)
            if (table_.last_operand(id) != none && is_declared(g_.productions[id].head)) check_ending(id, warnings);
        for (const production_id id : continuations)
            if (is_operand_[g_.left_edge(id)] != 0) check_next_tokens(id, warnings);
    }

private:
    /// In `e → e + pad e` the production has none, as its last terminal has none; but `+` may.
    constexpr bool has_any_level(production_id id) const {
        if (table_.has_precedence(id)) return true;
        for (const symbol_id symbol : g_.written_body(id))
            if (g_.is_terminal(symbol)) return g_.symbols[symbol].level != 0;
        return false;
    }

    constexpr void declare(symbol_id rule) { is_declared_[table_.endings.group_of(rule)] = 1; }
    constexpr bool is_declared(symbol_id rule) const { return is_declared_[table_.endings.group_of(rule)] != 0; }

    /// Before a rule that can be empty, it is that rule's empty production that ends the operand.
    constexpr void check_ending(production_id id, warning_list& warnings) {
        const slice<item> body = g_.written_body(id);
        if (body.size == 1 && body[0] == g_.productions[id].head) return; // the rewrite drops it
        for (int at = table_.last_operand(id); at >= 0 && g_.is_rule(body[at]); --at) {
            if (can_go_on_[body[at]] != 0 && table_.endings.end_in_each_other(body[at], g_.productions[id].head)) {
                is_operand_[body[at]] = 1;
                if (at + 1 == body.size || table_.level_of(corners_.nullable[body[at + 1]]) == 0)
                    check_level(id, body[at], warnings);
            }
            if (!corners_.is_nullable(body[at])) break;
        }
    }

    constexpr void check_level(production_id id, symbol_id operand, warning_list& warnings) {
        const production& p = g_.productions[id];
        if (table_.level_of(id) != 0) return;
        if (const int at = table_.operator_rule(id); at != none) {
            for (const production& listed : operator_table::declared_operators(g_, g_.items[p.begin + at]))
                if (level_of_production(g_, listed) == 0)
                    report_token(deciding_terminal(g_, listed), listed.where, operand, warnings);
        } else if (const symbol_id token = deciding_terminal(g_, p); token != none) {
            report_token(token, p.where, operand, warnings);
        } else {
            warnings.add_loss(fault::no_precedence, p.where, problem, "give it one with `%prec`",
                              {view(text_as_written(g_, id)), g_.name(operand)});
        }
    }

    /// Those that can come after the first symbol.
    constexpr void check_next_tokens(production_id id, warning_list& warnings) {
        for (alternatives pending(1, after(g_.productions[id], 1)); !pending.empty();) {
            const production p = pending.pop();
            for (const item it : g_.body(p)) {
                if (g_.is_terminal(it) && g_.symbols[it].level == 0 && it != g_.end)
                    report_token(it, g_.productions[id].where, g_.left_edge(id), warnings);
                if (g_.is_rule(it) && std::exchange(is_seen_[it], 1) == 0) pending.append(g_.alternatives_of(it));
                if (!corners_.is_nullable(it)) break;
            }
        }
    }

    constexpr void report_token(symbol_id token, place where, symbol_id operand, warning_list& warnings) {
        if (std::exchange(is_seen_[token], 1) == 0)
            warnings.add_loss(fault::no_precedence, where, problem, "declare it with `%left`, `%right` or `%nonassoc`",
                              {g_.name(token), g_.name(operand)});
    }

    static constexpr std::string_view problem = "`{0}` has no precedence, though other operators of `{1}` have one";

    const flat_grammar& g_;
    const left_corners& corners_;
    const operator_table& table_;
    buffer<int> can_go_on_;   // by symbol: it is the first symbol of a production in its left-recursive group
    buffer<int> is_declared_; // by group of rules that end in each other
    buffer<int> is_operand_;  // by symbol: it can go on where an operator can end
    buffer<int> is_seen_;     // by symbol
};
using missing_precedence = basic_missing_precedence<>;

} // namespace unleft::detail
