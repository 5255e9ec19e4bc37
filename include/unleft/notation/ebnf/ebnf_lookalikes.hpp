#pragma once

#include <unleft/support/characters.hpp>
#include <unleft/support/job.hpp>

#include <string_view>

// Text that the dialects of EBNF read in different ways. Each function says what one piece shows by itself.
namespace unleft::detail {

/// What `[…]` is: the W3C writes classes of characters so, and everyone else options.
enum class square : unsigned char {
    option,
    character_class,
    word, // `[abc]`, either
    signs // `[+-]`, a class or an option of bare punctuation
};

/// What the backslashes between a pair of quotes show.
enum class backslashes : unsigned char { absent, escapes, ordinary, either };

/// It has a parameter so that only a program that reads EBNF compiles it.
template <class>
struct ebnf_lookalikes {
    /// `#x20`
    static constexpr bool begins_with_code(std::string_view text) {
        return text.size() > 2 && text[0] == '#' && text[1] == 'x' && hex_value(text[2]) != none;
    }

    /// `term`, `arg-list`
    static constexpr bool is_name(std::string_view text) {
        for (;;) {
            const int size = word_length(text);
            if (size == 0 || size == length(text)) return size != 0;
            if (text[static_cast<unsigned>(size)] != '-') return false;
            text = part(text, size + 1, length(text));
        }
    }

    /// `a-z`, `_0-9A-F`: ranges, and no other letter or digit.
    static constexpr bool is_ranges(std::string_view text) {
        bool has_range = false;
        while (!text.empty()) {
            const character low = first_character(text);
            if (low.size == 0 || low.code == '|') return false;
            text.remove_prefix(static_cast<unsigned>(low.size));
            if (!is_letter(low.code) && !is_digit(low.code)) continue;
            if (text.size() < 2 || text[0] != '-') return false;
            const character high = first_character(text.substr(1));
            if (high.code <= low.code || !is_word_character(high.code)) return false;
            text.remove_prefix(1U + static_cast<unsigned>(high.size));
            has_range = true;
        }
        return has_range;
    }

    /// `inside` reaches from `[` to the first `]`, which `after` follows.
    static constexpr square classify_square(std::string_view inside, char after) {
        if (inside.empty()) return square::option;
        if (inside[0] == '^' || is_one_of(inside.substr(0, 3), {" \\t", " \\n", " \\r"}))
            return square::character_class;
        char quote = 0;
        bool has_quotes = false;
        for (const char c : inside) {
            if (c == ' ') return is_class_with_spaces(inside) ? square::character_class : square::option;
            if (c == '\t' || c == '\xC2' || c == '\xE2') return square::option; // also curly quotes
            if (c != '\'' && c != '"') continue;
            has_quotes = true;
            if (quote == 0 || quote == c) quote = quote == 0 ? c : '\0';
        }
        if (!has_quotes) return classify_unquoted(inside);
        const bool ends_operand = static_cast<unsigned char>(after) <= ' ' || contains("?*+)|", after);
        return quote != 0 && ends_operand ? square::character_class : square::option;
    }

    /// `01` or `eE`, which nobody would name a token.
    static constexpr bool is_typical_class(std::string_view word) {
        if (word.size() == 2 && (word[0] ^ word[1]) == ('a' ^ 'A')) return true;
        return word.size() > 1 && word[0] >= '0' && word[0] <= '9';
    }

    /// `text` begins with a straight or curly quote.
    static constexpr backslashes classify_backslashes(std::string_view text) {
        const character open = first_character(text);
        const char* const bytes = text.data();
        const char closer = open.size == 1 ? bytes[0] : '\xE2';
        backslashes found = backslashes::absent;
        for (int at = open.size; bytes[at] != closer && bytes[at] != '\n' && bytes[at] != '\0'; ++at) {
            if (bytes[at] != '\\') continue;
            const char escaped = bytes[++at];
            if (escaped == closer) {
                const char after = bytes[at + smaller(open.size, length(text) - at)];
                const bool goes_on = after == closer || ascii.is_word[static_cast<unsigned char>(after)];
                return goes_on && open.size == 1 ? backslashes::escapes : backslashes::ordinary;
            }
            const bool is_code = escaped == 'x' && hex_value(bytes[at + 1]) != none && hex_value(bytes[at + 2]) != none;
            if (!is_code && !contains("\\'\"ntr", escaped)) return backslashes::ordinary;
            found = backslashes::either;
        }
        return found;
    }

    /// Whether a comment that is all of a rule's body says that the rule is empty.
    static constexpr bool says_empty(std::string_view comment) {
        while (!comment.empty()) {
            const auto size = static_cast<unsigned>(word_length(comment));
            if (is_one_of(comment.substr(0, size),
                          {"empty", "Empty", "EMPTY", "nothing", "Nothing", "epsilon", "ε", "ϵ", "λ"}))
                return true;
            comment.remove_prefix(size == 0 ? 1 : size);
        }
        return false;
    }

private:
    /// `[ #x9]`, `[a-z ]` or `[\"' ]`: some part is a member of a class, and no part could be a symbol of an option.
    static constexpr bool is_class_with_spaces(std::string_view inside) {
        if (inside.front() == ' ' && inside.back() == ' ') return false;
        bool has_members = false;
        while (!inside.empty()) {
            int size = 0;
            while (size != length(inside) && inside.data()[size] != ' ') ++size;
            const std::string_view piece = part(inside, 0, size);
            inside = part(inside, smaller(size + 1, length(inside)), length(inside));
            if (piece.empty()) continue;
            if (contains("'\"`|([{<", piece[0]) || static_cast<unsigned char>(piece[0]) >= 0x80) return false;
            const bool is_members = classify_unquoted(piece) == square::character_class;
            if (!is_members && word_length(piece) != 0 && piece != "_") return false;
            has_members = has_members || is_members;
        }
        return has_members;
    }

    static constexpr square classify_unquoted(std::string_view inside) {
        if (is_ranges(inside)) return square::character_class;
        bool has_word = false;
        bool has_operator = false;
        bool has_sign = !is_word_character(first_character(inside).code) && !contains("([{<", inside[0]);
        for (std::string_view rest = inside; !rest.empty();) {
            if (begins_with_code(rest) || rest[0] == '\\') return square::character_class;
            const auto size = static_cast<unsigned>(word_length(rest));
            if (size != 0)
                has_word = true;
            else if (contains("|()[{}?*+,<>", rest[0]))
                has_operator = true;
            else if (rest[0] != '-' || word_length(rest.substr(1)) == 0)
                has_sign = true;
            rest.remove_prefix(size == 0 ? 1 : size);
        }
        if (has_sign || !has_word) return square::signs;
        return has_operator ? square::option : square::word;
    }
};

} // namespace unleft::detail
