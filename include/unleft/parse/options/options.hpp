#pragma once

#include <unleft/grammar/limits.hpp>
#include <unleft/lex/match_result.hpp>
#include <unleft/lex/rules/pattern.hpp>
#include <unleft/meta/grammar.hpp>
#include <unleft/meta/lossy.hpp>
#include <unleft/parse/options/mistakes.hpp>
#include <unleft/support/fixed_string.hpp>

#include <boost/hana/basic_tuple.hpp>

#include <type_traits>
#include <utility>

// What `parser<…>(…)` takes.
namespace unleft {
namespace detail {

enum class option_kind : unsigned char {
    action,
    token,
    value,
    skip,
    max_depth,
    bare_keywords,
    ignore_case,
    label,
    lossy,
    filter_token,
    expect // of an adapter
};

/// Names a symbol or a production by text.
template <fixed_string Text>
struct text_key {};

/// Names a symbol by its type, or a production by its head's and its body's.
template <class... Symbols>
struct type_key {};

template <class Head, class Body>
struct key_for_production;

template <class Head, class... Symbols>
struct key_for_production<Head, seq<Symbols...>> {
    using type = type_key<Head, Symbols...>;
};

template <class Key, class Action>
struct action_option {
    static constexpr option_kind kind = option_kind::action;
    using key = Key;
    Action action;
};

template <class Matcher>
struct token_matcher {
    static constexpr option_kind kind = option_kind::token;
    using matcher_type = Matcher;
    Matcher matcher;
};

template <class Key, class Matcher>
struct token_option : token_matcher<Matcher> {
    using key = Key;
};

/// `value<…>`, `label<…>` and `filter_token<…>` are functions, because a variable template cannot take either a string
/// or a type.
template <class Key>
struct filter_token_option {
    static constexpr option_kind kind = option_kind::filter_token;
    using key = Key;

    constexpr filter_token_option(filter_token_option (* /*uncalled*/)() = nullptr) {} // NOLINT(*-explicit-*)
};

template <class Key, class T>
struct value_option {
    static constexpr option_kind kind = option_kind::value;
    using key = Key;
    using type = T;

    constexpr value_option(value_option (* /*uncalled*/)() = nullptr) {} // NOLINT(*-explicit-*)
};

template <class... Skippers>
struct skip_option {
    static constexpr option_kind kind = option_kind::skip;
    using key = void;
    boost::hana::basic_tuple<Skippers...> skippers;
};

template <int Depth>
struct max_depth_option {
    static constexpr option_kind kind = option_kind::max_depth;
    using key = void;
    static constexpr int depth = Depth;
};

struct bare_keywords_option {
    static constexpr option_kind kind = option_kind::bare_keywords;
    using key = void;
};

struct ignore_case_option {
    static constexpr option_kind kind = option_kind::ignore_case;
    using key = void;
};

struct accept_losses_option {
    static constexpr option_kind kind = option_kind::lossy;
    using key = void;

    constexpr accept_losses_option(lossy_option /*shared with the metafunctions*/ = {}) {} // NOLINT(*-explicit-*)
};

/// The option that an argument of `parser` converts to. A function for that would be compiled once for each option.
template <class Given>
struct option_for {
    using type = Given;
};
template <>
struct option_for<lossy_option> {
    using type = accept_losses_option;
};
template <class Option>
struct option_for<Option (*)()> {
    using type = Option;
};

template <class Given>
using option_from = typename option_for<Given>::type;

template <class Action>
struct wants_context {
    Action action;
};

struct no_state {};

template <class T>
concept value_or_void = std::is_void_v<T> || std::is_object_v<T>;

} // namespace detail

template <class Option>
concept parser_option =
    std::is_same_v<decltype(detail::option_from<std::decay_t<Option>>::kind), const detail::option_kind>;

namespace detail {

/// `parser_option... Options` would be a fold, which clang stops at 256 terms.
template <class... Options>
concept parser_options = all_of<__is_same(decltype(option_from<Options>::kind), const option_kind)...>;

} // namespace detail

/// An action for a production as it is written in the grammar, such as `"E -> E + T"`. `_` stands for any literal.
template <fixed_string Production, std::move_constructible Action>
constexpr detail::action_option<detail::text_key<Production>, Action> on(Action action) {
    return {static_cast<Action&&>(action)};
}

template <class Head, class Body, std::move_constructible Action>
    requires detail::is_seq<Body>
constexpr detail::action_option<typename detail::key_for_production<Head, Body>::type, Action> on(Action action) {
    return {static_cast<Action&&>(action)};
}

/// How a terminal is matched: by a callable on the remaining text, or by a kind of the user's own lexer.
template <fixed_string Terminal, std::move_constructible Matcher>
// NOLINTNEXTLINE(performance-unnecessary-value-param): it is moved
constexpr detail::token_option<detail::text_key<Terminal>, Matcher> token(Matcher matcher) {
    return {{std::move(matcher)}};
}

template <class Terminal, std::move_constructible Matcher>
constexpr detail::token_option<detail::type_key<Terminal>, Matcher> token(Matcher matcher) {
    return {{std::move(matcher)}};
}

/// A terminal that a filter makes, such as `INDENT`. It needs no matcher, and has no value. Written without a call.
template <fixed_string Terminal>
constexpr detail::filter_token_option<detail::text_key<Terminal>> filter_token() {
    return {};
}

template <class Terminal>
constexpr detail::filter_token_option<detail::type_key<Terminal>> filter_token() {
    return {};
}

/// A rule's own type of value; `void` for none. Written without a call: `value<"Args", std::vector<node>>`.
template <fixed_string Rule, class T>
    requires(std::is_void_v<T> || std::is_object_v<T>)
constexpr detail::value_option<detail::text_key<Rule>, T> value() {
    return {};
}

template <class Rule, class T>
    requires(std::is_void_v<T> || std::is_object_v<T>)
constexpr detail::value_option<detail::type_key<Rule>, T> value() {
    return {};
}

/// What may stand between tokens. The default is `skip(space)`.
template <detail::text_matcher... Skippers>
constexpr detail::skip_option<Skippers...> skip(Skippers... skippers) {
    return {boost::hana::basic_tuple<Skippers...>(std::move(skippers)...)};
}

/// How deeply the input may nest.
template <int Depth>
    requires(Depth >= 0)
inline constexpr detail::max_depth_option<Depth> max_depth{};

/// Makes each bare name without a `token` a keyword.
inline constexpr detail::bare_keywords_option bare_keywords{};

/// Lets keywords and other literals match in any case.
inline constexpr detail::ignore_case_option ignore_case{};

/// An action that takes a `context` before its values.
template <std::move_constructible Action>
constexpr detail::wants_context<Action> with_context(Action action) {
    return {static_cast<Action&&>(action)};
}

} // namespace unleft
