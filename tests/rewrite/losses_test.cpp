// What ordered choice would lose is refused.
#include <helpers/grammars.hpp>
#include <helpers/ordered_choice.hpp>
#include <helpers/sentences.hpp>

#include <algorithm>
#include <array>

namespace unleft::test {
namespace {

/// A `;` ends a line, except for ANTLR.
std::string refusal_of(std::string text, notation written_in = notation::plain) {
    if (written_in != notation::antlr) std::ranges::replace(text, ';', '\n');
    const detail::flat_grammar result = top_down_or_refused(grammar_of(text, written_in));
    return result.problem ? text_of(result.problem) : "";
}

std::string sentence_in(const detail::diagnostic& problem) {
    const std::string names(view(problem.names));
    const std::string first = names.substr(0, names.find('\n'));
    return first == "ε" ? "" : first;
}

struct verdicts {
    int refused = 0;
    int needless = 0; // only for sentences that the rules derive, and precedence rules out
    int passed_with_conflicts = 0;
};

/// The parser says which sentences there are, and ordered choice is tried on each.
void check_refusal(const std::string& text, const std::vector<std::string>& strings, verdicts& total) {
    INFO(text);
    const detail::flat_grammar g = grammar_of(text);
    const detail::sentence_parser parser(g);
    const detail::flat_grammar result = top_down_or_refused(g);
    INFO(text_of(result));
    REQUIRE((result.problem.kind == detail::fault::no_precedence) == static_cast<bool>(parser.warnings().first_loss));
    if (result.problem.kind == detail::fault::no_precedence) return;
    if (result.problem) {
        ++total.refused;
        const std::string sentence = sentence_in(result.problem);
        const detail::flat_grammar lossy = made_top_down(g);
        const std::string tree = by_ordered_choice(lossy, sentence);
        const auto is_lost = [&](const std::string& letters) {
            return by_ordered_choice(lossy, spaced(letters)) == "refused" && parser.parse(spaced(letters));
        };
        if (!parser.parse(sentence) && std::ranges::none_of(strings, is_lost)) ++total.needless;
        if (result.problem.kind == detail::fault::lost_sentence) REQUIRE(tree == "refused");
        if (result.problem.kind == detail::fault::wrong_grouping) REQUIRE(tree != parsed(parser, sentence));
        return;
    }
    total.passed_with_conflicts += has_ll1_conflict(result) ? 1 : 0;
    for (const std::string& letters : strings) {
        INFO(letters);
        if (by_ordered_choice(result, spaced(letters)) == "refused") REQUIRE_FALSE(parser.parse(spaced(letters)));
    }
}

} // namespace

TEST_CASE("a lost sentence is shown, with the line of the rule that loses it") {
    CHECK(refusal_of("s -> o x; o -> x | ε") ==
          holds("error: 2: ordered choice would refuse the sentence `x`, by a choice in `o`"));
    CHECK(refusal_of("s -> a s a | a") == holds("the sentence `a a a a a`"));
    CHECK(refusal_of("s -> l id . class; l -> id . l | ε") == holds("the sentence `id . class`"));
    CHECK(refusal_of("s -> a b c d e f g o x; o -> x | ε") == holds("the sentence `a b c d e f g x`"));
    CHECK(warnings_of(made_top_down(grammar_of("s -> o x\no -> x | ε"))) == holds("2: ordered choice would refuse"));
}

TEST_CASE("conflicts that backtracking or the longest match settles are no loss") {
    CHECK(refusal_of("s -> if c s | if c s else s | x").empty());
    CHECK(refusal_of("s -> x l , dots; l -> , x l | ε").empty());
    CHECK(refusal_of("s -> a | b; a -> [ a ] | x; b -> [ b ] | y").empty());
    CHECK(refusal_of("%left or; %right not; %left +; e -> e or e | not e | e + e | n").empty());
    CHECK(refusal_of("%nonassoc I E; s -> I s | I s E s | X").empty());
    CHECK(refusal_of("s : A (B | EOF) t EOF ; t : B t | ;", notation::antlr).empty());
}

TEST_CASE("classes, wildcards and literals that overlap can lose a sentence") {
    CHECK(refusal_of("s ::= [a-z]* 'x'", notation::ebnf) == holds("the sentence `x`"));
    CHECK(refusal_of("s ::= ('a' | 'ab') [0-9]", notation::ebnf) == holds("the sentence `a b 0`"));
    CHECK(refusal_of("s ::= [a-w]* 'x'", notation::ebnf).empty());
    CHECK(refusal_of("s : .* B ;", notation::antlr) == holds("the sentence `B`"));
    CHECK(refusal_of("s : ~B* B ;", notation::antlr).empty());
}

TEST_CASE("a tree that is not the declared one is refused") {
    CHECK(refusal_of("%left +; %left *; x -> v + v | v + x | v * v | x * v | v * x; v -> n") ==
          holds("ordered choice would"));
    CHECK(refusal_of("%left E I; s -> I s | I s E s | X") == holds("would not group `I I X E X` as declared"));
    CHECK(refusal_of("s : 'if' s ('else' s)?? | 'x' ;", notation::antlr) == holds("would not group `if if x else x`"));
    CHECK(refusal_of("s : (A B)*? A C ;", notation::antlr).empty());
    CHECK(refusal_of("%left %; e -> e % e | e . n | n") == holds("error: 2: `.` has no precedence"));
}

TEST_CASE("on random grammars no short sentence is lost without a refusal, and each refusal shows a loss") {
    dice random(7);
    const std::vector<std::string> strings = all_strings(2, 6);
    const std::array levels{"", "", "%left a b\n", "%right a\n%left b\n", "%nonassoc b\n%left a\n"};
    verdicts total;
    for (int round = 0; round != rounds(300); ++round) {
        const std::string declarations = levels.at(index(random.roll(0, 4)));
        check_refusal(declarations + random_grammar(random, {.rule_percent = 45}).text(), strings, total);
    }
    CHECK(total.refused > rounds(20));
    CHECK(100 * total.needless < 3 * rounds(300));
    CHECK(total.passed_with_conflicts > rounds(20));
}

TEST_CASE("the same holds where a class or a wildcard overlaps the other terminals") {
    dice random(8);
    const std::vector<std::string> strings = all_strings(2, 6);
    const std::array<std::string, 3> spellings{"'a'", "'b'", "any"};
    int refused = 0;
    int passed = 0;
    for (int round = 0; round != rounds(120); ++round) {
        simple_grammar plain = random_grammar(random, {.rules = 3, .terminals = 3, .rule_percent = 35});
        std::string text;
        for (const char c : plain.text())
            text += c >= 'a' && c <= 'c' ? spellings.at(index(c - 'a')) : std::string(1, c);
        if (text != holds("any")) continue;
        text += round % 2 == 0 ? "%class any /[ab]/\n" : "%wildcard any\n";
        INFO(text);

        // For the reference, the third terminal is a rule for the other two.
        for (auto& p : plain.productions) std::ranges::replace(p.body, -3, static_cast<int>(plain.names.size()));
        for (const int terminal : {-1, -2}) plain.productions.push_back({plain.names.size(), {terminal}});
        plain.names.emplace_back("Any");
        const detail::flat_grammar result = made_top_down(grammar_of(text));
        const bool loses = std::ranges::any_of(strings, [&](const std::string& letters) {
            return by_ordered_choice(result, spaced(letters)) == "refused" && derives(plain, 0, letters);
        });
        const detail::diagnostic refusal = top_down_or_refused(grammar_of(text)).problem;
        if (loses) REQUIRE(refusal);
        if (refusal) REQUIRE(by_ordered_choice(result, sentence_in(refusal)) == "refused");
        ++(refusal ? refused : passed);
    }
    CHECK(refused > rounds(10));
    CHECK(passed > rounds(30));
}

} // namespace unleft::test
