// `unleft precompile`: the jobs that the compiler would run for a grammar and its parser, as a header.
#include <command/commands.hpp>
#include <command/output.hpp>
#include <command/reading/grammar_file.hpp>
#include <command/reading/notation_choice.hpp>
#include <command/writing/cpp/cpp_text.hpp>
#include <command/writing/cpp/table_writer.hpp>

#include <unleft/analysis/wildcards.hpp>
#include <unleft/lex/rules/token_compiler.hpp>
#include <unleft/parse/options/lexer_settings.hpp>
#include <unleft/parse/plan/planning.hpp>
#include <unleft/parse/precompiled.hpp>

namespace unleft::command {
namespace {

/// For a parser that begins at the grammar's start, and whose options make no two terminals one.
void add_plan(table_writer& tables, const detail::flat_grammar& g) {
    const detail::planning planned = finished(detail::planning(g, {.end = g.end}));
    tables.add("plan", detail::precompiled_plan{{planned.result()}, planned.problem, planned.warnings()});
}

/// For a parser without options for its lexer.
void add_token_rules(table_writer& tables, const detail::flat_grammar& g, std::string_view text) {
    const detail::binding options =
        finished(detail::binding({.g = &g, .read_pattern = nullptr, .default_is_void = true, .has_lexer = true}, {}));
    if (options.found_mistake != detail::mistake::no_mistake || !has_default_lexer(options)) return;
    const auto compiled =
        finished(detail::token_compiler(g, text, options.has_own_text, settings_with(g, options, {}, false)));
    tables.add("tokens", detail::precompiled_tokens{{compiled.result()},
                                                    compiled.problem(),
                                                    compiled.warnings(),
                                                    !compiled.problem() && compiled.skips_more_than_space()});
}

} // namespace

int run_precompile(const arguments& args) {
    const grammar_file file = load(args.files.front(), args);
    const std::string& text = file.text.whole_text();
    table_writer tables;
    tables.add("grammar", detail::precompiled_grammar{{{file.grammar}}});
    // Without lexer rules, what a wildcard matches depends on the parser's options.
    if (!has_wildcards(file.grammar) || has_token_rule(file.grammar, detail::token_form::lexer_rule)) {
        const detail::flat_grammar parsed = detail::with_wildcards_written_out(file.grammar);
        add_plan(tables, parsed);
        add_token_rules(tables, parsed, text);
    }

    const std::string notation_name(notation_names[static_cast<int>(file.written_in)].first);
    write_result(
        "// Written by `unleft precompile`; edit the grammar instead.\n#pragma once\n\n"
        "#include <unleft/unleft.hpp>\n\n#include <unleft/parse/precompiled.hpp>\n\n"
        "#if UNLEFT_PRECOMPILED_VERSION != " +
        std::to_string(UNLEFT_PRECOMPILED_VERSION) +
        "\n"
        "#error \"unleft: this header is from another version of the library. Run `unleft precompile` again.\"\n"
        "#endif\n\n"
        "#pragma GCC diagnostic push\n#pragma GCC diagnostic ignored \"-Woverlength-strings\"\n");
    write_result(struct_definition(
        args.struct_name, " {\nstatic constexpr std::string_view unleft_text{\n" + cpp_literal(text) + ",\n" +
                              std::to_string(text.size()) +
                              "};\nstatic constexpr auto unleft_notation = ::unleft::notation::" + notation_name +
                              ";\nstruct unleft_precompiled {\n" + tables.text() + "};\n};\n"));
    write_result("#pragma GCC diagnostic pop\n");
    return status_fine;
}

} // namespace unleft::command
