#pragma once

#include <unleft/parse/actions/value_types.hpp>

#include <string_view>
#include <tuple>
#include <utility>

// The values of EBNF's brackets.
namespace unleft::detail {

/// The literals among the grammar's items from `Begin` up to `End`, with spaces between them.
template <class Lexer, int Begin, int End>
struct literal_text {
    static constexpr text_buffer text() {
        text_buffer out;
        for (int at = Begin; at != End; ++at)
            out << (at == Begin ? "" : " ") << own_text(grammar_of<Lexer>, grammar_of<Lexer>.items[at]);
        return out;
    }
};

template <fixed_string Text>
struct literal_value {
    static constexpr std::string_view text() { return Text.view(); }
};

template <class Lexer, int Begin, int End>
using literal_between = literal_value<text_constant<literal_text<Lexer, Begin, End>>>;

/// Makes a `T` of an alternative of a bracket. `Element` is what the alternative gives, or its `literal_value`.
template <role Kind, class T, class Element, bool IsLiteral, bool IsEmpty>
class bracket_maker {
public:
    /// A star has been turned to the left, so its list comes first; that of a plus comes last.
    template <class... Values>
    static constexpr T make(Values&&... values) {
        constexpr bool is_list = Kind == role::star || Kind == role::plus;
        if constexpr (IsEmpty || (sizeof...(Values) == 0 && !IsLiteral && !is_list))
            return T{};
        else if constexpr (Kind == role::star)
            return appended(std::forward<Values>(values)...);
        else if constexpr (Kind == role::plus)
            return prepended(std::forward_as_tuple(std::forward<Values>(values)...),
                             std::make_index_sequence<sizeof...(Values) - 1>{});
        else if constexpr (std::is_same_v<T, decltype(bundled(std::forward<Values>(values)...))>)
            return bundled(std::forward<Values>(values)...);
        else
            return T(std::in_place, bundled(std::forward<Values>(values)...));
    }

private:
    template <class... Values>
    static constexpr auto bundled(Values&&... values) {
        if constexpr (IsLiteral)
            return Element::text();
        else
            return Element(std::forward<Values>(values)...);
    }

    template <class List, class... Values>
    static constexpr List appended(List list, Values&&... values) {
        if constexpr (sizeof...(Values) != 0 || IsLiteral) list.push_back(bundled(std::forward<Values>(values)...));
        return list;
    }

    /// Not `insert`, which needs elements that can be assigned.
    template <class Tuple, std::size_t... Index>
    static constexpr T prepended(Tuple values, std::index_sequence<Index...> /*all but the list*/) {
        T& rest = std::get<sizeof...(Index)>(values);
        T list;
        list.reserve(rest.size() + 1);
        list = appended(std::move(list), std::move(std::get<Index>(values))...);
        for (auto&& next : rest) list.push_back(std::move(next));
        return list;
    }
};

template <class Lexer, production_id Id>
constexpr auto find_bracket_maker() {
    constexpr production written = grammar_of<Lexer>.productions[Id];
    constexpr production element = element_of(grammar_of<Lexer>, written);
    constexpr role kind = grammar_of<Lexer>.symbols[written.head].kind;
    constexpr bool is_empty = written.end - written.begin == 1;
    using type = value_t<Lexer, written.head>;
    if constexpr (binding_of<Lexer>.is_literal[written.head] != 0)
        return bracket_maker<kind, type, literal_between<Lexer, element.begin, element.end>, true, is_empty>{};
    else
        return bracket_maker<kind, type, typename element_type_of<Lexer, Id>::type, false, is_empty>{};
}

} // namespace unleft::detail
