#pragma once

#include <unleft/analysis/left_corners.hpp>
#include <unleft/ext/pegtl_rules/errors.hpp>
#include <unleft/ext/pegtl_rules/graph.hpp>

// The calls of PEGTL's rules as a flat grammar, and its left-recursive groups.
namespace unleft::detail {

/// Its grammar has no markers and no names.
struct peg_calls : peg_graph {
    left_corners corners;

    constexpr int group_of(symbol_id symbol) const { return corners.parts.of.data[symbol]; }

    /// Where the first member of its head's group is that `p` can begin with, from `at` on; or `none`.
    constexpr int left_call(const production& p, int at) const {
        for (; at != p.end; ++at) {
            if (group_of(g.items.data[at]) == group_of(p.head)) return at;
            if (!corners.is_nullable(g.items.data[at])) break;
        }
        return none;
    }
    constexpr int left_call(const production& p) const { return left_call(p, p.begin); }

    constexpr bool is_nullable_from(const production& p, int at) const {
        while (at != p.end && corners.is_nullable(g.items.data[at])) ++at;
        return at == p.end;
    }

    constexpr auto stored(auto& keep) { return keep(static_cast<peg_graph&>(*this), corners); }
};

/// Why some rules cannot be rewritten.
struct peg_problem {
    peg_refusal kind;
    symbol_id rule;
};

inline constexpr peg_problem no_peg_problem{.kind = peg_refusal::no_refusal, .rule = none};

} // namespace unleft::detail
