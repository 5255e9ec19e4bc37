#pragma once

#include <cstdint>
#include <string_view>

// Two PEGTL grammars, each once rewritten by hand and once left-recursive under `rewritten`. Both sides have the same
// tokens and actions. A text is a list of expressions, each ended by a semicolon, and the value is a checksum of
// theirs.
namespace rewritten {

/// `+`, `-`, `*` and brackets on numbers.
bool calculator_by_hand(std::string_view text, std::uint64_t& value);
bool calculator_as_written(std::string_view text, std::uint64_t& value);

/// Calls, fields and subscripts, such as `a.b(c, d)[e]`.
bool chains_by_hand(std::string_view text, std::uint64_t& value);
bool chains_as_written(std::string_view text, std::uint64_t& value);

} // namespace rewritten
