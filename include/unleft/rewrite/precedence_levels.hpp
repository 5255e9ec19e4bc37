#pragma once

#include <unleft/analysis/first_follow.hpp>
#include <unleft/analysis/missing_precedence.hpp>
#include <unleft/rewrite/levels/ladder.hpp>
#include <unleft/rewrite/levels/lost_grouping.hpp>
#include <unleft/rewrite/losses.hpp>
#include <unleft/rewrite/naming.hpp>
#include <unleft/rewrite/workbench.hpp>
#include <unleft/rewrite/written.hpp>
#include <unleft/support/job.hpp>

#include <utility>

namespace unleft::detail {

struct level_options {
    /// For ordered choice. Operators with nothing declared then get levels too, and so group to the left. There are no
    /// warnings of what levels cannot say, as rewrite/lost_sentences.hpp looks at what the parser makes of it.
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
template <class Bench = workbench>
class levelling {
public:
    constexpr levelling() = default;

    /// `g` must be as written.
    constexpr levelling(flat_grammar g, const level_options& options)
        : w_(std::move(g)), names_(w_.g), options_(options) {
        w_.log = options.log;
    }

    constexpr flat_grammar& grammar() { return w_.g; }
    constexpr const flat_grammar& grammar() const { return w_.g; }

    constexpr bool done() const { return phase_ == phase::done || w_.g.problem; }

    constexpr long long next_cost() const {
        switch (phase_) {
            case phase::find_family:
                return next_ == roots_.size ? 0 : 3000 + (2500LL * w_.g.symbols[roots_[next_]].count);
            case phase::build: return ladder_.next_cost();
            case phase::check_productions: return next_ == w_.g.written ? 0 : doubts_.cost_of(w_, next_);
            case phase::name_rules: return naming::cost_of_step(w_.g);
            case phase::find_operators: return operator_table::cost_for(w_.g);
            case phase::list_roots: return 3 * left_corners::cost_for(w_.g);
            default: return sets_.cost_for(w_.g);
        }
    }

    constexpr void advance() {
        switch (phase_) {
            case phase::analyse: phase_ = analyse(); break;
            case phase::find_operators:
                operators_.advance(w_.g, sets_.corners.nullable);
                if (operators_.done()) phase_ = phase::list_roots;
                break;
            case phase::list_roots: phase_ = list_roots(); break;
            case phase::find_family: phase_ = find_family(); break;
            case phase::build: phase_ = build(); break;
            case phase::index_productions:
                doubts_ = ending_doubts<Bench>(w_, sets_);
                next_ = 0;
                phase_ = phase::check_productions;
                break;
            case phase::check_productions: phase_ = check_production(); break;
            default: phase_ = names_.advance(w_.g) ? phase::done : phase_; break;
        }
    }

    constexpr void resume() {
        w_.g.symbols.own();
        sets_.resume();
        names_.resume();
        is_levelled_.own();
    }

    constexpr auto stored(auto& keep) {
        return keep(w_, sets_, names_, operators_, parts_, ladder_, doubts_, roots_, is_levelled_, untouched_);
    }

private:
    /// Symbols that the levels of one rule may add. Loose postfix operators make them grow with the square.
    static constexpr int most_growth = 20'000;

    enum class phase : unsigned char {
        analyse,
        find_operators,
        list_roots,
        find_family,
        build,
        index_productions,
        check_productions,
        name_rules,
        done
    };

    /// FIRST and FOLLOW are needed only to compare tokens with productions.
    constexpr phase analyse() {
        sets_.advance(w_.g);
        if (sets_.problem) {
            warning_list found;
            found.add_loss(fault::lost_precedence, sets_.problem.where, "precedence is not honoured in `{0}`, as {1}",
                           "split the grammar", {w_.g.name(w_.g.start), view(sets_.problem.message)});
            refuse_or_warn(w_.g, found, options_.is_lossy);
            return phase::done;
        }
        if (!(declares_precedence(w_.g) ? sets_.done() : sets_.corners.done())) return phase::analyse;
        return sets_.corners.is_left_recursive() || declares_precedence(w_.g) ? phase::find_operators : phase::done;
    }

    /// The rules that are the left operand of a production of their own group, and can end in themselves.
    constexpr phase list_roots() {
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
        return phase::find_family;
    }

    constexpr phase find_family() {
        if (next_ == roots_.size)
            return declares_precedence(w_.g) && !options_.groups_undeclared ? phase::index_productions
                                                                            : phase::name_rules;
        operator_family<Bench> family(w_, sets_.corners, operators_, roots_[next_++]);
        if (family.members.empty()) return phase::find_family;
        w_.note(step_kind::levels, family.root());
        binding_powers<Bench> powers(w_, sets_, operators_, std::move(family), parts_, for_undeclared());
        if (!has_base_case(powers) || !(options_.groups_undeclared || powers.is_declared())) return phase::find_family;

        untouched_ = {};
        for (const auto& member : powers.family.members) untouched_.push(w_.g.symbols[member.rule]);
        first_rung_ = w_.g.symbols.size;
        size_before_ = w_.size;
        logged_before_ = w_.log == nullptr ? 0 : w_.log->size;
        ladder_ = ladder<Bench>(w_, std::move(powers), operators_);
        return phase::build;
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

    constexpr phase build() {
        if (w_.size - size_before_ > most_growth) return give_up();
        if (!ladder_.done()) {
            ladder_.advance(w_);
            return phase::build;
        }
        w_.g.is_as_written = false;
        if (options_.groups_undeclared) return phase::find_family;
        family_doubts<Bench>(w_, sets_.corners, operators_, ladder_).warn(options_.for_greedy_parser);
        is_levelled_.resize(w_.g.written, 0);
        for (const auto& op : ladder_.powers.operations) {
            const production_id innermost = ~w_.g.items[end_of_symbols(w_.g, op.body)];
            const bool is_outermost = innermost == ~w_.g.items[op.body.end - 1];
            if (op.last != none &&
                (is_outermost || operators_.endings.only_use(w_.g.productions[innermost].head) != none))
                is_levelled_[innermost] = 1;
        }
        return phase::find_family;
    }

    constexpr phase give_up() {
        const auto& family = ladder_.powers.family;
        for (int member = 0; member != family.members.size; ++member)
            w_.g.symbols[family.members[member].rule] = untouched_[member];
        w_.g.symbols.size = first_rung_;
        w_.size = size_before_;
        if (w_.log != nullptr) w_.log->size = logged_before_;
        warning_list found;
        found.add_loss(fault::lost_precedence, w_.g.symbols[family.root()].where,
                       "the levels of `{0}` would take more than {1} symbols, so its precedence is not honoured",
                       "give it fewer levels with postfix operators",
                       {w_.g.name(family.root()), view(decimal(most_growth))});
        refuse_or_warn(w_.g, found, options_.is_lossy);
        return phase::find_family;
    }

    constexpr phase check_production() {
        if (next_ == w_.g.written) return phase::name_rules;
        doubts_.warn(w_, sets_, next_, operators_.level_of(next_), !is_levelled_.empty() && is_levelled_[next_] != 0,
                     options_.for_greedy_parser);
        ++next_;
        return phase::check_productions;
    }

    Bench w_;
    first_follow sets_; // of the grammar as written
    naming names_;
    operator_table operators_;
    operator_parts<Bench> parts_;
    ladder<Bench> ladder_;
    ending_doubts<Bench> doubts_;
    buffer<symbol_id> roots_;
    buffer<int> is_levelled_; // by written production: whether its last operand has got its level

    // To undo a family that grows too large.
    buffer<symbol_entry> untouched_;
    symbol_id first_rung_ = 0;
    int size_before_ = 0;
    int logged_before_ = 0;

    level_options options_;
    phase phase_ = phase::analyse;
    int next_ = 0; // a root, and later a production
};

/// `g` with its precedence turned into rules. It is still `is_as_written` if there was nothing to turn.
template <class Bench = workbench>
constexpr flat_grammar with_precedence_levels(flat_grammar g, const level_options& options = {}) {
    if (g.problem) return g;
    if (!g.is_as_written) g = written_anew(g);
    return std::move(finished(levelling<Bench>(std::move(g), options)).grammar());
}

} // namespace unleft::detail
