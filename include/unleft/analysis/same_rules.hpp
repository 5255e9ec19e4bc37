#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/notation/plain/spelling.hpp>
#include <unleft/support/job.hpp>

namespace unleft::detail {

/// The job that tells whether two grammars have the same start symbol and the same set of productions.
/// Symbols are compared by kind and printed name.
///
/// `Grammar` is `flat_grammar`. It is a parameter so that only a program that compares grammars compiles this.
template <class Grammar>
class rule_comparison {
public:
    bool same = true;

    constexpr rule_comparison(const Grammar& left, const Grammar& right) : sides_{&left, &right} {}

    constexpr bool done() const { return !same || side_ == 2; }
    constexpr long long next_cost() const {
        return costs::entry_to_compare * smaller(per_step, sides_[side_]->items.size + sides_[side_]->symbols.size);
    }

    constexpr void advance() {
        const Grammar& g = *sides_[side_];
        for (int work = 0; work < per_step; ++work) {
            if (number_of_.size < g.symbols.size) {
                number_next_symbol(g);
            } else if (rule_ < g.rules.size) {
                work += enter_next_production(g) / 4;
            } else {
                return end_side(g);
            }
        }
    }

    constexpr void resume() { seen_on_.own(); }

    constexpr auto stored(auto& keep) { return keep(symbols_, productions_, number_of_, seen_on_); }

private:
    static constexpr int per_step = 256; // so that a step fits in a stage

    constexpr void number_next_symbol(const Grammar& g) {
        const symbol_id symbol = number_of_.size;
        text_buffer key(1, g.is_rule(symbol) ? 'R' : 'T');
        if (g.is_rule(symbol))
            write_rule_name(key, g.name(symbol));
        else
            key << g.name(symbol);
        number_of_.push(symbols_.intern(view(key)));
    }

    /// A production's key is the numbers of its symbols, three bytes each. Returns the count of its items.
    constexpr int enter_next_production(const Grammar& g) {
        const slice<production> rule = g.alternatives_of(g.rules[rule_]);
        const production& p = rule[alternative_];
        text_buffer key;
        for (int at = p.begin - 1; at != p.end; ++at) {
            const item it = at < p.begin ? p.head : g.items.data[at];
            if (it < 0) continue;
            const int number = number_of_.data[it];
            const char bytes[] = {static_cast<char>(number % 256), static_cast<char>(number / 256 % 256),
                                  static_cast<char>(number / 65536)};
            key.append({.data = bytes, .size = 3});
        }
        const name_id entry = productions_.intern(view(key));
        if (entry == seen_on_.size) seen_on_.push(0);
        seen_on_[entry] |= side_ + 1;
        if (++alternative_ == rule.size) {
            alternative_ = 0;
            ++rule_;
        }
        return p.end - p.begin;
    }

    constexpr void end_side(const Grammar& g) {
        if (side_++ == 0) {
            start_ = number_of_[g.start];
            number_of_ = {};
            rule_ = 0;
            return;
        }
        same = start_ == number_of_[g.start];
        for (const int sides : seen_on_) same = same && sides == 3;
    }

    const Grammar* sides_[2]; // NOLINT(modernize-use-default-member-init): the constructor sets it
    name_table symbols_;
    name_table productions_;
    buffer<int> number_of_; // by symbol of the current side
    buffer<int> seen_on_;   // by production: a bit for each side
    int side_ = 0;
    int rule_ = 0;
    int alternative_ = 0;
    int start_ = none;
};

template <class Grammar>
constexpr bool same_rules(const Grammar& left, const Grammar& right) {
    return finished(rule_comparison(left, right)).same;
}

} // namespace unleft::detail
