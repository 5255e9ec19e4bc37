#include "write_back.hpp"

#include <unleft/lex/rules/token_compiler.hpp>
#include <unleft/notation/antlr/antlr_editor.hpp>
#include <unleft/notation/antlr/antlr_writer.hpp>
#include <unleft/notation/ebnf/ebnf_writer.hpp>
#include <unleft/notation/yacc/yacc_writer.hpp>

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
        auto set = detail::members_of_class(build, g, rule);
        if (build.problem || set.bounds.empty()) continue;
        detail::class_members& members = writer.classes[std::string(g.name(rule.terminal))];
        members = {.ranges = {}, .is_inverted = set.bounds.back() == detail::end_of_text};
        if (members.is_inverted) set.invert();
        for (int at = 0; at != set.bounds.size; at += 2)
            members.ranges.emplace_back(set.bounds[at], set.bounds[at + 1] - 1);
    }
}

written_text for_antlr(const grammar_file& file, const flat_grammar& result, const writing_options& options) {
    detail::antlr_writer writer(result, options);
    writer.is_of_characters = file.written_in == notation::gbnf;
    add_classes(file.grammar, writer);
    const std::string& name = file.text.name();
    return writer.write(name == "<stdin>" ? "Grammar" : std::filesystem::path(name).stem().string());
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
    written_text text = to == notation::antlr ? without_token_rules(for_antlr(file, result, options), result)
                                              : detail::ebnf_writer(result, options).write();
    if (const detail::symbol_id error = find_symbol(result, "error", true);
        file.written_in == notation::yacc && error != detail::none && result.symbols[error].kind == detail::role::bare)
        text.warnings.add(result.symbols[error].where,
                          "only yacc recovers with `error`; here it is a token like any other");
    return text;
}

} // namespace unleft::command
