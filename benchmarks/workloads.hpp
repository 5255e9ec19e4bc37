#pragma once

#include <cstdint>
#include <string_view>

// Every parser makes the same checks: a number must fit 64 bits, brackets nest at most `most_nesting` deep, and all of
// the text must be used. Each returns whether the text is valid.

inline constexpr int most_nesting = 512;

/// `+`, `-`, `*` and brackets on unsigned numbers.
namespace calculator {

bool by_hand(std::string_view text, std::uint64_t& value);
bool by_unleft(std::string_view text, std::uint64_t& value);
bool by_pegtl(std::string_view text, std::uint64_t& value);
bool by_x3(std::string_view text, std::uint64_t& value);
bool by_bison(std::string_view text, std::uint64_t& value);

} // namespace calculator

/// Statements such as `let name = a.b(c, ["text", 12, nil]);`. The value is a checksum that depends on the order and
/// the grouping of all names, strings and numbers.
namespace records {

constexpr std::uint64_t mix(std::uint64_t left, std::uint64_t right) {
    return (left * 31) + right;
}

bool by_hand(std::string_view text, std::uint64_t& value);
bool by_unleft(std::string_view text, std::uint64_t& value);
bool by_pegtl(std::string_view text, std::uint64_t& value);
bool by_x3(std::string_view text, std::uint64_t& value);
bool by_bison(std::string_view text, std::uint64_t& value);

} // namespace records
