#pragma once

// First, so that a compile error has few lines of "included from" before it.
#include <unleft/meta/fault_messages.hpp>
#include <unleft/parse/options/mistakes.hpp>

#include <unleft/ext/x3/errors.hpp>
#include <unleft/ext/x3/host.hpp>
#include <unleft/ext/x3/replay.hpp>
#include <unleft/parse/parser.hpp>

#include <boost/spirit/home/x3.hpp>

#include <string>
#include <type_traits>
#include <utility>

// A left-recursive grammar as a parser of Spirit X3. docs/reference/adapters.md is the manual.
namespace unleft {
namespace detail {

template <class T>
concept x3_expression = requires { typename spirit::extension::as_parser<T>::value_type; };

template <class Expression>
using x3_parser_for = typename spirit::extension::as_parser<Expression>::value_type;

template <class Option>
constexpr Option as_x3_option(Option option) {
    return option;
}

template <class Key, class Parser, bool MayBeEmpty>
constexpr auto as_x3_option(token_option<Key, x3_token<Parser, MayBeEmpty>> option) {
    return option;
}

template <class Key, class Matcher>
constexpr auto as_x3_option(const token_option<Key, Matcher>& option) {
    if constexpr (x3_expression<Matcher>)
        return token_option<Key, x3_token<x3_parser_for<Matcher>, false>>{{spirit::as_parser(option.matcher)}};
    else
        return option;
}

template <class Given>
using x3_option_from = decltype(detail::as_x3_option(std::declval<option_from<Given>>()));

template <class G, class Default, class... Options>
using x3_configuration = configuration_without_lexer<G, Default, x3_option_from<Options>...>;

/// Never matches. Under `expect` it makes X3 report the message in its own way.
struct x3_refusal : spirit::parser<x3_refusal> {
    using attribute_type = spirit::unused_type;
    static constexpr bool has_attribute = false;
    const std::string* message;

    explicit x3_refusal(const std::string& text) : message(&text) {}

    static bool parse(const auto&... /*arguments*/) { return false; }
};

/// What `x3::parser<…>(…)` returns.
template <class Config>
class x3_parser : public spirit::parser<x3_parser<Config>> {
    using value_type = start_value<Config>;

public:
    static constexpr bool has_attribute = !std::is_void_v<value_type>;
    using attribute_type = std::conditional_t<has_attribute, value_type, spirit::unused_type>;
    static constexpr bool handles_container = spirit::traits::is_container<attribute_type>::value;

    constexpr explicit x3_parser(typename Config::options::tuple options) : options_(std::move(options)) {}

    static constexpr std::string_view warnings() { return text_constant<warnings_of_plan<Config>>.view(); }

    template <class Iterator, class Context, class RuleContext, class Attribute>
    bool parse([[maybe_unused]] Iterator& first, [[maybe_unused]] const Iterator& last,
               [[maybe_unused]] const Context& context, [[maybe_unused]] RuleContext& rule_context,
               [[maybe_unused]] Attribute& attribute) const {
        using leaves = x3_leaves<Config, Iterator, Context, RuleContext>;
        using error = error_in_x3_call<leaves, const Context>;
        if constexpr (std::is_same_v<error, no_error>) {
            const Iterator begin = first;
            slot<value_type> value;
            if (!evaluate(leaves{options_, begin, last, context, rule_context}, first, value)) return false;
            if constexpr (has_attribute && !std::is_same_v<std::remove_cv_t<Attribute>, spirit::unused_type>) {
                value_type&& taken = value.take();
                if (!detail::fits<Attribute>(taken)) {
                    first = begin;
                    return false;
                }
                spirit::traits::move_to(std::move(taken), attribute);
            }
            return true;
        } else {
            return sizeof(checked<error>) == 0;
        }
    }

private:
    using own_plan = plan<Config, none>;
    static constexpr bool acts = has_values_or_actions<Config>();

    template <class Leaves>
    static bool evaluate(const Leaves& leaves, typename Leaves::iterator& end, slot<value_type>& out) {
        const adapter_call call(Config::max_depth(), calls_under_way<own_plan>);
        x3_leaf_source<Leaves> source(leaves);
        leaf_scan scan(scan_table_for<own_plan, &x3_reducer<Leaves>::is_wanted>(),
                       x3_expect_throws ? call.depth_left_for_scan() : -1);
        const verdict found = source.confirm(scan.run(source), scan);
        if (found == verdict::undecided) return by_gll(leaves, call, source.values, scan, end, out);
        if (found == verdict::refused) return false;
        if constexpr (acts) {
            x3_scan_replay<Leaves> replay(leaves, source.values);
            if (!scan.replay(own_plan::tables(), replay)) return false;
            replay.take(out);
        }
        end = source.end_of(scan);
        return true;
    }

    template <class Leaves>
    [[gnu::noinline]] static bool by_gll(const Leaves& leaves, const adapter_call& call,
                                         x3_token_values<Leaves>& values, const leaf_scan& scan,
                                         typename Leaves::iterator& end, [[maybe_unused]] slot<value_type>& out) {
        x3_host<Leaves> host(leaves, values);
        leaf_parse sentence(own_plan::tables(), host, call);
        scan.recall(sentence.input);
        const bool found = sentence.find_sentence<own_plan::get().settles_conflicts()>(acts);
        if (!sentence.error.empty()) {
            auto where = host.iterator_at(host.after_skipper(sentence.at));
            return spirit::expect[x3_refusal(sentence.error)].parse(where, leaves.last, leaves.context,
                                                                    leaves.rule_context, spirit::unused);
        }
        if (!found || has_failed_expectation(leaves.context)) return false;
        if constexpr (acts) {
            x3_tree_replay<Leaves> replay(leaves, host, sentence.input);
            if (!sentence.tree.replay(replay)) return false;
            replay.take(out);
        }
        end = host.iterator_at(sentence.at);
        return true;
    }

    typename Config::options::tuple options_;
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

/// Declares that a token's parser can match nothing: `token<"pad">(nullable(*lit('_')))`.
template <detail::x3_expression Leaf>
constexpr detail::x3_token<detail::x3_parser_for<Leaf>, true> nullable(const Leaf& leaf) {
    return {detail::spirit::as_parser(leaf)};
}

/// An X3 parser for the longest sentence of `G`. It takes the options of `unleft::parser`, with X3 parsers as tokens.
/// Its attribute is the value of the start rule.
template <any_grammar G, detail::value_or_void Default = void, parser_option... Options>
    requires(!detail::has_x3_mistake<detail::x3_configuration<G, Default, Options...>>)
constexpr auto parser(Options... options) {
    using config = detail::x3_configuration<G, Default, Options...>;
    return detail::x3_parser<config>(
        typename config::options::tuple(detail::as_x3_option(detail::as_option(std::move(options)))...));
}

/// With a mistake in the grammar or the options, the type of the result is the compile error.
template <any_grammar G, detail::value_or_void Default = void, parser_option... Options>
    requires detail::has_x3_mistake<detail::x3_configuration<G, Default, Options...>>
UNLEFT_DETAIL_REFUSING auto parser(Options... /*options*/)
    -> detail::refused_x3_parser<detail::error_in_x3_parser<detail::x3_configuration<G, Default, Options...>>,
                                 detail::start_value<detail::x3_configuration<G, Default, Options...>>> {
    return {};
}

} // namespace x3
} // namespace unleft

template <>
struct boost::spirit::x3::get_info<unleft::detail::x3_refusal> {
    using result_type = std::string;
    std::string operator()(const unleft::detail::x3_refusal& refusal) const { return *refusal.message; }
};

template <class Config>
struct boost::spirit::x3::get_info<unleft::detail::x3_parser<Config>> {
    using result_type = std::string;
    std::string operator()(const unleft::detail::x3_parser<Config>& /*parser*/) const {
        constexpr auto start = Config::source::value.start;
        return std::string(unleft::detail::plan<Config, unleft::detail::none>::tables().name(start));
    }
};
