#pragma once

#include <command/reading/text_outline.hpp>

#include <string>
#include <string_view>

namespace unleft::command {

/// How a text lays out rules that have a colon. To yacc a line break means nothing, so it reads the layout of other
/// notations without an error, and wrongly.
struct colon_layout {
    bool begins_with_lone_head = false;             // the first rule's alternatives are all under its head
    bool ends_every_rule = true;                    // in `;`
    const outline_line* line_without_bar = nullptr; // the first that follows another of its rule with no `|` between
    const outline_line* leading_bar = nullptr;      // the first that begins with `|` just under a head

    explicit colon_layout(const text_outline& outline) {
        const outline_line* before = nullptr;
        for (const outline_line& line : outline.lines()) {
            if (before == nullptr && (line.is_comment() || is_section_title(line.text))) continue;
            if (before == nullptr)
                begins_with_lone_head = is_lone_head(line);
            else
                note_pair(*before, line);
            if (!line.is_comment() || is_lone_head(*before)) before = &line; // a comment there stands for "empty"
        }
        ends_every_rule = ends_every_rule && before != nullptr && ends_rule(*before);
    }

private:
    static bool is_section_title(std::string_view text) {
        return !detail::contains(text, ':') && detail::contains(text.substr(0, text.find(' ')), '.');
    }

    static bool is_head(const outline_line& line) { return !line.is_indented && detail::contains(line.text, ':'); }

    static bool is_lone_head(const outline_line& line) {
        const std::string_view text = line.text;
        return is_head(line) && text.find("->") == std::string_view::npos &&
               text.find("::=") == std::string_view::npos &&
               (text.ends_with(':') || text.find(" one of") != std::string_view::npos || text.ends_with("(one of)"));
    }

    static bool ends_rule(const outline_line& line) {
        const std::size_t last = line.text.find_last_not_of(std::string{' ', comment_mark});
        return last != std::string::npos && line.text[last] == ';';
    }

    void note_pair(const outline_line& before, const outline_line& line) {
        if (is_head(line)) {
            ends_every_rule = ends_every_rule && ends_rule(before);
        } else if (line.text.starts_with('|')) {
            if (leading_bar == nullptr && is_lone_head(before)) leading_bar = &line;
        } else if (line_without_bar == nullptr && !is_lone_head(before) && !before.is_comment() &&
                   !before.text.ends_with('|') && !line.is_comment() && !line.text.starts_with(':') &&
                   (line.text != ";" || ends_rule(before))) {
            line_without_bar = &line;
        }
    }
};

} // namespace unleft::command
