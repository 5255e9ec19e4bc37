#pragma once

#include <unleft/analysis/first_follow.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/parse/plan/contexts.hpp>
#include <unleft/parse/plan/operands.hpp>
#include <unleft/parse/plan/program.hpp>

namespace unleft::detail {

/// The grammar that a program is made from: rewritten, with stand-ins for operands, and factored.
struct planned_grammar {
    const flat_grammar& g;
    const first_follow& sets;
    const operand_list& operands;
};

/// Writes the rules that the start symbol reaches into a program, one at a time.
class emitter {
public:
    program out;

    constexpr void begin(const planned_grammar& in) {
        number_ = context_ = buffer<int>(in.g.symbols.size, none);
        out.terminal = in.sets.terminals;
        out.first = out.predict = out.bans = plain_follow_ = set_table(0, out.terminal.size);
        add_context(none);
        number_of(in.g.start);
        out.start_context = context_of(in, in.g.start);
        if (out.start_context != 0) plain_follow_.insert(out.start_context, end_token);
    }

    /// The rule that comes next, or `none`.
    constexpr symbol_id next_rule() const { return out.rules.size == symbols_.size ? none : symbols_[out.rules.size]; }

    constexpr void emit_next_rule(const planned_grammar& in) {
        const symbol_id rule = next_rule();
        const symbol_entry& entry = in.g.symbols[rule];
        const bool can_stop = entry.kind == role::tail && ends_in_empty(in.g, rule); // only A-A does
        const int first_alternative = out.alternatives.size;

        for (const production& p : in.g.alternatives_of(rule))
            if (!is_nullable(in, p)) emit_alternative(in, p, false, can_stop);
        const int guarded_end = out.alternatives.size;
        for (const production& p : in.g.alternatives_of(rule))
            if (is_nullable(in, p)) emit_alternative(in, p, true, can_stop);

        out.rules.push({first_alternative, out.alternatives.size, guarded_end, none,
                        entry.kind == role::tail || entry.kind == role::piece ? entry.kind : role::whole, can_stop,
                        false, false});
        out.first.unite(out.first.add_row(), in.sets.first(rule));
        check_disjoint(first_alternative, out.alternatives.size - (can_stop ? 1 : 0));
    }

    /// Needs every call to have been emitted.
    constexpr void fill_contexts(const planned_grammar& in) {
        for (int context = 1; context != context_symbols_.size; ++context) {
            const symbol_id called = context_symbols_[context];
            const symbol_id rule = in.operands.has(called) ? in.operands[called].rule : called;
            context_filler filler(out, context, number_[in.g.symbols[rule].own_tail],
                                  plain_follow_[context_[rule] == none ? 0 : context_[rule]]);
            if (called == rule)
                filler.fill_plain();
            else
                filler.fill_for(in.g, in.sets, called, in.operands[called]);
            out.is_predictive = out.is_predictive && filler.decides();
        }
        for (int rule = 0; rule != symbols_.size; ++rule)
            out.rules[rule].symbol =
                out.rules[rule].kind == role::tail ? taken_[rule] : in.g.symbols[symbols_[rule]].origin;
    }

    constexpr void resume() {
        take_ownership own;
        for (buffer<int>* const numbers : {&number_, &context_, &taken_}) own(*numbers);
        for (set_table* const sets : {&plain_follow_, &out.bans}) own(sets->bits);
        own(out.rules);
        own(out.loop_contexts);
    }

    template <class Visitor>
    constexpr void visit_buffers(Visitor& visit) {
        out.visit_buffers(visit);
        visit(symbols_);
        visit(number_);
        visit(taken_);
        visit(context_);
        visit(context_symbols_);
        plain_follow_.visit_buffers(visit);
    }

private:
    static constexpr bool ends_in_empty(const flat_grammar& g, symbol_id rule) {
        const slice<production> bodies = g.alternatives_of(rule);
        return g.body(bodies[bodies.size - 1]).empty();
    }

    static constexpr bool is_nullable(const planned_grammar& in, const production& p) {
        int at = p.begin;
        while (at != p.end && (in.g.items.data[at] < 0 || in.sets.corners.nullable.data[in.g.items.data[at]] != none))
            ++at;
        return at == p.end;
    }

    constexpr int number_of(symbol_id rule) {
        if (number_.data[rule] == none) {
            number_[rule] = symbols_.size;
            symbols_.push(rule);
            taken_.push(none);
        }
        return number_.data[rule];
    }

    constexpr int add_context(symbol_id called) {
        context_symbols_.push(called);
        const ban_id ban = 4 * out.loop_contexts.size;
        out.loop_contexts.push({ban, ban + 2, 0, false});
        for (int row = 0; row != 4; ++row) out.bans.add_row();
        return plain_follow_.add_row();
    }

    /// A rule with a tail loop has one context for all plain calls, and one for each stand-in.
    constexpr int context_of(const planned_grammar& in, symbol_id called) {
        const symbol_entry& entry = in.g.symbols.data[called];
        if (entry.kind == role::tail || entry.kind == role::piece) return none;
        if (entry.own_tail == none && !in.operands.has(called)) return 0;
        if (context_[called] == none) context_[called] = add_context(called);
        return context_[called];
    }

    constexpr void emit(operation what, int operand, int extra) {
        out.code.push({what, false, operand, extra == none ? 0 : extra, extra == none ? ~0 : 0});
    }

    constexpr void emit_alternative(const planned_grammar& in, const production& p, bool nullable, bool is_ranked) {
        const flat_grammar& g = in.g;
        out.alternatives.push({out.code.size, is_ranked ? p.rank : 0, no_ban, nullable});
        in.sets.add_lookahead(g, p, p.begin, out.predict, out.predict.add_row());

        int last_symbol = p.end - 1;
        while (last_symbol >= p.begin && g.items.data[last_symbol] < 0) --last_symbol;
        for (int at = p.begin; at != p.end; ++at) {
            const item it = g.items.data[at];
            if (it < 0) {
                emit(operation::reduce, g.marker_of(it).production, g.marker_of(it).skipped);
            } else if (g.symbols.data[it].kind >= role::rule) {
                emit_call(in, p, at, at == last_symbol ? operation::jump : operation::call);
            } else {
                emit(operation::shift, in.sets.element_of.data[it], 0);
                // The end of the input is never used up, so a loop over it needs the search to end it.
                if (in.sets.element_of.data[it] == end_token && at != last_symbol) out.is_predictive = false;
            }
        }
        emit(operation::end, 0, 0);
    }

    constexpr void emit_call(const planned_grammar& in, const production& p, int at, operation what) {
        const symbol_id called = in.g.items.data[at];
        const int context = context_of(in, called);
        const bool is_operand = in.operands.has(called);
        const int rule = number_of(is_operand ? in.operands[called].rule : called);
        if (context > 0 && !is_operand) in.sets.add_lookahead(in.g, p, at + 1, plain_follow_, context);
        if (in.g.symbols.data[called].kind == role::tail && at != p.begin && in.g.items[at - 1] < 0)
            taken_[rule] = in.g.productions[in.g.marker_of(in.g.items[at - 1]).production].head;
        emit(what, rule, context);
    }

    constexpr void check_disjoint(int first, int end) {
        if (!out.is_predictive || end - first < 2) return;
        set_table taken(1, out.terminal.size);
        for (int alternative = first; alternative != end; ++alternative) {
            if (taken.first_common(taken[0], out.predict[alternative]) != none) out.is_predictive = false;
            taken.unite(0, out.predict[alternative]);
        }
    }

    buffer<symbol_id> symbols_;         // by rule of the program
    buffer<symbol_id> taken_;           // by rule: whose value a tail takes
    buffer<int> number_;                // by symbol
    buffer<int> context_;               // by symbol
    buffer<symbol_id> context_symbols_; // by context
    set_table plain_follow_;            // by context
};

} // namespace unleft::detail
