// Text that comes without --notation and without a telling file name.
#include <helpers/command.hpp>
#include <helpers/grammars.hpp>

namespace unleft::test {
namespace {

void check_read_as(const std::string& name, const std::string& text, const std::string& printed) {
    INFO(text);
    const process_result result = run_unleft("print -", text);
    CHECK(result.out == printed + '\n');
    CHECK(result.err == holds("read in the notation `" + name + '`'));
}

void check_refused(const std::string& text, std::initializer_list<const char*> parts,
                   const std::string& call = "check -") {
    INFO(text);
    const process_result result = run_unleft(call, text);
    CHECK(result.status == 2);
    for (const char* part : parts) CHECK(result.err == holds(part));
}

} // namespace

TEST_CASE("an alternative on each line is the indented notation") {
    check_read_as("indented", "Route :\n  Stop\n  Route Stop\n", "Route -> Stop | Route Stop");
    check_read_as("indented", "\uFEFFRoute:\r\n\tStop\r\n\tRoute '+' Stop\r\n", "Route -> Stop | Route '+' Stop");
    check_read_as("indented", "tag-list:\n tag\n tag-list , tag", "<tag-list> -> tag | <tag-list> , tag");
    check_read_as("indented", "%left +\n# sums\ne:\n  e + e\n  n", "%left +\ne -> e + e | n");
    check_read_as("indented", "A.1 Signs\n(1.2) sign: one of\n  + |", "sign -> '+' | '|'");
    check_read_as("indented", "b:\n  s\n  b s\ns:\n  x ;", "b -> s | b s\ns -> x ';'");
    check_read_as("indented", "s:\n  x ;\n  return x ;", "s -> x ; | return x ;");
    check_read_as("indented", "list:\n  listopt x", "list -> list_opt1 x\nlist_opt1 -> list | ε");
    check_read_as("indented", "block:\n  { x }", "block -> { x }");
    CHECK(run_unleft("check -", "Route :\n  Stop\n  Route Stop").status == 1);
    check_refused("E[In] :\n  a\n  E[?In] a", {"grammar parameters"});
    check_refused("E :\n  [lookahead ∉ { `{` }] a", {"lookahead condition"});
    check_refused("/* routes */\nRoute:\n  Stop\n  Route Stop", {"a comment with `#`"});
    check_refused("Route:\n  Stop /* one */\n  Route Stop", {"may begin a comment"});
    check_refused("Route:\nStop\nRoute Stop", {"indent an alternative"});
}

TEST_CASE("yacc with its alternatives on several lines is still yacc") {
    check_read_as("yacc", "s:\n  a\n  b\n  | c\n  ;", "s -> a b | c");
    check_read_as("yacc", "s:\n  a\n  b\n  | c", "s -> a b | c");
    check_read_as("yacc", "s:\n  a b\n  { $$ = 1; }", "s -> a b");
    check_read_as("yacc", "s:\n  a b\n  { f(); }", "s -> a b");
    check_read_as("yacc", "s:\n  /* two */\n  a b", "s -> a b");
    check_read_as("yacc", "s:\n  | s a\n  ;", "s -> ε | s a");
    check_read_as("yacc", "s:\n  /* empty */\n  | s a", "s -> ε | s a");
    check_read_as("yacc", "s:\n  s a | b", "s -> s a | b");
}

TEST_CASE("a layout with two readings is refused, and both are named") {
    const std::string chain = "chain:\n  | chain '.' WORD\n  | WORD\n";
    check_refused(chain, {"<stdin>:2:3: error:", "--notation ebnf", "--notation yacc"});
    check_refused("s: a ';' '%'\nt:\n  | b\n  | c", {"<stdin>:3:3: error:", "--notation ebnf"});
    CHECK(run_unleft("print - --notation ebnf", chain).out == "chain -> chain '.' WORD | WORD\n");
    CHECK(run_unleft("print - --notation yacc", chain).out == "chain -> ε | chain '.' WORD | WORD\n");
    for (const char* text : {"s:\n  block\n  x ;", "or:\n  x\n  or | x", "Route: Stop\n  Route Stop"})
        check_refused(text, {"--notation yacc", "--notation indented"});
}

TEST_CASE("EBNF is found where the plain reader stumbles over a line or a quote") {
    check_read_as("ebnf", "total ::=\n  part |\n  total '+' part", "total -> part | total '+' part");
    check_read_as("ebnf", "total ::=\n  part |\n  total plus part", "total -> part | total plus part");
    check_read_as("ebnf", R"(<sign> ::= "/" | "\" | "-")", R"(<sign> -> '/' | '\\' | '-')");
    check_read_as("ebnf", "a-list ::= a | a-list ',' a", "<a-list> -> a | <a-list> ',' a");
    check_read_as("ebnf", R"(term: `atom` | `term` "*" `atom`)", "term -> atom | term '*' atom");
    check_read_as("ebnf", "%left + -\ne ::=\n  e '+' e |\n  e '-' e | n", "%left '+' '-'\ne -> e '+' e | e '-' e | n");
    check_refused("e -> e '+' t\n     t", {"2:6: error: this line is not a rule"});
}

TEST_CASE("a slash between alternatives is named") {
    for (const char* text : {"P → x / Py", "P → Px / y", "P → P x / y", "S→Aa/b\nA→Sc/d"})
        for (const char* call : {"check -", "rewrite -"})
            check_refused(text, {"`/` is read as a terminal", "write `|`"}, call);
}

TEST_CASE("a notation that is not read is named") {
    for (const char* text : {R"(list = tag / list "," tag)", "; tags\ntag-list = 1*tag", "sp = %x20", "a = b\na =/ c"})
        check_refused(text, {"this looks like ABNF"});
    for (const char* text : {"start: item+\n%ignore \" \"", "%import common.WS\nstart: WS", "?sum: sum \"+\" N | N",
                             "start: NAME\nNAME: /[a-z]+/"})
        check_refused(text, {"this looks like Lark"});
    check_refused("start: item+\n%ignore \" \"", {"<stdin>:2:1: error: this looks like Lark"},
                  "check - --notation ebnf");
    check_refused("sum <- n ('+' n)* / n", {"this looks like a PEG"});
}

TEST_CASE("a parser generator whose notation is not read is named") {
    for (const char* text :
         {"void Trail() : {} { Trail() <ARROW> <STOP> | <STOP> }", "PARSER_BEGIN(P)\nclass P {}\nPARSER_END(P)",
          "Node Sum(int depth) :\n{}\n{\n  Term()\n}", "TOKEN : { < PLUS: \"+\" > }\nvoid A() : {} { <PLUS> }"})
        check_refused(text, {"this looks like JavaCC"});
    check_refused("grammar org.example.Trail with org.eclipse.xtext.common.Terminals\nTrail:\n  stops+=Stop*;",
                  {"looks like Xtext,"});
    check_refused("grammar Trails\nentry Trail:\n  stops+=Stop*;\nterminal ID: /[a-z]+/;", {"looks like Langium"});
    check_refused("Trail:\n  'go' stop=ID;\nStop:\n  name=ID;", {"looks like Xtext or Langium"});
    check_refused("module.exports = grammar({\n  name: 'trail',\n});", {"looks like Tree-sitter"});
}

TEST_CASE("ISO 14977 may open with a comment, and Lua's quotes are EBNF") {
    check_read_as("ebnf", "(* codes *)\ncode = 3*letter | code, '-', letter ;",
                  "code -> letter letter letter | code '-' letter");
    check_read_as("ebnf", "(* codes *)\ncode = 2 * (a, b) ;", "code -> a b a b");
    check_read_as("ebnf", "row ::= cell | row `;´ cell", "row -> cell | row ';' cell");
}

TEST_CASE("the compact notation is guessed for letters, and never for words") {
    check_read_as("compact", "S -> SS+ | SS* | a", "S -> S S + | S S * | a");
    const process_result words = run_unleft("print -", "s -> start | stop");
    CHECK(words.out == "s -> 'start' | 'stop'\n");
    CHECK(words.err.empty());
    check_refused("e -> end | x", {"`end` heads no rule"});
    check_refused("T → (E) | id", {"`'id'`", "`i d`"}, "check - --notation compact");
}

TEST_CASE("a doubtful spelling of empty fails with --werror") {
    for (const char* text : {"pad -> 'w' pad | null", "pad -> w pad | {}"}) {
        const process_result result = run_unleft("check - --werror", text);
        CHECK(result.status == 1);
        CHECK(result.err == holds("if it means empty"));
    }
}

} // namespace unleft::test
