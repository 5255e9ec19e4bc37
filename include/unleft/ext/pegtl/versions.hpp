#pragma once

#include <tao/pegtl.hpp>

#if TAO_PEGTL_VERSION_MAJOR >= 4
#include <tao/pegtl/debug/analyze_traits.hpp>
#else
#include <tao/pegtl/contrib/analyze_traits.hpp>
#endif

#include <cstddef>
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

template <char... Characters>
using peg_string = peg::internal::ascii_string<Characters...>;

template <class Mark>
void move_along_line(Mark& mark, std::size_t count) {
    if constexpr (requires { mark.column; }) mark.column += count;
    if constexpr (requires { mark.count; }) mark.count += count;
    if constexpr (requires { mark.data; }) mark.data += count;
}

template <class Input, class Mark>
bool is_peg_input_at(const Input& in, const Mark& mark) {
    return in.rewind_position() == mark;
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

template <char... Characters>
using peg_string = peg::internal::string<Characters...>;

template <class Mark>
void move_along_line(Mark& mark, std::size_t count) {
    if constexpr (std::is_pointer_v<Mark>)
        mark += count;
    else
        mark = {mark.data + count, mark.byte + count, mark.line, mark.column + count};
}

/// They are at the same byte, but may differ in line and column.
template <class Input, class Mark>
bool is_peg_input_at([[maybe_unused]] const Input& in, [[maybe_unused]] const Mark& mark) {
    if constexpr (std::is_pointer_v<Mark>)
        return true;
    else
        return in.line() == mark.line && in.column() == mark.column;
}

#endif

template <class Input>
[[noreturn]] void throw_peg_error([[maybe_unused]] const std::string& message, [[maybe_unused]] const Input& in) {
#ifndef __cpp_exceptions
    __builtin_trap(); // `rule_for` has been refused
#elif TAO_PEGTL_VERSION_MAJOR >= 4
    peg::throw_parse_error(message, in);
#else
    throw peg::parse_error(message, in);
#endif
}

/// A place that an input can be moved to.
template <class Input>
using peg_mark = decltype(detail::peg_mark_of(std::declval<const Input&>()));

} // namespace unleft::detail
