#pragma once

#include <unleft/parse/errors/spellings.hpp>
#include <unleft/parse/options/configuration.hpp>
#include <unleft/parse/options/options.hpp>
#include <unleft/parse/options/token_tables.hpp>

#include <string_view>
#include <type_traits>

// The option `label`, its checks, and the wording of a parser's errors.
namespace unleft {
namespace detail {

template <class Key, fixed_string Text>
struct label_option {
    static constexpr option_kind kind = option_kind::label;
    using key = Key;

    constexpr label_option(label_option (* /*uncalled*/)() = nullptr) {} // NOLINT(*-explicit-*)
};

template <auto Name, auto... Nearest>
struct no_such_symbol {
    static_assert(is_right<Name, Nearest...>, "unleft: label<...> names something that is no rule or terminal of the "
                                              "grammar; a second name shown is the nearest match. Correct it.");
};

template <class Option>
inline constexpr std::string_view text_of_label;
template <class Key, fixed_string Text>
inline constexpr std::string_view text_of_label<label_option<Key, Text>> = Text.view();

/// The labels of a parser, tied to their symbols.
template <class OnUse>
struct label_binding {
    buffer<int> option_of; // by symbol
    int wrong = none;      // an option
    bool is_repeated = false;

    /// A rule goes before a terminal of the same name, which then needs its quotes.
    constexpr label_binding(const flat_grammar& g, slice<option_facts> options) : option_of(g.symbols.size, none) {
        const symbol_index index(g);
        for (int option = 0; option != options.size && wrong == none; ++option) {
            const option_facts& facts = options[option];
            if (facts.kind != option_kind::label) continue;
            const symbol_id symbol = facts.symbols.empty() ? index.word(g, facts.text) : facts.symbols[0];
            is_repeated = symbol >= 0 && option_of[symbol] != none;
            if (symbol < 0 || g.is_bracket(symbol) || is_repeated)
                wrong = option;
            else
                option_of[symbol] = option;
        }
    }
};

template <class Config>
constexpr label_binding<void> bind_labels() {
    return {Config::source::value, {.data = Config::facts, .size = Config::option_count}};
}

template <class Config>
inline constexpr bool has_labels = Config::options::template first_of<option_kind::label> != none;

template <class Config>
struct wrong_label {
    static constexpr bool exists() { return bind_labels<Config>().wrong != none; }
    static constexpr bool is_repeated() { return bind_labels<Config>().is_repeated; }
    static constexpr text_buffer text() { return filled_in("{0}", {Config::facts[bind_labels<Config>().wrong].text}); }
};

template <class Config>
constexpr auto find_error_in_labels() {
    using name = wrong_label<Config>;
    using like_rule = symbol_like<typename Config::source, name, false>;
    if constexpr (!name::exists())
        return std::type_identity<no_error>{};
    else if constexpr (name::is_repeated())
        return std::type_identity<given_twice<shown<name>>>{};
    else if constexpr (size_of_text<like_rule>() != 0)
        return error_for_typo<no_such_symbol, name, like_rule>();
    else
        return error_for_typo<no_such_symbol, name, symbol_like<typename Config::source, name, true>>();
}

/// The error `Earlier` if it is one, and else what is wrong with the labels.
template <class Config, class Earlier>
struct error_with_labels : std::type_identity<Earlier> {};
template <class Config>
    requires has_labels<Config>
struct error_with_labels<Config, no_error> : decltype(find_error_in_labels<Config>()) {};

template <class Config>
inline constexpr bool may_have_helpers = !std::is_same_v<typename Config::source, typename Config::source::root>;

/// By symbol: 1 for each rule that the author of `written` has not named.
constexpr buffer<int> find_helpers(const flat_grammar& g, const flat_grammar& written) {
    const symbol_index index(written);
    buffer<int> is_helper(g.symbols.size, 0);
    for (const symbol_id rule : g.rules)
        if (const symbol_id own = index.rule(written, g.name(rule)); own == none || written.is_bracket(own))
            is_helper[rule] = 1;
    return is_helper;
}

template <class Options>
struct label_texts;

template <class... Options>
struct label_texts<option_list<Options...>> {
    static constexpr std::string_view by_option[] = {"", text_of_label<Options>...}; // from −1 on
};

template <class Config>
struct wording_task {
    /// In yacc, an alias that is a word may only describe a token, as in `%token NUM "number"`. So it is
    /// a label, and no spelling.
    static constexpr ready<wording_table> start() {
        const flat_grammar& g = Config::source::value;
        wording_table table = spellings_of(g, [&](symbol_id terminal) {
            return bound<Config>.has_own_text[terminal] != 0 || is_written_as_literal(g, terminal) ||
                   (has_antlr_tokens(g) && g.symbols[terminal].alias != none);
        });
        const std::string_view no_label;
        const std::string_view* texts = &no_label;
        buffer<int> label_of(g.symbols.size, none);
        if constexpr (has_labels<Config>) {
            texts = label_texts<typename Config::options>::by_option;
            label_of = bind_labels<Config>().option_of;
        }
        for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol) {
            const bool shows_alias = label_of.data[symbol] == none && g.symbols.data[symbol].alias != none;
            table.add(shows_alias ? own_text(g, symbol) : texts[label_of.data[symbol] + 1]);
        }
        if constexpr (may_have_helpers<Config>) table.is_helper = find_helpers(g, Config::source::root::value);
        return {table};
    }

    static constexpr const wording_table& get() { return outcome<wording_task>.value; }
};

/// Whether a terminal has a spelling that the lexicon lacks.
constexpr bool has_other_spellings(const flat_grammar& g, const binding& bindings) {
    for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
        if (g.symbols.data[symbol].alias != none && bindings.has_own_text.data[symbol] == 0) return true;
    return false;
}

template <class Config>
constexpr wording find_wording() {
    constexpr symbol_id error = Config::source::value.error;
    const token_kind error_kind =
        error != none && bound<Config>.option_of[error] == none ? bound<Config>.kind_of[error] : none;
    if constexpr (has_labels<Config> || may_have_helpers<Config> ||
                  has_other_spellings(Config::source::value, bound<Config>)) {
        return static_tables<wording_task<Config>>::value.with_error(error_kind);
    } else {
        const lexicon& literals = tokens_of<Config>::tables();
        return {.spellings = {literals.text_begin.data, literals.characters.data, literals.text_begin.size - 1},
                .labels = {},
                .error_kind = error_kind};
    }
}

template <class Config>
inline constexpr wording wording_of = find_wording<Config>();

} // namespace detail

/// How errors speak of a rule or a terminal. Written without a call: `label<"exp", "an expression">`.
template <fixed_string Symbol, fixed_string Text>
    requires(!Text.view().empty())
constexpr detail::label_option<detail::text_key<Symbol>, Text> label() {
    return {};
}

template <class Symbol, fixed_string Text>
    requires(!Text.view().empty())
constexpr detail::label_option<detail::type_key<Symbol>, Text> label() {
    return {};
}

} // namespace unleft
