#pragma once

#include <unleft/parse/results/recovered.hpp>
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

/// The same with the error's place, and its report.
inline std::string in_full(const parse_error& error, std::string_view text) {
    return std::to_string(error.offset()) + '+' + std::to_string(error.length()) +
           (error.is_incomplete() ? " incomplete " : " ") + in_full(result<tree>(error)) + '\n' + error.report(text);
}

inline std::string in_full(const result<tree>& found, std::string_view text) {
    return found ? in_full(found) : in_full(found.error(), text);
}

inline std::string in_full(const recovered<tree>& found, std::string_view text) {
    std::string shown = found.has_value() ? in_full(result<tree>(*found)) : "no tree";
    for (const parse_error& error : found.errors()) shown += '\n' + in_full(error, text);
    return shown;
}

/// The value or the tree, and the messages.
inline std::string in_short(const std::string& value) {
    return value;
}
inline std::string in_short(int value) {
    return std::to_string(value);
}
inline std::string in_short(const tree& value) {
    return value.to_string();
}

template <class T>
std::string in_short(const result<T>& found) {
    return found ? in_short(*found) : found.error().message();
}

template <class T>
std::string in_short(const recovered<T>& found) {
    std::string shown = found.has_value() ? in_short(*found) : "nothing";
    for (const parse_error& error : found.errors()) shown += " | " + error.message();
    return shown;
}

} // namespace unleft::test
