#pragma once

#include <unleft/analysis/declared_precedence.hpp>
#include <unleft/analysis/wildcards.hpp>
#include <unleft/check/indecision.hpp>
#include <unleft/check/membership.hpp>
#include <unleft/check/short_difference.hpp>
#include <unleft/meta/metafunctions.hpp>
#include <unleft/meta/traits.hpp>
#include <unleft/parse/plan/planning.hpp>

#include <type_traits>

// The checks that need the parser, at compile time.
namespace unleft {
namespace detail {

template <class Source>
struct all_tokens_task {
    using input = Source;

    static constexpr ready_grammar start() {
        auto g = Source::value;
        write_out_over_all_tokens(g);
        return {{g}};
    }
};

/// The grammar as the parser of terminals has it.
template <class G, class Source = as_written<source_of<G>>>
using checked_source = std::conditional_t<has_wildcards(Source::value), task_source<all_tokens_task<Source>>, Source>;

template <class Source, bool KeepsFactoring = false>
struct bare_plan_task {
    static constexpr planning start() {
        return {Source::value, {.end = Source::value.end, .keeps_factoring = KeepsFactoring}};
    }
};

template <class Source>
struct bare_plan_report {
    static constexpr std::string_view text = Source::text;
    static constexpr const diagnostic& problem = outcome<bare_plan_task<Source>>.problem;
};

template <class Source>
constexpr auto report_on_plan() {
    if constexpr (has_failed<task_report<Source, bare_plan_task<Source>>>)
        return std::type_identity<task_report<Source, bare_plan_task<Source>>>{};
    else
        return std::type_identity<bare_plan_report<Source>>{};
}

template <class Source>
using plan_outcome = typename decltype(report_on_plan<Source>())::type;

// assert_predictive

template <class Plan>
struct indecision_task {
    static constexpr auto start() { return indecision_search(outcome<Plan>.result(), 1); }
};

template <class Source, class Plan>
struct indecision_report_task {
    static constexpr ready<diagnostic> start() {
        printer words(Source::value);
        return {indecision_report(Source::value, outcome<Plan>.result(), words)
                    .describe(outcome<indecision_task<Plan>>.found[0])};
    }
};

template <class Source, class Plan>
constexpr auto report_on_indecision() {
    if constexpr (!completes<Plan>)
        return std::type_identity<gave_up<fault_of<Plan>>>{};
    else if constexpr (!completes<indecision_task<Plan>>)
        return std::type_identity<gave_up<fault_of<indecision_task<Plan>>>>{};
    else
        return std::type_identity<report_from<Source, indecision_report_task<Source, Plan>>>{};
}

/// Precedence has no say in which terminals a text holds.
template <class Source>
struct without_precedence_task {
    using input = Source;
    static constexpr ready_grammar start() { return {{without_precedence(Source::value)}}; }
};

template <class Source, bool IsDisjoint = false>
constexpr auto report_on_prediction() {
    if constexpr (has_failed<plan_outcome<Source>>)
        return report_on_plan<Source>();
    else if constexpr (outcome<bare_plan_task<Source>>.result().is_predictive && !IsDisjoint &&
                       is_parsed_by_characters(Source::value))
        return report_on_prediction<without_overlaps<task_source<without_precedence_task<Source>>>, true>();
    else if constexpr (outcome<bare_plan_task<Source>>.result().is_predictive)
        return std::type_identity<Source>{};
    else
        return report_on_indecision<Source, bare_plan_task<Source, Source::value.is_ordered>>();
}

// accepts_v

/// A job of one step, which the compiler may find too large.
template <class Source, fixed_string Sentence>
struct acceptance {
    bool has_run = false;
    stop_reason verdict = stop_reason::no_failure;

    static constexpr acceptance start() { return {}; }

    constexpr bool done() const { return has_run; }
    constexpr long long next_cost() const { return stage_budget; }
    constexpr void advance() {
        const flat_grammar& g = Source::value;
        verdict = run_parser(outcome<bare_plan_task<Source>>.result(),
                             read_terminals(g, Sentence.view(), find_symbol(g, any_other_token, true)).all());
        has_run = true;
    }
    constexpr void resume() {}

    constexpr auto stored(auto& keep) { return keep(); }
};

template <class Source, fixed_string Sentence>
struct acceptance_question {
    using report = task_report<plan_outcome<Source>, acceptance<Source, Sentence>>;
    using fallback = after_error;
    static constexpr bool answer() { return outcome<acceptance<Source, Sentence>>.verdict == stop_reason::no_failure; }
};

// same_sentences_v

template <class Source>
struct precedence_as_rules_task {
    using input = Source;
    static constexpr auto start() { return levelling<>(Source::value, {.groups_undeclared = false}); }
};

template <class Source, class Other>
struct common_terminals_task {
    static constexpr bool is_by_characters =
        is_parsed_by_characters(Source::value) || is_parsed_by_characters(Other::value);

    // An operator may be spelled out, and then has no precedence.
    using input = as_written<std::conditional_t<is_by_characters && declares_levels(Source::value),
                                                task_source<precedence_as_rules_task<Source>>, Source>>;

    static constexpr auto start() { return disjoint_terminals(input::value, Other::value); }
};

/// `G` as it is compared with `H`.
template <class G, class H, class Source = as_written<source_of<G>>, class Other = as_written<source_of<H>>>
using compared_source = std::conditional_t<terminals_may_overlap(Source::value) || terminals_may_overlap(Other::value),
                                           task_source<common_terminals_task<Source, Other>>, Source>;

template <class Left, class Right>
struct alphabet_task {
    struct pairing {
        buffer<letter> letters;
        symbol_id ends[2];

        constexpr auto stored(auto& keep) { return keep(letters); }
    };

    static constexpr ready<pairing> start() {
        alphabet both(Left::value, Right::value);
        both.pair_by_spelling();
        return {{both.letters(), {both.end_in(0), both.end_in(1)}}};
    }
};

template <class Source, symbol_id End>
struct lengths_task {
    static constexpr auto start() { return shortest_sentences(Source::value, End); }
};

template <class Source, symbol_id End>
constexpr auto compared_side() {
    compared_grammar<flat_grammar> side{&Source::value, &outcome<lengths_task<Source, End>>, End};
    if constexpr (declares_levels(Source::value) && End == Source::value.end) {
        if constexpr (!has_failed<plan_outcome<Source>>) {
            side.has_parser = true;
            side.parser = &outcome<bare_plan_task<Source>>.result();
        }
    }
    return side;
}

template <class Left, class Right, int Length>
struct difference_task {
    static constexpr long long budget = 400'000; // of the recognisers' work, which bounds the compile time
    static constexpr const auto& pairs = outcome<alphabet_task<Left, Right>>.value;

    static constexpr bool can_start() {
        return completes<lengths_task<Left, pairs.ends[0]>> && completes<lengths_task<Right, pairs.ends[1]>>;
    }
    static constexpr auto start() {
        return short_difference(compared_side<Left, pairs.ends[0]>(), compared_side<Right, pairs.ends[1]>(),
                                pairs.letters.all(), Length, budget);
    }
};

template <class Search>
struct budget_report_task {
    static constexpr ready<diagnostic> start() {
        diagnostic report;
        report.report(fault::too_many_sentences, {.offset = none, .line = 1},
                      "same_sentences_v has used up its budget, and found no difference up to the length {0}",
                      "give it that length, or run `unleft compare`",
                      {view(decimal(static_cast<unsigned>(outcome<Search>.length_covered())))});
        return {report};
    }
};

template <class Left, class Right, int Length>
constexpr auto report_on_difference() {
    using task = difference_task<Left, Right, Length>;
    using first = std::conditional_t<has_failed<Left>, Left, Right>;
    if constexpr (has_failed<task_report<first, alphabet_task<Left, Right>>>)
        return std::type_identity<task_report<first, alphabet_task<Left, Right>>>{};
    else if constexpr (!task::can_start())
        return std::type_identity<gave_up<fault::too_much_work>>{};
    else if constexpr (!completes<task>)
        return std::type_identity<gave_up<fault_of<task>>>{};
    else if constexpr (outcome<task>.is_unfinished())
        return std::type_identity<report_from<Left, budget_report_task<task>>>{};
    else
        return std::type_identity<Left>{};
}

template <class Left, class Right, int Length>
struct same_sentences_question {
    using report = typename decltype(report_on_difference<Left, Right, Length>())::type;
    using fallback = after_error;
    static constexpr bool answer() { return outcome<difference_task<Left, Right, Length>>.only_in == none; }
};

} // namespace detail

/// For `static_assert`: true if `parser<G>().is_predictive` is, or a compile error that says why not.
template <any_grammar G>
constexpr auto assert_predictive()
    -> detail::true_or_error<G, decltype(detail::report_on_prediction<detail::checked_source<G>>())> {
    return true;
}

/// Whether the parser takes a sentence of terminals, given by name with spaces between them.
template <any_grammar G, fixed_string Sentence>
inline constexpr auto accepts_v =
    detail::answer_to<detail::acceptance_question<detail::checked_source<G>, Sentence>>::value;

/// Whether no sentence of up to `Length` terminals tells the two start symbols apart. It says nothing of longer ones.
template <any_grammar G, any_grammar H, int Length>
    requires(Length >= 0)
inline constexpr auto same_sentences_v = detail::answer_to<
    detail::same_sentences_question<detail::compared_source<G, H>, detail::compared_source<H, G>, Length>>::value;

} // namespace unleft
