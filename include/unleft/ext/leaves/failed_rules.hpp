#pragma once

#include <unleft/ext/leaves/leaf_parse.hpp>
#include <unleft/support/pair_map.hpp>

// Which of the rules as written have failed at a syntax error. The rewritten program cannot say. So each expected leaf
// in turn is supplied, the sentence is completed, and its tree shows the rules that have needed that leaf.
namespace unleft::detail {

/// The input up to its furthest failure, then one leaf that is not there, and then whatever ends a sentence.
class completed_input {
public:
    completed_input(const program& p, leaf_input& real, position furthest, token_kind supplied)
        : p_(p), real_(real), furthest_(furthest), supplied_(supplied) {}

    position after(token_kind kind, position at) {
        if (at == end() || (plain(at) == furthest_ && kind == supplied_)) return end();
        const position next = kind == end_token ? no_position : real_.after(kind, at);
        return next <= furthest_ ? next : no_position;
    }

    position enter(const choice& among, int alternative, position at) {
        if (at == end()) {
            const bool can_be_empty = among.rule().guarded_end != among.rule().end;
            return can_be_empty && !p_.alternatives[alternative].is_nullable ? no_position : at;
        }
        if (plain(at) == furthest_ && among.is_live(alternative, supplied_)) return at;
        return real_.enter(among, alternative, at);
    }

    static position begin_of_next(position at) { return at; }
    position plain(position at) const { return real_.plain(at); }
    int variant(position at) const { return real_.variant(at); }

private:
    position end() const { return furthest_ + 1; }

    const program& p_;
    leaf_input& real_;
    position furthest_;
    token_kind supplied_;
};

struct failed_rule {
    symbol_id head;
    position begin;
};

/// The rules that are unfinished at the furthest failure whichever leaf comes next, from the innermost on. One that has
/// a shorter match at its place has not failed.
template <class = void>
class failed_rules {
public:
    buffer<failed_rule> rules;

    failed_rules(const program& p, leaf_parse& parse) : p_(p), failure_(parse.input.furthest) {
        note_matches(parse.tree);
        bool is_first = true;
        for (token_kind kind = 0; kind != p.unknown_token(); ++kind) {
            if (!has(failure_.expected.data, kind)) continue;
            const recorded_derivation tree = completed_with(kind, parse.input);
            if (tree.nodes.empty()) continue;
            note_matches(tree);
            if (std::exchange(is_first, false))
                rules = unfinished_in(tree);
            else
                keep_those_in(set_of(unfinished_in(tree)), true);
        }
        keep_those_in(matched_, false);
    }

private:
    /// It is empty if precedence rules the leaf out.
    recorded_derivation completed_with(token_kind kind, leaf_input& real) const {
        completed_input input(p_, real, failure_.at, kind);
        buffer<set_word> unused(p_.first.width, 0);
        progress state{.expected = unused.data, .at = 0, .depth_left = unlimited_depth};
        recorded_derivation tree(p_);
        if (!derive_by_gll<false>(p_, input, tree, state, extent::whole_input)) tree.clear();
        return tree;
    }

    buffer<failed_rule> unfinished_in(const recorded_derivation& tree) const {
        buffer<failed_rule> found;
        for (const derivation_node& node : tree.nodes)
            if (!node.is_token() && node.range.begin <= failure_.at && node.range.end > failure_.at)
                found.push({p_.head[node.production], node.range.begin});
        return found;
    }

    void note_matches(const recorded_derivation& tree) {
        for (const derivation_node& node : tree.nodes)
            if (!node.is_token() && node.range.end <= failure_.at)
                add(matched_, {p_.head[node.production], node.range.begin});
    }

    void keep_those_in(const pair_map& set, bool wanted) {
        int kept = 0;
        for (const failed_rule rule : rules)
            if (holds(set, rule) == wanted) rules[kept++] = rule;
        rules.size = kept;
    }

    static pair_map set_of(const buffer<failed_rule>& list) {
        pair_map set;
        for (const failed_rule& rule : list) add(set, rule);
        return set;
    }

    static bool holds(const pair_map& set, const failed_rule& rule) {
        return set.find(rule.head, static_cast<int>(rule.begin)) != none;
    }

    static void add(pair_map& set, const failed_rule& rule) {
        if (!holds(set, rule)) set.add(rule.head, static_cast<int>(rule.begin), 0);
    }

    const program& p_;
    furthest_failure failure_;
    pair_map matched_;
};

} // namespace unleft::detail
