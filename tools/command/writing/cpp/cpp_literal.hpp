#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace unleft::command {

/// String literals, on several lines if the text is long, that hold exactly these bytes whatever the source's encoding.
inline std::string cpp_literal(std::string_view bytes) {
    constexpr std::size_t line_length = 110;
    std::string out = "\"";
    std::size_t line_begin = 0;
    for (const char c : bytes) {
        if (out.size() - line_begin >= line_length) {
            out += "\"\n\"";
            line_begin = out.size();
        }
        const unsigned byte = static_cast<unsigned char>(c);
        if (c == '"' || c == '\\' || (c == '?' && out.back() == '?')) // two question marks may begin a trigraph
            out += {'\\', c};
        else if (c == '\n')
            out += "\\n";
        else if (c >= ' ' && c <= '~')
            out += c;
        else // an octal escape ends after three digits, and a hexadecimal one never does
            out += {'\\', static_cast<char>('0' + (byte / 64)), static_cast<char>('0' + (byte / 8 % 8)),
                    static_cast<char>('0' + (byte % 8))};
    }
    return out + '"';
}

} // namespace unleft::command
