#pragma once

#include <unleft/support/buffer.hpp>
#include <unleft/support/stored_types.hpp>

namespace unleft::detail {

struct weighted_node {
    int weight;
    int node;
};

/// A binary heap with the lightest on top. `std::priority_queue` is not `constexpr`.
template <class Entry>
class min_heap {
public:
    constexpr bool empty() const { return entries_.size == 0; }
    constexpr const Entry& top() const { return entries_.data[0]; }

    constexpr void push(Entry added) {
        entries_.push(added);
        Entry* const all = entries_.data;
        int at = entries_.size - 1;
        for (; at != 0 && added.weight < all[(at - 1) / 2].weight; at = (at - 1) / 2) all[at] = all[(at - 1) / 2];
        all[at] = added;
    }

    constexpr Entry pop() {
        Entry* const all = entries_.data;
        const Entry lightest = all[0];
        const Entry moved = all[--entries_.size];
        int at = 0;
        for (int child = 1; child < entries_.size; at = child, child = (2 * child) + 1) {
            if (child + 1 < entries_.size && all[child + 1].weight < all[child].weight) ++child;
            if (moved.weight <= all[child].weight) break;
            all[at] = all[child];
        }
        all[at] = moved;
        return lightest;
    }

    constexpr auto stored(auto& keep) { return keep(entries_); }

private:
    buffer<Entry> entries_;
};

} // namespace unleft::detail
