#pragma once

#include <pegtl_parts.hpp>
#include <rewritten/races.hpp>

#include <cstdint>
#include <functional>
#include <string_view>

namespace rewritten {

using namespace pegtl_parts;

struct number : peg::seq<digits, spaces> {};
struct letters : peg::identifier {};
struct name : peg::seq<letters, spaces> {};
struct semicolon : sign<';'> {};

template <class Operation>
struct combine {
    static void apply0(state& s) {
        const std::uint64_t right = s.pop();
        s.values.back() = Operation{}(s.values.back(), right);
    }
};

template <std::uint64_t Factor>
struct mix {
    std::uint64_t operator()(std::uint64_t left, std::uint64_t right) const { return (left * Factor) + right; }
};

template <class Rule>
struct action : peg::nothing<Rule> {};
template <>
struct action<digits> : push_number {};
template <>
struct action<semicolon> : combine<mix<31>> {};

template <>
struct action<letters> {
    static void apply(const auto& in, state& s) { s.values.push_back(in.size() + in.peek_uint8()); }
};

/// With PEGTL's default input, which counts lines.
template <class Expression>
bool run_list(std::string_view text, std::uint64_t& value) {
    peg::memory_input<> in(text.data(), text.size(), "");
    state s{.values = {0}};
    if (!peg::parse<peg::seq<peg::star<Expression, semicolon>, peg::eof>, action>(in, s)) return false;
    value = s.pop();
    return true;
}

} // namespace rewritten
