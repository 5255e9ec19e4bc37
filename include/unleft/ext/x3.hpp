#pragma once

// First, so that a compile error has few lines of "included from" before it.
#include <unleft/ext/x3/errors.hpp>
#include <unleft/meta/fault_messages.hpp>
#include <unleft/parse/options/mistakes.hpp>

#include <unleft/ext/attributed/match.hpp>
#include <unleft/ext/attributed/options.hpp>
#include <unleft/ext/x3/call.hpp>
#include <unleft/parse/parser.hpp>

#include <boost/spirit/home/x3.hpp>

#include <string>
#include <type_traits>
#include <utility>

// A left-recursive grammar as a parser of Spirit X3. docs/reference/adapters.md is the manual.
namespace unleft {
namespace detail {

struct x3_host {
    template <auto Name>
    using token_without_parser = token_without_x3_parser<Name>;
    using own_skipper = skip_in_x3_parser<>;

    template <class Parser, class Iterator>
    using attribute_in_advance = typename decltype(find_x3_value<Parser, Iterator, spirit::unused_type>())::type;

    template <class Expression>
    static constexpr auto as_parser(const Expression& expression) ->
        typename spirit::extension::as_parser<Expression>::value_type {
        return spirit::as_parser(expression);
    }
};

template <class G, class Default, class... Options>
using x3_configuration = host_configuration<x3_host, G, Default, Options...>;

/// What `x3::parser<…>(…)` returns.
template <class Config>
class x3_parser : public spirit::parser<x3_parser<Config>> {
    using value_type = start_value<Config>;

public:
    static constexpr bool has_attribute = !std::is_void_v<value_type>;
    using attribute_type = std::conditional_t<has_attribute, value_type, spirit::unused_type>;
    static constexpr bool handles_container = spirit::traits::is_container<attribute_type>::value;

    constexpr explicit x3_parser(typename Config::held_options options) : options_(std::move(options)) {}

    static constexpr std::string_view warnings() { return text_constant<warnings_of_plan<Config>>.view(); }

    template <class Iterator, class Context, class RuleContext, class Attribute>
    bool parse(Iterator& first, const Iterator& last, const Context& context, RuleContext& rule_context,
               Attribute& attribute) const {
        using call = x3_call<Iterator, Context, RuleContext>;
        constexpr bool is_unused = std::is_same_v<std::remove_cv_t<Attribute>, spirit::unused_type>;
        return attributed_match<Config, call>::template run<std::conditional_t<is_unused, attribute_type, Attribute>>(
            options_, call{first, last, context, rule_context}, first,
            [&]<class Value>([[maybe_unused]] Value&& value) {
                if constexpr (!is_unused) spirit::traits::move_to(std::forward<Value>(value), attribute);
            });
    }

private:
    typename Config::held_options options_;
};

/// Its instantiation is the error. It is an X3 parser, so that its uses add no more.
template <class Error, class T>
struct refused_x3_parser : spirit::parser<refused_x3_parser<Error, T>>, Error {
    static constexpr bool has_attribute = !std::is_void_v<T>;
    using attribute_type = std::conditional_t<has_attribute, T, spirit::unused_type>;

    static bool parse(const auto&... /*arguments*/) { return false; }
};

} // namespace detail

namespace x3 {

/// An option: a syntax error is a failed expectation at the furthest token, and no shorter sentence is taken instead.
inline constexpr detail::expect_option expect{};

/// Declares that a token's parser can match nothing: `token<"pad">(nullable(*lit('_')))`.
template <class Leaf>
    requires detail::host_expression<const Leaf&, detail::x3_host>
constexpr auto nullable(const Leaf& leaf) {
    return detail::as_host_token<detail::x3_host, true>(leaf);
}

/// An X3 parser for the longest sentence of `G`. It takes the options of `unleft::parser`, with X3 parsers as tokens.
/// Its attribute is the value of the start rule.
template <any_grammar G, detail::value_or_void Default = void, parser_option... Options>
    requires detail::is_sound_adapter<detail::x3_configuration<G, Default, Options...>, detail::x3_host>
constexpr auto parser(Options... options) {
    using config = detail::x3_configuration<G, Default, Options...>;
    return detail::x3_parser<config>(detail::host_options<config, detail::x3_host>(std::move(options)...));
}

/// With a mistake in the grammar or the options, the type of the result is the compile error.
template <any_grammar G, detail::value_or_void Default = void, parser_option... Options>
    requires(!detail::is_sound_adapter<detail::x3_configuration<G, Default, Options...>, detail::x3_host>)
UNLEFT_DETAIL_REFUSING auto parser(Options... /*options*/) -> detail::refused_x3_parser<
    detail::error_in_adapter<detail::x3_configuration<G, Default, Options...>, detail::x3_host>,
    detail::start_value<detail::x3_configuration<G, Default, Options...>>> {
    return {};
}

} // namespace x3
} // namespace unleft

template <class Config>
struct boost::spirit::x3::get_info<unleft::detail::x3_parser<Config>> {
    using result_type = std::string;
    std::string operator()(const unleft::detail::x3_parser<Config>& /*parser*/) const {
        return std::string(unleft::detail::name_of_start<Config>());
    }
};
