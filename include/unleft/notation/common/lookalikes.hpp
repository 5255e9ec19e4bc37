#pragma once

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/grammar/witnesses.hpp>
#include <unleft/notation/common/words.hpp>
#include <unleft/support/characters.hpp>

#include <string_view>

// Plain text that may have been meant in another way. The reader refuses it, so the printer avoids it.
namespace unleft::detail {

/// Alone in an alternative, these are as likely to mean "empty" as to be terminals.
/// The last is ε after its UTF-8 has been taken for Latin-1.
constexpr bool resembles_empty(std::string_view word) {
    return is_one_of(word, {"Epsilon", "EPSILON", "<empty>", "<epsilon>", "Λ", "∈", "∊", "є", "Ɛ", "∅", "€", "Îµ"});
}

/// The capitals that begin a head of one letter, such as `E`, `E'` or `E1`, one bit each.
constexpr unsigned one_letter_heads(const flat_grammar& g) {
    unsigned letters = 0;
    for (const symbol_id rule : g.rules) {
        const slice<char> name = g.names.characters(g.symbols.data[rule].name);
        int at = 1;
        while (at < name.size && (name.data[at] == '\'' || (name.data[at] >= '0' && name.data[at] <= '9'))) ++at;
        if (at == name.size && name.data[0] >= 'A' && name.data[0] <= 'Z')
            letters |= 1U << static_cast<unsigned>(name.data[0] - 'A');
    }
    return letters;
}

/// Whether an undefined word has capitals, and each is a head: `Aa`, `TE'`, `iEtS`.
constexpr bool is_run_of_symbols(std::string_view word, unsigned head_letters) {
    if (head_letters == 0 || without_primes(word).size() < 2 || word.front() == '<') return false;
    bool has_capital = false;
    for (const char c : word) {
        if (c < 'A' || c > 'Z') continue;
        if ((head_letters >> static_cast<unsigned>(c - 'A') & 1U) == 0) return false;
        has_capital = true;
    }
    return has_capital;
}

/// Whether an undefined word begins with the one-letter head of its rule: `s -> sa`.
constexpr bool begins_with_head(std::string_view word, std::string_view head) {
    return length(head) == first_character(head).size && without_primes(word).size() > head.size() &&
           word.starts_with(head);
}

/// Whether small letters read as a word and not as one terminal each. On a blackboard those come from either end of
/// the alphabet, or follow each other in it.
constexpr bool reads_as_word(std::string_view letters) {
    if (letters.size() < 3) return is_one_of(letters, {"id", "if", "do", "or", "fi", "od", "op", "in", "of"});
    bool has_vowel = false;
    bool has_middle_letter = false;
    bool is_in_order = true;
    for (std::size_t at = 0; at != letters.size(); ++at) {
        const char c = letters[at];
        if (c < 'a' || c > 'z') return false;
        has_vowel = has_vowel || contains("aeiou", c);
        has_middle_letter = has_middle_letter || (c >= 'i' && c <= 'v');
        is_in_order = is_in_order && (at == 0 || c == letters[at - 1] || c == letters[at - 1] + 1);
    }
    return has_vowel && has_middle_letter && !is_in_order;
}

constexpr bool is_in_every_alternative(const flat_grammar& g, symbol_id terminal, symbol_id rule) {
    const symbol_entry& entry = g.symbols.data[rule];
    for (production_id id = entry.first; id != entry.first + entry.count; ++id) {
        int at = g.productions.data[id].begin;
        while (at != g.productions.data[id].end && g.items.data[at] != terminal) ++at;
        if (at == g.productions.data[id].end) return false;
    }
    return true;
}

/// A rule that has `slash` in every alternative and derives no sentence, or `none`. That gives away a book that
/// writes `A → Aa / b` for `A → Aa | b`.
constexpr symbol_id find_dead_rule_with(const flat_grammar& g, symbol_id slash) {
    witnesses productive; // found only if needed, as most grammars with `/` just divide
    for (const symbol_id rule : g.rules) {
        if (!is_in_every_alternative(g, slash, rule)) continue;
        if (productive.empty()) productive = find_productive(g);
        if (productive[rule] == none) return rule;
    }
    return none;
}

/// Watches the alternatives of a rule for `a ( b | c )`, where a bar stands inside bare brackets.
class bracket_balance {
public:
    constexpr explicit bracket_balance(const flat_grammar& g) : g_(g) {}

    /// Whether `p` closes a bracket that an earlier alternative left open.
    constexpr bool closes_earlier(const production& p) {
        if (p.head != head_) left_open_ = false;
        head_ = p.head;
        int depth = 0;
        bool closes = false;
        for (const item it : g_.body(p)) {
            if (it < 0 || (g_.symbols.data[it].kind != role::bare && g_.symbols.data[it].kind != role::character))
                continue;
            const char sign = g_.names.characters(g_.symbols.data[it].name).data[0];
            if (sign == '(' || sign == '[' || sign == '{') ++depth;
            if (sign != ')' && sign != ']' && sign != '}') continue;
            closes = closes || (depth == 0 && left_open_);
            depth -= depth > 0 ? 1 : 0;
        }
        if (depth > 0 && g_.length(p) > 1) left_open_ = true; // a bracket alone is an entry in a list of tokens
        return closes;
    }

private:
    const flat_grammar& g_;
    symbol_id head_ = none;
    bool left_open_ = false;
};

} // namespace unleft::detail
