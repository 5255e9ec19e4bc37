#pragma once

#include <unleft/support/buffer.hpp>

#include <cstddef>
#include <initializer_list>
#include <string_view>

namespace unleft::detail {

using text_buffer = buffer<char>;

constexpr int length(std::string_view text) {
    return static_cast<int>(text.size());
}

/// From any other types than exactly these, the compiler would first try the costly constructor for iterators.
constexpr std::string_view view(const char* data, int size) {
    return {data, static_cast<std::size_t>(size)};
}

constexpr std::string_view view(const text_buffer& text) {
    return view(text.data, text.size);
}

/// The characters from `from` up to `to`.
constexpr std::string_view part(std::string_view text, int from, int to) {
    return view(text.data() + from, to - from);
}

/// `string_view::find` compares pointers with null, which g++ refuses in a constant under `-fsanitize=undefined`.
constexpr bool contains(std::string_view text, char wanted) {
    for (const char c : text)
        if (c == wanted) return true;
    return false;
}

constexpr bool is_one_of(std::string_view text, std::initializer_list<std::string_view> candidates) {
    for (const std::string_view candidate : candidates)
        if (candidate == text) return true;
    return false;
}

constexpr text_buffer& operator<<(text_buffer& out, std::string_view text) {
    out.append({text.data(), length(text)});
    return out;
}

constexpr text_buffer& operator<<(text_buffer& out, char c) {
    out.push(c);
    return out;
}

constexpr text_buffer decimal(unsigned long long number) {
    text_buffer digits;
    for (; digits.empty() || number != 0; number /= 10) digits.push(static_cast<char>('0' + (number % 10)));
    digits.reverse();
    return digits;
}

/// With capital letters.
constexpr void write_hexadecimal(text_buffer& out, char32_t number, int least_digits) {
    const int begin = out.size;
    for (; number != 0 || out.size - begin < least_digits; number /= 16) out.push("0123456789ABCDEF"[number % 16]);
    out.reverse(begin);
}

constexpr text_buffer& operator<<(text_buffer& out, int number) {
    if (number < 0) out.push('-');
    const long long wide = number;
    return out << view(decimal(static_cast<unsigned long long>(wide < 0 ? -wide : wide)));
}

/// `pattern` with `{0}` to `{9}` replaced by the arguments.
constexpr text_buffer filled_in(std::string_view pattern, std::initializer_list<std::string_view> arguments) {
    text_buffer out;
    for (std::size_t at = 0; at < pattern.size(); ++at) {
        const bool is_gap = pattern[at] == '{' && at + 2 < pattern.size() && pattern[at + 2] == '}' &&
                            static_cast<std::size_t>(pattern[at + 1] - '0') < arguments.size();
        if (is_gap) {
            out << arguments.begin()[pattern[at + 1] - '0'];
            at += 2;
        } else {
            out << pattern[at];
        }
    }
    return out;
}

} // namespace unleft::detail
