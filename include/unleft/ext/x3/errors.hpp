#pragma once

#include <unleft/parse/options/mistakes.hpp>

// The compile errors of `x3::parser`, beyond those of any parser.
namespace unleft::detail {

template <auto Name>
struct token_without_x3_parser {
    static_assert(is_right<Name>, "unleft: the token shown needs an X3 parser, as in token<\"number\">(x3::int_).");
};

template <auto... Nothing>
struct skip_in_x3_parser {
    static_assert(is_right<Nothing...>,
                  "unleft: x3::parser skips what X3 skips. Remove skip(...), and pass a skipper to phrase_parse.");
};

} // namespace unleft::detail
