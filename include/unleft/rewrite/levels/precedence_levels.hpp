#pragma once

#include <unleft/analysis/first_follow.hpp>
#include <unleft/analysis/missing_precedence.hpp>
#include <unleft/grammar/costs.hpp>
#include <unleft/rewrite/levels/level_builder.hpp>
#include <unleft/rewrite/levels/lost_grouping.hpp>
#include <unleft/rewrite/losses.hpp>
#include <unleft/rewrite/naming.hpp>
#include <unleft/rewrite/working_grammar.hpp>
#include <unleft/rewrite/written.hpp>
#include <unleft/support/job.hpp>
#include <unleft/support/steps.hpp>

#include <cassert>
#include <utility>

namespace unleft::detail {

struct level_options {
    /// For ordered choice. Operators with nothing declared then get levels too, and so group to the left. There are no
    /// warnings of what levels cannot say, as top_down/lost_sentences.hpp looks at what the parser makes of it.
    bool groups_undeclared = true;
    buffer<logged_step>* log = nullptr;
    bool for_greedy_parser = true; // if not, it is a warning too where only such a parser groups as declared
    bool is_lossy = true;
};

/// For a rewrite that may be given to any parser.
constexpr level_options declared_levels_only(buffer<logged_step>* log = nullptr) {
    return {.groups_undeclared = false, .log = log, .for_greedy_parser = false};
}

/// The job that turns declared precedence into rules, a level each. It keeps left recursion.
///
/// Each production of the result is symbols and then markers: none in the unit production from a level to the next,
/// and several for an operator that stood in a rule of its own.
template <class Bench = working_grammar>
class levelling {
public:
    constexpr levelling() = default;

    /// `g` must be as written.
    constexpr levelling(flat_grammar g, const level_options& options)
        : w_(std::move(g)), names_(w_.g), options_(options) {
        assert(w_.g.is_as_written || w_.g.problem);
        w_.log = options.log;
    }

    constexpr flat_grammar& grammar() { return w_.g; }
    constexpr const flat_grammar& grammar() const { return w_.g; }

    constexpr bool done() const { return steps_.done() || w_.g.problem; }
    constexpr long long next_cost() const { return steps_.next_cost(*this, steps); }
    constexpr void advance() { steps_.advance(*this, steps); }

    constexpr void resume() {
        w_.g.symbols.own();
        sets_.resume();
        names_.resume();
        is_levelled_.own();
    }

    constexpr auto stored(auto& keep) {
        return keep(w_, sets_, names_, operators_, parts_, builder_, doubts_, roots_, is_levelled_, untouched_);
    }

private:
    /// FIRST and FOLLOW are needed only to compare tokens with productions.
    constexpr after_step analyse() {
        sets_.advance(w_.g);
        if (sets_.problem) {
            warning_list found;
            found.add_loss(fault::lost_precedence, sets_.problem.where, "precedence is not honoured in `{0}`, as {1}",
                           "split the grammar", {w_.g.name(w_.g.start), view(sets_.problem.message)});
            refuse_or_warn(w_.g, found, options_.is_lossy);
            return after_step::stop;
        }
        if (!(declares_precedence(w_.g) ? sets_.done() : sets_.corners.done())) return after_step::repeat;
        return sets_.corners.is_left_recursive() || declares_precedence(w_.g) ? after_step::go_on : after_step::stop;
    }

    constexpr after_step find_operators() {
        operators_.advance(w_.g, sets_.corners.nullable);
        return operators_.done() ? after_step::go_on : after_step::repeat;
    }

    /// The rules that are the left operand of a production of their own group, and can end in themselves.
    constexpr after_step list_roots() {
        warning_list missing;
        missing_precedence(w_.g, sets_.corners, operators_).report(missing);
        refuse_or_warn(w_.g, missing, options_.is_lossy);
        const int* const group_of = sets_.corners.parts.of.data;
        buffer<int> is_left_operand(w_.g.symbols.size, 0);
        for (const production& p : w_.g.productions.part(0, w_.g.written))
            if (p.end - p.begin > 2 && group_of[w_.g.items.data[p.begin]] == group_of[p.head])
                is_left_operand.data[w_.g.items.data[p.begin]] = 1;
        for (const symbol_id rule : w_.g.rules)
            if (is_left_operand.data[rule] != 0 && operators_.endings.is_right_recursive(rule)) roots_.push(rule);
        return after_step::go_on;
    }

    constexpr after_step build_levels_of_each_root() {
        if (!is_building_ && next_root_ == roots_.size) return after_step::go_on;
        if (!is_building_)
            begin_levels(roots_[next_root_++]);
        else if (w_.size - size_before_ > limits::level_growth)
            give_up_levels();
        else if (!builder_.done())
            builder_.advance(w_);
        else
            end_levels();
        return after_step::repeat;
    }

    constexpr void begin_levels(symbol_id root) {
        expression_rules<Bench> expression(w_, sets_.corners, operators_, root);
        if (expression.members.empty()) return;
        w_.note(step_kind::levels, expression.root());
        binding_powers<Bench> powers(w_, sets_, operators_, std::move(expression), parts_, for_undeclared());
        if (!has_base_case(powers) || !(options_.groups_undeclared || powers.is_declared())) return;

        untouched_ = {};
        for (const auto& member : powers.expression.members) untouched_.push(w_.g.symbols[member.rule]);
        first_new_rule_ = w_.g.symbols.size;
        size_before_ = w_.size;
        logged_before_ = w_.log == nullptr ? 0 : w_.log->size;
        builder_ = level_builder<Bench>(w_, std::move(powers), operators_);
        is_building_ = true;
    }

    constexpr undeclared_operators for_undeclared() const {
        if (shifts_by_default(w_.g)) return undeclared_operators::take_next_token;
        return options_.groups_undeclared || w_.g.is_ordered ? undeclared_operators::group_left
                                                             : undeclared_operators::keep_both_trees;
    }

    static constexpr bool has_base_case(const binding_powers<Bench>& powers) {
        for (const auto& op : powers.operations)
            if (op.left == powers.primary && op.last == none) return true;
        return false;
    }

    constexpr void end_levels() {
        is_building_ = false;
        w_.g.is_as_written = false;
        if (options_.groups_undeclared) return;
        grouping_doubts<Bench>(w_, sets_.corners, operators_, builder_).warn(options_.for_greedy_parser);
        is_levelled_.resize(w_.g.written, 0);
        for (const auto& op : builder_.powers.operations) {
            const production_id innermost = ~w_.g.items[end_of_symbols(w_.g, op.body)];
            const bool is_outermost = innermost == ~w_.g.items[op.body.end - 1];
            if (op.last != none &&
                (is_outermost || operators_.endings.only_use(w_.g.productions[innermost].head) != none))
                is_levelled_[innermost] = 1;
        }
    }

    constexpr void give_up_levels() {
        is_building_ = false;
        const auto& expression = builder_.powers.expression;
        for (int member = 0; member != expression.members.size; ++member)
            w_.g.symbols[expression.members[member].rule] = untouched_[member];
        w_.g.symbols.size = first_new_rule_;
        w_.size = size_before_;
        if (w_.log != nullptr) w_.log->size = logged_before_;
        warning_list found;
        found.add_loss(fault::lost_precedence, w_.g.symbols[expression.root()].where,
                       "the levels of `{0}` would take more than {1} symbols, so its precedence is not honoured",
                       "give it fewer levels with postfix operators",
                       {w_.g.name(expression.root()), view(decimal(limits::level_growth))});
        refuse_or_warn(w_.g, found, options_.is_lossy);
    }

    /// For ordered choice, the search for lost sentences does this.
    constexpr bool checks_productions() const { return declares_precedence(w_.g) && !options_.groups_undeclared; }

    constexpr after_step index_productions() {
        if (checks_productions())
            doubts_ = ending_doubts<Bench>(w_, sets_);
        else
            next_production_ = w_.g.written;
        return after_step::go_on;
    }

    constexpr after_step check_each_production() {
        if (next_production_ == w_.g.written) return after_step::go_on;
        const production_id id = next_production_++;
        doubts_.warn(w_, sets_, id, operators_.level_of(id), !is_levelled_.empty() && is_levelled_[id] != 0,
                     options_.for_greedy_parser);
        return after_step::repeat;
    }

    constexpr after_step name_new_rules() { return names_.advance(w_.g) ? after_step::go_on : after_step::repeat; }

    constexpr long long cost_of_analysis() const { return sets_.cost_for(w_.g); }
    constexpr long long cost_of_operators() const { return operator_table::cost_for(w_.g); }
    constexpr long long cost_of_roots() const { return 3 * left_corners::cost_for(w_.g); }
    constexpr long long cost_of_index() const { return checks_productions() ? cost_of_analysis() : 0; }
    constexpr long long cost_of_naming() const { return naming::cost_of_step(w_.g); }
    constexpr long long cost_of_levels() const {
        if (is_building_) return builder_.next_cost();
        return next_root_ == roots_.size
                   ? 0
                   : costs::root_of_levels + (costs::alternative_of_root * w_.g.symbols[roots_[next_root_]].count);
    }
    constexpr long long cost_of_check() const {
        return next_production_ == w_.g.written ? 0 : doubts_.cost_of(w_, next_production_);
    }

    Bench w_;
    first_follow sets_; // of the grammar as written
    naming names_;
    operator_table operators_;
    operator_parts<Bench> parts_;
    level_builder<Bench> builder_;
    ending_doubts<Bench> doubts_;
    buffer<symbol_id> roots_;
    buffer<int> is_levelled_; // by written production: whether its last operand has got its level

    // To undo an expression that grows too large.
    buffer<symbol_entry> untouched_;
    symbol_id first_new_rule_ = 0;
    int size_before_ = 0;
    int logged_before_ = 0;

    level_options options_;
    step_counter steps_;
    int next_root_ = 0;
    bool is_building_ = false; // the levels of the root before that one
    production_id next_production_ = 0;

    static constexpr job_step<levelling> steps[] = {
        {&levelling::analyse, &levelling::cost_of_analysis},
        {&levelling::find_operators, &levelling::cost_of_operators},
        {&levelling::list_roots, &levelling::cost_of_roots},
        {&levelling::build_levels_of_each_root, &levelling::cost_of_levels},
        {&levelling::index_productions, &levelling::cost_of_index},
        {&levelling::check_each_production, &levelling::cost_of_check},
        {&levelling::name_new_rules, &levelling::cost_of_naming},
    };
};

/// `g` with its precedence turned into rules. It is still `is_as_written` if there was nothing to turn.
template <class Bench = working_grammar>
constexpr flat_grammar with_precedence_levels(flat_grammar g, const level_options& options = {}) {
    if (g.problem) return g;
    if (!g.is_as_written) g = written_anew(g);
    return std::move(finished(levelling<Bench>(std::move(g), options)).grammar());
}

} // namespace unleft::detail
