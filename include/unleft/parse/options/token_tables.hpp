#pragma once

#include <unleft/lex/lexicon.hpp>
#include <unleft/lex/match_result.hpp>
#include <unleft/parse/options/configuration.hpp>

#include <type_traits>
#include <utility>

// What a lexer needs to know about the tokens, literals and skippers of a parser.
namespace unleft::detail {

/// The terminals that have a token option, in the order of the options. Those that are one token count once.
constexpr buffer<symbol_id> terminals_with_tokens(const flat_grammar& g, const binding& bindings, int option_count) {
    buffer<symbol_id> by_option(option_count + 1, none);
    for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
        if (bindings.option_of.data[symbol] != none && g.is_terminal(symbol) && bindings.same_as[symbol] == symbol)
            by_option[bindings.option_of[symbol]] = symbol;
    buffer<symbol_id> terminals;
    for (const symbol_id symbol : by_option.part(0, option_count))
        if (symbol != none) terminals.push(symbol);
    return terminals;
}

struct terminal_list {
    buffer<symbol_id> terminals;

    constexpr auto stored(auto& keep) { return keep(terminals); }
};

template <class Config>
struct tokens_task {
    static constexpr ready<terminal_list> start() {
        return {{terminals_with_tokens(Config::source::value, bound<Config>, Config::option_count)}};
    }
};

template <class Config, int... Index>
auto token_symbols_of(std::integer_sequence<int, Index...>)
    -> std::integer_sequence<symbol_id, outcome<tokens_task<Config>>.value.terminals.data[Index]...>;

template <class Config>
inline constexpr int token_count = outcome<tokens_task<Config>>.value.terminals.size;

template <class Config>
using token_symbols = decltype(token_symbols_of<Config>(indices<token_count<Config>>{}));

template <class Config, symbol_id Terminal>
using matcher_of = matcher_of_option<Config, bound<Config>.option_of.data[Terminal]>;

template <class Config, int Option = Config::options::template first_of<option_kind::skip>>
struct skip_option_of {
    using type = option_at<Config, Option>;
    static constexpr const type& from(const typename Config::held_options& all) {
        return option_value<Config, Option>(all);
    }
};

template <class Config>
struct skip_option_of<Config, none> {
    using type = skip_option<space_skipper>;
    static constexpr type from(const typename Config::held_options& /*all*/) { return {}; }
};

/// The first terminal whose token has a matcher for text, or the first whose token has none.
template <class Config>
constexpr symbol_id first_token(bool for_text) {
    for (const symbol_id terminal : outcome<tokens_task<Config>>.value.terminals)
        if (Config::facts[bound<Config>.option_of.data[terminal]].matches_text == for_text) return terminal;
    return none;
}

template <class Config>
inline constexpr bool matches_text = first_token<Config>(false) == none;

template <class Config,
          class Terminals =
              decltype(token_symbols_of<Config>(indices<matches_text<Config> ? token_count<Config> : 0>{})),
          class Skip = typename skip_option_of<Config>::type>
struct lexicon_task;

template <class Config, symbol_id... Terminal, class... Skippers>
struct lexicon_task<Config, std::integer_sequence<symbol_id, Terminal...>, skip_option<Skippers...>> {
    static constexpr ready<lexicon> start() {
        const matcher_facts matchers[] = {{bound<Config>.kind_of[Terminal],
                                           matcher_begins<matcher_of<Config, Terminal>>,
                                           std::is_same_v<matcher_of<Config, Terminal>, identifier_matcher>}...,
                                          {none, matcher_begins<Skippers>, false}...,
                                          {none, nullptr, false}};
        const int count = matches_text<Config> ? sizeof...(Terminal) + sizeof...(Skippers) : 0;
        return {make_lexicon(Config::source::value, bound<Config>.has_own_text, {.data = matchers, .size = count},
                             (std::is_same_v<Skippers, space_skipper> || ...))};
    }

    static constexpr const lexicon& get() { return outcome<lexicon_task>.value; }
};

/// The `vocabulary` of a parser.
template <class Config>
struct tokens_of {
    using configuration = Config;
    using options = typename Config::held_options;
    using with_matchers = token_symbols<Config>;
    using skipping = skip_option_of<Config>;

    static constexpr const lexicon& words = lexicon_task<Config>::get();
    static constexpr const lexicon& tables() { return static_tables<lexicon_task<Config>>::value; }

    template <symbol_id Terminal>
    static constexpr bool has_matcher = bound<Config>.option_of.data[Terminal] != none;

    template <symbol_id Terminal>
    static constexpr token_kind kind_of = bound<Config>.kind_of.data[Terminal];

    template <symbol_id Terminal>
    static constexpr const auto& matcher(const options& all) {
        return option_value<Config, bound<Config>.option_of.data[Terminal]>(all).matcher;
    }

    static constexpr std::string_view name_of(token_kind kind) {
        return plan<Config, none>::tables().name(plan<Config, none>::tables().terminal[kind]);
    }
};

template <class Config>
struct literals_of {
    static constexpr text_buffer text() {
        buffer<symbol_id> literals;
        for (symbol_id symbol = 0; symbol != bound<Config>.has_own_text.size; ++symbol)
            if (bound<Config>.has_own_text[symbol] != 0) literals.push(symbol);
        return list_of_names(Config::source::value, literals.all());
    }
};

} // namespace unleft::detail
