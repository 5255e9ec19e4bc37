#pragma once

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/notation/common/lookalikes.hpp>
#include <unleft/notation/plain/spelling.hpp>

#include <string_view>

namespace unleft::detail {

/// Decides which terminals of a grammar are quoted, so that its text reads back as the same grammar.
template <class = void>
class basic_quoting {
public:
    constexpr explicit basic_quoting(const flat_grammar& g) : head_letters_(one_letter_heads(g)) {
        bool has_bracket = false;
        for (symbol_id symbol = 0; symbol != g.symbols.size && !quotes_punctuation_; ++symbol) {
            if (g.symbols.data[symbol].kind >= role::rule || g.name(symbol).empty() || is_wordlike(g.name(symbol)))
                continue;
            // One quoted sign makes bare brackets look like EBNF, so it is all or none.
            quotes_punctuation_ = g.symbols[symbol].kind == role::quoted ||
                                  g.symbols[symbol].nature != trait::ordinary || !is_safe_punctuation(g.name(symbol)) ||
                                  (g.name(symbol) == "/" && find_dead_rule_with(g, symbol) != none);
            has_bracket = has_bracket || is_one_of(g.name(symbol), {")", "]", "}"});
        }
        quotes_punctuation_ =
            quotes_punctuation_ || ends_like_a_terminator(g) || (has_bracket && has_bar_in_brackets(g));
        for (int index = 0; index != g.rules.size && !has_spaces_; ++index)
            for (const production& p : g.alternatives_of(g.rules[index])) has_spaces_ = has_spaces_ || g.length(p) > 1;
    }

    /// `rule_names` marks, by name, those of the grammar's rules.
    constexpr bool is_needed(const flat_grammar& g, symbol_id terminal, const buffer<int>& rule_names) const {
        const std::string_view name = g.name(terminal);
        if (g.symbols[terminal].kind == role::quoted) return true; // it matters to a parser: a keyword needs no token
        if (!is_wordlike(name)) return quotes_punctuation_;
        const auto is_rule = [&](std::string_view text) {
            return g.names.find(text) != none && rule_names[g.names.find(text)] != 0;
        };
        return !is_plain_name(name) || rule_names[g.symbols[terminal].name] != 0 || is_empty_sign(name) ||
               resembles_empty(name) || is_run_of_symbols(name, head_letters_) ||
               (name.front() == '<' && is_rule(name.substr(1, name.size() - 2))) ||
               (!has_spaces_ && without_primes(name).size() > 1 && is_rule(part(name, 0, first_character(name).size)));
    }

private:
    static constexpr bool ends_like_a_terminator(const flat_grammar& g) {
        const slice<production> last_rule = g.alternatives_of(g.rules.back());
        symbol_id last = none;
        for (const item it : g.body(last_rule[last_rule.size - 1]))
            if (it >= 0) last = it;
        return g.rules.size > 1 && g.is_terminal(last) && is_one_of(g.name(last), {";", "."});
    }

    static constexpr bool has_bar_in_brackets(const flat_grammar& g) {
        bracket_balance balance(g);
        for (const symbol_id rule : g.rules)
            for (const production& p : g.alternatives_of(rule))
                if (balance.closes_earlier(p)) return true;
        return false;
    }

    unsigned head_letters_;
    bool quotes_punctuation_ = false;
    bool has_spaces_ = false;
};
using quoting = basic_quoting<>;

} // namespace unleft::detail
