#pragma once

#include <unleft/parse/recovery/repaired_input.hpp>

#include <vector>

namespace unleft::detail {

/// What actions get to see of the input.
struct value_flow {
    buffer<int> gives_value; // by symbol
    buffer<int> passes_text; // by production: a literal's text goes to its action, or into its value

    constexpr auto stored(auto& keep) { return keep(gives_value, passes_text); }
};

/// Runs the actions of all that is sound in repaired input, so that none gets a value that was made up.
///
/// A token that has been put in is *spoilt*, unless it is a mere delimiter; so is a node with a spoilt child. But a
/// list does without a spoilt item. The sound parts of what is spoilt still run, on stacks that are then thrown away.
template <class Lexer, class Values, class Actions>
class partial_values {
public:
    partial_values(repaired_input<Lexer>& repaired, const value_flow& flow, Actions& actions)
        : in_(repaired), p_(repaired.p), flow_(flow), actions_(actions), is_reduced_(p_.head.size, 0),
          parents_(in_.tree.parents()) {
        for (const instruction& step : p_.code)
            if (step.what == operation::reduce) is_reduced_[step.operand] = 1;
        for (int node = 0; node != in_.tree.nodes.size; ++node) uses_.push(use_of(node));
    }

    /// Returns the stacks, if they hold the root's value.
    Values* run() {
        stacks_.emplace_back(in_.lexer, actions_);
        path_.push({in_.tree.root(), 0, true, false});
        for (;;) {
            visit& top = path_.back();
            if (const slice<int> children = in_.tree.children_of(top.node); top.children_done != children.size) {
                enter(children[top.children_done++], uses_[top.node]);
                continue;
            }
            if (!reduce()) return nullptr;
            const visit done = path_.pop();
            if (path_.empty()) return done.has_failed || uses_[done.node].is_spoilt() ? nullptr : &stacks_.back();
            if (done.has_own_stacks) stacks_.pop_back();
        }
    }

private:
    static constexpr int all = -2;

    /// What becomes of a node: some of its children are `kept`, and then reduced by a production.
    struct use {
        int kept;       // `all`, one node, or `none`
        int production; // or `none`
        bool has_input; // not all its tokens have been put in

        bool is_spoilt() const { return kept == none; }
    };

    struct visit {
        int node;
        int children_done;
        bool has_own_stacks;
        bool has_failed; // an action has, in it
    };

    use use_of(int node) const {
        const auto& entry = in_.tree.nodes[node];
        const bool gives_value = flow_.gives_value[in_.tree.symbol_of(node)] != 0;
        if (entry.is_token()) {
            const int token = first_token_of(entry);
            if (!in_.taken[token].is_inserted || in_.is_error_symbol(token)) return {all, none, true};
            const bool is_seen = gives_value || flow_.passes_text[in_.tree.nodes[parents_[node]].production] != 0;
            return {is_seen || !in_.marks.is_delimiter(entry.kind) ? none : all, none, false};
        }
        bool has_input = false;
        bool has_spoilt_child = false;
        for (const int child : in_.tree.children_of(node)) {
            has_input = has_input || uses_[child].has_input;
            has_spoilt_child = has_spoilt_child || uses_[child].is_spoilt();
        }
        if (has_spoilt_child) return use_of_list(node, has_input);
        const bool is_made_up = gives_value && !has_input && entry.range.begin != entry.range.end;
        return is_made_up ? use{none, none, false} : use{all, entry.production, has_input};
    }

    /// For L → L x or L → x L, with any separators. It keeps the list, or else begins one anew by L → x.
    use use_of_list(int node, bool has_input) const {
        const use spoilt{none, none, has_input};
        const int head = in_.tree.symbol_of(node);
        const slice<int> children = in_.tree.children_of(node);
        const int list = in_.tree.symbol_of(children[0]) == head ? children[0] : children[children.size - 1];
        if (in_.tree.symbol_of(list) != head) return spoilt;
        int item = none;
        for (const int child : children) {
            const token_kind kind = in_.tree.nodes[child].kind;
            if (child == list || (kind != none && in_.marks.is_separator(kind))) continue;
            if ((kind != none && in_.marks.is_literal(kind)) || (item != none && p_.is_bracket[head] == 0))
                return spoilt;
            item = child;
        }
        if (!uses_[list].is_spoilt()) return {list, none, has_input};
        if (item == none || uses_[item].is_spoilt() || p_.is_bracket[head] != 0) return spoilt;
        const int base = unit_production(in_.tree.nodes[node].production, in_.tree.symbol_of(item));
        return base == none ? spoilt : use{item, base, has_input};
    }

    /// The alternative beside `sibling` that is only the symbol, or `none`.
    int unit_production(int sibling, int symbol) const {
        int production = sibling;
        while (production != 0 && p_.head[production - 1] == p_.head[sibling]) --production;
        for (; production != p_.head.size && p_.head[production] == p_.head[sibling]; ++production)
            if (is_reduced_[production] != 0 && p_.child_count(production) == 1 &&
                p_.children[p_.first_child[production]] == symbol)
                return production;
        return none;
    }

    void enter(int child, const use& of_parent) {
        const bool is_kept = of_parent.kept == all || of_parent.kept == child;
        if (const auto& entry = in_.tree.nodes[child]; entry.is_token()) {
            if (is_kept) stacks_.back().shift(entry.kind, in_.range_of(entry));
            return;
        }
        if (!is_kept) stacks_.emplace_back(in_.lexer, actions_);
        path_.push({child, 0, !is_kept, false});
    }

    /// An action that fails leaves its arguments on the stacks, so all that waits for it there is lost.
    /// Returns false if there are too many errors.
    bool reduce() {
        const visit top = path_.back();
        const int production = uses_[top.node].production;
        if (production == none || top.has_failed ||
            stacks_.back().reduce(production, 0, in_.range_of(in_.tree.nodes[top.node])))
            return true;
        for (int at = path_.size - 1; !path_[at].has_failed; --at) {
            path_[at].has_failed = true;
            if (path_[at].has_own_stacks) break;
        }
        return actions_.failure && in_.add_failure(*actions_.failure, actions_.failure_at);
    }

    repaired_input<Lexer>& in_;
    const program& p_;
    const value_flow& flow_;
    Actions& actions_;
    buffer<int> is_reduced_; // by production
    buffer<int> parents_;    // by node
    buffer<use> uses_;       // by node
    buffer<visit> path_;
    std::vector<Values> stacks_;
};

} // namespace unleft::detail
