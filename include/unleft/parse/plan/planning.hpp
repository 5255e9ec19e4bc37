#pragma once

#include <unleft/analysis/first_follow.hpp>
#include <unleft/grammar/costs.hpp>
#include <unleft/parse/plan/emitter.hpp>
#include <unleft/parse/plan/nesting.hpp>
#include <unleft/parse/plan/reconciliation.hpp>
#include <unleft/parse/plan/resolution.hpp>
#include <unleft/parse/plan/shaping.hpp>
#include <unleft/rewrite/left_factor.hpp>
#include <unleft/support/job.hpp>

#include <cassert>
#include <type_traits>
#include <utility>

namespace unleft::detail {

/// The job that makes a program from a grammar as written. It runs these steps, each of which has a header:
///
/// 1. shape the grammar; 2. factor it; 3. find FIRST and FOLLOW; 4. find conflicts, reconcile them, and go back to 2;
/// 5. emit the code; 6. resolve conflicts by precedence; 7. mark the calls that count as nesting.
///
/// Without `HasLevels` the grammar must have no levels of precedence, and the code for them is not compiled.
template <bool HasLevels, bool PrefersShift>
class basic_planning {
public:
    diagnostic problem;

    constexpr basic_planning(flat_grammar g, const plan_options& options)
        : shaped_(prepared(std::move(g), options)), keeps_factoring_(options.keeps_factoring) {
        assert(HasLevels || shaped_.g.levels.empty());
    }

    constexpr const program& result() const { return out_; }

    /// The operators that lack a precedence, which are losses.
    constexpr const warning_list& warnings() const { return g_.warnings; }

    constexpr bool done() const { return phase_ == phase::done || problem; }

    constexpr long long next_cost() const {
        switch (phase_) {
            case phase::shape: return shaped_.done() ? 0 : shaped_.next_cost();
            case phase::factor: return factoring_.next_cost();
            case phase::sets: return sets_.cost_for(g_);
            case phase::find_conflicts:
            case phase::reconcile:
                if constexpr (HasLevels)
                    return phase_ == phase::find_conflicts ? conflicts_.next_cost(g_) : reconciliation_.next_cost(g_);
                return 0;
            case phase::emit:
                return is_emitted() ? costs::instruction_to_glance_at * out_.code.size
                                    : costs::rule_to_emit + (costs::alternative_to_emit *
                                                             g_.symbols[sources_.symbol_of[out_.rules.size]].count);
            case phase::resolve: return resolution_.next_cost(out_);
            default: return costs::instruction_for_nesting * out_.code.size;
        }
    }

    constexpr void advance() {
        switch (phase_) {
            case phase::shape: phase_ = shape(); break;
            case phase::factor: phase_ = factor(); break;
            case phase::sets: phase_ = find_sets(); break;
            case phase::find_conflicts:
            case phase::reconcile:
                if constexpr (HasLevels) phase_ = phase_ == phase::find_conflicts ? find_conflicts() : reconcile();
                break;
            case phase::emit: phase_ = emit(); break;
            case phase::resolve: phase_ = resolve(); break;
            default: phase_ = finish();
        }
    }

    constexpr void resume() {
        if (phase_ == phase::shape) shaped_.resume();
        if (phase_ == phase::factor) factoring_.resume();
        if (phase_ == phase::sets) sets_.resume();
        if (phase_ == phase::emit) sources_.rule_of.own();
        if (phase_ == phase::resolve) resolution_.resume(out_);
    }

    constexpr auto stored(auto& keep) {
        return keep(problem, shaped_, factoring_, g_, sets_, conflicts_, reconciliation_, out_, sources_, resolution_);
    }

private:
    template <class Job>
    using with_levels = std::conditional_t<HasLevels, Job, nothing_stored>;

    enum class phase : unsigned char { shape, factor, sets, find_conflicts, reconcile, emit, resolve, finish, done };
    static constexpr int most_reconciliations = 4; // each analyses the whole grammar again

    constexpr emitter code_writer() { return {g_, sets_, shaped_.levels, out_, sources_}; }
    constexpr bool is_emitted() const { return out_.rules.size == sources_.symbol_of.size; }

    constexpr phase shape() {
        if (!shaped_.done()) {
            shaped_.advance();
            return phase::shape;
        }
        problem = shaped_.g.problem;
        if (problem) return phase::done;
        if (shaped_.g.is_ordered) return start_factoring(shaped_.g);
        return start_factoring(std::move(shaped_.g));
    }

    constexpr phase start_factoring(flat_grammar g) {
        factoring_ = left_factoring(std::move(g), markers::keep);
        return phase::factor;
    }

    constexpr phase factor() {
        factoring_.advance();
        if (!factoring_.done()) return phase::factor;
        g_ = std::move(factoring_.grammar());
        factoring_ = {};
        sets_ = {};
        return phase::sets;
    }

    constexpr phase find_sets() {
        const bool was_numbered = !sets_.element_of.empty();
        sets_.advance(g_);
        if (!was_numbered && !sets_.element_of.empty() && g_.end != none) sets_.element_of[g_.end] = end_token;
        if (sets_.problem) problem = sets_.problem;
        if (!sets_.done() || problem) return phase::sets;
        return declares_precedence(g_) && rounds_ != most_reconciliations ? phase::find_conflicts : start_emitting();
    }

    constexpr phase find_conflicts() {
        conflicts_.advance(g_, sets_, shaped_.levels);
        if (!conflicts_.done()) return phase::find_conflicts;
        return conflicts_.found.empty() ? start_emitting() : phase::reconcile;
    }

    constexpr phase reconcile() {
        reconciliation_.advance(g_, sets_, conflicts_.found.all());
        if (!reconciliation_.done(g_)) return phase::reconcile;
        if (!reconciliation_.needs_factoring) return start_emitting();
        ++rounds_;
        conflicts_ = {};
        reconciliation_ = {};
        shaped_.written.fits_direct_code = false; // a marker may now take only the last of the values before it
        return start_factoring(std::move(g_));
    }

    constexpr phase start_emitting() {
        long long alternative_count = 0;
        for (const symbol_id rule : g_.rules) alternative_count += g_.symbols.data[rule].count;
        if (alternative_count * sets_.terminals.size > limits::set_table_bits)
            problem.report(fault::result_too_large, g_.symbols[g_.start].where,
                           "a parser's tables are too large for {0} terminals and so many alternatives",
                           "let one terminal stand for a class of words",
                           {view(decimal(static_cast<unsigned>(sets_.terminals.size - 2)))});
        out_ = shaped_.written;
        sources_ = {};
        resolution_ = {};
        code_writer().begin();
        return phase::emit;
    }

    constexpr phase emit() {
        if (is_emitted()) {
            code_writer().finish();
            return phase::resolve;
        }
        code_writer().emit_next_rule();
        return phase::emit;
    }

    constexpr phase resolve() {
        resolution_.advance({out_, sources_, g_, sets_}, shaped_.operators.endings);
        if (!resolution_.done()) return phase::resolve;
        if (!g_.is_ordered || keeps_factoring_ || out_.is_predictive || g_.symbols.size == shaped_.g.symbols.size)
            return phase::finish;
        // ANTLR chooses an alternative before it reads what they have in common. Factoring would choose afterwards,
        // and so another tree where there are two. It is kept only if it makes the grammar predictive.
        g_ = shaped_.g;
        sets_ = {};
        return phase::sets;
    }

    constexpr phase finish() {
        mark_recursion(out_);
        const draft d{out_, sources_, g_, sets_};
        for (int rule = 0; rule != out_.rules.size && out_.loop_contexts.size > 1; ++rule)
            if (d.loop_of(rule) != none) exempt_infix_operators(out_, d.loop_of(rule), rule);
        if (out_.is_predictive) out_.drop_precedence(); // no sentence has two trees to choose from
        drop_scratch();
        return phase::done;
    }

    /// A finished job is stored element by element.
    constexpr void drop_scratch() {
        warning_list kept = std::move(g_.warnings);
        g_ = {};
        g_.warnings = std::move(kept);
        shaped_ = shaping<HasLevels, PrefersShift>({});
        sets_ = {};
        conflicts_ = {};
        reconciliation_ = {};
        sources_ = {};
        resolution_ = {};
    }

    shaping<HasLevels, PrefersShift> shaped_;
    left_factoring factoring_;
    flat_grammar g_; // the factored grammar
    first_follow sets_;
    with_levels<conflict_finder> conflicts_{};
    with_levels<reconciliation> reconciliation_{};
    program out_;
    program_sources sources_;
    resolution<HasLevels> resolution_;
    bool keeps_factoring_;
    int rounds_ = 0;
    phase phase_ = phase::shape;
};
using planning = basic_planning<true, true>;

} // namespace unleft::detail
