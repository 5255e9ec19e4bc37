#pragma once

#include <helpers/files.hpp>

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/notation/common/builder.hpp>

#include <doctest/doctest.h>

#include <set>
#include <sstream>
#include <string>
#include <vector>

namespace unleft::test {

/// One parser by Bison for several grammars as written. It gives a tree as `(rule . (rule .))`, or `error`.
class bison_judge {
public:
    using sentence = std::vector<detail::symbol_id>;

    /// `tables` is `lalr` or `ielr`.
    bison_judge(const std::vector<detail::flat_grammar>& grammars, const std::string& tables) {
        std::ostringstream file;
        file << prologue << "%define lr.type " << tables << '\n';
        for (const detail::flat_grammar& g : grammars) declare(file, g);
        file << "%%\n";
        for (std::size_t number = 0; number != grammars.size(); ++number)
            file << "line: choose" << number << ' ' << name(number, grammars[number].start) << " { tree = $2; };\n";
        for (std::size_t number = 0; number != grammars.size(); ++number)
            for (detail::production_id id = 0; id != grammars[number].written; ++id)
                write_production(file, grammars[number], number, id);
        folder_.write("judge.y", file.str() + epilogue);

        const process_result made =
            run_shell(folder_, "bison -Wnone --report=state -o judge.c judge.y && "
                               "cc -o judge judge.c && sed -n '/\\[reduce using/p' judge.output");
        REQUIRE_MESSAGE(made.status == 0, made.err);
        std::istringstream conflicts(made.out);
        for (std::string line; std::getline(conflicts, line);)
            in_conflict_.insert(std::stoul(line.substr(line.rfind('_') + 1)));
    }

    /// Whether precedence has left a conflict in this grammar.
    bool has_conflict(std::size_t number) const { return in_conflict_.contains(number); }

    void ask(std::size_t number, const sentence& terminals) {
        questions_ += std::to_string(first_code_[number]);
        for (const detail::symbol_id terminal : terminals)
            questions_ += ' ' + std::to_string(first_code_[number] + 1 + terminal);
        questions_ += " 0\n";
    }

    /// A line for each question.
    std::string answers() const { return run_shell(folder_, "./judge", questions_).out; }

private:
    static constexpr const char* prologue = R"(%{
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
static char space[1 << 26];
static size_t used;
static char* tree;
static int token;
static char* node(const char* format, ...) {
    va_list children;
    char* text = space + used;
    va_start(children, format);
    used += (size_t)vsprintf(text, format, children) + 1;
    va_end(children);
    return text;
}
static int yylex(void) { if (scanf("%d", &token) != 1) exit(0); return token; }
static void yyerror(const char* message) { (void)message; }
%}
%define api.value.type {char*}
)";

    static constexpr const char* epilogue = R"(%%
int main(void) {
    for (;; used = 0) {
        puts(yyparse() == 0 ? tree : "error");
        while (token != 0) yylex();
    }
}
)";

    static std::string name(std::size_t number, detail::symbol_id symbol) {
        return "s" + std::to_string(symbol) + "_" + std::to_string(number);
    }

    void declare(std::ostream& file, const detail::flat_grammar& g) {
        const std::size_t number = first_code_.size();
        first_code_.push_back(next_code_);
        file << "%token choose" << number << ' ' << next_code_++ << '\n';
        for (detail::symbol_id symbol = 0; symbol != g.symbols.size; ++symbol, ++next_code_)
            if (g.is_terminal(symbol)) file << "%token " << name(number, symbol) << ' ' << next_code_ << '\n';
        for (int level = 1; level <= g.levels.size; ++level) {
            file << detail::precedence_directives[static_cast<int>(g.levels[level - 1])];
            for (detail::symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
                if (g.symbols[symbol].level == level) file << ' ' << name(number, symbol);
            file << '\n';
        }
    }

    static void write_production(std::ostream& file, const detail::flat_grammar& g, std::size_t number,
                                 detail::production_id id) {
        const detail::production& p = g.productions[id];
        std::string format = "(" + std::string(g.name(p.head));
        std::string arguments;
        file << name(number, p.head) << ':';
        int position = 0;
        for (const detail::symbol_id symbol : g.written_body(id)) {
            file << ' ' << name(number, symbol);
            format += g.is_terminal(symbol) ? " ." : " %s";
            if (++position; g.is_rule(symbol)) arguments += ", $" + std::to_string(position);
        }
        if (p.precedence_of != detail::none) file << " %prec " << name(number, p.precedence_of);
        file << " { $$ = node(\"" << format << ")\"" << arguments << "); };\n";
    }

    scratch_folder folder_;
    std::vector<int> first_code_; // by grammar: the token that chooses it, which its terminals follow
    int next_code_ = 1000;
    std::set<std::size_t> in_conflict_;
    std::string questions_;
};

} // namespace unleft::test
