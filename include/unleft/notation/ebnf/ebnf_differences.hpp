#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/notation/classes/class_reader.hpp>
#include <unleft/notation/ebnf/ebnf_doubts.hpp>

#include <string_view>
#include <utility>

namespace unleft::detail {

/// Works out `A - B` where both are sets of characters: a class, a character, a range, a choice or a difference of
/// those in brackets, or a rule that is one. It reads the lexemes, since such a rule may come later in the text.
template <class State, class Set = character_set<>>
class ebnf_differences : public ebnf_doubts<State> {
    using base = ebnf_doubts<State>;

    /// What is known of the rule with some name.
    struct rule_members {
        int head;  // the lexeme of its name; `none` if it has no rule or several, or is no set
        int begin; // in `bounds_`, or `none` before it is worked out
        int end;
    };

public:
    using base::build;
    using base::scan;

    constexpr auto stored(auto& keep) { return keep(static_cast<base&>(*this), rules_, bounds_); }

protected:
    using base::style;

    /// A backslash means in a class what it means between quotes.
    constexpr token_form form_of_classes() const {
        const bool is_ordinary = style.ordinary_backslash.offset != none || style.has_codes || style.is_w3c;
        return is_ordinary && style.escape.offset == none ? token_form::plain_class : token_form::escaped_class;
    }

    /// The difference that begins at the lexeme `at` as a class, with `at` moved past it. Empty if none begins there.
    constexpr text_buffer difference_at(int& at) {
        if (this->sign_at(end_of_operand(at)) != '-') return {};
        if (rules_.empty()) note_rules();
        const int first = at;
        Set members;
        if (!read_difference(at, members, 0) || contains("?*+", this->sign_at(at))) return {};
        if (members.bounds.empty()) {
            this->refuse_at(end_of_operand(first), fault::unsupported, "this `{0}` leaves no character",
                            "correct or remove it");
            return {};
        }
        scan.surcharge += costs::bound_of_difference * members.bounds.size;
        const bool is_inverted = members.bounds.back() == end_of_text;
        if (is_inverted) members.invert();
        if (members.bounds.empty()) return filled_in("[\\s\\S]", {});
        const text_buffer written = written_class(members, members.bounds.size);
        return filled_in(is_inverted ? "[^{0}" : "[{0}", {view(written).substr(1)});
    }

private:
    constexpr bool is_range(int at) const {
        const lexeme* const l = scan.lexemes.data + at;
        return l[0].kind == lexeme_kind::quoted && l[1].kind == lexeme_kind::punctuation &&
               is_one_of(this->text_of(l[1]), {"…", "..", "..."}) && l[2].kind == lexeme_kind::quoted;
    }

    /// Brackets are followed only as far as they could hold a set.
    constexpr int end_of_operand(int at) {
        if (this->sign_at(at) != '(') return at + (is_range(at) ? 3 : 1);
        for (int depth = 0; scan.lexemes.data[at].kind != lexeme_kind::end && depth <= limits::group_nesting; ++at) {
            scan.surcharge += costs::lexeme_of_operand;
            if (this->sign_at(at) == '(') ++depth;
            if (this->sign_at(at) == ')' && --depth == 0) return at + 1;
            if (this->ends_operand(at) && this->begins_operand(at + 1)) break;
        }
        return at;
    }

    constexpr void note_rules() {
        scan.surcharge += costs::lexeme_to_find_rules * scan.lexemes.size;
        rules_.resize(build.g.names.size(), {none, none, none});
        buffer<int> count(rules_.size, 0);
        for (int at = 0; at + 1 != scan.lexemes.size; ++at)
            if (const lexeme& l = scan.lexemes.data[at];
                l.kind == lexeme_kind::word && scan.lexemes.data[at + 1].kind == lexeme_kind::arrow)
                rules_[l.name].head = ++count[l.name] == 1 ? at : none;
    }

    // Each of these adds to `members` and moves `at` on, or returns false if what is there is no set.
    // NOLINTBEGIN(misc-no-recursion): `depth` bounds it

    constexpr bool read_choice(int& at, Set& members, int depth) {
        for (;; ++at) {
            Set more;
            if (!read_difference(at, more, depth)) return false;
            scan.surcharge += costs::choice_in_difference + (costs::bound_of_choice * members.bounds.size);
            members.add(more.bounds.all());
            if (scan.lexemes[at].kind != lexeme_kind::bar) return true;
        }
    }

    constexpr bool read_difference(int& at, Set& members, int depth) {
        if (depth > limits::group_nesting || !read_set(at, members, depth + 1)) return false;
        while (this->sign_at(at) == '-') {
            Set excluded;
            if (!read_set(++at, excluded, depth + 1)) return false;
            members.invert();
            members.add(excluded.bounds.all());
            members.invert();
        }
        return true;
    }

    constexpr bool read_set(int& at, Set& members, int depth) {
        if (!this->begins_operand(at)) return false;
        const lexeme& l = scan.lexemes[at];
        if (this->sign_at(at) == '(') return read_choice(++at, members, depth) && this->sign_at(at++) == ')';
        if (l.kind == lexeme_kind::other) return read_class(at++, members);
        if (l.kind == lexeme_kind::word) return read_rule(scan.lexemes[at++].name, members, depth);
        const code_point first = character_at(at);
        at += is_range(at) ? 3 : 1;
        const code_point last = character_at(at - 1);
        if (first == none || last < first) return false;
        members.add(first, last);
        return true;
    }

    constexpr code_point character_at(int at) const {
        const std::string_view text = this->text_of(scan.lexemes[at]);
        if (scan.lexemes[at].kind != lexeme_kind::quoted || text.empty()) return none;
        return first_character(text).size == length(text) ? static_cast<code_point>(first_character(text).code) : none;
    }

    /// Next to the sign, `[q]` can only be a class.
    constexpr bool read_class(int at, Set& members) {
        const lexeme& l = scan.lexemes[at];
        const std::string_view text = this->text_of(l);
        const bool is_operand = this->sign_at(at - 1) == '-' || this->sign_at(at + 1) == '-';
        if (text.front() != '[' || (!is_operand && this->is_option(at, text.substr(1, text.size() - 2)))) return false;
        class_context<Set> context;
        members = members_of_class(context, build.g, {form_of_classes(), none, l.name, l.name, l.where, 0});
        scan.surcharge += context.work;
        if (context.problem && !build.g.problem) build.g.problem = context.problem;
        return !context.problem;
    }

    constexpr bool read_rule(name_id name, Set& members, int depth) {
        if (const rule_members known = rules_[name]; known.begin != none) {
            members.add(bounds_.part(known.begin, known.end));
            return true;
        }
        rules_.own();
        int at = std::exchange(rules_[name].head, none); // so that a cycle is no set
        if (at == none) return false;
        at += 2;
        if (this->is_layout_bar(at)) ++at;
        if (!read_choice(at, members, depth) || this->begins_operand(at) ||
            (scan.lexemes[at].kind == lexeme_kind::punctuation && !contains(";.", this->sign_at(at))))
            return false;
        rules_[name] = {none, bounds_.size, bounds_.size + members.bounds.size};
        bounds_.append(members.bounds.all());
        return true;
    }

    // NOLINTEND(misc-no-recursion)

    buffer<rule_members> rules_; // by name
    buffer<code_point> bounds_;
};

} // namespace unleft::detail
