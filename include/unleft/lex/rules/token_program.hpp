#pragma once

#include <unleft/lex/token.hpp>
#include <unleft/support/characters.hpp>
#include <unleft/support/stored_types.hpp>

#include <string_view>

// All the token rules of a parser, as a nondeterministic automaton in Thompson's style.
//
// The classes of this folder are templates only so that a program without token rules does not compile them.
namespace unleft::detail {

enum class pattern_operation : unsigned char {
    character,  // takes the code point `first` or `second`
    set,        // takes one within the program's bounds from `first` up to `second`
    split,      // goes on at both distances, and prefers `first`
    lazy_split, // the same, but a way through it ends as soon as a preferred way has matched
    jump,       // goes on at the distance `first`
    call,       // matches the rule `first`
    done,       // returns from a call, or else ends a token with the action `first`
};

struct pattern_step {
    pattern_operation what;
    int first;
    int second;
};

using mode_id = int;
inline constexpr mode_id default_mode = 0;
inline constexpr mode_id any_mode = -1;

enum class mode_operation : unsigned char { set, push, pop };

struct mode_change {
    mode_operation what;
    mode_id mode;
};

enum class token_effect : unsigned char {
    emit,
    skip,
    more, // the text becomes the beginning of the next token
};

/// What a match means. Of two matches of one length, that with the earlier action wins.
struct token_action {
    token_kind kind;
    token_effect effect;
    bool is_hidden;  // on another channel: the token that it ends or begins is skipped
    bool is_keyword; // no character of an identifier may follow
    int first_change;
    int end_change;
    int name; // of its rule among the grammar's names, or `none`

    constexpr bool changes_mode() const { return first_change != end_change; }
    constexpr bool is_skipped() const { return effect == token_effect::skip || is_hidden; }
};

/// A rule that can begin a token.
struct token_start {
    mode_id mode;
    int code;
    int action; // its last
};

/// A matcher of the user's, which is tried beside the automaton.
struct matcher_start {
    mode_id mode;
    int matcher;
    int action;
};

struct token_program {
    buffer<pattern_step> code;
    buffer<code_point> bounds; // a set has two for each range: its first member, and one past its last
    buffer<int> entries;       // by token rule: where its code begins
    buffer<token_start> starts;
    buffer<matcher_start> matchers;
    buffer<token_action> actions;
    buffer<mode_change> changes;
    int modes = 1;
    token_kind unknown = 0; // for text that is no token
    token_kind gap = none;  // if what is skipped after a token is a token too
    bool skips_space = false;
    bool skips_byte_order_mark = true;

    constexpr auto stored(auto& keep) { return keep(code, bounds, entries, starts, matchers, actions, changes); }
};

} // namespace unleft::detail
