#pragma once

#include <unleft/grammar/flat_grammar.hpp>

// `else` goes to the nearest `if`. Where `if c then S` and `if c then S else S` are factored into one alternative,
// that comes from trying ε last. Where they are not, the outer `if` must try its short form first.
namespace unleft::detail {

class open_forms {
public:
    /// An open form begins with a terminal, ends in a rule, and is how a longer production begins.
    constexpr explicit open_forms(const flat_grammar& g) : is_open_(g.written, 0), has_open_form_(g.symbols.size, 0) {
        constexpr int most_compared = 16; // keeps this linear
        buffer<production_id> latest(g.symbols.size, none);
        buffer<production_id> earlier(g.written, 0);
        for (production_id id = 0; id != g.written; ++id) {
            const slice<item> body = g.written_body(id);
            if (body.size < 2 || !g.is_terminal(body.data[0])) continue;
            production_id other = earlier.data[id] = latest.data[body.data[0]];
            latest.data[body.data[0]] = id;
            for (int compared = 0; other != none && compared != most_compared; other = earlier.data[other], ++compared)
                if (const int begin = g.productions.data[other].begin; g.items.data[begin + 1] == body.data[1])
                    compare(g, id, other);
        }
    }

    /// Moves the alternatives that hold an open form, or call a rule that has one, to the front.
    constexpr void put_first(flat_grammar& g) const {
        if (!any_) return;
        for (const symbol_id rule : g.rules) {
            if (!has_way_to_open_form(g, rule)) continue;
            alternatives open;
            alternatives others;
            for (const production& p : g.alternatives_of(rule)) (leads_to_open_form(g, p) ? open : others).push(p);
            if (others.empty()) continue;
            open.append(others.all());
            g.replace(rule, open.all());
        }
    }

private:
    constexpr void compare(const flat_grammar& g, production_id one, production_id other) {
        const bool is_shorter = g.written_body(one).size < g.written_body(other).size;
        const production_id shorter = is_shorter ? one : other;
        const slice<item> front = g.written_body(shorter);
        const slice<item> whole = g.written_body(is_shorter ? other : one);
        if (front.size == whole.size || !g.is_rule(front.data[front.size - 1])) return;
        for (int at = 1; at != front.size; ++at)
            if (front.data[at] != whole.data[at]) return;
        if (g.productions[one].head == g.productions[other].head)
            is_open_[shorter] = 1;
        else
            has_open_form_[g.productions[shorter].head] = 1;
        any_ = true;
    }

    constexpr bool has_way_to_open_form(const flat_grammar& g, symbol_id rule) const {
        for (int id = g.symbols.data[rule].first, end = id + g.symbols.data[rule].count; id != end; ++id)
            if (leads_to_open_form(g, g.productions.data[id])) return true;
        return false;
    }

    constexpr bool leads_to_open_form(const flat_grammar& g, const production& p) const {
        if (const symbol_id first = g.left_edge(p);
            first != none && first < has_open_form_.size && has_open_form_.data[first] != 0)
            return true;
        for (int at = p.begin; at != p.end; ++at)
            if (const item it = g.items.data[at]; it < 0 && ~it < g.written && is_open_.data[~it] != 0) return true;
        return false;
    }

    buffer<int> is_open_;       // by written production, if the longer one has the same head
    buffer<int> has_open_form_; // by symbol, if the longer one has another
    bool any_ = false;
};

} // namespace unleft::detail
