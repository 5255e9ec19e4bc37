#include <helpers/grammars.hpp>

#include <unleft/analysis/cycles.hpp>
#include <unleft/analysis/ll1.hpp>
#include <unleft/analysis/same_rules.hpp>

#include <map>
#include <set>

namespace unleft::test {
namespace {

using detail::flat_grammar;
using letters = std::set<char>;

std::string cycle_in(const std::string& text) {
    const flat_grammar g = grammar_of(text);
    return text_of(detail::report_left_recursion(g, detail::find_left_corners(g)));
}

std::string indirect_cycle_in(const std::string& text) {
    const flat_grammar g = grammar_of(text);
    return text_of(detail::report_left_recursion(g, detail::find_left_corners(g), detail::recursion::indirect));
}

std::string conflict_in(const std::string& text) {
    const flat_grammar g = grammar_of(text);
    const detail::first_follow sets = detail::find_first_follow(g);
    const detail::ll1_check check = detail::finished(detail::ll1_check(g, sets));
    detail::printer words(g);
    return check.has_conflict() ? text_of(detail::describe_conflict(g, sets, words, check.found)) : "";
}

bool same(const std::string& left, const std::string& right) {
    return detail::same_rules(grammar_of(left), grammar_of(right));
}

/// FIRST and FOLLOW from their definitions: which symbols can stand first in, last in and next to each other in a
/// sentential form. `$` is the end of the input.
class brute_force_sets {
public:
    brute_force_sets(const simple_grammar& g, int start) : nullable_(nullable_rules(g)), g_(g) {
        const std::set<int> reached = search(start, [](const std::vector<int>&, std::size_t) { return true; });
        for (const int last : lasts(start)) follow[last].insert('$');
        for (const auto& [head, body] : g.productions) {
            if (!reached.contains(static_cast<int>(head))) continue;
            for (std::size_t at = 0; at != body.size(); ++at)
                for (const int last : lasts(body[at])) follow[last].merge(first(body, at + 1));
        }
    }

    std::map<int, letters> follow;

    letters first(const std::vector<int>& body, std::size_t from) const {
        letters found;
        for (std::size_t at = from; at != body.size() && vanishes(body, from, at); ++at)
            for (const int symbol : search(body[at], [&](const auto& b, std::size_t i) { return vanishes(b, 0, i); }))
                if (symbol < 0) found.insert(letter_of(symbol));
        return found;
    }

    bool is_ll1() {
        std::set<std::pair<std::size_t, char>> table;
        for (const auto& [head, body] : g_.productions) {
            letters predicted = first(body, 0);
            if (vanishes(body, 0, body.size())) predicted.merge(letters(follow[static_cast<int>(head)]));
            for (const char token : predicted)
                if (!table.emplace(head, token).second) return false;
        }
        return true;
    }

private:
    bool vanishes(const std::vector<int>& body, std::size_t from, std::size_t to) const {
        for (; from != to; ++from)
            if (body[from] < 0 || !nullable_[static_cast<std::size_t>(body[from])]) return false;
        return true;
    }

    std::set<int> lasts(int symbol) const {
        return search(symbol, [&](const auto& body, std::size_t at) { return vanishes(body, at + 1, body.size()); });
    }

    /// The symbols that `from` leads to through the positions that count.
    template <class Counts>
    std::set<int> search(int from, Counts counts) const {
        std::set<int> found{from};
        for (std::size_t known = 0; known != found.size();) {
            known = found.size();
            for (const auto& [head, body] : g_.productions)
                for (std::size_t at = 0; at != body.size() && found.contains(static_cast<int>(head)); ++at)
                    if (counts(body, at)) found.insert(body[at]);
        }
        return found;
    }

    std::vector<bool> nullable_;
    simple_grammar g_;
};

letters letters_in(const flat_grammar& g, const detail::first_follow& sets, const detail::set_word* set) {
    letters found;
    for (const int element : sets.first_sets.elements(set))
        found.insert(element == detail::first_follow::end_of_input ? '$' : g.name(sets.terminals[element])[0]);
    return found;
}

} // namespace

TEST_CASE("a cycle is reported with its path, and without the rules beside it") {
    const std::string report = cycle_in("ty -> plain | ranged\n plain -> int | ref\n ranged -> base lim\n base -> ty");
    CHECK(report == holds("1: `ty` is left-recursive: ty -> ranged -> base -> ty;"));
    CHECK(report != holds("plain"));
    CHECK(cycle_in("S -> x A\n A -> N A a | b\n N -> ε") == holds("2: `A` is left-recursive: A -> A;"));
    CHECK(cycle_in(repeated("R$ -> R$+ a\n", 1, 30) + "R31 -> R1 | b") == holds("R12 -> ... -> R1;"));
    CHECK(cycle_in("A -> a A | b").empty());
}

TEST_CASE("recursion is direct only in the form that ANTLR accepts") {
    CHECK(indirect_cycle_in("E -> E + E | - E | n").empty());
    CHECK(indirect_cycle_in("E -> E a | A\n A -> B a | a\n B -> A b") ==
          holds("2: `A` is left-recursive: A -> B -> A"));
    CHECK(indirect_cycle_in("A -> A b\n A -> N A a | b\n N -> ε") == holds("2: `A` is left-recursive"));
    CHECK(indirect_cycle_in("A -> A b\n A -> A N | b\n N -> n | ε") == holds("2: `A` is left-recursive"));
}

TEST_CASE("a conflict names the rule, the token, the alternatives and the fix") {
    CHECK(conflict_in("S -> i E t S S' | a\n S' -> ε | e S\n E -> b") ==
          holds("2: `S'` is not LL(1): on `e`, both `S' -> ε` and `S' -> e S` apply; one of them can be empty"));
    CHECK(conflict_in("msg -> opt stop\n opt -> hi | lo\n hi -> h | ε\n lo -> l | ε") ==
          holds("`opt` is not LL(1): on `stop`, both `opt -> hi` and `opt -> lo` apply; both can be empty"));
    CHECK(conflict_in("cmd -> key | pair\n pair -> key = val") ==
          holds("`cmd` is not LL(1): on `key`, both `cmd -> key` and `cmd -> pair` apply; both can begin with `key`"));
    CHECK(conflict_in("A -> a b | c | a d") == holds("left-factor the grammar"));
    CHECK(conflict_in("A -> A a | b") == holds("remove the left recursion first"));
    CHECK(conflict_in("A -> B | ε\n B -> ε") == holds("on `end of input`"));
}

TEST_CASE("left recursion, FIRST, FOLLOW and LL(1) agree with brute force on random grammars") {
    dice random(4);
    int ll1 = 0;
    for (int round = 0; round != 1000; ++round) {
        const std::string text = random_grammar(random, {.length = 4, .terminals = 6, .rule_percent = 45}).text();
        INFO(text);
        const flat_grammar g = grammar_of(text);
        const simple_grammar simple = simplified(g);
        const detail::first_follow sets = detail::find_first_follow(g);
        brute_force_sets expected(simple, g.start);
        for (const int rule : g.rules) {
            REQUIRE(sets.corners.is_nullable(rule) == derives(simple, static_cast<std::size_t>(rule), ""));
            REQUIRE(letters_in(g, sets, sets.first(rule)) == expected.first({rule}, 0));
            REQUIRE(letters_in(g, sets, sets.follow(rule)) == expected.follow[rule]);
        }
        REQUIRE(sets.corners.is_left_recursive() == has_left_recursion(simple));
        REQUIRE(conflict_in(text).empty() == expected.is_ll1());
        ll1 += expected.is_ll1() ? 1 : 0;
    }
    CHECK(ll1 > 100);
    CHECK(ll1 < 900);
}

TEST_CASE("two grammars are the same whatever the order of their productions") {
    CHECK(same("A -> a B | c\n B -> b", "%start A\n B -> 'b'\n A -> c\n A -> a B"));
    CHECK_FALSE(same("A -> a B\n B -> b", "B -> b\n A -> a B"));
    CHECK_FALSE(same("A -> a | b", "A -> a"));
    CHECK_FALSE(same("A -> a", "A -> a | ε"));
    CHECK_FALSE(same("A -> a A | a", "A -> a 'A' | a"));
}

} // namespace unleft::test
