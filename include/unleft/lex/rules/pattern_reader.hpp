#pragma once

#include <unleft/lex/rules/pattern_builder.hpp>
#include <unleft/notation/classes/class_reader.hpp>
#include <unleft/support/job.hpp>

#include <cassert>
#include <string_view>

namespace unleft::detail {

/// Reads a regular expression into a group that the builder has open. docs/reference/token-rules.md has the syntax.
template <class Set = character_set<>, class Builder = pattern_builder<Set>>
class pattern_reader : class_reader<Set> {
    using base = class_reader<Set>;

public:
    using base::rest;

    constexpr pattern_reader(Builder& build, std::string_view text)
        : base(build, text, character_dialect::pattern), build_(build) {}

    /// One operand, suffix or sign. `rest` is not empty.
    constexpr void read_piece() {
        assert(!rest.empty());
        const std::string_view from = rest;
        if (take('(')) {
            read_opener(from);
        } else if (take(')')) {
            if (build_.depth() == 1)
                return build_.refuse("this `{0}` closes nothing", "remove it, or write `\\)`", ")");
            build_.close();
        } else if (take('|')) {
            build_.next_alternative();
        } else if (contains("*+?{", rest.front())) {
            read_suffix(from);
        } else if (take('^') || take('$')) {
            build_.refuse("the anchor `{0}` has no place in a token's pattern",
                          "remove it, as a pattern matches where its token begins; or write `\\{0}`", since(from));
        } else {
            read_operand();
        }
    }

    /// For when `rest` is empty.
    constexpr void finish() {
        if (build_.depth() != 1) build_.refuse("a `{0}` is never closed", "add its `)`, or write `\\(`", "(");
    }

private:
    using base::since;
    using base::take;

    constexpr void read_opener(std::string_view from) {
        if (take('?') && !take(':'))
            build_.refuse("`{0}` is not read: a pattern has no lookaround, flags or named groups",
                          "write `(…)` or `(?:…)`, or give the token a matcher in C++", since(from, 1));
        build_.open();
    }

    constexpr void read_operand() {
        build_.begin_operand();
        Set members;
        bool is_inverted = false;
        if (rest.front() == '[') {
            is_inverted = this->read_class(members);
        } else if (take('.')) {
            members.add('\n', '\n');
            is_inverted = true;
        } else if (const code_point code = this->read_member(members); code != none) {
            return build_.add_character(code);
        }
        build_.add_set(build_.resolved(std::move(members), is_inverted));
    }

    constexpr void read_suffix(std::string_view from) {
        constexpr int unbounded = pattern_builder<Set>::unbounded;
        const char sign = rest.front();
        rest.remove_prefix(1);
        int least = sign == '+' ? 1 : 0;
        int most = sign == '?' ? 1 : unbounded;
        if (sign == '{') {
            least = read_count();
            most = take(',') ? read_count() : least;
            if (!take('}') || least == none || (most != unbounded && most < least))
                return build_.refuse("`{0}` is not a count", "write `{2}`, `{2,}` or `{2,4}`, and `\\{` for a brace",
                                     since(from));
        }
        if (!build_.has_operand())
            return build_.refuse("`{0}` follows nothing that it could repeat",
                                 "put brackets around what has a suffix already, or write `\\` before the sign",
                                 since(from));
        build_.repeat(least, most, take('?'));
    }

    /// `none` if no digit is next.
    constexpr int read_count() {
        int count = none;
        for (; !rest.empty() && rest.front() >= '0' && rest.front() <= '9'; rest.remove_prefix(1))
            count = smaller((count == none ? 0 : 10 * count) + (rest.front() - '0'), limits::pattern_steps + 1);
        return count;
    }

    Builder& build_;
};

} // namespace unleft::detail
