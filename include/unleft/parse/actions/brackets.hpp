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

template <class Lexer, production_id Id>
class bracket_production {
    static constexpr production written = grammar_of<Lexer>.productions[Id];
    static constexpr production element = element_of(grammar_of<Lexer>, written);
    static constexpr role kind = grammar_of<Lexer>.symbols[written.head].kind;
    static constexpr bool is_literal = binding_of<Lexer>.is_literal[written.head] != 0;

public:
    using type = value_t<Lexer, written.head>;

    /// A star has been turned to the left, so its list comes first; that of a plus comes last.
    template <class... Values>
    static constexpr type make(Values&&... values) {
        constexpr bool is_list = kind == role::star || kind == role::plus;
        if constexpr (written.end - written.begin == 1 || (sizeof...(Values) == 0 && !is_literal && !is_list))
            return type{};
        else if constexpr (kind == role::star)
            return appended(std::forward<Values>(values)...);
        else if constexpr (kind == role::plus)
            return prepended(std::forward_as_tuple(std::forward<Values>(values)...),
                             std::make_index_sequence<sizeof...(Values) - 1>{});
        else if constexpr (std::is_same_v<type, decltype(bundled(std::forward<Values>(values)...))>)
            return bundled(std::forward<Values>(values)...);
        else
            return type(std::in_place, bundled(std::forward<Values>(values)...));
    }

private:
    template <class... Values>
    static constexpr auto bundled(Values&&... values) {
        if constexpr (is_literal)
            return text_constant<literal_text<Lexer, element.begin, element.end>>.view();
        else
            return typename element_type_of<Lexer, Id>::type(std::forward<Values>(values)...);
    }

    template <class List, class... Values>
    static constexpr List appended(List list, Values&&... values) {
        if constexpr (sizeof...(Values) != 0 || is_literal) list.push_back(bundled(std::forward<Values>(values)...));
        return list;
    }

    /// Not `insert`, which needs elements that can be assigned.
    template <class Tuple, std::size_t... Index>
    static constexpr type prepended(Tuple values, std::index_sequence<Index...> /*all but the list*/) {
        type& rest = std::get<sizeof...(Index)>(values);
        type list;
        list.reserve(rest.size() + 1);
        list = appended(std::move(list), std::move(std::get<Index>(values))...);
        for (auto&& next : rest) list.push_back(std::move(next));
        return list;
    }
};

} // namespace unleft::detail
