// `--to yacc`, judged by the parser that Bison makes of it.
#include <helpers/command.hpp>
#include <helpers/grammars.hpp>
#include <notation/readers.hpp>

#include <algorithm>

namespace unleft::test {
namespace {

constexpr const char* bison_driver = R"(#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static char line[1 << 20];
static char* unread;
static int yylex(void);
static void yyerror(const char* message) { (void)message; }
#include "parser.c"
static int is_named(const char* name, const char* word) {
    const size_t size = strlen(word);
    return strchr("'\"", *name) ? strlen(name) == size + 2 && !strncmp(name + 1, word, size) : !strcmp(name, word);
}
static int yylex(void) {
    const char* const word = strtok(unread, " \n");
    unread = NULL;
    for (int code = YYMAXUTOK; word && code != 0; --code)
        if (is_named(yytname[YYTRANSLATE(code)], word)) return code;
    return word ? YYUNDEF : 0;
}
int main(void) {
    while ((unread = fgets(line, sizeof line, stdin))) putchar('0' + yyparse());
}
)";

/// A digit for each line of terminals: 0 if Bison's parser accepts it, and 1 for a syntax error.
std::string bison_verdicts(const std::string& grammar, const std::string& sentences) {
    const scratch_folder folder;
    folder.write("parser.y", grammar);
    folder.write("driver.c", bison_driver);
    const process_result run =
        run_shell(folder, "bison -Wnone -k -o parser.c parser.y && cc -o parser driver.c && ./parser", sentences);
    CHECK_MESSAGE(run.status == 0, grammar, run.err);
    return run.out;
}

process_result for_bison(const std::string& text, const std::string& call = "rewrite --notation yacc") {
    return run_unleft(call + " --to yacc -", text);
}

void check_refused_for_bison(const process_result& result, const std::string& reason) {
    CHECK(result.status == 2);
    CHECK(result.out.empty());
    CHECK(result.err == holds(reason));
}

const std::string initialisers = "%token LB RB CM X\n%%\ninit : LB list RB | LB list CM RB ;\nlist : X | list CM X ;\n";

} // namespace

TEST_CASE("a conflict that the rewrite adds makes a GLR parser, which reads back") {
    const std::string written = for_bison("%expect 0\n" + initialisers + "unused : list ;\n").out;
    CHECK(written.starts_with("%expect 2\n%token LB RB CM X\n%glr-parser\n"));
    const std::string long_list = "LB X" + repeated(" CM X", 1, 12'000) + " RB\n";
    CHECK(bison_verdicts(written, "LB X CM RB\nLB X CM X RB\nLB CM RB\nLB X CM CM RB\n") == "0011");
    const scratch_folder folder;
    folder.write("g.y", written);
    CHECK(run_unleft(folder, "parse g.y", "LB X CM RB\n").status == 0);
    CHECK(bison_verdicts(for_bison("l -> l CM X | X\ns -> LB l RB\n%start s", "rewrite").out, long_list) == "0");
}

TEST_CASE("so does one that the levels add") {
    const std::string cells = "%right '='\n%left '+'\n%left '.'\n%%\n"
                              "e : e '+' e | cell | cell '=' e | cell '=' '[' ']' | 'v' ;\ncell : e '.' 'f' ;\n";
    CHECK(bison_verdicts(for_bison(cells).out, "v . f = v\nv + v . f = v . f = [ ]\nv = v\n") == "001");
}

TEST_CASE("a file whose conflicts stay as they were keeps its parser") {
    const std::string head = "%token IF ELSE X\n%expect 1\n%%\ns : IF s | IF s ELSE s { f(); } | '(' l ')' ;\n";
    CHECK(for_bison(head + "l : l X | X ;\n").out == head + "l : X l_tail ;\nl_tail : X l_tail | /* empty */ ;\n");
}

TEST_CASE("conflicts at which the shift loses nothing need no GLR parser") {
    for (const char* text :
         {"s -> if s | if s else s | x", "%left !\n%left *\ne -> e * e | ! e | n", "e -> e + e | e ! | - e | n"})
        for (const char* call : {"print", "rewrite"}) {
            const process_result result = for_bison(text, call);
            CHECK(result.status == 0);
            CHECK(result.out.find("%glr-parser") == std::string::npos);
        }
    const std::string sums = for_bison("%expect 1\n%%\ns : e { done(); } ;\ne : e '+' e | 'n' ;").out;
    CHECK(sums.starts_with("%expect 2\n%%"));
    CHECK(bison_verdicts(replaced(sums, "done();", ""), "n" + repeated(" + n", 1, 100) + "\nn +\n") == "01");
}

TEST_CASE("what Bison's parser would lose is refused") {
    const std::string with_action = initialisers + "%start top ;\ntop : init { done(); } ;\n";
    check_refused_for_bison(for_bison(with_action),
                            ":4:1: error: the new rules give Bison a conflict in `list` on `CM`");
    check_refused_for_bison(for_bison("%define api.push-pull push\n" + initialisers), "Bison needs no rewrite");
    check_refused_for_bison(for_bison("%left CM X\n" + initialisers, "rewrite --notation yacc --no-empty-tails"),
                            "a precedence that was not meant for it");
    check_refused_for_bison(for_bison("s -> o s x | y\no -> ε | z", "print"), "would never stop in `s`");
    const process_result lossy = for_bison(with_action, "rewrite --notation yacc --lossy");
    CHECK(lossy.status == 0);
    CHECK(lossy.err == holds("warning: the new rules give Bison a conflict"));
}

TEST_CASE("operators in a rule of their own become levels, as Bison gives them no precedence") {
    const std::string written = for_bison("%left +\n%left *\ne -> e op e | n\nop -> + | *\n", "print").out;
    CHECK(written == holds("e_part"));
    CHECK(written.find("%glr-parser") == std::string::npos);
}

TEST_CASE("tokens with the names of C's library get others") {
    const std::string written = for_bison("s -> s div n | exit | sinf y1 size_t INT_MAX NAN linux", "rewrite").out;
    CHECK(written == holds("%token DIV \"div\"\n%token n\n"));
    CHECK(bison_verdicts(written, "exit div n\nsinf y1 size_t INT_MAX NAN linux\nn\n") == "001");
}

TEST_CASE("Bison's parser for a random grammar accepts just its sentences") {
    dice random(12);
    std::string sentences;
    const std::vector<std::string> strings = all_strings(2, 5);
    for (const std::string& letters : strings) sentences += replaced(replaced(letters, "a", "a "), "b", "b ") + '\n';
    for (int round = 0; round != rounds(8); ++round) {
        const simple_grammar g = random_grammar(random, {.rules = 3, .empty_percent = 10});
        const bool is_own = round % 2 == 0;
        const std::string text =
            is_own ? "%token a b\n%%\n" + replaced(replaced(replaced(g.text(), "->", ":"), "ε", "%empty"), "\n", " ;\n")
                   : g.text();
        std::string expected;
        for (const std::string& letters : strings) expected += derives(g, 0, letters) ? '0' : '1';
        INFO(text);
        CHECK(bison_verdicts(for_bison(text, is_own ? "rewrite --notation yacc" : "rewrite").out, sentences) ==
              expected);
    }
}

TEST_CASE("Bison's parser for the rewritten C11 accepts real programs" * doctest::skip(lacks_shared())) {
    const std::string programs = read_file(shared_path("programs/c11.tokens"));
    const std::string written = for_bison(read_file(shared_path("grammars/c11.y"))).out;
    CHECK(bison_verdicts(written, programs + "INT IDENTIFIER = { , } ;\n") ==
          std::string(static_cast<std::size_t>(std::ranges::count(programs, '\n')), '0') + '1');
}

} // namespace unleft::test
