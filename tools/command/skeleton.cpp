// `unleft skeleton`: a C++ program to begin with, for someone who moves from Bison or ANTLR.
#include <command/commands.hpp>
#include <command/output.hpp>
#include <command/parsing/text_parser.hpp>
#include <command/porting/antlr_actions.hpp>
#include <command/porting/program_writer.hpp>
#include <command/porting/yacc_actions.hpp>
#include <command/reading/grammar_file.hpp>
#include <command/reading/notation_choice.hpp>

#include <unleft/grammar/start_symbol.hpp>

namespace unleft::command {
namespace {

detail::divided_file without_actions(const grammar_file& file) {
    if (file.written_in != notation::yacc && file.written_in != notation::antlr)
        return {.grammar = file.text.text(), .rules = {}, .tokens_with_values = {}, .other_code = {}};
    const detail::reader_state text = read_with_lexemes(file.text.text(), file.written_in);
    return file.written_in == notation::yacc ? detail::yacc_action_remover(text).divide()
                                             : detail::antlr_action_remover(text).divide();
}

/// For a fault that only the skeleton's own text has, which no file shows.
[[noreturn]] void refuse_skeleton(const grammar_file& file, std::string_view problem, std::string_view fix) {
    throw bad_input(file.text.heading(top_of_file, "error", "in the skeleton, " + std::string(problem)) + "  " +
                    std::string(fix) + '\n');
}

/// The grammar that the compiler will read from the skeleton.
detail::flat_grammar read_again(const std::string& text, const grammar_file& file, const arguments& args) {
    const std::size_t declarations = file.text.whole_text().size() - file.text.text().size();
    if (text.size() + declarations >= detail::limits::compile_time_text_size)
        refuse_skeleton(file, "the grammar is too long for the compiler to read",
                        "split the grammar, or remove comments from it");
    detail::flat_grammar g = read_as(text, file.written_in);
    file.text.add_declarations_to(g);
    if (args.start && !g.problem) detail::start_at(g, *args.start);
    if (g.problem) refuse_skeleton(file, view(g.problem.message), view(g.problem.fix));
    return g;
}

/// A predicate is old code like an action: it stays in the skeleton, for the user to port.
bool is_old_code(const detail::diagnostic& loss, const grammar_file& file) {
    return loss.kind == detail::fault::ignored_code &&
           (file.written_in == notation::yacc || file.written_in == notation::antlr);
}

/// What the compiler will object to in a parser with the placeholders for tokens.
struct objections {
    detail::diagnostic problem;
    detail::warning_list warnings;

    objections(detail::flat_grammar g, std::string_view text) {
        const detail::divided_file no_code;
        for (const auto& [terminal, pattern] : detail::skeleton_options(g, no_code).tokens)
            g.token_rules.push({detail::token_form::pattern, terminal, g.symbols[terminal].name,
                                g.names.intern(pattern), g.symbols[terminal].where, 0});
        const detail::text_parser parser(std::move(g), text);
        problem = parser.problem();
        warnings = parser.warnings();
    }
};

void give_rules_to_mixed_brackets(detail::divided_file& divided, const grammar_file& file, const arguments& args) {
    const detail::skeleton_options options(read_again(divided.grammar, file, args), divided);
    detail::name_pool names;
    const detail::parameter_types types(options, names);
    if (!types.mixed_brackets.empty())
        divided.grammar = with_rules_for(read_with_lexemes(divided.grammar, file.written_in), types.mixed_brackets);
}

} // namespace

int run_skeleton(const arguments& args) {
    const grammar_file file = load_quietly(args.files.front(), args);
    const objections to_file(file.grammar, file.text.text());
    file.text.refuse_if(to_file.problem);
    for (const detail::warning_list* warnings : {&file.grammar.warnings, &to_file.warnings})
        if (!is_old_code(warnings->first_loss, file)) refuse_losses(file.text, *warnings, args);
    write_warnings(file.text, file.grammar.warnings);
    write_warnings(file.text, to_file.warnings);

    detail::divided_file divided = without_actions(file);
    divided.grammar = portable_text(divided.grammar);
    if (file.written_in == notation::antlr) give_rules_to_mixed_brackets(divided, file, args);

    const detail::flat_grammar g = read_again(divided.grammar, file, args);
    const objections to_skeleton(g, divided.grammar);
    const detail::diagnostic& loss = g.warnings.first_loss ? g.warnings.first_loss : to_skeleton.warnings.first_loss;
    if (to_skeleton.problem) refuse_skeleton(file, view(to_skeleton.problem.message), view(to_skeleton.problem.fix));
    if (loss && !args.lossy && !is_old_code(loss, file))
        refuse_skeleton(file, view(loss.message), "--lossy accepts this loss");

    const detail::skeleton_options options(g, divided);
    if (const detail::action_placeholder* action = options.misnamed_action())
        refuse_skeleton(file, "no `on` can name the production " + cpp_literal(action->pattern),
                        "give its literals with spaces or quotes a token's name");
    if (options.actions.empty())
        write_remark(
            file.text.heading(top_of_file, "note", "there are no actions, so the program only checks its input"));
    write_result(program_writer(file, divided, options, args).program(static_cast<bool>(loss)));
    return status_fine;
}

} // namespace unleft::command
