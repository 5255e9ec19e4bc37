#pragma once

#include <unleft/grammar/limits.hpp>
#include <unleft/parse/derivation/sink.hpp>
#include <unleft/parse/plan/program.hpp>

#include <cassert>
#include <string_view>

namespace unleft::detail {

struct derivation_node {
    source_range range;
    token_kind kind; // `none` for a rule
    int production;  // negative for a token
    int first;       // among the children; for a token in a user's `tree`, in its text
    int count;

    constexpr bool is_token() const { return production < 0; }
};

/// The one form of a tree. As a sink it keeps a whole derivation, for those who may act only when all of it is known:
/// recovery and the adapters. A user's `tree` is one too, without the helper rules of EBNF.
template <class = void>
class basic_recorded_derivation {
public:
    buffer<derivation_node> nodes; // each after its children
    buffer<int> orphans;           // nodes that have no parent yet

    constexpr explicit basic_recorded_derivation(const program& p) : p_(&p) {}

    constexpr void clear() { nodes.size = children_.size = orphans.size = 0; }

    constexpr void make_room(int more_nodes) {
        nodes.make_room(more_nodes);
        children_.make_room(more_nodes);
    }

    // These return false past the limit on nodes.

    constexpr bool shift(token_kind kind, source_range range) { return add({range, kind, none, 0, 0}); }

    constexpr bool reduce(int production, int skipped, source_range range) {
        const int count = p_->child_count(production);
        put_skipped_first(orphans, count, skipped);
        return add_parent(production, orphans.size - count, range);
    }

    /// Its children are the orphans from `first` on.
    constexpr bool add_parent(int production, int first, source_range range) {
        assert(first >= 0 && "children come before their parent");
        const derivation_node parent{range, none, production, children_.size, orphans.size - first};
        for (int at = first; at != orphans.size; ++at) children_.push(orphans[at]);
        orphans.size = first;
        return add(parent);
    }

    constexpr bool add(const derivation_node& node) {
        orphans.push(nodes.size);
        nodes.push(node);
        return nodes.size <= limits::tree_nodes;
    }

    constexpr int root() const { return nodes.size - 1; }

    constexpr slice<int> children_of(int index) const {
        const derivation_node& parent = nodes[index];
        if (parent.is_token()) return {};
        return children_.part(parent.first, parent.first + parent.count);
    }

    /// By node; `none` for the root.
    buffer<int> parents() const {
        buffer<int> found(nodes.size, none);
        for (int parent = 0; parent != nodes.size; ++parent)
            for (const int child : children_of(parent)) found[child] = parent;
        return found;
    }

    constexpr std::string_view name_of(int index) const { return p_->name(symbol_of(index)); }

    constexpr int symbol_of(int index) const {
        return nodes[index].is_token() ? p_->terminal[nodes[index].kind] : p_->head[nodes[index].production];
    }

    /// From left to right: `open` and `close` around each rule's children, and `token`. It ends when one gives false.
    template <class Visitor>
    bool replay(Visitor& visit) const {
        for (buffer<int> pending(1, root()); !pending.empty();) { // ~n closes the node n
            const int next = pending.pop();
            if (next < 0) {
                if (!visit.close(nodes[~next])) return false;
            } else if (nodes[next].is_token()) {
                if (!visit.token(nodes[next])) return false;
            } else {
                visit.open(nodes[next]);
                pending.push(~next);
                const slice<int> children = children_of(next);
                for (int child = children.size - 1; child >= 0; --child) pending.push(children[child]);
            }
        }
        return true;
    }

private:
    const program* p_;
    buffer<int> children_;
};
using recorded_derivation = basic_recorded_derivation<>;

} // namespace unleft::detail
