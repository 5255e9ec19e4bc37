// Precedence, with Bison as the judge.

#include <helpers/files.hpp>
#include <helpers/grammars.hpp>
#include <helpers/reference.hpp>
#include <helpers/sentences.hpp>

#include <doctest/doctest.h>

#include <map>
#include <sstream>
#include <string>
#include <vector>

namespace unleft::test {
namespace {

using words = std::vector<std::string>;

std::string joined(const words& parts) {
    std::string text;
    for (const std::string& part : parts) text += (text.empty() ? "" : " ") + part;
    return text;
}

/// Binary, prefix, postfix, ternary and bracketing operators, some in rules of their own, on random levels.
/// All names end in the grammar's number, so that many grammars fit into one Bison file.
class operator_grammar {
public:
    struct production {
        std::string head;
        words body;
        std::string precedence;
    };

    std::string start;
    std::vector<std::pair<std::string, words>> levels;
    std::vector<production> productions;
    words terminals;

    operator_grammar(dice& random, int number)
        : start("e_" + std::to_string(number)), random_(random), suffix_(start.substr(1)) {
        for (int count = random.roll(1, 4); count != 0; --count)
            levels.emplace_back(
                words{"%left", "%left", "%right", "%nonassoc"}[static_cast<std::size_t>(random.roll(0, 3))],
                words{new_terminal()});
        productions.push_back({start, {new_terminal()}, ""});
        productions.push_back({start, {new_terminal(), start, new_terminal()}, ""});
        for (int count = random.roll(2, 6); count != 0; --count) add_operator();
    }

    std::string text() const {
        std::string out = "%start " + start + "\n";
        for (const auto& [directive, names] : levels) out += directive + " " + joined(names) + "\n";
        for (const production& p : productions) out += p.head + " -> " + joined(p.body) + p.precedence + "\n";
        return out;
    }

    void derive(const std::string& symbol, int depth, words& sentence) const { // NOLINT(misc-no-recursion)
        std::vector<const production*> choices;
        for (const production& p : productions)
            if (p.head == symbol && (depth > 0 || choices.empty())) choices.push_back(&p);
        if (choices.empty()) return sentence.push_back(symbol);
        for (const std::string& child :
             choices[static_cast<std::size_t>(random_.roll(0, static_cast<int>(choices.size()) - 1))]->body)
            derive(child, depth - 1, sentence);
    }

private:
    std::string new_terminal() { return terminals.emplace_back("t" + std::to_string(terminals.size()) + suffix_); }
    words& some_level() {
        return levels[static_cast<std::size_t>(random_.roll(0, static_cast<int>(levels.size()) - 1))].second;
    }
    std::string new_operator() { return some_level().emplace_back(new_terminal()); }

    void add_operator() {
        production p{
            .head = start, .body = {}, .precedence = random_.chance(25) ? " %prec " + some_level().front() : ""};
        const int form = random_.roll(0, 7);
        if (form == 0) {
            p.body = {start, new_operator()};
        } else if (form == 1) {
            p.body = {start, new_operator(), start, new_terminal()};
        } else if (form == 2) {
            p.body = {start, new_operator(), start, new_operator(), start};
        } else if (form <= 4) {
            p.body = {spare_binary_.empty() ? new_operator() : spare_binary_, start};
            spare_binary_.clear();
        } else {
            spare_binary_ = new_operator();
            p.body = {start, spare_binary_, start};
        }
        if (random_.chance(30)) {
            p.head = "r" + std::to_string(productions.size()) + suffix_;
            productions.push_back({start, {p.head}, ""});
        }
        productions.push_back(p);
    }

    dice& random_;
    std::string suffix_;
    std::string spare_binary_; // may also become a prefix operator, as `-` does
};

/// A program that reads lines of token numbers, the first choosing the grammar, and prints each tree or `error`.
std::string bison_file(const std::vector<operator_grammar>& grammars, std::map<std::string, int>& numbers) {
    std::ostringstream out;
    out << R"(%{
#include <stdio.h>
#include <stdlib.h>
static char* node(const char* format, ...);
static int yylex(void);
static void yyerror(const char* message) { (void)message; }
%}
%define api.value.type {char*}
%expect 0
)";
    const auto declare = [&](const std::string& name) {
        const int number = 1000 + static_cast<int>(numbers.size());
        out << "%token " << name << ' ' << (numbers[name] = number) << '\n';
    };
    for (const operator_grammar& g : grammars) {
        declare("choose_" + g.start);
        for (const std::string& terminal : g.terminals) declare(terminal);
        for (const auto& [directive, names] : g.levels) out << directive << ' ' << joined(names) << '\n';
    }
    out << "%%\n";
    for (const operator_grammar& g : grammars)
        out << "line: choose_" << g.start << ' ' << g.start << " { tree = $2; };\n";
    for (const operator_grammar& g : grammars) {
        for (const operator_grammar::production& p : g.productions) {
            std::string arguments;
            out << p.head << ": " << joined(p.body) << p.precedence << " { $$ = node(\"(" << p.head;
            for (std::size_t at = 0; at != p.body.size(); ++at) {
                out << ' ' << (p.body[at].starts_with('t') ? p.body[at] : "%s");
                if (!p.body[at].starts_with('t')) arguments += ", $" + std::to_string(at + 1);
            }
            out << ")\"" << arguments << "); };\n";
        }
    }
    out << R"(%%
#include <stdarg.h>
static char* node(const char* format, ...) {
    static char space[1 << 22];
    static size_t used;
    va_list children;
    char* text = space + (used > sizeof space / 2 ? (used = 0) : used);
    va_start(children, format);
    used += (size_t)vsprintf(text, format, children) + 1;
    va_end(children);
    return text;
}
static int token;
static int yylex(void) { if (scanf("%d", &token) != 1) exit(0); return token; }
int main(void) {
    for (;;) {
        puts(yyparse() == 0 ? tree : "error");
        while (token != 0) yylex();
    }
}
)";
    std::string text = out.str();
    return text.insert(text.find("%}"), "static char* tree;\n");
}

} // namespace

TEST_CASE("on random operator grammars the trees are Bison's") {
    dice random(1);
    std::vector<operator_grammar> grammars;
    for (int number = 0; number != 120; ++number) grammars.emplace_back(random, number);
    std::map<std::string, int> numbers;
    const scratch_folder folder;
    folder.write("judge.y", bison_file(grammars, numbers));

    std::string input;
    std::vector<std::pair<std::string, const operator_grammar*>> ours;
    for (const operator_grammar& g : grammars) {
        const detail::sentence_parser parser(grammar_of(g.text()));
        CHECK_MESSAGE(parser.tables().is_predictive, g.text());
        for (int count = 0; count != 50; ++count) {
            words sentence;
            g.derive(g.start, random.roll(2, 4), sentence);
            if (random.chance(10))
                sentence.erase(sentence.begin() + random.roll(0, static_cast<int>(sentence.size()) - 1));
            input += std::to_string(numbers["choose_" + g.start]);
            for (const std::string& word : sentence) input += ' ' + std::to_string(numbers[word]);
            input += " 0\n";

            const std::string predicted = parsed(parser, joined(sentence));
            ours.emplace_back(predicted.starts_with("error") ? "error" : predicted, &g);
            // A prefix is always found by the search, which must agree.
            const result<tree> searched = parser.parse(joined(sentence), detail::extent::longest_prefix);
            CHECK((searched && searched.consumed() == joined(sentence).size() ? searched->to_string() : "error") ==
                  ours.back().first);
        }
    }

    const process_result judge = run_shell(folder, "bison -o judge.c judge.y && cc -o judge judge.c && ./judge", input);
    REQUIRE_MESSAGE(judge.status == 0, judge.err);
    std::istringstream theirs(judge.out);
    int refused = 0;
    for (const auto& [verdict, g] : ours) {
        std::string line;
        std::getline(theirs, line);
        REQUIRE_MESSAGE(verdict == line, g->text());
        refused += line == "error" ? 1 : 0;
    }
    CHECK(refused > 300);
    CHECK(refused < 3000);
}

} // namespace unleft::test
