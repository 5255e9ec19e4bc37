#pragma once

#include <unleft/grammar/flat_grammar.hpp>

namespace unleft::detail {

/// Makes the first loss the grammar's problem. If losses are accepted, they become plain warnings: they say nothing
/// against giving the result to a parser.
template <class = void>
constexpr void refuse_or_warn(flat_grammar& g, const warning_list& losses, bool is_lossy) {
    if (!is_lossy && !g.problem) g.problem = losses.first_loss;
    for (int index = 0; index != losses.size(); ++index)
        g.warnings.add(losses.where(index), "{0}", {losses.message(index)});
}

} // namespace unleft::detail
