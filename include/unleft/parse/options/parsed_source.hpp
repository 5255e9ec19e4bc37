#pragma once

#include <unleft/analysis/wildcards.hpp>
#include <unleft/lex/rules/token_sources.hpp>
#include <unleft/meta/as_written.hpp>
#include <unleft/meta/symbols.hpp>
#include <unleft/parse/options/options.hpp>
#include <unleft/parse/options/patterns.hpp>

#include <initializer_list>
#include <string_view>
#include <type_traits>

// The grammar that a parser works with: the one that was written, with ANTLR's wildcards written out.
namespace unleft::detail {

/// The terminals that a parser's lexer can give: those with a token, and those that a production uses.
constexpr buffer<symbol_id> terminals_to_lex(const flat_grammar& g,
                                             std::initializer_list<std::string_view> with_tokens) {
    buffer<int> is_lexed(g.symbols.size, 0);
    for (const item it : g.items)
        if (g.is_terminal(it) && !is_wildcard(g, it)) is_lexed[it] = 1;
    const symbol_index index(g);
    for (const std::string_view name : with_tokens)
        if (const symbol_id terminal = name.empty() ? none : index.terminal(g, name); terminal != none)
            is_lexed[terminal] = 1;
    buffer<symbol_id> terminals;
    for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
        if (is_lexed[symbol] != 0) terminals.push(symbol);
    return terminals;
}

template <class Option>
inline constexpr std::string_view name_of_token;
template <fixed_string Name, class Matcher>
inline constexpr std::string_view name_of_token<token_option<text_key<Name>, Matcher>> = Name.view();
template <class Terminal, class Matcher>
inline constexpr std::string_view name_of_token<token_option<type_key<Terminal>, Matcher>> = name_v<Terminal>;

template <class Option>
inline constexpr bool is_for_text = true;
template <class Key, class Matcher>
inline constexpr bool is_for_text<token_option<Key, Matcher>> = text_matcher<Matcher>;

template <class Source, class... Options>
struct wildcards_task {
    using input = Source;

    static constexpr ready_grammar start() {
        flat_grammar g = Source::value;
        if (all_of<is_for_text<Options>...> && has_token_rule(g, token_form::lexer_rule))
            write_out_wildcards_for_any_token(g);
        else
            write_out_wildcards(g, terminals_to_lex(g, {name_of_token<Options>...}).all());
        return {{g}};
    }
};

template <class Source, class... Options>
using parsed_source =
    std::conditional_t<has_wildcards(Source::value), task_source<wildcards_task<Source, Options...>>, Source>;

} // namespace unleft::detail
