#pragma once

#include <unleft/ext/pegtl_rules/calls.hpp>
#include <unleft/ext/pegtl_rules/right_operands.hpp>
#include <unleft/meta/constant.hpp>

// Finds the left recursion under a PEGTL rule, and whether it can be rewritten.
namespace unleft::detail {

/// The job that does so.
class peg_groups {
public:
    peg_calls calls;
    buffer<int> leads_to_group; // by symbol
    peg_problem problem = no_peg_problem;

    constexpr explicit peg_groups(const peg_node& root) : calls{peg_graph(root, peg_reading::calls), {}} {
        if (calls.undefined != none) problem = {.kind = peg_refusal::undefined_rule, .rule = calls.undefined};
    }

    constexpr bool done() const {
        return problem.kind != peg_refusal::no_refusal ||
               (!leads_to_group.empty() && checked_ == calls.corners.groups().size);
    }
    constexpr long long next_cost() const { return 2 * left_corners::cost_for(calls.g); }
    constexpr void resume() {}

    constexpr void advance() {
        if (!calls.corners.done()) {
            calls.corners.advance(calls.g);
        } else if (productive_.empty()) {
            productive_ = find_productive(calls.g);
        } else if (leads_to_group.empty()) {
            find_callers();
        } else {
            const int group = calls.corners.groups()[checked_++];
            problem = check_members(group);
            if (problem.kind == peg_refusal::no_refusal) problem = right_operands(calls, group).problem;
        }
    }

    constexpr auto stored(auto& keep) { return keep(calls, leads_to_group, productive_); }

private:
    constexpr void find_callers() {
        const flat_grammar& g = calls.g;
        edge_list uses;
        for (const production& p : g.productions)
            for (int at = p.begin; at != p.end; ++at) uses.add(g.items.data[at], p.head, 0);
        const digraph callers = uses.to_graph(g.symbols.size);
        leads_to_group = buffer<int>(g.symbols.size, 0);
        buffer<symbol_id> pending;
        for (const int group : calls.corners.groups()) pending.push(calls.corners.parts.members(group)[0]);
        while (!pending.empty())
            for (const symbol_id caller : callers.successors(pending.pop()))
                if (leads_to_group.data[caller]++ == 0) pending.push(caller);
    }

    constexpr peg_problem check_members(int group) const {
        for (const symbol_id member : calls.corners.parts.members(group)) {
            const peg_symbol symbol = calls.symbols[member];
            if (symbol.form > peg_form::repetition) return {.kind = peg_refusal::other_combinator, .rule = member};
            for (const production& p : calls.g.alternatives_of(member))
                if (const int call = calls.left_call(p); call != none &&
                                                         calls.corners.is_nullable(calls.g.items[call]) &&
                                                         calls.left_call(p, call + 1) != none)
                    return {.kind = peg_refusal::two_calls_at_one_place, .rule = member};
        }
        peg_problem found{.kind = peg_refusal::other_combinator, .rule = calls.corners.parts.members(group)[0]};
        for (const symbol_id member : calls.corners.parts.members(group)) {
            if (!calls.symbols[member].has_name) continue;
            if (productive_[member] == none) return {.kind = peg_refusal::no_base_case, .rule = member};
            found = no_peg_problem;
        }
        return found;
    }

    witnesses productive_;
    int checked_ = 0;
};

/// All that is known of the rules under `Root`.
template <class Root>
struct peg_analysis {
    struct task {
        static constexpr peg_groups start() { return peg_groups(peg_node_of<Root, peg_reading::calls>::value); }
        static constexpr const peg_graph& graph() { return outcome<task>.calls; }
    };

    template <symbol_id Symbol>
    using rule = typename peg_types<task, Root, peg_reading::calls>::template home<Symbol>::type;

    /// `none` for a rule that neither its caller's traits nor its `subs_t` show.
    template <class Rule>
    static constexpr symbol_id number() {
        return task::graph().find(peg_node_of<Rule, peg_reading::calls>::value);
    }

    static constexpr peg_problem problem() {
        if constexpr (completes<task>)
            return outcome<task>.problem;
        else
            return {.kind = peg_refusal::too_large, .rule = 0};
    }

    /// Whether a call of the rule runs its rewrite. A part without a name runs as it is, until it calls such a rule.
    static constexpr bool is_goal(symbol_id symbol) {
        const peg_calls& calls = outcome<task>.calls;
        return symbol != none && calls.symbols[symbol].has_name && calls.corners.is_in_group(symbol);
    }

    static constexpr bool is_free_of_groups(symbol_id symbol) {
        return symbol != none && outcome<task>.leads_to_group[symbol] == 0;
    }

    static constexpr bool may_be_empty() {
        return problem().kind == peg_refusal::no_refusal && outcome<task>.calls.corners.is_nullable(0);
    }
};

} // namespace unleft::detail
