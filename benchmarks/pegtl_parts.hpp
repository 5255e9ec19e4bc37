#pragma once

#include <workloads.hpp>

#include <tao/pegtl.hpp>

#include <charconv>
#include <cstdint>
#include <string_view>
#include <vector>

// What both PEGTL parsers have: padded tokens, and actions on a stack of values.
namespace pegtl_parts {

namespace peg = tao::pegtl;

struct spaces : peg::star<peg::space> {};

template <char C>
struct sign : peg::seq<peg::one<C>, spaces> {};

struct digits : peg::plus<peg::digit> {};

struct state {
    std::vector<std::uint64_t> values;
    int depth = 0;

    std::uint64_t pop() {
        const std::uint64_t top = values.back();
        values.pop_back();
        return top;
    }
};

struct push_number {
    template <class Input>
    static bool apply(const Input& in, state& s) {
        return std::from_chars(in.begin(), in.end(), s.values.emplace_back()).ec == std::errc{};
    }
};

struct go_in {
    static bool apply0(state& s) { return ++s.depth <= most_nesting; }
};

struct go_out {
    static void apply0(state& s) { --s.depth; }
};

/// Lazy tracking, because no parser here counts lines while it runs.
template <class Grammar, template <class> class Action>
bool run(std::string_view text, std::uint64_t& value) {
    peg::memory_input<peg::tracking_mode::lazy> in(text.data(), text.size(), "");
    state s;
    if (!peg::parse<peg::seq<spaces, Grammar, peg::eof>, Action>(in, s)) return false;
    value = s.pop();
    return true;
}

} // namespace pegtl_parts
