#pragma once

#include <command/reading/grammar_file.hpp>

#include <command/writing/rule_text.hpp>

namespace unleft::command {

/// What a subcommand does to a grammar.
struct steps {
    bool removes_recursion = false;
    bool factors = false;
    bool spares_direct = false;
    bool has_levels = false;
};

/// A grammar for a writer, and what the writer must know of it.
struct outcome {
    detail::flat_grammar grammar;
    detail::writing_options options = {};
};

/// The file's grammar after the steps, with its grouping kept in a way that the notation `args.to` can say. Writes
/// the warnings of the steps. Throws `bad_input`.
outcome after_steps(const grammar_file& file, steps wanted, const arguments& args);

/// Whether ANTLR takes the left recursion that `g` has.
bool suits_antlr(const detail::flat_grammar& g);

} // namespace unleft::command
