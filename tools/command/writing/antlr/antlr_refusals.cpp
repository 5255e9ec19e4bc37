#include <command/writing/antlr/antlr_refusals.hpp>

#include <command/writing/rule_shapes.hpp>
#include <unleft/grammar/end_search.hpp>
#include <unleft/lex/rules/token_compiler.hpp>

#include <algorithm>
#include <set>

namespace unleft::command {
namespace {

using detail::pattern_operation;

/// Whether the loop whose last step is `last` can go round without taking a character of the text.
bool is_idle_loop(const detail::token_program& program, int last, detail::empty_matches<>& empty) {
    const detail::pattern_step& back = program.code[last];
    const int first = last + (back.what == pattern_operation::jump ? back.first : std::min(back.first, back.second));
    std::set<int> seen;
    for (std::vector<int> pending{first}; !pending.empty();) {
        const int at = pending.back();
        pending.pop_back();
        if (at == last) return true;
        if (!seen.insert(at).second) continue;
        const detail::pattern_step& step = program.code[at];
        const bool is_inside = at >= first && at < last; // and not in a rule that the loop calls
        const auto reach = [&](int next) {
            if (!is_inside || next <= last) pending.push_back(next);
        };
        if (step.what == pattern_operation::character && step.first == detail::end_of_text) return true;
        if (step.what == pattern_operation::call) {
            pending.push_back(program.entries[step.first]);
            if (empty.of(program, program.entries[step.first]) == detail::emptiness::possible) reach(at + 1);
        } else if (step.what >= pattern_operation::split && step.what <= pattern_operation::jump) {
            reach(at + step.first);
            if (step.what != pattern_operation::jump) reach(at + step.second);
        }
    }
    return false;
}

bool ends_loop(const detail::pattern_step& step) {
    return step.what >= pattern_operation::split && step.what <= pattern_operation::jump &&
           std::min(step.first, step.second) < 0;
}

} // namespace

std::vector<detail::diagnostic> lexer_refusals(const grammar_file& file) {
    const detail::flat_grammar& g = file.grammar;
    std::vector<detail::diagnostic> found;
    if (g.lexer_lexemes.empty()) return found;
    const auto compiled =
        detail::finished(detail::token_compiler(g, file.text.text(), detail::buffer<int>(g.symbols.size, 0), {}));
    if (view(compiled.problem().message).ends_with("left recursion")) {
        found.push_back(compiled.problem());
        found.back().kind = detail::fault::left_recursive;
    }
    if (compiled.problem()) return found;

    const detail::token_program& program = compiled.result();
    detail::empty_matches<> empty;
    int end = program.code.size;
    for (int index = g.token_rules.size - 1; index >= 0; --index) {
        if (program.entries[index] == detail::none) continue;
        bool is_refused = false;
        for (; end > program.entries[index]; --end)
            is_refused = is_refused || (ends_loop(program.code[end - 1]) && is_idle_loop(program, end - 1, empty));
        if (is_refused)
            found.emplace_back().report(detail::fault::bad_pattern, g.token_rules[index].where,
                                        "ANTLR refuses the lexer rule `{0}`, which repeats what can be empty or `EOF`",
                                        "let each turn of the loop take a character",
                                        {g.names[g.token_rules[index].name]});
    }
    std::ranges::reverse(found);
    return found;
}

std::vector<detail::diagnostic> loops_over_end(const detail::flat_grammar& written,
                                               const detail::flat_grammar& result) {
    std::vector<detail::diagnostic> found;
    const detail::witnesses nullable = find_nullable(written);
    detail::end_search ends(written, nullable);
    const auto meets_end = [&](const detail::production& p) { return ends.finds_end_in(p); };
    for (const detail::symbol_id rule : written.rules)
        if (written.symbols[rule].kind == detail::role::star && !has_changed(written, result, rule) &&
            std::ranges::any_of(written.alternatives_of(rule), meets_end))
            found.emplace_back().report(
                detail::fault::unsupported, written.symbols[rule].where,
                "ANTLR refuses this repetition, as it can begin with `{0}`",
                "put `{0}` after the repetition, or write the repetition as a rule that ends in itself",
                {written.name(written.end)});
    return found;
}

} // namespace unleft::command
