#pragma once

#include <unleft/support/fixed_string.hpp>
#include <unleft/support/job.hpp>
#include <unleft/support/stored_types.hpp>
#include <unleft/support/text.hpp>

#include <type_traits>
#include <utility>

// Runs a job at compile time and keeps what it made.
//
// Memory from `new` cannot outlive a constant expression. So a job's buffers are moved into *arenas*, which are arrays
// in a constant, one for each type of element. A copy of the job borrows its buffers from there.
namespace unleft::detail {

/// Both compilers store only the elements that are set, so an arena can be large unless it `reaches_the_program`.
/// clang refuses an array with more elements than it allows steps.
template <class T, int Capacity = 1'000'000>
struct arena {
    T items[Capacity];
    int used;
};

template <class... Arenas>
struct arenas : Arenas... {};

template <class... T>
auto arenas_of(element_types<T...>) -> arenas<arena<T>...>;

template <class Job>
using arenas_for = decltype(detail::arenas_of(stores<Job>{}));

template <class T, int Capacity>
constexpr const arena<T, Capacity>& arena_for(const arena<T, Capacity>& among_others) {
    return among_others; // NOLINT(bugprone-return-const-ref-from-parameter): this is a cast to a base
}

template <class T, int Capacity>
constexpr void copy_arena(arena<T, Capacity>& to, const arena<T>& from) {
    copy_elements(to.items, from.items, from.used);
}

template <class Arenas>
struct move_to_arenas {
    Arenas& all;

    template <class T>
    constexpr void operator()(buffer<T>& elements) const {
        static_assert(std::is_base_of_v<arena<T>, Arenas>, "the job's `stored` lacks this type of element");
        if (!elements.is_owner()) return; // an earlier constant holds it
        arena<T>& own = all;
        copy_elements(own.items + own.used, elements.data, elements.size);
        elements.park(own.used);
        own.used += elements.size;
    }
};

template <class Arenas>
struct borrow_from_arenas {
    const Arenas& all;

    template <class T>
    constexpr void operator()(buffer<T>& elements) const {
        elements.borrow_if_parked(arena_for<T>(all).items);
    }
};

/// clang allows 1,048,576 statements. g++ allows 33,554,432 operations, about 8 for a statement, and pays for each
/// element that a stage stores, so it gets fewer stages.
#if defined(UNLEFT_DETAIL_STAGE_BUDGET) // the tests lower it, to stop and resume a job after every step
inline constexpr long long stage_budget = UNLEFT_DETAIL_STAGE_BUDGET;
#elif defined(__clang__)
inline constexpr long long stage_budget = 800'000;
#else
inline constexpr long long stage_budget = 2'400'000;
#endif

/// For a stage whose steps turn out to cost more than they said.
inline constexpr long long careful_budget = stage_budget / 4;

template <job Job, class Arenas = arenas_for<Job>>
struct snapshot {
    Arenas data{};
    Job work;

    /// Runs as many steps as one constant expression can take, and at least one.
    constexpr snapshot(Job&& begun, long long budget) : work(static_cast<Job&&>(begun)) {
        for (long long spent = 0; !work.done(); work.advance()) {
            const long long cost = work.next_cost() + 20;
            if (spent != 0 && spent + cost > budget) break;
            spent += cost;
        }
        move_to_arenas<Arenas> park{data};
        work.visit_buffers(park);
    }

    /// A copy in smaller arenas.
    template <class... T>
    constexpr explicit snapshot(const snapshot<Job, arenas<arena<T>...>>& roomy, std::in_place_t /*copy*/)
        : work(roomy.work) {
        (copy_arena<T>(data, roomy.data), ...);
    }

    constexpr Job restored() const {
        Job copy = work;
        borrow_from_arenas<Arenas> borrow{data};
        copy.visit_buffers(borrow);
        return copy;
    }
};

/// `Task::start()` gives the job. Stage 0 begins it, and each later stage goes on from the one before.
template <class Task, int Stage>
struct stage;

template <class Task, int Stage, long long Budget = stage_budget>
constexpr auto run_stage() {
    if constexpr (Stage == 0) {
        return snapshot<decltype(Task::start())>(Task::start(), Budget);
    } else {
        auto work = stage<Task, Stage - 1>::state;
        work.resume();
        return snapshot<decltype(work)>(std::move(work), Budget);
    }
}

/// A step that is past the compiler's limit fails here without a word, so that the error can be ours.
/// g++ remembers the call's value; clang computes it again.
template <class Task, int Stage, long long Budget>
concept within_limits =
    requires { typename std::bool_constant<(static_cast<void>(run_stage<Task, Stage, Budget>()), true)>; };

/// A stage that passes the compiler's limit wastes all its work, so after one the job keeps to the smaller budget.
template <class Task, int Stage>
inline constexpr long long budget_for = careful_budget;

template <class Task, int Stage>
    requires(Stage < 0 || (budget_for<Task, Stage - 1> == stage_budget && within_limits<Task, Stage, stage_budget>))
inline constexpr long long budget_for<Task, Stage> = stage_budget;

template <class T>
struct used_in_arena {
    int count;
};

template <class... T>
constexpr arenas<used_in_arena<T>...> usage_of(const arenas<arena<T>...>& all) {
    return {used_in_arena<T>{arena_for<T>(all).used}...};
}

/// The stage's result in arenas that are just large enough.
template <class Task, int Stage, class... T>
constexpr auto fitted_stage(element_types<T...> /*types*/) {
    constexpr auto usage = usage_of(run_stage<Task, Stage, budget_for<Task, Stage>>().data);
    using fitted = arenas<arena<T, 1 + static_cast<const used_in_arena<T>&>(usage).count>...>;
    return snapshot<decltype(run_stage<Task, Stage, budget_for<Task, Stage>>().work), fitted>(
        run_stage<Task, Stage, budget_for<Task, Stage>>(), std::in_place);
}

#if defined(__clang__) || defined(__OPTIMIZE__)
template <class Task>
inline constexpr bool reaches_the_program = false;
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
inline constexpr bool reaches_the_program = may_be_internal<Task>();
#endif

template <class Task, int Stage>
struct stage {
#if !defined(__clang__) && __GNUC__ > 12
    // A copy, because g++ 16 cannot read a constant that the call has built in place.
    static constexpr auto kept = static_cast<const decltype(run_stage<Task, Stage, budget_for<Task, Stage>>())&>(
        run_stage<Task, Stage, budget_for<Task, Stage>>());
#else
    static constexpr auto kept = run_stage<Task, Stage, budget_for<Task, Stage>>();
#endif
    static constexpr auto state = kept.restored();
};

template <class Task, int Stage>
    requires reaches_the_program<Task>
struct stage<Task, Stage> {
    static constexpr auto kept = fitted_stage<Task, Stage>(stores<decltype(Task::start())>{});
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
    constexpr int most_stages = 200;
    if constexpr (Stage == most_stages) {
        return is_too_large;
    } else if constexpr (!within_limits<Task, Stage, budget_for<Task, Stage>>) {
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
inline constexpr bool completes = last_stage_v<Task> >= 0;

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

    using stored = stores<Result>;

    template <class Visitor>
    constexpr void visit_buffers(Visitor& visit) {
        value.visit_buffers(visit);
    }
};

} // namespace unleft::detail
