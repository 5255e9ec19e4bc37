#pragma once

#include <unleft/notation/antlr/antlr_spelling.hpp>
#include <unleft/notation/classes/character_set.hpp>

#include <optional>
#include <string>
#include <string_view>

namespace unleft::command {

/// A set that is not empty, in its shorter form.
detail::class_members members_of(detail::character_set<> set);

/// A well-formed pattern as the body of a lexer rule, unless ANTLR would refuse that.
std::optional<std::string> as_lexer_rule(std::string_view pattern);

} // namespace unleft::command
