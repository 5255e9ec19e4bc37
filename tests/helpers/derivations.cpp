#include <helpers/derivations.hpp>
#include <helpers/grammars.hpp>

#include <unleft/top_down/deferred_markers.hpp>

#include <algorithm>
#include <iterator>
#include <sstream>
#include <stdexcept>
#include <vector>

namespace unleft::test {
namespace {

using detail::flat_grammar;
using detail::item;
using detail::production;

/// A leftmost derivation in progress.
struct derivation {
    std::vector<item> pending; // the next is last
    std::vector<item> stack;   // symbols of the original grammar
    std::vector<std::string> trees;
    std::size_t position = 0;
    detail::deferred_markers<> deferred = {};

    item take() {
        const item next = pending.back();
        pending.pop_back();
        return next;
    }

    void expand(const flat_grammar& g, const production& p) {
        for (int at = p.end; at-- != p.begin;) pending.push_back(g.items[at]);
    }
};

/// Checks a marker against the stack, and returns how many children were on it.
std::size_t reduce(const flat_grammar& original, const std::vector<bool>& nullable, detail::marker m,
                   std::vector<item>& stack) {
    const detail::slice<item> body = original.written_body(m.production);
    if (m.skipped > body.size) throw std::logic_error("a marker skips more children than there are");
    for (int child = body.size - 1; child >= m.skipped; --child, stack.pop_back())
        if (stack.empty() || stack.back() != body[child]) throw std::logic_error("a marker finds the wrong child");
    for (int child = 0; child != m.skipped; ++child)
        if (!nullable[index(body[child])]) throw std::logic_error("a marker skips a child that cannot be empty");
    stack.push_back(original.productions[m.production].head);
    return index(body.size - m.skipped);
}

/// For each rule, an alternative that leads to terminals only.
std::vector<const production*> ways_out(const flat_grammar& g) {
    std::vector<const production*> way(index(g.symbols.size));
    const auto ends = [&](item it) { return !g.is_rule(it) || way[index(it)] != nullptr; };
    for (bool changed = true; changed;) {
        changed = false;
        for (const item rule : g.rules) {
            for (const production& p : g.alternatives_of(rule)) {
                if (ends(rule) || !std::all_of(g.body(p).begin(), g.body(p).end(), ends)) continue;
                way[index(rule)] = &p;
                changed = true;
            }
        }
    }
    if (!std::all_of(g.rules.begin(), g.rules.end(), ends)) throw std::logic_error("a rule derives no sentence");
    return way;
}

void add_node(const flat_grammar& original, detail::marker m, std::size_t children, std::vector<std::string>& trees) {
    std::string node = '(' + std::string(original.name(original.productions[m.production].head));
    for (int child = 0; child != m.skipped; ++child)
        node += " (" + std::string(original.name(original.written_body(m.production)[child])) + ')';
    for (std::size_t child = trees.size() - children; child != trees.size(); ++child) node += ' ' + trees[child];
    trees.resize(trees.size() - children);
    trees.push_back(node + ')');
}

} // namespace

void check_markers(const flat_grammar& original, const flat_grammar& rewritten, dice& random) {
    const std::vector<bool> nullable = nullable_rules(simplified(original));
    const std::vector<const production*> way_out = ways_out(rewritten);
    for (const item rule : original.rules) {
        for (int fuel : {1, 3, 8, 20}) {
            derivation d;
            for (d.pending = {rule}; !d.pending.empty();) {
                const item next = d.take();
                if (next < 0) {
                    d.deferred.meet(rewritten.marker_of(next),
                                    [&](detail::marker m) { reduce(original, nullable, m, d.stack); });
                } else if (rewritten.is_terminal(next)) {
                    d.stack.push_back(next);
                } else {
                    const detail::slice<production> choices = rewritten.alternatives_of(next);
                    d.expand(rewritten, fuel-- > 0 ? choices[random.roll(0, choices.size - 1)] : *way_out[index(next)]);
                }
            }
            if (d.stack != std::vector{rule}) throw std::logic_error("the markers do not build the rule's tree");
        }
    }
}

std::set<std::string> trees_of(const flat_grammar& original, const flat_grammar& rewritten,
                               const std::string& sentence) {
    std::istringstream stream(sentence);
    const std::vector<std::string> words(std::istream_iterator<std::string>(stream), {});
    const std::vector<bool> nullable = nullable_rules(simplified(original));
    std::set<std::string> found;
    for (std::vector<derivation> open{{.pending = {original.start}, .stack = {}, .trees = {}}}; !open.empty();) {
        derivation d = std::move(open.back());
        open.pop_back();
        if (d.pending.empty()) {
            if (d.position == words.size()) found.insert(d.trees.back());
        } else if (const item next = d.take(); next < 0) {
            d.deferred.meet(rewritten.marker_of(next), [&](detail::marker m) {
                add_node(original, m, reduce(original, nullable, m, d.stack), d.trees);
            });
            open.push_back(std::move(d));
        } else if (rewritten.is_rule(next)) {
            for (const production& p : rewritten.alternatives_of(next)) open.emplace_back(d).expand(rewritten, p);
        } else if (d.position != words.size() && words[d.position] == rewritten.name(next)) {
            d.stack.push_back(next);
            d.trees.push_back(words[d.position++]);
            open.push_back(std::move(d));
        }
    }
    return found;
}

} // namespace unleft::test
