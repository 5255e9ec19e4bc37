#pragma once

#include <unleft/lex/rules/cut_text.hpp>
#include <unleft/lex/rules/pattern.hpp>
#include <unleft/lex/rules/tokenizing_lexer.hpp>
#include <unleft/parse/lexers/token_rule_tasks.hpp>

#include <string_view>
#include <type_traits>
#include <utility>

// The lexers of a parser that has token rules or patterns.
namespace unleft::detail {

template <class Match>
constexpr own_match as_own_match(const Match& match) {
    const std::size_t size = length_of_match(match);
    const char* const complaint = error_of_match(match);
    return {.length = size == 0 && complaint != nullptr ? 1 : size,
            .complaint = complaint,
            .is_incomplete = is_incomplete_match(match)};
}

template <class Matcher>
constexpr own_match try_own_matcher([[maybe_unused]] const Matcher& attempt, [[maybe_unused]] std::string_view text) {
    if constexpr (!is_pattern<Matcher>)
        if (matcher_begins<Matcher>(static_cast<unsigned char>(text.front())) != begins_here::no)
            return detail::as_own_match(attempt(text));
    return {};
}

/// Calls the matchers among a parser's options. A matcher's number is that of its option.
template <class Config, class Indices = indices<Config::option_count>>
class own_matchers;

template <class Config, int... Index>
class own_matchers<Config, std::integer_sequence<int, Index...>> {
    using options = typename Config::held_options;

public:
    static constexpr bool has_tokens = !all_of<(own_token_in<Config, Index>.matcher < 0)...>;

    constexpr explicit own_matchers(const options& all) : options_(&all) {}

    /// The first skipper that matches.
    constexpr own_match skip([[maybe_unused]] std::string_view text) const {
        return skip_by(skip_option_of<Config>::from(*options_).skippers, text);
    }

    constexpr own_match match(int matcher, std::string_view text) const {
        return callers<>::at[matcher](*options_, text);
    }

private:
    template <class... Skippers>
    static constexpr own_match skip_by([[maybe_unused]] const boost::hana::basic_tuple<Skippers...>& skippers,
                                       [[maybe_unused]] std::string_view text) {
        return [&]<std::size_t... At>(std::index_sequence<At...>) {
            own_match found;
            static_cast<void>(
                (((found = detail::try_own_matcher(boost::hana::at_c<At>(skippers), text)).length != 0) || ...));
            return found;
        }(std::index_sequence_for<Skippers...>{});
    }

    template <int Option>
    static constexpr own_match call([[maybe_unused]] const options& all, [[maybe_unused]] std::string_view text) {
        if constexpr (Option == none)
            return {};
        else
            return detail::try_own_matcher(option_value<Config, Option>(all).matcher, text);
    }

    template <class = void>
    struct callers {
        static constexpr own_match (*at[sizeof...(Index) + 1])(const options&, std::string_view) = {
            &call<(own_token_in<Config, Index>.matcher >= 0 ? Index : none)>..., &call<none>};
    };

    const options* options_;
};

/// Adds to the lexer `Tokens` what a parser's engines and actions need: the values of tokens.
template <class Config, class Tokens>
class lexer_with_values : public Tokens {
public:
    using configuration = Config;

    template <class Matcher>
    using value_for = value_of_matcher<Matcher>;

    template <class... Arguments>
    constexpr explicit lexer_with_values(const typename Config::held_options& all, Arguments... arguments)
        : Tokens(arguments...), options_(all) {}

    peeked peek(position at) const {
        const lookahead next = this->look(at);
        const position size = next.end - next.begin;
        return {.begin = next.begin, .kind = next.kind, .length = size > ~0U ? 0 : static_cast<unsigned>(size)};
    }

    template <symbol_id Terminal, class Slot>
    bool take(peeked next, position& end, [[maybe_unused]] Slot& out) const {
        end = next.length != 0 ? next.begin + next.length : this->look(next.begin).end;
        if constexpr (bound<Config>.option_of[Terminal] != none) out.put(value_at<Terminal>({next.begin, end}));
        return true;
    }

    template <symbol_id Terminal>
    constexpr auto value_at(source_range range) const {
        using matcher = matcher_of<Config, Terminal>;
        if constexpr (is_pattern<matcher> || std::is_same_v<matcher, by_token_rule>) {
            return this->text_of(none, range);
        } else {
            const std::string_view rest = this->text().substr(range.begin);
            auto match = tokens_of<Config>::template matcher<Terminal>(options_)(rest);
            return value_of_match(match, rest);
        }
    }

private:
    const typename Config::held_options& options_;
};

template <class Config>
class rule_lexer : public lexer_with_values<Config, tokenizing_lexer<own_matchers<Config>>> {
    using program = token_rules_of<Config>;

public:
    constexpr rule_lexer(const typename Config::held_options& all, std::string_view text)
        : rule_lexer::lexer_with_values(all, program::template pool_of<tokenizer<>>(), &program::tables(), text,
                                        own_matchers<Config>(all)) {}
};

/// It has no tokens until `character_entry` has cut the text.
template <class Config>
class character_lexer : public lexer_with_values<Config, cut_text<>> {
public:
    constexpr character_lexer(const typename Config::held_options& all, std::string_view text)
        : character_lexer::lexer_with_values(all, text) {}
};

} // namespace unleft::detail
