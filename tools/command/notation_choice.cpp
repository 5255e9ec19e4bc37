#include "notation_choice.hpp"

#include <unleft/analysis/same_rules.hpp>

#include <algorithm>
#include <bitset>
#include <vector>

namespace unleft::command {
namespace {

using detail::fault;
using detail::flat_grammar;

std::string_view take_word(std::string_view& text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
    const std::string_view word = detail::part(text, 0, detail::word_length(text));
    text.remove_prefix(word.size());
    return word;
}

bool is_antlr_header(std::string_view text) {
    std::string_view word = take_word(text);
    if (word == "parser" || word == "lexer") word = take_word(text);
    return word == "grammar" && !take_word(text).empty() && take_word(text).empty() && text.starts_with(';');
}

/// A line that begins with `%%` or with `grammar Name;`.
std::optional<notation> notation_by_landmark(std::string_view text) {
    if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
    while (!text.empty()) {
        text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
        if (text.starts_with("%%")) return notation::yacc;
        if (is_antlr_header(text)) return notation::antlr;
        text.remove_prefix(std::min(text.find_first_of("\r\n"), text.size()));
    }
    return {};
}

/// Rules with a colon, and nothing around them that tells yacc from ANTLR.
std::optional<notation> yacc_or_antlr(const std::string& text) {
    const flat_grammar as_yacc = read_as(text, notation::yacc);
    const flat_grammar as_antlr = read_as(text, notation::antlr);
    if (as_yacc.problem) return as_antlr.problem ? std::nullopt : std::optional(notation::antlr);
    if (as_antlr.problem || detail::same_rules(as_yacc, as_antlr)) return notation::yacc;
    return {};
}

/// The last byte of the quoted text or the comment that begins at `at`; `at` itself if none does.
std::size_t end_of_quote_or_comment(std::string_view text, std::size_t at) {
    constexpr std::pair<std::string_view, std::string_view> pairs[] = {{"'", "'"}, {"\"", "\""}, {"‘", "’"},
                                                                       {"“", "”"}, {"(*", "*)"}, {"/*", "*/"}};
    if (text[at] == '\'' && at != 0 && detail::word_length(text.substr(at - 1, 1)) != 0) return at; // a prime
    for (const auto& [open, close] : pairs)
        if (text.substr(at).starts_with(open))
            return std::min(text.find(close, at + open.size()), text.size()) + close.size() - 1;
    return at;
}

/// Whether a bare sign is written as a terminal would be: `E * T`, `T*F`, or `( E )`, which as a group does nothing.
bool has_loose_sign(std::string_view text) {
    const auto at = [&](std::size_t index) { return index < text.size() ? text[index] : ' '; };
    std::vector<bool> has_bar; // for each open parenthesis
    for (std::size_t index = 0; index < text.size(); ++index) {
        const char c = text[index];
        if (const std::size_t end = end_of_quote_or_comment(text, index); end != index) {
            index = end;
        } else if (c == '*' || c == '+' || c == '?') {
            if (detail::contains(" \t\n", at(index - 1)) || detail::word_length(text.substr(index + 1, 4)) != 0)
                return true;
        } else if (c == '(') {
            has_bar.push_back(false);
        } else if (c == '|' && !has_bar.empty()) {
            has_bar.back() = true;
        } else if (c == ')' && !has_bar.empty()) {
            if (!has_bar.back() && !detail::contains("*+?", at(index + 1))) return true;
            has_bar.pop_back();
        }
    }
    return false;
}

/// In a grammar that quotes nothing, `R*` may as well be the terminal `*` after `R`.
bool is_surely_ebnf(const std::string& text) {
    const flat_grammar g = read_as(text, notation::ebnf);
    const auto is_quoted = [](const detail::symbol_entry& symbol) { return symbol.kind == detail::role::quoted; };
    return !g.problem && std::ranges::any_of(g.symbols, is_quoted) && !has_loose_sign(text);
}

std::bitset<256> bytes_of(std::string_view word) {
    std::bitset<256> bytes;
    for (const char c : word) bytes.set(static_cast<unsigned char>(c));
    return bytes;
}

/// `ab` is two letters, but `id`, `num` and `<=` may be one terminal each, which the compact notation would split.
bool has_word_for_a_terminal(const flat_grammar& as_plain) {
    std::bitset<256> heads;
    for (const detail::symbol_id rule : as_plain.rules) heads |= bytes_of(as_plain.name(rule).substr(0, 1));
    std::bitset<256> letters = bytes_of("abcdefghwxyz0123456789'"); // the usual ones, and those seen on their own
    std::bitset<256> in_words;
    for (detail::symbol_id symbol = 0; symbol != as_plain.symbols.size; ++symbol) {
        if (as_plain.symbols[symbol].kind != detail::role::bare) continue;
        const std::string_view word = as_plain.name(symbol);
        const bool is_one_character = detail::first_character(word).size == detail::length(word);
        if (word == "id" || (!detail::is_wordlike(word) && !is_one_character && (word[0] == word[1] || word[1] == '=')))
            return true;
        if (detail::is_wordlike(word))
            (is_one_character || (bytes_of(word) & heads).any() ? letters : in_words) |= bytes_of(word);
    }
    return (in_words & ~letters).any();
}

/// A capital that heads no rule would be a terminal of the compact notation, but is more likely part of `NUMBER`.
bool is_surely_compact(const std::string& text, const flat_grammar& as_plain) {
    const flat_grammar g = read_as(text, notation::compact);
    const auto is_stray_capital = [&](const detail::symbol_entry& symbol) {
        return symbol.kind == detail::role::character &&
               detail::is_capital(detail::first_character(g.names[symbol.name]).code);
    };
    return !g.problem && std::ranges::none_of(g.symbols, is_stray_capital) && !has_word_for_a_terminal(as_plain);
}

} // namespace

flat_grammar read_as(const std::string& text, notation written_in) {
    return detail::read(text, written_in);
}

std::optional<notation> notation_by_extension(const std::string& path) {
    std::string extension = path.substr(std::min(path.rfind('.'), path.size()));
    std::ranges::transform(extension, extension.begin(), detail::lower_case);
    if (detail::is_one_of(extension, {".y", ".yy", ".ypp", ".yxx", ".yacc", ".bison"})) return notation::yacc;
    if (extension == ".g4") return notation::antlr;
    if (extension == ".ebnf") return notation::ebnf;
    if (extension == ".compact") return notation::compact;
    return {};
}

std::optional<notation> notation_by_content(const std::string& text, const flat_grammar& as_plain) {
    const fault kind = as_plain.problem.kind;
    if (kind == fault::text_too_long) return {};
    if (kind == fault::looks_like_compact)
        return is_surely_compact(text, as_plain) ? std::optional(notation::compact) : std::nullopt;
    // The plain reader may stop at a file's C code before it sees what the file is.
    if (const std::optional<notation> marked = notation_by_landmark(text)) return marked;
    if (kind == fault::looks_like_yacc)
        if (const std::optional<notation> found = yacc_or_antlr(text)) return found;
    // An EBNF file may begin with a comment, or have signs that the plain reader stumbles over.
    const bool may_be_ebnf =
        kind == fault::looks_like_ebnf || kind == fault::looks_like_yacc || text.find("(*") != std::string::npos;
    return may_be_ebnf && is_surely_ebnf(text) ? std::optional(notation::ebnf) : std::nullopt;
}

} // namespace unleft::command
