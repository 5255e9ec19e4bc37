#pragma once

#include <unleft/analysis/missing_precedence.hpp>
#include <unleft/grammar/costs.hpp>
#include <unleft/parse/plan/dangling.hpp>
#include <unleft/parse/plan/marker_levels.hpp>
#include <unleft/parse/plan/operator_rules.hpp>
#include <unleft/parse/plan/preparation.hpp>
#include <unleft/rewrite/remove_left_recursion.hpp>
#include <unleft/rewrite/trim.hpp>

#include <utility>

namespace unleft::detail {

/// In the loop of a left-recursive rule, ANTLR tries the binary operators before the suffixes.
template <class = void>
constexpr void put_binary_operators_first(flat_grammar& g) {
    for (const symbol_id rule : g.rules) {
        if (g.symbols.data[rule].kind != role::tail) continue;
        alternatives binary;
        alternatives others;
        for (const production& p : g.alternatives_of(rule)) {
            const bool is_binary =
                least_rank_after(g, p) != 0 && p.end - p.begin > 2 && g.items[p.end - 3] == g.symbols[rule].origin;
            (is_binary ? binary : others).push(p);
        }
        if (binary.empty()) continue;
        binary.append(others.all());
        g.replace(rule, binary.all());
    }
}

/// The job that gives a grammar the shape that a parser runs, but for factoring: no left recursion, nothing useless,
/// the alternatives in the order of preference, and a level of precedence for each marker.
///
/// It uses the left-corner transform, because there each operand has one tail loop that sees all operators.
/// The textbook's substitution spreads them over several rules, and would group them wrongly.
template <bool HasLevels, bool PrefersShift>
class shaping {
public:
    flat_grammar g;  // empty while another job holds it
    program written; // only its tables of the grammar as written
    marker_levels levels;
    operator_table operators; // only if the grammar declares precedence, or is yacc's

    constexpr explicit shaping(flat_grammar grammar) : g(std::move(grammar)) {}

    constexpr bool done() const { return phase_ == phase::done || g.problem; }

    constexpr long long next_cost() const {
        switch (phase_) {
            case phase::rewrite: return rewriting_.done() ? 0 : rewriting_.next_cost();
            case phase::trim: return trimming_.next_cost();
            case phase::find_operators:
            case phase::check_operators: return operator_table::cost_for(g);
            default: return left_corners::cost_for(g) + (costs::production_to_shape * g.productions.size);
        }
    }

    constexpr void advance() {
        switch (phase_) {
            case phase::analyse: phase_ = analyse(); break;
            case phase::find_operators:
                if constexpr (HasLevels || PrefersShift) phase_ = find_operators();
                break;
            case phase::check_operators:
                if constexpr (HasLevels) missing_precedence(g, corners_, operators).report(g.warnings);
                phase_ = phase::describe;
                break;
            case phase::describe: phase_ = describe(); break;
            case phase::rewrite: phase_ = rewrite(); break;
            case phase::trim: phase_ = trim(); break;
            case phase::order: phase_ = order(); break;
            default:
                if constexpr (HasLevels) phase_ = apply_levels();
        }
    }

    constexpr void resume() {
        if (phase_ == phase::rewrite) rewriting_.resume();
    }

    constexpr auto stored(auto& keep) { return keep(g, written, levels, operators, corners_, rewriting_, trimming_); }

private:
    enum class phase : unsigned char {
        analyse,
        find_operators,
        check_operators,
        describe,
        rewrite,
        trim,
        order,
        apply_levels,
        done
    };

    constexpr phase analyse() {
        corners_.advance(g);
        if (!corners_.done()) return phase::analyse;
        return declares_precedence(g) || g.prefers_shift ? phase::find_operators : phase::describe;
    }

    constexpr phase find_operators() {
        if (!operators.done()) {
            operators.advance(g, corners_.nullable);
            return phase::find_operators;
        }
        written.add_precedence(g, operators);
        return phase::check_operators;
    }

    constexpr phase describe() {
        describe_written_grammar(g, corners_.nullable, written);
        written.fits_direct_code = !find_troubles(g, corners_).any;
        rewriting_ = rewriting(std::move(g), std::move(corners_), {.how = method::left_corner, .only_entries = true});
        return phase::rewrite;
    }

    constexpr phase rewrite() {
        if (!rewriting_.done()) {
            rewriting_.advance();
            return phase::rewrite;
        }
        g = std::move(rewriting_.grammar());
        rewriting_ = {};
        if (!g.problem) trimming_ = trimming(std::move(g));
        return phase::trim;
    }

    /// Members that nothing calls are still left-recursive, and a rule that derives nothing would put errors late.
    constexpr phase trim() {
        trimming_.advance();
        if (!trimming_.done()) return phase::trim;
        g = std::move(trimming_.grammar());
        trimming_ = trimming({});
        g.problem = {}; // a parser for the empty language refuses everything
        return phase::order;
    }

    constexpr phase order() {
        g.symbols.own();
        if (!g.is_ordered)
            open_forms(g).put_first(g);
        else if constexpr (HasLevels)
            put_binary_operators_first(g);
        return declares_precedence(g) ? phase::apply_levels : phase::done;
    }

    constexpr phase apply_levels() {
        levels = marker_levels(g, written);
        g.symbols.own();
        operator_rule_split(g, operators, levels).run();
        return phase::done;
    }

    left_corners corners_;
    rewriting rewriting_;
    trimming trimming_{{}};
    phase phase_ = phase::analyse;
};

} // namespace unleft::detail
