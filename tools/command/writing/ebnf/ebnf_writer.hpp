#pragma once

#include <command/writing/rule_text.hpp>
#include <unleft/notation/ebnf/ebnf_lookalikes.hpp>
#include <unleft/notation/plain/declaration_writer.hpp>
#include <unleft/notation/plain/spelling.hpp>

#include <set>
#include <string>
#include <string_view>

namespace unleft::detail {

/// Writes a whole grammar as EBNF, with `::=` and the suffixes `? * +`.
class ebnf_writer {
public:
    ebnf_writer(const flat_grammar& g, writing_options options) : g_(g), options_(std::move(options)) {}

    std::string write() {
        rule_shapes shapes(g_, options_.folds());
        const symbol_list rules = shapes.take_all_rules();
        const symbol_list terminals = terminals_in_use(g_, options_.declares_precedence);
        name_symbols(rules);

        std::string text = options_.declares_precedence ? precedence_lines(g_, terminals, names_) : "";
        text += token_declarations();
        const body_syntax syntax{.empty = "ε", .has_prec = options_.declares_precedence, .no_prec = "ε"};
        for (const symbol_id rule : rules) {
            const std::vector<std::string> bodies = body_writer(g_, shapes, names_, syntax).bodies_of(rule);
            const rule_layout layout{
                .before_first = " ::= ", .bar = fits_one_line(bodies) ? " | " : "\n    | ", .ending = "\n"};
            text += names_[rule] + layout.join(bodies);
        }
        text_buffer described;
        for (declaration_writer<> lines(g_); !lines.done();) lines.write_some(described, *this);
        return text.append(view(described));
    }

    // For the `declaration_writer`.
    void write_symbol(text_buffer& out, symbol_id symbol) const { out << std::string_view(names_[symbol]); }
    void write_next_symbol(text_buffer& out, symbol_id symbol) const { write_symbol(out << ' ', symbol); }

private:
    static std::string quoted(std::string_view text) {
        text_buffer out;
        write_quoted(out, text);
        std::string literal(view(out));
        // The reader could take the backslash of `\'` for a character.
        for (std::size_t at = 0; (at = literal.find('\\', at)) != std::string::npos; at += 2)
            if (literal[at + 1] == '\'') literal.replace(at + 1, 1, "x27");
        return literal;
    }

    std::string token_declarations() const {
        std::string lines = g_.ignores_case ? "%ignore_case\n" : "";
        for (const token_rule& rule : g_.token_rules) {
            if (rule.form > token_form::skip) continue;
            lines += rule.terminal == none ? "%skip" : "%pattern " + names_[rule.terminal];
            lines.append(" /").append(g_.names[rule.text]).append("/\n");
        }
        return lines;
    }

    std::string legal_name(symbol_id rule) const {
        const std::string_view name = g_.name(rule);
        const bool is_legal = name.starts_with('<') ? is_plain_name(name) && name.ends_with('>') &&
                                                          g_.names.find(name.substr(1, name.size() - 2)) == none
                                                    : ebnf_lookalikes<void>::is_name(name) && !always_means_empty(name);
        return is_legal ? std::string(name) : identifier_for(g_, rule);
    }

    static bool is_word(std::string_view name) {
        return word_length(name) == length(name) && !is_digit(first_character(name).code) && !is_empty_sign(name);
    }

    /// The reader would doubt `<a>` beside a rule `a`.
    static bool is_bracketed_name(const std::string& name, const std::set<std::string>& rule_names) {
        return bracketed_length(name) == length(name) && !rule_names.contains(name.substr(1, name.size() - 2));
    }

    /// A word and the same word in quotes are one terminal, so quotes are right wherever there is a doubt.
    void name_symbols(const symbol_list& rules) {
        name_pool pool;
        choose_names(g_, rules, pool, names_, [&](symbol_id rule) { return legal_name(rule); });
        unsigned head_letters = 0;
        for (const symbol_id rule : rules)
            if (const std::string& name = names_[rule]; name.size() == 1 && name[0] >= 'A' && name[0] <= 'Z')
                head_letters |= 1U << static_cast<unsigned>(name[0] - 'A');
        std::set<std::string> rule_names;
        for (const symbol_id rule : rules) rule_names.insert(names_[rule]);
        for (symbol_id terminal = 0; terminal != g_.symbols.size; ++terminal) {
            if (!g_.is_terminal(terminal)) continue;
            const std::string name(g_.name(terminal));
            const bool is_bare = g_.symbols[terminal].kind != role::quoted && !resembles_empty(name) &&
                                 (name.starts_with('<') ? is_bracketed_name(name, rule_names)
                                                        : is_word(name) && !is_run_of_symbols(name, head_letters)) &&
                                 pool.claim(name);
            names_[terminal] = is_bare ? name : quoted(name);
        }
    }

    const flat_grammar& g_;
    writing_options options_;
    spellings names_{g_.symbols.size};
};

} // namespace unleft::detail
