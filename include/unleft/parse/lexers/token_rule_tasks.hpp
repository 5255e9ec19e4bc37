#pragma once

#include <unleft/lex/rules/pattern.hpp>
#include <unleft/lex/rules/spelled_out.hpp>
#include <unleft/parse/options/lexer_settings.hpp>
#include <unleft/parse/options/token_tables.hpp>

#include <type_traits>
#include <utility>

// Compiles the token rules and the patterns of a parser.
namespace unleft::detail {

template <class Matcher>
constexpr own_token own_token_for(symbol_id terminal, int number) {
    if constexpr (is_pattern<Matcher>)
        return {.terminal = terminal, .pattern = Matcher::pattern, .matcher = none};
    else if (std::is_void_v<Matcher> || terminal == none) // a skipper that is no pattern is tried before all else
        return {};
    else
        return {.terminal = terminal, .matcher = number};
}

template <class Config, int Option>
using matcher_at = typename matcher_in<option_at<Config, Option>>::type;

template <class Config, int Option>
inline constexpr own_token own_token_in =
    own_token_for<matcher_at<Config, Option>>(bound<Config>.symbol_of[Option], Option);

template <class Matcher>
concept loses_ties = requires { Matcher::loses_ties; };

template <class Config, class Options = indices<Config::option_count>,
          class Skip = typename skip_option_of<Config>::type>
struct lexer_settings_of;

template <class Config, int... Option, class... Skippers>
struct lexer_settings_of<Config, std::integer_sequence<int, Option...>, skip_option<Skippers...>> {
    static constexpr own_token own[] = {
        own_token_for<Skippers>(none, none)...,
        (loses_ties<matcher_at<Config, Option>> ? own_token{} : own_token_in<Config, Option>)...,
        (loses_ties<matcher_at<Config, Option>> ? own_token_in<Config, Option> : own_token{})..., own_token{}};

    static constexpr lexer_settings get() {
        return settings_with(Config::source::value, bound<Config>,
                             {.data = own, .size = sizeof...(Skippers) + (2 * sizeof...(Option))},
                             (std::is_same_v<Skippers, space_skipper> || ...));
    }
};

template <class Config>
struct spelling_task {
    using input = typename Config::source;

    static constexpr auto start() {
        return spelling_out(input::value, bound<Config>.has_own_text, lexer_settings_of<Config>::get());
    }
};

/// The grammar of a parser that goes by characters, spelled out in atoms.
template <class Config>
using spelled_source = task_source<spelling_task<Config>>;

template <class Config>
struct token_rules_task {
    static constexpr std::string_view text = Config::source::text;

    static constexpr auto start() {
        if constexpr (bound<Config>.is_by_characters) {
            const auto& spelled = outcome<spelling_task<Config>>;
            return token_compiler(spelled.grammar(), text, spelled.is_literal(), spelled.settings());
        } else {
            return token_compiler(Config::source::value, text, bound<Config>.has_own_text,
                                  lexer_settings_of<Config>::get());
        }
    }
};

template <class Config>
    requires requires { precompiled_for<typename Config::source>::tokens(); } && (has_default_lexer(bound<Config>))
struct token_rules_task<Config> {
    static constexpr bool is_precompiled = true;
    static constexpr std::string_view text = Config::source::text;
    static constexpr auto start() { return precompiled_for<typename Config::source>::tokens(); }
};

template <class Config>
using token_rules_of = compiled_tokens<token_rules_task<Config>>;

/// Lexer rules that a parser can do without are no reason to refuse it, or to give it a slower lexer.
template <class Config>
constexpr bool uses_automaton() {
    if constexpr (bound<Config>.needs_automaton || bound<Config>.follows == rule_use::none_at_all)
        return bound<Config>.needs_automaton;
    else if constexpr (has_failed<token_rules_of<Config>>)
        return false;
    else
        return outcome<token_rules_task<Config>>.skips_more_than_space();
}

/// The terminals that only text can match: those with a token rule, and literals whose case is ignored.
template <class Config>
struct terminals_for_text {
    static constexpr text_buffer text() {
        const flat_grammar& g = Config::source::value;
        const binding& options = bound<Config>;
        const bool ignores_case = g.ignores_case || options.is_set(option_kind::ignore_case);
        buffer<symbol_id> found;
        for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
            if (options.option_of[symbol] == Config::option_count ||
                (ignores_case && options.has_own_text[symbol] != 0 && has_letters(own_text(g, symbol))))
                found.push(symbol);
        return list_of_names(g, found.all());
    }
};

/// Whether the parser goes by lexer rules, if only for what to skip.
template <class Config>
concept follows_token_rules = bound<Config>.follows != rule_use::none_at_all && !has_failed<token_rules_of<Config>>;

template <class Config>
using loss_in_token_rules = loss_in_task<typename Config::source, token_rules_task<Config>>;

template <class Config>
struct warnings_of_parser {
    static constexpr text_buffer text() {
        text_buffer lines = warnings_of_plan<Config>::text();
        if constexpr (follows_token_rules<Config>)
            lines << view(outcome<token_rules_task<Config>>.warnings().as_lines());
        return lines;
    }
};

} // namespace unleft::detail
