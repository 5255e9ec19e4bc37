#pragma once

#include <unleft/grammar/limits.hpp>
#include <unleft/parse/plan/program.hpp>
#include <unleft/support/set_table.hpp>

#include <concepts>
#include <cstddef>

namespace unleft::detail {

/// What the walk and the search read. More than one terminal may match at a position.
template <class Input>
concept parser_input = requires(Input input, const set_word* set, token_kind kind, position at) {
    {
        input.sees(set, set, at)
    } -> std::same_as<bool>; // whether a terminal of the first set, not of the second, matches
    { input.after(kind, at) } -> std::same_as<position>;   // where the terminal ends, or `no_position`
    { input.begin_of_next(at) } -> std::same_as<position>; // after what is skipped
};

/// An input that tells the search which alternatives are live. Its tokens may be empty.
///
/// `enter` gives the position from which an alternative goes on, or `no_position`. That may be a stand-in, at which
/// some terminals no longer match; `plain` gives the position that it stands for, and `variant` a small
/// number that tells apart the stand-ins of one position.
template <class Input>
concept steering_input = requires(Input input, int number, const set_word* forbidden, position at) {
    { input.enter(number, number, forbidden, at) } -> std::same_as<position>; // a rule, and one of its alternatives
    { input.plain(at) } -> std::same_as<position>;
    { input.variant(at) } -> std::same_as<int>; // 0 for a real position
};

/// The input of a `Lexer`, whose `look(position)` gives the one token that comes next.
template <class Lexer>
class token_stream {
public:
    constexpr explicit token_stream(const Lexer& lexer) : lexer_(lexer) {}

    constexpr bool sees(const set_word* wanted, const set_word* forbidden, position at) {
        const token_kind kind = look(at).kind;
        return has(wanted, kind) && !has(forbidden, kind);
    }
    constexpr position after(token_kind kind, position at) {
        if (look(at).kind != kind) return no_position;
        return kind == end_token ? at : next_.end;
    }
    constexpr position begin_of_next(position at) { return look(at).begin; }

private:
    constexpr const lookahead& look(position at) {
        if (at != looked_at_) next_ = lexer_.look(at);
        looked_at_ = at;
        return next_;
    }

    const Lexer& lexer_;
    position looked_at_ = no_position;
    lookahead next_{};
};

enum class stop_reason : unsigned char { no_failure, syntax, too_deep, too_ambiguous, action };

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
    constexpr void expect_first_of(const program& p, int rule) const {
        for (int word = 0; word != p.first.width; ++word) expected[word] |= p.first[rule][word];
    }
};

/// Work grows with the input read, so only ambiguity reaches this limit.
constexpr bool is_past_entry_limit(long long entries, position at) {
    constexpr long long per_position = 64;
    constexpr long long most = 1'000'000'000; // they are counted in `int`
    return entries > limits::search_entries &&
           (entries > most || entries > limits::search_entries + (per_position * static_cast<long long>(at)));
}

} // namespace unleft::detail
