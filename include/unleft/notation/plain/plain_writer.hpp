#pragma once

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/notation/plain/quoting.hpp>
#include <unleft/notation/plain/spelling.hpp>

#include <string_view>

namespace unleft::detail {

/// Writes parts of a grammar in the plain notation. Each symbol's spelling is worked out once, when first needed.
template <class = void>
class basic_printer {
public:
    constexpr explicit basic_printer(const flat_grammar& g)
        : g_(&g), quoting_(g), rule_names_(g.names.size(), 0), spelled_(2 * g.symbols.size, none) {
        for (int index = 0; index != g.rules.size; ++index)
            rule_names_.data[g.symbols.data[g.rules.data[index]].name] = 1;
    }

    /// With a space before it.
    constexpr void write_next_symbol(text_buffer& out, symbol_id symbol) {
        const int* const found = spelling_of(symbol);
        out.append({.data = spellings_.data + found[0], .size = found[1]});
    }

    constexpr void write_symbol(text_buffer& out, symbol_id symbol) {
        const int* const found = spelling_of(symbol);
        out.append({.data = spellings_.data + found[0] + 1, .size = found[1] - 1});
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
        constexpr int most_shown = 24; // symbols, so that a message stays one line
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

    /// Where in `spellings` the symbol stands, with a space before it, and how long that is.
    constexpr const int* spelling_of(symbol_id symbol) {
        const int entry = 2 * symbol;
        if (spelled_.data[entry] == none) spell(symbol);
        return spelled_.data + entry;
    }

    /// Other text may be added.
    constexpr text_buffer& spellings() { return spellings_; }
    constexpr const text_buffer& spellings() const { return spellings_; }

    constexpr void resume() { spelled_.own(); }

    constexpr auto stored(auto& keep) { return keep(rule_names_, spelled_, spellings_, respelled_); }

private:
    constexpr void spell(symbol_id symbol) {
        const int begin = spellings_.size;
        spellings_.push(' ');
        const std::string_view name = g_->name(symbol);
        if (g_->is_rule(symbol) && g_->symbols.data[symbol].nature > trait::lazy) // it was written as a terminal
            write_quoted(spellings_, name);
        else if (g_->is_rule(symbol) && !is_plain_rule_name(name))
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
using printer = basic_printer<>;

} // namespace unleft::detail
