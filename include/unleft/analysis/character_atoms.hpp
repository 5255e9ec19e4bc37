#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/notation/classes/class_reader.hpp>
#include <unleft/support/job.hpp>

#include <utility>

namespace unleft::detail {

/// Partitions the code points into *atoms*: sets of characters that no terminal tells apart. Atom 0 has those of no
/// terminal. The code points are cut into intervals, each of which lies in one atom.
template <class Set = character_set<>>
class character_atoms {
public:
    constexpr character_atoms() : cuts_(1, 0), atom_of_(1, 0) {}

    constexpr int size() const { return atoms_; }
    constexpr int intervals() const { return cuts_.size; }

    /// Splits each atom that has characters both within `members` and outside.
    constexpr void refine(const Set& members, class_context<Set>& context) {
        for (const code_point bound : members.bounds) cut_at(bound, context.work);
        buffer<int> outside(atoms_, 0); // by atom: its intervals that are no members
        for (int interval = 0; interval != cuts_.size; ++interval) ++outside.data[atom_of_.data[interval]];
        for_each_interval(members, [&](int interval) { --outside.data[atom_of_.data[interval]]; });
        buffer<int> split_into(atoms_, 0);
        for_each_interval(members, [&](int interval) {
            const int atom = atom_of_.data[interval];
            if (atom != 0 && outside.data[atom] == 0) return;
            if (split_into.data[atom] == 0) split_into.data[atom] = atoms_++;
            atom_of_.data[interval] = split_into.data[atom];
        });
        if (cuts_.size > limits::character_ranges)
            context.problem.report(
                fault::patterns_too_large, context.where, "the terminals cut the characters into more than {0} ranges",
                "give the longest classes a `%pattern` instead", {view(decimal(limits::character_ranges))});
    }

    /// The atoms of a set that the partition has been refined by.
    constexpr buffer<int> atoms_in(const Set& members) const {
        buffer<int> found;
        buffer<int> is_found(atoms_, 0);
        for_each_interval(members, [&](int interval) {
            if (std::exchange(is_found.data[atom_of_.data[interval]], 1) == 0) found.push(atom_of_[interval]);
        });
        return found;
    }

    /// Empty for atom 0.
    constexpr Set members_of(int atom) const {
        Set members;
        for (int interval = 0; interval != cuts_.size && atom != 0; ++interval)
            if (atom_of_.data[interval] == atom)
                members.add(cuts_[interval], (interval + 1 == cuts_.size ? end_of_text : cuts_[interval + 1]) - 1);
        return members;
    }

    constexpr void resume() { atom_of_.own(); }

    constexpr auto stored(auto& keep) { return keep(cuts_, atom_of_); }

private:
    constexpr void cut_at(code_point code, long long& work) {
        const int rank = rank_among(cuts_.all(), code);
        if (code == end_of_text || cuts_[rank - 1] == code) return;
        insert(cuts_, rank, code);
        insert(atom_of_, rank, atom_of_[rank - 1]);
        work += costs::new_cut + (costs::cut_to_move * (cuts_.size - rank));
    }

    static constexpr void insert(buffer<int>& numbers, int index, int value) {
        const buffer<int> later(numbers.part(index, numbers.size));
        numbers.own();
        numbers.size = index;
        numbers.push(value);
        numbers.append(later.all());
    }

    constexpr int interval_at(code_point cut) const {
        return cut == end_of_text ? cuts_.size : rank_among(cuts_.all(), cut) - 1;
    }

    template <class Visitor>
    constexpr void for_each_interval(const Set& members, Visitor visit) const {
        for (int range = 0; range != members.bounds.size; range += 2) {
            int interval = interval_at(members.bounds[range]);
            for (const int end = interval_at(members.bounds[range + 1]); interval != end; ++interval) visit(interval);
        }
    }

    buffer<code_point> cuts_; // where each interval begins
    buffer<int> atom_of_;     // by interval
    int atoms_ = 1;
};

} // namespace unleft::detail
