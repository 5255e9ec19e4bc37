#pragma once

#include <unleft/parse/lexers/token_list.hpp>
#include <unleft/parse/lexers/token_maker.hpp>

#include <optional>
#include <string_view>
#include <type_traits>
#include <utility>

namespace unleft::detail {

/// Adds to a `token_list` the values of a parser's tokens. A filter may have given any text to any terminal.
template <class Config, class List = token_list<>>
class filtered_lexer : public List {
public:
    using configuration = Config;

    template <class Matcher>
    using value_for = value_of_matcher<Matcher>;

    template <class Tokens>
    constexpr filtered_lexer(const typename Config::held_options& all, std::string_view text, Tokens& tokens)
        : List(text, token_maker<Config>::unknown), options_(all) {
        for (const text_token& given : tokens) {
            if (given.is_skipped()) continue;
            cut_token token = this->checked(given, token_maker<Config>::vocabulary);
            if (token.complaint == nullptr && lacks_value(token, token_symbols<Config>{}))
                token.complaint = "this token has no value, because the matcher of its terminal does not take its text";
            this->add(token);
        }
        this->add({.range = {text.size(), text.size()}, .kind = end_token});
    }

    template <symbol_id Terminal>
    constexpr auto value_at(source_range range) const {
        using matcher = matcher_of<Config, Terminal>;
        if constexpr (is_pattern<matcher> || std::is_same_v<matcher, by_token_rule>)
            return this->text_of(none, range);
        else if constexpr (gives_text<Terminal>)
            return matched_value<Terminal>(range).value_or(this->text_of(none, range));
        else
            return matched_value<Terminal>(range).value(); // NOLINT(*-unchecked-optional-access): see `lacks_value`
    }

private:
    template <symbol_id Terminal>
    using value_of = value_of_matcher<matcher_of<Config, Terminal>>;

    template <symbol_id Terminal>
    static constexpr bool gives_text = std::is_same_v<value_of<Terminal>, std::string_view>;

    /// A matcher may need to look past its token, or may take too much there if the token is a part of another.
    template <symbol_id Terminal>
    constexpr std::optional<value_of<Terminal>> matched_value(source_range range) const {
        const std::string_view own = this->text_of(none, range);
        if (own.empty() ||
            matcher_begins<matcher_of<Config, Terminal>>(static_cast<unsigned char>(own[0])) == begins_here::no)
            return std::nullopt;
        for (const std::string_view seen : {this->text().substr(range.begin), own}) {
            auto match = tokens_of<Config>::template matcher<Terminal>(options_)(seen);
            if (length_of_match(match) == own.size() && error_of_match(match) == nullptr)
                return std::optional<value_of<Terminal>>(std::in_place, value_of_match(match, seen));
        }
        return std::nullopt;
    }

    template <symbol_id Terminal>
    constexpr bool lacks_value_as([[maybe_unused]] const cut_token& token) const {
        if constexpr (gives_text<Terminal>)
            return false;
        else
            return token.kind == tokens_of<Config>::template kind_of<Terminal> && !matched_value<Terminal>(token.range);
    }

    template <symbol_id... Terminal>
    constexpr bool lacks_value([[maybe_unused]] const cut_token& token,
                               std::integer_sequence<symbol_id, Terminal...> /*terminals*/) const {
        return first_true({lacks_value_as<Terminal>(token)...}) != none;
    }

    const typename Config::held_options& options_;
};

} // namespace unleft::detail
