// A REPL. It reads lines until they make whole statements, or until no further line could.
//
// With the argument `-` it talks to you. Without one it plays a short dialogue, and checks the answers.
#include <unleft/unleft.hpp>

#include <functional>
#include <iostream>
#include <sstream>
#include <string>
#include <vector>

namespace {

struct statements : unleft::grammar<R"(
    %left '+' '-'
    %left '*'
    list -> list statement | ε
    statement -> print e ';' | say string ';' | do list end
    e -> e '+' e | e '-' e | e '*' e | '(' e ')' | number
)"> {};

using answers = std::vector<std::string>;
using unleft::on, unleft::token;

answers both(answers first, const answers& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

// The actions only build a value, because the same lines are parsed again until they are complete.
// clang-format off
constexpr auto language = unleft::parser<statements, answers>(
    unleft::bare_keywords,
    unleft::skip(unleft::space, unleft::block_comment<"/*", "*/">),
    unleft::value<"e", double>,
    unleft::label<"e", "an expression">,
    unleft::label<"statement", "a statement">,
    token<"number">(unleft::real<double>),
    token<"string">(unleft::quoted<'"'>),
    on<"list -> ">([] { return answers{}; }),
    on<"list -> list statement">(both),
    on<"statement -> print e ;">([](double value) { return answers{(std::ostringstream() << value).str()}; }),
    on<"statement -> say string ;">([](std::string_view text) { return answers{std::string(text)}; }),
    on<"e -> e + e">(std::plus{}),
    on<"e -> e - e">(std::minus{}),
    on<"e -> e * e">(std::multiplies{}));
// clang-format on

void talk(std::istream& in, std::ostream& out) {
    std::string text;
    for (std::string line; out << (text.empty() ? "> " : ". ") << std::flush, std::getline(in, line);) {
        text += line + '\n'; // the line break ends the last word, so `pri` does not wait for `nt`
        const auto result = language.parse(text);
        if (!result && result.error().is_incomplete()) continue;
        if (result)
            for (const std::string& answer : *result) out << answer << '\n';
        else
            out << result.error().report(text, "input");
        text.clear();
    }
    if (!text.empty()) out << '\n' << language.parse(text).error().report(text, "input");
}

} // namespace

int main(int count, char** /*arguments*/) { // NOLINT(bugprone-exception-escape)
    if (count > 1) {
        talk(std::cin, std::cout);
        return 0;
    }

    std::istringstream typed("print (1 +\n"
                             "  2) * 3; /* a comment\n"
                             "  that goes on */\n"
                             "say \"two\n"
                             "lines\";\n"
                             "print 1 + ;\n"
                             "do print 4;\n");
    std::ostringstream shown;
    talk(typed, shown);
    std::cout << shown.str();
    const bool is_right = shown.str() == "> . . 9\n"
                                         "> . two\nlines\n"
                                         "> input:1:11: error: expected an expression, found ;\n"
                                         "    print 1 + ;\n"
                                         "              ^\n"
                                         "> . \n"
                                         "input:2:1: error: expected a statement or end, found end of input\n"
                                         "input:1:1: note: this `do` is still open; it needs `end`\n"
                                         "    do print 4;\n"
                                         "    ^~\n";
    return is_right ? 0 : 1;
}
