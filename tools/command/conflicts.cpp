// The conflicts of `check --ll1` and `check --predictive`, with the inputs that lead to them.
#include <command/conflicts.hpp>
#include <command/limits.hpp>

#include <command/output.hpp>

#include <unleft/analysis/disjoint_terminals.hpp>
#include <unleft/check/indecision.hpp>
#include <unleft/parse/plan/planning.hpp>

#include <algorithm>
#include <map>
#include <set>

namespace unleft::command {
namespace {

using namespace detail;

planning plan_of(const flat_grammar& g, bool keeps_factoring) {
    return finished(planning(g, {.end = g.end, .keeps_factoring = keeps_factoring}));
}

/// A program read as a grammar again, so that its indecisions become LL(1) conflicts. Its terminals are the token
/// kinds from 1 on, and its first productions are the alternatives.
class program_grammar {
public:
    flat_grammar g;
    buffer<conflict> conflicts; // one for each indecision

    program_grammar(const program& p, slice<indecision> found) : first_rule_(p.terminal.size - 1) {
        for (token_kind kind = 1; kind != p.terminal.size; ++kind)
            g.add_symbol(g.names.intern(p.name(p.terminal[kind])), role::bare, nowhere);
        for (const rule_entry& rule : p.rules) add_rule(rule.first, rule.end - rule.first);
        g.start = first_rule_;

        // An operand can stop wherever an empty rule right behind it would be followed by the token.
        std::map<int, symbol_id> stop_after;
        for (const indecision& one : found)
            if (one.call != none && !stop_after.contains(one.call))
                stop_after[one.call] = add_rule(p.alternatives.size + static_cast<int>(stop_after.size()), 1);
        for (int rule = 0; rule != p.rules.size; ++rule)
            for (int alternative = p.rules[rule].first; alternative != p.rules[rule].end; ++alternative)
                add_production(p, first_rule_ + rule, p.alternatives[alternative].code, stop_after);
        for (symbol_id stop = first_rule_ + p.rules.size; stop != g.symbols.size; ++stop)
            g.productions.push(g.empty_production(stop));

        for (const indecision& one : found) {
            const production_id stop = one.call == none ? none : g.symbols[stop_after[one.call]].first;
            if (!one.reads_past_the_end)
                conflicts.push(stop == none ? conflict{one.alternatives[0], one.alternatives[1], one.token}
                                            : conflict{stop, stop, one.token});
        }
    }

private:
    symbol_id add_rule(production_id first, int count) {
        const symbol_id rule = g.add_symbol(g.names.intern(""), role::rule, nowhere);
        g.symbols[rule].first = first;
        g.symbols[rule].count = count;
        g.rules.push(rule);
        return rule;
    }

    void add_production(const program& p, symbol_id head, int at, const std::map<int, symbol_id>& stop_after) {
        const int begin = g.items.size;
        for (; p.code[at].what != operation::end; ++at) {
            const instruction& step = p.code[at];
            if (step.what == operation::shift && step.operand != end_token) g.items.push(step.operand - 1);
            if (step.is_call()) g.items.push(first_rule_ + step.operand);
            if (stop_after.contains(at)) g.items.push(stop_after.at(at));
        }
        g.productions.push(g.body_since(begin, g.empty_production(head)));
    }

    symbol_id first_rule_;
};

/// The planner copies a rule's productions for each rule that can begin with it, and their conflicts with them.
buffer<indecision> distinct_indecisions(const program& p) {
    const auto search = finished(indecision_search(p, 10 * limits::reports));
    std::set<std::pair<production_id, production_id>> known;
    buffer<indecision> distinct;
    for (const indecision& one : search.found)
        if (distinct.size != limits::reports && known.emplace(one.moves[0].production, one.moves[1].production).second)
            distinct.push(one);
    return distinct;
}

int write_indecisions(const source& text, const flat_grammar& g, const program& p) {
    const buffer<indecision> found = distinct_indecisions(p);
    const program_grammar as_run(p, found.all());
    const first_follow sets = find_first_follow(as_run.g);
    text.refuse_if(sets.problem);
    const std::vector<std::string> notes = notes_on_inputs(as_run.g, sets, as_run.conflicts.all());
    auto note = notes.begin();
    printer words(g);
    for (const indecision& one : found) {
        const diagnostic reason = indecision_report(g, p, words).describe(one);
        write_remark(text.report(reason));
        if (!one.reads_past_the_end) write_remark(text.heading(reason.where, "note", *note++));
    }
    return found.size;
}

int report_indecisions(const source& text, const flat_grammar& g, const planning& plan) {
    if (plan.result().is_predictive) return 0;
    return std::max(1, write_indecisions(text, g, g.is_ordered ? plan_of(g, true).result() : plan.result()));
}

} // namespace

std::vector<std::string> notes_on_inputs(const flat_grammar& g, const first_follow& sets, slice<conflict> conflicts) {
    constexpr int most_characters = 400; // of an input, so that a note stays a few lines
    if (conflicts.empty()) return {};
    std::map<int, std::vector<int>> by_follower; // each follower needs contexts of its own
    for (int index = 0; index != conflicts.size; ++index)
        by_follower[follower_in(g, sets, conflicts[index])].push_back(index);

    const auto sentences = finished(shortest_sentences(g));
    std::vector<std::string> notes(static_cast<std::size_t>(conflicts.size));
    for (const auto& [follower, indices] : by_follower) {
        const auto contexts = finished(shortest_contexts(g, sentences, context_sides::before, &sets, follower));
        for (const int index : indices) {
            const text_buffer input = input_leading_to(g, sets, sentences, contexts, conflicts[index], most_characters);
            notes[static_cast<std::size_t>(index)] =
                input.empty() ? "no sentence of the start symbol leads to it"
                              : "a shortest input that leads to it: " + std::string(view(input));
        }
    }
    return notes;
}

int report_ll1_conflicts(const grammar_file& file, const std::function<bool(symbol_id)>& is_skipped) {
    const flat_grammar g = with_disjoint_terminals(file.grammar);
    file.text.refuse_if(g.problem);
    const first_follow sets = find_first_follow(g);
    file.text.refuse_if(sets.problem);
    buffer<conflict> found;
    for (const symbol_id rule : file.grammar.rules)
        if (!is_skipped(rule) && found.size < limits::reports) find_conflicts(g, sets, rule, found, limits::reports);
    const std::vector<std::string> notes = notes_on_inputs(g, sets, found.all());
    printer words(file.grammar);
    for (int index = 0; index != found.size; ++index) {
        const diagnostic conflict = describe_conflict(g, sets, words, found[index]);
        write_remark(file.text.report(conflict) +
                     file.text.heading(conflict.where, "note", notes[static_cast<std::size_t>(index)]));
    }
    return found.size;
}

int report_indecisions(const grammar_file& file, int& warnings) {
    flat_grammar g = file.grammar;
    write_out_over_all_tokens(g);
    const planning plan = plan_of(g, false);
    file.text.refuse_if(plan.problem);
    write_warnings(file.text, plan.warnings());
    warnings += plan.warnings().size();
    if (!plan.result().is_predictive || !is_parsed_by_characters(g)) return report_indecisions(file.text, g, plan);

    // The text must first be cut into terminals, and precedence has no say in that.
    g = with_disjoint_terminals(without_precedence(std::move(g)));
    file.text.refuse_if(g.problem);
    const planning cutting = plan_of(g, false);
    file.text.refuse_if(cutting.problem);
    return report_indecisions(file.text, g, cutting);
}

std::optional<program> parser_for(const flat_grammar& g) {
    const planning plan = plan_of(g, false);
    return plan.problem ? std::nullopt : std::optional(plan.result());
}

} // namespace unleft::command
