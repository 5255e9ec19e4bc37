#pragma once

#include <unleft/lex/rules/token_scanner.hpp>
#include <unleft/support/pool.hpp>

#include <string_view>

namespace unleft::detail {

/// The lexer of one text, by a token program. `Own` calls the user's matchers.
template <class Own = no_own_matchers, class Scanner = token_scanner<>>
class scanning_lexer {
public:
    constexpr scanning_lexer(pool<Scanner>* scanners, const token_program* p, std::string_view text, Own own = {})
        : scanner_(scanners, *p), text_(text), own_(own) {
        scanner_->begin(text);
    }

    constexpr lookahead look(position at) const { return scanner_->look(at, own_); }
    constexpr token_report report(position at) const { return scanner_->report(at, own_); }
    constexpr position end_of_unknown(position at) const { return look(at).end; }

    /// With the rule that has matched it.
    constexpr scanned_token next(position at) const { return scanner_->next(at, own_); }

    constexpr std::string_view text() const { return text_; }
    constexpr std::string_view text_of(token_kind /*kind*/, source_range range) const {
        return {text_.data() + range.begin, range.end - range.begin};
    }

private:
    typename pool<Scanner>::lease scanner_;
    std::string_view text_;
    [[no_unique_address]] Own own_;
};

} // namespace unleft::detail
