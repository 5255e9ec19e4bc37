#pragma once

#include <unleft/parse/plan/program.hpp>
#include <unleft/support/buffer.hpp>
#include <unleft/support/sequence_table.hpp>

namespace unleft::detail {

/// A *segment* is a piece of a parser's stack: a list of activations, the innermost first.
using segment_id = int;
inline constexpr segment_id empty_segment = 0;

/// Gives equal segments the same number.
template <class = void>
class basic_segment_table {
public:
    struct entry {
        activation innermost;
        segment_id rest;
        int depth; // the levels of nesting that it holds
    };

    explicit basic_segment_table(const program& p) : p_(p) { entries_.push({{0, 0}, empty_segment, 0}); }

    int size() const { return entries_.size; }
    const entry& operator[](segment_id id) const { return entries_[id]; }

    segment_id prepend(activation innermost, segment_id rest) {
        const segment_id id = 1 + numbers_.intern({innermost.next, innermost.context, rest});
        if (id != entries_.size) return id;
        const bool nests = innermost.next > 0 && p_.code[innermost.next - 1].nests;
        entries_.push({innermost, rest, entries_[rest].depth + (nests ? 1 : 0)});
        return id;
    }

    /// Adds the tokens that the segment can take first, whatever precedence says. Returns whether it can take none.
    bool add_first(segment_id id, set_word* tokens) const {
        for (; id != empty_segment; id = entries_[id].rest) {
            const int next = entries_[id].innermost.next;
            if (next < 0 ? !p_.add_first_of_rule(~next, tokens) : !p_.add_first(next, tokens)) return false;
        }
        return true;
    }

private:
    const program& p_;
    buffer<entry> entries_;
    sequence_table<> numbers_; // of all but the empty one
};
using segment_table = basic_segment_table<>;

} // namespace unleft::detail
