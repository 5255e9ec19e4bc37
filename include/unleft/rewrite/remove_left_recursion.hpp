#pragma once

#include <unleft/analysis/cycles.hpp>
#include <unleft/analysis/left_corners.hpp>
#include <unleft/rewrite/base_cases.hpp>
#include <unleft/rewrite/empty_parts.hpp>
#include <unleft/rewrite/group_agenda.hpp>
#include <unleft/rewrite/naming.hpp>
#include <unleft/rewrite/rewrite_options.hpp>
#include <unleft/rewrite/substitution.hpp>
#include <unleft/rewrite/unit_cycles.hpp>
#include <unleft/rewrite/written.hpp>
#include <unleft/support/job.hpp>
#include <unleft/support/stored_types.hpp>

#include <utility>

namespace unleft::detail {

/// The job that removes left recursion. docs/reference/rewriting.md describes the methods.
class rewriting {
public:
    constexpr rewriting() = default;

    /// `g` must be as written or come from rewrite/precedence_levels.hpp, and `corners` its finished analysis.
    constexpr rewriting(flat_grammar g, left_corners corners, const rewrite_options& options)
        : w_(std::move(g)), corners_(std::move(corners)), names_(w_.g), method_(options.how),
          only_entries_(options.only_entries), for_greedy_parser_(options.for_greedy_parser),
          first_new_(w_.g.symbols.size), written_productions_(w_.g.productions.size) {
        w_.no_empty_tails = options.no_empty_tails;
        w_.log = options.log;
        listed_ = resolve_order(w_.g, options.order);
    }

    constexpr flat_grammar& grammar() { return w_.g; }
    constexpr const flat_grammar& grammar() const { return w_.g; }
    constexpr bool changed_anything() const { return w_.g.productions.size != written_productions_; }

    constexpr bool done() const { return phase_ == phase::done || w_.g.problem; }

    constexpr long long next_cost() const {
        switch (phase_) {
            case phase::rewrite_groups: return agenda_.next_cost(w_.g);
            case phase::textbook:
                return next_ == order_.size ? 0
                                            : 50 + (4LL * last_growth_) + (400LL * w_.g.symbols[order_[next_]].count);
            case phase::name_copies:
            case phase::name_rules: return naming::cost_of_step(w_.g);
            case phase::split: return 10 * left_corners::cost_for(w_.g);
            default: return left_corners::cost_for(w_.g);
        }
    }

    constexpr void advance() {
        switch (phase_) {
            case phase::check_base_cases: phase_ = check(); break;
            case phase::find_troubles: phase_ = look_for_trouble(); break;
            case phase::split: phase_ = split(); break;
            case phase::name_copies: phase_ = names_.advance(w_.g) ? analyse_again() : phase_; break;
            case phase::analyse: phase_ = analyse(); break;
            case phase::list_groups: phase_ = list_groups(); break;
            case phase::rewrite_groups: phase_ = agenda_.advance(w_) ? phase::name_rules : phase_; break;
            case phase::textbook: phase_ = next_textbook_step(); break;
            default: phase_ = name_rules(); break;
        }
        if (changed_anything()) w_.g.is_as_written = false;
        if (phase_ == phase::done) drop_scratch();
    }

    constexpr void resume() {
        w_.g.symbols.own();
        names_.resume();
        agenda_.resume();
        if (phase_ == phase::textbook) number_members(w_, order_.all());
    }

    constexpr auto stored(auto& keep) { return keep(w_, corners_, troubles_, names_, agenda_, listed_, order_); }

private:
    enum class phase : unsigned char {
        check_base_cases,
        find_troubles,
        split,
        name_copies,
        analyse,
        list_groups,
        rewrite_groups,
        textbook,
        name_rules,
        done
    };

    constexpr phase check() {
        if (corners_.is_left_recursive()) w_.g.problem = check_base_cases(w_.g, corners_);
        if (method_ != method::textbook) return corners_.is_left_recursive() ? phase::find_troubles : phase::done;
        order_ = rules_in_order(w_.g, listed_, first_new_);
        number_members(w_, order_.all());
        if (const symbol_id rule = find_explosion(w_, order_.all()); rule != none) refuse_growth(rule);
        w_.note(step_kind::order, none, order_.all());
        return phase::textbook;
    }

    constexpr phase look_for_trouble() {
        troubles_ = find_troubles(w_.g, corners_);
        return troubles_.any ? phase::split : phase::list_groups;
    }

    constexpr phase split() {
        empty_splitter splitter(w_, corners_, troubles_);
        splitter.split_all();
        edge_list by_cycle;
        for (const symbol_id rule : w_.g.rules)
            if (!troubles_.cycles.of.empty() && troubles_.is_troubled[corners_.parts.of[rule]] != 0 &&
                splitter.nonempty(rule) != none)
                by_cycle.add(troubles_.cycles.of[rule], splitter.nonempty(rule), 0);
        if (!w_.require_room(w_.g.start) || by_cycle.empty()) return phase::name_copies;
        const digraph members = by_cycle.to_graph(troubles_.cycles.size());
        for (const int cycle : troubles_.cycles.cyclic)
            if (!members.successors(cycle).empty()) cycle_collapse(w_, members.successors(cycle)).run();
        return phase::name_copies;
    }

    constexpr phase analyse_again() {
        corners_ = {};
        troubles_ = {};
        return phase::analyse;
    }

    constexpr phase analyse() {
        corners_.advance(w_.g);
        if (!corners_.done()) return phase::analyse;
        if (method_ != method::textbook) return phase::list_groups;
        if (corners_.is_left_recursive())
            w_.g.problem = describe_cycle(w_.g, first_cycle(w_.g, corners_).all(), fault::textbook_leaves_recursion,
                                          "the textbook method leaves `{0}` left-recursive: {1}",
                                          "it does not see through empty rules and cycles; use the method `automatic`");
        return phase::done;
    }

    constexpr phase list_groups() {
        agenda_ = group_agenda(w_.g, corners_, rules_in_order(w_.g, listed_, first_new_).all(), method_, only_entries_);
        if (for_greedy_parser_) agenda_.prefer_left_corners(w_, corners_);
        return phase::rewrite_groups;
    }

    constexpr void refuse_growth(symbol_id rule) {
        w_.g.problem.report(fault::textbook_too_large, w_.g.symbols[rule].where,
                            "the textbook method grows past {1} symbols when it substitutes into `{0}`",
                            "use the method `automatic`",
                            {w_.g.name(rule), view(decimal(static_cast<unsigned>(w_.size_limit)))});
    }

    constexpr phase next_textbook_step() {
        if (next_ == order_.size) {
            w_.member_number = {};
            return phase::name_rules;
        }
        const symbol_id rule = order_[next_++];
        const int items_before = w_.g.items.size;
        if (!textbook_step(w_, rule, w_.size_limit, limits::items_per_symbol * w_.size_limit)) refuse_growth(rule);
        last_growth_ = 10 * (w_.g.items.size - items_before);
        return phase::textbook;
    }

    constexpr phase name_rules() {
        if (!names_.advance(w_.g)) return phase::name_rules;
        return method_ == method::textbook ? analyse_again() : phase::done;
    }

    /// A finished job is stored element by element.
    constexpr void drop_scratch() {
        corners_ = {};
        troubles_ = {};
        agenda_ = {};
    }

    workbench w_;
    left_corners corners_;
    troubles troubles_;
    naming names_;
    group_agenda agenda_;
    buffer<symbol_id> listed_; // by the option `order`
    buffer<symbol_id> order_;  // of the textbook method
    method method_ = method::automatic;
    bool only_entries_ = false;
    bool for_greedy_parser_ = false;
    phase phase_ = phase::check_base_cases;
    symbol_id first_new_ = 0;
    int written_productions_ = 0;
    int next_ = 0;
    int last_growth_ = 0; // the next substitution is likely to be as large as the last
};

} // namespace unleft::detail
