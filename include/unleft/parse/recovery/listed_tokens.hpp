#pragma once

#include <unleft/parse/derivation/recorded_derivation.hpp>
#include <unleft/parse/engine/derive.hpp>

namespace unleft::detail {

/// A lexer over a list of tokens, which ends with the end of the input.
///
/// Tokens that have been put in take no room in the text, so places are counted in *edges*: the token i begins at the
/// edge 2i + 1 and ends at 2i + 2.
struct listed_tokens {
    slice<token_kind> kinds;

    static constexpr int token_after(position edge) { return static_cast<int>(edge / 2); }

    constexpr lookahead look(position at) const {
        const token_kind kind = token_after(at) < kinds.size ? kinds[token_after(at)] : end_token;
        return {.kind = kind, .begin = at | 1U, .end = (at | 1U) + (kind == end_token ? 0 : 1)};
    }
};

/// In a derivation of listed tokens.
constexpr int first_token_of(const derivation_node& node) {
    return listed_tokens::token_after(node.range.begin);
}

struct listed_outcome {
    stop_reason reason = stop_reason::no_failure;
    int failed_at = 0; // the token
    buffer<set_word> expected;

    constexpr bool succeeded() const { return reason == stop_reason::no_failure; }
};

/// Replaces `tree` by the derivation of the tokens.
template <class OnUse = void>
listed_outcome derive_listed(const program& p, workspace_pool& pool, slice<token_kind> kinds, int max_depth,
                             recorded_derivation& tree) {
    tree.clear();
    listed_outcome found{.expected = buffer<set_word>(p.first.width, 0)};
    progress state{.expected = found.expected.data, .at = 0, .depth_left = max_depth};
    const std::conditional_t<true, listed_tokens, OnUse> lexer{kinds};
    if (derive<all_engines>(p, pool, lexer, tree, state, extent::whole_input)) return found;
    assert(state.reason != stop_reason::no_failure && "an engine that fails says why");
    found.reason = state.reason;
    found.failed_at = listed_tokens::token_after(state.at);
    return found;
}

} // namespace unleft::detail
