#pragma once

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/notation/plain/plain_scanner.hpp>

#include <string_view>

// Finds the productions that the text of an `on<"…">` names.
namespace unleft::detail {

/// In a pattern, stands for any literal.
inline constexpr symbol_id any_literal = -2;

/// Finds symbols by name in constant time.
class symbol_index {
public:
    constexpr symbol_index() = default;
    constexpr explicit symbol_index(const flat_grammar& g) : rules_(g.names.size(), none), terminals_(rules_) {
        for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol) {
            const symbol_entry& entry = g.symbols.data[symbol];
            if (entry.count != 0) rules_.data[entry.name] = symbol;
            if (entry.kind >= role::rule) continue;
            terminals_.data[entry.name] = symbol;
            if (entry.alias != none && terminals_[entry.alias] == none) terminals_[entry.alias] = symbol;
        }
    }

    /// The name may be in quotes.
    constexpr symbol_id terminal(const flat_grammar& g, std::string_view name) const {
        if (const symbol_id found = in(terminals_, g, name); found != none) return found;
        return is_in_quotes(name) ? in(terminals_, g, name.substr(1, name.size() - 2)) : none;
    }

    /// The name may be in the angle brackets that the printer adds.
    constexpr symbol_id rule(const flat_grammar& g, std::string_view name) const {
        if (const symbol_id found = in(rules_, g, name); found != none) return found;
        return name.size() > 2 && name.front() == '<' && name.back() == '>'
                   ? in(rules_, g, name.substr(1, name.size() - 2))
                   : none;
    }

    /// A word of a pattern.
    constexpr symbol_id word(const flat_grammar& g, std::string_view name) const {
        if (const symbol_id found = rule(g, name); found != none) return found;
        if (const symbol_id found = terminal(g, name); found != none) return found;
        return name == "_" ? any_literal : none;
    }

    constexpr auto stored(auto& keep) { return keep(rules_, terminals_); }

private:
    static constexpr bool is_in_quotes(std::string_view name) {
        return name.size() > 2 && name.front() == name.back() && (name.front() == '\'' || name.front() == '"');
    }

    static constexpr symbol_id in(const buffer<symbol_id>& by_name, const flat_grammar& g, std::string_view name) {
        const name_id found = g.names.find(name);
        return found == none ? none : by_name.data[found];
    }

    buffer<symbol_id> rules_;
    buffer<symbol_id> terminals_;
};

/// The head and the body of a pattern whose words all stand between spaces, which is far cheaper than a reader.
/// Empty if it is not of that kind.
constexpr buffer<symbol_id> split_pattern(const flat_grammar& g, const symbol_index& index, std::string_view text) {
    buffer<symbol_id> symbols;
    const char* const chars = text.data();
    for (int at = 0, count = 0; at < length(text); ++at) {
        const int begin = at;
        while (at != length(text) && chars[at] != ' ') ++at;
        if (at == begin) continue;
        const std::string_view word = view(chars + begin, at - begin);
        if (++count == 2) {
            if (arrow_length(word) != at - begin && word != ":" && word != "=") return {};
            continue;
        }
        symbols.push(index.word(g, word));
        if (symbols.back() == none || (at == length(text) && count == 1)) return {};
    }
    return symbols;
}

// NOLINTBEGIN(misc-no-recursion)

/// Compares productions of a grammar with a pattern.
class pattern_matcher {
public:
    /// `is_literal` marks what `_` stands for: terminals without a value, and groups of nothing else.
    constexpr pattern_matcher(const flat_grammar& g, const symbol_index& index, const buffer<int>& is_literal)
        : g_(g), index_(index), is_literal_(is_literal) {}

    constexpr bool matches(slice<symbol_id> pattern, const production& p) const {
        if (pattern.size != p.end - p.begin - 1) return false;
        for (int at = 0; at != pattern.size; ++at)
            if (!matches(pattern.data[at], g_.items.data[p.begin + at])) return false;
        return true;
    }

    /// The pattern is a production of a grammar of its own, which may have brackets.
    constexpr bool matches(const flat_grammar& pattern, const production& wanted, const production& p) const {
        if (wanted.end - wanted.begin != p.end - p.begin) return false;
        for (int at = 0; at != p.end - p.begin - 1; ++at) {
            const symbol_id theirs = pattern.items[wanted.begin + at];
            const symbol_id ours = g_.items[p.begin + at];
            if (!pattern.is_bracket(theirs)) {
                if (!matches(resolve(pattern, theirs), ours)) return false;
            } else if (theirs != wanted.head && !matches_bracket(pattern, theirs, ours)) {
                return false;
            }
        }
        return true;
    }

    constexpr symbol_id resolve(const flat_grammar& pattern, symbol_id symbol) const {
        if (pattern.is_bracket(symbol)) return none;
        return pattern.symbols[symbol].kind == role::quoted ? index_.terminal(g_, pattern.name(symbol))
                                                            : index_.word(g_, pattern.name(symbol));
    }

private:
    constexpr bool matches(symbol_id wanted, symbol_id symbol) const {
        if (wanted != any_literal) return wanted == symbol;
        return is_literal_[symbol] != 0 && (g_.is_terminal(symbol) || g_.symbols[symbol].kind == role::group);
    }

    /// As deep as the pattern's brackets, which its reader bounds.
    constexpr bool matches_bracket(const flat_grammar& pattern, symbol_id theirs, symbol_id ours) const {
        if (pattern.symbols[theirs].kind != g_.symbols[ours].kind ||
            pattern.symbols[theirs].count != g_.symbols[ours].count)
            return false;
        for (int index = 0; index != g_.symbols[ours].count; ++index)
            if (!matches(pattern, pattern.alternatives_of(theirs)[index], g_.alternatives_of(ours)[index]))
                return false;
        return true;
    }

    const flat_grammar& g_;
    const symbol_index& index_;
    const buffer<int>& is_literal_;
};

// NOLINTEND(misc-no-recursion)

} // namespace unleft::detail
