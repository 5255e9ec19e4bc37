#pragma once

#include <unleft/grammar/limits.hpp>
#include <unleft/lex/report.hpp>
#include <unleft/support/buffer.hpp>

#include <string_view>

namespace unleft::detail {

/// The lexer of a grammar that is parsed by characters. A parse of the grammar that `spelling_out` has made tells it
/// where each terminal stands, and it then gives those like any tokens.
template <class Mark = token_kind>
class cut_text {
public:
    constexpr explicit cut_text(std::string_view text) : text_(text) {}

    /// The sink for that parse. It fails if the text is too long.
    class cutter {
    public:
        constexpr cutter(cut_text& out, slice<token_kind> kind_given, token_kind gap)
            : marks_(out.marks_), kind_given_(kind_given), gap_(gap) {}

        constexpr bool shift(token_kind kind, source_range range) {
            if (range.end > limits::tree_text_size) return false;
            if (kind == gap_) return true;
            if (begin_ == none) begin_ = static_cast<int>(range.begin);
            marks_.resize(static_cast<int>(range.begin), skipped);
            marks_.resize(static_cast<int>(range.end), inside);
            return true;
        }

        constexpr bool reduce(int production, int /*skipped*/, source_range /*range*/) {
            if (kind_given_.data[production] == none) return true;
            marks_.data[begin_] = kind_given_.data[production];
            begin_ = none;
            return true;
        }

    private:
        buffer<Mark>& marks_;
        slice<token_kind> kind_given_;
        token_kind gap_;
        int begin_ = none; // of the terminal that is being spelled
    };

    constexpr lookahead look(position at) const {
        const auto size = static_cast<position>(marks_.size);
        while (at < size && marks_.data[at] == skipped) ++at;
        if (at >= size) return {.kind = end_token, .begin = text_.size(), .end = text_.size()};
        position end = at + 1;
        while (end != size && marks_.data[end] == inside) ++end;
        return {.kind = marks_.data[at], .begin = at, .end = end};
    }

    constexpr token_report report(position at) const {
        const lookahead next = look(at);
        token_report found = locate(text_, next.begin);
        found.kind = next.kind;
        found.text = text_of(next.kind, {next.begin, next.end});
        return found;
    }

    constexpr std::string_view text() const { return text_; }
    constexpr std::string_view text_of(token_kind /*kind*/, source_range range) const {
        return {text_.data() + range.begin, range.end - range.begin};
    }

private:
    static constexpr Mark skipped = -1;
    static constexpr Mark inside = -2;

    std::string_view text_;
    buffer<Mark> marks_; // by byte: the kind of the terminal that begins there, or one of the two above
};

} // namespace unleft::detail
