#pragma once

#include <unleft/analysis/lr/rule_table.hpp>

namespace unleft::detail {

/// The level of precedence with which each marker of a rewritten grammar reduces.
class marker_levels {
public:
    constexpr marker_levels() = default;
    constexpr marker_levels(const flat_grammar& g, const rule_table& written) : levels_(written.production_levels) {
        for (const marker& m : g.split_markers) levels_.push(levels_[m.production]);
    }

    constexpr int operator[](item marker_item) const { return levels_.empty() ? 0 : levels_.data[~marker_item]; }

    /// A new marker that reduces as `original` does, but on another level.
    constexpr item add_copy(flat_grammar& g, item original, int level) {
        g.split_markers.push(g.marker_of(original));
        levels_.push(level);
        return ~(levels_.size - 1);
    }

    constexpr auto stored(auto& keep) { return keep(levels_); }

private:
    buffer<int> levels_; // by marker
};

} // namespace unleft::detail
