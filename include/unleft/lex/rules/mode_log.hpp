#pragma once

#include <unleft/lex/rules/token_program.hpp>
#include <unleft/support/sequence_table.hpp>

namespace unleft::detail {

/// The mode of ANTLR's lexer, and those that `popMode` goes back to.
struct mode_stack {
    mode_id current = default_mode;
    int below = none; // in a `mode_log`
};

/// Where the modes change in a text, so that a parser can go back to any token.
template <class Table = sequence_table<>>
class mode_log {
public:
    constexpr mode_stack at(position wanted) const {
        int low = 0;
        if (!changes_.empty() && changes_.back().from <= wanted) low = changes_.size;
        for (int high = changes_.size; low != high;) {
            const int middle = low + ((high - low) / 2);
            if (changes_[middle].from <= wanted)
                low = middle + 1;
            else
                high = middle;
        }
        return low == 0 ? mode_stack{} : mode_stack{changes_[low - 1].current, changes_[low - 1].below};
    }

    /// The text from `from` on is read in these modes. It may have been read before.
    constexpr void note(position from, mode_stack modes) {
        if (changes_.empty() || changes_.back().from < from) changes_.push({from, modes.current, modes.below});
    }

    /// Returns false if a mode is popped that was never pushed.
    constexpr bool apply(slice<mode_change> changes, mode_stack& modes) {
        for (const mode_change& change : changes) {
            if (change.what == mode_operation::push) modes.below = stacks_.intern({modes.current, modes.below});
            if (change.what != mode_operation::pop)
                modes.current = change.mode;
            else if (modes.below == none)
                return false;
            else
                modes = {stacks_[modes.below][0], stacks_[modes.below][1]};
        }
        return true;
    }

private:
    struct change_in_text {
        position from;
        mode_id current;
        int below;
    };

    buffer<change_in_text> changes_;
    Table stacks_;
};

} // namespace unleft::detail
