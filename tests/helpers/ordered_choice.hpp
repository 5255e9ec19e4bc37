#pragma once

#include <unleft/grammar/flat_grammar.hpp>

#include <string>
#include <vector>

// What a parser combinator does with a rewritten grammar, at run time.
namespace unleft::test {

detail::flat_grammar with_levels(const detail::flat_grammar& g, bool declared_only = false);

/// With `lossy`, and without.
detail::flat_grammar made_top_down(const detail::flat_grammar& g);
detail::flat_grammar top_down_or_refused(const detail::flat_grammar& g);

/// A line for each: `LINE: MESSAGE`.
std::string warnings_of(const detail::flat_grammar& g);

bool has_ll1_conflict(const detail::flat_grammar& g);

/// The tree that the markers build when each rule takes its first alternative that matches, or `refused`.
/// The sentence's terminals are separated by spaces. A class or a wildcard matches any of them.
std::string by_ordered_choice(const detail::flat_grammar& g, const std::string& sentence);

/// How many of the sentences ordered choice accepts. It memoises, so it suits long ones, but it knows no classes.
int count_accepted(const detail::flat_grammar& g, const std::vector<std::string>& sentences);

} // namespace unleft::test
