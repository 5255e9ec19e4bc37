#pragma once

#include <unleft/analysis/lr/regrouping.hpp>
#include <unleft/parse/engine/erased.hpp>
#include <unleft/parse/engine/replay.hpp>

// A top-down parser chooses an alternative before it has read it, and an LR parser afterwards. So the planner cannot
// apply every precedence, nor yacc's defaults, and more than one tree may be left. The first that the engines find is
// therefore checked step by step as Bison would decide, and nearly always passes. If not, its tokens are grouped anew.
namespace unleft::detail {

/// A sink that keeps a derivation, and hands on the one that Bison's rules give for the same tokens.
template <class = void>
class basic_bison_tree {
public:
    constexpr basic_bison_tree(const program& p, lr0_automaton& states) : p_(p), states_(states) {}

    constexpr bool shift(token_kind kind, source_range range) {
        steps_.push(p_.terminal[kind]);
        tokens_.push({kind, range.begin, range.end});
        return true;
    }

    constexpr bool reduce(int production, int skipped, source_range /*range*/) {
        steps_.push(~production);
        is_in_order_ = is_in_order_ && skipped == 0;
        return true;
    }

    /// Returns false if the derivation is to stay: it is Bison's, or Bison's rules give the sentence none.
    constexpr bool regroup() {
        if (is_in_order_ && judge_derivation(p_, states_, steps_.all()) == standing::chosen) return false;
        regrouping anew(p_, states_, steps_.all());
        if (!anew.run()) return false;
        steps_ = std::move(anew.steps);
        return true;
    }

    /// After `regroup`. `end` is where a token after the last would begin.
    template <derivation_sink Sink>
    constexpr bool deliver(Sink& sink, progress& state, position end) const {
        reducer<Sink> out(p_, sink, state);
        const lookahead* next = tokens_.begin();
        for (const item step : steps_) {
            const bool is_at_end = next == tokens_.end() || next->kind == end_token;
            if (step >= 0 ? !out.shift(next->kind, {.begin = next->begin, .end = next->end})
                          : !out.reduce({~step, 0, p_.child_count(~step)}, is_at_end ? end : next->begin))
                return false;
            if (step >= 0) ++next;
        }
        return true;
    }

private:
    const program& p_;
    lr0_automaton& states_;
    lr_steps steps_;
    buffer<lookahead> tokens_;
    bool is_in_order_ = true;
};
using bison_tree = basic_bison_tree<>;

template <class = void>
bool replay_bisons_tree(const program& p, workspace& space, any_sink sink, progress& state) {
    const progress before = state;
    bison_tree tree(p, space.checked.states);
    if (!replay(p, space, tree, state)) return false;
    if (!tree.regroup()) return replay(p, space, sink, state = before);
    token_log::reader ranges(space.tokens);
    for (int token = 0; space.tokens.kinds[token] != end_token; ++token) ranges.next();
    return tree.deliver(sink, state = before, ranges.next().begin);
}

} // namespace unleft::detail
