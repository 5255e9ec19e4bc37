#pragma once

#include <unleft/ext/attributed/leaves.hpp>

#include <boost/parser/parser.hpp>

#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

// The `host_call` of Boost.Parser. A new kind of parser cannot be written without its namespace `detail`.
namespace unleft::detail {

namespace bp = boost::parser;

/// What Boost.Parser's decimal numbers begin with. It is empty for any other parser.
template <class Parser>
inline constexpr std::string_view first_of_boost_number;
template <class T, int Least, int Most>
inline constexpr std::string_view first_of_boost_number<bp::uint_parser<T, 10, Least, Most>> = "0123456789";
template <class T, int Least, int Most>
inline constexpr std::string_view first_of_boost_number<bp::int_parser<T, 10, Least, Most>> = "0123456789+-";
template <class T>
inline constexpr std::string_view first_of_boost_number<bp::float_parser<T>> = "0123456789+-.nNiI";

template <class Iterator>
struct boost_abandonment : bp::parse_error<Iterator> {
    using bp::parse_error<Iterator>::parse_error;
};

/// An adapter counts as a rule with this tag.
struct boost_adapter_tag;

/// The context for the leaves. It has the `_val`, `_locals` and `_params` of the rule around the adapter, but not its
/// tag, because a rule that is called directly inside itself gives no attribute.
template <class Context>
auto inner_boost_context(const Context& outer) {
    bp::detail::nope nothing;
    return bp::detail::make_rule_context(outer, static_cast<boost_adapter_tag*>(nullptr), nothing, nothing, nothing);
}

template <class Iterator, class Sentinel, class Context, class Skipper>
struct boost_call {
    using iterator = Iterator;
    using sentinel = Sentinel;
    using range = BOOST_PARSER_SUBRANGE<Iterator>;
    using context_type = Context;

    template <class Parser>
    using result_of =
        decltype(std::declval<const Parser&>().call(std::declval<Iterator&>(), std::declval<Sentinel>(),
                                                    std::declval<const Context&>(), std::declval<const Skipper&>(),
                                                    bp::detail::flags::gen_attrs, std::declval<bool&>()));

    template <class Parser>
    using attribute_of = std::conditional_t<bp::detail::is_nope_v<result_of<Parser>>, void, result_of<Parser>>;

    template <class Parser>
    static constexpr std::string_view first_of = first_of_boost_number<Parser>;

    static constexpr bool parsers_skip = false;
    static constexpr bool expectations_throw = true;

    Iterator first;
    Sentinel last;
    const Context& context;
    const Skipper& skipper;
    bp::detail::flags flags;
    bool& success; // the one that `_pass` names

    static bool has_failed_expectation() { return false; }
    bool ignores_case() const { return context.no_case_depth_ != 0; }

    UNLEFT_DETAIL_INLINE void skip(Iterator& next) const { bp::detail::skip(next, last, skipper, flags); }

    /// The actions need a token's value even where the host wants none from the adapter, as under `omit`.
    template <class Parser, class Attribute>
    UNLEFT_DETAIL_INLINE bool parse(const Parser& parser, Iterator& next, [[maybe_unused]] Attribute& attribute) const {
        success = true;
        if constexpr (std::is_same_v<Attribute, no_attribute>)
            parser.call(next, last, context, skipper, flags, success);
        else
            attribute = parser.call(next, last, context, skipper, bp::detail::enable_attrs(flags), success);
        return success;
    }

    static Iterator place_of_failed_expectation() {
        try {
            throw;
        } catch (const boost_abandonment<Iterator>&) {
            throw;
        } catch (const bp::parse_error<Iterator>& error) {
            return error.iter;
        }
    }

    void report_expected(const Iterator& where, const std::string& what) const {
        success = false;
        throw bp::parse_error<Iterator>(where, what);
    }

    void report(const Iterator& where, const std::string& message) const {
        report_expected(where, as_expectation(message));
    }

    void abandon(const Iterator& where, const std::string& message) const {
        success = false;
        throw boost_abandonment<Iterator>(where, as_expectation(message));
    }

private:
    /// An error handler writes "Expected … here".
    static std::string as_expectation(const std::string& message) { return "other input (" + message + ")"; }
};

} // namespace unleft::detail
