#pragma once

#include <unleft/meta/sources.hpp>
#include <unleft/meta/types_source.hpp>
#include <unleft/rewrite/left_factor.hpp>
#include <unleft/rewrite/remove_left_recursion.hpp>
#include <unleft/rewrite/top_down.hpp>
#include <unleft/rewrite/trim.hpp>

#include <concepts>
#include <string_view>
#include <type_traits>

// From a grammar to a grammar.
namespace unleft {
namespace detail {

template <fixed_string... Names>
struct order_option {
    static constexpr std::string_view names[] = {Names.view()..., ""};
};

struct no_empty_tails_option {};

/// Each returns a 1 in a byte of its own, so that a sum counts how often each kind was given.
constexpr int apply_option(rewrite_options& options, method how) {
    options.how = how;
    return 1;
}

template <fixed_string... Names>
constexpr int apply_option(rewrite_options& options, order_option<Names...> /*order*/) {
    options.order = {.data = order_option<Names...>::names, .size = sizeof...(Names)};
    return 1 << 8;
}

constexpr int apply_option(rewrite_options& options, no_empty_tails_option /*flag*/) {
    options.no_empty_tails = true;
    return 1 << 16;
}

} // namespace detail

/// The order in which rules are substituted. Rules that it does not name follow, as declared.
template <fixed_string... Names>
inline constexpr detail::order_option<Names...> order{};

/// A → β | βA',  A' → α | αA'  instead of  A → βA',  A' → αA' | ε.
inline constexpr detail::no_empty_tails_option no_empty_tails{};

/// The type of a `method`, of `order<…>` or of `no_empty_tails`.
template <class Option>
concept rewrite_option =
    requires(detail::rewrite_options options, Option option) { detail::apply_option(options, option); };

namespace detail {

template <class Source>
struct write_anew_task {
    using input = Source;

    struct result : ready<flat_grammar> {
        constexpr const flat_grammar& grammar() const { return value; }
    };

    static constexpr bool can_start() { return true; }
    static constexpr result start() { return {{written_anew(Source::value)}}; }
};

/// A rewrite takes an earlier result as if it had been written so.
template <class Source>
using as_written = std::conditional_t<Source::value.is_as_written, Source, task_source<write_anew_task<Source>>>;

template <class Source, auto... Options>
struct rewrite_task {
    using input = as_written<Source>;
    using preparation = left_corners_task<input>;

    static constexpr bool can_start() { return completes<preparation>; }
    static constexpr rewriting start() {
        rewrite_options options;
        (apply_option(options, Options), ...);
        return {input::value, outcome<left_corners_task<input>>, options};
    }
};

template <class Source>
struct factor_task {
    using input = Source;
    static constexpr bool can_start() { return true; }
    static constexpr left_factoring start() { return {Source::value, markers::drop}; }
};

template <class Source>
struct trim_task {
    using input = Source;
    static constexpr bool can_start() { return true; }
    static constexpr trimming start() { return trimming(Source::value); }
};

// The four steps of `top_down_t`. Each is a task of its own, so that a stage stores one job and not all four.

template <class Source>
struct levels_task {
    using input = as_written<Source>;
    static constexpr bool can_start() { return completes<left_corners_task<input>>; }
    static constexpr auto start() { return start_levels(input::value, outcome<left_corners_task<input>>, nullptr); }
};

template <class Source>
struct loops_task {
    using input = task_source<levels_task<Source>>;
    static constexpr bool can_start() { return completes<left_corners_task<input>>; }
    static constexpr auto start() { return start_loops(input::value, outcome<left_corners_task<input>>, nullptr); }
};

template <class Source>
struct factor_through_task {
    using input = task_source<loops_task<Source>>;
    static constexpr bool can_start() { return true; }
    static constexpr auto start() { return start_factoring_through(input::value, nullptr); }
};

template <class Source>
struct top_down_task {
    using input = task_source<factor_through_task<Source>>;
    static constexpr bool can_start() { return true; }
    static constexpr auto start() { return start_ordering(input::value, nullptr); }
};

template <class Task>
struct result_of : fail_on<task_source<Task>> {
    using type = computed_grammar<task_source<Task>>;
};

template <class G, class Task>
constexpr bool is_returned_as_it_is() {
    if constexpr (has_failed<task_source<Task>>)
        return false;
    else
        return source_of<G>::value.is_marked && !outcome<Task>.changed_anything();
}

template <auto... Options>
constexpr bool is_each_given_once() {
    [[maybe_unused]] rewrite_options options;
    return ((0 + ... + apply_option(options, Options)) & ~0x010101) == 0;
}

template <auto... Options>
struct options_given_once {
    static_assert(is_each_given_once<Options...>(),
                  "unleft: give at most one method, one order and one no_empty_tails.");
};

template <class G, auto... Options>
struct without_left_recursion_of : fail_on<task_source<rewrite_task<source_of<G>, Options...>>> {
    using options = checked<options_given_once<Options...>>;
    using task = rewrite_task<source_of<G>, Options...>;
    using type = std::conditional_t<is_returned_as_it_is<G, task>(), G, computed_grammar<task_source<task>>>;
};

} // namespace detail

/// `G` without left recursion. Every rule keeps its name and its language.
template <any_grammar G, rewrite_option auto... Options>
using remove_left_recursion_t = typename detail::without_left_recursion_of<G, Options...>::type;

/// `G` with no two alternatives of a rule beginning with the same symbol. It has no markers.
template <any_grammar G>
using left_factor_t = typename detail::result_of<detail::factor_task<detail::source_of<G>>>::type;

/// `G` for a parser with ordered choice: precedence as rules, no left recursion, factored through rules, and ordered.
/// Every rule keeps its name and its language, less what precedence rules out. The markers name productions of `G`.
template <any_grammar G>
using top_down_t = typename detail::result_of<detail::top_down_task<detail::source_of<G>>>::type;

/// `G` without rules and alternatives that derive no sentence, and without rules that the start does not reach.
template <any_grammar G>
using trim_t = typename detail::result_of<detail::trim_task<detail::source_of<G>>>::type;

} // namespace unleft
