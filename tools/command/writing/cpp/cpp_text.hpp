#pragma once

#include <command/writing/cpp/cpp_literal.hpp>

#include <string>
#include <string_view>

// Pieces of C++ source. Whatever bytes they are given stay text.
namespace unleft::command {

/// As `cpp_literal`, for a text that people will edit: it stands in raw strings as far as it can.
std::string raw_cpp_literal(std::string_view bytes);

/// A grammar's text for a raw string: with `\n` for each line break, and with no byte-order mark or null character.
std::string portable_text(std::string_view text);

/// Lines that begin with `//`, without the text's own indentation. What is not visible text shows as `<U+000C>` or
/// `<0xE9>`. Empty for a text of only space.
std::string cpp_comment(std::string_view text, std::string_view indentation);

/// Why `name` cannot name a struct, with or without namespaces; or nothing.
std::string problem_with_struct_name(const std::string& name);

/// `sql_grammar` for sql.y. With that ending it is no keyword.
std::string struct_name_for(const std::string& path);

/// `struct NAME` followed by `rest`, inside the namespaces of a qualified name.
std::string struct_definition(const std::string& name, const std::string& rest);

} // namespace unleft::command
