#include <command/writing/write_back.hpp>

#include <command/reading/notation_choice.hpp>
#include <command/writing/ebnf/gbnf_refusals.hpp>
#include <command/writing/yacc/bison_parser.hpp>

#include <command/writing/antlr/antlr_editor.hpp>
#include <command/writing/ebnf/ebnf_editor.hpp>
#include <command/writing/yacc/yacc_editor.hpp>

#include <algorithm>

namespace unleft::command {
namespace {

using detail::flat_grammar;
using detail::written_text;

written_text edited_yacc(const detail::reader_state& text, const grammar_file& file, const outcome& result) {
    const flat_grammar& g = file.grammar;
    detail::yacc_editor editor(text, result.grammar);
    detail::warning_list losses;
    if (std::ranges::any_of(g.rules, [&](detail::symbol_id rule) { return has_changed(g, result.grammar, rule); }))
        editor.settings = settings_for_bison({.original = g,
                                              .result = result.grammar,
                                              .is_own_file = true,
                                              .is_glr_already = editor.is_glr_already(),
                                              .obstacle_to_glr = editor.obstacle_to_glr()},
                                             losses);
    written_text written = editor.write(file.text.own_size(), result.options.copies);
    written.warnings.append(losses);
    return written;
}

written_text edited(const detail::reader_state& text, const grammar_file& file, const outcome& result) {
    const auto& [g, options] = result;
    const int size = file.text.own_size();
    switch (file.written_in) {
        case notation::antlr: return detail::antlr_editor(text, g, options).write(size, options.copies);
        case notation::yacc: return edited_yacc(text, file, result);
        case notation::gbnf: return detail::gbnf_editor(text, g, options).write(size, options.copies);
        default: return detail::ebnf_editor(text, g, options).write(size, options.copies);
    }
}

} // namespace

bool is_written_back(const grammar_file& file, notation to) {
    if (file.written_in != notation::gbnf) return to != notation::plain && to == file.written_in;
    return to == notation::ebnf ||
           (to == notation::gbnf && file.grammar.name(file.grammar.start) == "root" && gbnf_refusals(file).empty());
}

written_text written_back(const grammar_file& file, const outcome& result, const arguments& args) {
    detail::reader_state text = read_with_lexemes(file.text.text(), file.written_in);
    const detail::symbol_id own_start = text.build.g.start;
    file.text.add_declarations_to(text.build.g);
    written_text written = edited(text, file, result);
    written.text = file.text.encoded(written.text);

    // ANTLR's parser can start at any rule.
    const flat_grammar& g = file.grammar;
    if (args.start && own_start != g.start && file.written_in != notation::antlr)
        written.warnings.add_loss(detail::fault::lost_sentence, g.symbols[g.start].where,
                                  "the file keeps its own start symbol, whatever --start says",
                                  "leave --start out, or make `{0}` the start in the file", {g.name(g.start)});
    return written;
}

} // namespace unleft::command
