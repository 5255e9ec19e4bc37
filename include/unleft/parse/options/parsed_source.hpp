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

/// For a lexer that has tokens beyond those that the rules name.
template <class Source>
struct any_token_task {
    using input = Source;
    static constexpr ready_grammar start() { return {{with_wildcards_written_out(Source::value)}}; }
};

template <class Source, class... Options>
struct wildcards_task {
    using input = Source;

    static constexpr ready_grammar start() {
        flat_grammar g = Source::value;
        write_out_wildcards(g, terminals_to_lex(g, {name_of_token<Options>...}).all());
        return {{g}};
    }
};

template <class Source, class... Options>
constexpr auto find_parsed_source() {
    if constexpr (!has_wildcards(Source::value))
        return std::type_identity<Source>{};
    else if constexpr (all_of<is_for_text<Options>...> && has_token_rule(Source::value, token_form::lexer_rule))
        return std::type_identity<task_source<any_token_task<Source>>>{};
    else
        return std::type_identity<task_source<wildcards_task<Source, Options...>>>{};
}

template <class Source, class... Options>
using parsed_source = typename decltype(find_parsed_source<Source, Options...>())::type;

/// What `unleft precompile` has made for a parser of this source, if anything.
template <class Source>
struct precompiled_for {};

template <class G>
    requires requires { typename G::unleft_precompiled; }
struct precompiled_for<text_source<G>> : G::unleft_precompiled {};

template <class Source>
struct precompiled_for<task_source<any_token_task<Source>>> : precompiled_for<Source> {};

} // namespace unleft::detail
