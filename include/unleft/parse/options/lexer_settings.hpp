#pragma once

#include <unleft/lex/rules/token_sources.hpp>
#include <unleft/parse/options/binding.hpp>

// What a parser's options mean for its token rules.
namespace unleft::detail {

constexpr lexer_settings settings_with(const flat_grammar& g, const binding& options, slice<own_token> own,
                                       bool own_skip_has_space) {
    lexer_settings settings = settings_for(g, options.follows);
    settings.own = own;
    settings.same_as = options.same_as.all();
    settings.ignores_case = options.is_set(option_kind::ignore_case);
    settings.has_own_skip = options.is_set(option_kind::skip);
    if (settings.has_own_skip) settings.skips_space = own_skip_has_space;
    // Where only literals are left of ANTLR's lexer, they may touch as they do there.
    if (options.follows == rule_use::only_skips && !options.has_own_tokens &&
        !options.is_set(option_kind::bare_keywords))
        settings.keywords_end_words = false;
    return settings;
}

/// Whether the lexer goes by the grammar's token rules, with no option that changes it.
constexpr bool has_default_lexer(const binding& options) {
    return options.follows != rule_use::none_at_all && !options.is_by_characters && !options.has_own_tokens &&
           !options.is_set(option_kind::skip) && !options.is_set(option_kind::ignore_case) &&
           !options.is_set(option_kind::bare_keywords);
}

} // namespace unleft::detail
