#pragma once

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/grammar/limits.hpp>
#include <unleft/support/sparse_map.hpp>
#include <unleft/support/stored_types.hpp>

#include <cassert>
#include <type_traits>
#include <utility>

namespace unleft::detail {

/// What a rewrite did, for `unleft explain`.
enum class step_kind : unsigned char {
    changed,     // `rule` got the alternatives `first`, `count`, as part of the step before
    mentioned,   // `rule` is a further name for the step before
    order,       // the textbook algorithm begins, on the rules mentioned
    substitute,  // the rules mentioned are substituted into `rule`
    direct,      // the direct recursion of `rule` is removed
    drop_self,   // `rule` → `rule` is dropped
    split_empty, // empty derivations are split off
    collapse,    // the cycle of the rules mentioned is collapsed
    too_large,   // the textbook's answer for the rules mentioned is not kept
    factor,
    gather,      // the alternatives that are not recursive move into helper rules
    left_corner, // `rule` gets the left-corner transform
    levels,      // the precedence of the operators of `rule` becomes rules
    write_out,   // the rules mentioned are written out in `rule`, which is then factored
    reorder,     // alternatives are ordered for ordered choice
};

struct logged_step {
    step_kind kind;
    symbol_id rule;
    production_id first;
    int count;
};

/// Logs one step for all the rules whose alternatives are the productions from `first_new` on.
constexpr void log_changed_rules(const flat_grammar& g, step_kind kind, production_id first_new,
                                 buffer<logged_step>* log) {
    if (log == nullptr) return;
    log->push({kind, none, 0, 0});
    for (const symbol_id rule : g.rules)
        if (g.symbols[rule].first >= first_new)
            log->push({step_kind::changed, rule, g.symbols[rule].first, g.symbols[rule].count});
}

/// A grammar while it is rewritten, with its size and the size that it may reach.
struct working_grammar {
    flat_grammar g;
    bool no_empty_tails = false;
    int size = 0;
    int size_limit = 0;
    production_id first_new = 0;        // the productions before it were there when the work began
    buffer<logged_step>* log = nullptr; // at run time only

    // Scratch space by symbol, which is not stored with a job.
    sparse_map member_number;       // see rewrite/group_numbering.hpp
    sparse_map last_beginning_with; // for factoring: an alternative of the rule at hand
    sparse_map last_walk_at;        // for factoring: the last of the `walks` that met it at a left edge
    int walks = 0;

    constexpr working_grammar() = default;
    constexpr explicit working_grammar(flat_grammar grammar) : g(std::move(grammar)), first_new(g.productions.size) {
        g.symbols.own();
        size = g.productions.size == g.written ? g.items.size - g.written + g.rules.size : g.size_of(g.rules.all());
        size_limit = (std::is_constant_evaluated() ? limits::compile_time_growth : limits::growth) +
                     (limits::growth_factor * size);
    }

    constexpr bool is_replaced(symbol_id rule) const { return g.symbols.data[rule].first >= first_new; }

    constexpr void replace(symbol_id rule, const alternatives& replacement) {
        if (g.symbols.data[rule].count != 0) size -= g.size_of(rule);
        g.replace(rule, replacement.all());
        size += g.size_of(rule);
        if (log != nullptr) log->push({step_kind::changed, rule, g.symbols[rule].first, replacement.size});
    }

    constexpr void note(step_kind kind, symbol_id rule, slice<symbol_id> mentioned = {}) const {
        if (log == nullptr) return;
        log->push({kind, rule, 0, 0});
        for (const symbol_id other : mentioned) log->push({step_kind::mentioned, other, 0, 0});
    }

    /// Whether the grammar, with `more` symbols that are not in it yet, is within the limit.
    constexpr bool has_room(long long more = 0) const {
        return size + more <= size_limit && g.items.size / limits::items_per_symbol <= size_limit;
    }

    /// The same, but reports `rule` if not.
    constexpr bool require_room(symbol_id rule, long long more = 0) {
        if (has_room(more)) return true;
        while (g.symbols[rule].name == none) rule = g.symbols[rule].origin;
        g.problem.report(fault::result_too_large, g.symbols[rule].where,
                         "rewriting `{0}` would take the grammar past {1} symbols",
                         "use the method `automatic`; if that is the one in use, let fewer rules begin with each other",
                         {g.name(rule), view(decimal(static_cast<unsigned>(size_limit)))});
        return false;
    }

    constexpr auto stored(auto& keep) {
        member_number = last_beginning_with = last_walk_at = {};
        return keep(g);
    }
};

/// Remembers a working grammar, to undo a trial on one group of rules.
class checkpoint {
public:
    constexpr checkpoint(const working_grammar& w, slice<symbol_id> group)
        : group_(group), symbols_(w.g.symbols.size), productions_(w.g.productions.size), items_(w.g.items.size),
          size_(w.size), logged_(w.log == nullptr ? 0 : w.log->size) {
        for (const symbol_id member : group) members_.push(w.g.symbols[member]);
    }

    constexpr void restore(working_grammar& w) const {
        assert(w.g.productions.size >= productions_ && w.g.items.size >= items_ && "these only grow");
        for (int index = 0; index != group_.size; ++index) w.g.symbols[group_[index]] = members_[index];
        w.g.symbols.size = symbols_;
        w.g.productions.size = productions_;
        w.g.items.size = items_;
        w.size = size_;
        if (w.log != nullptr) w.log->size = logged_;
    }

private:
    slice<symbol_id> group_;
    buffer<symbol_entry> members_;
    int symbols_;
    int productions_;
    int items_;
    int size_;
    int logged_;
};

} // namespace unleft::detail
