#pragma once

#include <unleft/unleft.hpp>

#include <cstddef>
#include <string>
#include <string_view>

// The tokens that Lua's grammar leaves to the lexer.
namespace unleft::test {

/// `[[…]]`, `[=[…]=]` and so on.
inline std::size_t lua_long_bracket(std::string_view rest) {
    const std::size_t inside = rest.starts_with('[') ? rest.find_first_not_of('=', 1) : std::string_view::npos;
    if (inside == std::string_view::npos || rest[inside] != '[') return 0;
    const std::size_t close = rest.find(']' + std::string(inside - 1, '=') + ']', inside);
    return close == std::string_view::npos ? 0 : close + inside + 1;
}

inline std::size_t lua_comment(std::string_view rest) {
    if (!rest.starts_with("--")) return 0;
    const std::size_t block = lua_long_bracket(rest.substr(2));
    return block != 0 ? block + 2 : line_comment<"--">(rest);
}

inline std::size_t lua_string(std::string_view rest) {
    return quoted<'"', '\\'>(rest).length + quoted<'\'', '\\'>(rest).length + lua_long_bracket(rest);
}

inline std::size_t lua_numeral(std::string_view rest) {
    return rest.starts_with("0x") ? detail::end_of_word(rest, 0) : real<double>(rest).length;
}

template <class Grammar>
inline constexpr auto lua_parser =
    parser<Grammar>(bare_keywords, token<"Name">(identifier), token<"Numeral">(lua_numeral),
                    token<"LiteralString">(lua_string), skip(space, lua_comment));

} // namespace unleft::test
