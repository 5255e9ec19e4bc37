#pragma once

#include "grammar_file.hpp"

namespace unleft::command {

/// The grammar for a parser with ordered choice. Writes what could not be honoured as warnings. Throws `bad_input`.
detail::flat_grammar rewritten_top_down(const grammar_file& file, detail::buffer<detail::logged_step>* log = nullptr);

} // namespace unleft::command
