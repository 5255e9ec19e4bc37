#pragma once

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/parse/plan/wildcards.hpp>

#include <string_view>

namespace unleft::detail {

/// The terminal that stands for every token which a grammar with wildcards does not name.
inline constexpr std::string_view any_other_token = "<other token>";

/// Writes out ANTLR's `.` and `~x` over all the terminals, and `any_other_token`.
template <class Grammar>
constexpr void write_out_over_all_tokens(Grammar& g) {
    if (has_wildcards(g)) write_out_wildcards_for_any_token(g, any_other_token);
}

} // namespace unleft::detail
