#pragma once

#include <cstddef>
#include <utility>

namespace unleft::detail {

template <std::size_t Index, class Option>
struct held_option {
    Option option;
};

/// The values of a parser's options. Hana's tuple looks each element up when it is moved, which takes the compiler
/// quadratic time. It is an aggregate, because the name of a constructor would hold all the options.
template <class Indices, class... Options>
struct option_tuple;

template <std::size_t... Index, class... Options>
struct option_tuple<std::index_sequence<Index...>, Options...> : held_option<Index, Options>... {
    /// Calls `visit` with all of them.
    constexpr void unpack(auto&& visit) const { visit(held_option<Index, Options>::option...); }
};

} // namespace unleft::detail
