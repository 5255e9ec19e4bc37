#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/meta/shown_text.hpp>
#include <unleft/support/nearest_name.hpp>

#include <string_view>

// The texts that a parser's compile errors show: productions, lists of terminals, and what a typo may have meant.
namespace unleft::detail {

/// A written production as a pattern for `on`. Beside brackets, terminals need their quotes.
template <class = void>
constexpr text_buffer pattern_for(const flat_grammar& g, production_id id) {
    bool has_brackets = false;
    for (const symbol_id symbol : g.written_body(id)) has_brackets = has_brackets || g.is_bracket(symbol);
    text_buffer out;
    out << g.name(g.productions[id].head) << " ->";
    for (const symbol_id symbol : g.written_body(id)) {
        std::string_view quote = has_brackets && g.symbols[symbol].kind == role::quoted ? "'" : "";
        if (!quote.empty() && contains(g.name(symbol), '\'')) quote = "\"";
        out << ' ' << quote << g.name(symbol) << quote;
    }
    return out;
}

/// `a, b, c`, or `a, b and 40 more`.
constexpr text_buffer list_of_names(const flat_grammar& g, slice<symbol_id> symbols) {
    constexpr int room_for_count = 20;
    text_buffer out;
    for (int index = 0; index != symbols.size; ++index) {
        const text_buffer name = legible(g.name(symbols[index]), longest_shown / 2);
        if (out.size + name.size > longest_shown - room_for_count) {
            out << " and " << symbols.size - index << " more";
            break;
        }
        out << (index == 0 ? "" : ", ") << view(name);
    }
    return out;
}

/// The terminal, or the rule, that `name` is probably a typo for. Empty if there is none.
template <class = void>
constexpr std::string_view nearest_symbol(const flat_grammar& g, std::string_view name, bool is_terminal) {
    if (name.empty()) return {};
    nearest_name nearest(name, (length(name) + 1) / 3);
    for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
        if (is_terminal ? g.is_terminal(symbol) : g.symbols.data[symbol].kind == role::rule)
            nearest.consider(g.name(symbol));
    return nearest.best();
}

/// The job that finds the production which is most like a pattern, by Dice's coefficient on pairs of neighbouring
/// characters. An edit distance to every production would take the evaluator minutes.
template <class = void>
class basic_nearest_production {
public:
    production_id best = none;

    constexpr basic_nearest_production(const flat_grammar& g, std::string_view pattern)
        : g_(&g), wanted_(pairs_in(pattern)), counts_(buckets, 0) {
        for (const int pair : wanted_) ++counts_[pair];
    }

    constexpr bool done() const { return next_ == g_->written; }
    constexpr long long next_cost() const { return costs::symbol_to_suggest * (g_->written_body(next_).size + 1); }

    constexpr void advance() {
        const production_id id = next_++;
        if (g_->is_bracket(g_->productions[id].head)) return;
        const buffer<int> pairs = pairs_in(view(pattern_for(*g_, id)));
        int shared = 0;
        for (const int pair : pairs) shared += counts_.data[pair]-- > 0 ? 1 : 0;
        for (const int pair : pairs) ++counts_.data[pair];
        const int likeness = 2 * alike * shared / (pairs.size + wanted_.size);
        if (likeness <= to_beat_) return;
        to_beat_ = likeness;
        best = id;
    }

    constexpr void resume() { counts_.own(); }

    constexpr auto stored(auto& keep) { return keep(wanted_, counts_); }

private:
    static constexpr int alike = 1000;         // the likeness of equal texts
    static constexpr int least_likeness = 400; // below it, a suggestion would mislead
    static constexpr int spread = 97;          // more than there are printable characters in ASCII
    static constexpr int buckets = 1021;       // a prime, and far more than the pairs in a production

    /// Hashed, and without spaces and quotes. The two ends count as characters.
    static constexpr buffer<int> pairs_in(std::string_view text) {
        buffer<int> pairs;
        int last = 0;
        for (const char c : text) {
            if (c == ' ' || c == '\'' || c == '"') continue;
            const int next = static_cast<unsigned char>(c);
            pairs.push(((last * spread) + next) % buckets);
            last = next;
        }
        pairs.push(last * spread % buckets);
        return pairs;
    }

    const flat_grammar* g_;
    buffer<int> wanted_;
    buffer<int> counts_; // of each pair in the pattern
    production_id next_ = 0;
    int to_beat_ = least_likeness;
};
using nearest_production = basic_nearest_production<>;

} // namespace unleft::detail
