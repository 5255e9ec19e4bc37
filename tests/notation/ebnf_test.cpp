#include "readers.hpp"

#include <helpers/files.hpp>

#include <unleft/grammar/limits.hpp>

#include <regex>

namespace unleft::test {
namespace {

using detail::fault;
using detail::flat_grammar;
using detail::role;

constexpr notation ebnf = notation::ebnf;

flat_grammar read_ebnf(const std::string& text) {
    return grammar_of(text, ebnf);
}

std::string pattern(const std::string& text) {
    return text_of(detail::read_ebnf_pattern(text));
}

std::vector<role> roles_of(const std::string& text) {
    const flat_grammar g = read_ebnf(text);
    std::vector<role> roles;
    for (const detail::symbol_id rule : g.rules) roles.push_back(g.symbols[rule].kind);
    return roles;
}

/// One expression over a and b, in EBNF and as a regular expression.
struct expression {
    std::string ebnf;
    std::string regex;
};

// NOLINTNEXTLINE(misc-no-recursion): the depth is small
expression random_expression(dice& random, int depth) {
    if (depth == 0 || random.chance(20)) {
        const std::string letter = random.chance(50) ? "a" : "b";
        return random.chance(10) ? expression{"ε", "()"} : expression{letter, letter};
    }
    const expression x = random_expression(random, depth - 1);
    const expression y = random_expression(random, depth - 1);
    const expression forms[] = {
        {"(" + x.ebnf + ") (" + y.ebnf + ")", "(" + x.regex + ")(" + y.regex + ")"},
        {x.ebnf + " | " + y.ebnf, x.regex + "|" + y.regex},
        {"[ " + x.ebnf + " ]", "(" + x.regex + ")?"},
        {"(" + x.ebnf + ")? b", "(" + x.regex + ")?b"},
        {"{" + x.ebnf + "}", "(" + x.regex + ")*"},
        {"a (" + x.ebnf + " | " + y.ebnf + ")+", "a(" + x.regex + "|" + y.regex + ")+"},
    };
    return forms[random.roll(0, 5)];
}

const char* const ebnf_sample = R"ebnf(/* statements */
block ::= {stat} [last]
stat ::= name '=' exp (',' exp)* |
    do block end
last ::= return [exp] [';'] [ wfc: Last ]
exp ::= (exp "+")? [0-9]+ | #x20
    | <a name> '\'
)ebnf";

} // namespace

TEST_CASE("each bracket becomes a helper rule after its parent") {
    check_readings(
        ebnf,
        {
            {"s ::= a (b | c) d", "s -> a s_group1 d\ns_group1 -> b | c"},
            {"s ::= (a | b c)?", "s -> s_opt1\ns_opt1 -> a | b c | ε"},
            {"s ::= (a | b c)*", "s -> s_rep1\ns_rep1 -> a s_rep1 | b c s_rep1 | ε"},
            {"s ::= (a | b c)+", "s -> s_rep1\ns_rep1 -> a s_rep2 | b c s_rep2\ns_rep2 -> a s_rep2 | b c s_rep2 | ε"},
            {"s ::= 'a' ((b c) d)", "s -> 'a' b c d"},
            {"s ::= a? a?\nt ::= a?",
             "s -> s_opt1 s_opt2\ns_opt1 -> a | ε\ns_opt2 -> a | ε\nt -> t_opt1\nt_opt1 -> a | ε"},
            {"s ::= {a [b]}", "s -> s_rep2\ns_opt1 -> b | ε\ns_rep2 -> a s_opt1 s_rep2 | ε"},
            {"s ::= a? s_opt1\ns ::= b?", "s -> s_opt2 s_opt1 | s_opt3\ns_opt2 -> a | ε\ns_opt3 -> b | ε"},
            {"<a b> ::= c*", "<a b> -> <a b_rep1>\n<a b_rep1> -> c <a b_rep1> | ε"},
            {"E ::= T E'\nE' ::= ['+' T E']", "E -> T E'\nE' -> E_opt1\nE_opt1 -> '+' T E' | ε"},
        });
    CHECK(roles_of("s ::= (a | b) c? d* e+") ==
          std::vector{role::rule, role::group, role::option, role::star, role::plus, role::star});
}

TEST_CASE("the spellings of a bracket give the same rules") {
    for (const char* body : {"[x]", "[ x ]", "(x)?", "[(x)]", "x ?"})
        CHECK(rules_of(std::string("s ::= 'y' | ") + body, ebnf) == rules_of("s ::= 'y' | x?", ebnf));
    for (const char* body : {"{x}", "(x)*", "{x}*", "[ x ]*"})
        CHECK(rules_of(std::string("s ::= ") + body, ebnf) == rules_of("s ::= x*", ebnf));
    for (const char* body : {"[a | b]", "[a|b]", "[(a | b)]", "(((a | b)))?"})
        CHECK(rules_of(std::string("s ::= c ") + body + " d", ebnf) == rules_of("s ::= c (a | b)? d", ebnf));
    for (const char* arrow : {"->", "→", "=", ":", ":="})
        CHECK(rules_of(std::string("s ") + arrow + " x+", ebnf) == rules_of("s ::= x+", ebnf));
    for (const char* empty : {"", "ε", "''", "\"\"", "%empty", "epsilon", "λ", "/* empty */", "\\epsilon"})
        CHECK(rules_of(std::string("s ::= a | ") + empty, ebnf) == "s -> a | ε\n");
}

TEST_CASE("brackets keep the language, before and after the rewrite") {
    dice random(1);
    for (int round = 0; round != 100; ++round) {
        const expression e = random_expression(random, 3);
        INFO(e.ebnf);
        const flat_grammar g = read_ebnf("s ::= " + e.ebnf + "\nunused ::= 'a'");
        check_usable(g);
        const std::regex judge(e.regex);
        const simple_grammar before = simplified(g);
        const auto start = static_cast<std::size_t>(g.start);
        for (const std::string& sentence : all_strings(2, 3))
            CHECK(derives(before, start, sentence) == std::regex_match(sentence, judge));
        CHECK(short_languages(before)[start] == short_languages(simplified(rewrite(g)))[start]);
    }
}

TEST_CASE("recursion under a bracket is left recursion, and repetition is not") {
    for (const char* text : {"path ::= (path '.')? name", "list ::= (list ',' | list ';')* item",
                             "s ::= {o} end\no ::= x?", "s ::= (x |)+"}) {
        INFO(text);
        CHECK(is_left_recursive(read_ebnf(text)));
        check_usable(read_ebnf(text));
    }
    CHECK_FALSE(is_left_recursive(read_ebnf("list ::= item {',' item} (';' list)+ | end*")));
}

TEST_CASE("the W3C's notation") {
    check_readings(
        ebnf, {
                  {"[1] a ::= b\n[2a] b ::= #x20 | #x9 | #x20AC /* signs */", "a -> b\nb -> ' ' | '\\t' | '€'"},
                  {"a ::= [a-zA-Z_] [^<&\"] [#x20-#xD7FF]", "a -> '[a-zA-Z_]' '[^<&\"]' '[#x20-#xD7FF]'"},
                  {R"(a ::= [0-9] [eE] [+-] ['"] ["] x ["])", R"(a -> '[0-9]' '[eE]' '[+-]' '[\'"]' '["]' x '["]')"},
                  {"[1] a ::= [abc]", "a -> '[abc]'"},
                  {"a ::= [01]+", "a -> a_rep1\na_rep1 -> '[01]' a_rep2\na_rep2 -> '[01]' a_rep2 | ε"},
                  {"a ::= [a-z] [b]\nb ::= x", "a -> '[a-z]' a_opt1\na_opt1 -> b | ε\nb -> x"},
                  {"a ::= [a-b]\na-b ::= x", "a -> a_opt1\na_opt1 -> <a-b> | ε\n<a-b> -> x"},
                  {"a ::= [']'] ['-']", "a -> a_opt1 a_opt2\na_opt1 -> ']' | ε\na_opt2 -> '-' | ε"},
                  {"a ::= b\n      c", "a -> b c"},
              });
    const flat_grammar g = read_ebnf("a ::= b [ WFC: It's unique ]\n  [ vc: Valid ]\n  | c");
    CHECK(text_of(g) == "a -> b | c\n");
    CHECK(warnings_of(g) == holds("1: the constraint `[ WFC: It's unique ]` is skipped"));
    CHECK(warnings_of(g) == holds("2: the constraint `[ vc: Valid ]` is skipped"));
}

TEST_CASE("ISO 14977") {
    check_readings(ebnf, {
                             {"a = b, 'c' | ; (* a (* nested *) comment *) b = d.", "a -> b 'c' | ε\nb -> d"},
                             {"whole  number = first digit, {any digit};\nfirst digit = '1';",
                              "<whole number> -> <first digit> <whole number_rep1>\n"
                              "<whole number_rep1> -> 'any digit' <whole number_rep1> | ε\n<first digit> -> '1'"},
                             {"a = b c | d; b c = e;", "a -> <b c> | d\n<b c> -> e"},
                             {"a = 3 * x, y;", "a -> x x x y"},
                             {"a = 2 * (x, 2*y), z;", "a -> x y y x y y z"},
                             {"a = 2 * [x];", "a -> a_opt1 a_opt2\na_opt1 -> x | ε\na_opt2 -> x | ε"},
                             {"a = {x}-, y;", "a -> a_rep1 y\na_rep1 -> x a_rep2\na_rep2 -> x a_rep2 | ε"},
                             {"a = ? any   'sign' ?, b;", "a -> \"? any 'sign' ?\" b"},
                         });
}

TEST_CASE("Wirth's and Go's notation") {
    check_readings(ebnf, {
                             {R"(a = """" b ''' . b = `\` `"` .)", "a -> '\"' b \"'\"\nb -> '\\\\' '\"'"},
                             {"d = \"0\" … \"9\" | 'a'..'f' .", "d -> '[0-9]' | '[a-f]'"},
                             {"a = /* nothing */ .", "a -> ε"},
                             {"a ::=\n/* the next rule */\nb ::= c", "a -> ε\nb -> c"},
                         });
    const flat_grammar g = read_ebnf("a = letter .\nletter = /* a Unicode letter */ .");
    CHECK(text_of(g) == "a -> letter\nletter -> '? letter ?'\n%class '? letter ?'\n");
    CHECK(warnings_of(g) == holds("2: this comment is all of its rule"));
}

TEST_CASE("a backslash is an escape unless the grammar shows otherwise") {
    check_readings(ebnf, {
                             {R"(a ::= '\n' '\'' "\\")", R"(a -> '\n' "'" '\\')"},
                             {R"(a ::= '\n' '\' b)", R"(a -> '\\n' '\\' b)"},
                             {R"(a ::= '\n' '\u')", R"(a -> '\\n' '\\u')"},
                             {R"(a ::= '\n' #xA)", R"(a -> '\\n' '\n')"},
                         });
    CHECK(rules_of(R"(a = b, "\n";)", ebnf) == "a -> b '\\n'\n");
}

TEST_CASE("EBNF has the plain notation's declarations") {
    const std::string expected = "%start e\n%left '+' '-'\n%right NEG\nt -> n\ne -> e '+' e | '-' e %prec NEG | t\n";
    for (const char* text : {
             "%start e\n%left '+' '-'\n%right NEG\nt ::= n\ne ::= e '+' e | '-' e %prec NEG | t",
             "t ::= n\n%token n\n%left + -\ne ::= e '+' e\n  | '-' e %prec NEG\n  | t\n%right NEG # last\n%start e",
             "%start e;\n%left '+' '-'; (* loose *)\n%right NEG;\nt = n;\ne = e, '+', e | '-', e %prec NEG | t;",
         })
        CHECK(rules_of(text, ebnf) == expected);
    CHECK(rules_of("%start b c\n%token x y\na = x, y; b c = a;", ebnf) == "%start <b c>\na -> x y\n<b c> -> a\n");
    CHECK(rules_of("%nonassoc = <= |\n%precedence P\ne = e '=' e | e '<=' e | e '|' e | {n} %prec P", ebnf) ==
          holds("%nonassoc '=' '<=' '|'\n%precedence P\ne -> e '=' e | e '<=' e | e '|' e | e_rep1 %prec P\n"));
    check_refused(ebnf, {
                            {"%token name\na ::= [a-z] nam?", fault::undefined_name, "did you mean `name`?"},
                            {"%left a\na ::= b", fault::bad_declaration, "1: `a` heads a rule"},
                            {"%left\na ::= b", fault::bad_declaration, "names nothing"},
                            {"a ::= b %left c", fault::bad_declaration, "stands inside a rule"},
                            {"a ::= b %prec P", fault::bad_declaration, "without a precedence"},
                            {"%left P\na ::= b %prec P c", fault::bad_declaration, "at the end of the alternative"},
                            {"%left P\na ::= (b %prec P | c)", fault::bad_declaration, "inside brackets"},
                            {"%left * // %\na ::= b", fault::two_readings, "`//` may be a terminal"},
                            {"%left '+', '-'\na ::= b", fault::two_readings, "`,` may be a terminal"},
                        });
}

TEST_CASE("a bar before the first of several lines is layout") {
    CHECK(rules_of("a:\n | a '.' b\n | b\nb:\n | c", ebnf) == "a -> a '.' b | b\nb -> c\n");
    CHECK(warnings_of(read_ebnf("a:\n | b\n | c")).empty());
    CHECK(rules_of("a ::=\n | b\n | c", ebnf) == "a -> b | c\n");
    CHECK(rules_of("a ::=\n | b\n | c", ebnf) == "a -> b | c\n");
    CHECK(rules_of("a: | b", ebnf) == "a -> ε | b\n");
}

TEST_CASE("backquotes hold names where they hold a rule's name and no punctuation") {
    check_readings(ebnf, {
                             {R"(term: `atom` | `term` "*" `atom`)", "term -> atom | term '*' atom"},
                             {"a-b ::= `a-b` `c` | `c`", "<a-b> -> <a-b> c | c"},
                             {"`a` ::= `b` `+`", "a -> b '+'"},
                             {"s = `print` print .\nprint = x .", "s -> 'print' print\nprint -> x"},
                             {"s = null '+' .\nnull = `null` .", "s -> null '+'\nnull -> 'null'"},
                         });
    CHECK(warnings_of(read_ebnf("e ::= `e` `+` n")) == holds("remove the backquotes if it means the rule"));
}

TEST_CASE("a terminal that describes text is marked as a class") {
    const flat_grammar g = read_ebnf(R"(a = [a-z], [^"], "0" … "9", ? any sign ?, b, "[x]", y; b = (* prose *);)");
    std::string classes;
    for (const detail::symbol_entry& symbol : g.symbols)
        if (symbol.nature == detail::trait::character_class) (classes += g.names[symbol.name]) += ';';
    CHECK(classes == R"([a-z];[^"];[0-9];? any sign ?;? b ?;)");
}

TEST_CASE("EBNF that cannot be represented is refused by name") {
    check_refused(ebnf,
                  {
                      {"a ::= b\nb ::= c - d", fault::unsupported, "2: the difference `A - B` is not context-free"},
                      {"a = {b} - c;", fault::unsupported, "difference"},
                      {"a ::= [a-z]-'xy'", fault::unsupported, "difference"},
                      {"<a> ::= <b> [ { <c> <b> }... ]", fault::unsupported, "the SQL standard's"},
                      {"a ::= '0' | … | '9'", fault::unsupported, "a bare `…`"},
                      {"a ::= 'z' … 'a'", fault::unsupported, "does not lead from one character up to another"},
                      {"a = b / c", fault::unsupported, "`/` belongs to another dialect"},
                      {"a ::= !b c", fault::unsupported, "`!` belongs to another dialect"},
                      {"a <- b", fault::unsupported, "`<-` belongs to another dialect"},
                      {"a = 1*DIGIT", fault::unsupported, "ABNF"},
                      {"a = ':' b *c", fault::unsupported, "`*` before a symbol"},
                      {"a = %x41", fault::unsupported, "`%x41`"},
                      {"a ::= b{2,1}", fault::unexpected_text, "does not begin a count"},
                      {"%union x\na ::= b", fault::unsupported, "`%union` is not a declaration of EBNF"},
                      {"a = 99 * (99 * (99 * b));", fault::unsupported, "makes the grammar too large"},
                  });
}

TEST_CASE("EBNF with two readings is refused") {
    check_refused(ebnf, {
                            {"E -> E + T | T", fault::two_readings, "`+` may be a terminal"},
                            {"E -> E*T | T", fault::two_readings, "`*` may be a terminal"},
                            {"call ::= name ( )", fault::two_readings, "encloses nothing"},
                            {"pair ::= a , b", fault::two_readings, "`,` may be a terminal"},
                            {"list = a, {, a};", fault::two_readings, "`,` may be a terminal"},
                            {"a = b, c '+';", fault::two_readings, "no comma stands before `'+'`"},
                            {"a = b, b c; b = d;", fault::two_readings, "`b c` heads no rule"},
                            {"a ::= b ;\nb ::= c", fault::two_readings, "2: `b` does not end in `;`"},
                            {"a ::= b ; c", fault::two_readings, "`;` may be a terminal"},
                            {"a = b = c", fault::two_readings, "`=` may be a terminal"},
                            {"a ::= b-c\nb ::= x", fault::two_readings, "may be a difference"},
                            {"s ::= [ a-z ]", fault::two_readings, "may be a range"},
                            {"a ::= [01]", fault::two_readings, "`[01]` may be an option"},
                            {"a ::= [a-z] [abc]", fault::two_readings, "`[abc]` may be an option"},
                            {"a ::= b? [abc]", fault::two_readings, "`[abc]` may be an option"},
                            {"a ::= {b} [;]", fault::two_readings, "`[;]` may be an option"},
                            {"a ::= [ #x20 #x9 ]", fault::two_readings, "may open an option"},
                            {"a ::= [a-z] '[a-z]'", fault::two_readings, "both with quotes and without"},
                            {"a ::= {b}+", fault::two_readings, "may only group"},
                            {"a ::= b+?", fault::two_readings, "a second suffix"},
                            {"a = '+' ? b ? ;", fault::two_readings, "special sequence"},
                            {"a ::=\n | b", fault::two_readings, "may only be layout"},
                            {"a:\n | b\n | c\n ;", fault::two_readings, "may only be layout"},
                            {"a ::= b |\n | c", fault::two_readings, "one line ends in `|`"},
                            {"a:\n  b c\n  d", fault::two_readings, "may be a new one"},
                            {"a ::= 'it''s'", fault::two_readings, "doubled quote"},
                            {R"(a ::= '\'' '\n' '\' b)", fault::two_readings, "may be an escape"},
                            {"a ::= <b>\nb ::= c", fault::two_readings, "the name without brackets"},
                            {"<a> ::= b\na ::= c", fault::two_readings, "both with its brackets and without"},
                            {"a ::= (E'|T')\nE' ::= x", fault::two_readings, "may be a prime"},
                            {"a ::= b | <empty>", fault::two_readings, "may mean empty"},
                            {"S -> Aa | b\nA -> c", fault::looks_like_compact, "`Aa` heads no rule"},
                        });
}

TEST_CASE("a syntax error in EBNF names its line") {
    check_refused(ebnf, {
                            {"", fault::no_rules, "there is no rule"},
                            {"My grammar\na ::= b", fault::not_a_rule, "1: this line is not a rule"},
                            {"a ::= b\nLexical rules\nb ::= c", fault::not_a_rule, "2: this line is not a rule"},
                            {"a ::= b\nb ::= (c\nc ::= d", fault::unclosed, "2: this `(` is never closed"},
                            {"a ::= (b]", fault::unexpected_text, "does not match"},
                            {"a ::= b)", fault::unexpected_text, "closes nothing"},
                            {"a ::= b <= c", fault::unexpected_text, "write '<=' for the terminal"},
                            {"a ::= #x110000", fault::unexpected_text, "not the code of a character"},
                            {"ε ::= a", fault::unexpected_text, "cannot head a rule"},
                            {"a ::= b\n(* c", fault::unclosed, "2: this `(*` is never closed"},
                            {"a ::= `b", fault::unclosed, "backquote"},
                            {"a ::= \x01", fault::not_text, "not text"},
                        });
}

TEST_CASE("a pattern is one production, and nothing in it is doubtful") {
    for (const char* text : {"list -> item (',' item)*", "list → item {',' item}", "list ::= item (',' item)*",
                             "list = item, {',', item};", "list : item (',' item)* ;"})
        CHECK(pattern(text) == "list -> item list_rep1\nlist_rep1 -> ',' item list_rep1 | ε\n");
    CHECK(pattern("S -> Sa _ - , ; . <= # // = : -> b") ==
          "S -> 'Sa' _ '-' ',' ';' '.' '<=' '#' '//' '=' ':' '->' b\n");
    CHECK(only_rules(pattern("s -> [eE] [0-9] 'a'..'z'")) == "s -> s_opt1 '[0-9]' '[a-z]'\ns_opt1 -> eE | ε\n");
    CHECK(pattern("s -> (a") == holds("never closed"));
}

TEST_CASE("how an EBNF file was saved changes nothing") {
    check_ways_of_saving(ebnf, replaced(replaced(ebnf_sample, " [ wfc: Last ]", ""), "'\\'", ""));
    check_ways_of_saving(ebnf, "(* ISO *)\nan item = 2 * \"x\", [an item], ? some sign ?\n  | {'y'}- ;\n");
}

TEST_CASE("damaged EBNF is refused or read whole") {
    check_damaged_copies(ebnf, ebnf_sample);
    check_damaged_copies(ebnf,
                         "(* ISO *)\nan item = 2 * \"x\", [an item], ? some sign ?\n  | {'y'}- ;\nb = 'a'..'z';\n");
}

TEST_CASE("deep and wide EBNF") {
    const auto nested = [](std::size_t depth) {
        return "s ::= " + std::string(depth, '{') + "x+" + std::string(depth, '}');
    };
    CHECK(read_ebnf(nested(detail::limits::group_nesting)).rules.size == detail::limits::group_nesting + 3);
    CHECK(read_ebnf(nested(detail::limits::group_nesting + 1)).problem.kind == fault::nested_too_deep);
    CHECK(read_ebnf(nested(200'000)).problem.kind == fault::nested_too_deep);
    CHECK(read_ebnf("s ::= (x" + repeated(" | k$", 1, 20'000) + ")+").written == 1 + 20'001 + 20'002);
    // Helpers' names do not grow with their head's.
    const flat_grammar g = read_ebnf(std::string(5'000, 'h') + " ::= a? b?");
    CHECK(g.name(g.rules[2]) == std::string(80, 'h') + "_opt2");
}

TEST_CASE("the Lua manual's grammar is that of its plain copy" * doctest::skip(lacks_shared())) {
    const flat_grammar g = read_ebnf(read_file(shared_path("grammars/lua54.ebnf")));
    check_usable(g);
    CHECK(detail::same_rules(g, grammar_of(read_file(shared_path("grammars/lua54.bnf")))));
}

} // namespace unleft::test
