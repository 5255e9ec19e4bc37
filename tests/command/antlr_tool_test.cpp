// `--allow direct`, judged by ANTLR itself where it is installed.
#include "random_rules.hpp"

#include <helpers/command.hpp>
#include <helpers/grammars.hpp>

namespace unleft::test {
namespace {

constexpr const char* find_antlr = R"(PATH="${UNLEFT_ANTLR_DIR:+$UNLEFT_ANTLR_DIR/bin:}$PATH"; )";

struct antlr_row {
    std::string rules;
    std::string rewritten; // a part of it
};

std::vector<antlr_row> antlr_rows() {
    return {
        {"flow : staged | NAME ;\nstaged : source=flow '|' sink=NAME ;\n", "flow : source=flow '|' sink=NAME | NAME ;"},
        {"a : b x=X {f($x);} | Y ;\nb : l+=a Z {g($l);} | c[1] ;\nc[int n] : Z ;\n",
         "a : l+=a Z {g($l);} x=X {f($x);} | c[1] x=X {f($x);} | Y ;"},
        {"a : b # Long | Y # Short ;\nb : a op=X | a op=Z {p()}? ;\n",
         "a : a op=X # Long | a op=Z {p()}? # Long | Y # Short ;"},
        {"s : s (';' | EOF) | w=WORD {f($w);} ;\n", "s : w=WORD {f($w);} s_tail ;"},
        {"kind : NAME | listOf | maybe | either ;\nlistOf : kind '*' | listOf '+' ;\nmaybe : kind '?' ;\n"
         "either : kind '/' kind ;\n",
         "kind : NAME | kind '*' listOf_tail | kind '?' | kind '/' kind ;"},
        {"a : b | N ;\nb : c | b '*' ;\nc : a '/' a ;\n", "a : a '/' a | a '/' a b_tail | N ;"},
        {"a : b | N ;\nb : c '/' c ;\nc : a ;\n", "c : c '/' c | N ;"}};
}

process_result for_antlr(const std::string& rules, const std::string& call = "rewrite --to antlr") {
    return run_unleft(call + " --allow direct --notation antlr -", rules);
}

} // namespace

TEST_CASE("--allow direct copies alternatives with their code, into the rule that is the operand") {
    for (const antlr_row& row : antlr_rows()) CHECK(for_antlr(row.rules).out == holds(row.rewritten));
    const scratch_folder folder;
    folder.write("G.g4", for_antlr(antlr_rows()[4].rules).out);
    CHECK(run_unleft(folder, "parse G.g4", "NAME / NAME / NAME\n").out ==
          "(kind (kind (kind NAME) / (kind NAME)) / (kind NAME))\n");
}

TEST_CASE("--allow direct refuses to copy code that would not fit") {
    for (const antlr_row& row : std::initializer_list<antlr_row>{
             {"place[int level] : inner | WORD ;\ninner : place[1] '/' WORD ;", "these arguments are lost"},
             {"a : x=b | Y ;\nb : a X ;", "the label `x` is lost"},
             {"a : b {f($b.text);} | Y ;\nb : a X ;", "this action is lost"},
             {"a : b | Y ;\nb : a X {f($a.text);} ;", "this action is lost"},
             {"a : b | Y ;\nb : {p()}? a X ;", "this predicate is dropped"},
             {"a : b | Y ;\nb : a X # Next ;", "the label `Next` is lost"},
             {"a : b | Y ;\nb @init {f();} : a X ;", "this code of its rule is lost"},
             {"a : b | x=Y ;\nb : x=a X ;", "the label `x` is lost"},
             {"a : a X | N ;\nN : N '_' | '#' ;", "the lexer rule `N` leads to left recursion"},
             {"a : (X | EOF)* ;", "ANTLR refuses this repetition"}}) {
        INFO(row.rules);
        const process_result result = for_antlr(row.rules);
        CHECK(result.status == 2);
        CHECK(result.out.empty());
        CHECK(result.err == holds(row.rewritten));
        CHECK(for_antlr(row.rules, "rewrite --to antlr --lossy").status == 0);
    }
}

TEST_CASE("check --allow direct fails on the lexer rules and the loops that ANTLR refuses") {
    for (const char* rules :
         {"s : DIGITS ;\nDIGITS : DIGITS '_' | '#' ;", "s : A ;\nA : F 'x' ;\nfragment F : 'y'? A ;",
          "s : s (';' | EOF) | WORD ;", "s : s N? end | WORD ;\nend : EOF ;", "s : (N | EOF)+ ;",
          "s : A ;\nA : 'x' F* ;\nfragment F : 'y'? ;", "s : A ;\nA : 'x' ('y' | EOF)* ;"})
        CHECK_MESSAGE(for_antlr(rules, "check").status == 1, std::string(rules));
    CHECK(for_antlr("s : s ';' EOF | A ;\nA : '(' (A | 'x'? 'y')* ')' EOF? ;", "check").status == 0);
    CHECK(run_unleft("check --notation antlr -", "s : D ;\nD : D '_' | '#' ;").out ==
          "<stdin>: 1 left-recursive group\n");
}

TEST_CASE("ANTLR takes what --allow direct passes or writes") {
    const scratch_folder folder;
    if (run_shell(folder, std::string(find_antlr) + "command -v antlr4").status != 0) {
        MESSAGE("skipped: antlr4 is neither on the PATH nor in $UNLEFT_ANTLR_DIR/bin");
        return;
    }
    int count = 0;
    const auto add = [&](const std::string& rules) {
        const std::string name = 'G' + std::to_string(++count);
        folder.write(name + ".g4", "grammar " + name + ";\n" + rules);
    };
    for (const antlr_row& row : antlr_rows()) add(for_antlr(row.rules).out);
    for (const char* text :
         {"%wildcard any b\ns -> s any | a b", "s ::= s [^a] | 'if' [a-z]", "%%\ns : s error | 'x' ;"}) {
        const std::string whole = run_unleft("rewrite --to antlr --allow direct -", text).out;
        add(whole.substr(whole.find(";\n") + 2));
    }
    dice random(13);
    for (int round = 0; round != rounds(16); ++round) {
        std::vector<std::string> terminals{"'a'", "'b'"};
        if (round % 2 == 0) terminals.emplace_back("EOF");
        const std::string rules = random_rules{random, terminals}.text(1);
        if (for_antlr(rules, "check").status == 0) add(rules);
        if (const process_result result = for_antlr(rules, "rewrite --to antlr --loops"); result.status == 0)
            add(result.out);
    }
    CHECK(count >= rounds(20));
    const process_result verdict = run_shell(folder, std::string(find_antlr) + "antlr4 -no-listener G*.g4");
    CHECK_MESSAGE(verdict.status == 0, verdict.err);
}

} // namespace unleft::test
