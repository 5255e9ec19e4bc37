#pragma once

#include "commands.hpp"

#include <unleft/parse/tree.hpp>

#include <string>
#include <string_view>

// The formats in which `parse` writes a tree.
namespace unleft::command {

/// In double quotes, as JSON has it. A byte that is not UTF-8 becomes U+FFFD.
std::string json_string(std::string_view text);

/// With its last line break. It is empty for a format that is not one of trees.
std::string formatted(const tree& found, output_format format);

} // namespace unleft::command
