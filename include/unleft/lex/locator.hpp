#pragma once

#include <unleft/lex/report.hpp>
#include <unleft/support/buffer.hpp>

#include <cstddef>
#include <string_view>

namespace unleft::detail {

/// Gives the line and the column of any offset. Its name says nothing of the lexer, as that of a `context` must not.
class locator {
public:
    constexpr locator(std::size_t size, source_position (*find)(locator&, position)) : size_(size), find_(find) {}

    constexpr source_position position_of(position at) { return find_(*this, at < size_ ? at : size_); }

    /// The part of it that lies in the input.
    constexpr source_range clamped(source_range range) const {
        const position begin = range.begin < size_ ? range.begin : size_;
        const position end = range.end < size_ ? range.end : size_;
        return {.begin = begin, .end = end < begin ? begin : end};
    }

private:
    std::size_t size_;
    source_position (*find_)(locator&, position);
};

/// It remembers the positions of some offsets. Counting from the start for each node of a tree would be quadratic.
template <class = void>
class text_locator : public locator {
public:
    constexpr explicit text_locator(const auto& lexer) : locator(lexer.text().size(), &find), text_(lexer.text()) {}

private:
    static constexpr position spacing = 128;

    static constexpr source_position find(locator& base, position at) {
        auto& self = static_cast<text_locator&>(base);
        buffer<source_position>& known = self.milestones_;
        const auto index = static_cast<int>(at / spacing);
        if (known.empty()) known.push({});
        for (position from = static_cast<position>(known.size - 1) * spacing; known.size <= index; from += spacing)
            known.push(position_after(self.text_, {.begin = from, .end = from + spacing}, known.back()));
        return position_after(self.text_, {.begin = at - (at % spacing), .end = at}, known[index]);
    }

    std::string_view text_;
    buffer<source_position> milestones_;
};

/// For the user's own tokens, whose offsets are indices.
template <class Lexer>
class token_locator : public locator {
public:
    constexpr explicit token_locator(const Lexer& lexer) : locator(lexer.size(), &find), lexer_(lexer) {}

private:
    static constexpr source_position find(locator& base, position at) {
        const token_report found = static_cast<token_locator&>(base).lexer_.report(at);
        return {.line = found.line, .column = found.column};
    }

    const Lexer& lexer_;
};

} // namespace unleft::detail
