#pragma once

#include <command/writing/rule_text.hpp>
#include <command/writing/yacc/bison_settings.hpp>
#include <command/writing/yacc/c_names.hpp>
#include <unleft/notation/common/words.hpp>

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace unleft::detail {

/// Writes a whole file for Bison.
class yacc_writer {
public:
    yacc_writer(const flat_grammar& g, writing_options options) : g_(g), options_(std::move(options)) {}

    std::string write(const bison_settings& settings) {
        rule_shapes shapes(g_, folding::nothing);
        const symbol_list rules = shapes.take_all_rules();
        const symbol_list terminals = terminals_in_use(g_, options_.declares_precedence);
        std::string text = name_symbols(rules, terminals);
        if (options_.declares_precedence) text += precedence_lines(g_, terminals, names_);
        text += "%start " + names_[g_.start] + '\n';
        if (settings.needs_ielr) text += "%define lr.type ielr\n";
        if (settings.is_glr) text.append("%glr-parser\n").append(merge_code);
        if (settings.is_glr || std::ranges::any_of(rules, [&](symbol_id rule) { return is_list(rule); }))
            text += deep_stack_code;
        text += "\n%%\n";

        const body_syntax syntax{.empty = "%empty", .has_prec = options_.declares_precedence};
        const rule_layout layout{.before_first = "\n    : ", .bar = "\n    | ", .ending = "\n    ;\n"};
        for (const symbol_id rule : rules) {
            std::vector<std::string> bodies = body_writer(g_, shapes, names_, syntax).bodies_of(rule);
            for (std::string& body : bodies) body += settings.ending_in(rule);
            text += '\n' + names_[rule] + layout.join(bodies);
        }
        return text;
    }

private:
    /// Whether the rule stands for a repetition, which takes a place on the stack for each turn.
    bool is_list(symbol_id rule) const {
        return g_.symbols[rule].kind == role::star || g_.symbols[rule].kind == role::tail;
    }

    static std::string quoted(std::string_view text, char quote) {
        std::string out(1, quote);
        for (const char c : text) {
            const auto byte = static_cast<unsigned char>(c);
            if (c == '\n' || c == '\t')
                out += c == '\n' ? "\\n" : "\\t";
            else if (byte < ' ' || byte >= 0x7F)
                out += {'\\', "0123"[byte / 64], "01234567"[byte / 8 % 8], "01234567"[byte % 8]};
            else
                out.append(c == quote || c == '\\' ? "\\" : "") += c;
        }
        return out + quote;
    }

    bool is_literal(symbol_id terminal) const {
        const symbol_entry& entry = g_.symbols[terminal];
        return entry.nature == trait::ordinary && (entry.kind != role::bare || !is_wordlike(g_.name(terminal)));
    }

    std::string legal_name(symbol_id symbol) const {
        std::string name = identifier_for(g_, symbol);
        if (g_.is_terminal(symbol) && (is_literal(symbol) || is_taken_in_c(name))) name = in_capitals(name);
        const bool is_reserved =
            name == "error" || in_capitals(name).starts_with("YY") || (g_.is_terminal(symbol) && is_taken_in_c(name));
        if (!is_reserved) return name;
        return (g_.is_terminal(symbol) ? "T_" : "r_") + name;
    }

    /// Returns the `%token` lines. A token that has lost its spelling keeps it as an alias.
    std::string name_symbols(symbol_list named, const symbol_list& terminals) {
        symbol_list tokens;
        for (const symbol_id terminal : terminals) {
            const std::string_view name = g_.name(terminal);
            if (terminal == g_.end)
                names_[terminal] = "YYEOF";
            else if (terminal == g_.error)
                names_[terminal] = "error";
            else if (is_literal(terminal) && name.size() == 1 && name.front() > 0)
                names_[terminal] = quoted(name, '\'');
            else
                tokens.push_back(terminal);
        }
        named.insert(named.end(), tokens.begin(), tokens.end());
        name_pool pool;
        choose_names(g_, named, pool, names_, [&](symbol_id symbol) { return legal_name(symbol); });

        std::string lines;
        name_pool aliases;
        for (const symbol_id token : tokens) {
            const symbol_entry& entry = g_.symbols[token];
            const std::string alias(g_.names[entry.alias == none ? entry.name : entry.alias]);
            lines += "%token " + names_[token];
            if ((alias != names_[token] || is_literal(token)) && !contains(alias, '\0') && aliases.claim(alias)) {
                lines += ' ' + quoted(alias, '"');
                if (is_literal(token)) names_[token] = quoted(alias, '"');
            }
            lines += '\n';
        }
        return lines;
    }

    const flat_grammar& g_;
    writing_options options_;
    spellings names_{g_.symbols.size};
};

} // namespace unleft::detail
