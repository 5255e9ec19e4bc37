#pragma once

#include <command/commands.hpp>

#include <unleft/parse/results/tree.hpp>

#include <string>
#include <string_view>

// The formats in which `parse` writes a tree.
namespace unleft::command {

/// In double quotes, as JSON has it.
std::string json_string(std::string_view text);

/// To standard output, with its last line break. Nothing is written for a format that is not one of trees.
void write_tree(const tree& found, output_format format);

} // namespace unleft::command
