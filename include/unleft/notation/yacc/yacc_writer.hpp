#pragma once

#include <unleft/notation/common/words.hpp>
#include <unleft/notation/writing/file_editor.hpp>

#include <set>
#include <string>
#include <string_view>

namespace unleft::detail {

/// Writes a whole file for Bison.
class yacc_writer {
public:
    yacc_writer(const flat_grammar& g, writing_options options) : g_(g), options_(std::move(options)) {}

    written_text write() {
        rule_shapes shapes(g_, folding::nothing);
        const symbol_list rules = shapes.take_all_rules();
        const symbol_list terminals = terminals_in_use(g_, options_.declares_precedence);
        std::string text = name_symbols(rules, terminals);
        if (options_.declares_precedence) text += precedence_lines(g_, terminals, names_);
        text += "%start " + names_[g_.start] + "\n\n%%\n";

        const body_syntax syntax{.empty = "%empty", .has_prec = options_.declares_precedence};
        const rule_layout layout{.before_first = "\n    : ", .bar = "\n    | ", .ending = "\n    ;\n"};
        for (const symbol_id rule : rules)
            text += '\n' + names_[rule] + layout.join(body_writer(g_, shapes, names_, syntax).bodies_of(rule));
        warn_of_lazy_suffixes(g_, warnings_);
        return {.text = std::move(text), .warnings = std::move(warnings_)};
    }

private:
    /// A token's name becomes a constant in C or C++.
    static constexpr std::string_view reserved_in_c =
        " BEGIN ECHO EOF FILE INITIAL NULL REJECT alignas alignof and and_eq asm auto bitand bitor bool break case "
        "catch "
        "char class compl concept const consteval constexpr constinit continue decltype default delete do double else "
        "enum explicit export extern false float for free friend goto if inline int long main malloc mutable namespace "
        "new noexcept not not_eq nullptr operator or or_eq private protected public register requires restrict return "
        "short signed sizeof static struct switch template this throw true try typedef typeid typename typeof union "
        "unsigned using virtual void volatile while xor xor_eq ";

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
        if (g_.is_terminal(symbol) && (is_literal(symbol) || is_listed(reserved_in_c, name))) name = in_capitals(name);
        const bool is_reserved = name == "error" || in_capitals(name).starts_with("YY") ||
                                 (g_.is_terminal(symbol) && is_listed(reserved_in_c, name));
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
            if (entry.nature == trait::character_class)
                warnings_.add(entry.where, "yacc cannot describe text, so `{0}` is the token {1}, for a lexer to match",
                              {g_.name(token), names_[token]});
        }
        return lines;
    }

    const flat_grammar& g_;
    writing_options options_;
    spellings names_{g_.symbols.size};
    warning_list warnings_;
};

/// Writes changed rules into a yacc file.
class yacc_editor final : public file_editor {
public:
    yacc_editor(const reader_state& file, const flat_grammar& result) : file_editor(file, result, folding::nothing) {
        // POSIX has no `%empty`, so it is written only where the file has it.
        syntax = {.empty = "/* empty */", .has_prec = true};
        std::string_view directive;
        for (int index = 0; index != spans.size(); ++index) {
            if (spans[index].kind == lexeme_kind::arrow) directive = {};
            if (spans[index].kind == lexeme_kind::directive) directive = spans.source(index);
            if (directive == "%empty") syntax.empty = directive;
            if (directive == "%type" || directive == "%nterm") typed_.insert(spans.source(index));
        }
    }

private:
    /// An action counts its symbols with `$1`, `$2`, …, so it fits only the alternative that it was written for.
    void revise(draft& rule) override {
        for (const production_id id : rule.lost) {
            repeat_warnings_about(id);
            const alternative_span span = spans.alternative(id);
            for (int index = span.separator + 1; index != span.end; ++index)
                if (spans.is_code(index, '{') && spans.source(index - 1) != "%?")
                    warn_of_loss(index, "this action", rule.rule);
        }
        if (typed_.contains(before.name(rule.rule)) && std::ranges::count(rule.equals, none) != 0)
            warnings.add(before.symbols[rule.rule].where,
                         "`{0}` has a type, but its new alternatives and rules compute no value; give them actions",
                         {before.name(rule.rule)});
    }

    void warn_of_copy(production_id id) override { warn_of_code_in_copy(id); }

    void review() override {
        for (int index = 0; index != spans.size(); ++index) {
            const std::string_view text = spans.source(index);
            if (spans[index].kind == lexeme_kind::directive && text.starts_with("%expect"))
                warnings.add(spans[index].where, "the new rules may have other conflicts than `{0}` says", {text});
            else if (spans.is_code(index, '{') && reads_below_its_rule(text))
                warnings.add(spans[index].where, "this action reads a value from before its rule, where the new rules "
                                                 "may put another");
        }
    }

    /// `$0`, `$-1`, `$<type>0`
    static bool reads_below_its_rule(std::string_view code) {
        for (std::size_t at = 0; (at = code.find('$', at)) != std::string_view::npos;) {
            if (code.substr(at).starts_with("$$"))
                ++at;
            else if (code.substr(at).starts_with("$<") && (at = code.find('>', at)) == std::string_view::npos)
                break;
            else if (code.substr(at + 1).starts_with('0') || code.substr(at + 1).starts_with('-'))
                return true;
            ++at;
        }
        return false;
    }

    /// A gap may also hold a type or a named reference.
    std::string comments_in(std::string_view gap) const override {
        const std::size_t first = std::min(gap.find("/*"), gap.find("//"));
        if (first == std::string_view::npos) return {};
        gap = gap.substr(first);
        const std::size_t block = gap.rfind("*/");
        const std::size_t line = gap.rfind("//");
        const bool ends_in_block = line == std::string_view::npos || (block != std::string_view::npos && block > line);
        return std::string(trimmed_text(gap.substr(0, ends_in_block ? block + 2 : gap.find_first_of("\r\n", line))));
    }

    std::set<std::string_view> typed_;
};

} // namespace unleft::detail
