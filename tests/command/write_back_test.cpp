// `--to`: a file comes back in its own notation.
#include <helpers/command.hpp>
#include <helpers/grammars.hpp>
#include <notation/readers.hpp>

namespace unleft::test {
namespace {

process_result written_back(const std::string& name, const std::string& text, const std::string& call) {
    const scratch_folder folder;
    folder.write(name, text);
    process_result result = run_unleft(folder, call + ' ' + name);
    CHECK_MESSAGE(result.status == 0, result.err);
    return result;
}

std::string antlr_rules(const std::string& rules, const std::string& flags) {
    return written_back("G.g4", rules, "rewrite --to antlr " + flags).out;
}

std::string in_utf16(const std::string& ascii) {
    std::string bytes = "\xFF\xFE";
    for (const char c : ascii) bytes += {c, '\0'};
    return bytes;
}

constexpr const char* calls = R"(grammar G; // kept
options { superClass = Base; }
top : e=expr {print($e.text);} EOF ;
expr
    : call # Calls
    | <assoc=right> l=expr '^' expr {power();} # Power
    | expr op=('+'|'-') expr # Sum
    | ID # Name
    ;
call : expr '(' (expr (',' expr)*)? ')' {called();} ;
ID : [a-z]+ ; /* kept too */
)";

} // namespace

TEST_CASE("print gives a file back as it is, in any encoding") {
    for (const std::string& text : {std::string(calls), "\xEF\xBB\xBF" + replaced(calls, "\n", "\r\n"), in_utf16(calls),
                                    std::string("// caf\xE9 \x93x\x94\na : B ;")})
        CHECK(written_back("G.g4", text, "print --to antlr").out == text);
}

TEST_CASE("new rules have the file's encoding, line breaks and layout") {
    const std::string before = "// x\r\na\r\n  : a B\r\n  | C\r\n  ; // y\r\nd : a ;";
    const std::string after =
        "// x\r\na\r\n  : C a_tail\r\n  ; // y\r\n\r\na_tail\r\n  : B a_tail\r\n  |\r\n  ;\r\nd : a ;";
    CHECK(antlr_rules(before, "") == after);
    CHECK(antlr_rules(in_utf16(before), "") == in_utf16(after));
    CHECK(antlr_rules("a : a '\xE9' | C ; // \x80", "--loops --encoding windows-1252") == "a : C '\xE9'* ; // \x80");
}

TEST_CASE("--allow direct inlines in place, and keeps the other alternatives with their labels and actions") {
    const process_result result = written_back("G.g4", calls, "rewrite --to antlr --allow direct");
    CHECK(result.out == replaced(calls, "call # Calls", "expr '(' (expr (',' expr)*)? ')' {called();} # Calls"));
    CHECK(result.err == holds(":5:7: warning: this alternative is now an operator of `expr`"));
    CHECK(antlr_rules("e : p | N ;\np : <assoc=right> e '^' e ;", "--allow direct") ==
          holds("e : <assoc=right> e '^' e | N ;"));
}

TEST_CASE("--allow direct removes the direct recursion that ANTLR refuses") {
    CHECK(antlr_rules("a : a B | C ;\nd : (d) E | a ;", "--allow direct --loops") == "a : a B | C ;\nd : a E* ;");
    CHECK(antlr_rules("a : a B? | C ;", "--allow direct").find(": a ") == std::string::npos);
    CHECK(antlr_rules("a : b | C ;\nb : a EOF ;", "--allow direct").find("a : a") == std::string::npos);
    CHECK(run_unleft("rewrite --allow direct -", "a -> b x | y\nb -> a z\n").out == "a -> a z x | y\nb -> a z\n");
}

TEST_CASE("what a changed rule would lose is refused, and is a warning with --lossy") {
    const process_result refused = run_unleft("rewrite --to antlr -", calls);
    CHECK(refused.status == 2);
    CHECK(refused.out.empty());
    CHECK(refused.err == holds(":5:14: error: the label `Calls` is lost"));
    const process_result result = written_back("G.g4", calls, "rewrite --to antlr --lossy");
    for (const std::string lost : {":5:14: warning: the label `Calls` is lost", ":6:21: warning: the label `l` is lost",
                                   ":6:37: warning: this action is lost"})
        CHECK(result.err == holds(lost));
    CHECK(result.out.find('#') == std::string::npos);
    CHECK(result.out.starts_with(std::string(calls).substr(0, std::string(calls).find("    : call"))));
    CHECK(result.out.ends_with("\nID : [a-z]+ ; /* kept too */\n"));

    const auto warnings = [](const std::string& text) {
        return written_back("G.g4", text, "rewrite --to antlr --lossy").err;
    };
    CHECK(warnings("a : {p()}? B ;").find("warning") == std::string::npos);
    CHECK(warnings("a : a {p()}? B | C ;") == holds(":1:7: warning: this predicate is dropped"));
    CHECK(warnings("a : a b[1] | C ;\nb[int n] : D ;") == holds(":1:8: warning: these arguments are lost"));
    CHECK(warnings("a : (a B)*? C ;") == holds(":1:5: warning: the laziness of this suffix is lost"));
}

TEST_CASE("a changed ANTLR rule keeps what other rules need, and nothing that ANTLR would refuse") {
    CHECK(antlr_rules("a returns [int v] @after {$v = $x.line;} : a x=B | C ; finally {f();}", "--lossy") ==
          "a returns [int v] : C a_tail ; finally {f();}\na_tail : B a_tail | ;");
    CHECK(antlr_rules("a : a B /* why */ # A_tail | ~('x'|C)+? # Other ;", "--lossy") ==
          "a : ~('x' | C)+? a_tail_2 ;\n/* why */\na_tail_2 : B a_tail_2 | ;");
    CHECK(antlr_rules("a\n  : b\n  | C // why\n  | D\n  ;\nb : a E ;", "--allow direct") ==
          "a\n  : a E\n  | C // why\n  | D\n  ;\nb : a E ;");
    CHECK(
        written_back("G.g4", "a : x=B # P | x=b # Q | C D # R | C E # S ;\nb : F ;", "factor --to antlr --lossy").out ==
        "a : x=B | b | C a_rest ;\na_rest : D | E ;\nb : F ;");
}

TEST_CASE("ANTLR's order of operators becomes levels when the recursion goes") {
    CHECK(antlr_rules("e : e '*' e | e '+' e | N ;", "--loops") ==
          "e : e_part ('+' e_part)* ;\ne_part : e_part_2 ('*' e_part_2)* ;\ne_part_2 : N ;");
    CHECK(antlr_rules("e : e '+' e | n=N {f($n);} ;", "") == holds("e_part : n=N {f($n);} ;"));
    CHECK(written_back("g.y", "%left '+'\n%%\ne : e '+' e | N { f($1); } ;", "rewrite --to yacc").out ==
          holds("e_part : N { f($1); } ;"));
}

TEST_CASE("a changed rule of an imported grammar is overridden") {
    const scratch_folder folder;
    folder.write("Base.g4", "parser grammar Base;\nlist : list ',' N | N ;\n");
    folder.write("G.g4", "grammar G;\nimport Base;\ntop : list ;\nN : [0-9] ;\n");
    const process_result result = run_unleft(folder, "rewrite --to antlr --loops G.g4");
    CHECK(result.out == "grammar G;\nimport Base;\ntop : list ;\n\nlist : N (',' N)* ;\nN : [0-9] ;\n");
    CHECK(result.err == holds("Base.g4:2:1: warning: `list` is imported"));
}

TEST_CASE("a yacc file keeps its code, and Bison takes it") {
    const std::string head = "%{ int x; %}\n%union { int n; }\n%token <n> N\n%type <n> s list\n%%\n"
                             "s: list { $$ = $1; } ;\n";
    const std::string tail = "%%\nint main() { return 0; }\n";
    const process_result result =
        written_back("g.y", head + "list: N { $$ = $1; } ;\nlist: list { mid(); } ',' N { $$ = $1 + $4; } ;\n" + tail,
                     "rewrite --to yacc --lossy");
    CHECK(result.out == head + "list: N list_tail ;\nlist_tail: ',' N list_tail | /* empty */ ;\n\n" + tail);
    CHECK(result.err == holds(":8:12: warning: this action is lost"));
    CHECK(result.err == holds(":7:1: warning: `list` has a type"));
    const scratch_folder folder;
    folder.write("g.y", result.out);
    CHECK(run_shell(folder, "bison g.y").status == 0);
    CHECK(written_back("g.y", "%%\ns: A[a] { f($a); } | B C | B D ;", "factor --to yacc").out ==
          "%%\ns: A[a] { f($a); } | B s_rest ;\ns_rest: C | D ;");
}

TEST_CASE("a yacc file is refused where its code would be lost") {
    for (const auto& [rules, reason] : std::initializer_list<std::pair<std::string, const char*>>{
             {"sum : sum '-' N { $$ = $1 - $3; } | N ;", ":2:17: error: this action is lost"},
             {"sum : sum '-' N %dprec 1 | N ;", "`%dprec` is dropped"},
             {"sum : sum[left] '-' N | N ;", "the name in brackets"},
             {"l : l ',' T n | T n ;\nn : N { f($0); } ;", "reads a value from before its rule"}}) {
        const process_result result = run_unleft("rewrite --to yacc --notation yacc -", "%%\n" + rules);
        CHECK(result.status == 2);
        CHECK(result.out.empty());
        CHECK(result.err == holds(reason));
        CHECK(result.err == holds("Bison needs no rewrite"));
    }
    CHECK(written_back("g.y", "%%\nl : l ',' d | d ;\nd : T n ;\nn : N { f($0); } ;", "rewrite --to yacc")
              .err.find("warning") == std::string::npos);
    CHECK(written_back("g.y", "%%\na : b | N ;\nb : a '!' { $$ = f($1); } ;", "rewrite --to yacc --allow direct").out ==
          holds("a : a '!' { $$ = f($1); } | N ;"));
    CHECK(run_unleft("print --to yacc --notation yacc --start b -", "%%\na : b ;\nb : N ;").status == 2);
}

TEST_CASE("an EBNF file keeps its dialect") {
    const auto back = [](const std::string& text, const std::string& flags) {
        return written_back("g.ebnf", text, "rewrite --to ebnf " + flags).out;
    };
    CHECK(back("(* ISO *)\nword list = word list, \",\", w | w;\nw = \"a\";", "--loops") ==
          "(* ISO *)\nword list = w, { \",\", w };\nw = \"a\";");
    CHECK(back("[1] L ::= L #x2C [a-z]+ | I\n[2] I ::= 'i'\n", "") ==
          "[1] L ::= I L_tail\nL_tail ::= (#x2C [a-z]+ L_tail)?\n[2] I ::= 'i'\n");
    CHECK(back("l ::= `l` `w` | `w`\nw ::= `x` `l` | `x`\n", "--loops").starts_with("l ::= `w` `w`*\n"));
    CHECK(back("l ::= l 'a'{1,2} | 'b' 'c'\n", "--loops") == "l ::= 'b' 'c' ('a' 'a'?)*\n");
    CHECK(back("<a b> ::= <a b> ‘+’ [ c ] | ε\n", "") ==
          "<a b> ::= <a b_tail>\n<a b_tail> ::= ‘+’ [ c ] <a b_tail> | ε\n");
}

TEST_CASE("a GBNF file comes back with hyphens in its names, and its bars at the ends of lines") {
    CHECK(written_back("g.gbnf", "root ::= root \"\\n\" [ \\t]{1,2} | . # any\n", "rewrite --to ebnf").out ==
          "root ::= . root-tail # any\nroot-tail ::= \"\\n\" [ \\t] [ \\t]? root-tail | \"\"\n");
    const std::string word = '"' + std::string(50, 'x') + '"';
    CHECK(written_back("g.gbnf", "root ::= root " + word + " | root [a] " + word + " | [b]", "rewrite --to ebnf").out ==
          holds(" root-tail |\n    [a] "));
}

TEST_CASE("the manual's example gives what the manual shows") {
    const std::string page = read_file(UNLEFT_SOURCE_DIR "/docs/guide/6-grammar-files.md");
    const auto between = [&](const std::string& from, const std::string& to) {
        const std::size_t begin = page.find(from) + from.size();
        return page.substr(begin, page.find(to, begin) - begin);
    };
    CHECK(antlr_rules(between("$ cat Paths.g4\n", "$ unleft"), "--allow direct") ==
          between("direct Paths.g4\n", "```"));
}

TEST_CASE("flags that do not go together are refused") {
    for (const std::string flags : {"--loops", "--loops --to yacc", "--to ebnf --loops --no-empty-tails", "--to peg",
                                    "--allow direct --top-down"})
        CHECK(run_unleft("rewrite - " + flags, "e -> e x | n\n").status == 2);
}

} // namespace unleft::test
