#include <command/parsing/tree_formats.hpp>

#include <command/output.hpp>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <vector>

namespace unleft::command {
namespace {

/// Calls `enter` with each node and its place among its siblings, parents first, and `leave` after a rule's children.
/// A tree may be too deep for recursion.
template <class Enter, class Leave>
void walk(const tree& found, Enter enter, Leave leave) {
    struct open_rule {
        tree::node node;
        std::size_t next;
    };
    std::vector<open_rule> path{{found.root(), 0}};
    enter(found.root(), std::size_t{0});
    while (!path.empty()) {
        auto& [parent, next] = path.back();
        if (next == parent.size()) {
            leave();
            path.pop_back();
            continue;
        }
        const tree::node child = parent[next];
        enter(child, next++);
        if (!child.is_terminal()) path.push_back({child, 0});
    }
}

/// An input is text by now, but a grammar can name a terminal by any byte, with an escape.
std::string dumped(const nlohmann::ordered_json& value) {
    return value.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
}

/// Graphviz gives a meaning to backslashes and to HTML's entities. It refuses a long string, and could not draw one.
std::string dot_text(std::string_view text) {
    constexpr std::size_t longest = 1000;
    std::string out;
    while (!text.empty() && out.size() < longest) {
        const auto [code, size] = detail::first_character(text.substr(0, 4));
        const std::string_view bytes = detail::part(text, 0, std::max(size, 1));
        if (code < ' ') { // shown as JSON spells it
            const std::string quoted = json_string(bytes);
            out.append(size == 0 ? "" : "\\").append(quoted, 1, quoted.size() - 2);
        } else if (code == '&') {
            out += "&amp;";
        } else {
            out.append(code == '"' || code == '\\' ? "\\" : "").append(bytes);
        }
        text.remove_prefix(bytes.size());
    }
    return text.empty() ? out : out + "…";
}

std::string dot_attributes(const tree::node& node) {
    const std::string name = dot_text(node.name());
    if (!node.is_terminal()) return "label=\"" + name + '"';
    if (node.is_inserted()) return "label=\"missing " + name + "\", shape=box, style=dashed, color=red";
    return "label=\"" + dot_text(node.text()) + "\", shape=box" +
           (node.is_skipped() ? ", style=dotted, color=red" : "");
}

/// Node by node, since one value for the whole tree would take several times its memory, and be written by recursion.
void write_json(const tree& found) {
    using json = nlohmann::ordered_json;
    constexpr std::string_view after_children = "]}";
    json rule{{"rule", ""}, {"begin", 0}, {"end", 0}, {"children", json::array()}};
    json token{{"token", ""}, {"text", ""}, {"begin", 0}, {"end", 0}};
    const auto enter = [&](const tree::node& node, std::size_t place) {
        json& object = node.is_terminal() ? token : rule;
        object.front().get_ref<std::string&>() = node.name();
        if (node.is_terminal()) object["text"].get_ref<std::string&>() = node.text();
        object["begin"] = node.range().begin;
        object["end"] = node.range().end;
        const char* const mark = node.is_inserted() ? "inserted" : "skipped";
        const bool is_marked = node.is_inserted() || node.is_skipped();
        if (is_marked) object[mark] = true;
        std::string text = dumped(object);
        if (is_marked) object.erase(mark);
        if (!node.is_terminal()) text.resize(text.size() - after_children.size());
        if (place != 0) write_result(",");
        write_result(text);
    };
    walk(found, enter, [&] { write_result(after_children); });
    write_result("\n");
}

void write_dot(const tree& found) {
    write_result("digraph tree {\n  ordering=out;\n  node [shape=plain];\n");
    std::vector<std::string> parents;
    std::size_t count = 0;
    const auto enter = [&](const tree::node& node, std::size_t /*place*/) {
        const std::string id = 'n' + std::to_string(count++);
        write_result("  " + id + " [" + dot_attributes(node) + "];\n");
        if (!parents.empty()) write_result("  " + parents.back() + " -> " + id + ";\n");
        if (!node.is_terminal()) parents.push_back(id);
    };
    walk(found, enter, [&] { parents.pop_back(); });
    write_result("}\n");
}

} // namespace

std::string json_string(std::string_view text) {
    return dumped(text);
}

void write_tree(const tree& found, output_format format) {
    if (format == output_format::json) write_json(found);
    if (format == output_format::dot) write_dot(found);
    if (format == output_format::tree) write_result(found.to_string() + '\n');
}

} // namespace unleft::command
