#include <command/rewriting/steps.hpp>

#include <command/rewriting/rewrites.hpp>
#include <command/writing/write_back.hpp>
#include <command/writing/yacc/bison_conflicts.hpp>

#include <command/rewriting/greedy_levels.hpp>
#include <command/rewriting/spare_direct.hpp>
#include <unleft/rewrite/left_factor.hpp>
#include <unleft/rewrite/levels/levels_first.hpp>
#include <unleft/rewrite/levels/precedence_levels.hpp>

#include <algorithm>
#include <set>

namespace unleft::command {
namespace {

using detail::flat_grammar;

/// The written productions whose markers are found in other rules than their own.
std::vector<detail::alternative_copy> copies_in(const flat_grammar& g) {
    std::vector<detail::alternative_copy> found;
    for (const detail::symbol_id rule : g.rules)
        for (const detail::production& p : g.alternatives_of(rule))
            for (const detail::item it : g.body(p))
                if (it < 0 && g.productions[g.marker_of(it).production].head != rule)
                    found.push_back({g.marker_of(it).production, rule});
    return found;
}

outcome transformed(flat_grammar g, steps wanted, const grammar_file& file, const arguments& args) {
    std::vector<std::string_view> order;
    detail::rewrite_options how = options_from(args, order);
    if (wanted.has_levels && wanted.removes_recursion) how = suited_to_levels(g, find_left_corners(g), how);
    if (wanted.removes_recursion)
        g = wanted.spares_direct ? detail::with_only_direct_recursion(std::move(g), how)
                                 : detail::with_recursion_removed(std::move(g), how);
    file.text.refuse_if(g.problem);
    if (how.for_greedy_parser) g = detail::without_unused_helpers(std::move(g));
    detail::writing_options options;
    if (is_written_back(file, args.to)) options.copies = copies_in(g);
    if (wanted.factors) g = detail::left_factored(std::move(g));
    file.text.refuse_if(g.problem);
    return {.grammar = std::move(g), .options = std::move(options)};
}

/// In a text for ANTLR, a rule that is still directly recursive, with its alternatives in order, needs no levels.
flat_grammar without_ranks_that_stay(flat_grammar g, const flat_grammar& result, steps wanted) {
    for (detail::production& p : g.productions) {
        if (p.rank == 0) continue;
        const auto is_direct = [&](const detail::production& q) { return result.left_edge(q) == p.head; };
        if (wanted.factors ? !has_changed(g, result, p.head)
                           : std::ranges::any_of(result.alternatives_of(p.head), is_direct))
            p.rank = 0;
    }
    return g;
}

/// Drops the warnings of the levels that are about rules whose declarations still hold.
void keep_warnings_about_changes(const flat_grammar& g, flat_grammar& result) {
    std::set<int> unchanged;
    for (const detail::symbol_id rule : g.rules)
        if (!has_changed(g, result, rule))
            for (const detail::production& p : g.alternatives_of(rule)) unchanged.insert(p.where.offset);
    const detail::warning_list all = std::exchange(result.warnings, g.warnings);
    for (int index = g.warnings.size(); index != all.size(); ++index)
        if (!unchanged.contains(all.where(index).offset))
            result.warnings.add(all.where(index), "{0}", {all.message(index)});
}

/// The steps, on the file's grammar with its levels.
outcome transformed_levels(const flat_grammar& levelled, steps wanted, const grammar_file& file,
                           const arguments& args) {
    const bool is_for_antlr = args.to == notation::antlr;
    // Levels must not spoil a grammar that ANTLR would have taken.
    if (is_for_antlr && !wanted.removes_recursion && suits_antlr(file.grammar))
        wanted.removes_recursion = wanted.spares_direct = true;
    wanted.has_levels = true;
    outcome result = transformed(levelled, wanted, file, args);
    if (!wanted.removes_recursion && !is_for_antlr) return result;
    detail::numbered<bool> is_levelled(result.grammar.symbols.size);
    for (const detail::symbol_id rule : file.grammar.rules)
        is_levelled[rule] = has_changed(file.grammar, levelled, rule);
    result.grammar = with_levels_factored(std::move(result.grammar),
                                          [&](detail::symbol_id rule) -> bool { return is_levelled[rule]; });
    return result;
}

/// As the metafunctions do it.
outcome with_levels_first(const grammar_file& file, steps wanted, const arguments& args) {
    const flat_grammar& g = file.grammar;
    wanted.has_levels = wanted.factors ? !g.levels.empty() : needs_levels(g, find_left_corners(g), {.how = args.how});
    if (!wanted.has_levels) return transformed(g, wanted, file, args);
    if (wanted.removes_recursion) file.text.refuse_if(check_base_cases(g, find_left_corners(g)));
    const flat_grammar levelled = with_precedence_levels(g, detail::declared_levels_only());
    outcome result = transformed(levelled, wanted, file, args);
    if (result.grammar.is_as_written) result.grammar.warnings = g.warnings; // it still has its declarations
    return result;
}

/// Bison gives no precedence to `e op e`, where `op` only lists operators.
bool leaves_bison_undecided(const flat_grammar& g, const flat_grammar& levelled) {
    const std::optional<bison_report> report = conflicts_for_bison(g, true);
    return report && std::ranges::any_of(report->conflicts, [&](const bison_conflict& conflict) {
               return conflict.is_open && has_changed(g, levelled, conflict.rule());
           });
}

/// Precedence becomes levels first, unless the output can still say it after the steps.
outcome with_grouping_kept(const grammar_file& file, steps wanted, const arguments& args) {
    const flat_grammar& g = file.grammar;
    outcome direct = transformed(g, wanted, file, args);
    if (g.levels.empty()) return direct;

    const bool is_own = is_written_back(file, args.to);
    const bool can_declare =
        !g.is_ordered && (args.to == notation::yacc || args.to == notation::ebnf) && file.written_in != notation::gbnf;
    const flat_grammar levelled = detail::with_precedence_levels(
        g.is_ordered && is_own ? without_ranks_that_stay(g, direct.grammar, wanted) : g, {.groups_undeclared = false});
    file.text.refuse_if(levelled.problem);
    const bool loses_operators =
        std::ranges::any_of(g.rules,
                            [&](detail::symbol_id rule) {
                                return has_changed(g, levelled, rule) && has_changed(g, direct.grammar, rule);
                            }) ||
        (can_declare && !is_own && args.to == notation::yacc && leaves_bison_undecided(g, levelled));
    for (int index = g.warnings.size(); index != levelled.warnings.size(); ++index)
        direct.grammar.warnings.add(levelled.warnings.where(index), "{0}", {levelled.warnings.message(index)});
    outcome result =
        can_declare && !loses_operators ? std::move(direct) : transformed_levels(levelled, wanted, file, args);
    result.options.declares_precedence = can_declare && (is_own || args.to == notation::yacc || !loses_operators);
    if (result.options.declares_precedence) keep_warnings_about_changes(g, result.grammar);
    return result;
}

} // namespace

bool suits_antlr(const flat_grammar& g) {
    return first_cycle(g, find_left_corners(g), detail::recursion::indirect).empty();
}

outcome after_steps(const grammar_file& file, steps wanted, const arguments& args) {
    outcome result;
    if (args.top_down) {
        result.grammar = rewritten_top_down(file, args);
        result.options.copies = copies_in(result.grammar);
    } else {
        result =
            args.to == notation::plain ? with_levels_first(file, wanted, args) : with_grouping_kept(file, wanted, args);
        write_warnings(file.text, result.grammar.warnings, file.grammar.warnings.size());
    }
    result.options.loops = args.loops;
    return result;
}

} // namespace unleft::command
