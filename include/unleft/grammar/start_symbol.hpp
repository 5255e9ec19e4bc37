#pragma once

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/support/nearest_name.hpp>

#include <string_view>

namespace unleft::detail {

/// Makes the rule `name` the start symbol, whatever the text has said. BNF's `<name>` may be given without brackets.
constexpr void start_at(flat_grammar& g, std::string_view name) {
    for (const symbol_id rule : {find_symbol(g, name), find_symbol(g, view(filled_in("<{0}>", {name})))}) {
        if (rule == none || g.symbols[rule].kind != role::rule) continue;
        g.start = rule;
        return;
    }
    nearest_name nearest(name, 1 + (length(name) / 3));
    for (const symbol_id rule : g.rules)
        if (!g.is_bracket(rule)) nearest.consider(g.name(rule));
    const place top{.offset = none, .line = 1};
    if (nearest.best().empty())
        g.problem.report(fault::undefined_name, top, "`{0}` cannot be the start symbol, as it heads no rule",
                         "name one of the grammar's rules", {name});
    else
        g.problem.report(fault::undefined_name, top, "`{0}` cannot be the start symbol, as it heads no rule",
                         "did you mean `{1}`?", {name, nearest.best()});
}

} // namespace unleft::detail
