#include <command/writing/yacc/bison_parser.hpp>

#include <command/writing/yacc/bison_conflicts.hpp>
#include <command/writing/yacc/safe_shifts.hpp>

#include <command/writing/rule_shapes.hpp>
#include <unleft/rewrite/empty_parts.hpp>
#include <unleft/rewrite/written.hpp>

#include <string>

namespace unleft::command {
namespace {

using detail::flat_grammar;
using detail::symbol_id;

constexpr std::string_view needs_no_rewrite = "Bison needs no rewrite, as it takes left recursion as it is";

/// Two readings part at a conflict, so they can meet only in a rule that leads to one of its reductions.
std::set<symbol_id> rules_above_conflicts(const flat_grammar& g, const bison_report& report) {
    const detail::witnesses productive = find_productive(g);
    const detail::buffer<int> is_useful = find_reachable(g, &productive); // Bison 3.8 fails on a `%merge` in any other
    detail::edge_list uses;
    for (const symbol_id rule : g.rules)
        for (const detail::production& p : g.alternatives_of(rule))
            for (const symbol_id symbol : symbols_in(g, p))
                if (is_useful[rule] != 0) uses.add(symbol, rule, 0);
    const detail::digraph users = uses.to_graph(g.symbols.size);
    std::vector<symbol_id> pending;
    for (const bison_conflict& conflict : report.conflicts)
        for (const auto& [text, level] : conflict.reductions)
            if (conflict.is_open) pending.push_back(text.front());
    std::set<symbol_id> found;
    while (!pending.empty()) {
        const symbol_id rule = pending.back();
        pending.pop_back();
        if (found.insert(rule).second)
            pending.insert(pending.end(), users.successors(rule).begin(), users.successors(rule).end());
    }
    return found;
}

/// Bison's GLR parser reduces for ever where a rule derives itself, or begins with itself after something empty.
const detail::production* endless_recursion(const flat_grammar& result) {
    const flat_grammar g = detail::written_anew(result);
    const detail::left_corners corners = find_left_corners(g);
    const detail::troubles found = find_troubles(g, corners);
    const detail::buffer<int> is_reached = detail::find_reachable(g);
    for (const symbol_id rule : g.rules)
        for (const detail::production& p : result.alternatives_of(rule))
            if (is_reached[rule] != 0 && (found.is_troubled[corners.parts.of[rule]] != 0 || is_self_loop(result, p)))
                return &p;
    return nullptr;
}

void report_conflict(const flat_grammar& g, const bison_conflict& conflict, std::string_view outcome,
                     detail::warning_list& warnings) {
    const std::string token =
        conflict.token == detail::none ? "the end of the input" : '`' + std::string(g.name(conflict.token)) + '`';
    warnings.add_loss(detail::fault::lost_sentence, conflict.where,
                      "the new rules give Bison a conflict in `{0}` on {1}, {2}", needs_no_rewrite,
                      {g.name(g.symbols[conflict.rule()].origin), token, outcome});
}

} // namespace

detail::bison_settings settings_for_bison(const bison_task& task, detail::warning_list& warnings) {
    const flat_grammar& g = task.result;
    detail::bison_settings settings;
    const std::optional<bison_report> now = conflicts_for_bison(g, task.declares_precedence);
    std::optional<bison_report> earlier = now;
    if (!g.is_as_written && (task.is_own_file || task.declares_precedence))
        earlier = conflicts_for_bison(task.original, true);
    if (!now || !earlier) {
        warnings.add_loss(detail::fault::too_much_work, g.symbols[g.start].where,
                          "the LALR(1) automaton is too large to tell whether Bison's parser accepts all sentences",
                          needs_no_rewrite);
        return settings;
    }
    settings.before = earlier->counts;
    settings.after = now->counts;

    safe_shifts shifts(g);
    const bison_conflict* open = nullptr;
    const bison_conflict* narrowed = nullptr;
    for (const bison_conflict& conflict : now->conflicts) {
        const bool is_new = !earlier->conflicts.contains(conflict);
        if (open == nullptr && conflict.is_open && (is_new || !task.is_own_file) && !shifts.holds_for(conflict))
            open = &conflict;
        if (narrowed == nullptr && conflict.is_narrowed && is_new) narrowed = &conflict;
        if (conflict.loses_shift && !task.is_own_file) settings.needs_ielr = true;
    }
    if (narrowed != nullptr)
        report_conflict(g, *narrowed, "and a precedence that was not meant for it would rule out sentences", warnings);
    // Without precedence to lose, a rewrite adds no ambiguity that the file would have to settle.
    if (open == nullptr || (task.is_glr_already && g.levels.empty())) return settings;

    if (!task.obstacle_to_glr.empty()) {
        report_conflict(g, *open,
                        "where its parser rejects what needs the other choice; a GLR parser " +
                            std::string(task.obstacle_to_glr),
                        warnings);
    } else if (const detail::production* const endless = endless_recursion(g)) {
        warnings.add_loss(
            detail::fault::lost_sentence, endless->where,
            "Bison's parser would reject sentences at a conflict, and its GLR parser would never stop in `{0}`",
            "`rewrite` removes that recursion", {g.name(endless->head)});
    } else {
        settings.is_glr = true;
        settings.ambiguous = rules_above_conflicts(g, *now);
    }
    return settings;
}

} // namespace unleft::command
