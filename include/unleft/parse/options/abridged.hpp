#pragma once

#include <type_traits>

// A compiler mangles the name of each function, g++ in time that grows with the square of the name's parts.
// With hundreds of options that is most of the work, so there a configuration goes by a short name.
namespace unleft::detail {

template <class Config>
struct abridged {
    using type = Config;
};

#if !defined(__clang__) || __clang_major__ >= 19 // it is tested with no earlier clang
template <class Name>
struct named_configuration : std::remove_pointer_t<decltype(Name{}())> {
    struct held_options : std::remove_pointer_t<decltype(Name{}())>::held_options {};
};

/// A lambda has a name that says nothing of what it returns. In an alias or a class, g++ 12 mishandles it.
template <class Config, class Name = decltype([] { return static_cast<Config*>(nullptr); })>
named_configuration<Name> with_short_name();

/// Below this, the long name costs little, and lets source files share their code.
inline constexpr int most_options_in_a_name = 32;

template <class Config>
    requires(Config::option_count > most_options_in_a_name)
struct abridged<Config> {
    using type = decltype(detail::with_short_name<Config>());
};
#endif

} // namespace unleft::detail
