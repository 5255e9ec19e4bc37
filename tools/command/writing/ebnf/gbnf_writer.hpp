#pragma once

#include <command/writing/character_syntax.hpp>
#include <command/writing/rule_text.hpp>

#include <algorithm>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace unleft::detail {

/// The signs of a set get a code, as older versions of llama.cpp have no `\-`, and none has `\^`.
inline std::string gbnf_character(char32_t code, bool is_in_set) {
    if (code == '\n' || code == '\r' || code == '\t') return {'\\', "tn--r"[code - '\t']};
    if (code > 0xFFFF) return "\\U" + hexadecimal(code, 8);
    if (code > 0x7F) return "\\u" + hexadecimal(code, 4);
    const auto c = static_cast<char>(code);
    if (code < ' ' || code == 0x7F || (is_in_set && contains("[]^-", c))) return "\\x" + hexadecimal(code, 2);
    return c == '\\' || c == '"' ? std::string{'\\', c} : std::string{c};
}

inline constexpr character_syntax gbnf_syntax{.character = gbnf_character, .quote = '"', .inverted_opener = "[^"};

/// What a terminal matches, in GBNF.
struct gbnf_terminal {
    std::string text;
    bool has_rule = false; // under the terminal's name; otherwise the text is one operand
};

/// Writes a whole grammar for llama.cpp. Its names have no `_`, its start is `root`, and a line break ends a rule
/// unless it follows a bar.
class gbnf_writer {
public:
    gbnf_writer(const flat_grammar& g, writing_options options, std::map<symbol_id, gbnf_terminal> terminals)
        : g_(g), options_(std::move(options)), terminals_(std::move(terminals)) {}

    std::string write() {
        rule_shapes shapes(g_, options_.folds());
        const symbol_list rules = shapes.take_all_rules();
        const symbol_list tokens = name_symbols(rules);

        std::string text = names_[g_.start] == "root" ? "" : "root ::= " + names_[g_.start] + '\n';
        const body_syntax syntax{.empty = "\"\""};
        for (const symbol_id rule : rules) {
            const std::vector<std::string> bodies = body_writer(g_, shapes, names_, syntax).bodies_of(rule);
            const rule_layout layout{
                .before_first = " ::= ", .bar = fits_one_line(bodies) ? " | " : " |\n    ", .ending = "\n"};
            text += names_[rule] + layout.join(bodies);
        }
        for (const symbol_id token : tokens) text += names_[token] + " ::= " + terminals_[token].text + '\n';
        return text;
    }

private:
    /// Returns the terminals that have a rule.
    symbol_list name_symbols(symbol_list named) {
        symbol_list tokens;
        for (const symbol_id terminal : terminals_in_use(g_, false)) {
            if (terminals_[terminal].has_rule)
                tokens.push_back(terminal);
            else
                names_[terminal] = terminals_[terminal].text;
        }
        named.insert(named.end(), tokens.begin(), tokens.end());
        name_pool pool('-');
        if (g_.name(g_.start) != "root") pool.claim("root");
        choose_names(g_, named, pool, names_, [&](symbol_id symbol) {
            std::string name = identifier_for(g_, symbol);
            std::ranges::replace(name, '_', '-');
            return name;
        });
        return tokens;
    }

    const flat_grammar& g_;
    writing_options options_;
    std::map<symbol_id, gbnf_terminal> terminals_;
    spellings names_{g_.symbols.size};
};

} // namespace unleft::detail
