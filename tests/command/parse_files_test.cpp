#include <helpers/command.hpp>
#include <helpers/grammars.hpp>

#include <doctest/doctest.h>

#include <string>

namespace unleft::test {
namespace {

/// A folder with a grammar of sums.
struct project : scratch_folder {
    project() {
        write("g.g4",
              "sum : sum '+' N | N | S ;\nN : [0-9]+ ;\nS : '\"' ~'\"'* '\"' ;\nU : '!' ;\nW : [ \\r\\n] -> skip ;");
    }

    process_result parse(const std::string& arguments, std::string_view text) const {
        write("in.txt", text);
        return run_unleft(*this, "parse " + arguments + " in.txt");
    }
};

TEST_CASE_FIXTURE(project, "parse takes several files, and goes on after one that is wrong") {
    write("a.txt", "1 + 2");
    write("b.txt", "1 +\n+ 2\n");
    const process_result result = run_unleft(*this, "parse --notation antlr g.g4 a.txt b.txt -", "3");
    CHECK(result.out == "(sum (sum 1) + 2)\n(sum 3)\n");
    CHECK(result.err == "b.txt:2:1: error: expected N, found +\n    + 2\n    ^\n");
    CHECK(result.status == 1);

    const process_result missing = run_unleft(*this, "parse g.g4 absent.txt a.txt");
    CHECK(missing.err == holds("absent.txt:1:1: error: cannot read this file"));
    CHECK(missing.out == "(sum (sum 1) + 2)\n");
    CHECK(missing.status == 2);
    CHECK(parse("g.g4", std::string("\xFF\xFE"
                                    "7\0",
                                    4))
              .out == "(sum 7)\n");
}

TEST_CASE_FIXTURE(project, "the formats keep the input's text as text") {
    CHECK(parse("g.g4 --format json", "7").out ==
          R"({"rule":"sum","begin":0,"end":1,"children":[{"token":"N","text":"7","begin":0,"end":1}]})"
          "\n");
    const std::string awkward = "\"\\N &lt;\n\x01é\"";
    CHECK(parse("g.g4 --format json", awkward).out == holds(R"("text":"\"\\N &lt;\n\u0001é\"")"));
    CHECK(parse("g.g4 --format dot", awkward).out == holds(R"(n1 [label="\"\\N &amp;lt;\\n\\u0001)"));
    CHECK(parse("g.g4 --format dot", "1+2").out == holds("  n0 -> n4;\n}\n"));
    CHECK(parse("g.g4 --format none", "1+2").out.empty());
    const process_result tokens = parse("g.g4 --format tokens", "1 +\r\n 22!");
    CHECK(tokens.out == "1:1 N \"1\"\n1:3 + \"+\"\n2:2 N \"22\"\n2:4 U \"!\"\n");
    CHECK(tokens.status == 1);
    CHECK(run_unleft(*this, "parse g.g4 --format json", "N\n+\n").err == holds("<stdin>:2:1: error: expected"));
}

TEST_CASE_FIXTURE(project, "--recover gives each error and a tree for the rest") {
    const process_result result = parse("g.g4 --recover", "1 + 2 + 3 4 + 5 + 6 + 7 + 8 $ + 9");
    CHECK(result.err == holds("in.txt:1:11: error: "));
    CHECK(result.err == holds("in.txt:1:29: error: "));
    CHECK(result.out == holds("<skipped $>"));
    CHECK(result.status == 1);
    CHECK(parse("g.g4 --recover --format json", "1 +").out == holds(R"("text":"","begin":3,"end":3,"inserted":true)"));
    CHECK(run_unleft(*this, "parse g.g4 --recover", "N +\n").out ==
          "error: column 4: expected N, found end of input\n(sum (sum N) + <missing N>)\n");
}

TEST_CASE_FIXTURE(project, "--max-depth says how deeply a text may nest") {
    write("tokens.bnf", "s -> '(' s ')' | x");
    write("characters.ebnf", "s ::= '(' s ')' | [a-z]");
    const std::string deep = std::string(600, '(') + 'x' + std::string(600, ')');
    for (const std::string call :
         {"tokens.bnf", "tokens.bnf --recover", "tokens.bnf --format none", "characters.ebnf"}) {
        CHECK(parse(call, deep).err == holds("nested too deeply; see --max-depth"));
        CHECK(parse(call + " --max-depth 601", deep).status == 0);
    }
}

TEST_CASE_FIXTURE(project, "tokenVocab is followed, and a literal keeps its name") {
    write("P.g4", "parser grammar P; options { tokenVocab = L; }\ns : 'a' B 'b' ;");
    CHECK(parse("P.g4", "abb").err == holds("P.g4:2:9: error: `B` has no lexer rule"));
    write("L.g4", "lexer grammar L; import I;\nA : 'a' ;");
    write("I.g4", "lexer grammar I;\nB : 'b' ;\nC : {f()}? 'c' ;");
    const process_result refused = parse("P.g4", "abb");
    CHECK(refused.status == 2);
    CHECK(refused.err == holds("I.g4:3:5: error: this predicate is dropped"));
    const process_result result = parse("P.g4 --lossy", "abb");
    CHECK(result.out == "(s a b b)\n");
    CHECK(result.err == holds("I.g4:3:5: warning: this predicate is dropped"));
    CHECK(run_unleft(*this, "print P.g4").out.starts_with("s -> 'a' B B\n%lexer "));
    CHECK(run_unleft(*this, "print P.g4 --to antlr").out == read_file(path() + "/P.g4"));
}

TEST_CASE_FIXTURE(project, "text is not parsed while an import is missing, which may say what to skip") {
    write("M.g4", "grammar M; import Blanks;\ns : A+ ; A : 'a' ;");
    const process_result refused = parse("M.g4", "a a");
    CHECK(refused.status == 2);
    CHECK(refused.err == holds("error: the grammar `Blanks` is missing"));
    CHECK(parse("M.g4 --lossy", "aa").out == "(s a a)\n");
}

TEST_CASE_FIXTURE(project, "a literal whose text is another token's name stays a terminal of its own") {
    write("L.g4", "lexer grammar L;\nEQ : '=' ; KEQ : 'EQ' ;");
    write("P.g4", "parser grammar P; options { tokenVocab = L; }\ns : '=' 'EQ' ;");
    CHECK(run_unleft(*this, "print P.g4").out.starts_with("s -> '=' 'EQ'\n%lexer "));
    write("P.g4", "parser grammar P; options { tokenVocab = L; }\ns : EQ 'EQ' ;");
    CHECK(run_unleft(*this, "print P.g4").out.starts_with("s -> <EQ> 'EQ'\n%lexer "));
    CHECK(parse("P.g4", "=EQ").out == "(s = EQ)\n");
    CHECK(parse("P.g4", "EQ=").status == 1);
}

TEST_CASE_FIXTURE(project, "a combined grammar that tokenVocab names lends only its tokens") {
    write("C.g4", "grammar C;\ns : t 'if' ; t : t 'do' | ID ;\nID : [a-z]+ ; W : ' ' -> skip ;");
    write("P.g4", "parser grammar P; options { tokenVocab = C; }\ns : ID 'if' ~ID? ;");
    CHECK(run_unleft(*this, "print P.g4").out.find("t ->") == std::string::npos);
    CHECK(run_unleft(*this, "check P.g4").status == 0);
    CHECK(parse("P.g4", "dot if do").out == "(s dot if do)\n");
    CHECK(parse("P.g4", "do if").status == 1);
    write("P.g4", "parser grammar P; options { tokenVocab = C; }\ns : t ;");
    CHECK(parse("P.g4", "a").err == holds("P.g4:2:5: error: `t` is not defined"));
}

TEST_CASE_FIXTURE(project, "--with adds declarations to a file that stays as it is") {
    write("e.ebnf", "top ::= e\ne ::= e op e | sign e | number\nop ::= '-' | '*' | '#' | '^'\nsign ::= '-'");
    write("with.txt", "\xEF\xBB\xBF# tokens\r\n%pattern number /\\d+/\r\n%start e\r\n%left - # the loosest\r\n%left * "
                      "#\r\n%right sign\r\n%right ‘^’");
    CHECK(parse("e.ebnf --with with.txt", "-1*2").out == "(e (e (sign -) (e 1)) (op *) (e 2))\n");
    CHECK(parse("e.ebnf --with with.txt", "-1^2").out == "(e (sign -) (e (e 1) (op ^) (e 2)))\n");
    CHECK(parse("e.ebnf --with with.txt", "1-2#3").out == "(e (e 1) (op -) (e (e 2) (op #) (e 3)))\n");
    write("both.bnf", run_unleft(*this, "print e.ebnf --with with.txt").out);
    CHECK(parse("both.bnf", "-1*2").out == "(e (e (sign -) (e 1)) (op *) (e 2))\n");
    CHECK(parse("e.ebnf", "1").err == holds("note: `number` has no pattern, so it matches only `number`"));

    for (const auto& [line, error] :
         {std::pair{"%pattern numbr /1/", "2:10: error: the grammar has no terminal `numbr`; did you mean `number`?"},
          {"%pattern number /1(/", "2:18: error: a `(` is never closed"},
          {"%pattern number /1?/", "2:18: error: the pattern /1?/ matches the empty text"},
          {"%left e", "2:7: error: `e` heads a rule"},
          {"%left - -", "2:9: error: `-` has a precedence already"},
          {"e ::= e", "2:1: error: `e` begins no declaration"}}) {
        write("bad.txt", std::string("\n") + line);
        const process_result refused = run_unleft(*this, "check e.ebnf --with bad.txt");
        CHECK(refused.err == holds(std::string("bad.txt:") + error));
        CHECK(refused.status == 2);
    }
}

TEST_CASE_FIXTURE(project, "another notation gets the patterns, or a warning with --lossy") {
    write("p.bnf", "%ignore_case\n%pattern n /\\d+/\n%skip / /\ns -> s 'x' n | n");
    write("p.ebnf", run_unleft(*this, "rewrite p.bnf --to ebnf").out);
    CHECK(parse("p.ebnf --format none", "1 X 23").status == 0);
    CHECK(run_unleft(*this, "print p.bnf --to yacc --lossy").err ==
          holds("p.bnf:2:13: warning: this pattern is left out"));
    write("p.g4", run_unleft(*this, "rewrite p.bnf --to antlr").out);
    CHECK(parse("p.g4 --format none", "1 X 23").status == 0);
    CHECK(parse("p.g4 --format none", "1\tX 23").status == 1);
}

TEST_CASE_FIXTURE(project, "patterns become lexer rules") {
    write("p.bnf", "%pattern n /-?\\d{2,3}|0x[^\\n']+/\n%pattern w /a|b/\n%skip /<!.*?>/\n%pattern n /x{2,}/\n"
                   "%pattern k /if/\n%pattern z /(a?)+z/\ns -> n w k z");
    const process_result result = run_unleft(*this, "print p.bnf --to antlr --lossy");
    CHECK(result.out == holds("Z : 'z' ;\n\n"
                              "N : ('-'? [0-9] [0-9] [0-9]? | '0x' ~[\\n']+) ;\n"
                              "W : ('a' | 'b') ;\n"
                              "SKIPPED : '<!' ~[\\n]*? '>' -> skip ;\n"
                              "N_2 : 'x' 'x'+ -> type(N) ;\n"
                              "K : ('if') ;\n"));
    CHECK(result.err == holds("p.bnf:6:13: warning: this pattern is left out"));
}

TEST_CASE_FIXTURE(project, "a megabyte in which a long token fails at its end, over and over, is read once") {
    write("long.bnf", "%pattern long /(ab)+c/\ns -> s t | t\nt -> long | a | b");
    CHECK(parse("long.bnf --format none", repeated("ab", 1, 500'000)).status == 0); // read again, it takes many minutes
}

TEST_CASE("Lua's manual, with a second file, parses Penlight" * doctest::skip(lacks_shared())) {
    const std::string lua = "parse " + shell_quoted(shared_path("grammars/lua54.ebnf")) + " --with " +
                            shell_quoted(UNLEFT_SOURCE_DIR "/tests/helpers/lua_declarations.txt");
    const process_result penlight = run_unleft(lua + " --format none /usr/share/lua/5.1/pl/*.lua");
    CHECK(penlight.status == 0);
    CHECK(penlight.err.find("warning") == std::string::npos);
    CHECK(run_unleft(lua + " --start exp -", "-1 ^ 2 .. 3 .. ~4 * 5").out ==
          "(exp (exp (unop -) (exp (exp 1) (binop ^) (exp 2))) (binop ..) "
          "(exp (exp 3) (binop ..) (exp (exp (unop ~) (exp 4)) (binop *) (exp 5))))\n");
}

TEST_CASE("Java's two files need nothing else" * doctest::skip(lacks_shared())) {
    const process_result result =
        run_unleft("parse " + shell_quoted(shared_path("grammars/JavaParser.g4")) + " - --lossy",
                   R"(class A { /* c */ int f() { return 0x1F + "a\"".length(); } })");
    CHECK(result.out == holds("(integerLiteral 0x1F)"));
    CHECK(result.status == 0);
}

} // namespace
} // namespace unleft::test
