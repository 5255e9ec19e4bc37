#pragma once

#include <unleft/analysis/character_atoms.hpp>
#include <unleft/analysis/wildcards.hpp>
#include <unleft/grammar/costs.hpp>
#include <unleft/notation/common/terminals.hpp>
#include <unleft/support/job.hpp>

#include <string_view>
#include <utility>

namespace unleft::detail {

/// Whether one piece of input may match two terminals. It is cheap, and compiles nothing of what follows.
constexpr bool terminals_may_overlap(const flat_grammar& g) {
    return is_parsed_by_characters(g) || has_wildcards(g);
}

/// The job that gives a grammar terminals of which no two match the same input, so that sentences differ only if their
/// inputs do. Symbols, productions and markers keep their numbers. A terminal that becomes a group has no precedence.
///
/// A wildcard becomes a group of tokens. In a grammar that is parsed by characters, a class becomes a group of atoms,
/// each a terminal that is named after one of its characters. A literal is spelled out in atoms only if it overlaps:
/// if another terminal can match its beginning, or it the beginning of another. One of a single character is its atom.
template <class Set = character_set<>>
class disjoint_terminals {
    /// A class, or a literal.
    struct spelling {
        int side;
        symbol_id terminal;
        int class_rule; // among the token rules, or `none`
        bool is_spelled;
    };

    /// A beginning of some literals.
    struct prefix {
        int literal; // the first that has it
        bool is_whole;
    };

public:
    constexpr explicit disjoint_terminals(const flat_grammar& g) : sides_{&g, &g}, g_(g) {
        own_all(g_);
        if (is_parsed_by_characters(g)) collect(0);
        own_count_ = terminals_.size;
    }

    /// The atoms are those of both grammars, so the job for `other` and `g` gives them the same names.
    constexpr disjoint_terminals(const flat_grammar& g, const flat_grammar& other) : disjoint_terminals(g) {
        sides_[1] = &other;
        if (has_wildcards(g)) add_tokens_of(other);
        if (!is_parsed_by_characters(g) && !is_parsed_by_characters(other)) return;
        is_pair_ = true;
        terminals_ = {};
        collect(0);
        own_count_ = terminals_.size;
        collect(1);
    }

    constexpr flat_grammar& grammar() { return g_; }
    constexpr const flat_grammar& grammar() const { return g_; }

    constexpr bool done() const { return phase_ == phase::done || g_.problem; }
    constexpr long long next_cost() const {
        return costs::step_of_disjoining + (costs::interval_per_step * atoms_.intervals()) +
               (costs::symbol_to_disjoin * g_.symbols.size) + context_.work;
    }

    constexpr void advance() {
        context_.work = 0;
        if (next_ == count_in_phase()) return end_phase();
        const int index = next_++;
        switch (phase_) {
            case phase::prefixes: return note_prefixes(index);
            case phase::overlaps: return spell_if_overlapping(index);
            case phase::partition:
                return for_each_set(index, [&](const Set& members) { atoms_.refine(members, context_); });
            case phase::name_atoms: return name_atom(index);
            default: return add_group(index);
        }
    }

    constexpr void resume() {
        g_.symbols.own();
        terminals_.own();
        atoms_.resume();
    }

    constexpr auto stored(auto& keep) {
        return keep(g_, context_.problem, atoms_, trie_, terminals_, prefixes_, spelled_.bounds, terminal_of_);
    }

private:
    enum class phase : unsigned char { prefixes, overlaps, partition, name_atoms, add_groups, done };

    constexpr int count_in_phase() const {
        if (phase_ == phase::name_atoms) return atoms_.size();
        return phase_ == phase::add_groups ? own_count_ : terminals_.size;
    }

    constexpr void end_phase() {
        next_ = 0;
        if (context_.problem) g_.problem = context_.problem;
        if (phase_ == phase::overlaps && std::exchange(has_spelled_more_, false)) return;
        if (phase_ == phase::add_groups) write_out_over_all_tokens(g_);
        phase_ = static_cast<phase>(static_cast<int>(phase_) + 1);
    }

    /// A wildcard also matches the tokens that only the other grammar names.
    constexpr void add_tokens_of(const flat_grammar& other) {
        buffer<int> is_known(other.names.size(), 0);
        for (const symbol_entry& entry : g_.symbols)
            for (const name_id own : {entry.name, entry.alias})
                if (const name_id name = own == none ? none : other.names.find(g_.names[own]);
                    name != none && entry.kind < role::rule)
                    is_known[name] = 1;
        for (symbol_id symbol = 0; symbol != other.symbols.size; ++symbol) {
            const symbol_entry& entry = other.symbols[symbol];
            if (other.is_terminal(symbol) && !is_wildcard(other, symbol) && symbol != other.end &&
                is_known[entry.name] == 0 && (entry.alias == none || is_known[entry.alias] == 0))
                g_.add_symbol(g_.names.intern(other.name(symbol)), role::bare, nowhere);
        }
    }

    constexpr void collect(int side) {
        const flat_grammar& g = *sides_[side];
        buffer<int> rule_of(g.symbols.size, none);
        for (int index = 0; index != g.token_rules.size; ++index)
            if (g.token_rules[index].terminal != none) rule_of[g.token_rules[index].terminal] = index;
        const bool has_tokens =
            has_token_rule(*sides_[0], token_form::pattern) || has_token_rule(*sides_[1], token_form::pattern);
        for (symbol_id symbol = 0; symbol != g.symbols.size; ++symbol) {
            if (!g.is_terminal(symbol) || symbol == g.end) continue;
            if (rule_of[symbol] != none && is_class(g.token_rules[rule_of[symbol]].form))
                terminals_.push({side, symbol, rule_of[symbol], false});
            else if ((rule_of[symbol] == none || g.symbols[symbol].alias != none) &&
                     is_literal(side, symbol, has_tokens))
                terminals_.push({side, symbol, none, false});
        }
    }

    /// A name is a token, unless the other grammar quotes it. So is a keyword beside patterns, as in a parser.
    constexpr bool is_literal(int side, symbol_id terminal, bool has_tokens) const {
        const flat_grammar& g = *sides_[side];
        const std::string_view text = own_text(g, terminal);
        if (text.empty() || g.symbols[terminal].nature != trait::ordinary) return false;
        if (is_one_character(text)) return true;
        if (has_tokens && word_length(text) != 0) return false;
        if (is_written_as_literal(g, terminal) || !is_pair_) return is_written_as_literal(g, terminal);
        const symbol_id twin = find_symbol(*sides_[1 - side], text, true);
        return twin != none && is_written_as_literal(*sides_[1 - side], twin);
    }

    static constexpr bool is_one_character(std::string_view text) { return next_code_point(text).size == length(text); }

    constexpr std::string_view text_of(int index) const {
        return own_text(*sides_[terminals_[index].side], terminals_[index].terminal);
    }

    constexpr bool ignores_case() const { return sides_[0]->ignores_case || sides_[1]->ignores_case; }

    /// Gives `visit` each set of characters in the terminal, in order, if it is spelled out.
    template <class Visitor>
    constexpr void for_each_set(int index, Visitor visit) {
        const spelling entry = terminals_[index];
        if (!entry.is_spelled || context_.problem) return;
        const flat_grammar& g = *sides_[entry.side];
        context_.ignores_case = g.ignores_case;
        context_.where = g.symbols[entry.terminal].where;
        if (entry.class_rule != none) return visit(members_of_class(context_, g, g.token_rules[entry.class_rule]));
        for (std::string_view rest = text_of(index); !rest.empty();) {
            const character next = next_code_point(rest);
            rest.remove_prefix(static_cast<unsigned>(next.size));
            context_.work += costs::character_of_literal + (costs::interval_per_set * atoms_.intervals());
            visit(Set::of_character(static_cast<code_point>(next.code), g.ignores_case));
        }
    }

    constexpr void spell(int index) {
        if (std::exchange(terminals_[index].is_spelled, true)) return;
        has_spelled_more_ = true;
        for_each_set(index, [&](const Set& members) {
            context_.work += costs::bound_to_spell * (spelled_.bounds.size + members.bounds.size);
            spelled_.add(members.bounds.all());
        });
    }

    /// Two literals overlap if one begins the other, unless they are the same literal of two grammars.
    constexpr void note_prefixes(int index) {
        if (terminals_[index].class_rule != none || is_one_character(text_of(index))) return spell(index);
        int node = none;
        for (std::string_view rest = text_of(index); !rest.empty();) {
            const character next = next_code_point(rest);
            rest.remove_prefix(static_cast<unsigned>(next.size));
            text_buffer key;
            key << node + 1 << ' ' << Set::of_character(static_cast<code_point>(next.code), ignores_case()).bounds[0];
            context_.work += costs::prefix_of_literal;
            node = trie_.intern(view(key));
            if (node == prefixes_.size) prefixes_.push({index, rest.empty()});
            const int owner = prefixes_[node].literal;
            if (owner == index || (!prefixes_[node].is_whole && !rest.empty())) continue;
            if (text_of(owner) == text_of(index) && terminals_[owner].side != terminals_[index].side &&
                sides_[0]->ignores_case == sides_[1]->ignores_case)
                continue;
            spell(owner);
            spell(index);
        }
    }

    /// The characters of what is spelled out become terminals, which may overlap a further literal.
    constexpr void spell_if_overlapping(int index) {
        if (terminals_[index].is_spelled) return;
        const auto first = static_cast<code_point>(next_code_point(text_of(index)).code);
        if (spelled_.intersects(Set::of_character(first, ignores_case()))) spell(index);
    }

    /// A member that reads well in a sentence, or `none` if there are only surrogates.
    static constexpr code_point sample_of(const Set& members) {
        constexpr code_point by_preference[] = {'a',  'z',    '0', '9', 'A',  'Z',  '!',    '~',
                                                0xA1, 0xD7FF, ' ', ' ', '\t', 0xA0, 0xE000, end_of_text - 1,
                                                0,    '\b'};
        constexpr auto count = sizeof(by_preference) / sizeof(code_point);
        for (const code_point* range = by_preference; range != by_preference + count; range += 2) {
            const int rank = rank_among(members.bounds.all(), range[0]);
            if (rank % 2 != 0) return range[0];
            if (rank != members.bounds.size && members.bounds[rank] <= range[1]) return members.bounds[rank];
        }
        return none;
    }

    /// A letter has two if only its own grammar ignores case.
    constexpr bool is_one_atom(int index) {
        int count = 0;
        for_each_set(index, [&](const Set& members) { count += atoms_.atoms_in(members).size; });
        return count == 1;
    }

    constexpr void name_atom(int atom) {
        const code_point sample = sample_of(atoms_.members_of(atom));
        if (sample == none) return terminal_of_.push(none);
        text_buffer name;
        append_utf8(name, static_cast<char32_t>(sample));
        context_.work += costs::terminal_per_atom_name * own_count_;
        for (int index = 0; index != own_count_; ++index)
            if (terminals_[index].class_rule == none && text_of(index) == view(name) && is_one_atom(index))
                return terminal_of_.push(terminals_[index].terminal);
        terminal_of_.push(g_.add_symbol(g_.names.intern(view(name)), role::quoted, nowhere));
    }

    constexpr buffer<symbol_id> terminals_in(const Set& members) const {
        buffer<symbol_id> found;
        for (const int atom : atoms_.atoms_in(members))
            if (terminal_of_[atom] != none) found.push(terminal_of_[atom]);
        return found;
    }

    constexpr void add_choices(symbol_id group, buffer<item> body, slice<symbol_id> choices) {
        for (const symbol_id last : choices) {
            body.push(last);
            add_to_group(g_, group, body.all());
            body.pop();
        }
    }

    constexpr void add_group(int index) {
        const symbol_id terminal = terminals_[index].terminal;
        buffer<item> body;
        buffer<symbol_id> last;
        for_each_set(index, [&](const Set& members) {
            if (last.size == 1) body.push(last[0]);
            if (last.size > 1) {
                body.push(g_.add_symbol(g_.symbols[terminal].name, role::bare, nowhere));
                add_choices(body.back(), {}, last.all());
            }
            last = terminals_in(members);
        });
        if (body.empty() && last.size == 1 && last[0] == terminal) return;
        add_choices(terminal, body, last.all());
        if (g_.is_rule(terminal) && terminals_[index].class_rule == none)
            g_.symbols[terminal].nature = trait::spelled_out;
    }

    const flat_grammar* sides_[2];
    bool is_pair_ = false;
    flat_grammar g_;
    buffer<spelling> terminals_;
    int own_count_ = 0; // those of `g` come first
    class_context<Set> context_;

    name_table trie_;         // of the literals: a node is named by its parent and a character
    buffer<prefix> prefixes_; // by node
    Set spelled_;             // all the characters of what is spelled out
    bool has_spelled_more_ = false;

    character_atoms<Set> atoms_;
    buffer<symbol_id> terminal_of_; // by atom

    phase phase_ = phase::prefixes;
    int next_ = 0;
};

/// As a parser has it that cuts a text into terminals.
template <class = void>
constexpr flat_grammar without_precedence(flat_grammar g) {
    g.symbols.own();
    g.productions.own();
    for (symbol_entry& entry : g.symbols) entry.level = 0;
    for (production& p : g.productions) p.precedence_of = none;
    g.levels = {};
    return g;
}

template <class Set = character_set<>>
constexpr flat_grammar with_disjoint_terminals(const flat_grammar& g) {
    return std::move(finished(disjoint_terminals<Set>(g)).grammar());
}

} // namespace unleft::detail
