// Trees that a top-down parser cannot choose by itself, and operators that lack a precedence.
#include <helpers/files.hpp>
#include <helpers/grammars.hpp>
#include <helpers/sentences.hpp>

#include <unleft/unleft.hpp>

#include <algorithm>

namespace unleft::test {
namespace {

/// A `;` ends a line of a plain grammar.
detail::flat_grammar grammar_from(std::string text) {
    if (text == holds("%%")) return grammar_of(text, notation::yacc);
    std::ranges::replace(text, ';', '\n');
    return grammar_of(text);
}

/// By backtracking and by the search, which must agree.
std::string tree_by_both(const std::string& text, const std::string& sentence) {
    const detail::sentence_parser parser(grammar_from(text));
    if (parser.warnings().first_loss) return text_of(parser.warnings().first_loss);
    const result<tree> searched =
        parser.parse(sentence, detail::extent::whole_input, detail::sentence_parser::engine::gll);
    CHECK((searched ? searched->to_string() : "error: " + searched.error().message()) == parsed(parser, sentence));
    return parsed(parser, sentence);
}

struct two_operand_rules : grammar<R"(
    %left +
    %left *
    top -> v | x
    v -> n
    x -> v + v | v + x | x + v | x + x | v * v | v * x | x * v | x * x
)"> {};

constexpr auto two_rule_calculator = parser<two_operand_rules, int>(
    token<"n">(integer<int>),
    on<"x -> v _ v">([](int a, std::string_view op, int b) { return op == "+" ? a + b : a * b; }),
    on<"x -> v _ x">([](int a, std::string_view op, int b) { return op == "+" ? a + b : a * b; }),
    on<"x -> x _ v">([](int a, std::string_view op, int b) { return op == "+" ? a + b : a * b; }),
    on<"x -> x _ x">([](int a, std::string_view op, int b) { return op == "+" ? a + b : a * b; }));

} // namespace

TEST_CASE("operands in two rules group by their precedence, also in a constant expression") {
    static_assert(*two_rule_calculator.parse("2 + 3 * 4") == 14);
    CHECK(*two_rule_calculator.parse("2 + 3 * 4 + 5 * 6 * 7") == 224);
    const result<tree> found = two_rule_calculator.tree(" 2 + 3 * 4 ");
    CHECK(found->to_string() == "(top (x (v 2) + (x (v 3) * (v 4))))");
    CHECK(found->root()[0][2].range().begin == 5);
    CHECK(found->root()[0][2].range().end == 10);
}

TEST_CASE("where one production begins another, the tree is Bison's") {
    CHECK(tree_by_both("%left C\n%right B\n%%\ne : B | C e B | C C e ;", "C C C B B") == "(e C C (e C (e B) B))");
    CHECK(tree_by_both("%left C; %right B; e -> B | C e B | C C e", "C C C B B") == "(e C C (e C (e B) B))");
}

TEST_CASE("an operand far down has the level of its operator") {
    const std::string text =
        "%left +; %right R; %left *; e -> e + e | e * e | R o1 | n;" + repeated("o$ -> o$+;", 1, 5);
    CHECK(tree_by_both(text + "o6 -> e", "R n * n + n") ==
          "(e (e R (o1 (o2 (o3 (o4 (o5 (o6 (e (e n) * (e n))))))))) + (e n))");
}

TEST_CASE("an operator without a precedence is a loss that names it, where others of its rule have one") {
    CHECK(tree_by_both("%left %; e -> e % e | e . n | n", "n") ==
          holds("error: 2: `.` has no precedence, though other operators of `e` have one; declare it"));
    CHECK(tree_by_both("%left +; e -> e + e | n; e -> - e", "n") == holds("error: 3: `-` has no precedence"));
    CHECK(tree_by_both("%left +; %left *; e -> e + pad e | e * pad e | n", "n") == holds("`pad` has no precedence"));
    CHECK(tree_by_both("%left +; e -> e op e | n; op -> + | *", "n") == holds("`*` has no precedence"));
    CHECK(tree_by_both("%left + n; e -> e + e | e e | n", "n") == holds("`e -> e e` has no precedence"));
    CHECK(
        tree_by_both("%left +; %right ^; e -> e + r | e ^ r | n; r -> e", "n") ==
        holds(
            "error: 4: `r -> e` has no precedence, though other operators of `e` have one; give it one with `%prec`"));
}

TEST_CASE("an operator needs no precedence where nothing depends on it") {
    CHECK(tree_by_both("%left !; e -> e ! | e . n | n", "n . n !") == "(e (e (e n) . n) !)");
    CHECK(tree_by_both("%left +; l -> l , l | e; e -> e + e | n", "n , n , n") ==
          "(l (l (l (e n)) , (l (e n))) , (l (e n)))");
}

TEST_CASE("in a yacc file with precedence, an operator without one takes the next token") {
    const std::string text = "%left PLUS\n%%\ne : e PLUS e | N ASSIGN e | NEG e | e DOT N | N ;";
    CHECK(tree_by_both(text, "N ASSIGN N PLUS N") == "(e N ASSIGN (e (e N) PLUS (e N)))");
    CHECK(tree_by_both(text, "NEG N PLUS N DOT N") == "(e NEG (e (e N) PLUS (e (e N) DOT N)))");
    CHECK(detail::sentence_parser(grammar_from(text)).tables().is_predictive);
    CHECK(tree_by_both("%%\ne : e MINUS e | N ;", "N MINUS N MINUS N") == "(e (e (e N) MINUS (e N)) MINUS (e N))");
}

TEST_CASE("in a yacc file a token is taken before a rule ends, and in other notations the earlier alternative wins") {
    CHECK(tree_by_both("%%\ncall : SPLIT LP expr RP | SPLIT LP RE RP ; expr : RE ;", "SPLIT LP RE RP") ==
          "(call SPLIT LP RE RP)");
    CHECK(tree_by_both("%%\ns : a X Y | A X Z | b ; b : a X Y ; a : A ;", "A X Y") ==
          "(s (a A) X Y)"); // Bison is stuck
    CHECK(tree_by_both("%left + ; call -> S L expr R | S L RE R; expr -> RE | expr + expr", "S L RE R") ==
          "(call S L (expr RE) R)");
}

TEST_CASE("a run of infix operators does not nest, however it groups") {
    CHECK(
        tree_by_both("%right ,; l -> l , l | x", repeated("x , ", 1, 1000) + "x").starts_with("(l (l x) , (l (l x) ,"));
}

TEST_CASE("a deep reading does not hide the syntax error of a shallow one") {
    const std::string text = "top -> defs | q; q -> def q | q + q | x; defs -> def defs | ε; def -> d q end";
    CHECK(tree_by_both(text, repeated("d x end ", 1, 10'000) + "end") ==
          "error: 1:80001: expected x, d or end of input, found end");
    CHECK(tree_by_both(text, repeated("d x end ", 1, 1000) + "x") == holds("nested too deeply"));
}

// Backtracking and the sweep give up unless their work is linear.
TEST_CASE("operators that can be read as prefixes too take linear time" * doctest::skip(lacks_shared())) {
    const detail::sentence_parser parser(grammar_of(read_file(shared_path("grammars/JavaParser.g4")), notation::antlr));
    for (const char* operands : {"+ ( IDENTIFIER ) ", "+ ( IDENTIFIER ) - ( IDENTIFIER ) "}) {
        const std::string text = "CLASS IDENTIFIER { INT IDENTIFIER = IDENTIFIER " + repeated(operands, 1, 10'000);
        const result<tree> found =
            parser.parse(text + "ELSE", detail::extent::whole_input, detail::sentence_parser::engine::backtracking);
        CHECK(found.error().message().ends_with("found ELSE"));
    }
}

} // namespace unleft::test
