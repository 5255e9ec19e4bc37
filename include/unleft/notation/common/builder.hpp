#pragma once

#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/support/job.hpp>
#include <unleft/support/nearest_name.hpp>

#include <cassert>
#include <string_view>

namespace unleft::detail {

/// The declarations of precedence, in the order of `grouping`.
inline constexpr std::string_view precedence_directives[] = {"%left", "%right", "%nonassoc", "%precedence"};

constexpr grouping grouping_of(std::string_view directive) {
    int index = 0;
    while (index != 3 && precedence_directives[index] != directive) ++index;
    return static_cast<grouping>(index);
}

/// Puts a grammar together from what a reader finds, in whatever order it finds it.
///
/// A word is a terminal until it is defined. A quoted text is always a terminal: the same one as the word with that
/// text, unless the word turns out to be a rule.
struct builder {
    flat_grammar g;
    buffer<item> pending; // the symbols of the alternatives that are being read, innermost last

    constexpr symbol_id word(name_id name, place where) {
        return name < words_.size && words_.data[name] != none ? words_.data[name]
                                                               : add(words_, name, role::bare, where);
    }

    constexpr symbol_id literal(name_id name, place where) {
        return name < literals_.size && literals_.data[name] != none ? literals_.data[name]
                                                                     : add(literals_, name, role::quoted, where);
    }

    /// The word's or the quoted text's symbol if it has one yet, else `none`.
    constexpr symbol_id known_word(name_id name) const {
        return name >= 0 && name < words_.size ? words_.data[name] : none;
    }
    constexpr symbol_id known_literal(name_id name) const {
        return name >= 0 && name < literals_.size ? literals_.data[name] : none;
    }
    constexpr bool is_defined(name_id name) const { return g.is_rule(known_word(name)); }

    /// Makes the quoted `text`, which must not have been used yet, another spelling of `terminal`.
    constexpr void add_alias(symbol_id terminal, name_id text) {
        if (text >= literals_.size) literals_.resize(g.names.size(), none);
        assert(literals_[text] == none);
        literals_[text] = terminal;
        g.symbols[terminal].alias = text;
    }

    constexpr symbol_id define(name_id name, place where) {
        const symbol_id rule = word(name, where);
        if (g.symbols.data[rule].kind >= role::rule) return rule;
        g.symbols.data[rule].kind = role::rule;
        g.symbols.data[rule].where = where;
        g.rules.push(rule);
        return rule;
    }

    /// Makes the pending symbols from `from` on an alternative of `head`.
    constexpr void end_alternative(symbol_id head, int from, place where, symbol_id precedence_of = none,
                                   int rank = 0) {
        const int begin = g.items.size;
        pending.push(~g.productions.size);
        g.items.append({.data = pending.data + from, .size = pending.size - from});
        pending.size = from;
        g.productions.push({head, begin, g.items.size, where, precedence_of, rank});
        ++g.symbols.data[head].count;
    }

    /// A terminal for the `%prec` of an alternative that is to have no precedence.
    constexpr symbol_id no_precedence() {
        if (no_precedence_ != none) return no_precedence_;
        text_buffer name = filled_in("NO_PRECEDENCE", {});
        while (g.names.find(view(name)) != none) name << '_';
        return no_precedence_ = g.add_symbol(g.names.intern(view(name)), role::bare, nowhere);
    }
    constexpr bool is_no_precedence(symbol_id terminal) const { return terminal == no_precedence_; }

    /// A level of precedence that binds tighter than those before it.
    constexpr int add_level(grouping how) {
        g.levels.push(how);
        return g.levels.size;
    }

    constexpr void set_level(symbol_id terminal, int level, place where) {
        if (g.symbols[terminal].level != 0)
            g.problem.report(fault::bad_declaration, where, "`{0}` has a precedence already",
                             "declare it once; give a second use its own precedence with `%prec`", {g.name(terminal)});
        g.symbols[terminal].level = level;
    }

    constexpr void set_start(name_id name, place where) {
        if (start_name_ != none && start_name_ != name)
            g.problem.report(fault::bad_declaration, where, "the start symbol is `{0}` already",
                             "keep one start symbol", {g.names[start_name_]});
        start_name_ = name;
        start_place_ = where;
    }

    /// Reports a name that should have been defined, with the rule or declared terminal that is nearest to it.
    constexpr void refuse_undefined(std::string_view name, place where, std::string_view fix,
                                    slice<symbol_id> declared = {}) {
        nearest_name nearest(name, 1 + (length(name) / 3));
        for (const symbol_id rule : g.rules) nearest.consider(g.name(rule));
        for (const symbol_id terminal : declared) nearest.consider(g.name(terminal));
        if (nearest.best().empty())
            g.problem.report(fault::undefined_name, where, "`{0}` is not defined", fix, {name});
        else
            g.problem.report(fault::undefined_name, where, "`{0}` is not defined; did you mean `{1}`?", fix,
                             {name, nearest.best()});
    }

    constexpr void finish() {
        if (g.problem) return;
        if (g.rules.empty())
            return g.problem.report(fault::no_rules, {.offset = 0, .line = 1}, "there is no rule",
                                    "write at least one, such as `list -> list , item | item`");
        choose_start();
        if (!g.token_rules.empty()) check_patterns();
        merge_spellings();
        group_by_head();
        g.written = g.productions.size;
    }

    constexpr void resume() {
        g.symbols.own();
        words_.own();
        literals_.own();
        pending.own();
    }

    constexpr auto stored(auto& keep) { return keep(g, pending, words_, literals_); }

private:
    constexpr symbol_id add(buffer<symbol_id>& by_name, name_id name, role kind, place where) {
        if (name >= by_name.size) by_name.resize(g.names.size(), none);
        return by_name.data[name] = g.add_symbol(name, kind, where);
    }

    constexpr void choose_start() {
        if (start_name_ == none)
            g.start = g.rules[0];
        else if (is_defined(start_name_))
            g.start = known_word(start_name_);
        else
            refuse_undefined(g.names[start_name_], start_place_, "the start symbol must be the head of a rule");
    }

    constexpr void check_patterns() {
        for (const token_rule& rule : g.token_rules) {
            if (rule.form != token_form::pattern) continue;
            const symbol_id word = known_word(rule.name);
            const symbol_id literal = known_literal(rule.name);
            if (g.is_rule(rule.terminal))
                g.problem.report(fault::bad_declaration, rule.where, "`{0}` heads a rule, so it cannot have a pattern",
                                 "remove the rule or the pattern", {g.names[rule.name]});
            else if (g.is_terminal(word) && literal != none && literal != word)
                g.problem.report(fault::two_readings, g.symbols[literal].where,
                                 "'{0}' may be the keyword, or the token that has a pattern", "rename the token",
                                 {g.names[rule.name]});
        }
    }

    /// `id` and `'id'` become one terminal. The spare symbol stays, under no name.
    constexpr void merge_spellings() {
        buffer<symbol_id> merged_into;
        for (name_id name = 0, both = smaller(words_.size, literals_.size); name != both; ++name) {
            const symbol_id kept = words_.data[name];
            const symbol_id spare = literals_.data[name];
            if (kept == none || spare == none || g.is_rule(kept) || g.symbols[kept].name != name) continue;
            if (g.symbols[spare].kind != role::quoted || g.symbols[spare].name != name || kept == spare) continue;
            if (merged_into.empty()) merged_into.resize(g.symbols.size, none);
            merged_into[spare] = kept;
            g.symbols[kept].kind = role::quoted;
            if (g.symbols[spare].level != 0) set_level(kept, g.symbols[spare].level, g.symbols[spare].where);
            g.symbols[spare].level = 0;
            g.symbols[spare].name = g.names.intern("");
        }
        if (merged_into.empty()) return;
        g.items.own();
        g.productions.own();
        for (item& it : g.items)
            if (it >= 0 && merged_into.data[it] != none) it = merged_into.data[it];
        for (production& p : g.productions)
            if (p.precedence_of != none && merged_into[p.precedence_of] != none)
                p.precedence_of = merged_into[p.precedence_of];
    }

    /// Sorts the productions by rule, and renumbers their markers to match.
    constexpr void group_by_head() {
        bool in_order = true;
        for (int index = 0, first = 0; index != g.rules.size; ++index) {
            const symbol_id rule = g.rules.data[index];
            const int end = (g.symbols.data[rule].first = first) + g.symbols.data[rule].count;
            if (first == end)
                g.problem.report(fault::rule_without_alternatives, g.symbols[rule].where, "`{0}` has no alternative",
                                 "give it one; an empty one is `seq<>`", {g.name(rule)});
            for (; first != end; ++first) in_order = in_order && g.productions.data[first].head == rule;
        }
        if (in_order) return;

        const buffer<production> as_found(g.productions.all());
        buffer<int> placed(g.symbols.size, 0); // NOLINT(misc-const-correctness): it is changed through `data`
        g.productions.own();
        g.items.own();
        for (int index = 0; index != as_found.size; ++index) {
            const symbol_id head = as_found.data[index].head;
            const production_id id = g.symbols.data[head].first + placed.data[head]++;
            g.items.data[(g.productions.data[id] = as_found.data[index]).end - 1] = ~id;
        }
    }

    buffer<symbol_id> words_; // by name
    buffer<symbol_id> literals_;
    symbol_id no_precedence_ = none;
    name_id start_name_ = none;
    place start_place_ = nowhere;
};

} // namespace unleft::detail
