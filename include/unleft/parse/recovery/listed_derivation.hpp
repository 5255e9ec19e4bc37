#pragma once

#include <unleft/parse/engine/derive.hpp>

namespace unleft::detail {

/// A derivation of listed tokens, with the helper rules of EBNF. It is also the sink that records it.
///
/// Tokens that have been put in take no room in the text, so places are counted in *edges*: the token i begins at the
/// edge 2i + 1 and ends at 2i + 2.
template <class OnUse = void>
class listed_derivation {
public:
    struct node {
        int production; // `none` for a token
        token_kind kind;
        int begin;
        int end;
        int first_child;
        int parent;

        bool is_token() const { return production == none; }
        int first_token() const { return begin / 2; }
    };

    buffer<node> nodes; // each after its children

    // After a failure.
    buffer<set_word> expected;
    stop_reason reason = stop_reason::no_failure;
    int failed_at = 0; // the token

    explicit listed_derivation(const program& p) : p_(p) {}

    /// `kinds` end with the end of the input.
    bool derive(workspace_pool& pool, slice<token_kind> kinds, int max_depth) {
        nodes.size = children_.size = orphans_.size = 0;
        expected = buffer<set_word>(p_.first.width, 0);
        const listed_tokens lexer{kinds};
        token_stream input(lexer);
        progress state{.expected = expected.data, .at = 0, .depth_left = max_depth};
        const bool succeeded = p_.is_predictive ? derive_by_prediction(p_, input, *this, state)
                                                : derive_quickly(p_, pool, lexer, *this, state, extent::whole_input);
        reason = state.reason;
        failed_at = static_cast<int>(state.at / 2);
        return succeeded;
    }

    int root() const { return nodes.size - 1; }

    slice<int> children_of(int index) const {
        const node& parent = nodes[index];
        if (parent.is_token()) return {};
        return children_.part(parent.first_child, parent.first_child + p_.child_count(parent.production));
    }

    int symbol_of(int index) const {
        return nodes[index].is_token() ? p_.terminal[nodes[index].kind] : p_.head[nodes[index].production];
    }

    bool shift(token_kind kind, source_range range) { return add(none, kind, range, 0); }

    bool reduce(int production, int skipped, source_range range) {
        const int count = p_.child_count(production);
        put_skipped_first(orphans_, count, skipped);
        const slice<int> children = orphans_.part(orphans_.size - count, orphans_.size);
        for (const int child : children) nodes[child].parent = nodes.size;
        children_.append(children);
        orphans_.size -= count;
        return add(production, none, range, children_.size - count);
    }

private:
    struct listed_tokens {
        slice<token_kind> kinds;

        lookahead look(position at) const {
            const auto index = static_cast<int>(at / 2);
            const token_kind kind = index < kinds.size ? kinds[index] : end_token;
            return {.kind = kind, .begin = at | 1U, .end = (at | 1U) + (kind == end_token ? 0 : 1)};
        }
    };

    bool add(int production, token_kind kind, source_range range, int first_child) {
        orphans_.push(nodes.size);
        nodes.push({production, kind, static_cast<int>(range.begin), static_cast<int>(range.end), first_child, none});
        return nodes.size <= limits::tree_nodes;
    }

    const program& p_;
    buffer<int> children_;
    buffer<int> orphans_; // nodes that have no parent yet
};

} // namespace unleft::detail
