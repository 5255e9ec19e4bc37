#pragma once

#include <unleft/meta/metafunctions.hpp>
#include <unleft/meta/traits.hpp>
#include <unleft/top_down/steps.hpp>

#include <concepts>

// `top_down_t`. Each of its steps is a task of its own, so that a stage stores one job and not all of them.
namespace unleft {
namespace detail {

template <class Source, bool IsLossy>
struct all_levels_task {
    using input = as_written<Source>;
    static constexpr bool can_start() { return completes<left_corners_task<input>>; }
    static constexpr auto start() {
        return start_levels(input::value, outcome<left_corners_task<input>>, {.is_lossy = IsLossy});
    }
};

template <class Source>
struct loops_task {
    using input = Source;
    static constexpr bool can_start() { return completes<left_corners_task<input>>; }
    static constexpr auto start() { return start_loops(input::value, outcome<left_corners_task<input>>, nullptr); }
};

template <class Source>
struct factor_through_task {
    using input = Source;
    static constexpr bool can_start() { return true; }
    static constexpr auto start() { return start_factoring_through(input::value, nullptr); }
};

template <class Source, bool IsLossy>
struct ordering_task {
    using input =
        task_source<factor_through_task<task_source<loops_task<task_source<all_levels_task<Source, IsLossy>>>>>>;
    static constexpr bool can_start() { return true; }
    static constexpr auto start() { return start_ordering(input::value, nullptr); }
};

template <class Source>
struct input_lengths_task {
    static constexpr auto start() { return shortest_sentences<flat_grammar>(Source::value, Source::value.end); }
};

template <class Source, bool IsLossy>
struct loss_task {
    using input = without_overlaps<task_source<ordering_task<Source, IsLossy>>>;

    static constexpr bool can_start() {
        if constexpr (has_failed<sets_report<input>>)
            return false;
        else
            return completes<input_lengths_task<input>>;
    }
    static constexpr auto start() {
        return loss_search(as_written<Source>::value, input::value, outcome<first_follow_task<input>>,
                           outcome<input_lengths_task<input>>);
    }
};

/// Only for a search that has found a loss.
template <class Source, bool IsLossy>
struct with_loss_task {
    using input = task_source<ordering_task<Source, IsLossy>>;
    static constexpr bool can_start() { return true; }
    static constexpr ready_grammar start() {
        flat_grammar g = input::value;
        refuse_or_warn(g, outcome<loss_task<Source, IsLossy>>.losses, IsLossy);
        return {{std::move(g)}};
    }
};

template <class Source, bool IsLossy>
struct unfinished_search_task : with_loss_task<Source, IsLossy> {
    static constexpr bool can_start() { return false; }
};

/// An LL(1) result needs no search, and does not compile it.
template <class Source, bool IsLossy>
constexpr auto top_down_task_for() {
    using ordering = ordering_task<Source, IsLossy>;
    using search = loss_task<Source, IsLossy>;
    using unfinished = std::conditional_t<IsLossy, ordering, unfinished_search_task<Source, IsLossy>>;
    if constexpr (has_failed<task_source<ordering>>)
        return std::type_identity<ordering>{};
    else if constexpr (has_failed<typename ll1_question<typename search::input>::report>)
        return std::type_identity<unfinished>{};
    else if constexpr (ll1_question<typename search::input>::answer())
        return std::type_identity<ordering>{};
    else if constexpr (!search::can_start())
        return std::type_identity<unfinished>{};
    else if constexpr (!completes<search>)
        return std::type_identity<unfinished>{};
    else
        return std::conditional<outcome<search>.losses.size() == 0, ordering, with_loss_task<Source, IsLossy>>{};
}

} // namespace detail

/// `G` for a parser with ordered choice: precedence as rules, no left recursion, factored through rules, and ordered.
/// Every rule keeps its name and its language, less what precedence rules out. The markers name productions of `G`.
///
/// A sentence that ordered choice is found to lose or to group wrongly is a compile error, unless `lossy` is given.
template <any_grammar G, std::same_as<detail::lossy_option> auto... Lossy>
using top_down_t = typename detail::result_of<
    typename decltype(detail::top_down_task_for<detail::source_of<G>, sizeof...(Lossy) != 0>())::type>::type;

} // namespace unleft
