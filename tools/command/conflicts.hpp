#pragma once

#include <command/reading/grammar_file.hpp>

#include <unleft/analysis/ll1.hpp>
#include <unleft/parse/plan/program.hpp>

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace unleft::command {

/// For each conflict, the text of a note with a shortest input that leads to it.
std::vector<std::string> notes_on_inputs(const detail::flat_grammar& g, const detail::first_follow& sets,
                                         detail::slice<detail::conflict> conflicts);

/// Writes the LL(1) conflicts of the rules that are not skipped, and returns their number. Throws `bad_input`.
int report_ll1_conflicts(const grammar_file& file, const std::function<bool(detail::symbol_id)>& is_skipped);

/// Writes why the parser is not predictive, and adds its own warnings to `warnings`. Returns the number of reasons.
/// Throws `bad_input`.
int report_indecisions(const grammar_file& file, int& warnings);

/// The parser's tables, unless the grammar has a fault that stops the planner.
std::optional<detail::program> parser_for(const detail::flat_grammar& g);

} // namespace unleft::command
