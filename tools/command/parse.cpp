// The subcommand parse: a tree or an error for each line of standard input.
#include "commands.hpp"
#include "grammar_file.hpp"
#include "output.hpp"

#include <unleft/parse/sentence_parser.hpp>

#include <algorithm>
#include <cstdio>
#include <string>

namespace unleft::command {
namespace {

/// Returns false at the end of the input.
bool read_line(std::string& line) {
    line.clear();
    int c = std::getchar();
    for (; c != EOF && c != '\n'; c = std::getchar()) {
        if (line.size() == detail::limits::text_size)
            throw bad_input("<stdin>: error: a sentence is longer than " + std::to_string(line.size()) +
                            " bytes\n  give each sentence a line of its own\n");
        line += static_cast<char>(c);
    }
    if (std::ferror(stdin) != 0) throw bad_input("<stdin>: error: cannot read the sentences\n");
    return c != EOF || !line.empty();
}

/// A sentence names its terminals, so nothing here matches text against a class or ignores its case.
void warn_of_text_matching(const grammar_file& file) {
    const detail::flat_grammar& g = file.grammar;
    const auto* const described =
        std::ranges::find(g.symbols, detail::trait::character_class, &detail::symbol_entry::nature);
    if (described != g.symbols.end())
        write_remark(file.text.heading(described->where, "warning",
                                       '`' + std::string(g.names[described->name]) +
                                           "` is one terminal, which a sentence must name; no character matches it"));
    if (g.ignores_case)
        write_remark(file.text.heading(top_of_file, "warning",
                                       "`caseInsensitive` has no effect: write terminals as the grammar does"));
}

} // namespace

int run_parse(const arguments& args) {
    if (args.files.front() == "-")
        throw bad_input("unleft: error: parse reads its sentences from standard input\n  give the grammar as a file\n");
    const grammar_file file = load(args.files.front(), args);
    const detail::sentence_parser parser(file.grammar);
    file.text.refuse_if(parser.problem());
    warn_of_text_matching(file);
    const detail::warning_list& warnings = parser.warnings();
    for (int index = 0; index != warnings.size(); ++index)
        write_remark(file.text.heading(warnings.where(index), "warning", warnings.message(index)));

    int status = status_fine;
    std::string line;
    for (bool is_first = true; read_line(line); is_first = false) {
        if (is_first && line.starts_with("\xEF\xBB\xBF")) line.erase(0, 3);
        const result<tree> found = parser.parse(line);
        if (found) {
            write_result(found->to_string() + '\n');
        } else {
            const std::string message = found.error().message(); // `1:column: …`, as a sentence has one line
            write_result("error: column " + message.substr(message.find(':') + 1) + '\n');
            status = status_failed;
        }
        finish_results(); // someone may be waiting to type the next line
    }
    return status;
}

} // namespace unleft::command
