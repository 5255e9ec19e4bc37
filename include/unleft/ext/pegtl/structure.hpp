#pragma once

#include <unleft/ext/pegtl/blanks.hpp>
#include <unleft/ext/pegtl/terminals.hpp>

#include <string_view>
#include <type_traits>
#include <utility>

// What PEGTL's `parse_tree` and `coverage` must know of the rules inside a `rule_for`. They learn it from `subs_t`.
namespace unleft::detail {

template <class Leaf>
struct peg_probe;

/// Stands for the heads, which need not be PEGTL rules, and is replayed around the start rule. It is its own part, as
/// a recursive rule is. So `parse_tree` expects nodes below it, and drops them if an enclosing rule fails.
template <class Config, symbol_id Start>
struct peg_heads {
    using rule_t = peg_heads;
    using subs_t = peg::type_list<peg_heads>;
};

template <class Heads, class Blanks, class... Leaves>
auto peg_parts(peg::type_list<Leaves...>)
    -> std::conditional_t<std::is_void_v<Blanks>, peg::type_list<Leaves..., peg_probe<Leaves>..., Heads>,
                          peg::type_list<Leaves..., Blanks, peg_probe<Leaves>..., peg_probe<Blanks>, Heads>>;

/// Each of the author's rules, with each rule and terminal that can stand directly under it in a tree.
struct branch_list {
    struct branch {
        symbol_id head;
        symbol_id child;
    };

    buffer<branch> branches;

    constexpr explicit branch_list(const flat_grammar& g) {
        buffer<symbol_id> last_seen_under(g.symbols.size, none);
        for (const symbol_id head : g.rules) {
            if (g.is_bracket(head)) continue;
            for (buffer<symbol_id> pending(1, head); !pending.empty();) {
                for (const production& p : g.alternatives_of(pending.pop())) {
                    for (const item child : g.body(p)) {
                        if (child < 0 || std::exchange(last_seen_under[child], head) == head) continue;
                        if (g.is_bracket(child))
                            pending.push(child);
                        else
                            branches.push({head, child});
                    }
                }
            }
        }
    }

    constexpr auto stored(auto& keep) { return keep(branches); }
};

template <class Source>
struct branches_task {
    static constexpr ready<branch_list> start() { return {branch_list(Source::value)}; }
    static constexpr const branch_list& get() { return outcome<branches_task>.value; }
};

/// What `coverage` calls a symbol.
template <class Config, symbol_id Symbol>
std::string_view peg_name_of() {
    using source = typename Config::source;
    if constexpr (source::value.is_terminal(Symbol))
        return peg::demangle<typename decltype(find_peg_leaf<Config, Symbol>())::type>();
    else
        return peg::demangle<type_of_item<source, Symbol>>();
}

/// `coverage` counts only the rules and branches that it has been told of, and throws at any other.
template <class Config, symbol_id Start, class Map, symbol_id... Symbol>
void add_heads_to_coverage(Map& map, std::integer_sequence<symbol_id, Symbol...> /*all symbols*/) {
    using source = typename Config::source;
    constexpr symbol_id start = Start == none ? source::value.start : Start;
    const std::string_view names[] = {peg_name_of<Config, Symbol>()...};
    map[peg::demangle<peg_heads<Config, Start>>()].branches[names[start]];
    map[names[start]];
    for (const auto& [head, child] : static_tables<branches_task<source>>::value.branches) {
        map[names[head]].branches[names[child]];
        map[names[child]];
        map[peg::demangle<peg_heads<Config, Start>>()].branches[names[head]]; // where it is if it fails
        if constexpr (!std::is_void_v<peg_blanks_of<Config>>)
            map[names[head]].branches[peg::demangle<peg_blanks_of<Config>>()];
    }
}

} // namespace unleft::detail

namespace TAO_PEGTL_NAMESPACE::internal {

template <class Config, unleft::detail::symbol_id Start>
inline constexpr bool enable_control<unleft::detail::peg_heads<Config, Start>> = false;

template <class Rule>
struct coverage_insert;

template <class Config, unleft::detail::symbol_id Start>
struct coverage_insert<unleft::detail::peg_heads<Config, Start>> {
    static void visit(auto& map) {
        unleft::detail::add_heads_to_coverage<Config, Start>(
            map, unleft::detail::indices<Config::source::value.symbols.size>{});
    }
};

} // namespace TAO_PEGTL_NAMESPACE::internal
