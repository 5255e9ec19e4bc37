#pragma once

#include <unleft/parse/results/result.hpp>
#include <unleft/parse/results/tree.hpp>

#include <string>
#include <vector>

namespace unleft::test {

/// All that a user can see of a result: the tree with its ranges, or the error with its expected terminals.
inline std::string in_full(const result<tree>& found) {
    if (!found) {
        std::string text;
        for (const std::string_view name : found.error().expected()) (text += name) += ' ';
        return text + found.error().message();
    }
    std::string text = found->to_string() + " of " + std::to_string(found.consumed());
    for (std::vector<tree::node> pending{found->root()}; !pending.empty();) {
        const tree::node node = pending.back();
        pending.pop_back();
        text += ' ' + std::to_string(node.range().begin) + '-' + std::to_string(node.range().end);
        for (std::size_t child = 0; child != node.size(); ++child) pending.push_back(node[child]);
    }
    return text;
}

} // namespace unleft::test
