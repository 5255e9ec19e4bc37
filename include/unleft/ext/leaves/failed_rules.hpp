#pragma once

#include <unleft/ext/leaves/leaf_parse.hpp>
#include <unleft/support/pair_map.hpp>

// Which of the rules as written have failed at a syntax error. The rewritten program cannot say. So each leaf that is
// missing is supplied in turn, the sentence is completed, and its tree shows the rules that have needed that leaf.
namespace unleft::detail {

/// The input up to its furthest failure, then one leaf that is not there, and then whatever ends a sentence. From that
/// failure on, all that can be empty is.
class completed_input {
public:
    furthest_failure needed; // the other leaves that could have been supplied

    /// With `none`, nothing is supplied.
    completed_input(const program& p, leaf_input& real, position furthest, token_kind supplied)
        : needed(p), p_(p), real_(real), furthest_(furthest), supplied_(supplied) {}

    position after(token_kind kind, position at) {
        if (at == end() || (plain(at) == furthest_ && kind == supplied_)) return end();
        const position next = kind == end_token ? no_position : real_.after(kind, at);
        if (next <= furthest_) return next;
        needed.note(kind, plain(at));
        return no_position;
    }

    position enter(const choice& among, int alternative, position at) {
        if (plain(at) < furthest_) return real_.enter(among, alternative, at);
        const bool can_be_empty = among.rule().guarded_end != among.rule().end;
        return can_be_empty && !p_.alternatives[alternative].is_nullable ? no_position : at;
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
/// a shorter match at its place has not failed. `matters` says, by symbol, which rules are asked for.
template <class = void>
class failed_rules {
public:
    buffer<failed_rule> rules;

    failed_rules(const program& p, leaf_parse& parse, const bool* matters)
        : p_(p), at_(parse.input.furthest.at), matters_(matters) {
        const buffer<set_word> missing = missing_leaves(parse.input);
        note_matches(parse.tree);
        bool is_first = true;
        for (token_kind kind = 0; kind != p.unknown_token() && (is_first || !rules.empty()); ++kind) {
            if (!has(missing.data, kind)) continue;
            completed_input input(p_, parse.input, at_, kind);
            const recorded_derivation tree = derive(input);
            if (tree.nodes.empty()) continue;
            note_matches(tree);
            if (std::exchange(is_first, false))
                rules = unfinished_in(tree);
            else
                keep_those_in(set_of(unfinished_in(tree)), true);
            keep_those_in(matched_, false);
        }
    }

private:
    /// A further operator is expected too, but it is not missing.
    buffer<set_word> missing_leaves(leaf_input& real) const {
        completed_input input(p_, real, at_, none);
        derive(input);
        return input.needed.at == at_ ? input.needed.expected : buffer<set_word>(p_.first.width, 0);
    }

    /// It is empty if there is no sentence.
    recorded_derivation derive(completed_input& input) const {
        buffer<set_word> unused(p_.first.width, 0);
        progress state{.expected = unused.data, .at = 0, .depth_left = unlimited_depth};
        recorded_derivation tree(p_);
        if (!derive_by_gll<false>(p_, input, tree, state, extent::whole_input)) tree.clear();
        return tree;
    }

    bool matters(const derivation_node& node) const { return !node.is_token() && matters_[p_.head[node.production]]; }

    buffer<failed_rule> unfinished_in(const recorded_derivation& tree) const {
        buffer<failed_rule> found;
        for (const derivation_node& node : tree.nodes)
            if (matters(node) && node.range.begin <= at_ && node.range.end > at_)
                found.push({p_.head[node.production], node.range.begin});
        return found;
    }

    void note_matches(const recorded_derivation& tree) {
        for (const derivation_node& node : tree.nodes)
            if (matters(node) && node.range.end <= at_) add(matched_, {p_.head[node.production], node.range.begin});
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
    position at_;
    const bool* matters_;
    pair_map matched_;
};

} // namespace unleft::detail
