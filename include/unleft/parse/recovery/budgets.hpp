#pragma once

/// The limits of recovery. docs/reference/limits.md states them for users.
namespace unleft::detail::limits {

/// Errors that are reported for one input.
inline constexpr int recovery_errors = 100;

/// Tokens of one input.
inline constexpr int recovery_tokens = 50'000'000;

/// Unknown tokens in one input, if the lexer can step over one only by counting lines.
inline constexpr int recovery_unknown_tokens = 1'000;

/// Frames that recovery may look at or make: this many, and some more for each token. Only ambiguity gets there.
inline constexpr long long recovery_work = 200'000'000;
inline constexpr long long recovery_work_per_token = 1'000;

/// Frames that it may keep.
inline constexpr int recovery_frames = 4'000'000;
inline constexpr int recovery_frames_per_token = 8;

/// A repair has at most so many edits, and the first may lie so many tokens before the error.
inline constexpr int repair_edits = 3;
inline constexpr int repair_look_back = 32;

/// Tokens that must be read after a repair for it to count, and the number after which it cannot be beaten.
inline constexpr int repair_least_reach = 3;
inline constexpr int repair_horizon = 20'000;

/// Tokens that may be tried at one error: for repairs of one edit, and for each further edit.
inline constexpr int repair_steps = 300'000;
inline constexpr int repair_steps_per_edit = 15'000;

/// Tokens that may be put in before skipping ahead.
inline constexpr int skip_insertions = 48;

/// Tokens that may be put in at the end: this many, and some more for each token.
inline constexpr int completion_tokens = 10'000;
inline constexpr int completion_tokens_per_token = 8;

} // namespace unleft::detail::limits
