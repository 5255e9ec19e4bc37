#pragma once

#include <unleft/analysis/derivable.hpp>
#include <unleft/analysis/left_corners.hpp>
#include <unleft/notation/plain/plain_writer.hpp>

namespace unleft::detail {

constexpr diagnostic describe_missing_base_case(const flat_grammar& g, const witnesses& productive, symbol_id rule) {
    bool always_itself = true;
    symbol_id other_dead_end = none;
    for (const production& p : g.alternatives_of(rule)) {
        always_itself = always_itself && g.left_edge(p) == rule;
        for (const item it : g.body(p))
            if (other_dead_end == none && it != rule && g.is_rule(it) && productive[it] == none) other_dead_end = it;
    }
    // The last symbol of `list -> list , item` is the likely base case.
    const production& first = g.alternatives_of(rule)[0];
    const symbol_id last = g.items[first.end - 2];
    text_buffer fix;
    fix << (always_itself ? "add a base case: an alternative that does not"
                          : "add a base case: an alternative that needs no such rule");
    if (g.is_terminal(last) || (productive[last] != none && !g.is_bracket(last))) {
        fix << ", such as `{0} ->";
        printer(g).write_next_symbol(fix, last);
        fix << '`';
    }

    diagnostic report;
    const place where = g.symbols[rule].where;
    if (always_itself)
        report.report(fault::no_base_case, where, "`{0}` derives no sentence: every alternative begins with `{0}`",
                      view(fix), {g.name(rule)});
    else if (other_dead_end == none)
        report.report(fault::no_base_case, where, "`{0}` derives no sentence: every alternative needs `{0}` itself",
                      view(fix), {g.name(rule)});
    else
        report.report(fault::no_base_case, where,
                      "`{0}` derives no sentence: every alternative needs a rule that derives none, such as `{1}`",
                      view(fix), {g.name(rule), g.name(other_dead_end)});
    return report;
}

/// An error for a left-recursive rule that derives no sentence, or no error.
/// Of several it names the one that the others depend on, as far as the order of the groups tells.
constexpr diagnostic check_base_cases(const flat_grammar& g, const left_corners& corners) {
    const witnesses productive = find_productive(g);
    for (const int group : corners.groups()) {
        symbol_id culprit = none;
        for (const symbol_id rule : corners.parts.members(group))
            if (productive[rule] == none && (culprit == none || g.symbols[rule].first < g.symbols[culprit].first))
                culprit = rule;
        if (culprit != none) return describe_missing_base_case(g, productive, culprit);
    }
    return {};
}

} // namespace unleft::detail
