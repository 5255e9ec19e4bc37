// `unleft explain`: the steps that the rewrite logged, as one would write them on paper.
#include <command/commands.hpp>
#include <command/limits.hpp>
#include <command/ll1_table.hpp>
#include <command/output.hpp>
#include <command/reading/grammar_file.hpp>
#include <command/rewriting/rewrites.hpp>

#include <unleft/analysis/cycles.hpp>
#include <unleft/analysis/ll1.hpp>

#include <set>

namespace unleft::command {
namespace {

using detail::flat_grammar;
using detail::logged_step;
using detail::step_kind;
using detail::symbol_id;

/// A step with what was logged after it.
struct whole_step {
    step_kind kind;
    symbol_id rule;
    std::vector<symbol_id> mentioned;
    std::vector<logged_step> changes;
};

std::vector<whole_step> whole_steps(const detail::buffer<logged_step>& log) {
    std::vector<whole_step> steps;
    for (const logged_step& entry : log) {
        if (entry.kind == step_kind::mentioned)
            steps.back().mentioned.push_back(entry.rule);
        else if (entry.kind == step_kind::changed)
            steps.back().changes.push_back(entry);
        else
            steps.push_back({.kind = entry.kind, .rule = entry.rule, .mentioned = {}, .changes = {}});
    }
    std::erase_if(steps, [](const whole_step& step) { return step.changes.empty() && step.mentioned.empty(); });
    return steps;
}

/// Writes about a rewritten grammar, which still holds every production that it has had.
class explanation {
public:
    explicit explanation(const flat_grammar& result) : g_(result), words_(result) {}

    void write_rules(const char* title, const flat_grammar& version) {
        write_result(title);
        if (version.start != version.rules[0]) write_result("    %start " + spelled(version.start) + '\n');
        for (const symbol_id rule : version.rules)
            write_rule(rule, version.symbols[rule].first, version.symbols[rule].count);
    }

    static void write_cycles(const flat_grammar& written) {
        const detail::digraph cycles = detail::find_cycles(written, detail::find_left_corners(written),
                                                           detail::recursion::any, written.rules.size);
        write_result(cycles.size() == 0 ? "\nThere is no left recursion.\n" : "\nLeft recursion\n");
        for (int index = 0; index != cycles.size(); ++index) {
            const detail::diagnostic cycle = detail::describe_cycle(written, cycles.successors(index),
                                                                    detail::fault::left_recursive, "    {1}\n", "");
            write_result(view(cycle.message));
        }
    }

    void write_steps(const std::vector<whole_step>& steps) {
        int number = 0;
        for (const whole_step& step : steps) {
            write_result('\n' + std::to_string(++number) + ". " + sentence_for(step) + '\n');
            for (const logged_step& change : step.changes) write_rule(change.rule, change.first, change.count);
        }
    }

    void write_sets() {
        const detail::first_follow sets = detail::find_first_follow(g_);
        const std::string_view end = name_for_end(g_);
        write_result("\nFIRST\n");
        for (const symbol_id rule : g_.rules)
            write_set("FIRST", rule, sets, sets.first(rule), sets.corners.is_nullable(rule) ? "ε" : "");
        write_result("\nFOLLOW\n");
        for (const symbol_id rule : g_.rules)
            write_set("FOLLOW", rule, sets, sets.follow(rule),
                      detail::has(sets.follow(rule), detail::first_follow::end_of_input) ? end : "");
    }

private:
    std::string spelled(symbol_id symbol) {
        detail::text_buffer name;
        words_.write_symbol(name, symbol);
        return std::string(view(name));
    }

    /// Each once.
    std::string listed(const std::vector<symbol_id>& rules) {
        std::string names;
        std::set<symbol_id> seen;
        for (const symbol_id rule : rules)
            if (seen.insert(rule).second) names += (names.empty() ? "" : ", ") + spelled(rule);
        return names;
    }

    std::string sentence_for(const whole_step& step) {
        const std::string rule = step.rule == detail::none ? "" : spelled(step.rule);
        const std::string others = listed(step.mentioned);
        switch (step.kind) {
            case step_kind::order: return "Order the rules: " + others;
            case step_kind::substitute: return "Substitute " + others + " into " + rule;
            case step_kind::direct: return "Remove the direct left recursion of " + rule;
            case step_kind::drop_self: return "Drop " + rule + " -> " + rule + ", which adds no sentence";
            case step_kind::split_empty: return "Split off the empty derivations that hide recursion";
            case step_kind::collapse: return "Collapse " + others + ", which derive each other";
            case step_kind::too_large: return "Do not substitute in " + others + ", as that makes the rules too large";
            case step_kind::factor: return "Left-factor these rules";
            case step_kind::gather: return "Gather the alternatives that are not recursive";
            case step_kind::levels: return "Give each level of precedence in " + rule + " a rule";
            case step_kind::write_out:
                return others.empty() ? "In " + rule + ", keep one of the alternatives that have the same symbols"
                                      : "Write out " + others + " in " + rule + ", and factor it";
            case step_kind::reorder: return "Put what goes on before what stops";
            default: return "Apply the left-corner transform to " + rule;
        }
    }

    void write_rule(symbol_id rule, detail::production_id first, int count) {
        detail::text_buffer line;
        words_.write_rule(line << "    ", rule, g_.productions.part(first, first + count));
        write_result(view(line << '\n'));
    }

    void write_set(const char* name, symbol_id rule, const detail::first_follow& sets, const detail::set_word* set,
                   std::string_view last) {
        detail::text_buffer line;
        line << "    " << name << '(' << spelled(rule) << ") = {";
        for (const int element : sets.first_sets.elements(set))
            if (element != detail::first_follow::end_of_input) words_.write_next_symbol(line, sets.terminals[element]);
        if (!last.empty()) line << ' ' << last;
        write_result(view(line << " }\n"));
    }

    const flat_grammar& g_;
    detail::printer words_;
};

} // namespace

int run_explain(const arguments& args) {
    const grammar_file file = load(args.files.front(), args);
    detail::buffer<logged_step> log;
    const flat_grammar result = args.top_down ? rewritten_top_down(file, args, &log) : rewritten(file, args, &log);

    explanation paper(result);
    paper.write_rules("Grammar\n", file.grammar);
    explanation::write_cycles(file.grammar);
    paper.write_steps(whole_steps(log));
    if (!result.is_as_written) paper.write_rules("\nResult\n", result);
    if (const long long rules = result.rules.size; rules * (result.symbols.size - rules) > limits::explained_entries) {
        write_result(
            "\nFIRST, FOLLOW and the LL(1) table are left out, as the grammar has too many rules and terminals.\n");
    } else {
        paper.write_sets();
        write_ll1_table(result);
    }
    return status_fine;
}

} // namespace unleft::command
