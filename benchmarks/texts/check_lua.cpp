// What `luac -p` does, by the grammar in Lua's manual: checks the syntax of each file among the arguments.
#include <lua.hpp>

#include <cstdio>
#include <fstream>
#include <sstream>
#include <string>
#include <string_view>

namespace {

/// `[==[ … ]==]` with any number of equals signs, which no pattern can count.
unleft::matched<> long_bracket(std::string_view text) {
    const std::size_t second = text.starts_with('[') ? text.find_first_not_of('=', 1) : std::string_view::npos;
    if (second == std::string_view::npos || text[second] != '[') return {};
    const std::size_t end = text.find(']' + std::string(second - 1, '=') + ']', second);
    if (end != std::string_view::npos) return {.length = end + second + 1};
    return {.length = text.size(), .error = "this long bracket is never closed", .is_incomplete = true};
}

constexpr auto string = [](std::string_view text) -> unleft::matched<> {
    constexpr auto quoted =
        unleft::pattern<R"("([^"\\\n]|\\z\s*|\\\r\n|\\[\s\S])*"|'([^'\\\n]|\\z\s*|\\\r\n|\\[\s\S])*')">;
    if (text.starts_with('"') || text.starts_with('\'')) return {.length = quoted(text)};
    return long_bracket(text);
};

constexpr auto long_comment = [](std::string_view text) {
    unleft::matched<> found;
    if (text.starts_with("--")) found = long_bracket(text.substr(2));
    if (found.length != 0) found.length += 2;
    return found;
};

constexpr auto checker = unleft::parser<lua>(unleft::bare_keywords, unleft::token<"LiteralString">(string),
                                             unleft::skip(unleft::space, long_comment, unleft::line_comment<"--">));

} // namespace

int main(int count, char** paths) { // NOLINT(bugprone-exception-escape): each result is tested first
    int status = 0;
    for (int index = 1; index != count; ++index) {
        const std::ifstream file(paths[index], std::ios::binary);
        std::ostringstream text;
        text << file.rdbuf();
        const auto verdict = checker.parse(text.view());
        if (file && verdict) continue;
        static_cast<void>(std::fputs(
            file ? verdict.error().report(text.view(), paths[index]).c_str() : "cannot read a file\n", stderr));
        status = 1;
    }
    return status;
}
