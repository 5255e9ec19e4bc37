#pragma once

#include <unleft/meta/as_written.hpp>
#include <unleft/meta/lossy.hpp>
#include <unleft/meta/sources.hpp>
#include <unleft/meta/types_source.hpp>
#include <unleft/rewrite/left_factor.hpp>
#include <unleft/rewrite/levels/levels_first.hpp>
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

/// A rewrite loses nothing, so this changes nothing.
constexpr int apply_option(rewrite_options& /*options*/, lossy_option /*flag*/) {
    return 0;
}

} // namespace detail

/// The order in which rules are substituted. Rules that it does not name follow, as declared.
template <fixed_string... Names>
inline constexpr detail::order_option<Names...> order{};

/// A → β | βA',  A' → α | αA'  instead of  A → βA',  A' → αA' | ε.
inline constexpr detail::no_empty_tails_option no_empty_tails{};

/// The type of a `method`, of `order<…>`, of `no_empty_tails` or of `lossy`.
template <class Option>
concept rewrite_option =
    requires(detail::rewrite_options options, Option option) { detail::apply_option(options, option); };

namespace detail {

template <auto... Options>
constexpr rewrite_options options_of() {
    rewrite_options options;
    (apply_option(options, Options), ...);
    return options;
}

template <class Source>
struct levels_task {
    using input = Source;
    using preparation = left_corners_task<input>;
    static constexpr bool can_start() { return completes<preparation>; }
    static constexpr auto start() { return start_levels(input::value, outcome<preparation>, declared_levels_only()); }
};

/// A grammar that declares no precedence does not compile the levels.
template <class Source, auto... Options>
constexpr bool gets_levels() {
    if constexpr (has_failed<Source> || Source::value.levels.empty())
        return false;
    else if constexpr (!completes<left_corners_task<Source>>)
        return false;
    else
        return needs_levels(Source::value, outcome<left_corners_task<Source>>, options_of<Options...>());
}

template <class Source, auto... Options>
struct rewrite_task {
    static constexpr bool has_levels = gets_levels<as_written<Source>, Options...>();
    using input = std::conditional_t<has_levels, task_source<levels_task<as_written<Source>>>, as_written<Source>>;
    using preparation = left_corners_task<input>;

    static constexpr rewrite_options options() {
        if constexpr (has_levels)
            return suited_to_levels(input::value, outcome<preparation>, options_of<Options...>());
        else
            return options_of<Options...>();
    }

    static constexpr bool can_start() { return completes<preparation>; }
    static constexpr rewriting start() { return {input::value, outcome<preparation>, options()}; }
};

template <class Source>
struct drop_unused_task {
    using input = Source;
    static constexpr ready_grammar start() { return {{without_unused_helpers(Source::value)}}; }
};

template <class Source>
struct factor_levels_task {
    using input = Source;
    static constexpr auto start() { return levelling<>(Source::value, declared_levels_only()); }
};

template <class Source>
struct factor_task {
    using input = std::conditional_t<Source::value.is_as_written && !Source::value.levels.empty(),
                                     task_source<factor_levels_task<Source>>, Source>;
    static constexpr left_factoring start() { return {input::value, markers::drop}; }
};

template <class Source>
struct trim_task {
    using input = Source;
    static constexpr trimming start() { return trimming(Source::value); }
};

template <class Task>
struct result_of : fail_on<task_source<Task>> {
    using type = computed_grammar<task_source<Task>>;
};

template <class G, class Task>
constexpr auto rewritten_type() {
    if constexpr (has_failed<task_source<Task>>)
        return std::type_identity<computed_grammar<task_source<Task>>>{};
    else if constexpr (Task::options().for_greedy_parser)
        return std::type_identity<computed_grammar<task_source<drop_unused_task<task_source<Task>>>>>{};
    else
        return std::conditional<source_of<G>::value.is_marked && !outcome<Task>.changed_anything(), G,
                                computed_grammar<task_source<Task>>>{};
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
    using type = typename decltype(rewritten_type<G, rewrite_task<source_of<G>, Options...>>())::type;
};

} // namespace detail

/// `G` without left recursion. Declared precedence becomes levels first. Every rule keeps its name and its language,
/// less what precedence rules out.
template <any_grammar G, rewrite_option auto... Options>
using remove_left_recursion_t = typename detail::without_left_recursion_of<G, Options...>::type;

/// `G` with no two alternatives of a rule beginning with the same symbol. Declared precedence becomes levels first.
/// It has no markers.
template <any_grammar G, std::same_as<detail::lossy_option> auto... Lossy>
using left_factor_t = typename detail::result_of<detail::factor_task<detail::source_of<G>>>::type;

/// `G` without rules and alternatives that derive no sentence, and without rules that the start does not reach.
template <any_grammar G, std::same_as<detail::lossy_option> auto... Lossy>
using trim_t = typename detail::result_of<detail::trim_task<detail::source_of<G>>>::type;

} // namespace unleft
