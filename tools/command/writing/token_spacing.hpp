#pragma once

#include <command/writing/rule_shapes.hpp>
#include <unleft/analysis/first_follow.hpp>

#include <optional>

namespace unleft::command {

/// The symbols for what is skipped before a token.
struct blanks {
    detail::symbol_id optional;
    detail::symbol_id required;
};

/// `g`, which is trimmed and has the `sets`, with blanks before each token. They are required between a token and one
/// that it would `run_into`. Where that depends on the caller of a rule, the rule gets variants. Nothing if there
/// would be too many.
std::optional<detail::flat_grammar> with_blanks(const detail::flat_grammar& g, const detail::first_follow& sets,
                                                const detail::numbered<detail::symbol_list>& runs_into, blanks symbols);

} // namespace unleft::command
