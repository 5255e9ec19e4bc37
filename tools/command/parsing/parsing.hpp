#pragma once

#include <command/commands.hpp>
#include <command/reading/decoder.hpp>
#include <command/reading/grammar_file.hpp>

// The two halves of the subcommand parse. Each returns the exit status, or throws `bad_input`.
namespace unleft::command {

inline decoder decoder_for_input(const arguments& args) {
    return decoder(args.input_encoding.value_or(args.encoding));
}

/// The report on a byte of an input that is not text.
inline std::string stray_byte_report(const std::string& name, std::size_t line, std::size_t column,
                                     const decoder& decoding) {
    return name + ':' + std::to_string(line) + ':' + std::to_string(column) + ": error: this is not text in " +
           decoding.encoding() + "\n  " + std::string(how_to_name_an_encoding) +
           "; --input-encoding is for the inputs alone\n";
}

/// The library's messages name the options of its templates.
inline std::string with_depth_flag(std::string report) {
    constexpr std::string_view advice = "nested too deeply; see max_depth";
    if (const std::size_t at = report.find(advice); at < report.find('\n'))
        report.replace(at, advice.size(), "nested too deeply; see --max-depth");
    return report;
}

/// The files in `args.inputs`, as text.
int parse_files(const grammar_file& file, const arguments& args);

/// Each line of standard input, as a sentence of terminals.
int parse_sentences(const grammar_file& file, const arguments& args);

} // namespace unleft::command
