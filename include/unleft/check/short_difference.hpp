#pragma once

#include <unleft/analysis/earley.hpp>
#include <unleft/check/alphabet.hpp>
#include <unleft/check/membership.hpp>
#include <unleft/grammar/costs.hpp>
#include <unleft/support/sequence_table.hpp>

#include <cassert>

namespace unleft::detail {

/// One of two grammars that are compared.
template <class Grammar, class Program = program>
struct compared_grammar {
    const Grammar* g;
    const shortest_sentences<Grammar>* sentences; // in which `end` has no length
    symbol_id end;
    bool has_parser = false; // only if it declares precedence
    const Program* parser = nullptr;

    /// Only for a sentence that the rules derive.
    constexpr bool rules_out(slice<symbol_id> sentence) const {
        return has_parser && run_parser(*parser, sentence) == stop_reason::syntax;
    }
};

/// A recogniser that keeps each of its sets only once.
template <class Grammar>
struct merging_recogniser {
    compared_grammar<Grammar> grammar;
    earley_sets<Grammar> sets;
    sequence_table<> known; // by set: its hash, and how many earlier sets have the same

    constexpr explicit merging_recogniser(const compared_grammar<Grammar>& g) : grammar(g), sets(*g.g, *g.sentences) {}

    constexpr long long cost_to_prepare() const {
        return (costs::item_for_earley * grammar.g->items.size) + (costs::symbol_for_earley * grammar.g->symbols.size);
    }
    constexpr void prepare() {
        sets.prepare();
        known.intern({static_cast<int>(sets.hash_of(0)), 0});
    }

    /// The set after one more terminal; `none` if no sentence ends within `room` further ones.
    constexpr int next(int set, symbol_id terminal, int room) {
        const int added = sets.scan(set, terminal);
        if (added == none) return none;
        assert(added == known.size() && "each set that is kept is known");
        const int same = sets.least_to_finish(added) <= room ? first_equal_to(added) : none;
        if (same != added) sets.drop_from(added);
        return same;
    }

    constexpr int first_equal_to(int latest) {
        for (int earlier = 0;; ++earlier) {
            const int set = known.intern({static_cast<int>(sets.hash_of(latest)), earlier});
            if (set == latest || sets.equals_latest(set)) return set;
        }
    }

    constexpr bool can_end(int set) { return sets.can_end(set, grammar.end); }

    /// Whether its parser applies a precedence to the terminal.
    constexpr bool is_operator(symbol_id terminal) const {
        return grammar.has_parser && terminal != none && grammar.g->symbols[terminal].level != 0;
    }

    constexpr bool is_nonassociative(symbol_id terminal) const {
        return is_operator(terminal) && grammar.g->levels[grammar.g->symbols[terminal].level - 1] == grouping::nonassoc;
    }

    constexpr void resume() {
        sets.resume();
        known.resume();
    }

    constexpr auto stored(auto& keep) { return keep(sets, known); }
};

/// The job that looks for a shortest sentence of up to some length that only one of two grammars derives.
/// A sentence that a grammar's precedence rules out does not count as derived.
///
/// It goes through the prefixes of both languages breadth first. Prefixes after which both recognisers are in the same
/// sets as after an earlier one go on alike, and are dropped.
template <class Grammar>
class short_difference {
    struct prefix {
        int in_one; // a set
        int in_other;
        int shorter; // the prefix without its last letter
        int last_letter;
        int length;
        unsigned operators; // a hash of its letters that have a precedence, on which `rules_out` depends
        bool has_nonassociative;
    };

public:
    int only_in = none; // the side that derives `sentence()`, 0 or 1

    /// The budget counts the work of the recognisers.
    constexpr short_difference(const compared_grammar<Grammar>& one, const compared_grammar<Grammar>& other,
                               slice<letter> letters, int longest, long long budget)
        : one_(one), other_(other), letters_(letters), longest_(longest), budget_(budget) {}

    constexpr long long work() const { return one_.sets.work + other_.sets.work + parser_work_; }
    constexpr bool is_unfinished() const {
        return only_in == none && current_ != prefixes_.size && prefixes_.data[current_].length != longest_;
    }

    /// No sentence of up to this length is a difference. Only once it is `done` and has found none.
    constexpr int length_covered() const {
        assert(done() && only_in == none);
        return is_unfinished() ? prefixes_[current_].length : longest_;
    }

    /// The latest prefix, in the terminals of a side.
    constexpr buffer<symbol_id> sentence(int side) const {
        buffer<symbol_id> found;
        for (int at = prefixes_.size - 1; at != 0; at = prefixes_[at].shorter)
            found.push(letters_[prefixes_[at].last_letter].in[side]);
        found.reverse();
        return found;
    }

    constexpr bool done() const { return prepared_ == 2 && !is_suspect_ && (!is_unfinished() || work() > budget_); }

    constexpr long long next_cost() const {
        if (prepared_ != 2) return (prepared_ == 0 ? one_ : other_).cost_to_prepare();
        if (is_suspect_) return costs::token_to_parse * (1 + prefixes_.back().length);
        return costs::step_of_comparison + (costs::earley_work * last_work_);
    }

    constexpr void advance() {
        if (prepared_ != 2) return prepare();
        if (is_suspect_) return ask_parsers();
        const long long before = work();
        if (next_letter_ != letters_.size) extend(next_letter_++);
        if (next_letter_ == letters_.size) {
            ++current_;
            next_letter_ = 0;
        }
        last_work_ = work() - before;
    }

    constexpr void resume() {
        one_.resume();
        other_.resume();
        known_prefixes_.resume();
    }

    constexpr auto stored(auto& keep) { return keep(one_, other_, known_prefixes_, letters_, prefixes_); }

private:
    constexpr void prepare() {
        (prepared_ == 0 ? one_ : other_).prepare();
        if (++prepared_ == 2) add_if_new({0, 0, none, none, 0, 0, false});
    }

    constexpr void extend(int index) {
        const prefix& from = prefixes_.data[current_];
        const letter& next = letters_.data[index];
        const int in_one = one_.next(from.in_one, next.in[0], longest_ - from.length - 1);
        const int in_other = other_.next(from.in_other, next.in[1], longest_ - from.length - 1);
        if (in_one == none && in_other == none) return;
        const bool is_operator = one_.is_operator(next.in[0]) || other_.is_operator(next.in[1]);
        add_if_new(
            {in_one, in_other, current_, index, from.length + 1,
             is_operator ? mixed(static_cast<int>(from.operators), index + 1) : from.operators,
             from.has_nonassociative || one_.is_nonassociative(next.in[0]) || other_.is_nonassociative(next.in[1])});
    }

    constexpr void add_if_new(prefix added) {
        if (known_prefixes_.intern({added.in_one, added.in_other, static_cast<int>(added.operators)}) != prefixes_.size)
            return;
        prefixes_.push(added);
        derives_[0] = one_.can_end(added.in_one);
        derives_[1] = other_.can_end(added.in_other);
        if (derives_[0] == derives_[1])
            is_suspect_ = derives_[0] && added.has_nonassociative;
        else if ((derives_[0] ? one_ : other_).grammar.has_parser)
            is_suspect_ = true;
        else
            only_in = derives_[0] ? 0 : 1;
    }

    constexpr void ask_parsers() {
        constexpr long long work_per_token = 200; // a parser takes about as long as a recogniser for so many items
        parser_work_ += work_per_token * prefixes_.back().length;
        const bool is_in_one = derives_[0] && !one_.grammar.rules_out(sentence(0).all());
        const bool is_in_other = derives_[1] && !other_.grammar.rules_out(sentence(1).all());
        if (is_in_one != is_in_other) only_in = is_in_one ? 0 : 1;
        is_suspect_ = false;
    }

    merging_recogniser<Grammar> one_;
    merging_recogniser<Grammar> other_;
    sequence_table<> known_prefixes_;
    buffer<letter> letters_;
    buffer<prefix> prefixes_; // from the shortest on
    int longest_;
    long long budget_;
    long long parser_work_ = 0;
    long long last_work_ = 0; // a step's work is known only afterwards, so the next step is billed for it
    int prepared_ = 0;
    int current_ = 0;
    int next_letter_ = 0;
    bool derives_[2] = {};    // the latest prefix, by the rules alone
    bool is_suspect_ = false; // the parsers are still to be asked about it
};

} // namespace unleft::detail
