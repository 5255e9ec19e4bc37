#include <helpers/command.hpp>
#include <helpers/grammars.hpp>

#include <string>
#include <string_view>

namespace unleft::test {
namespace {

using namespace std::string_literals;

std::string skeleton_of(const std::string& flags, std::string_view text) {
    const process_result result = run_unleft("skeleton - " + flags, text);
    CHECK_MESSAGE(result.status == 0, result.err);
    return result.out;
}

std::string yacc_skeleton(const std::string& text, const std::string& flags = {}) {
    return skeleton_of("--notation yacc " + flags, text);
}

std::string antlr_skeleton(const std::string& rules, const std::string& flags = {}) {
    return skeleton_of("--notation antlr " + flags, "grammar G;\n" + rules + "\nA : 'a'+ ;\nB : 'b'+ ;\n");
}

/// Takes each `{ note(…); }` out of its comment, so that it runs where the old action did.
std::string with_notes_ported(std::string program) {
    for (std::size_t at = 0; (at = program.find("{ note(", at)) != std::string::npos; at += 2) program.insert(at, "\n");
    return program;
}

/// Every way in which a comment or a raw string could end early, or make a compiler warn.
// NOLINTBEGIN(misc-misleading-bidirectional): they are among those ways
const std::string awkward_code = "/* */ \"*/\" \\\n#error\n\\ \t\n#error\n?\?/\n#error\n\\\r#error\r\n\\\f\n#error\v"
                                 "\xE9\xFF \0 \xE2\x80\xAE \xE2\x81\xA6 \xE2\x80\xA8#error \xC2\x85#error"s;
const std::string awkward_comment = "/* )\" )grammar\" ?\?) \\ \n \\\n \r \f \xE9 \0 \xE2\x80\xAE */"s;
// NOLINTEND(misc-misleading-bidirectional)

const std::string yacc_statements =
    "%{\n#define TWICE(x) \\\n  x x\n%}\n%union { int n; }\n%token <n> NUM NAME \"<name>\"\n"
    "%type <n> class\n%destructor { free($$); } <n>\n" +
    awkward_comment + R"y(
%left '+'
%left '*'
%%
int : { note("begin"); } list-of ;
list-of : %empty | list-of statement { note(";"); }
statement : class ')' '"' '\\' '\n' '\'' "a b" { )y" +
    awkward_code + R"y( }
  | NAME <n>{ $$ = $1; }[slot] '=' { note("="); } class '!' { set($slot, $5); }
  | '?' { note("first"); } { note("second"); }
  ;
class[r] : NUM { note("n"); }
  | class '+' { note("<"); } class { note("+"); }
  | class '*' class { note("*"); }
  | '(' class[inner] ']' { $r = $inner; }
  | '(' class ']' { $$ = 0; }
  | '[' ']'
%%
int main() { \
)y";

const std::string antlr_statements = R"g(grammar G;
tokens { INDENT }
@parser::members { int depth; }
all @init { note("begin"); }
    @after { note("end"); }
    : stat+ EOF ;
stat : 'print' (NAME NAME | INT) (',' e { note(","); }
       )* ';'? { flush(); } # print
  | 'do' INDENT stat DEDENT { close(); } # block
  | '#' ~';'* ';' { skip(); } # junk
  | '@' . (NAME | '$')+ ('%' | '&' NAME? ('+' | '-'))? { )g" +
                                     awkward_code + R"g( } # any
  ;
  finally { tidy(); }
e returns [int v]
  : <assoc=right> e '^' e { note("^"); }
  | e op=('*' | '\\') e { note("*"); }
  | INT { note("n"); }
  | '(' e ')'
  ;
NAME : [a-z]+ ;
INT : [0-9]+ ;
SPACE : ' ' -> skip ;
)g";

#ifdef __clang__
constexpr bool leaves_large_skeletons_to_gcc = true;
#else
constexpr bool leaves_large_skeletons_to_gcc = false;
#endif

} // namespace

TEST_CASE("a skeleton has the grammar, placeholders, and each old action in a comment") {
    CHECK(yacc_skeleton("%token N\n%type <int> sum\n%left '+'\n%%\nsum : N\n  | sum '+' { mark(); } sum {\n"
                        "      $$ = $1 + $4;\n    }\n  ;\n",
                        "--name acme::sums") ==
          R"cpp(// Begun by `unleft skeleton`, for you to finish. It parses standard input.
#include <unleft/parser.hpp>

#include <iostream>
#include <iterator>
#include <string>
#include <string_view>

namespace acme {
struct sums : unleft::grammar<R"(%start sum
%token N
%type <int> sum
%left '+'
%%
sum_action1 : %empty ;
sum : N
  | sum '+' sum_action1 sum
  ;
)", unleft::notation::yacc> {};
}

// Placeholders: put your own types here.
// %type <int>
using int_value = std::string_view;

constexpr auto parser = unleft::parser<acme::sums>(
    // Placeholders: each matches the token's name or alias. Put your own patterns or matchers here.
    unleft::token<"N">(unleft::pattern<"N">),

    // The rules whose values the old actions set or use. The others have none.
    unleft::value<"sum", int_value>,

    // This was $3 in an alternative of sum.
    unleft::on<"sum_action1 ->">([]() {
        // <stdin>:6:
        // { mark(); }
    }),

    unleft::on<"sum -> sum '+' sum_action1 sum">([](int_value /*$1*/, int_value /*$4*/) -> int_value {
        // <stdin>:6:
        // sum '+' sum_action1 sum {
        //   $$ = $1 + $4;
        // }
        return {};
    }));

int main() {
    const std::string text(std::istreambuf_iterator<char>(std::cin), {});
    const auto result = parser.parse(text);
    if (!result) std::cerr << result.error().report(text, "<stdin>");
    return result ? 0 : 1;
}
)cpp");
}

// One program for both, since most of the time goes into the library's headers.
TEST_CASE("skeletons compile whatever their text holds, and their actions run in the old order") {
    const scratch_folder folder;
    folder.write("tokens.txt", "%pattern NUM /[0-9]+/\r\n");
    folder.write("exp.y", yacc_statements);
    folder.write("from_yacc.hpp",
                 with_notes_ported(run_unleft(folder, "skeleton exp.y --with tokens.txt --start int").out));
    folder.write("from_antlr.hpp", with_notes_ported(skeleton_of("--name parser", antlr_statements)));
    folder.write("main.cpp", R"(#include <unleft/parser.hpp>
        #include <unleft/notation/common/added_declarations.hpp>
        #include <iostream>
        #include <iterator>
        void note(const char* text) { std::cout << text << ' '; }
        namespace yacc {
        #include "from_yacc.hpp"
        }
        namespace antlr {
        #include "from_antlr.hpp"
        }
        int main(int count, char**) { return count == 1 ? yacc::main() : antlr::main(); })");
    const process_result built = run_shell(folder, UNLEFT_COMPILER " main.cpp -o program");
    REQUIRE_MESSAGE(built.status == 0, built.err);

    CHECK(run_shell(folder, "./program", "<name> = 1 + 2 * 3 + 4 ! ?").out ==
          "begin = n < n n * + < n + ; first second ; ");
    CHECK(run_shell(folder, "./program", "([]])\"\\\n'a b").status == 0);
    CHECK(run_shell(folder, "./program antlr", "print x y, 1 * 2 ^ 3 ^ 4 # 1 ; @ ; $ x & -").out ==
          "begin n n n n ^ ^ * , end ");
    const process_result refused = run_shell(folder, "./program", "1 +");
    CHECK(refused.status == 1);
    CHECK(refused.err == holds("<stdin>:1:4: error: expected"));
}

TEST_CASE("no old code is lost") {
    const std::string from_yacc = yacc_skeleton(yacc_statements);
    for (const char* code : {"// #define TWICE(x) \\ //\n", "// %union { int n; }", "// %destructor { free($$); } <n>",
                             "// <n>{ $$ = $1; }", "{ set($slot, $5); }", "{ $r = $inner; }", "{ $$ = 0; }",
                             "<0xE9><0xFF> <U+0000> <U+202E>", "// int main() { \\ //\n"})
        CHECK(from_yacc == holds(code));
    const std::string from_antlr = skeleton_of("", antlr_statements);
    for (const char* code : {"// @parser::members { int depth; }", "// finally { tidy(); }", "{ flush(); } # print"})
        CHECK(from_antlr == holds(code));
    CHECK(yacc_skeleton("s : 'a' { caf\xE9(); } ;", "--encoding windows-1252") == holds("{ café(); }"));
}

TEST_CASE("a mid-rule action is placed as Bison places it") {
    CHECK(yacc_skeleton("%%\ns : 'a' {m} 'b' | 'a' ;") ==
          holds("%start s\n%%\ns_action1 : %empty ;\ns : 'a' s_action1 'b' |"));
    CHECK(yacc_skeleton("%%\ns : 'a' | 'a' {m} 'b' ;") == holds("s : 'a' | 'a' s_action1 'b' ;\ns_action1 : %empty ;"));
    CHECK(yacc_skeleton("s : s_action1{m}'b' ;") == holds("s : s_action1 s_action2 'b' ;"));
    CHECK(yacc_skeleton("s : %empty {m} {last} ;") == holds("s : s_action1 ;"));
    CHECK(yacc_skeleton("%left X\n%%\ns : 'a' = {last} %prec X ;") == holds("s : 'a' %prec X ;"));
}

TEST_CASE("a rule has a value if an old action sets or uses it") {
    const std::string program =
        yacc_skeleton("%token N\n%%\ns : a b c { f($2); } ;\na : N ;\nb : d N ;\nc : N ;\nd : N ;");
    CHECK(program == holds("on<\"s -> a b c\">([](semantic_value /*$2*/) {"));
    CHECK(program == holds("on<\"b -> d N\">([](semantic_value first, std::string_view /*$2*/) -> semantic_value {"));
    CHECK_FALSE(program == holds("on<\"d -> N\">"));
    CHECK_FALSE(program == holds("value<\"a\""));
}

TEST_CASE("ANTLR's actions become rules where they stood") {
    CHECK(antlr_skeleton("s : ({x} A | B {y})* {z} {w} ;") == holds("s : ( s_action1 A | B s_action2)* ;"));
    CHECK(antlr_skeleton("e @init {i} : e '+' e | <assoc=right> '-' e | A ;") ==
          holds("e : e '+' e | <assoc=right> e_init1 '-' e | e_init1 A ;"));
    CHECK(antlr_skeleton("e : {x} e '+' e | A ;") == holds("e : e '+' e | A ;"));
    CHECK(antlr_skeleton("s : (A B | A)+? {x} ;") == holds("s : (s_choice1)+? ;\ns_choice1 : (A B | A) ;"));
}

TEST_CASE("a token that no lexer rule gives is left to a filter") {
    const std::string program = antlr_skeleton("tokens { IN, UNUSED }\ns : 'do' IN A OUT EOF {x} ;");
    CHECK(program == holds("tokens).\n    unleft::filter_token<\"IN\">,\n    unleft::filter_token<\"OUT\">,\n\n"));
    CHECK_FALSE(yacc_skeleton("%token N\n%%\ns : N | error ';' ;") == holds("filter_token"));
}

TEST_CASE("old code that no action can replace stays in the grammar, and is pointed out") {
    for (const char* text : {"grammar G;\ns : {p}? 'a' ;", "grammar G;\ns : A ; A : 'a'+ {f();} ;",
                             "%%\ns : %?{p} 'a' ;", "%%\ns : 'a' %dprec 1 | 'a' ;"}) {
        const process_result result = run_unleft("skeleton -", text);
        CHECK_MESSAGE(result.status == 0, std::string(text));
        CHECK(result.err == holds("<stdin>:2:"));
        CHECK(result.out == holds("then remove this option.\n    unleft::lossy"));
    }
    CHECK(antlr_skeleton("s : {p}? A {x} ;") == holds("s : {p}? A ;"));
}

TEST_CASE("a skeleton is refused where its parser would be for another loss, unless it is lossy") {
    for (const char* text : {"%left +\ne -> e + e | e * e | n", "s ::= t+\nt ::= 'a' [ wfc: no a ]"}) {
        const process_result refused = run_unleft("skeleton -", text);
        CHECK_MESSAGE(refused.status == 2, std::string(text));
        CHECK(refused.out.empty());
        CHECK(refused.err == holds("<stdin>:2:"));
        CHECK(refused.err == holds("--lossy"));
        CHECK_FALSE(refused.err == holds("warning:"));
        CHECK(skeleton_of("--lossy", text) == holds("unleft::lossy"));
    }
    CHECK_FALSE(antlr_skeleton("s : A {x} ;", "--lossy") == holds("unleft::lossy"));
    CHECK(run_unleft("skeleton -", repeated("rule$ -> rule$+ x\n", 1, 30'000)).err ==
          holds("too long for the compiler"));
}

TEST_CASE("a grammar without actions gets a program that checks its input") {
    const scratch_folder folder;
    folder.write("2 lists.bnf", "list -> list , <an item> | ε");
    const process_result result = run_unleft(folder, "skeleton '2 lists.bnf'");
    CHECK(result.err == holds("note: there are no actions"));
    CHECK(result.out == holds("parser<x2_lists_grammar>("));
    CHECK(result.out == holds("token<\"<an item>\">(unleft::pattern<\"<an item>\">));"));
    CHECK(skeleton_of("--name index", "s -> 'x'") == holds("parser<struct index>()"));
    CHECK(run_unleft("skeleton - --name acme::class", "s -> x").err == holds("`class` is a keyword"));
}

TEST_CASE("the skeletons of C11 and Java compile") {
    if (lacks_shared() || leaves_large_skeletons_to_gcc) {
        MESSAGE("skipped: this needs the large grammars, and is run with g++ only");
        return;
    }
    const scratch_folder folder;
    folder.write("c11.cpp", run_unleft("skeleton " + shell_quoted(shared_path("grammars/c11.y"))).out);
    folder.write("java.cpp", run_unleft("skeleton " + shell_quoted(shared_path("grammars/JavaParser.g4"))).out);
    const process_result built =
        run_shell(folder, "test -s c11.cpp && test -s java.cpp && " UNLEFT_COMPILER " -fsyntax-only c11.cpp java.cpp");
    CHECK_MESSAGE(built.status == 0, built.err);
}

} // namespace unleft::test
