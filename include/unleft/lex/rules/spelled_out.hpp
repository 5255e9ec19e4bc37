#pragma once

#include <unleft/lex/rules/token_compiler.hpp>

#include <string_view>
#include <utility>

namespace unleft::detail {

/// The job that spells a grammar out in characters, for one whose classes and literals may overlap.
///
/// Characters that no terminal tells apart form an *atom*, and the atoms are the new terminals. Each class and each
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
        take_ownership own;
        visit_buffers(own);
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
        cuts_.push(0);
        atom_of_.push(0);
    }

    constexpr const flat_grammar& grammar() const { return g_; }
    constexpr const buffer<int>& is_literal() const { return is_literal_; }
    constexpr const lexer_settings& settings() const { return settings_; }

    constexpr bool done() const { return phase_ == phase::done || g_.problem; }
    constexpr long long next_cost() const { return 2000 + (150LL * cuts_.size) + last_work_; }

    constexpr void advance() {
        build_.work = 0;
        if (phase_ == phase::name_atoms) {
            name_atom(next_++);
        } else if (phase_ == phase::replace) {
            replace_terminals();
        } else if (const symbol_id terminal = next_++; g_.is_terminal(terminal)) {
            if (phase_ == phase::partition) partition_by(terminal);
            if (phase_ == phase::add_rules) add_rule_for(terminal);
        }
        if (build_.problem) g_.problem = build_.problem;
        last_work_ = build_.work;
        if (phase_ != phase::replace && next_ != (phase_ == phase::name_atoms ? atoms_ : old_symbols_)) return;
        phase_ = static_cast<phase>(static_cast<int>(phase_) + 1);
        next_ = 0;
        if (phase_ == phase::name_atoms) settings_.first_atom = g_.symbols.size;
    }

    constexpr void resume() {
        g_.symbols.own();
        atom_of_.own();
        is_literal_.own();
        rule_for_.own();
    }

    using stored = stores<flat_grammar, pattern_builder<Set>>;

    template <class Visitor>
    constexpr void visit_buffers(Visitor& visit) {
        g_.visit_buffers(visit);
        build_.visit_buffers(visit);
        visit(classes_);
        for (buffer<int>* const numbers :
             {&kind_given, &is_literal_, &class_of_, &kinds_, &rule_for_, &cuts_, &atom_of_, &in_literals_.bounds})
            visit(*numbers);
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
        build_.ignores_case = g_.ignores_case;
        if (class_of_[terminal] != none) return visit(members_of_class(build_, g_, classes_[class_of_[terminal]]));
        if (!is_spelled(terminal)) return;
        for (std::string_view rest = own_text(g_, terminal); !rest.empty();) {
            const character next = next_code_point(rest);
            rest.remove_prefix(static_cast<unsigned>(next.size));
            const auto code = static_cast<code_point>(next.code);
            Set one;
            one.add(code, code);
            if (g_.ignores_case || settings_.ignores_case) one.add(Set::other_case(code), Set::other_case(code));
            if (!in_literals_.contains(code)) in_literals_.add(code, code);
            build_.work += 60LL * cuts_.size;
            visit(one);
        }
    }

    // The code points are cut into intervals, each of which lies in one atom. Atom 0 has those of no terminal.

    /// The interval that begins at `code`.
    constexpr int cut_at(code_point code) {
        const int rank = rank_among(cuts_.all(), code);
        if (code == end_of_text) return rank;
        if (cuts_[rank - 1] == code) return rank - 1;
        insert(cuts_, rank, code);
        insert(atom_of_, rank, atom_of_[rank - 1]);
        return rank;
    }

    constexpr void insert(buffer<int>& numbers, int index, int value) {
        const buffer<int> later(numbers.part(index, numbers.size));
        numbers.own();
        numbers.size = index;
        numbers.push(value);
        numbers.append(later.all());
        build_.work += 100 + later.size;
    }

    template <class Visitor>
    constexpr void for_each_interval(const Set& members, Visitor visit) {
        for (int range = 0; range != members.bounds.size; range += 2) {
            int interval = cut_at(members.bounds[range]);
            for (const int end = cut_at(members.bounds[range + 1]); interval != end; ++interval) visit(interval);
        }
    }

    constexpr void partition_by(symbol_id terminal) {
        for_each_set(terminal, [&](const Set& members) {
            for (const code_point bound : members.bounds) cut_at(bound);
            buffer<int> outside(atoms_, 0); // by atom: its intervals that are no members
            for (int interval = 0; interval != cuts_.size; ++interval) ++outside.data[atom_of_.data[interval]];
            for_each_interval(members, [&](int interval) { --outside.data[atom_of_.data[interval]]; });
            buffer<int> split_into(atoms_, 0);
            for_each_interval(members, [&](int interval) {
                const int atom = atom_of_.data[interval];
                if (atom != 0 && outside.data[atom] == 0) return;
                if (split_into.data[atom] == 0) split_into.data[atom] = atoms_++;
                atom_of_.data[interval] = split_into.data[atom];
            });
        });
        if (cuts_.size > limits::character_ranges)
            g_.problem.report(fault::patterns_too_large, g_.symbols[terminal].where,
                              "the terminals cut the characters into more than {0} ranges",
                              "give the longest classes a `%pattern` instead",
                              {view(decimal(limits::character_ranges))});
    }

    constexpr symbol_id add_terminal(std::string_view name, role kind) {
        is_literal_.push(0);
        return g_.add_symbol(g_.names.intern(name), kind, nowhere);
    }

    /// The character of a literal is a literal too, so that it wins against a pattern. Any other atom is a class.
    constexpr void name_atom(int atom) {
        Set members;
        for (int interval = 0; interval != cuts_.size && atom != 0; ++interval)
            if (atom_of_.data[interval] == atom)
                members.add(cuts_[interval], (interval + 1 == cuts_.size ? end_of_text : cuts_[interval + 1]) - 1);
        const slice<code_point> bounds = members.bounds.all();
        const bool is_one =
            bounds.size == 2 && bounds[1] == bounds[0] + 1 && (bounds[0] < 0xD800 || bounds[0] > 0xDFFF);
        text_buffer name;
        if (is_one)
            append_utf8(name, static_cast<char32_t>(bounds[0]));
        else
            name = written(members, 6);
        const symbol_id terminal = add_terminal(view(name), role::character);
        if (is_one && in_literals_.contains(bounds[0])) {
            is_literal_[terminal] = 1;
        } else if (atom != 0) {
            const name_id text = g_.names.intern(view(written(members, bounds.size)));
            g_.token_rules.push({token_form::escaped_class, terminal, g_.symbols[terminal].name, text, nowhere, 0});
        }
    }

    /// As a class, with at most `most` bounds.
    constexpr text_buffer written(const Set& members, int most) {
        text_buffer out;
        const auto write = [&](code_point code) {
            if (code < 0x80 && ascii.is_word[code]) return out.push(static_cast<char>(code));
            if (code > ' ' && code < 0x7F && !contains("#-[\\]^", static_cast<char>(code)))
                return out.push(static_cast<char>(code));
            out << "\\u{";
            for (int shift = 20; shift >= 0; shift -= 4)
                if ((code >> shift) != 0 || shift == 0) out << "0123456789ABCDEF"[(code >> shift) % 16];
            out << '}';
        };
        out << '[';
        for (int at = 0; at != smaller(members.bounds.size, most); at += 2) {
            write(members.bounds[at]);
            if (members.bounds[at + 1] == members.bounds[at] + 1) continue;
            out << '-';
            write(members.bounds[at + 1] - 1);
        }
        build_.work += 40LL * out.size;
        return out << (most < members.bounds.size ? "...]" : "]");
    }

    constexpr buffer<symbol_id> atoms_in(const Set& members) {
        buffer<symbol_id> found;
        buffer<int> is_found(atoms_, 0);
        for_each_interval(members, [&](int interval) {
            if (std::exchange(is_found.data[atom_of_.data[interval]], 1) == 0)
                found.push(settings_.first_atom + atom_of_[interval]);
        });
        if (found.empty()) found.push(settings_.first_atom); // which nothing matches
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
    pattern_builder<Set> build_;
    bool has_tokens_ = false;

    buffer<code_point> cuts_; // where each interval begins
    buffer<int> atom_of_;     // by interval
    int atoms_ = 1;
    Set in_literals_;

    phase phase_ = phase::partition;
    int next_ = 0;
    long long last_work_ = 0;
};

} // namespace unleft::detail
