#pragma once

#include <unleft/parse/actions/arguments.hpp>
#include <unleft/parse/actions/value_types.hpp>
#include <unleft/support/digraph.hpp>

#include <string_view>
#include <type_traits>
#include <utility>

// A production without an action passes its one value on. That is right for `( e )`, `e ;` and `'print' e`. It is wrong
// for an operator such as `- e`, where one rule would give the same value with the operator as without it.
namespace unleft::detail {

/// An edge leads from a symbol to each rule that passes its value on by a unit production.
template <class Config>
struct unit_parents_task {
    static constexpr ready<digraph> start() {
        const flat_grammar& g = Config::source::value;
        edge_list edges;
        for (production_id id = 0; id != g.written; ++id)
            if (const production& p = g.productions.data[id];
                p.end - p.begin == 2 && bound<Config>.action_of.data[id] == none)
                edges.add(g.items.data[p.begin], p.head, id);
        return {edges.to_graph(g.symbols.size)};
    }
};

constexpr bool have_common_ancestor(const digraph& parents, symbol_id one, symbol_id other) {
    buffer<int> reached_from(parents.size(), none);
    for (const symbol_id first : {one, other}) {
        for (buffer<symbol_id> pending(1, first); !pending.empty();) {
            const symbol_id symbol = pending.pop();
            const symbol_id earlier = std::exchange(reached_from[symbol], first);
            if (earlier != none && earlier != first) return true;
            if (earlier == none) pending.append(parents.successors(symbol));
        }
    }
    return one == other;
}

/// The one value of a production, and the terminals without a value around it.
struct operand_shape {
    symbol_id operand = none;
    int signs_before = 0;
    int signs_after = 0;
    bool has_optional_sign = false;
    bool has_error = false; // yacc's

    /// `has_value` tells for each child whether it has one.
    constexpr operand_shape(const flat_grammar& g, const binding& bindings, production_id id, const bool* has_value) {
        for (const symbol_id symbol : g.written_body(id)) {
            if (*has_value++) {
                operand = symbol;
            } else if (symbol == g.error) {
                has_error = true;
            } else if (is_sign(g, bindings, symbol)) {
                ++(operand == none ? signs_before : signs_after);
                has_optional_sign =
                    has_optional_sign || g.symbols[symbol].kind == role::option || g.symbols[symbol].kind == role::star;
            }
        }
    }

    /// As many signs on each side are brackets.
    constexpr bool has_operator() const { return !has_error && signs_before != signs_after; }

private:
    static constexpr bool is_separator(const flat_grammar& g, symbol_id terminal) {
        const std::string_view text = own_text(g, terminal);
        return terminal == g.end || text == ";" || text == "," || text == "\n" || text == "\r\n";
    }

    static constexpr bool is_sign(const flat_grammar& g, const binding& bindings, symbol_id symbol) {
        if (g.is_terminal(symbol)) return !is_separator(g, symbol);
        if (!g.is_bracket(symbol) || bindings.is_literal[symbol] == 0) return false;
        for (const production& p : g.alternatives_of(symbol))
            for (const symbol_id terminal : g.body(element_of(g, p)))
                if (!is_separator(g, terminal)) return true;
        return false;
    }
};

template <class Lexer, production_id Id>
inline constexpr operand_shape shape_of(grammar_of<Lexer>, binding_of<Lexer>, Id,
                                        argument_plan<Lexer, Id, false>::has_value);

/// For a production without an action, which has the `Values`.
template <class Lexer, production_id Id, class Values>
constexpr bool drops_operator() {
    if constexpr (Values::size != 1 || grammar_of<Lexer>.written_body(Id).size == 1)
        return false;
    else if constexpr (!shape_of<Lexer, Id>.has_operator())
        return false;
    else
        return shape_of<Lexer, Id>.has_optional_sign ||
               have_common_ancestor(outcome<unit_parents_task<typename Lexer::configuration>>.value,
                                    grammar_of<Lexer>.productions[Id].head, shape_of<Lexer, Id>.operand);
}

} // namespace unleft::detail
