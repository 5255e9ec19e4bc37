#pragma once

#include <unleft/meta/constant.hpp>
#include <unleft/rewrite/naming.hpp>
#include <unleft/support/fixed_string.hpp>

#include <string_view>

namespace unleft {

/// A symbol of a grammar that was written as text.
template <fixed_string Name>
struct symbol {};

/// A rule that a rewrite made from `Origin`: A', A'', A''', A_4, …
template <class Origin, int Primes = 1>
struct prime {};

/// Stands where the grammar as written reduces its production `Production`. The first `Skipped` children are empty,
/// and were left out of the alternative.
template <int Production, int Skipped = 0>
struct reduce {};

/// The end of the input, in a FOLLOW set.
struct end_of_input {};

namespace detail {

template <class T>
constexpr std::string_view name_by_compiler() {
    // g++: "… [with T = name; std::string_view = …]"; clang: "… [T = name]".
    const std::string_view all = view(__PRETTY_FUNCTION__, static_cast<int>(sizeof(__PRETTY_FUNCTION__)) - 1);
    int begin = 0;
    while (all.data()[begin] != '=') ++begin;
    int end = length(all) - 1;
#ifndef __clang__
    while (all.data()[end] != ';') --end;
#endif
    return part(all, begin + 2, end);
}

/// Without the namespaces, classes and functions around it.
constexpr std::string_view unqualified(std::string_view name) {
    const char* const chars = name.data();
    int begin = 0;
    for (int at = 0, depth = 0; at < length(name); ++at) {
        if (chars[at] == '\'') // a character as a template argument
            for (++at; at < length(name) && chars[at] != '\''; ++at) at += chars[at] == '\\' ? 1 : 0;
        else if (chars[at] == '<' || chars[at] == '(')
            ++depth;
        else if (chars[at] == '>' || chars[at] == ')')
            --depth;
        else if (depth == 0 && chars[at] == ':')
            begin = at + 1;
    }
    return part(name, begin, length(name));
}

/// What the flat grammar knows of a type.
struct type_label {
    std::string_view name;      // as it is printed
    std::string_view full_name; // printed instead if two types of a grammar share `name`
    std::string_view identity;
    int primes;
};

template <class T>
inline constexpr type_label label_of{unqualified(name_by_compiler<T>()), name_by_compiler<T>(), name_by_compiler<T>(),
                                     0};

template <fixed_string Name>
struct text_identity {
    // Not the compiler's name for the type: clang cuts a long string in it.
    static constexpr text_buffer text() { return filled_in("\"{0}", {Name.view()}); }
};

template <fixed_string Name>
inline constexpr type_label label_of<symbol<Name>>{Name.view(), Name.view(), text_constant<text_identity<Name>>.view(),
                                                   0};

template <class Origin, int Primes, std::string_view type_label::* Which>
struct primed_name {
    static constexpr text_buffer text() {
        text_buffer name;
        write_primed(name, label_of<Origin>.*Which, Primes);
        if (Which == &type_label::identity) name << '^';
        return name;
    }
};

template <class Origin, int Primes>
inline constexpr type_label label_of<prime<Origin, Primes>>{
    text_constant<primed_name<Origin, Primes, &type_label::name>>.view(),
    text_constant<primed_name<Origin, Primes, &type_label::full_name>>.view(),
    text_constant<primed_name<Origin, Primes, &type_label::identity>>.view(), Primes};

} // namespace detail

/// A symbol's printed name. A type's has no namespace.
template <class Symbol>
inline constexpr std::string_view name_v = detail::label_of<Symbol>.name;

} // namespace unleft
