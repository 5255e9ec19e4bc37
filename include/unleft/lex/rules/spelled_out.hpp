#pragma once

#include <unleft/analysis/character_atoms.hpp>
#include <unleft/grammar/costs.hpp>
#include <unleft/lex/rules/token_compiler.hpp>

#include <string_view>
#include <utility>

namespace unleft::detail {

/// The job that spells a grammar out in characters, for one whose classes and literals may overlap.
///
/// The atoms are the new terminals. Each class and each
/// literal gets a rule over them. The old terminals keep their kinds, so a parse of the result tells how to cut a text
/// into them.
template <class Set = character_set<>>
class spelling_out {
public:
    buffer<token_kind> kind_given; // by production of the result: the old terminal that it spells, or `none`

    /// `is_literal` marks, by symbol, the terminals that match their own text. `settings` are those for `g`.
    constexpr spelling_out(const flat_grammar& g, const buffer<int>& is_literal, const lexer_settings& settings)
        : g_(g), old_symbols_(g.symbols.size), is_literal_(is_literal), class_of_(g.symbols.size, none),
          kinds_(token_kinds(g)), rule_for_(g.symbols.size, none), settings_(settings) {
        own_all(*this);
        g_.token_rules.size = 0;
        for (const token_rule& rule : g.token_rules) {
            if (is_class(rule.form)) class_of_[rule.terminal] = classes_.size;
            if (rule.form != token_form::skip || !settings.has_own_skip)
                (is_class(rule.form) ? classes_ : g_.token_rules).push(rule);
            has_tokens_ = has_tokens_ || rule.form == token_form::pattern;
        }
        for (const token_rule& rule : g_.token_rules)
            if (rule.terminal != none) class_of_[rule.terminal] = none; // a second file has given it a pattern
        // As a rule, it wins against a class that holds a space.
        if (settings.has_own_skip && settings.skips_space)
            g_.token_rules.push({token_form::skip, none, none, g_.names.intern("\\s"), nowhere, 0});
        for (const own_token& given : settings.own) {
            if (given.terminal == none) continue;
            class_of_[given.terminal] = none;
            is_literal_[given.terminal] = 0;
            has_tokens_ = true;
        }
        if (settings.has_own_skip || has_token_rule(g, token_form::skip)) settings_.gap = add_terminal("", role::bare);
        settings_.keywords_end_words = settings_.skips_space = settings_.has_own_skip = false;
        kind_given.resize(g.productions.size, none);
    }

    constexpr const flat_grammar& grammar() const { return g_; }
    constexpr const buffer<int>& is_literal() const { return is_literal_; }
    constexpr const lexer_settings& settings() const { return settings_; }

    constexpr bool done() const { return phase_ == phase::done || g_.problem; }
    constexpr long long next_cost() const {
        return costs::step_of_spelling_out + (costs::interval_per_step * atoms_.intervals()) + last_work_;
    }

    constexpr void advance() {
        context_.work = 0;
        if (phase_ == phase::name_atoms) {
            name_atom(next_++);
        } else if (phase_ == phase::replace) {
            replace_terminals();
        } else if (const symbol_id terminal = next_++; g_.is_terminal(terminal)) {
            if (phase_ == phase::partition) partition_by(terminal);
            if (phase_ == phase::add_rules) add_rule_for(terminal);
        }
        if (context_.problem) g_.problem = context_.problem;
        last_work_ = context_.work;
        if (phase_ != phase::replace && next_ != (phase_ == phase::name_atoms ? atoms_.size() : old_symbols_)) return;
        phase_ = static_cast<phase>(static_cast<int>(phase_) + 1);
        next_ = 0;
        if (phase_ == phase::name_atoms) settings_.first_atom = g_.symbols.size;
    }

    constexpr void resume() {
        g_.symbols.own();
        atoms_.resume();
        is_literal_.own();
        rule_for_.own();
    }

    constexpr auto stored(auto& keep) {
        return keep(g_, context_.problem, atoms_, classes_, kind_given, is_literal_, class_of_, kinds_, rule_for_,
                    in_literals_.bounds);
    }

private:
    enum class phase : unsigned char { partition, name_atoms, add_rules, replace, done };

    /// Beside tokens that have patterns, a keyword stays a token: or it would lose to them, letter by letter.
    constexpr bool is_spelled(symbol_id terminal) const {
        if (is_literal_[terminal] == 0 || own_text(g_, terminal).empty()) return false;
        const std::string_view text = own_text(g_, terminal);
        return !has_tokens_ || !has_letters(text) || next_code_point(text).size == length(text);
    }

    /// Gives `visit` each set of characters in the terminal, in order.
    template <class Visitor>
    constexpr void for_each_set(symbol_id terminal, Visitor visit) {
        context_.ignores_case = g_.ignores_case;
        if (class_of_[terminal] != none) return visit(members_of_class(context_, g_, classes_[class_of_[terminal]]));
        if (!is_spelled(terminal)) return;
        for (std::string_view rest = own_text(g_, terminal); !rest.empty();) {
            const character next = next_code_point(rest);
            rest.remove_prefix(static_cast<unsigned>(next.size));
            const auto code = static_cast<code_point>(next.code);
            if (!in_literals_.contains(code)) in_literals_.add(code, code);
            context_.work += costs::interval_per_set * atoms_.intervals();
            visit(Set::of_character(code, g_.ignores_case || settings_.ignores_case));
        }
    }

    constexpr void partition_by(symbol_id terminal) {
        context_.where = g_.symbols[terminal].where;
        for_each_set(terminal, [&](const Set& members) { atoms_.refine(members, context_); });
    }

    constexpr symbol_id add_terminal(std::string_view name, role kind) {
        is_literal_.push(0);
        return g_.add_symbol(g_.names.intern(name), kind, nowhere);
    }

    /// The character of a literal is a literal too, so that it wins against a pattern. Any other atom is a class.
    constexpr void name_atom(int atom) {
        const Set members = atoms_.members_of(atom);
        const slice<code_point> bounds = members.bounds.all();
        const bool is_one =
            bounds.size == 2 && bounds[1] == bounds[0] + 1 && (bounds[0] < 0xD800 || bounds[0] > 0xDFFF);
        constexpr int bounds_in_name = 6; // three ranges tell a reader which atom it is
        text_buffer name;
        if (is_one)
            append_utf8(name, static_cast<char32_t>(bounds[0]));
        else
            name = written_class(members, bounds_in_name);
        const symbol_id terminal = add_terminal(view(name), role::character);
        if (is_one && in_literals_.contains(bounds[0])) {
            is_literal_[terminal] = 1;
        } else if (atom != 0) {
            const name_id text = g_.names.intern(view(written_class(members, bounds.size)));
            context_.work += costs::byte_of_atom_name * length(g_.names[text]);
            g_.token_rules.push({token_form::pattern_class, terminal, g_.symbols[terminal].name, text, nowhere, 0});
        }
    }

    constexpr buffer<symbol_id> atoms_in(const Set& members) {
        buffer<symbol_id> found = atoms_.atoms_in(members);
        if (found.empty()) found.push(0); // which nothing matches
        for (symbol_id& atom : found) atom += settings_.first_atom;
        return found;
    }

    constexpr symbol_id add_rule(name_id name, role kind, slice<item> body, slice<symbol_id> choices,
                                 token_kind gives) {
        is_literal_.push(0);
        const symbol_id rule = g_.add_symbol(name, kind, nowhere);
        g_.symbols[rule].first = g_.productions.size;
        g_.symbols[rule].count = choices.size;
        g_.rules.push(rule);
        for (const symbol_id last : choices) {
            const int begin = g_.items.size;
            g_.items.append(body);
            if (last != none) g_.items.push(last);
            g_.items.push(~g_.productions.size);
            g_.productions.push({rule, begin, g_.items.size, nowhere, none, 0});
            kind_given.push(gives);
        }
        return rule;
    }

    /// T → atoms,  and with something to skip,  T' → T gap | T.
    constexpr void add_rule_for(symbol_id terminal) {
        const name_id name = g_.symbols[terminal].name;
        buffer<item> body;
        buffer<symbol_id> last(1, terminal);
        bool is_first = true;
        for_each_set(terminal, [&](const Set& members) {
            if (!std::exchange(is_first, false))
                body.push(last.size == 1 ? last[0] : add_rule(name, role::group, {}, last.all(), none));
            last = atoms_in(members);
        });
        if (!is_first) is_literal_[terminal] = 0;
        rule_for_[terminal] = add_rule(name, role::group, body.all(), last.all(), kinds_[terminal]);
        if (settings_.gap == none) return;
        const symbol_id endings[] = {settings_.gap, none};
        const item spelled = rule_for_[terminal];
        rule_for_[terminal] =
            add_rule(name, role::group, {.data = &spelled, .size = 1}, {.data = endings, .size = 2}, none);
    }

    /// Precedence is left to the parser of the old terminals.
    constexpr void replace_terminals() {
        g_.items.own();
        g_.productions.own();
        for (production_id id = 0; id != g_.written; ++id) {
            production& p = g_.productions.data[id];
            p.precedence_of = none;
            for (int at = p.begin; at != p.end - 1; ++at)
                if (rule_for_.data[g_.items.data[at]] != none) g_.items.data[at] = rule_for_.data[g_.items.data[at]];
        }
        for (symbol_id symbol = 0; symbol != old_symbols_; ++symbol) g_.symbols.data[symbol].level = 0;
        g_.levels = {};
        g_.warnings = {};
        g_.written = g_.productions.size;
    }

    flat_grammar g_;
    int old_symbols_;
    buffer<int> is_literal_; // these four by symbol
    buffer<int> class_of_;
    buffer<token_kind> kinds_;
    buffer<symbol_id> rule_for_;
    buffer<token_rule> classes_;
    lexer_settings settings_;
    class_context<Set> context_;
    bool has_tokens_ = false;

    character_atoms<Set> atoms_;
    Set in_literals_;

    phase phase_ = phase::partition;
    int next_ = 0;
    long long last_work_ = 0;
};

} // namespace unleft::detail
