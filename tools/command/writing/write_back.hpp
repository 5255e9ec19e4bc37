#pragma once

#include <command/reading/grammar_file.hpp>
#include <command/rewriting/steps.hpp>

namespace unleft::command {

/// Whether `--to` asks for the file itself, with only the changed rules replaced. GBNF counts as a dialect of EBNF.
bool is_written_back(const grammar_file& file, notation to);

/// The text is in the file's encoding.
detail::written_text written_back(const grammar_file& file, const outcome& result, const arguments& args);

} // namespace unleft::command
