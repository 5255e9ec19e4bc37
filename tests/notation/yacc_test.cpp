#include "readers.hpp"

#include <helpers/files.hpp>

#include <filesystem>
#include <map>
#include <sstream>

namespace unleft::test {
namespace {

using detail::fault;
using detail::flat_grammar;

constexpr notation yacc = notation::yacc;

flat_grammar read_yacc(const std::string& text) {
    return grammar_of(text, yacc);
}

const char* const yacc_sample = R"yacc(%{
#include <stdio.h> /* %} */
%}
%define api.value.type {struct value}
%union { int n; }
%token <n> NUMBER 300 "number"
%left '+' "-"
%right NEGATE
%type <std::vector<int>> lines
%start lines
%%
exp[sum] : exp[a] '+' { mid('}'); } exp { $sum = "}"; }
    | "-" exp %prec NEGATE // }
    | "number"
    ;
lines : %empty | lines exp ';' %dprec 1 | error
%%
int main() {
)yacc";

using rule_texts = std::map<std::string, std::vector<std::string>>;

/// As Bison shows a symbol.
std::string bison_name(const flat_grammar& g, detail::symbol_id symbol) {
    const detail::symbol_entry& entry = g.symbols[symbol];
    const std::string name(g.names[entry.alias == detail::none ? entry.name : entry.alias]);
    if (name == "YYEOF") return "$end";
    return replaced(name, "\n", "\\n");
}

rule_texts rules_by_reader(const flat_grammar& g) {
    rule_texts rules;
    for (const detail::symbol_id rule : g.rules) {
        for (const detail::production& p : g.alternatives_of(rule)) {
            std::string body;
            for (const detail::item it : g.body(p))
                if (it >= 0) body += " " + bison_name(g, it);
            rules[std::string(g.name(rule))].push_back(body);
        }
    }
    return rules;
}

/// The text of a line such as `<symbol>'+'</symbol>`, without its quotes.
std::string content_of(const std::string& line) {
    const std::size_t begin = line.find('>') + 1;
    std::string text = line.substr(begin, line.rfind('<') - begin);
    text = replaced(replaced(replaced(replaced(text, "&quot;", "\""), "&lt;", "<"), "&gt;", ">"), "&amp;", "&");
    return text[0] == '\'' || text[0] == '"' ? text.substr(1, text.size() - 2) : text;
}

/// Without the rules that Bison adds for the start symbol and for actions.
rule_texts rules_by_bison(const std::string& path) {
    const scratch_folder folder;
    run_shell(folder, "bison -Wnone --xml=rules.xml -o parser.c " + shell_quoted(path));
    std::istringstream xml(read_file(folder.path() + "/rules.xml"));
    const auto is_added = [](const std::string& name) {
        return name == "$accept" || (name.size() > 1 && name.find('@') != std::string::npos);
    };
    rule_texts rules;
    std::string head;
    for (std::string line; std::getline(xml, line) && line.find("</rules>") == std::string::npos;) {
        if (line.find("<lhs>") != std::string::npos) {
            head = content_of(line);
            if (!is_added(head)) rules[head].emplace_back();
        } else if (line.find("<symbol>") != std::string::npos && !is_added(head) && !is_added(content_of(line))) {
            rules[head].back() += " " + content_of(line);
        }
    }
    return rules;
}

void check_against_bison(const std::string& path) {
    INFO(path);
    const flat_grammar g = read_yacc(read_file(path));
    check_usable(g);
    CHECK(rules_by_reader(g) == rules_by_bison(path));
}

const char* const bison_examples = "/usr/share/doc/bison/examples";

bool lacks_bison() noexcept {
    std::error_code ignored;
    return !std::filesystem::is_directory(bison_examples, ignored);
}

} // namespace

TEST_CASE("a Bison file keeps its rules and declarations, and loses its code") {
    const flat_grammar g = read_yacc(yacc_sample);
    CHECK(text_of(g) == "%start lines\n%left '+' '-'\n%right NEGATE\n"
                        "exp -> exp '+' exp | '-' exp %prec NEGATE | NUMBER\n"
                        "lines -> ε | lines exp ';' | error\n%alias NUMBER 'number'\n%error error\n");
    CHECK(g.alternatives_of(g.rules[0])[2].where.line == 14);
    check_usable(g);
}

TEST_CASE("the forms of yacc's rules") {
    check_readings(yacc, {
                             {"arg-list: arg-list ',' arg.one | arg.one  arg.one: ID",
                              "<arg-list> -> <arg-list> ',' <arg.one> | <arg.one>\n<arg.one> -> ID"},
                             {"%%\na: b; | c;; b: ; a: d", "a -> b | c | d\nb -> ε"},
                             {"%%\na /* head */\n: b = { old(); } | <int>{ 1; }[one] c", "a -> b | c"},
                             {"%%\na: B\n%token B;\n%left B;\nb: B", "%left B\na -> B\nb -> B"},
                             {R"(%%
            a: '\n' '\'' '\101' '\x42' "\u00e9\\" '\a')",
                              R"(a -> '\n' "'" 'A' 'B' 'é\\' '\x07')"},
                             {"%term A, B\n%binary A\n%pure_parser\n%name-prefix=\"x\"\n#line 3 \"a.y\"\n%%\na: A B",
                              "%nonassoc A\na -> A B"},
                             {"%token A\n%%\na: YYerror error YYEOF", "a -> error error YYEOF"},
                             {"%precedence A 7 B\n%%\na: %prec A B", "%precedence A B\na -> B %prec A"},
                         });
}

TEST_CASE("braces in strings and comments do not end an action") {
    for (const char* code : {"{ {} {{}} }", R"({ '}' '\'' "}\"}" })", "{ /* } */ // }\n }", "{ #error don't\n }",
                             "{ \"\\\n}\" }", "{ a[0] / 2 ] }"})
        CHECK(rules_of(std::string("%%\na: b ") + code + " c", yacc) == "a -> b c\n");
    CHECK(text_of(read_yacc("%%\na: { \"\\\n\" /*\n*/\r\n} ?")) == holds("error: 5:"));
}

TEST_CASE("an action is C, with its joined lines and its digraphs") {
    for (const std::string code : {"// a \\\n } | x {\n", "// a \\ \r\n \\\n }\n", "/\\\n/ }\n", "// a \\ b\n",
                                   "if (a) <% b; }", "if (a) { b; %>", "<% %>", "a <<% b;"})
        CHECK(rules_of("%%\ns : a { " + code + " } | b ;", notation::yacc) == "s -> a | b\n");
    CHECK(rules_of("%%\ns : a // no C here \\\n | b ;", notation::yacc) == "s -> a | b\n");
    CHECK(rules_of("%%\ns : a { // \\\n\n } | ) ;", notation::yacc) == holds("error: 4: "));
}

TEST_CASE("a token and its alias are one terminal, wherever it is declared") {
    const flat_grammar g =
        read_yacc("%left \"+\"\n%token PLUS \"+\" N _(\"number\")\n%%\ne: e \"+\" e | e PLUS | \"number\"");
    CHECK(text_of(g) == "%left PLUS\ne -> e PLUS e | e PLUS | N\n%alias PLUS '+'\n%alias N 'number'\n");
    CHECK(g.name(detail::find_symbol(g, "+")) == "PLUS");
    CHECK(rules_of("%left A \"a\"\n%%\ns: A \"a\"", yacc) == "%left A 'a'\ns -> A 'a'\n");
}

TEST_CASE("terminals that only look alike stay apart") {
    check_readings(yacc, {
                             {"%token a\n%%\ns: a 'a'", "s -> <a> 'a'"},
                             {"%token if\n%%\ns: if \"if\"", "s -> <if> 'if'"},
                             {"%%\ns: '+' \"+\"", R"(s -> '+' '"+"')"},
                             {"%token PLUS \"+\"\n%%\ns: '+' \"+\"", "s -> '+' PLUS"},
                             {"%token if \"if\"\n%%\ns: if \"if\"", "s -> if if"},
                             {"%%\ns: 's' | 's' s", "s -> 's' | 's' s"},
                         });
    CHECK(warnings_of(read_yacc("%token a\n%%\ns: a 'a'")).empty());
}

TEST_CASE("what changes Bison's parse and cannot be kept is a warning") {
    CHECK(warnings_of(read_yacc("%glr-parser\n%expect 1\n%%\na: b %expect 1 %merge <yyeither>")).empty());
    for (const reading_row& row : std::initializer_list<reading_row>{
             {"%%\na: b %dprec 2", "2: `%dprec` is dropped"},
             {"%%\na: b %merge <pick>", "2: `%merge` is dropped"},
             {"%%\na: %?{ ok() } b", "2: this predicate is dropped"},
             {"%start a c\n%%\na: b", "1: `c` is no start symbol"},
             {"%token b \"x\" c \"x\"\n%%\na: b", "1: \"x\" is no alias of `c`"},
         }) {
        const flat_grammar g = read_yacc(row.text);
        CHECK(warnings_of(g) == holds(row.printed));
        CHECK(only_rules(text_of(g)) == "a -> b\n");
    }
}

TEST_CASE("a fault in a yacc file names its line") {
    check_refused(
        yacc,
        {
            {"%token A\n%%\n", fault::no_rules, "there is no rule"},
            {"%token NUMBER\n%%\na: NUMBR", fault::undefined_name, "3: `NUMBR` is not defined; did you mean `NUMBER`?"},
            {"%start b\n%%\na: c", fault::undefined_name, "1: `b` is not defined"},
            {"%token a\n%%\na: 'x'", fault::bad_declaration, "3: `a` is a token, and also heads a rule"},
            {"%%\na: 'x' %prec a", fault::bad_declaration, "`a` is a token, and also heads a rule"},
            {"%left A\n%right A\n%%\na: A", fault::bad_declaration, "2: `A` has a precedence already"},
            {"%lef A\n%%\na: A", fault::bad_declaration, "`%lef` is not a declaration"},
            {"%left\n%%\na: A", fault::bad_declaration, "`%left` names nothing"},
            {"%type <a> a\n#if X\n%%\na: A", fault::bad_declaration, "2: `#` cannot stand in this declaration"},
            {"%%\na: b %prec A %prec B", fault::bad_declaration, "once in an alternative"},
            {"%%\na: b %empty", fault::unexpected_text, "not empty"},
            {"%%\na: ''", fault::unexpected_text, "write %empty"},
            {"%%\na: b = c", fault::unexpected_text, "`=` cannot stand in a rule"},
            {"%%\na: <b> c", fault::unexpected_text, "`<b>` is a type"},
            {"%%\na: '\\q'", fault::unexpected_text, "`\\q` does not begin"},
            {"%%\na: '\\400'", fault::unexpected_text, "does not begin"},
            {"%%\na: b*", fault::unsupported, "yacc has no `*`"},
            {"a: b [c]", fault::unsupported, "yacc has no `[`"},
            {"%%\na: b {\n\n", fault::unclosed, "2: this `{` is never closed"},
            {"%{\n }\n%%\na: b", fault::unclosed, "1: this `%{` is never closed"},
            {"%token <a\n%%\na: b", fault::unclosed, "1: this `<` is never closed"},
            {"parser grammar P;\na: b;", fault::looks_like_antlr, "ANTLR"},
            {"A title\n%%\na: b", fault::not_a_rule, "1: this is not a rule"},
            {"a -> b", fault::not_a_rule, "1: this is not a rule"},
        });
}

TEST_CASE("how a yacc file was saved changes nothing") {
    check_ways_of_saving(yacc, yacc_sample);
}

TEST_CASE("a damaged yacc file is refused or read whole") {
    check_damaged_copies(yacc, yacc_sample);
}

TEST_CASE("deep code and wide rules in a yacc file") {
    CHECK(rules_of("%%\na: b " + std::string(200'000, '{') + std::string(200'000, '}'), yacc) == "a -> b\n");
    CHECK(read_yacc("%%\na: x" + repeated(" | k$ {}", 1, 20'000)).written == 20'001);
}

TEST_CASE("the rules are those that Bison finds in its examples" * doctest::skip(lacks_bison())) {
    int count = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(bison_examples)) {
        if (entry.path().extension() != ".y" && entry.path().extension() != ".yy") continue;
        check_against_bison(entry.path().string());
        ++count;
    }
    CHECK(count > 0);
}

TEST_CASE("C11 for yacc has the rules of its plain copy" * doctest::skip(lacks_shared())) {
    const flat_grammar g = read_yacc(read_file(shared_path("grammars/c11.y")));
    check_usable(g);
    CHECK(detail::same_rules(g, grammar_of(read_file(shared_path("grammars/c11.bnf")))));
}

} // namespace unleft::test
