#pragma once

#include <unleft/ext/pegtl/versions.hpp>
#include <unleft/support/fixed_string.hpp>

#include <utility>

// The texts that this translation unit has given to `production<…>` so far.
//
// C++ cannot list the specialisations of an Action. Without this list `rule_for` would have to guess their texts, and
// would pass over one that is spelt differently or wrongly. So each text takes the next number, by defining a friend.
// The numbers differ between translation units, so no code that runs may depend on them.
namespace unleft::detail {

template <fixed_string Text>
struct peg_production {
    using subs_t = peg::empty_list;
    static constexpr auto text = Text;
};

#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wnon-template-friend"
#if __GNUC__ >= 16
#pragma GCC diagnostic ignored "-Wsfinae-incomplete"
#endif
#endif
template <int Number>
struct production_number {
    friend constexpr auto production_with(production_number);
};

/// A binary search for the first free number. The compiler keeps each answer, so each question needs its own `Asker`.
template <class Asker, int Count = 0, int Step = 1 << 12>
constexpr int count_named_productions() {
    if constexpr (Step == 0)
        return Count;
    else if constexpr (requires { production_with(production_number<Count + Step - 1>{}); })
        return count_named_productions<Asker, Count + Step, Step / 2>();
    else
        return count_named_productions<Asker, Count, Step / 2>();
}

template <class Production, int Number = count_named_productions<Production>()>
struct numbered_production {
    using type = Production;

    friend constexpr auto production_with(production_number<Number> /*number*/) { return Production{}; }
};
#pragma GCC diagnostic pop

template <fixed_string Text>
struct named_production : numbered_production<peg_production<Text>> {};

template <int... Number>
auto productions_with(std::integer_sequence<int, Number...>)
    -> peg::type_list<decltype(production_with(production_number<Number>{}))...>;

template <class Asker>
using named_productions =
    decltype(detail::productions_with(std::make_integer_sequence<int, count_named_productions<Asker>()>{}));

} // namespace unleft::detail
