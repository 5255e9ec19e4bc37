// The subcommand parse without input files: a tree or an error for each line of standard input.
#include "output.hpp"
#include "parsing.hpp"
#include "tree_formats.hpp"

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
        write_remark(
            file.text.heading(described->where, "warning",
                              '`' + std::string(g.names[described->name]) +
                                  "` is one terminal, which a sentence must name; give a file to parse characters"));
    if (g.ignores_case)
        write_remark(file.text.heading(
            top_of_file, "warning",
            "case counts in a sentence of terminals: write them as the grammar does, or give a file to parse text"));
}

/// As a line of the results, or in the form of a compiler's errors where the results are for a program.
void write_error(const parse_error& error, long long line, output_format format) {
    const std::string message = error.message(); // `1:column: …`, as a sentence has one line
    const std::string text = message.substr(message.find(' ') + 1) + '\n';
    const std::string column = std::to_string(error.column());
    if (format == output_format::tree)
        write_result("error: column " + column + ": " + text);
    else
        write_remark("<stdin>:" + std::to_string(line) + ':' + column + ": error: " + text);
}

} // namespace

int parse_sentences(const grammar_file& file, const arguments& args) {
    const detail::sentence_parser parser(file.grammar, file.written_in == notation::yacc);
    file.text.refuse_if(parser.problem());
    warn_of_text_matching(file);
    write_warnings(file.text, parser.warnings());

    int status = status_fine;
    std::string line;
    for (long long number = 1; read_line(line); ++number) {
        if (number == 1 && line.starts_with("\xEF\xBB\xBF")) line.erase(0, 3);
        const recovered<tree> found =
            args.recover ? parser.recover(line) : detail::first_error_only(parser.parse(line));
        for (const parse_error& error : found.errors()) write_error(error, number, args.format);
        if (!found.errors().empty()) status = status_failed;
        if (found.has_value()) write_result(formatted(*found, args.format));
        finish_results(); // someone may be waiting to type the next line
    }
    return status;
}

} // namespace unleft::command
