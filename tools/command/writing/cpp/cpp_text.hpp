#pragma once

#include <algorithm>
#include <cctype>
#include <string>
#include <string_view>

// Pieces of C++ source.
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
        if (c == '"' || c == '\\' || c == '?') // two question marks may begin a trigraph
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

/// Why `name` cannot name a struct, with or without namespaces; or nothing.
inline std::string problem_with_struct_name(const std::string& name) {
    for (std::size_t begin = 0;;) {
        const std::size_t end = name.find("::", begin);
        const std::string word = name.substr(begin, end - begin);
        if (word.empty() || std::isdigit(static_cast<unsigned char>(word[0])) != 0 ||
            !std::ranges::all_of(word, [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; }))
            return "it becomes the name of a struct, so write it as `sql` or `acme::sql`";
        if (end == std::string::npos) return "";
        begin = end + 2;
    }
}

/// `struct NAME` followed by `rest`, inside the namespaces of a qualified name.
inline std::string struct_definition(const std::string& name, const std::string& rest) {
    const std::size_t scope = name.rfind("::");
    if (scope == std::string::npos) return "struct " + name + rest;
    return "namespace " + name.substr(0, scope) + " {\nstruct " + name.substr(scope + 2) + rest + "}\n";
}

} // namespace unleft::command
