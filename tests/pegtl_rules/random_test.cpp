#include "random_rules.hpp"
#include "seed_growing.hpp"

#include <helpers/pegtl_versions.hpp>

#include <unleft/ext/pegtl_rules.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <set>
#include <string>
#include <utility>
#include <vector>

// Each grammar costs the compiler about half a second. For a longer run, define these.
#ifndef UNLEFT_FIRST_SEED
#define UNLEFT_FIRST_SEED 0 // NOLINT(*-macro-*)
#define UNLEFT_SEEDS 16     // NOLINT(*-macro-*)
#endif

namespace unleft::test::random_peg {
namespace {

template <class Rule>
concept is_numbered = requires { Rule::number; };

struct span_node {
    std::vector<std::unique_ptr<span_node>> children;
    int rule = -1;
    const char* begin = nullptr;
    const char* end = nullptr;

    template <class Rule>
    void start(const auto& in) {
        rule = Rule::number;
        begin = in.current();
    }
    template <class Rule>
    void success(const auto& in) {
        end = in.current();
    }
    template <class Rule>
    void failure(const auto& /*in*/) {}
    void emplace_back(std::unique_ptr<span_node> child) { children.push_back(std::move(child)); }

    std::string text(const char* origin) const {
        std::string inside;
        for (const auto& child : children) inside += child->text(origin);
        if (rule == -1) return inside;
        return node_text(rule, static_cast<std::size_t>(begin - origin), static_cast<std::size_t>(end - origin),
                         inside);
    }
};

template <class Rule>
using named_rules = std::bool_constant<is_numbered<Rule>>;

struct action_log {
    const char* origin;
    std::set<std::string> nodes;
};

template <class Rule>
struct log_action : peg::nothing<Rule> {};

template <is_numbered Rule>
struct log_action<Rule> {
    static void apply(const auto& in, action_log& log) {
        log.nodes.insert(std::to_string(Rule::number) + " " + std::to_string(in.begin() - log.origin) + "-" +
                         std::to_string(in.end() - log.origin));
    }
};

struct answer {
    std::string tree;
    std::ptrdiff_t end; // −1 for no match
    std::set<std::string> actions;
};

template <class Rule>
answer answer_of(const std::string& text) {
    auto for_tree = input_of<lazy_input>(text);
    const auto root = peg::parse_tree::parse<pegtl::rewritten<Rule>, span_node, named_rules>(for_tree);
    auto in = input_of<lazy_input>(text);
    action_log log{.origin = text.data(), .nodes = {}};
    const bool has_matched = peg::parse<pegtl::rewritten<Rule>, log_action>(in, log);
    return {.tree = root ? root->text(text.data()) : "no match",
            .end = has_matched ? in.current() - text.data() : -1,
            .actions = std::move(log.nodes)};
}

std::vector<std::string> all_texts() {
    std::vector<std::string> texts{""};
    for (std::size_t next = 0; texts[next].size() != 6; ++next)
        for (const char letter : {'a', 'b', 'c'}) texts.push_back(texts[next] + letter);
    return texts;
}

struct tally {
    int compared = 0;
    int long_matches = 0;
};

/// The action of every node has fired, with its span.
bool has_all_nodes(const std::set<std::string>& actions, const std::string& tree) {
    for (std::size_t at = tree.find('('); at != std::string::npos; at = tree.find('(', at + 1))
        if (!actions.contains(tree.substr(at + 1, tree.find_first_of("()", at + 1) - at - 1))) return false;
    return true;
}

void compare(unsigned seed, answer (*ours)(const std::string&), tally& counts) {
    const table rules(seed);
    seed_growing reference(rules, seed % 2 != 0);
    ++counts.compared;
    for (const std::string& text : all_texts()) {
        INFO("seed ", seed, ", text ", text);
        const auto expected = reference.parse(text);
        const answer got = ours(text);
        REQUIRE(got.tree == (expected ? expected->tree : "no match"));
        REQUIRE(got.end == (expected ? static_cast<std::ptrdiff_t>(expected->end) : -1));
        REQUIRE(has_all_nodes(got.actions, got.tree));
        counts.long_matches += got.end > 3 ? 1 : 0;
    }
}

/// The reference groups a rule that is recursive on both sides to the right.
template <class Rule>
constexpr bool can_be_compared() {
    using analysis = detail::peg_analysis<Rule>;
    const detail::peg_calls& calls = detail::outcome<typename analysis::task>.calls;
    return analysis::problem().kind == detail::peg_refusal::no_refusal &&
           std::ranges::all_of(calls.corners.groups(), [&](int group) {
               return detail::right_operands(calls, group).two_sided == detail::none;
           });
}

template <unsigned Seed>
void compare_if_possible(tally& counts) {
    if constexpr (can_be_compared<rule<Seed, 0>>()) compare(Seed, answer_of<rule<Seed, 0>>, counts);
}

/// `peg::analyze` does not look at the alternatives after one that can be empty.
bool hides_alternatives(const table& rules) {
    const seed_growing reference(rules, false);
    return std::ranges::any_of(rules.expressions, [&](const expression& e) {
        return e.what == kind::sor &&
               std::ranges::any_of(seed_growing::parts_of(e).first(static_cast<std::size_t>(e.count) - 1),
                                   [&](int part) { return reference.is_nullable(part); });
    });
}

template <unsigned Seed>
void compare_analysis(int (&verdicts)[2]) {
    if (hides_alternatives(table_of<Seed>)) return;
    CAPTURE(Seed);
    const bool is_recursive = is_left_recursive_v<pegtl::grammar_of<rule<Seed, 0>>>;
    CHECK(is_recursive == (peg::analyze<rule<Seed, 0>>(-1) != 0));
    ++verdicts[is_recursive ? 1 : 0];
}

TEST_CASE("rewritten gives the verdicts, spans and trees of growing a seed") {
    tally counts;
    [&]<unsigned... Seed>(std::integer_sequence<unsigned, Seed...>) {
        (compare_if_possible<UNLEFT_FIRST_SEED + Seed>(counts), ...);
    }(std::make_integer_sequence<unsigned, UNLEFT_SEEDS>{});
    MESSAGE(counts.compared, " grammars, ", counts.long_matches, " matches of more than 3 letters");
    CHECK(counts.compared >= UNLEFT_SEEDS / 2);
    CHECK(counts.long_matches >= 20 * UNLEFT_SEEDS);
}

TEST_CASE("grammar_of is left-recursive where peg::analyze finds a problem") {
    int verdicts[2] = {};
    [&]<unsigned... Seed>(std::integer_sequence<unsigned, Seed...>) {
        (compare_analysis<first_tame_seed + (2 * (UNLEFT_FIRST_SEED + Seed))>(verdicts), ...);
    }(std::make_integer_sequence<unsigned, UNLEFT_SEEDS>{});
    MESSAGE(verdicts[0], " without left recursion, ", verdicts[1], " with it");
    CHECK(verdicts[0] >= UNLEFT_SEEDS / 6);
    CHECK(verdicts[1] >= UNLEFT_SEEDS / 6);
}

} // namespace
} // namespace unleft::test::random_peg
