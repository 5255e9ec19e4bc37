#pragma once

#include <cstddef>

// What every lexer gives a parser.
namespace unleft {

/// Offsets in the text, or indices of tokens. `end` is one past the last.
struct source_range {
    std::size_t begin = 0;
    std::size_t end = 0;

    friend constexpr bool operator==(const source_range&, const source_range&) = default;
};

/// Both count from 1; a column counts characters.
struct source_position {
    std::size_t line = 1;
    std::size_t column = 1;

    friend constexpr bool operator==(const source_position&, const source_position&) = default;
};

namespace detail {

/// A terminal's number in a parser. 0 is the end of the input.
using token_kind = int;
inline constexpr token_kind end_token = 0;

/// Where the last token ended.
using position = std::size_t;
inline constexpr position no_position = ~position{0};

struct lookahead {
    token_kind kind;
    position begin;
    position end;
};

/// The next token as direct code holds it, in two registers. Its length is 0 unless the lexer had to measure it.
struct peeked {
    position begin;
    token_kind kind;
    unsigned length;
};

/// A lexer whose positions are not those that a user sees.
template <class Lexer>
concept counts_edges = requires(const Lexer& lexer, position edge) { lexer.offset_of(edge); };

template <class Lexer>
constexpr source_range range_in_input([[maybe_unused]] const Lexer& lexer, source_range range) {
    if constexpr (counts_edges<Lexer>)
        return {.begin = lexer.offset_of(range.begin), .end = lexer.offset_of(range.end)};
    else
        return range;
}

} // namespace detail
} // namespace unleft
