#pragma once

#include "commands.hpp"
#include "grammar_file.hpp"

// The two halves of the subcommand parse. Each returns the exit status, or throws `bad_input`.
namespace unleft::command {

/// The files in `args.inputs`, as text.
int parse_files(const grammar_file& file, const arguments& args);

/// Each line of standard input, as a sentence of terminals.
int parse_sentences(const grammar_file& file, const arguments& args);

} // namespace unleft::command
