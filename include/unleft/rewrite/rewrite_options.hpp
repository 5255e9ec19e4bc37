#pragma once

#include <unleft/rewrite/working_grammar.hpp>
#include <unleft/support/digraph.hpp>
#include <unleft/support/nearest_name.hpp>

#include <string_view>

namespace unleft {

/// How left recursion is removed. docs/reference/rewriting.md describes each.
enum class method : unsigned char { automatic, textbook, left_corner };

namespace detail {

struct rewrite_options {
    method how = method::automatic;
    slice<std::string_view> order{};
    bool no_empty_tails = false;
    bool only_entries = false; // leave members as they are if nothing will call them; for a parser
    buffer<logged_step>* log = nullptr;
    bool for_greedy_parser = false; // prefer the left-corner transform; added rules that nothing calls stay as they are
};

/// The rule with this name, as its author wrote it or as the printer does, or `none`.
constexpr symbol_id find_rule(const flat_grammar& g, std::string_view name) {
    symbol_id found = find_symbol(g, name);
    if (!g.is_rule(found) && name.starts_with('<') && name.ends_with('>'))
        found = find_symbol(g, name.substr(1, name.size() - 2));
    return g.is_rule(found) ? found : none;
}

constexpr buffer<symbol_id> resolve_order(flat_grammar& g, slice<std::string_view> names) {
    buffer<symbol_id> listed;
    for (const std::string_view name : names) {
        const symbol_id rule = find_rule(g, name);
        const place where = g.symbols[rule == none ? g.start : rule].where;
        if (rule == none) {
            nearest_name nearest(name, 1 + (length(name) / 3));
            for (const symbol_id candidate : g.rules) nearest.consider(g.name(candidate));
            g.problem.report(fault::bad_order, where, "the order names `{0}`, which heads no rule",
                             "list rules only, such as `{1}`",
                             {name, nearest.best().empty() ? g.name(g.start) : nearest.best()});
            return {};
        }
        for (const symbol_id earlier : listed)
            if (earlier == rule)
                g.problem.report(fault::bad_order, where, "the order names `{0}` twice", "list each rule once", {name});
        listed.push(rule);
    }
    return listed;
}

/// The listed rules, then the others as declared. A rule from `first_new` on goes with the one that it is a copy of.
constexpr buffer<symbol_id> rules_in_order(const flat_grammar& g, const buffer<symbol_id>& listed,
                                           symbol_id first_new) {
    if (listed.empty()) return g.rules;
    buffer<int> position(g.symbols.size, listed.size);
    for (int index = 0; index != listed.size; ++index) position[listed[index]] = index;
    edge_list sorted;
    for (const symbol_id rule : g.rules)
        sorted.add(position[rule < first_new ? rule : g.symbols[rule].origin], rule, 0);
    return sorted.to_graph(listed.size + 1).targets;
}

} // namespace detail
} // namespace unleft
