#pragma once

#include <unleft/parse/recovery/repaired_input.hpp>
#include <unleft/parse/results/recovered.hpp>
#include <unleft/parse/results/tree.hpp>

#include <optional>
#include <utility>

namespace unleft::detail {

/// Makes the tree of repaired input. Skipped tokens are terminals of the lowest node that spans them.
template <class Lexer>
class marked_tree {
public:
    explicit marked_tree(const repaired_input<Lexer>& repaired) : in_(repaired), out_(repaired.p, repaired.lexer) {}

    /// Nothing if it is too large.
    std::optional<tree> make() {
        if (!in_.tree.replay(*this)) return std::nullopt;
        return out_.take();
    }

    // For `recorded_derivation::replay`.

    void open(const derivation_node& node) {
        if (!is_root(node) && node.range.begin != node.range.end) skip_to(in_.taken[first_token_of(node)].input);
        first_orphans_.push(out_.orphan_count());
    }

    bool token(const derivation_node& node) {
        const int index = first_token_of(node);
        const taken_token taken = in_.taken[index];
        skip_to(taken.input);
        if (!taken.is_inserted) {
            next_ = taken.kind == end_token ? taken.input : taken.input + 1;
            return fits_ && out_.add_token(taken.kind, in_.range_of(node), terminal_mark::read);
        }
        const terminal_mark mark = in_.is_error_symbol(index) ? terminal_mark::error : terminal_mark::inserted;
        fits_ = fits_ && out_.add_terminal(taken.kind, in_.range_of(node), mark, in_.marks.text(taken.kind));
        if (mark == terminal_mark::error) skip_to(in_.taken[index + 1].input);
        return fits_;
    }

    bool close(const derivation_node& node) {
        source_range range = in_.range_of(node);
        if (const int last = in_.input.size - 1; is_root(node) && !in_.errors.empty() && last != 0) {
            skip_to(last);
            if (const position begin = in_.range_of_token(0).begin; range.begin > begin) range.begin = begin;
            if (const position end = in_.range_of_token(last - 1).end; range.end < end) range.end = end;
        }
        return fits_ && out_.add_parent(node.production, first_orphans_.pop(), range);
    }

private:
    bool is_root(const derivation_node& node) const { return &node == &in_.tree.nodes.back(); }

    void skip_to(int token) {
        for (; fits_ && next_ < token; ++next_)
            fits_ = out_.add_token(in_.input_kinds[next_], in_.range_of_token(next_), terminal_mark::skipped);
    }

    const repaired_input<Lexer>& in_;
    tree_builder<Lexer> out_;
    buffer<int> first_orphans_; // of each node that is open
    int next_ = 0;              // the first token of the input that is not yet in the tree
    bool fits_ = true;
};

template <class Lexer>
recovered<tree> recovered_tree(const program& p, const wording& words, workspace_pool& pool, const Lexer& lexer,
                               int max_depth) {
    repaired_input<Lexer> repaired(p, words, pool, lexer, max_depth);
    std::optional<tree> found = repaired.has_tree ? marked_tree<Lexer>(repaired).make() : std::nullopt;
    if (repaired.has_tree && !found) repaired.add_failure(error_access::with_message(too_large_for_a_tree), 0);
    return {std::move(found), std::move(repaired.errors), repaired.has_given_up};
}

} // namespace unleft::detail
