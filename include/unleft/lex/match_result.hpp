#pragma once

#include <unleft/lex/matchers.hpp>

#include <concepts>
#include <cstddef>
#include <string_view>
#include <type_traits>
#include <utility>

// One view of all that a matcher may return: a length; a length and a value, as any pair; a `matched`; or an optional.
namespace unleft::detail {

template <class Matcher>
concept text_matcher = std::is_invocable_v<const Matcher&, std::string_view>;

/// What the user's own lexer calls a token, as opposed to something that matches text.
template <class Matcher>
concept user_kind =
    std::is_enum_v<Matcher> || std::integral<Matcher> || std::is_convertible_v<Matcher, std::string_view>;

template <class Match>
inline constexpr bool is_ready_made = false;
template <class T>
inline constexpr bool is_ready_made<matched<T>> = true;

template <class Match>
concept optional_match = requires(Match match) {
    match.has_value();
    *match;
};

/// 0 if nothing matched.
template <class Match>
constexpr std::size_t length_of_match(const Match& match) {
    if constexpr (is_ready_made<Match>) {
        return match.length;
    } else if constexpr (std::integral<Match>) {
        return static_cast<std::size_t>(match);
    } else if constexpr (optional_match<Match>) {
        return match.has_value() ? detail::length_of_match(*match) : 0;
    } else {
        const auto& [size, value] = match;
        return static_cast<std::size_t>(size);
    }
}

template <class Match>
constexpr const char* error_of_match([[maybe_unused]] const Match& match) {
    if constexpr (is_ready_made<Match>)
        return match.error;
    else if constexpr (optional_match<Match>)
        return match.has_value() ? detail::error_of_match(*match) : nullptr;
    else
        return nullptr;
}

template <class Match>
constexpr bool is_incomplete_match([[maybe_unused]] const Match& match) {
    if constexpr (is_ready_made<Match>)
        return match.is_incomplete;
    else if constexpr (optional_match<Match>)
        return match.has_value() && detail::is_incomplete_match(*match);
    else
        return false;
}

/// With only a length, the value is the text. `text` begins where the match does.
template <class Match>
constexpr auto value_of_match(Match& match, [[maybe_unused]] std::string_view text) {
    if constexpr (is_ready_made<Match>) {
        return match.value;
    } else if constexpr (std::integral<Match>) {
        return text.substr(0, static_cast<std::size_t>(match));
    } else if constexpr (optional_match<Match>) {
        return detail::value_of_match(*match, text); // NOLINT(*-unchecked-optional-access): its length was not 0
    } else {
        auto& [size, value] = match;
        return std::remove_cvref_t<decltype(value)>(std::move(value));
    }
}

template <class Matcher>
using value_of_matcher =
    decltype(detail::value_of_match(std::declval<std::invoke_result_t<const Matcher&, std::string_view>&>(), {}));

template <class Matcher>
constexpr begins_here matcher_begins([[maybe_unused]] unsigned char byte) {
    if constexpr (requires {
                      { Matcher::begins(byte) } -> std::same_as<begins_here>;
                  })
        return Matcher::begins(byte);
    else
        return begins_here::maybe;
}

} // namespace unleft::detail
