// `unleft graph`: an edge from each rule to the rules that it can begin with.
#include <command/commands.hpp>
#include <command/output.hpp>
#include <command/reading/grammar_file.hpp>

#include <unleft/analysis/left_corners.hpp>

namespace unleft::command {
namespace {

using detail::symbol_id;

std::string node(const detail::flat_grammar& g, symbol_id rule) {
    std::string name = "\"";
    for (const char c : g.name(rule)) {
        if (c == '"' || c == '\\') name += '\\';
        name += c;
        if (c == '&') name += "amp;"; // Graphviz reads HTML's entities in any label
    }
    return name + '"';
}

} // namespace

int run_graph(const arguments& args) {
    const grammar_file file = load(args.files.front(), args);
    const detail::flat_grammar& g = file.grammar;
    const detail::left_corners corners = detail::find_left_corners(g);
    const detail::digraph groups = detail::members_in_order(g.rules.all(), corners);
    const detail::digraph& graph = corners.graph;

    write_result("digraph left_corners {\n    rankdir=LR;\n    node [shape=box, style=rounded];\n");
    for (const symbol_id rule : g.rules) {
        const bool is_recursive = !groups.successors(corners.parts.of[rule]).empty();
        write_result("    " + node(g, rule) + (is_recursive ? " [color=red, penwidth=2];\n" : ";\n"));
    }

    // Each edge is drawn once, and is dashed if it is there only behind something that can be empty.
    detail::buffer<symbol_id> drawn_from(g.symbols.size, detail::none);
    detail::buffer<symbol_id> at_edge_of(g.symbols.size, detail::none);
    for (const symbol_id rule : g.rules) {
        for (const detail::production& p : g.alternatives_of(rule))
            if (g.left_edge(p) != detail::none) at_edge_of[g.left_edge(p)] = rule;
        for (const symbol_id corner : graph.successors(rule)) {
            if (std::exchange(drawn_from[corner], rule) == rule) continue;
            write_result("    " + node(g, rule) + " -> " + node(g, corner));
            if (corners.parts.of[rule] == corners.parts.of[corner]) write_result(" [color=red, penwidth=2]");
            write_result(at_edge_of[corner] == rule ? ";\n" : " [style=dashed];\n");
        }
    }
    write_result("}\n");
    return status_fine;
}

} // namespace unleft::command
