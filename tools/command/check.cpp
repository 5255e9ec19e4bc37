// `unleft check`: the findings go to standard error, and a verdict on each file to standard output.
#include <command/commands.hpp>
#include <command/conflicts.hpp>
#include <command/likely_typos.hpp>
#include <command/limits.hpp>
#include <command/output.hpp>
#include <command/reading/grammar_file.hpp>
#include <command/writing/antlr/antlr_refusals.hpp>
#include <command/writing/ebnf/gbnf_refusals.hpp>

#include <unleft/analysis/cycles.hpp>
#include <unleft/analysis/derivable.hpp>
#include <unleft/notation/plain/plain_writer.hpp>

#include <algorithm>
#include <iterator>
#include <vector>

namespace unleft::command {
namespace {

using detail::production_id;
using detail::symbol_id;

constexpr std::string_view what_antlr_accepts =
    "ANTLR needs the rule's name first, with no bracket or code before it "
    "and no arguments, then more input that cannot begin with EOF, and a base case";

std::string counted(int count, const std::string& thing) {
    return (count >= limits::reports ? "at least " : "") + std::to_string(count) + ' ' + thing +
           (count == 1 ? "" : "s");
}

class file_check {
public:
    file_check(const grammar_file& file, const arguments& args)
        : file_(file), g_(file.grammar), args_(args), corners_(detail::find_left_corners(g_)),
          groups_(detail::members_in_order(g_.rules.all(), corners_)), words_(g_),
          is_reported_(corners_.parts.size(), 0), warnings_(g_.warnings.size()) {}

    int run() {
        const bool forbids_recursion = !args_.predictive || args_.ll1 || args_.allow_direct;
        const std::vector<detail::diagnostic> of_tool =
            forbids_recursion ? refusals_of_tool() : std::vector<detail::diagnostic>();
        const auto in_lexer =
            static_cast<int>(std::ranges::count(of_tool, detail::fault::left_recursive, &detail::diagnostic::kind));
        const bool is_refused = std::ssize(of_tool) != in_lexer;
        const int groups = forbids_recursion ? report_cycles() + in_lexer : 0;
        for (const detail::diagnostic& found : of_tool) write_remark(file_.text.report(found));
        const int conflicts = args_.ll1 ? report_conflicts() : 0;
        const int indecisions = args_.predictive ? report_indecisions(file_, warnings_) : 0;
        warn_of_useless_rules();
        warn_of_typos();

        std::string verdict;
        if (groups != 0)
            verdict += ", " + counted(groups, "left-recursive group");
        else if (forbids_recursion)
            verdict += corners_.is_left_recursive() ? ", only direct left recursion" : ", no left recursion";
        if (is_refused) verdict.append(", refused by ").append(tool());
        const bool fails_ll1 = args_.ll1 && (conflicts != 0 || corners_.is_left_recursive());
        if (args_.ll1) verdict += fails_ll1 ? ", not LL(1)" : ", LL(1)";
        if (conflicts != 0) verdict += ", " + counted(conflicts, "conflict");
        if (args_.predictive) verdict += indecisions != 0 ? ", not predictive" : ", predictive";
        if (indecisions != 0) verdict += ", " + counted(indecisions, "conflict");
        if (warnings_ != 0) verdict += ", " + counted(warnings_, "warning");
        write_result(file_.text.name() + ':' + verdict.substr(1) + '\n');
        finish_results(); // so that it stays beside its findings

        const bool fails = groups != 0 || is_refused || fails_ll1 || indecisions != 0;
        return fails || (args_.werror && warnings_ != 0) ? status_failed : status_fine;
    }

private:
    std::string_view tool() const { return file_.written_in == notation::gbnf ? "llama.cpp" : "ANTLR"; }

    /// A left-recursive lexer rule is a finding for any check of recursion.
    std::vector<detail::diagnostic> refusals_of_tool() const {
        if (file_.written_in == notation::gbnf) return gbnf_refusals(file_);
        std::vector<detail::diagnostic> found = lexer_refusals(file_);
        if (args_.allow_direct)
            std::ranges::move(loops_over_end(g_, g_), std::back_inserter(found));
        else
            std::erase_if(found, [](const auto& problem) { return problem.kind != detail::fault::left_recursive; });
        return found;
    }

    int report_cycles() {
        const detail::recursion wanted = args_.allow_direct ? detail::recursion::indirect : detail::recursion::any;
        const detail::digraph cycles = detail::find_cycles(g_, corners_, wanted, limits::reports);
        detail::buffer<int> is_on_cycle(g_.symbols.size, 0);
        for (const production_id id : cycles.targets) is_on_cycle[g_.productions[id].head] = 1;
        for (int index = 0; index != cycles.size(); ++index) {
            const detail::slice<production_id> cycle = cycles.successors(index);
            write_remark(file_.text.report(
                detail::describe_cycle(g_, cycle, detail::fault::left_recursive, detail::left_recursion_found,
                                       "run `unleft rewrite`, or begin one of these rules with something else")));
            for (int step = 0; step != std::min(cycle.size, detail::most_rules_shown); ++step) note_step(cycle[step]);
            const symbol_id first = g_.productions[cycle[0]].head;
            if (args_.allow_direct && cycle.size == 1)
                write_remark(file_.text.heading(g_.productions[cycle[0]].where, "note", what_antlr_accepts));
            is_reported_[corners_.parts.of[first]] = 1;
            note_other_members(first, is_on_cycle);
        }
        return cycles.size();
    }

    void note_step(production_id id) {
        const detail::production& p = g_.productions[id];
        detail::text_buffer step;
        words_.write_symbol(step, p.head);
        words_.write_short_body(step << " ->", p);
        const symbol_id first = g_.left_edge(p);
        if (corners_.parts.of[first] != corners_.parts.of[p.head])
            step << ", where `" << g_.name(first) << "` can be empty";
        write_remark(file_.text.heading(p.where, "note", view(step)));
    }

    void note_other_members(symbol_id first, const detail::buffer<int>& is_on_cycle) const {
        std::string names;
        int count = 0;
        for (const symbol_id member : groups_.successors(corners_.parts.of[first]))
            if (is_on_cycle[member] == 0 && ++count <= detail::most_rules_shown)
                names.append(count == 1 ? "`" : ", `").append(g_.name(member)).append("`");
        if (count > detail::most_rules_shown)
            names += " and " + std::to_string(count - detail::most_rules_shown) + " more";
        if (count != 0)
            write_remark(file_.text.heading(g_.symbols[first].where, "note", "the same group also holds " + names));
    }

    /// A rule whose recursion has been reported is left out: its conflicts would say the same again.
    int report_conflicts() {
        return report_ll1_conflicts(file_, [&](symbol_id rule) { return is_reported_[corners_.parts.of[rule]] != 0; });
    }

    /// ANTLR can start at any rule, and one that ends in `EOF` is meant for that.
    detail::buffer<symbol_id> entry_rules() const {
        detail::buffer<symbol_id> entries(1, g_.start);
        if (file_.written_in != notation::antlr || g_.end == detail::none) return entries;
        for (const symbol_id rule : g_.rules)
            if (rule != g_.start && !g_.is_bracket(rule) && can_end_input(rule)) entries.push(rule);
        return entries;
    }

    bool can_end_input(symbol_id rule) const {
        std::vector<symbol_id> pending{rule};
        while (!pending.empty()) {
            const detail::slice<detail::production> alternatives = g_.alternatives_of(pending.back());
            pending.pop_back();
            for (const detail::production& p : alternatives) {
                if (g_.length(p) == 0) continue;
                const symbol_id last = g_.body(p)[g_.length(p) - 1];
                if (last == g_.end) return true;
                const detail::role kind = g_.symbols[last].kind;
                if (kind == detail::role::group || kind == detail::role::option) pending.push_back(last);
            }
        }
        return false;
    }

    void warn_of_useless_rules() {
        const detail::witnesses productive = detail::find_productive(g_);
        const detail::buffer<int> reached = detail::find_reachable_from(g_, entry_rules());
        for (const symbol_id rule : g_.rules) {
            if (g_.is_bracket(rule)) continue;
            if (productive[rule] == detail::none)
                warn(rule, '`' + std::string(g_.name(rule)) + "` derives no sentence; give it a base case");
            else if (reached[rule] == 0)
                warn(rule, '`' + std::string(g_.name(rule)) +
                               "` cannot be reached from the start symbol; use it, remove it, or give --start");
        }
    }

    /// Where tokens are declared, the reader has refused every undefined name already.
    void warn_of_typos() {
        if (file_.written_in == notation::yacc || file_.written_in == notation::antlr ||
            file_.text.text().find("%token") != std::string::npos)
            return;
        typo_search typos(g_);
        for (symbol_id symbol = 0; symbol != g_.symbols.size; ++symbol)
            if (const std::string doubt = typos.doubt_about(symbol); !doubt.empty()) warn(symbol, doubt);
    }

    void warn(symbol_id symbol, const std::string& message) {
        if (warnings_ >= limits::reports) return;
        ++warnings_;
        write_remark(file_.text.heading(g_.symbols[symbol].where, "warning", message));
    }

    const grammar_file& file_;
    const detail::flat_grammar& g_;
    const arguments& args_;
    detail::left_corners corners_;
    detail::digraph groups_;
    detail::printer words_;
    detail::buffer<int> is_reported_; // by component
    int warnings_;
};

} // namespace

int run_check(const arguments& args) {
    int status = status_fine;
    for (const std::string& path : args.files) {
        try {
            status = std::max(status, file_check(load(path, args), args).run());
        } catch (const bad_input& error) {
            write_remark(error.what());
            status = status_bad_input;
        }
    }
    return status;
}

} // namespace unleft::command
