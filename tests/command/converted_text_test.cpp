// `--to`: a grammar in another notation accepts the same texts, or is refused.
#include "random_rules.hpp"

#include <helpers/command.hpp>
#include <helpers/grammars.hpp>
#include <notation/readers.hpp>

#include <map>

namespace unleft::test {
namespace {

/// Holds a file for each of some texts.
class text_judge {
public:
    explicit text_judge(std::vector<std::string> texts) : texts_(std::move(texts)) {
        for (std::size_t at = 0; at != texts_.size(); ++at) {
            folder_.write('t' + std::to_string(at), texts_[at]);
            names_ += " t" + std::to_string(at);
        }
    }

    /// Each in brackets.
    std::string accepted_by(const std::string& grammar, const std::string& written_in) const {
        folder_.write("g", grammar);
        const process_result result = run_unleft(folder_, "parse g --format none --notation " + written_in + names_);
        CHECK_MESSAGE(result.status <= 1, grammar, result.err);
        const std::string errors = '\n' + result.err;
        std::string accepted;
        for (std::size_t at = 0; at != texts_.size(); ++at)
            if (errors.find("\nt" + std::to_string(at) + ':') == std::string::npos) accepted += '[' + texts_[at] + ']';
        return accepted;
    }

private:
    scratch_folder folder_;
    std::vector<std::string> texts_;
    std::string names_;
};

process_result rewritten_to(const std::string& to, const std::string& written_in, const std::string& grammar) {
    return run_unleft("rewrite - --notation " + written_in + " --to " + to, grammar);
}

/// Returns whether the grammar was written. GBNF must also pass llama.cpp's rules.
bool check_same_texts(const text_judge& judge, const std::string& expected, const process_result& result,
                      const std::string& to) {
    if (result.status != 0) {
        CHECK(result.out.empty());
        CHECK(result.err == holds("--lossy accepts this loss"));
        return false;
    }
    INFO(result.out);
    CHECK(judge.accepted_by(result.out, to) == expected);
    if (to == "gbnf") CHECK(run_unleft("check - --notation gbnf", result.out).status == 0);
    return true;
}

struct text_row {
    std::string written_in;
    std::string grammar;
    std::vector<std::string> texts;
    std::string accepted;
    std::string refused_for; // the notations that cannot say it
};

} // namespace

TEST_CASE("each notation says what the terminals match, or is refused") {
    for (const text_row& row : std::initializer_list<text_row>{
             {"ebnf", "n ::= [0-9] | '(' n ')'", {"(7)", "( 7)", "[0-9]"}, "[(7)]", "yacc"},
             {"ebnf", "n ::= n [a-z] | if [^a] | [a-f] '!'", {"if!f", "f!if", "ifa", "i!"}, "[if!f][f!if]", "yacc"},
             {"gbnf", R"(root ::= root ", " "x" | "x")", {"x, x", " x", "x,x"}, "[x, x]", "yacc"},
             {"plain",
              "s -> s div n | s < = | s <= n | exit",
              {" exit div n<=n< = ", "exitdiv n", "exit<="},
              "[ exit div n<=n< = ]",
              ""},
             {"plain", "s -> s b | a", {"abb", "a b", "ba"}, "[abb][a b]", ""},
             {"plain", "s -> s . | ... x", {"... x. .", "...x..."}, "[... x. .]", "gbnf"},
             {"plain", "%pattern n /\\d+|\"[^\"]*\"/\ns -> s + n | n", {"12 + \"+\"", "1 2"}, "[12 + \"+\"]", "yacc"},
             {"plain", "%pattern id /[a-z]+/\ns -> s id | 'if'", {"if x", "if if"}, "[if x]", "yacc gbnf"},
             {"plain", "%ignore_case\n%skip /_/\ns -> s 'ab' | 'c'", {"C_aB", "c ab"}, "[C_aB]", "yacc"},
             {"yacc", "%%\ns : s ';' | error '!' | 'x' ;", {"x;", "error!", "!"}, "[x;]", ""},
             {"yacc", "%token END 0\n%%\ns : l END ;\nl : l ';' | 'x' ;", {"x;", "x; END"}, "[x;]", ""},
             {"antlr", "s : s 'x' (';' | EOF) | '!' ;\nWS : ' ' -> skip ;", {"!x;x", "!x x"}, "[!x;x]", "yacc gbnf"},
             {"antlr", "s : s ~'!' | '!' ;\nN : [0-9]+ ;", {"!12", "!!", "! 1"}, "[!12]", "yacc gbnf"},
             {"plain",
              "%wildcard any b\ns -> s any | 'a' 'b'",
              {"a b a", "a b b", "a b aa", "a b any"},
              "[a b a]",
              "yacc"}}) {
        INFO(row.grammar);
        const text_judge judge(row.texts);
        CHECK(judge.accepted_by(row.grammar, row.written_in) == row.accepted);
        for (const std::string to : {"ebnf", "gbnf", "yacc", "antlr"}) {
            INFO(to);
            const std::string dialect = row.written_in == "gbnf" && to == "ebnf" ? "gbnf" : to;
            const bool is_written =
                check_same_texts(judge, row.accepted, rewritten_to(to, row.written_in, row.grammar), dialect);
            CHECK(is_written == (row.refused_for.find(to) == std::string::npos));
        }
    }
}

TEST_CASE("random grammars with classes, wildcards and precedence accept the same texts in each notation") {
    std::vector<std::string> texts = all_strings(4, 3);
    for (const std::string& text : all_strings(2, 2))
        for (const char* const before : {"ab", "adb", "adbd", "acb", "adbc"}) texts.push_back(before + text);
    for (std::string& text : texts) text = replaced(replaced(text, "c", "+"), "d", " ");
    const text_judge judge(texts);
    dice random(14);
    std::map<std::string, int> written;
    for (int round = 0; round != rounds(12); ++round) {
        const std::string written_in = round % 3 == 0 ? "antlr" : "ebnf";
        std::string grammar;
        if (round % 3 == 0)
            grammar =
                random_rules{random, {"'a'", "B", ".", "~B"}}.text(1) + "B : 'b'+ ;\nC : '+' ;\nWS : ' ' -> skip ;\n";
        else if (round % 3 == 1)
            grammar = random_rules{random, {"'a'", "[a-b]", "[^a]", "'ab'", "b"}}.text(1);
        else
            grammar = "%left '+'\n%right '++'\ne : e '+' e | e '++' e | r1 ;\n" +
                      random_rules{random, {"'a'", "'b'", "ab"}}.text(1);
        INFO(grammar);
        const std::string expected = judge.accepted_by(grammar, written_in);
        for (const std::string to : {"ebnf", "gbnf", "yacc", "antlr"})
            written[to] += check_same_texts(judge, expected, rewritten_to(to, written_in, grammar), to) ? 1 : 0;
    }
    CHECK(written["ebnf"] == rounds(12));
    CHECK(written["antlr"] == rounds(12));
    CHECK(written["gbnf"] >= rounds(12) * 2 / 3);
    CHECK(written["yacc"] >= rounds(12) / 4);
}

TEST_CASE("a name without a rule stays a name") {
    CHECK(run_unleft("rewrite --to ebnf --loops -", "<route> ::= <route> \"/\" <stop> | <stop>").out ==
          "<route> ::= <stop> ('/' <stop>)*\n");
}

TEST_CASE("--to gbnf writes names, a root and blanks as llama.cpp needs them") {
    const scratch_folder folder;
    folder.write("g.txt", R"(root ::= root "-" [a-c] | "go")");
    CHECK(run_unleft(folder, "rewrite --to gbnf g.txt").out ==
          "root ::= \"go\" root-tail\nroot-tail ::= \"-\" [a-c] root-tail | \"\"\n");
    CHECK(rewritten_to("gbnf", "gbnf", "root ::= a_b <think>\na_b ::= [\\]^-]").out ==
          "root ::= a-b <think>\na-b ::= [\\x2D\\x5D-\\x5E]\n");
    CHECK(rewritten_to("gbnf --loops", "plain", "sum -> sum + id | id").out ==
          "root ::= sum ws\nsum ::= ws id (ws \"+\" ws id)*\nid ::= \"id\"\nws ::= [\\t-\\r ]*\n");
    CHECK(run_unleft("print --to gbnf -", "s -> s x | y").err == holds("error: `s` is left-recursive: s -> s"));
}

TEST_CASE("check reports what llama.cpp refuses") {
    for (const auto& [text, reason] : std::initializer_list<std::pair<const char*, const char*>>{
             {"root ::= a_b\na_b ::= \"x\"", ":1:10: error: llama.cpp's names have no `_`"},
             {"top ::= \"x\"", "needs a rule that is named `root`"},
             {"root ::= \"x\"\n | \"y\"", ":2:2: error: for llama.cpp the rule has ended"},
             {"root ::= a |\na ::= \"y\"", "reads the next rule as the alternative"},
             {"root ::= a a ::= \"y\"", "to begin a line"},
             {"root ::= \"x\"{2,5000}", "does not count up to 5000"},
             {"root ::= \"\"*", "nothing before this `*`"}}) {
        const process_result result = run_unleft("check --notation gbnf -", text);
        CHECK(result.status == 1);
        CHECK(result.out == holds("refused by llama.cpp"));
        CHECK(result.err == holds(reason));
    }
    CHECK(run_unleft("check --notation gbnf -", "root ::=\n \"x\" | # a_b\n (\"y\"\n | \"z\"{1999})\n").status == 0);
}

} // namespace unleft::test
