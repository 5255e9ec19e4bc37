#pragma once

#include <command/limits.hpp>
#include <command/search/all_trees.hpp>
#include <command/search/lalr_conflicts.hpp>
#include <command/search/precedence_filter.hpp>
#include <command/search/sampler.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <vector>

namespace unleft::detail {

/// A sentence with two trees that precedence allows.
struct ambiguity {
    terminal_string sentence;
    derivation trees[2];
    std::size_t parting; // the first step in which they differ

    /// What a tree reduces there; `none` if it reads on or is complete.
    production_id reduced_by(int which) const {
        return parting != trees[which].size() && trees[which][parting] < 0 ? ~trees[which][parting] : none;
    }

    std::pair<production_id, production_id> cause() const { return std::minmax({reduced_by(0), reduced_by(1)}); }
};

/// Looks for ambiguous sentences in a grammar as written: first among all short ones, then among samples that meet a
/// conflict of its LALR(1) parser. It keeps one for each production at which two trees can part.
class ambiguity_search {
public:
    static constexpr search_budget usual_budget{.short_sentences = 60'000'000, .samples = 200'000'000, .rounds = 2000};

    std::vector<ambiguity> found;
    search_extent extent;

    ambiguity_search(const flat_grammar& g, search_budget budget)
        : g_(g), sentences_(finished(shortest_sentences(g))), sets_(g, sentences_), filter_(g), sampler_(g, sentences_),
          budget_(budget) {
        sets_.prepare();
    }

    void run() {
        const first_follow lookaheads = find_first_follow(g_);
        const long long for_automaton = std::min(budget_.samples, 10 * usual_budget.samples) / 40; // it takes memory
        if (!lookaheads.problem) conflicts_ = lalr_conflicts(g_, lookaheads).find(for_automaton);
        among_short_sentences();
        const std::size_t shortest = found.size();
        among_samples(lookaheads);
        for (std::size_t index = shortest; index != found.size(); ++index) shorten(index);
        std::ranges::sort(found, {}, [](const ambiguity& a) { return std::pair(a.sentence.size(), a.sentence); });
    }

    enum class verdict : unsigned char { no_tree, one_tree, several_trees, too_many_to_tell };

    /// Adds to `found` if the sentence has two trees that part in a new way.
    verdict examine(const terminal_string& sentence) {
        const auto end = std::ranges::find(sentence, g_.end);
        if (std::count(end, sentence.end(), g_.end) != sentence.end() - end) return verdict::no_tree;
        return sets_.accepts(read_sentence(sets_, sentence)) ? examine_accepted(sentence) : verdict::no_tree;
    }

private:
    long long work() const { return sets_.work + filter_.work() + (10 * sampler_.work) + tree_work_; }

    bool has_found_all() const {
        const auto is_explained = [&](const auto& conflict) { return explained_.contains(conflict.first); };
        return found.size() == command::limits::ambiguities ||
               (!found.empty() && conflicts_ && std::ranges::all_of(*conflicts_, is_explained));
    }

    verdict examine_accepted(const terminal_string& sentence) {
        constexpr int most_compared = 8; // trees of one sentence; more seldom part in a new way
        all_trees trees(g_, sets_);
        std::optional<derivation> first;
        int count = 0;
        for (std::optional<derivation> tree; count != most_compared && (tree = trees.next());) {
            if (!filter_.allows(*tree)) continue;
            ++count;
            if (first)
                keep(sentence, *first, *tree);
            else
                first = tree;
        }
        tree_work_ += 50 + trees.work;
        if (count > 1) return verdict::several_trees;
        if (!trees.is_complete()) return verdict::too_many_to_tell;
        return count == 0 ? verdict::no_tree : verdict::one_tree;
    }

    /// Of two that are equally long, the one with fewer different terminals is easier to read.
    static std::pair<std::size_t, std::size_t> complexity_of(const terminal_string& sentence) {
        return {sentence.size(), std::set(sentence.begin(), sentence.end()).size()};
    }

    /// A simpler sentence replaces one with the same cause.
    void keep(const terminal_string& sentence, const derivation& one, const derivation& other) {
        const auto parting = std::ranges::mismatch(one, other).in1 - one.begin();
        const ambiguity added{sentence, {one, other}, static_cast<std::size_t>(parting)};
        const auto [lower, higher] = added.cause();
        ++hits_[higher];
        ++hits_[lower];
        const auto known = std::ranges::find(found, added.cause(), &ambiguity::cause);
        const bool is_wanted = known != found.end() ? complexity_of(sentence) < complexity_of(known->sentence)
                                                    : found.size() != command::limits::ambiguities &&
                                                          !(explained_.contains(lower) && explained_.contains(higher));
        if (!is_wanted || one == other || !is_tree_of(g_, one, sentence) || !is_tree_of(g_, other, sentence)) return;
        (known != found.end() ? *known : found.emplace_back()) = added;
        explained_.insert({lower, higher});
    }

    void shorten(std::size_t index) {
        const long long limit = work() + (budget_.samples / 40);
        shortened(found[index].sentence, [&](const terminal_string& shorter) {
            return work() < limit && examine(shorter) == verdict::several_trees && found[index].sentence == shorter;
        });
    }

    void among_short_sentences() {
        terminal_string terminals;
        const buffer<int> is_used = find_reachable(g_);
        for (symbol_id symbol = 0; symbol != g_.symbols.size; ++symbol)
            if (g_.is_terminal(symbol) && is_used[symbol] != 0) terminals.push_back(symbol);
        const long long limit = work() + budget_.short_sentences;
        for (int length = 0; length <= command::limits::exhaustive_length && !has_found_all(); ++length) {
            terminal_string prefix;
            sets_.drop_from(1);
            if (!examine_all(prefix, length, terminals, limit)) break;
            extent.length = length;
        }
        for (const production_id id : explained_) hits_[id] = enough_hits; // no sample could be shorter
    }

    /// Those that have `more` terminals after the prefix. Returns whether it got through them.
    bool examine_all(terminal_string& prefix, int more, const terminal_string& terminals, // NOLINT(misc-no-recursion)
                     long long limit) {
        const int set = sets_.size() - 1;
        if (more == 0) return !sets_.accepts(set) || examine_accepted(prefix) != verdict::too_many_to_tell;
        for (const symbol_id terminal : terminals) {
            if (work() > limit || found.size() == command::limits::ambiguities) return false;
            if (!prefix.empty() && prefix.back() == g_.end && terminal != g_.end) continue;
            prefix.push_back(terminal);
            if (sets_.least_to_finish(sets_.scan(set, terminal)) < more &&
                !examine_all(prefix, more - 1, terminals, limit))
                return false;
            prefix.pop_back();
            sets_.drop_from(set + 1);
        }
        return true;
    }

    /// The first round goes through every production, as do all of them if the conflicts are not known.
    void among_samples(const first_follow& lookaheads) {
        const long long limit = work() + budget_.samples;
        std::set<terminal_string> tried;
        const auto try_out = [&](const std::optional<terminal_string>& sample) {
            if (!sample || std::ssize(*sample) <= extent.length || !tried.insert(*sample).second) return;
            ++extent.samples;
            examine(*sample);
        };
        const slice<production_id> usable = sampler_.usable_productions();
        std::vector<std::pair<production_id, std::vector<int>>> aims;
        for (const auto& [id, tokens] : conflicts_.value_or(contested_reductions{}))
            aims.emplace_back(id, std::vector(tokens.begin(), tokens.end()));

        for (int round = 0; round != budget_.rounds && found.size() != command::limits::ambiguities; ++round) {
            for (const auto& [id, tokens] : aims) {
                if (work() > limit) return;
                if (hits_[id] >= enough_hits) continue;
                const int token = sampler_.any_of(tokens);
                try_out(token == first_follow::end_of_input ? sampler_.through(id, round % 4)
                                                            : sampler_.ending_before(id, token, lookaheads, round % 4));
            }
            for (int index = 0; (round == 0 || !conflicts_) && index != usable.size && work() <= limit; ++index)
                try_out(sampler_.through(usable[index], round % 6));
            if (work() > limit) return;
        }
    }

    static constexpr int enough_hits = 300; // of which the simplest is kept

    const flat_grammar& g_;
    shortest_sentences<flat_grammar> sentences_;
    earley_sets<flat_grammar> sets_;
    precedence_filter filter_;
    sentence_sampler sampler_;
    search_budget budget_;
    std::optional<contested_reductions> conflicts_;
    std::set<production_id> explained_{none}; // those at which something in `found` parts
    std::map<production_id, int> hits_;       // how often two trees have parted there
    long long tree_work_ = 0;
};

} // namespace unleft::detail
