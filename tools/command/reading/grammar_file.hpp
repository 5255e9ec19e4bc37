#pragma once

#include <command/commands.hpp>
#include <command/limits.hpp>
#include <command/reading/source.hpp>

#include <unleft/grammar/flat_grammar.hpp>

#include <string>

namespace unleft::command {

/// A grammar that has been read without a problem.
struct grammar_file {
    source text;
    notation written_in;
    detail::flat_grammar grammar;
};

/// Chooses the notation unless one is given. Throws `bad_input`.
grammar_file load_quietly(const std::string& path, const arguments& args);

/// The same, and writes the reader's warnings.
grammar_file load(const std::string& path, const arguments& args);

/// Writes those from `first` on, each once.
void write_warnings(const source& text, const detail::warning_list& warnings, int first = 0);

/// Throws `bad_input` for the first loss among the warnings, unless the arguments allow losses.
void refuse_losses(const source& text, const detail::warning_list& warnings, const arguments& args);

} // namespace unleft::command
