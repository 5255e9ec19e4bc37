#pragma once

#include <unleft/ext/pegtl_rules/calls.hpp>
#include <unleft/ext/pegtl_rules/right_operands.hpp>
#include <unleft/grammar/limits.hpp>
#include <unleft/rewrite/textbook.hpp>

#include <cassert>
#include <utility>

// Gives a left-recursive group of PEGTL's rules to the book's algorithm, and reads the result as steps of a parser.
namespace unleft::detail {

/// A part of a rewritten rule. It matches its `inner` part first, and then does what its kind says.
struct peg_step {
    enum kind_of : unsigned char {
        seed,     // nothing: this is the A of A → Aα, which has been matched
        base,     // matches the production `subject`, which begins with no member of the group
        rest,     // matches what follows the left-recursive call in the production `subject`
        moved_on, // stands for that call where something before it has consumed, so that it is an ordinary call
        complete, // the rule `subject` has matched
        loop,     // matches the step `subject` as often as it can
    };

    kind_of kind;
    int subject;
    int inner;
    int otherwise; // the next alternative
    bool may_be_empty;
};

struct peg_rewrite {
    buffer<peg_step> steps;
    buffer<int> leads_to_operand; // see right_operands.hpp
    buffer<production_id> hidden; // those that have something before their left-recursive call
    production_id two_sided = none;
    int first = none;
    bool is_too_large = false;

    constexpr auto stored(auto& keep) { return keep(steps, leads_to_operand, hidden); }

    constexpr int index_of_hidden(production_id id) const {
        int index = 0;
        while (index != hidden.size && hidden[index] != id) ++index;
        return index;
    }
};

/// The grammar that the algorithm gets has the members as its rules, and steps as its terminals:
///
///     A → B rest complete    for a production that begins with the member B
///     A → base complete      for any other
///
/// So nothing in it is empty or a cycle. A member has a copy for each way from the goal to it, and is substituted
/// before its caller. Each loop then belongs to the rule by which a top-down parser enters it.
class peg_rewriter {
public:
    /// A right operand leaves out the production that is recursive on both sides.
    constexpr peg_rewriter(const peg_calls& calls, symbol_id goal, bool is_right_operand)
        : calls_(calls), open_copy_(calls.g.symbols.size, none) {
        right_operands operands(calls, calls.group_of(goal));
        result_.leads_to_operand = std::move(operands.leads_to_operand);
        result_.two_sided = operands.two_sided;
        if (is_right_operand) left_out_ = operands.two_sided;

        const symbol_id root = copy_of(goal);
        result_.is_too_large = copies_ > limits::peg_ways;
        if (result_.is_too_large) return;
        w_.size = w_.g.size_of(order_.all());
        number_members(w_, order_.all());
        const size_bound bound{.symbols = limits::compile_time_growth, .items = limits::compile_time_growth};
        result_.is_too_large = textbook_algorithm(w_, order_.all(), bound) != none;
        if (result_.is_too_large) return;
        turn_of_.resize(w_.g.symbols.size, none);
        result_.first = steps_for(alternatives(w_.g.alternatives_of(root)));
    }

    constexpr peg_rewrite take() { return std::move(result_); }

private:
    // NOLINTBEGIN(misc-no-recursion): as deep as the left recursion is long

    // From PEGTL's rules

    constexpr symbol_id add_symbol(role kind, peg_step::kind_of meaning, int subject, bool may_be_empty) {
        meanings_.push({meaning, subject, none, none, may_be_empty});
        return w_.g.add_symbol(none, kind, nowhere);
    }

    constexpr production body_of(symbol_id first, symbol_id second, symbol_id third = none) {
        const int begin = w_.g.items.size;
        for (const symbol_id symbol : {first, second, third})
            if (symbol != none) w_.g.items.push(symbol);
        return w_.g.body_since(begin, w_.g.empty_production(first));
    }

    constexpr symbol_id copy_of(symbol_id member) {
        if (open_copy_[member] != none) return open_copy_[member];
        const symbol_id copy = add_symbol(role::rule, peg_step::seed, none, false);
        if (++copies_ > limits::peg_ways) return copy;
        if (calls_.symbols[member].has_name) open_copy_[member] = copy;

        const symbol_id complete = add_symbol(role::bare, peg_step::complete, member, true);
        const symbol_entry& entry = calls_.g.symbols[member];
        alternatives bodies;
        for (production_id id = entry.first; id != entry.first + entry.count; ++id) {
            const production& p = calls_.g.productions[id];
            const int call = calls_.left_call(p);
            if (call == none) {
                bodies.push(body_of(add_symbol(role::bare, peg_step::base, id, false), complete));
                continue;
            }
            const symbol_id rest = add_symbol(role::bare, peg_step::rest, id, calls_.is_nullable_from(p, call + 1));
            if (call != p.begin) {
                if (result_.index_of_hidden(id) == result_.hidden.size) result_.hidden.push(id);
                bodies.push(body_of(add_symbol(role::bare, peg_step::moved_on, id, false), rest, complete));
            }
            if (id != left_out_) bodies.push(body_of(copy_of(calls_.g.items[call]), rest, complete));
        }
        w_.g.replace(copy, bodies.all());
        open_copy_[member] = none;
        order_.push(copy);
        return copy;
    }

    // Back to steps

    constexpr int steps_for(alternatives bodies) { return choice(bodies, 0, bodies.size); }

    /// Substitution makes δ1 γ | δ2 γ of B γ. But ordered choice does not try δ2 once δ1 has matched, so neighbours
    /// that end alike share their ending again: (δ1 | δ2) γ.
    constexpr int choice(alternatives& bodies, int from, int to) {
        if (from == to) return none;
        if (bodies[from].begin == bodies[from].end) {
            assert(from + 1 == to && "only a turn of a loop begins with nothing, and in one way");
            return add_step({peg_step::seed, none, none, none, true});
        }
        const symbol_id last = w_.g.items[bodies[from].end - 1];
        int end = from;
        for (; end != to && w_.g.items[bodies[end].end - 1] == last; ++end) --bodies[end].end;

        peg_step step =
            w_.g.is_rule(last) ? peg_step{peg_step::loop, turn_of(last), none, none, true} : meanings_[last];
        if (step.kind != peg_step::base && step.kind != peg_step::moved_on) step.inner = choice(bodies, from, end);
        step.otherwise = choice(bodies, end, to);
        step.may_be_empty = (step.may_be_empty && result_.steps[step.inner].may_be_empty) ||
                            (step.otherwise != none && result_.steps[step.otherwise].may_be_empty);
        return add_step(step);
    }

    /// The α of A' → αA' | ε.
    constexpr int turn_of(symbol_id tail) {
        assert(w_.g.symbols[tail].kind == role::tail && "all other rules have been substituted");
        if (turn_of_[tail] != none) return turn_of_[tail];
        alternatives alphas(w_.g.alternatives_of(tail));
        alphas.pop();
        for (production& alpha : alphas) --alpha.end;
        return turn_of_[tail] = steps_for(std::move(alphas));
    }

    // NOLINTEND(misc-no-recursion)

    constexpr int add_step(peg_step step) {
        result_.steps.push(step);
        return result_.steps.size - 1;
    }

    const peg_calls& calls_;
    production_id left_out_ = none;
    working_grammar w_;
    buffer<symbol_id> open_copy_; // by member, while its productions are copied
    buffer<symbol_id> order_;
    int copies_ = 0;
    buffer<peg_step> meanings_; // by terminal
    buffer<int> turn_of_;       // by tail
    peg_rewrite result_;
};

} // namespace unleft::detail
