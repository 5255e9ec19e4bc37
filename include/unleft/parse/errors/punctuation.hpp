#pragma once

#include <unleft/parse/errors/wording.hpp>
#include <unleft/parse/plan/program.hpp>
#include <unleft/support/characters.hpp>

#include <string_view>

namespace unleft::detail {

/// Which terminals close what another has opened, and which separate the items of a list.
///
/// Brackets and separators are known by their spelling. Any other *closer* follows a terminal and a rule in some
/// production, and either never stands without a terminal before it, like `until`, or is a word that ends a
/// production which a terminal begins, like `end`.
template <class OnUse = void>
class punctuation {
public:
    constexpr punctuation(const program& p, const wording& words)
        : p_(p), words_(words), kind_of_(p.is_bracket.size, none), uses_(p.terminal.size, 0) {
        for (token_kind kind = 1; kind != p.terminal.size; ++kind) kind_of_[p.terminal[kind]] = kind;
        if (p.terminal[end_token] != none) kind_of_[p.terminal[end_token]] = end_token;
        for (int production = 0; production != p.head.size; ++production) note_uses_in(production);
    }

    /// `none` for a rule.
    constexpr token_kind kind_of(int symbol) const { return kind_of_[symbol]; }

    constexpr bool is_literal(token_kind kind) const { return !words_.spellings[kind].empty(); }

    constexpr std::string_view text(token_kind kind) const {
        if (kind == end_token) return "";
        return is_literal(kind) ? words_.spellings[kind] : p_.name(p_.terminal[kind]);
    }

    constexpr bool is_separator(token_kind kind) const { return is_character_of(",;\n", kind); }
    constexpr bool is_opening_bracket(token_kind kind) const { return is_character_of("([{", kind); }

    /// The bracket that this one closes, or 0. `>` need not close anything.
    constexpr char opening_bracket_for(token_kind kind) const {
        if (!is_character_of(")]}>", kind)) return 0;
        return text(kind)[0] == ')' ? '(' : static_cast<char>(text(kind)[0] - 2);
    }

    constexpr bool is_closer(token_kind kind) const {
        if (is_character_of(")]}", kind)) return true;
        if (kind == end_token || is_separator(kind) || is_opening_bracket(kind)) return false;
        const bool is_always_inside = (uses_[kind] & (inside | alone)) == inside;
        return is_always_inside || ((uses_[kind] & last) != 0 && word_length(text(kind)) != 0);
    }

    /// Such a token says nothing of its own, so one that is missing can be taken as read.
    constexpr bool is_delimiter(token_kind kind) const { return is_closer(kind) || is_separator(kind); }

private:
    static constexpr int inside = 1; // after a terminal and a rule
    static constexpr int last = 2;   // the same, at the end of a production that a terminal begins
    static constexpr int alone = 4;  // with other symbols, but after no terminal

    constexpr bool is_character_of(std::string_view some, token_kind kind) const {
        return text(kind).size() == 1 && contains(some, text(kind)[0]);
    }

    constexpr void note_uses_in(int production) {
        const int count = p_.child_count(production);
        const int* const body = p_.children.data + p_.first_child[production];
        bool has_terminal = false;
        bool has_content = false;
        for (int at = 0; at != count; ++at) {
            const token_kind kind = kind_of_[body[at]];
            if (kind == none) {
                has_content = has_terminal;
                continue;
            }
            if (has_content) uses_[kind] |= at + 1 == count && kind_of_[body[0]] != none ? inside | last : inside;
            if (!has_terminal && count > 1) uses_[kind] |= alone;
            has_terminal = true;
        }
    }

    const program& p_;
    const wording& words_;
    buffer<token_kind> kind_of_;
    buffer<int> uses_; // by kind
};

} // namespace unleft::detail
