#pragma once

#include <unleft/analysis/left_corners.hpp>
#include <unleft/grammar/start_symbol.hpp>
#include <unleft/meta/compile_errors.hpp>
#include <unleft/meta/constant.hpp>
#include <unleft/meta/grammar.hpp>
#include <unleft/notation/notations.hpp>

#include <string_view>

// A source has:
//   value    the flat grammar, which may hold a problem
//   problem  that problem
//   text     the text that its places refer to
//   root     the source that the author wrote
namespace unleft::detail {

constexpr flat_grammar grammar_with(fault kind) {
    flat_grammar g;
    g.problem.kind = kind;
    return g;
}

template <fault Kind>
inline constexpr flat_grammar given_up = grammar_with(Kind);

/// Why a task does not complete.
template <class Task>
inline constexpr fault fault_of = last_stage_v<Task> == has_a_bug ? fault::failed_evaluation : fault::too_much_work;

/// The grammar that a task's job ends with.
template <class Task>
constexpr const flat_grammar& grammar_from() {
    if constexpr (completes<Task>)
        return outcome<Task>.grammar();
    else
        return given_up<fault_of<Task>>;
}

/// Reads a text, and then makes another rule its start symbol.
template <class Reading>
struct reading_with_start : Reading {
    std::string_view start;

    constexpr void advance() {
        Reading::advance();
        if (this->done() && !this->grammar().problem) start_at(this->grammar(), start);
    }
};

/// CMake's `START` gives a grammar the member `unleft_start`. Its `WITH` appends a null character and a second file to
/// the text, gives the member `unleft_own_size`, and includes notation/common/added_declarations.hpp.
template <class G>
struct read_task {
    static constexpr auto read_files() {
        if constexpr (requires { G::unleft_own_size; }) {
            return start_reading_with(start_reading<G::unleft_notation>(part(G::unleft_text, 0, G::unleft_own_size)),
                                      G::unleft_text, place{.offset = G::unleft_own_size + 1, .line = 0});
        } else {
            return start_reading<G::unleft_notation>(G::unleft_text);
        }
    }

    static constexpr auto start() {
        if constexpr (requires { G::unleft_start; })
            return reading_with_start<decltype(read_files())>{read_files(), G::unleft_start};
        else
            return read_files();
    }
};

/// `unleft precompile` has done the reading: see parse/precompiled.hpp.
template <class G>
    requires requires { typename G::unleft_precompiled; }
struct read_task<G> {
    static constexpr auto start() { return G::unleft_precompiled::grammar(); }
};

template <class G>
struct text_source {
    using root = text_source;
    static constexpr notation written_in = G::unleft_notation;
    static constexpr std::string_view text = G::unleft_text;
    static constexpr const flat_grammar& value = grammar_from<read_task<G>>();
    static constexpr const diagnostic& problem = value.problem;
};

/// A task that cannot start may name the task that it waits for.
template <class Task>
inline constexpr fault fault_of_preparation = fault::too_much_work;

template <class Task>
    requires requires { typename Task::preparation; }
inline constexpr fault fault_of_preparation<Task> = fault_of<typename Task::preparation>;

/// Only a task that rests on other tasks needs a `can_start`.
template <class Task>
concept cannot_start = requires { Task::can_start(); } && !Task::can_start();

/// `Task::input` is a source, and the task is run only if that has no problem.
template <class Task>
constexpr const flat_grammar& grammar_unless_failed() {
    if constexpr (Task::input::problem.kind != fault::no_fault)
        return Task::input::value;
    else if constexpr (cannot_start<Task>)
        return given_up<fault_of_preparation<Task>>;
    else
        return grammar_from<Task>();
}

template <class Task>
struct task_source {
    using root = typename Task::input::root;
    static constexpr std::string_view text = root::text;
    static constexpr const flat_grammar& value = grammar_unless_failed<Task>();
    static constexpr const diagnostic& problem = value.problem;
};

template <class Source>
struct left_corners_task {
    static constexpr left_corners start() { return left_corners(Source::value); }
};

template <class Source>
inline constexpr bool has_failed = Source::problem.kind != fault::no_fault;

/// The report for a task that the compiler gives up on.
template <fault Kind>
struct gave_up {
    static constexpr std::string_view text{};
    static constexpr const diagnostic& problem = given_up<Kind>.problem;
};

/// The `problem` of a task's job, or that the task does not complete.
template <class Task>
constexpr const diagnostic& problem_of() {
    if constexpr (!completes<Task>)
        return gave_up<fault_of<Task>>::problem;
    else if constexpr (requires { outcome<Task>.problem(); })
        return outcome<Task>.problem();
    else
        return outcome<Task>.problem;
}

/// The report on running `Task` over `Source`: the source's problem, or that the task is too large, or none.
template <class Source, class Task>
constexpr auto report_on_task() {
    if constexpr (has_failed<Source>)
        return std::type_identity<Source>{};
    else
        return std::conditional<completes<Task>, Source, gave_up<fault_of<Task>>>{};
}

template <class Source, class Task>
using task_report = typename decltype(report_on_task<Source, Task>())::type;

} // namespace unleft::detail
