#pragma once

#include <unleft/parse/options/mistakes.hpp>

// The compile errors of `boost_parser::parser`, beyond those of any parser.
namespace unleft::detail {

template <auto Name>
struct token_without_boost_parser {
    static_assert(
        is_right<Name>,
        "unleft: the token shown needs a parser of Boost.Parser, as in token<\"number\">(boost::parser::int_).");
};

template <auto... Nothing>
struct skip_in_boost_parser {
    static_assert(is_right<Nothing...>, "unleft: boost_parser::parser skips what Boost.Parser skips. Remove skip(...), "
                                        "and pass a skipper to boost::parser::parse.");
};

} // namespace unleft::detail
