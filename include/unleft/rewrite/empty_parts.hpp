#pragma once

#include <unleft/analysis/left_corners.hpp>
#include <unleft/rewrite/direct_recursion.hpp>
#include <unleft/rewrite/working_grammar.hpp>

// Empty derivations can hide recursion before it (A → N A x) and turn it into a cycle after it (A → A N).
// Everything here reads productions that are symbols and then markers. As written, each has one marker.
// Among levels of precedence, a unit production may have none, and any other may have more.
namespace unleft::detail {

/// Where the markers at the end of `p` begin.
constexpr int end_of_symbols(const flat_grammar& g, const production& p) {
    int at = p.end;
    while (at != p.begin && g.items.data[at - 1] < 0) --at;
    return at;
}

/// The groups that the direct rewrite and the left-corner transform cannot take as they are.
struct troubles {
    buffer<int> is_troubled; // by component of the left-corner graph
    components cycles;       // of the graph with an edge from A to B if A derives just B; empty if it has no edge
    bool any = false;

    constexpr bool in_one_cycle(symbol_id a, symbol_id b) const {
        return !cycles.of.empty() && cycles.of[a] == cycles.of[b];
    }

    constexpr auto stored(auto& keep) { return keep(is_troubled, cycles); }
};

/// Where the nullable items at the end of `p` begin.
constexpr int nullable_from(const flat_grammar& g, const left_corners& corners, const production& p) {
    int at = p.end;
    while (at != p.begin && (g.items.data[at - 1] < 0 || corners.nullable.data[g.items.data[at - 1]] != none)) --at;
    return at;
}

/// Adds an edge to each member of the head's group that `p` derives alone.
/// Returns whether a member stands behind a nullable prefix.
constexpr bool look_for_members(const flat_grammar& g, const left_corners& corners, const production& p,
                                edge_list& derives_alone) {
    const int rest = nullable_from(g, corners, p);
    bool is_hidden = false;
    for (int at = p.begin; at != p.end && g.items.data[at] >= 0; ++at) {
        const symbol_id symbol = g.items.data[at];
        if (corners.parts.of.data[symbol] == corners.parts.of.data[p.head]) {
            is_hidden = at != p.begin;
            if (at + 1 >= rest && (at != p.begin || !is_self_loop(g, p))) derives_alone.add(p.head, symbol, 0);
        }
        if (corners.nullable.data[symbol] == none) break;
    }
    return is_hidden;
}

constexpr troubles find_troubles(const flat_grammar& g, const left_corners& corners) {
    troubles found{.is_troubled = buffer<int>(corners.parts.size(), 0), .cycles = {}};
    const int* const group_of = corners.parts.of.data;
    edge_list derives_alone;
    for (const int group : corners.groups()) {
        for (const symbol_id rule : corners.parts.members(group)) {
            for (int edge = corners.graph.starts.data[rule], last = none; edge != corners.graph.starts.data[rule + 1];
                 ++edge) {
                if (group_of[corners.graph.targets.data[edge]] != group || corners.graph.labels.data[edge] == last)
                    continue;
                last = corners.graph.labels.data[edge];
                if (look_for_members(g, corners, g.productions.data[last], derives_alone))
                    found.any = (found.is_troubled[group] = 1) != 0;
            }
        }
    }
    if (derives_alone.empty()) return found;
    found.cycles = strongly_connected(derives_alone.to_graph(g.symbols.size));
    for (const int cycle : found.cycles.cyclic) found.is_troubled[group_of[found.cycles.members(cycle)[0]]] = 1;
    found.any = found.any || !found.cycles.cyclic.empty();
    return found;
}

/// Not 0 for each symbol that derives more than the empty sentence.
constexpr buffer<int> find_nonempty(const flat_grammar& g, const left_corners& corners) {
    buffer<int> can(g.symbols.size, 1);
    edge_list occurs_in;
    for (const symbol_id rule : g.rules) {
        if (!corners.is_nullable(rule)) continue;
        can[rule] = 0;
        for (const production& p : g.alternatives_of(rule))
            for (const symbol_id symbol : g.body(prefix(p, g.length(p)))) occurs_in.add(symbol, rule, 0);
    }
    const digraph users = occurs_in.to_graph(g.symbols.size);
    buffer<symbol_id> pending;
    for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
        if (can.data[symbol] != 0 && users.starts.data[symbol] != users.starts.data[symbol + 1]) pending.push(symbol);
    while (!pending.empty())
        for (const symbol_id user : users.successors(pending.pop()))
            if (can[user]++ == 0) pending.push(user);
    return can;
}

/// Rewrites troubled groups so that each alternative begins with a symbol that is not nullable.
/// A nullable member becomes A → A⁺ | ε, where the copy A⁺ derives the rest of its language.
/// In a cycle, A → B γ with γ nullable becomes A → B γ⁺ | B, so that only unit productions are left to collapse.
class empty_splitter {
public:
    constexpr empty_splitter(working_grammar& w, const left_corners& corners, const troubles& found)
        : w_(w), g_(w.g), corners_(corners), troubles_(found), as_written_(w.g.symbols.all()),
          can_be_nonempty_(find_nonempty(w.g, corners)), copy_of_(w.g.symbols.size, none) {}

    constexpr void split_all() {
        w_.note(step_kind::split_empty, none);
        for (const symbol_id rule : g_.rules) {
            if (troubles_.is_troubled[corners_.parts.of[rule]] == 0) continue;
            if (corners_.is_nullable(rule))
                split_nullable(rule);
            else
                define_nonempty(rule, rule);
        }
        for (int next = 0; next != copied_.size; ++next) define_nonempty(copy_of_[copied_[next]], copied_[next]);
    }

    /// The symbol for the nonempty sentences of `symbol`, or `none` if it has none.
    constexpr symbol_id nonempty(symbol_id symbol) {
        if (!corners_.is_nullable(symbol)) return symbol;
        if (can_be_nonempty_[symbol] != 0 && copy_of_[symbol] == none) {
            copy_of_[symbol] = g_.add_primed(symbol, role::whole);
            copied_.push(symbol);
        }
        return copy_of_[symbol];
    }

private:
    /// Suffixes longer than this are shared through a helper rule, or size would grow with the square of a body.
    static constexpr int longest_copied = 3;

    /// What is behind a position in a body, in three forms.
    struct suffix {
        production any;
        production emptied;  // markers that derive it as empty
        production nonempty; // it without its empty derivations
        bool has_nonempty;
    };

    /// The marker that builds the fixed empty tree of a nullable symbol.
    constexpr item empty_tree(symbol_id symbol) {
        item last = symbol;
        while (last >= 0) last = g_.items[g_.productions[corners_.nullable[last]].end - 1];
        return g_.add_marker({.production = ~last, .skipped = g_.written_body(~last).size});
    }

    constexpr void split_nullable(symbol_id rule) {
        const production empty = g_.empty_production(rule);
        alternatives both;
        if (const symbol_id copy = nonempty(rule); copy != none) both.push(g_.joined(empty, copy));
        both.push(g_.joined(empty, empty_tree(rule)));
        w_.replace(rule, both);
    }

    constexpr void define_nonempty(symbol_id target, symbol_id source) {
        alternatives result;
        for (int index = 0; index != as_written_[source].count && w_.require_room(source); ++index)
            split_by_first_nonempty(production(g_.productions[as_written_[source].first + index]), result);
        w_.replace(target, result);
    }

    /// The markers of `p`, for when all but its last `values` symbols are empty and left out.
    constexpr production markers_for_last(const production& p, int values) {
        const int begin = g_.items.size;
        for (int at = end_of_symbols(g_, p); at != p.end; ++at)
            g_.items.push(skipping_missing(g_, g_.items[at], values));
        return g_.body_since(begin, p);
    }

    /// X1 X2 … Xn  becomes  X1⁺ X2 … Xn | X2⁺ … Xn | …, as far as the symbols are nullable.
    constexpr void split_by_first_nonempty(const production& p, alternatives& result) {
        const int first_result = result.size;
        const int marker_at = end_of_symbols(g_, p);
        const int length = g_.length(p);
        const auto marked = [&](const production& body, int at) {
            return g_.joined(body, markers_for_last(p, length - (at - p.begin)));
        };
        const int unsplit = end_of_split(p);
        const int cycle_at = first_in_cycle(p, unsplit);
        if (unsplit != marker_at && nullable_from(g_, corners_, p) > unsplit && stays_nullable(p, unsplit))
            result.push(marked(after(prefix(p, marker_at - p.begin), unsplit - p.begin), unsplit));

        suffix rest{.any = prefix(p, 0), .emptied = prefix(p, 0), .nonempty = prefix(p, 0), .has_nonempty = false};
        if (cycle_at == none) rest.any = after(prefix(p, marker_at - p.begin), unsplit - p.begin);
        for (int at = cycle_at == none ? unsplit - 1 : marker_at - 1; at >= p.begin && w_.has_room(); --at) {
            const symbol_id symbol = g_.items[at];
            const symbol_id first = at < unsplit ? nonempty(symbol) : none;
            if (first != none && cycle_at != none && at >= cycle_at && troubles_.in_one_cycle(p.head, symbol)) {
                result.push(marked(g_.joined(first, rest.emptied), at));
                if (rest.has_nonempty) result.push(marked(g_.joined(first, rest.nonempty), at));
            } else if (first != none) {
                result.push(marked(g_.joined(first, rest.any), at));
            }
            if (cycle_at != none && at > cycle_at) extend_split_forms(rest, symbol, p.head);
            if (at != p.begin) rest.any = g_.joined(symbol, rest.any);
            if (at > p.begin + 1 && g_.length(rest.any) > longest_copied)
                rest.any = shared(p.head, alternatives(1, rest.any));
        }
        result.reverse(first_result);
    }

    /// Symbols are split up to the last member that the left edge reaches, and on while the rest is nullable.
    constexpr int end_of_split(const production& p) const {
        const int rest = nullable_from(g_, corners_, p);
        if (rest == p.begin) return end_of_symbols(g_, p);
        int end = p.begin;
        for (int at = p.begin; at != rest; ++at) {
            if (corners_.parts.of[g_.items[at]] == corners_.parts.of[p.head]) end = at + 1;
            if (!corners_.is_nullable(g_.items[at])) break;
        }
        return end;
    }

    constexpr bool stays_nullable(const production& p, int end) const {
        return end == p.begin || corners_.is_nullable(g_.items[end - 1]);
    }

    /// The first position before `end` whose symbol the head derives alone and is in a cycle with, or `none`.
    constexpr int first_in_cycle(const production& p, int end) const {
        const int rest = nullable_from(g_, corners_, p);
        for (int at = rest > p.begin ? rest - 1 : p.begin; at < end; ++at)
            if (troubles_.in_one_cycle(p.head, g_.items[at])) return at;
        return none;
    }

    /// (Y γ)⁺ is Y⁺ γ | γ⁺.
    constexpr void extend_split_forms(suffix& rest, symbol_id symbol, symbol_id head) {
        alternatives ways;
        if (const symbol_id copy = nonempty(symbol); copy != none) ways.push(g_.joined(copy, rest.any));
        if (rest.has_nonempty) ways.push(g_.joined(empty_tree(symbol), rest.nonempty));
        rest.has_nonempty = !ways.empty();
        if (rest.has_nonempty) rest.nonempty = ways.size == 1 ? ways[0] : shared(head, ways);
        rest.emptied = g_.joined(empty_tree(symbol), rest.emptied);
    }

    constexpr production shared(symbol_id head, const alternatives& bodies) {
        const symbol_id helper = g_.add_primed(head, role::piece);
        w_.replace(helper, bodies);
        return g_.joined(prefix(bodies[0], 0), helper);
    }

    working_grammar& w_;
    flat_grammar& g_;
    const left_corners& corners_;
    const troubles& troubles_;
    buffer<symbol_entry> as_written_;
    buffer<int> can_be_nonempty_;
    buffer<symbol_id> copy_of_;
    buffer<symbol_id> copied_;
};

} // namespace unleft::detail
