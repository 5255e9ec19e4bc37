#pragma once

#include <command/writing/rule_shapes.hpp>
#include <unleft/support/characters.hpp>

#include <map>
#include <set>
#include <string>
#include <string_view>

namespace unleft::detail {

/// How each symbol is written.
using spellings = numbered<std::string>;

inline bool is_ascii_word(char c) {
    return static_cast<unsigned char>(c) < 0x80 && ascii.is_word[static_cast<unsigned char>(c)];
}

inline std::string in_capitals(std::string text) {
    for (char& c : text)
        if (c >= 'a' && c <= 'z') c = static_cast<char>(c - 'a' + 'A');
    return text;
}

inline std::string hexadecimal(char32_t code, int least_digits) {
    text_buffer digits;
    write_hexadecimal(digits, code, least_digits);
    return std::string(view(digits));
}

/// Removes the first character of `text`. A byte that is not UTF-8 counts as the character with its number.
inline char32_t take_character(std::string_view& text) {
    const character next = first_character(text);
    const char32_t code = next.size == 0 ? static_cast<unsigned char>(text.front()) : next.code;
    text.remove_prefix(static_cast<std::size_t>(std::max(next.size, 1)));
    return code;
}

/// Whether `word` is one of `words`, which has a space before and after each.
inline bool is_listed(std::string_view words, const std::string& word) {
    return words.find(' ' + word + ' ') != std::string_view::npos;
}

inline std::string word_for_sign(char32_t sign) {
    constexpr std::string_view signs = " !\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~";
    constexpr std::string_view words[] = {
        "space", "bang",   "dquote", "hash",   "dollar", "percent",   "amp",    "quote", "lparen", "rparen", "star",
        "plus",  "comma",  "minus",  "dot",    "slash",  "colon",     "semi",   "lt",    "eq",     "gt",     "question",
        "at",    "lbrack", "bslash", "rbrack", "caret",  "backquote", "lbrace", "bar",   "rbrace", "tilde"};
    const std::size_t at = sign < 0x80 ? signs.find(static_cast<char>(sign)) : std::string_view::npos;
    return at == std::string_view::npos ? 'u' + hexadecimal(sign, 4) : std::string(words[at]);
}

/// ASCII letters, digits and underscores, with a letter first: `<arg list>` is `arg_list`, and `<=` is `lt_eq`.
inline std::string identifier_for(std::string_view name) {
    const bool has_word = std::ranges::any_of(name, is_ascii_word);
    std::string result;
    for (bool is_apart = false; !name.empty();) {
        const char32_t code = take_character(name);
        const bool is_kept = code < 0x80 && is_ascii_word(static_cast<char>(code));
        std::string piece;
        if (is_kept)
            piece = static_cast<char>(code);
        else if (has_word && primes_in(code) != 0)
            piece = "prime";
        else if (!has_word || code >= 0x80)
            piece = word_for_sign(code);
        if (!piece.empty() && !result.empty() && (is_apart || !is_kept)) result += '_';
        result += piece;
        is_apart = !is_kept;
    }
    return result.empty() || result.front() <= '9' || result.front() == '_' ? 'x' + result : result;
}

inline std::string identifier_for(const flat_grammar& g, symbol_id symbol) {
    if (g.symbols[symbol].nature == trait::wildcard) return g.name(symbol) == "." ? "any_token" : "other_token";
    return g.name(symbol).starts_with('[') && g.symbols[symbol].nature == trait::character_class
               ? "CHARACTER"
               : identifier_for(g.name(symbol));
}

/// Hands out names that differ from each other.
class name_pool {
public:
    explicit name_pool(char joiner = '_') : joiner_(joiner) {}

    /// Returns false if the name was taken already.
    bool claim(const std::string& name) { return taken_.insert(name).second; }

    /// `wanted`, with a number if it is taken.
    std::string fresh(const std::string& wanted) {
        std::string name = wanted;
        while (!claim(name)) name = extended(wanted, std::to_string(++repeats_[wanted] + 1));
        return name;
    }

    /// Names a helper that a rewrite has added to the rule `stem`.
    std::string fresh_helper(const std::string& stem, role kind) {
        if (kind == role::tail) return fresh(extended(stem, "tail"));
        return fresh(extended(stem, kind == role::piece ? "rest" : "part"));
    }

private:
    std::string extended(std::string stem, const std::string& word) const {
        return stem.insert(stem.size() - (stem.ends_with('>') ? 1 : 0), joiner_ + word);
    }

    char joiner_;
    std::set<std::string> taken_;
    std::map<std::string, int> repeats_;
};

/// Names the `symbols`, where `legal` gives the name that a written one should have. One whose name is legal as it is
/// keeps it, whatever else would like to have it.
template <class Legal>
void choose_names(const flat_grammar& g, const symbol_list& symbols, name_pool& pool, spellings& names, Legal legal) {
    for (const symbol_id symbol : symbols)
        if (!is_added(g, symbol) && legal(symbol) == g.name(symbol) && pool.claim(legal(symbol)))
            names[symbol] = g.name(symbol);
    for (const symbol_id symbol : symbols)
        if (!is_added(g, symbol) && names[symbol].empty()) names[symbol] = pool.fresh(legal(symbol));
    for (const symbol_id symbol : symbols)
        if (is_added(g, symbol))
            names[symbol] = pool.fresh_helper(legal(g.symbols[symbol].origin), g.symbols[symbol].kind);
}

/// The terminals that the rules use; with `declared`, also those that only precedence mentions.
inline symbol_list terminals_in_use(const flat_grammar& g, bool declared) {
    numbered<bool> is_used(g.symbols.size);
    for (const symbol_id rule : g.rules)
        for (const production& p : g.alternatives_of(rule)) {
            for (const symbol_id symbol : symbols_in(g, p)) is_used[symbol] = true;
            if (declared && p.precedence_of != none) is_used[p.precedence_of] = true;
        }
    for (const exclusion& e : g.exclusions) is_used[e.terminal] = is_used[e.terminal] || g.is_terminal(e.wildcard);
    symbol_list terminals;
    for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
        if (g.is_terminal(symbol) && (is_used[symbol] || (declared && g.symbols[symbol].level != 0)))
            terminals.push_back(symbol);
    return terminals;
}

} // namespace unleft::detail
