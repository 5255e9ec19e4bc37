#pragma once

#include <unleft/lex/report.hpp>
#include <unleft/notation/common/report.hpp>
#include <unleft/parse/errors/facts.hpp>
#include <unleft/parse/errors/message.hpp>
#include <unleft/parse/recovery/open_brackets.hpp>

#include <cstddef>
#include <string_view>
#include <type_traits>

namespace unleft::detail {

/// Shows an error as a compiler would: its line with the place marked, and then the bracket that is still open.
template <class String>
class report_writer {
public:
    text_buffer out;

    report_writer(const error_facts& error, std::string_view text, std::string_view file_name)
        : error_(error), text_(text), file_name_(file_name) {
        const message_writer<std::void_t<String>> message(error);
        write_heading(error.line, error.column, "error");
        out << message.description() << '\n';
        if (error.counts_tokens) {
            write_marked_line(offset_of_token(), 1);
        } else if (error.offset <= text.size()) {
            write_marked_line(error.offset, error.length);
            if (error.is_syntax) write_note(error.open.opener != none ? error.open : find_open_bracket());
        }
    }

private:
    void write_heading(std::size_t line, std::size_t column, std::string_view severity) {
        source_line::write_visible(out, file_name_);
        out << (file_name_.empty() ? "" : ":") << view(decimal(line)) << ':' << view(decimal(column)) << ": ";
        out << severity << ": ";
    }

    static bool begins_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80; }

    void write_marked_line(std::size_t offset, std::size_t size) {
        if (offset > text_.size()) return;
        constexpr std::size_t reach = 1024; // `source_line` shows less, and counts in `int`
        const std::size_t from = offset < reach ? 0 : offset - reach;
        source_line line(text_.substr(from, 2 * reach), static_cast<int>(offset - from));
        text_buffer whole;
        line.write(whole);
        if (whole.empty()) return;
        out << "    " << view(whole) << "\n    ";

        const std::string_view marked = line.after.substr(0, size);
        line.after = {};
        text_buffer before;
        line.write(before);
        for (const char byte : before)
            if (begins_character(byte)) out << (byte == '\t' ? '\t' : ' ');
        out << '^';
        for (std::size_t at = 1; at < marked.size(); ++at)
            if (begins_character(marked[at])) out << '~';
        out << '\n';
    }

    /// The user's own tokens have no offset in the text, but may know their line and column.
    position offset_of_token() const {
        if (error_.line == 1 && error_.column == error_.offset + 1) return no_position;
        std::size_t at = 0;
        for (std::size_t line = 1; line < error_.line; ++line)
            if ((at = text_.find('\n', at)) == std::string_view::npos || ++at == text_.size()) return no_position;
        for (std::size_t column = 1; column < error_.column && at != text_.size() && text_[at] != '\n'; ++column)
            for (++at; at != text_.size() && !begins_character(text_[at]);) ++at;
        return at;
    }

    open_bracket find_open_bracket() const {
        buffer<token_kind> kinds;
        buffer<position> begins;
        for (const set_word token : error_.look_again == nullptr ? error_.kept.all() : slice<set_word>{}) {
            kinds.push(static_cast<token_kind>(token & ((1U << error_facts::kind_bits) - 1)));
            begins.push(static_cast<position>(token >> error_facts::kind_bits));
        }
        for (position at = 0; error_.look_again != nullptr;) {
            const lookahead next = error_.look_again(error_.kept.data, text_, at);
            if (next.begin >= error_.offset) break;
            if (next.kind == error_.p->unknown_token() || kinds.size == limits::recovery_tokens) return {};
            kinds.push(next.kind);
            begins.push(next.begin);
            at = next.end;
        }
        if (kinds.empty()) return {};
        const bracket_pair pair = innermost_open_after<std::void_t<String>>(*error_.p, *error_.words, kinds);
        if (pair.opener == none) return {};
        return {.begin = begins[pair.opener], .opener = kinds[pair.opener], .closer = kinds[pair.closer]};
    }

    /// In the middle of the input, a bracket matters only if its closer could have come.
    void write_note(const open_bracket& open) {
        if (open.opener == none || open.begin > text_.size()) return;
        if (error_.found != end_token && !error_.expects(open.closer)) return;
        const punctuation<std::void_t<String>> marks(*error_.p, *error_.words);
        const std::string_view opener = marks.text(open.opener);
        const token_report place = locate(text_, open.begin);
        write_heading(place.line, place.column, "note");
        source_line::write_visible(
            out, view(filled_in("this `{0}` is still open; it needs `{1}`", {opener, marks.text(open.closer)})));
        out << '\n';
        write_marked_line(open.begin, text_.substr(open.begin).starts_with(opener) ? opener.size() : 1);
    }

    const error_facts& error_;
    std::string_view text_;
    std::string_view file_name_;
};

} // namespace unleft::detail
