#include <helpers/command.hpp>
#include <helpers/grammars.hpp>

namespace unleft::test {

TEST_CASE("rewrite and factor turn declared precedence into levels first") {
    const process_result result = run_unleft("rewrite -", "%left +\n%left *\ne -> e + e | e * e | n\n");
    CHECK(result.out == "e -> e' e'''\ne''' -> + e' e''' | ε\ne' -> e'' e_4\ne_4 -> * e'' e_4 | ε\ne'' -> n\n");
    CHECK(result.err.empty());
    CHECK(run_unleft("factor - --notation antlr", "e : e '*' e | e '+' e | N ;").out ==
          "e -> e '+' e' | e'\ne' -> e' '*' e'' | e''\ne'' -> N\n");
}

TEST_CASE("rewrite --top-down makes a level for each precedence") {
    constexpr std::string_view powers = "%left -\n%right ^\ne -> e - e | e ^ e | n\n";
    const process_result result = run_unleft("rewrite --top-down -", powers);
    CHECK(result.status == 0);
    CHECK(result.err.empty());
    CHECK(result.out == "e -> e' e'''\ne''' -> - e' e''' | ε\ne' -> e'' e_4\ne_4 -> ^ e' | ε\ne'' -> n\n");
}

TEST_CASE("rewrite --top-down mends an option that takes what follows it") {
    constexpr std::string_view greedy = "s -> o x\no -> x | ε\n";
    const process_result result = run_unleft("rewrite --top-down -", greedy);
    CHECK(result.status == 0);
    CHECK(result.err.empty());
    CHECK(result.out == "s -> o'\no -> x | ε\no' -> x x | x\n");
    CHECK(run_unleft("explain --top-down -", greedy).out == holds("o into s\n    s -> o'\n    o' -> x x | x\n"));
}

TEST_CASE("rewrite --top-down refuses to lose a sentence, unless it may be lossy") {
    const process_result refused = run_unleft("rewrite --top-down -", "s -> a s a | a\n");
    CHECK(refused.status == 2);
    CHECK(refused.out.empty());
    CHECK(refused.err == holds("<stdin>:1:1: error: ordered choice would refuse the sentence `a a a a a`"));
    CHECK(refused.err == holds("--lossy"));
    const process_result lossy = run_unleft("rewrite --top-down --lossy -", "s -> a s a | a\n");
    CHECK(lossy.out == "s -> a s'\ns' -> s a | ε\n");
    CHECK(lossy.err == holds("<stdin>:1:1: warning: ordered choice would refuse the sentence `a a a a a`"));
}

TEST_CASE("a grammar that no step changes keeps its declarations, and gets no warning") {
    constexpr std::string_view dangling = "%right I E\ns -> I s | I s E s | X\n";
    CHECK(run_unleft("rewrite -", dangling).out == dangling);
    CHECK(run_unleft("rewrite -", dangling).err.empty());
    CHECK(run_unleft("factor -", dangling).err == holds("so they keep both trees"));
}

TEST_CASE("rewrite --top-down says what it cannot do") {
    CHECK(run_unleft("rewrite --top-down -", "e -> e + e\n").err == holds(":1:1: error: `e` derives no sentence"));
    for (const std::string flag : {"--method textbook", "--order e", "--no-empty-tails", "--factor"})
        CHECK(run_unleft("rewrite --top-down - " + flag, "e -> e x | n\n").status == 2);
}

TEST_CASE("explain --top-down shows its steps") {
    const std::string paper =
        run_unleft("explain --top-down -", "%left +\ns -> e | pair\npair -> n = e\ne -> e + e | n\n").out;
    CHECK(paper == holds("1. Give each level of precedence in e a rule\n    e -> e + e' | e'\n    e' -> n\n"));
    CHECK(paper == holds("2. Remove the direct left recursion of e\n"));
    CHECK(paper == holds("3. Write out e, e', pair in s, and factor it\n    s -> n s'\n    s' -> e'' | = e\n"));
    CHECK(paper == holds("4. Put what goes on before what stops\n    s' -> = e | e''\n"));
    CHECK(paper == holds("The result is LL(1)."));
}

} // namespace unleft::test
