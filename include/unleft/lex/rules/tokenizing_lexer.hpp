#pragma once

#include <unleft/lex/rules/tokenizer.hpp>
#include <unleft/support/pool.hpp>

#include <string_view>

namespace unleft::detail {

/// The lexer of one text, by a token program. `Own` calls the user's matchers.
template <class Own = no_own_matchers, class Tokenizer = tokenizer<>>
class tokenizing_lexer {
public:
    constexpr tokenizing_lexer(pool<Tokenizer>* tokenizers, const token_program* p, std::string_view text, Own own = {})
        : tokenizer_(tokenizers, *p), text_(text), own_(own) {
        tokenizer_->begin(text);
    }

    constexpr lookahead look(position at) const { return tokenizer_->look(at, own_); }
    constexpr token_report report(position at) const { return tokenizer_->report(at, own_); }
    constexpr position end_of_unknown(position at) const { return look(at).end; }

    /// With the rule that has matched it.
    constexpr scanned_token next(position at) const { return tokenizer_->next(at, own_); }

    template <class Visit>
    constexpr void cut_all(Visit visit) const {
        tokenizer_->cut_all(own_, visit);
    }

    constexpr std::string_view text() const { return text_; }
    constexpr std::string_view text_of(token_kind /*kind*/, source_range range) const {
        return {text_.data() + range.begin, range.end - range.begin};
    }

private:
    typename pool<Tokenizer>::lease tokenizer_;
    std::string_view text_;
    [[no_unique_address]] Own own_;
};

} // namespace unleft::detail
