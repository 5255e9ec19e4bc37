#include <command/limits.hpp>
#include <command/reading/grammar_file.hpp>

#include <command/output.hpp>
#include <command/reading/notation_choice.hpp>

#include <unleft/grammar/start_symbol.hpp>
#include <unleft/lex/rules/token_compiler.hpp>
#include <unleft/notation/common/namesakes.hpp>

#include <algorithm>

namespace unleft::command {
namespace {

void read_in(grammar_file& file, notation written_in) {
    if (written_in == notation::antlr) file.text.append_imports();
    file.written_in = written_in;
    file.grammar = {};
    file.grammar = read_as(file.text.text(), written_in);
}

void read_as_chosen(grammar_file& file, notation chosen, const std::string& reason) {
    const std::string name(notation_names[static_cast<int>(chosen)].first);
    write_remark(file.text.heading(top_of_file, "note",
                                   "read in the notation `" + name + "`, because of its " + reason +
                                       "; --notation chooses another"));
    read_in(file, chosen);
}

void read_by_content(grammar_file& file) {
    const guess found = notation_by_content(file.text.text(), file.grammar);
    file.text.refuse_if(found.refusal);
    if (found.chosen) read_as_chosen(file, *found.chosen, "content");
}

/// GBNF has forms that other dialects of EBNF leave in doubt. Its start symbol gives it away.
void try_gbnf(grammar_file& file) {
    const detail::flat_grammar g = read_as(file.text.text(), notation::gbnf);
    if (!g.problem && g.name(g.start) == "root") read_as_chosen(file, notation::gbnf, "rule `root`");
}

/// Following `tokenVocab` makes one terminal of `'+'` and `PLUS`. Where the rules write only `'+'`, that stays its
/// name.
void keep_own_spellings(grammar_file& file, const std::string& own_text) {
    const detail::flat_grammar own = read_as(own_text, notation::antlr);
    if (own.problem) return;
    const auto is_written = [&](std::string_view name, detail::role how) {
        const detail::symbol_id terminal = find_symbol(own, name, true);
        return terminal != detail::none && own.symbols[terminal].kind == how;
    };
    for (detail::symbol_entry& entry : file.grammar.symbols) {
        if (entry.alias == detail::none || entry.kind != detail::role::bare) continue;
        const std::string name(file.grammar.names[entry.name]);
        const bool is_named = is_written(name, detail::role::bare) || is_written('<' + name + '>', detail::role::bare);
        if (is_named || !is_written(file.grammar.names[entry.alias], detail::role::quoted)) continue;
        std::swap(entry.name, entry.alias);
        entry.kind = detail::role::quoted;
    }
    // A literal's text may be the name of another token.
    detail::namesakes<detail::flat_grammar>::keep_apart(file.grammar, file.grammar.end);
}

/// Only a parser needs the patterns, but a mistake in one is a mistake in the file.
void check_patterns(const grammar_file& file) {
    detail::flat_grammar g = file.grammar;
    g.is_ordered = false;
    g.lexer_lexemes = {};
    g.missing_import = detail::nowhere;
    g.token_rules.size = 0;
    const detail::buffer<int> is_used = symbols_in_use(g);
    for (const detail::token_rule& rule : file.grammar.token_rules) {
        if (rule.form > detail::token_form::skip) continue;
        g.token_rules.push(rule);
        if (rule.terminal != detail::none && is_used[rule.terminal] == 0)
            write_remark(
                file.text.heading(rule.where, "warning",
                                  '`' + std::string(g.names[rule.name]) + "` has a pattern, but stands in no rule"));
    }
    if (g.token_rules.empty()) return;
    file.text.refuse_if(
        detail::finished(detail::token_compiler(g, {}, detail::buffer<int>(g.symbols.size, 0), {})).problem());
}

/// The code in a generator's file may look like anything.
bool may_be_foreign(const grammar_file& file) {
    return file.written_in != notation::yacc && file.written_in != notation::antlr &&
           file.grammar.problem.kind != detail::fault::text_too_long;
}

} // namespace

grammar_file load_quietly(const std::string& path, const arguments& args) {
    const std::optional<notation> given = args.written_in;
    grammar_file file{.text = source(path, args.encoding), .written_in = notation::plain, .grammar = {}};
    if (const std::optional<notation> by_name = notation_by_extension(path); by_name && !given)
        read_as_chosen(file, *by_name, "name");
    else
        read_in(file, given.value_or(notation::plain));
    if (file.grammar.problem && !given && file.written_in == notation::plain) read_by_content(file);
    if (file.grammar.problem && file.written_in != notation::gbnf && (!given || given == notation::ebnf))
        try_gbnf(file);
    if (file.grammar.problem && may_be_foreign(file)) file.text.refuse_if(foreign_notation_in(file.text.text()));
    if (file.grammar.productions.size > detail::limits::alternatives)
        file.grammar.problem.report(
            detail::fault::text_too_long, file.grammar.productions[detail::limits::alternatives].where,
            "the grammar has more than {0} alternatives", "split it", {std::to_string(detail::limits::alternatives)});
    file.text.refuse_if(file.grammar.problem);
    if (const std::string own = file.text.text_without_vocabulary();
        !own.empty() && args.inputs.empty() && args.struct_name.empty())
        keep_own_spellings(file, own);
    for (const std::string& second : args.with) file.text.append_declarations(second);
    file.text.add_declarations_to(file.grammar);
    if (args.start && !file.grammar.problem) detail::start_at(file.grammar, *args.start);
    file.text.refuse_if(file.grammar.problem);
    if (!file.grammar.token_rules.empty()) check_patterns(file);
    return file;
}

grammar_file load(const std::string& path, const arguments& args) {
    grammar_file file = load_quietly(path, args);

    // What these two readers drop stays in a file that is written back, and the writer warns where it does not.
    const bool is_kept = args.to == file.written_in && (args.to == notation::yacc || args.to == notation::antlr);
    if (!is_kept) write_warnings(file.text, file.grammar.warnings);
    return file;
}

void write_warnings(const source& text, const detail::warning_list& warnings, int first) {
    const detail::warning_list shown = warnings.distinct(first);
    for (int index = 0; index != std::min(shown.size(), limits::reports); ++index)
        write_remark(text.heading(shown.where(index), "warning", shown.message(index)));
    if (shown.size() > limits::reports)
        write_remark(text.heading(top_of_file, "note", "further warnings are not shown"));
}

void refuse_losses(const source& text, const detail::warning_list& warnings, const arguments& args) {
    if (warnings.first_loss && !args.lossy)
        throw bad_input(text.report(warnings.first_loss) + "  --lossy accepts this loss, with a warning\n");
}

} // namespace unleft::command
