#pragma once

#include <command/reading/grammar_file.hpp>

#include <vector>

namespace unleft::command {

/// What our reader takes in a GBNF file and llama.cpp does not, apart from left recursion.
std::vector<detail::diagnostic> gbnf_refusals(const grammar_file& file);

} // namespace unleft::command
