// The parser's tables and engines, on grammars that are read at run time.

#include <helpers/files.hpp>
#include <helpers/grammars.hpp>
#include <helpers/reference.hpp>
#include <helpers/sentences.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <functional>
#include <memory>
#include <sstream>
#include <string>
#include <vector>

namespace unleft::test {
namespace {

bool accepts(const std::string& grammar, const std::string& sentence, notation written_in = notation::plain) {
    return !tree_of(grammar, sentence, written_in).starts_with("error");
}

/// The sentence with brackets around each node that has several children.
std::string grouped(tree::node node) { // NOLINT(misc-no-recursion)
    if (node.is_terminal()) return std::string(node.text());
    std::string inside;
    for (std::size_t child = 0; child != node.size(); ++child) inside += (child == 0 ? "" : " ") + grouped(node[child]);
    return node.size() > 1 ? "(" + inside + ")" : inside;
}

std::string grouping_of(const std::string& grammar, const std::string& sentence,
                        notation written_in = notation::plain) {
    const detail::sentence_parser parser(grammar_of(grammar, written_in));
    const result<tree> found = parser.parse(sentence);
    return found ? grouped(found->root()) : "error";
}

bool is_predictive(const std::string& grammar, notation written_in = notation::plain) {
    return detail::sentence_parser(grammar_of(grammar, written_in)).tables().is_predictive;
}

/// Whether each node is a production of `g`. Appends the leaves.
bool is_derivation(const simple_grammar& g, tree::node node, std::string& leaves) { // NOLINT(misc-no-recursion)
    if (node.is_terminal()) return !(leaves += node.text()).empty();
    std::vector<std::string> children;
    for (std::size_t child = 0; child != node.size(); ++child) {
        children.emplace_back(node[child].name());
        if (!is_derivation(g, node[child], leaves)) return false;
    }
    return std::ranges::any_of(g.productions, [&](const simple_grammar::production& p) {
        return g.names[p.head] == node.name() && std::ranges::equal(p.body, children, {}, [&](int symbol) {
                   return symbol < 0 ? std::string(1, letter_of(symbol)) : g.names[static_cast<std::size_t>(symbol)];
               });
    });
}

/// Returns how many of the strings are sentences.
int check_against_reference(const simple_grammar& g, const detail::sentence_parser& parser,
                            const std::vector<std::string>& strings) {
    const short_language language = short_languages(g)[0];
    int sentences = 0;
    std::vector<std::string> found;
    for (const std::string& letters : strings) {
        INFO("on `", letters, "`");
        const result<tree> whole = parser.parse(spaced(letters));
        if (whole) {
            std::string leaves;
            REQUIRE(
                (is_derivation(g, whole->root(), leaves) && leaves == letters && whole->root().name() == g.names[0]));
            found.push_back(letters);
            ++sentences;
        }
        // The strings come by length, so every prefix that is a sentence has been found.
        const auto longest =
            std::find_if(found.rbegin(), found.rend(), [&](const std::string& s) { return letters.starts_with(s); });
        const result<tree> front = parser.parse(spaced(letters), detail::extent::longest_prefix);
        REQUIRE(front.has_value() == (longest != found.rend()));
        std::string leaves;
        if (front) REQUIRE((is_derivation(g, front->root(), leaves) && leaves == *longest));
    }
    // Each tree is a derivation, so equal counts mean equal languages.
    int expected = 0;
    for (std::size_t length = 0; length <= strings.back().size(); ++length)
        expected += __builtin_popcountll(language.of_length[length]);
    REQUIRE(sentences == expected);
    return sentences;
}

/// Takes over a job's buffers, as a constant does at compile time.
class borrowed_storage : public detail::buffer_walk<borrowed_storage> {
public:
    template <class T>
    void take(detail::buffer<T>& elements) {
        if (!elements.is_owner()) return;
        const auto kept = std::make_shared<detail::buffer<T>>(elements);
        const std::string_view bytes(reinterpret_cast<const char*>(kept->data),
                                     sizeof(T) * static_cast<std::size_t>(kept->size));
        checks_.emplace_back([kept, bytes, before = std::string(bytes)] { return bytes == before; });
        elements.become_offset(0);
        elements.resolve_offset(kept->data);
    }

    bool is_unchanged() const {
        return std::ranges::all_of(checks_, [](const auto& check) { return check(); });
    }

private:
    std::vector<std::function<bool()>> checks_;
};

} // namespace

TEST_CASE("recursion behind an empty prefix") {
    const std::string g = "item -> pad item z | k\npad -> p | ε";
    for (const char* const sentence : {"k z z", "p k z", "p p k z z"}) CHECK(accepts(g, sentence));
    for (const char* const sentence : {"p k", "p p k z"}) CHECK_FALSE(accepts(g, sentence));
    CHECK(tree_of(g, "k z") == "(item (pad) (item k) z)");
}

TEST_CASE("an empty tail, and a cycle") {
    const std::string doc = "doc -> doc part | h\npart -> w | ε";
    CHECK(tree_of(doc, "h") == "(doc h)");
    CHECK(tree_of(doc, "h w w") == "(doc (doc (doc h) (part w)) (part w))");
    CHECK_FALSE(accepts(doc, "w"));

    const std::string ring = "ring -> link | r\nlink -> ring | l";
    CHECK(tree_of(ring, "r") == "(ring r)");
    CHECK(tree_of(ring, "l") == "(ring (link l))");
    CHECK_FALSE(accepts(ring, "r l"));
}

TEST_CASE("no rule on every cycle") {
    const std::string g =
        "a -> b ba | c ca | p\nb -> a ab | c cb | q\nc -> a ac | b bc | r\n%token ba ca ab cb ac bc p q r";
    CHECK(tree_of(g, "r cb ba ac ca") == "(a (c (a (b (c r) cb) ba) ac) ca)");
    CHECK_FALSE(accepts(g, "p ab ca"));
}

TEST_CASE("chains of suffixes, and a loop that must leave its last turn to what follows") {
    CHECK(
        tree_of("value -> call | index | name\ncall -> value ( )\nindex -> value [ value ]", "name ( ) [ name ] ( )") ==
        "(value (call (value (index (value (call (value name) '(' ')')) '[' (value name) ']')) '(' ')'))");
    for (const char* const g : {"pair -> any & t\nany -> pair | t", "pair -> any & t\nany -> any & t | t"}) {
        CHECK(grouping_of(g, "t & t") == "(t & t)");
        CHECK(grouping_of(g, "t & t & t") == "((t & t) & t)");
        CHECK_FALSE(accepts(g, "t"));
    }
}

TEST_CASE("the helper rules of EBNF do not show in a tree") {
    CHECK(tree_of("path ::= (path '.')? name", "name . name . name", notation::ebnf) ==
          "(path (path (path name) . name) . name)");
    CHECK(accepts("list ::= (list ',' | list ';')* item", "item , item ; item", notation::ebnf));
    CHECK(tree_of("s ::= a+ (b | c)* d?", "a a c b", notation::ebnf) == "(s a a c b)");
}

TEST_CASE("with nothing declared, operators group to the left") {
    CHECK(grouping_of("diff -> diff - diff | n", "n - n - n") == "((n - n) - n)");
    CHECK(grouping_of("e -> e op e | - e | n\nop -> + | *", "- n + n * n") == "(((- n) + n) * n)");
    CHECK(grouping_of("e -> add | mul | n\nadd -> e + e\nmul -> e * e", "n + n * n + n") == "(((n + n) * n) + n)");
    CHECK(grouping_of("e -> e + right | n\nright -> e", "n + n + n") == "((n + n) + n)");
    CHECK(grouping_of("s -> s s | a", "a a a") == "((a a) a)");
    CHECK(is_predictive("diff -> diff - diff | ( diff ) | n"));
}

TEST_CASE("grouping to the left loses no sentence") {
    CHECK(grouping_of("s -> neg ! | e\ne -> e + e | neg | n\nneg -> - e", "- n + n !") == "((- (n + n)) !)");
}

TEST_CASE("an expression takes all that it can, before the next statement does") {
    CHECK(grouping_of("all -> all s | s\ns -> e\ne -> e - n | - n | n", "n - n") == "(n - n)");
    CHECK(tree_of("all -> all s | s\ns -> e\ne -> e - n | - n | n", "n - n") == "(all (s (e (e n) - n)))");
}

TEST_CASE("else goes to the nearest if, however the grammar is written") {
    for (const char* const g :
         {"S -> if S | if S else S | a", "S -> if S else S | if S | a", "S -> if S else S | if S | S ; S | a",
          "S -> long | short | a\nlong -> if S else S\nshort -> if S"})
        CHECK(grouping_of(g, "if if a else a") == "(if (if a else a))");
    CHECK(tree_of("S -> if S rest | a\nrest -> ε | else S", "if if a else a") ==
          "(S if (S if (S a) (rest else (S a))) (rest))");
}

TEST_CASE("declared precedence") {
    CHECK(grouping_of("%right -\ndiff -> diff - diff | n", "n - n - n") == "(n - (n - n))");
    CHECK(tree_of("%left &\n%right ~\nc -> neg | c & c | t\nneg -> ~ c", "~ t & t") == "(c (c (neg ~ (c t))) & (c t))");

    const std::string g =
        "%nonassoc <\n%left + -\n%left *\n%right NEG\ne -> e < e | e + e | e - e | e * e | - e %prec NEG | n";
    CHECK(is_predictive(g));
    CHECK(grouping_of(g, "n < - n * n + n") == "(n < (((- n) * n) + n))");
    CHECK(tree_of(g, "n < n + n < n") == "error: 1:11: precedence does not allow this operator here; add brackets");

    const std::string many = repeated("%left op$\n", 1, 40) + "e -> n" + repeated(" | e op$ e", 1, 40);
    CHECK(grouping_of(many, "n op1 n op40 n op1 n") == "((n op1 (n op40 n)) op1 n)");
}

TEST_CASE("the longest prefix keeps to precedence") {
    const detail::sentence_parser parser(grammar_of("%nonassoc <\n%left +\n%left *\ne -> e < e | e + e | e * e | n"));
    CHECK(grouped(parser.parse("n + n * n *", detail::extent::longest_prefix)->root()) == "(n + (n * n))");
    CHECK(grouped(parser.parse("n < n < n", detail::extent::longest_prefix)->root()) == "(n < n)");
}

TEST_CASE("in ANTLR the order of alternatives is precedence") {
    const std::string powers = "grammar G; p : <assoc=right> p '^' p | p '*' p | p '+' p | N ;";
    CHECK(grouping_of(powers, "N + N * N ^ N ^ N", notation::antlr) == "(N + (N * (N ^ (N ^ N))))");
    CHECK(is_predictive(powers, notation::antlr));

    const std::string shifts = "grammar G; e : e '!' | '-' e | e ('*' | '-') e | e '<' '<' e | e '<' e | 'not' e | N ;";
    CHECK(grouping_of(shifts, "N < N < < N - - N ! < N", notation::antlr) == "((N < (N < < (N - (- (N !))))) < N)");
    CHECK(grouping_of(shifts, "N * not N < N", notation::antlr) == "(N * (not (N < N)))");
}

TEST_CASE("in ANTLR only a direct last operand has a precedence, and any other takes all that it can") {
    const std::string lambda = "e : e '+' e | f | 'n' ; f : 'fn' e ;";
    CHECK(grouping_of(lambda, "fn n + n", notation::antlr) == "(fn (n + n))");
    CHECK(grouping_of(lambda, "n + fn n + n", notation::antlr) == "(n + (fn (n + n)))");
    CHECK(is_predictive(lambda, notation::antlr));
    CHECK(grouping_of("e : e 'has' e ('via' e)? | e 'or' e | N ;", "N has N via N or N", notation::antlr) ==
          "(N has N via (N or N))");
    CHECK(grouping_of("e : e ('*' e) | e '+' e | N ;", "N * N + N", notation::antlr) == "(N * (N + N))");
    CHECK(grouping_of("e : N ('-' e)* ;", "N - N - N", notation::antlr) == "(N - (N - N))");
    // ANTLR refuses this one.
    CHECK(grouping_of("e : sub | N ; sub : e '-' e ;", "N - N - N", notation::antlr) == "((N - N) - N)");
}

TEST_CASE("a Java lambda takes its whole body" * doctest::skip(lacks_shared())) {
    detail::flat_grammar g =
        grammar_of(read_file(shared_path("grammars/JavaParser.g4")) + read_file(shared_path("grammars/JavaLexer.g4")),
                   notation::antlr);
    g.start = find_symbol(g, "expression");
    const detail::sentence_parser parser(g);
    CHECK(grouped(parser.parse("IDENTIFIER -> IDENTIFIER + DECIMAL_LITERAL")->root()) ==
          "(IDENTIFIER ARROW (IDENTIFIER ADD DECIMAL_LITERAL))");
}

TEST_CASE("ANTLR's lazy suffixes take as little as they can") {
    CHECK(grouping_of("s : 'if' s ('else' s)?? | 'x' ;", "if if x else x", notation::antlr) == "(if (if x) else x)");
    CHECK(grouping_of("s : 'if' s ('else' s)? | 'x' ;", "if if x else x", notation::antlr) == "(if (if x else x))");
    CHECK(tree_of("s : a b ; a : X*? ; b : X* ;", "X X", notation::antlr) == "(s (a) (b X X))");
    CHECK(tree_of("s : a b ; a : X+? ; b : X* ;", "X X X", notation::antlr) == "(s (a X) (b X X))");
}

TEST_CASE("in ANTLR the earlier alternative wins, whatever they begin with and even if it is empty") {
    CHECK(tree_of("s : e '=' e | e ; e : e '=' e | N ;", "N = N", notation::antlr) == "(s (e N) = (e N))");
    CHECK(tree_of("s : a b ; a : | X ; b : X? ;", "X", notation::antlr) == "(s (a) (b X))");
    CHECK(tree_of("s : A y | x | A B ; x : A B ; y : C ;", "A B", notation::antlr) == "(s (x A B))");
    CHECK(tree_of("e : e '+' t | e '+' e | N ; t : N ;", "N + N", notation::antlr) == "(e (e N) + (e N))");
    CHECK(is_predictive("s : a B | a C ; a : A ;", notation::antlr));
}

TEST_CASE("ANTLR's wildcards match any one token, or any but some") {
    const std::string g = "s : '(' ~')'* ')' | '<' . '>' | '[' ~(']' | ID) ']' EOF ;";
    CHECK(tree_of(g, "( ID < WORD )", notation::antlr) == "(s '(' ID < WORD ')')");
    for (const char* const sentence : {"< ) >", "< > >", "< WORD >", "< 'two words' >", "[ ( ]"})
        CHECK_MESSAGE(accepts(g, sentence, notation::antlr), sentence);
    for (const char* const sentence : {"( ) )", "< >", "< ID ID >", "[ ID ]", "[ ] ]", "<"})
        CHECK_FALSE_MESSAGE(accepts(g, sentence, notation::antlr), sentence);
    CHECK_FALSE(accepts("s : A . ; t : EOF ;", "A", notation::antlr));
    CHECK(accepts("s : ~'+' ; PLUS : '+' ;", "MINUS", notation::antlr));
    CHECK_FALSE(accepts("s : ~'+' ; PLUS : '+' ;", "PLUS", notation::antlr));
}

TEST_CASE("an operator in a rule of operators gives its precedence to the production") {
    const std::string lua =
        "%left or\n%left + -\n%left *\n%right NEG\n%right ^\n"
        "e -> e op e | un e | n\nop -> arith | or\narith -> + | - | * | ^\nun -> - %prec NEG | or or";
    CHECK(grouping_of(lua, "n + n * n") == "(n + (n * n))");
    CHECK(grouping_of(lua, "n * n - n - n or n") == "((((n * n) - n) - n) or n)");
    CHECK(grouping_of(lua, "- n ^ n ^ n * n") == "((- (n ^ (n ^ n))) * n)");
    CHECK(grouping_of(lua, "or or n + n") == "((or or) (n + n))");
    CHECK(tree_of(lua, "n + n") == "(e (e n) (op (arith +)) (e n))");
    CHECK(is_predictive(lua));
    CHECK(grouping_of("%left +\n%left *\ne -> e op e %prec + | n\nop -> + | *", "n * n * n") == "(n * (n * n))");
    CHECK(grouping_of("%left +\n%left *\n%left ?\ne -> e op e | e op e ? e | n\nop -> + | *", "n + n * n ? n") ==
          "(n + (n * n ? n))");
}

TEST_CASE("declarations in EBNF group too") {
    const std::string levels = "%start e\n%left '+'\n%left '*'\n%right '^'\n";
    for (const char* const rules : {"op ::= '+' | '*' | '^'\ne ::= e op e | n", "e ::= e ('+' | '*' | '^') e | n"})
        CHECK(grouping_of(levels + rules, "n + n * n ^ n ^ n + n", notation::ebnf) ==
              "((n + (n * (n ^ (n ^ n)))) + n)");
    CHECK(grouping_of(levels + "e ::= e '+' e | e '*' e? | n", "n * n + n *", notation::ebnf) == "((n * n) + (n *))");
}

TEST_CASE("where one production begins another, precedence decides between them") {
    const std::string like = "%nonassoc LIKE\n%nonassoc ESC\ne -> N | e LIKE e | e LIKE e ESC e %prec LIKE";
    CHECK(grouping_of(like, "N LIKE N ESC N") == "(N LIKE N ESC N)");
    CHECK(grouping_of(like, "N LIKE N LIKE N ESC N") == "error");
    CHECK(is_predictive(like));
    for (const char* const rules : {"s -> I s | I s E s | X", "s -> short | long | X\nshort -> I s\nlong -> I s E s",
                                    "s -> I s | l | X\nl -> I s E s"}) {
        // Only inside another `I` is there a conflict, as in Bison's IELR tables.
        CHECK(grouping_of(std::string("%nonassoc I E\n") + rules, "I X E X") == "(I X E X)");
        CHECK(grouping_of(std::string("%nonassoc I E\n") + rules, "I I X E X") == "error");
        CHECK(grouping_of(std::string("%left I E\n") + rules, "I I X E X") == "(I (I X) E X)");
        CHECK(grouping_of(std::string("%right I E\n") + rules, "I I X E X") == "(I (I X E X))");
    }
}

TEST_CASE("an operand that may be left out, and an empty rule after an operand") {
    CHECK(grouping_of("%left -\n%left P\n%right U\ne -> N | e - e | e P e | e P | - e %prec U", "N P - N") ==
          "((N P) - N)");
    const std::string levels = "%left -\n%precedence R\n";
    CHECK(tree_of(levels + "e -> R | R e | e - e | - e | N", "R - N") == "(e (e R) - (e N))");
    CHECK(tree_of(levels + "e -> R o | e - e | - e | N\no -> e | ε", "R - N") == "(e (e R (o)) - (e N))");
    CHECK(tree_of("%left +\ne -> e + e o | N\no -> ε %prec +", "N + N + N") == "(e (e (e N) + (e N) (o)) + (e N) (o))");
    CHECK(tree_of("e -> e + e o | N\no -> ε | x", "N + N + N") == "(e (e (e N) + (e N) (o)) + (e N) (o))");
    CHECK(accepts("e -> e + e o | N\no -> ε | x", "N + N + N x x"));
    CHECK(tree_of("r -> r r | x | ε", "x x x") == "(r (r (r x) (r x)) (r x))");
}

TEST_CASE("a declaration that the planner cannot apply still gives its tree") {
    const auto warnings = [](const std::string& grammar) {
        const detail::sentence_parser parser(grammar_of(grammar));
        std::string all;
        for (int index = 0; index != parser.warnings().size(); ++index)
            all += std::to_string(parser.warnings().where(index).line) + ": " +
                   std::string(parser.warnings().message(index));
        return all;
    };
    const std::string shared_operand = "%left +\n%right ^\ne -> e + right | e ^ right | n\nright -> e";
    CHECK(warnings(shared_operand) == holds("4: `right -> e` has no precedence"));
    CHECK(warnings(shared_operand + " %prec +").empty());
    CHECK(warnings("%right ^\ne -> e ^ right | n\nright -> e").empty());
    CHECK(grouping_of("%right ^\ne -> e ^ right | n\nright -> e", "n ^ n ^ n") == "(n ^ (n ^ n))");
    CHECK(grouping_of("%left and\n%left between\ne -> e and e | e between e and e | n", "n between n and n and n") ==
          "((n between n and n) and n)");

    // A list of keywords is too wide to be written out.
    const std::string cube = "%nonassoc cube\n%left (\ns -> call | special\ncall -> word ( )\nspecial -> cube ( )\n"
                             "word -> cube" +
                             repeated(" | k$", 1, 40);
    CHECK(tree_of(cube, "cube ( )") == "(s (special cube '(' ')'))");

    const std::string many = repeated("%left op$\n", 1, 40) + "%left -\ns -> e | neg !\nneg -> - e\ne -> n | neg" +
                             repeated(" | e op$ e", 1, 40);
    CHECK(grouping_of(many, "- n op40 n") == "((- n) op40 n)");
    CHECK(grouping_of(many, "- n op40 n !") == "((- (n op40 n)) !)");
}

TEST_CASE("an error lists just the tokens that could have come, by either engine") {
    const std::string sums = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";
    for (const std::string& g : {sums, sums + " | id"}) {
        CHECK(is_predictive(g) == (g == sums));
        CHECK(tree_of(g, "id + * id") == "error: 1:6: expected ( or id, found *");
        CHECK(tree_of(g, "id id") == "error: 1:4: expected +, * or end of input, found id");
        CHECK(tree_of(g, "( id") == "error: 1:5: expected +, * or ), found end of input");
        CHECK(tree_of(g, "id + what") == "error: 1:6: expected ( or id, found what");
        CHECK(tree_of(g, "") == "error: 1:1: expected ( or id, found end of input");
    }
}

TEST_CASE("on random grammars the parser accepts exactly the language, and each tree is a derivation") {
    const std::vector<std::string> strings = all_strings(2, 5);
    int sentences = 0;
    int predictive = 0;
    for (std::uint32_t seed = 0; seed != 600; ++seed) {
        dice random(seed);
        const simple_grammar g =
            random_grammar(random, {.rules = seed % 2 == 0 ? 2 : 5, .empty_percent = seed % 3 == 0 ? 0 : 20});
        INFO("seed ", seed, ":\n", g.text());
        const detail::sentence_parser parser(grammar_of(g.text()));
        REQUIRE_FALSE(parser.problem());
        sentences += check_against_reference(g, parser, strings);
        predictive += parser.tables().is_predictive ? 1 : 0;
    }
    CHECK(sentences > 3000);
    CHECK(predictive > 50);
}

TEST_CASE("long lists and chains are loops, whichever way they recurse") {
    constexpr int turns = 20'000;
    CHECK(accepts("list -> item , list | item", repeated("item , ", 1, turns) + "item"));
    CHECK(accepts("S -> if S else S | if S | a", repeated("if a else ", 1, turns) + "a"));
    CHECK_FALSE(accepts("e -> e op e | n | n\nop -> +", repeated("n + ", 1, turns)));
}

TEST_CASE("nesting is an error just past the limit, by either engine") {
    const auto nested = [](int depth) { return repeated("( ", 1, depth) + "n" + repeated(" )", 1, depth); };
    for (const char* const g :
         {"E -> E + T | T\nT -> ( E ) | n", "E -> E + T | T\nT -> ( E ) | n | n", "E -> ( X ) | n\nX -> E"}) {
        CHECK(accepts(g, nested(detail::limits::input_nesting)));
        CHECK(tree_of(g, nested(detail::limits::input_nesting + 1)) == holds("nested too deeply"));
    }
}

TEST_CASE("the limit on nesting does not choose the tree") {
    const std::string g = "S -> A | B\nA -> ( A ) | x\nB -> ( B | x C\nC -> ) C | ε";
    const auto nested = [](int depth) { return repeated("( ", 1, depth) + "x" + repeated(" )", 1, depth); };
    CHECK(tree_of(g, nested(detail::limits::input_nesting)).starts_with("(S (A"));
    CHECK(tree_of(g, nested(detail::limits::input_nesting + 1)) == holds("nested too deeply"));
    // Here the deep reading fails anyway.
    CHECK(tree_of(g, nested(detail::limits::input_nesting + 1) + " )").starts_with("(S (B"));
    CHECK(accepts("s -> s s | a | ε", repeated("a ", 1, detail::limits::input_nesting + 10)));
}

TEST_CASE("a rule that derives nothing does not put an error later") {
    CHECK(tree_of("S -> A | ε\nA -> a A a", "a") == "error: 1:1: expected end of input, found a");
    CHECK(tree_of("S -> x A | x y\nA -> a A", "x a a") == "error: 1:3: expected y, found a");
    CHECK_FALSE(accepts("S -> a S", "a"));
}

TEST_CASE("the search may keep more entries for each position that it reaches") {
    constexpr long long base = detail::limits::gll_entries;
    CHECK_FALSE(detail::is_past_entry_limit(base, 0));
    CHECK(detail::is_past_entry_limit(base + 1, 0));
    CHECK_FALSE(detail::is_past_entry_limit(base + 6400, 100));
    CHECK(detail::is_past_entry_limit(base + 6401, 100));
}

TEST_CASE("the planner can be stored after any step, and then changes nothing that it has borrowed") {
    const std::pair<std::string, notation> grammars[] = {
        {"%nonassoc I E\n%left + -\n%left *\ns -> a | b | e\na -> I s\nb -> I s E s\ne -> e o e | n\no -> + | *",
         notation::plain},
        {"s : e '=' e | e | (A s)*? ; e : e '+' e | f | N ; f : 'fn' e ;", notation::antlr}};
    for (const auto& [text, written_in] : grammars) {
        const detail::flat_grammar g = grammar_of(text, written_in);
        const detail::planning whole = finished(detail::planning(g, {}));
        for (detail::planning work(g, {}); !work.done(); work.advance()) {
            detail::planning copy = work;
            borrowed_storage stored;
            copy.stored(stored);
            copy.resume();
            copy = finished(std::move(copy));
            REQUIRE(stored.is_unchanged());
            REQUIRE(copy.result().code.size == whole.result().code.size);
            REQUIRE(std::ranges::equal(copy.result().restrictions.bits, whole.result().restrictions.bits));
        }
    }
}

TEST_CASE("the ATIS sentences get their published verdicts" * doctest::skip(lacks_shared())) {
    const detail::sentence_parser parser(grammar_of(read_file(shared_path("grammars/atis.bnf"))));
    std::istringstream lines(read_file(shared_path("grammars/atis_sentences.txt")));
    int count = 0;
    for (std::string line; std::getline(lines, line);) {
        if (line.empty() || line.starts_with('#')) continue;
        INFO(line);
        CHECK(parser.parse(line.substr(line.find(':') + 1)).has_value() == (std::stoi(line) > 0));
        ++count;
    }
    CHECK(count == 98);
}

} // namespace unleft::test
