#pragma once

#include <unleft/lex/lexicon.hpp>
#include <unleft/lex/match_result.hpp>
#include <unleft/lex/report.hpp>
#include <unleft/lex/text_token.hpp>
#include <unleft/lex/vocabulary.hpp>
#include <unleft/support/inlining.hpp>

#include <boost/hana/basic_tuple.hpp>

#include <cstddef>
#include <string_view>
#include <type_traits>
#include <utility>

namespace unleft::detail {

/// What it takes to call a matcher again once its parser is gone. The later ones are more.
enum class matcher_needs : unsigned char { nothing, a_copy, its_parser };

template <class Matcher>
inline constexpr matcher_needs needs_of =
    std::is_empty_v<Matcher> && std::is_trivially_default_constructible_v<Matcher> ? matcher_needs::nothing
                                                                                   : matcher_needs::its_parser;
template <class Function>
inline constexpr matcher_needs needs_of<Function*> = matcher_needs::a_copy;

template <class Stateless>
inline constexpr Stateless one_of_a_kind{};

/// Cuts text into the terminals of a parser. The longest match wins; of equals, a literal, then the earlier token.
template <vocabulary Tokens>
class text_lexer {
    using skipper_tuple = decltype(Tokens::skipping::type::skippers);

    template <symbol_id Terminal>
    using matcher_type = std::remove_cvref_t<decltype(Tokens::template matcher<Terminal>(
        std::declval<const typename Tokens::options&>()))>;

    template <symbol_id... Terminal, class... Skippers>
    static constexpr matcher_needs most_needed(std::integer_sequence<symbol_id, Terminal...> /*terminals*/,
                                               boost::hana::basic_tuple<Skippers...>* /*skippers*/) {
        matcher_needs most = matcher_needs::nothing;
        for (const matcher_needs each : {most, needs_of<matcher_type<Terminal>>..., needs_of<Skippers>...})
            if (each > most) most = each;
        return most;
    }

    static constexpr matcher_needs needs =
        most_needed(typename Tokens::with_matchers{}, static_cast<skipper_tuple*>(nullptr));

public:
    using configuration = typename Tokens::configuration;

    template <class Matcher>
    using value_for = value_of_matcher<Matcher>;

    constexpr text_lexer(const typename Tokens::options& options, std::string_view text)
        : options_(&options), text_(text.data()), size_(text.size()) {}

    constexpr std::string_view text() const { return rest(0); }

    /// Whether `look_in` can stand in for a lexer that is gone.
    static constexpr bool needs_only_text = needs == matcher_needs::nothing;

    /// Or else, whether a copy of the options will do.
    static constexpr bool needs_only_options = needs == matcher_needs::a_copy;
    using options_type = typename Tokens::options;
    constexpr const options_type& options() const { return *options_; }

    [[gnu::cold]] static lookahead look_in(std::string_view text, position at) { return text_lexer(text).look(at); }

    /// The next token, measured. A wrong one is unknown.
    constexpr lookahead look(position at) const {
        const candidate next = measure(at);
        return {.kind = next.complaint == nullptr ? next.kind : unknown,
                .begin = next.begin,
                .end = next.begin + next.length};
    }

    /// Where `peek` must begin. The mark is skipped unless the parser has a use for it.
    constexpr position after_byte_order_mark() const { return begins_with_mark() ? measure(0).begin : 0; }

    /// As `look`, but where the first byte decides, the token is left for `take` to measure.
    UNLEFT_DETAIL_INLINE peeked peek(position at) const {
        for (; at != size_; ++at) {
            if (skips_blanks && text_[at] == ' ')
                continue; // without the table, a wrong guess of the branch shows sooner
            const int code = words().by_first_byte.data[static_cast<unsigned char>(text_[at])];
            if (code >= 0) return {.begin = at, .kind = code, .length = 0};
            if constexpr (needs_closer_looks)
                if (code != lexicon::skip_byte) return code == lexicon::look_at_word ? peek_word(at) : peek_closer(at);
        }
        return {.begin = at, .kind = end_token, .length = 0};
    }

    /// Takes the token that `peek` gave, and sets where it ends. Returns false if it is wrong.
    template <symbol_id Terminal, class Slot>
    UNLEFT_DETAIL_INLINE bool take(peeked next, position& end, [[maybe_unused]] Slot& out) const {
        if constexpr (!Tokens::template has_matcher<Terminal>) {
            constexpr std::size_t size = Tokens::words.text(Tokens::template kind_of<Terminal>).size();
            end = next.begin + size;
        } else {
            if constexpr (needs_closer_looks && requires { matcher_type<Terminal>::value_of_whole({}); }) {
                if (next.length != 0) {
                    out.put(matcher_type<Terminal>::value_of_whole({text_ + next.begin, next.length}));
                    end = next.begin + next.length;
                    return true;
                }
            }
            auto match = matcher<Terminal>()(rest(next.begin));
            if (error_of_match(match) != nullptr) return false;
            end = next.begin + length_of_match(match);
            out.put(value_of_match(match, rest(next.begin)));
        }
        return true;
    }

    template <symbol_id Terminal>
    constexpr auto value_at(source_range range) const {
        auto match = matcher<Terminal>()(rest(range.begin));
        return value_of_match(match, rest(range.begin));
    }

    constexpr std::string_view text_of(token_kind /*kind*/, source_range range) const {
        return {text_ + range.begin, range.end - range.begin};
    }

    [[gnu::cold]] constexpr token_report report(position at) const {
        const candidate next = measure(at);
        token_report found = locate(rest(0), next.begin);
        found.kind = next.kind;
        found.complaint = next.complaint;
        found.is_cut_short = next.is_incomplete;
        found.text = {text_ + next.begin, extent_of(next)};
        return found;
    }

    constexpr position end_of_unknown(position at) const {
        const candidate next = measure(at);
        return next.begin + extent_of(next);
    }

    /// Gives `visit` each `cut_token` of the text.
    template <class Visit>
    constexpr void cut_all(Visit visit) const {
        for (position at = 0;;) {
            const candidate next = measure(at);
            while (at < next.begin) {
                const position begin = std::exchange(at, end_of_skipped(at));
                visit({.range = {begin, at}, .kind = unknown, .is_skipped = true});
            }
            if (next.kind == end_token) return;
            at = next.begin + extent_of(next);
            visit({.range = {next.begin, at},
                   .kind = next.kind,
                   .complaint = next.complaint,
                   .is_cut_short = next.is_incomplete});
        }
    }

private:
    constexpr explicit text_lexer(std::string_view text) : options_(nullptr), text_(text.data()), size_(text.size()) {}

    struct candidate {
        token_kind kind;
        position begin;
        std::size_t length;
        const char* complaint;
        bool loses_ties;
        bool is_incomplete = false;
    };

    static constexpr const lexicon& words() { return Tokens::tables(); }
    static constexpr token_kind unknown = Tokens::words.is_keyword.size;
    static constexpr bool skips_blanks = Tokens::words.by_first_byte[' '] == lexicon::skip_byte;
    static constexpr bool needs_closer_looks = Tokens::words.needs_closer_looks;

    /// How much of text that is no token an error shows: a word, or one character. To tell words exactly here would
    /// put Unicode's tables into every program.
    static constexpr std::size_t shown_length(std::string_view text) {
        const auto is_in_word = [](char c) {
            return static_cast<unsigned char>(c) >= 0x80 || ascii.is_word[static_cast<unsigned char>(c)];
        };
        std::size_t end = 1;
        while (end != text.size() && is_in_word(text[0]) && is_in_word(text[end])) ++end;
        return end;
    }

    constexpr std::size_t extent_of(const candidate& token) const {
        if (token.length == 0 && token.kind == unknown) return shown_length(rest(token.begin));
        return token.length < size_ - token.begin ? token.length : size_ - token.begin;
    }

    static peeked measured(position begin, token_kind kind, std::size_t size) {
        return {.begin = begin, .kind = kind, .length = size > ~0U ? 0 : static_cast<unsigned>(size)};
    }

    [[gnu::noinline]] peeked peek_word(position at) const {
        const std::size_t size = end_of_word(rest(0), at + 1) - at;
        return measured(at, words().kind_of_word(text_ + at, size), size);
    }

    [[gnu::noinline]] peeked peek_closer(position at) const {
        const lookahead next = look(at);
        return measured(next.begin, next.kind, next.end - next.begin);
    }

    constexpr bool begins_with_mark() const { return rest(0).starts_with(byte_order_mark); }

    constexpr std::string_view rest(position at) const { return {text_ + at, size_ - at}; }

    template <symbol_id Terminal>
    constexpr const auto& matcher() const {
        if constexpr (needs_only_text)
            return one_of_a_kind<matcher_type<Terminal>>;
        else
            return Tokens::template matcher<Terminal>(*options_);
    }

    constexpr token_kind literal_at(position at) const {
        if constexpr (needs_closer_looks) {
            return words().longest_literal(rest(at));
        } else {
            const slice<token_kind> only = words().literals.successors(static_cast<unsigned char>(text_[at]));
            return only.empty() ? none : only[0];
        }
    }

    constexpr candidate measure(position at) const {
        for (;;) {
            while (at != size_ &&
                   words().by_first_byte.data[static_cast<unsigned char>(text_[at])] == lexicon::skip_byte)
                ++at;
            if (at == size_)
                return {.kind = end_token, .begin = at, .length = 0, .complaint = nullptr, .loses_ties = false};
            candidate best{.kind = unknown, .begin = at, .length = 0, .complaint = nullptr, .loses_ties = false};
            if constexpr (needs_only_text)
                try_skippers(best, one_of_a_kind<skipper_tuple>);
            else
                try_skippers(best, Tokens::skipping::from(*options_).skippers);
            if (best.complaint != nullptr) return best;
            at += best.length;
            if (best.length != 0) continue;

            if (const token_kind literal = literal_at(at); literal != none) {
                best.kind = literal;
                best.length = needs_closer_looks ? words().text(literal).size() : 1;
            }
            try_tokens(best, typename Tokens::with_matchers{});
            if (best.length != 0 || at != 0 || !begins_with_mark()) return best;
            at = byte_order_mark.size();
        }
    }

    /// Of the blanks, the skipper's match or the byte-order mark that `measure` passes over there.
    constexpr position end_of_skipped(position at) const {
        position end = at;
        while (end != size_ && words().by_first_byte[static_cast<unsigned char>(text_[end])] == lexicon::skip_byte)
            ++end;
        if (end != at) return end;
        candidate best{.kind = unknown, .begin = at, .length = 0, .complaint = nullptr, .loses_ties = false};
        try_skippers(best, Tokens::skipping::from(*options_).skippers);
        return at + (best.length != 0 ? best.length : byte_order_mark.size());
    }

    template <class... Skippers>
    constexpr void try_skippers([[maybe_unused]] candidate& best,
                                [[maybe_unused]] const boost::hana::basic_tuple<Skippers...>& skippers) const {
        [&]<std::size_t... Index>(std::index_sequence<Index...>) {
            static_cast<void>(
                (try_matcher(best, unknown, boost::hana::at_c<Index>(skippers)) || ...)); // the first that matches
        }(std::index_sequence_for<Skippers...>{});
    }

    template <symbol_id... Terminal>
    constexpr void try_tokens([[maybe_unused]] candidate& best,
                              std::integer_sequence<symbol_id, Terminal...> /*terminals*/) const {
        [[maybe_unused]] const bool each[] = {
            false, try_matcher(best, Tokens::template kind_of<Terminal>, matcher<Terminal>())...};
    }

    template <class Matcher>
    UNLEFT_DETAIL_INLINE constexpr bool try_matcher(candidate& best, token_kind kind, const Matcher& attempt) const {
        if (matcher_begins<Matcher>(static_cast<unsigned char>(text_[best.begin])) == begins_here::no) return false;
        const auto match = attempt(rest(best.begin));
        std::size_t size = length_of_match(match);
        if (size == 0 && error_of_match(match) != nullptr) size = 1;
        if (size == 0 || size < best.length || (size == best.length && !best.loses_ties)) return false;
        constexpr bool loses_ties = requires { Matcher::loses_ties; };
        best = {.kind = kind,
                .begin = best.begin,
                .length = size,
                .complaint = error_of_match(match),
                .loses_ties = loses_ties,
                .is_incomplete = is_incomplete_match(match)};
        if (size > size_ - best.begin) best.complaint = "a matcher has claimed more text than there is";
        return true;
    }

    const typename Tokens::options* options_;
    const char* text_;
    std::size_t size_;
};

} // namespace unleft::detail
