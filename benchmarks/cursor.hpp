#pragma once

#include <cstdint>
#include <string_view>

/// The hand-written scanning that the recursive-descent parsers and Bison's lexers share.
struct cursor {
    const char* at;
    const char* end;

    explicit cursor(std::string_view text) : at(text.data()), end(text.data() + text.size()) {}

    static bool is_digit(char c) { return c >= '0' && c <= '9'; }
    static bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

    /// The next character after white space, or null.
    char peek() {
        while (at != end && (*at == ' ' || (*at >= '\t' && *at <= '\r'))) ++at;
        return at == end ? '\0' : *at;
    }

    bool take(char c) {
        if (peek() != c) return false;
        ++at;
        return true;
    }

    bool is_at_end() {
        peek();
        return at == end;
    }

    bool number(std::uint64_t& value) {
        std::uint64_t sum = 0;
        for (; at != end && is_digit(*at); ++at) {
            const auto digit = static_cast<std::uint64_t>(*at - '0');
            if (sum >= UINT64_MAX / 10 && (sum > UINT64_MAX / 10 || digit > UINT64_MAX % 10)) return false;
            sum = (sum * 10) + digit;
        }
        value = sum;
        return true;
    }

    std::string_view word() {
        const char* const begin = at;
        while (at != end && (is_letter(*at) || is_digit(*at))) ++at;
        return {begin, at};
    }

    /// The value is the length of the inside.
    bool string(std::uint64_t& value) {
        const char* const begin = ++at;
        for (; at != end && *at != '"'; ++at)
            if (*at == '\\' && ++at == end) return false;
        if (at == end) return false;
        value = static_cast<std::uint64_t>(at++ - begin);
        return true;
    }
};
