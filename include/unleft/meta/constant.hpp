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

/// Both compilers store only the elements that are set, so an arena can be large unless it `must_be_fitted`.
/// clang refuses an array with more elements than it allows steps.
template <class T, int Capacity = 1'000'000>
struct arena {
    T items[Capacity];
    int used;
};

/// In place of an arena, for buffers that live in blocks.
template <class T>
struct shelf {
    block<T> blocks[256]; // more than any job has buffers
    int used;
};

template <class... Arenas>
struct arenas : Arenas... {};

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

template <class... T>
auto arenas_of(element_types<T...>) -> arenas<std::conditional_t<lives_in_blocks<T>, shelf<T>, arena<T>>...>;

template <class Job>
using arenas_for = decltype(detail::arenas_of(stores<Job>{}));

template <class T, int Capacity>
constexpr const arena<T, Capacity>& arena_for(const arena<T, Capacity>& among_others) {
    return among_others; // NOLINT(bugprone-return-const-ref-from-parameter): this is a cast to a base
}

template <class T, int Capacity>
constexpr arena<T, Capacity>& arena_for(arena<T, Capacity>& among_others) {
    return among_others;
}

template <class T, int Capacity>
constexpr void store(buffer<T>& elements, arena<T, Capacity>& own) {
    copy_elements(own.items + own.used, elements.data, elements.size);
    elements.park(own.used);
    own.used += elements.size;
}

template <class T>
constexpr void store(buffer<T>& elements, shelf<T>& own) {
    own.blocks[own.used] = elements.whole_block();
    elements.park(own.used++);
}

template <class Arenas>
struct move_to_arenas {
    Arenas& all;

    template <class T>
    constexpr void operator()(buffer<T>& elements) const {
        static_assert(requires { detail::store<T>(elements, all); }, "the job's `stored` lacks this type of element");
        if (elements.is_owner()) detail::store<T>(elements, all); // or else an earlier constant holds it
    }
};

template <class Arenas>
struct borrow_from_arenas {
    const Arenas& all;

    template <class T>
    constexpr void operator()(buffer<T>& elements) const {
        if constexpr (__is_base_of(shelf<T>, Arenas))
            elements.borrow_if_parked(static_cast<const shelf<T>&>(all).blocks);
        else
            elements.borrow_if_parked(arena_for<T>(all).items);
    }
};

template <class Roomy, class Fitted>
struct move_to_fitted_arenas {
    const Roomy& roomy;
    Fitted& all;

    template <class T>
    constexpr void operator()(buffer<T>& elements) const {
        if (!elements.is_parked_or_in_block()) return;
        buffer<T> copy = elements; // for g++, an object that has ever pointed to a temporary is no constant
        borrow_from_arenas<Roomy>{roomy}(copy);
        detail::store<T>(copy, arena_for<T>(all));
        elements = std::move(copy);
    }
};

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
        const long long cost = work.next_cost() + 20;
        if (spent != 0 && spent + cost > budget) break;
        spent += cost;
    }
    return std::forward<Job>(work);
}

template <job Job, class Arenas = arenas_for<Job>>
struct snapshot {
    Arenas data{};
    bool is_done;
    Job work;

    constexpr explicit snapshot(Job&& stopped) : is_done(stopped.done()), work(std::move(stopped)) {
        move_to_arenas<Arenas> park{data};
        work.visit_buffers(park);
    }

    /// A copy in smaller arenas, which also hold what is borrowed from the shelves of earlier stages.
    constexpr snapshot(const snapshot<Job>& roomy, std::in_place_t /*copy*/)
        : is_done(roomy.is_done), work(roomy.work) {
        move_to_fitted_arenas<arenas_for<Job>, Arenas> park{roomy.data, data};
        work.visit_buffers(park);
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
        return snapshot<decltype(Task::start())>(detail::advanced(Task::start(), Budget));
    } else {
        auto work = stage<Task, Stage - 1>::state;
        work.resume();
        return snapshot<decltype(work)>(detail::advanced(std::move(work), Budget));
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
    int count = 0;
};

/// The elements that a fitted copy of a stage has to hold.
template <class... T>
struct usage : used_in_arena<T>... {
    bool is_done = false;
    int total = 0;

    template <class Element>
    constexpr void operator()(const buffer<Element>& elements) {
        if (!elements.is_parked_or_in_block()) return;
        this->used_in_arena<Element>::count += elements.size;
        total += elements.size;
    }
};

template <class Job, class... T>
constexpr usage<T...> usage_of(snapshot<Job>&& roomy, element_types<T...> /*types*/) {
    usage<T...> counted;
    counted.is_done = roomy.is_done;
    roomy.work.visit_buffers(counted);
    return counted;
}

template <class Task, int Stage>
inline constexpr auto usage_in =
    detail::usage_of(run_stage<Task, Stage, budget_for<Task, Stage>>(), stores<decltype(Task::start())>{});

/// The stage's result in arenas that are just large enough.
template <class Task, int Stage, class... T>
constexpr auto fitted_stage(element_types<T...> /*types*/) {
    using fitted = arenas<arena<T, 1 + static_cast<const used_in_arena<T>&>(usage_in<Task, Stage>).count>...>;
    return snapshot<decltype(Task::start()), fitted>(run_stage<Task, Stage, budget_for<Task, Stage>>(), std::in_place);
}

/// Shelves are gigabytes wide, so no constant that the program may refer to must lead to one. That is a job's outcome,
/// unless it is so vast that one constant expression cannot copy it.
#ifdef __clang__
template <class Task, int Stage>
concept must_be_fitted = false;
#else
template <class Task, int Stage>
concept must_be_fitted =
    reaches_the_program<Task> || (usage_in<Task, Stage>.is_done && usage_in<Task, Stage>.total < 700'000);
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
    requires must_be_fitted<Task, Stage>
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
