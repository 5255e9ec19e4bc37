#pragma once

#include <unleft/analysis/first_follow.hpp>
#include <unleft/analysis/shortest.hpp>
#include <unleft/support/job.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <random>
#include <utility>
#include <vector>

namespace unleft::detail {

using terminal_string = std::vector<symbol_id>;

/// The work of a search is counted in items of Earley sets, and the like. So it is the same on every machine.
struct search_budget {
    long long short_sentences; // for going through all of them
    long long samples;
    int rounds; // samples for each production

    search_budget times(int effort) const { return {short_sentences * effort, samples * effort, rounds * effort}; }
};

/// How far a search has looked.
struct search_extent {
    int length = none; // all sentences up to this one
    int samples = 0;   // and so many that were drawn
};

/// Draws short sentences of the start symbol whose derivations use a given production. The seed is fixed.
///
/// A sentence grows from the inside out: the production, a few random ones around it, and then the shortest context.
/// A symbol gets *fuel*, the number of random choices below it; without any it derives its shortest sentence.
class sentence_sampler {
public:
    static constexpr std::size_t longest = 400; // terminals; recognising a sample may take cubic time

    long long work = 0; // symbols derived

    sentence_sampler(const flat_grammar& g, const shortest_sentences<flat_grammar>& sentences)
        : g_(g), sentences_(sentences), contexts_(finished(shortest_contexts(g, sentences, context_sides::both))),
          is_usable_(g.productions.size, 0) {
        edge_list usable;
        for (const symbol_id rule : g.rules) {
            for (production_id id = g.symbols[rule].first; id != g.symbols[rule].first + g.symbols[rule].count; ++id) {
                if (way_to(rule).length == endless || sentences.length_of(id) == endless) continue;
                usable.add(rule, id, 0);
                is_usable_[id] = 1;
            }
        }
        usable_ = usable.to_graph(g.symbols.size);
    }

    /// Those that the derivation of some sentence uses.
    slice<production_id> usable_productions() const { return usable_.targets.all(); }

    /// From 0 up to `count`. The standard's distributions differ between libraries.
    int roll(int count) { return static_cast<int>(random_() % static_cast<unsigned>(count)); }

    template <class List>
    auto any_of(const List& list) {
        return *(list.begin() + roll(static_cast<int>(list.end() - list.begin())));
    }

    /// With `variety` 0 it is a shortest one; the higher, the more random choices. Nothing if it grows too long.
    std::optional<terminal_string> through(production_id id, int variety) {
        begin_with(id, variety);
        return finish(g_.productions[id].head);
    }

    /// One in which `token` comes right after the production's last symbol. Nothing if a random walk finds none.
    std::optional<terminal_string> ending_before(production_id id, int token, const first_follow& sets, int variety) {
        begin_with(id, variety);
        std::vector<symbol_id> passed{g_.productions[id].head};
        while (!has_failed_) {
            const std::vector<occurrence> ways = uses_before(passed, token, sets);
            if (ways.empty()) break;
            const occurrence outer = any_of(ways);
            const production& p = g_.productions[outer.production];
            prepend(p.begin, outer.position);
            const std::vector<int> takers = beginning_with(outer.position + 1, p.end, token, sets);
            if (takers.empty()) {
                passed.push_back(p.head);
                continue;
            }
            const int taker = any_of(takers);
            append_beginning_with(g_.items[taker], token, sets);
            append(taker + 1, p.end);
            return finish(p.head);
        }
        return std::nullopt;
    }

private:
    const shortest_contexts<flat_grammar>::step& way_to(symbol_id rule) const {
        return contexts_.way_to(contexts_.site_of(rule, false));
    }

    void begin_with(production_id id, int variety) {
        variety_ = variety;
        has_failed_ = false;
        work_limit_ = work + 100'000; // a short sentence can have a vast tree
        sentence_.clear();
        append(g_.productions[id].begin, g_.productions[id].end);
    }

    std::optional<terminal_string> finish(symbol_id rule) {
        for (int steps = roll(variety_ + 1); steps != 0 && !sentences_.uses.successors(rule).empty(); --steps) {
            const int edge = sentences_.uses.starts[rule] + roll(sentences_.uses.successors(rule).size);
            if (is_usable_[sentences_.uses.labels[edge]] != 0)
                rule = surround({sentences_.uses.labels[edge], sentences_.uses.targets[edge]});
        }
        variety_ = 0;
        while (!has_failed_ && way_to(rule).length != 0) rule = surround(way_to(rule).at);
        return has_failed_ ? std::nullopt : std::optional(sentence_);
    }

    /// Returns the rule that the sentence so far is then one of.
    symbol_id surround(occurrence outer) {
        const production& p = g_.productions[outer.production];
        prepend(p.begin, outer.position);
        append(outer.position + 1, p.end);
        return p.head;
    }

    void prepend(int from, int to) {
        const auto kept = static_cast<std::ptrdiff_t>(sentence_.size());
        append(from, to);
        std::rotate(sentence_.begin(), sentence_.begin() + kept, sentence_.end());
    }

    /// Derives the items from `from` up to `to`.
    void append(int from, int to) {
        ++work;
        for (; from != to && !has_failed_; ++from)
            if (g_.items[from] >= 0) derive(g_.items[from], variety_ != 0 && roll(2) == 0 ? 1 + roll(variety_) : 0);
    }

    void derive(symbol_id root, int root_fuel) {
        for (pending_.assign(1, {root, root_fuel}); !pending_.empty() && !has_failed_;) {
            const auto [symbol, fuel] = pending_.back();
            pending_.pop_back();
            has_failed_ = ++work > work_limit_ || sentence_.size() == longest;
            if (g_.is_terminal(symbol) || (fuel == 0 && sentences_.length[symbol] == 0)) {
                if (sentences_.length[symbol] != 0) sentence_.push_back(symbol);
                continue;
            }
            const slice<production_id> choices = usable_.successors(symbol);
            const slice<item> body = g_.body(g_.productions[fuel == 0 ? sentences_.via[symbol] : any_of(choices)]);
            std::vector<std::size_t> rules;
            for (int at = body.size - 1; at >= 0; --at) {
                if (fuel != 0 && g_.is_rule(body[at])) rules.push_back(pending_.size());
                if (body[at] >= 0) pending_.emplace_back(body[at], 0);
            }
            for (int left = rules.empty() ? 0 : fuel - (choices.size > 1 ? 1 : 0); left != 0; --left)
                ++pending_[any_of(rules)].second;
        }
    }

    /// The positions from `from` up to `to` whose symbols can come first there, and can begin with the token.
    std::vector<int> beginning_with(int from, int to, int token, const first_follow& sets) {
        std::vector<int> found;
        for (; from != to; ++from, ++work) {
            const item it = g_.items[from];
            if (it >= 0 && (g_.is_rule(it) ? has(sets.first(it), token) : sets.element_of[it] == token))
                found.push_back(from);
            if (!sets.corners.is_nullable(it)) break;
        }
        ++work;
        return found;
    }

    /// The uses of the last rule `passed` that the token can follow, other than by way of a rule passed before.
    std::vector<occurrence> uses_before(const std::vector<symbol_id>& passed, int token, const first_follow& sets) {
        const digraph& uses = sentences_.uses;
        std::vector<occurrence> found;
        for (int edge = uses.starts[passed.back()]; edge != uses.starts[passed.back() + 1]; ++edge) {
            const occurrence use{uses.labels[edge], uses.targets[edge]};
            const production& p = g_.productions[use.production];
            if (is_usable_[use.production] == 0) continue;
            const bool passes_on = sentences_.length_of(use.position + 1, p.end) == 0 &&
                                   has(sets.follow(p.head), token) && std::ranges::count(passed, p.head) == 0;
            if (passes_on || !beginning_with(use.position + 1, p.end, token, sets).empty()) found.push_back(use);
        }
        work += static_cast<long long>(passed.size());
        has_failed_ = has_failed_ || work > work_limit_;
        return found;
    }

    /// Walks down the left edge to the token, and never through a rule twice.
    void append_beginning_with(symbol_id symbol, int token, const first_follow& sets) {
        std::vector<symbol_id> passed;
        std::vector<occurrence> edge;
        while (g_.is_rule(symbol) && !has_failed_) {
            passed.push_back(symbol);
            std::vector<occurrence> ways;
            for (const production_id id : usable_.successors(symbol))
                for (const int at : beginning_with(g_.productions[id].begin, g_.productions[id].end, token, sets))
                    if (std::ranges::count(passed, g_.items[at]) == 0) ways.push_back({id, at});
            work += static_cast<long long>(passed.size());
            has_failed_ = ways.empty() || work > work_limit_;
            if (has_failed_) return;
            symbol = g_.items[edge.emplace_back(any_of(ways)).position];
        }
        sentence_.push_back(symbol);
        for (; !edge.empty(); edge.pop_back())
            append(edge.back().position + 1, g_.productions[edge.back().production].end);
    }

    const flat_grammar& g_;
    const shortest_sentences<flat_grammar>& sentences_;
    shortest_contexts<flat_grammar> contexts_;
    buffer<int> is_usable_;  // by production
    digraph usable_;         // from each rule to such productions
    std::mt19937 random_{1}; // NOLINT(*-random-generator-seed, cert-*): an answer must repeat

    terminal_string sentence_;
    std::vector<std::pair<symbol_id, int>> pending_; // each with its fuel
    int variety_ = 0;
    long long work_limit_ = 0;
    bool has_failed_ = false;
};

/// Cuts runs of terminals out of a sentence for as long as `still_holds` of what is left, within a number of tries.
template <class Predicate>
terminal_string shortened(terminal_string sentence, Predicate still_holds) {
    int tries = 1000;
    for (std::size_t before = 0; std::exchange(before, sentence.size()) != sentence.size();) {
        for (auto count = static_cast<std::ptrdiff_t>(std::min<std::size_t>(sentence.size(), 12)); count != 0;
             --count) {
            for (std::ptrdiff_t at = 0; at + count <= std::ssize(sentence) && tries != 0; ++at, --tries) {
                terminal_string shorter = sentence;
                shorter.erase(shorter.begin() + at, shorter.begin() + at + count);
                if (still_holds(shorter)) sentence = std::move(shorter);
            }
        }
    }
    return sentence;
}

/// Gives the recogniser a set for each position of the sentence, and no others. Returns the last, or `none`.
template <class Sets>
int read_sentence(Sets& sets, const terminal_string& sentence) {
    sets.drop_from(1);
    int set = 0;
    for (const symbol_id terminal : sentence) set = sets.scan(set, terminal);
    return set;
}

} // namespace unleft::detail
