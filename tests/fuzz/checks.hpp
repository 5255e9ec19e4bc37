#pragma once

#include <string>
#include <string_view>

namespace unleft::test {

/// Runs one fuzz target on one input, and throws if the library breaks a promise.
/// The targets are `parser`, `pattern` and the notations. Returns whether the input held a valid grammar or pattern.
bool check_input(std::string_view target, const std::string& input);

} // namespace unleft::test
