#pragma once

#include <unleft/ext/attributed/leaves.hpp>
#include <unleft/parse/options/configuration.hpp>

#include <utility>

// The options of an adapter are those of a parser, with `Host::as_parser(matcher)` for each token.
namespace unleft::detail {

template <class Matcher, class Host>
concept host_expression = requires(Matcher matcher) { Host::as_parser(std::move(matcher)); };

template <class Host, bool MayBeEmpty, class Matcher>
// NOLINTNEXTLINE(performance-unnecessary-value-param): Boost.Parser moves it
constexpr auto as_host_token(Matcher matcher) {
    using parser = decltype(Host::as_parser(std::move(matcher)));
    return host_token<parser, MayBeEmpty>{Host::as_parser(std::move(matcher))};
}

template <class Host, class Option>
constexpr Option as_host_option(Option option) {
    return option;
}

template <class Host, class Key, host_expression<Host> Matcher>
// NOLINTNEXTLINE(performance-unnecessary-value-param): Boost.Parser moves it
constexpr auto as_host_option(token_option<Key, Matcher> option) {
    using token = decltype(detail::as_host_token<Host, false>(std::move(option.matcher)));
    return token_option<Key, token>{{detail::as_host_token<Host, false>(std::move(option.matcher))}};
}

template <class Host, class G, class Default, class... Options>
using host_configuration =
    configuration_without_lexer<G, Default,
                                decltype(detail::as_host_option<Host>(std::declval<option_from<Options>>()))...>;

template <class Config, class Host, class... Options>
constexpr typename Config::held_options host_options(Options... options) {
    return {{detail::as_host_option<Host>(option_from<Options>(std::move(options)))}...};
}

} // namespace unleft::detail
