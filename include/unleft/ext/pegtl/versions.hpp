#pragma once

#include <tao/pegtl.hpp>

#if TAO_PEGTL_VERSION_MAJOR >= 4
#include <tao/pegtl/debug/analyze_traits.hpp>
#else
#include <tao/pegtl/contrib/analyze_traits.hpp>
#endif

#include <string>
#include <type_traits>
#include <utility>

// All that differs between PEGTL 3 and 4.
namespace unleft::detail {

namespace peg = TAO_PEGTL_NAMESPACE;

#if TAO_PEGTL_VERSION_MAJOR >= 4

inline constexpr peg::apply_mode with_actions = peg::apply_mode::enabled;
inline constexpr peg::apply_mode without_actions = peg::apply_mode::disabled;
inline constexpr peg::rewind_mode caller_rewinds = peg::rewind_mode::optional;

template <class Input>
concept rewindable_peg_input = !requires(const Input& in) { in.buffer_capacity(); };

template <class Input>
auto peg_mark_of(const Input& in) {
    return in.rewind_position();
}

template <class Input, class Mark>
void move_peg_input(Input& in, const Mark& to) {
    in.rewind_to_position(to);
}

template <class Input>
[[noreturn]] void throw_peg_error(const std::string& message, const Input& in) {
    peg::throw_parse_error(message, in);
}

#else

inline constexpr peg::apply_mode with_actions = peg::apply_mode::action;
inline constexpr peg::apply_mode without_actions = peg::apply_mode::nothing;
inline constexpr peg::rewind_mode caller_rewinds = peg::rewind_mode::active;

template <class Input>
concept rewindable_peg_input = requires(Input& in, typename Input::iterator_t mark) { in.iterator() = mark; };

template <class Input>
auto peg_mark_of(const Input& in) {
    return in.iterator();
}

template <class Input, class Mark>
void move_peg_input(Input& in, const Mark& to) {
    in.iterator() = to;
}

template <class Input>
[[noreturn]] void throw_peg_error(const std::string& message, const Input& in) {
    throw peg::parse_error(message, in);
}

#endif

/// A place that an input can be moved to.
template <class Input>
using peg_mark = decltype(detail::peg_mark_of(std::declval<const Input&>()));

} // namespace unleft::detail
