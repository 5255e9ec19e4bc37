// The subcommand parse without input files: a tree or an error for each line of standard input.
#include <command/output.hpp>
#include <command/parsing/parsing.hpp>
#include <command/parsing/tree_formats.hpp>

#include <command/parsing/sentence_parser.hpp>

#include <algorithm>
#include <cstdio>
#include <string>
#include <utility>

namespace unleft::command {
namespace {

/// Standard input, as text. It reads no further than it must, since someone may be typing.
class line_reader {
public:
    explicit line_reader(const arguments& args) : decoding_(decoder_for_input(args)) {}

    std::size_t number() const { return number_; }

    /// Returns false at the end of the input. Throws `bad_input`.
    bool read(std::string& line) {
        line.clear();
        bool has_ended = false;
        while (!has_ended && line.size() <= longest && has_text()) {
            const char c = text_[at_++];
            const bool ends_last_line = std::exchange(previous_, c) == '\r' && c == '\n';
            has_ended = !ends_last_line && (c == '\r' || c == '\n');
            if (!ends_last_line && !has_ended) line += c;
        }
        if (!has_ended && line.empty()) return false;
        if (line.size() > longest)
            throw bad_input("<stdin>: error: a sentence is longer than " + std::to_string(longest) +
                            " bytes\n  give each sentence a line of its own\n");
        if (++number_ == 1 && line.starts_with(detail::byte_order_mark)) line.erase(0, detail::byte_order_mark.size());
        if (const std::size_t stray = find_stray_byte(line); stray != std::string::npos)
            throw bad_input(stray_byte_report("<stdin>", number_, detail::locate(line, stray).column, decoding_));
        return true;
    }

private:
    static constexpr std::size_t longest = detail::limits::text_size;

    bool has_text() {
        while (at_ == text_.size() && std::feof(stdin) == 0) {
            std::string bytes;
            for (int c = 0; c != '\n' && bytes.size() <= longest && (c = std::getchar()) != EOF;)
                bytes += static_cast<char>(c);
            if (std::ferror(stdin) != 0) throw bad_input("<stdin>: error: cannot read the sentences\n");
            text_ = decoding_.decode(std::move(bytes), std::feof(stdin) != 0);
            at_ = 0;
        }
        return at_ != text_.size();
    }

    decoder decoding_;
    std::string text_; // the last piece
    std::size_t at_ = 0;
    char previous_ = 0;
    std::size_t number_ = 0;
};

/// For when a sentence has failed, which may have been meant as text.
void note_text_matching(const grammar_file& file) {
    const detail::flat_grammar& g = file.grammar;
    if (g.ignores_case ||
        std::ranges::count(g.symbols, detail::trait::character_class, &detail::symbol_entry::nature) != 0)
        write_remark("<stdin>: note: a sentence names its terminals as the grammar does; to parse text, give - or a "
                     "file after the grammar\n");
}

/// As a line of the results, or in the form of a compiler's errors where the results are for a program.
void write_error(const parse_error& error, std::size_t line, output_format format) {
    const std::string message = with_depth_flag(error.message()); // `1:column: …`, as a sentence has one line
    const std::string text = message.substr(message.find(' ') + 1) + '\n';
    const std::string column = std::to_string(error.column());
    if (format == output_format::tree)
        write_result("error: column " + column + ": " + text);
    else
        write_remark("<stdin>:" + std::to_string(line) + ':' + column + ": error: " + text);
}

} // namespace

int parse_sentences(const grammar_file& file, const arguments& args) {
    const detail::sentence_parser parser(file.grammar);
    file.text.refuse_if(parser.problem());
    refuse_losses(file.text, parser.warnings(), args);
    write_warnings(file.text, parser.warnings());

    int status = status_fine;
    std::string line;
    for (line_reader lines(args); lines.read(line);) {
        const recovered<tree> found =
            args.recover
                ? parser.recover(line, args.max_depth)
                : detail::first_error_only(parser.parse(line, detail::extent::whole_input,
                                                        detail::sentence_parser::engine::fastest, args.max_depth));
        for (const parse_error& error : found.errors()) write_error(error, lines.number(), args.format);
        if (!found.errors().empty() && std::exchange(status, status_failed) == status_fine) note_text_matching(file);
        if (found.has_value()) write_tree(*found, args.format);
        finish_results(); // someone may be waiting to type the next line
    }
    return status;
}

} // namespace unleft::command
