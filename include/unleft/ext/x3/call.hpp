#pragma once

#include <unleft/ext/attributed/leaves.hpp>

#include <boost/range/iterator_range_core.hpp>
#include <boost/spirit/home/x3.hpp>
#include <boost/throw_exception.hpp>

#include <string>
#include <string_view>
#include <type_traits>

// The `host_call` of Spirit X3.
namespace unleft::detail {

namespace spirit = boost::spirit::x3;

template <class Parser, class Iterator, class Context>
constexpr auto find_x3_value() {
    if constexpr (spirit::traits::has_attribute<Parser, Context>::value)
        return std::type_identity<typename spirit::traits::pseudo_attribute<
            Context, typename spirit::traits::attribute_of<Parser, Context>::type, Iterator>::type>{};
    else
        return std::type_identity<void>{};
}

/// What X3's decimal numbers begin with, after the skipper. It is empty for any other parser.
template <class Parser>
inline constexpr std::string_view first_of_x3_number;
template <class T, auto Least, auto Most>
    requires(Least > 0)
inline constexpr std::string_view first_of_x3_number<spirit::uint_parser<T, 10, Least, Most>> = "0123456789";
template <class T, auto Least, auto Most>
    requires(Least > 0)
inline constexpr std::string_view first_of_x3_number<spirit::int_parser<T, 10, Least, Most>> = "0123456789+-";
template <class T>
inline constexpr std::string_view first_of_x3_number<spirit::real_parser<T>> = "0123456789+-.nNiI";

/// Never matches. Under `expect` it makes X3 report the message in its own way.
struct x3_refusal : spirit::parser<x3_refusal> {
    using attribute_type = spirit::unused_type;
    static constexpr bool has_attribute = false;
    const std::string* message;

    explicit x3_refusal(const std::string& text) : message(&text) {}

    static bool parse(const auto&... /*arguments*/) { return false; }
};

} // namespace unleft::detail

template <>
struct boost::spirit::x3::get_info<unleft::detail::x3_refusal> {
    using result_type = std::string;
    std::string operator()(const unleft::detail::x3_refusal& refusal) const { return *refusal.message; }
};

namespace unleft::detail {

template <class Iterator>
struct x3_abandonment : spirit::expectation_failure<Iterator> {
    using spirit::expectation_failure<Iterator>::expectation_failure;
};

template <class Iterator, class Context, class RuleContext>
struct x3_call {
    using iterator = Iterator;
    using sentinel = Iterator;
    using range = boost::iterator_range<Iterator>;
    using context_type = Context;

    template <class Parser>
    using attribute_of = typename decltype(find_x3_value<Parser, Iterator, Context>())::type;

    template <class Parser>
    static constexpr std::string_view first_of = first_of_x3_number<Parser>;

    static constexpr bool parsers_skip = true;

    Iterator first;
    Iterator last;
    const Context& context;
    RuleContext& rule_context;

// Newer versions of X3 have a mode in which `expect` throws nothing, but marks the context.
#if defined(BOOST_SPIRIT_X3_THROW_EXPECTATION_FAILURE) && !BOOST_SPIRIT_X3_THROW_EXPECTATION_FAILURE
    static constexpr bool expectations_throw = false;
    bool has_failed_expectation() const { return spirit::has_expectation_failure(context); }
#else
    static constexpr bool expectations_throw = true;
    static bool has_failed_expectation() { return false; }
#endif

    static constexpr bool ignores_case() {
        return std::is_same_v<
            std::remove_cvref_t<decltype(spirit::get<spirit::no_case_tag>(std::declval<const Context&>()))>,
            spirit::no_case_tag>;
    }

    UNLEFT_DETAIL_INLINE void skip(Iterator& next) const { spirit::skip_over(next, last, context); }

    template <class Parser, class Attribute>
    UNLEFT_DETAIL_INLINE bool parse(const Parser& parser, Iterator& next, [[maybe_unused]] Attribute& attribute) const {
        if constexpr (!first_of<Parser>.empty())
            return parser.parse(next, last, spirit::unused, spirit::unused, attribute);
        else if constexpr (std::is_same_v<Attribute, no_attribute>)
            return parser.parse(next, last, context, rule_context, spirit::unused);
        else
            return parser.parse(next, last, context, rule_context, attribute);
    }

    static Iterator place_of_failed_expectation() {
#ifdef __cpp_exceptions
        try {
            throw;
        } catch (const x3_abandonment<Iterator>&) {
            throw;
        } catch (const spirit::expectation_failure<Iterator>& failure) {
            return failure.where();
        }
#else
        __builtin_unreachable();
#endif
    }

    void report_expected(const Iterator& where, const std::string& what) const { report(where, what); }

    void report(Iterator where, const std::string& message) const {
        spirit::expect[x3_refusal(message)].parse(where, last, context, rule_context, spirit::unused);
    }

    void abandon(const Iterator& where, const std::string& message) const {
        if constexpr (expectations_throw)
            boost::throw_exception(x3_abandonment<Iterator>(where, message));
        else
            report(where, message);
    }
};

} // namespace unleft::detail
