#pragma once

#include <cstddef>

/// The limits that only the command has. docs/reference/limits.md states them for users.
namespace unleft::command::limits {

/// Reports of one kind for one file.
inline constexpr int reports = 10'000;

/// Rules times terminals, up to which `explain` prints FIRST and FOLLOW; alternatives times terminals, for its table.
inline constexpr long long explained_entries = 10'000'000;

/// Items of the LALR(1) automaton for `--to yacc`, and words of its sets: some hundred megabytes.
inline constexpr long long lalr_items = 20'000'000;

/// Terminals of the sentences that `ambiguity` and `compare` go through one by one.
inline constexpr int exhaustive_length = 30;

/// Ambiguities that are reported, and trees of one sentence that are looked at.
inline constexpr std::size_t ambiguities = 10;
inline constexpr std::size_t trees_of_a_sentence = 500;

} // namespace unleft::command::limits
