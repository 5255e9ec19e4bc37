#pragma once

#include <unleft/analysis/cycles.hpp>
#include <unleft/analysis/left_corners.hpp>
#include <unleft/grammar/costs.hpp>
#include <unleft/rewrite/base_cases.hpp>
#include <unleft/rewrite/empty_parts.hpp>
#include <unleft/rewrite/group_agenda.hpp>
#include <unleft/rewrite/naming.hpp>
#include <unleft/rewrite/rewrite_options.hpp>
#include <unleft/rewrite/textbook.hpp>
#include <unleft/rewrite/textbook_growth.hpp>
#include <unleft/rewrite/unit_cycles.hpp>
#include <unleft/rewrite/written.hpp>
#include <unleft/support/job.hpp>
#include <unleft/support/steps.hpp>
#include <unleft/support/stored_types.hpp>

#include <cassert>
#include <utility>

namespace unleft::detail {

/// The job that removes left recursion. Its last lines list the steps of each method.
/// docs/reference/rewriting.md describes the methods.
class rewriting {
public:
    constexpr rewriting() = default;

    /// `g` must be as written or come from rewrite/levels/, and `corners` its finished analysis.
    constexpr rewriting(flat_grammar g, left_corners corners, const rewrite_options& options)
        : w_(std::move(g)), corners_(std::move(corners)), names_(w_.g), method_(options.how),
          only_entries_(options.only_entries), for_greedy_parser_(options.for_greedy_parser),
          first_new_(w_.g.symbols.size), written_productions_(w_.g.productions.size) {
        assert(corners_.done() || w_.g.problem);
        w_.no_empty_tails = options.no_empty_tails;
        w_.log = options.log;
        listed_ = resolve_order(w_.g, options.order);
    }

    constexpr flat_grammar& grammar() { return w_.g; }
    constexpr const flat_grammar& grammar() const { return w_.g; }
    constexpr bool changed_anything() const { return w_.g.productions.size != written_productions_; }

    constexpr bool done() const { return steps_.done() || w_.g.problem; }

    constexpr long long next_cost() const {
        return method_ == method::textbook ? steps_.next_cost(*this, textbook_method)
                                           : steps_.next_cost(*this, general_method);
    }

    constexpr void advance() {
        if (method_ == method::textbook)
            steps_.advance(*this, textbook_method);
        else
            steps_.advance(*this, general_method);
        if (changed_anything()) w_.g.is_as_written = false;
        if (steps_.done()) drop_scratch();
    }

    constexpr void resume() {
        w_.g.symbols.own();
        names_.resume();
        agenda_.resume();
        if (!order_.empty()) number_members(w_, order_.all());
    }

    constexpr auto stored(auto& keep) { return keep(w_, corners_, troubles_, names_, agenda_, listed_, order_); }

private:
    // Steps of both methods

    constexpr after_step require_base_cases() {
        if (corners_.is_left_recursive()) w_.g.problem = check_base_cases(w_.g, corners_);
        return corners_.is_left_recursive() || method_ == method::textbook ? after_step::go_on : after_step::stop;
    }

    constexpr after_step name_new_rules() { return names_.advance(w_.g) ? after_step::go_on : after_step::repeat; }

    /// A step that makes the analysis wrong clears it.
    constexpr after_step analyse_again() {
        if (!corners_.done()) corners_.advance(w_.g);
        return corners_.done() ? after_step::go_on : after_step::repeat;
    }

    // Steps of the textbook method

    constexpr after_step number_rules() {
        order_ = rules_in_order(w_.g, listed_, first_new_);
        number_members(w_, order_.all());
        refuse_growth_at(find_explosion(w_, order_.all()));
        w_.note(step_kind::order, none, order_.all());
        corners_ = {};
        return after_step::go_on;
    }

    constexpr after_step rewrite_each_rule() {
        const int items_before = w_.g.items.size;
        const size_bound bound{.symbols = w_.size_limit, .items = limits::items_per_symbol * w_.size_limit};
        refuse_growth_at(textbook_algorithm(w_, order_.part(next_, next_ + 1), bound));
        last_growth_ = w_.g.items.size - items_before;
        if (++next_ != order_.size) return after_step::repeat;
        order_ = {};
        w_.member_number = {};
        return after_step::go_on;
    }

    constexpr void refuse_growth_at(symbol_id rule) {
        if (rule == none) return;
        w_.g.problem.report(fault::textbook_too_large, w_.g.symbols[rule].where,
                            "the textbook method grows past {1} symbols when it substitutes into `{0}`",
                            "use the method `automatic`",
                            {w_.g.name(rule), view(decimal(static_cast<unsigned>(w_.size_limit)))});
    }

    constexpr after_step refuse_remaining_recursion() {
        if (corners_.is_left_recursive())
            w_.g.problem = describe_cycle(w_.g, first_cycle(w_.g, corners_).all(), fault::textbook_leaves_recursion,
                                          "the textbook method leaves `{0}` left-recursive: {1}",
                                          "it does not see through empty rules and cycles; use the method `automatic`");
        return after_step::go_on;
    }

    // Steps of the general method

    /// The book's algorithm needs a grammar without empty rules and cycles. Only those in the way have to go.
    constexpr after_step find_hidden_recursion() {
        troubles_ = find_troubles(w_.g, corners_);
        return after_step::go_on;
    }

    constexpr after_step expose_hidden_recursion() {
        if (!troubles_.any) return after_step::go_on;
        empty_splitter splitter(w_, corners_, troubles_);
        splitter.split_all();
        if (w_.require_room(w_.g.start)) collapse_cycles(splitter);
        corners_ = {};
        troubles_ = {};
        return after_step::go_on;
    }

    constexpr void collapse_cycles(empty_splitter& splitter) {
        if (troubles_.cycles.of.empty()) return;
        edge_list by_cycle;
        for (const symbol_id rule : w_.g.rules)
            if (troubles_.is_troubled[corners_.parts.of[rule]] != 0 && splitter.nonempty(rule) != none)
                by_cycle.add(troubles_.cycles.of[rule], splitter.nonempty(rule), 0);
        const digraph members = by_cycle.to_graph(troubles_.cycles.size());
        for (const int cycle : troubles_.cycles.cyclic)
            if (!members.successors(cycle).empty()) cycle_collapse(w_, members.successors(cycle)).run();
    }

    constexpr after_step list_groups() {
        agenda_ = group_agenda(w_.g, corners_, rules_in_order(w_.g, listed_, first_new_).all(), method_, only_entries_);
        if (for_greedy_parser_) agenda_.prefer_left_corners(w_, corners_);
        return after_step::go_on;
    }

    constexpr after_step rewrite_each_group() { return agenda_.advance(w_) ? after_step::go_on : after_step::repeat; }

    // What the steps cost

    constexpr long long cost_of_pass() const { return left_corners::cost_for(w_.g); }
    constexpr long long cost_of_analysis() const { return corners_.done() ? 0 : cost_of_pass(); }
    constexpr long long cost_of_exposing() const { return troubles_.any ? 10 * cost_of_pass() : 0; }
    constexpr long long cost_of_group() const { return agenda_.next_cost(w_.g); }
    constexpr long long cost_of_naming() const { return names_.done(w_.g) ? 0 : naming::cost_of_step(w_.g); }
    constexpr long long cost_of_rule() const {
        return costs::textbook_rule + (costs::substituted_item * last_growth_) +
               (costs::textbook_alternative * w_.g.symbols[order_[next_]].count);
    }

    /// A finished job is stored element by element.
    constexpr void drop_scratch() {
        corners_ = {};
        troubles_ = {};
        agenda_ = {};
    }

    working_grammar w_;
    left_corners corners_;
    troubles troubles_;
    naming names_;
    group_agenda agenda_;
    buffer<symbol_id> listed_; // by the option `order`
    buffer<symbol_id> order_;  // of the textbook method, while its rules are numbered
    method method_ = method::automatic;
    bool only_entries_ = false;
    bool for_greedy_parser_ = false;
    step_counter steps_;
    symbol_id first_new_ = 0;
    int written_productions_ = 0;
    int next_ = 0;
    int last_growth_ = 0; // in items; the next substitution is likely to be as large as the last

    static constexpr job_step<rewriting> textbook_method[] = {
        {&rewriting::require_base_cases, &rewriting::cost_of_pass},
        {&rewriting::number_rules, &rewriting::cost_of_pass},
        {&rewriting::rewrite_each_rule, &rewriting::cost_of_rule}, // rewrite/textbook.hpp
        {&rewriting::name_new_rules, &rewriting::cost_of_naming},
        {&rewriting::analyse_again, &rewriting::cost_of_analysis},
        {&rewriting::refuse_remaining_recursion, &rewriting::cost_of_pass},
    };

    /// For `method::automatic` and `method::left_corner`.
    static constexpr job_step<rewriting> general_method[] = {
        {&rewriting::require_base_cases, &rewriting::cost_of_pass},
        {&rewriting::find_hidden_recursion, &rewriting::cost_of_pass},
        {&rewriting::expose_hidden_recursion, &rewriting::cost_of_exposing}, // rewrite/empty_parts.hpp, unit_cycles.hpp
        {&rewriting::name_new_rules, &rewriting::cost_of_naming},
        {&rewriting::analyse_again, &rewriting::cost_of_analysis},
        {&rewriting::list_groups, &rewriting::cost_of_pass},
        {&rewriting::rewrite_each_group, &rewriting::cost_of_group}, // rewrite/group_agenda.hpp
        {&rewriting::name_new_rules, &rewriting::cost_of_naming},
    };
};

} // namespace unleft::detail
