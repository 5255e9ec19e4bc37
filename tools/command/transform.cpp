// The subcommands that print a grammar: rewrite, factor and print.
#include "commands.hpp"
#include "grammar_file.hpp"
#include "output.hpp"
#include "top_down.hpp"

#include <unleft/analysis/ll1.hpp>
#include <unleft/notation/plain/print_job.hpp>
#include <unleft/rewrite/left_factor.hpp>

#include <algorithm>

namespace unleft::command {
namespace {

using detail::flat_grammar;

/// ANTLR's order of alternatives only says how much a last operand takes, so a rule without one loses nothing.
bool has_ranked_operand(const flat_grammar& g, const detail::production& p) {
    const detail::slice<detail::item> body = g.body(p); // it ends in its marker
    return p.rank != 0 && body.size >= 2 && body[body.size - 2] == p.head;
}

/// An LL(1) grammar has one tree for each sentence, and needs no precedence to choose it.
bool is_ll1(const flat_grammar& g) {
    const detail::first_follow sets = detail::find_first_follow(g);
    return !sets.problem && !detail::finished(detail::ll1_check(g, sets)).has_conflict();
}

void warn_of_lost_precedence(const grammar_file& file, const flat_grammar& result) {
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
                                       "`rewrite --top-down` turns it into rules"));
    else if (declared != g.symbols.end() && !result.is_as_written && !is_ll1(result))
        write_remark(file.text.heading(declared->where, "warning",
                                       "the precedence declarations do not carry over to the text, which does not "
                                       "say how operators group; `rewrite --top-down` turns them into rules"));
    else if (declared != g.symbols.end() && result.is_as_written && cancelled != g.productions.end())
        write_remark(file.text.heading(cancelled->where, "warning",
                                       "a `%prec` that names a token without a precedence does not carry over to the "
                                       "text, where the alternative has that of its last terminal"));
}

int write_grammar(const grammar_file& file, const flat_grammar& result) {
    file.text.refuse_if(result.problem);
    warn_of_lost_precedence(file, result);
    write_result(view(detail::print(result)));
    return status_fine;
}

} // namespace

int run_rewrite(const arguments& args) {
    const grammar_file file = load(args.files.front(), args);
    if (args.top_down) {
        write_result(view(detail::print(rewritten_top_down(file))));
        return status_fine;
    }
    flat_grammar result = rewritten(file, args);
    if (args.factor) result = detail::left_factored(std::move(result));
    return write_grammar(file, result);
}

int run_factor(const arguments& args) {
    const grammar_file file = load(args.files.front(), args);
    return write_grammar(file, detail::left_factored(file.grammar));
}

int run_print(const arguments& args) {
    const grammar_file file = load(args.files.front(), args);
    return write_grammar(file, file.grammar);
}

} // namespace unleft::command
