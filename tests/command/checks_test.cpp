#include <helpers/command.hpp>
#include <helpers/grammars.hpp>

#include <set>
#include <sstream>

namespace unleft::test {
namespace {

constexpr std::string_view sums = "E -> E + T | T\nT -> ( E ) | id\n";
constexpr std::string_view dangling = "S -> if c S | if c S else S | x\n";

/// The two files are `one` and `other`, each with an extension.
process_result compare(std::string_view one, std::string_view other, const std::string& one_kind = "bnf",
                       const std::string& other_kind = "bnf", const std::string& options = "") {
    const scratch_folder folder;
    folder.write("one." + one_kind, one);
    folder.write("other." + other_kind, other);
    return run_unleft(folder, "compare one." + one_kind + " other." + other_kind + ' ' + options);
}

TEST_CASE("an LL(1) conflict comes with a shortest input") {
    const std::string note = "note: a shortest input that leads to it: ";
    CHECK(run_unleft("check --ll1 -", "S -> if c S O | x\nO -> else S | ε").err == holds(note + "if c if c x else\n"));
    CHECK(run_unleft("check --ll1 -", "S -> a a A | 'b c' A\nA -> x | x y").err == holds(note + "'b c' x\n"));
    CHECK(run_unleft("check --ll1 -", "S -> a A\nA -> B | ε\nB -> ε").err == holds(note + "a <end of input>\n"));
    CHECK(run_unleft("check --ll1 -", "S -> a\nA -> x | x y").err == holds("no sentence of the start symbol leads to"));
    CHECK(
        run_unleft("check --ll1 -", repeated("A$ -> A$+ A$+\n", 1, 80) + "A81 -> a\n%start S\nS -> A1 B\nB -> b | b c")
            .err == holds(note + "... a a "));
}

TEST_CASE("check --predictive says why in the written rules") {
    CHECK(run_unleft("check --predictive -", sums).out == "<stdin>: predictive\n");
    CHECK(run_unleft("check --predictive -", "%nonassoc c\n%nonassoc else\n" + std::string(dangling)).status == 0);
    CHECK(run_unleft("check --predictive --ll1 -", sums).status == 1);

    const process_result choice = run_unleft("check --predictive -", dangling);
    CHECK(choice.status == 1);
    CHECK(choice.out == "<stdin>: not predictive, 1 conflict\n");
    CHECK(choice.err == holds("on `else`, `S -> if c S else S` can go on, or `S -> if c S` can end"));
    CHECK(choice.err == holds("leads to it: if c if c x else\n"));

    const std::string loop = run_unleft("check --predictive -", "S -> L | ( L , y )\nL -> L , x | x").err;
    CHECK(loop == holds("on `,`, `L -> L , x` can go on, or the `L` in `S -> ( L , y )` can end"));
    CHECK(loop == holds("leads to it: ( x ,\n"));
}

TEST_CASE("in an ANTLR grammar, what factoring would settle is not given as a reason") {
    const std::string call = "check --predictive --notation antlr -";
    const process_result result = run_unleft(call, "s : A B | A C | D t ; t : u | v ; u : X ; v : X Y ;");
    CHECK(result.out == "<stdin>: not predictive, 1 conflict\n");
    CHECK(result.err == holds("`t -> u` can go on, or `t -> v` can go on"));
    CHECK(run_unleft(call, "s : A EOF B? ;").err == holds("more can come after `EOF`"));
}

TEST_CASE("ambiguity shows a sentence with both its trees") {
    const process_result result = run_unleft("ambiguity -", "e -> e + e | n");
    CHECK(result.status == 1);
    CHECK(result.out == "<stdin>: ambiguous: n + n + n\n"
                        "  (e (e (e n) + (e n)) + (e n))\n"
                        "  (e (e n) + (e (e n) + (e n)))\n"
                        "<stdin>: 1 ambiguity found in all sentences of up to 5 terminals\n");
    CHECK(result.err == "<stdin>:1:6: note: after `n + n`, the first tree ends `e -> e + e`, and the other reads on\n");
    CHECK(run_unleft("ambiguity -", "A -> A | ε").out == holds("ambiguous: ε\n  (A)\n  (A (A))\n"));
    CHECK(run_unleft("ambiguity --notation ebnf -", "s ::= 'a'? 'a'?").out == holds("(s (s_opt"));
}

TEST_CASE("ambiguity counts declared precedence, and says how far it looked") {
    for (const char* text : {"%left + -\n%right ^\ne -> e op e | n\nop -> + | - | ^",
                             "%nonassoc c\n%nonassoc else\nS -> if c S | if c S else S | x",
                             "grammar G; e : <assoc=right> e '^' e | '-' e | e '!' | e '+' e | N ;"}) {
        const process_result result = run_unleft("ambiguity -", text);
        CHECK_MESSAGE(result.status == 0, result.out);
        CHECK(result.out == holds("no ambiguity found in all sentences of up to "));
    }
    CHECK(run_unleft("ambiguity -", "%left +\ne -> e + e | e * e | n").out == holds("ambiguous: n + n * n\n"));
    CHECK(run_unleft("ambiguity -", "%precedence +\ne -> e + e | n").status == 1);
    CHECK(run_unleft("ambiguity -", "grammar G; s : A . | A B ;").out == holds("ambiguous: A B\n"));
}

TEST_CASE("ambiguity reaches past the short sentences") {
    const std::string far = "P ->" + repeated(" k$", 1, 40) + " S\n" + std::string(dangling);
    CHECK(run_unleft("ambiguity -", far).out == holds("k40 if c if c x else x\n"));
}

TEST_CASE("ambiguity looks at one sentence") {
    CHECK(run_unleft("ambiguity - --sentence 'if c if c if c x else x'", dangling).status == 1);
    CHECK(run_unleft("ambiguity - --sentence 'if c x else x'", dangling).out == "<stdin>: the sentence has one tree\n");
    CHECK(run_unleft("ambiguity - --sentence 'if c'", dangling).err == holds("the sentence has no tree"));
    CHECK(run_unleft("ambiguity - --sentence 'if d'", dangling).err == holds("word 2 of --sentence is no terminal"));
}

TEST_CASE("compare gives a sentence that only one grammar derives") {
    const process_result same = compare(sums, "E -> T R\nR -> '+' T R | ε\nT -> '(' E ')' | id");
    CHECK(same.status == 0);
    CHECK(same.out == holds("no difference found in all sentences of up to "));

    const process_result narrower = compare(sums, "E -> T | T + T\nT -> ( E ) | id");
    CHECK(narrower.status == 1);
    CHECK(narrower.out == "only one.bnf derives: id + id + id\n");
    CHECK(compare("S -> a", "S -> a | ε").out == "only other.bnf derives: ε\n");
    CHECK(compare("S -> a T\nT -> b", "S -> c T\nT -> b", "bnf", "bnf", "--start T").status == 0);

    const std::string far = "P ->" + repeated(" k$", 1, 40) + " E\n";
    CHECK(compare(far + std::string(sums), far + "E -> E + id | T\nT -> ( E ) | id").out == holds("k40 id + ( id )\n"));
}

TEST_CASE("compare pairs terminals across notations") {
    const std::string antlr = "grammar G; s : t (PLUS t)* EOF ; t : '(' t ('+' t)* ')' | ID ; PLUS : '+' ;";
    const process_result result = compare(sums, antlr, "bnf", "g4");
    CHECK(result.status == 0);
    CHECK(result.err == holds("`id` is taken to be `ID` of other.g4"));
    CHECK(compare("S -> a", "S -> b").err == holds("`a` is no terminal of other.bnf"));

    const std::string yacc = "%token ARROW N\n%%\ns : N ARROW N ;";
    CHECK(compare(yacc, "s -> N '->' N", "y").status == 1);
    CHECK(compare(yacc, "s -> N '->' N", "y", "bnf", "--same ARROW '->'").status == 0);
    CHECK(compare(yacc, "s -> N", "y", "bnf", "--same ARROW x").err == holds("`x`, which is no terminal of other.bnf"));
    CHECK(compare("grammar G; s : A ~A ;", "grammar G; s : A . ;", "g4", "g4").out == "only other.g4 derives: A A\n");
}

TEST_CASE("compare knows what %nonassoc rules out") {
    const std::string rules = "e -> e < e | n";
    CHECK(compare("%left <\n" + rules, "%nonassoc <\n" + rules).out == "only one.bnf derives: n < n < n\n");
    CHECK(compare("%nonassoc <\n" + rules, "e -> n | n < n").status == 0);
    CHECK(compare("%left <\n" + rules, "e -> n | n < n").status == 1);
    const std::string far = "P ->" + repeated(" k$", 1, 40) + " e\n" + rules;
    CHECK(compare("%nonassoc <\n" + far, "%right <\n" + far).out == holds("only other.bnf derives: k1 "));
    CHECK(compare("%nonassoc <\n" + rules, run_unleft("rewrite -", "%nonassoc <\n" + rules).out).status == 0);
}

TEST_CASE("the checks know which classes, wildcards and literals overlap") {
    const std::string letters = "s ::= [a-z] 'x' | 'a' 'y'";
    CHECK(run_unleft("check --ll1 --notation ebnf -", letters).err ==
          holds("on `a`, both `s -> '[a-z]' 'x'` and `s -> 'a' 'y'` apply"));
    CHECK(run_unleft("check --predictive --notation ebnf -", letters).out == holds("not predictive"));
    CHECK(run_unleft("check --ll1 --notation antlr -", "s : . A | B B ;").err == holds("on `B`, both"));
    CHECK(run_unleft("check --ll1 --notation gbnf -", R"(root ::= "<" "=" | "<=")").status == 1);
    CHECK(run_unleft("check --ll1 --predictive --notation ebnf -", "s ::= [b-z] 'x' | 'a' 'y' | '<=' | '<>'").status ==
          0);
    CHECK(run_unleft("check --ll1 --notation antlr -", "s : ~B A | B B ;").status == 0);

    const std::string ambiguity = "ambiguity --notation ebnf -";
    const std::string keyword = "s ::= 'if' | [a-z] [a-z]";
    CHECK(run_unleft(ambiguity, keyword).out == holds("ambiguous: i f\n"));
    CHECK(run_unleft(ambiguity + " --sentence 'i f'", keyword).status == 1);
    CHECK(run_unleft(ambiguity + " --sentence '[a-z] [a-z]'", keyword).status == 0);
    CHECK(run_unleft(ambiguity, "%left '*'\n%right '**'\ne ::= e '*' e | e '**' e | [0-9]").status == 0);

    CHECK(compare("s ::= [a-c] 'de'", "s ::= ('a' | [b-c]) 'd' 'e'", "ebnf", "ebnf").status == 0);
    CHECK(compare("s ::= [a-c] 'if'", "s -> a if | b if | c if", "ebnf").status == 0);
    CHECK(compare("s ::= [a-c]", "s ::= [a-d]", "ebnf", "ebnf").out == "only other.ebnf derives: d\n");
    CHECK(compare("s ::= [0-9]", "s -> '[0-9]'", "ebnf").status == 1);
    CHECK(compare("s ::= [0-9]", "s -> DIGIT", "ebnf", "bnf", "--same [0-9] DIGIT").status == 0);
    const std::string operators = "%nonassoc '<' '<='\ne ::= e '<' e | e '<=' e | [0-9]";
    CHECK(compare(operators, run_unleft("rewrite --notation ebnf -", operators).out, "ebnf").status == 0);
}

TEST_CASE("a warning is given once, however often its alternative is copied") {
    const std::string err = run_unleft("rewrite --top-down --lossy -",
                                       "%left +\n%nonassoc <\ne -> a op e | e op a | n\nop -> + | <\na -> e | e !")
                                .err;
    std::set<std::string> lines;
    std::istringstream stream(err);
    for (std::string line; std::getline(stream, line);) CHECK_MESSAGE(lines.insert(line).second, err);
    CHECK(err == holds("warning"));
}

TEST_CASE("the searches refuse bad usage") {
    for (const char* arguments : {"compare -", "compare - -", "compare a b c", "ambiguity - --effort 0"})
        CHECK(run_unleft(arguments, sums).status == 2);
}

TEST_CASE("the known ambiguities of C and Lua are found" * doctest::skip(lacks_shared())) {
    const auto found_in = [](std::string_view name) {
        return run_unleft("ambiguity " + shell_quoted(shared_path(name))).out;
    };
    CHECK(found_in("grammars/c11.y") == holds("IF ( IDENTIFIER ) IF ( IDENTIFIER ) ; ELSE ; }\n"));
    CHECK(found_in("grammars/lua54.ebnf") == holds("ambiguous: Name = Name ( "));
}

TEST_CASE("compare tells a rewrite of Lua from one with a slip" * doctest::skip(lacks_shared())) {
    const std::string lua = read_file(shared_path("grammars/lua54.bnf"));
    std::string after = run_unleft("rewrite --factor -", lua).out;
    CHECK(compare(lua, after).status == 0);
    const std::string_view clause = "elseif exp then block stat_rep1";
    after.replace(after.find(clause), clause.size(), "elseif exp then block");
    CHECK(compare(lua, after).out == holds("only one.bnf derives: if "));
}

} // namespace
} // namespace unleft::test
