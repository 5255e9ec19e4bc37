// `--to`: a grammar goes into another notation.
#include "random_rules.hpp"

#include <helpers/command.hpp>
#include <helpers/grammars.hpp>
#include <notation/readers.hpp>

#include <unleft/analysis/cycles.hpp>

#include <sstream>

namespace unleft::test {
namespace {

using detail::flat_grammar;

struct target {
    std::string flags;
    notation written_in;
};

std::vector<target> targets() {
    return {{"--to yacc", notation::yacc},
            {"--to ebnf", notation::ebnf},
            {"--to ebnf --loops", notation::ebnf},
            {"--to antlr --loops", notation::antlr},
            {"--to antlr --allow direct", notation::antlr}};
}

std::string converted_by(const std::string& call, const std::string& text) {
    const process_result result = run_unleft(call + " -", text);
    CHECK_MESSAGE(result.status == 0, result.err);
    return result.out;
}

/// Of the start symbol, in a grammar whose terminals are a and b by name or by alias.
short_language language_of(flat_grammar g) {
    REQUIRE(text_of(g.problem).empty());
    for (detail::symbol_entry& symbol : g.symbols)
        if (symbol.alias != detail::none) symbol.name = symbol.alias;
    return short_languages(simplified(g))[static_cast<std::size_t>(g.start)];
}

void check_recursion(const flat_grammar& g, const target& to) {
    const auto refused = to.flags.ends_with("direct") ? detail::recursion::indirect : detail::recursion::any;
    CHECK(detail::first_cycle(g, detail::find_left_corners(g), refused).empty());
}

bool bison_accepts(const std::string& text) {
    const scratch_folder folder;
    folder.write("g.y", text);
    return run_shell(folder, "bison -Wnone g.y").status == 0;
}

/// The tree without its rules' names, and without the nodes that have one child or are the rest of a power.
std::string grouping_of(const std::string& text, const std::string& written_in, const std::string& sentence) {
    const scratch_folder folder;
    folder.write("g", text);
    std::istringstream words(
        replaced(run_unleft(folder, "parse g --notation " + written_in, sentence + '\n').out, ")", " )"));
    std::vector<std::vector<std::string>> open(1);
    for (std::string word; words >> word;) {
        if (word.starts_with('(')) {
            open.emplace_back();
            continue;
        }
        if (word == ")") {
            word.clear();
            for (const std::string& child : open.back()) word += child;
            if (open.back().size() > 1 && open.back()[0] != "^") word.insert(0, "[") += ']';
            open.pop_back();
        }
        if (!word.empty()) open.back().push_back(word);
    }
    return open[0].empty() ? "error" : open[0][0];
}

} // namespace

TEST_CASE("random grammars read back with their language from each notation") {
    dice random(10);
    for (int round = 0; round != rounds(30); ++round) {
        const std::string text = random_grammar(random).text();
        for (const target& to : targets()) {
            INFO(text, to.flags);
            const flat_grammar back = grammar_of(converted_by("rewrite " + to.flags, text), to.written_in);
            CHECK(language_of(back) == language_of(grammar_of(text)));
            check_recursion(back, to);
        }
    }
}

TEST_CASE("random grammars with brackets read back with their language, from their own notation too") {
    dice random(11);
    for (int round = 0; round != rounds(30); ++round) {
        const bool is_antlr = round % 2 == 0;
        const std::string text = random_rules{random, {"'a'", "'b'"}}.text(2);
        const std::string source = is_antlr ? " --notation antlr " : " --notation ebnf ";
        const short_language language = language_of(grammar_of(text, is_antlr ? notation::antlr : notation::ebnf));
        for (const target& to : targets()) {
            INFO(text, source, to.flags);
            const flat_grammar back = grammar_of(converted_by("rewrite" + source + to.flags, text), to.written_in);
            CHECK(language_of(back) == language);
            check_recursion(back, to);
        }
        CHECK(language_of(grammar_of(converted_by("factor --to antlr" + source, text), notation::antlr)) == language);
    }
}

TEST_CASE("--loops writes a loop in place of a tail") {
    const std::string sums = "E -> E + T | T\nT -> id | ( E )\n";
    CHECK(converted_by("rewrite --to ebnf --loops", sums) == "E ::= T ('+' T)*\nT ::= id | '(' E ')'\n");
    CHECK(converted_by("rewrite --to ebnf", sums) == holds("E ::= T E_tail\nE_tail ::= '+' T E_tail | ε\n"));
    CHECK(converted_by("rewrite --to ebnf --loops", "l -> l x | y | ε\n") == "l ::= y? x*\n");
}

TEST_CASE("grouping survives in each notation") {
    const std::string declared = "%left -\n%left *\n%precedence NEG\n%right ^\n"
                                 "e -> e - e | e * e | e ^ e | - e %prec NEG | 'n'\n";
    const std::string ranked = "grammar G;\ne : <assoc=right> e '^' e | '-' e | e '*' e | e '-' e | 'n' ;\n";
    for (const std::string& text : {declared, ranked})
        for (const std::string to : {"yacc", "ebnf", "antlr"}) {
            INFO(text, to);
            CHECK(grouping_of(converted_by("print --to " + to, text), to, "n - n - - n ^ n ^ n * n") ==
                  "[[n-n]-[[-[n^[n^n]]]*n]]");
        }
    CHECK(converted_by("rewrite --to ebnf --loops", "%left +\n%left *\ne -> e + e | e * e | n\n") ==
          "e ::= e_part ('+' e_part)*\ne_part ::= e_part_2 ('*' e_part_2)*\ne_part_2 ::= n\n");
    CHECK(converted_by("print --to yacc", declared) == holds("%precedence NEG\n"));
}

TEST_CASE("levels with loose operators suit ANTLR") {
    const std::string prefix = "%precedence !\n%right ^\ne -> e ^ e | ! e | 'n'\n";
    CHECK(converted_by("print --to antlr --loops", "%left +\n%right ^\ne -> e + e | e ^ e | 'n'\n") ==
          holds("e_part_2 ('^' e_part)?"));
    CHECK(grouping_of(converted_by("print --to antlr", prefix), "antlr", "! n ^ n") == "[![n^n]]");
    CHECK(converted_by("rewrite --to antlr", "grammar G;\ne : e '*' e | e '/' e | e '!' | '~' e | 'n' ;\n") ==
          holds("'*' e_part e_tail_2 | e_tail_3 ;"));
    for (const std::string call : {"factor", "rewrite"}) {
        const std::string postfix =
            "grammar G;\ne : '-' e | e '*' e | e '/' e | e '!' | e '+' e | e '?' e ':' e | 'n' ;\n";
        const flat_grammar back = grammar_of(converted_by(call + " --to antlr", postfix), notation::antlr);
        REQUIRE(text_of(back.problem).empty());
        check_recursion(back, targets().back());
    }
}

TEST_CASE("names are made legal, and stay apart") {
    const std::string text = "%start Grammar\nclass -> if 'if x' | error | <= | \"it's\" | '\\\\' | '\\x00' | EOF\n"
                             "Grammar -> class <a b> a_b E' skip ID id\n<a b> -> x\na_b -> y\nE' -> é\n";
    const std::string antlr = converted_by("print --to antlr", text);
    CHECK(antlr == holds("grammar Grammar;\n\ngrammar_\n    : class_ a_b_2 a_b e_prime T_SKIP ID ID_2\n"));
    CHECK(antlr ==
          holds("IF 'if x'\n    | ERROR\n    | '<='\n    | 'it\\'s'\n    | '\\\\'\n    | '\\u0000'\n    | T_EOF"));
    const std::string yacc = converted_by("print --to yacc", text);
    CHECK(yacc == holds("%token IF \"if\"\n%token IF_X \"if x\"\n%token T_error \"error\"\n%token LT_EQ \"<=\"\n"));
    CHECK(bison_accepts(yacc));
    for (const target& to : targets()) {
        INFO(to.flags);
        const flat_grammar back = grammar_of(converted_by("rewrite " + to.flags, text), to.written_in);
        REQUIRE(text_of(back.problem).empty());
        CHECK(size_of(back) == size_of(grammar_of(text)));
    }
}

TEST_CASE("what a notation cannot express is refused with its line, and is a warning with --lossy") {
    const std::string wildcards = "grammar G;\na : A B C\n ~A .*? B* EOF ;";
    CHECK(run_unleft("print --to yacc -", wildcards).err == holds(":3:2: error: only ANTLR has this wildcard"));
    const process_result wild = run_unleft("print --to yacc --lossy -", wildcards);
    CHECK(wild.err == holds(":3:2: warning: only ANTLR has this wildcard"));
    CHECK(wild.err == holds(":3:5: warning: this suffix is lazy"));
    CHECK(wild.out == holds("other_token\n    : B\n    | C\n    ;"));
    CHECK(bison_accepts(wild.out));
    CHECK(run_unleft("print --to ebnf -", "grammar G;\na : B*? B* ;").err == holds(":2:5: error: this suffix is lazy"));
    CHECK(converted_by("print --to ebnf", "grammar G;\na : B*? C ;") == "a ::= B* C\n");
    CHECK(run_unleft("print --to antlr -", "a -> b x | y\nb -> a z\n").err ==
          holds(":1:6: warning: `a` is left-recursive: a -> b -> a; ANTLR refuses that"));
}

TEST_CASE("ANTLR gets a lexer rule for each part of a class that no other terminal tells apart") {
    const std::string call = "print --notation ebnf --to antlr";
    CHECK(converted_by(call, "a ::= 'x'\n | [^g-z#x20]").ends_with("\nCHARACTER : ~[ g-z] ;\n"));
    CHECK(converted_by(call, "a ::= 'x' | [\\d_a-c]") == holds(" : [0-9_a-c] ;"));
    CHECK(converted_by(call, "a ::= 'xy' [a-z]+")
              .ends_with(": 'x' 'y' (CHARACTER | 'x' | 'y')+\n    ;\n\nCHARACTER : [a-wz] ;\n"));
}

TEST_CASE("real grammars read back at the size of their rewrite, and Bison takes them" *
          doctest::skip(lacks_shared())) {
    for (const std::string name : {"lua54.bnf", "c11.bnf", "java.bnf", "postgres.bnf"}) {
        INFO(name);
        const std::string text = read_file(shared_path("grammars/" + name));
        const flat_grammar expected = rewrite(grammar_of(text));
        for (const target& to : targets()) {
            INFO(to.flags);
            const std::string written = converted_by("rewrite " + to.flags, text);
            const flat_grammar back = grammar_of(written, to.written_in);
            REQUIRE(text_of(back.problem).empty());
            check_recursion(back, to);
            if (to.flags == "--to ebnf" || to.flags == "--to yacc") CHECK(size_of(back) == size_of(expected));
            if (to.written_in == notation::yacc) CHECK(bison_accepts(written));
        }
    }
}

} // namespace unleft::test
