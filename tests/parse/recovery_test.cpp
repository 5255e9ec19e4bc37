// What errors say, and how parsing goes on after them.

#include <helpers/files.hpp>
#include <helpers/reference.hpp>
#include <helpers/repairs.hpp>
#include <helpers/sentences.hpp>

#include <unleft/unleft.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <functional>
#include <memory>
#include <numeric>
#include <string>
#include <vector>

namespace unleft::test {
namespace {

using detail::sentence_parser;

constexpr const char* scripts = R"(
    block ::= stat*
    stat ::= name '=' explist | 'if' exp 'then' block ('else' block)? 'end' | 'while' exp 'do' block 'end'
           | 'repeat' block 'until' exp | 'local' 'function' name body | 'break' | ';'
    body ::= '(' name? ')' block 'end'
    explist ::= exp (',' exp)*
    exp ::= exp binop exp | '-' exp | '#' exp | 'not' exp | 'nil' | 'true' | 'false' | name | number | string
          | '(' exp ')' | '{' explist? '}'
    binop ::= '+' | '-' | '*' | '/' | '<' | '>' | 'and' | 'or'
)";

const sentence_parser& script_parser() {
    static const sentence_parser parser(grammar_of(scripts, notation::ebnf));
    return parser;
}

std::string report_on(const std::string& sentence) {
    return script_parser().parse(sentence).error().report(sentence, "a.lua");
}

template <class T>
std::string columns_of(const recovered<T>& found) {
    std::string text;
    for (const parse_error& error : found.errors()) (text += std::to_string(error.column())) += ' ';
    return text;
}

/// The columns of the errors, and then the tree.
std::string mended(const sentence_parser& parser, const std::string& sentence) {
    const recovered<tree> found = parser.recover(sentence);
    return columns_of(found) + (found.has_value() ? found->to_string() : "no tree");
}

matched<int> colour(std::string_view rest) {
    if (!rest.starts_with('#')) return {};
    const std::size_t size = std::min(rest.find_first_not_of("0123456789abcdef", 1), rest.size());
    if (size == 4) return {.length = size, .value = std::stoi(std::string(rest.substr(1, 3)), nullptr, 16)};
    return {.length = size, .error = "a colour has three digits", .is_incomplete = size < 4 && size == rest.size()};
}

struct settings : grammar<R"(
    %token SEMI ";" NAME NUMBER COLOUR TEXT
    %left '+'
    %%
    list: item | list item;
    item: NAME '=' e SEMI | "say" TEXT SEMI | '{' list '}' | '{' error '}';
    e: e '+' e | '(' e ')' | NUMBER | COLOUR | "zero";
)",
                          notation::yacc> {};

using names = std::unique_ptr<std::string>;

constexpr auto assign = [](auto& c, std::string_view name, int number) -> result<names> {
    if (number == 13) return c.fail("unlucky");
    c.state() += std::string(name) + '=' + std::to_string(number) + ' ';
    return std::make_unique<std::string>(name);
};

/// Its value lists the items, and its state the assignments that have run.
constexpr auto setter = parser<settings, names>(
    token<"NAME">(identifier), token<"NUMBER">(integer<int>), token<"COLOUR">(colour), token<"TEXT">(quoted<'"'>),
    skip(space, block_comment<"/*", "*/">), value<"e", int>, label<"e", "a value">, label<"NAME", "a name">,
    on<"item -> NAME = e ;">(with_context(assign)),
    on<"item -> say TEXT ;">([](std::string_view text) { return std::make_unique<std::string>(text); }),
    on<"item -> { error }">([] { return std::make_unique<std::string>("?"); }),
    on<"list -> list item">([](names list, names item) { return std::make_unique<std::string>(*list + *item); }),
    on<"e -> e + e">([](int left, int right) { return left + right; }), on<"e -> zero">([] { return 0; }));

parse_error error_in(std::string_view text) {
    std::string log;
    return setter.parse(text, log).error();
}

/// The columns of the errors, the actions that have run, and the value.
std::string salvaged(std::string_view text) {
    std::string log;
    const recovered<names> found = setter.recover(text, log);
    return columns_of(found) + log + (found.has_value() ? **found : "no value");
}

struct calls : grammar<"call ::= name '(' (call (',' call)*)? ')'", notation::ebnf> {};

constexpr auto call_parser = parser<calls>(token<"name">(identifier), label<"call", "a call">);

} // namespace

TEST_CASE("a long message names rules, and a short one lists terminals") {
    CHECK(parsed(script_parser(), "name =") == "error: 1:7: expected exp, found end of input");
    CHECK(parsed(script_parser(), "name = { )") == "error: 1:10: expected exp or }, found )");
    CHECK(parsed(script_parser(), "if name then name = nil") ==
          "error: 1:24: expected end, ',', binop, stat or else, found end of input");
    CHECK(parsed(script_parser(), "local function name ( nil") == "error: 1:23: expected name or ), found nil");
    CHECK(script_parser().parse("name =").error().expected().size() == 11);
}

TEST_CASE("a rule that begins with the expected terminals only by chance is not named") {
    const std::string letters = "t1 | t2 | t3 | t4 | t5 | t6 | t7 | t8 | t9";
    const std::string list = "expected t1, t2, t3, t4, t5, t6, t7, t8 or 1 more, found end of input";
    CHECK(tree_of("S -> a X | b Y\nX -> " + letters + "\nY -> " + letters, "b") == "error: 1:2: " + list);
    CHECK(tree_of("S -> a X | b Z\nZ -> Y | z\nX -> " + letters + "\nY -> " + letters, "a") ==
          "error: 1:2: expected X, found end of input");
}

TEST_CASE("no message is as long as 200 characters") {
    const std::string many = "S -> a t0" + repeated(" | a t$", 1, 300) + " | a ;";
    CHECK(tree_of(many, "a") == "error: 1:2: expected ;, t0, t1, t2, t3, t4, t5, t6 or 294 more, "
                                "found end of input");
    const std::string name(500, 'n');
    const sentence_parser long_names(grammar_of("S -> x" + name + " | y" + name));
    for (const std::string& found : {std::string(500, '\1'), std::string(500, 'x')}) {
        CHECK(sentence_parser(grammar_of(many)).parse("a " + found).error().message().size() < 200);
        CHECK(long_names.parse(found).error().message().size() < 200);
    }
}

TEST_CASE("labels and spellings word a message, and leave expected() alone") {
    CHECK(error_in("a = ;").message() == "1:5: expected a value, found ;");
    CHECK(error_in("a = 1 b").message() == "1:7: expected ; or +, found b");
    CHECK(error_in("a = 1 b").expected() == std::vector<std::string_view>{"SEMI", "+"});
    CHECK(error_in("{ =").message() == "1:3: expected a name, say or {, found =");
    static_assert(call_parser.parse("f(,").error().message() == "1:3: expected a call or ), found ,");
}

TEST_CASE("a report marks the place, and points at what is still open") {
    CHECK(report_on("\tif name then\r\n  name = nil") ==
          "a.lua:2:13: error: expected end, ',', binop, stat or else, found end of input\n"
          "    name = nil\n"
          "              ^\n"
          "a.lua:1:2: note: this `if` is still open; it needs `end`\n"
          "    if name then\n"
          "    ^~\n");
    CHECK(report_on("while name do if nil then end") == holds("1:1: note: this `while` is still open; it needs `end`"));
    CHECK(report_on("; repeat while nil do end") == holds("1:3: note: this `repeat` is still open; it needs `until`"));
    CHECK(report_on("local function name ( ) break") == holds("1:7: note: this `function` is still open"));
    CHECK(report_on("name = { ( nil < name ) , ( nil }") == holds("1:27: note: this `(` is still open; it needs `)`"));
    CHECK(report_on("name = ( nil + then") == "a.lua:1:16: error: expected exp, found then\n"
                                              "    name = ( nil + then\n"
                                              "                   ^~~~\n");
}

TEST_CASE("a report needs neither the parser nor a short line") {
    const std::string text = "é(g(), h(";
    const std::string wanted = "1:10: error: expected a call or ), found end of input\n    é(g(), h(\n             ^\n"
                               "1:9: note: this `(` is still open; it needs `)`\n    é(g(), h(\n            ^\n";
    static constexpr auto constant = call_parser.parse("é(g(), h(");
    CHECK(constant.error().report(text) == wanted);
    CHECK(call_parser.parse(text).error().report("f").size() < wanted.size());
    CHECK(error_in("{ a = (#fff); /* { */").report("{ a = (#fff); /* { */") == holds("1:1: note: this `{`"));

    const auto from_one_that_is_gone = [&] {
        const auto name = [letters = std::string("égh")](std::string_view rest) {
            return std::min(rest.find_first_not_of(letters), rest.size());
        };
        return parser<calls>(token<"name">(name), label<"call", "a call">).parse(text).error();
    };
    CHECK(from_one_that_is_gone().report(text) == wanted);

    const std::string wide = repeated("f(), ", 1, 1000);
    const std::string report = call_parser.parse("f(" + wide + "? " + wide).error().report("f(" + wide + "? " + wide);
    CHECK(report.size() < 500);
    CHECK(report.find('^') - report.rfind('\n', report.find('^')) == report.rfind('?') - report.find('\n'));
}

TEST_CASE("an error has the length of what was found") {
    CHECK(error_in("a = 1 bcd").length() == 3);
    CHECK(error_in("a = 99999999999;").length() == 11);
    CHECK(error_in("a = $;").length() == 1);
    CHECK(error_in("a = ").length() == 0);
}

TEST_CASE("input is incomplete if more text could mend it") {
    const std::string text = R"({ ab = (zero + #fff) + 12; /* c */ say "d e"; })";
    for (std::size_t size = 0; size != text.size(); ++size)
        if (!text.substr(0, size).ends_with('/') || text[size] != '*')
            CHECK_MESSAGE(error_in(text.substr(0, size)).is_incomplete(), text.substr(0, size));
    for (const char* const hopeless :
         {"a = ;", "a = \"b", "a = ze\n", "a = 99999999999", "a = #ffff", "a = 13;", "} /*"})
        CHECK_MESSAGE(!error_in(hopeless).is_incomplete(), hopeless);
}

TEST_CASE("a matcher can fail with its own message") {
    CHECK(error_in("a = #12;").message() == "1:5: a colour has three digits");
}

TEST_CASE("one slip is mended by one edit") {
    const sentence_parser parser(grammar_of("L -> L S | ε\nS -> id = E ; | { L }\nE -> E + id | id"));
    CHECK(mended(parser, "id = id id = id ;") == "9 (L (L (L) (S id = (E id) <missing ;>)) (S id = (E id) ;))");
    CHECK(mended(parser, "id = = id ;") == "6 (L (L) (S id = <skipped => (E id) ;))");
    CHECK(mended(parser, "id + id ;") == "4 (L (L) (S id <missing => <skipped +> (E id) ;))");
    CHECK(mended(parser, "id = id + ; id = ?? id ;") ==
          "11 18 (L (L (L) (S id = (E (E id) + <missing id>) ;)) (S id = <skipped ?\?> (E id) ;))");
    CHECK(mended(parser, "{ { id") == "7 (L (L) (S '{' (L (L) (S '{' (L (L) (S id <missing => (E <missing id>) "
                                      "<missing ;>)) <missing '}'>)) <missing '}'>))");
}

TEST_CASE("a repair may lie before the error") {
    const sentence_parser parser(grammar_of("S -> a b c d e f g h | x b c s t u v w"));
    CHECK(mended(parser, "a b c s t u v w") == "7 (S <missing x> <skipped a> b c s t u v w)");
}

TEST_CASE("where no few edits help, recovery skips ahead and closes what is open") {
    const std::string found = mended(script_parser(), "name = ( ( nil then then then then then then break ; break ;");
    CHECK(found.starts_with("16 (block (stat name"));
    CHECK(found ==
          holds("<missing ')'>))) " + repeated("<skipped then> ", 1, 6) + "(stat break) (stat ;) (stat break)"));
}

TEST_CASE("each error of a recovery has its own report") {
    const std::string text = "name = ( nil ;\nbreak ; break ;\nname = { nil ;\nbreak";
    const recovered<tree> found = script_parser().recover(text);
    REQUIRE(found.errors().size() == 2);
    CHECK(found.errors()[0].report(text, "a.lua") == report_on(text));
    CHECK(found.errors()[1].report(text) == holds("3:8: note: this `{` is still open"));
}

TEST_CASE("yacc's error goes back to the innermost construct that is still open") {
    const std::string yacc = "%token id\n%%\nL: L S | %empty; S: id '=' E ';' | error ';'; E: id | '{' L '}';";
    const sentence_parser parser(grammar_of(yacc, notation::yacc));
    CHECK(mended(parser, "id = = ; ; id = id ;") ==
          "6 10 (L (L (L (L) (S error <skipped id> <skipped => <skipped => ;)) (S error ;)) (S id = (E id) ;))");
    CHECK(mended(parser, "id = { id ; } ;") == "11 (L (L) (S id = (E '{' (L (L) (S error <skipped id> ;)) '}') ;))");
    CHECK(mended(parser, "id = { } id ;") ==
          "10 (L (L) (S error <skipped id> <skipped => <skipped '{'> <skipped '}'> <skipped id> ;))");
    CHECK(mended(parser, "id id") == "4 (L (L) (S error <skipped id> <skipped id> <missing ;>))");
    CHECK(parsed(parser, "=") == "error: 1:1: expected id or end of input, found =");

    const sentence_parser bare(grammar_of("%token id\n%%\nL: L S | %empty; S: id id id ';' | error;", notation::yacc));
    CHECK(columns_of(bare.recover("id ; id ; id ; id id id ; ;")) == "4 27 ");
}

TEST_CASE("actions run for what is sound, and get no value that was made up") {
    CHECK(salvaged("a = 1; b = 2;") == "a=1 b=2 ab");
    CHECK(salvaged("a = 1 b = (2; c = 3;") == "7 13 a=1 b=2 c=3 abc");
    CHECK(salvaged("a = 1; b = ; c = 3;") == "12 a=1 c=3 ac");
    CHECK(salvaged("= 1; b = 2 + ; c = 3;") == "1 14 c=3 c");
    CHECK(salvaged("a = 1; b = 99999999999; c = 2 $ 3; d = 4 ?;") == "12 31 42 a=1 d=4 ad");
    CHECK(salvaged("a = 1; say \"open") == "12 a=1 a");
    CHECK(salvaged("a =") == "4 no value");
}

TEST_CASE("a repetition does without a spoilt item, and `_` gets no text that was put in") {
    struct rows
        : grammar<"all ::= row*\nrow ::= pad '[' n (',' n)* ']' | pad row '!' | '(' n ')'\npad ::= ε", notation::ebnf> {
    };
    using numbers = std::vector<int>;
    constexpr auto p =
        parser<rows, int>(token<"n">(integer<int>), value<"all", numbers>, value<"pad", void>,
                          on<"row -> pad '[' n (',' n)* ']'">([](int first, const numbers& rest) {
                              return first + std::reduce(rest.begin(), rest.end());
                          }),
                          on<"row -> pad row !">(std::identity{}),
                          on<"row -> '(' n _">([](int only, std::string_view /*closer*/) { return only; }));
    CHECK(*p.recover("[1 2, 4] ! [8, 16, 32 [64]") == numbers{7, 56, 64});
    CHECK(*p.recover("[] [1, 2] ! (4 (8) [16, , 32]") == numbers{3, 8, 48});
}

TEST_CASE("an error production's action runs, and so do those after it") {
    CHECK(salvaged("a = 1; { b = = 2; } c = 3; { d = 4; }") == "14 a=1 c=3 d=4 a?cd");
}

TEST_CASE("an action that fails adds an error, and the others still run") {
    CHECK(salvaged("a = 13; b = ; c = 3; d = 13;") == "1 13 22 c=3 no value");
}

TEST_CASE("a parser recovers a tree, from any rule") {
    const recovered<tree> found = setter.recover_tree<"e">("1 $$ + (2 + 3");
    CHECK(columns_of(found) == "3 14 ");
    REQUIRE(found->to_string() == "(e (e 1) <skipped $$> + (e '(' (e (e 2) + (e 3)) <missing ')'>))");
    const tree::node closer = found->root()[3][2];
    CHECK((closer.is_inserted() && closer.is_terminal() && closer.name() == ")" && closer.text().empty()));
    CHECK(closer.range() == source_range{13, 13});
    CHECK((found->root()[1].is_skipped() && found->root()[1].text() == "$$"));
}

TEST_CASE("recovery stops at its limits, and says so") {
    const std::string slip = "name = ; break ; ";
    const recovered<tree> hundred = script_parser().recover(repeated(slip, 1, 100));
    CHECK((hundred.errors().size() == 100 && !hundred.gave_up()));
    const recovered<tree> more = script_parser().recover(repeated(slip, 1, 5000));
    CHECK((more.errors().size() == 100 && more.gave_up() && more.has_value()));

    const recovered<tree> deep = script_parser().recover(slip + "name = " + repeated("( ", 1, 600));
    REQUIRE(deep.errors().size() == 3);
    CHECK(deep.errors()[1].message() == holds("nested too deeply"));
    CHECK((deep.gave_up() && !deep.has_value()));
}

TEST_CASE("recovery keeps its promises on random grammars and tokens") {
    dice random(13);
    int mended_sentences = 0;
    for (int round = 0; round != rounds(150); ++round) {
        const std::string text = random_grammar(random).text();
        const detail::flat_grammar g = grammar_of(text);
        if (g.problem) continue;
        const sentence_parser parser(g);
        for (int trial = 0; trial != 8 && !parser.problem(); ++trial) {
            std::string letters;
            for (int count = random.roll(0, 14); count != 0; --count) letters += "aabbc?"[random.roll(0, 5)];
            CHECK_MESSAGE(broken_promise(parser, spaced(letters)) == "", text, letters);
            const recovered<tree> found = parser.recover(spaced(letters));
            mended_sentences += found.has_value() && !found.errors().empty() ? 1 : 0;
        }
    }
    CHECK(mended_sentences > rounds(300));
}

TEST_CASE("real grammars give short messages, and one error for one slip" * doctest::skip(lacks_shared())) {
    const sentence_parser sql(grammar_of(read_file(shared_path("grammars/postgres_precedence.bnf"))));
    CHECK(parsed(sql, "SELECT IDENT FROM") == "error: 1:18: expected table_ref, found end of input");
    // The search for these repairs fills the automaton's table more than once.
    const detail::program& tables = sql.tables();
    dice random(2);
    std::string garbage;
    for (int statement = 0; statement != 12; ++statement) {
        garbage += "SELECT IDENT FROM IDENT ; SELECT ICONST ; ALTER ";
        for (int word = 0; word != 8; ++word)
            (garbage += tables.name(tables.terminal[random.roll(1, tables.terminal.size - 2)])) += ' ';
        garbage += "; ";
    }
    const recovered<tree> survived = sql.recover(garbage);
    CHECK((survived.errors().size() >= 12 && !survived.gave_up()));

    const sentence_parser java(
        grammar_of(read_file(shared_path("grammars/JavaParser.g4")) + read_file(shared_path("grammars/JavaLexer.g4")),
                   notation::antlr));
    const std::string method = "void IDENTIFIER ( ) { IDENTIFIER ( IDENTIFIER ) ; return ; } ";
    const std::string text = "class IDENTIFIER { " + method + "void IDENTIFIER ( ) { IDENTIFIER ( IDENTIFIER ; } " +
                             method + "void IDENTIFIER ( ) { if ( this ) { return ; } " + method +
                             "void IDENTIFIER ( ) { int int IDENTIFIER ; } }";
    CHECK(java.recover(text).errors().size() == 3);
    CHECK(broken_promise(java, text, false) == "");
}

} // namespace unleft::test
