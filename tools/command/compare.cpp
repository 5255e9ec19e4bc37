// `unleft compare`: pairs the terminals of two grammars, and searches for a sentence that only one derives.
#include <command/commands.hpp>
#include <command/conflicts.hpp>
#include <command/output.hpp>
#include <command/reading/grammar_file.hpp>
#include <command/rewriting/rewrites.hpp>
#include <command/search/searches.hpp>

#include <command/search/comparison.hpp>
#include <command/writing/legal_names.hpp>
#include <unleft/analysis/declared_precedence.hpp>
#include <unleft/analysis/wildcards.hpp>
#include <unleft/rewrite/left_factor.hpp>

#include <algorithm>
#include <map>

namespace unleft::command {
namespace {

using namespace detail;

class grammar_pair {
public:
    explicit grammar_pair(const arguments& args) : args_(args) {
        pair_terminals();
        if (has_wildcards(g(0)) || has_wildcards(g(1))) {
            write_out_wildcards_of_both();
            pair_terminals();
        }
        if (is_parsed_by_characters(g(0)) || is_parsed_by_characters(g(1))) {
            spell_out_both();
            pair_terminals();
        }
        for (const int side : {0, 1}) g(side).end = terminals_.end_in(side);
        for (const auto& [one, other] : guessed_)
            write_remark(
                files_[0].text.heading(g(0).symbols[one].where, "note",
                                       quoted(0, one) + " is taken to be " + quoted(1, other) + " of " + name(1)));
    }

    int compare() {
        const shortest_sentences<flat_grammar> sentences[2] = {finished(shortest_sentences(g(0), g(0).end)),
                                                               finished(shortest_sentences(g(1), g(1).end))};
        std::optional<program> parsers[2];
        compared_grammar<flat_grammar> sides[2] = {};
        for (const int side : {0, 1}) {
            std::optional<program>& parser = parsers[side];
            if (declares_levels(g(side))) parser = parser_for(g(side));
            sides[side] = {&g(side), &sentences[side], g(side).end, parser.has_value(), parser ? &*parser : nullptr};
        }
        language_comparison search(sides[0], sides[1], terminals_,
                                   language_comparison::usual_budget.times(args_.effort));
        for (const int side : {0, 1}) add_rewrites(search, side);
        if (const std::optional<sentence_of_one> found = search.run()) return report(*found);
        write_result("no difference found in " + extent_text(search.extent) + "; that is no proof\n");
        return status_fine;
    }

private:
    flat_grammar& g(int side) { return files_[side].grammar; }
    const std::string& name(int side) const { return files_[side].text.name(); }
    std::string quoted(int side, symbol_id symbol) { return '`' + std::string(g(side).name(symbol)) + '`'; }

    /// The other grammar may well have begun as one of them.
    void add_rewrites(language_comparison& search, int side) {
        if (!find_left_corners(g(side)).is_left_recursive()) return;
        flat_grammar rewrite;
        try {
            rewrite = rewritten(files_[side], args_);
        } catch (const bad_input&) {
            return; // a grammar that cannot be rewritten can still be compared
        }
        search.add_equivalent(side, rewrite);
        if (flat_grammar factored = left_factored(std::move(rewrite)); !factored.problem)
            search.add_equivalent(side, std::move(factored));
    }

    bool is_unpaired(int side, symbol_id symbol) {
        return g(side).is_terminal(symbol) && terminals_.partner[side][symbol] == none;
    }

    void pair_terminals() {
        terminals_ = alphabet(g(0), g(1));
        for (const auto& [one, other] : args_.same_terminals)
            if (!terminals_.pair(terminal_named(0, one), terminal_named(1, other)))
                throw bad_input("unleft: error: --same names a terminal twice\n  pair each terminal once\n");
        terminals_.pair_by_spelling();
        if (files_[0].written_in != files_[1].written_in) pair_by_legal_name();
    }

    symbol_id terminal_named(int side, const std::string& word) {
        const buffer<symbol_id> found = read_terminals(g(side), word);
        if (found.size == 1 && found[0] != none) return found[0];
        throw bad_input("unleft: error: --same names `" + word + "`, which is no terminal of " + name(side) +
                        "\n  give a terminal of the first grammar, and then one of the second\n");
    }

    /// One notation's `<number>` or `number` is another's `NUMBER`.
    void pair_by_legal_name() {
        std::map<std::string, std::vector<symbol_id>> by_name[2];
        for (const int side : {0, 1})
            for (symbol_id symbol = 0; symbol != g(side).symbols.size; ++symbol)
                if (is_unpaired(side, symbol))
                    by_name[side][in_capitals(identifier_for(g(side), symbol))].push_back(symbol);
        guessed_.clear();
        for (const auto& [legal, ones] : by_name[0]) {
            const std::vector<symbol_id>& others = by_name[1][legal];
            if (ones.size() == 1 && others.size() == 1 && terminals_.pair(ones[0], others[0]))
                guessed_.emplace_back(ones[0], others[0]);
        }
    }

    /// Terminals that are paired although their texts differ stay whole.
    void spell_out_both() {
        for (symbol_id one = 0; one != g(0).symbols.size; ++one) {
            const symbol_id other = terminals_.partner[0][one];
            if (other == none || own_text(g(0), one) == own_text(g(1), other)) continue;
            keep_whole(g(0), one);
            keep_whole(g(1), other);
        }
        flat_grammar first = searched_grammar(files_[0], &g(1));
        g(1) = searched_grammar(files_[1], &g(0));
        g(0) = std::move(first);
    }

    static void keep_whole(flat_grammar& g, symbol_id terminal) {
        g.symbols[terminal].nature = trait::character_class;
        for (token_rule& rule : g.token_rules)
            if (rule.terminal == terminal) rule.terminal = none;
    }

    /// A wildcard also matches the tokens that only the other grammar names.
    void write_out_wildcards_of_both() {
        for (const int side : {0, 1}) {
            const flat_grammar& other = g(1 - side);
            for (symbol_id symbol = 0; has_wildcards(g(side)) && symbol != terminals_.partner[1 - side].size; ++symbol)
                if (is_unpaired(1 - side, symbol) && !is_wildcard(other, symbol) && symbol != other.end)
                    g(side).add_symbol(g(side).names.intern(other.name(symbol)), role::bare, nowhere);
        }
        for (const int side : {0, 1}) write_out_over_all_tokens(g(side));
    }

    int report(const sentence_of_one& found) {
        const int side = found.side;
        write_result("only " + name(side) + " derives: " + sentence_text(g(side), found.sentence) + '\n');
        finish_results();
        const auto foreign = std::ranges::find_if(found.sentence, [&](symbol_id t) { return is_unpaired(side, t); });
        if (foreign == found.sentence.end() || g(side).symbols[*foreign].where.line == 0) return status_failed;
        write_remark(files_[side].text.heading(g(side).symbols[*foreign].where, "note",
                                               quoted(side, *foreign) + " is no terminal of " + name(1 - side) +
                                                   "; if it has another name there, pair the two with --same"));
        return status_failed;
    }

    const arguments& args_;
    grammar_file files_[2] = {load(args_.files[0], args_), load(args_.files[1], args_)};
    alphabet<flat_grammar> terminals_{files_[0].grammar, files_[1].grammar};
    std::vector<std::pair<symbol_id, symbol_id>> guessed_;
};

} // namespace

int run_compare(const arguments& args) {
    if (args.files[0] == "-" && args.files[1] == "-")
        throw bad_input("unleft: error: only one grammar can come from standard input\n  give the other as a file\n");
    return grammar_pair(args).compare();
}

} // namespace unleft::command
