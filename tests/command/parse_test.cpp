#include <helpers/command.hpp>
#include <helpers/grammars.hpp>

namespace unleft::test {
namespace {

process_result run_parse(std::string_view name, std::string_view grammar, std::string_view sentences) {
    const scratch_folder folder;
    return run_unleft("parse " + shell_quoted(folder.write(name, grammar)), sentences);
}

} // namespace

TEST_CASE("parse answers each line with one line") {
    const process_result mixed = run_parse("sums.bnf", "E -> E + T | T\nT -> id", "id + id\r\nid +\n\rid");
    CHECK(mixed.out == "(E (E (T id)) + (T id))\nerror: column 5: expected id, found end of input\n"
                       "error: column 1: expected id, found end of input\n(E (T id))\n");
    CHECK(mixed.status == 1);

    const process_result quoted =
        run_parse("s.bnf", "S -> '(' S ')' | 'a b' | \"'s\" | ε", "\xEF\xBB\xBF( )\n\n'(' 'a b' )\n's\n");
    CHECK(quoted.out == "(S '(' (S) ')')\n(S)\n(S '(' (S 'a b') ')')\n(S \"'s\")\n");
    CHECK(quoted.status == 0);
}

TEST_CASE("parse knows aliases, and ANTLR's EOF") {
    CHECK(
        run_parse("g.g4", "grammar G; all : N (PLUS N)* EOF ; PLUS : '+' ;", "N + N\nN PLUS N EOF\nN EOF + N\n").out ==
        "(all N PLUS N EOF)\n(all N PLUS N EOF)\nerror: column 3: expected PLUS or end of input, found EOF\n");
}

TEST_CASE("Bison's end token is the end of the sentence") {
    for (const char* grammar : {"%token N END 0\n%%\ns : N END ;", "%token END 0x0 \"eof\" N 1\n%%\ns : N \"eof\" ;"})
        CHECK(run_parse("g.y", grammar, "N\nN END\n").out == "(s N END)\n(s N END)\n");
    CHECK(run_parse("g.y", "%token N\n%%\ns : N YYEOF ;", "N\n").out == "(s N YYEOF)\n");
    CHECK(run_parse("g.y", "%token N END 10\n%%\ns : N END ;", "N\n").out == holds("expected END"));
}

TEST_CASE("a sentence names a class of characters, and one that fails is told how to parse text") {
    const process_result result = run_parse("g.ebnf", "n ::= [0-9]+", "[0-9]\n");
    CHECK(result.out == "(n '[0-9]')\n");
    CHECK(result.err.find("to parse text") == std::string::npos);
    CHECK(run_parse("g.ebnf", "n ::= [0-9]+", "7\n").err == holds("to parse text, give -"));
    CHECK(run_parse("g.g4", "grammar G; options { caseInsensitive = true; } s : 'a' ;", "A\n").err ==
          holds("to parse text, give -"));
}

TEST_CASE("parse refuses a grammar that it cannot use") {
    const process_result endless = run_parse("list.bnf", "items -> items , item", "item\n");
    CHECK(endless.status == 2);
    CHECK(endless.err == holds("list.bnf:1:1: error: `items` derives no sentence"));
    CHECK(run_unleft("parse -", "A -> a\n").err == holds("give the grammar as a file"));
    CHECK(run_parse("a.bnf", "A -> a", std::string(detail::limits::text_size, ' ')).status == 1);
    CHECK(run_parse("a.bnf", "A -> a", std::string(detail::limits::text_size + 1, ' ')).err ==
          holds("a sentence is longer"));
}

TEST_CASE("parse refuses a grammar whose code it would ignore, unless it is told to be lossy") {
    const scratch_folder folder;
    folder.write("predicate.g4", "grammar G;\ns : {isType()}? WORD | NUM ;");
    folder.write("dprec.y", "%token WORD\n%%\ns : a %dprec 1 | b %dprec 2 ; a : WORD ; b : WORD ;");
    folder.write("merge.y", "%token WORD\n%%\ns : a %merge <m> | b %merge <m> ; a : WORD ; b : WORD ;");
    for (const auto& [file, place] : {std::pair<std::string, std::string>{"predicate.g4", ":2:5: "},
                                      {"dprec.y", ":3:7: "},
                                      {"merge.y", ":3:7: "}}) {
        const process_result refused = run_unleft(folder, "parse " + file, "WORD\n");
        CHECK(refused.status == 2);
        CHECK(refused.out.empty());
        CHECK(refused.err == holds(place + "error: "));
        CHECK(refused.err == holds("--lossy"));

        const process_result lossy = run_unleft(folder, "parse --lossy " + file, "WORD\n");
        CHECK(lossy.status == 0);
        CHECK(lossy.out == holds("WORD)"));
        CHECK(lossy.err == holds(place + "warning: "));
    }
}

TEST_CASE("--max-depth says how deeply a sentence may nest") {
    const scratch_folder folder;
    folder.write("g.bnf", "s -> '(' s ')' | x");
    const std::string deep = repeated("( ", 1, 600) + 'x' + repeated(" )", 1, 600);
    CHECK(run_unleft(folder, "parse g.bnf", deep).out == holds("nested too deeply; see --max-depth"));
    for (const std::string call : {"parse g.bnf", "parse g.bnf --recover"}) {
        CHECK(run_unleft(folder, call + " --max-depth 600", deep).status == 0);
        CHECK(run_unleft(folder, call + " --max-depth 599", deep).status == 1);
    }
}

TEST_CASE("a parser's tables are an error just past their limit") {
    // With the end of the input and the unknown token, 32,767 alternatives have 32,769 terminals: 2³⁰ − 1 bits.
    const std::string most = "s -> k0" + repeated(" | k$", 1, 32'766);
    CHECK(run_parse("wide.bnf", most, "k7\n").out == "(s k7)\n");
    CHECK(run_parse("wide.bnf", most + " | last", "k7\n").err == holds("a parser's tables are too large"));
}

TEST_CASE("a tree of exponential size is an error, not exhausted memory") {
    const std::string doubling = "S -> A1 x\n" + repeated("A$ -> A$+ A$+\n", 1, 60) + "A61 -> ε";
    CHECK(run_parse("doubling.bnf", doubling, "x\n").out ==
          holds("error: column 1: the input has too many readings, or too large a tree"));
}

} // namespace unleft::test
