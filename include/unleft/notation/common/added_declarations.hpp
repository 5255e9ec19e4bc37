#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/grammar/start_symbol.hpp>
#include <unleft/notation/common/declarations.hpp>

#include <string_view>

namespace unleft::detail {

/// Reads a second file, of declarations only, into a grammar that has been read already in any notation.
///
/// `Scanner` is `scanner`. It is a parameter so that only a program that has such a file compiles this.
template <class Scanner = scanner>
class added_declarations {
public:
    /// The file is the rest of `text`, which a null character follows.
    constexpr added_declarations(std::string_view text, place from) : text_(text), next_(from) {}

    constexpr bool done() const { return next_.offset == length(text_); }

    constexpr void read_line(flat_grammar& g) {
        Scanner scan{
            .text = text_.data(), .size = length(text_), .at = next_.offset, .line = next_.line, .lexemes = {}};
        g.symbols.own();
        scan.skip_space();
        if (scan.at != scan.size && !skip_comment(scan, g)) read_declaration(scan, g);
        next_ = scan.here();
    }

private:
    /// A name or a terminal after a directive.
    struct operand {
        name_id name;
        place where;
        bool is_quoted;
    };

    static constexpr bool skip_comment(Scanner& scan, flat_grammar& g) {
        if (scan.looking_at("/*") || scan.looking_at("(*"))
            scan.skip_block(g, view(scan.text + scan.at, 2), scan.text[scan.at] == '/' ? "*/" : "*)");
        else if (scan.looking_at("#") || scan.looking_at("//"))
            scan.skip_line();
        else
            return false;
        return true;
    }

    static constexpr void read_declaration(Scanner& scan, flat_grammar& g) {
        const place where = scan.here();
        const int size = scan.text[scan.at] == '%' ? 1 + word_length(scan.rest().substr(1)) : word_length(scan.rest());
        const std::string_view directive = view(scan.text + scan.at, size == 0 ? scan.peek().size : size);
        if (declares_tokens(directive)) return read_token_rule(scan, g, directive);
        if (!scan.at_text()) return scan.refuse_character(g);
        if (!is_declaration_name(directive))
            return g.problem.report(fault::bad_declaration, where, "`{0}` begins no declaration",
                                    "a second file holds only %left, %right, %nonassoc, %precedence, %start, %token, "
                                    "%pattern, %skip and %ignore_case; rules belong in the grammar's own file",
                                    {directive});
        scan.at += size;
        const buffer<operand> operands = read_operands(scan, g, directive == "%start");
        if (operands.empty() || (directive == "%start" && operands.size != 1))
            return g.problem.report(fault::bad_declaration, where, "`{0}` names nothing, or too much",
                                    "write the names after it, on the same line; `%start` takes one", {directive});
        if (directive == "%start") {
            start_at(g, view(text_buffer(g.names.characters(operands[0].name))));
            if (g.problem) g.problem.where = operands[0].where;
        } else if (directive == "%token") {
            for (const operand& named : operands)
                if (terminal_named(g, named) == none) refuse_unknown(g, named, true);
        } else if (g.is_ordered) {
            g.problem.report(fault::unsupported, where, "`{0}` does not apply to an ANTLR grammar",
                             "there the order of the alternatives gives the precedence", {directive});
        } else {
            g.levels.push(grouping_of(directive));
            for (const operand& named : operands) set_level(g, named);
        }
    }

    /// `#` and `//` begin a comment, unless the grammar has such a terminal and no other word follows.
    static constexpr buffer<operand> read_operands(Scanner& scan, flat_grammar& g, bool names_rule) {
        buffer<operand> found;
        int comment = none; // in `found`
        for (scan.at = scan.after_blanks(scan.at); scan.at_text() && !g.problem; scan.at = scan.after_blanks(scan.at)) {
            const operand next = read_operand(scan, g, comment == none);
            const std::string_view name = g.names[next.name];
            const bool is_known = terminal_named(g, next) != none || (find_symbol(g, name) != none && comment == none);
            const bool is_mark = !next.is_quoted && (name.starts_with('#') || name.starts_with("//"));
            if (is_mark && comment == none) comment = found.size;
            if (comment != none && (!is_known || names_rule)) {
                found.size = comment;
                scan.skip_line();
            } else if (!is_known && !next.is_quoted && (name.starts_with("/*") || name.starts_with("(*"))) {
                scan.at = next.where.offset;
                skip_comment(scan, g);
            } else if (is_known || next.is_quoted || name != ";") {
                found.push(next);
            }
        }
        return found;
    }

    static constexpr operand read_operand(Scanner& scan, flat_grammar& g, bool may_be_quoted) {
        const place where = scan.here();
        const char32_t first = scan.peek().code;
        if (may_be_quoted && (is_single_quote(first) || is_double_quote(first))) {
            scan.scan_quoted(g, read_plain_escape);
            return {scan.lexemes.back().name, where, true};
        }
        int end = scan.at + bracketed_length(scan.rest());
        while (static_cast<unsigned char>(scan.text[end]) > ' ' && scan.after_blanks(end) == end) ++end;
        scan.take_phrase(g, lexeme_kind::word, (end == scan.at ? end + 1 : end) - scan.at);
        return {g.problem ? g.names.intern("") : scan.lexemes.back().name, where, false};
    }

    /// BNF's `<name>` may be given without its brackets.
    static constexpr symbol_id terminal_named(const flat_grammar& g, const operand& named) {
        const std::string_view name = g.names[named.name];
        if (name.empty() || (!named.is_quoted && g.is_rule(find_symbol(g, name)))) return none;
        const symbol_id terminal = find_symbol(g, name, true);
        return terminal != none ? terminal : find_symbol(g, view(filled_in("<{0}>", {name})), true);
    }

    /// A name that is like none of the grammar's does no harm in a line of precedence.
    static constexpr void refuse_unknown(flat_grammar& g, const operand& named, bool is_needed) {
        const std::string_view name = g.names[named.name];
        nearest_name nearest(name, length(name) / 3);
        for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol)
            if (g.is_terminal(symbol)) nearest.consider(g.name(symbol));
        if (g.is_rule(find_symbol(g, name)))
            g.problem.report(fault::bad_declaration, named.where, "`{0}` heads a rule, so it is not a terminal",
                             "name a terminal; a line of precedence may also name a rule that only lists operators",
                             {name});
        else if (!nearest.best().empty())
            g.problem.report(fault::undefined_name, named.where,
                             "the grammar has no terminal `{0}`; did you mean `{1}`?", "correct or remove it",
                             {name, nearest.best()});
        else if (is_needed)
            g.problem.report(fault::undefined_name, named.where, "the grammar has no terminal `{0}`",
                             "correct or remove it", {name});
        else
            g.warnings.add(named.where, "the grammar has no terminal `{0}`, so its precedence has no effect", {name});
    }

    static constexpr bool lists_operators(const flat_grammar& g, symbol_id rule) {
        if (!g.is_rule(rule)) return false;
        for (const production& p : g.alternatives_of(rule)) {
            if (p.end - p.begin == 1) return false;
            for (const item it : g.body(p))
                if (g.is_rule(it)) return false;
        }
        return true;
    }

    /// The second file cannot put `%prec` into a rule. So the name of a rule of operators stands for a `%prec` on each.
    static constexpr void set_level(flat_grammar& g, const operand& named) {
        symbol_id terminal = terminal_named(g, named);
        if (const symbol_id rule = find_symbol(g, g.names[named.name]); terminal == none && lists_operators(g, rule)) {
            terminal = find_symbol(g, g.names[named.name], true);
            if (terminal == none) terminal = g.add_symbol(named.name, role::bare, named.where);
            g.productions.own();
            for (int id = g.symbols[rule].first, end = id + g.symbols[rule].count; id != end; ++id)
                g.productions[id].precedence_of = terminal;
        }
        if (terminal == none) return refuse_unknown(g, named, false);
        if (g.symbols[terminal].level != 0)
            g.problem.report(fault::bad_declaration, named.where, "`{0}` has a precedence already",
                             "declare it once; for its use as a prefix, name the rule of the prefix operators",
                             {g.name(terminal)});
        g.symbols[terminal].level = g.levels.size;
    }

    static constexpr void read_token_rule(Scanner& scan, flat_grammar& g, std::string_view directive) {
        token_declaration_scanner(scan, g).scan_line(directive);
        if (g.problem) return;
        const lexeme pattern = scan.lexemes.back();
        if (directive == "%ignore_case") {
            g.ignores_case = true;
        } else if (directive == "%skip") {
            g.token_rules.push({token_form::skip, none, none, pattern.name, pattern.where, 0});
        } else {
            const lexeme& name = scan.lexemes[1];
            const operand named{name.name, name.where, name.kind == lexeme_kind::quoted};
            const symbol_id terminal = terminal_named(g, named);
            if (terminal == none) return refuse_unknown(g, named, true);
            g.token_rules.push({token_form::pattern, terminal, name.name, pattern.name, pattern.where, 0});
        }
    }

    std::string_view text_;
    place next_;
};

/// The job `Reading`, and then the declarations of a second file.
template <class Reading>
struct reading_with_declarations : Reading {
    added_declarations<> second_file;

    constexpr bool done() const { return Reading::done() && (second_file.done() || this->grammar().problem); }
    constexpr long long next_cost() const {
        return Reading::done()
                   ? costs::added_declarations + (costs::symbol_for_added_declarations * this->grammar().symbols.size)
                   : Reading::next_cost();
    }

    constexpr void advance() {
        if (Reading::done())
            second_file.read_line(this->grammar());
        else
            Reading::advance();
    }
};

template <class Reading>
constexpr reading_with_declarations<Reading> start_reading_with(Reading first, std::string_view text, place from) {
    return {std::move(first), {text, from}};
}

} // namespace unleft::detail
