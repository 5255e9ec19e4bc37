#pragma once

#include <unleft/analysis/declared_precedence.hpp>
#include <unleft/analysis/first_follow.hpp>
#include <unleft/rewrite/levels/ladder.hpp>
#include <unleft/rewrite/levels/lost_grouping.hpp>
#include <unleft/rewrite/naming.hpp>
#include <unleft/rewrite/workbench.hpp>
#include <unleft/rewrite/written.hpp>
#include <unleft/support/job.hpp>

#include <utility>

namespace unleft::detail {

struct level_options {
    bool groups_undeclared = true; // whether operators with nothing declared get levels too, and so group to the left
    buffer<logged_step>* log = nullptr;
};

/// The job that turns declared precedence into rules, a level each. It keeps left recursion.
///
/// Each production of the result is symbols and then markers: none in the unit production from a level to the next,
/// and several for an operator that stood in a rule of its own. What it cannot honour is added to the warnings.
template <class Bench = workbench>
class levelling {
public:
    constexpr levelling() = default;

    /// `g` must be as written.
    constexpr levelling(flat_grammar g, const level_options& options)
        : w_(std::move(g)), names_(w_.g), has_levels_(declares_levels(w_.g)),
          groups_undeclared_(options.groups_undeclared) {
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
            case phase::check_endings: return next_ == w_.g.written ? 0 : endings_.cost_of(w_, next_);
            case phase::name_rules: return naming::cost_of_step(w_.g);
            default: return sets_.cost_for(w_.g);
        }
    }

    constexpr void advance() {
        switch (phase_) {
            case phase::analyse: phase_ = analyse(); break;
            case phase::list_roots: phase_ = list_roots(); break;
            case phase::find_right_groups:
                right_groups_ = strongly_connected(right_corner_graph(w_, sets_.corners)).of;
                phase_ = phase::find_family;
                break;
            case phase::find_family: phase_ = find_family(); break;
            case phase::build: phase_ = build(); break;
            case phase::index_endings:
                endings_ = ending_doubts<Bench>(w_, sets_);
                next_ = 0;
                phase_ = phase::check_endings;
                break;
            case phase::check_endings: phase_ = check_ending(); break;
            default: phase_ = names_.advance(w_.g) ? phase::done : phase_; break;
        }
    }

    constexpr void resume() {
        w_.g.symbols.own();
        sets_.resume();
        names_.resume();
        is_levelled_.own();
    }

    using stored = stores<Bench, first_follow, operator_rules<Bench>, ladder<Bench>, symbol_entry>;

    template <class Visitor>
    constexpr void visit_buffers(Visitor& visit) {
        w_.visit_buffers(visit);
        sets_.visit_buffers(visit);
        names_.visit_buffers(visit);
        parts_.visit_buffers(visit);
        ladder_.visit_buffers(visit);
        endings_.visit_buffers(visit);
        visit(roots_);
        visit(uses_);
        visit(right_groups_);
        visit(is_levelled_);
        visit(untouched_);
    }

private:
    /// Symbols that the levels of one rule may add. Loose postfix operators make them grow with the square.
    static constexpr int most_growth = 20'000;

    enum class phase : unsigned char {
        analyse,
        list_roots,
        find_right_groups,
        find_family,
        build,
        index_endings,
        check_endings,
        name_rules,
        done
    };

    /// FIRST and FOLLOW are needed only to compare tokens with productions.
    constexpr phase analyse() {
        sets_.advance(w_.g);
        if (sets_.problem) w_.g.problem = sets_.problem;
        return (has_levels_ ? sets_.done() : sets_.corners.done()) ? phase::list_roots : phase::analyse;
    }

    /// The rules that stand at the left edge of their own group, and also further on in some production.
    constexpr phase list_roots() {
        if (!sets_.corners.is_left_recursive()) return phase::find_family;
        const int* const group_of = sets_.corners.parts.of.data;
        uses_ = buffer<int>(w_.g.symbols.size, 0);
        buffer<int> is_left_operand = uses_;
        buffer<int> is_last_operand = uses_;
        ++uses_[w_.g.start];
        for (const production& p : w_.g.productions.part(0, w_.g.written)) {
            const item* const body = w_.g.items.data + p.begin;
            const int length = p.end - p.begin - 1;
            for (int position = 0; position != length; ++position) ++uses_.data[body[position]];
            if (length < 2) continue;
            if (group_of[body[0]] == group_of[p.head]) is_left_operand.data[body[0]] = 1;
            is_last_operand.data[body[length - 1]] = 1;
            if (length > 2 && sets_.corners.nullable.data[body[length - 1]] != none)
                is_last_operand.data[body[length - 2]] = 1;
        }
        for (const symbol_id rule : w_.g.rules)
            if (is_left_operand.data[rule] != 0 && is_last_operand.data[rule] != 0) roots_.push(rule);
        return has_levels_ && !roots_.empty() ? phase::find_right_groups : phase::find_family;
    }

    constexpr phase find_family() {
        if (next_ == roots_.size) return has_levels_ ? phase::index_endings : phase::name_rules;
        operator_family<Bench> family(w_, sets_.corners, roots_[next_++]);
        if (family.members.empty()) return phase::find_family;
        w_.note(step_kind::levels, family.root());
        binding_powers<Bench> powers(w_, sets_, has_levels_, std::move(family), parts_);
        if (!has_base_case(powers) || !(groups_undeclared_ || powers.is_declared())) return phase::find_family;

        untouched_ = {};
        for (const auto& member : powers.family.members) untouched_.push(w_.g.symbols[member.rule]);
        first_rung_ = w_.g.symbols.size;
        size_before_ = w_.size;
        logged_before_ = w_.log == nullptr ? 0 : w_.log->size;
        ladder_ = ladder<Bench>(std::move(powers), uses_);
        return phase::build;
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
        family_doubts<Bench>(w_, sets_.corners, right_groups_, ladder_).warn();
        is_levelled_.resize(w_.g.written, 0);
        for (const auto& op : ladder_.powers.operations)
            is_levelled_[~w_.g.items[op.body.end - 1]] = op.last == none ? 0 : 1;
        return phase::find_family;
    }

    constexpr phase give_up() {
        const auto& family = ladder_.powers.family;
        for (int member = 0; member != family.members.size; ++member)
            w_.g.symbols[family.members[member].rule] = untouched_[member];
        w_.g.symbols.size = first_rung_;
        w_.size = size_before_;
        if (w_.log != nullptr) w_.log->size = logged_before_;
        w_.g.warnings.add(w_.g.symbols[family.root()].where,
                          "the levels of `{0}` would take more than {1} symbols, so its precedence is not honoured; "
                          "give it fewer levels with postfix operators",
                          {w_.g.name(family.root()), view(decimal(most_growth))});
        return phase::find_family;
    }

    constexpr phase check_ending() {
        if (next_ == w_.g.written) return phase::name_rules;
        endings_.warn(w_, sets_, next_, !is_levelled_.empty() && is_levelled_[next_] != 0);
        ++next_;
        return phase::check_endings;
    }

    Bench w_;
    first_follow sets_; // of the grammar as written
    naming names_;
    operator_rules<Bench> parts_;
    ladder<Bench> ladder_;
    ending_doubts<Bench> endings_;
    buffer<symbol_id> roots_;
    buffer<int> uses_;         // by symbol
    buffer<int> right_groups_; // by symbol; only if there are levels
    buffer<int> is_levelled_;  // by written production: whether its last operand has got its level

    // To undo a family that grows too large.
    buffer<symbol_entry> untouched_;
    symbol_id first_rung_ = 0;
    int size_before_ = 0;
    int logged_before_ = 0;

    bool has_levels_ = false;
    bool groups_undeclared_ = true;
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
