#include "write_back.hpp"

#include <unleft/lex/rules/token_compiler.hpp>
#include <unleft/notation/antlr/antlr_editor.hpp>
#include <unleft/notation/antlr/antlr_writer.hpp>
#include <unleft/notation/ebnf/ebnf_writer.hpp>
#include <unleft/notation/yacc/yacc_writer.hpp>

#include "antlr_patterns.hpp"
#include "notation_choice.hpp"

#include <filesystem>

namespace unleft::command {
namespace {

using detail::flat_grammar;
using detail::writing_options;
using detail::written_text;

written_text edited(const grammar_file& file, const flat_grammar& result, const writing_options& options) {
    detail::reader_state text = read_with_lexemes(file.text.text(), file.written_in);
    file.text.add_declarations_to(text.build.g);
    const int size = file.text.own_size();
    switch (file.written_in) {
        case notation::antlr: return detail::antlr_editor(text, result, options).write(size, options.copied);
        case notation::yacc: return detail::yacc_editor(text, result).write(size, options.copied);
        case notation::gbnf: return detail::gbnf_editor(text, result, options).write(size, options.copied);
        default: return detail::ebnf_editor(text, result, options).write(size, options.copied);
    }
}

/// Each class is read as a parser reads it.
void add_classes(const flat_grammar& g, detail::antlr_writer& writer) {
    for (const detail::token_rule& rule : g.token_rules) {
        if (!detail::is_class(rule.form) || rule.terminal == detail::none) continue;
        detail::pattern_builder<> build;
        const auto set = detail::members_of_class(build, g, rule);
        if (!build.problem && !set.bounds.empty()) writer.classes[std::string(g.name(rule.terminal))] = members_of(set);
    }
}

written_text for_antlr(const grammar_file& file, const flat_grammar& result, const writing_options& options) {
    detail::antlr_writer writer(result, options);
    writer.is_of_characters = file.written_in == notation::gbnf;
    add_classes(file.grammar, writer);
    std::vector<detail::place> left_out;
    for (const detail::token_rule& rule : result.token_rules) {
        if (rule.form > detail::token_form::skip) continue;
        if (const std::optional<std::string> body = as_lexer_rule(result.names[rule.text]))
            writer.patterns.push_back({rule.terminal, *body});
        else
            left_out.push_back(rule.where);
    }
    const std::string& name = file.text.name();
    written_text text = writer.write(name == "<stdin>" ? "Grammar" : std::filesystem::path(name).stem().string());
    for (const detail::place where : left_out)
        text.warnings.add(where,
                          "this pattern is left out: ANTLR takes no empty class, and no loop over what can be empty");
    return text;
}

written_text without_token_rules(written_text text, const flat_grammar& result) {
    for (const detail::token_rule& rule : result.token_rules)
        if (rule.form <= detail::token_form::skip)
            text.warnings.add(rule.where, "this pattern is left out; write it as a rule of that tool's lexer");
    if (result.ignores_case && !result.is_ordered)
        text.warnings.add(top_of_file, "`%ignore_case` is left out; let that tool's lexer ignore case");
    return text;
}

} // namespace

written_text written_as(notation to, const grammar_file& file, const flat_grammar& result,
                        const writing_options& options) {
    if (is_own_notation(to, file.written_in)) {
        written_text text = edited(file, result, options);
        text.text = file.text.encoded(text.text);
        return text;
    }
    if (to == notation::yacc) return without_token_rules(detail::yacc_writer(result, options).write(), result);
    written_text text =
        to == notation::antlr ? for_antlr(file, result, options) : detail::ebnf_writer(result, options).write();
    if (const detail::symbol_id error = find_symbol(result, "error", true);
        file.written_in == notation::yacc && error != detail::none && result.symbols[error].kind == detail::role::bare)
        text.warnings.add(result.symbols[error].where,
                          "only yacc recovers with `error`; here it is a token like any other");
    return text;
}

} // namespace unleft::command
