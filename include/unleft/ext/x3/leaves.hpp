#pragma once

#include <unleft/ext/leaves/literals.hpp>
#include <unleft/parse/options/token_tables.hpp>

#include <boost/spirit/home/x3/core/parser.hpp>
#include <boost/spirit/home/x3/core/skip_over.hpp>
#include <boost/spirit/home/x3/support/no_case.hpp>
#include <boost/spirit/home/x3/support/traits/attribute_of.hpp>
#include <boost/spirit/home/x3/support/traits/has_attribute.hpp>
#include <boost/spirit/home/x3/support/traits/pseudo_attribute.hpp>

#include <type_traits>

// The X3 parsers that are a grammar's tokens, as one call sees them.
namespace unleft::detail {

namespace spirit = boost::spirit::x3;

/// A matcher for `token_option`.
template <class Parser, bool MayBeEmpty>
struct x3_token {
    using parser_type = Parser;
    static constexpr bool may_be_empty = MayBeEmpty;
    Parser parser;
};

template <class Parser, class Iterator, class Context>
constexpr auto find_x3_value() {
    if constexpr (spirit::traits::has_attribute<Parser, Context>::value)
        return std::type_identity<typename spirit::traits::pseudo_attribute<
            Context, typename spirit::traits::attribute_of<Parser, Context>::type, Iterator>::type>{};
    else
        return std::type_identity<void>{};
}

// Newer versions of X3 have a mode in which `expect` throws nothing, but marks the context.
#if defined(BOOST_SPIRIT_X3_THROW_EXPECTATION_FAILURE) && !BOOST_SPIRIT_X3_THROW_EXPECTATION_FAILURE
inline constexpr bool x3_expect_throws = false;

bool has_failed_expectation(const auto& context) {
    return spirit::has_expectation_failure(context);
}
#else
inline constexpr bool x3_expect_throws = true;

bool has_failed_expectation(const auto& /*context*/) {
    return false;
}
#endif

/// It is also the `Lexer` of the typed parser.
template <class Config, class Iterator, class Context, class RuleContext>
struct x3_leaves {
    using configuration = Config;
    using iterator = Iterator;
    using context_type = Context;

    template <class Token>
    using value_for = typename decltype(find_x3_value<typename Token::parser_type, Iterator, Context>())::type;

    template <symbol_id Terminal>
    using token_value = value_for<matcher_of<Config, Terminal>>;

    static constexpr bool ignores_case =
        std::is_same_v<std::remove_cvref_t<decltype(spirit::get<spirit::no_case_tag>(std::declval<const Context&>()))>,
                       spirit::no_case_tag>;

    const typename Config::options::tuple& options;
    const Iterator& first;
    const Iterator& last;
    const Context& context;
    RuleContext& rule_context;

    literal_reader<Iterator> reader() const {
        return {static_tables<literals_task<Config>>::value, last, ignores_case};
    }

    template <symbol_id Terminal, class Attribute>
    UNLEFT_DETAIL_INLINE bool parse(Iterator& next, Attribute& attribute) const {
        return Config::template get<bound<Config>.option_of[Terminal]>(options).matcher.parser.parse(
            next, last, context, rule_context, attribute);
    }

    /// For a token that took just what the skipper takes. That is nothing, unless it needs that text, as with
    /// `no_skip`.
    template <symbol_id Terminal, class Attribute>
    bool is_empty_at(const Iterator& skipped) const {
        Iterator next = skipped;
        Attribute spare{};
        return parse<Terminal>(next, spare) && next == skipped;
    }
};

} // namespace unleft::detail
