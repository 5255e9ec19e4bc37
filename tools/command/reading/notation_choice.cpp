#include <command/reading/notation_choice.hpp>

#include <command/reading/colon_layout.hpp>
#include <command/reading/foreign_notations.hpp>
#include <command/reading/text_outline.hpp>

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

/// Whether a bare sign is written as a terminal would be: `E * T`, `T*F`, or `( E )`, which as a group does nothing.
bool has_loose_sign(std::string_view text) {
    const auto at = [&](std::size_t index) { return index < text.size() ? text[index] : ' '; };
    std::vector<bool> has_bar; // for each open parenthesis
    for (std::size_t index = 0; index < text.size(); ++index) {
        const char c = text[index];
        if (const std::size_t end = end_of_quote_or_comment(text, index); end != index) {
            index = end;
        } else if (c == '%' &&
                   detail::is_declaration_name(text.substr(index, text.substr(index, 12).find_first_of(" \t")))) {
            index = std::min(text.find_first_of("\r\n", index), text.size());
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

/// EBNF reads an indented line as more of the alternative above it, where a plain grammar may have lost a `|`.
bool continues_without_bar(const text_outline& outline) {
    const auto pair =
        std::ranges::adjacent_find(outline.lines(), [](const outline_line& before, const outline_line& line) {
            const bool leads_on = detail::contains("|=>;.,", before.text.back()) || before.text.ends_with("→");
            return line.is_indented && !line.is_comment() && !leads_on && !detail::contains("|;.,", line.text.front());
        });
    return pair != outline.lines().end();
}

/// Rules of the form `name = … ;`, with a comment in `(*` and `*)` or a quoted terminal, are no plain notation at all.
bool is_iso_14977(const std::string& text, const text_outline& outline) {
    std::string rules;
    for (const outline_line& line : outline.lines()) rules += line.text + ' ';
    std::erase(rules, comment_mark);
    const std::size_t sign = rules.find_first_of("=:>|");
    const std::size_t last = rules.find_last_not_of(' ');
    return sign != std::string::npos && rules[sign] == '=' && detail::contains(";.", rules[last]) &&
           (text.find("(*") != std::string::npos || (outline.has_sign('\'') && outline.has_sign(',')));
}

/// In a grammar that quotes nothing, `R*` may as well be the terminal `*` after `R`. `shows_ebnf` says whether the
/// plain reader has seen a sign of EBNF, and has not merely stumbled over a line or a quote.
bool is_surely_ebnf(const std::string& text, const text_outline& outline, bool shows_ebnf) {
    const flat_grammar g = read_as(text, notation::ebnf);
    if (g.problem) return false;
    if (is_iso_14977(text, outline)) return true;
    if (has_loose_sign(text)) return false;
    const auto is_quoted = [](const detail::symbol_entry& symbol) { return symbol.kind == detail::role::quoted; };
    const bool has_quotes = std::ranges::any_of(g.symbols, is_quoted);
    const bool has_signs = std::ranges::any_of(std::string_view("([{?*+"), [&](char c) { return outline.has_sign(c); });
    if (shows_ebnf || has_signs) return has_quotes || (!has_signs && outline.has_sign('\''));
    return !continues_without_bar(outline) &&
           (has_quotes || (!outline.has_sign(';') && !outline.has_sign('.') && !outline.has_sign(',')));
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
        if (detail::reads_as_word(word) ||
            (!detail::is_wordlike(word) && !is_one_character && (word[0] == word[1] || word[1] == '=')))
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
    const bool has_slash_for_bar = view(g.problem.names).starts_with("/\n"); // an error that is worth showing
    return (!g.problem || has_slash_for_bar) && std::ranges::none_of(g.symbols, is_stray_capital) &&
           !has_word_for_a_terminal(as_plain);
}

guess two_readings(const outline_line& line, std::string_view problem, std::string_view fix) {
    guess refused;
    refused.refusal.report(fault::two_readings, line.where, problem, fix);
    return refused;
}

guess chosen(std::optional<notation> written_in) {
    return {.chosen = written_in, .refusal = {}};
}

/// Whether to take the word of `generator`, which is yacc or ANTLR and has read the text, against its layout.
guess weigh_layout(const std::string& text, const text_outline& outline, notation generator) {
    const colon_layout layout(outline);
    const bool has_bar = outline.has_sign('|');
    const bool has_semicolon = outline.has_sign(';');
    const bool has_code = outline.has_sign('$') || outline.has_sign('%') || text.find(");") != std::string::npos;
    if (layout.leading_bar != nullptr && !has_semicolon && !outline.has_sign('%') && outline.declarations().empty())
        return two_readings(*layout.leading_bar, "this `|` may be only layout, or may follow an empty alternative",
                            "use --notation ebnf if it is layout, and --notation yacc if not");
    if (has_code || (layout.ends_every_rule && (has_bar || outline.has_sign('\'')))) return chosen(generator);
    if (layout.line_without_bar == nullptr) {
        if (!layout.begins_with_lone_head || has_bar || has_semicolon) return chosen(generator);
        const flat_grammar as_indented = read_as(text, notation::indented);
        const bool differs = as_indented.problem ? as_indented.problem.kind == fault::unsupported
                                                 : !detail::same_rules(as_indented, read_as(text, generator));
        return chosen(differs ? notation::indented : generator);
    }
    const bool shows_generator = has_bar || layout.ends_every_rule;
    if (layout.begins_with_lone_head && !shows_generator) return chosen(notation::indented);
    if (shows_generator && (!layout.begins_with_lone_head || read_as(text, notation::indented).problem))
        return chosen(generator);
    return two_readings(*layout.line_without_bar, "this line may continue an alternative, or may be a new one",
                        "use --notation yacc if it continues one, and --notation indented if not");
}

/// For a text that no other reader takes. It need not be free of errors, as the indented reader words them best.
bool is_laid_out_as_indented(const text_outline& outline) {
    const colon_layout layout(outline);
    const bool has_bar = outline.has_sign('|');
    const auto has_bar_at_edge = [](const outline_line& line) {
        return line.text.starts_with("| ") && detail::word_length(line.text.substr(2)) != 0;
    };
    return layout.begins_with_lone_head && layout.leading_bar == nullptr && !(layout.ends_every_rule && has_bar) &&
           std::ranges::none_of(outline.lines(), has_bar_at_edge);
}

template <notation Notation>
detail::reader_state state_after(const std::string& text) {
    return std::move(detail::finished(detail::start_reading<Notation>(text)).state());
}

} // namespace

detail::reader_state read_with_lexemes(const std::string& text, notation written_in) {
    switch (written_in) {
        case notation::antlr: return state_after<notation::antlr>(text);
        case notation::yacc: return state_after<notation::yacc>(text);
        case notation::gbnf: return state_after<notation::gbnf>(text);
        default: return state_after<notation::ebnf>(text);
    }
}

flat_grammar read_as(const std::string& text, notation written_in) {
    return detail::read(text, written_in);
}

std::optional<notation> notation_by_extension(const std::string& path) {
    std::string extension = path.substr(std::min(path.rfind('.'), path.size()));
    std::ranges::transform(extension, extension.begin(), detail::lower_case);
    if (detail::is_one_of(extension, {".y", ".yy", ".ypp", ".yxx", ".yacc", ".bison"})) return notation::yacc;
    if (extension == ".g4") return notation::antlr;
    if (extension == ".ebnf") return notation::ebnf;
    if (extension == ".gbnf") return notation::gbnf;
    if (extension == ".compact") return notation::compact;
    return {};
}

guess notation_by_content(const std::string& text, const flat_grammar& as_plain) {
    const fault kind = as_plain.problem.kind;
    if (kind == fault::text_too_long) return {};
    if (kind == fault::looks_like_compact)
        return is_surely_compact(text, as_plain) ? chosen(notation::compact) : guess{};
    // The plain reader may stop at a file's C code before it sees what the file is.
    if (const std::optional<notation> marked = notation_by_landmark(text)) return chosen(marked);
    const text_outline outline(text);
    if (kind == fault::looks_like_yacc)
        if (const std::optional<notation> found = yacc_or_antlr(text)) return weigh_layout(text, outline, *found);
    // An EBNF file may begin with a comment, or have signs that the plain reader stumbles over.
    const bool shows_ebnf =
        kind == fault::looks_like_ebnf || kind == fault::looks_like_yacc || text.find("(*") != std::string::npos;
    const bool may_be_ebnf = shows_ebnf || kind == fault::not_a_rule || kind == fault::unclosed;
    if (may_be_ebnf && is_surely_ebnf(text, outline, shows_ebnf)) return chosen(notation::ebnf);
    if (name_foreign_generator(outline)) return {};
    return is_laid_out_as_indented(outline) ? chosen(notation::indented) : guess{};
}

detail::diagnostic foreign_notation_in(const std::string& text) {
    return name_foreign_notation(text_outline(text));
}

} // namespace unleft::command
