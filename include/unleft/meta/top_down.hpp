#pragma once

#include <unleft/meta/metafunctions.hpp>
#include <unleft/meta/rule_types.hpp>
#include <unleft/meta/traits.hpp>
#include <unleft/top_down/steps.hpp>

#include <climits>
#include <concepts>

// `top_down_t`. Each of its steps is a task of its own, so that a stage stores one job and not all of them.
namespace unleft {

/// A marker that puts `reduce<Production, Skipped>` on a stack of its own, to take effect at `end_deferring`.
template <int Production, int Skipped = 0>
struct defer {};

/// Markers that stand around each `defer`. The second takes off that stack all that has come since the first.
struct begin_deferring {};
struct end_deferring {};

namespace detail {

template <class Symbol>
inline constexpr bool is_deferring = std::same_as<Symbol, begin_deferring> || std::same_as<Symbol, end_deferring>;

template <int Production, int Skipped>
inline constexpr bool is_deferring<defer<Production, Skipped>> = true;

template <class Source, item Item, bool OfTypes>
    requires(timing_of(Source::value.marker_of(Item)) != timing::now)
struct item_type<Source, Item, true, OfTypes> {
    static constexpr marker held = Source::value.marker_of(Item);
    using type = std::conditional_t<
        timing_of(held) == timing::deferred, defer<held.production, with_other_timing(held).skipped>,
        std::conditional_t<timing_of(held) == timing::begin_deferring, begin_deferring, end_deferring>>;
};

template <class Source, class Symbol>
    requires is_deferring<Symbol>
struct terminal_question<Source, Symbol> : terminal_question<Source, reduce<0>> {};

template <class Symbol>
    requires is_deferring<Symbol>
struct must_head_a_rule<Symbol, false> {
    static_assert(!is_deferring<Symbol>,
                  "unleft: this is a marker, and no rule. For this grammar your parser must handle "
                  "begin_deferring, defer<N> and end_deferring, as it does reduce<N>.");
};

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

template <class Source, bool IsLossy, int Round>
struct passing_task;

template <class Source, bool IsLossy, int Round = 0>
struct ordering_task {
    using first_task = std::conditional_t<Round == 0, loops_task<task_source<all_levels_task<Source, IsLossy>>>,
                                          passing_task<Source, IsLossy, Round - 1>>;
    using input = task_source<factor_through_task<task_source<first_task>>>;
    static constexpr bool can_start() { return true; }
    static constexpr auto start() { return start_ordering(input::value, nullptr); }
};

template <class Source>
struct input_lengths_task {
    static constexpr auto start() { return shortest_sentences<flat_grammar>(Source::value, Source::value.end); }
};

template <class Source, bool IsLossy, int Round>
struct loss_task {
    using input = without_overlaps<task_source<ordering_task<Source, IsLossy, Round>>>;

    static constexpr bool can_start() {
        if constexpr (has_failed<sets_report<input>>)
            return false;
        else
            return completes<input_lengths_task<input>>;
    }
    static constexpr auto start() {
        return loss_search(as_written<Source>::value, input::value, outcome<first_follow_task<input>>,
                           outcome<input_lengths_task<input>>, effort_in_round(Round));
    }
};

/// Mends what the search of `Round` has found.
template <class Source, bool IsLossy, int Round>
struct passing_task {
    using input = task_source<ordering_task<Source, IsLossy, Round>>;
    using search = loss_task<Source, IsLossy, Round>;
    static constexpr bool can_start() { return true; }
    static constexpr auto start() {
        return start_passing(input::value, search::input::value, outcome<first_follow_task<typename search::input>>,
                             outcome<search>.found, Round, nullptr);
    }
};

/// Only for a search that has found a loss.
template <class Source, bool IsLossy, int Round>
struct with_loss_task {
    using input = task_source<ordering_task<Source, IsLossy, Round>>;
    static constexpr bool can_start() { return true; }
    static constexpr ready_grammar start() {
        flat_grammar g = input::value;
        refuse_or_warn(g, outcome<loss_task<Source, IsLossy, Round>>.found.losses, IsLossy);
        return {{std::move(g)}};
    }
};

template <class Source, bool IsLossy, int Round>
struct unfinished_search_task : with_loss_task<Source, IsLossy, Round> {
    static constexpr bool can_start() { return false; }
};

/// The task that gives the result of a round, and the severity of what that loses. It is the worst if unknown.
template <class Task, int Severity = INT_MAX>
struct round_result {
    using type = Task;
    static constexpr int severity = Severity;
};

template <class Source, bool IsLossy, int Round, long long Work, bool IsLast>
constexpr bool goes_on_after() {
    using passing = passing_task<Source, IsLossy, Round>;
    if constexpr (IsLast || !has_round_after(Round, outcome<typename passing::search>.found, Work))
        return false;
    else if constexpr (!completes<passing>)
        return false;
    else
        return outcome<passing>.changed_anything();
}

/// As `run_rounds` does, from `Round` on. An LL(1) result needs no search, and does not compile it.
template <class Source, bool IsLossy, int Round = 0, long long WorkBefore = 0, bool IsLast = false>
constexpr auto best_round() {
    using ordering = ordering_task<Source, IsLossy, Round>;
    using search = loss_task<Source, IsLossy, Round>;
    using unfinished =
        round_result<std::conditional_t<IsLossy, ordering, unfinished_search_task<Source, IsLossy, Round>>>;
    if constexpr (has_failed<task_source<ordering>>) {
        return round_result<ordering>{};
    } else if constexpr (has_failed<typename ll1_question<typename search::input>::report>) {
        return unfinished{};
    } else if constexpr (ll1_question<typename search::input>::answer()) {
        return round_result<ordering, 0>{};
    } else if constexpr (!search::can_start()) {
        return unfinished{};
    } else if constexpr (!completes<search>) {
        return unfinished{};
    } else {
        constexpr int severity = severity_in_round(Round, outcome<search>.found);
        constexpr long long work = WorkBefore + outcome<search>.found.work;
        using own =
            round_result<std::conditional_t<severity == 0, ordering, with_loss_task<Source, IsLossy, Round>>, severity>;
        if constexpr (goes_on_after<Source, IsLossy, Round, work, IsLast>()) {
            constexpr bool has_unrolled = outcome<passing_task<Source, IsLossy, Round>>.has_unrolled();
            using later = decltype(best_round<Source, IsLossy, Round + 1, work, has_unrolled>());
            return std::conditional_t<(later::severity < severity), later, own>{};
        } else {
            return own{};
        }
    }
}

} // namespace detail

/// `G` for a parser with ordered choice: precedence as rules, no left recursion, factored through rules, and ordered.
/// A loop or an option that would take what follows it gets that into its own rule.
/// Every rule keeps its name and its language, less what precedence rules out. The markers name productions of `G`.
///
/// A sentence that ordered choice is found to lose or to group wrongly is a compile error, unless `lossy` is given.
template <any_grammar G, std::same_as<detail::lossy_option> auto... Lossy>
using top_down_t = typename detail::result_of<
    typename decltype(detail::best_round<detail::source_of<G>, sizeof...(Lossy) != 0>())::type>::type;

} // namespace unleft
