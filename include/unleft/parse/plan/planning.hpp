#pragma once

#include <unleft/analysis/first_follow.hpp>
#include <unleft/parse/plan/dangling.hpp>
#include <unleft/parse/plan/emitter.hpp>
#include <unleft/parse/plan/nesting.hpp>
#include <unleft/parse/plan/operands.hpp>
#include <unleft/parse/plan/program.hpp>
#include <unleft/rewrite/left_factor.hpp>
#include <unleft/rewrite/remove_left_recursion.hpp>
#include <unleft/support/job.hpp>
#include <unleft/support/stored_types.hpp>

#include <utility>

namespace unleft::detail {

struct plan_options {
    symbol_id start = none;     // the grammar's own if `none`
    symbol_id end = none;       // a terminal that stands for the end of the input, such as ANTLR's EOF
    slice<symbol_id> same_as{}; // by symbol: the terminal that a lexer gives in its place
};

/// S → α S becomes S → S α, so that a repetition is a loop that appends to its list.
constexpr void turn_repetitions_left(flat_grammar& g) {
    for (const symbol_id rule : g.rules) {
        if (g.symbols.data[rule].kind != role::star) continue;
        g.items.own();
        for (const production& p : g.alternatives_of(rule)) {
            for (int at = p.end - 2; at > p.begin; --at) g.items[at] = g.items[at - 1];
            if (p.end - p.begin > 1) g.items[p.begin] = rule;
        }
    }
}

/// The job that makes a program from a grammar as written.
///
/// It uses the left-corner transform, because there each operand has one tail loop that sees all operators.
/// The textbook's substitution spreads them over several rules, and would group them wrongly.
class planning {
public:
    diagnostic problem;

    constexpr planning(flat_grammar g, const plan_options& options) : g_(std::move(g)), end_(options.end) {
        g_.symbols.own();
        if (options.start != none) g_.start = options.start;
        g_.add_symbol(g_.names.intern(""), role::bare, nowhere); // the last terminal, for text that is no token
        for (symbol_id symbol = 0; symbol != g_.symbols.size; ++symbol) g_.symbols.data[symbol].origin = symbol;
        turn_repetitions_left(g_);
        if (options.same_as.empty()) return;
        g_.items.own();
        for (item& it : g_.items) it = it < 0 ? it : options.same_as[it];
    }

    constexpr program& result() { return emitter_.out; }
    constexpr const program& result() const { return emitter_.out; }

    constexpr bool done() const { return phase_ == phase::done || problem; }

    constexpr long long next_cost() const {
        switch (phase_) {
            case phase::rewrite:
                return rewriting_.next_cost() + (rewriting_.done() ? left_corners::cost_for(rewriting_.grammar()) : 0);
            case phase::factor: return factoring_.next_cost();
            case phase::emit:
                return 200 + (emitter_.next_rule() == none ? 0 : 300LL * g_.symbols[emitter_.next_rule()].count);
            default: return sets_.cost_for(g_) + (40LL * g_.productions.size);
        }
    }

    constexpr void advance() {
        switch (phase_) {
            case phase::analyse: return analyse();
            case phase::describe: return describe_written_grammar();
            case phase::rewrite: return rewrite();
            case phase::order:
                open_forms(g_).put_first(g_);
                phase_ = phase::seek_operands;
                return;
            case phase::seek_operands:
                phase_ = operand_search(g_).finds_any() ? phase::sets_for_operands : start_factoring();
                return;
            case phase::sets_for_operands: phase_ = advance_sets() ? phase::replace_operands : phase_; return;
            case phase::replace_operands:
                operands_ = operand_search(g_).replace_all(sets_);
                phase_ = start_factoring();
                return;
            case phase::factor: return factor();
            case phase::sets: phase_ = advance_sets() ? start_emitting() : phase_; return;
            case phase::emit: return emit();
            case phase::contexts:
                emitter_.fill_contexts({g_, sets_, operands_});
                phase_ = phase::nesting;
                return;
            default:
                mark_recursion(emitter_.out);
                phase_ = phase::done;
                return;
        }
    }

    constexpr void resume() {
        if (phase_ == phase::order || phase_ == phase::seek_operands || phase_ == phase::replace_operands)
            g_.symbols.own();
        if (phase_ == phase::rewrite) rewriting_.resume();
        if (phase_ == phase::factor) factoring_.resume();
        if (phase_ == phase::emit || phase_ == phase::contexts) emitter_.resume();
        sets_.resume();
    }

    using stored = stores<rewriting, first_follow, program>;

    template <class Visitor>
    constexpr void visit_buffers(Visitor& visit) {
        problem.visit_buffers(visit);
        g_.visit_buffers(visit);
        corners_.visit_buffers(visit);
        rewriting_.visit_buffers(visit);
        factoring_.visit_buffers(visit);
        sets_.visit_buffers(visit);
        operands_.visit_buffers(visit);
        emitter_.visit_buffers(visit);
    }

private:
    enum class phase : unsigned char {
        analyse,
        describe,
        rewrite,
        order,
        seek_operands,
        sets_for_operands,
        replace_operands,
        factor,
        sets,
        emit,
        contexts,
        nesting,
        done
    };

    constexpr void analyse() {
        corners_.advance(g_);
        if (corners_.done()) phase_ = phase::describe;
    }

    constexpr void describe_written_grammar() {
        program& out = emitter_.out;
        for (production_id id = 0; id != g_.written; ++id) {
            out.head.push(g_.productions.data[id].head);
            out.first_child.push(out.children.size);
            out.children.append(g_.written_body(id));
        }
        out.first_child.push(out.children.size);
        for (symbol_id symbol = 0; symbol != g_.symbols.size; ++symbol) {
            const production_id witness = corners_.nullable.data[symbol];
            out.empty_tree.push(witness == none ? none : ~g_.items[g_.productions[witness].end - 1]);
            out.is_bracket.push(g_.is_bracket(symbol) ? 1 : 0);
            out.name_begin.push(out.name_characters.size);
            out.name_characters.append(g_.names.characters(g_.symbols.data[symbol].name));
        }
        out.name_begin.push(out.name_characters.size);
        out.fits_direct_code = !find_troubles(g_, corners_).any;

        rewriting_ = rewriting(std::move(g_), std::move(corners_), {.how = method::left_corner, .only_entries = true});
        phase_ = phase::rewrite;
    }

    constexpr void rewrite() {
        if (!rewriting_.done()) return rewriting_.advance();
        g_ = std::move(rewriting_.grammar());
        rewriting_ = {};
        problem = g_.problem;
        if (problem) return;
        // Members that nothing calls are still left-recursive.
        const buffer<int> reachable = find_reachable(g_);
        buffer<symbol_id> kept;
        for (const symbol_id rule : g_.rules) {
            if (reachable.data[rule] != 0)
                kept.push(rule);
            else
                g_.symbols[rule].count = 0;
        }
        g_.rules = std::move(kept);
        phase_ = phase::order;
    }

    /// Returns true once FIRST and FOLLOW are known.
    constexpr bool advance_sets() {
        const bool was_numbered = !sets_.element_of.empty();
        sets_.advance(g_);
        if (!was_numbered && !sets_.element_of.empty() && end_ != none) sets_.element_of[end_] = end_token;
        if (sets_.problem) problem = sets_.problem;
        return sets_.done();
    }

    constexpr phase start_factoring() {
        sets_ = {};
        factoring_ = left_factoring(std::move(g_), markers::keep);
        return phase::factor;
    }

    constexpr void factor() {
        factoring_.advance();
        if (!factoring_.done()) return;
        g_ = std::move(factoring_.grammar());
        factoring_ = {};
        phase_ = phase::sets;
    }

    constexpr phase start_emitting() {
        long long alternative_count = 0;
        for (const symbol_id rule : g_.rules) alternative_count += g_.symbols.data[rule].count;
        if (alternative_count * sets_.terminals.size > limits::set_table_bits)
            problem.report(fault::result_too_large, g_.symbols[g_.start].where,
                           "a parser's tables are too large for {0} terminals and so many alternatives",
                           "let one terminal stand for a class of words",
                           {view(decimal(static_cast<unsigned>(sets_.terminals.size - 2)))});
        if (problem) return phase::done;
        emitter_.begin({g_, sets_, operands_});
        emitter_.out.terminal.own();
        emitter_.out.terminal[end_token] = end_;
        return phase::emit;
    }

    constexpr void emit() {
        if (emitter_.next_rule() == none)
            phase_ = phase::contexts;
        else
            emitter_.emit_next_rule({g_, sets_, operands_});
    }

    flat_grammar g_; // empty while another job holds it
    left_corners corners_;
    rewriting rewriting_;
    left_factoring factoring_;
    first_follow sets_;
    operand_list operands_;
    emitter emitter_;
    symbol_id end_;
    phase phase_ = phase::analyse;
};

} // namespace unleft::detail
