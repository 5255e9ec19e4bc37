#pragma once

#include <unleft/notation/notations.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace unleft::command {

/// In the order of `notation`.
inline constexpr std::pair<std::string_view, notation> notation_names[] = {
    {"plain", notation::plain}, {"compact", notation::compact},   {"ebnf", notation::ebnf}, {"yacc", notation::yacc},
    {"antlr", notation::antlr}, {"indented", notation::indented}, {"gbnf", notation::gbnf}};

detail::flat_grammar read_as(const std::string& text, notation written_in);

/// For a text in EBNF, GBNF, yacc or ANTLR, which is to be edited.
detail::reader_state read_with_lexemes(const std::string& text, notation written_in);

/// tools/cmake/embed-grammar.cmake has the same list.
std::optional<notation> notation_by_extension(const std::string& path);

/// Neither is set if the content shows nothing.
struct guess {
    std::optional<notation> chosen;
    detail::diagnostic refusal; // for a text that could be meant in two ways
};

/// For a text that the plain reader has refused, leaving `as_plain`.
guess notation_by_content(const std::string& text, const detail::flat_grammar& as_plain);

/// An error that names a notation which no reader takes, if the text is in one.
detail::diagnostic foreign_notation_in(const std::string& text);

} // namespace unleft::command
