#pragma once

#include <unleft/parse/errors/punctuation.hpp>
#include <unleft/parse/recovery/completion.hpp>
#include <unleft/parse/recovery/listed_tokens.hpp>

// Which bracket or keyword is open at a token. A derivation pairs them, so that `do` in `while x do` opens nothing of
// its own, and `<` does only where it is a bracket.
namespace unleft::detail {

/// Indices of tokens.
struct bracket_pair {
    int opener = none;
    int closer = none;
};

template <class OnUse = void>
class bracket_finder {
public:
    bracket_finder(const recorded_derivation& tree, const punctuation<OnUse>& marks)
        : tree_(tree), marks_(marks), parents_(tree.parents()) {
        for (int index = 0; index != tree.nodes.size; ++index) {
            const token_kind kind = tree.nodes[index].kind;
            if (kind == none || (!marks.is_closer(kind) && marks.opening_bracket_for(kind) == 0)) continue;
            if (const int opener = opener_for(index); opener != none)
                pairs_.push({first_token_of(tree.nodes[opener]), first_token_of(tree.nodes[index])});
        }
    }

    /// The innermost pair that opens before the token, and does not close before it.
    bracket_pair around(int token) const {
        for (const bracket_pair& pair : pairs_)
            if (pair.opener < token && pair.closer >= token) return pair;
        return {};
    }

private:
    /// The opener may stand a rule or two further out, as Lua's `function` does for the `end` of a `funcbody`.
    int opener_for(int closer) const {
        constexpr int most_levels = 3;
        const char bracket = marks_.opening_bracket_for(tree_.nodes[closer].kind);
        for (int level = 0, child = closer; level != most_levels && child != tree_.root(); ++level) {
            const slice<int> siblings = tree_.children_of(parents_[child]);
            int count = 0;
            while (siblings[count] != child) ++count;
            const slice<int> before{.data = siblings.data, .size = count};
            if (bracket == 0 && level == 0 && !is_last_token_after_content(siblings, count)) return none;
            const int found = bracket != 0 ? last_bracket(before, bracket) : leading_keyword(before, level != 0);
            if (found != none || bracket == '<') return found;
            child = parents_[child];
        }
        return none;
    }

    /// `then` closes nothing, since `end` is yet to come; nor does the second of two keywords.
    bool is_last_token_after_content(slice<int> siblings, int index) const {
        for (int later = index + 1; later != siblings.size; ++later)
            if (tree_.nodes[siblings[later]].is_token()) return false;
        return index == 0 || !tree_.nodes[siblings[index - 1]].is_token();
    }

    int last_bracket(slice<int> nodes, char bracket) const {
        for (int index = nodes.size; index-- != 0;)
            if (const token_kind kind = tree_.nodes[nodes[index]].kind;
                kind != none && marks_.text(kind) == std::string_view(&bracket, 1))
                return nodes[index];
        return none;
    }

    /// The first token, unless that is a bracket; or the last of the literals that begin there, as in `local function`.
    int leading_keyword(slice<int> nodes, bool takes_last) const {
        int found = none;
        for (const int index : nodes) {
            const token_kind kind = tree_.nodes[index].kind;
            if (kind == none && found == none) continue;
            if (kind == none || marks_.is_opening_bracket(kind)) break;
            if (found != none && !(takes_last && marks_.is_literal(kind))) break;
            found = index;
        }
        return found;
    }

    const recorded_derivation& tree_;
    const punctuation<OnUse>& marks_;
    buffer<int> parents_;        // by node
    buffer<bracket_pair> pairs_; // in the order of their closers
};

/// For tokens that begin a sentence. It adds those that complete it to `kinds`.
template <class OnUse = void>
bracket_pair innermost_open_after(const program& p, const wording& words, buffer<token_kind>& kinds) {
    const int count = kinds.size;
    workspace_pool pool;
    {
        const workspace_pool::lease space(&pool, p);
        stack_graph<OnUse> graph(p, (*space).recogniser, count);
        stacks_id stacks = graph.start();
        for (const token_kind kind : kinds)
            if ((stacks = graph.after(stacks, kind)) == none) return {};
        completion<OnUse> rest(p, (*space).recogniser, graph, words.error_kind);
        kinds.append(rest.tokens_for(stacks, longest_completion(count)).all());
    }
    kinds.push(end_token);
    recorded_derivation tree(p);
    if (!derive_listed<OnUse>(p, pool, kinds.all(), unlimited_depth, tree).succeeded()) return {};
    const punctuation<OnUse> marks(p, words);
    return bracket_finder<OnUse>(tree, marks).around(count);
}

} // namespace unleft::detail
