#include <unleft/ext/leaves/leaf_parse.hpp>
#include <unleft/parse/plan/planning.hpp>

#include <helpers/grammars.hpp>
#include <helpers/reference.hpp>

#include <doctest/doctest.h>

#include <set>
#include <string>
#include <utility>
#include <vector>

namespace unleft::test {
namespace {

using detail::position;

/// For each of the leaves a, b, c and each position, where the leaf ends. Leaves overlap, and some are empty.
using lattice = std::vector<std::vector<position>>;
constexpr position input_size = 5;

lattice random_lattice(dice& random) {
    lattice ends(3, std::vector<position>(input_size + 1, detail::no_position));
    for (std::vector<position>& leaf : ends)
        for (position at = 0; at <= input_size; ++at)
            if (const position end = at + static_cast<position>(random.roll(0, 2));
                end <= input_size && random.chance(70))
                leaf[at] = end;
    return ends;
}

/// By rule and position, all the positions where the rule can end.
using reach = std::vector<std::vector<std::set<position>>>;

std::set<position> ends_of(const std::vector<int>& body, position begin, const lattice& leaves, const reach& known) {
    std::set<position> ends{begin};
    for (const int symbol : body) {
        for (const position at : std::exchange(ends, {})) {
            if (symbol >= 0)
                ends.merge(std::set(known[static_cast<std::size_t>(symbol)][at]));
            else if (const position end = leaves[static_cast<std::size_t>(letter_of(symbol)) - 'a'][at];
                     end != detail::no_position)
                ends.insert(end);
        }
    }
    return ends;
}

position longest_sentence(const simple_grammar& g, const lattice& leaves) {
    reach known(g.names.size(), std::vector<std::set<position>>(input_size + 1));
    for (reach before; before != known;) {
        before = known;
        for (const auto& [head, body] : g.productions)
            for (position at = 0; at <= input_size; ++at) known[head][at].merge(ends_of(body, at, leaves, known));
    }
    return known[0][0].empty() ? detail::no_position : *known[0][0].rbegin();
}

struct lattice_host final : detail::leaf_host {
    const detail::program& p;
    const lattice& leaves;
    std::set<std::pair<int, position>> tried;
    bool has_tried_twice = false;

    lattice_host(const detail::program& tables, const lattice& ends) : p(tables), leaves(ends) {}

    position end_of(int kind, position at) const {
        return leaves[static_cast<std::size_t>(p.name(p.terminal[kind]).front() - 'a')][at];
    }
    detail::leaf_match try_leaf(int kind, position at) override {
        has_tried_twice = has_tried_twice || !tried.emplace(kind, at).second;
        return {.end = end_of(kind, at)};
    }
    bool is_at_end(position at) override { return at == input_size; }
    bool may_be_empty(int /*kind*/) const override { return true; }
};

/// Accepts a replay only if it is a derivation of the grammar as written, with the right spans.
struct tree_check {
    const lattice_host& host;
    position at = 0;
    std::vector<std::vector<int>> children{{}};
    bool opened_in_place = true;

    void open(const detail::derivation_node& node) {
        opened_in_place = opened_in_place && node.range.begin == at;
        children.emplace_back();
    }
    bool leaf(const detail::derivation_node& node) {
        children.back().push_back(host.p.terminal[node.kind]);
        return node.range.begin == at && node.range.end == (at = host.end_of(node.kind, at));
    }
    bool close(const detail::derivation_node& node) {
        const auto body =
            host.p.children.part(host.p.first_child[node.production], host.p.first_child[node.production + 1]);
        const bool is_right = children.back() == std::vector(body.begin(), body.end());
        children.pop_back();
        children.back().push_back(host.p.head[node.production]);
        return is_right && opened_in_place && node.range.end == at;
    }
};

} // namespace

TEST_CASE("over leaves that overlap or are empty, the longest sentence is found, with a tree as written") {
    dice random(5);
    int sentences = 0;
    for (int round = 0; round != 400; ++round) {
        const simple_grammar g = random_grammar(random, {.terminals = 3});
        const detail::flat_grammar flat = grammar_of(g.text());
        const detail::planning plan = detail::finished(detail::planning(flat, {}));
        for (int input = 0; input != 5; ++input) {
            INFO(g.text(), "input ", input);
            const lattice leaves = random_lattice(random);
            lattice_host host(plan.result(), leaves);
            int calls = 0;
            detail::leaf_parse parse(plan.result(), host, 100, calls);
            const bool found = parse.find_sentence(true);
            REQUIRE(parse.error.empty());
            REQUIRE((found ? parse.at : detail::no_position) == longest_sentence(g, leaves));
            REQUIRE_FALSE(host.has_tried_twice);
            if (!found) continue;
            tree_check check{.host = host};
            REQUIRE(parse.tree.replay(check));
            REQUIRE(check.at == parse.at);
            REQUIRE(check.children == std::vector<std::vector<int>>{{flat.start}});
            ++sentences;
        }
    }
    CHECK(sentences > 1000);
}

} // namespace unleft::test
