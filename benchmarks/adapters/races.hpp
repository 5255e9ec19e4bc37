#pragma once

#include <cstdint>
#include <string_view>

// The calculator in a host library, once with its left recursion rewritten by hand and once as written, by the adapter.
// Both sides have the same leaves and actions. The text is a list of expressions, each ended by a semicolon, and the
// value is a checksum of theirs.
namespace adapters {

constexpr std::uint64_t mix(std::uint64_t checksum, std::uint64_t value) {
    return (checksum * 31) + value;
}

bool pegtl_by_hand(std::string_view text, std::uint64_t& value);
bool pegtl_by_unleft(std::string_view text, std::uint64_t& value);
bool x3_by_hand(std::string_view text, std::uint64_t& value);
bool x3_by_unleft(std::string_view text, std::uint64_t& value);
bool boost_parser_by_hand(std::string_view text, std::uint64_t& value);
bool boost_parser_by_unleft(std::string_view text, std::uint64_t& value);

} // namespace adapters
