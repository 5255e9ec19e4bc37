#pragma once

// First, so that a compile error has few lines of "included from" before it.
#include <unleft/ext/boost_parser/errors.hpp>
#include <unleft/meta/fault_messages.hpp>
#include <unleft/parse/options/mistakes.hpp>

#include <unleft/ext/attributed/match.hpp>
#include <unleft/ext/attributed/options.hpp>
#include <unleft/ext/boost_parser/call.hpp>
#include <unleft/parse/parser.hpp>

#include <boost/parser/parser.hpp>

#include <concepts>
#include <iterator>
#include <string_view>
#include <type_traits>
#include <utility>

// A left-recursive grammar as a parser of Boost.Parser. docs/reference/adapters.md is the manual.
namespace unleft {
namespace detail {

struct boost_host {
    template <auto Name>
    using token_without_parser = token_without_boost_parser<Name>;
    using own_skipper = skip_in_boost_parser<>;

    /// Asking a parser would compile its semantic actions, which need their real context.
    template <class Parser, class Iterator>
    using attribute_in_advance = unknown_attribute<Iterator>;

    template <class Parser, class Globals, class Handler>
    static constexpr Parser as_parser(bp::parser_interface<Parser, Globals, Handler>&& given) {
        return std::move(std::move(given).parser_);
    }

    template <class Text>
        requires std::same_as<Text, char> || std::same_as<Text, char32_t> || std::same_as<Text, std::string_view> ||
                 std::same_as<Text, const char*>
    static constexpr auto as_parser(Text text) {
        return bp::lit(text).parser_;
    }
};

template <class G, class Default, class... Options>
using boost_configuration = host_configuration<boost_host, G, Default, Options...>;

/// Messages and traces can name only the kinds of parser that Boost.Parser has itself. This one is named as a rule is.
using named_boost_parser =
    bp::rule_parser<false, boost_adapter_tag, bp::detail::nope, bp::detail::nope, bp::detail::nope>;

template <class T>
using boost_attribute = std::conditional_t<std::is_void_v<T>, bp::detail::nope, T>;

template <class Config>
class boost_adapter : public named_boost_parser {
    using attribute_type = boost_attribute<start_value<Config>>;

public:
    constexpr explicit boost_adapter(typename Config::held_options options)
        : named_boost_parser{name_of_start<Config>(), {}}, options_(std::move(options)) {}

    template <class Iterator, class Sentinel, class Context, class Skipper>
    attribute_type call(Iterator& first, Sentinel last, const Context& context, const Skipper& skipper,
                        bp::detail::flags flags, bool& success) const {
        attribute_type attribute{};
        call(first, last, context, skipper, flags, success, attribute);
        return attribute;
    }

    template <class Iterator, class Sentinel, class Context, class Skipper, class Attribute>
    void call(Iterator& first, Sentinel last, const Context& context, const Skipper& skipper, bp::detail::flags flags,
              bool& success, Attribute& attribute) const {
#ifndef BOOST_PARSER_DISABLE_TRACE
        [[maybe_unused]] const auto trace = bp::detail::scoped_trace(*this, first, last, context, flags, attribute);
#endif
        auto inner = detail::inner_boost_context(context);
        using host = boost_call<Iterator, Sentinel, decltype(inner), Skipper>;
        constexpr bool is_unused = bp::detail::is_nope_v<Attribute>;
        success =
            attributed_match<Config, host>::template run<std::conditional_t<is_unused, attribute_type, Attribute>>(
                options_, host{first, last, inner, skipper, flags, success}, first, [&]<class Value>(Value&& value) {
                    if (bp::detail::gen_attrs(flags)) keep(std::forward<Value>(value), attribute);
                });
    }

private:
    /// As a rule does it: a sequence can give one container to several parsers.
    template <class Attribute>
    static void keep(attribute_type&& value, Attribute& attribute) {
        if constexpr (!bp::container<Attribute> || !bp::container<attribute_type>)
            bp::detail::assign(attribute, std::move(value));
        else if constexpr (!std::is_same_v<Attribute, attribute_type>)
            bp::detail::move_back(attribute, std::move(value), true);
        else if (attribute.begin() == attribute.end())
            attribute = std::move(value);
        else
            bp::detail::insert(attribute, std::make_move_iterator(value.begin()), std::make_move_iterator(value.end()));
    }

    typename Config::held_options options_;
};

/// What `boost_parser::parser<…>(…)` returns.
template <class Config>
struct boost_interface : bp::parser_interface<boost_adapter<Config>> {
    static constexpr std::string_view warnings() { return text_constant<warnings_of_plan<Config>>.view(); }
};

/// Its instantiation is the error. It is a parser, so that its uses add no more.
template <class Error, class T>
struct refused_boost_parser : bp::parser_interface<bp::attr_parser<boost_attribute<T>>>, Error {};

} // namespace detail

namespace boost_parser {

/// An option: a syntax error is a failed expectation at the furthest token, and no shorter sentence is taken instead.
inline constexpr detail::expect_option expect{};

/// Declares that a token's parser can match nothing: `token<"pad">(nullable(*lit('_')))`.
template <detail::host_expression<detail::boost_host> Leaf>
constexpr auto nullable(Leaf leaf) {
    return detail::as_host_token<detail::boost_host, true>(std::move(leaf));
}

/// A parser of Boost.Parser for the longest sentence of `G`. It takes the options of `unleft::parser`, with such
/// parsers as tokens. Its attribute is the value of the start rule.
template <any_grammar G, detail::value_or_void Default = void, parser_option... Options>
    requires detail::is_sound_adapter<detail::boost_configuration<G, Default, Options...>, detail::boost_host>
constexpr auto parser(Options... options) {
    using config = detail::boost_configuration<G, Default, Options...>;
    return detail::boost_interface<config>{
        {detail::boost_adapter<config>(detail::host_options<config, detail::boost_host>(std::move(options)...))}};
}

/// With a mistake in the grammar or the options, the type of the result is the compile error.
template <any_grammar G, detail::value_or_void Default = void, parser_option... Options>
    requires(!detail::is_sound_adapter<detail::boost_configuration<G, Default, Options...>, detail::boost_host>)
UNLEFT_DETAIL_REFUSING auto parser(Options... /*options*/) -> detail::refused_boost_parser<
    detail::error_in_adapter<detail::boost_configuration<G, Default, Options...>, detail::boost_host>,
    detail::start_value<detail::boost_configuration<G, Default, Options...>>> {
    return {};
}

} // namespace boost_parser
} // namespace unleft
