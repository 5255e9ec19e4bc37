#pragma once

#include <unleft/ext/leaves/local_stack.hpp>
#include <unleft/ext/leaves/scan_table.hpp>

#include <cassert>
#include <cstddef>
#include <cstdint>

namespace unleft::detail {

/// A match, in one word. Bit-fields would be stored piecemeal, which stalls.
class scanned_leaf {
public:
    static constexpr position most_note = 0xFFFF;

    scanned_leaf() = default;
    scanned_leaf(token_kind kind, position end, position note)
        : bits_(static_cast<std::uint64_t>(kind) | (std::uint64_t{note} << 8) | (std::uint64_t{end} << 24)) {
        assert(kind < most_scanned_kinds && note <= most_note && end == this->end());
    }

    token_kind kind() const { return static_cast<token_kind>(bits_ & 0xFF); }
    position note() const { return static_cast<position>((bits_ >> 8) & most_note); } // the host's own
    position end() const { return static_cast<position>(bits_ >> 24); }

private:
    std::uint64_t bits_ = 0;
};

/// The matches of a scan. Most take two bytes, because fresh memory is a large part of the cost of a long sentence.
///
/// An entry has the kind, and above it the length. One that is longer, or has a note, is marked and kept in full.
class match_log {
    using entry = std::uint16_t;
    static constexpr unsigned kind_bits = 6;
    static constexpr position kept_in_full = UINT16_MAX >> kind_bits;
    static_assert(most_scanned_kinds < 1 << kind_bits);

public:
    /// Reads the matches in their order. Each needs the place where it begins.
    class reader {
    public:
        explicit reader(const match_log& log) : next_(log.entries_.begin()), next_in_full_(log.in_full_.begin()) {}

        const entry* place() const { return next_; }
        token_kind kind() const { return *next_ & ((1 << kind_bits) - 1); }

        UNLEFT_DETAIL_INLINE scanned_leaf peek(position at) const { return reader(*this).take(at); }

        UNLEFT_DETAIL_INLINE scanned_leaf take(position at) {
            const token_kind own_kind = kind();
            const position length = *next_++ >> kind_bits;
            if (length == kept_in_full) [[unlikely]]
                return *next_in_full_++;
            return {own_kind, at + length, 0};
        }

    private:
        const entry* next_;
        const scanned_leaf* next_in_full_;
    };

    std::size_t size() const { return entries_.size(); }

    UNLEFT_DETAIL_INLINE void push(position at, token_kind kind, const scanned_leaf& match) {
        position length = match.end() - at;
        if (length >= kept_in_full || match.note() != 0) [[unlikely]] {
            in_full_.push(match);
            length = kept_in_full;
        }
        entries_.push(static_cast<entry>(static_cast<position>(kind) | length << kind_bits));
    }

private:
    local_stack<entry> entries_;
    local_stack<scanned_leaf> in_full_;
};

} // namespace unleft::detail
