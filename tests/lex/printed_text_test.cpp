// A printed grammar takes the same texts as the one that it was printed from.
#include <command/parsing/text_parser.hpp>

#include <helpers/grammars.hpp>
#include <helpers/reference.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <string>
#include <vector>

namespace unleft::test {
namespace {

/// Those of `inputs` that the grammar takes, each in brackets.
std::string accepted(const std::string& text, notation written_in, const std::vector<std::string>& inputs) {
    const detail::flat_grammar g = grammar_of(text, written_in);
    if (g.problem) return text_of(g.problem);
    const detail::text_parser parser(g, text);
    if (parser.problem()) return text_of(parser.problem());
    std::string found;
    for (const std::string& input : inputs)
        if (parser.recognise(input)) found += '[' + input + ']';
    return found;
}

void check_printed(notation written_in, const std::string& text, const std::vector<std::string>& inputs,
                   const std::string& expected) {
    INFO(text);
    CHECK(accepted(text, written_in, inputs) == expected);
    const detail::flat_grammar g = grammar_of(text, written_in);
    for (const std::string& printed : {text_of(g), text_of(rewrite(g)), text_of(factor(g))}) {
        INFO(printed);
        CHECK(accepted(printed, notation::plain, inputs) == expected);
        CHECK(accepted(rules_of(printed), notation::plain, inputs) == expected);
    }
}

TEST_CASE("a printed class is still a class") {
    CHECK(text_of(rewrite(grammar_of("n ::= n [0-9] | [1-9]", notation::ebnf))) ==
          "n -> '[1-9]' n'\nn' -> '[0-9]' n' | ε\n%class '[0-9]' /[0-9]/\n%class '[1-9]' /[1-9]/\n");
    check_printed(notation::ebnf, "n ::= n [0-9] | [1-9]", {"907", "07", "9 7", "[1-9]"}, "[907]");
    check_printed(notation::ebnf, R"(s ::= [#x41-#x43\/] | [^#x0-#x7A] | '[' .. '^' '!' | [[:#x9])",
                  {"B", "\\", "/", "D", "~", "]!", "-!", "[", ":", "\t"}, "[B][\\][/][~][]!][[][:][\t]");
    check_printed(notation::ebnf, R"(s ::= [\t\d] '\n')", {"\t\n", "7\n", "t\n"}, "[\t\n][7\n]");
    check_printed(notation::gbnf, R"(root ::= [#x41\]] .)", {"#é", "]\n", "Ab"}, "[#é][]\n]");
    CHECK(accepted(rules_of("s = ? a letter ? ;", notation::ebnf), notation::plain, {}) == holds("says in words"));
}

TEST_CASE("printed GBNF skips nothing, and printed letters need no spaces") {
    check_printed(notation::gbnf, R"(root ::= root ", " "x" | "x")", {"x", " x", "x, x", "x,  x"}, "[x][x, x]");
    check_printed(notation::compact, "S → Sa | b | 'if'", {"baa", "b a", "if a", "ifa"}, "[baa][b a][if a]");
}

TEST_CASE("yacc's aliases, its `error` and its end of input survive printing") {
    check_printed(notation::yacc,
                  "%token END 0 PLUS \"+\" IF \"if\"\n%%\ns : e END ; e : e PLUS IF | IF | error ';' | 'error' ;",
                  {"if+if", "IF", "if END", "error ;", "error"}, "[if+if][error]");
}

TEST_CASE("ANTLR's wildcards and lexer rules survive printing") {
    check_printed(notation::antlr, "s : s ',' ~'no' | . ; N : [0-9]+ ; W : [a-z]+ ; S : ' ' -> skip ;",
                  {"12", "ab , 3", "1,no", "1,non", ".", "1 2"}, "[12][ab , 3][1,non]");
    check_printed(notation::antlr, R"(options { caseInsensitive = true; }
        s : 'A' A* 'EOF'? EOF | OPEN T* CLOSE ;
        A options { caseInsensitive = false; } : 'x' D+ ; // a comment
        fragment D : '0' .. '9'
            | '\'' ;
        C : '(' (C | .)*? ')' -> channel(HIDDEN) ;
        OPEN : '<' -> pushMode(In) ;
        mode In; CLOSE : '>' -> popMode ; U : ~[>;] -> type(T) ;)",
                  {"ax1'", "AX1", "A(())x2eof", "<(a>", "<;>"}, "[ax1'][A(())x2eof][<(a>]");
}

TEST_CASE("an alternative without precedence, and yacc's shift, survive printing") {
    const std::string cancelled = "%nonassoc '<'\n%%\ne : e '<' e %prec NONE | 'n' ;";
    CHECK(rules_of(cancelled, notation::yacc) == "%nonassoc '<'\ne -> e '<' e %prec ε | 'n'\n");
    CHECK(rules_of(rules_of(cancelled, notation::yacc)) == rules_of(cancelled, notation::yacc));
    CHECK(rules_of("%no-default-prec\n%nonassoc '<'\n%%\ne : e '<' e | 'n' ;", notation::yacc) ==
          rules_of(cancelled, notation::yacc));
    CHECK(grammar_of(rules_of("%left P\n%%\ne : e P e | M e | N ;", notation::yacc)).prefers_shift);
    CHECK(rules_of("%left P\n%%\ne : e P e | L e R | N ;", notation::yacc) == "%left P\ne -> e P e | L e R | N\n");
}

TEST_CASE("a malformed declaration of a terminal is refused") {
    for (const char* line :
         {"%class", "%class a /b/", "%alias a", "%alias a b", "%end", "%end a b", "%characters a", "%wildcard",
          "%lexer", "%lexer A", "%lexer A : 'a ;", "%lexer A : [a] ; B", "%lexer 'a' A"})
        CHECK_MESSAGE(rules_of("s -> a\n" + std::string(line)) == holds("2: this `%"), line);
    CHECK(rules_of("s -> a\n%end s") == holds("heads a rule"));
    CHECK(rules_of("s -> a\n%end a\n%error a") == holds("3: this `%error` contradicts"));
    CHECK(rules_of("s -> P '+'\n%alias P '+'") == holds("write `P` in the rules"));
    CHECK(accepted("s -> a\n%class a /[a][b]/", notation::plain, {}) == holds("`[b]` follows the class"));
    CHECK(rules_of("s -> s%end | a") == "s -> s % end | a\n");
}

/// How a notation writes a grammar over the characters a, b and `<`.
struct dialect {
    notation written_in;
    std::vector<std::string> terminals;
    std::string arrow;
    std::string empty;
    std::string end_of_rule;
    std::string before;
    std::string after;
    bool has_precedence;
};

std::string written_in(const dialect& how, const simple_grammar& g, const std::string& precedence) {
    const auto name = [&](std::size_t rule) {
        return how.written_in == notation::compact ? g.names[rule] : 'r' + std::to_string(rule);
    };
    const std::string between = how.written_in == notation::indented ? "\n   " : " |";
    std::string text = (how.has_precedence ? precedence + ' ' + how.terminals[0] + '\n' : "") + how.before;
    for (std::size_t at = 0; at != g.productions.size(); ++at) {
        const auto& [head, body] = g.productions[at];
        text += at != 0 && g.productions[at - 1].head == head ? between : name(head) + how.arrow;
        for (const int symbol : body) text += ' ' + (symbol < 0 ? how.terminals[index(~symbol)] : name(index(symbol)));
        if (body.empty()) text += how.empty;
        if (at + 1 == g.productions.size() || g.productions[at + 1].head != head) text += how.end_of_rule + '\n';
    }
    return text + how.after;
}

TEST_CASE("random grammars in each notation take the same texts after print, rewrite and factor") {
    const dialect dialects[] = {
        {notation::plain, {"'<'", "'a'", "word", "'<a'"}, " ->", " ε", "", "", "%pattern word /b+/\n", true},
        {notation::compact, {"<", "a", "b", "'ab'"}, " ->", " ε", "", "", "", true},
        {notation::indented, {"'<'", "a", "b", "'ab'"}, ":\n   ", " [empty]", "", "", "", true},
        {notation::ebnf, {"'<'", "[a-b]", "'ab'", "[^a]"}, " ::=", " ε", "", "", "", true},
        {notation::gbnf, {"\"<\"", "[ab]", "\"a \"", "."}, " ::=", " \"\"", "", "", "", false},
        {notation::yacc, {"LESS", "'a'", "B", "error"}, " :", "", " ;", "%token LESS \"<\" B \"b\"\n%%\n", "", true},
        {notation::antlr, {"'<'", "A", ".", "~A"}, " :", "", " ;", "", "A : 'a'+ ; B : 'b' ; S : ' ' -> skip ;", false},
    };
    std::vector<std::string> inputs = all_strings(4, 3);
    for (const char* longer : {"acaca", "aacab", "abcab", "ccc", "bcbcb", "adcda"}) inputs.emplace_back(longer);
    for (std::string& input : inputs) {
        std::ranges::replace(input, 'c', '<');
        std::ranges::replace(input, 'd', ' ');
    }
    dice random(16);
    for (const dialect& how : dialects) {
        int with_sentences = 0;
        for (int round = 0; round != rounds(12); ++round) {
            simple_grammar shape = random_grammar(random, {.rules = 3, .terminals = 4, .rule_percent = 35});
            shape.productions.insert(shape.productions.begin(), {0, {0, ~0, 0}});
            const bool is_nonassoc = random.chance(25);
            const std::string text = written_in(how, shape, is_nonassoc ? "%nonassoc" : "%left");
            INFO(text);
            const detail::flat_grammar g = grammar_of(text, how.written_in);
            REQUIRE(text_of(g.problem).empty());
            const std::string expected = accepted(text, how.written_in, inputs);
            if (expected.starts_with("error: ")) continue; // an operator lacks a precedence
            with_sentences += expected.empty() ? 0 : 1;
            CHECK(accepted(text_of(g), notation::plain, inputs) == expected);
            if (is_nonassoc && how.has_precedence) continue; // these two steps alone do not look at precedence
            CHECK(accepted(text_of(rewrite(g)), notation::plain, inputs) == expected);
            CHECK(accepted(text_of(factor(g)), notation::plain, inputs) == expected);
        }
        CHECK(with_sentences >= rounds(12) / 4);
    }
}

} // namespace
} // namespace unleft::test
