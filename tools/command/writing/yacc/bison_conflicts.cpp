#include <command/limits.hpp>
#include <command/writing/yacc/bison_conflicts.hpp>

#include <command/search/lalr_conflicts.hpp>
#include <command/writing/rule_shapes.hpp>
#include <unleft/analysis/wildcards.hpp>
#include <unleft/rewrite/written.hpp>

#include <algorithm>

namespace unleft::command {
namespace {

using detail::flat_grammar;
using detail::production_id;
using detail::symbol_id;

/// With Bison's first rule, `$accept: start $end`, which makes the end of the input a token like any other.
flat_grammar augmented(const flat_grammar& g, bool declares_precedence) {
    flat_grammar whole = detail::written_anew(g);
    if (declares_precedence) {
        whole.levels = g.levels;
        for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
            whole.symbols[symbol].level = g.symbols[symbol].level;
        production_id id = 0;
        for (const symbol_id rule : g.rules)
            for (const detail::production& p : g.alternatives_of(rule))
                whole.productions[id++].precedence_of = p.precedence_of;
    }
    if (whole.end == detail::none)
        whole.end = whole.add_symbol(whole.names.intern("$end"), detail::role::bare, detail::nowhere);
    const detail::item body[] = {whole.start, whole.end};
    whole.start = whole.add_symbol(whole.names.intern("$accept"), detail::role::bare, g.symbols[g.start].where);
    add_to_group(whole, whole.start, {.data = body, .size = 2});
    return whole;
}

class conflict_listing {
public:
    conflict_listing(const flat_grammar& g, detail::lr0_automaton& states) : g_(g), states_(states) {}

    /// Like Bison, it leaves out the states that only a removed shift leads to.
    std::optional<bison_report> list(detail::lalr_conflicts& lookaheads) {
        std::vector<int> reached{0};
        detail::numbered<bool> is_reached(states_.size());
        for (std::size_t next = 0; next != reached.size(); ++next) {
            const int state = reached[next];
            std::set<symbol_id> removed;
            for (const auto& [token, reductions] : lookaheads.competitions_in(state)) {
                bison_conflict conflict = described(state, token, reductions);
                settle(conflict);
                if (conflict.loses_shift) removed.insert(token);
                constexpr int work_per_way = 20; // each is copied into the report
                states_.work += work_per_way * (std::ssize(conflict.shifts) + std::ssize(reductions));
                report_.conflicts.insert(std::move(conflict));
            }
            if (states_.work > 3 * limits::lalr_items) return std::nullopt;
            const detail::digraph& transitions = lookaheads.transitions;
            for (int edge = transitions.starts[state]; edge != transitions.starts[state + 1]; ++edge) {
                const int target = transitions.targets[edge];
                if (is_reached[target] || removed.contains(transitions.labels[edge])) continue;
                is_reached[target] = true;
                reached.push_back(target);
            }
        }
        return std::move(report_);
    }

private:
    bison_conflict::rule_text text_of(production_id id) const {
        bison_conflict::rule_text text{g_.productions[id].head};
        text.insert(text.end(), g_.written_body(id).begin(), g_.written_body(id).end());
        return text;
    }

    /// The symbols that `augmented` adds have other numbers in each grammar, so they are all `none` here.
    bison_conflict described(int state, symbol_id token, const std::vector<production_id>& reductions) {
        bison_conflict conflict{.token = token == g_.end ? detail::none : token, .shifts = {}, .reductions = {}};
        conflict.where = g_.productions[reductions.front()].where;
        for (const production_id id : reductions)
            conflict.reductions.emplace_back(text_of(id), level_of_production(g_, g_.productions[id]));
        const int target = states_.go(state, token);
        if (target == detail::none) return conflict;
        for (const auto [id, symbols_left] : states_.kernel(target)) {
            const bool is_accept = g_.productions[id].head == g_.start;
            conflict.shifts.emplace_back(is_accept ? bison_conflict::rule_text() : text_of(id),
                                         g_.written_body(id).size - symbols_left);
        }
        std::ranges::sort(conflict.shifts);
        return conflict;
    }

    void settle(bison_conflict& conflict) {
        const int token_level = g_.symbols[conflict.token == detail::none ? g_.end : conflict.token].level;
        bool shifts = !conflict.shifts.empty();
        int reductions = 0;
        for (const auto& [text, level] : conflict.reductions) {
            const detail::winner found =
                shifts ? compare_precedence(g_, level, token_level) : detail::winner::undecided;
            if (found != detail::winner::undecided) conflict.is_narrowed = true;
            if (found == detail::winner::undecided || found == detail::winner::reduce) ++reductions;
            if (found == detail::winner::reduce || found == detail::winner::neither) shifts = false;
        }
        conflict.loses_shift = !shifts && !conflict.shifts.empty();
        conflict.is_open = reductions + (shifts ? 1 : 0) > 1;
        report_.counts.shift_reduce += shifts && reductions != 0 ? 1 : 0;
        report_.counts.reduce_reduce += std::max(reductions - 1, 0);
    }

    const flat_grammar& g_;
    detail::lr0_automaton& states_;
    bison_report report_;
};

} // namespace

std::optional<bison_report> conflicts_for_bison(const flat_grammar& g, bool declares_precedence) {
    const flat_grammar whole = augmented(g, declares_precedence);
    const detail::first_follow sets = detail::find_first_follow(whole);
    detail::lalr_conflicts lookaheads(whole, sets);
    if (sets.problem || !lookaheads.find(limits::lalr_items)) return std::nullopt;
    return conflict_listing(whole, lookaheads.states).list(lookaheads);
}

} // namespace unleft::command
