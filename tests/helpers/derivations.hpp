#pragma once

#include <helpers/reference.hpp>

#include <unleft/grammar/flat_grammar.hpp>

#include <set>
#include <string>

// Follows the markers of a rewritten grammar with a value stack, as docs/reference/grammars.md tells a parser to.
// Both functions throw if a marker does not find the children of its production, as `original` has it.
namespace unleft::test {

/// Derives random sentences from every rule of `original`, and requires that each ends as one tree of that rule.
void check_markers(const detail::flat_grammar& original, const detail::flat_grammar& rewritten, dice& random);

/// Every tree of a sentence, whose terminals are separated by spaces, by backtracking recursive descent.
std::set<std::string> trees_of(const detail::flat_grammar& original, const detail::flat_grammar& rewritten,
                               const std::string& sentence);

} // namespace unleft::test
