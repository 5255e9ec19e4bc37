#pragma once

#include <unleft/rewrite/working_grammar.hpp>
#include <unleft/support/sequence_table.hpp>
#include <unleft/top_down/beginnings.hpp>

#include <cassert>

namespace unleft::detail {

/// A rule with more alternatives, such as a list of keywords, is not written out.
inline constexpr int widest_written_out = 24;

/// Logs that some rules were written out in `rule`, which has added the helpers from `first_helper` on.
template <class Grammar>
constexpr void log_writing_out(const Grammar& g, step_kind kind, symbol_id rule, slice<symbol_id> written_out,
                               symbol_id first_helper, buffer<logged_step>& log) {
    log.push({kind, rule, 0, 0});
    for (const symbol_id other : written_out)
        if (other < first_helper) log.push({step_kind::mentioned, other, 0, 0});
    log.push({step_kind::changed, rule, g.symbols[rule].first, g.symbols[rule].count});
    for (symbol_id helper = first_helper; helper != g.symbols.size; ++helper)
        if (g.symbols[helper].count != 0)
            log.push({step_kind::changed, helper, g.symbols[helper].first, g.symbols[helper].count});
}

/// The rules that factoring adds, looked up by their alternatives. So where two loops are written out side by side,
/// the helper for their next turn is the one that is being built, and the loop closes.
///
/// `Grammar` is `flat_grammar`. It is a parameter, here and in the rest of this folder, so that only a program that
/// factors through rules compiles this.
template <class Grammar>
class helper_table {
public:
    struct helper {
        symbol_id rule;
        int key;            // of its alternatives as they were asked for
        bool is_new_choice; // false if they are part of an older rule, where they have been factored already
    };

    buffer<helper> helpers; // in the order of their symbols

    constexpr symbol_id rule_for(Grammar& g, beginnings<Grammar>& sets, const alternatives& bodies, symbol_id source,
                                 bool is_new_choice) {
        const int key = key_of(g, bodies);
        if (key == latest_.size) latest_.push(helpers.size);
        // A helper may have been forgotten since, or emptied because nothing used it.
        if (const int known = latest_[key];
            known < helpers.size && helpers[known].key == key && g.symbols[helpers[known].rule].count != 0)
            return helpers[known].rule;

        const symbol_id rule = g.add_primed(source, role::piece);
        assert((helpers.empty() || rule > helpers.back().rule) && "they are in the order of their symbols");
        latest_[key] = helpers.size;
        helpers.push({rule, key, is_new_choice});
        g.replace(rule, bodies.all());
        sets.learn(g, rule);
        return rule;
    }

    constexpr void forget_from(int index) { helpers.size = index; }

    constexpr void resume() {
        keys_.resume();
        latest_.own();
        helpers.own();
    }

    constexpr auto stored(auto& keep) { return keep(helpers, keys_, latest_); }

private:
    constexpr int key_of(const Grammar& g, const alternatives& bodies) {
        buffer<int> lengths_and_items;
        for (const production& p : bodies) {
            lengths_and_items.push(p.end - p.begin);
            lengths_and_items.append(g.body(p));
        }
        return keys_.intern(lengths_and_items.all());
    }

    sequence_table<> keys_;
    buffer<int> latest_; // by key: the last helper that was made for it
};

} // namespace unleft::detail
