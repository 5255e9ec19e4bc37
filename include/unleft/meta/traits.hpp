#pragma once

#include <unleft/analysis/cycles.hpp>
#include <unleft/analysis/disjoint_terminals.hpp>
#include <unleft/analysis/ll1.hpp>
#include <unleft/analysis/same_rules.hpp>
#include <unleft/meta/sources.hpp>
#include <unleft/meta/types_source.hpp>
#include <unleft/notation/plain/print_job.hpp>

#include <cstddef>
#include <string_view>
#include <type_traits>

// From a grammar to a value.
namespace unleft {
namespace detail {

/// `Question::report` may hold a problem; `Question::answer()` is called only if it does not.
template <class Question, bool Failed = has_failed<typename Question::report>>
struct answer_to {
    static constexpr auto value = Question::answer();
};

template <class Question>
struct answer_to<Question, true> : fail_on<typename Question::report> {
    static constexpr typename Question::fallback value{};
};

template <class Source>
struct left_recursion_question {
    using report = task_report<Source, left_corners_task<Source>>;
    using fallback = after_error;
    static constexpr bool answer() { return outcome<left_corners_task<Source>>.is_left_recursive(); }
};

template <class Source>
struct first_follow_task {
    static constexpr first_follow start() { return first_follow(Source::value); }
};

template <class Source>
struct without_overlaps_task {
    using input = Source;
    static constexpr auto start() { return disjoint_terminals(Source::value); }
};

/// One token may predict `[a-z]` and `'a'` alike.
template <class Source>
using without_overlaps =
    std::conditional_t<terminals_may_overlap(Source::value), task_source<without_overlaps_task<Source>>, Source>;

template <class Source>
struct ll1_task {
    static constexpr ll1_check start() { return {Source::value, outcome<first_follow_task<Source>>}; }
};

/// The report on computing FIRST and FOLLOW.
template <class Source>
constexpr auto report_on_sets() {
    using report = task_report<Source, first_follow_task<Source>>;
    if constexpr (has_failed<report>)
        return std::type_identity<report>{};
    else
        return std::conditional<outcome<first_follow_task<Source>>.problem.kind == fault::no_fault, Source,
                                gave_up<fault::too_much_work>>{};
}

template <class Source>
using sets_report = typename decltype(report_on_sets<Source>())::type;

template <class Source>
constexpr auto report_on_conflict_search() {
    if constexpr (has_failed<sets_report<Source>>)
        return std::type_identity<sets_report<Source>>{};
    else
        return report_on_task<Source, ll1_task<Source>>();
}

/// A left-recursive grammar is not LL(1), and that is much cheaper to find out.
template <class Source>
constexpr bool is_surely_left_recursive() {
    if constexpr (has_failed<typename left_recursion_question<Source>::report>)
        return false;
    else
        return left_recursion_question<Source>::answer();
}

template <class Source, bool IsLeftRecursive = is_surely_left_recursive<Source>()>
struct ll1_question {
    using report = typename decltype(report_on_conflict_search<Source>())::type;
    using fallback = after_error;
    static constexpr bool answer() { return !outcome<ll1_task<Source>>.has_conflict(); }
};

template <class Source>
struct ll1_question<Source, true> {
    using report = Source;
    static constexpr bool answer() { return false; }
};

template <class Left, class Right>
struct comparison_task {
    static constexpr auto start() { return rule_comparison(Left::value, Right::value); }
};

template <class Left, class Right>
struct same_rules_question {
    using report = task_report<std::conditional_t<has_failed<Left>, Left, Right>, comparison_task<Left, Right>>;
    using fallback = after_error;
    static constexpr bool answer() { return outcome<comparison_task<Left, Right>>.same; }
};

template <class Source>
struct print_task {
    static constexpr printing start() { return printing(Source::value); }
};

template <int Size>
struct printed_text {
    char chars[static_cast<std::size_t>(Size) + 1] = {};

    constexpr explicit printed_text(const printing& job) { job.write_to(chars); }
    constexpr std::string_view view() const { return {chars, static_cast<std::size_t>(Size)}; }
};

/// Only these characters reach the program, not the arenas that they were copied from.
template <class Source>
inline constexpr printed_text<outcome<print_task<Source>>.size()> printed{outcome<print_task<Source>>};

template <class Source>
struct text_question {
    using report = task_report<Source, print_task<Source>>;
    using fallback = std::string_view;
    static constexpr std::string_view answer() { return printed<Source>.view(); }
};

template <class Source>
struct warnings_question {
    using report = Source;
    using fallback = std::string_view;

    static constexpr text_buffer text() { return Source::value.warnings.as_lines(); }
    static constexpr std::string_view answer() { return text_constant<warnings_question>.view(); }
};

template <class Source, recursion Wanted = recursion::any>
struct cycle_task {
    static constexpr ready<diagnostic> start() {
        return {report_left_recursion(Source::value, outcome<left_corners_task<Source>>, Wanted)};
    }
};

template <class Source>
struct shortest_task {
    static constexpr auto start() { return shortest_sentences(Source::value); }
};

template <class Source>
struct conflict_contexts_task {
    static constexpr auto start() {
        const first_follow& sets = outcome<first_follow_task<Source>>;
        return shortest_contexts(Source::value, outcome<shortest_task<Source>>, context_sides::before, &sets,
                                 follower_in(Source::value, sets, outcome<ll1_task<Source>>.found));
    }
};

/// Adds as much of the input's end as a compile error has room for. If the compiler gives up on finding it, the
/// conflict is still worth reporting.
template <class Source>
constexpr void add_input_of_conflict([[maybe_unused]] diagnostic& report) {
    if constexpr (completes<shortest_task<Source>>) {
        if constexpr (completes<conflict_contexts_task<Source>>) {
            const auto input_within = [](int characters) {
                const text_buffer input = input_leading_to(
                    Source::value, outcome<first_follow_task<Source>>, outcome<shortest_task<Source>>,
                    outcome<conflict_contexts_task<Source>>, outcome<ll1_task<Source>>.found, characters);
                return filled_in(input.empty() ? "no input leads to it" : "input: {0}", {view(input)});
            };
            const auto printed_size = [](std::string_view name) { // as clang has it
                const auto rows = static_cast<int>(count_rows(view(legible(name, longest_shown))));
                constexpr int around_name = 28; // its type and braces
                constexpr int around_row = 4;   // quotes and a comma
                return around_name + (rows == 1 ? length(name) : rows * (longest_row + around_row));
            };
            constexpr int longest_input = 90; // about one line
            constexpr int cut_at_a_time = 10; // each try searches for the input anew
            int room = 360;                   // for all the names, which a compiler repeats in an error
            for (std::size_t index = 0; index != 4; ++index) room -= printed_size(view(name_to_show(report, index)));
            int characters = longest_input;
            while (characters != 0 && printed_size(view(input_within(characters))) > room) characters -= cut_at_a_time;
            report.mention(view(input_within(characters)));
            report.message << "; " << view(input_within(longest_input));
        }
    }
}

template <class Source>
struct conflict_task {
    static constexpr ready<diagnostic> start() {
        printer words(Source::value);
        diagnostic report = describe_conflict(Source::value, outcome<first_follow_task<Source>>, words,
                                              outcome<ll1_task<Source>>.found);
        add_input_of_conflict<Source>(report);
        return {report};
    }
};

template <class Source, class Task>
struct finding {
    static constexpr std::string_view text = Source::text;
    static constexpr const diagnostic& problem = outcome<Task>.value;
};

template <class Source, class Task>
using report_from = std::conditional_t<completes<Task>, finding<Source, Task>, gave_up<fault_of<Task>>>;

template <class Source, recursion Wanted = recursion::any>
constexpr auto report_on_cycles() {
    using question = left_recursion_question<Source>;
    if constexpr (is_surely_left_recursive<Source>())
        return std::type_identity<report_from<Source, cycle_task<Source, Wanted>>>{};
    else
        return std::type_identity<typename question::report>{};
}

template <class Source>
constexpr auto report_on_conflicts() {
    using question = ll1_question<Source, false>;
    if constexpr (has_failed<typename question::report>)
        return std::type_identity<typename question::report>{};
    else if constexpr (!question::answer())
        return std::type_identity<report_from<Source, conflict_task<Source>>>{};
    else
        return report_on_cycles<Source>();
}

/// Left recursion is reported as its cycle and not as the conflict that it causes.
template <class Source>
constexpr auto report_on_cycles_or_conflicts() {
    if constexpr (is_surely_left_recursive<Source>())
        return report_on_cycles<Source>();
    else
        return report_on_conflicts<without_overlaps<Source>>();
}

/// In characters. A longer name would crowd the message out of a compile error.
inline constexpr std::size_t longest_grammar_name = 100;

/// A grammar that no `struct` derives from has all its text in its name.
template <class G>
using unless_long = std::conditional_t<(name_by_compiler<G>().size() < longest_grammar_name), G, void>;

/// What a check returns: `bool`, unless the report in `Identity::type` holds a problem.
template <class G, class Identity, class Report = typename Identity::type>
using true_or_error =
    std::conditional_t<has_failed<Report>, failed_check<typename error_of<Report>::type, unless_long<G>>, bool>;

} // namespace detail

template <any_grammar G>
inline constexpr auto is_left_recursive_v =
    detail::answer_to<detail::left_recursion_question<detail::source_of<G>>>::value;

/// Whether one token always decides between the alternatives of a rule.
template <any_grammar G>
inline constexpr auto is_ll1_v =
    detail::answer_to<detail::ll1_question<detail::without_overlaps<detail::source_of<G>>>>::value;

/// The same start symbol and the same productions, in any order. Symbols are compared by their printed names.
template <any_grammar G, any_grammar H>
inline constexpr auto same_rules_v =
    detail::answer_to<detail::same_rules_question<detail::source_of<G>, detail::source_of<H>>>::value;

/// The grammar in the plain notation.
template <any_grammar G>
inline constexpr std::string_view text_v = detail::answer_to<detail::text_question<detail::source_of<G>>>::value;

/// What the reader left out that could matter, one line each; empty if nothing.
template <any_grammar G>
inline constexpr std::string_view warnings_v =
    detail::answer_to<detail::warnings_question<detail::source_of<G>>>::value;

/// For `static_assert`: true, or a compile error that names the rules of a cycle.
template <any_grammar G>
constexpr auto assert_no_left_recursion()
    -> detail::true_or_error<G, decltype(detail::report_on_cycles<detail::source_of<G>>())> {
    return true;
}

/// For `static_assert`: true, or a compile error that names a rule, a token, two alternatives and an input.
template <any_grammar G>
constexpr auto assert_ll1()
    -> detail::true_or_error<G,
                             decltype(detail::report_on_conflicts<detail::without_overlaps<detail::source_of<G>>>())> {
    return true;
}

// For the CMake function `unleft_check_grammar`.
namespace detail {

template <any_grammar G>
constexpr auto assert_no_indirect_left_recursion()
    -> true_or_error<G, decltype(report_on_cycles<source_of<G>, recursion::indirect>())> {
    return true;
}

template <any_grammar G>
constexpr auto assert_ll1_cycles_first() -> true_or_error<G, decltype(report_on_cycles_or_conflicts<source_of<G>>())> {
    return true;
}

} // namespace detail

} // namespace unleft
