#pragma once

#include <unleft/parse/errors/wording.hpp>
#include <unleft/parse/plan/program.hpp>
#include <unleft/support/small_buffer.hpp>

#include <cstddef>
#include <string_view>

namespace unleft::detail {

/// A bracket or a keyword that has not been closed.
struct open_bracket {
    position begin = 0;
    token_kind opener = none; // `none` if nothing is open
    token_kind closer = none;
};

/// What a parser notes when it fails. All the work of putting it into words is left to those who ask.
struct error_facts {
    std::size_t offset = 0;
    std::size_t length = 0;
    std::size_t line = 1;
    std::size_t column = 1;
    const program* p = nullptr;
    const wording* words = &no_wording;
    token_kind found = end_token;
    bool is_syntax = false;
    bool lists_expected = false;
    bool is_cut_short = false;
    bool ends_the_text = false;
    bool has_own_place = false; // an action has chosen it
    bool counts_tokens = false; // the input is no text
    bool reads_names = false;   // the input names its terminals

    // So that an error allocates nothing, with up to 256 terminals and any message of our own.
    static constexpr int words_in_place = 4;
    static constexpr int bytes_in_place = 96;
    small_buffer<set_word, words_in_place> expected;
    small_buffer<char, bytes_in_place> text; // what was found, or the whole message

    // There are three ways to the bracket that is open. A lexer without state can read the text again, given what it
    // has `kept`. Any other keeps its tokens, each as its offset above its kind. And recovery knows the answer.
    static constexpr unsigned kind_bits = 24;
    lookahead (*look_again)(const void* kept, std::string_view, position) = nullptr;
    buffer<set_word> kept;
    open_bracket open;

    constexpr std::string_view text_view() const { return view(text.all().data, text.all().size); }
    constexpr bool expects(token_kind kind) const { return !expected.all().empty() && has(expected.all().data, kind); }
};

} // namespace unleft::detail
