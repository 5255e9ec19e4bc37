#pragma once

#include <unleft/lex/token.hpp>
#include <unleft/support/buffer.hpp>

#include <cstdint>

namespace unleft::detail {

/// The tokens that have been read, so that going back needs no lexer. Most take four bytes: two for the kind, and one
/// each for the gap before the token and for its length.
template <class = void>
class basic_token_log {
public:
    using small_kind = std::uint16_t;
    static constexpr int most_kinds = 65'536;       // what a `small_kind` holds
    static constexpr int most_tokens = 100'000'000; // each may take 20 bytes, and sizes are `int`

    buffer<small_kind> kinds;

    /// If positions `are_indices` of tokens, no sizes are needed.
    void clear(bool are_indices) {
        are_indices_ = are_indices;
        kinds.size = sizes_.size = count_ = 0;
        end_ = before_last_ = 0;
    }

    /// Where the last token ends.
    position end() const { return end_; }

    template <bool AreIndices>
    void add(const lookahead& token) {
        kinds.push(static_cast<small_kind>(token.kind));
        if constexpr (AreIndices) return;
        add_size(token.begin - end_);
        add_size(token.end - token.begin);
        before_last_ = end_;
        end_ = token.end;
        ++count_;
    }

    /// Reads the token if it is the first that has not been read.
    template <class Lexer>
    token_kind kind_at(int token, const Lexer& lexer) {
        constexpr bool counts_tokens = requires { Lexer::counts_tokens; };
        if (token == kinds.size) add<counts_tokens>(lexer.look(counts_tokens ? static_cast<position>(token) : end_));
        return kinds[token];
    }

    /// Gives the ranges of the tokens, in order.
    class reader {
    public:
        explicit reader(const basic_token_log& log) : next_(log.sizes_.data), are_indices_(log.are_indices_) {}

        /// At the end of the input only its begin counts.
        source_range next() {
            if (are_indices_) return {.begin = end_, .end = ++end_};
            const position begin = end_ + next_size();
            return {.begin = begin, .end = end_ = begin + next_size()};
        }

    private:
        position next_size() {
            position size = 0;
            for (unsigned shift = 0;; shift += 7) {
                size |= position{*next_ & 0x7FU} << shift;
                if (*next_++ < 0x80) return size;
            }
        }

        const unsigned char* next_;
        bool are_indices_;
        position end_ = 0;
    };

    /// Where the first `count` tokens end.
    position end_of(int count) const {
        if (are_indices_) return static_cast<position>(count);
        if (count == count_ - 1) return before_last_;
        position found = 0;
        for (reader ranges(*this); count != 0; --count) found = ranges.next().end;
        return found;
    }

private:
    /// Seven bits to a byte, the low ones first.
    void add_size(position size) {
        for (; size >= 0x80; size >>= 7U) sizes_.push(static_cast<unsigned char>(size | 0x80U));
        sizes_.push(static_cast<unsigned char>(size));
    }

    buffer<unsigned char> sizes_;
    bool are_indices_ = false;
    int count_ = 0;
    position before_last_ = 0;
    position end_ = 0;
};
using token_log = basic_token_log<>;

} // namespace unleft::detail
