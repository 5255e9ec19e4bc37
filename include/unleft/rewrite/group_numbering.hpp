#pragma once

#include <unleft/rewrite/working_grammar.hpp>

#include <cassert>

// Numbers the members of a group from 0, as the book's A1, …, An.
namespace unleft::detail {

constexpr void number_members(working_grammar& w, slice<symbol_id> members) {
    assert((members.empty() || w.member_number[members[0]] == none) && "one group is numbered at a time");
    for (int index = members.size - 1; index >= 0; --index) w.member_number.set(members.data[index], index);
}

/// The number of the member that `p` begins with, or `none`.
constexpr int member_at_left_edge(const working_grammar& w, const production& p) {
    return p.begin != p.end && w.g.items.data[p.begin] >= 0 ? w.member_number[w.g.items.data[p.begin]] : none;
}

/// Whether an alternative of `rule` begins with a member whose number is below `bound`.
constexpr bool begins_with_member_below(const working_grammar& w, symbol_id rule, int bound) {
    for (int id = w.g.symbols.data[rule].first, end = id + w.g.symbols.data[rule].count; id != end; ++id)
        if (const int j = member_at_left_edge(w, w.g.productions.data[id]); j != none && j < bound) return true;
    return false;
}

/// Numbers the members for as long as it lives.
class group_numbering {
public:
    constexpr group_numbering(working_grammar& w, slice<symbol_id> members) : w_(w), members_(members) {
        number_members(w, members);
    }
    constexpr ~group_numbering() {
        for (int index = 0; index != members_.size; ++index) w_.member_number.erase(members_.data[index]);
    }
    group_numbering(const group_numbering&) = delete;
    group_numbering(group_numbering&&) = delete;
    group_numbering& operator=(const group_numbering&) = delete;
    group_numbering& operator=(group_numbering&&) = delete;

private:
    working_grammar& w_;
    slice<symbol_id> members_;
};

} // namespace unleft::detail
