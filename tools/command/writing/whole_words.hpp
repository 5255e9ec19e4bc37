#pragma once

#include <command/writing/legal_names.hpp>
#include <unleft/lex/lexicon.hpp>
#include <unleft/lex/rules/token_sources.hpp>

#include <algorithm>
#include <set>

namespace unleft::command {

/// Whether the terminal matches its own spelling, unless a token rule says otherwise.
inline bool has_own_text(const detail::flat_grammar& g, detail::symbol_id terminal) {
    return terminal != g.end && terminal != g.error && g.symbols[terminal].nature == detail::trait::ordinary;
}

/// The keywords that `unleft parse` does not find at the beginning of a longer word. Bare names are none of them if
/// each is one letter.
inline std::set<detail::symbol_id> whole_words(const detail::flat_grammar& g) {
    std::set<detail::symbol_id> words;
    if (is_parsed_by_characters(g) || !settings_for(g, detail::rule_use::all).keywords_end_words) return words;
    detail::symbol_list terminals = terminals_in_use(g, false);
    std::erase_if(terminals, [&](detail::symbol_id terminal) { return !has_own_text(g, terminal); });
    const bool has_only_letters = std::ranges::all_of(terminals, [&](detail::symbol_id terminal) {
        return is_written_as_literal(g, terminal) ||
               detail::next_code_point(g.name(terminal)).size == detail::length(g.name(terminal));
    });
    for (const detail::symbol_id terminal : terminals) {
        const bool is_letter =
            has_only_letters && !is_written_as_literal(g, terminal) && g.symbols[terminal].alias == detail::none;
        if (is_keyword(g, terminal) && !is_letter) words.insert(terminal);
    }
    return words;
}

} // namespace unleft::command
