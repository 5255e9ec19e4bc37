#pragma once

#include <unleft/lex/kind_table.hpp>
#include <unleft/parse/options/token_tables.hpp>

#include <string_view>
#include <type_traits>

// Fills a parser's `kind_table`.
namespace unleft::detail {

template <class Kind, class Wanted>
inline constexpr bool is_comparable = requires(const Kind& kind, const Wanted& wanted) { kind == wanted; };

template <class Key, class Table>
struct kind_table_filler {
    Table& table;
    const token_kind* kind_of;
    const symbol_id* next_terminal; // of the token options, in their order

    template <class Matcher>
    constexpr int add(const token_matcher<Matcher>* option) {
        table.add(static_cast<Key>(option->matcher), kind_of[*next_terminal++]);
        return 0;
    }
    static constexpr int add(const void* /*another kind of option*/) { return 0; }

    template <class... Options>
    constexpr void operator()(const Options&... options) {
        [[maybe_unused]] const int each[] = {add(&options)...};
    }
};

/// The first token option with the n-th type of matcher, or `none`. Hundreds of kinds have one type between them.
constexpr int nth_matcher_type(const option_facts* options, int count, int n) {
    for (int option = 0; option != count; ++option)
        if (options[option].kind == option_kind::token && options[option].first_of_its_type == option && n-- == 0)
            return option;
    return none;
}

constexpr int count_matcher_types(const option_facts* options, int count) {
    int found = 0;
    for (int option = 0; option != count; ++option)
        found += options[option].kind == option_kind::token && options[option].first_of_its_type == option ? 1 : 0;
    return found;
}

template <class Config, class Types = indices<count_matcher_types(Config::facts, Config::option_count)>>
struct kind_lookup;

template <class Config, int... Type>
struct kind_lookup<Config, std::integer_sequence<int, Type...>> {
    template <int Number>
    using matcher = matcher_of_option<Config, nth_matcher_type(Config::facts, Config::option_count, Number)>;

    static constexpr int most_compared = 8; // so few are compared sooner than looked up
    static constexpr bool are_numbers = all_of<numeric_kind<matcher<Type>>...>;
    static constexpr bool is_worth_it = token_count<Config> > most_compared &&
                                        (are_numbers || all_of<text_kind<matcher<Type>>...>);

    using key = std::conditional_t<are_numbers, long long, std::string_view>;
    using table = std::conditional_t<is_worth_it, kind_table<key, token_count<Config> + 1>, no_kind_table>;

    /// Whether looking a `Kind` up in the table is the same as comparing it with each token's.
    template <class Kind>
    static constexpr bool serves =
        is_worth_it && (are_numbers ? numeric_kind<Kind> && all_of<is_comparable<Kind, matcher<Type>>...>
                                    : std::is_convertible_v<Kind, std::string_view>);

    static constexpr table make([[maybe_unused]] const typename Config::held_options& options) {
        table made;
        if constexpr (is_worth_it)
            options.unpack(kind_table_filler<key, table>{made, bound<Config>.kind_of.data,
                                                         outcome<tokens_task<Config>>.value.terminals.data});
        return made;
    }
};

} // namespace unleft::detail
