#pragma once

#include <unleft/grammar/limits.hpp>
#include <unleft/parse/derivation/sink.hpp>
#include <unleft/parse/plan/program.hpp>

#include <cassert>

namespace unleft::detail {

struct derivation_node {
    source_range range;
    token_kind kind; // `none` for a rule
    int production;  // `none` for a token
    int first_child;
    int parent;

    constexpr bool is_token() const { return production == none; }
};

/// The sink that keeps a derivation, for those who may act only when the whole of it is known: recovery and the
/// adapters. Unlike a user's `tree`, it has the helper rules of EBNF, and no text.
template <class = void>
class basic_recorded_derivation {
public:
    buffer<derivation_node> nodes; // each after its children

    explicit basic_recorded_derivation(const program& p) : p_(&p) {}

    void clear() { nodes.size = children_.size = orphans_.size = 0; }

    bool shift(token_kind kind, source_range range) { return add({range, kind, none, 0, none}); }

    bool reduce(int production, int skipped, source_range range) {
        const int count = p_->child_count(production);
        assert(count <= orphans_.size && "children come before their parent");
        put_skipped_first(orphans_, count, skipped);
        const slice<int> children = orphans_.part(orphans_.size - count, orphans_.size);
        for (const int child : children) nodes[child].parent = nodes.size;
        children_.append(children);
        orphans_.size -= count;
        return add({range, none, production, children_.size - count, none});
    }

    int root() const { return nodes.size - 1; }

    slice<int> children_of(int index) const {
        const derivation_node& parent = nodes[index];
        if (parent.is_token()) return {};
        return children_.part(parent.first_child, parent.first_child + p_->child_count(parent.production));
    }

    int symbol_of(int index) const {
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
    bool add(const derivation_node& node) {
        orphans_.push(nodes.size);
        nodes.push(node);
        return nodes.size <= limits::tree_nodes;
    }

    const program* p_;
    buffer<int> children_;
    buffer<int> orphans_; // nodes that have no parent yet
};
using recorded_derivation = basic_recorded_derivation<>;

} // namespace unleft::detail
