#pragma once

#include <unleft/core/digraph.hpp>
#include <unleft/core/flat_grammar.hpp>
#include <unleft/core/job.hpp>
#include <unleft/notation/quoting.hpp>
#include <unleft/notation/spelling.hpp>

#include <string_view>

namespace unleft::detail {

/// Writes parts of a grammar in the plain notation. Each symbol's spelling is worked out once, when first needed.
class printer {
public:
    constexpr explicit printer(const flat_grammar& g)
        : g_(&g), quoting_(g), rule_names_(g.names.size(), 0), spelled_(2 * g.symbols.size, none) {
        for (int index = 0; index != g.rules.size; ++index)
            rule_names_.data[g.symbols.data[g.rules.data[index]].name] = 1;
    }

    /// With a space before it.
    constexpr void write_next_symbol(text_buffer& out, symbol_id symbol) {
        const int entry = 2 * symbol;
        if (spelled_.data[entry] == none) spell(symbol);
        out.append({.data = spellings_.data + spelled_.data[entry], .size = spelled_.data[entry + 1]});
    }

    constexpr void write_symbol(text_buffer& out, symbol_id symbol) {
        const int entry = 2 * symbol;
        if (spelled_.data[entry] == none) spell(symbol);
        out.append({.data = spellings_.data + spelled_.data[entry] + 1, .size = spelled_.data[entry + 1] - 1});
    }

    /// With a space before it.
    constexpr void write_body(text_buffer& out, const production& p) {
        const int before = out.size;
        for (int at = p.begin; at != p.end; ++at)
            if (g_->items.data[at] >= 0) write_next_symbol(out, g_->items.data[at]);
        if (out.size == before) out << " ε";
    }

    /// For a message: the same, but a long body is cut.
    constexpr void write_short_body(text_buffer& out, const production& p) {
        constexpr int most_shown = 24;
        const bool is_long = p.end - p.begin > most_shown + 1;
        write_body(out, is_long ? prefix(p, most_shown) : p);
        if (is_long) out << " ...";
    }

    constexpr void write_rule(text_buffer& out, symbol_id head, slice<production> bodies) {
        write_symbol(out, head);
        for (int index = 0; index != bodies.size; ++index) {
            out << (index == 0 ? " ->" : " |");
            write_body(out, bodies[index]);
        }
    }

    constexpr void resume() { spelled_.own(); }

    template <class Visitor>
    constexpr void visit_buffers(Visitor& visit) {
        visit(rule_names_);
        visit(spelled_);
        visit(spellings_);
        respelled_.visit_buffers(visit);
    }

private:
    constexpr void spell(symbol_id symbol) {
        const int begin = spellings_.size;
        spellings_.push(' ');
        const std::string_view name = g_->name(symbol);
        if (g_->is_rule(symbol) && !is_plain_rule_name(name))
            respell(name);
        else if (g_->is_terminal(symbol) && quoting_.is_needed(*g_, symbol, rule_names_))
            write_quoted(spellings_, name);
        else
            spellings_ << name;
        const int entry = 2 * symbol;
        spelled_.data[entry] = begin;
        spelled_.data[entry + 1] = spellings_.size - begin;
    }

    /// `a b` becomes `<a b>`, with primes if that is the name or the spelling of another symbol.
    constexpr void respell(std::string_view name) {
        text_buffer spelling;
        write_rule_name(spelling, name);
        for (const int taken = respelled_.size();
             g_->names.find(view(spelling)) != none || respelled_.intern(view(spelling)) < taken;)
            spelling << '\'';
        spellings_ << view(spelling);
    }

    const flat_grammar* g_;
    quoting quoting_;
    buffer<int> rule_names_;
    buffer<int> spelled_; // for each symbol, where its spelling begins and how long it is
    text_buffer spellings_;
    name_table respelled_;
};

/// The job that prints a whole grammar, one rule to a line.
class printing {
public:
    text_buffer text;

    constexpr explicit printing(const flat_grammar& g) : g_(&g), printer_(g) {
        text.make_room(8 * g.items.size);
        if (g.start != g.rules[0]) {
            text << "%start";
            printer_.write_next_symbol(text, g.start);
            text << '\n';
        }
        if (g.is_as_written) write_precedence();
    }

    constexpr bool done() const { return rule_ == g_->rules.size; }
    constexpr long long next_cost() const { return 60LL * smaller(items_per_step, g_->items.size); }

    constexpr void advance() {
        for (int printed = 0; printed < items_per_step && rule_ != g_->rules.size;) {
            const symbol_entry& rule = g_->symbols.data[g_->rules.data[rule_]];
            const production& p = g_->productions.data[rule.first + alternative_];
            if (alternative_ == 0) printer_.write_symbol(text, p.head);
            text.append(alternative_ == 0 ? slice<char>{.data = " ->", .size = 3}
                                          : slice<char>{.data = " |", .size = 2});
            printer_.write_body(text, p);
            if (p.precedence_of != none && g_->is_as_written) write_prec(p);
            printed += p.end - p.begin + 2;
            if (++alternative_ != rule.count) continue;
            text.push('\n');
            alternative_ = 0;
            ++rule_;
        }
    }

    constexpr void resume() { printer_.resume(); }

    template <class Visitor>
    constexpr void visit_buffers(Visitor& visit) {
        visit(text);
        printer_.visit_buffers(visit);
    }

private:
    static constexpr int items_per_step = 512;

    constexpr void write_precedence() {
        if (g_->levels.empty()) return;
        edge_list levels;
        for (symbol_id symbol = 0; symbol != g_->symbols.size; ++symbol)
            if (g_->symbols.data[symbol].level != 0) levels.add(g_->symbols[symbol].level - 1, symbol, 0);
        const digraph terminals = levels.to_graph(g_->levels.size);
        for (int level = 0; level != terminals.size(); ++level) {
            if (terminals.successors(level).empty()) continue;
            text << precedence_directives[g_->levels[level]];
            for (const symbol_id terminal : terminals.successors(level)) printer_.write_next_symbol(text, terminal);
            text << '\n';
        }
    }

    constexpr void write_prec(const production& p) {
        if (g_->symbols[p.precedence_of].level == 0) return;
        text << " %prec";
        printer_.write_next_symbol(text, p.precedence_of);
    }

    const flat_grammar* g_;
    printer printer_;
    int rule_ = 0;
    int alternative_ = 0;
};

constexpr text_buffer print(const flat_grammar& g) {
    return finished(printing(g)).text;
}

} // namespace unleft::detail
