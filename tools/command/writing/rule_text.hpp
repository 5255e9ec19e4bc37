#pragma once

#include <command/writing/legal_names.hpp>
#include <unleft/notation/common/builder.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace unleft::detail {

/// A written production that a rewrite has put into another rule.
struct alternative_copy {
    production_id original;
    symbol_id holder;
};

/// What the user asks of a writer.
struct writing_options {
    bool loops = false;
    bool declares_precedence = false;
    std::vector<alternative_copy> copies;

    folding folds() const { return loops ? folding::brackets_and_loops : folding::brackets; }
};

/// A grammar's text, and what it could not say.
struct written_text {
    std::string text;
    warning_list warnings;
};

/// How a notation writes an alternative.
struct body_syntax {
    std::string empty;
    std::string between = " ";
    bool has_suffixes = true;  // else `[x]` and `{x}`
    bool has_lazy = false;     // `x*?`
    bool avoids_empty = false; // a rule with an empty alternative is an option
    bool has_prec = false;
    std::string_view no_prec = {}; // NOLINT(*-redundant-member-init): in place of a terminal that has no precedence
};

/// What stands between the parts of a rule.
struct rule_layout {
    std::string before_first = " ";
    std::string bar = " | ";
    std::string ending;

    std::string join(const std::vector<std::string>& bodies) const {
        std::string text;
        for (const std::string& body : bodies) {
            append_separator(text, &body == bodies.data() ? before_first : bar);
            if (body.empty() && text.ends_with(' ')) text.pop_back();
            text += body;
        }
        append_separator(text, ending);
        return text;
    }

    /// An alternative with a comment ends its own line.
    static void append_separator(std::string& text, std::string_view separator) {
        if (text.ends_with('\n') || text.ends_with('\r'))
            separator.remove_prefix(std::min(separator.find_first_not_of("\r\n"), separator.size()));
        text += separator;
    }
};

/// Whether the alternatives are short enough to share a line with their head.
inline bool fits_one_line(const std::vector<std::string>& bodies) {
    constexpr std::size_t longest = 80; // bytes, as grammar files are usually laid out
    const std::string line = rule_layout().join(bodies);
    return line.size() <= longest && line.find_first_of("\r\n") == std::string::npos;
}

/// Writes the alternatives of rules.
class body_writer {
public:
    body_writer(const flat_grammar& g, const rule_shapes& shapes, const spellings& names, const body_syntax& syntax)
        : g_(g), shapes_(shapes), names_(names), syntax_(syntax) {}

    /// Whether `bodies_of` gives one text for each production of the rule.
    bool is_listed_as_it_is(symbol_id rule) const {
        const rule_shape& shape = shapes_[rule];
        const bool becomes_option = syntax_.avoids_empty && shape.bodies.size() > 1 && has_empty(shape.bodies);
        return shape.kind == role::rule && shape.loop == none && !becomes_option;
    }

    std::vector<std::string> bodies_of(symbol_id rule) const {
        const rule_shape& shape = shapes_[rule];
        if (shape.loop != none) {
            std::string text = bracket(rule);
            append(text, element(shape.loop));
            return {text};
        }
        if (!is_listed_as_it_is(rule) && (shape.kind != role::group || has_empty(shape.bodies)))
            return {or_empty(bracket(rule))};
        std::vector<std::string> texts;
        for (const symbol_list& body : shape.bodies) {
            const symbol_id prec = g_.alternatives_of(rule)[static_cast<int>(texts.size())].precedence_of;
            texts.push_back(or_empty(sequence(body)));
            if (!syntax_.has_prec || prec == none) continue;
            const bool is_cancelled = g_.symbols[prec].level == 0 && !syntax_.no_prec.empty();
            if (const std::string name(is_cancelled ? syntax_.no_prec : names_[prec]); !name.empty())
                texts.back() += " %prec " + name;
        }
        return texts;
    }

    // NOLINTBEGIN(misc-no-recursion): `rule_shapes` bounds the depth
    std::string sequence(const symbol_list& body) const {
        std::string text;
        for (const symbol_id symbol : body) append(text, element(symbol));
        return text;
    }

private:
    static bool has_empty(const std::vector<symbol_list>& bodies) {
        return std::ranges::any_of(bodies, &symbol_list::empty);
    }

    std::string or_empty(const std::string& text) const { return text.empty() ? syntax_.empty : text; }

    void append(std::string& text, const std::string& more) const {
        text.append(text.empty() || more.empty() ? "" : syntax_.between).append(more);
    }

    std::string element(symbol_id symbol) const { return shapes_[symbol].is_inline ? bracket(symbol) : names_[symbol]; }

    std::string bracket(symbol_id rule) const {
        const role kind = shapes_[rule].kind;
        return bracket(kind == role::rule ? role::group : kind, shapes_[rule].bodies,
                       syntax_.has_lazy && g_.symbols[rule].nature == trait::lazy);
    }

    std::string bracket(role kind, std::vector<symbol_list> bodies, bool is_lazy) const {
        if (kind == role::group && (syntax_.avoids_empty || bodies.back().empty()) &&
            std::erase(bodies, symbol_list{}) != 0)
            kind = role::option;
        if (const symbol_id only = bodies.size() == 1 && bodies[0].size() == 1 ? bodies[0][0] : none;
            only != none && shapes_[only].is_inline && shapes_[only].kind == role::group &&
            !has_empty(shapes_[only].bodies))
            bodies = shapes_[only].bodies; // `((a | b))*` is `(a | b)*`
        std::string inside;
        for (const symbol_list& body : bodies)
            inside += (&body == bodies.data() ? "" : " | ") + or_empty(sequence(body));
        if (inside.empty() || (kind == role::group && bodies.size() == 1)) return inside;
        if (kind == role::group) return '(' + inside + ')';
        if (!syntax_.has_suffixes)
            return kind == role::option ? "[ " + inside + " ]" : "{ " + inside + (kind == role::plus ? " }-" : " }");
        if (bodies.size() != 1 || bodies[0].size() != 1 || shapes_[bodies[0][0]].is_inline) inside = '(' + inside + ')';
        const char repeat = kind == role::star ? '*' : '+';
        return inside + (kind == role::option ? '?' : repeat) + (is_lazy ? "?" : "");
    }
    // NOLINTEND(misc-no-recursion)

    const flat_grammar& g_;
    const rule_shapes& shapes_;
    const spellings& names_;
    const body_syntax& syntax_;
};

/// A line such as `%left '+' '-'` for each level that has terminals.
inline std::string precedence_lines(const flat_grammar& g, const symbol_list& terminals, const spellings& names) {
    numbered<std::string> members(g.levels.size + 1);
    for (const symbol_id terminal : terminals) members[g.symbols[terminal].level] += ' ' + names[terminal];
    std::string text;
    for (int level = 1; level <= g.levels.size; ++level)
        if (!members[level].empty())
            text.append(precedence_directives[static_cast<int>(g.levels[level - 1])]).append(members[level]) += '\n';
    return text;
}

} // namespace unleft::detail
