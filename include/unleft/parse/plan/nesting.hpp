#pragma once

#include <unleft/parse/plan/program.hpp>
#include <unleft/support/digraph.hpp>

// Which calls count as nesting. A bracket should count once, however many rules lie between one and the next.
namespace unleft::detail {

/// An edge for each call or jump, labelled with its instruction.
constexpr digraph call_graph(const program& p, bool jumps_only) {
    digraph graph;
    for (int rule = 0, at = 0; rule != p.rules.size; graph.end_node(), ++rule) {
        for (const int end = p.code_of(rule + 1); at != end; ++at) {
            const operation what = p.code.data[at].what;
            if (what == operation::jump || (what == operation::call && !jumps_only))
                graph.add_edge(p.code.data[at].operand, at);
        }
    }
    return graph;
}

/// Numbers the nodes so that only an edge that closes a cycle leads to a number that is not higher.
constexpr buffer<int> reverse_postorder(const digraph& graph) {
    buffer<int> number(graph.size(), none);
    buffer<int> next_edge(graph.starts);
    int unnumbered = graph.size();
    number[0] = 0;
    for (buffer<int> path(1, 0); path.size != 0;) {
        const int node = path.data[path.size - 1];
        if (next_edge.data[node] == graph.starts.data[node + 1]) {
            number.data[path.data[--path.size]] = --unnumbered;
        } else if (const int target = graph.targets.data[next_edge.data[node]++]; number.data[target] == none) {
            number.data[target] = 0;
            path.push(target);
        }
    }
    return number;
}

/// A jump is a loop and does not nest, so a rule counts as early as any that it jumps to. Then every cycle with a
/// call in it has a call that leads back, and those are the ones that count.
constexpr void mark_recursion(program& p) {
    const digraph calls = call_graph(p, false);
    const buffer<int> number = reverse_postorder(calls);

    const digraph jumps = call_graph(p, true);
    const components loops = strongly_connected(jumps);
    buffer<int> earliest(loops.size(), p.rules.size);
    for (const int rule : loops.nodes) {
        int& own = earliest.data[loops.of.data[rule]];
        if (number.data[rule] < own) own = number.data[rule];
        for (int edge = jumps.starts.data[rule]; edge != jumps.starts.data[rule + 1]; ++edge)
            if (const int theirs = earliest.data[loops.of.data[jumps.targets.data[edge]]]; theirs < own) own = theirs;
    }

    const components cycles = strongly_connected(calls);
    p.code.own();
    for (int rule = 0; rule != p.rules.size; ++rule) {
        for (int edge = calls.starts.data[rule]; edge != calls.starts.data[rule + 1]; ++edge) {
            const int target = calls.targets.data[edge];
            instruction& call = p.code.data[calls.labels.data[edge]];
            const bool leads_back = call.what == operation::jump
                                        ? number.data[target] <= number.data[rule]
                                        : earliest.data[loops.of.data[target]] <= earliest.data[loops.of.data[rule]];
            call.is_recursive = leads_back && cycles.of.data[target] == cycles.of.data[rule];
            call.nests = call.is_recursive && call.what == operation::call;
        }
    }
}

/// Whether a loop in this context never takes the alternative.
constexpr bool excludes(const program& p, call_context context, int alternative) {
    const loop_context& loop = p.loop_contexts[context & p.loop_context_bits];
    if (p.alternatives[alternative].rank != 0) return p.alternatives[alternative].rank < loop.least_rank;
    for (int word = 0; word != p.restrictions.width; ++word)
        if ((p.predict[alternative][word] &
             ~(p.restrictions[loop.no_going_on][word] & p.restrictions[loop.no_going_on + 1][word])) != 0)
            return false;
    return true;
}

/// A run of infix operators is a list, however it groups, so their last operands do not count. Nor does an operand that
/// can hold only tighter operators outside brackets: such calls nest no deeper than there are levels.
constexpr void exempt_infix_operators(program& p, int loop, int rule) {
    for (int index = p.rules[loop].first; index != p.rules[loop].end - 1; ++index) {
        for (buffer<int> pending(1, p.alternatives[index].code); !pending.empty();) {
            int at = pending.pop();
            for (; p.code[at].what != operation::reduce && p.code[at].what != operation::end; ++at) {
                instruction& call = p.code[at];
                if (call.what == operation::jump && p.rules[call.operand].kind == role::piece)
                    for (int inner = p.rules[call.operand].first; inner != p.rules[call.operand].end; ++inner)
                        pending.push(p.alternatives[inner].code);
                if (!call.nests || call.operand != rule) continue;
                if (p.code[at + 1].what == operation::reduce || excludes(p, call.extra, index)) call.nests = false;
            }
        }
    }
}

} // namespace unleft::detail
