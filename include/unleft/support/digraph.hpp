#pragma once

#include <unleft/support/buffer.hpp>

#include <utility>

namespace unleft::detail {

/// A directed graph on the nodes 0, 1, …, built node by node. Boost.Graph is not `constexpr`.
struct digraph {
    buffer<int> starts = buffer<int>(1, 0); // node n has the edges from starts[n] up to starts[n + 1]
    buffer<int> targets;
    buffer<int> labels;

    constexpr int size() const { return starts.size - 1; }
    constexpr slice<int> successors(int node) const { return targets.part(starts.data[node], starts.data[node + 1]); }

    /// Adds an edge from the node that the next `end_node` ends.
    constexpr void add_edge(int target, int label) {
        targets.push(target);
        labels.push(label);
    }
    constexpr void end_node() { starts.push(targets.size); }

    constexpr auto stored(auto& keep) { return keep(starts, targets, labels); }
};

/// Collects edges in any order.
class edge_list {
public:
    constexpr void add(int source, int target, int label) {
        sources_.push(source);
        targets_.push(target);
        labels_.push(label);
    }

    constexpr bool empty() const { return sources_.empty(); }

    /// Each node keeps its edges in the order in which they were added.
    constexpr digraph to_graph(int nodes) const {
        digraph graph{.starts = buffer<int>(nodes + 1, 0),
                      .targets = buffer<int>(sources_.size, 0),
                      .labels = buffer<int>(sources_.size, 0)};
        int* const starts = graph.starts.data;
        for (int edge = 0; edge != sources_.size; ++edge) ++starts[sources_.data[edge]];
        for (int node = 0; node != nodes; ++node) starts[node + 1] += starts[node];
        for (int edge = sources_.size - 1; edge >= 0; --edge) {
            const int position = --starts[sources_.data[edge]];
            graph.targets.data[position] = targets_.data[edge];
            graph.labels.data[position] = labels_.data[edge];
        }
        return graph;
    }

private:
    buffer<int> sources_;
    buffer<int> targets_;
    buffer<int> labels_;
};

/// The strongly connected components of a graph. No edge leads to a component with a higher number.
struct components {
    buffer<int> of;     // each node's component
    buffer<int> nodes;  // component after component
    buffer<int> starts; // component c has the nodes from starts[c] up to starts[c + 1]
    buffer<int> cyclic; // the components that hold a cycle, in ascending order

    constexpr int size() const { return starts.size - 1; }
    constexpr slice<int> members(int component) const {
        return nodes.part(starts.data[component], starts.data[component + 1]);
    }

    constexpr auto stored(auto& keep) { return keep(of, nodes, starts, cyclic); }
};

/// Tarjan's algorithm. It keeps its own stack, because a grammar may be one chain of 100,000 rules.
class component_search {
public:
    constexpr explicit component_search(const digraph& graph)
        : graph_(graph), number_(graph.size(), 0), lowest_(number_), next_edge_(graph.starts), path_(number_),
          open_(number_) {
        next_edge_.own();
        found_.of = buffer<int>(graph.size(), none);
        found_.nodes = number_;
        found_.starts.push(0);
        for (int node = 0; node != number_.size; ++node)
            if (number_.data[node] == 0) search_from(node);
    }

    constexpr components take() { return std::move(found_); }

private:
    constexpr void search_from(int root) {
        const int* const starts = graph_.starts.data;
        int* const lowest = lowest_.data;
        int depth = 0;
        enter(path_.data[0] = root);
        while (depth >= 0) {
            const int node = path_.data[depth];
            const int end = starts[node + 1];
            int edge = next_edge_.data[node];
            int target = none;
            for (; edge != end && number_.data[target = graph_.targets.data[edge]] != 0; ++edge)
                if (found_.of.data[target] == none && lowest[target] < lowest[node]) lowest[node] = lowest[target];
            if (edge != end) {
                next_edge_.data[node] = edge; // it is looked at again on the way back
                enter(path_.data[++depth] = target);
            } else {
                if (lowest[node] == number_.data[node]) close(node);
                --depth;
            }
        }
    }

    constexpr void enter(int node) { number_.data[open_.data[open_count_++] = node] = lowest_.data[node] = ++entered_; }

    constexpr void close(int root) {
        const int component = found_.starts.size - 1;
        const int before = closed_;
        for (int node = none; node != root;)
            found_.of.data[node = found_.nodes.data[closed_++] = open_.data[--open_count_]] = component;
        found_.starts.push(closed_);

        bool has_cycle = closed_ - before > 1;
        for (int edge = graph_.starts.data[root], end = graph_.starts.data[root + 1]; !has_cycle && edge != end; ++edge)
            has_cycle = graph_.targets.data[edge] == root;
        if (has_cycle) found_.cyclic.push(component);
    }

    const digraph& graph_;
    buffer<int> number_; // in the order of discovery, from 1
    buffer<int> lowest_;
    buffer<int> next_edge_;
    buffer<int> path_;
    buffer<int> open_;
    int open_count_ = 0;
    int entered_ = 0;
    int closed_ = 0;
    components found_;
};

constexpr components strongly_connected(const digraph& graph) {
    return component_search(graph).take();
}

} // namespace unleft::detail
