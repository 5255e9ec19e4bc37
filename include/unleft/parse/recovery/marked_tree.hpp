#pragma once

#include <unleft/parse/recovery/mended_input.hpp>
#include <unleft/parse/results/recovered.hpp>
#include <unleft/parse/results/tree.hpp>

#include <optional>
#include <utility>

namespace unleft::detail {

/// Makes the tree of mended input. Skipped tokens are leaves of the lowest node that spans them.
template <class Lexer>
class marked_tree {
public:
    explicit marked_tree(const mended_input<Lexer>& mended) : in_(mended), out_(mended.p, mended.lexer) {}

    /// Nothing if it is too large.
    std::optional<tree> make() {
        for (buffer<visit> path(1, {in_.tree.root(), 0, 0}); fits_ && !path.empty();) {
            const slice<int> children = in_.tree.children_of(path.back().node);
            if (path.back().children_done == children.size) {
                close(path.pop());
                continue;
            }
            const int child = children[path.back().children_done++];
            const auto& next = in_.tree.nodes[child];
            if (next.is_token() || next.begin != next.end) skip_to(in_.taken[next.first_token()].input);
            if (next.is_token())
                add_token(child);
            else
                path.push({child, 0, out_.orphan_count()});
        }
        if (!fits_) return std::nullopt;
        return out_.take();
    }

private:
    struct visit {
        int node;
        int children_done;
        int first_orphan;
    };

    void close(const visit& done) {
        source_range range = in_.range_of(done.node);
        if (const int last = in_.input.size - 1; done.node == in_.tree.root() && !in_.errors.empty() && last != 0) {
            skip_to(last);
            if (range.begin > in_.input[0].begin) range.begin = in_.input[0].begin;
            if (range.end < in_.input[last - 1].end) range.end = in_.input[last - 1].end;
        }
        fits_ = fits_ && out_.add_parent(in_.tree.nodes[done.node].production, done.first_orphan, range);
    }

    void add_token(int node) {
        const int index = in_.tree.nodes[node].first_token();
        const taken_token token = in_.taken[index];
        if (!token.is_inserted) {
            fits_ = fits_ && out_.add_token(token.kind, in_.range_of(node), leaf_mark::read);
            next_ = token.kind == end_token ? token.input : token.input + 1;
            return;
        }
        const leaf_mark mark = in_.is_error_symbol(index) ? leaf_mark::error : leaf_mark::inserted;
        fits_ = fits_ && out_.add_leaf(token.kind, in_.range_of(node), mark, in_.marks.text(token.kind));
        if (mark == leaf_mark::error) skip_to(in_.taken[index + 1].input);
    }

    void skip_to(int token) {
        for (; fits_ && next_ < token; ++next_)
            fits_ = out_.add_token(in_.input_kinds[next_], in_.input[next_], leaf_mark::skipped);
    }

    const mended_input<Lexer>& in_;
    tree_builder<Lexer> out_;
    int next_ = 0; // the first token of the input that is not yet in the tree
    bool fits_ = true;
};

template <class Lexer>
recovered<tree> recovered_tree(const program& p, const wording& words, workspace_pool& pool, const Lexer& lexer,
                               int max_depth) {
    mended_input<Lexer> mended(p, words, pool, lexer, max_depth);
    std::optional<tree> found = mended.has_tree ? marked_tree<Lexer>(mended).make() : std::nullopt;
    if (mended.has_tree && !found) mended.add_failure(error_access::with_message(too_large_for_a_tree), 0);
    return {std::move(found), std::move(mended.errors), mended.has_given_up};
}

} // namespace unleft::detail
