#pragma once

namespace unleft {
namespace detail {

struct lossy_option {};

} // namespace detail

/// Asks a parser, an adapter or a metafunction for its approximate answer, with a warning, where it would refuse.
inline constexpr detail::lossy_option lossy{};

} // namespace unleft
