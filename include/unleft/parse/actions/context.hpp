#pragma once

#include <unleft/lex/locator.hpp>
#include <unleft/parse/errors/error.hpp>
#include <unleft/parse/options/options.hpp>

#include <cassert>
#include <cstddef>
#include <string_view>
#include <type_traits>

namespace unleft {
namespace detail {

/// What an engine tells a context, besides the production's own range.
struct surroundings {
    slice<source_range> symbols;
    locator* input = nullptr;
};

} // namespace detail

/// What an action `with_context` gets before its values.
template <class State = detail::no_state>
class context {
public:
    constexpr context(State& state, source_range range, const detail::surroundings& around)
        : state_(__builtin_addressof(state)), range_(range), around_(around) {}

    /// What was passed to `parse` after the input.
    constexpr decltype(auto) state() const {
        if constexpr (std::is_same_v<State, detail::no_state>)
            return detail::missing_state<State>{};
        else
            return *state_;
    }

    /// What the production matched.
    constexpr source_range range() const { return range_; }

    /// What the production's symbol with this index matched. All symbols count, from 0, and a bracket is one.
    constexpr source_range range(std::size_t symbol) const {
        const bool exists = symbol < static_cast<std::size_t>(around_.symbols.size);
        assert(exists && "unleft: range(i) counts the symbols of the production from 0, and it has too few");
        return exists ? around_.symbols.data[symbol] : source_range{.begin = range_.end, .end = range_.end};
    }

    /// The line and the column of an offset, as an error gives them.
    constexpr source_position position(std::size_t offset) const { return around_.input->position_of(offset); }

    /// To be returned from an action whose type is a `result`. The parse ends with this message, at the range's begin.
    [[nodiscard]] constexpr parse_error fail(std::string_view message) const {
        return detail::error_access::with_message(message);
    }

    /// The same, for a fault in a part of the input, such as an operand.
    [[nodiscard]] constexpr parse_error fail(source_range culprit, std::string_view message) const {
        const source_range inside = around_.input->clamped(culprit);
        return detail::error_access::with_place(message, inside, position(inside.begin));
    }

private:
    State* state_;
    source_range range_;
    detail::surroundings around_;
};

} // namespace unleft
