#pragma once

#include <unleft/support/buffer.hpp>
#include <unleft/support/text.hpp>

#include <string_view>
#include <type_traits>

namespace unleft::detail {

constexpr char lower_case(char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

/// Insertions, deletions, changes and swaps of neighbours that turn one name into the other, ignoring case.
constexpr int edit_distance(slice<char> left, slice<char> right) {
    const int width = right.size + 1;
    buffer<int> cost((left.size + 1) * width, 0);
    for (int row = 0; row <= left.size; ++row) {
        for (int column = 0; column <= right.size; ++column) {
            int& best = cost[(row * width) + column];
            best = row + column;
            if (row == 0 || column == 0) continue;
            const auto consider = [&](int up, int back, int price) {
                const int total = cost[((row - up) * width) + column - back] + price;
                if (total < best) best = total;
            };
            consider(1, 0, 1);
            consider(0, 1, 1);
            consider(1, 1, lower_case(left[row - 1]) == lower_case(right[column - 1]) ? 0 : 1);
            if (row > 1 && column > 1 && left[row - 1] == right[column - 2] && left[row - 2] == right[column - 1])
                consider(2, 2, 1);
        }
    }
    return cost.back();
}

/// Finds what a misspelt name was probably meant to be.
class nearest_name {
public:
    constexpr nearest_name(std::string_view misspelt, int most_edits) : misspelt_(misspelt), to_beat_(most_edits + 1) {}

    constexpr void consider(std::string_view candidate) {
        const int gap = length(candidate) - length(misspelt_);
        if (gap >= to_beat_ || -gap >= to_beat_ || length(candidate) > longest || length(misspelt_) > longest) return;
        // Each candidate costs the evaluator thousands of steps, so it gets only a few.
        if (std::is_constant_evaluated() && (candidate.empty() || !worth_a_try(candidate))) return;
        const int distance = edit_distance({.data = misspelt_.data(), .size = length(misspelt_)},
                                           {.data = candidate.data(), .size = length(candidate)});
        if (distance >= to_beat_) return;
        to_beat_ = distance;
        best_ = candidate;
    }

    /// Empty if nothing came close.
    constexpr std::string_view best() const { return best_; }

private:
    static constexpr int longest = 64; // bytes; the edit distance is quadratic

    constexpr bool worth_a_try(std::string_view candidate) {
        const bool shares_an_end = lower_case(candidate.front()) == lower_case(misspelt_.front()) ||
                                   lower_case(candidate.back()) == lower_case(misspelt_.back());
        if (!shares_an_end && length(candidate) > 2) return false;
        cells_ += length(candidate) * length(misspelt_);
        constexpr int most_cells = 10'000; // of edit distances in all; a suggestion is not worth more compile time
        return cells_ < most_cells;
    }

    std::string_view misspelt_;
    std::string_view best_;
    int to_beat_;
    int cells_ = 0;
};

} // namespace unleft::detail
