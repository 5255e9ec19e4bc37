// The subcommands that print a grammar: rewrite, factor and print.
#include <command/commands.hpp>
#include <command/output.hpp>
#include <command/reading/grammar_file.hpp>
#include <command/rewriting/steps.hpp>
#include <command/writing/antlr/antlr_refusals.hpp>
#include <command/writing/conversion.hpp>
#include <command/writing/write_back.hpp>

#include <unleft/analysis/cycles.hpp>
#include <unleft/notation/plain/print_job.hpp>

#include <algorithm>
#include <iterator>
#include <vector>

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
    if (ranked != g.productions.end())
        write_remark(file.text.heading(ranked->where, "warning",
                                       "the precedence that the order of alternatives gives does not carry over to "
                                       "the text, which has the same language but does not say how operators group; "
                                       "`rewrite` turns it into rules"));
}

int print_plain(const grammar_file& file, steps wanted, const arguments& args) {
    const bool has_steps = wanted.removes_recursion || wanted.factors;
    if (!has_steps) warn_of_lost_precedence(file);
    write_result(view(detail::print(has_steps ? after_steps(file, wanted, args).grammar : file.grammar)));
    return status_fine;
}

/// `print` and `factor` leave recursion alone, so where the tool refused the grammar already, they only say so.
void report_refusals(const grammar_file& file, const flat_grammar& result, steps wanted, notation to,
                     detail::warning_list& warnings) {
    const bool is_own = is_written_back(file, to);
    if (is_own && result.is_as_written && !wanted.removes_recursion) return;
    const bool is_gbnf = to == notation::gbnf || (is_own && file.written_in == notation::gbnf);
    if (to != notation::antlr && !is_gbnf) return;
    const detail::recursion refused = is_gbnf ? detail::recursion::any : detail::recursion::indirect;
    if (const detail::diagnostic found = report_left_recursion(result, find_left_corners(result), refused)) {
        const std::string_view fix = is_gbnf ? "llama.cpp refuses that, and `rewrite` removes it"
                                             : "ANTLR refuses that, and `rewrite --allow direct` removes it";
        if (is_gbnf || suits_antlr(file.grammar))
            warnings.add_loss(found.kind, found.where, "{0}", fix, {view(found.message)});
        else
            warnings.add(found.where, "{0}; {1}", {view(found.message), fix});
    }
    if (is_gbnf || !wanted.removes_recursion) return;
    std::vector<detail::diagnostic> problems = lexer_refusals(file);
    if (is_own) std::ranges::move(loops_over_end(file.grammar, result), std::back_inserter(problems));
    for (const detail::diagnostic& found : problems)
        warnings.add_loss(found.kind, found.where, "{0}", "{1}", {view(found.message), view(found.fix)});
}

int run_steps(steps wanted, const arguments& args) {
    grammar_file file = load(args.files.front(), args);
    if (args.to == notation::plain) return print_plain(file, wanted, args);

    const bool is_own = is_written_back(file, args.to);
    detail::warning_list warnings;
    if (!is_own) prepare_conversion(file, args.to, warnings);
    const outcome result = after_steps(file, wanted, args);
    report_refusals(file, result.grammar, wanted, args.to, warnings);
    const detail::written_text text = is_own ? written_back(file, result, args) : converted(file, result, args.to);
    warnings.append(text.warnings);
    refuse_losses(file.text, warnings, args);
    write_warnings(file.text, warnings);
    write_result(text.text);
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
