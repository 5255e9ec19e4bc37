#pragma once

#include <unleft/grammar/diagnostic.hpp>
#include <unleft/notation/common/words.hpp>
#include <unleft/support/characters.hpp>

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

// A grammar's text as seen without knowing its notation.
namespace unleft::command {

/// The last byte of the quoted text or the comment that begins at `at`; `at` itself if none does.
inline std::size_t end_of_quote_or_comment(std::string_view text, std::size_t at) {
    constexpr std::pair<std::string_view, std::string_view> pairs[] = {
        {"'", "'"}, {"\"", "\""}, {"`", "`"}, {"‘", "’"}, {"“", "”"}, {"(*", "*)"}, {"/*", "*/"}};
    if (text[at] == '\'' && at != 0 && detail::word_length(text.substr(at - 1, 1)) != 0) return at; // a prime
    if (const int size = text[at] == '`' ? detail::accent_quoted_length(text.substr(at)) : 0; size != 0)
        return at + static_cast<std::size_t>(size) - 1;
    for (const auto& [open, close] : pairs)
        if (text.substr(at).starts_with(open))
            return std::min(text.find(close, at + open.size()), text.size()) + close.size() - 1;
    return at;
}

/// Stands for a comment in an `outline_line`.
inline constexpr char comment_mark = '\a';

/// A line that is not blank, without the space around it. Quoted text is replaced by `'`, and a comment by its mark.
struct outline_line {
    std::string text;
    detail::place where;
    bool is_indented; // further than the first line

    bool is_comment() const { return text.size() == 1 && text[0] == comment_mark; }
};

/// Goes through a text line by line, leaving out declarations and lines that are comments after `#` or `//`.
class text_outline {
public:
    explicit text_outline(std::string_view text) : text_(text), at_(text.starts_with("\xEF\xBB\xBF") ? 3 : 0) {
        while (at_ < text_.size()) read_line();
    }

    const std::vector<outline_line>& lines() const { return lines_; }

    /// The lines that begin with `%`.
    const std::vector<outline_line>& declarations() const { return declarations_; }

    bool has_sign(char sign) const {
        return std::ranges::any_of(lines_, [&](const outline_line& line) { return detail::contains(line.text, sign); });
    }

private:
    /// The size of the space that is next, or 0.
    std::size_t blank_size() const {
        const detail::character next = detail::first_character(text_.substr(at_));
        const bool is_blank = next.code == ' ' || next.code == '\t' || detail::is_wide_space(next.code);
        return is_blank ? static_cast<std::size_t>(next.size) : 0;
    }

    void read_line() {
        std::size_t end = std::min(text_.find_first_of("\r\n", at_), text_.size());
        int margin = 0;
        for (; at_ != end && blank_size() != 0; at_ += blank_size()) ++margin;
        outline_line line{.text = {}, .where = {.offset = static_cast<int>(at_), .line = line_}, .is_indented = false};
        if (text_.substr(at_).starts_with('#') || text_.substr(at_).starts_with("//")) at_ = end;
        while (at_ < end) {
            line.text += read_piece(end);
            if (at_ > end) end = std::min(text_.find_first_of("\r\n", at_), text_.size());
        }
        at_ = end + (text_.substr(end).starts_with("\r\n") ? 2 : 1);
        ++line_;

        line.text.erase(line.text.find_last_not_of(' ') + 1);
        if (line.text.empty()) return;
        if (line.text.starts_with('%') && detail::word_length(line.text.substr(1)) != 0)
            return declarations_.push_back(line);
        if (lines_.empty()) first_margin_ = margin;
        line.is_indented = margin > first_margin_;
        lines_.push_back(line);
    }

    /// A comment may run past `line_end`. A quote that its line does not close is a character like any other.
    char read_piece(std::size_t line_end) {
        if (const std::size_t size = blank_size(); size != 0) {
            at_ += size;
            return ' ';
        }
        const bool is_comment = text_.substr(at_).starts_with("/*") || text_.substr(at_).starts_with("(*");
        constexpr std::size_t longest_quote = 200; // or a line of open quotes would take quadratic time
        const std::string_view reach = is_comment ? text_ : text_.substr(0, std::min(line_end, at_ + longest_quote));
        const std::size_t last = end_of_quote_or_comment(reach, at_);
        if (last == at_ || (!is_comment && last >= reach.size())) return text_[at_++];
        line_ += static_cast<int>(std::ranges::count(text_.substr(at_, last - at_), '\n'));
        at_ = std::min(last + 1, text_.size());
        return is_comment ? comment_mark : '\'';
    }

    std::string_view text_;
    std::size_t at_;
    int line_ = 1;
    int first_margin_ = 0;
    std::vector<outline_line> lines_;
    std::vector<outline_line> declarations_;
};

} // namespace unleft::command
