#pragma once

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/lex/rules/token_program.hpp>
#include <unleft/meta/as_written.hpp>
#include <unleft/meta/types_source.hpp>
#include <unleft/parse/plan/program.hpp>
#include <unleft/support/stored_types.hpp>

#include <cstddef>
#include <initializer_list>
#include <type_traits>

/// A hash of the release's number and of what the command writes for some sample grammars. A test keeps it current.
#define UNLEFT_PRECOMPILED_VERSION                                                                                     \
    1751333990 // NOLINT(*-macro-*): a header from another version must stop before its tables

// What `unleft precompile` writes in place of the compiler's jobs, and how its header turns arrays back into that.
// `each_number` lists all that a result holds besides its buffers, for both directions.
namespace unleft::detail {

constexpr void each_number(diagnostic& problem, const auto& visit) {
    visit(problem.kind, problem.where.offset, problem.where.line);
}

struct precompiled_grammar : ready_grammar {
    constexpr void each_number(const auto& visit) {
        flat_grammar& g = value;
        visit(g.missing_import.offset, g.missing_import.line, g.start, g.end, g.error, g.other, g.ignores_case,
              g.is_of_characters, g.is_ordered, g.prefers_shift, g.written, g.is_marked, g.is_as_written);
        detail::each_number(g.problem, visit);
        detail::each_number(g.warnings.first_loss, visit);
    }
};

struct precompiled_plan : ready<program> {
    diagnostic problem;
    warning_list remarks;

    constexpr const program& result() const { return value; }
    constexpr const warning_list& warnings() const { return remarks; }
    constexpr auto stored(auto& keep) { return keep(value, problem, remarks); }

    constexpr void each_number(const auto& visit) {
        visit(value.start, value.first.width, value.predict.width, value.restrictions.width, value.loop_context_bits,
              value.start_context, value.is_predictive, value.fits_direct_code);
        detail::each_number(problem, visit);
        detail::each_number(remarks.first_loss, visit);
    }
};

struct precompiled_tokens : ready<token_program> {
    diagnostic problem;
    warning_list remarks;
    bool skips_more = false;

    constexpr const token_program& result() const { return value; }
    constexpr const warning_list& warnings() const { return remarks; }
    constexpr bool skips_more_than_space() const { return skips_more; }
    constexpr auto stored(auto& keep) { return keep(value, problem, remarks); }

    constexpr void each_number(const auto& visit) {
        visit(value.modes, value.unknown, value.gap, value.skips_space, value.skips_byte_order_mark, skips_more);
        detail::each_number(problem, visit);
        detail::each_number(remarks.first_loss, visit);
    }
};

template <std::size_t Index, class... Elements>
auto element_among(element_types<Elements...>) -> typename type_list<Elements...>::template at<Index>;

/// The types of elements go by number, because some are private.
template <class Result, std::size_t Index>
using element_in = decltype(detail::element_among<Index>(elements_in<Result>{}));

/// As `keep`, it hands every buffer to `take`, even one that has never had an element.
template <class Take>
struct each_buffer {
    Take take;

    constexpr void operator()(auto&... parts) { (enter(parts), ...); }
    constexpr void enter(auto& part) { part.stored(*this); }

    template <class T>
    constexpr void enter(buffer<T>& elements) {
        take(elements);
    }
};

template <class T>
struct array_cursor {
    const T* next;
};

template <class... T>
struct array_cursors : array_cursor<T>... {};

/// `numbers` has the size of each buffer, and then the other numbers. Each array has all elements of one type.
template <class Result, class... T>
constexpr Result restored_from(std::initializer_list<int> numbers, const T*... arrays) {
    const int* number = numbers.begin();
    array_cursors<T...> cursors{{arrays}...};
    const auto lend = [&]<class Element>(buffer<Element>& elements) {
        array_cursor<Element>& cursor = cursors;
        elements = {};
        if (*number != 0) elements.borrow(cursor.next);
        cursor.next += elements.size = *number++;
    };
    Result result;
    each_buffer<decltype(lend)>{lend}(result);
    result.each_number([&]<class... Number>(Number&... fields) { ((fields = static_cast<Number>(*number++)), ...); });
    return result;
}

} // namespace unleft::detail
