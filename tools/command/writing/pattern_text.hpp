#pragma once

#include <command/writing/character_syntax.hpp>
#include <unleft/notation/classes/character_set.hpp>

#include <string>
#include <string_view>

namespace unleft::command {

/// A set in its shorter form.
detail::class_members members_of(detail::character_set<> set);

/// How a notation writes the operands of a pattern. Brackets and suffixes are the same in ANTLR and in GBNF.
struct pattern_syntax {
    detail::character_syntax characters;
    bool has_lazy;
};

/// A pattern, or a part of one, in another notation.
struct pattern_text {
    std::string text;
    bool can_be_empty = false;
    bool is_literal = false;
    bool is_lazy = false;
    bool is_legal = true; // it has no empty set, and no loop over what can be empty

    detail::character_set<> first;
    detail::character_set<> characters;
    detail::character_set<> after_match; // that can make a match longer, provided that it `is_deterministic`
    bool is_deterministic = true;        // each character tells which part takes it

    /// Holds every character that can make a match longer.
    const detail::character_set<>& extensions() const { return is_deterministic ? after_match : characters; }
};

/// `pattern` is well-formed.
pattern_text pattern_in(const pattern_syntax& syntax, std::string_view pattern, bool ignores_case);

} // namespace unleft::command
