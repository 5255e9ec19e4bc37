#include <helpers/command.hpp>
#include <helpers/grammars.hpp>

#include <filesystem>

namespace unleft::test {
namespace {

constexpr std::string_view dragon = "S -> A a | b\nA -> A c | S d | ε\n";

/// The output of a call that must succeed.
std::string output_of(const std::string& arguments, std::string_view input) {
    const process_result result = run_unleft(arguments, input);
    CHECK_MESSAGE(result.status == 0, result.err);
    return result.out;
}

/// The report of a call that must be refused.
std::string refusal_of(const std::string& arguments, std::string_view input = {}) {
    const process_result result = run_unleft(arguments, input);
    CHECK_MESSAGE(result.status == 2, arguments, " on ", std::string(input));
    CHECK(result.out.empty());
    return result.err;
}

std::string utf16(std::u16string_view text, bool big_endian) {
    std::string bytes;
    for (const char16_t unit : text)
        for (const bool high : {big_endian, !big_endian}) bytes += static_cast<char>(high ? unit / 256 : unit % 256);
    return bytes;
}

} // namespace

TEST_CASE("rewrite, factor and print take their options") {
    CHECK(output_of("rewrite -", dragon) == "S -> A a | b\nA -> b d A' | A'\nA' -> c A' | a d A' | ε\n");
    CHECK(output_of("rewrite --order A,S -", "S -> A a\nA -> S b | c") ==
          "S -> c a S'\nS' -> b a S' | ε\nA -> S b | c\n");
    CHECK(output_of("rewrite - --no-empty-tails", "A -> A x | b") == "A -> b | b A'\nA' -> x | x A'\n");
    CHECK(output_of("rewrite - --method textbook", "A -> a\nB -> A b") == "A -> a\nB -> a b\n");
    CHECK(output_of("rewrite - --method=left-corner", dragon) ==
          rewritten(std::string(dragon), {.how = method::left_corner}));
    CHECK(output_of("rewrite - --factor", "A -> A x | b c | b d") ==
          "A -> b A''\nA'' -> c A' | d A'\nA' -> x A' | ε\n");
    CHECK(output_of("factor -", "E -> T + E | T") == "E -> T E'\nE' -> + E | ε\n");
    CHECK(output_of("print -", "A ::= a\nA ::= eps") == "A -> a | ε\n");
    CHECK(run_unleft("rewrite -", dragon).err.empty());
}

TEST_CASE("precedence that printed rules do not show is a warning") {
    CHECK(run_unleft("print -", "%left +\ne -> e + e | n\n").err.empty());
    CHECK(run_unleft("print - --notation antlr", "e : e '*' e | e '+' e | N ;").err == holds("does not carry over"));
    CHECK(run_unleft("print - --notation yacc", "%left '+'\n%token X\n%%\ne : e '+' e %prec X | 'n' ;").out ==
          holds("%prec ε"));
}

TEST_CASE("every subcommand takes a start symbol") {
    const std::string text = "item -> N\ntop -> top , item | item\n";
    CHECK(output_of("print - --start top", text) == "%start top\n" + text);
    CHECK(output_of("print - --start item", "%start top\n" + text) == text);
    CHECK(output_of("print - --start b", "<a> ::= x\n<b> ::= <a>") == holds("%start <b>"));
    for (const std::string call : {"rewrite", "factor", "explain"})
        CHECK(output_of(call + " - --start top", text) == holds("%start top"));
    CHECK(run_unleft("check - --allow direct --werror", text).status == 1);
    CHECK(run_unleft("check - --allow direct --werror --start top", text).status == 0);
    for (const std::string call : {"rewrite", "factor", "print", "check", "explain", "graph"})
        CHECK(refusal_of(call + " - --start tpo", text) == holds("did you mean `top`?"));
    CHECK(refusal_of("print - --start N", text) == holds("`N` cannot be the start symbol"));

    const scratch_folder folder;
    folder.write("list.bnf", text);
    CHECK(run_unleft(folder, "parse list.bnf --start top", "N , N").out == "(top (top (item N)) , (item N))\n");
}

TEST_CASE("explain shows the steps as a textbook would") {
    CHECK(output_of("explain -", dragon) == R"(Grammar
    S -> A a | b
    A -> A c | S d | ε

Left recursion
    S -> A -> S

1. Order the rules: S, A

2. Substitute S into A
    A -> A c | A a d | b d | ε

3. Remove the direct left recursion of A
    A -> b d A' | A'
    A' -> c A' | a d A' | ε

Result
    S -> A a | b
    A -> b d A' | A'
    A' -> c A' | a d A' | ε

FIRST
    FIRST(S) = { a b c }
    FIRST(A) = { a b c ε }
    FIRST(A') = { a c ε }

FOLLOW
    FOLLOW(S) = { $ }
    FOLLOW(A) = { a }
    FOLLOW(A') = { a }

LL(1) table
    S -> A a   on { a c }   conflict on { b }
    S -> b     conflict on { b }
    A -> b d A'   on { b }
    A -> A'       on { a c }
    A' -> c A'     on { c }
    A' -> a d A'   conflict on { a }
    A' -> ε        conflict on { a }

The result is not LL(1). Its first conflict:
    `S` is not LL(1): on `b`, both `S -> A a` and `S -> b` apply
)");
    CHECK(output_of("explain -", "A -> a") == holds("There is no left recursion."));
}

TEST_CASE("the LL(1) table has the end of the input, and knows which terminals overlap") {
    CHECK(output_of("explain -", "L -> L , x | x") ==
          holds("    L' -> , x L'   on { , }\n    L' -> ε        on { $ }\n\nThe result is LL(1).\n"));
    CHECK(output_of("explain -", "S -> $ S | ε") == holds("on { <end of input> }"));
    CHECK(output_of("explain --notation ebnf -", "s ::= [a-z] 'x' | 'a' 'y'") ==
          holds("'y'       conflict on { 'a' }\n\nThe result is not LL(1)."));
    CHECK(output_of("explain --notation antlr -", "s : ~X X | A Y ;") == holds("s -> A Y      conflict on { A }"));
    CHECK(output_of("explain -", repeated("S -> t$\n", 1, 4000)) == holds("The LL(1) table is left out"));
}

TEST_CASE("the steps of explain add up to the rewrite, and its table to its verdict, on random grammars") {
    dice random(6);
    const scratch_folder folder;
    for (int round = 0; round != 60; ++round) {
        const std::string text = random_grammar(random, {.rules = 8, .alternatives = 4, .empty_percent = 10}).text();
        const std::string paper = run_unleft(folder, "explain -", text).out;
        REQUIRE((paper == holds("conflict on {")) == (paper == holds("is not LL(1)")));
        const std::string steps = paper.substr(0, paper.find("\nResult\n"));
        for (std::string rules = rewritten(text); !rules.empty(); rules.erase(0, rules.find('\n') + 1))
            REQUIRE(steps == holds("    " + rules.substr(0, rules.find('\n') + 1)));
    }
}

TEST_CASE("check reports each group once, as a path with lines") {
    const process_result result =
        run_unleft("check -", "ty -> plain | ranged\nplain -> int | ref\nranged -> base lim\nbase -> ty\n");
    CHECK(result.status == 1);
    CHECK(result.out == "<stdin>: 1 left-recursive group\n");
    CHECK(result.err == R"(<stdin>:1:15: error: `ty` is left-recursive: ty -> ranged -> base -> ty
    ty -> plain | ranged
  run `unleft rewrite`, or begin one of these rules with something else
<stdin>:1:15: note: ty -> ranged
<stdin>:3:11: note: ranged -> base lim
<stdin>:4:9: note: base -> ty
)");
    CHECK(run_unleft("check -", "A -> N A a | b\nN -> ε").err == holds("A -> N A a, where `N` can be empty"));
    CHECK(run_unleft("check -", "A -> B a | C c | a\nB -> A b\nC -> A c").err == holds("also holds `C`"));
    CHECK(run_unleft("check -", "A -> A a | B\nB -> B b | b").out == "<stdin>: 2 left-recursive groups\n");
}

TEST_CASE("check takes its options") {
    CHECK(output_of("check - --allow direct", "A -> A a | b") == "<stdin>: only direct left recursion\n");
    CHECK(run_unleft("check - --allow direct", dragon).status == 1);
    CHECK(run_unleft("check - --allow direct --ll1", "A -> A a | b").status == 1);
    CHECK(output_of("check --ll1 -", "A -> a A | ε") == "<stdin>: no left recursion, LL(1)\n");

    const process_result conflicts = run_unleft("check --ll1 -", "cmd -> key | pair\npair -> key = val | key ?");
    CHECK(conflicts.status == 1);
    CHECK(conflicts.out == "<stdin>: no left recursion, not LL(1), 2 conflicts\n");
    CHECK(conflicts.err ==
          holds("<stdin>:1:14: error: `cmd` is not LL(1): on `key`, both `cmd -> key` and `cmd -> pair`"));
}

TEST_CASE("--allow direct gives the verdicts of ANTLR 4.13") {
    const std::string call = "check - --allow direct --notation antlr";
    for (const char* text :
         {"p : p '/' N | N ;", "p returns [int d] : a=p '/' N | N ;", "p : <assoc=right> p '/' p | N ;",
          "p : p {f()}? '/' N | {g();} '-' p | (N) ;", "p : p (N | '/') | ;"})
        CHECK_MESSAGE(run_unleft(call, text).status == 0, std::string(text));
    for (const char* text :
         {"p : (p '/') N | N ;", "p : p '+' N | (p) '/' N | N ;", "p : () p N | N ;", "p : {f();} p '/' N | N ;",
          "p : {f()}? p '/' N | N ;", "p[int d] : p '/' N | N ;", "p : p[1] '/' N | N ;", "p : p<x=1> '/' N | N ;",
          "p : p '/' N ;", "p : p EOF | N ;", "p : p N? | N ;"}) {
        const process_result result = run_unleft(call, text);
        CHECK_MESSAGE(result.status == 1, std::string(text));
        CHECK(result.err == holds("note: ANTLR needs"));
    }
    CHECK(run_unleft(call, "p : p N*  '+'\n | (p) N\n | N ;").err == holds("<stdin>:2:4: error:"));
}

TEST_CASE("an ANTLR rule that ends in EOF is a start, and so is reached") {
    const std::string call = "check - --werror --notation antlr";
    CHECK(run_unleft(call, "item : N ; top : list EOF ; list : item+ ; one : item (NL | EOF) ;").status == 0);
    CHECK(run_unleft(call, "top : N EOF ; lost : N ;").err == holds("`lost` cannot be reached"));
}

TEST_CASE("check warns of useless rules and likely typos") {
    const std::string text = "expr -> exrp + term | term\nterm -> n term' | dead\ndead -> x dead\nlost -> l\n";
    const process_result result = run_unleft("check -", text);
    CHECK(result.status == 0);
    CHECK(result.err == holds("1:9: warning: `exrp` heads no rule, so it is a terminal; did you mean `expr`?"));
    CHECK(result.err == holds("2:11: warning: `term'` heads no rule"));
    CHECK(result.err == holds("3:1: warning: `dead` derives no sentence"));
    CHECK(result.err == holds("4:1: warning: `lost` cannot be reached"));
    CHECK(run_unleft("check - --werror", text).status == 1);
    CHECK(run_unleft("check -", "<expr> -> expr + n | n").err == holds("did you mean `<expr>`?"));
    CHECK(run_unleft("check - --werror", "items -> item items | Number ITEMS\nNumber -> number").status == 0);
}

TEST_CASE("check goes on after a bad file, and the worst status counts") {
    const scratch_folder folder;
    folder.write("good.bnf", "A -> a");
    folder.write("recursive.bnf", dragon);
    CHECK(run_unleft(folder, "check good.bnf recursive.bnf good.bnf").status == 1);
    const process_result result = run_unleft(folder, "check absent.bnf recursive.bnf good.bnf");
    CHECK(result.status == 2);
    CHECK(result.out == "recursive.bnf: 1 left-recursive group\ngood.bnf: no left recursion\n");
}

TEST_CASE("graph marks the cycles") {
    CHECK(output_of("graph -", "S -> N S a | N b\nN -> <a \"b\"> | ε\n<a \"b\"> -> c") == R"(digraph left_corners {
    rankdir=LR;
    node [shape=box, style=rounded];
    "S" [color=red, penwidth=2];
    "N";
    "<a \"b\">";
    "S" -> "N";
    "S" -> "S" [color=red, penwidth=2] [style=dashed];
    "N" -> "<a \"b\">";
}
)");
    CHECK(output_of("graph -", "<a &amp; b> -> c") == holds("\"<a &amp;amp; b>\";"));
}

TEST_CASE("the notation is told from the name and from the content, with a note") {
    const scratch_folder folder;
    for (const auto& [file, text, name] : {
             std::tuple{"g.y", "%%\ns : s 'a' | 'b' ;", "yacc"},
             {"g.G4", "grammar g;\ns : s 'a' | 'b' ;", "antlr"},
             {"g.ebnf", "s ::= s 'a' | 'b'", "ebnf"},
             {"g.txt", "/* c */\n%{\nchar c = '\\0';\n%}\n%%\ns : s 'a' | 'b' ;", "yacc"},
             {"g.txt", "/* c */\nparser grammar g;\ns : s 'a' | 'b' ;", "antlr"},
             {"g.txt", "s : s 'a' | 'b' ;", "yacc"},
             {"g.txt", "(* c *)\ns = s, 'a' | 'b' ;", "ebnf"},
         }) {
        folder.write(file, text);
        const process_result result = run_unleft(folder, std::string("print ") + file);
        CHECK(result.out == "s -> s 'a' | 'b'\n");
        CHECK(result.err == holds(std::string(file) + ":1:1: note: read in the notation `" + name + '`'));
    }
    CHECK(output_of("print -", "S→Aa|b\nA→Ac|Sd|ε") == dragon);
    CHECK(output_of("print -", "S→0S1|01|aSb|ab") == "S -> 0 S 1 | 0 1 | a S b | a b\n");
    CHECK(output_of("print -", "s ::= a {',' a}") == output_of("print - --notation ebnf", "s ::= a {',' a}"));
    CHECK(run_unleft("print - --notation compact", "S→Sa|b").err.empty());
    CHECK(refusal_of("print - --notation plain", "S→Sa|b") == holds("use --notation `compact`"));
}

TEST_CASE("the notation is not guessed where a guess could misread") {
    for (const char* text : {"E→TE'\nE'→+TE'|ε\nT→(E)|id", "S→aS|num", "S→aS|NUM", "S→aS|S<=S"})
        CHECK(refusal_of("print -", text) == holds("use --notation `compact`"));
    for (const char* text : {"R -> R R | R* | a", "E -> E '+' T | ( E )", "E = E + T | 'n'", "E -> E '+' E | E*E"})
        CHECK(refusal_of("print -", text) == holds("use --notation `ebnf`"));
}

TEST_CASE("ANTLR's imports are found beside the file, and reported by their own lines") {
    const scratch_folder folder;
    std::filesystem::create_directory(folder.path() + "/in");
    folder.write("in/Main.g4", "grammar Main;\nimport Lists, Atoms;\nstart : list ;\r");
    folder.write("in/Lists.g4", "grammar Lists;\nimport Atoms, Main;\n\nlist : list atom | atom ;\n");
    folder.write("in/Atoms.g4", utf16(u"\uFEFFgrammar Atoms;\natom : X ;", false));
    CHECK(run_unleft(folder, "print in/Main.g4").out == "start -> list\nlist -> list atom | atom\natom -> X\n");
    CHECK(run_unleft(folder, "check in/Main.g4").err == holds("in/Lists.g4:4:8: error: `list` is left-recursive"));
    folder.write("in/Atoms.g4", "grammar Atoms;\natom : nothing ;");
    CHECK(run_unleft(folder, "print in/Main.g4").err == holds("in/Atoms.g4:2:8: error: `nothing` is not defined"));
    std::filesystem::remove(folder.path() + "/in/Atoms.g4");
    CHECK(run_unleft(folder, "print in/Main.g4").err == holds("the imported grammar in/Atoms.g4 is not there"));
}

TEST_CASE("bad input gets its place, its line, the fix and status 2") {
    CHECK(refusal_of("rewrite -", "\n\nitems -> items , item") ==
          "<stdin>:3:1: error: `items` derives no sentence: every alternative begins with `items`\n"
          "    items -> items , item\n"
          "  add a base case: an alternative that does not, such as `items -> item`\n");
    for (const std::string call : {"rewrite", "factor", "print", "check", "explain", "graph", "skeleton"}) {
        CHECK(refusal_of(call + " absent.bnf") == holds("absent.bnf:1:1: error: cannot read this file: No such file"));
        CHECK(refusal_of(call + " -") == holds("<stdin>:1:1: error: there is no rule"));
    }
    CHECK(refusal_of("print .") == holds(".:1:1: error: cannot read this file"));
    CHECK(refusal_of("print -", std::string_view("\177ELF\2\1\1\0\0\0", 10)) == holds("1:1: error: this is not text"));
    CHECK(refusal_of("print -", "Exercise 4\n\nA -> a") == holds("1:1: error: this line is not a rule"));
    CHECK(refusal_of("print -", "A → " + repeated("ä$ ", 1000, 1999) + "'") == holds("<stdin>:1:6005: error:"));
    CHECK(refusal_of("rewrite - --order B", "A -> a") == holds("`B`, which heads no rule"));
    CHECK(refusal_of("rewrite - --method textbook", "A -> A N | a\nN -> ε") == holds("use --method `automatic`"));
}

TEST_CASE("bad usage gets status 2, and help gets 0") {
    for (const char* arguments : {"", "polish -", "rewrite", "rewrite a b", "rewrite - --method best", "print - --ll1",
                                  "print - --notation abnf", "check - --allow all"})
        CHECK(refusal_of(arguments, "A -> a") == holds("unleft: error: "));
    CHECK(output_of("--help", "") == holds("explain"));
    CHECK(output_of("rewrite --help", "") == holds("--no-empty-tails"));
    CHECK(output_of("--version", "") == holds("unleft 0."));
}

TEST_CASE("an argument in brackets is one word, and no list") {
    const scratch_folder folder;
    folder.write("[a,b]", "%pattern n /[0-9]/\ns -> n");
    folder.write("[1]", "7");
    CHECK(run_unleft(folder, "check '[a,b]'").status == 0);
    CHECK(run_unleft(folder, "parse '[a,b]' '[1]'").out == "(s 7)\n");
    CHECK(run_unleft(folder, "print '[a,b]' '--start=[x]'").err == holds("`[x]`"));
}

TEST_CASE("a failed write is an error") {
    const std::string closed = std::filesystem::exists("/dev/full") ? " >/dev/full" : " >&-";
    for (const std::string call : {"rewrite -", "check -", "explain -", "graph -", "skeleton -", "--help"})
        CHECK(refusal_of(call + closed, dragon) == holds("cannot write the result"));
    CHECK(refusal_of("print -" + closed, repeated("A$ -> a\n", 1, 5000)) == holds("cannot write the result"));
}

TEST_CASE("the rewritten and factored ATIS grammar is small" * doctest::skip(lacks_shared())) {
    const std::string text = read_file(shared_path("grammars/atis_no_lexicon.bnf"));
    CHECK(size_of(grammar_of(output_of("rewrite --factor -", text))) <= 12'300);
}

} // namespace unleft::test
