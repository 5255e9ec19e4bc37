#pragma once

#include <unleft/ext/leaves/scan_table.hpp>

namespace unleft::detail {

/// For each byte, the leaves that can begin with it, and `doubt`.
class first_bytes {
public:
    constexpr first_bytes() {
        for (leaf_set& leaves : leaves_) leaves = doubt;
    }

    constexpr leaf_set operator[](unsigned char byte) const { return leaves_[byte]; }

    /// The leaves of which nothing is known. Only they can match where there is no byte.
    constexpr leaf_set anywhere() const { return anywhere_; }

    /// Whether two leaves can begin with one byte.
    constexpr bool overlap() const {
        for (const leaf_set leaves : leaves_)
            if (__builtin_popcountll(leaves & ~doubt) > 1) return true;
        return false;
    }

    constexpr void add(token_kind kind, unsigned char byte) { leaves_[byte] |= only(kind); }

    constexpr void add_anywhere(token_kind kind) {
        anywhere_ |= only(kind);
        for (leaf_set& leaves : leaves_) leaves |= only(kind);
    }

    /// Empty for a grammar that has too many leaves for the scan.
    static constexpr leaf_set only(token_kind kind) { return kind < most_scanned_kinds ? bit_for(kind) : 0; }

private:
    leaf_set leaves_[256] = {};
    leaf_set anywhere_ = doubt;
};

} // namespace unleft::detail
