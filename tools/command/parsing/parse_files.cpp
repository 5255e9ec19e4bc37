// The subcommand parse with input files: a tree or the errors for each.
#include <command/parsing/parsing.hpp>
#include <command/parsing/tree_formats.hpp>
#include <command/reading/input.hpp>

#include <command/parsing/text_parser.hpp>

#include <algorithm>
#include <string>

namespace unleft::command {
namespace {

std::string read_input(const std::string& path, const std::string& name, decoder& decoding) {
    std::string bytes = read_bytes(path, name, detail::limits::input_file_size, "a text to parse");
    if (bytes.size() > detail::limits::input_file_size)
        throw unreadable_file(name + ":1:1: error: this text is longer than " +
                              std::to_string(detail::limits::input_file_size) + " bytes\n  parse it in parts\n");
    return decoding.decode(std::move(bytes));
}

class file_parser {
public:
    file_parser(const grammar_file& file, const arguments& args)
        : file_(file), args_(args), parser_(file.grammar, file.text.text()) {
        parser_.max_depth = args.max_depth;
        file.text.refuse_if(parser_.problem());
        refuse_losses(file.text, parser_.warnings(), args);
        write_warnings(file.text, parser_.warnings());
    }

    int parse(const std::string& path) {
        const std::string name = path == "-" ? "<stdin>" : path;
        decoder decoding = decoder_for_input(args_);
        const std::string text = read_input(path, name, decoding);
        if (const std::size_t stray = stray_byte_outside_skips(text); stray != std::string_view::npos) {
            const detail::token_report place = detail::locate(text, stray);
            throw unreadable_file(stray_byte_report(name, place.line, place.column, decoding));
        }
        if (args_.format == output_format::tokens) write_tokens(text);
        const bool needs_tree = args_.format != output_format::tokens && args_.format != output_format::none;
        if (!needs_tree && !args_.recover) {
            const result<void> verdict = parser_.recognise(text);
            if (!verdict) write_error(verdict.error(), text, name);
            return verdict ? status_fine : status_failed;
        }

        const recovered<tree> found =
            args_.recover ? parser_.recover(text) : detail::first_error_only(parser_.parse(text));
        for (const parse_error& error : found.errors()) write_error(error, text, name);
        if (args_.recover && found.gave_up()) write_remark(name + ": note: the rest is not searched for errors\n");
        if (found.has_value()) write_tree(*found, args_.format);
        return found.errors().empty() ? status_fine : status_failed;
    }

private:
    /// What the grammar skips, such as a comment, may hold any bytes.
    std::size_t stray_byte_outside_skips(std::string_view text) const {
        std::size_t stray = std::string_view::npos;
        if (find_stray_byte(text) == stray) return stray;
        std::size_t reached = 0;
        const auto search = [&](std::size_t begin, std::size_t end) {
            const std::size_t found = find_stray_byte(text.substr(begin, end - begin));
            if (found != std::string_view::npos) stray = std::min(stray, begin + found);
            reached = end;
        };
        parser_.for_each_token(text,
                               [&](std::string_view /*name*/, source_range range) { search(range.begin, range.end); });
        // The tokens also end at text that is none.
        if (const result<void> verdict = parser_.recognise(text); !verdict && verdict.error().offset() != text.size())
            search(reached, text.size());
        return stray;
    }

    void write_tokens(std::string_view text) const {
        detail::token_report place;
        parser_.for_each_token(text, [&](std::string_view name, source_range range) {
            // Up to the token, with its first byte: a carriage return counts by what follows it.
            const detail::token_report moved = detail::locate(text.substr(place.offset), range.begin - place.offset);
            place.column = moved.line == 1 ? place.column + moved.column - 1 : moved.column;
            place.line += moved.line - 1;
            place.offset = range.begin;
            const bool is_plain = std::ranges::all_of(name, [](char c) { return static_cast<unsigned char>(c) > ' '; });
            write_result(std::to_string(place.line) + ':' + std::to_string(place.column) + ' ' +
                         (is_plain ? std::string(name) : json_string(name)) + ' ' +
                         json_string(text.substr(range.begin, range.end - range.begin)) + '\n');
        });
    }

    void write_error(const parse_error& error, std::string_view text, const std::string& name) {
        finish_results(); // so that the two streams keep their order on a terminal
        write_remark(with_depth_flag(error.report(text, name)));
        if (text.substr(error.offset(), 2).find('\0') != std::string_view::npos)
            write_remark("  if this is UTF-16 or UTF-32, " + std::string(how_to_name_an_encoding) + '\n');
        if (!has_named_keywords_) name_doubtful_keyword(error);
    }

    /// A forgotten `%pattern` shows as a keyword that is expected. Keywords seldom have capitals unless all have.
    void name_doubtful_keyword(const parse_error& error) {
        const detail::flat_grammar& g = file_.grammar;
        const auto is_capital = [](char c) { return c >= 'A' && c <= 'Z'; };
        const bool has_patterns = has_token_rule(g, detail::token_form::pattern);
        const std::vector<std::string_view> expected = error.expected();
        for (const detail::symbol_id keyword : parser_.assumed_keywords()) {
            const std::string_view name = g.name(keyword);
            const bool is_doubtful =
                !has_patterns || name.starts_with('<') || (!g.ignores_case && std::ranges::any_of(name, is_capital));
            if (!is_doubtful || std::ranges::find(expected, name) == expected.end()) continue;
            write_remark(file_.text.heading(g.symbols[keyword].where, "note",
                                            '`' + std::string(name) + "` has no pattern, so it matches only `" +
                                                std::string(own_text(g, keyword)) + "`; `%pattern " +
                                                std::string(name) + " /…/` gives it one"));
            has_named_keywords_ = true;
            return;
        }
    }

    const grammar_file& file_;
    const arguments& args_;
    detail::text_parser parser_;
    bool has_named_keywords_ = false;
};

} // namespace

int parse_files(const grammar_file& file, const arguments& args) {
    file_parser parser(file, args);
    int status = status_fine;
    for (const std::string& path : args.inputs) {
        try {
            status = std::max(status, parser.parse(path));
        } catch (const unreadable_file& problem) { // the other files are still parsed
            write_remark(problem.what());
            status = status_bad_input;
        }
    }
    return status;
}

int run_parse(const arguments& args) {
    if (args.files.front() == "-" &&
        (args.inputs.empty() || std::ranges::count(args.inputs, std::string_view("-")) != 0))
        throw bad_input("unleft: error: parse reads its sentences from standard input\n  give the grammar as a file\n");
    if (args.inputs.empty() && args.format == output_format::tokens)
        throw bad_input(
            "unleft: error: --format tokens needs text\n  give a file after the grammar, or - for standard input\n");
    const grammar_file file = load_quietly(args.files.front(), args);
    refuse_losses(file.text, file.grammar.warnings, args);
    write_warnings(file.text, file.grammar.warnings);
    return args.inputs.empty() ? parse_sentences(file, args) : parse_files(file, args);
}

} // namespace unleft::command
