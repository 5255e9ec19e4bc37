#pragma once

#include <command/writing/rule_shapes.hpp>

#include <algorithm>
#include <vector>

namespace unleft::detail {

/// An alternative that consists of whole written ones: each of the `parts` stands in place of the first symbol of the
/// next, and the `tails` follow them.
struct substitution_chain {
    symbol_id holder = none; // the rule that has it
    std::vector<production_id> parts;
    symbol_list tails;
};

/// Follows the markers of `p`, which is in `after`. There are no parts if a rewrite has done more than substitute.
inline substitution_chain chain_of(const flat_grammar& before, const flat_grammar& after, const production& p) {
    substitution_chain chain;
    chain.holder = p.head;
    symbol_list whole;
    for (const item it : after.body(p)) {
        if (it >= 0) continue;
        const marker m = after.marker_of(it);
        if (m.skipped != 0 || m.production >= before.written) return {};
        const symbol_list body = symbols_in(before, before.productions[m.production]);
        const bool is_first = chain.parts.empty();
        if (!is_first && (body.empty() || body.front() != before.productions[chain.parts.back()].head)) return {};
        whole.insert(whole.end(), body.begin() + (is_first ? 0 : 1), body.end());
        chain.parts.push_back(m.production);
    }
    const symbol_list symbols = symbols_in(after, p);
    const auto [unmatched, rest] = std::ranges::mismatch(whole, symbols);
    chain.tails.assign(rest, symbols.end());
    const auto is_tail = [&](symbol_id symbol) { return after.symbols[symbol].kind == role::tail; };
    if (unmatched != whole.end() || !std::ranges::all_of(chain.tails, is_tail)) return {};
    return chain;
}

} // namespace unleft::detail
