// What ordered choice would lose is mended, or refused.
#include <helpers/derivations.hpp>
#include <helpers/files.hpp>
#include <helpers/grammars.hpp>
#include <helpers/ordered_choice.hpp>
#include <helpers/sentences.hpp>

#include <unleft/top_down.hpp>

#include <algorithm>
#include <array>
#include <sstream>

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

/// The result, which must need no `lossy`, stay within three times the size, and keep the markers right.
detail::flat_grammar mended(std::string text, notation written_in = notation::plain) {
    if (written_in != notation::antlr) std::ranges::replace(text, ';', '\n');
    const detail::flat_grammar g = grammar_of(text, written_in);
    detail::flat_grammar result = top_down_or_refused(g);
    REQUIRE(text_of(result.problem).empty());
    CHECK(size_of(result) <= 3 * size_of(g));
    dice random(1);
    CHECK_NOTHROW(check_markers(g, result, random));
    return result;
}

/// Ordered choice accepts just those strings of a and b that the parser accepts.
void check_same_sentences(const detail::flat_grammar& g, const detail::flat_grammar& result) {
    static const std::vector<std::string> strings = all_strings(2, 8);
    const detail::sentence_parser parser(g);
    for (const std::string& letters : strings) {
        INFO(letters);
        REQUIRE((by_ordered_choice(result, spaced(letters)) != "refused") ==
                static_cast<bool>(parser.parse(spaced(letters))));
    }
}

/// A sequence of terminals, options and loops in EBNF. A turn of a loop is never empty.
std::string random_sequence(dice& random, int depth) { // NOLINT(misc-no-recursion)
    std::string text;
    for (int count = random.roll(depth == 2 ? 2 : 0, depth == 2 ? 4 : 1); count != 0; --count) {
        const std::string letter = random.chance(50) ? " a" : " b";
        if (depth == 0 || random.chance(45)) {
            text += letter;
            continue;
        }
        text += " (" + letter + random_sequence(random, depth - 1);
        if (random.chance(25)) text += " | b" + random_sequence(random, depth - 1);
        text += ')';
        text += std::string_view("?*+")[index(random.roll(0, 2))];
    }
    return text;
}

} // namespace

TEST_CASE("what follows a loop or an option moves into its rule") {
    CHECK(text_of(mended("s -> o x; o -> x | ε")) == "s -> o'\no -> x | ε\no' -> x x | x\n");
    CHECK(text_of(mended("s -> l id . class; l -> id . l | ε")) ==
          "s -> l'\nl -> id . l | ε\nl' -> id . l' | id . class\n");
    CHECK(by_ordered_choice(mended("s -> a b c d e f g o x; o -> x | ε"), "a b c d e f g x") ==
          "(s a b c d e f g (o) x)");
}

TEST_CASE("a mended loop keeps its tree, however it is written") {
    CHECK(by_ordered_choice(mended("s -> l id . class; l -> l id . | ε"), "id . id . id . class") ==
          "(s (l (l (l) id .) id .) id . class)");
    CHECK(by_ordered_choice(mended("s -> l id . class; l -> id . l | ε"), "id . id . id . class") ==
          "(s (l id . (l id . (l))) id . class)");
    CHECK(by_ordered_choice(mended("s -> p a; p -> a q | ε; q -> b p | ε"), "a b a a") ==
          "(s (p a (q b (p a (q)))) a)");
    CHECK(by_ordered_choice(mended("s -> l x; l -> [ s ] l | x l | ε"), "x [ x x ] x") ==
          "(s (l x (l [ (s (l x (l)) x) ] (l))) x)");
    CHECK(by_ordered_choice(mended("s : (ID '.')* ID '.' ('class' | 'this') ;", notation::antlr), "ID . ID . this") ==
          "(s ID . ID . this)");
}

TEST_CASE("a loop sees what follows the rules around it") {
    CHECK(by_ordered_choice(mended("s -> update t set x; t -> name alias; alias -> id | set | ε"),
                            "update name set x") == "(s update (t name (alias)) set x)");
    CHECK(by_ordered_choice(mended("s -> u x y; u -> t x; t -> l x; l -> l x | ε"), "x x x x y") ==
          "(s (u (t (l (l) x) x) x) x y)");
    CHECK(by_ordered_choice(mended("%left union; s -> select | c union c; c -> s | [ s ]"),
                            "select union select union select") ==
          "(s (c (s (c (s select)) union (c (s select)))) union (c (s select)))");
}

TEST_CASE("nested loops and options lose no sentence") {
    for (const std::string body : {"a? a? a", "a+ a", "(a b)* a b b", "(a | b)* a (a | b)", "(a* a b)* a", "(b a*)* a",
                                   "(a (b a)*)? a b", "a* a b* b", "a? (a b)?", "a* (a b)*", "(a b)* (a b b)?"}) {
        INFO(body);
        const std::string text = "s ::= " + body;
        check_same_sentences(grammar_of(text, notation::ebnf), mended(text, notation::ebnf));
    }
}

TEST_CASE("the compiler mends as the command does, in more than one round") {
    using nested = grammar<"s ::= t 'x' 'y' \n t ::= [a-z]* 'x'", notation::ebnf>;
    CHECK(std::string(text_v<top_down_t<nested>>) == text_of(mended(std::string(nested::unleft_text), notation::ebnf)));
}

TEST_CASE("random loops and options are mostly mended, and then lose no sentence") {
    dice random(9);
    int refused = 0;
    int changed = 0;
    const int sample = std::max(rounds(100), 100); // a share of fewer says little
    for (int round = 0; round != sample; ++round) {
        const std::string text = "s ::=" + random_sequence(random, 2);
        INFO(text);
        const detail::flat_grammar g = grammar_of(text, notation::ebnf);
        const detail::flat_grammar result = top_down_or_refused(g);
        refused += result.problem ? 1 : 0;
        if (result.problem) continue;
        changed += result.split_markers.empty() ? 0 : 1;
        check_same_sentences(g, result);
        REQUIRE_NOTHROW(check_markers(g, result, random));
    }
    CHECK(refused < sample * 15 / 100);
    CHECK(changed > sample / 10);
}

TEST_CASE("ordered choice accepts nearly all of PostgreSQL's tests" * doctest::skip(lacks_shared())) {
    const detail::flat_grammar g = grammar_of(read_file(shared_path("grammars/postgres_precedence.bnf")));
    std::istringstream file(read_file(shared_path("programs/postgres.tokens")));
    std::vector<std::string> statements;
    for (std::string line; std::getline(file, line);) statements.push_back(line);
    REQUIRE(statements.size() > 15'000);
    const detail::flat_grammar result = made_top_down(g);
    CHECK(100 * index(count_accepted(result, statements)) >= 99 * statements.size());

    const detail::sentence_parser parser(g);
    for (const std::string statement :
         {"SELECT ICONST UNION SELECT ICONST INTERSECT SELECT ICONST", "UPDATE IDENT SET IDENT = ICONST",
          "SELECT ( ICONST , ICONST , ICONST )", "SELECT * FROM ( IDENT CROSS JOIN IDENT CROSS JOIN IDENT )"}) {
        std::string expected = parsed(parser, statement);
        std::erase(expected, '\''); // around the brackets of SQL
        CHECK(by_ordered_choice(result, statement) == expected);
    }

    // Two statements still begin so alike that neither can go first.
    CHECK(warnings_of(result) == holds("ordered choice would refuse the sentence `ALTER USER MAPPING"));
}

TEST_CASE("a lost sentence is shown, with the line of the rule that loses it") {
    CHECK(refusal_of("t -> s; s -> a s a | a") ==
          holds("error: 2: ordered choice would refuse the sentence `a a a a a`, by a choice in `s`"));
    CHECK(refusal_of("t -> b c d e f g h s; s -> a s a | a") == holds("the sentence `b c d e f g h a a a a a`"));
    CHECK(refusal_of("s ::= a? (a a)+", notation::ebnf) == holds("ordered choice would refuse"));
    CHECK(refusal_of("s ::= a? (a a)+ b", notation::ebnf).empty());
    CHECK(refusal_of("s -> a s a | b s b | ε") == holds("ordered choice would refuse"));
}

TEST_CASE("a loss that mending only moves to longer sentences is still refused") {
    CHECK(refusal_of("s -> b b p q | b; p -> b b | ε; q -> r b | a; r -> s a | ε") == holds("would refuse"));
}

TEST_CASE("Java's grammar is refused, though mending removes the first losses" * doctest::skip(lacks_shared())) {
    CHECK(refusal_of(read_file(shared_path("grammars/JavaParser.g4")), notation::antlr) == holds("would refuse"));
}

TEST_CASE("with `lossy`, mending is kept only where it helps") {
    const detail::flat_grammar hopeless = made_top_down(grammar_of("s -> a s a | a"));
    CHECK(text_of(hopeless) == "s -> a s'\ns' -> s a | ε\n");
    CHECK(warnings_of(hopeless) == holds("1: ordered choice would refuse"));
    const detail::flat_grammar partly = made_top_down(grammar_of("t -> o x | s\no -> x | ε\ns -> a s a | a"));
    CHECK(by_ordered_choice(partly, "x") == "(t (o) x)");
    CHECK(warnings_of(partly) == holds("by a choice in `s`"));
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
    CHECK(refusal_of("s ::= [0-9] ('a' | 'ab')", notation::ebnf) == holds("the sentence `0 a b`"));
    CHECK(refusal_of("s : . s B | B ;", notation::antlr) == holds("ordered choice would refuse"));
    CHECK(by_ordered_choice(mended("s ::= [a-z]* 'x'", notation::ebnf), "a x x") == "(s [a-z] [a-z] x)");
    CHECK(by_ordered_choice(mended("s : .* B ;", notation::antlr), "B B") == "(s . B)");
    CHECK(refusal_of("s ::= ('a' | 'ab') [0-9]", notation::ebnf).empty());
    CHECK(mended("s ::= [a-w]* 'x'", notation::ebnf).rules.size == 2);
    CHECK(mended("s : ~B* B ;", notation::antlr).rules.size == 2);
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
