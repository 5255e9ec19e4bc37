#pragma once

#include <unleft/ext/pegtl_rules/graph.hpp>
#include <unleft/meta/sources.hpp>
#include <unleft/meta/types_source.hpp>

#include <string_view>
#include <type_traits>

// PEGTL's rules as the source of a grammar.
namespace unleft::detail {

/// The job that reads the rules, and names them one by one: their names can be long.
class peg_grammar_reading {
public:
    peg_graph graph;

    constexpr explicit peg_grammar_reading(const peg_node& root) : graph(root, peg_reading::grammar) {}

    constexpr const flat_grammar& grammar() const { return graph.g; }
    constexpr bool done() const { return next_ == 2 * graph.symbols.size || graph.g.problem; }

    constexpr long long next_cost() const {
        constexpr int for_a_symbol = 300;
        constexpr int for_a_character = 15;
        return for_a_symbol + (for_a_character * length(label().full_name));
    }

    constexpr void advance() {
        const symbol_id symbol = next_ - graph.symbols.size;
        if (symbol < 0) {
            names_.count(label());
        } else {
            names_.give(graph.g, symbol, label());
            if (symbol == graph.undefined)
                graph.g.problem.report(fault::undefined_name, graph.g.symbols[symbol].where,
                                       "`{0}` is declared, but not yet defined", "define it first",
                                       {graph.g.name(symbol)});
        }
        ++next_;
        if (done()) names_ = {};
    }

    constexpr void resume() {
        graph.g.symbols.own();
        names_.resume();
    }

    constexpr auto stored(auto& keep) { return keep(graph, names_); }

private:
    constexpr const type_label& label() const { return *graph.symbols[next_ % graph.symbols.size].node->label; }

    basic_printed_names<> names_;
    int next_ = 0; // it goes through the symbols twice
};

template <class Root>
struct peg_source {
    struct task {
        static constexpr auto start() { return peg_grammar_reading(peg_node_of<Root, peg_reading::grammar>::value); }
        static constexpr const peg_graph& graph() { return outcome<task>.graph; }
    };

    using root = peg_source;
    using types = peg_types<task, Root, peg_reading::grammar>;
    static constexpr notation written_in = notation::plain;
    static constexpr std::string_view text{};
    static constexpr const flat_grammar& value = grammar_from<task>();
    static constexpr const diagnostic& problem = value.problem;
};

/// A grammar needs a rule, even for one terminal.
template <class Rule>
using peg_start_rule =
    std::conditional_t<std::is_same_v<typename read_peg_rule<Rule, peg_reading::grammar>::bodies, peg::empty_list>,
                       peg::seq<Rule>, Rule>;

} // namespace unleft::detail
