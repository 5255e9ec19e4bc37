#pragma once

#include <unleft/parse/plan/draft.hpp>
#include <unleft/parse/plan/marker_levels.hpp>

namespace unleft::detail {

/// Writes the rules that the start symbol reaches into a program, one at a time.
class emitter {
public:
    constexpr emitter(const flat_grammar& g, const first_follow& sets, const marker_levels& levels, program& out,
                      program_sources& sources)
        : g_(g), sets_(sets), levels_(levels), out_(out), sources_(sources) {}

    constexpr void begin() {
        sources_.rule_of = buffer<int>(g_.symbols.size, none);
        out_.terminal = buffer<int>(sets_.terminals.all());
        out_.terminal[end_token] = g_.end;
        out_.first = out_.predict = set_table(0, out_.terminal.size);
        out_.restrictions = set_table(2, out_.terminal.size);
        out_.loop_contexts.push({no_restriction, no_restriction, 0, false});
        number_of(g_.start);
    }

    constexpr void emit_next_rule() {
        const symbol_id rule = sources_.symbol_of[out_.rules.size];
        const symbol_entry& entry = g_.symbols[rule];
        const slice<production> bodies = g_.alternatives_of(rule);
        const bool is_loop = entry.kind == role::tail && g_.body(bodies[bodies.size - 1]).empty(); // only A-A does
        const int first = out_.alternatives.size;

        for (const production& p : bodies)
            if (!is_nullable(p)) emit_alternative(p, false, is_loop);
        const int guarded_end = out_.alternatives.size;
        for (int index = 0; out_.alternatives.size != first + bodies.size; ++index)
            if (is_nullable(bodies.data[index])) emit_alternative(bodies.data[index], true, is_loop);

        const bool is_whole = entry.kind != role::tail && entry.kind != role::piece;
        out_.rules.push({.first = first,
                         .end = out_.alternatives.size,
                         .guarded_end = guarded_end,
                         .symbol = entry.origin,
                         .kind = is_whole ? role::whole : entry.kind,
                         .is_loop = is_loop,
                         .has_restrictions = false});
        out_.first.unite(out_.first.add_row(), sets_.first(rule));
        if (g_.is_ordered) prefer_as_written(rule, out_.rules.back());
    }

    /// A tail takes the value of the production that was reduced just before the jump to it.
    constexpr void finish() {
        out_.rules.own();
        for (int at = 1; at != out_.code.size; ++at) {
            const instruction& jump = out_.code.data[at];
            if (jump.what == operation::jump && out_.code.data[at - 1].what == operation::reduce &&
                out_.rules.data[jump.operand].kind == role::tail)
                out_.rules.data[jump.operand].symbol = out_.head.data[out_.code.data[at - 1].operand];
        }
    }

private:
    constexpr bool is_nullable(const production& p) const {
        int at = p.begin;
        while (at != p.end && (g_.items.data[at] < 0 || sets_.corners.nullable.data[g_.items.data[at]] != none)) ++at;
        return at == p.end;
    }

    constexpr int number_of(symbol_id rule) {
        if (sources_.rule_of.data[rule] == none) {
            sources_.rule_of[rule] = sources_.symbol_of.size;
            sources_.symbol_of.push(rule);
        }
        return sources_.rule_of.data[rule];
    }

    /// In ANTLR a nullable alternative keeps its place, and the ε of a lazy bracket comes first.
    constexpr void prefer_as_written(symbol_id rule, const rule_entry& emitted) {
        const bool is_lazy = g_.symbols[rule].nature == trait::lazy ||
                             (emitted.is_loop && g_.symbols[g_.symbols[rule].origin].nature == trait::lazy);
        int next_guarded = emitted.first;
        int next_nullable = emitted.guarded_end;
        int place = emitted.first + (is_lazy ? 1 : 0);
        for (const production& p : g_.alternatives_of(rule))
            out_.alternatives[place == emitted.end ? emitted.first : place++].preferred =
                is_nullable(p) ? next_nullable++ : next_guarded++;
    }

    constexpr void emit_alternative(const production& p, bool nullable, bool is_ranked) {
        out_.alternatives.push(
            {out_.code.size, out_.alternatives.size, is_ranked ? p.rank : 0, no_restriction, nullable});
        sets_.add_lookahead(g_, p, p.begin, out_.predict, out_.predict.add_row());

        int last_symbol = p.end - 1;
        while (last_symbol >= p.begin && g_.items.data[last_symbol] < 0) --last_symbol;
        for (int at = p.begin; at != p.end; ++at) {
            const item it = g_.items.data[at];
            if (it < 0) {
                emit_marker(it);
            } else if (const role kind = g_.symbols.data[it].kind; kind >= role::rule) {
                const bool is_part_of_caller = kind == role::tail || kind == role::piece;
                out_.code.push({at == last_symbol ? operation::jump : operation::call, false, false, number_of(it), 0,
                                is_part_of_caller ? ~0 : 0});
            } else {
                out_.code.push({operation::shift, false, false, sets_.element_of.data[it], 0, 0});
                // The end of the input is never used up, so a loop over it needs GLL to end it.
                if (sets_.element_of.data[it] == end_token && at != last_symbol) out_.is_predictive = false;
            }
        }
        out_.code.push({operation::end, false, false, 0, 0, 0});
    }

    constexpr void emit_marker(item it) {
        if (declares_precedence(g_)) {
            sources_.level_of.resize(out_.code.size, 0);
            sources_.level_of.push(levels_[it]);
        }
        const marker m = g_.marker_of(it);
        out_.code.push({operation::reduce, false, false, m.production, m.skipped, 0});
    }

    const flat_grammar& g_;
    const first_follow& sets_;
    const marker_levels& levels_;
    program& out_;
    program_sources& sources_;
};

} // namespace unleft::detail
