#pragma once

#include <unleft/grammar/end_search.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/grammar/witnesses.hpp>
#include <unleft/support/digraph.hpp>

#include <algorithm>
#include <vector>

// The headers of this folder, and the writers that use them, are for run time only.
namespace unleft::detail {

using symbol_list = std::vector<symbol_id>;

/// A value for each symbol or production.
template <class T>
class numbered {
public:
    explicit numbered(int count, const T& value = {}) : values_(static_cast<std::size_t>(count), value) {}
    decltype(auto) operator[](int index) { return values_[static_cast<std::size_t>(index)]; }
    decltype(auto) operator[](int index) const { return values_[static_cast<std::size_t>(index)]; }

private:
    std::vector<T> values_;
};

/// The body without its markers.
inline symbol_list symbols_in(const flat_grammar& g, const production& p) {
    symbol_list symbols;
    for (const item it : g.body(p))
        if (it >= 0) symbols.push_back(it);
    return symbols;
}

inline bool is_added(const flat_grammar& g, symbol_id symbol) {
    return g.symbols[symbol].kind >= role::whole;
}

/// Whether a rule of `before` has other alternatives in `after`, which was made from it.
inline bool has_changed(const flat_grammar& before, const flat_grammar& after, symbol_id rule) {
    return !std::ranges::equal(
        before.alternatives_of(rule), after.alternatives_of(rule),
        [&](const production& p, const production& q) { return symbols_in(before, p) == symbols_in(after, q); });
}

/// Which helper rules a text shows as brackets.
enum class folding : unsigned char { nothing, brackets, brackets_and_loops };

/// A rule as a text shows it.
struct rule_shape {
    role kind = role::rule;          // or the kind of bracket that is around `bodies`
    std::vector<symbol_list> bodies; // without the empty one and the recursion that the bracket stands for
    symbol_id loop = none;           // in A → β A' | γ A', the A' that follows all of `bodies`
    bool is_inline = false;          // it is written where it is used, and has no name
};

/// Turns helper rules back into brackets, and tails into loops. A rewrite may have changed a helper, so its
/// alternatives decide what it becomes, not its role.
class rule_shapes {
public:
    rule_shapes(const flat_grammar& g, folding how) : g_(g), shapes_(g.symbols.size) {
        const witnesses nullable = find_nullable(g);
        end_search ends(g, nullable);
        for (const symbol_id rule : g.rules) {
            for (const production& p : g.alternatives_of(rule)) shapes_[rule].bodies.push_back(symbols_in(g, p));
            if (how != folding::nothing && (g.is_bracket(rule) || (how != folding::brackets && is_added(g, rule))))
                fold(rule, ends);
        }
        for (const symbol_id rule : g.rules) {
            if (g.symbols[rule].kind == role::plus && shapes_[rule].kind == role::group) fold_plus(shapes_[rule]);
            if (shapes_[rule].kind == role::rule) pull_out_loop(shapes_[rule]);
        }
        choose_inline();
    }

    const rule_shape& operator[](symbol_id symbol) const { return shapes_[symbol]; }

    /// The helpers with a name that the text of `rule` leads to, less those that an earlier call has given.
    symbol_list take_helpers_of(symbol_id rule) {
        symbol_list reached{rule};
        for (std::size_t next = 0; next != reached.size(); ++next)
            for (const symbol_id used : uses_in(reached[next])) {
                if (g_.symbols[used].kind <= role::rule || is_taken_[used]) continue;
                is_taken_[used] = true;
                reached.push_back(used);
            }
        std::erase_if(reached, [&](symbol_id symbol) { return symbol == rule || shapes_[symbol].is_inline; });
        return reached;
    }

    /// Each written rule followed by its helpers, from the start symbol on.
    symbol_list take_all_rules() {
        symbol_list written{g_.start};
        for (const symbol_id rule : g_.rules)
            if (g_.symbols[rule].kind == role::rule && rule != g_.start) written.push_back(rule);
        symbol_list all;
        for (const symbol_id rule : written) {
            all.push_back(rule);
            for (const symbol_id helper : take_helpers_of(rule)) all.push_back(helper);
        }
        return all;
    }

    /// Whether the helper is part of a text that `take_helpers_of` was asked about.
    bool is_taken(symbol_id helper) const { return is_taken_[helper]; }

private:
    /// Past these a bracket gets a name, or copies of copies could make the text exponentially long.
    static constexpr int longest_copied = 60;
    static constexpr int deepest = 40;

    static bool all_end_in(const std::vector<symbol_list>& bodies, symbol_id last) {
        return std::ranges::all_of(bodies,
                                   [&](const symbol_list& body) { return !body.empty() && body.back() == last; });
    }

    static std::vector<symbol_list> without_last(std::vector<symbol_list> bodies) {
        for (symbol_list& body : bodies) body.pop_back();
        return bodies;
    }

    /// ANTLR refuses a loop over the end of the input.
    void fold(symbol_id rule, end_search& ends) {
        rule_shape& shape = shapes_[rule];
        const role written = g_.symbols[rule].kind;
        std::vector<symbol_list> filled = shape.bodies;
        const bool can_be_empty = std::erase(filled, symbol_list{}) != 0 && !filled.empty();
        const auto meets_end = [&](const production& p) { return ends.finds_end_in(p); };
        if (can_be_empty && all_end_in(filled, rule) && std::ranges::none_of(g_.alternatives_of(rule), meets_end))
            shape = {.kind = role::star, .bodies = without_last(filled)};
        else if (can_be_empty && written != role::whole && (written != role::group || shape.bodies.back().empty()))
            shape = {.kind = role::option, .bodies = filled};
        else if (g_.is_bracket(rule))
            shape.kind = role::group;
    }

    void fold_plus(rule_shape& shape) const {
        if (shape.bodies.front().empty()) return;
        const symbol_id star = shape.bodies.front().back();
        if (shapes_[star].kind == role::star && all_end_in(shape.bodies, star) &&
            without_last(shape.bodies) == shapes_[star].bodies)
            shape = {.kind = role::plus, .bodies = shapes_[star].bodies};
    }

    void pull_out_loop(rule_shape& shape) const {
        if (shape.bodies.size() < 2 || shape.bodies.front().empty()) return;
        const symbol_id last = shape.bodies.front().back();
        if (is_added(g_, last) && shapes_[last].kind == role::star && all_end_in(shape.bodies, last))
            shape = {.kind = role::rule, .bodies = without_last(shape.bodies), .loop = last};
    }

    symbol_list uses_in(symbol_id rule) const {
        symbol_list uses;
        for (const symbol_list& body : shapes_[rule].bodies) uses.insert(uses.end(), body.begin(), body.end());
        if (shapes_[rule].loop != none) uses.push_back(shapes_[rule].loop);
        return uses;
    }

    void choose_inline() {
        numbered<int> uses(g_.symbols.size);
        digraph nesting;
        for (symbol_id symbol = 0; symbol != g_.symbols.size; nesting.end_node(), ++symbol)
            for (const symbol_id used : uses_in(symbol)) {
                ++uses[used];
                if (shapes_[used].kind != role::rule) nesting.add_edge(used, 0);
            }
        const components parts = strongly_connected(nesting);
        numbered<bool> is_cyclic(parts.size());
        for (const int part : parts.cyclic) is_cyclic[part] = true;

        numbered<long long> size(g_.symbols.size, 1); // where it is used
        numbered<int> depth(g_.symbols.size);
        for (int part = 0; part != parts.size(); ++part) { // inner brackets come first
            const symbol_id rule = parts.members(part)[0];
            if (is_cyclic[part] || shapes_[rule].kind == role::rule) continue;
            long long total = 0;
            int inner = 0;
            for (const symbol_id used : uses_in(rule)) {
                total += size[used];
                inner = std::max(inner, depth[used]);
            }
            if ((uses[rule] > 1 && total > longest_copied) || inner == deepest) continue;
            shapes_[rule].is_inline = true;
            size[rule] = total + 1;
            depth[rule] = inner + 1;
        }
    }

    const flat_grammar& g_;
    numbered<rule_shape> shapes_;
    numbered<bool> is_taken_{g_.symbols.size};
};

} // namespace unleft::detail
