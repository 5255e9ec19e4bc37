#pragma once

#include <unleft/lex/token.hpp>

#include <cstddef>
#include <string_view>

namespace unleft {
namespace detail {

/// A token, or something that is skipped, as a lexer cuts it from a text.
struct cut_token {
    source_range range;
    token_kind kind = end_token;
    int action = -1;                 // of the token rule that has matched
    const char* complaint = nullptr; // if the token itself is wrong
    bool is_skipped = false;
    bool is_cut_short = false; // more text could make it another token
};

template <class Config>
struct token_maker;

template <class OnUse>
class token_list;

} // namespace detail

/// An element of `p.tokens(text)`. It refers into the text, but not to the parser.
class text_token {
public:
    /// Of its terminal, as a tree has it; else of the lexer rule that has matched it; else empty.
    constexpr std::string_view name() const { return name_; }

    /// Empty for a token that has been made at an offset.
    constexpr std::string_view text() const { return text_; }

    constexpr std::size_t offset() const { return offset_; }
    constexpr source_range range() const { return {.begin = offset_, .end = offset_ + text_.size()}; }

    /// A parser passes over a skipped token.
    constexpr bool is_skipped() const { return is_skipped_; }
    constexpr void set_skipped(bool skipped) { is_skipped_ = skipped; }

    /// Whether it is text that no token matches, or a wrong token such as a string that is never closed.
    constexpr bool is_error() const { return is_error_; }

    /// The same token with less of its text, as for splitting `>>`. Both numbers are cut to fit.
    constexpr text_token part(std::size_t begin, std::size_t length = std::string_view::npos) const {
        text_token less = *this;
        if (begin > text_.size()) begin = text_.size();
        less.offset_ += begin;
        less.text_ = {text_.data() + begin, length < text_.size() - begin ? length : text_.size() - begin};
        return less;
    }

private:
    template <class Config>
    friend struct detail::token_maker;
    template <class OnUse>
    friend class detail::token_list;

    std::string_view name_;
    std::string_view text_;
    std::size_t offset_ = 0;
    const char* complaint_ = nullptr;
    detail::token_kind kind_ = detail::end_token;
    unsigned vocabulary_ = 0; // a hash of the terminals that `kind_` counts
    bool is_skipped_ = false;
    bool is_error_ = false;
    bool is_cut_short_ = false;
};

namespace detail {

/// Where a token is to be made: at an offset, or in place of another.
struct token_place {
    std::size_t offset;
    std::string_view text;

    // NOLINTBEGIN(*-explicit-*)
    constexpr token_place(std::size_t at) : offset(at) {}
    constexpr token_place(const text_token& other) : offset(other.offset()), text(other.text()) {}
    // NOLINTEND(*-explicit-*)
};

} // namespace detail
} // namespace unleft
