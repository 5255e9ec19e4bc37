#pragma once

#include <unleft/parse/actions/token_tables.hpp>
#include <unleft/parse/actions/value_types.hpp>
#include <unleft/parse/error.hpp>

#include <concepts>
#include <cstddef>
#include <string_view>
#include <type_traits>
#include <utility>

namespace unleft::detail {

/// `std::invoke` for what can give a token's kind, without the cost of `<functional>`.
template <class KindOf, class Token>
constexpr decltype(auto) kind_by(const KindOf& kind_of, const Token& token) {
    if constexpr (std::is_member_object_pointer_v<KindOf>)
        return (token.*kind_of);
    else if constexpr (std::is_member_function_pointer_v<KindOf>)
        return (token.*kind_of)();
    else
        return kind_of(token);
}

constexpr symbol_id first_with_own_text(const binding& bindings) {
    for (symbol_id symbol = 0; symbol != bindings.has_own_text.size; ++symbol)
        if (bindings.has_own_text[symbol] != 0) return symbol;
    return none;
}

template <fixed_string Name>
struct terminal_without_kind {
    static_assert(is_right<Name>,
                  "unleft: parse_tokens does not know the kind of the terminal shown. Add token<\"...\">(kind) "
                  "for it, or let kind_of return the terminal's text as a string.");
};

template <fixed_string Name>
struct matcher_for_kind {
    static_assert(is_right<Name>, "unleft: the terminal shown has a matcher for text, but parse_tokens needs its kind. "
                                  "Write token<\"...\">(kind), or call parse.");
};

/// Gives a parser the tokens of the user's own lexer. A position is an index, and a token is its own value.
template <class Config, class Iterator, class KindOf>
class range_lexer {
    using token_type = std::remove_cvref_t<decltype(*std::declval<Iterator&>())>;
    using kind_type = decltype(kind_by(std::declval<const KindOf&>(), std::declval<const token_type&>()));
    static constexpr bool kinds_are_text = std::is_convertible_v<kind_type, std::string_view>;

public:
    using configuration = Config;

    template <class Matcher>
    using value_for = token_type;

    constexpr range_lexer(const typename Config::options::tuple& options, Iterator first, std::size_t size,
                          const KindOf& kind_of)
        : options_(options), first_(first), size_(size), kind_of_(kind_of) {
        if constexpr (constexpr symbol_id literal = first_with_own_text(bound<Config>);
                      literal != none && !kinds_are_text)
            static_assert(
                sizeof(checked<terminal_without_kind<text_constant<name_in_grammar<range_lexer, literal>>>>) != 0);
    }

    constexpr lookahead look(position at) const {
        if (at == size_) return {.kind = end_token, .begin = at, .end = at};
        return {.kind = classify(kind_by(kind_of_, token(at)), token_symbols<Config>{}), .begin = at, .end = at + 1};
    }
    peeked peek(position at) const { return {.begin = at, .kind = look(at).kind, .length = 0}; }

    template <symbol_id Terminal>
    bool take(peeked next, position& end, [[maybe_unused]] slot<value_t<range_lexer, Terminal>>& out) const {
        if constexpr (!std::is_void_v<value_t<range_lexer, Terminal>>) out.put(token_type(token(next.begin)));
        end = next.begin + 1;
        return true;
    }

    template <symbol_id Terminal>
    constexpr token_type value_at(source_range range) const {
        return token(range.begin);
    }

    /// The line and the column are the token's, if it has members of those names.
    constexpr token_report report(position at) const {
        token_report found;
        found.offset = at;
        found.column = at + 1;
        found.kind = look(at).kind;
        found.text = found.kind == unknown || at == size_
                         ? "an unknown token"
                         : plan<Config, none>::tables().name(plan<Config, none>::tables().terminal[found.kind]);
        if constexpr (requires(const token_type& t) { std::size_t(t.line), std::size_t(t.column); }) {
            if (size_ == 0) return found;
            found.line = static_cast<std::size_t>(token(at == size_ ? at - 1 : at).line);
            found.column = static_cast<std::size_t>(token(at == size_ ? at - 1 : at).column);
        }
        return found;
    }

private:
    static constexpr token_kind unknown = lexicon_task<Config>::get().is_keyword.size;

    constexpr decltype(auto) token(position at) const { return first_[static_cast<std::ptrdiff_t>(at)]; }

    template <symbol_id Terminal, class Kind>
    constexpr bool is_kind_of(const Kind& kind) const {
        const auto& wanted = Config::template get<bound<Config>.option_of.data[Terminal]>(options_).matcher;
        if constexpr (text_matcher<matcher_of<Config, Terminal>>)
            return sizeof(checked<matcher_for_kind<text_constant<name_in_grammar<range_lexer, Terminal>>>>) == 0;
        else if constexpr (kinds_are_text)
            return std::string_view(kind) == wanted;
        else
            return kind == wanted;
    }

    template <class Kind, symbol_id... Terminal>
    constexpr token_kind classify(const Kind& kind, std::integer_sequence<symbol_id, Terminal...> /*terminals*/) const {
        token_kind found = unknown;
        [[maybe_unused]] const int each[] = {
            0, (found = found == unknown && is_kind_of<Terminal>(kind)
                            ? std::integral_constant<int, bound<Config>.kind_of.data[Terminal]>::value
                            : found)...};
        if constexpr (kinds_are_text) {
            const std::string_view text = kind;
            const lexicon& words = static_tables<lexicon_task<Config>>::value;
            const token_kind literal = found != unknown || text.empty() ? none : words.longest_literal(text);
            if (literal != none && words.text(literal).size() == text.size()) return literal;
        }
        return found;
    }

    const typename Config::options::tuple& options_;
    Iterator first_;
    std::size_t size_;
    const KindOf& kind_of_;
};

} // namespace unleft::detail
