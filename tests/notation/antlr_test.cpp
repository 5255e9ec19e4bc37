#include "readers.hpp"

#include <helpers/files.hpp>

#include <command/reading/antlr_imports.hpp>
#include <unleft/grammar/limits.hpp>

namespace unleft::test {
namespace {

using detail::fault;
using detail::flat_grammar;

constexpr notation antlr = notation::antlr;

flat_grammar read_antlr(const std::string& text) {
    return grammar_of(text, antlr);
}

/// The rank of each alternative of the last written rule, with `r` after those that group to the right.
std::string ranks_of(const std::string& text) {
    const flat_grammar g = read_antlr(text);
    REQUIRE(text_of(g.problem).empty());
    for (const detail::symbol_entry& symbol : g.symbols) CHECK(symbol.level == 0);
    detail::symbol_id last = detail::none;
    for (const detail::symbol_id rule : g.rules)
        if (!g.is_bracket(rule)) last = rule;
    std::string ranks;
    for (const detail::production& p : g.alternatives_of(last)) {
        ranks += (ranks.empty() ? "" : " ") + std::to_string(p.rank);
        if (p.rank != 0 && g.levels[p.rank - 1] == detail::grouping::right) ranks += "r";
    }
    return ranks;
}

const char* const antlr_sample = R"antlr(/** Sums. */
grammar Sums;
options { language = Cpp; }
tokens { INDENT }
@parser::members { bool ok() { return c != '}'; } }
file[int depth] returns [int[] all] throws A, b.C locals [char c = ']']
    options { k = 1; } @init { start(); }
    : items+=sum[1]* EOF # Whole
    ;
    catch [Error e] { stop(); } finally { end(); }
sum : <assoc=right> left=sum '+' sum { add(); } | {ok()}?<fail={no()}> N | ~(N | PLUS) ;
PLUS : '+' ;
N options { caseInsensitive = true; } : DIGIT+ ('.' ~[\]{;])? ;
mode Other;
fragment DIGIT : [0-9] -> channel(HIDDEN) ;
)antlr";

} // namespace

TEST_CASE("an ANTLR file keeps its parser rules, and lexer rules, and loses labels and code") {
    const flat_grammar g = read_antlr(antlr_sample);
    CHECK(text_of(g) == "file -> file_rep1 EOF\nfile_rep1 -> sum file_rep1 | ε\n"
                        "sum -> sum PLUS sum | N | '~(N|PLUS)'\n%end EOF\n%wildcard '~(N|PLUS)' N PLUS\n"
                        "%lexer PLUS : '+' ;\n%lexer N options {caseInsensitive=true;} : DIGIT+ ('.' ~[\\]{;])? ;\n"
                        "%lexer mode Other;\n%lexer fragment DIGIT : [0-9] -> channel(HIDDEN) ;\n");
    CHECK(warnings_of(g) ==
          "11: this predicate is dropped, so its rule may accept more; let the rules say it instead\n");
    check_usable(g);
}

TEST_CASE("ANTLR's brackets are those of EBNF") {
    const std::string expected = rules_of("s ::= (A | B) C? (D E)* (F | G)+ H |", notation::ebnf);
    CHECK(rules_of("s : (A | B) C? (D E)* (F | G)+ (H) | ;", antlr) == expected);
    CHECK(rules_of("s : x=(A | B) C?? (: D E)*? (options {greedy=false;} : F | G)+? (H) | ;", antlr) == expected);
}

TEST_CASE("the order of a left-recursive rule's alternatives is their precedence") {
    CHECK(ranks_of("p : <assoc=right> p '^' p | p '*' p | p '+' p | N ;") == "3r 2 1 0");
    CHECK(ranks_of("e : N | e '++' | '-' e | '(' e ')' | e op=('*' | '/') e {f();} # M"
                   "  | <assoc = right> e '?' e ':' e | <assoc=left> x=e ',' y+=e | e A e? ;") == "0 6 5 0 4 3r 2 1");
    CHECK(ranks_of("e : '-' e | N ;") == "0 0");
    CHECK(ranks_of("a : a X | Y ; b : X b | a ;") == "0 0");
    CHECK(ranks_of("a : a X | Y ; b : X b | b Y | a ;") == "3 2 0");
}

TEST_CASE("where ANTLR would group in another way, there is a loss") {
    const std::string old_place = "p : p '^'<assoc=right> p | p '+' p | N ;";
    CHECK(ranks_of(old_place) == "2r 1 0");
    CHECK(warnings_of(read_antlr(old_place)) == holds("1: ANTLR 4.1 heeds `<assoc=right>` here"));
    CHECK(read_antlr(old_place).warnings.first_loss.kind == fault::two_readings);
    CHECK(warnings_of(read_antlr("p : <assoc=right> p '^'<assoc=right> p | N ;")).empty());
    CHECK(warnings_of(read_antlr("p : N | p ('+') p | p ('-' p)? | p ('*' p) ;")).empty());
    CHECK(warnings_of(read_antlr("p : A <b> C ;")).empty());
}

TEST_CASE("a literal and the lexer rule that is just that literal are one terminal") {
    check_readings(antlr, {
                              {"s : '+' PLUS ; PLUS : '+' ;", "s -> PLUS PLUS"},
                              {"s : '{' ; OPEN : '{' -> pushMode(M), channel(C) ;", "s -> OPEN"},
                              {"s : '\\u0041' ; A : 'A' {f();} ;", "s -> A"},
                              {"s : '+' PLUS ; PLUS : '+' | 'plus' ;", "s -> '+' PLUS"},
                              {"s : '+' ; fragment PLUS : '+' ;", "s -> '+'"},
                              {"s : '+' A B ; A : '+' ; mode M; B : '+' ;", "s -> '+' A B"},
                              {"s : 'ID' ID ; ID : [a-z]+ ;", "s -> 'ID' <ID>"},
                              {"s : 'EOF' EOF ;", R"(s -> '"EOF"' EOF)"},
                              {"s : . '.' ~'x' ~( A | 'b' ) ;", R"g(s -> '<.>' '.' "~'x'" "~(A|'b')")g"},
                              {R"(s : '\n' '\'' '\u{1F600}' ;)", R"(s -> '\n' "'" '😀')"},
                          });
    const flat_grammar g = read_antlr("s : '+' EOF ; PLUS : '+' ;");
    CHECK(g.names[g.symbols[detail::find_symbol(g, "PLUS")].alias] == "+");
    CHECK(g.symbols[detail::find_symbol(g, "EOF")].kind == detail::role::bare);
}

TEST_CASE("two escaped halves of a character are that character") {
    for (const std::string literal : {R"('\uD83D\uDE00')", R"('\u{D83D}\u{DE00}')", R"('\u{1F600}')"})
        CHECK(rules_of("s : " + literal + " '😀' ;", notation::antlr) == "s -> '😀' '😀'\n");
    CHECK(only_rules(rules_of(R"(s : '\uD83D\u0041' H ; H : '\uD800'..'\uDBFF' ;)", notation::antlr)) ==
          R"(s -> '\xED\xA0\xBDA' H)"
          "\n");
}

TEST_CASE("the option caseInsensitive is that of the grammar with the lexer rules") {
    for (const char* text : {"grammar G; options { language = Cpp; caseInsensitive = true; } s : A ;",
                             "parser grammar P; s : A ;\nlexer grammar L; options {caseInsensitive=true;} A : 'a' ;"})
        CHECK(grammar_of(text, notation::antlr).ignores_case);
    for (const char* text : {"s : A ; A options { caseInsensitive = true; } : 'a' ;",
                             "grammar G; s : A ;\nlexer grammar Imported; options {caseInsensitive=true;} A : 'a' ;",
                             "options { caseInsensitive = false; other = true; } s : A ;",
                             "options { // caseInsensitive = true;\n } s : A { caseInsensitive = true; } ;"}) {
        CHECK(only_rules(rules_of(text, notation::antlr)) == "s -> A\n");
        CHECK_FALSE(grammar_of(text, notation::antlr).ignores_case);
    }
}

TEST_CASE("imported grammars follow the main one, and earlier rules override later ones") {
    const std::string main = "grammar Main; /* import No; */ import A, Label = B;\nimport C;\ns : t u 'x' ; t : X ;";
    CHECK(detail::references_in(main).imports == std::vector<std::string>{"A", "B", "C"});
    CHECK(detail::references_in("grammar G; @header { import java.util.*; } s : import ;").imports.empty());
    CHECK(rules_of(main + "parser grammar A; t : missing ; u : t ; lexer grammar B; X : 'x' ; grammar C; X : 'y' ;",
                   antlr) == "s -> t u X\nt -> X\nu -> t\n%lexer X : 'x' ;\n");
    CHECK(rules_of(main, antlr) == holds("3: `u` is not defined"));
    CHECK(rules_of(main, antlr) == holds("`import A, Label = B`"));
}

TEST_CASE("a fault in an ANTLR file names its line") {
    check_refused(
        antlr,
        {
            {"lexer grammar L;\nA : 'a' ;", fault::no_rules, "2: there are only lexer rules"},
            {"s : exprs ;\nexpr : A ;", fault::undefined_name, "1: `exprs` is not defined; did you mean `expr`?"},
            {"s : A ;\ns : B ;", fault::bad_declaration, "2: `s` is defined twice"},
            {"grammar G\ns : A ;", fault::bad_declaration, "1: this `grammar` does not end in `;`"},
            {"s : <assoc=up> s A | B ;", fault::bad_declaration, "neither left nor right"},
            {"s : t\nt : A ;", fault::unclosed, "1: the rule `s` does not end in `;`"},
            {"s : A ;\nA : 'a'\nt : A ;", fault::unclosed, "2: the rule `A` does not end in `;`"},
            {"s : A ;\nA : 'a' {f();}\nt : A ;", fault::unclosed, "2: the rule `A` does not end in `;`"},
            {"s : A", fault::unclosed, "does not end in `;`"},
            {"s : (A ;", fault::unclosed, "this `(` is never closed"},
            {"s : A {\n;", fault::unclosed, "1: this `{` is never closed"},
            {"s : A < B ;", fault::unclosed, "this `<` is never closed"},
            {"s : A ; A : [a ;", fault::unclosed, "this `[` is not closed"},
            {"s : 'a'..'z' ;", fault::unsupported, "a set of characters"},
            {"s : [a-z] ;", fault::unsupported, "a set of characters"},
            {"s : A B -> ^(A B) ;", fault::unsupported, "ANTLR 3"},
            {"s : ~s ;", fault::unsupported, "applies to more than tokens"},
            {"s : '' ;", fault::unexpected_text, "is not a terminal"},
            {"s : '\\q' ;", fault::unexpected_text, "`\\q` does not begin an escape"},
            {"s : \"a\" ;", fault::unexpected_text, "cannot stand here"},
            {"A title\ns : A ;", fault::not_a_rule, "1: this is not a rule"},
            {"%token A\n%%\ns : A ;", fault::looks_like_yacc, "yacc"},
        });
}

TEST_CASE("how an ANTLR file was saved changes nothing") {
    check_ways_of_saving(antlr, antlr_sample);
}

TEST_CASE("a damaged ANTLR file is refused or read whole") {
    check_damaged_copies(antlr, antlr_sample);
}

TEST_CASE("deep and wide ANTLR rules") {
    const auto nested = [](std::size_t depth) {
        return "s : " + std::string(depth, '(') + "X" + std::string(depth, ')') + ";";
    };
    CHECK(rules_of(nested(detail::limits::group_nesting), antlr) == "s -> X\n");
    CHECK(read_antlr(nested(200'000)).problem.kind == fault::nested_too_deep);
    CHECK(read_antlr("e : N" + repeated(" | e K$ e", 1, 20'000) + ";").levels.size == 20'000);
}

TEST_CASE("Java for ANTLR is read as it is" * doctest::skip(lacks_shared())) {
    const flat_grammar g = read_antlr(read_file(shared_path("grammars/JavaParser.g4")));
    CHECK(is_left_recursive(g));
    check_usable(g);
}

} // namespace unleft::test
