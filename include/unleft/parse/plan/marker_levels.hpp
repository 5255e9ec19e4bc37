#pragma once

#include <unleft/analysis/declared_precedence.hpp>
#include <unleft/parse/plan/right_corners.hpp>

namespace unleft::detail {

/// Whether any terminal has a declared precedence. ANTLR's levels belong to productions instead.
constexpr bool declares_precedence(const flat_grammar& g) {
    return !g.levels.empty() && !g.is_ordered;
}

/// Where the last operand of an operator stands in its written body, or `none` if the production is no operator.
constexpr int last_operand(const flat_grammar& g, const witnesses& nullable, const right_corners& corners,
                           production_id id) {
    const slice<item> body = g.written_body(id);
    for (int at = body.size - 1; at >= 0 && g.is_rule(body.data[at]); --at) {
        if (corners.end_in_each_other(g.productions.data[id].head, body.data[at])) return at;
        if (nullable.data[body.data[at]] == none) break;
    }
    return none;
}

/// The level of precedence with which each marker of a rewritten grammar reduces.
class marker_levels {
public:
    constexpr marker_levels() = default;
    constexpr marker_levels(const flat_grammar& g, const witnesses& nullable, const right_corners& corners) {
        for (production_id id = 0; id != g.written; ++id) levels_.push(level_of_production(g, g.productions.data[id]));
        for (production_id id = 0; id != g.written; ++id)
            if (levels_.data[id] == 0) levels_.data[id] = inherited_level(g, nullable, corners, id);
        for (const marker& m : g.split_markers) levels_.push(levels_[m.production]);
    }

    constexpr int operator[](item marker_item) const { return levels_.empty() ? 0 : levels_.data[~marker_item]; }

    /// A new marker that reduces as `original` does, but on another level.
    constexpr item add_copy(flat_grammar& g, item original, int level) {
        g.split_markers.push(g.marker_of(original));
        levels_.push(level);
        return ~(levels_.size - 1);
    }

    template <class Visitor>
    constexpr void visit_buffers(Visitor& visit) {
        visit(levels_);
    }

private:
    /// In `e → R opt`, `opt → e | ε`, the productions of `opt` only spell out how the operator ends. Bison would
    /// leave a conflict there; here they have the operator's precedence.
    static constexpr int inherited_level(const flat_grammar& g, const witnesses& nullable, const right_corners& corners,
                                         production_id id) {
        constexpr int longest_chain = 4;
        for (int step = 0; step != longest_chain; ++step) {
            const slice<item> body = g.written_body(id);
            if (body.size > 1 || (body.size == 1 && g.is_terminal(body[0]))) return 0;
            id = corners.only_use(g.productions.data[id].head);
            if (id == none || last_operand(g, nullable, corners, id) == none) return 0;
            if (const int level = level_of_production(g, g.productions.data[id]); level != 0) return level;
        }
        return 0;
    }

    buffer<int> levels_; // by marker
};

} // namespace unleft::detail
