#pragma once

#include <unleft/ext/leaves/literals.hpp>
#include <unleft/parse/options/token_tables.hpp>

#include <concepts>
#include <cstddef>
#include <iterator>
#include <string>
#include <string_view>
#include <type_traits>

// This folder serves the hosts whose parsers are objects that have attributes: Spirit X3 and Boost.Parser.
namespace unleft::detail {

/// A matcher for `token_option`.
template <class Parser, bool MayBeEmpty>
struct host_token {
    using parser_type = Parser;
    static constexpr bool may_be_empty = MayBeEmpty;
    Parser parser;
};

struct expect_option {
    static constexpr option_kind kind = option_kind::expect;
    using key = void;
};

/// Stands in for the value of a token that has none.
struct no_attribute {};

/// The arguments with which a host has called an adapter, and what the adapter needs of that host.
///
/// For each parser it also has `attribute_of<Parser>`, which may be `void`, `parse(parser, next, attribute)`, and
/// `first_of<Parser>`, the bytes that a number can begin with, which is empty for any other parser. A number is parsed
/// after the skipper in every host.
template <class Call>
concept host_call = requires(const Call& call, typename Call::iterator next, std::string text) {
    typename Call::context_type;
    typename Call::range;
    { call.first != call.last } -> std::same_as<bool>;
    { Call::parsers_skip } -> std::convertible_to<bool>;       // whether a parser runs the skipper itself
    { Call::expectations_throw } -> std::convertible_to<bool>; // or else `has_failed_expectation` tells of them
    { call.has_failed_expectation() } -> std::same_as<bool>;
    { call.ignores_case() } -> std::same_as<bool>;
    call.skip(next);
    // In a handler. It throws again what is no failed expectation, and what `abandon` has thrown.
    { Call::place_of_failed_expectation() } -> std::same_as<typename Call::iterator>;
    call.report_expected(next, text);
    call.report(next, text);
    call.abandon(next, text); // as `report`, for an error that no other reading makes up for
};

template <class Iterator>
UNLEFT_DETAIL_INLINE inline Iterator advanced(const Iterator& from, position count) {
    return std::next(from, static_cast<std::ptrdiff_t>(count));
}

/// The parsers that are a grammar's tokens, as one call sees them. It is also the `Lexer` of the typed parser.
template <class Config, host_call Call>
struct attributed_leaves {
    using configuration = Config;
    using call_type = Call;
    using iterator = typename Call::iterator;
    using reader_type = literal_reader<iterator, typename Call::sentinel>;

    template <class Token>
    using value_for = typename Call::template attribute_of<typename Token::parser_type>;

    template <symbol_id Terminal>
    using token_value = value_for<matcher_of<Config, Terminal>>;

    /// What `parse` takes.
    template <symbol_id Terminal>
    using attribute = std::conditional_t<std::is_void_v<token_value<Terminal>>, no_attribute, token_value<Terminal>>;

    const typename Config::held_options& options;
    Call call;

    reader_type reader() const { return {static_tables<literals_task<Config>>::value, call.last, call.ignores_case()}; }

    template <symbol_id Terminal>
    static constexpr std::string_view first_of =
        Call::template first_of<std::remove_cv_t<typename matcher_of<Config, Terminal>::parser_type>>;

    /// Otherwise `parse` begins after the skipper.
    template <symbol_id Terminal>
    static constexpr bool runs_skipper = Call::parsers_skip && first_of<Terminal>.empty();

    template <symbol_id Terminal>
    UNLEFT_DETAIL_INLINE bool parse(iterator& next, attribute<Terminal>& value) const {
        return call.parse(option_value<Config, bound<Config>.option_of[Terminal]>(options).matcher.parser, next, value);
    }

    /// For a token that took just what the skipper takes. That is nothing, unless it needs that text, as with X3's
    /// `no_skip`.
    template <symbol_id Terminal>
    bool is_empty_at([[maybe_unused]] const iterator& skipped) const {
        if constexpr (runs_skipper<Terminal>) {
            iterator next = skipped;
            attribute<Terminal> spare{};
            return parse<Terminal>(next, spare) && next == skipped;
        } else {
            return true;
        }
    }
};

} // namespace unleft::detail
