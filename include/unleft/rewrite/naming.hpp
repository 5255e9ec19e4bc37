#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/support/characters.hpp>
#include <unleft/support/digraph.hpp>
#include <unleft/support/job.hpp>

#include <string_view>
#include <utility>

namespace unleft::detail {

inline constexpr int most_primes = 3; // more are hard to count

/// A', A'', A''', then A_4, A_5. A number goes inside the brackets of `<a name>`.
constexpr void write_primed(text_buffer& out, std::string_view stem, int primes) {
    if (primes <= most_primes) {
        out << stem;
        out.resize(out.size + primes, '\'');
    } else if (stem.starts_with('<') && stem.ends_with('>')) {
        out << stem.substr(0, stem.size() - 1) << '_' << primes << '>';
    } else {
        out << stem << '_' << primes;
    }
}

/// Gives the rules that a rewrite has added their names, and their places after the rules that they came from.
class naming {
public:
    constexpr naming() = default;
    constexpr explicit naming(const flat_grammar& g) : first_new_(g.symbols.size), next_(g.symbols.size) {}

    static constexpr long long cost_of_step(const flat_grammar& g) {
        return (costs::symbol_to_name * smaller(per_step, g.symbols.size)) + (costs::symbol_to_order * g.symbols.size);
    }

    constexpr bool done(const flat_grammar& g) const { return first_new_ == g.symbols.size; }

    /// Returns true once all are named and placed.
    constexpr bool advance(flat_grammar& g) {
        if (done(g)) return true;
        if (next_ == g.symbols.size) {
            place_rules(g);
            *this = naming(g);
            return true;
        }
        g.is_as_written = false;
        last_primes_.resize(first_new_, none);
        for (const symbol_id stop = smaller(next_ + per_step, g.symbols.size); next_ != stop; ++next_) name(g, next_);
        return false;
    }

    constexpr void resume() { last_primes_.own(); }

    constexpr auto stored(auto& keep) { return keep(last_primes_, follows_); }

private:
    static constexpr int per_step = 1024; // rules, which take a third of a stage

    constexpr void name(flat_grammar& g, symbol_id rule) {
        const symbol_id source = g.symbols[rule].origin;
        follows_.push(source < first_new_ ? source : follows_[source - first_new_]);
        const symbol_id origin = g.symbols[rule].origin = g.symbols[source].origin;
        if (g.symbols[rule].count == 0) {
            g.symbols[rule].name = g.names.intern(""); // it was not needed after all
            return;
        }

        std::string_view stem = without_primes(g.name(origin));
        int& primes = last_primes_[origin];
        if (primes == none)
            primes = g.symbols[origin].primes > most_primes ? g.symbols[origin].primes
                                                            : length(g.name(origin)) - length(stem);
        if (g.symbols[origin].primes > most_primes) // the type prime<A, 4>, written by the user
            stem.remove_suffix(1U +
                               static_cast<unsigned>(decimal(static_cast<unsigned>(g.symbols[origin].primes)).size));

        text_buffer candidate;
        for (const int taken = g.names.size(); g.symbols[rule].name < taken; candidate.size = 0) {
            write_primed(candidate, stem, ++primes);
            g.symbols[rule].name = g.names.intern(view(candidate)); // `stem` moves only once the name is new
        }
        g.symbols[rule].primes = primes;
    }

    constexpr void place_rules(flat_grammar& g) const {
        edge_list followers;
        for (symbol_id rule = first_new_; rule != g.symbols.size; ++rule)
            if (g.symbols.data[rule].count != 0) followers.add(follows_.data[rule - first_new_], rule, 0);
        const digraph graph = followers.to_graph(first_new_);
        buffer<symbol_id> order;
        order.make_room(g.rules.size + follows_.size);
        for (int index = 0; index != g.rules.size; ++index) {
            const symbol_id rule = order.data[order.size++] = g.rules.data[index];
            for (int edge = graph.starts.data[rule]; edge != graph.starts.data[rule + 1]; ++edge)
                order.data[order.size++] = graph.targets.data[edge];
        }
        g.rules = std::move(order);
    }

    symbol_id first_new_ = 0;
    symbol_id next_ = 0;
    buffer<int> last_primes_;   // by origin
    buffer<symbol_id> follows_; // for each new rule, the older one that it is placed after
};

} // namespace unleft::detail
