#include <helpers/grammars.hpp>

#include <unleft/notation/plain/print_job.hpp>
#include <unleft/rewrite/left_factor.hpp>
#include <unleft/rewrite/levels/levels_first.hpp>

namespace unleft::test {

using detail::flat_grammar;

flat_grammar grammar_of(const std::string& text, notation written_in) {
    return detail::read(text, written_in);
}

flat_grammar rewrite(const flat_grammar& g, const detail::rewrite_options& options) {
    return detail::without_left_recursion(g, options);
}

flat_grammar factor(const flat_grammar& g) {
    return detail::left_factored(g);
}

std::string text_of(const detail::diagnostic& problem) {
    if (!problem) return "";
    return "error: " + std::to_string(problem.where.line) + ": " + std::string(view(problem.message)) + "; " +
           std::string(view(problem.fix));
}

std::string text_of(const flat_grammar& g) {
    return g.problem ? text_of(g.problem) : std::string(view(detail::print(g)));
}

std::string rules_of(const std::string& text, notation written_in) {
    return text_of(grammar_of(text, written_in));
}

std::string rewritten(const std::string& text, const detail::rewrite_options& options) {
    return text_of(rewrite(grammar_of(text), options));
}

int size_of(const flat_grammar& g) {
    REQUIRE(text_of(g.problem).empty());
    return g.size_of(g.rules.all());
}

simple_grammar simplified(const flat_grammar& g) {
    const auto terminal = [&](detail::symbol_id symbol) {
        const std::string_view name = g.name(symbol);
        return ~(name.size() == 1 && name[0] >= 'a' && name[0] <= 'z' ? name[0] - 'a' : 26 + symbol);
    };
    simple_grammar simple;
    simple.names.resize(static_cast<std::size_t>(g.symbols.size));
    for (const detail::symbol_id rule : g.rules) {
        const auto head = static_cast<std::size_t>(rule);
        simple.names[head] = g.name(rule);
        for (const detail::production& p : g.alternatives_of(rule)) {
            simple.productions.push_back({.head = head, .body = {}});
            for (const detail::item it : g.body(p))
                if (it >= 0) simple.productions.back().body.push_back(g.is_rule(it) ? it : terminal(it));
        }
    }
    return simple;
}

std::string repeated(const std::string& pattern, int from, int to) {
    std::string out;
    for (int number = from; number <= to; ++number) {
        for (const char* at = pattern.c_str(); *at != '\0'; ++at) {
            if (*at != '$') {
                out += *at;
                continue;
            }
            const int step = (at[1] == '+' ? 1 : 0) - (at[1] == '-' ? 1 : 0);
            out += std::to_string(number + step);
            at += step == 0 ? 0 : 1;
        }
    }
    return out;
}

} // namespace unleft::test
