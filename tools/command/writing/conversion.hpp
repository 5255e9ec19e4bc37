#pragma once

#include <command/reading/grammar_file.hpp>
#include <command/rewriting/steps.hpp>

// A grammar in another notation than its own. What that cannot say is a loss among the warnings.
namespace unleft::command {

/// For before the steps: replaces the terminals that `to` has no way to write.
void prepare_conversion(grammar_file& file, notation to, detail::warning_list& warnings);

/// Throws `bad_input`.
detail::written_text converted(const grammar_file& file, const outcome& result, notation to);

detail::written_text converted_to_antlr(const grammar_file& file, const outcome& result);
detail::written_text converted_to_gbnf(const grammar_file& file, const outcome& result);

} // namespace unleft::command
