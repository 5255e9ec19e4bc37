#pragma once

#include <unleft/grammar/costs.hpp>
#include <unleft/grammar/flat_grammar.hpp>
#include <unleft/grammar/limits.hpp>
#include <unleft/notation/classes/character_set.hpp>
#include <unleft/notation/common/words.hpp>
#include <unleft/support/job.hpp>

#include <string_view>
#include <utility>

namespace unleft::detail {

/// The ways to write characters and classes of them.
enum class character_dialect : unsigned char {
    pattern,      // `\d`, `[^a]`
    antlr,        // `\b` is a backspace, and `^` is ordinary
    escaped_ebnf, // as a pattern, with the W3C's `#x20`
    plain_ebnf,   // the same without escapes
};

/// What the classes and patterns of one grammar are read with.
template <class Set = character_set<>>
struct class_context {
    diagnostic problem;
    place where = nowhere; // of what is being read
    bool ignores_case = false;
    long long work = 0; // so far, in the units of a job's `next_cost`

    constexpr void refuse(std::string_view message, std::string_view fix, std::string_view culprit) {
        problem.report(fault::bad_pattern, where, message, fix, {culprit});
    }

    constexpr void refuse_size(std::string_view what, int limit) {
        problem.report(fault::patterns_too_large, where, "the token rules have more than {0} {1}",
                       "use smaller counts and fewer classes, and check the rest in an action",
                       {view(decimal(static_cast<unsigned>(limit))), what});
    }

    /// ANTLR adds the other case only of a range whose ends are letters of one case, and of no property.
    constexpr void add_antlr_range(Set& members, code_point first, code_point last) {
        members.add(first, last);
        if (!ignores_case) return;
        work += (last < 0x80 ? costs::ascii_range_to_fold : costs::range_to_fold) +
                (costs::bound_to_merge * members.bounds.size);
        const code_point other_first = Set::other_case(first);
        const code_point other_last = Set::other_case(last);
        if (other_last - other_first == last - first) members.add(other_first, other_last);
    }

    /// The members as written, which are folded before they are inverted.
    constexpr Set resolved(Set members, bool is_inverted) {
        work += costs::bound_to_resolve * members.bounds.size;
        if (ignores_case) {
            work +=
                members.bounds.empty() || members.bounds.back() <= 0x80 ? costs::ascii_set_to_fold : costs::set_to_fold;
            members.fold_case();
        }
        if (is_inverted) members.invert();
        return members;
    }
};

/// Reads characters, escapes and classes from the front of `rest`. Errors go to the context.
template <class Set = character_set<>>
class class_reader {
public:
    std::string_view rest;

    constexpr class_reader(class_context<Set>& context, std::string_view text, character_dialect dialect)
        : rest(text), context_(context), dialect_(dialect) {}

    constexpr bool take(char sign) {
        if (rest.empty() || rest.front() != sign) return false;
        rest.remove_prefix(1);
        return true;
    }

    /// One character. Returns `none` for an escape such as `\d`, whose members are added to `members`.
    constexpr code_point read_member(Set& members) {
        context_.work += costs::class_member;
        const bool has_codes = dialect_ >= character_dialect::escaped_ebnf;
        if (has_codes && rest.size() > 2 && rest.starts_with("#x") && hex_value(rest[2]) != none) {
            const std::string_view from = rest;
            rest.remove_prefix(2);
            return read_hex(from, 1, 6);
        }
        // The reader of EBNF ends a class at its first `]`.
        const bool is_ordinary = dialect_ == character_dialect::plain_ebnf || (has_codes && rest == "\\]");
        if (rest.front() == '\\' && !is_ordinary) return read_escape(members);
        const character next = next_code_point(rest);
        rest.remove_prefix(static_cast<unsigned>(next.size));
        return static_cast<code_point>(next.code);
    }

    /// `[…]`. Adds the members as written, and returns whether the class is inverted.
    constexpr bool read_class(Set& members) {
        const std::string_view from = rest;
        rest.remove_prefix(1);
        const bool is_inverted = dialect_ != character_dialect::antlr && rest != "^]" && take('^');
        if (rest.starts_with(']'))
            context_.refuse("the class `{0}` is empty", "write `\\]` for a bracket in a class", since(from, 1));
        for (int count = 0; !context_.problem && !take(']'); ++count) {
            if (rest.empty())
                context_.refuse("this `{0}` is never closed", "end the class with `]`, or write `\\[`", "[");
            else if (count == limits::class_members)
                context_.refuse_size("members in a class", limits::class_members);
            else if (dialect_ == character_dialect::pattern && at_named_class())
                context_.refuse("POSIX's `{0}` is not read", R"(list the members, or write `\p{L}`, `\d` or `\s`)",
                                "[:");
            else
                read_range(members);
        }
        return is_inverted;
    }

    /// The text from `from` up to here, and `more` bytes.
    constexpr std::string_view since(std::string_view from, std::size_t more = 0) const {
        return from.substr(0, from.size() - rest.size() + more);
    }

private:
    constexpr bool at_named_class() const {
        if (!rest.starts_with("[:")) return false;
        const std::string_view name = rest.substr(rest.starts_with("[:^") ? 3 : 2);
        return word_length(name) != 0 && part(name, word_length(name), length(name)).starts_with(":]");
    }

    constexpr void read_range(Set& members) {
        const std::string_view from = rest;
        const code_point first = read_member(members);
        code_point last = first;
        if (rest.size() > 1 && rest[0] == '-' && rest[1] != ']' && first != none) {
            rest.remove_prefix(1);
            last = read_member(members);
            if (last < first)
                context_.refuse("the range `{0}` does not lead from one character up to another",
                                "put the smaller first, or move a `-` that is a member to the end", since(from));
        }
        if (first == none || context_.problem) return;
        if (!members.bounds.empty() && first <= members.bounds.back())
            context_.work += costs::bound_to_merge * members.bounds.size;
        if (dialect_ == character_dialect::antlr) return context_.add_antlr_range(members, first, last);
        members.add(first, last);
    }

    constexpr code_point read_escape(Set& members) {
        const std::string_view from = rest;
        rest.remove_prefix(1);
        const char letter = rest.empty() ? '\0' : rest.front();
        const bool is_antlr = dialect_ == character_dialect::antlr;
        const character next = rest.empty() ? character{.code = 0, .size = 0} : next_code_point(rest);
        rest.remove_prefix(static_cast<unsigned>(next.size));
        for (const char* pair = is_antlr ? "n\nr\rt\tf\fb\b" : "n\nr\rt\tf\fv\v"; *pair != '\0'; pair += 2)
            if (letter == pair[0]) return pair[1];
        if (letter == 'p' || letter == 'P') return add_to(members, read_property(from), letter == 'P');
        if (letter == 'u' || (!is_antlr && contains("xU", letter))) return read_code(from, letter);
        if (!is_antlr && contains("dwsDWS", letter)) return add_to(members, shorthand(letter), letter <= 'Z');
        if (!is_antlr && letter == '0' && (rest.empty() || !is_digit(next_code_point(rest).code))) return 0;
        if (next.size == 1 && (letter == '_' || !is_word_character(next.code)))
            return static_cast<code_point>(next.code);
        context_.refuse("`{0}` is not an escape",
                        is_antlr ? R"(the escapes are \n \r \t \f \b, \uHHHH, \u{H…}, \p{…}, and \ before a sign)"
                                 : R"(the escapes are \d \w \s, \n \r \t \f \v \0, \xHH, \uHHHH, \u{H…}, \p{…}, and \ )"
                                   "before a sign; there are no anchors and no back references",
                        since(from));
        return none;
    }

    constexpr code_point read_code(std::string_view from, char letter) {
        if (!take('{')) return read_hex(from, digits_after_escape(letter), digits_after_escape(letter));
        const code_point code = read_hex(from, 1, 8);
        if (!take('}')) context_.refuse("`{0}` is never closed", "end the code with `}`", since(from));
        return code;
    }

    constexpr code_point read_hex(std::string_view from, int least, int most) {
        long long code = 0;
        int count = 0;
        for (; count != most && !rest.empty() && hex_value(rest.front()) != none; ++count, rest.remove_prefix(1))
            code = (16 * code) + hex_value(rest.front());
        if (count >= least && code < end_of_text) return static_cast<code_point>(code);
        context_.refuse("`{0}` is not the code of a character", "write all its hexadecimal digits, up to 10FFFF",
                        since(from));
        return 0;
    }

    /// `\p{Lu}`, or `\pL`.
    constexpr Set read_property(std::string_view from) {
        const bool has_braces = take('{');
        std::size_t size = has_braces || rest.empty() ? 0 : 1;
        while (has_braces && size != rest.size() && size != longest_name && rest[size] != '}') ++size;
        Set members = Set::of_property(rest.substr(0, size));
        rest.remove_prefix(size);
        context_.work += costs::unicode_property + (costs::bound_of_property * members.bounds.size);
        if ((has_braces && !take('}')) || members.bounds.empty())
            context_.refuse(
                "`{0}` names no property of Unicode that is known here",
                "write a category, a script, a block or a binary property, such as `\\p{Lu}`, `\\p{Greek}`, "
                "`\\p{InArrows}` or `\\p{ID_Start}`",
                since(from));
        return members;
    }

    static constexpr Set shorthand(char letter) {
        std::string_view ranges = "09";
        if (contains("wW", letter)) ranges = "09AZ__az";
        if (contains("sS", letter)) ranges = "\t\r  ";
        Set members;
        for (; !ranges.empty(); ranges.remove_prefix(2)) members.add(ranges[0], ranges[1]);
        return members;
    }

    constexpr code_point add_to(Set& members, Set more, bool is_inverted) {
        if (is_inverted) more.invert();
        members.add(more.bounds.all());
        context_.work += costs::bound_to_merge * members.bounds.size;
        return none;
    }

    static constexpr std::size_t longest_name = 80; // more than the name of any property

    class_context<Set>& context_;
    character_dialect dialect_;
};

/// The members of a class of EBNF.
template <class Set>
constexpr Set members_of_class(class_context<Set>& context, const flat_grammar& g, const token_rule& rule) {
    character_dialect dialect = character_dialect::plain_ebnf;
    if (rule.form == token_form::escaped_class) dialect = character_dialect::escaped_ebnf;
    if (rule.form == token_form::pattern_class) dialect = character_dialect::pattern;
    class_reader<Set> text(context, g.names[rule.text], dialect);
    context.where = rule.where;
    Set members;
    bool is_inverted = false;
    if (rule.form == token_form::range) {
        const code_point first = text.read_member(members);
        members.add(first, text.read_member(members));
    } else {
        is_inverted = text.read_class(members);
        if (!text.rest.empty())
            context.refuse("`{0}` follows the class", "give `%class` one class, as in /[a-z]/", text.rest);
    }
    return context.resolved(std::move(members), is_inverted);
}

/// The set as a class of a pattern, cut off after `most` bounds.
template <class Set>
constexpr text_buffer written_class(const Set& members, int most) {
    text_buffer out;
    const auto write = [&](code_point code) {
        if (code < 0x80 && ascii.is_word[code]) return out.push(static_cast<char>(code));
        if (code > ' ' && code < 0x7F && !contains("#-[\\]^", static_cast<char>(code)))
            return out.push(static_cast<char>(code));
        write_hexadecimal(out << "\\u{", static_cast<char32_t>(code), 1);
        out << '}';
    };
    out << '[';
    for (int at = 0; at != smaller(members.bounds.size, most); at += 2) {
        write(members.bounds[at]);
        if (members.bounds[at + 1] == members.bounds[at] + 1) continue;
        out << '-';
        write(members.bounds[at + 1] - 1);
    }
    return out << (most < members.bounds.size ? "...]" : "]");
}

} // namespace unleft::detail
