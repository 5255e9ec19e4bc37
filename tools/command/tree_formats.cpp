#include "tree_formats.hpp"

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

/// Gives `write` each character with its bytes.
template <class Writer>
void for_each_character(std::string_view text, Writer write) {
    while (!text.empty()) {
        const detail::character next = detail::first_character(text.substr(0, 4));
        if (next.size == 0)
            write(U'\uFFFD', "\xEF\xBF\xBD");
        else
            write(next.code, detail::part(text, 0, next.size));
        text.remove_prefix(next.size == 0 ? 1 : static_cast<std::size_t>(next.size));
    }
}

/// Without its backslash.
std::string escape_for(char32_t control) {
    if (control == '\n' || control == '\r' || control == '\t') return {"tn--r"[control - '\t']};
    return {'u', '0', '0', "0123456789abcdef"[control / 16], "0123456789abcdef"[control % 16]};
}

/// Graphviz gives a meaning to backslashes and to HTML's entities. It refuses a long string, and could not draw one.
std::string dot_text(std::string_view text) {
    constexpr std::size_t longest = 1000;
    std::string out;
    bool is_cut = false;
    for_each_character(text, [&](char32_t code, std::string_view bytes) {
        if (out.size() >= longest)
            is_cut = true;
        else if (code < ' ' || code == 0x7F)
            out += "\\\\" + escape_for(code);
        else if (code == '&')
            out += "&amp;";
        else
            out.append(code == '"' || code == '\\' ? "\\" : "").append(bytes);
    });
    return is_cut ? out + "…" : out;
}

std::string dot_attributes(const tree::node& node) {
    const std::string name = dot_text(node.name());
    if (!node.is_terminal()) return "label=\"" + name + '"';
    if (node.is_inserted()) return "label=\"missing " + name + "\", shape=box, style=dashed, color=red";
    return "label=\"" + dot_text(node.text()) + "\", shape=box" +
           (node.is_skipped() ? ", style=dotted, color=red" : "");
}

std::string as_json(const tree& found) {
    std::string out;
    const auto enter = [&](const tree::node& node, std::size_t place) {
        out.append(place == 0 ? "" : ",").append(node.is_terminal() ? R"({"token":)" : R"({"rule":)");
        out += json_string(node.name());
        if (node.is_terminal()) out.append(R"(,"text":)").append(json_string(node.text()));
        out.append(R"(,"begin":)").append(std::to_string(node.range().begin));
        out.append(R"(,"end":)").append(std::to_string(node.range().end));
        if (node.is_inserted()) out += R"(,"inserted":true)";
        if (node.is_skipped()) out += R"(,"skipped":true)";
        out += node.is_terminal() ? "}" : R"(,"children":[)";
    };
    walk(found, enter, [&] { out += "]}"; });
    return out + '\n';
}

std::string as_dot(const tree& found) {
    std::string out = "digraph tree {\n  ordering=out;\n  node [shape=plain];\n";
    std::vector<std::string> parents;
    std::size_t count = 0;
    const auto enter = [&](const tree::node& node, std::size_t /*place*/) {
        const std::string id = 'n' + std::to_string(count++);
        out += "  " + id + " [" + dot_attributes(node) + "];\n";
        if (!parents.empty()) out += "  " + parents.back() + " -> " + id + ";\n";
        if (!node.is_terminal()) parents.push_back(id);
    };
    walk(found, enter, [&] { parents.pop_back(); });
    return out + "}\n";
}

} // namespace

std::string json_string(std::string_view text) {
    std::string out = "\"";
    for_each_character(text, [&](char32_t code, std::string_view bytes) {
        if (code < ' ' || code == 0x7F)
            out += '\\' + escape_for(code);
        else if (code == 0x85 || code == 0x2028 || code == 0x2029) // some readers end a line there
            out += code == 0x85 ? "\\u0085" : "\\u202" + std::to_string(code % 16);
        else
            out.append(code == '"' || code == '\\' ? "\\" : "").append(bytes);
    });
    return out + '"';
}

std::string formatted(const tree& found, output_format format) {
    if (format == output_format::json) return as_json(found);
    if (format == output_format::dot) return as_dot(found);
    return format == output_format::tree ? found.to_string() + '\n' : "";
}

} // namespace unleft::command
