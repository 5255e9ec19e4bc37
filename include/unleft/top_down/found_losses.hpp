#pragma once

#include <unleft/grammar/flat_grammar.hpp>

namespace unleft::detail {

/// A rule in which ordered choice goes wrong because it does not look at what follows.
struct greedy_choice {
    symbol_id rule;
    symbol_id taken; // what it reads of that; `none` if it stops too early instead, whatever follows
};

/// What the search for a loss has found.
struct found_losses {
    warning_list losses;            // the first
    buffer<greedy_choice> culprits; // the choices that have lost a sentence
    long long work = 0;
    bool is_certain = false; // a longer search would report the same

    /// The culprits that take too much.
    constexpr int count_takers() const {
        int count = 0;
        for (const greedy_choice& choice : culprits) count += choice.taken != none ? 1 : 0;
        return count;
    }

    constexpr auto stored(auto& keep) { return keep(losses, culprits); }
};

} // namespace unleft::detail
