#pragma once

#include <workloads.hpp>

#include <boost/spirit/home/x3.hpp>

#include <cstdint>
#include <string_view>

// What both X3 parsers have.
namespace x3_parts {

namespace x3 = boost::spirit::x3;

struct depth_tag;

constexpr auto go_in = [](auto& c) { _pass(c) = ++x3::get<depth_tag>(c) <= most_nesting; };
constexpr auto go_out = [](auto& c) { --x3::get<depth_tag>(c); };
constexpr auto assign = [](auto& c) { _val(c) = _attr(c); };

/// `x3::ascii::space` asserts on other bytes, and `x3::space` asks the locale.
constexpr auto space = x3::lit(' ') | x3::char_('\t', '\r');

template <class Parser>
bool run(const Parser& parser, std::string_view text, std::uint64_t& value) {
    const char* first = text.data();
    int depth = 0;
    return x3::phrase_parse(first, text.data() + text.size(), x3::with<depth_tag>(depth)[parser] >> x3::eoi, space,
                            value);
}

} // namespace x3_parts
