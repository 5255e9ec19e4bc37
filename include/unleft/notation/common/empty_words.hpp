#pragma once

#include <unleft/notation/common/builder.hpp>

#include <string_view>

namespace unleft::detail {

/// Warns of a bare word such as `empty` that is only ever a whole alternative. It stays a terminal, though some books
/// mean the empty alternative by it. `declared` are known to be terminals.
class empty_word_search {
public:
    constexpr empty_word_search(builder& build, slice<symbol_id> declared) : build_(build), declared_(declared) {}

    constexpr void warn() {
        for (symbol_id symbol = 0; symbol != build_.g.symbols.size; ++symbol) {
            const symbol_entry& entry = build_.g.symbols.data[symbol];
            if (entry.kind != role::bare) continue;
            // The first letter spares the evaluator the comparisons for most terminals.
            const char first = build_.g.names.characters(entry.name).data[0];
            if ((first == 'e' || first == 'E' || first == 'l' || first == 'n' || first == 'N') &&
                may_mean_empty(build_.g.name(symbol)) && is_always_alone(symbol))
                build_.g.warnings.add(entry.where,
                                      "`{0}` is read as a terminal; write ε if it means empty, and '{0}' if not",
                                      {build_.g.name(symbol)});
        }
    }

private:
    /// `null` is a keyword of many languages, so it is doubtful only where keywords have quotes.
    constexpr bool may_mean_empty(std::string_view word) const {
        if (build_.known_literal(build_.g.names.find(word)) != none) return false;
        if (is_one_of(word, {"empty", "Empty", "nothing"})) return true;
        if (is_one_of(word, {"null", "Null", "nil", "none", "lambda"}))
            return has_other(role::quoted, word) && !is_bare("true") && !is_bare("false");
        return is_one_of(word, {"EMPTY", "NULL", "NIL"}) && has_other(role::quoted, word) &&
               !has_other(role::bare, word);
    }

    constexpr bool is_bare(std::string_view word) const {
        return build_.g.is_terminal(build_.known_word(build_.g.names.find(word)));
    }

    constexpr bool has_other(role kind, std::string_view word) const {
        for (const symbol_entry& entry : build_.g.symbols)
            if (entry.kind == kind && build_.g.names[entry.name] != word) return true;
        return false;
    }

    constexpr bool is_always_alone(symbol_id terminal) const {
        for (const symbol_id known : declared_)
            if (known == terminal) return false;
        const item* const items = build_.g.items.data;
        for (int at = 0; at != build_.g.items.size; ++at)
            if (items[at] == terminal && (items[at + 1] >= 0 || (at != 0 && items[at - 1] >= 0))) return false;
        return true;
    }

    builder& build_;
    slice<symbol_id> declared_;
};

} // namespace unleft::detail
