#pragma once

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/lex/skippers.hpp>
#include <unleft/lex/token.hpp>
#include <unleft/notation/common/terminals.hpp>
#include <unleft/notation/plain/plain_scanner.hpp>
#include <unleft/support/digraph.hpp>

#include <cassert>
#include <string_view>

namespace unleft::detail {

/// A matcher as the lexicon sees it. A skipper has no kind.
struct matcher_facts {
    token_kind kind;
    begins_here (*begins)(unsigned char);
    bool is_identifier;
};

/// The terminals that match their own text, and what each first byte says about the next token.
struct lexicon {
    static constexpr int byte_count = 256;
    static constexpr int skip_byte = -1;
    static constexpr int look_closer = -2;
    static constexpr int look_at_word = -3; // an identifier or a keyword

    buffer<int> by_first_byte; // the one kind that must follow, or one of the codes above
    digraph literals;          // from a first byte to kinds, the longest text first
    buffer<int> text_begin;    // by kind, and one more
    text_buffer characters;
    buffer<int> is_keyword; // by kind: it must end at a word boundary
    token_kind identifier_kind = none;
    bool needs_closer_looks = false;

    constexpr std::string_view text(token_kind kind) const {
        return view(characters.data + text_begin.data[kind], text_begin.data[kind + 1] - text_begin.data[kind]);
    }

    /// Whether `rest` begins with the literal.
    constexpr bool matches(token_kind kind, std::string_view rest) const {
        const char* const wanted = characters.data + text_begin.data[kind];
        const auto size = static_cast<std::size_t>(text_begin.data[kind + 1] - text_begin.data[kind]);
        if (size > rest.size()) return false;
        for (std::size_t at = 1; at != size; ++at) // the first byte has chosen the list
            if (wanted[at] != rest.data()[at]) return false;
        return can_end_at(kind, rest, size);
    }

    /// Whether the literal, whose text has been found just before `at`, ends there.
    constexpr bool can_end_at(token_kind kind, std::string_view text, std::size_t at) const {
        return is_keyword.data[kind] == 0 || is_word_boundary(text, at);
    }

    /// The kind of a whole word: a keyword's, or else that of identifiers.
    constexpr token_kind kind_of_word(const char* word, std::size_t size) const {
        const auto byte = static_cast<unsigned char>(word[0]);
        for (int index = literals.starts.data[byte]; index != literals.starts.data[byte + 1]; ++index) {
            const std::string_view keyword = text(literals.targets.data[index]);
            if (keyword.size() != size) continue;
            std::size_t at = 1;
            while (at != size && keyword[at] == word[at]) ++at;
            if (at == size) return literals.targets.data[index];
        }
        return identifier_kind;
    }

    /// The kind of the longest literal that `rest`, which is not empty, begins with; or `none`.
    constexpr token_kind longest_literal(std::string_view rest) const {
        assert(!rest.empty());
        const auto byte = static_cast<unsigned char>(rest.front());
        for (int index = literals.starts.data[byte]; index != literals.starts.data[byte + 1]; ++index)
            if (matches(literals.targets.data[index], rest)) return literals.targets.data[index];
        return none;
    }

    constexpr auto stored(auto& keep) { return keep(by_first_byte, literals, text_begin, characters, is_keyword); }
};

constexpr bool ends_like_a_word(std::string_view text) {
    std::size_t last = text.size() - 1;
    while (last != 0 && (static_cast<unsigned char>(text[last]) & 0xC0U) == 0x80) --last;
    return continues_identifier(character_at(text, last).code);
}

/// Whether no character of an identifier may follow the literal.
constexpr bool is_keyword(const flat_grammar& g, symbol_id literal) {
    const std::string_view text = own_text(g, literal);
    return g.symbols[literal].kind != role::character && ends_like_a_word(text) && !is_all_digits(text);
}

constexpr bool has_letters(std::string_view text) {
    for (std::size_t at = 0; at != text.size(); ++at)
        if (text[at] != '_' && starts_identifier(character_at(text, at).code)) return true;
    return false;
}

/// `is_literal` marks, by symbol, the terminals that match their own text.
constexpr void add_literals(lexicon& out, const flat_grammar& g, const buffer<int>& is_literal) {
    edge_list by_shortness;
    int longest = 0;
    out.text_begin.resize(2, 0);
    out.is_keyword.push(0);
    for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol) {
        if (!g.is_terminal(symbol)) continue;
        const std::string_view text = is_literal[symbol] != 0 ? own_text(g, symbol) : std::string_view{};
        if (!text.empty()) by_shortness.add(length(text), out.is_keyword.size, 0);
        if (length(text) > longest) longest = length(text);
        out.is_keyword.push(!text.empty() && is_keyword(g, symbol) ? 1 : 0);
        out.text_begin.push((out.characters << text).size);
    }
    buffer<token_kind> kinds = by_shortness.to_graph(longest + 1).targets;
    kinds.reverse();
    edge_list by_byte;
    for (const token_kind kind : kinds) by_byte.add(static_cast<unsigned char>(out.text(kind).front()), kind, 0);
    out.literals = by_byte.to_graph(lexicon::byte_count);
}

constexpr int code_for_byte(const lexicon& words, int byte, slice<matcher_facts> matchers, bool skips_space) {
    const slice<token_kind> literals = words.literals.successors(byte);
    int count = literals.size;
    int code = count == 1 && words.text(literals[0]).size() == 1 && words.is_keyword[literals[0]] == 0
                   ? literals[0]
                   : lexicon::look_closer;
    if (count == 0 && skips_space && space_skipper::is_space(static_cast<unsigned char>(byte)))
        return lexicon::skip_byte;
    for (const matcher_facts& matcher : matchers) {
        const begins_here begins = matcher.begins(static_cast<unsigned char>(byte));
        if (begins == begins_here::no) continue;
        ++count;
        code = begins == begins_here::surely && matcher.kind != none ? matcher.kind : lexicon::look_closer;
    }
    if (count == 0) return words.is_keyword.size; // the unknown token
    bool only_words = count == literals.size + 1 && code == words.identifier_kind;
    for (const token_kind kind : literals)
        only_words =
            only_words && words.is_keyword[kind] != 0 && end_of_word(words.text(kind), 0) == words.text(kind).size();
    if (count > 1 && only_words) return lexicon::look_at_word;
    return count == 1 ? code : lexicon::look_closer;
}

constexpr lexicon make_lexicon(const flat_grammar& g, const buffer<int>& is_literal, slice<matcher_facts> matchers,
                               bool skips_space) {
    lexicon out;
    add_literals(out, g, is_literal);
    for (const matcher_facts& matcher : matchers)
        if (matcher.is_identifier) out.identifier_kind = matcher.kind;
    out.by_first_byte.make_room(lexicon::byte_count);
    for (int byte = 0; byte != lexicon::byte_count; ++byte) {
        out.by_first_byte.push(code_for_byte(out, byte, matchers, skips_space));
        out.needs_closer_looks = out.needs_closer_looks || out.by_first_byte.data[byte] <= lexicon::look_closer;
    }
    return out;
}

} // namespace unleft::detail
