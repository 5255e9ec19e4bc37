#pragma once

#include <initializer_list>
#include <map>
#include <string>
#include <vector>

// Both sides get the same tokens, as numbers, and build the same tree with the same function.

using sentence = std::vector<int>;

/// Each node is its production, its number of children, and those children: nodes or tokens.
inline std::vector<int> nodes;

inline int add_node(int production, std::initializer_list<int> children) {
    const int node = static_cast<int>(nodes.size());
    nodes.push_back(production);
    nodes.push_back(static_cast<int>(children.size()));
    for (const int child : children) nodes.push_back(child);
    return node;
}

/// What the generated files tell the benchmark about one race.
struct race {
    std::string tokens_file;
    std::map<std::string, int> token_numbers;
    bool (*by_unleft)(const sentence&) = nullptr;
    bool (*by_bison)(const sentence&) = nullptr;
};

inline race& race_named(const std::string& name) {
    static std::map<std::string, race> races;
    return races[name];
}
