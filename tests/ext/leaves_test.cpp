#include <unleft/ext/leaves/failed_rules.hpp>
#include <unleft/ext/leaves/leaf_parse.hpp>
#include <unleft/parse/plan/planning.hpp>

#include <helpers/grammars.hpp>
#include <helpers/reference.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <map>
#include <set>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace unleft::test {
namespace {

using detail::position;

/// For each of the leaves a, b, c and each position, where the leaf ends. Leaves overlap, and some are empty.
using lattice = std::vector<std::vector<position>>;
constexpr position throws = detail::no_position - 1;
constexpr position raises = detail::no_position - 2; // a syntax error, as from `must`

struct syntax_error : std::runtime_error {
    using runtime_error::runtime_error;
};

lattice random_lattice(dice& random) {
    constexpr position input_size = 5;
    lattice ends(3, std::vector<position>(input_size + 1, detail::no_position));
    for (std::vector<position>& leaf : ends)
        for (position at = 0; at <= input_size; ++at)
            if (const position end = at + static_cast<position>(random.roll(0, 2));
                end <= input_size && random.chance(70))
                leaf[at] = end;
    return ends;
}

/// A row of letters, with a few more leaves that overlap them, are empty or throw.
lattice nearly_lexed(dice& random) {
    const auto size = static_cast<position>(random.roll(0, 9));
    lattice ends(3, std::vector<position>(size + 1, detail::no_position));
    const auto some_leaf = [&]() -> auto& { return ends[static_cast<std::size_t>(random.roll(0, 2))]; };
    for (position at = 0; at <= size; ++at) {
        if (random.chance(12)) some_leaf()[at] = std::min(size, at + static_cast<position>(random.roll(0, 2)));
        if (random.chance(4)) some_leaf()[at] = throws;
        if (random.chance(3)) some_leaf()[at] = raises;
        if (at != size) some_leaf()[at] = at + 1;
    }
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
    const position input_size = leaves[0].size() - 1;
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
    bool allows_empty_leaves = true;

    lattice_host(const detail::program& tables, const lattice& ends) : p(tables), leaves(ends) {}

    position end_of(int kind, position at) const {
        return leaves[static_cast<std::size_t>(p.name(p.terminal[kind]).front() - 'a')][at];
    }
    detail::leaf_match try_leaf(int kind, position at) override {
        has_tried_twice = has_tried_twice || !tried.emplace(kind, at).second;
        if (end_of(kind, at) == throws) throw std::runtime_error("thrown");
        if (end_of(kind, at) == raises) throw syntax_error("raised at " + std::to_string(at));
        return {.end = end_of(kind, at)};
    }
    bool has_raised_after(position at) override {
        try {
            throw;
        } catch (const syntax_error&) {
            return at % 2 == 0;
        }
    }
    bool is_at_end(position at) override { return at == leaves[0].size() - 1; }
    bool may_be_empty(int kind) const override { return allows_empty_leaves || kind != 1; }
    detail::leaf_match adopt(const detail::scanned_leaf& match, position /*at*/) override {
        return {.end = match.end()};
    }
};

struct lattice_source {
    static constexpr bool may_overlap = true;
    static constexpr bool may_throw = true;
    lattice_host& host;
    position at = 0;
    position matched_at = 0;

    static detail::leaf_set possible(detail::leaf_set usable) { return usable & ~detail::bit_for(detail::end_token); }
    bool try_leaf(int kind, detail::scanned_leaf& match) {
        const position end = host.try_leaf(kind, at).end;
        if (end != detail::no_position) match = detail::scanned_leaf(kind, matched_at = end, 0);
        return end != detail::no_position;
    }
    bool advance() { return std::exchange(at, matched_at) != matched_at; }
};

struct tree_text {
    std::string text;

    void open(const detail::derivation_node& node) { text += "(" + std::to_string(node.range.begin) + " "; }
    bool token(const detail::derivation_node& node) { return add(node.kind, node, " "); }
    bool close(const detail::derivation_node& node) { return add(node.production, node, ") "); }
    bool add(int number, const detail::derivation_node& node, const char* after) {
        text += std::to_string(number) + ":" + std::to_string(node.range.end) + after;
        return true;
    }
};

std::string shown_failure(position at, detail::leaf_set expected) {
    return "; at " + std::to_string(at) + " it expects " + std::to_string(expected);
}

/// The tree or the error, as an adapter gets it. Without a table, by the search alone.
std::string outcome_of(lattice_host& host, const detail::scan_table* table, int max_depth, detail::verdict& scanned) {
    int calls = 0;
    const detail::adapter_call call(max_depth, calls);
    detail::leaf_parse parse(host.p, host, call);
    bool found = false;
    std::string failure;
    if (table != nullptr) {
        lattice_source leaves{host};
        detail::leaf_scan scan(*table, max_depth);
        scanned = scan.run(leaves);
        if (scanned == detail::verdict::undecided) scan.recall(parse.input);
        found = scanned == detail::verdict::accepted && parse.take_sentence(scan);
        if (scan.has_met_error(scanned)) failure = shown_failure(leaves.at, scan.expected());
    }
    try {
        if (table == nullptr || scanned == detail::verdict::undecided) {
            found = parse.find_sentence<true>(true);
            if (parse.has_met_error(found))
                failure = shown_failure(parse.input.furthest.at, parse.input.furthest.expected[0]);
        }
    } catch (const std::runtime_error& error) {
        return error.what();
    }
    if (!found) return parse.error.empty() ? "no" + failure : parse.error + " at " + std::to_string(parse.at);
    tree_text tree;
    parse.tree.replay(tree);
    return tree.text + "to " + std::to_string(parse.at) + failure;
}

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
    bool token(const detail::derivation_node& node) {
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
            const detail::adapter_call call(100, calls);
            detail::leaf_parse parse(plan.result(), host, call);
            const bool found = parse.find_sentence<true>(true);
            REQUIRE(parse.error.empty());
            REQUIRE((found ? parse.at : detail::no_position) == longest_sentence(g, leaves));
            REQUIRE_FALSE(host.has_tried_twice);
            if (parse.has_met_error(found) && parse.input.furthest.expected[0] != 0) {
                detail::buffer<bool> matters(flat.symbols.size, false);
                matters[flat.start] = true;
                const detail::failed_rules<> failed(plan.result(), parse, matters.data);
                const auto is_at_start = [](const detail::failed_rule& rule) { return rule.begin == 0; };
                REQUIRE(std::any_of(failed.rules.begin(), failed.rules.end(), is_at_start) == !found);
            }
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

TEST_CASE("the scan gives the search's sentence, tree and error, and no leaf is tried twice when it hands over") {
    constexpr const char* declarations[] = {"", "", "%left a\n%right b\n", "%nonassoc a b\n%left c\n"};
    std::map<detail::verdict, int> verdicts;
    int exceptions = 0;
    for (std::uint32_t seed = 0; seed != static_cast<std::uint32_t>(rounds(600)); ++seed) {
        dice random(seed);
        const std::string text =
            declarations[random.roll(0, 3)] +
            random_grammar(random,
                           {.rules = random.roll(1, 4), .terminals = 3, .empty_percent = seed % 3 == 0 ? 20 : 0})
                .text();
        detail::flat_grammar g = grammar_of(text);
        g.is_ordered = g.levels.empty() && random.chance(30);
        if (g.is_ordered && random.chance(30)) g.end = find_symbol(g, "c", true);
        const detail::planning plan = detail::finished(detail::planning(g, {}));
        const detail::scan_table table(plan.result(), detail::all_leaves, [](int /*production*/) { return true; });
        for (int input = 0; input != 40; ++input) {
            INFO("seed ", seed, ", input ", input, ":\n", text);
            const lattice leaves = input % 10 == 0 ? random_lattice(random) : nearly_lexed(random);
            const int max_depth = random.chance(25) ? random.roll(0, 4) : 100;
            lattice_host scanned(plan.result(), leaves);
            lattice_host searched(plan.result(), leaves);
            scanned.allows_empty_leaves = searched.allows_empty_leaves = random.chance(70);
            detail::verdict found{};
            const std::string expected = outcome_of(searched, nullptr, max_depth, found);
            const std::string outcome = outcome_of(scanned, &table, max_depth, found);
            // Only the search tries a leaf that precedence forbids.
            const bool is_leaf_at_fault =
                expected == "thrown" || expected == holds("matched nothing") || expected == holds("raised");
            if (g.levels.empty()) REQUIRE(outcome == expected);
            if (!is_leaf_at_fault)
                REQUIRE(outcome.substr(0, outcome.find(';')) == expected.substr(0, expected.find(';')));
            REQUIRE_FALSE(scanned.has_tried_twice);
            ++verdicts[found];
            exceptions += outcome == "thrown" ? 1 : 0;
        }
    }
    CHECK(verdicts[detail::verdict::accepted] > rounds(3000));
    CHECK(verdicts[detail::verdict::refused] > rounds(3000));
    CHECK(verdicts[detail::verdict::undecided] > rounds(3000));
    CHECK(exceptions > rounds(100));
}

} // namespace unleft::test
