#pragma once

#include <unleft/analysis/declared_precedence.hpp>

namespace unleft::detail {

/// In ANTLR each operand takes just the operators that bind tighter. Gives a production at which a derivation does
/// otherwise, or `none`. `steps` has a terminal for each shift, and ~production for each reduction.
template <class = void>
constexpr production_id find_rank_violation(const flat_grammar& g, slice<item> steps) {
    constexpr int no_operator = 1 << 29;
    struct edges {
        int left;  // the least rank among the operators on its left edge
        int right; // the least rank that an operand on its right edge would take
    };
    buffer<edges> stack;
    for (const item step : steps) {
        edges made{no_operator, no_operator};
        const slice<item> body = step < 0 ? g.written_body(~step) : slice<item>{};
        if (body.size > 1 && g.productions[~step].rank != 0) {
            const production& p = g.productions[~step];
            if (body[0] == p.head) {
                const edges first = stack[stack.size - body.size];
                if (first.right <= p.rank) return ~step;
                made.left = first.left < p.rank ? first.left : p.rank;
            }
            if (const int least = least_rank_after(g, p); body[body.size - 1] == p.head && least != 0) {
                if (stack.back().left < least) return ~step;
                made.right = stack.back().right < least ? stack.back().right : least;
            }
        }
        stack.size -= body.size;
        stack.push(made);
    }
    return none;
}

} // namespace unleft::detail
