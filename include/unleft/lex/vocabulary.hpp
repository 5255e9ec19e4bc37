#pragma once

#include <unleft/lex/lexicon.hpp>

#include <concepts>

namespace unleft::detail {

/// What a lexer knows of the tokens of a parser. Besides what is checked here, it has:
///
///     has_matcher<Terminal>        false for a literal
///     kind_of<Terminal>
///     matcher<Terminal>(options)   what the user gave to `token`
///     skipping::from(options)      has the `skippers`, as a Hana tuple
///     name_of(kind)
template <class Tokens>
concept vocabulary = requires {
    typename Tokens::configuration;                    // the lexer only passes it on, to the engines
    typename Tokens::options;                          // holds the matchers
    typename Tokens::with_matchers;                    // a sequence of terminals, in the order in which they are tried
    { Tokens::words } -> std::same_as<const lexicon&>; // for constant expressions only
    { Tokens::tables() } -> std::same_as<const lexicon&>; // the copy that a running program reads
};

} // namespace unleft::detail
