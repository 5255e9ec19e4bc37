#pragma once

#include <unleft/lex/token.hpp>
#include <unleft/parse/engine/descent_shape.hpp>
#include <unleft/support/inlining.hpp>
#include <unleft/support/slot.hpp>

#include <utility>

// `Typed::get()` is a program, and `Typed::value<Symbol>` the type of a symbol's value.
namespace unleft::detail {

/// Room for the value that a whole rule gives, or a tail takes.
template <class Typed, int Rule>
using slot_of_rule = slot<typename Typed::template value<Typed::get().rules[Rule].symbol>>;

template <class Typed, int Tail, bool IsLoop = Typed::get().rules[Tail].is_loop>
struct corner_slot {
    slot_of_rule<Typed, Tail> held;
};

/// The rule's own tail takes the rule's value so far.
template <class Typed, int Tail>
struct corner_slot<Typed, Tail, true> {};

template <class... Slots>
struct corner_slots : Slots... {};

/// A function, because clang 14 does not free a temporary in a template argument.
constexpr int count_tails(const program& p, int rule) {
    return tails_of(p, rule).size;
}

/// The ranges of the first symbols of a production, for `context::range(i)`.
template <int Count>
struct symbol_ranges {
    source_range at[static_cast<unsigned>(Count)];
};

template <>
struct symbol_ranges<0> {};

/// The local variables of a whole rule's function.
template <class Typed, int Rule, class Tails = std::make_integer_sequence<int, count_tails(Typed::get(), Rule)>>
struct direct_frame;

template <class Typed, int Rule, int... Index>
struct direct_frame<Typed, Rule, std::integer_sequence<int, Index...>> {
    static constexpr int tail_count = sizeof...(Index);
    static constexpr int tails[sizeof...(Index) + 1] = {tails_of(Typed::get(), Rule)[Index]..., none};

    peeked next;
    slot_of_rule<Typed, Rule>& out;
    position begin;
    call_context context;
    corner_slots<corner_slot<Typed, tails[Index]>...> corners{};
    symbol_ranges<Typed::actions::wanted_ranges> symbols{};

    static constexpr int index_of(int tail) {
        int index = 0;
        while (tails[index] != tail) ++index;
        return index;
    }

    /// Where the value for a tail goes; with `none`, the rule's own.
    template <int Tail>
    UNLEFT_DETAIL_INLINE auto& input_of() {
        if constexpr (Tail == none || Typed::get().rules[Tail == none ? 0 : Tail].is_loop)
            return out;
        else
            return static_cast<corner_slot<Typed, Tail>&>(corners).held;
    }
};

} // namespace unleft::detail
