#pragma once

#include <unleft/notation/ebnf/ebnf_lookalikes.hpp>
#include <unleft/notation/plain/spelling.hpp>
#include <unleft/notation/writing/file_editor.hpp>

#include <string>
#include <string_view>

namespace unleft::detail {

/// Writes a whole grammar as EBNF, with `::=` and the suffixes `? * +`.
class ebnf_writer {
public:
    ebnf_writer(const flat_grammar& g, writing_options options) : g_(g), options_(std::move(options)) {}

    written_text write() {
        rule_shapes shapes(g_, options_.folds());
        const symbol_list rules = shapes.take_all_rules();
        const symbol_list terminals = terminals_in_use(g_, options_.declares_precedence);
        name_symbols(rules, terminals);

        written_text result;
        if (options_.declares_precedence) result.text = precedence_lines(g_, terminals, names_);
        result.text += token_declarations();
        const body_syntax syntax{.empty = "ε", .has_prec = options_.declares_precedence};
        for (const symbol_id rule : rules) {
            const std::vector<std::string> bodies = body_writer(g_, shapes, names_, syntax).bodies_of(rule);
            const rule_layout layout{
                .before_first = " ::= ", .bar = fits_one_line(bodies) ? " | " : "\n    | ", .ending = "\n"};
            result.text += names_[rule] + layout.join(bodies);
        }
        warn_of_lazy_suffixes(g_, result.warnings);
        return result;
    }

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
        std::string lines = g_.ignores_case && !g_.is_ordered ? "%ignore_case\n" : "";
        for (const token_rule& rule : g_.token_rules) {
            if (rule.form > token_form::skip || (rule.terminal != none && names_[rule.terminal].empty())) continue;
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

    /// A word and the same word in quotes are one terminal, so quotes are right wherever there is a doubt.
    void name_symbols(const symbol_list& rules, const symbol_list& terminals) {
        name_pool pool;
        choose_names(g_, rules, pool, names_, [&](symbol_id rule) { return legal_name(rule); });
        unsigned head_letters = 0;
        for (const symbol_id rule : rules)
            if (const std::string& name = names_[rule]; name.size() == 1 && name[0] >= 'A' && name[0] <= 'Z')
                head_letters |= 1U << static_cast<unsigned>(name[0] - 'A');
        for (const symbol_id terminal : terminals) {
            const std::string name(g_.name(terminal));
            const bool is_bare = g_.symbols[terminal].kind == role::bare && identifier_for(name) == name &&
                                 !is_empty_sign(name) && !resembles_empty(name) &&
                                 !is_run_of_symbols(name, head_letters) && pool.claim(name);
            names_[terminal] = is_bare ? name : quoted(name);
        }
    }

    const flat_grammar& g_;
    writing_options options_;
    spellings names_{g_.symbols.size};
};

/// Writes changed rules into an EBNF file, in the dialect that the file shows.
class ebnf_editor final : public file_editor {
public:
    ebnf_editor(const reader_state& file, const flat_grammar& result, const writing_options& options)
        : file_editor(file, result, options.folds()) {
        bool has_suffixes = false;
        bool has_brackets = false;
        for (int index = 0; index != spans.size(); ++index) {
            const bool is_word = spans[index].kind == lexeme_kind::word;
            if (is_word && is_empty_sign(spans.source(index)) && !file.build.is_defined(spans[index].name))
                syntax.empty = spans.source(index);
            if (is_word && spans.source(index).starts_with('`')) name_quote = "`";
            if (spans.sign(index) == ',' && !is_count(index - 2)) syntax.between = ", ";
            if (is_word && contains(spans.source(index), ' ') && !spans.source(index).starts_with('<'))
                syntax.between = ", ";
            has_suffixes = has_suffixes || contains("?*+", spans.sign(index));
            has_brackets = has_brackets || spans.sign(index) == '[' || (spans.sign(index) == '{' && !is_count(index)) ||
                           (spans[index].kind == lexeme_kind::arrow && spans.source(index) == "=");
        }
        syntax.has_suffixes = has_suffixes || !has_brackets;
        syntax.has_prec = !before.levels.empty();
        // Few dialects have a sign for empty.
        syntax.avoids_empty = syntax.empty.empty() && !syntax.has_prec;
        if (syntax.empty.empty()) syntax.empty = "\"\"";
    }

private:
    /// Whether the lexeme is the brace of `x{2,4}`.
    bool is_count(int index) const {
        return index > 0 && spans.sign(index) == '{' && spans.gap_before(index).empty() &&
               is_digit(static_cast<unsigned char>(spans.source(index + 1).front()));
    }
};

/// Writes changed rules into a file of llama.cpp. Its names have no `_`, and a line break ends a rule unless it
/// follows a bar.
class gbnf_editor final : public file_editor {
public:
    gbnf_editor(const reader_state& file, const flat_grammar& result, const writing_options& options)
        : file_editor(file, result, options.folds(), '-') {
        syntax.empty = "\"\"";
        bars_end_lines = true;
    }
};

} // namespace unleft::detail
