// Patterns, lexer rules and classes, through the parser for a grammar that is known only at run time.
#include <command/parsing/text_parser.hpp>

#include <helpers/grammars.hpp>
#include <helpers/patterns.hpp>
#include <helpers/reference.hpp>

#include <doctest/doctest.h>

#include <random>
#include <string>
#include <vector>

namespace unleft::test {
namespace {

using detail::fault;

class language {
public:
    explicit language(std::string text, notation written_in = notation::plain)
        : text_(std::move(text)), parser_(grammar_of(text_, written_in), text_) {}

    const detail::text_parser* operator->() const { return &parser_; }

    /// `name:text` for each.
    std::string tokens(std::string_view input) const {
        REQUIRE_MESSAGE(!parser_.problem(), view(parser_.problem().message));
        std::string out;
        parser_.for_each_token(input, [&](std::string_view name, source_range range) {
            out.append(out.empty() ? "" : " ")
                .append(name)
                .append(":")
                .append(input.substr(range.begin, range.end - range.begin));
        });
        return out;
    }

    std::string parsed(std::string_view input) const {
        REQUIRE_MESSAGE(!parser_.problem(), view(parser_.problem().message));
        const result<tree> found = parser_.parse(input);
        return found ? found->to_string() : found.error().message();
    }

private:
    std::string text_;
    detail::text_parser parser_;
};

language lexer_rules(const std::string& rules) {
    return language("grammar G; s : .* ;\n" + rules, notation::antlr);
}

std::string times(int count, std::string_view piece) {
    std::string text;
    while (count-- != 0) text += piece;
    return text;
}

TEST_CASE("the longest match wins, then a literal, then the earlier pattern") {
    const language l("%pattern hex /[0-9a-f]+/\n%pattern id /[a-z]+/\ns -> s t | t\nt -> 'if' | hex | id | < | <=");
    CHECK(l.tokens("if iffy face faces <<= 1") == "if:if id:iffy hex:face id:faces <:< <=:<= hex:1");
}

TEST_CASE("spaces are skipped unless the grammar says what to skip") {
    CHECK(language("%pattern n /\\d/\ns -> n n").parsed("1\t2\n") == "(s 1 2)");
    CHECK(language("%pattern nl /\\n/\ns -> a nl").parsed("a \n") == "(s a '\\n')");
    const language l("%skip /_/ # a comment\n%pattern n /\\d/\ns -> n n");
    CHECK(l.parsed("_1__2") == "(s 1 2)");
    CHECK(l.parsed("\xEF\xBB\xBF"
                   "12") == "(s 1 2)");
    CHECK(l.parsed("1 2") == "1:2: expected n, found  ");
}

TEST_CASE("every notation but ANTLR's has the declarations, and printing keeps them") {
    const std::string lines = "%ignore_case\n%pattern a_name /[a-z\\/]+/\n%skip / /\n";
    for (const auto& [rules, written_in] : {std::pair{"s -> 'let' a_name", notation::plain},
                                            {"s ::= 'let' a_name", notation::ebnf},
                                            {"%token other\n%%\ns : \"let\" a_name ;", notation::yacc},
                                            {"s:\n  `let` a_name", notation::indented}}) {
        CAPTURE(rules);
        CHECK(language(lines + rules, written_in).parsed("LET A/b") == "(s LET A/b)");
        CHECK(rules_of(lines + rules, written_in) == lines + "s -> 'let' a_name\n");
    }
    const std::string printed = rules_of("s ::= long-name\n%pattern long-name /x/", notation::ebnf);
    CHECK(language(printed).parsed("x") == "(s x)");
}

TEST_CASE("the parts of a pattern") {
    struct row {
        const char* pattern;
        const char* text;
        const char* match;
    };
    for (const auto& [pattern, text, match] : {row{R"(\d\w\s\D\W\S)", "1_\ta-é!", "1_\ta-é"},
                                               {R"([^\d\-a-c]+)", "xy-", "xy"},
                                               {R"([a-]+)", "a-b", "a-"},
                                               {R"(\x41\u00e9\u{1F600}\x{2E}\.)", "Aé😀..", "Aé😀.."},
                                               {R"(.+)", "é\xFF😀\nx", "é\xFF😀"},
                                               {R"((?:ab){2,3})", "abababab", "ababab"},
                                               {R"(a{2}b{1,})", "aabbb", "aabbb"},
                                               {R"(a|ab|abc)", "abc", "abc"},
                                               {R"(<.+?>)", "<>a>b>", "<>a>"},
                                               {R"(ab??)", "ab", "a"},
                                               {R"((a*)*b)", "aab", "aab"},
                                               {R"(\p{Lu}\p{Letter}\P{L}\pN)", "Éλ-٣", "Éλ-٣"},
                                               {R"([\p{Script=Greek}\p{InArrows}]+)", "λ→a", "λ→"},
                                               {R"(\p{ID_Start}\p{id continue}+)", "人々1！", "人々1"}}) {
        CAPTURE(pattern);
        CHECK(longest_match_of(pattern, text) == std::string_view(match).size());
    }
}

TEST_CASE("a malformed pattern is an error with its place") {
    for (const char* pattern :
         {"(a", "a)", "[a",  "[]",  "[b-a]", "[a-\\d]", "*a",        "a**",   "a{2,1}", "a{",          "a{,2}",
          "^a", "a$", "\\b", "\\1", "(?=a)", "(?i)a",   "\\p{Nope}", "\\p{L", "\\u12",  "\\u{110000}", "[[:alpha:]]"}) {
        CAPTURE(pattern);
        CHECK(compiled_pattern(pattern).problem().kind == fault::bad_pattern);
    }
    const language l("s -> n\n\n%pattern n /ab{x}/");
    CHECK(l->problem().where.line == 3);
    CHECK(l->problem().where.offset == 22);
    for (const char* line :
         {"%pattern /a/", "%pattern n", "%pattern n /a", "%pattern n /a/i", "%skip a", "%ignore_case 1"})
        CHECK(detail::read<notation::plain>(std::string("s -> n\n") + line).problem.kind == fault::bad_pattern);
    CHECK(detail::read<notation::plain>("%pattern s /a/\ns -> n").problem.kind == fault::bad_declaration);
    CHECK(detail::read<notation::plain>("%pattern n /a/\ns -> n 'n'").problem.kind == fault::two_readings);
}

TEST_CASE("a pattern that matches the empty text, or is too large, is refused") {
    for (const char* pattern : {"", "a*", "a|", "(a?b?)+", "a{0}"})
        CHECK(compiled_pattern(pattern).problem().kind == fault::empty_pattern);
    for (const std::string& pattern :
         {std::string("(a{1000}){1000}"), std::string("a{99999999999}"), times(400, "\\p{L}")})
        CHECK(compiled_pattern(pattern).problem().kind == fault::patterns_too_large);
    CHECK(compiled_pattern(times(200, "(")).problem().kind == fault::nested_too_deep);
}

TEST_CASE("random patterns match what a brute-force matcher does") {
    for (unsigned seed = 0; seed != static_cast<unsigned>(rounds(400)); ++seed) {
        std::mt19937 random(seed);
        const random_pattern pattern(random, seed % 3 == 0);
        CAPTURE(pattern.text());
        const auto compiled = compiled_pattern(pattern.text());
        REQUIRE((compiled.problem().kind == fault::empty_pattern) == pattern.matches_empty());
        if (compiled.problem()) continue;
        for (int count = 0; count != 8; ++count) {
            const std::string text = random_letters(random);
            CAPTURE(text);
            detail::longest_match<> matches(compiled.result());
            matches.begin(text);
            for (std::size_t at = 0; at != text.size(); at += text[at] == '\xC3' ? 2U : 1U)
                REQUIRE(matches.at(at, detail::default_mode).end == pattern.end_of_match(text, at));
        }
    }
}

TEST_CASE("where a long token has failed, another may still match") {
    const language l(
        "%pattern long /(ab)+c/\n%pattern quoted /'[^\"]*\"/\ns -> s t | t\nt -> long | quoted | a | b | \"'\"");
    CHECK(l.tokens(times(40, "ab") + "b" + times(40, "ab") + "c").ends_with("b:b b:b long:" + times(40, "ab") + "c"));
}

TEST_CASE("text that needs too large an automaton is refused, and the parser still works") {
    const language l("%pattern t /[ab]*a[ab]{30}/\ns -> s t | t");
    std::mt19937 random(1);
    std::string text;
    while (text.size() != 100'000) text += "ab"[random() % 2];
    CHECK(l.parsed(text) == "1:1: the token rules need too large an automaton for this text; simplify them");
    CHECK(l->recognise(times(31, "a")));
}

TEST_CASE("ANTLR's elements") {
    CHECK(lexer_rules("A : ~('a' | 'c'..'e' | [\\]\\-x]) 'a' ; B : . ;").tokens("bada-a") == "A:ba B:d B:a B:- B:a");
    CHECK(lexer_rules("A : '\\uD83D\\uDE00' [^\\p{Lu}] '\\'' ;").tokens("😀^'😀É'") == "A:😀^' A:😀É'");
    CHECK(lexer_rules("A : D+ ('.' D+)? ; fragment D : [0-9] ; P : '.' ;").tokens("1.2.") == "A:1.2 P:.");
    CHECK(lexer_rules("C : '/*' .*? '*/' ; X : . ;").tokens("/*a*/b*/") == "C:/*a*/ X:b X:* X:/");
    CHECK(lexer_rules(R"(S : '"' ('\\"' | .)*? '"' ;)").tokens(R"("a\"b""")") == R"(S:"a\"b" S:"")");
    CHECK(lexer_rules("N : '(' (N | ~[()])* ')' ; X : . ;").tokens("((a)(b))((c)") == "N:((a)(b)) X:( N:(c)");
    CHECK(lexer_rules("L : '#' ~'\\n'* ('\\n' | EOF) ;").tokens("#a\n#b") == "L:#a\n L:#b");
    CHECK(lexer_rules("R : D ; fragment D : [0-9] D? ;")->recognise(times(200'000, "1")));
}

TEST_CASE("ANTLR's commands and modes") {
    const language l = lexer_rules("Q : '\"' -> more, pushMode(IN) ; W : [a-z]+ ; U : [A-Z]+ -> type(W) ;\n"
                                   "H : '#' -> channel(HIDDEN) ; V : '!' -> channel(DEFAULT_TOKEN_CHANNEL) ;\n"
                                   "E : '=' -> mode(REST) ; X : ')' -> popMode ; S : ' ' -> skip ;\n"
                                   "mode IN; TEXT : '\"' -> popMode ; ANY : . -> more ;\n"
                                   "mode REST; DIGITS : [0-9]+ ; END : -> skip, mode(DEFAULT_MODE) ;");
    CHECK(l.tokens("a \"b #\" #C! =12x") == "W:a TEXT:\"b #\" W:C V:! E:= DIGITS:12 W:x");
    CHECK(l.parsed("a \"b") == "1:3: the text ends inside this token");
    CHECK(l->parse("a \"b").error().is_incomplete());
    CHECK(l.parsed("a)") == "1:2: this token leaves a mode that was never entered");
    CHECK(view(l->warnings().as_lines()) == "line 6: `END` can match the empty text, which gives no token\n");
}

TEST_CASE("a parser that goes back finds each token in its mode") {
    const language l("s : a 'x' | b 'y' ; a : (O I* C)+ ; b : (O I* C)* ;\n"
                     "O : '<' -> pushMode(M) ; mode M; I : [xy] ; C : '>' -> popMode ;",
                     notation::antlr);
    CHECK(l.parsed("<xy><y>y") == "(s (b < x y > < y >) y)");
}

TEST_CASE("ANTLR's caseInsensitive, for a grammar or a rule") {
    const language l("options { caseInsensitive = true; } s : ('été' | K | N | S)* ; K : ~[a-y] ; N : [α-ω]+ ;\n"
                     "S options { caseInsensitive = false; } : 'ab' ;",
                     notation::antlr);
    CHECK(l.tokens("ÉTéZΑβabAB") == "été:ÉTé K:Z N:Αβ S:ab");
}

TEST_CASE("caseInsensitive folds only letters and ranges of one case, as in ANTLR") {
    const auto tokens = [](const std::string& set, std::string_view input) {
        return language("options { caseInsensitive = true; } s : .* ; U : " + set + " ; X : . ;", notation::antlr)
            .tokens(input);
    };
    CHECK(tokens("[\\p{Lu}]", "aA") == "X:a U:A");
    CHECK(tokens("[0-B]", "aA") == "X:a U:A");
    CHECK(tokens("[Y-b]", "Ay") == "X:A X:y");
    CHECK(tokens("[a-cX]", "Bx") == "U:B U:x");
    CHECK(tokens("~('A'..'C')", "bd") == "X:b U:d");
}

TEST_CASE("nested comments need an automaton that grows only with their depth") {
    const language l = lexer_rules("C : '/*' (C | .)*? '*/' -> skip ; W : [a-z] ;");
    CHECK(l.tokens("a" + times(2000, "/* ") + times(2000, " */") + "b") == "W:a W:b");
    CHECK(l.tokens("a/*" + times(3000, "/* x */") + "*/b") == "W:a W:b");
    // An opener that is never closed is taken by the dot.
    CHECK(l.tokens("a" + times(30, "/* ") + "*/b") == "W:a W:b");
    CHECK(l.tokens("a" + times(30, "/* ") + "*/b*/c") == "W:a W:c");
}

TEST_CASE("a missing import is a loss, as it may have lexer rules") {
    const std::string main = "grammar G; import Words, Label = Space; s : A ; lexer grammar Words; A : 'a' ;";
    CHECK(text_of(language(main, notation::antlr)->warnings().first_loss) == holds("`Space` is missing"));
    CHECK(language(main + "lexer grammar Space; S : ' ' ;", notation::antlr)->warnings().size() == 0);
}

TEST_CASE("what is wrong in a lexer rule, or dropped from it, has its line") {
    for (const char* rule : {"A : B ;", "A : 'a' -> jump ;", "A : 'a' -> pushMode(M) ;", "A : ~'ab' ;", "A : ('a' ;",
                             "A : 'b'..'a' ;", "A : [\\q] ;", "A : 'a'? A 'b' ;", "A : ('a' -> skip) ;", "A : ~A ;"}) {
        CAPTURE(rule);
        CHECK(lexer_rules(std::string("Z : 'z' ;\n") + rule)->problem().where.line == 3);
    }
    CHECK(view(lexer_rules("A : 'a'\n {f();} ;\nB : {g()}? 'b' ;")->warnings().as_lines()) ==
          "line 3: this action is dropped, so its lexer rule may give other tokens than in ANTLR; use lexer commands "
          "instead\n"
          "line 4: this predicate is dropped, so its lexer rule may match more; let the rule say it instead\n");
    CHECK(language("s : A ;", notation::antlr)->problem().kind == fault::undefined_name);
    CHECK(
        language("s : A B ; A : 'a' ;", notation::antlr)->warnings().message(0).starts_with("no lexer rule gives `B`"));
}

TEST_CASE("a grammar with classes is parsed by characters, and skips nothing unless asked") {
    const std::string json = "v ::= 'null' | '\"' [^\"#x0A]* '\"' | '[' (v (',' v)*)? ']' | [0-9]+\n";
    const language l(json, notation::ebnf);
    CHECK(l.parsed("[null,\"n[é\",10]") == "(v '[' (v null) , (v '\"' n '[' é '\"') , (v 1 0) ']')");
    CHECK(l.parsed("[1, 2]") == "1:4: expected n, \", [ or [0-9], found  ");
    const language spaced(json + "%skip /\\s+/", notation::ebnf);
    CHECK(spaced.parsed(" [ null , 1 ] ") == "(v '[' (v null) , (v 1) ']')");
    CHECK(spaced.parsed("nu ll").starts_with("1:3: expected l"));
    CHECK(language("s ::= ('^' … 'a' | [\\t-\\r])+", notation::ebnf).parsed("_\n") == "(s _ '\\n')");
    CHECK(language("s ::= #x5C [\\n]", notation::ebnf).parsed("\\n") == "(s \\ n)");
    CHECK(language("root ::= \"a\" \" \" .", notation::gbnf).parsed("a  ") == "(root a ' ' ' ')");
    CHECK(language("%ignore_case\ns ::= 'ab' [x-z]", notation::ebnf).parsed("aBY") == "(s aB Y)");
    CHECK(language("%pattern id /[a-z]+/\ns ::= 'if' [0-9] id", notation::ebnf).parsed("if1iffy") == "(s if 1 iffy)");
}

TEST_CASE("precedence counts in a grammar of characters") {
    const language l("%left '+'\n%right '**'\ne ::= e '+' e | e '**' e | [0-9]", notation::ebnf);
    CHECK(l.parsed("1**2**3+4") == "(e (e (e 1) ** (e (e 2) ** (e 3))) + (e 4))");
}

TEST_CASE("random grammars of characters accept what their classes, written out, do") {
    constexpr const char* terminals[][2] = {{"[a-b]", "('a' | 'b')"},
                                            {"[^a]", "('b' | 'c')"},
                                            {"'ab'", "'a' 'b'"},
                                            {"'a'", "'a'"},
                                            {"'bca'", "'b' 'c' 'a'"},
                                            {"t", "t"},
                                            {"s", "s"}};
    for (unsigned seed = 0; seed != static_cast<unsigned>(rounds(150)); ++seed) {
        std::mt19937 random(seed);
        std::string texts[2];
        for (const int form : {0, 1}) {
            std::mt19937 same = random;
            for (const char* head : {"s", "t"}) {
                texts[form].append(head).append(" ::= ").append(terminals[same() % 2][form]);
                for (int item = 0; item != 6; ++item)
                    texts[form]
                        .append(item % 2 == 0 || same() % 4 == 0 ? " | " : " ")
                        .append(terminals[same() % 7][form]);
                texts[form] += '\n';
            }
        }
        CAPTURE(texts[0]);
        const language by_characters(texts[0], notation::ebnf);
        const detail::sentence_parser by_words(grammar_of(texts[1], notation::ebnf));
        for (int count = 0; count != 30; ++count) {
            std::string text;
            std::string words;
            for (auto left = random() % 7; left != 0; --left)
                words.append(1, (text += "abc"[random() % 3]).back()) += ' ';
            CAPTURE(text);
            REQUIRE(by_characters->parse(text).has_value() == by_words.parse(words).has_value());
        }
    }
}

} // namespace
} // namespace unleft::test
