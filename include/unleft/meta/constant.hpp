#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/grammar/limits.hpp>
#include <unleft/meta/arenas.hpp>
#include <unleft/support/fixed_string.hpp>
#include <unleft/support/job.hpp>
#include <unleft/support/stored_types.hpp>
#include <unleft/support/text.hpp>

#include <cstddef>
#include <type_traits>
#include <utility>

// Runs a job at compile time and keeps what it made, with its buffers in arenas.
namespace unleft::detail {

#if defined(__clang__) || defined(__OPTIMIZE__)
template <class Task>
concept reaches_the_program = false;
#else
/// Whether a type may have internal linkage, as far as its name tells.
template <class T>
constexpr bool may_be_internal() {
    for (const char* const sign : {"{anonymous}", "<unnamed", "<lambda", ")::", " const::", "(& "})
        if (__builtin_strstr(__PRETTY_FUNCTION__, sign)) return true;
    return false;
}

/// Without optimisation, g++ writes out every constant that has internal linkage, used or not.
template <class Task>
concept reaches_the_program = may_be_internal<Task>();
#endif

/// clang allows 1,048,576 statements. g++ allows 33,554,432 operations, about 8 for a statement.
#if defined(UNLEFT_DETAIL_STAGE_BUDGET) // the tests lower it, to stop and resume a job after every step
inline constexpr long long stage_budget = UNLEFT_DETAIL_STAGE_BUDGET;
#elif defined(__clang__)
inline constexpr long long stage_budget = 800'000;
#else
inline constexpr long long stage_budget = 2'400'000;
#endif

/// For a stage whose steps turn out to cost more than they said.
inline constexpr long long careful_budget = stage_budget / 4;

/// Runs as many steps as one constant expression can take, and at least one. The job is not yet a member of its
/// snapshot, because a store costs g++ more for each object around its target.
template <job Job>
constexpr Job&& advanced(Job&& work, long long budget) {
    for (long long spent = 0; !work.done(); work.advance()) {
        const long long cost = work.next_cost() + costs::step;
        if (spent != 0 && spent + cost > budget) break;
        spent += cost;
    }
    return std::forward<Job>(work);
}

/// A job whose buffers are offsets into its arenas.
template <class Job, class... Arena>
struct snapshot {
    using own_buffers = buffer_list<typename Arena::element...>;

    arenas<Arena...> data{};
    bool is_done;
    Job work;

    constexpr explicit snapshot(Job&& stopped) : is_done(stopped.done()), work(std::move(stopped)) {
        const own_buffers list(work);
        (list.buffers_of<typename Arena::element>::move_into(static_cast<Arena&>(data).items), ...);
    }

    /// A copy in smaller arenas, which also hold what is borrowed from the block arenas of earlier stages.
    template <class... Roomy>
    constexpr snapshot(const snapshot<Job, Roomy...>& roomy, std::in_place_t /*copy*/)
        : is_done(roomy.is_done), work(roomy.work) {
        const own_buffers list(work);
        (list.buffers_of<typename Arena::element>::refit(static_cast<const Roomy&>(roomy.data).items,
                                                         static_cast<Arena&>(data).items),
         ...);
    }

    constexpr Job restored() const {
        Job copy = work;
        const own_buffers list(copy);
        (list.buffers_of<typename Arena::element>::borrow(static_cast<const Arena&>(data).items), ...);
        return copy;
    }
};

template <class Job, class... T>
snapshot<Job, roomy_arena<T>...> roomy_snapshot_for(element_types<T...>);

template <job Job>
using roomy_snapshot = decltype(detail::roomy_snapshot_for<Job>(elements_in<Job>{}));

/// `Task::start()` gives the job. Stage 0 begins it, and each later stage goes on from the one before.
template <class Task, int Stage>
struct stage;

template <class Task, int Stage, long long Budget = stage_budget>
constexpr auto run_stage() {
    if constexpr (Stage == 0) {
        return roomy_snapshot<decltype(Task::start())>(detail::advanced(Task::start(), Budget));
    } else {
        auto work = stage<Task, Stage - 1>::state;
        work.resume();
        return roomy_snapshot<decltype(work)>(detail::advanced(std::move(work), Budget));
    }
}

template <class Task, int Stage, long long Budget>
using ends_in = std::bool_constant<run_stage<Task, Stage, Budget>().is_done>;

/// A step that is past the compiler's limit fails here without a word, so that the error can be ours.
/// g++ remembers the call's value; clang computes it again.
template <class Task, int Stage, long long Budget>
concept within_limits = requires { typename ends_in<Task, Stage, Budget>; };

/// A stage that passes the compiler's limit wastes all its work, so after one the job keeps to the smaller budget.
/// It is a class, because g++ mangles the name of each variable, and that of a task can be very long.
template <class Task, int Stage>
struct budget_for : std::integral_constant<long long, careful_budget> {};

template <class Task, int Stage>
    requires(Stage < 0 ||
             (budget_for<Task, Stage - 1>::value == stage_budget && within_limits<Task, Stage, stage_budget>))
struct budget_for<Task, Stage> : std::integral_constant<long long, stage_budget> {};

/// The stage's result in arenas that are just large enough.
template <class Task, int Stage, class Elements = elements_in<decltype(Task::start())>,
          class Indices = typename Elements::indices>
struct fitting;

template <class Task, int Stage, class... T, std::size_t... Index>
struct fitting<Task, Stage, element_types<T...>, std::index_sequence<Index...>> {
    static constexpr element_counts<sizeof...(T)> counts =
        count_elements<T...>(run_stage<Task, Stage, budget_for<Task, Stage>::value>().work, false);

    using type = snapshot<decltype(Task::start()), arena<T, 1 + counts.of[Index]>...>;
};

/// Block arenas are gigabytes wide, so no constant that the program may refer to must lead to one. That is a job's
/// outcome, unless it is so vast that one constant expression cannot copy it.
#ifdef __clang__
template <class Task, int Stage>
concept must_be_fitted = false;
#else
inline constexpr int most_fitted = 700'000; // elements; copying more would pass the limit on operations

template <class Task, int Stage>
concept must_be_fitted = reaches_the_program<Task> || (ends_in<Task, Stage, budget_for<Task, Stage>::value>::value &&
                                                       fitting<Task, Stage>::counts.total < most_fitted);
#endif

template <class Task, int Stage>
struct stage {
#if !defined(__clang__) && __GNUC__ > 12
    // A copy, because g++ 16 cannot read a constant that the call has built in place.
    static constexpr auto kept = static_cast<const decltype(run_stage<Task, Stage, budget_for<Task, Stage>::value>())&>(
        run_stage<Task, Stage, budget_for<Task, Stage>::value>());
#else
    static constexpr auto kept = run_stage<Task, Stage, budget_for<Task, Stage>::value>();
#endif
    static constexpr auto state = kept.restored();
};

template <class Task, int Stage>
    requires must_be_fitted<Task, Stage>
struct stage<Task, Stage> {
    static constexpr typename fitting<Task, Stage>::type kept{run_stage<Task, Stage, budget_for<Task, Stage>::value>(),
                                                              std::in_place};
    static constexpr auto state = kept.restored();
};

/// The cost that a job expects of the first step of a stage.
template <class Task, int Stage>
constexpr long long first_cost() {
    if constexpr (Stage == 0)
        return Task::start().next_cost();
    else
        return stage<Task, Stage - 1>::state.next_cost();
}

/// A compiler does not tell why an evaluation failed. But the steps of a careful stage are far within its limit by the
/// job's own estimate, unless there is just one. So any other failure is a bug, in the job or in the estimate.
template <class Task, int Stage>
concept begins_with_large_step = requires { requires(first_cost<Task, Stage>() > careful_budget); };

// In place of the last stage, if the job does not end.
inline constexpr int is_too_large = -1;
inline constexpr int has_a_bug = -2;

/// The stage in which the job ends.
template <class Task, int Stage = 0>
constexpr int last_stage() {
    if constexpr (Stage == limits::compile_time_stages) {
        return is_too_large;
    } else if constexpr (!within_limits<Task, Stage, budget_for<Task, Stage>::value>) {
#ifdef UNLEFT_SHOW_CAUSE
        static_assert((static_cast<void>(run_stage<Task, Stage, careful_budget>()), true));
#endif
        return begins_with_large_step<Task, Stage> ? is_too_large : has_a_bug;
    } else if constexpr (stage<Task, Stage>::state.done()) {
        return Stage;
    } else {
        return last_stage<Task, Stage + 1>();
    }
}

template <class Task>
inline constexpr int last_stage_v = last_stage<Task>();

template <class Task>
concept completes = last_stage_v<Task> >= 0;

/// The finished job. Only for a task that `completes`.
template <class Task>
inline constexpr const auto& outcome = stage<Task, last_stage_v<Task>>::state;

/// A function, because clang 14 does not free a temporary in a template argument.
template <class Make>
constexpr std::size_t size_of_text() {
    return static_cast<std::size_t>(Make::text().size);
}

/// A short text that `Make::text()` computes, as a constant.
template <class Make>
inline constexpr auto text_constant = fixed_string<size_of_text<Make>() + 1>(view(Make::text()));

/// A job of one step, for a function that needs no more.
template <class Result>
struct ready {
    Result value;

    constexpr bool done() const { return true; }
    constexpr long long next_cost() const { return 0; }
    constexpr void advance() {}
    constexpr void resume() {}

    constexpr auto stored(auto& keep) { return keep(value); }
};

} // namespace unleft::detail
