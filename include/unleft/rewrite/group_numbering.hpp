#pragma once

#include <unleft/grammar/flat_grammar.hpp>

// Numbers some rules from 0, so that an algorithm on a small group never pays for a table as large as the grammar.
namespace unleft::detail {

constexpr void seat(flat_grammar& g, slice<symbol_id> members) {
    for (int index = 0; index != members.size; ++index) g.symbols.data[members.data[index]].seat = index;
}

constexpr void unseat(flat_grammar& g, slice<symbol_id> members) {
    for (int index = 0; index != members.size; ++index) g.symbols.data[members.data[index]].seat = none;
}

/// The seat of the member that `p` begins with, or `none`.
constexpr int seat_at_left_edge(const flat_grammar& g, const production& p) {
    return p.begin != p.end && g.items.data[p.begin] >= 0 ? g.symbols.data[g.items.data[p.begin]].seat : none;
}

/// Seats the members for as long as it lives.
class seating {
public:
    constexpr seating(flat_grammar& g, slice<symbol_id> members) : g_(g), members_(members) { seat(g, members); }
    constexpr ~seating() { unseat(g_, members_); }
    seating(const seating&) = delete;
    seating(seating&&) = delete;
    seating& operator=(const seating&) = delete;
    seating& operator=(seating&&) = delete;

private:
    flat_grammar& g_;
    slice<symbol_id> members_;
};

} // namespace unleft::detail
