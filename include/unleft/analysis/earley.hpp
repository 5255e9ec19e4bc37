#pragma once

#include <unleft/analysis/shortest.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/grammar/witnesses.hpp>
#include <unleft/support/digraph.hpp>
#include <unleft/support/set_table.hpp>

#include <cassert>

namespace unleft::detail {

/// A hash of two numbers.
constexpr unsigned mixed(int one, int other) {
    const unsigned sum = (static_cast<unsigned>(one) * 0x9E3779B1U) + (static_cast<unsigned>(other) * 0x85EBCA6BU);
    return (sum ^ (sum >> 15U)) * 0xC2B2AE35U;
}

/// The sets of Earley's recogniser, for any context-free grammar just as it stands. Precedence plays no part.
///
/// The searches try many sentences that begin alike, so a set may be continued with any number of terminals. Set 0 is
/// that of the empty input. Predicted items are left implicit, as a set of rules, and empty rules are stepped over as
/// Aycock and Horspool do. So every item of a set has an earlier set as its origin.
template <class Grammar>
class earley_sets {
    struct set_entry {
        int first_item;
        int first_bucket;
        int bucket_mask;
        int open;       // its items whose dot is not at the end
        int to_finish;  // a lower bound on the terminals that must yet come
        int after_rule; // the same, once a rule that begins here has ended
        unsigned hash;  // of its open items, in any order
        bool accepts;
        bool is_predicted; // most sets of a search are never continued, so prediction waits for that
    };

    struct seen_entry {
        int key;
        int origin;
        int earlier; // with the same key, counted from 1
    };

public:
    /// A place in a production.
    struct dot_entry {
        symbol_id next;           // `none` at the end
        symbol_id head;           // `none` in the production S' → S
        production_id production; // the same
        int rest;                 // the length of the shortest sentence from here to the end
    };

    struct earley_item {
        int dot;
        int origin;
        int same_bucket; // the next item of its set
    };

    long long work = 0; // items and edges looked at

    constexpr earley_sets(const Grammar& g, const shortest_sentences<Grammar>& sentences)
        : g_(&g), sentences_(&sentences), predicted_(0, g.symbols.size) {}

    /// Before any other call.
    constexpr void prepare() {
        assert(sets_.empty());
        const Grammar& g = *g_;
        nullable_ = find_nullable(g);
        dots_.push({g.start, none, none, sentences_->length[g.start]});
        dots_.push({none, none, none, 0});
        edge_list beginnings;
        buffer<int> last_caller(g.symbols.size, none);
        for (symbol_id rule = 0; rule != g.symbols.size; corners_.end_node(), ++rule)
            for (int id = g.symbols.data[rule].first, end = id + g.symbols.data[rule].count; id != end; ++id)
                if (sentences_->length_of(id) != endless) add_dots(id, beginnings, last_caller);
        beginnings_ = beginnings.to_graph(g.symbols.size);
        latest_ = buffer<int>(dots_.size + g.symbols.size, 0);
        add(0, none);
        close(0);
    }

    constexpr int size() const { return sets_.size; }
    constexpr const dot_entry& dot(int number) const { return dots_.data[number]; }
    constexpr const witnesses& nullable() const { return nullable_; }
    constexpr bool accepts(int set) const { return set != none && sets_.data[set].accepts; }

    /// In the order in which they were found.
    constexpr slice<earley_item> items_of(int set) const {
        return items_.part(sets_.data[set].first_item, set + 1 == sets_.size ? items_.size : sets_[set + 1].first_item);
    }

    /// No sentence needs fewer further terminals than this.
    constexpr int least_to_finish(int set) const { return set == none ? endless : sets_.data[set].to_finish; }

    /// Adds the set after one more terminal. Gives `none` if no sentence begins so, and after `none`.
    constexpr int scan(int set, symbol_id terminal) {
        ++work;
        if (set == none || terminal == none) return none;
        while (seen_.size != 0) latest_.data[seen_.data[--seen_.size].key] = 0;
        const int first = items_.size;
        step_over(set, terminal);
        return items_.size == first ? none : close(first);
    }

    /// Whether the input may end here. The terminal `end` stands for that, and is never used up.
    constexpr bool can_end(int set, symbol_id end) {
        constexpr int most_ends = 8; // a rule that repeats `end` would take it for ever
        const int kept = sets_.size;
        for (int count = 0; set != none && !accepts(set) && count != most_ends; ++count) set = scan(set, end);
        const bool found = accepts(set);
        drop_from(kept);
        return found;
    }

    constexpr void drop_from(int set) {
        if (set == sets_.size) return;
        items_.size = sets_.data[set].first_item;
        buckets_.size = sets_.data[set].first_bucket;
        predicted_.drop_rows_from(set);
        sets_.size = set;
    }

    /// Equal for sets that go on alike.
    constexpr unsigned hash_of(int set) const { return sets_.data[set].hash; }

    /// Whether `set` goes on just as the one that the latest `scan` has added.
    constexpr bool equals_latest(int set) const {
        assert(set < sets_.size - 1);
        const set_entry& latest = sets_.back();
        const set_entry& other = sets_.data[set];
        if (other.hash != latest.hash || other.open != latest.open || other.accepts != latest.accepts) return false;
        for (const earley_item& it : items_of(set))
            if (dots_.data[it.dot].next != none && !is_seen(it.dot, it.origin)) return false;
        return true;
    }

    constexpr void resume() { own_all(sets_, items_, buckets_, predicted_, latest_, seen_, pending_); }

    constexpr auto stored(auto& keep) {
        return keep(nullable_, dots_, beginnings_, corners_, sets_, items_, buckets_, predicted_, latest_, seen_,
                    pending_);
    }

private:
    constexpr void add_dots(production_id id, edge_list& beginnings, buffer<int>& last_caller) {
        const production& p = g_->productions.data[id];
        const int first = dots_.size;
        bool is_at_start = true;
        for (int at = p.begin; at != p.end; ++at) {
            const item it = g_->items.data[at];
            if (it < 0) continue;
            dots_.push({it, p.head, id, 0});
            if (!is_at_start) continue;
            beginnings.add(it, dots_.size, p.head);
            if (g_->is_rule(it) && last_caller.data[it] != p.head) corners_.add_edge(it, last_caller.data[it] = p.head);
            is_at_start = is_nullable(it);
        }
        dots_.push({none, p.head, id, 0});
        for (int at = dots_.size - 2; at >= first; --at)
            dots_.data[at].rest = add_lengths(sentences_->length.data[dots_.data[at].next], dots_.data[at + 1].rest);
    }

    constexpr bool is_nullable(symbol_id symbol) const { return nullable_.data[symbol] != none; }

    /// Adds the items that come from moving the dot over `symbol` in `set`.
    constexpr void step_over(int set, symbol_id symbol) {
        if (!sets_.data[set].is_predicted) predict(set);
        const set_entry from = sets_.data[set];
        for (int at = buckets_.data[from.first_bucket + (symbol & from.bucket_mask)]; at != none; ++work) {
            const earley_item waiting = items_.data[at];
            if (dots_.data[waiting.dot].next == symbol) add(waiting.dot + 1, waiting.origin);
            at = waiting.same_bucket;
        }
        const set_word* const predicted = predicted_[set];
        const int end = beginnings_.starts.data[symbol + 1];
        for (int edge = beginnings_.starts.data[symbol]; edge != end; ++edge, ++work)
            if (has(predicted, beginnings_.labels.data[edge])) add(beginnings_.targets.data[edge], set);
    }

    constexpr void predict(int set) {
        sets_.data[set].is_predicted = true;
        for (const earley_item& it : items_of(set))
            if (g_->is_rule(dots_.data[it.dot].next)) pending_.push(dots_.data[it.dot].next);
        for (; pending_.size != 0; ++work) {
            const symbol_id rule = pending_.data[--pending_.size];
            if (has(predicted_[set], rule)) continue;
            predicted_.insert(set, rule);
            pending_.append(corners_.successors(rule));
        }
    }

    /// Completes the items from `first` on, and makes them a set.
    constexpr int close(int first) {
        set_entry made{first, buckets_.size, 0, 0, endless, endless, 0, false, false};
        for (int at = first; at != items_.size; ++at) {
            const earley_item it = items_.data[at];
            const dot_entry& place = dots_.data[it.dot];
            if (place.next != none) {
                note_open(it, made);
                if (is_nullable(place.next)) add(it.dot + 1, it.origin);
            } else if (place.head == none) {
                made.accepts = true;
                made.to_finish = 0;
            } else if (see(dots_.size + place.head, it.origin)) {
                step_over(it.origin, place.head);
            }
        }
        while (made.bucket_mask < made.open - 1) made.bucket_mask = (2 * made.bucket_mask) + 1;
        buckets_.resize(buckets_.size + made.bucket_mask + 1, none);
        for (int at = first; at != items_.size; ++at) {
            const symbol_id next = dots_.data[items_.data[at].dot].next;
            if (next == none) continue;
            int& bucket = buckets_.data[made.first_bucket + (next & made.bucket_mask)];
            items_.data[at].same_bucket = bucket;
            bucket = at;
        }
        constexpr long long work_per_item = 4; // it is seen, stored, completed and put into a bucket
        constexpr int words_per_work = 4;      // of the new row, which is only cleared
        work += (work_per_item * (items_.size - first)) + (predicted_.width / words_per_work);
        sets_.push(made);
        return predicted_.add_row();
    }

    constexpr void note_open(const earley_item& it, set_entry& made) const {
        ++made.open;
        made.hash += mixed(it.dot, it.origin);
        const int outside = it.origin == none ? 0 : sets_.data[it.origin].after_rule;
        made.to_finish = smaller(made.to_finish, dots_.data[it.dot].rest + outside);
        if (g_->symbols.data[dots_.data[it.dot].next].kind >= role::rule)
            made.after_rule = smaller(made.after_rule, dots_.data[it.dot + 1].rest + outside);
    }

    constexpr void add(int dot, int origin) {
        if (see(dot, origin)) items_.push({dot, origin, none});
    }

    constexpr bool is_seen(int key, int origin) const {
        int at = latest_.data[key];
        while (at != 0 && seen_.data[at - 1].origin != origin) at = seen_.data[at - 1].earlier;
        return at != 0;
    }

    /// Returns whether the pair is new to the set under construction. A key is a dot, or a rule that has ended.
    constexpr bool see(int key, int origin) {
        if (latest_.data[key] != 0 && is_seen(key, origin)) return false;
        seen_.push({key, origin, latest_.data[key]});
        latest_.data[key] = seen_.size;
        return true;
    }

    const Grammar* g_;
    const shortest_sentences<Grammar>* sentences_;
    witnesses nullable_;
    buffer<dot_entry> dots_;
    digraph beginnings_; // from a symbol to the dots after it where it can come first, labelled with their heads
    digraph corners_;    // from a rule to those that it can begin with

    buffer<set_entry> sets_;
    buffer<earley_item> items_;
    // For each set, a hash table of its open items by their next symbol. It goes when its set is dropped, which the
    // entries of a `sequence_table` cannot.
    buffer<int> buckets_;
    set_table predicted_; // by set

    buffer<int> latest_; // by key: its last entry in `seen_`, counted from 1
    buffer<seen_entry> seen_;
    buffer<symbol_id> pending_;
};

} // namespace unleft::detail
