#pragma once

#include <unleft/parse/actions/value_types.hpp>
#include <unleft/parse/engine/descent_shape.hpp>
#include <unleft/parse/engine/input.hpp>

#include <cstddef>
#include <type_traits>
#include <utility>

namespace unleft::detail {

/// Room for the value that a whole rule gives, or a tail takes.
template <class Lexer, class Plan, int Rule>
using slot_of_rule = slot<value_t<Lexer, Plan::get().rule_symbol.data[Rule]>>;

template <class Lexer, class Plan, int Tail, bool IsOwnTail = Plan::get().stop_alternative.data[Tail] != none>
struct corner_slot {
    slot_of_rule<Lexer, Plan, Tail> held;
};

/// The rule's own tail takes the rule's value so far.
template <class Lexer, class Plan, int Tail>
struct corner_slot<Lexer, Plan, Tail, true> {};

template <class... Slots>
struct corner_slots : Slots... {};

/// The local variables of a whole rule's function.
template <class Lexer, class Plan, int Rule, class Tails = indices<tails_of(Plan::get(), Rule).size>>
struct direct_frame;

template <class Lexer, class Plan, int Rule, int... Index>
struct direct_frame<Lexer, Plan, Rule, std::integer_sequence<int, Index...>> {
    static constexpr int tail_count = sizeof...(Index);
    static constexpr int tails[sizeof...(Index) + 1] = {tails_of(Plan::get(), Rule)[Index]..., none};

    peeked next;
    slot_of_rule<Lexer, Plan, Rule>& out;
    position begin;
    int context;
    corner_slots<corner_slot<Lexer, Plan, tails[Index]>...> corners{};

    static constexpr int index_of([[maybe_unused]] int tail) { return first_true({(tails[Index] == tail)...}); }

    /// Where the value for a tail goes; with `none`, the rule's own.
    template <int Tail>
    [[gnu::always_inline]] auto& input_of() {
        if constexpr (Tail == none || Plan::get().stop_alternative.data[Tail == none ? 0 : Tail] != none)
            return out;
        else
            return static_cast<corner_slot<Lexer, Plan, Tail>&>(corners).held;
    }
};

} // namespace unleft::detail
