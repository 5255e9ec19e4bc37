#pragma once

#include <unleft/parse/error.hpp>
#include <unleft/parse/lex/lexicon.hpp>
#include <unleft/parse/lex/matching.hpp>
#include <unleft/parse/typed/token_tables.hpp>
#include <unleft/parse/typed/value_types.hpp>

#include <boost/hana/basic_tuple.hpp>

#include <cstddef>
#include <string_view>
#include <type_traits>
#include <utility>

namespace unleft::detail {

/// Cuts text into the terminals of a parser. The longest match wins; of equals, a literal, then the earlier token.
template <class Config>
class text_lexer {
public:
    using configuration = Config;

    template <class Matcher>
    using value_for = value_of_matcher<Matcher>;

    constexpr text_lexer(const typename Config::options::tuple& options, std::string_view text)
        : options_(options), text_(text.data()), size_(text.size()) {}

    /// The next token, measured. A wrong one is unknown.
    constexpr lookahead look(position at) const {
        const candidate next = measure(at);
        return {.kind = next.complaint == nullptr ? next.kind : unknown,
                .begin = next.begin,
                .end = next.begin + next.length};
    }

    /// The same, but where the first byte decides, the token is left for `take` to measure, and `end` is `begin`.
    [[gnu::always_inline]] constexpr lookahead peek(position at) const {
        for (; at != size_; ++at) {
            const int code = words().by_first_byte.data[static_cast<unsigned char>(text_[at])];
            if (code >= 0) [[likely]]
                return {.kind = code, .begin = at, .end = at};
            if constexpr (needs_closer_looks)
                if (code == lexicon::look_closer) return look(at);
        }
        return {.kind = end_token, .begin = at, .end = at};
    }

    /// Takes the token that `peek` gave. Returns where it ends, or `no_position` if it is wrong.
    template <symbol_id Terminal>
    [[gnu::always_inline]] constexpr position take(const lookahead& next,
                                                   [[maybe_unused]] slot<value_t<text_lexer, Terminal>>& out) const {
        if constexpr (bound<Config>.option_of.data[Terminal] == none) {
            constexpr std::size_t size = lexicon_task<Config>::get().text(bound<Config>.kind_of.data[Terminal]).size();
            return next.begin + size;
        } else {
            if constexpr (needs_closer_looks && requires { matcher_of<Config, Terminal>::value_of_whole({}); }) {
                if (next.end != next.begin) {
                    out.put(matcher_of<Config, Terminal>::value_of_whole(
                        text_of(none, {.begin = next.begin, .end = next.end})));
                    return next.end;
                }
            }
            auto match = matcher<Terminal>()(rest(next.begin));
            const std::size_t size = length_of_match(match);
            if (error_of_match(match) != nullptr || size == 0) [[unlikely]]
                return no_position;
            out.put(value_of_match(match, rest(next.begin)));
            return next.begin + size;
        }
    }

    template <symbol_id Terminal>
    constexpr auto value_at(source_range range) const {
        auto match = matcher<Terminal>()(rest(range.begin));
        return value_of_match(match, rest(range.begin));
    }

    constexpr std::string_view text_of(token_kind /*kind*/, source_range range) const {
        return {text_ + range.begin, range.end - range.begin};
    }

    constexpr token_report report(position at) const {
        const candidate next = measure(at);
        token_report found = locate(rest(0), next.begin);
        found.kind = next.kind;
        found.complaint = next.complaint;
        found.text = rest(next.begin).substr(0, next.length);
        if (next.kind == unknown && next.complaint == nullptr) found.text = first_word_or_character(rest(next.begin));
        return found;
    }

private:
    struct candidate {
        token_kind kind;
        position begin;
        std::size_t length;
        const char* complaint;
        bool loses_ties;
    };

    static constexpr const lexicon& words() { return static_tables<lexicon_task<Config>>::value; }
    static constexpr token_kind unknown = lexicon_task<Config>::get().is_keyword.size;
    static constexpr bool needs_closer_looks = lexicon_task<Config>::get().needs_closer_looks;

    static constexpr std::string_view first_word_or_character(std::string_view text) {
        if (const std::size_t word = end_of_word(text, 0); word != 0) return text.substr(0, word);
        const int size = first_character(text.substr(0, 4)).size;
        return text.substr(0, size == 0 ? 1 : static_cast<unsigned>(size));
    }

    constexpr std::string_view rest(position at) const { return {text_ + at, size_ - at}; }

    template <symbol_id Terminal>
    constexpr const auto& matcher() const {
        return Config::template get<bound<Config>.option_of.data[Terminal]>(options_).matcher;
    }

    constexpr candidate measure(position at) const {
        for (;;) {
            while (at != size_ &&
                   words().by_first_byte.data[static_cast<unsigned char>(text_[at])] == lexicon::skip_byte)
                ++at;
            if (at == size_)
                return {.kind = end_token, .begin = at, .length = 0, .complaint = nullptr, .loses_ties = false};
            candidate best{.kind = unknown, .begin = at, .length = 0, .complaint = nullptr, .loses_ties = false};
            try_skippers(best, skip_option_of<Config>::from(options_).skippers);
            if (best.complaint != nullptr) return best;
            at += best.length;
            if (best.length != 0) continue;

            if (const token_kind literal = words().longest_literal(rest(at)); literal != none) {
                best.kind = literal;
                best.length = words().text(literal).size();
            }
            try_tokens(best, token_symbols<Config>{});
            return best;
        }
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
            false, try_matcher(best, std::integral_constant<int, bound<Config>.kind_of.data[Terminal]>::value,
                               matcher<Terminal>())...};
    }

    template <class Matcher>
    [[gnu::always_inline]] constexpr bool try_matcher(candidate& best, token_kind kind, const Matcher& attempt) const {
        if (matcher_begins<Matcher>(static_cast<unsigned char>(text_[best.begin])) == begins_here::no) return false;
        const auto match = attempt(rest(best.begin));
        const std::size_t size = length_of_match(match);
        if (size == 0 || size < best.length || (size == best.length && !best.loses_ties)) return false;
        best = {.kind = kind,
                .begin = best.begin,
                .length = size,
                .complaint = error_of_match(match),
                .loses_ties = requires {Matcher::loses_ties;
    }
};
if (size > size_ - best.begin) best.complaint = "a matcher has claimed more text than there is";
return true;
} // namespace unleft::detail

const typename Config::options::tuple& options_;
const char* text_;
std::size_t size_;
}
;

} // namespace unleft::detail
