#include <command/writing/conversion.hpp>

#include <command/writing/next_terminals.hpp>
#include <command/writing/yacc/bison_conflicts.hpp>
#include <command/writing/yacc/bison_parser.hpp>

#include <command/writing/ebnf/ebnf_writer.hpp>
#include <command/writing/yacc/yacc_writer.hpp>
#include <unleft/analysis/wildcards.hpp>
#include <unleft/notation/common/terminals.hpp>

#include <algorithm>
#include <set>

namespace unleft::command {
namespace {

using detail::fault;
using detail::flat_grammar;
using detail::symbol_id;
using detail::warning_list;

/// Laziness changes no sentence, and changes a tree only where a parser has the choice to end the bracket.
void report_lazy_suffixes(const flat_grammar& g, warning_list& warnings) {
    const auto is_lazy = [](const detail::symbol_entry& entry) { return entry.nature == detail::trait::lazy; };
    if (std::ranges::none_of(g.symbols, is_lazy)) return;
    const std::optional<bison_report> report = conflicts_for_bison(with_wildcards_written_out(g), false);
    std::set<symbol_id> contested;
    for (const bison_conflict& conflict : report ? report->conflicts : std::set<bison_conflict>())
        for (const auto& [text, level] : conflict.reductions) contested.insert(text.front());
    for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
        if (is_lazy(g.symbols[symbol]) && (!report || contested.contains(symbol)))
            warnings.add_loss(fault::wrong_grouping, g.symbols[symbol].where,
                              "this suffix is lazy, which only ANTLR can say, so it may now take more of a sentence",
                              "repeat only what cannot begin the rest of the rule");
}

void replace_wildcards(flat_grammar& g, bool knows_all_tokens, warning_list& warnings) {
    detail::buffer<symbol_id> tokens;
    for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol) {
        if (is_wildcard(g, symbol) && !knows_all_tokens)
            warnings.add_loss(
                fault::lost_sentence, g.symbols[symbol].where,
                "only ANTLR has this wildcard, so it is written out as the tokens that the parser rules name",
                "list the tokens that it should match");
        if (g.is_terminal(symbol) && !is_wildcard(g, symbol) && !g.name(symbol).empty()) tokens.push(symbol);
    }
    write_out_wildcards(g, tokens.all());
}

/// Every sentence of GBNF reaches to the end of the input.
void erase_end(grammar_file& file, warning_list& warnings) {
    flat_grammar& g = file.grammar;
    const detail::first_follow sets = find_first_follow(g);
    file.text.refuse_if(sets.problem);
    const detail::symbol_list next = next_terminals(g, sets)[g.end];
    if (const auto other = std::ranges::find_if(next, [&](symbol_id terminal) { return terminal != g.end; });
        other != next.end())
        warnings.add_loss(fault::lost_sentence, g.symbols[g.end].where,
                          "GBNF has no `{0}`, and without it the grammar would accept `{1}` in that place",
                          "write `{0}` only where the start rule ends", {g.name(g.end), g.name(*other)});
    add_to_group(g, std::exchange(g.end, detail::none), {});
}

void report_text_in_yacc(const flat_grammar& g, warning_list& warnings) {
    constexpr std::string_view fix = "write it as a rule of that tool's lexer";
    bool has_named_lexer = false;
    for (const detail::token_rule& rule : g.token_rules) {
        if (rule.form <= detail::token_form::skip)
            warnings.add_loss(fault::lost_sentence, rule.where, "this pattern is left out", fix);
        else if (is_class(rule.form))
            warnings.add_loss(fault::lost_sentence, rule.where, "yacc cannot describe text, so `{0}` becomes a token",
                              fix, {g.name(rule.terminal)});
        else if (!std::exchange(has_named_lexer, true))
            warnings.add_loss(fault::lost_sentence, rule.where,
                              "yacc cannot describe text, so the lexer rules are left out",
                              "write them for that tool's lexer");
    }
    const detail::place start = g.symbols[g.start].where;
    if (g.ignores_case)
        warnings.add_loss(fault::lost_sentence, start, "yacc cannot say that case is ignored",
                          "let that tool's lexer ignore case");
    if (g.is_of_characters && g.token_rules.empty())
        warnings.add_loss(fault::lost_sentence, start, "yacc cannot say that nothing is skipped between terminals",
                          "let that tool's lexer skip nothing");
}

detail::written_text converted_to_yacc(const grammar_file& file, const outcome& result) {
    detail::written_text written;
    report_text_in_yacc(file.grammar, written.warnings);
    const detail::bison_settings settings = settings_for_bison(
        {.original = file.grammar, .result = result.grammar, .declares_precedence = result.options.declares_precedence},
        written.warnings);
    written.text = detail::yacc_writer(result.grammar, result.options).write(settings);
    return written;
}

} // namespace

void prepare_conversion(grammar_file& file, notation to, warning_list& warnings) {
    flat_grammar& g = file.grammar;
    if ((to == notation::yacc || to == notation::gbnf) && has_wildcards(g))
        replace_wildcards(g, to == notation::gbnf && !has_antlr_tokens(g), warnings);
    if (to == notation::yacc || to == notation::ebnf) report_lazy_suffixes(g, warnings);
    if (to == notation::gbnf && g.end != detail::none) erase_end(file, warnings);
}

detail::written_text converted(const grammar_file& file, const outcome& result, notation to) {
    switch (to) {
        case notation::antlr: return converted_to_antlr(file, result);
        case notation::gbnf: return converted_to_gbnf(file, result);
        case notation::yacc: return converted_to_yacc(file, result);
        default: return {.text = detail::ebnf_writer(result.grammar, result.options).write(), .warnings = {}};
    }
}

} // namespace unleft::command
