#include <command/writing/cpp/cpp_text.hpp>

#include <command/writing/cpp/cpp_keywords.hpp>
#include <command/writing/legal_names.hpp>
#include <command/writing/text_edits.hpp>

#include <algorithm>
#include <filesystem>
#include <optional>
#include <vector>

namespace unleft::command {
namespace {

/// Whether a compiler may take the character for a line break, drop it, or warn of it, as of those that change the
/// direction of text.
bool is_unsafe_in_source(detail::character c) {
    return c.size == 0 || (c.code < ' ' && c.code != '\t' && c.code != '\n') || (c.code >= 0x7F && c.code < 0xA0) ||
           c.code == 0x61C || (c.code >= 0x200B && c.code <= 0x200F) || (c.code >= 0x2028 && c.code <= 0x202E) ||
           (c.code >= 0x2066 && c.code <= 0x2069) || c.code == 0xFEFF;
}

/// A stray byte counts as a character.
std::size_t size_in_bytes(detail::character c) {
    return static_cast<std::size_t>(std::max(c.size, 1));
}

std::string with_plain_line_breaks(std::string_view text) {
    std::string out;
    for (std::size_t at = 0; at != text.size(); ++at)
        if (text[at] != '\r')
            out += text[at];
        else if (!text.substr(at + 1).starts_with('\n'))
            out += '\n';
    return out;
}

/// Compilers warn of a trigraph, and of a backslash with only blanks after it, even in a raw string.
bool begins_trouble_in_raw_string(std::string_view text) {
    if (text.starts_with("??")) return text.size() > 2 && detail::contains("=/'()!<>-", text[2]);
    return text.starts_with('\\') &&
           text.substr(std::min(text.find_first_not_of(" \t", 1), text.size())).starts_with('\n');
}

std::string visible_text(std::string_view line) {
    std::string out;
    while (!line.empty()) {
        const detail::character c = detail::first_character(line);
        if (c.size == 0)
            out += "<0x" + detail::hexadecimal(static_cast<unsigned char>(line[0]), 2) + '>';
        else if (is_unsafe_in_source(c))
            out += "<U+" + detail::hexadecimal(c.code, 4) + '>';
        else
            out += line.substr(0, size_in_bytes(c));
        line.remove_prefix(size_in_bytes(c));
    }
    return out;
}

/// Without the blanks at their ends.
std::vector<std::string_view> lines_without_blanks(std::string_view text) {
    std::vector<std::string_view> lines;
    while (!text.empty()) {
        const std::string_view line = text.substr(0, text.find('\n'));
        lines.push_back(line.substr(0, line.find_last_not_of(" \t") + 1));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
    }
    return lines;
}

/// The first line has lost its own already.
void remove_common_indentation(std::vector<std::string_view>& lines) {
    std::optional<std::string_view> common;
    for (std::size_t index = 1; index < lines.size(); ++index) {
        if (lines[index].empty()) continue;
        const std::string_view own = lines[index].substr(0, lines[index].find_first_not_of(" \t"));
        common = common ? std::string_view(own.begin(), std::ranges::mismatch(own, *common).in1) : own;
    }
    for (std::size_t index = 1; index < lines.size(); ++index)
        if (common && !lines[index].empty()) lines[index].remove_prefix(common->size());
}

} // namespace

std::string raw_cpp_literal(std::string_view bytes) {
    const std::string delimiter = bytes.find(")\"") == std::string_view::npos ? "" : "grammar";
    const std::string opener = "R\"" + delimiter + '(';
    const std::string closer = ')' + delimiter + '"';
    std::string out = opener;
    while (!bytes.empty()) {
        const detail::character c = detail::first_character(bytes);
        const std::string_view piece = bytes.substr(0, size_in_bytes(c));
        if (is_unsafe_in_source(c) || bytes.starts_with(closer) || begins_trouble_in_raw_string(bytes))
            out.append(closer).append(" ").append(cpp_literal(piece)).append(" ").append(opener);
        else
            out += piece;
        bytes.remove_prefix(piece.size());
    }
    return out + closer;
}

std::string portable_text(std::string_view text) {
    constexpr std::string_view mark = "\uFEFF";
    std::string out = with_plain_line_breaks(text.substr(text.starts_with(mark) ? mark.size() : 0));
    std::ranges::replace(out, '\0', ' '); // a reader has let it pass, so it is in a comment or in code
    return out;
}

std::string cpp_comment(std::string_view text, std::string_view indentation) {
    const std::string plain = with_plain_line_breaks(detail::trimmed_text(text));
    std::vector<std::string_view> lines = lines_without_blanks(plain);
    remove_common_indentation(lines);
    std::string out;
    for (const std::string_view line : lines) {
        out.append(indentation).append(line.empty() ? "//" : "// ").append(visible_text(line));
        // A backslash at the end would join the next line to the comment.
        out += line.ends_with('\\') || line.ends_with("?\?/") ? " //\n" : "\n";
    }
    return out;
}

std::string problem_with_struct_name(const std::string& name) {
    for (std::size_t begin = 0;;) {
        const std::size_t end = name.find("::", begin);
        const std::string word = name.substr(begin, end - begin);
        if (word.empty() || word[0] <= '9' || !std::ranges::all_of(word, detail::is_ascii_word))
            return "it becomes the name of a struct, so write it as `sql` or `acme::sql`";
        if (detail::is_listed(detail::cpp_keywords, word))
            return ('`' + word + "` is a keyword of C++, so choose another name, such as `").append(word) + "_grammar`";
        if (detail::is_one_of(word, {"std", "unleft"}))
            return '`' + word + "` is a namespace that the grammar needs, so choose another name";
        if (end == std::string::npos) return "";
        begin = end + 2;
    }
}

std::string struct_name_for(const std::string& path) {
    return (path == "-" ? "my" : detail::identifier_for(std::filesystem::path(path).stem().string())) + "_grammar";
}

std::string struct_definition(const std::string& name, const std::string& rest) {
    const std::size_t scope = name.rfind("::");
    if (scope == std::string::npos) return "struct " + name + rest;
    return "namespace " + name.substr(0, scope) + " {\nstruct " + name.substr(scope + 2) + rest + "}\n";
}

} // namespace unleft::command
