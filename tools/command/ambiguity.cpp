// `unleft ambiguity`: sentences and their trees go to standard output, and where the trees part to standard error.
#include <command/commands.hpp>
#include <command/output.hpp>
#include <command/reading/grammar_file.hpp>
#include <command/search/searches.hpp>

#include <command/search/ambiguity_search.hpp>
#include <unleft/analysis/wildcards.hpp>
#include <unleft/check/membership.hpp>
#include <unleft/parse/plan/preparation.hpp>
#include <unleft/parse/results/tree.hpp>

#include <algorithm>

namespace unleft::command {
namespace {

using namespace detail;

class ambiguity_writer {
public:
    ambiguity_writer(const source& text, const flat_grammar& g) : text_(text), g_(g), words_(g) {
        describe_written_grammar(g, find_nullable(g), tables_);
        for (symbol_id symbol = 0; symbol <= g.symbols.size; ++symbol) tables_.terminal.push(symbol - 1);
        with_brackets_ = tables_;
        with_brackets_.is_bracket = buffer<int>(g.symbols.size, 0);
    }

    /// Trees that differ only in the helper rules of EBNF show those.
    void write(const ambiguity& found) {
        const bool look_alike = tree_text(tables_, found.trees[0]) == tree_text(tables_, found.trees[1]);
        write_result(text_.name() + ": ambiguous: " + sentence_text(g_, found.sentence) + '\n');
        for (const derivation& one : found.trees)
            write_result("  " + tree_text(look_alike ? with_brackets_ : tables_, one) + '\n');
        finish_results();

        const auto read =
            std::count_if(found.trees[0].begin(), found.trees[0].begin() + static_cast<std::ptrdiff_t>(found.parting),
                          [](item step) { return step >= 0; });
        const std::string after =
            read == 0 ? "at the start"
                      : "after `" + sentence_text(g_, {found.sentence.begin(), found.sentence.begin() + read}) + '`';
        for (const int which : {0, 1})
            if (found.reduced_by(which) != none) note_reduction(found, which, after);
    }

    /// For `tree_builder`, to which a token's kind is its symbol plus one.
    std::string_view text_of(token_kind kind, source_range /*range*/) const { return g_.name(kind - 1); }

private:
    std::string tree_text(const program& tables, const derivation& steps) const {
        tree_builder sink(tables, *this);
        for (const item step : steps) {
            if (step >= 0)
                sink.shift(step + 1, {});
            else
                sink.reduce(~step, 0, {});
        }
        return sink.take().to_string();
    }

    void note_reduction(const ambiguity& found, int which, const std::string& after) {
        const production& p = g_.productions[found.reduced_by(which)];
        text_buffer note;
        words_.write_symbol(note << after << ", the " << (which == 0 ? "first" : "second") << " tree ends `", p.head);
        words_.write_short_body(note << " ->", p);
        note << '`';
        if (found.reduced_by(1 - which) == none && found.parting != found.trees[1 - which].size())
            note << ", and the other reads on";
        write_remark(text_.heading(p.where, "note", view(note)));
    }

    const source& text_;
    const flat_grammar& g_;
    printer words_;
    program tables_; // only those of the grammar as written
    program with_brackets_;
};

/// The verdict on one sentence, unless it has several trees. Throws `bad_input` if it has none.
std::string examine_one(const flat_grammar& g, ambiguity_search& search, const std::string& text) {
    const buffer<symbol_id> words = read_terminals(g, text, find_symbol(g, any_other_token, true));
    terminal_string sentence(words.begin(), words.end());
    if (const auto unknown = std::ranges::find(sentence, none); unknown != sentence.end())
        throw bad_input(
            "unleft: error: word " + std::to_string(unknown - sentence.begin() + 1) +
            " of --sentence is no terminal\n  name terminals as the grammar does, with spaces between them\n");
    using verdict = ambiguity_search::verdict;
    verdict found = search.examine(sentence);
    if (found == verdict::no_tree && g.end != none) {
        sentence.push_back(g.end);
        found = search.examine(sentence);
    }
    if (found == verdict::no_tree)
        throw bad_input("unleft: error: the sentence has no tree\n  `unleft parse` shows where it goes wrong\n");
    if (found == verdict::too_many_to_tell) return "no second tree found, but there were too many to look at";
    return found == verdict::one_tree ? "the sentence has one tree" : "the sentence has more than one tree";
}

/// Whether the sentence names a class or a literal of `written` that is no terminal of `searched`.
bool names_group(const flat_grammar& searched, const flat_grammar& written, const std::string& sentence) {
    return std::ranges::any_of(read_terminals(written, sentence),
                               [&](symbol_id word) { return searched.is_rule(word); });
}

std::string search_all(ambiguity_search& search) {
    search.run();
    const std::size_t count = search.found.size();
    const std::string among = " found in " + extent_text(search.extent);
    if (count == 0) return "no ambiguity" + among + "; that is no proof";
    return std::to_string(count) + (count == 1 ? " ambiguity" : " ambiguities") + among +
           (count == limits::ambiguities ? "; the search stops at so many" : "");
}

} // namespace

int run_ambiguity(const arguments& args) {
    const grammar_file file = load(args.files.front(), args);
    flat_grammar g = searched_grammar(file);
    if (args.sentence && names_group(g, file.grammar, *args.sentence)) {
        g = file.grammar;
        write_out_over_all_tokens(g);
    }
    if (find_productive(g)[g.start] == none)
        write_remark(file.text.heading(g.symbols[g.start].where, "warning", "the start symbol derives no sentence"));

    ambiguity_search search(g, ambiguity_search::usual_budget.times(args.effort));
    const std::string verdict = args.sentence ? examine_one(g, search, *args.sentence) : search_all(search);
    ambiguity_writer writer(file.text, g);
    for (const ambiguity& found : search.found) writer.write(found);
    write_result(file.text.name() + ": " + verdict + '\n');
    return search.found.empty() ? status_fine : status_failed;
}

} // namespace unleft::command
