// generate NAME GRAMMAR NOTATION TOKENS_FILE tree|verdict: writes NAME.cpp, with a parser by unleft for the grammar in
// the header NAME.hpp, and NAME.y, with the same for Bison.

#include <unleft/lex/lexicon.hpp>
#include <unleft/notation/notations.hpp>

#include <cstdlib>
#include <fstream>
#include <iomanip>
#include <sstream>
#include <string>
#include <vector>

namespace {

using namespace unleft::detail;

struct request {
    std::string name;
    flat_grammar g;
    std::string tokens_file;
    bool builds_tree;
};

constexpr int first_token_number = 1000;

bool is_token(const flat_grammar& g, symbol_id symbol) {
    return g.is_terminal(symbol) && symbol != g.end && !g.name(symbol).empty();
}

void write_unleft(std::ostream& out, const request& r) {
    const flat_grammar& g = r.g;
    out << "#include <languages/language.hpp>\n#include <unleft/unleft.hpp>\n#include <" << r.name << ".hpp>\n"
        << "static bool by_unleft(const sentence& tokens) {\nstatic constexpr auto parser = unleft::parser<" << r.name
        << (r.builds_tree ? ", int" : "") << ">(unleft::lossy"; // Java has two predicates
    for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
        if (is_token(g, symbol))
            out << ",\nunleft::token<" << std::quoted(g.name(symbol)) << ">(" << first_token_number + symbol << ')';
    for (production_id id = 0; r.builds_tree && id != g.written; ++id) {
        std::string pattern = std::string(g.name(g.productions[id].head)) + " ->";
        for (const symbol_id symbol : g.written_body(id)) (pattern += ' ') += g.name(symbol);
        out << ",\nunleft::on<" << std::quoted(pattern) << ">([](auto... children) { return add_node(" << id
            << ", {children...}); })";
    }
    out << ");\nreturn parser.parse_tokens(tokens, [](int token) { return token; }).has_value();\n}\n"
        << "static const bool is_entered = [] {\nrace& own = race_named(" << std::quoted(r.name) << ");\n"
        << "own.by_unleft = by_unleft;\nown.tokens_file = " << std::quoted(r.tokens_file) << ";\n"
        << "static constexpr std::pair<const char*, int> numbers[] = {";
    for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
        if (is_token(g, symbol))
            out << '{' << std::quoted(g.name(symbol)) << ", " << first_token_number + symbol << "},\n";
    out << "};\nfor (const auto& [name, number] : numbers) own.token_numbers[name] = number;\nreturn true;\n}();\n";
}

void write_bison_rules(std::ostream& out, const request& r) {
    const flat_grammar& g = r.g;
    for (production_id id = 0; id != g.written; ++id) {
        std::string children;
        out << 's' << g.productions[id].head << ':';
        for (int position = 1; const symbol_id symbol : g.written_body(id)) {
            out << " s" << symbol;
            if (g.is_rule(symbol) || !is_written_as_literal(g, symbol))
                children += "$" + std::to_string(position) + ", ";
            ++position;
        }
        if (g.productions[id].precedence_of != none) out << " %prec s" << g.productions[id].precedence_of;
        if (r.builds_tree) out << " { $$ = add_node(" << id << ", {" << children << "}); }";
        out << ";\n";
    }
}

void write_bison(std::ostream& out, const request& r) {
    const flat_grammar& g = r.g;
    out << "%code {\n#include <languages/language.hpp>\n"
        << "static int yylex(int* value, const int*& next, const int* end) { return *value = next == end ? 0 : "
           "*next++; }\n"
        << "static void yyerror(const int*&, const int*, const char*) {}\n}\n"
        << "%define api.pure full\n%define api.prefix {" << r.name << "_}\n%define api.token.prefix {" << r.name
        << "_}\n"
        << "%param {const int*& next} {const int* end}\n%start s" << g.start << '\n';
    for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
        if (g.is_terminal(symbol)) out << "%token s" << symbol << ' ' << first_token_number + symbol << '\n';
    for (int level = 1; level <= g.levels.size && !g.is_ordered; ++level) {
        out << precedence_directives[static_cast<int>(g.levels[level - 1])];
        for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
            if (g.symbols[symbol].level == level) out << " s" << symbol;
        out << '\n';
    }
    out << "%%\n";
    write_bison_rules(out, r);
    out << "%%\nstatic const bool is_entered = (race_named(" << std::quoted(r.name)
        << ").by_bison = [](const sentence& tokens) {\n"
        << "const int* next = tokens.data();\nreturn yyparse(next, next + tokens.size()) == 0;\n}, true);\n";
}

} // namespace

int main(int count, char** given) {
    const std::vector<std::string> arguments(given, given + count);
    if (count != 6) return EXIT_FAILURE;
    std::ostringstream text;
    text << std::ifstream(arguments[2]).rdbuf();
    const unleft::notation other = arguments[3] == "yacc" ? unleft::notation::yacc : unleft::notation::antlr;
    const request r{.name = arguments[1],
                    .g = read(text.str(), arguments[3] == "plain" ? unleft::notation::plain : other),
                    .tokens_file = arguments[4],
                    .builds_tree = arguments[5] == "tree"};
    if (r.g.problem) return EXIT_FAILURE;
    std::ofstream ours(r.name + ".cpp");
    write_unleft(ours, r);
    std::ofstream theirs(r.name + ".y");
    write_bison(theirs, r);
    return ours.flush() && theirs.flush() ? EXIT_SUCCESS : EXIT_FAILURE;
}
