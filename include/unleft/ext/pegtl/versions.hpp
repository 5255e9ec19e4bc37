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

template <class Control>
concept derives_from_must_if = requires { Control::must_if::enable; };

using peg_syntax_error = peg::parse_error_base;

template <class Input>
auto peg_error_at(const std::string& message, const Input& in) {
    return peg::parse_error(message, peg::internal::extract_position(in));
}

template <class Input>
bool is_peg_error_at(const peg_syntax_error& error, const Input& in) {
    return error.position_string() == peg::internal::stream_to_string(peg::internal::extract_position(in));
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

/// They are at the same byte, and so differ in their columns only if they differ in their lines.
template <class Input, class Mark>
bool is_peg_input_at([[maybe_unused]] const Input& in, [[maybe_unused]] const Mark& mark) {
    if constexpr (std::is_pointer_v<Mark>)
        return true;
    else
        return in.line() == mark.line;
}

/// It is a member of a template, so only its name can show it. That of `coverage` has this name too.
template <class Control>
concept derives_from_must_if = requires { Control::control::enable; };

using peg_syntax_error = peg::parse_error;

template <class Input>
auto peg_error_at(const std::string& message, const Input& in) {
    return peg::parse_error(message, in);
}

template <class Input>
bool is_peg_error_at(const peg_syntax_error& error, const Input& in) {
    return error.positions().back().byte == in.position().byte;
}

#endif

template <class Input>
[[noreturn]] void throw_peg_error([[maybe_unused]] const std::string& message, [[maybe_unused]] const Input& in) {
#ifdef __cpp_exceptions
    throw detail::peg_error_at(message, in);
#else
    __builtin_trap(); // `rule_for` has been refused
#endif
}

/// Marks an error that no other reading makes up for.
struct peg_abandonment {};

template <class Error>
struct abandoning_error : Error, peg_abandonment {
    explicit abandoning_error(const Error& error) : Error(error) {}
};

template <class Input>
[[noreturn]] void abandon_peg_parse([[maybe_unused]] const std::string& message, [[maybe_unused]] const Input& in) {
#ifdef __cpp_exceptions
    throw abandoning_error(detail::peg_error_at(message, in));
#else
    __builtin_trap();
#endif
}

/// A place that an input can be moved to.
template <class Input>
using peg_mark = decltype(detail::peg_mark_of(std::declval<const Input&>()));

} // namespace unleft::detail
