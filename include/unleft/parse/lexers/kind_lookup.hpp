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
    const token_kind* next_kind; // of the token options, in their order

    template <class Matcher>
    constexpr int add(const token_matcher<Matcher>* option) {
        table.add(static_cast<Key>(option->matcher), *next_kind++);
        return 0;
    }
    static constexpr int add(const void* /*another kind of option*/) { return 0; }

    template <class... Options>
    constexpr void operator()(const Options&... options) {
        [[maybe_unused]] const int each[] = {add(&options)...};
    }
};

template <class Config, class Terminals = token_symbols<Config>>
struct kind_lookup;

template <class Config, symbol_id... Terminal>
struct kind_lookup<Config, std::integer_sequence<symbol_id, Terminal...>> {
    static constexpr int most_compared = 8; // so few are compared sooner than looked up
    static constexpr bool are_numbers = all_of<numeric_kind<matcher_of<Config, Terminal>>...>;
    static constexpr bool is_worth_it = sizeof...(Terminal) > most_compared &&
                                        (are_numbers || all_of<text_kind<matcher_of<Config, Terminal>>...>);

    using key = std::conditional_t<are_numbers, long long, std::string_view>;
    using table = std::conditional_t<is_worth_it, kind_table<key, sizeof...(Terminal) + 1>, no_kind_table>;

    /// Whether looking a `Kind` up in the table is the same as comparing it with each token's.
    template <class Kind>
    static constexpr bool serves =
        is_worth_it && (are_numbers ? numeric_kind<Kind> && all_of<is_comparable<Kind, matcher_of<Config, Terminal>>...>
                                    : std::is_convertible_v<Kind, std::string_view>);

    static constexpr table make([[maybe_unused]] const typename Config::options::tuple& options) {
        table made;
        if constexpr (is_worth_it) {
            constexpr token_kind kinds[] = {bound<Config>.kind_of.data[Terminal]...};
            options.unpack(kind_table_filler<key, table>{made, kinds});
        }
        return made;
    }
};

} // namespace unleft::detail
