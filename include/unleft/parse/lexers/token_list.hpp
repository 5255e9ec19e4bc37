#pragma once

#include <unleft/lex/report.hpp>
#include <unleft/lex/text_token.hpp>
#include <unleft/parse/derivation/sink.hpp>
#include <unleft/parse/recovery/listed_tokens.hpp>

#include <string_view>

namespace unleft::detail {

/// A lexer over the tokens that a filter has left.
///
/// Several of them may stand at one offset, so its positions are the edges of `listed_tokens`. A token that cannot be
/// right becomes a wrong one, and so is reported, or recovered from, like any other.
template <class OnUse = void>
class token_list {
public:
    constexpr token_list(std::string_view text, token_kind unknown) : text_(text), unknown_(unknown) {}

    constexpr listed_tokens kinds_alone() const { return {kinds_.all()}; }
    constexpr lookahead look(position edge) const { return kinds_alone().look(edge); }

    constexpr position offset_of(position edge) const {
        if (edge == 0) return 0;
        const source_range range = token_after(edge - 1).range;
        return edge % 2 != 0 ? range.begin : range.end;
    }

    /// Where the next token from an offset on begins. Of those at one offset, it is the one with text.
    constexpr position edge_at(position offset) const {
        int index = 0;
        while (index + 1 != tokens_.size &&
               (tokens_[index].range.begin < offset || tokens_[index].range.begin == tokens_[index + 1].range.begin))
            ++index;
        return (2 * static_cast<position>(index)) + 1;
    }

    constexpr token_report report(position edge) const {
        const cut_token& token = token_after(edge);
        token_report found = locate(text_, token.range.begin);
        found.kind = token.kind;
        found.text = text_of(token.kind, token.range);
        found.complaint = token.complaint;
        found.is_cut_short = token.is_cut_short;
        return found;
    }

    /// As in a text, unknown tokens that touch are one to recovery.
    constexpr position end_of_unknown(position edge) const {
        int index = listed_tokens::token_after(edge);
        while (kinds_[index + 1] == unknown_ && tokens_[index + 1].range.begin == tokens_[index].range.end) ++index;
        return 2 * static_cast<position>(index + 1);
    }

    constexpr std::string_view text() const { return text_; }
    constexpr std::string_view text_of(token_kind /*kind*/, source_range range) const {
        return {text_.data() + range.begin, range.end - range.begin};
    }

protected:
    /// The token as it is to be added next.
    constexpr cut_token checked(const text_token& given, unsigned vocabulary) const {
        const position earliest = tokens_.empty() ? 0 : tokens_[tokens_.size - 1].range.end;
        const position size = given.text().size();
        const position begin = size == 0 && given.offset() < earliest ? earliest : given.offset();
        const char* fault = nullptr;
        if (given.vocabulary_ != vocabulary || given.kind_ == end_token || given.kind_ > unknown_)
            fault = "the next token is not from `tokens` or `token_of` of a parser with these terminals";
        else if (begin > text_.size() || size > text_.size() - begin)
            fault = "the next token lies past the end of the text; pass the text that the tokens were cut from";
        else if (begin < earliest)
            fault = "the next token begins before this place; keep the tokens in the order of the text";
        if (fault != nullptr) return {.range = {earliest, earliest}, .kind = unknown_, .complaint = fault};
        return {.range = {begin, begin + size},
                .kind = given.kind_,
                .complaint = given.complaint_,
                .is_cut_short = given.is_cut_short_};
    }

    constexpr void add(const cut_token& token) {
        tokens_.push(token);
        kinds_.push(token.complaint == nullptr ? token.kind : unknown_);
    }

private:
    constexpr const cut_token& token_after(position edge) const { return tokens_[listed_tokens::token_after(edge)]; }

    std::string_view text_;
    token_kind unknown_;
    buffer<cut_token> tokens_; // these two end with the end of the input
    buffer<token_kind> kinds_;
};

/// Hands a derivation of a `token_list` on, with offsets in place of edges.
template <derivation_sink Sink, class OnUse = void>
struct offset_sink {
    static constexpr program_features features = features_for<Sink>;

    Sink& sink;
    const token_list<OnUse>& tokens;

    constexpr void expect([[maybe_unused]] long long nodes) const {
        if constexpr (requires { sink.expect(nodes); }) sink.expect(nodes);
    }

    constexpr bool shift(token_kind kind, source_range range) const {
        return sink.shift(kind, range_in_input(tokens, range));
    }
    constexpr bool reduce(int production, int skipped, source_range range) const {
        return sink.reduce(production, skipped, range_in_input(tokens, range));
    }
};

} // namespace unleft::detail
