#pragma once

#include <unleft/grammar/limits.hpp>
#include <unleft/parse/derivation/progress.hpp>
#include <unleft/parse/engine/choice.hpp>
#include <unleft/parse/plan/program.hpp>
#include <unleft/support/set_table.hpp>

#include <concepts>
#include <cstddef>

namespace unleft::detail {

/// What the walk and GLL read. More than one terminal may match at a position.
template <class Input>
concept parser_input = requires(Input input, const choice& among, int alternative, token_kind kind, position at) {
    { input.enter(among, alternative, at) } -> std::same_as<position>; // `no_position` unless the alternative is live
    { input.after(kind, at) } -> std::same_as<position>;               // where the terminal ends, or `no_position`
    { input.begin_of_next(at) } -> std::same_as<position>;             // after what is skipped
};

/// An input without a lexer, whose terminals may overlap and may be empty.
///
/// `enter` may give a *narrowed* position, at which some terminals no longer match. `plain` gives the position that it
/// narrows, and `variant` a small number that tells apart the narrowings of one position.
template <class Input>
concept scannerless_input = requires(Input input, position at) {
    { input.plain(at) } -> std::same_as<position>;
    { input.variant(at) } -> std::same_as<int>; // 0 for a plain position
};

/// Gives the one token that comes next at a position.
template <class Lexer>
concept token_lexer = requires(const Lexer& lexer, position at) {
    { lexer.look(at) } -> std::same_as<lookahead>;
};

/// The input of a lexer.
template <token_lexer Lexer>
class token_stream {
public:
    constexpr explicit token_stream(const Lexer& lexer) : lexer_(lexer) {}

    constexpr token_kind kind_at(position at) { return look(at).kind; }
    constexpr position enter(const choice& among, int alternative, position at) {
        return among.is_live(alternative, kind_at(at)) ? at : no_position;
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

/// Work grows with the input read, so only ambiguity reaches this limit.
constexpr bool is_past_entry_limit(long long entries, position at) {
    return entries > limits::gll_entries &&
           (entries > limits::most_gll_entries ||
            entries > limits::gll_entries + (limits::gll_entries_per_position * static_cast<long long>(at)));
}

} // namespace unleft::detail
