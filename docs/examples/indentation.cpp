// A small language with significant indentation. A filter between the lexer and the parser turns layout into tokens.

#include <unleft/parser.hpp>

#include <iostream>
#include <map>
#include <string>
#include <string_view>
#include <vector>

struct script : unleft::grammar<R"(
    %pattern name /[A-Za-z_]\w*/
    %pattern number /\d{1,9}/
    %skip /\s+|#.*/
    block     ::= statement+
    statement ::= name '=' sum NEWLINE | 'print' sum NEWLINE | ('if' | 'while') sum ':' NEWLINE INDENT block DEDENT
    sum       ::= sum ('+' | '-') term | term
    term      ::= name | number | '(' sum ')'
)",
                                unleft::notation::ebnf> {};

namespace {

constexpr auto reader = unleft::parser<script>(unleft::filter_token<"NEWLINE">, unleft::filter_token<"INDENT">,
                                               unleft::filter_token<"DEDENT">);

/// Lines inside brackets continue a statement. Indentation is compared as text, so a tab needs no width.
std::vector<unleft::text_token> with_layout(std::string_view text) {
    std::vector<unleft::text_token> tokens;
    std::vector<std::string_view> open_blocks = {""};
    std::size_t end = 0; // of the last token that is not skipped
    int open_brackets = 0;

    const auto begin_line = [&](std::string_view indentation, std::size_t offset) {
        if (!tokens.empty()) tokens.push_back(reader.token_of<"NEWLINE">(end));
        if (indentation != open_blocks.back() && indentation.starts_with(open_blocks.back())) {
            open_blocks.push_back(indentation);
            tokens.push_back(reader.token_of<"INDENT">(offset));
        }
        for (; indentation.size() < open_blocks.back().size(); open_blocks.pop_back())
            tokens.push_back(reader.token_of<"DEDENT">(offset));
        if (indentation != open_blocks.back())
            tokens.push_back(reader.error_token(offset, "indent this line like an earlier one of its block"));
    };

    for (const unleft::text_token& token : reader.tokens(text)) {
        if (token.is_skipped()) continue;
        const std::string_view gap = text.substr(end, token.offset() - end);
        if (tokens.empty() || (open_brackets == 0 && gap.find('\n') != std::string_view::npos))
            begin_line(gap.substr(gap.find_last_not_of(" \t") + 1), token.offset());
        if (token.name() == "(") ++open_brackets;
        if (token.name() == ")") --open_brackets;
        tokens.push_back(token);
        end = token.range().end;
    }
    begin_line("", text.size());
    return tokens;
}

class interpreter {
public:
    void run(unleft::tree::node block) { // NOLINT(misc-no-recursion)
        for (const unleft::tree::node statement : block) {
            const std::string_view first = statement[0].text();
            if (first == "print") {
                output_ += std::to_string(value_of(statement[1])) + '\n';
            } else if (first == "if") {
                if (value_of(statement[1]) != 0) run(statement[5]);
            } else if (first == "while") {
                while (value_of(statement[1]) != 0) run(statement[5]);
            } else {
                variables_[first] = value_of(statement[2]);
            }
        }
    }

    const std::string& output() const { return output_; }

private:
    long long value_of(unleft::tree::node node) { // NOLINT(misc-no-recursion)
        if (node.name() == "name") return variables_[node.text()];
        if (node.name() == "number") return std::stoll(std::string(node.text()));
        if (node.name() == "term" || node.size() == 1) return value_of(node[node.size() / 2]);
        return node[1].name() == "+" ? value_of(node[0]) + value_of(node[2]) : value_of(node[0]) - value_of(node[2]);
    }

    std::map<std::string_view, long long> variables_;
    std::string output_;
};

/// What the program prints, or its syntax error.
std::string run(std::string_view text) {
    const unleft::result<unleft::tree> parsed = reader.tree(text, with_layout(text));
    if (!parsed) return parsed.error().message();
    interpreter machine;
    machine.run(parsed->root());
    return machine.output();
}

bool gives(std::string_view text, std::string_view expected) {
    const std::string printed = run(text);
    std::cout << printed << '\n';
    return printed == expected;
}

} // namespace

int main() { // NOLINT(bugprone-exception-escape)
    const bool is_right =
        gives("n = 3\n"
              "while n:\n"
              "    total = (total +\n"
              "  n)\n"
              "\n"
              "# A comment may stand anywhere.\n"
              "    n = n - 1\n"
              "    if n:\n"
              "        print n\n"
              "print total\n",
              "2\n1\n6\n") &&
        gives("if 1:\r\n\tif 1:\r\n\t\tprint 7", "7\n") &&
        gives("if 1:\nprint 7\n", "2:1: expected INDENT, found print") &&
        gives("if 1:\n    print 7\n  print 8\n", "3:3: indent this line like an earlier one of its block");
    return is_right ? 0 : 1;
}
