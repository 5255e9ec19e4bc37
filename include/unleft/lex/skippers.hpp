#pragma once

#include <unleft/lex/matchers.hpp>
#include <unleft/support/fixed_string.hpp>

#include <cstddef>
#include <string_view>

// What `skip(…)` takes. Any matcher will do too; its value is dropped.
namespace unleft {
namespace detail {

/// The lexer skips these bytes by its table.
struct space_skipper {
    static constexpr bool is_space(unsigned char byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }
    static constexpr begins_here begins(unsigned char /*byte*/) { return begins_here::no; }
    constexpr std::size_t operator()(std::string_view /*text*/) const { return 0; }
};

template <fixed_string Open>
struct line_comment_skipper {
    static constexpr begins_here begins(unsigned char byte) {
        return byte == static_cast<unsigned char>(Open.chars[0]) ? begins_here::maybe : begins_here::no;
    }

    constexpr std::size_t operator()(std::string_view text) const {
        if (!text.starts_with(Open.view())) return 0;
        std::size_t end = Open.view().size();
        while (end != text.size() && text[end] != '\n' && text[end] != '\r') ++end;
        return end;
    }
};

template <fixed_string Open, fixed_string Close>
struct block_comment_skipper {
    static constexpr begins_here begins(unsigned char byte) { return line_comment_skipper<Open>::begins(byte); }

    constexpr matched<bool> operator()(std::string_view text) const {
        if (!text.starts_with(Open.view())) return {};
        for (std::size_t at = Open.view().size(); at != text.size(); ++at)
            if (text[at] == Close.chars[0] && text.substr(at).starts_with(Close.view()))
                return {.length = at + Close.view().size()};
        return {.length = text.size(), .value = false, .error = "this comment is never closed", .is_incomplete = true};
    }
};

} // namespace detail

/// ASCII white space, except a character that a terminal begins with, such as `'\n'`.
inline constexpr detail::space_skipper space{};

/// From `Open` up to the end of the line.
template <fixed_string Open>
    requires(!Open.view().empty())
inline constexpr detail::line_comment_skipper<Open> line_comment{};

/// From `Open` to the next `Close`. One that is never closed is an error.
template <fixed_string Open, fixed_string Close>
    requires(!Open.view().empty() && !Close.view().empty())
inline constexpr detail::block_comment_skipper<Open, Close> block_comment{};

} // namespace unleft
