#pragma once

#include <unleft/grammar/limits.hpp>
#include <unleft/parse/plan/program.hpp>
#include <unleft/support/set_table.hpp>

namespace unleft::detail {

enum class extent : unsigned char { whole_input, longest_prefix };

enum class stop_reason : unsigned char { no_failure, syntax, too_deep, too_ambiguous, action };

/// A `depth_left` that no input uses up.
inline constexpr int unlimited_depth = 1 << 30;

/// How far a parse has come, and why it stopped if it failed.
struct progress {
    set_word* expected; // the terminals that could have come at `at`, as far as they are known
    position at = 0;
    int depth_left = limits::input_nesting;
    stop_reason reason = stop_reason::no_failure;

    constexpr bool fail(stop_reason why) {
        reason = why;
        return false;
    }

    constexpr void expect(token_kind kind) const { expected[kind / bits_per_word] |= bit_for(kind); }
    constexpr void expect_first_of(const program& p, int rule) const { p.add_first_of_rule(rule, expected); }
};

} // namespace unleft::detail
