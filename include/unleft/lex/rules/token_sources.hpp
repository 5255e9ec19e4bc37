#pragma once

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/lex/token.hpp>
#include <unleft/notation/common/terminals.hpp>

#include <string_view>

namespace unleft::detail {

/// What a user gives to `token` or `skip`: a pattern, or else a matcher of their own.
struct own_token {
    static constexpr int absent = -2;

    symbol_id terminal = none;  // `none` for what is skipped
    std::string_view pattern{}; // NOLINT(readability-redundant-member-init): g++ warns of a field without initializer
    int matcher = absent;       // its number, or `none` for a pattern
    place where = nowhere;
};

/// How much of a grammar's token rules a lexer follows.
enum class rule_use : unsigned char {
    none_at_all,
    only_skips, // the parser's options say how each token is matched
    all,
};

/// Everything that decides how a parser's text is cut into tokens, but for the grammar's own rules.
struct lexer_settings {
    slice<own_token> own{}; // in the order in which they win a tie
    rule_use follows = rule_use::all;
    bool ignores_case = false;       // of literals, whatever the grammar says
    bool has_own_skip = false;       // in place of the grammar's
    bool skips_space = false;        // where no token begins with it
    bool keywords_end_words = false; // `if` is not the beginning of `iffy`
    slice<symbol_id> same_as{};      // by symbol: the terminal that is given in its place

    // For a grammar that has been spelled out.
    symbol_id gap = none; // the terminal for what is skipped after a token
    symbol_id first_atom = none;
};

/// What holds for a grammar unless a parser's options say otherwise. ANTLR's grammars say all themselves.
constexpr lexer_settings settings_for(const flat_grammar& g, rule_use follows) {
    const bool has_skip = has_token_rule(g, token_form::skip);
    const bool has_lexer = follows == rule_use::all && has_token_rule(g, token_form::lexer_rule);
    return {.follows = follows,
            .skips_space = !has_skip && !has_lexer,
            .keywords_end_words = !has_skip && !has_lexer && !has_token_rule(g, token_form::pattern)};
}

} // namespace unleft::detail
