#pragma once

#include <unleft/lex/words.hpp>
#include <unleft/support/characters.hpp>
#include <unleft/support/inlining.hpp>

#include <concepts>
#include <cstddef>
#include <limits>
#include <string_view>

// Ready-made matchers for `token<…>(…)`.
namespace unleft {

/// What a ready-made matcher finds, and what any other may return. With an `error`, the text is such a token, but a
/// wrong one. That message must outlive the parse.
template <class T = std::string_view>
struct matched {
    std::size_t length = 0;
    T value{};
    const char* error = nullptr;
    bool is_incomplete = false; // more text could mend the error
};

namespace detail {

using unleft::matched;

/// Whether a token begins at a byte. `surely` lets a parser go by that byte alone.
enum class begins_here : unsigned char { no, maybe, surely };

constexpr bool is_decimal_digit(char c) {
    return c >= '0' && c <= '9';
}

struct identifier_matcher {
    static constexpr begins_here begins(unsigned char byte) {
        if (byte >= 0x80) return begins_here::maybe;
        return ascii.is_word[byte] && !is_digit(byte) ? begins_here::surely : begins_here::no;
    }

    /// For a token whose length is known already.
    static constexpr std::string_view value_of_whole(std::string_view text) { return text; }

    UNLEFT_DETAIL_INLINE constexpr matched<std::string_view> operator()(std::string_view text) const {
        const std::size_t size = !text.empty() && begins_with_start(text) ? end_of_word(text, 0) : 0;
        return {.length = size, .value = {text.data(), size}};
    }

private:
    /// Only a digit is left to rule out in ASCII: at any other character the word is empty.
    UNLEFT_DETAIL_INLINE static constexpr bool begins_with_start(std::string_view text) {
        if (static_cast<unsigned char>(text.front()) >= 0x80) [[unlikely]]
            return starts_identifier(character_at(text, 0).code);
        return !is_decimal_digit(text.front());
    }
};

template <class T>
struct integer_matcher {
    static constexpr begins_here begins(unsigned char byte) {
        return is_digit(byte) ? begins_here::surely : begins_here::no;
    }

    constexpr matched<T> operator()(std::string_view text) const {
        constexpr T most = std::numeric_limits<T>::max();
        const char* const bytes = text.data();
        matched<T> found;
        for (unsigned digit = 0;
             found.length != text.size() && (digit = static_cast<unsigned>(bytes[found.length] - '0')) < 10;
             ++found.length) {
            if (found.value >= most / 10 && (found.value > most / 10 || static_cast<T>(digit) > most % 10)) [[unlikely]]
                return too_large(text);
            found.value = static_cast<T>((found.value * 10) + static_cast<T>(digit));
        }
        return found;
    }

private:
    static constexpr matched<T> too_large(std::string_view text) {
        std::size_t size = 0;
        while (size != text.size() && is_decimal_digit(text[size])) ++size;
        return {.length = size, .value = 0, .error = "the number is too large"};
    }
};

template <char Quote, char Escape>
struct quoted_matcher {
    static constexpr begins_here begins(unsigned char byte) {
        return byte == static_cast<unsigned char>(Quote) ? begins_here::surely : begins_here::no;
    }

    constexpr matched<std::string_view> operator()(std::string_view text) const {
        if (text.empty() || text.front() != Quote) return {};
        const char* const bytes = text.data();
        for (std::size_t at = 1; at < text.size(); ++at) {
            if (Escape != '\0' && bytes[at] == Escape &&
                (Escape != Quote || (at + 1 != text.size() && bytes[at + 1] == Quote)))
                ++at;
            else if (bytes[at] == Quote)
                return {.length = at + 1, .value = {bytes + 1, at - 1}};
        }
        return {.length = text.size(), .value = {}, .error = "this string is never closed", .is_incomplete = true};
    }
};

} // namespace detail

/// An identifier of Unicode's UAX 31, which may also begin with an underscore. Its value is a `std::string_view` into
/// the input.
inline constexpr detail::identifier_matcher identifier{};

/// Decimal digits. A sign belongs in the grammar, or `10-3` would be two numbers. Overflow is an error.
template <std::integral T>
    requires(!std::same_as<T, bool>)
inline constexpr detail::integer_matcher<T> integer{};

/// Text between two `Quote`s, in which `Escape` protects the next character; if the two are the same, a doubled quote
/// stands for one. Its value is a `std::string_view` of the inside, with the escapes as written.
template <char Quote, char Escape = '\0'>
inline constexpr detail::quoted_matcher<Quote, Escape> quoted{};

} // namespace unleft
