#pragma once

#include <command/reading/grammar_file.hpp>

#include <vector>

// The recursion and the loops that ANTLR refuses, beside the left recursion of parser rules.
namespace unleft::command {

/// The first lexer rule that leads to left recursion, with `fault::left_recursive`; or else those with a loop over what
/// can be empty or the end of the input.
std::vector<detail::diagnostic> lexer_refusals(const grammar_file& file);

/// The repetitions that can take the end of the input, and that `result` has as they are `written`.
std::vector<detail::diagnostic> loops_over_end(const detail::flat_grammar& written, const detail::flat_grammar& result);

} // namespace unleft::command
