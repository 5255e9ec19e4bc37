#pragma once

#include <unleft/lex/matchers.hpp>
#include <unleft/lex/real.hpp>
#include <unleft/parse/options/configuration.hpp>
#include <unleft/parse/results/views.hpp>

#include <cstddef>
#include <string_view>
#include <type_traits>

// The text that a call takes. It is a `std::string_view` that refuses a temporary which the result would refer into.
namespace unleft::detail {

/// `Value` is the type of the result, or `void` if that cannot refer to the text.
template <class Value>
struct text_for {
    std::string_view text;

    constexpr text_for() = default;
    // NOLINTBEGIN(*-explicit-*)
    constexpr text_for(std::string_view given) : text(given) {}
    constexpr text_for(const char* given) : text(given) {}
    constexpr text_for(const char* first, std::size_t size) : text(first, size) {}

    template <class Iterator>
    constexpr text_for(Iterator first, Iterator last) : text(first, last) {}

    template <class Text>
        requires(std::is_convertible_v<Text, std::string_view> && std::is_class_v<std::remove_reference_t<Text>>)
    constexpr text_for(Text&& given) : text(std::forward<Text>(given)) {
        if constexpr (would_dangle<Text, std::string_view>::value)
            static_assert(!holds_view<Value>(),
                          "unleft: the result can hold views into the text, which is a temporary and would be gone. "
                          "Keep the text in a variable, or let the values own their text, as std::string does.");
    }
    // NOLINTEND(*-explicit-*)
};

template <class Matcher>
inline constexpr bool may_give_view = !std::is_void_v<Matcher>;
template <class T>
inline constexpr bool may_give_view<integer_matcher<T>> = false;
template <class T>
inline constexpr bool may_give_view<real_matcher<T>> = false;

template <class... Options>
constexpr bool has_token_with_view(option_list<Options...>* /*options*/) {
    return !all_of<!may_give_view<typename matcher_in<Options>::type>...>;
}

template <class Config, class Key>
constexpr auto find_text_argument() {
    if constexpr (bound<Config>.follows == rule_use::all ||
                  detail::has_token_with_view(static_cast<typename Config::options*>(nullptr)))
        return std::type_identity<text_for<start_value<Config, entry_rule<Config, Key>::value>>>{};
    else
        return std::type_identity<text_for<void>>{};
}

template <class Config, class Key>
using text_argument = typename decltype(find_text_argument<Config, Key>())::type;

} // namespace unleft::detail
