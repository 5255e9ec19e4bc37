#include "readers.hpp"

#include <unleft/grammar/limits.hpp>
#include <unleft/notation/common/report.hpp>

namespace unleft::test {
namespace {

using detail::fault;
using detail::flat_grammar;

struct refusal {
    const char* text;
    fault kind;
    const char* message;
};

void check_refusals(std::initializer_list<refusal> rows, notation written_in = notation::plain) {
    for (const refusal& row : rows) {
        INFO(std::string(row.text));
        const flat_grammar g = grammar_of(row.text, written_in);
        CHECK(g.problem.kind == row.kind);
        CHECK(text_of(g) == holds(row.message));
    }
}

std::string report_on(const std::string& text) {
    return std::string(view(detail::rendered(grammar_of(text).problem, "g.bnf", text)));
}

/// A grammar of awkward names, put together without a reader.
flat_grammar awkward_grammar(dice& random) {
    static constexpr std::string_view heads[] = {"A",   "B", "s",        "E'", "<a b>", "a b",  "<a>",  "a",
                                                 "eps", "ε", "arg-list", "1",  "a|b",   "x<y>", "x[y]", "ä"};
    static constexpr std::string_view terminals[] = {
        "a",      "A",    "Aa",         "sa",      "E'",     "eps", "ε",  "λ",   "%empty", "%prec", "%",
        "|",      "||",   "->",         "→",       "::=",    "#",   "//", "/*",  "(",      ")",     "[",
        "]",      "{",    "}",          "*",       "+",      "?",   ";",  ".",   "...",    "'",     "\"",
        "'\"",    "\\",   " ",          "\n",      "\t",     "<",   ">",  "<a>", "<a b>",  "a b",   "’",
        "\x01",   "\xFF", "∅",          "EPSILON", "<=",     "-",   "0",  "a-b", "<x>",    "é",     "≤",
        "\u00A0", "<B>",  "<arg-list>", "<x[y]>",  "<a b>'", "%%",  ":",  "=",   "%left",  "x'y",   "|="};
    detail::builder build;
    const auto pick = [&](const auto& names) {
        return build.g.names.intern(names[random.roll(0, static_cast<int>(std::size(names)) - 1)]);
    };
    std::vector<int> rules;
    for (int count = random.roll(1, 3); count != 0; --count)
        rules.push_back(build.define(pick(heads), detail::nowhere));
    const int quoted_percent = random.chance(50) ? 0 : 30;
    for (const int rule : rules) {
        for (int count = random.roll(1, 3); count != 0; --count) {
            for (int length = random.roll(0, 3); length != 0; --length) {
                const int name = random.chance(25) ? pick(heads) : pick(terminals);
                build.pending.push(random.chance(quoted_percent) ? build.literal(name, detail::nowhere)
                                                                 : build.word(name, detail::nowhere));
            }
            build.end_alternative(rule, 0, detail::nowhere);
        }
    }
    build.finish();
    return build.g;
}

/// The productions with rules by their position and terminals by their text, so that names cannot hide a mix-up.
std::string structure_of(const flat_grammar& g) {
    std::vector<int> position(static_cast<std::size_t>(g.symbols.size));
    for (int index = 0; index != g.rules.size; ++index) position[static_cast<std::size_t>(g.rules[index])] = index;
    std::string out;
    for (const int rule : g.rules) {
        for (const detail::production& p : g.alternatives_of(rule)) {
            for (const int it : g.body(p)) {
                if (g.is_rule(it)) out += " R" + std::to_string(position[static_cast<std::size_t>(it)]);
                if (g.is_terminal(it)) out += " «" + std::string(g.name(it)) + "»";
            }
            out += " |";
        }
        out += '\n';
    }
    return out;
}

} // namespace

TEST_CASE("every arrow and every spelling of empty gives one grammar") {
    for (const std::string arrow : {"->", "→", "⟶", "-->", "::="})
        for (const std::string empty : {"ε", "ϵ", "λ", "%empty", "epsilon", "eps", "''", "\"\"", "“”", "", "\\epsilon",
                                        "\\varepsilon", "$\\lambda$"})
            CHECK(rules_of(std::string("A ").append(arrow).append(" A a | ").append(empty)) == "A -> A a | ε\n");
}

TEST_CASE("how a file was saved changes nothing") {
    for (const char* text :
         {"\uFEFFS -> A '+' | b\nA -> c\n", "S -> A '+' | b\r\n\r\nA -> c\r\n", "S -> A '+' | b\rA -> c",
          "\tS\t->\tA\t'+'\t|\tb\t\n A->c", "S\u00A0->\u00A0A\u00A0'+' |\u2009b\nA -> c\u200B",
          "S -> A ‘+’ | b\nA -> c", "S -> A “+” | b\nA -> c", "S -> A ’+’ | b\nA -> c\n\n"})
        CHECK(rules_of(text) == "S -> A '+' | b\nA -> c\n");
}

TEST_CASE("a rule may take several lines") {
    for (const char* text : {"A -> a\nA -> b", "A -> a\n | b", "A -> a |\n b", "A -> a\n# why\n\n// not\n | b"})
        CHECK(rules_of(text) == "A -> a | b\n");
    CHECK(rules_of("A -> a |\nB -> b |") == "A -> a | ε\nB -> b | ε\n");
    CHECK(rules_of("A ->\n | a") == "A -> ε | a\n");
    CHECK(rules_of("A -> B\nB -> b\nA -> a") == "A -> B | a\nB -> b\n");
}

TEST_CASE("symbols end where their kind of character does") {
    CHECK(rules_of("E -> E+T | (E) | T*F | E<=T | E<T") == "E -> E + T | ( E ) | T * F | E <= T | E < T\n");
    CHECK(rules_of("<if  stmt> ::= if <größe> <if stmt>\n<größe> ::= 1") ==
          "<if stmt> -> if <größe> <if stmt>\n<größe> -> 1\n");
    CHECK(rules_of("E -> t E′\nE’ -> t E''\nE″ -> t") == "E -> t E'\nE' -> t E''\nE'' -> t\n");
    CHECK(rules_of("A -> id 'id' 'A' A") == "A -> 'id' 'id' 'A' A\n");
    CHECK(rules_of(R"(A -> '\\' '\'' "\"" '\n\t\r')") == R"(A -> '\\' "'" '"' '\n\t\r')" + std::string("\n"));
    CHECK(rules_of("A -> eps x | else NUMBER") == "A -> 'eps' x | else NUMBER\n");
}

TEST_CASE("a comment ends a line only where punctuation is quoted") {
    CHECK(rules_of("A -> a '+' b # the sum\n | c // or not") == "A -> a '+' b | c\n");
    CHECK(rules_of("A -> # a | a // a") == "A -> '#' a | a '//' a\n");
}

TEST_CASE("a comment ends a line where words are quoted and no punctuation is bare") {
    for (const std::string comment : {"  # start", " # it's the start", " // a -> b, or else", "  # S", " # 1"})
        CHECK(rules_of("S -> A 'a' | 'b'" + comment) == "S -> A 'a' | 'b'\n");
    CHECK(rules_of("S -> 'a' # S 'end' | 'b'") == "S -> 'a' '#' S 'end' | 'b'\n");
    CHECK(warnings_of(grammar_of("S -> 'a' # S | 'b'")) == holds("1: this is read as a terminal"));
}

TEST_CASE("a word or braces that may mean empty are warned of") {
    for (const char* text : {"l -> 'a' l | null", "l -> item ',' l | nil", "l -> a l | empty", "l -> 'a' l | NULL",
                             "l -> a l | {}", "l -> ',' l | {}"})
        CHECK(warnings_of(grammar_of(text)) == holds("write ε if it means empty"));
    for (const char* text :
         {"l -> a l | null", "v -> '[' v ']' | true | null", "l -> 'a' l | 'null'", "l -> 'a' null | null",
          "%token null\nl -> 'a' l | null", "v -> '-' NUMBER | NULL", "b -> { b } | {}"})
        CHECK(warnings_of(grammar_of(text)).empty());
    CHECK(warnings_of(grammar_of("l ::= 'a' l | null", notation::ebnf)) == holds("if it means empty"));
    CHECK(warnings_of(grammar_of("l : 'a' l | empty ;", notation::yacc)) == holds("if it means empty"));
}

TEST_CASE("a slash is refused where only a bar makes sense") {
    check_refusals({
        {"P -> x / P y", fault::two_readings, "`/` is read as a terminal, and so `P` derives no sentence"},
        {"s -> a | t\nt -> u x / y\nu -> t z / w", fault::two_readings, "2: `/` is read as a terminal"},
        {"s -> a / ε", fault::two_readings, "`/` may be a terminal"},
    });
    check_refusals({{"P→Px/y", fault::two_readings, "`/` is read as a terminal"}}, notation::compact);
    CHECK(rules_of("q:\n  q / n", notation::indented) == "q -> q '/' n\n");
    for (const std::string text : {"q -> q / n | n\n", "date -> day / month\n", "q -> q '/' n\n"})
        CHECK(rules_of(text) == text);
}

TEST_CASE("declarations are kept") {
    const std::string text = "%start e\n%left + -\n%right NEG\nt -> n\ne -> e + e | - e %prec NEG | t\n";
    CHECK(rules_of(text) == text);
    CHECK(rules_of("%token n\ne -> e + n | n") == "e -> e + n | n\n");
}

TEST_CASE("a word is not split into letters") {
    CHECK(same_rules(grammar_of("s -> start | stop"), grammar_of("s -> 'start' | 'stop'")));
    CHECK(same_rules(grammar_of("S -> Start | Stop"), grammar_of("S -> 'Start' | 'Stop'")));
    check_refusals({{"s -> sabc | a", fault::looks_like_compact, "`sabc`"},
                    {"S -> SS+ | SS* | a", fault::looks_like_compact, "`SS`"},
                    {"S -> S* | SS | a", fault::looks_like_compact, "`SS`"}});
    check_refusals({{"T → (E) | id", fault::two_readings, "write `'id'` for one terminal, or `i d`"},
                    {"S → SandS | num", fault::two_readings, "`and` may be one terminal"}},
                   notation::compact);
    CHECK(only_rules(rules_of("S → iEtSeS | i d | abba | ijk | pqr", notation::compact)) ==
          "S -> i E t S e S | i d | a b b a | i j k | p q r\n");
}

TEST_CASE("the compact notation has a symbol for each character") {
    CHECK(rules_of("S→Aa|b\nA→Ac|Sd|ε", notation::compact) == "S -> A a | b\nA -> A c | S d | ε\n");
    CHECK(rules_of("E→TE'\nE'→+TE'|ϵ\nT→(E)|i", notation::compact) == "E -> T E'\nE' -> + T E' | ε\nT -> ( E ) | i\n");
    CHECK(rules_of("A1→A2A10|1\nA2→0A1", notation::compact) == "A1 -> A2 A1 0 | 1\nA2 -> 0 A1\n");
    CHECK(rules_of("S -> a S b | epsilon", notation::compact) == "S -> a S b | ε\n");
    CHECK(rules_of("F -> 'id'F | λ", notation::compact) == "F -> 'id' F | ε\n");
    CHECK(text_of(rewrite(grammar_of("Q→Qx|ϵ", notation::compact))) == "Q -> Q'\nQ' -> x Q' | ε\n");
    check_refusals({{"expr -> a", fault::unexpected_text, "too long for a head"},
                    {"S -> aS | ∅", fault::two_readings, "may mean empty"}},
                   notation::compact);
}

TEST_CASE("text in another notation is refused with the way out") {
    check_refusals({
        {"Q→Qx|ϵ", fault::looks_like_compact, "1: `Qx` heads no rule"},
        {"S -> Aa | b\nA -> c", fault::looks_like_compact, "choose the notation `compact`"},
        {"E -> TE'\nE' -> x\nT -> y", fault::looks_like_compact, "`TE'`"},
        {"S -> iEtS | a\nE -> b", fault::looks_like_compact, "`iEtS`"},
        {"s -> sa | b", fault::looks_like_compact, "`sa`"},
        {"s -> tx | b\nt -> c | d", fault::looks_like_compact, "`tx`"},
        {"S -> SaB | b", fault::looks_like_compact, "`SaB`"},
        {"S -> 0S1 | 01", fault::looks_like_compact, "`0S1`"},
        {"list -> item* end", fault::looks_like_ebnf, "`*` clings"},
        {"list -> item { ',' item }", fault::looks_like_ebnf, "`{` is bare"},
        {"a -> b ( c | d )", fault::looks_like_ebnf, "stands between brackets"},
        {"digit -> [0-9]", fault::looks_like_ebnf, "range of characters"},
        {"t -> `t` * a | a", fault::looks_like_ebnf, "`t` stands in backquotes"},
        {"a = b | c ;", fault::looks_like_ebnf, "followed by `=`"},
        {"a : b | c ;", fault::looks_like_yacc, "followed by a colon"},
        {"%%\na : b ;", fault::looks_like_yacc, "yacc file"},
        {"/* a */\na -> b", fault::looks_like_yacc, "`/*` does not begin a comment"},
        {"grammar G;\na : b ;", fault::looks_like_antlr, "`antlr`"},
    });
}

TEST_CASE("text with two readings is refused") {
    check_refusals({
        {"A -> a B -> b", fault::two_readings, "second rule"},
        {"A -> a || b", fault::two_readings, "`||`"},
        {"A -> a |\n | b", fault::two_readings, "2: one line ends in `|`"},
        {"A -> a A | EPSILON", fault::two_readings, "may mean empty"},
        {"A -> a A | Îµ", fault::two_readings, "may mean empty"},
        {"A -> λ x . A", fault::two_readings, "`λ`"},
        {"A -> a + b # the sum", fault::two_readings, "may begin a comment"},
        {"A -> a B ;\nB -> b ;", fault::two_readings, "every rule ends in `;`"},
        {"D -> 0 | 1 | ... | 9", fault::two_readings, "alternatives left out"},
        {"expr -> <expr> + n | n", fault::two_readings, "`<expr>` heads no rule, but `expr` does"},
    });
}

TEST_CASE("mistakes are reported with their line") {
    check_refusals({
        {"", fault::no_rules, "1: there is no rule"},
        {"# only this\n", fault::no_rules, "there is no rule"},
        {"My grammar\nA -> a", fault::not_a_rule, "1: this line is not a rule"},
        {"A -> a\n  b c", fault::not_a_rule, "2: "},
        {"| a", fault::not_a_rule, "1: "},
        {"A -> a\nB -> 'b", fault::unclosed, "2: this quote is not closed"},
        {R"(A -> '\q')", fault::unexpected_text, "is not an escape"},
        {"ε -> a", fault::unexpected_text, "cannot head a rule"},
        {"A -> a\n\x01", fault::not_text, "2: this is not text"},
        {"A -> \xE9", fault::not_text, "byte 233"},
        {"%token number\ne -> numbr", fault::undefined_name, "2: `numbr` is not defined; did you mean `number`?"},
        {"%start exp\nexpr -> n", fault::undefined_name, "did you mean `expr`?"},
        {"%lefft +\ne -> n", fault::bad_declaration, "`%lefft`"},
        {"%left + +\ne -> n", fault::bad_declaration, "has a precedence already"},
        {"%left e\ne -> n", fault::bad_declaration, "heads a rule"},
        {"e -> - e %prec NEG | n", fault::bad_declaration, "without a precedence"},
        {"%start\ne -> n", fault::bad_declaration, "names nothing"},
    });
}

TEST_CASE("a report has the place, the line and the fix") {
    CHECK(report_on("A → a\r\n\tÄ → b 'c\r\n") == "g.bnf:2:8: error: this quote is not closed on its line\n"
                                                  "    Ä → b 'c\n"
                                                  "  close it; a quote as a terminal is written \"'\" or '\"'");
    CHECK(report_on("A ->" + repeated(" a", 1, 5000) + " \x1B" + repeated(" a", 1, 5000)).size() < 400);
    CHECK(report_on("A -> \x1B[2J") != holds("\x1B"));
}

TEST_CASE("a text may be as long as the limit and no longer") {
    std::string text = "A -> a\n#";
    text.resize(detail::limits::text_size, 'x');
    CHECK(rules_of(text) == "A -> a\n");
    CHECK(rules_of(text + 'x') == holds("longer than 16777216 bytes"));
}

TEST_CASE("a printed grammar reads back the same, whatever its names") {
    dice random(5);
    for (int round = 0; round != 20'000; ++round) {
        const flat_grammar g = awkward_grammar(random);
        const std::string text = text_of(g);
        const flat_grammar read_back = grammar_of(text);
        INFO(text);
        REQUIRE_MESSAGE(!read_back.problem, text_of(read_back));
        REQUIRE(structure_of(read_back) == structure_of(g));
    }
}

} // namespace unleft::test
