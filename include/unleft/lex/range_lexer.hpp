#pragma once

#include <unleft/lex/report.hpp>
#include <unleft/lex/vocabulary.hpp>
#include <unleft/support/slot.hpp>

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

/// The text of a user's token: its member `text` or `text()`, or the token itself, or nothing.
template <class Token>
constexpr decltype(auto) text_in([[maybe_unused]] const Token& token) {
    if constexpr (requires { requires std::is_convertible_v<decltype(token.text()), std::string_view>; })
        return token.text();
    else if constexpr (requires { requires std::is_convertible_v<decltype((token.text)), std::string_view>; })
        return (token.text);
    else if constexpr (std::is_convertible_v<const Token&, std::string_view>)
        return (token);
    else
        return std::string_view();
}

/// All that an engine needs of a `range_lexer` whose kinds are in a table. Its name holds none of the parser's options,
/// which g++ takes long to mangle.
template <class Table, class Key, class Iterator, class KindOf>
struct kinds_in_range {
    static constexpr bool counts_tokens = true;

    const Table& table;
    Iterator first;
    std::size_t size;
    const KindOf& kind_of;
    token_kind unknown;

    constexpr lookahead look(position at) const {
        if (at == size) return {.kind = end_token, .begin = at, .end = at};
        const token_kind known = table.find(static_cast<Key>(kind_by(kind_of, first[static_cast<std::ptrdiff_t>(at)])));
        return {.kind = known == end_token ? unknown : known, .begin = at, .end = at + 1};
    }
};

/// Gives a parser the tokens of the user's own lexer. A position is an index, and a token is its own value.
///
/// `Lookup::table` may hold the kinds, and `Lookup::serves<Kind>` says whether to use it.
template <vocabulary Tokens, class Lookup, class Iterator, class KindOf>
class range_lexer {
    using token_type = std::remove_cvref_t<decltype(*std::declval<Iterator&>())>;
    using kind_type = decltype(kind_by(std::declval<const KindOf&>(), std::declval<const token_type&>()));

public:
    static constexpr bool kinds_are_text = std::is_convertible_v<kind_type, std::string_view>;

    static constexpr bool counts_tokens = true;

    using configuration = typename Tokens::configuration;

    template <class Matcher>
    using value_for = token_type;

    constexpr range_lexer(const typename Tokens::options& options, const typename Lookup::table& kinds, Iterator first,
                          std::size_t size, const KindOf& kind_of)
        : options_(options), kinds_(kinds), first_(first), size_(size), kind_of_(kind_of) {}

    constexpr std::size_t size() const { return size_; }

    constexpr auto kinds_alone() const
        requires(Lookup::template serves<std::remove_cvref_t<kind_type>> && !kinds_are_text)
    {
        using kinds = kinds_in_range<typename Lookup::table, typename Lookup::key, Iterator, KindOf>;
        return kinds{.table = kinds_, .first = first_, .size = size_, .kind_of = kind_of_, .unknown = unknown};
    }

    constexpr lookahead look(position at) const {
        if (at == size_) return {.kind = end_token, .begin = at, .end = at};
        return {.kind = classify(kind_by(kind_of_, token(at))), .begin = at, .end = at + 1};
    }
    peeked peek(position at) const { return {.begin = at, .kind = look(at).kind, .length = 0}; }

    template <symbol_id Terminal, class Value>
    bool take(peeked next, position& end, [[maybe_unused]] slot<Value>& out) const {
        if constexpr (!std::is_void_v<Value>) out.put(token_type(token(next.begin)));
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
        found.text = found.kind == unknown || at == size_ ? "an unknown token" : Tokens::name_of(found.kind);
        if constexpr (requires(const token_type& t) { std::size_t(t.line), std::size_t(t.column); }) {
            if (size_ == 0) return found;
            found.line = static_cast<std::size_t>(token(at == size_ ? at - 1 : at).line);
            found.column = static_cast<std::size_t>(token(at == size_ ? at - 1 : at).column);
        }
        return found;
    }

    static constexpr position end_of_unknown(position at) { return at + 1; }

    /// The token may be a temporary, and so may its text.
    template <class Use>
    constexpr bool with_text(position at, Use use) const {
        auto&& held = token(at);
        auto&& text = detail::text_in(held);
        if constexpr (std::is_pointer_v<std::remove_reference_t<decltype(text)>>)
            if (text == nullptr) return use("");
        return use(text);
    }

private:
    static constexpr token_kind unknown = Tokens::words.is_keyword.size;

    constexpr decltype(auto) token(position at) const { return first_[static_cast<std::ptrdiff_t>(at)]; }

    template <symbol_id Terminal, class Kind>
    constexpr bool is_kind_of(const Kind& kind) const {
        const auto& wanted = Tokens::template matcher<Terminal>(options_);
        if constexpr (kinds_are_text)
            return std::string_view(kind) == wanted;
        else
            return kind == wanted;
    }

    template <class Kind, symbol_id... Terminal>
    constexpr token_kind compare_each(const Kind& kind,
                                      std::integer_sequence<symbol_id, Terminal...> /*terminals*/) const {
        token_kind found = unknown;
        [[maybe_unused]] const int each[] = {
            0,
            (found = found == unknown && is_kind_of<Terminal>(kind) ? Tokens::template kind_of<Terminal> : found)...};
        return found;
    }

    template <class Kind>
    constexpr token_kind classify(const Kind& kind) const {
        token_kind found = unknown;
        if constexpr (Lookup::template serves<Kind>) {
            if (const token_kind known = kinds_.find(static_cast<typename Lookup::key>(kind)); known != end_token)
                found = known;
        } else {
            found = compare_each(kind, typename Tokens::with_matchers{});
        }
        if constexpr (kinds_are_text) {
            const std::string_view text = kind;
            const lexicon& words = Tokens::tables();
            const token_kind literal = found != unknown || text.empty() ? none : words.longest_literal(text);
            if (literal != none && words.text(literal).size() == text.size()) return literal;
        }
        return found;
    }

    const typename Tokens::options& options_;
    const typename Lookup::table& kinds_;
    Iterator first_;
    std::size_t size_;
    const KindOf& kind_of_;
};

} // namespace unleft::detail
