#include <helpers/derivations.hpp>
#include <helpers/files.hpp>
#include <helpers/grammars.hpp>
#include <helpers/ordered_choice.hpp>

#include <unleft/rewrite/trim.hpp>

#include <algorithm>

namespace unleft::test {
namespace {

using detail::flat_grammar;

/// A `;` ends a line.
flat_grammar grammar_in_line(std::string text) {
    std::ranges::replace(text, ';', '\n');
    return grammar_of(text);
}

std::string levels_of(const std::string& text) {
    return text_of(with_levels(grammar_in_line(text)));
}

std::string doubts_about(const std::string& text) {
    return warnings_of(with_levels(grammar_in_line(text), true));
}

std::string top_down_of(const std::string& text) {
    return text_of(made_top_down(grammar_in_line(text)));
}

std::string top_down_tree_of(const std::string& text, const std::string& sentence) {
    const flat_grammar result = made_top_down(grammar_in_line(text));
    CHECK(warnings_of(result).empty());
    return by_ordered_choice(result, sentence);
}

std::string antlr_tree_of(const std::string& text, const std::string& sentence) {
    return by_ordered_choice(made_top_down(grammar_of("grammar g;\n" + text, notation::antlr)), sentence);
}

} // namespace

TEST_CASE("each level of precedence becomes a rule, and left recursion stays") {
    CHECK(levels_of("%left + -; %left *; %right ^; e -> e + e | e - e | e * e | e ^ e | [ e ] | n") ==
          "e -> e + e' | e - e' | e'\ne' -> e' * e'' | e''\ne'' -> e''' ^ e'' | e'''\ne''' -> [ e ] | n\n");
    CHECK(levels_of("%nonassoc =; e -> e = e | n") == "e -> e' = e' | e'\ne' -> n\n");
    CHECK(levels_of("e -> e + e | - e | n") == "e -> e + e' | e'\ne' -> - e' | n\n");
}

TEST_CASE("a grammar with nothing to group gets no levels") {
    const std::string text = "%left +\ne -> e + t | t\nt -> [ e ] | n\n";
    CHECK(levels_of(text) == text);
    CHECK(doubts_about(text).empty());
}

TEST_CASE("a minus between * and ^ is LL(1)") {
    const std::string text = "%left *; %right NEG; %right ^; e -> e * e | e ^ e | - e %prec NEG | n";
    CHECK_FALSE(has_ll1_conflict(made_top_down(grammar_in_line(text))));
    CHECK(top_down_tree_of(text, "- n ^ - n * n") == "(e (e - (e (e n) ^ (e - (e n)))) * (e n))");
}

TEST_CASE("tighter operators can follow a loose postfix operator") {
    const std::string text = "%left !; %left +; e -> e ! | e + e | n";
    CHECK_FALSE(has_ll1_conflict(made_top_down(grammar_in_line(text))));
    CHECK(top_down_tree_of(text, "n + n ! + n") == "(e (e (e (e n) + (e n)) !) + (e n))");
}

TEST_CASE("a loose prefix operator can begin any operand") {
    CHECK(top_down_tree_of("%left or; %right not; %left +; e -> e or e | not e | e + e | n", "n + not n + n or n") ==
          "(e (e (e n) + (e not (e (e n) + (e n)))) or (e n))");
}

TEST_CASE("an operator that is a rule of terminals has the precedence of the terminal") {
    const std::string text = "%left +; %left *; %right -; e -> e op e | un e | n; op -> + | mul; mul -> *; un -> + | -";
    CHECK(top_down_tree_of(text, "n + n * n") == "(e (e n) (op +) (e (e n) (op (mul *)) (e n)))");
    CHECK(top_down_tree_of(text, "+ n * n") == "(e (un +) (e (e n) (op (mul *)) (e n)))");
    CHECK(top_down_tree_of(text, "- n * n") == "(e (e (un -) (e n)) (op (mul *)) (e n))");
}

TEST_CASE("an operator may stand in a rule of its own, which may be used elsewhere") {
    const std::string text = "%left +; %left [; s -> call | = e; e -> sum | call | n; sum -> e + e; call -> e [ ]";
    CHECK(top_down_tree_of(text, "= n + n [ ] + n") ==
          "(s = (e (sum (e (sum (e n) + (e (call (e n) [ ])))) + (e n))))");
    CHECK(top_down_tree_of(text, "n [ ] [ ]") == "(s (call (e (call (e n) [ ])) [ ]))");
}

TEST_CASE("a prefix operator in a rule of its own keeps all its sentences where that rule is used elsewhere") {
    CHECK(top_down_tree_of("%left ,; %right =; s -> set; e -> e , e | set | n; set -> x = e", "x = n , n") ==
          "(s (set x = (e (e n) , (e n))))");
}

TEST_CASE("a trimmed grammar keeps its precedence") {
    const flat_grammar g =
        grammar_in_line("%left +; %left *; e -> dead | sum | e * e | n; sum -> e + e | dead; dead -> dead x");
    CHECK(by_ordered_choice(made_top_down(detail::trimmed(g)), "n + n * n") == "(e (sum (e n) + (e (e n) * (e n))))");
}

TEST_CASE("one production begins another") {
    const std::string like = "%nonassoc LIKE; %nonassoc ESC; e -> N | e LIKE e | e LIKE e ESC e %prec LIKE";
    CHECK(top_down_tree_of(like, "N LIKE N ESC N") == "(e (e N) LIKE (e N) ESC (e N))");
    CHECK(top_down_tree_of(like, "N LIKE N LIKE N ESC N") == "refused");
    CHECK(top_down_tree_of("%right LOW; %left IF; %left ELSE; e -> N | e IF e | e IF e ELSE e %prec LOW",
                           "N IF N ELSE N IF N") == "(e (e N) IF (e N) ELSE (e (e N) IF (e N)))");
    CHECK(top_down_tree_of("%right I E; s -> I s | I s E s | X", "I I X E X") == "(s I (s I (s X) E (s X)))");
    CHECK(top_down_tree_of("e -> I e | I e E e | e + e | X", "I X + X E X") == "(e I (e (e X) + (e X)) E (e X))");
}

TEST_CASE("an empty rule after the operand gives the precedence") {
    CHECK(top_down_tree_of("%left +; e -> e + e o | N; o -> ε %prec +", "N + N + N") ==
          "(e (e (e N) + (e N) (o)) + (e N) (o))");
}

TEST_CASE("a last operand may stand in a further rule, or before an option") {
    CHECK(top_down_tree_of("e -> e + e | fn b | n; b -> = e | x", "fn = n + n") == "(e (e fn (b = (e n))) + (e n))");
    CHECK(top_down_tree_of("%left +; %left =; %left *; e -> e + e | e * e | fn b | n; b -> = e", "fn = n * n + n") ==
          "(e (e fn (b = (e (e n) * (e n)))) + (e n))");
    CHECK(top_down_tree_of("%left +; %left has; %left via; e -> e + e | e has e o | n; o -> via e | ε",
                           "n has n has n via n + n") ==
          "(e (e (e (e n) has (e n) (o)) has (e n) (o via (e n))) + (e n))");
}

TEST_CASE("an operator of several terminals has the precedence of its production") {
    CHECK(top_down_tree_of("%left in; %left +; %left not; e -> e op e | n; op -> + | not in", "n + n not in n + n") ==
          "(e (e n) (op +) (e (e n) (op not in) (e (e n) (op +) (e n))))");
}

TEST_CASE("juxtaposition that can be empty groups to the left") {
    CHECK(top_down_tree_of("r -> r r | x | ε", "x x x") == "(r (r (r x) (r x)) (r x))");
}

TEST_CASE("in ANTLR the order is the precedence, and only of a direct last operand") {
    CHECK(antlr_tree_of("e : <assoc=right> e '^' e | '-' e | e ('*' | '/') e | e '+' e | N ;", "- N ^ N ^ N + N / N") ==
          "(e (e - (e (e N) ^ (e (e N) ^ (e N)))) + (e (e N) / (e N)))");
    CHECK(antlr_tree_of("e : e ('*' e) | e '+' e | N ;", "N * N + N") == "(e (e N) * (e (e N) + (e N)))");
    CHECK(antlr_tree_of("e : e '+' e | f | N ; f : 'fn' e ;", "fn N + N") == "(e (f fn (e (e N) + (e N))))");
    CHECK(antlr_tree_of("e : e 'has' e ('via' e)? | e 'or' e | N ;", "N has N via N or N") ==
          "(e (e N) has (e N) via (e (e N) or (e N)))");
}

TEST_CASE("what levels cannot say is a warning with its line") {
    CHECK(doubts_about("%nonassoc I E; s -> X; s -> I s; s -> I s E s") ==
          holds("3: precedence says that `E` does not"));
    CHECK(doubts_about("%left -; %left P; e -> N | e - e | e P e | - e; e -> e P") ==
          holds("4: precedence says that `-`"));
    CHECK(doubts_about("%left +; %left =; e -> e + e | fn b | n; b -> = e | b ,") ==
          holds("4: precedence says that `+`"));
    CHECK(doubts_about("%left -; %precedence R; e -> R o | e - e | - e | N; o -> e; o -> ε") ==
          holds("5: precedence says that `-`"));
    CHECK(doubts_about("%right I E; s -> X; s -> I s; s -> I s E s") == holds("3: precedence says that `E` goes on"));
    CHECK(doubts_about("%left +; %left *; x -> v + v; x -> v + x | v * v | x * v; v -> n") ==
          holds("3: precedence says that `*` goes on"));
    CHECK(doubts_about("%nonassoc =; e -> e = e | n; e -> - e") == holds("3: `-` has no precedence"));
    CHECK(doubts_about("%right not; %left +; e -> e + e | n; e -> not e") == holds("4: an operator after this"));
    CHECK(doubts_about("%nonassoc = not; e -> e = e | n; e -> not e") == holds("3: `%nonassoc` is not enforced"));
    CHECK(doubts_about("%left +; e -> e + e | n; e -> o e !; o -> x | ε") ==
          holds("3: this alternative can begin with `e`"));
    CHECK(doubts_about("%left +; %left *; e -> n; e -> e o * e; o -> + | ε") == holds("4: the tokens that can follow"));
}

TEST_CASE("an operator without a precedence keeps both its trees in the levels, and the others keep one") {
    const flat_grammar g = grammar_in_line("%left %; e -> e % e | e . n | n");
    const flat_grammar result = rewrite(g);
    CHECK(trees_of(g, result, "n % n . n") ==
          std::set<std::string>{"(e (e n) % (e (e n) . n))", "(e (e (e n) % (e n)) . n)"});
    CHECK(trees_of(g, result, "n % n % n") == std::set<std::string>{"(e (e (e n) % (e n)) % (e n))"});
}

TEST_CASE("an operand far down has the level of its operator") {
    const std::string text =
        "%left +; %right R; %left *; e -> e + e | e * e | R o1 | n;" + repeated("o$ -> o$+;", 1, 5) + "o6 -> e";
    CHECK(top_down_tree_of(text, "R n * n + n") == "(e (e R (o1 (o2 (o3 (o4 (o5 (o6 (e (e n) * (e n))))))))) + (e n))");
}

TEST_CASE("in a yacc file an operator without a precedence takes the next token") {
    const flat_grammar g = grammar_of("%left P\n%%\ne : e P e | N IS e | NEG e | e DOT N | N ;", notation::yacc);
    const flat_grammar result = top_down_or_refused(g);
    CHECK(by_ordered_choice(result, "N IS N P N") == "(e N IS (e (e N) P (e N)))");
    CHECK(by_ordered_choice(result, "N P N DOT N") == "(e (e N) P (e (e N) DOT N))");
}

TEST_CASE("levels that would be too large are left out, with a warning") {
    const flat_grammar g =
        grammar_of(repeated("%left p$\n%left i$\n", 1, 120) + "e -> n" + repeated(" | e p$ | e i$ e", 1, 120));
    const flat_grammar result = with_levels(g);
    CHECK(text_of(result) == text_of(g));
    CHECK(warnings_of(result) == holds("241: the levels of `e` would take more than"));
    CHECK(top_down_or_refused(g).problem.kind == detail::fault::lost_precedence);
}

TEST_CASE("a rule without a base case is an error in the author's words") {
    CHECK(top_down_of("%left +; e -> e + e | - e") == holds("2: `e` derives no sentence"));
}

TEST_CASE("alternatives are factored through the rules that they begin with") {
    CHECK(top_down_of("cmd -> key | pair; pair -> key = val") ==
          "cmd -> key cmd'\ncmd' -> = val | ε\npair -> key = val\n");
    CHECK(top_down_of("s -> x ! | a b; x -> a | c | d") ==
          "s -> a s' | x' !\ns' -> ! | b\nx -> a | c | d\nx' -> c | d\n");
    CHECK(top_down_tree_of("s -> b | c; b -> x | ε; c -> y | ε", "y") == "(s (c y))");
}

TEST_CASE("two loops that are written out side by side become one") {
    const std::string text = "stat -> var = n | call; var -> n | head . n; call -> head [ ]; head -> var | call";
    CHECK_FALSE(has_ll1_conflict(made_top_down(grammar_in_line(text))));
    CHECK(top_down_tree_of(text, "n [ ] . n = n") == "(stat (var (head (call (head (var n)) [ ])) . n) = n)");
}

TEST_CASE("writing out is not kept where it removes no conflict") {
    const std::string text = "s -> a | b\na -> [ a ] | x\nb -> [ b ] | y\n";
    CHECK(top_down_of(text) == text);
}

TEST_CASE("what goes on comes before what stops, where a wide rule is not written out") {
    const std::string text = "s -> word | call; call -> word [ ]; word -> k0" + repeated(" | k$", 1, 40);
    CHECK(top_down_tree_of(text, "k7 [ ]") == "(s (call (word k7) [ ]))");
    const std::string unlike = "s -> word | call; call -> other [ ]; word -> k0" + repeated(" | k$", 1, 40) +
                               "; other -> k0" + repeated(" | k$", 1, 41);
    CHECK(top_down_of(unlike).starts_with("s -> call | word\n"));
    CHECK(top_down_of("list -> ε | x list") == "list -> x list | ε\n");
}

TEST_CASE("factoring stops at its budget, and the result is still right") {
    const flat_grammar g =
        grammar_of("s -> t1" + repeated(" | g$ t$", 2, 200) + '\n' + repeated("t$ -> a1 x$ | b1 y$\n", 1, 200) +
                   repeated("a$ -> a$+ p | u$\nb$ -> b$+ q | v$\n", 1, 12) + "a13 -> z\nb13 -> z");
    const flat_grammar result = made_top_down(g);
    CHECK(size_of(result) > 2 * size_of(g));
    CHECK(size_of(result) <= size_of(g) * 5 / 2);
    CHECK(has_ll1_conflict(result));
    dice random(1);
    CHECK_NOTHROW(check_markers(g, result, random));
}

TEST_CASE("real grammars stay below three times their size" * doctest::skip(lacks_shared())) {
    for (const std::string name : {"lua54", "c11", "java", "postgres", "postgres_precedence", "atis"}) {
        INFO(name);
        const flat_grammar g = grammar_of(read_file(shared_path("grammars/" + name + ".bnf")));
        const flat_grammar result = made_top_down(g);
        dice random(1);
        CHECK(size_of(result) < 3 * size_of(g));
        CHECK_FALSE(has_left_recursion(simplified(result)));
        CHECK_NOTHROW(check_markers(g, result, random));
    }
}

} // namespace unleft::test
