#pragma once

#include <unleft/notation/notations.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace unleft::command {

/// In the order of `notation`.
inline constexpr std::pair<std::string_view, notation> notation_names[] = {{"plain", notation::plain},
                                                                           {"compact", notation::compact},
                                                                           {"ebnf", notation::ebnf},
                                                                           {"yacc", notation::yacc},
                                                                           {"antlr", notation::antlr}};

detail::flat_grammar read_as(const std::string& text, notation written_in);

/// tools/cmake/embed-grammar.cmake has the same list.
std::optional<notation> notation_by_extension(const std::string& path);

/// For a text that the plain reader has refused, leaving `as_plain`. Empty if it could be meant in two ways.
std::optional<notation> notation_by_content(const std::string& text, const detail::flat_grammar& as_plain);

} // namespace unleft::command
