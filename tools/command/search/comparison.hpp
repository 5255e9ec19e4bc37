#pragma once

#include <command/limits.hpp>
#include <command/search/sampler.hpp>
#include <unleft/check/short_difference.hpp>

#include <deque>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace unleft::detail {

struct sentence_of_one {
    int side;
    terminal_string sentence; // in the terminals of that side
};

/// Looks for a sentence that only one of two grammars derives: first among all short ones, then among samples.
///
/// A derivation that the other grammar lacks must use a production that the other grammar lacks. So each sample goes
/// through one of those.
class language_comparison {
public:
    static constexpr search_budget usual_budget{.short_sentences = 20'000'000, .samples = 300'000'000, .rounds = 2000};

    search_extent extent;

    language_comparison(const compared_grammar<flat_grammar>& one, const compared_grammar<flat_grammar>& other,
                        const alphabet<flat_grammar>& terminals, search_budget budget)
        : sides_{one, other}, terminals_(terminals), sets_{{*one.g, *one.sentences}, {*other.g, *other.sentences}},
          budget_(budget) {
        for (earley_sets<flat_grammar>& sets : sets_) sets.prepare();
    }

    /// Tells of a grammar with the language and the terminals of one side, such as its rewrite. If the other side is
    /// an edited copy of that, few productions lack a twin there, and those are tried first.
    void add_equivalent(int side, flat_grammar g) { equivalents_.emplace_back(side, std::move(g)); }

    std::optional<sentence_of_one> run() {
        std::optional<sentence_of_one> found = among_short_sentences();
        return found ? found : among_samples();
    }

private:
    bool derives(int side, const terminal_string& sentence) {
        return sets_[side].can_end(read_sentence(sets_[side], sentence), sides_[side].end);
    }

    bool is_only_in(int side, const terminal_string& sentence) {
        terminal_string translated;
        for (const symbol_id terminal : sentence) translated.push_back(terminals_.partner[side][terminal]);
        if (derives(1 - side, translated) && !rules_out(1 - side, translated)) return false;
        return derives(side, sentence) && !rules_out(side, sentence);
    }

    bool rules_out(int side, const terminal_string& sentence) {
        if (sides_[side].has_parser) sets_[side].work += 200LL * std::ssize(sentence);
        return sides_[side].rules_out({sentence.data(), static_cast<int>(sentence.size())});
    }

    /// A search that knows its length drops far more prefixes, so each length gets one of its own.
    std::optional<sentence_of_one> among_short_sentences() {
        const buffer<letter> letters = terminals_.letters();
        const long long preparation = 5LL * (sides_[0].g->items.size + sides_[1].g->items.size);
        long long budget =
            std::min(budget_.short_sentences, 10 * usual_budget.short_sentences); // it keeps all its sets
        for (int length = 0; length <= command::limits::exhaustive_length && budget > 0; ++length) {
            const auto search = finished(short_difference(sides_[0], sides_[1], letters.all(), length, budget));
            if (search.only_in != none) {
                const buffer<symbol_id> sentence = search.sentence(search.only_in);
                const sentence_of_one found{search.only_in, {sentence.begin(), sentence.end()}};
                return is_only_in(found.side, found.sentence) ? std::optional(found) : std::nullopt;
            }
            if (search.is_unfinished()) break;
            extent.length = length;
            budget -= search.work() + preparation;
        }
        return std::nullopt;
    }

    /// A grammar to draw samples from. It has the language and the terminals of its side.
    struct sample_source {
        int side;
        const flat_grammar& g;
        shortest_sentences<flat_grammar> sentences;
        sentence_sampler sampler{g, sentences};

        sample_source(int of_side, const flat_grammar& grammar, symbol_id end)
            : side(of_side), g(grammar), sentences(finished(shortest_sentences(grammar, end))) {}
    };

    struct suspect {
        sample_source* source;
        production_id production;
    };

    /// The same for a production and its twin in the other grammar. `%nonassoc` bears on the language, so it counts.
    std::string key_of(const sample_source& source, production_id id) const {
        const flat_grammar& g = source.g;
        const symbol_id head = g.productions[id].head;
        std::string key = (head == g.start ? "*" : "") + std::string(g.name(head));
        for (const item it : g.body(g.productions[id])) {
            if (g.is_rule(it)) key.append("\nr").append(g.name(it));
            if (g.is_terminal(it))
                key.append("\nt").append(std::to_string(source.side == 0 ? it : terminals_.partner[1][it]));
            if (it >= 0 && g.symbols[it].level != 0 && g.levels[g.symbols[it].level - 1] == grouping::nonassoc)
                key += '!';
        }
        return key;
    }

    /// In random order, as the budget may end before the list does.
    std::vector<suspect> productions_without_twin(sample_source& one, sample_source& other) const {
        std::vector<suspect> found;
        for (const auto& [own, foreign] : {std::pair(&one, &other), std::pair(&other, &one)}) {
            std::set<std::string> twins;
            for (const production_id id : foreign->sampler.usable_productions()) twins.insert(key_of(*foreign, id));
            for (const production_id id : own->sampler.usable_productions())
                if (!twins.contains(key_of(*own, id))) found.push_back({own, id});
        }
        for (std::size_t left = found.size(); left > 1; --left)
            std::swap(found[left - 1], found[static_cast<std::size_t>(one.sampler.roll(static_cast<int>(left)))]);
        return found;
    }

    std::optional<sentence_of_one> among_samples() {
        sample_source written[2] = {{0, *sides_[0].g, sides_[0].end}, {1, *sides_[1].g, sides_[1].end}};
        const std::vector<suspect> suspects = productions_without_twin(written[0], written[1]);
        std::deque<sample_source> others;
        std::vector<suspect> fewest = suspects;
        for (const auto& [side, g] : equivalents_) {
            sample_source& equivalent = others.emplace_back(side, g, sides_[side].end);
            std::vector<suspect> fewer = productions_without_twin(equivalent, written[1 - side]);
            if (fewer.size() < fewest.size()) fewest = std::move(fewer);
        }
        if (2 * fewest.size() < suspects.size())
            if (std::optional<sentence_of_one> found = through(fewest)) return found;
        return through(suspects);
    }

    std::optional<sentence_of_one> through(const std::vector<suspect>& suspects) {
        long long limit = sets_[0].work + sets_[1].work + budget_.samples;
        std::set<std::pair<int, terminal_string>> tried;
        for (int round = 0; round != budget_.rounds; ++round) {
            for (const suspect& next : suspects) {
                if (sets_[0].work + sets_[1].work > limit) return std::nullopt;
                const int side = next.source->side;
                sentence_sampler& sampler = next.source->sampler;
                const std::optional<terminal_string> sample =
                    sampler.through(next.production, round == 0 ? 0 : 1 + ((round - 1) % 6));
                limit -= 10 * std::exchange(sampler.work, 0);
                if (!sample || !tried.emplace(side, *sample).second) continue;
                ++extent.samples;
                if (is_only_in(side, *sample)) return sentence_of_one{side, shortest_like(*sample, next)};
            }
        }
        return std::nullopt;
    }

    /// Draws more samples through the production that has shown a difference, and then cuts down the shortest.
    terminal_string shortest_like(terminal_string best, const suspect& culprit) {
        const long long limit = sets_[0].work + sets_[1].work + (budget_.samples / 5);
        const auto is_difference = [&](const terminal_string& sentence) {
            return sets_[0].work + sets_[1].work < limit && is_only_in(culprit.source->side, sentence);
        };
        for (int round = 0; round != 200; ++round) {
            const std::optional<terminal_string> sample =
                culprit.source->sampler.through(culprit.production, 1 + (round % 3));
            if (sample && sample->size() < best.size() && is_difference(*sample)) best = *sample;
        }
        return shortened(best, is_difference);
    }

    compared_grammar<flat_grammar> sides_[2]; // NOLINT(modernize-use-default-member-init): it comes from arguments
    const alphabet<flat_grammar>& terminals_;
    earley_sets<flat_grammar> sets_[2]; // NOLINT(modernize-use-default-member-init)
    std::vector<std::pair<int, flat_grammar>> equivalents_;
    search_budget budget_;
};

} // namespace unleft::detail
