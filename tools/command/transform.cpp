// The subcommands that print a grammar: rewrite, factor and print.
#include "commands.hpp"
#include "grammar_file.hpp"
#include "notation_choice.hpp"
#include "output.hpp"
#include "rewrites.hpp"
#include "write_back.hpp"

#include <unleft/analysis/wildcards.hpp>
#include <unleft/notation/plain/print_job.hpp>
#include <unleft/rewrite/greedy_levels.hpp>
#include <unleft/rewrite/left_factor.hpp>
#include <unleft/rewrite/precedence_levels.hpp>
#include <unleft/rewrite/spare_direct.hpp>
#include <unleft/rewrite/top_down.hpp>

#include <algorithm>
#include <set>

namespace unleft::command {
namespace {

using detail::flat_grammar;

/// ANTLR's order of alternatives only says how much a last operand takes, so a rule without one loses nothing.
bool has_ranked_operand(const flat_grammar& g, const detail::production& p) {
    const detail::slice<detail::item> body = g.body(p); // it ends in its marker
    return p.rank != 0 && body.size >= 2 && body[body.size - 2] == p.head;
}

void warn_of_lost_precedence(const grammar_file& file) {
    const flat_grammar& g = file.grammar;
    const auto* const ranked =
        std::ranges::find_if(g.productions, [&](const auto& p) { return has_ranked_operand(g, p); });
    const auto* const declared = std::ranges::find_if(g.symbols, [](const auto& symbol) { return symbol.level != 0; });
    const auto* const cancelled = std::ranges::find_if(g.productions, [&](const auto& p) {
        return p.precedence_of != detail::none && g.symbols[p.precedence_of].level == 0;
    });
    if (ranked != g.productions.end())
        write_remark(file.text.heading(ranked->where, "warning",
                                       "the precedence that the order of alternatives gives does not carry over to "
                                       "the text, which has the same language but does not say how operators group; "
                                       "`rewrite` turns it into rules"));
    else if (declared != g.symbols.end() && cancelled != g.productions.end())
        write_remark(file.text.heading(cancelled->where, "warning",
                                       "a `%prec` that names a token without a precedence does not carry over to the "
                                       "text, where the alternative has that of its last terminal"));
}

/// What a subcommand does to a grammar.
struct steps {
    bool removes_recursion = false;
    bool factors = false;
    bool spares_direct = false;
    bool for_greedy_parser = false;
};

/// A grammar for a writer, and what the writer must know of it.
struct outcome {
    flat_grammar grammar;
    detail::writing_options options = {};
};

/// The written productions whose markers are found in other rules than their own.
std::vector<detail::production_id> copied_productions(const flat_grammar& g) {
    std::set<detail::production_id> found;
    for (const detail::symbol_id rule : g.rules)
        for (const detail::production& p : g.alternatives_of(rule))
            for (const detail::item it : g.body(p))
                if (it < 0 && g.productions[g.marker_of(it).production].head != rule)
                    found.insert(g.marker_of(it).production);
    return {found.begin(), found.end()};
}

outcome transformed(flat_grammar g, steps wanted, const grammar_file& file, const arguments& args) {
    std::vector<std::string_view> order;
    detail::rewrite_options how = options_from(args, order);
    how.for_greedy_parser = wanted.for_greedy_parser;
    if (wanted.removes_recursion)
        g = wanted.spares_direct ? detail::with_only_direct_recursion(std::move(g), how)
                                 : detail::with_recursion_removed(std::move(g), how);
    file.text.refuse_if(g.problem);
    if (wanted.for_greedy_parser) g = detail::without_unused_helpers(std::move(g));
    detail::writing_options options;
    if (is_own_notation(args.to, file.written_in)) options.copied = copied_productions(g);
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

bool suits_antlr(const flat_grammar& g) {
    return first_cycle(g, find_left_corners(g), detail::recursion::indirect).empty();
}

/// The steps, on the file's grammar with its levels.
outcome transformed_levels(const flat_grammar& levelled, steps wanted, const grammar_file& file,
                           const arguments& args) {
    const bool is_for_antlr = args.to == notation::antlr;
    // Levels must not spoil a grammar that ANTLR would have taken.
    if (is_for_antlr && !wanted.removes_recursion && suits_antlr(file.grammar))
        wanted.removes_recursion = wanted.spares_direct = true;
    wanted.for_greedy_parser = wanted.removes_recursion && args.how == method::automatic && !args.no_empty_tails &&
                               has_entangled_levels(levelled);
    outcome result = transformed(levelled, wanted, file, args);
    if (!wanted.removes_recursion && !is_for_antlr) return result;
    detail::numbered<bool> is_levelled(result.grammar.symbols.size);
    for (const detail::symbol_id rule : file.grammar.rules)
        is_levelled[rule] = has_changed(file.grammar, levelled, rule);
    result.grammar = with_levels_factored(std::move(result.grammar),
                                          [&](detail::symbol_id rule) -> bool { return is_levelled[rule]; });
    return result;
}

/// Precedence becomes levels first, unless the output can still say it after the steps.
outcome with_grouping_kept(const grammar_file& file, steps wanted, const arguments& args) {
    const flat_grammar& g = file.grammar;
    outcome direct = transformed(g, wanted, file, args);
    if (g.levels.empty()) return direct;

    const bool is_own = is_own_notation(args.to, file.written_in);
    const bool can_declare = !g.is_ordered && args.to != notation::antlr;
    const flat_grammar levelled = detail::with_precedence_levels(
        g.is_ordered && is_own ? without_ranks_that_stay(g, direct.grammar, wanted) : g, {.groups_undeclared = false});
    file.text.refuse_if(levelled.problem);
    const bool loses_operators = std::ranges::any_of(g.rules, [&](detail::symbol_id rule) {
        return has_changed(g, levelled, rule) && has_changed(g, direct.grammar, rule);
    });
    for (int index = g.warnings.size(); index != levelled.warnings.size(); ++index)
        direct.grammar.warnings.add(levelled.warnings.where(index), "{0}", {levelled.warnings.message(index)});
    outcome result =
        can_declare && !loses_operators ? std::move(direct) : transformed_levels(levelled, wanted, file, args);
    result.options.declares_precedence = can_declare && (is_own || args.to == notation::yacc || !loses_operators);
    if (result.options.declares_precedence) keep_warnings_about_changes(g, result.grammar);
    return result;
}

/// Only ANTLR has `.` and `~x`.
void write_out_wildcards(grammar_file& file) {
    flat_grammar& g = file.grammar;
    detail::buffer<detail::symbol_id> tokens;
    for (detail::symbol_id symbol = 0; symbol != g.symbols.size; ++symbol) {
        if (is_wildcard(g, symbol))
            write_remark(file.text.heading(g.symbols[symbol].where, "warning",
                                           "only ANTLR has this wildcard, so it is written out as the tokens that the "
                                           "parser rules name; add any other token that it should match"));
        else if (g.is_terminal(symbol) && !g.name(symbol).empty())
            tokens.push(symbol);
    }
    detail::write_out_wildcards(g, tokens.all());
}

/// What the tool or the text will not take over.
void warn_of_output(const grammar_file& file, const outcome& result, const arguments& args) {
    const flat_grammar& g = result.grammar;
    const bool is_own = is_own_notation(args.to, file.written_in);
    const auto warn = [&](detail::place where, std::string_view message) {
        write_remark(file.text.heading(where, "warning", message));
    };
    if (args.start && is_own && read_as(file.text.text(), file.written_in).start != g.start)
        warn(g.symbols[g.start].where, "the file keeps its own start symbol, whatever --start says");
    if (args.to == notation::antlr && !(is_own && g.is_as_written))
        if (const detail::diagnostic found =
                report_left_recursion(g, find_left_corners(g), detail::recursion::indirect))
            warn(found.where,
                 std::string(view(found.message)) + "; ANTLR refuses that, and `rewrite --allow direct` removes it");
}

int write_for_tool(const grammar_file& file, const outcome& result, const arguments& args) {
    warn_of_output(file, result, args);
    const detail::written_text text = written_as(args.to, file, result.grammar, result.options);
    write_warnings(file.text, text.warnings);
    write_result(text.text);
    return status_fine;
}

int run_steps(steps wanted, const arguments& args) {
    grammar_file file = load(args.files.front(), args);
    const bool is_plain = args.to == notation::plain;
    if (!is_plain && args.to != notation::antlr && has_wildcards(file.grammar)) write_out_wildcards(file);

    outcome result;
    if (args.top_down) {
        result.grammar = rewritten_top_down(file, args);
        result.options.copied = copied_productions(result.grammar);
    } else if (is_plain && !wanted.removes_recursion && !wanted.factors) {
        result.grammar = file.grammar;
        warn_of_lost_precedence(file);
    } else {
        result = is_plain ? transformed(levelled(file), wanted, file, args) : with_grouping_kept(file, wanted, args);
        write_warnings(file.text, result.grammar.warnings, file.grammar.warnings.size());
    }
    result.options.loops = args.loops;
    if (!is_plain) return write_for_tool(file, result, args);
    write_result(view(detail::print(result.grammar)));
    return status_fine;
}

} // namespace

int run_rewrite(const arguments& args) {
    return run_steps({.removes_recursion = true, .factors = args.factor, .spares_direct = args.allow_direct}, args);
}

int run_factor(const arguments& args) {
    return run_steps({.factors = true}, args);
}

int run_print(const arguments& args) {
    return run_steps({}, args);
}

} // namespace unleft::command
